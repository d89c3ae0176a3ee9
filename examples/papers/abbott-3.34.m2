-- Abbott, Bigatti, Palezzato, Robbiano, Example 3.34
R = QQ[x,y,z]
I = ideal(
  x^7-x^5*y-3*x^5*z-x^2*y-3*x^2*z+y^2+6*y*z+9*z^2,
  x^6*y-5*x^5*z^2-12*x^5-x*y^2-3*x*y*z+5*y*z^2+15*z^3+12*y+36*z,
  x^5*z^3-x^6-x^5*y+4*x^5-y*z^3-3*z^4+x*y+y^2+3*x*z+3*y*z-4*y-12*z,
  x^3*y^5-x*y^6-3*x*y^5*z-5057*x^2*z^2+5057*y*z^2+15171*z^3-2*x^2+2*y+6*z,
  x^2*y^6-5*x*y^5*z^2-12*x*y^5-5057*x*y*z^2+25285*z^4-2*x*y+60694*z^2+24,
  x*y^5*z^3-x^2*y^5-x*y^6+4*x*y^5-5057*z^5+5057*x*z^2+5057*y*z^2-2*z^3-20228*z^2+2*x+2*y-8,
  x^2*y*z^5-y^2*z^5-3*y*z^6-x^3-x^2*z+14*x^2+x*y+3*x*z+y*z+3*z^2-14*y-42*z,
  x*y^2*z^5-5*y*z^7-12*y*z^5-x^2*y-x*y*z+5*x*z^2+5*z^3+14*x*y-70*z^2+12*x+12*z-168,
  y*z^8-x*y*z^5-y^2*z^5+4*y*z^5-x*z^3-z^4+14*z^3+x^2+x*y+x*z+y*z-18*x-14*y-4*z+56)
primaryDecomposition I
