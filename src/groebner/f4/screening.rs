//! Runs over Z that reduce only the rows which matter modulo a prime.
//!
//! Where those reach a proven rank, nothing is lost. Otherwise the run is an exact one modulo the prime, as long as no
//! leading entry vanishes there. That proves a kernel, which can only grow modulo a prime.

use super::F4;
use crate::context::Context;
use crate::error::Result;
use crate::field::Fp;
use crate::groebner::compact::CompactIntegers;
use crate::groebner::dense;
use crate::groebner::domain::Domain;
use crate::groebner::halt::Run;
use crate::groebner::hints::Hints;
use crate::groebner::matrix::Shape;
use crate::groebner::widening::if_affordable;
use crate::lift;
use crate::poly::{Basis, Ideal};
use crate::proof::{Candidate, Evidence};
use std::sync::OnceLock;

/// The state of the screening in one run.
#[derive(Default)]
pub struct Screen {
    /// It is chosen when it is first needed.
    prime: OnceLock<Option<Fp>>,
    /// Whether rows are left out even though no rank shows that they give nothing new.
    pub is_trusted: bool,
}

impl<D: Domain> F4<'_, D> {
    /// Drops the rows that give nothing new modulo the prime. Says whether that leaves the span in doubt.
    pub(super) fn screen(&self, shape: &mut Shape, rank: Option<usize>, cx: &Context) -> Run<bool> {
        let problem = self.problem(shape);
        let has_surplus = rank.map_or(self.screen.is_trusted, |rank| 2 * rank <= shape.rows.len());
        if !(D::HAS_SCREEN && has_surplus && dense::pays(problem)) {
            return Ok(false);
        }
        let Some(k) = self.screen.prime.get_or_init(|| lift::primes(cx).next()) else {
            return Ok(false);
        };
        let sources = self.domain.sources(k, problem, rank)?;
        let Some(sources) = sources.filter(|found| rank.is_none_or(|rank| found.len() == rank))
        else {
            return Ok(false);
        };
        let is_in_doubt = rank.is_none() && sources.len() < shape.rows.len();
        shape.rows = sources.into_iter().map(|row| shape.rows[row]).collect();
        Ok(is_in_doubt)
    }
}

impl F4<'_, CompactIntegers> {
    /// The evidence that the run was an exact one modulo the prime too, on generators that keep all their terms there.
    fn has_exact_image(&self) -> Option<Evidence> {
        let k = self.screen.prime.get()?.as_ref()?;
        let (inputs, later) = self.coefficients.split_at(self.generators as usize);
        let leads = later.iter().map(|row| &row[0]);
        let mut needed = inputs.iter().flatten().chain(leads);
        needed
            .all(|entry| entry.residue(k) != 0)
            .then_some(Evidence::Kernel { prime: k.p() })
    }

    fn run_to_kernel(&mut self, cx: &Context) -> Run<Basis> {
        self.screen.is_trusted = true;
        while self.step(cx)? {}
        if self.is_in_doubt() {
            let proof = |f4: &&Self| Ok(f4.has_exact_image());
            if Candidate::new(&*self).prove(cx, proof)?.is_none() {
                self.screen.is_trusted = false;
                self.become_exact();
                while self.step(cx)? {}
            }
        }
        self.basis()
    }
}

/// The part of the basis that the hints ask for, unless the domain cannot afford it. That part must be an intersection,
/// a quotient or a saturation of ideals whose proven bases are among the generators.
pub fn kernel(
    domain: &CompactIntegers,
    ideal: &Ideal,
    hints: &Hints,
    cx: &Context,
) -> Result<Option<Basis>> {
    if_affordable(&ideal.ring, |layout| {
        F4::with_hints(domain, ideal, hints, layout, cx)?.run_to_kernel(cx)
    })
}
