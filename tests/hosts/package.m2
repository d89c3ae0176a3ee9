-- Tests the package ZDecomp inside Macaulay2. A failed check is an error, and the last line says how many passed.
needsPackage "ZDecomp"
passed = 0
check' = (holds, what) -> if holds then passed = passed + 1 else error("check failed: ", what)
among = (P, primes) -> number(primes, Q -> P == Q)

-- The ideal must have these associated primes, of which the first ones are minimal. Naming the strategy makes it an
-- error if the package leaves the ring to Macaulay2.
decomposes = (I, primes, isolated) -> (
    ours := Strategy => "ZDecomp";
    (primaries, associated, minimal) := (primaryDecomposition(I, ours), associatedPrimes(I, ours), minimalPrimes(I, ours));
    where := " in " | toString describe ring I;
    check'(all(primaries | associated | minimal, J -> ring J === ring I), "the ring" | where);
    check'(#primaries == #primes and #associated == #primes and #minimal == isolated, "the counts" | where);
    check'(all(primes, P -> among(P, associated) == 1), "the associated primes" | where);
    check'(all(take(primes, isolated), P -> among(P, minimal) == 1), "the minimal primes" | where);
    check'(all(primaries, associated, (Q, P) -> radical(Q, ours) == P), "the order of the lists" | where);
    -- Macaulay2 cannot intersect over every field. Between these bounds lies only the input, as the others check.
    check'(all(primaries, Q -> isSubset(I, Q)) and isSubset(product primaries, I), "the primary ideals" | where);
    check'(isSubset(I, J := radical(I, ours)) and all(minimal, P -> isSubset(J, P)) and isSubset(product minimal, J),
        "the radical" | where))

-- A line with an embedded point, and a double point, all placed by the coefficient c.
planted = (R, c) -> (
    (u, v) := (R_0, R_1);
    (line, point, other) := (ideal(u - c*v), ideal(u - c, v - 1), ideal(u - 1, v));
    decomposes(line * point * other^2, {line, other, point}, 2))

planted(QQ[x,y], 2^70/3)
planted(ZZ/32003[x,y, MonomialOrder => Lex], -5)
planted(ZZ/2[x,y, Degrees => {2,3}], 0)
planted(ZZ/(2^61-1)[x,y], 2^60 + 7)
planted(QQ[x,y, Degrees => {{1,0},{0,1}}, MonomialOrder => {1,1}], 3)
K = GF 9; planted(K[x,y], K_0^5)
K = GF(ZZ/7[b]/(b^2+1)); planted(K[x,y], K_0 + 3)
K = GF(2,20); planted(K[x,y], K_0^100)
K = toField(QQ[i]/(i^2+1)); R = K[x,y]; planted(R, (i + 2)/3)
decomposes(ideal(x^2 + y^2), {ideal(x - i*y), ideal(x + i*y)}, 2)
K = toField(QQ[r,s]/(r^2-2, s^2-3)); R = K[x,y]; planted(R, r + s/5)
decomposes(ideal(x^2 - 6), {ideal(x - r*s), ideal(x + r*s)}, 2)
K = frac(QQ[s,t]); planted(K[x,y], (s + t^2)/(2*s - 1))
K = frac(ZZ[t]); planted(K[x,y], (3*t + 1)/2)
K = frac(GF(4, Variable => a)[t]); planted(K[x,y], (a*t + 1)/(t + a))
K = toField(frac(QQ[t])[w]/(w^2 - t)); R = K[x,y];
decomposes(ideal(x^2 - t*y^2), {ideal(x - w*y), ideal(x + w*y)}, 2)
K = frac(ZZ/3[t]); R = K[x,y];
decomposes(ideal(x^3 - t, y^3 - t), {ideal(x^3 - t, x - y)}, 1)
R = ZZ[x,y]; planted(R, -3)
decomposes(ideal(12*x, 3*x*y), {ideal x, ideal 3_R, ideal(2, y)}, 3)
check'(isPrime ideal(2, x*y - 1) and not isPrime ideal(2*x), "isPrime over ZZ")

-- Towers, quotients, and names of all kinds.
A = QQ[t]; planted(A[x,y], t)
A = QQ[e]/(e^2 - 2); planted(A[x,y], e)
R = QQ[x,y,z]/(x*y - z^2)
decomposes(ideal z, {ideal(x,z), ideal(y,z)}, 2)
R = (QQ[x,y]/(x*y))[z]/(z^2)
decomposes(ideal 0_R, {ideal(x,z), ideal(y,z)}, 2)
planted(QQ[p_(1,2), p_{3}, z0, one], 2)
planted(QQ[z1, z0], 2)
planted(QQ[Variables => 2], 2)
R = QQ[x][x]; check'(#decompose ideal(R_0 * (coefficientRing R)_0) == 2, "one name for two variables")

for K in {QQ, ZZ/7, GF 343, toField(QQ[i]/(i^2+1))} do (
    R := K[x,y];
    found := absolutePrimes ideal((x^2 - 3*y^2) * (x^3 - y^2));
    (line, count) := found#0;
    S := ring line;
    check'(count == 2 and first degree line_0 == 1 and (S_0^2 - 3*S_1^2) % line == 0, "a conjugate");
    check'(found#1#1 == 1 and found#1#0 == ideal(x^3 - y^2) and x === R_0, "a prime that does not split"))

K = toField(QQ[i]/(i^2+1)); R = K[x,y]
point = first first absolutePrimes ideal(x^3 - 2, y - (1+i)*x^2 - (2-i)*x)
S = ring point
check'(numgens point == 2 and (S_1 - (1 + sub(i, S))*S_0^2 - (2 - sub(i, S))*S_0) % point == 0, "brackets within brackets")

R = QQ[x,y]
decomposes(ideal 0_R, {ideal 0_R}, 1)
check'(primaryDecomposition ideal 1_R === {} and associatedPrimes ideal 1_R === {}, "the whole ring")
check'(radical ideal 1_R == 1, "the radical of the whole ring")
f = (x + y + 1)^40 + x
check'(radical ideal f^2 == ideal f, "a long polynomial")
check'(isPrime ideal(x^2 + y^2) and not isPrime ideal(x^2 - y^2) and not isPrime ideal x^2, "isPrime")

check'(topComponents ideal(x^3, x^2*y) == ideal x^2 and topComponents ideal 1_R == 1, "topComponents")
check'(isPrimary ideal(x^2, y) and not isPrimary ideal(x^2, x*y), "isPrimary")

-- A long answer is marked as a basis if the order is zdecomp's, and only then.
for order in {GRevLex, Lex} do (
    S := ZZ/32003[c, a, b, MonomialOrder => order];
    I := ideal((a + 2*b + 1)^19 + a*b^3 + 2, c - b^2);
    P := first minimalPrimes(I^2);
    check'(P == I and ideal leadTerm P == ideal leadTerm I, "a long prime");
    check'(isPrime I and not isPrime ideal(I_0, I_1^2), "isPrime of a long ideal"))
use R
check'(minimalPrimes(ideal(x*y, x^2 - x), CodimensionLimit => 1) == {ideal x}, "CodimensionLimit")
check'(minimalPrimes ideal(x, x - 1) === {} and not isPrime ideal(x, x - 1), "the whole ring, in disguise")

-- Macaulay2 crashes when it has a thousand open files.
descriptors = () -> #readDirectory "/dev/fd"
before = descriptors()
for i from 1 to 10 do radical ideal(x^2 - i)
check'(descriptors() == before, "no file stays open")

-- The usual calls run zdecomp, so they fail when it refuses.
fails = action -> try (action(); false) else true
zdecompOptions = {"--no-such-option"}
for function in {primaryDecomposition, associatedPrimes, minimalPrimes, decompose, radical, isPrime, isPrimary, topComponents} do
    check'(fails(() -> function ideal(x^2 - x*y, y^3)), toString function | " runs zdecomp")

-- These do not.
check'(#minimalPrimes(ideal(x^2 - y^2), Strategy => "Legacy") == 2, "another strategy")
check'(class radical monomialIdeal(x^2*y) === MonomialIdeal, "a MonomialIdeal")
check'(radical ideal (RR[x])_0^2 != 0, "floating-point coefficients")
check'(#minimalPrimes ideal 6 == 2, "an ideal of ZZ")

zdecompOptions = {"--saturate", "z0 + 0*(z1)", "--timeout", 60}
use R; check'(radical ideal(x^2*y) == ideal y, "words reach zdecomp")
zdecompOptions = {"--saturate", "'; echo '"}
check'(fails(() -> radical ideal(x^2*y)), "a word stays one word")
zdecompOptions = {}

S = ZZ/32003[v_0..v_12]
hard = ideal apply(1..13, d -> sum(13, i -> product(d, j -> S_((i + j) % 13))) - if d == 13 then 13 else 0)
check'(fails(() -> (alarm 1; radical hard)), "an alarm stops the run")
check'(not match("zdecomp", get("!ps -o comm= --ppid " | toString processID())), "no process is left")
check'(x === R_0 and z0 =!= symbol z0 and class z2 === Symbol, "the user's names")

print("passed " | toString passed)
