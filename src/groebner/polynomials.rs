//! K[t], standing for a function field without fractions. A row then takes greatest common divisors once, and not in
//! each of its sums and products.

use super::arithmetic::{Arithmetic, word_products};
use crate::field::{AnyField, Coefficients, Field, Scalar};
use std::borrow::Cow;

/// In so many parameters polynomials are sparse, and each pair of terms goes through a heap for these nanoseconds.
const SPARSE_PARAMETERS: usize = 6;
const SPARSE_PRODUCT: u64 = 10;

/// The elements of a field that are polynomials in its transcendental parameters.
pub struct Polynomials<'a>(pub &'a AnyField);

impl Polynomials<'_> {
    fn clear_denominators(&self, row: &mut [Scalar]) {
        if let AnyField::Function(k) = self.0 {
            return k.clear_denominators(row);
        }
        let common = self.0.common_denominator(&*row);
        self.0.scale(row, &common);
    }
}

impl Arithmetic for Polynomials<'_> {
    type Entry = Scalar;

    fn cost(&self, a: &Scalar, b: &Scalar) -> u64 {
        let (a, b) = (a.words(), b.words());
        let products = if self.0.transcendentals().len() >= SPARSE_PARAMETERS {
            SPARSE_PRODUCT * a * b
        } else {
            4 * word_products(a, b)
        };
        150 * (a + b).min(8) + 10 * (a + b) + products
    }

    fn vanishes(&self, a: &Scalar) -> bool {
        a.is_zero()
    }

    fn cancel(&self, value: &mut Scalar, lead: &Scalar) -> Option<Scalar> {
        let pair = match self.0 {
            AnyField::Function(k) => k.cofactors(value, lead),
            other => {
                let mut pair = [other.div(value, lead), Scalar::ONE];
                self.clear_denominators(&mut pair);
                pair
            }
        };
        let factor;
        [*value, factor] = pair;
        (factor != Scalar::ONE).then_some(factor)
    }

    fn multiply(&self, target: &mut Scalar, factor: &Scalar) {
        self.0.multiply(target, factor);
    }

    fn subtract_product(&self, target: &mut Scalar, a: &Scalar, b: &Scalar) {
        self.0.subtract_product(target, a, b);
    }

    fn normalize(&self, row: &mut [Scalar]) {
        if let AnyField::Function(k) = self.0 {
            return k.make_primitive(row);
        }
        Arithmetic::normalize(self.0, row);
        self.clear_denominators(row);
    }

    fn import<'a>(&self, stored: &'a Coefficients) -> Cow<'a, [Scalar]> {
        let mut row = self.0.unpack(stored);
        self.clear_denominators(row.to_mut());
        row
    }

    fn export(&self, row: Vec<Scalar>) -> Coefficients {
        self.0.normalize(row)
    }

    fn ratio(&self, a: &Scalar, lead: &Scalar) -> Scalar {
        self.0.div(a, lead)
    }
}
