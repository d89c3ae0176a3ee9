-- Monico, Section 5, ideal 5
R = ZZ/32003[a,b,c,d,e]
I = ideal(
  a+b+c+d+e,
  a*b+b*c+c*d+a*e+d*e,
  a*b*c+b*c*d+a*b*e+a*d*e+c*d*e,
  a*b*c*d+a*b*c*e+a*b*d*e+a*c*d*e+b*c*d*e,
  a*b*c*d*e-1)
primaryDecomposition I
