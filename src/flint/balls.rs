//! FLINT's ball arithmetic in the complex plane. Each result holds the exact result for all points of its operands.

use super::integer::{self, Fmpz};
use super::integer_poly::IntegerPoly;
use flint3_sys as sys;
use rug::{Integer, Rational};
use std::mem::MaybeUninit;

/// The bounds of a real number.
pub type Interval = [Rational; 2];

/// An owned `acb`: a rectangle around a centre.
pub struct Ball(sys::acb_struct);

// SAFETY: the value owns its limbs, FLINT may free them on any thread, and shared access only reads them.
unsafe impl Send for Ball {}
// SAFETY: as above.
unsafe impl Sync for Ball {}

/// Defines a method that stores a FLINT function of two balls in a new one, rounded to so many bits.
macro_rules! operation {
    ($name:ident, $function:ident) => {
        pub fn $name(&self, other: &Ball, bits: i64) -> Ball {
            let mut result = Ball::zero();
            // SAFETY: all three balls are initialised.
            unsafe { sys::$function(&mut result.0, &self.0, &other.0, bits) };
            result
        }
    };
}

impl Ball {
    /// As a precision: nothing is rounded.
    pub const EXACT: i64 = i64::MAX;

    pub fn zero() -> Ball {
        let mut raw = MaybeUninit::uninit();
        // SAFETY: `acb_init` fills the whole structure, which does not point into itself.
        unsafe {
            sys::acb_init(raw.as_mut_ptr());
            Ball(raw.assume_init())
        }
    }

    /// Exactly `(re + im i) 2^exponent`.
    pub fn point(re: f64, im: f64, exponent: i64) -> Ball {
        let mut ball = Ball::zero();
        let raw = &raw mut ball.0;
        // SAFETY: the ball is initialised, and FLINT lets a result be its operand.
        unsafe {
            sys::acb_set_d_d(raw, re, im);
            sys::acb_mul_2exp_si(raw, raw, exponent);
        }
        ball
    }

    /// Exactly `mantissa 2^exponent`.
    pub fn dyadic(mantissa: &Integer, exponent: i64) -> Ball {
        let mut ball = Ball::zero();
        let raw = &raw mut ball.0.real;
        // SAFETY: the ball and the integer are initialised, and FLINT lets a result be its operand.
        unsafe {
            sys::arb_set_fmpz(raw, Fmpz::new(mantissa).as_ptr());
            sys::arb_mul_2exp_si(raw, raw, exponent);
        }
        ball
    }

    /// A real ball that holds the interval from `low` to `low + 1`, times `2^exponent`.
    pub fn real_interval(low: &Integer, exponent: i64) -> Ball {
        let mut ball = Ball::dyadic(&(Integer::from(low << 1) + 1), exponent - 1);
        // SAFETY: the ball is initialised.
        unsafe { sys::arb_add_error_2exp_si(&mut ball.0.real, exponent - 1) };
        ball
    }

    operation!(add, acb_add);
    operation!(sub, acb_sub);
    operation!(div, acb_div);

    pub fn centre(&self) -> Ball {
        let mut result = Ball::zero();
        // SAFETY: both balls are initialised.
        unsafe { sys::acb_get_mid(&mut result.0, &self.0) };
        result
    }

    /// The centre as `(re + im i) 2^exponent`, with the larger part between 1/2 and 1 in size.
    pub fn rounded(&self) -> (f64, f64, i64) {
        let mut scaled = Ball::zero();
        // SAFETY: both balls are initialised.
        unsafe {
            let size = |part: &sys::arb_struct| sys::arf_abs_bound_lt_2exp_si(&part.mid);
            let exponent = size(&self.0.real).max(size(&self.0.imag));
            // FLINT gives the extremes of a word for zero and for what is not finite.
            if exponent.unsigned_abs() > 1 << 40 {
                return (0.0, 0.0, 0);
            }
            sys::acb_mul_2exp_si(&mut scaled.0, &self.0, -exponent);
            let double =
                |part: &sys::arb_struct| sys::arf_get_d(&part.mid, sys::arf_rnd_t_ARF_RND_NEAR);
            (double(&scaled.0.real), double(&scaled.0.imag), exponent)
        }
    }

    /// This ball, widened in each direction by `factor` times the largest absolute value in `radius`.
    pub fn widened(mut self, radius: &Ball, factor: u64) -> Ball {
        let mut scratch = Ball::zero();
        let size = &raw mut scratch.0.real.rad;
        // SAFETY: the balls are initialised, and FLINT lets a result be its operand.
        unsafe {
            sys::acb_get_mag(size, &radius.0);
            sys::mag_mul_ui(size, size, factor);
            sys::acb_add_error_mag(&mut self.0, size);
        }
        self
    }

    /// The bits by which the centre exceeds the radius. An exact ball has very many, also if it is zero.
    pub fn accuracy(&self) -> i64 {
        // SAFETY: the ball is initialised.
        unsafe { sys::acb_rel_accuracy_bits(&self.0) }
    }

    /// Whether all real parts are negative.
    pub fn is_negative(&self) -> bool {
        // SAFETY: the ball is initialised.
        unsafe { sys::arb_is_negative(&self.0.real) != 0 }
    }

    pub fn is_above_the_real_axis(&self) -> bool {
        // SAFETY: the ball is initialised.
        unsafe { sys::arb_is_positive(&self.0.imag) != 0 }
    }

    pub fn overlaps(&self, other: &Ball) -> bool {
        // SAFETY: both balls are initialised.
        unsafe { sys::acb_overlaps(&self.0, &other.0) != 0 }
    }

    pub fn contains(&self, other: &Ball) -> bool {
        // SAFETY: both balls are initialised.
        unsafe { sys::acb_contains(&self.0, &other.0) != 0 }
    }

    /// The bounds of the real and of the imaginary part, unless the ball is infinite.
    pub fn bounds(&self) -> Option<[Interval; 2]> {
        let [mut low, mut high, mut exponent] = [(); 3].map(|()| Fmpz::zero());
        // SAFETY: the ball and the integers are initialised, and a finite ball has finite bounds.
        unsafe {
            let mut part = |part: &sys::arb_struct| {
                let (a, b) = (low.as_mut_ptr(), high.as_mut_ptr());
                sys::arb_get_interval_fmpz_2exp(a, b, exponent.as_mut_ptr(), part);
                let shift = exponent.to_integer().to_i32()?;
                Some([a, b].map(|bound| Rational::from(integer::read(bound)) << shift))
            };
            if sys::acb_is_finite(&self.0) == 0 {
                return None;
            }
            Some([part(&self.0.real)?, part(&self.0.imag)?])
        }
    }

    /// The value of a polynomial here, computed with so many bits.
    pub fn value_of(&self, f: &IntegerPoly, bits: i64) -> Ball {
        let mut value = Ball::zero();
        // SAFETY: the balls and the polynomial are initialised.
        unsafe { sys::arb_fmpz_poly_evaluate_acb(&mut value.0, f.as_ptr(), &self.0, bits) };
        value
    }

    /// The value at an exact point, with so many correct bits. `bits` is the precision to try, and becomes that which
    /// served.
    pub fn accurate_value_of(&self, f: &IntegerPoly, accuracy: i64, bits: &mut i64) -> Ball {
        loop {
            let value = self.value_of(f, *bits);
            if value.accuracy() >= accuracy {
                return value;
            }
            *bits += *bits / 2;
        }
    }
}

impl Clone for Ball {
    fn clone(&self) -> Ball {
        let mut copy = Ball::zero();
        // SAFETY: both balls are initialised.
        unsafe { sys::acb_set(&mut copy.0, &self.0) };
        copy
    }
}

impl Drop for Ball {
    fn drop(&mut self) {
        // SAFETY: the ball is initialised and is not used again.
        unsafe { sys::acb_clear(&mut self.0) }
    }
}
