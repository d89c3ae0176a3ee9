//! Gröbner bases by F4, over any [`Domain`]. Hash tables and the numbers of monomials never leave this module.

mod accumulator;
mod arithmetic;
mod bundles;
mod compact;
mod conditions;
mod dense;
mod domain;
mod f4;
mod fibre;
mod gamble;
mod halt;
mod hints;
mod layout;
mod leads;
mod lifted_echelon;
mod matrix;
mod normal_form;
mod pairs;
mod partners;
mod polynomials;
mod products;
mod screen;
mod span;
mod sparse;
mod store;
mod symbolic;
mod table;
#[cfg(test)]
pub mod tests;
mod trace;
mod widening;

pub use arithmetic::{Integers, word_products};
pub use compact::CompactIntegers;
pub use conditions::{Claim, Conditions, Weights};
pub use domain::Domain;
pub use f4::dividing::{Divided, Division, Extent, divided};
pub use f4::screening::kernel;
pub use hints::Hints;
pub use normal_form::{Remainders, normal_forms, remainders};
pub use polynomials::Polynomials;
pub use trace::Trace;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{FibreField, Fp};
use crate::poly::{Basis, Ideal};
use crate::proof::{Candidate, Evidence};
use crate::random::Purpose;
use f4::F4;
use gamble::Gamble;
use rug::Integer;
use trace::Recorder;
use widening::{if_affordable, widening};

/// The reduced basis, from exact reductions of all pairs, unless the domain cannot afford it.
pub fn exact<D: Domain>(domain: &D, ideal: &Ideal, cx: &Context) -> Result<Option<Basis>> {
    exact_with(domain, ideal, &Hints::default(), cx)
}

/// The same, or the part of it that the hints ask for.
pub fn exact_with<D: Domain>(
    domain: &D,
    ideal: &Ideal,
    hints: &Hints,
    cx: &Context,
) -> Result<Option<Basis>> {
    if_affordable(&ideal.ring, |layout| {
        let mut f4 = F4::with_hints(domain, ideal, hints, layout, cx)?;
        while f4.step(cx)? {}
        f4.basis()
    })
}

/// Whether the quotient has the Hilbert series of the hints, which is a lower bound. The run ends at the first degree
/// in which it has not.
pub fn reaches_series(k: &Fp, ideal: &Ideal, hints: &Hints, cx: &Context) -> Result<bool> {
    widening(&ideal.ring, |layout| {
        let mut f4 = F4::with_hints(k, ideal, hints, layout, cx)?;
        while f4.follows_series() && f4.step(&cx.silent())? {}
        Ok(f4.follows_series())
    })
}

/// What a run modulo a word prime ends with.
pub enum Ending {
    Known(Basis),
    /// Elements of the ideal with a finite staircase, and about the work that an exact run would take.
    Sampled(Candidate<Basis>, u64),
}

/// The reduced basis modulo a word prime, by random combinations wherever a cheap proof follows or none is wanted. If
/// `may_gamble`, tall matrices get them too, and the proof may be left to the caller.
///
/// All rows lie in the ideal. If n generators in n variables give a finite staircase with no fall in degree, their top
/// forms are a regular sequence, and the quotient has Bézout's dimension. A staircase of that size is then the true one.
pub fn modular_run(k: &Fp, ideal: &Ideal, may_gamble: bool, cx: &Context) -> Result<Ending> {
    let degrees = || {
        ideal
            .generators
            .iter()
            .filter(|f| !f.is_zero())
            .map(|f| Integer::from(f.degree()))
    };
    let is_square = ideal.ring.order.is_degrevlex() && degrees().count() == ideal.ring.width();
    let wants_proof = cx.proof == crate::context::Proof::Full;
    widening(&ideal.ring, |layout| {
        let mut f4 = F4::new(k, ideal, layout)?;
        let rng = || cx.rng(Purpose::RowCombinations);
        f4.rng = (is_square || !wants_proof).then(rng);
        f4.gamble = (may_gamble && wants_proof).then(|| Gamble::new(rng().branch(1)));
        while !(wants_proof && f4.fell) && f4.step(cx)? {}
        // A run that has stopped at a fall in degree is unfinished, whatever its rows were.
        let is_unfinished = wants_proof && f4.fell;
        if is_unfinished || f4.is_in_doubt() {
            let proven = Candidate::new(&f4).prove(cx, |f4| {
                let is_bezout = is_square && !f4.fell && {
                    let measure = f4.leading_ideal().measure();
                    measure.dimension == 0 && measure.degree == degrees().product::<Integer>()
                };
                Ok(is_bezout.then_some(Evidence::Bezout { prime: k.p() }))
            })?;
            if proven.is_some() {
                return f4.basis().map(Ending::Known);
            }
            if !f4.gamble.as_ref().is_some_and(|gamble| gamble.is_on) {
                f4.become_exact();
            }
            while f4.step(cx)? {}
        }
        // Without the gamble, the steps after `become_exact` leave no new doubt.
        let gamble = f4.gamble.take();
        if f4.is_in_doubt() {
            if let Some(gamble) = gamble
                && f4.leading_ideal().is_finite()
            {
                let candidate = Candidate::new(f4.basis()?);
                return Ok(Ending::Sampled(candidate, gamble.exact_work));
            }
            f4.become_exact();
            while f4.step(cx)? {}
        }
        f4.basis().map(Ending::Known)
    })
}

/// The same without a gamble.
pub fn modular(k: &Fp, ideal: &Ideal, cx: &Context) -> Result<Basis> {
    match modular_run(k, ideal, false, cx)? {
        Ending::Known(basis) => Ok(basis),
        Ending::Sampled(..) => Err(Error::internal("an exact run is in doubt")),
    }
}

/// The reduced basis of a fibre.
pub fn in_fibre(k: &FibreField, ideal: &Ideal, cx: &Context) -> Result<Basis> {
    match k.with_kernels() {
        Some(k) => modular(k, ideal, cx),
        None => exact(k, ideal, cx)?.ok_or_else(|| Error::internal("a finite field has swollen")),
    }
}

/// The reduced basis from random combinations. Its elements lie in the ideal; the caller must prove that they suffice.
pub fn sampled<D: Domain>(k: &D, ideal: &Ideal, cx: &Context) -> Result<Candidate<Basis>> {
    widening(&ideal.ring, |layout| {
        let mut f4 = F4::new(k, ideal, layout)?;
        f4.rng = Some(cx.rng(Purpose::RowCombinations));
        while f4.step(cx)? {}
        f4.basis().map(Candidate::new)
    })
}

/// What an exact run modulo one prime leaves for the others.
pub struct Lesson {
    pub basis: Basis,
    pub trace: Trace,
    /// Whether the order is graded and no degree fell, so that the top forms of the generators give all leading monomials.
    pub is_regular: bool,
}

pub fn learn<D: Domain>(k: &D, ideal: &Ideal, cx: &Context) -> Result<Lesson> {
    learn_with(k, ideal, &Hints::default(), cx)
}

/// The same for the part of the basis that the hints ask for.
pub fn learn_with<D: Domain>(k: &D, ideal: &Ideal, hints: &Hints, cx: &Context) -> Result<Lesson> {
    widening(&ideal.ring, |layout| {
        let mut f4 = F4::with_hints(k, ideal, hints, layout, cx)?;
        f4.recorder = Some(Recorder::default());
        while f4.step(cx)? {}
        let basis = f4.basis()?;
        Ok(Lesson {
            basis,
            is_regular: f4.is_graded && !f4.fell,
            trace: f4.recorder.unwrap_or_default().0,
        })
    })
}

/// The reduced basis, from a minimal one.
pub fn interreduced<D: Domain>(domain: &D, minimal: &Basis, cx: &Context) -> Result<Basis> {
    widening(minimal.ring(), |layout| {
        F4::finished(domain, minimal, layout, cx)?.basis()
    })
}
