newPackage("ZDecomp",
    Version => "0.1.0",
    Headline => "proven primary decomposition, by the program zdecomp",
    Keywords => {"Commutative Algebra", "Interfaces"},
    PackageExports => {"MinimalPrimes", "PrimaryDecomposition"})

export {"absolutePrimes"}
exportMutable {"zdecompOptions"}
zdecompOptions = {}

------------------------------------------------------------------------------------------------------------------------
-- A ring as zdecomp is told it
------------------------------------------------------------------------------------------------------------------------

-- A tower of rings is described as one polynomial ring over a field, with relations. Its generators are called z0, z1,
-- and so on from the bottom up, so the user's names never travel, and the parameters come before the variables.
--   "base"        QQ, ZZ/p or ZZ
--   "parameters"  the generators of the field, as elements of it
--   "minpoly"     the equation of the first parameter as a string, or null
--   "variables"   the other generators, as elements of the ring
--   "order"       the names of the variables, with those of the top ring first, as flattenRing has them
--   "relations"   strings
--   "spell"       turns an element of the ring into a string
-- A ring that zdecomp lacks has the description null.

revised = (description, changes) -> merge(description, hashTable changes, last)
generatorCount = description -> #description#"parameters" + #description#"variables"
generatorNames = (first', count) -> apply(count, i -> "z" | toString(first' + i))
promoted = (elements, R) -> apply(elements, x -> promote(x, R))

describeBase = (base, spell) -> hashTable {
    "base" => base, "parameters" => {}, "minpoly" => null, "variables" => {}, "order" => {}, "relations" => {},
    "spell" => spell}

describePolynomials = R -> (
    declared := options R;
    if not isCommutative R or declared.Inverses or not all(gens R, x -> leadMonomial(x + 1) == x) then return null;
    below := describeRing coefficientRing R;
    if below === null then return null;
    names := generatorNames(generatorCount below, numgens R);
    spellTerm := (exponents', coefficient) -> ("(", below#"spell" coefficient, ")",
        apply(positions(exponents', e -> e > 0), i -> ("*", names#i, "^", toString exponents'#i)));
    revised(below, {
        "variables" => promoted(below#"variables", R) | gens R,
        "order" => names | below#"order",
        "spell" => f -> if f == 0 then "0" else concatenate between("+", apply(listForm f, spellTerm))}))

describeQuotient = R -> (
    A := ambient R;
    if A === ZZ then return if isPrime char R then describeBase(R, c -> toString lift(c, ZZ));
    above := describeRing A;
    if above === null then return null;
    revised(above, {
        "variables" => promoted(above#"variables", R),
        "relations" => above#"relations" | apply((ideal R)_*, above#"spell"),
        "spell" => f -> above#"spell" lift(f, A)}))

-- One generator with one relation over a prime field becomes a parameter. In a larger tower the generators stay
-- variables, which gives the same decomposition.
asField = (description, K) -> (
    if description === null or generatorCount description != 1 or #description#"relations" != 1 then return description;
    revised(description, {
        "parameters" => promoted(description#"variables", K), "minpoly" => first description#"relations",
        "variables" => {}, "order" => {}, "relations" => {}}))

describeGaloisField = K -> (
    above := describeRing ambient K;
    if above === null then return null;
    asField(revised(above, {"spell" => c -> above#"spell" lift(c, ambient K)}), K))

describeFractions = K -> (
    above := describeRing last K.baseRings;
    if above === null or #above#"relations" > 0 then return null;
    revised(above, {
        "base" => if above#"base" === ZZ then QQ else above#"base",
        "parameters" => promoted(above#"parameters" | above#"variables", K),
        "variables" => {}, "order" => {},
        "spell" => c -> concatenate("(", above#"spell" numerator c, ")/(", above#"spell" denominator c, ")")}))

describeRing = R -> (
    key := symbol describeRing;
    if R === QQ or R === ZZ then return describeBase(R, toString);
    if not R#?key then R#key = (
        if instance(R, GaloisField) then describeGaloisField R
        else if instance(R, FractionField) then describeFractions R
        else if instance(R, QuotientRing) then describeQuotient R
        else if not instance(R, PolynomialRing) then null
        -- The result of toField is a polynomial ring with no variables.
        else if numgens R == 0 and isField R then asField(describePolynomials R, R)
        else describePolynomials R);
    R#key)

------------------------------------------------------------------------------------------------------------------------
-- Ideals as JSON, in both directions
------------------------------------------------------------------------------------------------------------------------

stringList = strings -> ("[", between(",", apply(strings, s -> ("\"", s, "\""))), "]")

-- The ideal as one of zdecomp's own results, which it reads as input.
asDocument = (description, I) ->
    concatenate(///{"schema":1,"proof":"proven","ring":{"characteristic":"///, toString char description#"base",
        ///","parameters":///, stringList generatorNames(0, #description#"parameters"),
        ///,"minpoly":///, if description#"minpoly" === null then "null" else ("\"", description#"minpoly", "\""),
        if description#"base" === ZZ then ///,"integers":true/// else "",
        ///,"variables":///, stringList description#"order",
        ///,"order":"dp"},"basis":///, stringList(apply(I_*, description#"spell") | description#"relations"), "}")

-- Adding from left to right would take quadratic time.
balancedSum = terms' -> if #terms' <= 8 then sum terms' else balancedSum apply(pack(8, terms'), sum)

-- The polynomials of R that the strings in the text of a JSON list spell, where the names have these values. The values
-- of parameters must lie in the field K.
readPolynomials = (R, K, names, values', text) -> (
    -- A sign within brackets belongs to a coefficient. They are two deep in a conjugate over an extension.
    termsOf := polynomial -> select(///[+-]?(?:[^-+(]++|\((?:[^()]++|\([^()]*+\))*+\))++///, polynomial);
    listed := demark(",", apply(select(///[^",]++///, text), f -> concatenate("{", demark(",", termsOf f), "}")));
    -- A fraction of integers is taken in the field, since QQ need not be one of its base rings.
    listed = replace("/", "*one/", listed);
    -- As the parameters of a function, the names are local.
    evaluate := value concatenate("(one,", demark(",", names), ") -> {", listed, "}");
    select(apply(evaluate prepend(1_K, toSequence values'), f -> 0_R + balancedSum f), f -> f != 0))

fieldOf = description -> if #description#"parameters" > 0 then ring first description#"parameters" else description#"base"

readIdeal = (R, text) -> (
    description := describeRing R;
    names := generatorNames(0, generatorCount description);
    values' := description#"parameters" | description#"variables";
    ideal matrix(R, {readPolynomials(R, fieldOf description, names, values', text)}))

-- Whether R is a polynomial ring directly over one of zdecomp's fields.
isPlain = R -> class R === PolynomialRing and isField coefficientRing R and #(describeRing R)#"variables" == numgens R

-- Macaulay2 trims what a hook returns, by computing a Groebner basis anew: 11 s for the primes of katsura-8 modulo p.
-- So an ideal whose text is longer than this is marked as trimmed. Only an inhomogeneous one is, for which trim promises
-- no minimal generators.
longText = 2000
markedTrimmed = J -> J.cache#(symbol trim => options trim) = J

-- Whether the answers are what the package expects without options: bases in the order dp of all variables.
givesUsualBases = () -> not any(zdecompOptions, word -> match("^--(order|form|eliminate)", toString word))

-- Whether a basis from zdecomp is one in R.
sharesOrder = R -> isPlain R and (
    order' := select(toList (options R).MonomialOrder, part -> first part =!= MonomialSize and first part =!= Position);
    order' === {GRevLex => toList(numgens R : 1)} and givesUsualBases())

readBasis = (R, text) -> (
    J := readIdeal(R, text);
    if #text <= longText or isHomogeneous J then return J;
    if sharesOrder R then forceGB generators J;
    markedTrimmed J)

-- The texts of the lists that stand under the key, in their order.
listsUnder = (key, answer) -> select("\"" | key | ///":\[([^\]]*+)\]///, "$1", answer)

------------------------------------------------------------------------------------------------------------------------
-- Running the program
------------------------------------------------------------------------------------------------------------------------

quoted = word -> "'" | demark("'\\''", separate("'", word)) | "'"

-- The pipe and the input file of the run in progress. An interrupt cannot be caught, so the next run clears them away.
running = null
clearAway = () -> if running =!= null then (
    (pipe, file) := running;
    running = null;
    -- Only close frees the descriptor, and it raises an error unless the exit code is 0.
    if isOpen pipe then (kill pipe; try close pipe);
    removeFile file)

-- What zdecomp prints for the words of a command and the input.
runProgram' = (words, input') -> (
    if not instance(zdecompOptions, VisibleList) then error "expected zdecompOptions to be a list of words";
    clearAway();
    file := temporaryFileName();
    file << input' << close;
    pipe := openIn concatenate(///!exec "${ZDECOMP:-zdecomp}" ///,
        demark(" ", apply(words | toList zdecompOptions, quoted @@ toString)), " --json --quiet 2>&1 <", quoted file);
    running = (pipe, file);
    -- Unlike read, wait gives way to an alarm.
    pieces := try while (wait {pipe}; not atEndOfFile pipe) list read pipe;
    clearAway();
    if pieces === null then error "zdecomp was stopped by an alarm or an interrupt";
    said := concatenate pieces;
    if not match(///^\{"schema":1,///, said) or not match("\\}\n\\z", said)
    then error("zdecomp failed: ", if said == "" then "it was killed" else replace("\\Aerror: |\n\\z", "", said));
    said)

-- Whether zdecomp takes I. Macaulay2 keeps a MonomialIdeal, for which it returns ideals of that class.
isSupported = I -> not instance(I, MonomialIdeal) and (
    description := describeRing ring I;
    description =!= null and #description#"variables" > 0 and
    (description#"base" =!= ZZ or #description#"parameters" == 0))

ask = (words, I) -> runProgram'(words, asDocument(describeRing ring I, I))

------------------------------------------------------------------------------------------------------------------------
-- The hooks
------------------------------------------------------------------------------------------------------------------------

-- The ideals of the components under the key. Macaulay2 promises that associatedPrimes and primaryDecomposition list
-- them in the same order, so they are sorted by their primes alone, larger varieties first.
componentsUnder = (key, answer, R) -> (
    dimensions := apply(select(///\{"dimension":(\d+)///, "$1", answer), value);
    (primes, wanted) := (listsUnder("prime", answer), listsUnder(key, answer));
    places := last \ sort apply(#primes, i -> (-dimensions#i, #primes#i, primes#i, i));
    apply(places, i -> readBasis(R, wanted#i)))

-- isPrime goes on to compare I with its one minimal prime. If that is I itself, the comparison needs no basis.
primesOf = (opts, I) -> (
    answer := ask({"minass"}, I);
    if opts#"CheckPrimeOnly" and #answer > longText and #listsUnder("prime", answer) == 1 and not isHomogeneous I
    and givesUsualBases() and match(///"answer":true///, ask({"is", "prime"}, I)) then {markedTrimmed ideal generators I}
    else componentsUnder("prime", answer, ring I))

-- A hook that gives null makes Macaulay2 try its next strategy.
hook = (function, compute) ->
    addHook((function, Ideal), (opts, I) -> if isSupported I then compute(opts, I), Strategy => "ZDecomp")

hook(primaryDecomposition, (opts, I) -> componentsUnder("primary", ask({"primdec"}, I), ring I))
hook(associatedPrimes, (opts, I) -> componentsUnder("prime", ask({"ass"}, I), ring I))
hook(minimalPrimes, primesOf)
hook(radical, (opts, I) -> readBasis(ring I, first listsUnder("basis", ask({"radical"}, I))))

-- Before it runs the hooks, Macaulay2's minimalPrimes computes a Groebner basis of I to see whether that is the whole
-- ring, and after them one of each prime for its codimension. Either can take far longer than zdecomp, so this method
-- runs the hooks without them.
formerMinimalPrimes = lookup(minimalPrimes, Ideal)
minimalPrimes Ideal := List => opts -> I -> (
    if not member(opts.Strategy, {null, "ZDecomp"}) or not isSupported I or I == 0 then return (formerMinimalPrimes opts) I;
    key := symbol primesOf;
    if not I.cache#?key then I.cache#key = runHooks((minimalPrimes, Ideal), (opts, I), Strategy => opts.Strategy);
    primes := if opts.MinimalGenerators then trim \ I.cache#key else I.cache#key;
    select(primes, P -> opts.CodimensionLimit === infinity or codim(P, Generic => true) <= opts.CodimensionLimit))
decompose Ideal := List => options minimalPrimes >> opts -> I -> minimalPrimes(I, opts)

-- In a quotient ring, topComponents goes by Ext over that ring, which is another question.
hullOf = I -> if isSupported I and isPlain ring I then (
    parts := listsUnder("basis", ask({"equidim", "--top"}, I));
    if #parts == 0 then I else trim readBasis(ring I, first parts))

-- Macaulay2 1.21 gives topComponents neither options nor hooks. A version that has options has hooks too.
if options topComponents =!= null then hook(topComponents, (opts, I) -> hullOf I) else (
    formerTopComponents := lookup(topComponents, Ideal);
    topComponents Ideal := Ideal => I -> if (hull := hullOf I) === null then formerTopComponents I else hull)

------------------------------------------------------------------------------------------------------------------------
-- Over the algebraic closure
------------------------------------------------------------------------------------------------------------------------

-- One conjugate, in a copy of the polynomial ring R over the field that the generator of this name and equation adds.
readConjugate = (R, generator, equation, text) -> (
    description := describeRing R;
    (K, parameters) := (coefficientRing R, description#"parameters");
    names := prepend(generator, generatorNames(0, generatorCount description));
    A := K(monoid [getSymbol "alpha"]);
    B := quotient ideal readPolynomials(A, K, take(names, 1 + #parameters), prepend(A_0, parameters), equation);
    -- Macaulay2 crashes when it divides in toField over toField, so that tower becomes one quotient.
    (C, intoC) := flattenRing(B, CoefficientRing => if instance(K, PolynomialRing) then description#"base" else K);
    L := toField C;
    S := L(monoid R);
    ideal readPolynomials(S, L, names, promoted(apply(promoted(prepend(B_0, parameters), B), x -> intoC x), L) | gens S, text))

absolutePrimes = method()
absolutePrimes Ideal := List => I -> (
    R := ring I;
    if not isSupported ideal generators I or not isPlain R
    then error "expected a polynomial ring over QQ, a finite field or a simple number field";
    fields := ///"conjugates":(\d+),"generator":"?(\w+)"?,"minpoly":"?([^",]+)"?,"prime":\[([^\]]*+)\]///;
    apply(select(fields, "$1 $2 $3 $4", ask({"minass", "--absolute"}, I)), found -> (
        (count, generator, equation, text) := toSequence separate(" ", found);
        (if count == "1" then readIdeal(R, text) else readConjugate(R, generator, equation, text), value count))))

beginDocumentation()

doc ///
Node
  Key
    ZDecomp
  Headline
    proven primary decomposition, by the program zdecomp
  Description
    Text
      Once this package is loaded, @TO primaryDecomposition@, @TO associatedPrimes@, @TO minimalPrimes@,
      @TO decompose@, @TO radical@, @TO isPrime@ and @TO topComponents@ run zdecomp on an ideal,
      also when another package calls them.
      The program is the one that the environment variable {\tt ZDECOMP} names, or else {\tt zdecomp} on the
      {\tt PATH}. An interrupt or an @TO alarm@ stops it, and a refusal is an error.
    Pre
      R = QQ[x,y]
      primaryDecomposition ideal(x^2 - x*y, x*y - y^2)
      hooks(primaryDecomposition, Ideal)
    Text
      The coefficients may be @TO ZZ@, @TO QQ@, {\tt ZZ/p}, a Galois field, the result of @TO toField@, or a fraction field
      of polynomials over these. The ring may be a quotient or a tower, with any global order. Other rings,
      modules and ideals of the class @TO MonomialIdeal@ are left to the strategies of Macaulay2. So is a call that
      names one of them with {\tt Strategy}. The strategy of this package is called {\tt "ZDecomp"}.

      Components are listed by falling dimension. An embedded primary ideal is not unique, and may differ from the
      one that Macaulay2 would choose. A long inhomogeneous ideal comes as a Groebner basis, and is not trimmed.
  Subnodes
    absolutePrimes
    "zdecompOptions"
Node
  Key
    absolutePrimes
    (absolutePrimes, Ideal)
  Headline
    the minimal primes over the algebraic closure
  Usage
    absolutePrimes I
  Inputs
    I:Ideal
      of a polynomial ring over QQ, a finite field or a simple number field
  Outputs
    :List
      of pairs {\tt (P, n)}, one for each minimal prime of {\tt I}
  Description
    Text
      Over the algebraic closure, that prime has {\tt n} conjugate components, and {\tt P} is one of them. If {\tt n} is
      above 1, the ring of {\tt P} is a copy of that of {\tt I}, over the least field that defines {\tt P}.
Node
  Key
    "zdecompOptions"
  Headline
    further words for the command line of zdecomp
  Usage
    zdecompOptions = {"--timeout", 60, "--threads", 4}
  Description
    Text
      Every run of zdecomp gets these words. The list is empty at first.
///
