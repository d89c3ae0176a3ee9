-- Abbott, Bigatti, Palezzato, Robbiano, Example 2.20
R = ZZ/23[x,y,z]
I = ideal(
  y^5-7*y^4+2*y^3+11*y^2-y+5,
  z^11+9*z^10-9*z^9+7*z^8-8*z^7-4*z^6+9*z^5+z^4-5*z^3+7*z^2+z+10,
  x^16+8*x^15-6*x^14-8*x^13+4*x^12-4*x^11+5*x^10+8*x^9+5*x^8-4*x^7+5*x^6+2*x^5-7*x^4+4*x^3+10*x^2+3*x+8)
primaryDecomposition I
