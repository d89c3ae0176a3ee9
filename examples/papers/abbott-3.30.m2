-- Abbott, Bigatti, Palezzato, Robbiano, Example 3.30
R = QQ[x,y,z,t]
I = ideal(
  x^4+83*z^3+73*y^2-t^2-437*t,
  y^3-z-t,
  z^3+x-t,
  t^4+77*y^2-12*z^2+15*x)
primaryDecomposition I
