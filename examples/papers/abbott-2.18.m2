-- Abbott, Bigatti, Palezzato, Robbiano, Example 2.18
R = ZZ/1000000007[x,y,z,t]
I = ideal(
  x^5*y*z*t+z^3-y^2+73*t^2-2*x,
  x*y*z^6-x+y,
  2*x^4-x^2*y+34*y^3-7*z*t^2,
  y*t^4+26*x^3+z)
primaryDecomposition I
