-- Monico, Section 5, ideal 1
R = ZZ/32003[x,y,z]
I = ideal(
  x^2*y*z+x*y^2*z+x*y*z^2+x*y*z+x*y+x*z+y*z,
  x^2*y^2*z+x*y^2*z^2+x^2*y*z+x*y*z+y*z+x+z,
  x^2*y^2*z^2+x^2*y^2*z+x*y^2*z+x*y*z+x*z+z+1)
primaryDecomposition I
