//! The costly operations, each by the fastest proven route for the field at hand.

mod hinted;

pub use hinted::groebner_with;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::AnyField;
use crate::groebner::{self, Integers};
use crate::poly::{Basis, Ideal, Polynomial};

/// The reduced Gröbner basis for the ring's order.
pub fn groebner(ideal: &Ideal, cx: &Context) -> Result<Basis> {
    let basis = match &ideal.ring.field {
        AnyField::Word(k) => return groebner::modular(k, ideal, cx),
        AnyField::Rational => groebner::exact(&Integers::UNBOUNDED, ideal, cx)?,
        other => groebner::exact(other, ideal, cx)?,
    };
    basis.ok_or_else(|| Error::limit("the coefficients grow too large"))
}

/// The remainders of polynomials of the basis's ring.
pub fn normal_forms(basis: &Basis, polynomials: &[Polynomial]) -> Result<Vec<Polynomial>> {
    match &basis.ring().field {
        AnyField::Word(k) => groebner::normal_forms(k, basis, polynomials),
        AnyField::Rational => groebner::normal_forms(&Integers::UNBOUNDED, basis, polynomials),
        other => groebner::normal_forms(other, basis, polynomials),
    }
}
