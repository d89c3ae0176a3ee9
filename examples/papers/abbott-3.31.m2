-- Abbott, Bigatti, Palezzato, Robbiano, Example 3.31
R = QQ[a1,a2,a3,a4,a5]
I = ideal(
  a1+a2+a3+a4+a5,
  a1*a2+a1*a3+a2*a3+a1*a4+a2*a4+a3*a4+a1*a5+a2*a5+a3*a5+a4*a5,
  a1*a2*a3+a1*a2*a4+a1*a3*a4+a2*a3*a4+a1*a2*a5+a1*a3*a5+a2*a3*a5+a1*a4*a5+a2*a4*a5+a3*a4*a5,
  a1*a2*a3*a4+a1*a2*a3*a5+a1*a2*a4*a5+a1*a3*a4*a5+a2*a3*a4*a5+1,
  a1*a2*a3*a4*a5-2)
primaryDecomposition I
