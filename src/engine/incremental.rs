//! Gröbner bases that start from what is known already, for the operations on ideals.

use super::backend::{Backend, with_domain};
use super::cone;
use super::rational::lifted_elimination;
use crate::context::Context;
use crate::error::{Error, Result};

use crate::groebner::{self, CompactIntegers, Hints, Integers};
use crate::poly::parameters::Restriction;
use crate::poly::{Basis, Ideal, Polynomial};

/// Past these bits of a coefficient, an elimination whose result can be tested gives way to primes.
const KERNEL_BITS: u32 = 1000;

/// Tells whether a candidate lies in the intersection, quotient or saturation that is being computed.
pub type Membership<'a> = &'a dyn Fn(&Basis) -> Result<bool>;

/// The part of the reduced basis that the hints ask for.
pub fn groebner_with(
    ideal: &Ideal,
    hints: &Hints,
    test: Option<Membership>,
    cx: &Context,
) -> Result<Basis> {
    let basis = match Backend::of(&ideal.ring) {
        Backend::Word(k) => groebner::exact_with(k, ideal, hints, cx)?,
        Backend::Rational => return over_integers(ideal, hints, test, cx),
        Backend::Extension(view) => return restricted(&view, ideal, hints, test, cx),
        Backend::Function(_) | Backend::Exact => {
            with_domain!(&ideal.ring.field, domain => groebner::exact_with(domain, ideal, hints, cx)?)
        }
    };
    basis.ok_or_else(too_large)
}

fn too_large() -> Error {
    Error::limit("the coefficients grow too large")
}

/// Over Z. If that swells and a candidate can be tested, by primes.
fn over_integers(
    ideal: &Ideal,
    hints: &Hints,
    test: Option<Membership>,
    cx: &Context,
) -> Result<Basis> {
    let integers = Integers {
        bits: test.map_or(u32::MAX, |_| KERNEL_BITS),
        ..Integers::UNBOUNDED
    };
    let basis = match test {
        Some(_) => groebner::kernel(&CompactIntegers(integers), ideal, hints, cx)?,
        None => groebner::exact_with(&CompactIntegers(integers), ideal, hints, cx)?,
    };
    match (basis, test) {
        (Some(basis), _) => Ok(basis),
        (None, Some(test)) => Ok(lifted_elimination::lifted(ideal, hints, test, cx)?),
        (None, None) => Err(too_large()),
    }
}

/// The same with the algebraic generator as a variable. In a module its equation holds in each position.
fn restricted(
    view: &Restriction,
    ideal: &Ideal,
    hints: &Hints,
    test: Option<Membership>,
    cx: &Context,
) -> Result<Basis> {
    let (ring, mut whole) = (&view.restricted, view.restrict_ideal(ideal));
    if hints.rank > 0 {
        whole.generators.pop();
        for position in 0..hints.rank {
            whole
                .generators
                .push(ring.mul(&ring.variable(position), &view.minpoly)?);
        }
    }
    let weights = hints
        .weights
        .clone()
        .unwrap_or_else(|| vec![1; ideal.ring.width()]);
    let hints = Hints {
        weights: Some([weights, vec![0]].concat()),
        ..hints.clone()
    };
    let extended = |found: &Basis| test.map_or(Ok(true), |test| test(&view.extend_basis(found)));
    Ok(view.extend_basis(&groebner_with(
        &whole,
        &hints,
        test.and(Some(&extended)),
        cx,
    )?))
}

/// The elements that a run with a last degree ends with, if the field has words for its elements and a few suffice.
pub fn elements(ideal: &Ideal, hints: &Hints, cx: &Context) -> Result<Option<Vec<Polynomial>>> {
    let found = within_bits(ideal, hints, KERNEL_BITS, cx)?;
    Ok(found.map(|found| found.polynomials()))
}

/// The ideal with one more generator, if the field has words for its elements and they suffice.
pub fn sum_in_words(basis: &Basis, f: Polynomial, cx: &Context) -> Result<Option<Basis>> {
    let (ideal, hints) = (
        Ideal::new(basis.ring(), [basis.polynomials(), vec![f]].concat()),
        Hints::known(basis.len()),
    );
    within_bits(&ideal, &hints, i64::BITS, cx)
}

/// An exact run modulo a word prime, or over Q while no coefficient has more bits.
fn within_bits(ideal: &Ideal, hints: &Hints, bits: u32, cx: &Context) -> Result<Option<Basis>> {
    match Backend::of(&ideal.ring) {
        Backend::Word(k) => groebner::exact_with(k, ideal, hints, cx),
        Backend::Rational => {
            let integers = Integers {
                bits,
                ..Integers::UNBOUNDED
            };
            groebner::exact_with(&CompactIntegers(integers), ideal, hints, cx)
        }
        _ => Ok(None),
    }
}

/// Whether `f` is no zero divisor modulo a degrevlex basis, if the field has words for its elements. Otherwise false.
///
/// A form of degree d is none just when it multiplies the Hilbert series by 1 - t^d, and no form takes more away.
pub fn is_shown_regular(basis: &Basis, f: Polynomial, cx: &Context) -> Result<bool> {
    let (Backend::Word(k), degree @ 1..) = (Backend::of(basis.ring()), f.degree()) else {
        return Ok(false);
    };
    let sum = Ideal::new(basis.ring(), [basis.polynomials(), vec![f]].concat());
    let sum = cone::homogenised(&sum)?;
    let series = basis.hilbert_series().modulo_regular(degree);
    let hints = Hints {
        series: Some(series.with_weights(vec![1; sum.ring.width()])),
        known_series: Some(basis.hilbert_series()),
        ..Hints::known(basis.len())
    };
    groebner::reaches_series(k, &sum, &hints, cx)
}
