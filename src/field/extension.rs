//! A simple algebraic extension k(a), on the coordinates of its elements in the basis 1, a, a^2, ...
//!
//! The minimal polynomial has its coefficients in the prime field, so the extension is separable. The base is the prime
//! field or a rational function field over it: F_q(t) is held as F_p(t)(a), which needs no gcds over F_q or Q(a).

use super::{AnyField, Field, Scalar, clear_denominators, dense};
use crate::flint::integer_poly::IntegerPoly;
use crate::random::Rng;

/// From this many coordinates on, a product in a number field is worked out over Z.
const LONG_COORDINATES: usize = 5;

/// `base[a] / (minpoly)`.
#[derive(Debug, PartialEq)]
pub struct Extension {
    pub base: AnyField,
    pub generator: String,
    /// Monic and irreducible, lowest coefficient first.
    pub minpoly: Vec<Scalar>,
}

impl Scalar {
    /// The element of an extension with these coordinates over its base.
    pub fn from_coordinates(mut coordinates: Vec<Scalar>) -> Scalar {
        while coordinates.last().is_some_and(Scalar::is_zero) {
            coordinates.pop();
        }
        match coordinates.len() {
            0 | 1 => coordinates.pop().unwrap_or(Scalar::ZERO),
            _ => Scalar::Algebraic(coordinates.into()),
        }
    }

    /// The coordinates of an element of an extension over its base, without trailing zeros.
    pub fn coordinates(&self) -> &[Scalar] {
        match self {
            Scalar::Algebraic(coordinates) => coordinates,
            Scalar::Small(0) => &[],
            other => std::slice::from_ref(other),
        }
    }
}

impl Extension {
    pub fn degree(&self) -> usize {
        self.minpoly.len() - 1
    }

    /// The value at the generator of a polynomial over the base.
    pub fn reduce(&self, mut f: Vec<Scalar>) -> Scalar {
        let degree = self.degree();
        while f.len() > degree {
            let (shift, lead) = (f.len() - 1 - degree, f.pop().unwrap_or(Scalar::ZERO));
            self.base
                .add_scaled(&mut f[shift..], &self.minpoly, &self.base.neg(&lead));
        }
        Scalar::from_coordinates(f)
    }

    pub fn generator(&self) -> Scalar {
        self.reduce(vec![Scalar::ZERO, Scalar::ONE])
    }

    pub(super) fn add(&self, a: &Scalar, b: &Scalar) -> Scalar {
        Scalar::from_coordinates(dense::add_scaled(
            &self.base,
            a.coordinates(),
            b.coordinates(),
            &Scalar::ONE,
        ))
    }

    pub(super) fn sub(&self, a: &Scalar, b: &Scalar) -> Scalar {
        Scalar::from_coordinates(dense::sub(&self.base, a.coordinates(), b.coordinates()))
    }

    pub(super) fn mul(&self, a: &Scalar, b: &Scalar) -> Scalar {
        let (a, b) = (a.coordinates(), b.coordinates());
        if self.base == AnyField::Rational && a.len().min(b.len()) >= LONG_COORDINATES {
            return self.mul_without_fractions(a, b);
        }
        self.reduce(dense::mul(&self.base, a, b))
    }

    /// The product over Q with one greatest common divisor for each coordinate, and not one for each step.
    fn mul_without_fractions(&self, a: &[Scalar], b: &[Scalar]) -> Scalar {
        let [(a, a_denominator), (b, b_denominator)] = [a, b].map(clear_denominators);
        let integers = IntegerPoly::new(&a)
            .mul(&IntegerPoly::new(&b))
            .coefficients();
        let product = self.reduce(integers.iter().map(Scalar::from_integer).collect());
        let denominator = Scalar::from_integer(&(a_denominator * b_denominator));
        let divided = |c: &Scalar| self.base.div(c, &denominator);
        Scalar::from_coordinates(product.coordinates().iter().map(divided).collect())
    }

    pub(super) fn inverse(&self, a: &Scalar) -> Scalar {
        let inverse = dense::inverse_modulo(&self.base, a.coordinates(), &self.minpoly);
        Scalar::from_coordinates(inverse.expect("the minimal polynomial is irreducible"))
    }

    pub(super) fn random(&self, rng: &mut Rng, spread: u32) -> Scalar {
        let length = if self.base.is_finite() {
            self.degree()
        } else {
            1
        };
        Scalar::from_coordinates((0..length).map(|_| self.base.random(rng, spread)).collect())
    }
}
