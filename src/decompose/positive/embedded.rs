//! The embedded primes and their components, one dimension at a time.
//!
//! Let M be the intersection of the components known so far. The Hilbert series of I and M give the dimension d and
//! the multiplicity of M/I, and the primes of dimension d in its support are the next associated primes. The work
//! ends when M = I, which proves the decomposition.

use super::exponents::{Germ, Module};
use super::finding::{Finding, Listener, Primary, tell};
use super::journal::remembered;
use super::simplify::Simplified;
use super::support::{Missing, support};
use crate::context::{Context, Stage};
use crate::error::{Error, Result};
use crate::ideal::{self, Presented};
use crate::poly::{Basis, Polynomial};
use crate::race::{race, race_after};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The most components that are intersected at once. Each widens all monomials by a variable.
const AT_ONCE: usize = 64;
/// The work, about 4 s, after which a component is sought in the original ring too.
const LONG_COMPONENT: u64 = 4_000_000_000;

/// The embedded components of an ideal, given its isolated ones. Unless `wants_primary`, only their primes are needed.
///
/// The work is done in the simplified ring, but the components are chosen in the ideal's own, which no choice of ours
/// has shaped.
pub fn components(
    ideal: &Presented,
    simplified: &Simplified,
    minimal: &[Finding],
    wants_primary: bool,
    listener: Listener,
    cx: &Context,
) -> Result<Vec<Finding>> {
    let (inner, quiet) = (&simplified.ideal, &cx.silent());
    let ring = inner.ring();
    let stage = |name: &'static str, open: usize, found: usize| {
        cx.stage(Stage {
            name,
            open,
            found: minimal.len() + found,
        })
    };
    let isolated = minimal.iter().map(|found| found.primary_basis(quiet));
    let (mut found, mut latest, mut outer) = (
        Vec::new(),
        isolated.collect::<Result<Vec<_>>>()?,
        Basis::unit(ring),
    );
    let mut previous = i64::MAX;
    loop {
        stage("intersecting components", 1, found.len());
        latest = simplified.lower_all(&latest, quiet)?;
        latest.sort_by(Basis::compare);
        let operands = (outer.clone(), latest.clone());
        outer = remembered("intersection", &operands, ring, quiet, || {
            narrowed(inner, &outer, &latest, quiet)
        })?;
        let gap = inner
            .hilbert_series()
            .minus(&outer.hilbert_series())
            .measure();
        if gap.dimension < 0 {
            return Ok(found);
        }
        if gap.dimension >= std::mem::replace(&mut previous, gap.dimension) {
            return Err(Error::internal(
                "the embedded components do not close the gap to the input",
            ));
        }
        stage("embedded primes", 1, found.len());
        let missing = remembered(
            "support",
            &(inner.clone(), outer.clone()),
            ring,
            quiet,
            || support(inner, &outer, &gap, quiet),
        )?;
        let restored = |one: &Missing| {
            Ok(Finding {
                embedded: true,
                ..Finding::minimal(&simplified.restore(&one.prime, quiet)?)
            })
        };
        let primes: Vec<Finding> = missing.iter().map(restored).collect::<Result<_>>()?;
        cx.explain(|| {
            let (count, dimension) = (primes.len(), primes[0].dimension);
            format!("embedded: {count} associated primes of dimension {dimension}")
        });
        primes.iter().try_for_each(|prime| tell(listener, prime))?;
        // A module of dimension zero has no more than its multiplicity, so these primes are the last ones.
        let is_last = gap.dimension == 0;
        if is_last && !wants_primary {
            return Ok([found, primes].concat());
        }
        let beyond = ideal::beyond(inner, &outer);
        let added = beyond.iter().map(|f| simplified.restore_polynomial(f));
        let added = added.collect::<Result<Vec<_>>>()?;
        let nilpotent = nilpotent_elements(&primes, minimal, quiet)?;
        let left = AtomicUsize::new(missing.len());
        let known = found.len() + missing.len();
        stage("embedded components", missing.len(), known);
        let component = |(Missing { prime, share }, finding): (&Missing, Finding)| {
            let length = &(share / prime.measure().degree);
            let lowered = Module {
                inner: &simplified.generators,
                outer: &beyond,
                prime,
                length,
            };
            let prime = finding.prime.basis(quiet)?;
            let mut elements = prime.polynomials();
            elements.retain(|f| !nilpotent.contains(f));
            let germ = Germ {
                module: Module {
                    inner: ideal.generators(),
                    outer: &added,
                    prime,
                    length,
                },
                elements: &elements,
            };
            let accept = |all: Vec<Polynomial>| {
                in_either_ring(&all, &germ.module, &lowered, simplified, quiet)
            };
            let primary = remembered(
                "embedded",
                &(ideal.generators().to_vec(), prime.clone()),
                ideal.ring(),
                quiet,
                || germ.component(accept, quiet),
            )?;
            let finding = Finding {
                primary: Primary::Other(primary.clone()),
                ..finding
            };
            tell(listener, &finding)?;
            stage("embedded components", left.fetch_sub(1, Relaxed) - 1, known);
            Ok((primary, finding))
        };
        let level: Vec<Finding>;
        (latest, level) = missing
            .par_iter()
            .zip(primes)
            .with_max_len(1)
            .map(component)
            .collect::<Result<_>>()?;
        found.extend(level);
        if is_last {
            return Ok(found);
        }
    }
}

/// The component that some products give, in the original ring. The simplified ring is the better one to compute it in as
/// a rule, but its sequence of the variables was not chosen for that.
fn in_either_ring(
    products: &[Polynomial],
    own: &Module,
    lowered: &Module,
    simplified: &Simplified,
    cx: &Context,
) -> Result<Option<Basis>> {
    let rings: &[bool] = if simplified.is_rearranged() {
        &[true, false]
    } else {
        &[true]
    };
    race_after(LONG_COMPONENT, rings, cx, |&is_lowered, cx| {
        if !is_lowered {
            return own.component(products, cx);
        }
        let found = lowered.component(&simplified.lower_products(products.to_vec(), cx)?, cx)?;
        found
            .map(|found| simplified.restore(&found, cx))
            .transpose()
    })
}

/// The intersection of `outer` with some components of `inner`.
///
/// Pair by pair, it passes through ideals that can be far larger than `inner`. All at once, it needs a wide module.
fn narrowed(inner: &Basis, outer: &Basis, components: &[Basis], cx: &Context) -> Result<Basis> {
    if let ([only], true) = (components, outer.is_unit()) {
        return Ok(only.clone());
    }
    let are_few = components.len() <= AT_ONCE;
    race(&[are_few, !are_few], cx, |&at_once, cx| {
        if at_once {
            return components
                .chunks(AT_ONCE)
                .try_fold(outer.clone(), |outer, some| {
                    ideal::intersect_above(inner, &outer, some, cx)
                });
        }
        let all = ideal::intersect_all(outer.ring(), components, cx)?;
        ideal::intersect(outer, &all, cx)
    })
}

/// The elements of the bases of some primes that lie in all minimal primes.
fn nilpotent_elements(
    primes: &[Finding],
    minimal: &[Finding],
    cx: &Context,
) -> Result<FxHashSet<Polynomial>> {
    let mut distinct = FxHashSet::default();
    for found in primes {
        distinct.extend(found.prime.basis(cx)?.polynomials());
    }
    let mut elements = Vec::from_iter(distinct);
    for found in minimal {
        let mut verdicts = ideal::members(found.prime.basis(cx)?, &elements)?.into_iter();
        elements.retain(|_| verdicts.next() == Some(true));
    }
    Ok(elements.into_iter().collect())
}
