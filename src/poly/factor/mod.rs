//! Irreducible factors, greatest common divisors and exact quotients of polynomials, over every field.
//!
//! FLINT does most of the work over prime fields and over extensions of word primes. Transcendental parameters become variables,
//! by Gauss's lemma. What remains are number fields and extensions of large primes, for which see the submodules.

mod extension_gcd;
mod frobenius;
mod padic;
mod places;
mod sieve;
#[cfg(test)]
mod tests;
mod trager;
mod wide;

pub use places::Place;
pub use sieve::{Sieve, sums_of_degrees};

use super::flint_view::FlintView;
use super::parameters::Localization;
use super::{Polynomial, Ring, monomial};
use crate::error::{Error, Result};
use crate::field::{AnyField, Field, Scalar};
use crate::flint::threads::with_threads;
use crate::univariate::Univariate;
use std::sync::Arc;

/// Monic irreducible polynomials in one variable, lowest coefficient first, with their multiplicities.
pub type Factors = Vec<(Univariate, u32)>;

/// From this degree on, a polynomial in one variable over a finite field is factored on all threads.
const THREADED_DEGREE: u64 = 1000;

fn too_large() -> Error {
    Error::limit("a polynomial is too large to factor")
}

/// The monic irreducible factors with their multiplicities, by rising degree. A constant has none.
pub fn factor(ring: &Ring, f: &Polynomial) -> Result<Vec<(Polynomial, u32)>> {
    let mut factors = Vec::new();
    if f.degree() <= 1 {
        factors.extend((f.degree() == 1).then(|| (ring.monic(f), 1)));
    } else if wide::is_awkward(ring, f)
        && let Some(found) = wide::factors(ring, f)?
    {
        factors = found;
    } else if let Some((simple, rest)) = frobenius::simple_factors(ring, f) {
        factors = factor(ring, &rest)?;
        factors.extend(simple.into_iter().map(|g| (g, 1)));
    } else if let Some(view) = FlintView::new(ring, &[f]) {
        let run = || view.export(f).factor();
        let is_long =
            view.support.len() == 1 && f.degree() >= THREADED_DEGREE && ring.field.is_finite();
        for (g, multiplicity) in
            if is_long { with_threads(run) } else { run() }.ok_or_else(too_large)?
        {
            factors.push((view.import(&g)?, multiplicity as u32));
        }
    } else if let Some(view) = Localization::of_parameters(&Arc::new(ring.clone())) {
        let all = factor(&view.global, &view.clear_denominators(&ring.monic(f))?)?;
        factors.extend(
            all.iter()
                .map(|(g, e)| (ring.monic(&view.localize(g)), *e))
                .filter(|(g, _)| g.degree() > 0),
        );
    } else {
        factors = trager::factor(ring, f)?;
    }
    factors.sort_by(|(f, _), (g, _)| {
        f.degree()
            .cmp(&g.degree())
            .then_with(|| g.terms().cmp(f.terms()))
    });
    Ok(factors)
}

/// The factors of a dense polynomial in one variable.
pub fn univariate(field: &AnyField, f: &[Scalar]) -> Result<Factors> {
    let ring = Ring::of_one_variable(field);
    Ok(factor(&ring, &ring.univariate(f, 0))?
        .into_iter()
        .map(|(g, e)| (g.dense().into(), e))
        .collect())
}

/// The monic product of the distinct factors of a polynomial in the one variable `x`.
pub fn squarefree(ring: &Ring, f: &Polynomial, x: usize) -> Result<Polynomial> {
    let (repeated, characteristic) = (
        gcd(ring, f, &ring.derivative(f, x))?,
        ring.field.characteristic(),
    );
    if repeated.degree() == 0 || characteristic == 0 || characteristic > f.degree() {
        return Ok(ring.monic(&cofactor(ring, f, &repeated)?));
    }
    factor(ring, f)?
        .iter()
        .try_fold(ring.one(), |product, (g, _)| ring.mul(&product, g))
}

/// The same for a dense polynomial.
pub fn squarefree_part(field: &AnyField, f: &[Scalar]) -> Result<Univariate> {
    let line = Ring::of_one_variable(field);
    Ok(squarefree(&line, &line.univariate(f, 0), 0)?.dense().into())
}

/// The monic greatest common divisor.
pub fn gcd(ring: &Ring, f: &Polynomial, g: &Polynomial) -> Result<Polynomial> {
    if f.is_zero() || g.is_zero() {
        Ok(ring.monic(&ring.add(f, g)))
    } else if f.degree() == 0 || g.degree() == 0 {
        Ok(ring.one())
    } else if let Some(view) = FlintView::new(ring, &[f, g]) {
        view.import(&view.export(f).gcd(&view.export(g)).ok_or_else(too_large)?[0])
    } else if let Some(view) = Localization::of_parameters(&Arc::new(ring.clone())) {
        let common = gcd(
            &view.global,
            &view.clear_denominators(f)?,
            &view.clear_denominators(g)?,
        )?;
        Ok(ring.monic(&view.localize(&common)))
    } else {
        extension_gcd::gcd(ring, f, g)
    }
}

/// `f / g` if that is a polynomial.
pub fn divide_exact(ring: &Ring, f: &Polynomial, g: &Polynomial) -> Result<Option<Polynomial>> {
    let k = &ring.field;
    let Some((lead, lead_coefficient)) = g.leading() else {
        return Ok(None);
    };
    let inverse = k.inverse(lead_coefficient);
    if let (Some((_, c)), Some(view)) = (f.leading(), FlintView::new(ring, &[f, g])) {
        // The monic multiple is primitive once exported, so Gauss's lemma lets FLINT divide over Z.
        let quotient = view.export(f).divide_exact(&view.export(&ring.monic(g)));
        return quotient
            .map(|q| Ok(ring.scale(&view.import(&q)?, &k.mul(c, &inverse))))
            .transpose();
    }
    let (mut quotient, mut rest) = (ring.zero(), f.clone());
    while let Some((m, c)) = rest.leading() {
        if !monomial::divides(lead, m) {
            return Ok(None);
        }
        let (shift, c): (Vec<u32>, _) = (
            m.iter().zip(lead).map(|(m, l)| m - l).collect(),
            k.mul(c, &inverse),
        );
        rest = ring.add(&rest, &ring.mul_term(g, &shift, &k.neg(&c))?);
        quotient.push(&shift, c);
    }
    Ok(Some(quotient))
}

/// `f / g` where `g` is known to divide `f`.
pub fn cofactor(ring: &Ring, f: &Polynomial, g: &Polynomial) -> Result<Polynomial> {
    divide_exact(ring, f, g)?.ok_or_else(|| Error::internal("a common divisor does not divide"))
}

/// The monic multiple of the resultant in a variable that `f` has, if FLINT has the field.
pub fn resultant(
    ring: &Ring,
    f: &Polynomial,
    g: &Polynomial,
    x: usize,
) -> Result<Option<Polynomial>> {
    let Some(view) = FlintView::new(ring, &[f, g]) else {
        return Ok(None);
    };
    let place = view.support.partition_point(|&y| y < x);
    let found = view.export(f).resultant(&view.export(g), place);
    view.import(&found.ok_or_else(too_large)?).map(Some)
}
