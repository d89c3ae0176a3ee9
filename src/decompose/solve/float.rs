//! Complex numbers of double precision whose exponents do not overflow. They only steer the search for roots.

use crate::flint::balls::Ball;
use std::ops::{Add, Mul, Sub};

/// The exponent of zero, which loses against every other in a sum.
const NO_EXPONENT: i64 = i64::MIN / 4;

/// `(re + im i) 2^exponent`, with the larger part between 1 and 2 in size.
#[derive(Clone, Copy)]
pub struct Float {
    re: f64,
    im: f64,
    pub exponent: i64,
}

/// A power of two, or zero if that is too small for a double.
#[inline]
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023).max(0) as u64) << 52)
}

impl Float {
    pub const ZERO: Float = Float {
        re: 0.0,
        im: 0.0,
        exponent: NO_EXPONENT,
    };
    pub const ONE: Float = Float {
        re: 1.0,
        im: 0.0,
        exponent: 0,
    };

    #[inline]
    pub fn new(re: f64, im: f64, exponent: i64) -> Float {
        let field = (re.abs().max(im.abs()).to_bits() >> 52) as i64;
        if field == 0 {
            return Float::ZERO;
        }
        let scale = power_of_two(1023 - field);
        Float {
            re: re * scale,
            im: im * scale,
            exponent: exponent + field - 1023,
        }
    }

    /// The number whose absolute value has this logarithm to the base 2.
    pub fn polar(logarithm: f64, angle: f64) -> Float {
        let size = (logarithm - logarithm.floor()).exp2();
        Float::new(
            size * angle.cos(),
            size * angle.sin(),
            logarithm.floor() as i64,
        )
    }

    pub fn of(ball: &Ball) -> Float {
        let (re, im, exponent) = ball.rounded();
        Float::new(re, im, exponent)
    }

    pub fn ball(self) -> Ball {
        Ball::point(self.re, self.im, self.exponent)
    }

    pub fn is_zero(self) -> bool {
        self.exponent == NO_EXPONENT
    }

    /// The inverse, and zero for zero.
    #[inline]
    pub fn inverse(self) -> Float {
        if self.is_zero() {
            return self;
        }
        let scale = 1.0 / (self.re * self.re + self.im * self.im);
        Float::new(self.re * scale, -self.im * scale, -self.exponent)
    }
}

impl Add for Float {
    type Output = Float;

    #[inline]
    fn add(self, other: Float) -> Float {
        let exponent = self.exponent.max(other.exponent);
        let [a, b] = [self, other].map(|term| power_of_two(term.exponent - exponent));
        Float::new(
            self.re * a + other.re * b,
            self.im * a + other.im * b,
            exponent,
        )
    }
}

impl Sub for Float {
    type Output = Float;

    #[inline]
    fn sub(self, other: Float) -> Float {
        self.add(Float {
            re: -other.re,
            im: -other.im,
            ..other
        })
    }
}

impl Mul for Float {
    type Output = Float;

    #[inline]
    fn mul(self, other: Float) -> Float {
        Float::new(
            self.re * other.re - self.im * other.im,
            self.re * other.im + self.im * other.re,
            self.exponent + other.exponent,
        )
    }
}
