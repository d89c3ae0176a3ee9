//! The default route in positive dimension: answer the easy kinds at once, and otherwise go by the minimal primes.
//!
//! The basis of the whole ideal is used if it is known. It is computed only where the answer is that basis, or where
//! embedded primes must be looked for.

use super::finding::{Finding, Listener, Primary, tell};
use super::journal::remembered;
use super::primes::Search;
use super::simplify::Simplified;
use super::{embedded, isolated, local, monomial, slice};
use crate::context::{Context, Stage};
use crate::decompose::Goal;
use crate::error::Result;
use crate::ideal::{self, Presented};
use crate::poly::{Basis, Measure, Polynomial, factor};
use crate::race::race;
use rayon::prelude::*;
use rug::Integer;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The work that a proof of unmixedness by a slice may take, about 50 ms.
const SLICE_WORK: u64 = 50_000_000;

/// What is asked of an ideal.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub goal: Goal,
    /// Whether the primes need their bases, or only generators.
    pub wants_bases: bool,
    pub listener: Listener<'a>,
}

impl Question<'_> {
    /// The question for bases, with nobody listening.
    pub fn of(goal: Goal) -> Question<'static> {
        Question {
            goal,
            wants_bases: true,
            listener: None,
        }
    }

    /// The components that the goal asks for, in no particular order.
    pub fn answer(self, ideal: &Presented, cx: &Context) -> Result<Vec<Finding>> {
        let Some(basis) = ideal.known_basis() else {
            return self.by_primes(ideal, cx);
        };
        if basis.is_unit() {
            return Ok(Vec::new());
        }
        let (simplified, quiet) = (
            Simplified::new(basis, ideal.generators(), cx)?,
            &cx.silent(),
        );
        let relay =
            |found: &Finding| tell(self.listener, &simplified.restore_finding(found, quiet)?);
        let inner = Question {
            listener: self.listener.and(Some(&relay)),
            ..self
        };
        let found = match easy_components(&simplified.ideal, self.goal, cx)? {
            Some(found) => found,
            None => inner.by_primes(
                &Presented::with_basis(&simplified.ideal, &simplified.generators),
                cx,
            )?,
        };
        found
            .par_iter()
            .map(|found| simplified.restore_finding(found, quiet))
            .collect()
    }

    fn by_primes(self, ideal: &Presented, cx: &Context) -> Result<Vec<Finding>> {
        let search = Search {
            ideal,
            wants_bases: self.wants_bases,
            listener: self.listener,
        };
        self.complete(ideal, search.above(0, cx)?, cx)
    }

    /// The components that the goal asks for, from the minimal primes.
    pub fn complete(
        self,
        ideal: &Presented,
        mut found: Vec<Finding>,
        cx: &Context,
    ) -> Result<Vec<Finding>> {
        if self.goal == Goal::Primes {
            return Ok(found);
        }
        let quiet = &cx.silent();
        let mut is_complete = is_complete_intersection(ideal, &found);
        if !is_complete {
            cx.stage(Stage {
                name: "basis of the ideal",
                open: 1,
                found: found.len(),
            });
            let basis = ideal.learn(remembered(
                "basis",
                &ideal.generators().to_vec(),
                ideal.ring(),
                quiet,
                || ideal.basis(quiet).cloned(),
            )?);
            if has_squarefree_leading_ideal(basis) {
                found
                    .iter_mut()
                    .for_each(|found| found.primary = Primary::Prime);
                return Ok(found);
            }
            is_complete = is_equidimensional(&found) && is_shown_unmixed(basis, quiet)?;
        }
        if is_complete && self.goal == Goal::Associated {
            return Ok(found);
        }
        fill_isolated(ideal, &mut found, self.listener, cx)?;
        if !is_complete {
            let isolated: Vec<Basis> = found
                .iter()
                .map(|found| primary_basis(found, quiet))
                .collect::<Result<_>>()?;
            found.extend(embedded::components(
                ideal,
                &isolated,
                self.goal == Goal::Primary,
                self.listener,
                cx,
            )?);
        }
        Ok(found)
    }
}

/// The components of a monomial, principal or zero-dimensional ideal.
fn easy_components(ideal: &Basis, goal: Goal, cx: &Context) -> Result<Option<Vec<Finding>>> {
    let ring = ideal.ring();
    let principal = |f: Polynomial| Basis::from_reduced(ring, &[f]);
    Ok(Some(if ideal::is_monomial(ideal) && goal == Goal::Primes {
        monomial::minimal_primes(ideal)
            .iter()
            .map(Finding::minimal)
            .collect()
    } else if ideal::is_monomial(ideal) {
        let parts = monomial::components(ideal).into_iter();
        parts
            .map(|part| Finding::component(part.primary, &part.prime, part.embedded))
            .collect()
    } else if ideal.len() == 1 {
        let component = |(f, e): (Polynomial, u32)| match goal {
            Goal::Primary => Ok(Finding::component(
                principal(ring.pow(&f, e)?),
                &principal(f),
                false,
            )),
            Goal::Primes | Goal::Associated => Ok(Finding::minimal(&principal(f))),
        };
        factor::factor(ring, &ideal.polynomial(0))?
            .into_iter()
            .map(component)
            .collect::<Result<_>>()?
    } else if ideal.is_finite() {
        super::finite_components(ideal, cx)?
    } else {
        return Ok(None);
    }))
}

/// The basis of the primary ideal, or of the prime while that is unknown.
pub fn primary_basis(found: &Finding, cx: &Context) -> Result<Basis> {
    match &found.primary {
        Primary::Other(primary) => Ok(primary.clone()),
        Primary::Prime | Primary::Unknown => found.prime.basis(cx).cloned(),
    }
}

/// Finds the components at those minimal primes that have none yet. All primes of their dimensions or more must be given.
fn fill_isolated(
    ideal: &Presented,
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
    // What one turn has finished is kept for the next.
    let done: Vec<std::sync::OnceLock<Basis>> = vec![std::sync::OnceLock::new(); found.len()];
    let left = AtomicUsize::new(wanted.len());
    let finish = |i: usize, primary: Basis| {
        done[i].get_or_init(|| primary.clone());
        cx.stage(Stage {
            name: "isolated components",
            open: left.fetch_sub(1, Relaxed) - 1,
            found: primes.len(),
        });
        tell(listener, &Finding::component(primary, &primes[i], false))
    };
    race(&[true, false], quiet, |&is_local, cx| {
        let open: Vec<usize> = wanted
            .iter()
            .copied()
            .filter(|&i| done[i].get().is_none())
            .collect();
        if is_local {
            let component = |i: usize| {
                remembered(
                    "isolated",
                    &(ideal.generators().to_vec(), primes[i].clone()),
                    ring,
                    cx,
                    || local::isolated_component(ideal.generators(), &primes[i], cx),
                )
            };
            return open
                .into_par_iter()
                .try_for_each(|i| finish(i, component(i)?));
        }
        let operands = (ideal.generators().to_vec(), (primes.clone(), open.clone()));
        let components: Vec<Basis> = remembered("separated", &operands, ring, cx, || {
            isolated::components(ideal.basis(cx)?, &primes, &open, cx)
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
        let component = |found: &&Finding| match found.primary {
            Primary::Unknown => {
                local::isolated_component(ideal.generators(), found.prime.basis(cx)?, cx)
            }
            Primary::Prime | Primary::Other(_) => primary_basis(found, cx),
        };
        top.par_iter()
            .map(|found| Ok(component(found)?.measure().degree))
            .sum::<Result<Integer>>()
    })?;
    Ok(Measure { dimension, degree })
}

pub fn has_squarefree_leading_ideal(ideal: &Basis) -> bool {
    ideal.leading_monomials().flatten().all(|&e| e <= 1)
}

fn is_equidimensional(found: &[Finding]) -> bool {
    found.iter().all(|one| one.dimension == found[0].dimension)
}

/// A complete intersection has no embedded primes (Macaulay).
pub fn is_complete_intersection(ideal: &Presented, minimal: &[Finding]) -> bool {
    let dimension = ideal.ring().width() as i64 - ideal.generators().len() as i64;
    minimal
        .iter()
        .all(|found| found.dimension == dimension.max(0))
}

/// Whether the quotient is soon seen to be Cohen-Macaulay, which leaves no room for embedded primes.
pub fn is_shown_unmixed(ideal: &Basis, cx: &Context) -> Result<bool> {
    let codimension = ideal.ring().width() as i64 - ideal.measure().dimension;
    Ok(ideal::is_free(ideal)
        || ideal.len() as i64 == codimension
        || cx.within(SLICE_WORK, |cx| slice::is_cohen_macaulay(ideal, cx))? == Some(true))
}
