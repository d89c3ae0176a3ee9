//! The proof that a basis over Q or K(t) reduces some polynomials to zero, and perhaps its own pairs.
//!
//! Rows are reduced without fractions while that is cheap. Otherwise their remainders are bounded, and are shown to
//! vanish in more fibres than a nonzero one could. `docs/proofs.md` gives the argument.

mod bounds;
mod factors;
mod sites;
#[cfg(test)]
mod tests;

use crate::context::Context;
use crate::error::Result;
use crate::field::{AnyField, Scalar};
use crate::groebner::{Claim, CompactIntegers, Conditions, Domain, Polynomials};
use crate::poly::{Basis, Polynomial};
use sites::Sites;

/// The work within which exact arithmetic is not worth weighing against fibres: about 4 ms, and so many nanoseconds
/// for each entry of the matrix.
const FIRST_LOOK: u64 = 4_000_000;
const LOOK_PER_ENTRY: u64 = 20;
/// The factor by which the work of each turn passes that of the last.
const GROWTH: u64 = 3;
/// One row in so many is reduced exactly, to see which way is cheaper.
const SAMPLE: usize = 24;

/// Whether some polynomials reduce to zero.
pub fn contains(basis: &Basis, members: &[Polynomial], cx: &Context) -> Result<bool> {
    let claim = Claim {
        basis,
        members,
        is_groebner: false,
    };
    holds(claim, cx)
}

/// Whether a candidate is a Gröbner basis of an ideal that contains the generators.
pub fn is_basis_over(candidate: &Basis, generators: &[Polynomial], cx: &Context) -> Result<bool> {
    let claim = Claim {
        basis: candidate,
        members: generators,
        is_groebner: true,
    };
    holds(claim, cx)
}

fn holds(claim: Claim, cx: &Context) -> Result<bool> {
    match &claim.basis.ring().field {
        AnyField::Rational => holds_over(&CompactIntegers::UNBOUNDED, |n| n.scalar(), claim, cx),
        field => holds_over(&Polynomials(field), Scalar::clone, claim, cx),
    }
}

fn holds_over<D: Domain>(
    domain: &D,
    scalar: impl Fn(&D::Entry) -> Scalar,
    claim: Claim,
    cx: &Context,
) -> Result<bool> {
    let conditions = Conditions::new(domain, claim, &cx.budget)?;
    let exactly = |rows: &[usize], cx: &Context| {
        conditions.hold(domain, &conditions.elements, rows, &cx.budget)
    };
    let all: Vec<usize> = (0..conditions.rows()).collect();
    // Bounds can cost more than all the reductions, so the two take turns.
    let mut work = FIRST_LOOK + LOOK_PER_ENTRY * conditions.entries() as u64;
    let sites = loop {
        if !cx.chance.loses_first_turn
            && let Some(verdict) = cx.within(work, |cx| exactly(&all, cx))?
        {
            return Ok(verdict);
        }
        work = work.saturating_mul(GROWTH);
        let field = &claim.basis.ring().field;
        match cx.within(work, |cx| Sites::new(field, &conditions, &scalar, cx))? {
            Some(Some(sites)) => break sites,
            Some(None) => return exactly(&all, cx),
            None => {}
        }
    };
    let middle = all.len().min(SAMPLE) / 2;
    let (sample, others): (Vec<_>, Vec<_>) = all.iter().partition(|&row| row % SAMPLE == middle);
    let share = sites.work(cx)? / all.len().max(1) as u64 * sample.len() as u64;
    if let Some(verdict) = cx.within(share, |cx| exactly(&sample, cx))? {
        return Ok(verdict && exactly(&others, cx)?);
    }
    cx.explain(|| {
        format!(
            "{} rows are reduced in up to {} fibres",
            all.len(),
            sites.count()
        )
    });
    sites.verdict(cx)?.map_or_else(|| exactly(&all, cx), Ok)
}
