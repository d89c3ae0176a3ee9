//! The components at the minimal primes, and their degrees: near each prime, or from the basis, whichever is sooner.

use super::finding::{Finding, Listener, Primary, tell};
use super::journal::remembered;
use super::point::Point;
use super::simplify::Simplified;
use super::{isolated, local};
use crate::context::{Context, Stage};
use crate::error::Result;
use crate::ideal::Presented;
use crate::poly::{Basis, Measure};
use crate::race::{race, race_after};
use rayon::prelude::*;
use rug::Integer;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A saturation of a basis takes about this work for each of its terms.
const WORK_PER_TERM: u64 = 2000;
/// From so many terms on, that is enough for a short component.
const LARGE_BASIS: usize = 1000;
/// A smaller basis is mostly taken apart within this work for each term and prime, and gets up to about 25 ms for that.
const SMALL_WORK_PER_TERM: u64 = 20_000;
const LONGEST_HEAD_START: u64 = 25_000_000;

/// Finds the components at those minimal primes that have none yet. All minimal primes must be given.
pub fn fill(
    ideal: &Presented,
    simplified: Option<&Simplified>,
    found: &mut [Finding],
    listener: Listener,
    cx: &Context,
) -> Result<()> {
    let wanted: Vec<usize> = (0..found.len())
        .filter(|&i| matches!(found[i].primary, Primary::Unknown))
        .collect();
    if wanted.is_empty() {
        return Ok(());
    }
    let (ring, quiet) = (ideal.ring(), &cx.silent());
    cx.stage(Stage {
        name: "isolated components",
        open: wanted.len(),
        found: found.len(),
    });
    let primes: Vec<Basis> = found
        .iter()
        .map(|found| found.prime.basis(quiet).cloned())
        .collect::<Result<_>>()?;
    // Each component is taken from the way that finishes it first.
    let done: Vec<std::sync::OnceLock<Basis>> = vec![std::sync::OnceLock::new(); found.len()];
    let left = AtomicUsize::new(wanted.len());
    let finish = |i: usize, primary: Basis| {
        if done[i].set(primary.clone()).is_err() {
            return Ok(());
        }
        cx.stage(Stage {
            name: "isolated components",
            open: left.fetch_sub(1, Relaxed) - 1,
            found: primes.len(),
        });
        tell(listener, &Finding::component(primary, &primes[i], false))
    };
    let near = |i: usize, cx: &Context| {
        let operands = (ideal.generators().to_vec(), primes[i].clone());
        remembered("isolated", &operands, ring, cx, || {
            local::isolated_component(ideal.generators(), &primes[i], cx)
        })
    };
    // Most components are short. Each that is out of the way spares the saturations that would isolate it.
    let basis = simplified.map(|simplified| &simplified.ideal);
    let terms = basis.or(ideal.known_basis()).map_or(0, Basis::terms);
    if primes.len() > 1 && terms >= LARGE_BASIS {
        wanted.par_iter().try_for_each(|&i| {
            let found = quiet.within(WORK_PER_TERM * terms as u64, |cx| near(i, cx))?;
            found.map_or(Ok(()), |primary| finish(i, primary))
        })?;
    }
    // The component at the only minimal prime is the hull, which the saturations reach in one step.
    let ways: &[bool] = match simplified.is_some() || ideal.known_basis().is_some() {
        true if primes.len() == 1 => &[false],
        true => &[false, true],
        false => &[true, false],
    };
    let saturations = if terms < LARGE_BASIS {
        terms * primes.len()
    } else {
        0
    };
    let expected = (SMALL_WORK_PER_TERM * saturations as u64).min(LONGEST_HEAD_START);
    race_after(expected, ways, quiet, |&is_local, cx| {
        let open: Vec<usize> = wanted
            .iter()
            .copied()
            .filter(|&i| done[i].get().is_none())
            .collect();
        if is_local {
            return open
                .into_par_iter()
                .try_for_each(|i| finish(i, near(i, cx)?));
        }
        let operands = (ideal.generators().to_vec(), (primes.clone(), open.clone()));
        let components: Vec<Basis> = remembered("separated", &operands, ring, cx, || {
            let Some(simplified) = simplified else {
                return isolated::components(ideal.basis(cx)?, &primes, &open, cx);
            };
            let lowered = simplified.lower_all(&primes, cx)?;
            let found = isolated::components(&simplified.ideal, &lowered, &open, cx)?;
            found
                .par_iter()
                .map(|one| simplified.restore(one, cx))
                .collect()
        })?;
        open.into_iter()
            .zip(components)
            .try_for_each(|(i, primary)| finish(i, primary))
    })?;
    for ((found, primary), prime) in found.iter_mut().zip(done).zip(&primes) {
        if let Some(primary) = primary.into_inner() {
            found.primary = Finding::component(primary, prime, false).primary;
        }
    }
    Ok(())
}

/// The dimension and degree of an ideal, from its minimal primes. The degree is that of its largest components.
pub fn measure(ideal: &Presented, found: &[Finding], cx: &Context) -> Result<Measure> {
    if let Some(basis) = ideal.known_basis() {
        return Ok(basis.measure());
    }
    let Some(dimension) = found.iter().map(|found| found.dimension).max() else {
        return Ok(Measure::EMPTY);
    };
    let top: Vec<&Finding> = found
        .iter()
        .filter(|found| found.dimension == dimension)
        .collect();
    let quiet = &cx.silent();
    let degree = race(&[true, false], quiet, |&is_local, cx| {
        if !is_local {
            return Ok(ideal.basis(cx)?.measure().degree);
        }
        top.par_iter()
            .map(|own| component_degree(ideal, own, found, cx))
            .sum::<Result<Integer>>()
    })?;
    Ok(Measure { dimension, degree })
}

/// The degree of the component at a minimal prime, with no basis of the ideal.
fn component_degree(
    ideal: &Presented,
    found: &Finding,
    all: &[Finding],
    cx: &Context,
) -> Result<Integer> {
    if !matches!(found.primary, Primary::Unknown) {
        return Ok(found.primary_basis(cx)?.measure().degree);
    }
    let prime = found.prime.basis(cx)?;
    let holders = |point: &Point| {
        all.iter()
            .filter(|other| !point.lies_outside(other.prime.generators()))
            .count()
    };
    if let Some(point) = &found.point
        && holders(point) == 1
        && let Some(length) = point.length(ideal.ideal(), &found.prime, found.dimension, cx)?
    {
        return Ok(length * prime.measure().degree);
    }
    Ok(local::isolated_component(ideal.generators(), prime, cx)?
        .measure()
        .degree)
}
