//! Takes away what makes no difference to a decomposition: linear equations, unused variables, a cone's scale, and the
//! sequence of the variables.

use super::finding::{Finding, Primary};
use super::journal::remembered;
use super::sequence;
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::ideal::{self, Auxiliary, Presented, Subring};
use crate::poly::{Basis, Ideal, Polynomial};
use rayon::prelude::*;
use std::sync::{Mutex, PoisonError};

const ORIGINAL: usize = 0;
const SIMPLIFIED: usize = 1;

enum Step {
    Sequence(Auxiliary),
    Subring(Subring),
    /// The ideal is homogeneous and this variable is no zero divisor, so the chart sees every component.
    Chart(usize),
}

/// An ideal in fewer variables, whose components correspond one to one to those of the original.
pub struct Simplified {
    pub ideal: Basis,
    /// Other generators of it, which may be fewer than the basis has.
    pub generators: Vec<Polynomial>,
    steps: Vec<Step>,
    /// The ideals that have been taken from one ring to the other, each on both sides.
    pairs: Mutex<Vec<[Basis; 2]>>,
}

impl Simplified {
    /// The ideal must be proper.
    pub fn new(ideal: &Basis, generators: &[Polynomial], cx: &Context) -> Result<Simplified> {
        let before = ideal.ring().width();
        let mut simplified = Simplified {
            ideal: ideal.clone(),
            generators: generators.to_vec(),
            steps: Vec::new(),
            pairs: Mutex::default(),
        };
        simplified.drop_variables()?;
        let Simplified {
            ideal,
            generators,
            steps,
            ..
        } = &mut simplified;
        if ideal.len() > 1 && !ideal::is_monomial(ideal) && ideal::is_homogeneous(ideal) {
            let last = ideal.ring().width() - 1;
            if ideal.leading_monomials().all(|m| m[last] == 0) {
                generators
                    .iter_mut()
                    .for_each(|f| *f = ideal::set_to_one(ideal.ring(), f, last));
                *ideal = ideal::dehomogenize(ideal, last, cx)?;
                steps.push(Step::Chart(last));
                simplified.drop_variables()?;
            }
        }
        let after = simplified.ideal.ring().width();
        cx.explain(|| format!("simplify: {after} of {before} variables are left"));
        Ok(simplified)
    }

    /// The same for an ideal whose basis is not known, with the variables in a sequence that makes it small.
    pub fn in_good_sequence(ideal: &Presented, cx: &Context) -> Result<Simplified> {
        let (ring, generators, quiet) = (ideal.ring(), &ideal.generators().to_vec(), &cx.silent());
        let choose = || sequence::choose(ideal.ideal(), quiet);
        let sequence: Vec<usize> = remembered("sequence", generators, ring, quiet, choose)?;
        let permuted = Auxiliary::permuted(ring, &sequence)?;
        let moved = permuted.ideal_up(ideal.ideal());
        let basis = remembered("basis", &moved.generators, &moved.ring, quiet, || {
            engine::groebner(&moved, quiet)
        })?;
        if sequence.is_sorted() {
            return Simplified::new(ideal.learn(basis), generators, cx);
        }
        let mut simplified = Simplified::new(&basis, &moved.generators, cx)?;
        simplified.steps.insert(0, Step::Sequence(permuted));
        Ok(simplified)
    }

    fn drop_variables(&mut self) -> Result<()> {
        let subring = Subring::new(&self.ideal)?;
        if subring.ideal.ring().width() < self.ideal.ring().width() {
            (self.ideal, self.generators) =
                (subring.ideal.clone(), subring.restrict(&self.generators)?);
            self.steps.push(Step::Subring(subring));
        }
        Ok(())
    }

    /// The ideal here that corresponds to a prime or a component of the original ideal.
    pub fn lower(&self, original: &Basis, cx: &Context) -> Result<Basis> {
        let lower = |found: Basis, step: &Step| match step {
            Step::Sequence(permuted) => permuted.basis_up(&found, cx),
            Step::Subring(subring) => {
                let generators = subring.restrict(&found.polynomials())?;
                engine::groebner(&Ideal::new(subring.ideal.ring(), generators), cx)
            }
            Step::Chart(x) => ideal::dehomogenize(&found, *x, cx),
        };
        self.translated(original, ORIGINAL, || {
            self.steps.iter().try_fold(original.clone(), lower)
        })
    }

    /// The ideal of the original ring that corresponds to a radical, a prime or a component found here.
    pub fn restore(&self, found: &Basis, cx: &Context) -> Result<Basis> {
        let restore = |found: Basis, step: &Step| match step {
            Step::Sequence(permuted) => permuted.basis_down(&found, cx),
            Step::Subring(subring) => subring.extend(&found, cx),
            Step::Chart(x) => ideal::homogenize(&found, *x, cx),
        };
        self.translated(found, SIMPLIFIED, || {
            self.steps.iter().rev().try_fold(found.clone(), restore)
        })
    }

    /// The partner of an ideal on one side. It is computed only once, in either direction.
    fn translated(
        &self,
        given: &Basis,
        side: usize,
        compute: impl FnOnce() -> Result<Basis>,
    ) -> Result<Basis> {
        if self.steps.is_empty() {
            return Ok(given.clone());
        }
        let pairs = || self.pairs.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(pair) = pairs().iter().find(|pair| pair[side] == *given) {
            return Ok(pair[1 - side].clone());
        }
        let partner = compute()?;
        let mut pair = [partner.clone(), partner.clone()];
        pair[side] = given.clone();
        pairs().push(pair);
        Ok(partner)
    }

    /// A polynomial of the original ring that stands for one here, up to a factor that lies in no associated prime.
    pub fn restore_polynomial(&self, f: &Polynomial) -> Result<Polynomial> {
        let mut ring = self.ideal.ring().as_ref();
        let mut f = f.clone();
        for step in self.steps.iter().rev() {
            let auxiliary = match step {
                Step::Sequence(permuted) => permuted,
                Step::Subring(subring) => &subring.auxiliary,
                Step::Chart(x) => {
                    f = ideal::homogenized(ring, &f, *x)?;
                    continue;
                }
            };
            (f, ring) = (auxiliary.down(&f), &auxiliary.base);
        }
        Ok(f)
    }

    pub fn presented(&self) -> Presented {
        Presented::with_basis(&self.ideal, &self.generators)
    }

    pub fn restore_all(&self, found: &[Finding], cx: &Context) -> Result<Vec<Finding>> {
        found
            .par_iter()
            .map(|found| self.restore_finding(found, cx))
            .collect()
    }

    pub fn lower_all(&self, originals: &[Basis], cx: &Context) -> Result<Vec<Basis>> {
        originals
            .par_iter()
            .map(|original| self.lower(original, cx))
            .collect()
    }

    /// The component of the original ideal that corresponds to one found here.
    pub fn restore_finding(&self, found: &Finding, cx: &Context) -> Result<Finding> {
        if self.steps.is_empty() {
            return Ok(found.clone());
        }
        let primary = match &found.primary {
            Primary::Other(primary) => Primary::Other(self.restore(primary, cx)?),
            same => same.clone(),
        };
        let prime = self.restore(found.prime.basis(cx)?, cx)?;
        Ok(Finding {
            primary,
            embedded: found.embedded,
            ..Finding::minimal(&prime)
        })
    }
}
