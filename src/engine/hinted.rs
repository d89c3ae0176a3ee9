//! Gröbner bases that start from what is known already, for the operations on ideals.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::AnyField;
use crate::groebner::{self, Hints, Integers, Polynomials, SmallIntegers};
use crate::poly::{Basis, Ideal, Polynomial};

/// The part of the reduced basis that the hints ask for.
pub fn groebner_with(ideal: &Ideal, hints: &Hints, cx: &Context) -> Result<Basis> {
    let basis = match &ideal.ring.field {
        AnyField::Word(k) => groebner::exact_with(k, ideal, hints, cx)?,
        AnyField::Rational => match SmallIntegers::attempt(|words| groebner::exact_with(words, ideal, hints, cx)) {
            Some(found) => found?,
            None => groebner::exact_with(&Integers::UNBOUNDED, ideal, hints, cx)?,
        },
        other if other.transcendentals().is_empty() => groebner::exact_with(other, ideal, hints, cx)?,
        functions => groebner::exact_with(&Polynomials(functions), ideal, hints, cx)?,
    };
    basis.ok_or_else(|| Error::limit("the coefficients grow too large"))
}

/// The ideal with one more generator, if the field has words for its elements and they suffice.
pub fn sum_in_words(basis: &Basis, f: Polynomial, cx: &Context) -> Result<Option<Basis>> {
    let (ideal, hints) = (Ideal::new(basis.ring(), [basis.polynomials(), vec![f]].concat()), Hints::known(basis.len()));
    match &ideal.ring.field {
        AnyField::Word(k) => groebner::exact_with(k, &ideal, &hints, cx),
        AnyField::Rational => {
            SmallIntegers::attempt(|words| groebner::exact_with(words, &ideal, &hints, cx)).unwrap_or(Ok(None))
        }
        _ => Ok(None),
    }
}
