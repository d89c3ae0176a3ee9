//! Checks a stored radical or decomposition against an ideal, and trusts nothing in it.
//!
//! Every basis is computed again from the stored polynomials. A decomposition is checked by its definition, so any
//! valid choice of embedded components passes.

mod absolute;
mod associated;
mod claim;
mod components;
mod integer;
mod prime;
mod unmixed;
mod without_bases;

pub use claim::{Claim, ClaimedComponent, ClaimedPart, GeneratedComponent, Numbers, Statement};

use super::{Method, PrimaryMethod};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{Basis, Ideal, Measure, Polynomial, Ring};
use crate::proof::Candidate;
use crate::{engine, ideal};
use rustc_hash::FxHashSet;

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
pub fn verify(
    input: &Ideal,
    claim: &Candidate<Claim>,
    cx: &Context,
) -> Result<(Measure, Option<String>)> {
    // The claim is only judged here, and never becomes a value that anything rests on.
    let claim = claim.unproven();
    let quiet = cx.silent();
    let in_its_ring = || fits(&input.ring, claim).map(|()| input.reordered(&claim.ring));
    let (measure, checked) = if input.ring.has_integers {
        let basis = super::integer::basis(input, &quiet)?;
        let measure = super::integer::measure::of_ideal(&basis);
        let check = |input| {
            integer::Checker {
                input,
                basis,
                cx: &quiet,
            }
            .check(claim)
        };
        (measure, in_its_ring().and_then(check))
    } else {
        let (basis, embedded_by) = (ideal::basis(input, &quiet)?, claim.embedded_by);
        let measure = basis.measure();
        let check = |input| {
            Checker {
                input,
                basis,
                embedded_by,
                has_bases: claim.has_bases,
                cx,
                quiet,
            }
            .check(claim)
        };
        (measure, in_its_ring().and_then(check))
    };
    let Measure { dimension, degree } = &measure;
    let numbers = || {
        let has_degree = claim
            .extent
            .degree
            .as_ref()
            .is_none_or(|said| said == degree);
        require(
            claim.extent.dimension == Some(*dimension) && has_degree,
            || {
                format!(
                    "the ideal has dimension {dimension} and degree {degree}, which is not what the result says"
                )
            },
        )
    };
    match checked.and_then(|()| numbers()) {
        Ok(()) => Ok((measure, None)),
        Err(Stop::Refuted(reason)) => Ok((measure, Some(reason))),
        Err(Stop::Failed(error)) => Err(error),
    }
}

/// Whether the claim is well formed, and is about an ideal of this ring in some order.
fn fits(ring: &Ring, claim: &Claim) -> Checked {
    if let Some(fault) = &claim.fault {
        return Err(Stop::Refuted(fault.clone()));
    }
    require(
        claim.ring.field == ring.field && claim.ring.has_integers == ring.has_integers,
        || "the result is over another field than the ideal".into(),
    )?;
    require(claim.ring.variables == ring.variables, || {
        "the result has other variables than the ideal".into()
    })
}

fn check_over_a_field(claimed: &[ClaimedComponent]) -> Checked {
    require(claimed.iter().all(|c| c.characteristic.is_none()), || {
        "only a component over Z has a `characteristic`".into()
    })
}

/// Whether the polynomials are the elements of the basis, in any sequence and scaling.
fn is_listed(polynomials: &[Polynomial], basis: &Basis) -> bool {
    let monic = |all: &[Polynomial]| -> FxHashSet<Polynomial> {
        all.iter().map(|f| basis.ring().monic(f)).collect()
    };
    polynomials.len() == basis.len() && monic(polynomials) == monic(&basis.polynomials())
}

/// A decomposition that was computed for the check is checked in its turn, and a fault in it is not the claim's.
fn of_our_own(checked: Checked) -> Checked {
    checked.map_err(|stop| match stop {
        Stop::Refuted(reason) => {
            Error::internal(format!("a new decomposition is wrong: {reason}")).into()
        }
        failure => failure,
    })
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
    fn check(&self, claim: &Claim) -> Checked {
        match &claim.statement {
            Statement::Radical(None) => Ok(()),
            Statement::Radical(Some(generators)) => self.radical(generators),
            Statement::MinimalPrimes(claimed) => self.decomposition(claimed, false),
            Statement::Decomposition(claimed) => self.decomposition(claimed, true),
            Statement::AssociatedPrimes(claimed) => self.associated_primes(claimed),
            Statement::Generated(goal, claimed) => self.by_generators(*goal, claimed),
            Statement::Parts { parts, is_top_only } => self.parts(parts, *is_top_only),
            Statement::Unmixed(witness) => self.verdict_on_unmixed(witness.as_deref()),
        }
    }

    /// Unless `full`, the components are minimal primes.
    fn decomposition(&self, claimed: &[ClaimedComponent], full: bool) -> Checked {
        check_over_a_field(claimed)?;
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
        let reduced =
            !self.has_bases || is_listed(generators, &engine::reordered(ideal, ring, &self.quiet)?);
        require(reduced, || {
            format!("{name} is the right ideal, but is not given by its reduced Gröbner basis")
        })
    }
}
