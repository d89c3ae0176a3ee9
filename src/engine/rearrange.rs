//! A change of order in any dimension, guided by the Hilbert series (Traverso).
//!
//! A homogeneous ideal has the same series in every order. The elements of a degrevlex basis, made homogeneous, generate
//! the ideal of the projective closure, and its series has the numerator of their leading ideal.

use super::backend::Backend;
use super::{cone, contains, groebner, groebner_from_graded, groebner_with};
use crate::context::Context;
use crate::error::Result;
use crate::field::Scalar;
use crate::groebner::Hints;
use crate::poly::{Basis, Ideal, Polynomial, Ring};
use std::sync::Arc;

/// The reduced basis of the same ideal in `ring`, where the variable `x` of the basis is the variable `places[x]`.
pub fn rearranged(
    basis: &Basis,
    ring: &Arc<Ring>,
    places: &[Option<usize>],
    cx: &Context,
) -> Result<Basis> {
    let moved = |f: &Polynomial| ring.renamed(f, places);
    let ideal = Ideal::new(ring, basis.polynomials().iter().map(moved).collect());
    let keeps_lead = |(f, old): (&Polynomial, &[u32])| {
        let new = f.monomials().get(0);
        old.iter()
            .zip(places)
            .all(|(&e, place)| place.is_some_and(|x| new[x] == e))
    };
    if ideal
        .generators
        .iter()
        .zip(basis.leading_monomials())
        .all(keeps_lead)
    {
        return Ok(Basis::from_reduced(ring, &ideal.generators));
    }
    if has_cheaper_field(&ideal) {
        return groebner_from_graded(&ideal, cx);
    }
    if ideal.is_homogeneous_for(&vec![1; ring.width()]) {
        return guided(basis, &ideal, places, cx);
    }
    // Binomials stay short in any order, and their cone would only have more of them.
    if ring.order.is_degrevlex() || ideal.generators.iter().all(|f| f.len() <= 2) {
        return groebner(&ideal, cx);
    }
    let cone = cone::homogenised(&ideal)?;
    if !basis.ring().order.is_degrevlex() || !cone.is_homogeneous_for(&vec![1; ring.width() + 1]) {
        return groebner_from_graded(&ideal, cx);
    }
    cone::dehomogenised(&guided(basis, &cone, places, cx)?, ring, cx)
}

/// Whether the basis is computed over the prime field, in place of the ideal's own.
fn has_cheaper_field(ideal: &Ideal) -> bool {
    let field = &ideal.ring.field;
    let mut coefficients = ideal.generators.iter().flat_map(Polynomial::coefficients);
    matches!(Backend::of(&ideal.ring), Backend::Extension(_))
        || field.prime_field() != *field && coefficients.all(Scalar::is_prime_constant)
}

/// The basis of homogeneous generators, which are the elements of `known` but for a last variable that they may have.
fn guided(known: &Basis, ideal: &Ideal, places: &[Option<usize>], cx: &Context) -> Result<Basis> {
    let width = ideal.ring.width();
    let series = known.hilbert_series().with_weights(vec![1; width]);
    let mut origins = vec![None; width];
    for (x, place) in places.iter().enumerate() {
        place.iter().for_each(|&place| origins[place] = Some(x));
    }
    // Elements of the ideal whose leading monomials have its series are a basis.
    let is_basis = |found: &Basis| {
        let back = |f: &Polynomial| known.ring().renamed(f, &origins);
        let elements: Vec<Polynomial> = found.polynomials().iter().map(back).collect();
        Ok(found.hilbert_series() == series && contains(known, &elements, cx)?)
    };
    let hints = Hints {
        series: Some(series.clone()),
        ..Hints::default()
    };
    groebner_with(ideal, &hints, Some(&is_basis), cx)
}
