-- Laplagne, the worked example
R = QQ[x,y,z,w]
I = ideal(
  y+z,
  x*z^2*w,
  x^2*z^2)
primaryDecomposition I
