//! Checks a stored radical or decomposition against an ideal, and trusts nothing in it.
//!
//! Every basis is computed again from the stored polynomials. A decomposition is checked by its definition, so any
//! valid choice of embedded components passes.

mod absolute;
mod associated;
mod claim;
mod components;
mod prime;
mod unmixed;
mod without_bases;

pub use claim::{Claim, ClaimedComponent, ClaimedPart, GeneratedComponent, Numbers, Statement};

use super::{Method, PrimaryMethod};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{Basis, Ideal, Measure, Polynomial};
use crate::{engine, ideal};

/// Why checking stopped.
enum Stop {
    Refuted(String),
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Failed(error)
    }
}

type Checked<T = ()> = std::result::Result<T, Stop>;

fn require(holds: bool, reason: impl FnOnce() -> String) -> Checked {
    if holds {
        Ok(())
    } else {
        Err(Stop::Refuted(reason()))
    }
}

/// The measure of the ideal, and the first reason why the claim is false, if it is.
pub fn verify(input: &Ideal, claim: &Claim, cx: &Context) -> Result<(Measure, Option<String>)> {
    let basis = ideal::basis(input, &cx.silent())?;
    match check(input, basis.clone(), claim, cx) {
        Ok(()) => Ok((basis.measure(), None)),
        Err(Stop::Refuted(reason)) => Ok((basis.measure(), Some(reason))),
        Err(Stop::Failed(error)) => Err(error),
    }
}

fn check(input: &Ideal, basis: Basis, claim: &Claim, cx: &Context) -> Checked {
    if let Some(fault) = &claim.fault {
        return Err(Stop::Refuted(fault.clone()));
    }
    require(claim.ring.field == input.ring.field, || {
        "the result is over another field than the ideal".into()
    })?;
    require(claim.ring.variables == input.ring.variables, || {
        "the result has other variables than the ideal".into()
    })?;
    let checker = Checker {
        basis,
        input: input.reordered(&claim.ring),
        embedded_by: claim.embedded_by,
        has_bases: claim.has_bases,
        cx,
        quiet: cx.silent(),
    };
    match &claim.statement {
        Statement::Radical(None) => {}
        Statement::Radical(Some(generators)) => checker.radical(generators)?,
        Statement::MinimalPrimes(claimed) => checker.decomposition(claimed, false)?,
        Statement::Decomposition(claimed) => checker.decomposition(claimed, true)?,
        Statement::AssociatedPrimes(claimed) => checker.associated_primes(claimed)?,
        Statement::Generated(goal, claimed) => checker.by_generators(*goal, claimed)?,
        Statement::Parts { parts, is_top_only } => checker.parts(parts, *is_top_only)?,
        Statement::Unmixed(witness) => checker.verdict_on_unmixed(witness.as_deref())?,
    }
    let Measure { dimension, degree } = checker.basis.measure();
    require(
        claim.extent.dimension == Some(dimension)
            && claim
                .extent
                .degree
                .as_ref()
                .is_none_or(|said| *said == degree),
        || {
            format!(
                "the ideal has dimension {dimension} and degree {degree}, which is not what the result says"
            )
        },
    )
}

#[derive(Clone)]
struct Checker<'a> {
    /// The ideal, in the ring of the result.
    input: Ideal,
    /// Its degrevlex basis.
    basis: Basis,
    embedded_by: Method<PrimaryMethod>,
    /// Whether ideals must be given by their reduced bases.
    has_bases: bool,
    cx: &'a Context,
    quiet: Context,
}

impl Checker<'_> {
    /// Unless `full`, the components are minimal primes.
    fn decomposition(&self, claimed: &[ClaimedComponent], full: bool) -> Checked {
        self.any_form(claimed, full)?;
        self.conjugates(claimed, full)
    }

    fn generated(&self, generators: &[Polynomial]) -> Result<Basis> {
        ideal::basis(
            &Ideal::new(&self.input.ring, generators.to_vec()),
            &self.quiet,
        )
    }

    fn radical_of(&self, ideal: &Basis) -> Result<Basis> {
        Ok(super::radical(&ideal.ideal(), Method::Auto, &self.quiet)?.basis)
    }

    fn radical(&self, generators: &[Polynomial]) -> Checked {
        let (claimed, radical) = (self.generated(generators)?, self.radical_of(&self.basis)?);
        if claimed != radical {
            require(ideal::contains(&claimed, &self.basis)?, || {
                "the result does not contain the ideal".into()
            })?;
            require(ideal::contains(&radical, &claimed)?, || {
                "the result has fewer zeros than the ideal".into()
            })?;
            return Err(Stop::Refuted(
                "the result has the zeros of the ideal, but is not radical".into(),
            ));
        }
        self.is_printed_reduced(generators, &claimed, "the radical")
    }

    /// Whether the generators of an ideal are its reduced basis in the order of the result.
    fn is_printed_reduced(&self, generators: &[Polynomial], ideal: &Basis, name: &str) -> Checked {
        let ring = &self.input.ring;
        let reduced = !self.has_bases
            || Basis::from_reduced(ring, generators)
                == engine::reordered(ideal, ring, &self.quiet)?;
        require(reduced, || {
            format!("{name} is the right ideal, but is not given by its reduced Gröbner basis")
        })
    }
}
