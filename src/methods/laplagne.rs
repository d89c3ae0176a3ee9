//! Laplagne's radical (Algorithm 3), and the minimal primes by the same loop.
//!
//! If g lies in all the primes found so far but not in √I, then I : g^∞ has none of those primes, and those of its
//! components that survive over K(u) are minimal primes of I (Proposition 4). As in his Section 5, I is first split by
//! factoring. A minimal prime of one piece may contain one of another, and only such a component is redundant.

use super::factorising::{self, contains_any};
use super::reduction;
use crate::context::Context;
use crate::error::Result;
use crate::ideal::{self, Localized};
use crate::poly::Basis;

/// The radical, and the equidimensional ideals whose intersection it is. No two of them share a prime.
struct Found {
    radical: Basis,
    parts: Vec<Basis>,
}

/// Algorithm 3.
pub fn radical(ideal: &Basis, cx: &Context) -> Result<Basis> {
    let quiet = &cx.silent();
    let reduce = |local: &Localized| Ok(vec![reduction::radical(local, quiet)?]);
    let Found { radical, parts } = run(ideal, reduce, cx)?;
    // The count takes intersections of its own, so it is made only for a reader.
    cx.explain(|| match count_redundant(&parts, quiet) {
        Ok(redundant) => tally(parts.len(), redundant),
        Err(error) => format!("laplagne: the components were not counted: {error}"),
    });
    Ok(radical)
}

/// The same loop, with each radical over K(u) split into its primes.
pub fn minimal_primes(ideal: &Basis, cx: &Context) -> Result<Vec<Basis>> {
    let primes = run(ideal, |local| reduction::primes(local, &cx.silent()), cx)?.parts;
    let mut minimal = Vec::new();
    for prime in &primes {
        if !contains_any(prime, primes.iter().filter(|other| *other != prime))? {
            minimal.push(prime.clone());
        }
    }
    cx.explain(|| tally(primes.len(), primes.len() - minimal.len()));
    Ok(minimal)
}

fn tally(computed: usize, redundant: usize) -> String {
    format!("laplagne: {computed} components computed, {redundant} redundant")
}

/// How many parts contain the intersection of those of higher dimension.
fn count_redundant(parts: &[Basis], cx: &Context) -> Result<usize> {
    let mut redundant = 0;
    for part in parts {
        let dimension = part.measure().dimension;
        let is_higher = |other: &&Basis| other.measure().dimension > dimension;
        let higher: Vec<Basis> = parts.iter().filter(is_higher).cloned().collect();
        let meet = ideal::intersect_all(part.ring(), &higher, cx)?;
        redundant += usize::from(ideal::contains(part, &meet)?);
    }
    Ok(redundant)
}

/// `reduce` is steps (d) and (e): the radical over K(u), contracted, whole or as its primes.
fn run(
    ideal: &Basis,
    reduce: impl Fn(&Localized) -> Result<Vec<Basis>>,
    cx: &Context,
) -> Result<Found> {
    let (ring, quiet) = (ideal.ring(), &cx.silent());
    let (mut radical, mut parts) = (Basis::unit(ring), Vec::new());
    let pieces = factorising::pieces(ideal, quiet)?;
    cx.explain(|| format!("laplagne: factoring leaves {} pieces", pieces.len()));
    for mut piece in pieces {
        while let Some(rest) = remainder(&mut piece, &radical, quiet)? {
            let local = Localized::with_small_fibre(&rest, quiet)?;
            let new = reduce(&local)?;
            radical = ideal::intersect(&radical, &ideal::intersect_all(ring, &new, quiet)?, quiet)?;
            for part in new {
                let number = parts.len() + 1;
                cx.explain(|| format!("laplagne: component {number} {}", local.describe(&part)));
                parts.push(part);
            }
        }
    }
    Ok(Found { radical, parts })
}

/// Steps (a) to (c): I : g^∞ for a generator g that is not in √I. A generator that is in √I is added to I, so that it
/// is not tested again.
fn remainder(ideal: &mut Basis, known: &Basis, cx: &Context) -> Result<Option<Basis>> {
    for g in known.polynomials() {
        if !ideal::has(ideal, &g)? {
            let rest = ideal::saturate(ideal, &g, cx)?;
            if !rest.is_unit() {
                return Ok(Some(rest));
            }
            *ideal = ideal::sum(ideal, &[g], cx)?;
        }
    }
    Ok(None)
}
