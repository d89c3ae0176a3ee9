//! The isolated component of an ideal whose radical is prime.
//!
//! It is the contraction from K(u), for any largest independent set u. The embedded primes usually go with the
//! denominators of low degree. Those of high degree only mark where the staircase changes, but showing that is dear, and
//! another u often has none.

use super::localize::{LOW_DEGREE, SETS_COMPARED};
use super::{Localized, is_free, saturate, saturate_by_each};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Basis, Polynomial};
use crate::race::race;
use std::cmp::Reverse;

/// The other independent sets that are tried, where the first has a denominator of a high degree.
const OTHER_SETS: usize = 5;
/// Another set costs about as much as denominators of this [`cost`].
const SEARCH_COST: u64 = 350;

/// An ideal on the way to its hull.
#[derive(Clone)]
struct Progress {
    ideal: Basis,
    /// It is saturated by these.
    inverted: Vec<Polynomial>,
}

pub fn hull(ideal: &Basis, cx: &Context) -> Result<Basis> {
    if is_free(ideal) {
        return Ok(ideal.clone());
    }
    // The more of the degree lies over u, the less is left to the leading coefficients.
    let mut sets = ideal.independent_sets(SETS_COMPARED);
    sets.reverse();
    sets.sort_by_cached_key(|set| Reverse(ideal.degree_over(set)));
    let mut progress = Progress {
        ideal: ideal.clone(),
        inverted: Vec::new(),
    };
    let first = progress.denominators(sets.first().map_or(&[], |set| set), cx)?;
    let high = progress.advance(first, cx)?;
    if cost(&high) <= SEARCH_COST || sets.len() < 2 {
        return saturate_by_each(progress.ideal, &high, cx);
    }
    race(&[OTHER_SETS, 0], cx, |&count, cx| {
        let (mut progress, mut high) = (progress.clone(), high.clone());
        for set in sets.iter().skip(1).take(count) {
            let others = progress.denominators(set, cx)?;
            if cost(&others) < cost(&high) {
                high = progress.advance(others, cx)?;
            }
            if cost(&high) <= SEARCH_COST {
                break;
            }
        }
        saturate_by_each(progress.ideal, &high, cx)
    })
}

/// A guess at the work of the saturations, in no unit.
fn cost(denominators: &[Polynomial]) -> u64 {
    let cube = |h: &Polynomial| h.degree().saturating_pow(3);
    denominators.iter().map(cube).fold(0, u64::saturating_add)
}

impl Progress {
    /// What is left to invert over an independent set. It leads from here or any later state to the hull.
    fn denominators(&self, independent: &[usize], cx: &Context) -> Result<Vec<Polynomial>> {
        let mut all = Localized::new(&self.ideal, independent, cx)?.simple_denominators(cx)?;
        all.retain(|h| !self.inverted.contains(h));
        Ok(all)
    }

    /// Saturates by the denominators of low degree, and returns the others.
    fn advance(&mut self, mut all: Vec<Polynomial>, cx: &Context) -> Result<Vec<Polynomial>> {
        for h in all.extract_if(.., |h| h.degree() <= LOW_DEGREE) {
            self.ideal = saturate(&self.ideal, &h, cx)?;
            self.inverted.push(h);
        }
        Ok(all)
    }
}
