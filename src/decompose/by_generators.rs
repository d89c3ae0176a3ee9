//! The form `generators`: each ideal by a few generators, with no basis computed for the output's sake.
//!
//! Generators are not unique, and which ones come out depends on the way that the search took. So it runs on a fixed seed.

use super::listing::{Entry, Extent, Given, Kind, Listing};
use super::{Decomposition, Finding, Goal, Listener, Method, Primary, RadicalMethod};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::ideal::{self, Presented};
use crate::poly::{Basis, Ideal, Polynomial, Ring};
use rayon::prelude::*;

/// The work, about 20 ms, that may go into thinning a basis that is not homogeneous. No minimal set is promised there.
const THINNING_WORK: u64 = 20_000_000;

/// Few generators of an ideal that contains the input, in the order of `ring`.
pub fn few(ring: &Ring, found: &Presented, input: &Presented, cx: &Context) -> Result<Given> {
    let cx = &cx.silent();
    let basis = found.known_basis();
    // An ideal that is the input is known by its author's generators, if they are no more.
    let is_input = basis.is_some() && basis == input.known_basis();
    let is_as_short = input.generators().len() <= found.generators().len();
    let found = if is_input && is_as_short {
        input
    } else {
        found
    };
    let generators = match basis {
        Some(basis) if basis.is_unit() => basis.polynomials(),
        _ if found.ideal().is_homogeneous() => found.few_generators(cx)?,
        Some(basis) if ideal::is_homogeneous(basis) => {
            Presented::with_basis(basis, &[]).few_generators(cx)?
        }
        _ => thinned(found, cx)?,
    };
    Ok(Given::by_generators(ring, &generators))
}

fn thinned(found: &Presented, cx: &Context) -> Result<Vec<Polynomial>> {
    let codimension = |basis: &Basis| basis.ring().width() as i64 - basis.measure().dimension;
    // No ideal has fewer generators than its codimension (Krull).
    let is_least = found.known_basis().map(codimension) == Some(found.generators().len() as i64);
    let fewer = match is_least {
        true => None,
        false => cx.within(THINNING_WORK, |cx| found.few_generators(cx))?,
    };
    Ok(fewer.unwrap_or_else(|| found.generators().to_vec()))
}

/// The components that `auto` finds.
pub fn components(input: &Ideal, goal: Goal, listener: Listener, cx: &Context) -> Result<Listing> {
    let (ideal, cx) = (Presented::new(input), &cx.with_fixed_seed());
    let found = super::findings(&ideal, goal, listener, cx)?;
    listed(&input.ring, &ideal, &found, goal, cx)
}

/// The components of a named method. `run` decomposes an ideal in the form `Gb`, and is given one under degrevlex.
pub fn components_by(
    run: impl FnOnce(&Ideal) -> Result<Decomposition>,
    input: &Ideal,
    goal: Goal,
    cx: &Context,
) -> Result<Listing> {
    let ideal = Presented::new(input);
    let finding = |component: super::Component| {
        let prime = (component.prime).ok_or_else(|| Error::internal("a prime has no basis"))?;
        let primary = component.primary.unwrap_or_else(|| prime.clone());
        Ok(Finding::component(primary, &prime, component.embedded))
    };
    let found = run(ideal.ideal())?.components.into_iter().map(finding);
    let found: Vec<Finding> = found.collect::<Result<_>>()?;
    listed(&input.ring, &ideal, &found, goal, &cx.with_fixed_seed())
}

fn listed(
    ring: &Ring,
    input: &Presented,
    found: &[Finding],
    goal: Goal,
    cx: &Context,
) -> Result<Listing> {
    let entry = |one: &Finding| {
        let prime = few(ring, &one.prime, input, cx)?;
        let ideal = match (goal, &one.primary) {
            (Goal::Primes | Goal::Associated, _) => None,
            (Goal::Primary, Primary::Prime) => Some(prime.clone()),
            (Goal::Primary, Primary::Other(primary)) => {
                Some(few(ring, &Presented::with_basis(primary, &[]), input, cx)?)
            }
            (Goal::Primary, Primary::Unknown) => {
                return Err(Error::internal("a component has no primary ideal"));
            }
        };
        Ok(Entry {
            dimension: one.dimension,
            embedded: Kind::from(goal).marks_embedded().then_some(one.embedded),
            ideal,
            prime: Some(prime),
            ..Entry::default()
        })
    };
    let entries = found.par_iter().map(entry).collect::<Result<_>>()?;
    let extent = Extent::of_dimension(highest_dimension(found).unwrap_or(-1));
    Ok(Listing::sorted(ring, extent, entries))
}

fn highest_dimension(found: &[Finding]) -> Option<i64> {
    found.iter().map(|one| one.dimension).max()
}

/// The dimension of the input, and its radical.
pub fn radical(
    input: &Ideal,
    method: Method<RadicalMethod>,
    cx: &Context,
) -> Result<(Extent, Given)> {
    let (ideal, cx) = (Presented::new(input), &cx.with_fixed_seed());
    let (radical, primes) = match method {
        Method::Auto => super::presented_radical(&ideal, cx)?,
        Method::Named(_) => {
            let basis = super::radical(ideal.ideal(), method, cx)?.basis;
            (Presented::with_basis(&basis, &[]), Vec::new())
        }
    };
    let dimension = match highest_dimension(&primes) {
        Some(dimension) => dimension,
        None => radical.basis(cx)?.measure().dimension,
    };
    let given = few(&input.ring, &radical, &ideal, cx)?;
    Ok((Extent::of_dimension(dimension), given))
}
