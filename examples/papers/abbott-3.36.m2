-- Abbott, Bigatti, Palezzato, Robbiano, Example 3.36
R = QQ[x,y,z]
I = ideal(
  z^14-2*z^8-2*z^7+z^2+2*z+1,
  x^6-3*x^4*y*z+3*x^2*y^2*z^2-y^3*z^3,
  x^9-x-1)
primaryDecomposition I
