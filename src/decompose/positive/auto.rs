//! The default route in positive dimension: simplify, answer the easy kinds at once, and otherwise go by the primes.

use super::equations::distinct_factors;
use super::simplify::Simplified;
use super::{Part, embedded, isolated, monomial, primes};
use crate::context::Context;
use crate::error::Result;
use crate::ideal;
use crate::poly::{Basis, Polynomial, factor};
use rayon::prelude::*;
use rug::Integer;

pub fn radical(ideal: &Basis, generators: &[Polynomial], cx: &Context) -> Result<Basis> {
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
        let factors = distinct_factors(ring, &small.polynomial(0))?;
        Basis::from_reduced(
            ring,
            &[factors
                .iter()
                .try_fold(ring.one(), |f, g| ring.mul(&f, g))?],
        )
    } else if small.is_finite() {
        super::finite_radical(small, cx)?
    } else {
        let primes = primes::above(small, &simplified.generators, 0, cx)?;
        let degree: Integer = primes.iter().map(|prime| prime.measure().degree).sum();
        if is_plainly_unmixed(&simplified) && degree == small.measure().degree {
            cx.explain(|| {
                "radical: the ideal is unmixed and has the degree of its primes".to_string()
            });
            return Ok(ideal.clone());
        }
        ideal::intersect_all(ring, &primes, quiet)?
    };
    simplified.restore(&found, quiet)
}

pub fn minimal_primes(
    ideal: &Basis,
    generators: &[Polynomial],
    cx: &Context,
) -> Result<Vec<Basis>> {
    let simplified = Simplified::new(ideal, generators, cx)?;
    let found = primes::above(&simplified.ideal, &simplified.generators, 0, cx)?;
    found
        .par_iter()
        .map(|prime| simplified.restore(prime, &cx.silent()))
        .collect()
}

pub fn components(ideal: &Basis, generators: &[Polynomial], cx: &Context) -> Result<Vec<Part>> {
    let simplified = Simplified::new(ideal, generators, cx)?;
    let quiet = &cx.silent();
    let restore = |part: Part| {
        let prime = simplified.restore(&part.prime, quiet)?;
        let primary = if part.primary == part.prime {
            prime.clone()
        } else {
            simplified.restore(&part.primary, quiet)?
        };
        Ok(Part {
            primary,
            prime,
            embedded: part.embedded,
        })
    };
    simplified_components(&simplified, cx)?
        .into_par_iter()
        .map(restore)
        .collect()
}

fn simplified_components(simplified: &Simplified, cx: &Context) -> Result<Vec<Part>> {
    let ideal = &simplified.ideal;
    let ring = ideal.ring();
    if ideal::is_monomial(ideal) {
        return Ok(monomial::components(ideal));
    }
    if ideal.len() == 1 {
        let principal = |f: Polynomial| Basis::from_reduced(ring, &[f]);
        let part = |(f, e): (Polynomial, u32)| {
            Ok(Part::isolated(principal(ring.pow(&f, e)?), principal(f)))
        };
        return factor::factor(ring, &ideal.polynomial(0))?
            .into_iter()
            .map(part)
            .collect();
    }
    if ideal.is_finite() {
        return super::finite_components(ideal, cx);
    }
    let primes = primes::above(ideal, &simplified.generators, 0, cx)?;
    if has_squarefree_leading_ideal(ideal) {
        return Ok(primes
            .into_iter()
            .map(|prime| Part::isolated(prime.clone(), prime))
            .collect());
    }
    let primaries = isolated::components(ideal, &primes, &cx.silent())?;
    let reduced = primaries
        .iter()
        .zip(&primes)
        .filter(|(primary, prime)| primary == prime)
        .count();
    cx.explain(|| {
        format!(
            "isolated: {} components, {reduced} of them prime",
            primes.len()
        )
    });
    let mut parts = if is_plainly_unmixed(simplified) {
        Vec::new()
    } else {
        embedded::components(ideal, &primaries, cx)?
    };
    parts.extend(
        primaries
            .into_iter()
            .zip(primes)
            .map(|(primary, prime)| Part::isolated(primary, prime)),
    );
    Ok(parts)
}

fn has_squarefree_leading_ideal(ideal: &Basis) -> bool {
    ideal.leading_monomials().flatten().all(|&e| e <= 1)
}

/// A free module over an independent set is unmixed, and so is a complete intersection (Macaulay).
fn is_plainly_unmixed(
    Simplified {
        ideal, generators, ..
    }: &Simplified,
) -> bool {
    let codimension = ideal.ring().width() - ideal.measure().dimension as usize;
    ideal::is_free(ideal) || generators.len() == codimension || ideal.len() == codimension
}
