-- Monico, Example 4.1
R = QQ[x,y]
I = ideal(
  x^2-2,
  y^2-2)
primaryDecomposition I
