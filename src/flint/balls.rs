//! Certified values of rational functions at the complex roots of a polynomial, from FLINT's ball arithmetic.

use super::integer::{self, Fmpz};
use super::integer_poly::IntegerPoly;
use flint3_sys as sys;
use rug::{Integer, Rational};

/// The bounds of a real number.
pub type Interval = [Rational; 2];

/// An owned vector of `acb`.
struct Balls(*mut sys::acb_struct, usize);

impl Balls {
    fn new(count: usize) -> Balls {
        // SAFETY: FLINT allocates and initialises `count` balls.
        Balls(unsafe { sys::_acb_vec_init(count as sys::slong) }, count)
    }

    fn at(&self, index: usize) -> *mut sys::acb_struct {
        assert!(index < self.1);
        // SAFETY: the index lies within the vector.
        unsafe { self.0.add(index) }
    }

    /// The bounds of the real and of the imaginary part, unless the ball is infinite.
    fn bounds(&self, index: usize) -> Option<[Interval; 2]> {
        let [mut low, mut high, mut exponent] = [(); 3].map(|()| Fmpz::zero());
        // SAFETY: the ball and the integers are initialised, and a finite ball has finite bounds.
        unsafe {
            let ball = &*self.at(index);
            let mut part = |part: &sys::arb_struct| {
                sys::arb_get_interval_fmpz_2exp(
                    low.as_mut_ptr(),
                    high.as_mut_ptr(),
                    exponent.as_mut_ptr(),
                    part,
                );
                let shift = exponent.to_integer().to_i32()?;
                Some(
                    [&low, &high]
                        .map(|bound| Rational::from(integer::read(bound.as_ptr())) << shift),
                )
            };
            (sys::acb_is_finite(ball) != 0).then(|| Some([part(&ball.real)?, part(&ball.imag)?]))?
        }
    }
}

impl Drop for Balls {
    fn drop(&mut self) {
        // SAFETY: the vector is initialised and is not used again.
        unsafe { sys::_acb_vec_clear(self.0, self.1 as sys::slong) }
    }
}

/// The values at one root.
pub struct Values {
    /// Whether the root is real. This is certified.
    pub is_real: bool,
    pub bounds: Vec<[Interval; 2]>,
}

/// The quotients `numerators[i] / denominator` at each root of the squarefree `f`, which is not constant, the real roots
/// first. Gives nothing if `bits` of precision do not tell the denominator from zero.
pub fn at_roots(
    f: &[Integer],
    numerators: &[Vec<Integer>],
    denominator: &[Integer],
    bits: u32,
) -> Option<Vec<Values>> {
    let (roots, work, bits) = (Balls::new(f.len() - 1), Balls::new(2), bits as sys::slong);
    let (numerators, denominator): (Vec<_>, _) = (
        numerators.iter().map(|h| IntegerPoly::new(h)).collect(),
        IntegerPoly::new(denominator),
    );
    // SAFETY: all arguments are initialised, `f` is squarefree, and there is room for each of its roots.
    unsafe {
        sys::arb_fmpz_poly_complex_roots(roots.0, IntegerPoly::new(f).as_ptr(), 0, bits);
        let values = |root: *mut sys::acb_struct| {
            sys::arb_fmpz_poly_evaluate_acb(work.at(1), denominator.as_ptr(), root, bits);
            let value = |h: &IntegerPoly| {
                sys::arb_fmpz_poly_evaluate_acb(work.at(0), h.as_ptr(), root, bits);
                sys::acb_div(work.at(0), work.at(0), work.at(1), bits);
                work.bounds(0)
            };
            Some(Values {
                is_real: sys::arb_is_zero(&(*root).imag) != 0,
                bounds: numerators.iter().map(value).collect::<Option<_>>()?,
            })
        };
        (0..roots.1).map(|index| values(roots.at(index))).collect()
    }
}
