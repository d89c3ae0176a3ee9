-- Abbott, Bigatti, Palezzato, Robbiano, Example 3.28
R = QQ[x,y,z,t]
I = ideal(
  x*y*z*t+83*x^3+73*y^2-85*z^2-437*t,
  x^3*z*t+z-t,
  -255*t^4-324*z^3+z*t^2+94*y^2+76*x,
  y^2*z+26*t^3+625*x)
primaryDecomposition I
