-- Monico, Section 5, ideal 2
R = ZZ/32003[a,b,c,d,e,f,g,h,k,o]
I = ideal(
  o+1,
  k^4+k,
  h*k,
  h^4+h,
  g*k,
  g*h,
  g^3+h^3+k^3+1,
  f*k,
  f^4+f,
  e*h,
  e*f,
  f^3*h^3+e^3*k^3+e^3+f^3+h^3+k^3+1,
  e^3*g+f^3*g+g,
  e^4+e,
  d*h^3+d*k^3+d,
  d*g,
  d*f,
  d*e,
  d^3+e^3+f^3+1,
  e^2*g^2+d^2*h^2+c,
  f^2*g^2+d^2*k^2+b,
  f^2*h^2+e^2*k^2+a)
primaryDecomposition I
