//! The radical in positive dimension: the ideal itself where that is soon seen, and otherwise the intersection of its primes.

use super::factors::{distinct_factors, multiplied};
use super::finding::{Finding, Primary};
use super::monomial;
use super::primes::Search;
use super::simplify::Simplified;
use super::unmixed::{has_squarefree_leading_ideal, is_complete_intersection, is_shown_unmixed};
use crate::context::{Context, Stage};
use crate::error::Result;
use crate::ideal::{self, Presented};
use crate::poly::Basis;
use rug::Integer;

/// The radical of an ideal with this basis and these generators.
pub fn of_basis(
    ideal: &Basis,
    generators: &[crate::poly::Polynomial],
    cx: &Context,
) -> Result<Basis> {
    if has_squarefree_leading_ideal(ideal) {
        cx.explain(|| {
            "radical: the leading ideal is squarefree, so the ideal is radical".to_string()
        });
        return Ok(ideal.clone());
    }
    let simplified = Simplified::new(ideal, generators, cx)?;
    let (small, quiet) = (&simplified.ideal, &cx.silent());
    let ring = small.ring();
    let found = if ideal::is_monomial(small) {
        monomial::radical(small)
    } else if small.len() == 1 {
        let factors = distinct_factors(ring, &small.polynomial(0), cx)?;
        Basis::from_reduced(ring, &[multiplied(ring, &factors)?])
    } else if small.is_finite() {
        super::finite_radical(small, cx)?
    } else {
        let ideal = &simplified.presented();
        let primes = Search {
            ideal,
            wants_bases: false,
            listener: None,
        }
        .above(0, cx)?;
        of_primes(ideal, &primes, cx)?.basis(quiet)?.clone()
    };
    if found == *small {
        Ok(ideal.clone())
    } else {
        simplified.restore(&found, quiet)
    }
}

/// The radical of an ideal with these minimal primes. It has a basis only if one was needed.
pub fn of_primes(ideal: &Presented, primes: &[Finding], cx: &Context) -> Result<Presented> {
    let quiet = &cx.silent();
    if let [only] = primes {
        return Ok(only.prime.clone());
    }
    let are_reduced = primes
        .iter()
        .all(|found| matches!(found.primary, Primary::Prime));
    if are_reduced && !primes.is_empty() && is_complete_intersection(ideal, primes) {
        cx.explain(|| {
            "radical: the ideal is a complete intersection with reduced components".to_string()
        });
        return Ok(ideal.clone());
    }
    let mut bases: Vec<Basis> = primes
        .iter()
        .map(|found| found.prime.basis(quiet).cloned())
        .collect::<Result<_>>()?;
    if let Some(basis) = ideal.known_basis() {
        let measure = basis.measure();
        let degree: Integer = bases.iter().map(|prime| prime.measure().degree).sum();
        if primes
            .iter()
            .all(|found| found.dimension == measure.dimension)
            && degree == measure.degree
            && is_shown_unmixed(basis, quiet)?
        {
            cx.explain(|| {
                "radical: the ideal is unmixed and has the degree of its primes".to_string()
            });
            return Ok(ideal.clone());
        }
    }
    cx.stage(Stage {
        name: "intersecting primes",
        open: 1,
        found: primes.len(),
    });
    // Neighbours in this sequence share their first elements, which keeps their intersections small.
    bases.sort_by(Basis::compare);
    Ok(Presented::with_basis(
        &ideal::intersect_all(ideal.ring(), &bases, quiet)?,
        &[],
    ))
}
