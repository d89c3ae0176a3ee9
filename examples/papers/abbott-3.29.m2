-- Abbott, Bigatti, Palezzato, Robbiano, Example 3.29
R = QQ[x,y,z,t]
I = ideal(
  x^4+83*x^3+73*y^2-85*z^2-437*t,
  y^3-x,
  z^3+z-t,
  t^3+94*y^2-324*z^2+76*x)
primaryDecomposition I
