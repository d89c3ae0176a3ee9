//! Operations on ideals of any dimension, over any field.
//!
//! Each is one or two runs of the Gröbner engine, and is proven because those are. Ideals go in and come out as
//! reduced bases for degrevlex, the cheapest order, in which the degree is also that of the projective closure.
//! [`basis`] leads there from any ring, and [`engine::reordered`] leads back.

mod auxiliary;
mod chart;
mod cone;
mod denominators;
mod hull;
mod localize;
mod meet;
mod operations;
mod presented;
mod section;
mod special;
mod subring;
#[cfg(test)]
mod tests;
mod truncated;

pub use auxiliary::Auxiliary;
pub use chart::{dehomogenize, homogenize, homogenized, set_to_one};
pub use cone::Cone;
pub use hull::hull;
pub use localize::Localized;
pub use meet::{beyond, intersect_above};
pub use operations::{
    eliminate, intersect, intersect_all, quotient, quotient_by_ideal, saturate, saturate_by_each,
    saturate_by_ideal,
};
pub use presented::Presented;
#[cfg(test)]
pub use special::is_shown_regular;
pub use special::{SPREAD, Specialisation, dimension_bound};
pub use subring::Subring;
pub use truncated::Truncated;

use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::groebner::Hints;
use crate::poly::{Basis, HilbertSeries, Ideal, Measure, Order, Polynomial, Ring, monomial};
use std::sync::Arc;

/// The same field and variables under degrevlex.
pub fn graded(ring: &Arc<Ring>) -> Arc<Ring> {
    if ring.order.is_degrevlex() {
        ring.clone()
    } else {
        ring.with_order(Order::degrevlex(ring.width()))
    }
}

/// The reduced degrevlex basis of an ideal of any ring.
pub fn basis(ideal: &Ideal, cx: &Context) -> Result<Basis> {
    if ideal.ring.order.is_degrevlex() {
        return engine::groebner(ideal, cx);
    }
    engine::groebner(&ideal.reordered(&graded(&ideal.ring)), cx)
}

/// A polynomial of a ring that differs at most in its order, as one of the ideal's ring.
pub fn into_ring(ideal: &Basis, f: &Polynomial) -> Polynomial {
    ideal.ring().reordered(f)
}

/// The dimension, and the degree of the projective closure, from a basis in any order.
pub fn measure(ideal: &Basis, cx: &Context) -> Result<Measure> {
    let leads_in_degree = |f: &Polynomial| {
        f.leading()
            .is_some_and(|(m, _)| monomial::degree(m) == f.degree())
    };
    if ideal.ring().order.is_degrevlex()
        || ideal.is_finite()
        || ideal.polynomials().iter().all(leads_in_degree)
    {
        return Ok(ideal.measure());
    }
    Ok(basis(&ideal.ideal(), cx)?.measure())
}

/// The ideal with more generators.
pub fn sum(ideal: &Basis, more: &[Polynomial], cx: &Context) -> Result<Basis> {
    if more.is_empty() {
        return Ok(ideal.clone());
    }
    guided_sum(ideal, more, None, cx)
}

/// I + (f), where I : f is known. If they are homogeneous, that gives the Hilbert series of the sum.
pub fn sum_with_quotient(
    ideal: &Basis,
    f: &Polynomial,
    quotient: &Basis,
    cx: &Context,
) -> Result<Basis> {
    let series = is_homogeneous(ideal).then(|| {
        ideal
            .hilbert_series()
            .minus(&quotient.hilbert_series().shifted(f.degree()))
    });
    guided_sum(ideal, std::slice::from_ref(f), series, cx)
}

fn guided_sum(
    ideal: &Basis,
    more: &[Polynomial],
    series: Option<HilbertSeries>,
    cx: &Context,
) -> Result<Basis> {
    let mut generators = ideal.polynomials();
    generators.extend_from_slice(more);
    let hints = Hints {
        known_series: series.as_ref().map(|_| ideal.hilbert_series()),
        series,
        ..Hints::known(ideal.len())
    };
    engine::groebner_with(&Ideal::new(ideal.ring(), generators), &hints, None, cx)
}

/// For each polynomial, whether it lies in the ideal.
pub fn members(ideal: &Basis, candidates: &[Polynomial]) -> Result<Vec<bool>> {
    let in_doubt = |f: &Polynomial| f.leading().is_some_and(|(m, _)| is_leading(ideal, m));
    let doubtful: Vec<Polynomial> = candidates.iter().filter(|f| in_doubt(f)).cloned().collect();
    let remainders = if doubtful.is_empty() {
        Vec::new()
    } else {
        engine::normal_forms(ideal, &doubtful)?
    };
    let mut verdicts = remainders.iter().map(Polynomial::is_zero);
    Ok(candidates
        .iter()
        .map(|f| f.is_zero() || in_doubt(f) && verdicts.next() == Some(true))
        .collect())
}

pub fn has(ideal: &Basis, f: &Polynomial) -> Result<bool> {
    Ok(members(ideal, std::slice::from_ref(f))?[0])
}

pub fn contains(outer: &Basis, inner: &Basis) -> Result<bool> {
    Ok(inner.leading_monomials().all(|m| is_leading(outer, m))
        && first_outside(outer, inner)?.is_none())
}

/// The first element of the basis of `other` that is not in the ideal.
pub fn first_outside(ideal: &Basis, other: &Basis) -> Result<Option<Polynomial>> {
    Ok(members(ideal, &other.polynomials())?
        .iter()
        .position(|inside| !inside)
        .map(|i| other.polynomial(i)))
}

/// Whether a monomial lies in the leading ideal.
pub fn is_leading(ideal: &Basis, m: &[u32]) -> bool {
    ideal
        .leading_monomials()
        .any(|lead| monomial::divides(lead, m))
}

/// Whether each element of a degrevlex basis has all its terms in one degree.
pub fn is_homogeneous(ideal: &Basis) -> bool {
    let degree =
        |column: Option<&u32>| column.map(|&c| monomial::degree(ideal.monomials().get(c as usize)));
    ideal
        .rows()
        .iter()
        .all(|row| degree(row.columns.first()) == degree(row.columns.last()))
}

pub fn is_monomial(ideal: &Basis) -> bool {
    ideal.rows().iter().all(|row| row.columns.len() == 1)
}

/// Whether the quotient is a free module over an independent set, as it is when the leading monomials involve only
/// as many variables as the codimension. All associated primes then have the same dimension.
pub fn is_free(ideal: &Basis) -> bool {
    let involved = |&x: &usize| ideal.leading_monomials().any(|m| m[x] > 0);
    (0..ideal.ring().width()).filter(involved).count()
        == ideal
            .leading_monomials()
            .filter_map(monomial::pure_power)
            .count()
}
