-- Monico, Section 5, ideal 4
R = ZZ/32003[a,b,c,d,e,f]
I = ideal(
  a^2+d^2+2*c*e+2*b*f+a,
  2*a*b+2*d*e+2*c*f+b,
  b^2+2*a*c+e^2+2*d*f+c,
  2*b*c+2*a*d+2*e*f+d,
  c^2+2*b*d+2*a*e+f^2+e,
  2*c*d+2*b*e+2*a*f+f)
primaryDecomposition I
