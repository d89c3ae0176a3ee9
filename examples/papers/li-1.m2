-- Li, Example 1
R = ZZ/5[x,y,z, MonomialOrder => Lex]
I = ideal(
  -x*z+y^2,
  -x^2*y+z^2,
  x+y+z-1)
primaryDecomposition I
