-- Li, Example 3
R = ZZ/3[x, MonomialOrder => Lex]
I = ideal(
  x^6+x^5+x^4-1)
primaryDecomposition I
