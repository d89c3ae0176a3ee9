-- Abbott, Bigatti, Palezzato, Robbiano, Example 2.16
R = ZZ/101[x,y,z,t]
I = ideal(
  x*y*z*t-18*z^3+16*y^2-28*t^2-33*x,
  x*y*z^3-x+y,
  x^4+x^2*y-21*y^3-7*t^2-25*z,
  y*t^11+26*x^3+19*z)
primaryDecomposition I
