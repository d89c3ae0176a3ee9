//! Laplagne's radical (Algorithm 3), and the minimal primes by the same loop.
//!
//! If g lies in all the primes found so far but not in √I, then I : g^∞ has none of those primes, and those of its
//! components that survive over K(u) are minimal primes of I (Proposition 4). So no redundant component is computed.

use super::reduction;
use crate::context::Context;
use crate::error::Result;
use crate::ideal::{self, Localized};
use crate::poly::Basis;

/// The radical, and the ideals whose intersection it is.
struct Found {
    radical: Basis,
    parts: Vec<Basis>,
}

/// Algorithm 3.
pub fn radical(ideal: &Basis, cx: &Context) -> Result<Basis> {
    let reduce = |local: &Localized| Ok(vec![reduction::radical(local, &cx.silent())?]);
    Ok(run(ideal, reduce, cx)?.radical)
}

/// The same loop, with each radical over K(u) split into its primes.
pub fn minimal_primes(ideal: &Basis, cx: &Context) -> Result<Vec<Basis>> {
    Ok(run(ideal, |local| reduction::primes(local, &cx.silent()), cx)?.parts)
}

/// `reduce` is steps (d) and (e): the radical over K(u), contracted, whole or as its primes.
fn run(
    ideal: &Basis,
    reduce: impl Fn(&Localized) -> Result<Vec<Basis>>,
    cx: &Context,
) -> Result<Found> {
    let quiet = &cx.silent();
    let mut found = Found {
        radical: Basis::unit(ideal.ring()),
        parts: Vec::new(),
    };
    let mut ideal = ideal.clone();
    while let Some(rest) = remainder(&mut ideal, &found.radical, quiet)? {
        let local = Localized::with_small_fibre(&rest, quiet)?;
        let parts = reduce(&local)?;
        for (i, part) in parts.iter().enumerate() {
            cx.explain(|| {
                format!(
                    "laplagne: component {} {}",
                    found.parts.len() + i + 1,
                    local.describe(part)
                )
            });
        }
        let new = ideal::intersect_all(ideal.ring(), &parts, quiet)?;
        found.radical = ideal::intersect(&found.radical, &new, quiet)?;
        found.parts.extend(parts);
    }
    cx.explain(|| {
        format!(
            "laplagne: {} components computed, 0 redundant",
            found.parts.len()
        )
    });
    Ok(found)
}

/// Steps (a) to (c): I : g^∞ for a generator g that is not in √I. Those that are join I, and are not tested again.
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
