//! Simple polynomials in u whose inverses make a basis over K(u) monic.
//!
//! The leading coefficients of the elements with one leading monomial in x generate an ideal L of K[u]. It is enough to
//! invert a polynomial that vanishes on the zeros of L. If those have codimension two or more, the least element of L
//! has accidental factors of high degree, and a saturation by one of these costs more than all that are needed.

use super::saturate;
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::poly::{Ideal, Polynomial, Ring, factor};
use std::sync::Arc;

/// Factors up to this degree are taken without a search for others.
const LOW_DEGREE: u64 = 2;

fn factors(ring: &Ring, f: &Polynomial) -> Result<Vec<Polynomial>> {
    if f.degree() == 0 {
        return Ok(Vec::new());
    }
    Ok(factor::factor(ring, f)?
        .into_iter()
        .map(|(g, _)| g)
        .collect())
}

fn simplest_first(mut factors: Vec<Polynomial>) -> Vec<Polynomial> {
    factors.sort_by_key(|f| (f.len(), f.degree()));
    factors
}

/// The distinct irreducible factors of the first generator of each ideal, the simplest first.
pub fn of_least(ring: &Ring, ideals: &[&[Polynomial]]) -> Result<Vec<Polynomial>> {
    let (mut seen, mut found) = (Vec::new(), Vec::new());
    for least in ideals.iter().map(|generators| &generators[0]) {
        if !seen.contains(&least) {
            seen.push(least);
            for f in factors(ring, least)? {
                if !found.contains(&f) {
                    found.push(f);
                }
            }
        }
    }
    Ok(simplest_first(found))
}

/// Irreducible polynomials of low degree, the simplest first. Each of the ideals holds a power of their product.
pub fn simple(ring: &Arc<Ring>, ideals: &[&[Polynomial]], cx: &Context) -> Result<Vec<Polynomial>> {
    let (principal, others): (Vec<_>, Vec<_>) = ideals.iter().partition(|all| all.len() == 1);
    let mut chosen = of_least(ring, &principal)?;
    for f in of_least(ring, &others)? {
        if f.degree() <= LOW_DEGREE && !chosen.contains(&f) {
            chosen.push(f);
        }
    }
    for generators in others {
        if !factors(ring, &generators[0])?
            .iter()
            .all(|f| chosen.contains(f))
        {
            chosen = covering(ring, generators, simplest_first(chosen), cx)?;
        }
    }
    Ok(simplest_first(chosen))
}

/// The `chosen` polynomials, and as many more as it takes to saturate the ideal of some generators to the unit ideal.
fn covering(
    ring: &Arc<Ring>,
    generators: &[Polynomial],
    mut chosen: Vec<Polynomial>,
    cx: &Context,
) -> Result<Vec<Polynomial>> {
    let mut left = engine::groebner(&Ideal::new(ring, generators.to_vec()), cx)?;
    let mut used = 0;
    while !left.is_unit() {
        if used == chosen.len() {
            // No chosen one divides zero now, so the least element has none as a factor.
            let least = factors(ring, &left.polynomial(0))?;
            chosen.extend(least.into_iter().min_by_key(|f| (f.degree(), f.len())));
        }
        left = saturate(&left, &chosen[used], cx)?;
        used += 1;
    }
    Ok(chosen)
}
