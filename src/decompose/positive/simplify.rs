//! Takes away what makes no difference to a decomposition: linear equations, unused variables, and a cone's scale.

use super::finding::{Finding, Primary};
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::ideal::{self, Subring};
use crate::poly::{Basis, Ideal, Polynomial};

enum Step {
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
}

impl Simplified {
    /// The ideal must be proper.
    pub fn new(ideal: &Basis, generators: &[Polynomial], cx: &Context) -> Result<Simplified> {
        let before = ideal.ring().width();
        let mut simplified = Simplified {
            ideal: ideal.clone(),
            generators: generators.to_vec(),
            steps: Vec::new(),
        };
        simplified.drop_variables()?;
        let Simplified {
            ideal,
            generators,
            steps,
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

    fn drop_variables(&mut self) -> Result<()> {
        let subring = Subring::new(&self.ideal)?;
        if subring.ideal.ring().width() < self.ideal.ring().width() {
            (self.ideal, self.generators) =
                (subring.ideal.clone(), subring.restrict(&self.generators)?);
            self.steps.push(Step::Subring(subring));
        }
        Ok(())
    }

    /// The minimal prime here that corresponds to one of the original ideal.
    pub fn simplify_finding(&self, found: &Finding, cx: &Context) -> Result<Finding> {
        if self.steps.is_empty() {
            return Ok(found.clone());
        }
        let prime = self
            .steps
            .iter()
            .try_fold(found.prime.basis(cx)?.clone(), |prime, step| match step {
                Step::Subring(subring) => engine::groebner(
                    &Ideal::new(
                        subring.ideal.ring(),
                        subring.restrict(&prime.polynomials())?,
                    ),
                    cx,
                ),
                Step::Chart(x) => ideal::dehomogenize(&prime, *x, cx),
            })?;
        let primary = if matches!(found.primary, Primary::Prime) {
            Primary::Prime
        } else {
            Primary::Unknown
        };
        Ok(Finding {
            primary,
            ..Finding::minimal(&prime)
        })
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

    /// The ideal of the original ring that corresponds to a radical, a prime or a component found here.
    pub fn restore(&self, found: &Basis, cx: &Context) -> Result<Basis> {
        self.steps
            .iter()
            .rev()
            .try_fold(found.clone(), |found, step| match step {
                Step::Subring(subring) => subring.extend(&found, cx),
                Step::Chart(x) => ideal::homogenize(&found, *x, cx),
            })
    }
}
