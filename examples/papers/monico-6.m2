-- Monico, Section 5, ideal 6
R = ZZ/32003[u,v,w,x,y,z]
I = ideal(
  u^3+v*x^2+1,
  v^2+w*x+3*y*z,
  w^2+y^2-3*v*z,
  x^2+x*y-x*z,
  y^3-1,
  z^2+u)
primaryDecomposition I
