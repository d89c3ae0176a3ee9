//! Radicals, minimal primes and primary decompositions in any dimension.
//!
//! This is the route of `auto`. Ideals go in and come out as bases for degrevlex.

mod auto;
mod contraction;
mod descent;
mod embedded;
mod exponents;
mod factors;
mod fibre;
mod field;
mod finding;
mod graph;
mod interpolation;
mod isolated;
mod journal;
mod local;
mod minimal_components;
mod monomial;
mod perfect;
mod piece;
mod point;
mod primes;
mod products;
mod property;
pub mod radical;
mod sequence;
mod simplify;
mod slice;
mod split;
mod substitution;
mod support;
mod system;
#[cfg(test)]
mod tests;
mod unmixed;

pub use auto::Question;
pub use field::degree_of_field;
pub use finding::{Finding, Listener, Primary, tell};
pub use minimal_components::measure;
pub use property::{non_unit, witness};
pub use system::{has_reducible_generator, invites_splitting};
pub use unmixed::{is_complete_intersection, is_shown_unmixed};

use super::{Goal, Part, finite};
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::ideal::{self, Localized, Presented};
use crate::methods::Pair;
use crate::poly::parameters::Localization;
use crate::poly::{Basis, Ideal, Polynomial};

/// The components of a zero-dimensional ideal over K(t), from those of its contraction to K[x, t].
pub fn over_parameters(basis: &Basis, view: &Localization, cx: &Context) -> Result<Vec<Pair>> {
    let (ring, quiet) = (basis.ring(), &cx.silent());
    let cleared = basis
        .polynomials()
        .iter()
        .map(|f| view.clear_denominators(&view.local.reordered(f)))
        .collect::<Result<_>>()?;
    let contraction = Localized::new(
        &ideal::basis(&Ideal::new(&view.global, cleared), quiet)?,
        &view.parameters,
        quiet,
    )?
    .contract(quiet)?;
    let extend = |found: &Basis| {
        let generators = Localized::new(found, &view.parameters, quiet)?.generators;
        let local = Ideal::new(
            &view.local,
            generators.iter().map(|f| view.localize(f)).collect(),
        );
        engine::reordered(&engine::groebner(&local, quiet)?, ring, quiet)
    };
    let found = Question::of(Goal::Primary).answer(
        &Presented::with_basis(&contraction, &[]),
        &journal::unrecorded(cx),
    )?;
    let pair = |found: &Finding| {
        Ok((
            extend(&found.primary_basis(quiet)?)?,
            extend(found.prime.basis(quiet)?)?,
        ))
    };
    found.iter().map(pair).collect()
}

fn finite_radical(basis: &Basis, cx: &Context) -> Result<Basis> {
    finite::radical(basis, &[], cx)
}

fn finite_primes(basis: &Basis, cx: &Context) -> Result<Vec<Basis>> {
    Ok(finite::pairs(basis, &[], cx)?
        .into_iter()
        .map(|pair| pair.1)
        .collect())
}

fn finite_components(
    basis: &Basis,
    generators: &[Polynomial],
    cx: &Context,
) -> Result<Vec<Finding>> {
    Ok(finite::pairs(basis, generators, cx)?
        .into_iter()
        .map(|(primary, prime)| Finding::component(primary, &prime, false))
        .collect())
}
