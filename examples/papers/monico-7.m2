-- Monico, Section 5, ideal 7
R = ZZ/32003[t,u,v,w,x,y,z]
I = ideal(
  u^2+v*x,
  v^2+3*y*z+1,
  w^2-3*v+1,
  x^2+x*y-x*z,
  y^3-1,
  z^2+u,
  t^2-1)
primaryDecomposition I
