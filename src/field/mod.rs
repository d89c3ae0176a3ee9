//! Coefficient fields. A field is a value that acts on plain elements.
//!
//! Generic code is instantiated twice: for [`Fp`], whose bulk operations are the SIMD kernels, and for [`AnyField`].

mod any;
mod coefficients;
mod construct;
pub mod dense;
mod extension;
mod fibre;
mod flint_form;
mod function;
mod parameters;
mod prime;
mod rows;
mod tables;
#[cfg(test)]
pub mod tests;
mod text;

pub use any::{AnyField, Scalar};
pub use coefficients::{Coefficients, clear_denominators, make_primitive};
pub use extension::Extension;
pub use fibre::FibreField;
pub use flint_form::{dense_to_terms, terms_to_dense};
pub use function::{Fraction, FunctionField, Terms};
pub use prime::Fp;

use crate::random::Rng;
use std::borrow::Cow;
use std::fmt::Debug;

/// Arithmetic in a field. Elements are canonical, so `==` is equality in the field.
pub trait Field: Clone + Debug + Send + Sync + 'static {
    type Element: Clone + PartialEq + Debug + Send + Sync + 'static;

    fn zero(&self) -> Self::Element;
    fn one(&self) -> Self::Element;
    fn is_zero(&self, a: &Self::Element) -> bool;
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn neg(&self, a: &Self::Element) -> Self::Element;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// The inverse of `a`, which must not be zero.
    fn inverse(&self, a: &Self::Element) -> Self::Element;
    /// The image of an integer.
    fn int(&self, n: i64) -> Self::Element;
    /// A uniform element of a finite field; otherwise an element of small height, which grows with `spread`.
    fn random(&self, rng: &mut Rng, spread: u32) -> Self::Element;

    /// The same field, as the layers that are not generic see it.
    fn any(&self) -> AnyField;
    fn element(&self, a: &Scalar) -> Self::Element;
    fn scalar(&self, a: &Self::Element) -> Scalar;
    /// Stores the coefficients of a monic polynomial.
    fn pack(&self, monic: Vec<Self::Element>) -> Coefficients;
    /// The coefficients of the monic multiple of a stored polynomial.
    fn unpack<'a>(&self, stored: &'a Coefficients) -> Cow<'a, [Self::Element]>;

    fn is_one(&self, a: &Self::Element) -> bool {
        *a == self.one()
    }

    /// `a / b`, where `b` must not be zero.
    fn div(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.mul(a, &self.inverse(b))
    }

    fn pow(&self, a: &Self::Element, exponent: u64) -> Self::Element {
        (0..u64::BITS - exponent.leading_zeros())
            .rev()
            .fold(self.one(), |power, bit| {
                let square = self.mul(&power, &power);
                if exponent >> bit & 1 == 1 {
                    self.mul(&square, a)
                } else {
                    square
                }
            })
    }

    /// `target += factor * source`, over the shorter of the two.
    fn add_scaled(
        &self,
        target: &mut [Self::Element],
        source: &[Self::Element],
        factor: &Self::Element,
    ) {
        if self.is_zero(factor) {
            return;
        }
        for (t, s) in target
            .iter_mut()
            .zip(source)
            .filter(|(_, s)| !self.is_zero(s))
        {
            *t = self.add(t, &self.mul(s, factor));
        }
    }

    fn scale(&self, target: &mut [Self::Element], factor: &Self::Element) {
        for t in target.iter_mut().filter(|t| !self.is_zero(t)) {
            *t = self.mul(t, factor);
        }
    }

    /// The scalar product, over the shorter of the two.
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        let pairs = a
            .iter()
            .zip(b)
            .filter(|(a, b)| !self.is_zero(a) && !self.is_zero(b));
        pairs.fold(self.zero(), |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
    }
}
