-- Jambor, Example 5.10: the field of 2^30 elements, which no linear form generates
R = ZZ/2[x,y]
I = ideal(
  x^4*y^2+x^2*y^4+y^6+x^4*y+x*y^4+y^5+y^4+x^2*y+x*y^2+y^3+x^2+x+y+1,
  x^6+x^4*y^2+x^2*y^4+y^6+x^5+x^4*y+x*y^4+y^5+x^3+x^2*y+x*y^2+y^3+x^2+y^2+1,
  x^2*y^5+y^7+x^2*y^4+x*y^5+x^4*y+x*y^4+y^5+x^2*y^2+y^4+x^2*y+x*y^2+x^2+x,
  y^8+x^2*y^4+x*y^4+x^4+x^2*y^2+y^4+x^2*y+x*y^2+x^2+x*y+y^2+1)
primaryDecomposition I
