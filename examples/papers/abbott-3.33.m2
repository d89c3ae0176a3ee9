-- Abbott, Bigatti, Palezzato, Robbiano, Example 3.33
R = QQ[x,y,z]
I = ideal(
  z^7-3*x-y,
  y^5*z-5057*x^2-2,
  x^6*y-x-z+14)
primaryDecomposition I
