//! A proof that an algebra over Q is a field, one variable at a time, which factors nothing over Q.
//!
//! Project the points to their first i coordinates, and suppose that the Galois group is transitive there. Modulo a
//! prime that keeps the roots of each variable apart, take a rational point of the projection. Frobenius fixes it, so its
//! cycles on the next coordinate refine the orbits of the stabiliser. If the cycles at several such points have no proper
//! subset sum in common, the group is transitive on i + 1 coordinates too. This settles splitting fields, where the
//! polynomial of a primitive element has only small factors modulo every prime.

use super::quotient::RationalQuotient;
use super::residues::{reduce_basis, residues};
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{AnyField, Field, Fp, Scalar};
use crate::groebner::{self, Hints};
use crate::lift::{self, Run};
use crate::poly::factor::{self, Factors};
use crate::poly::{Basis, Ideal, Polynomial};
use crate::proof::{Candidate, Evidence};
use crate::random::Purpose;
use crate::univariate::{self, Univariate, is_separable};
use rug::Integer;

/// The points over which one step may fail to be settled, before the algebra is taken to split.
const DOUBTS: usize = 14;
/// About one prime in D has a rational point, so this many primes for each degree meet a few.
const PRIMES_PER_DEGREE: usize = 4;
/// Below this degree factoring is quick, however many factors there are modulo primes.
const HARD_DEGREE: usize = 100;

/// What is known of one step: the degrees that a proper part of a fibre may have, as bits, and how many fibres were seen.
#[derive(Clone)]
struct Step {
    degrees: Integer,
    seen: usize,
}

/// The fibre over a value of a variable.
fn fibre(k: &Fp, basis: &Basis, x: usize, linear: &[Scalar], cx: &Context) -> Result<Basis> {
    let generators = [
        basis.polynomials(),
        vec![basis.ring().univariate(linear, x)],
    ]
    .concat();
    let found = groebner::exact_with(
        k,
        &Ideal::new(basis.ring(), generators),
        &Hints::known(basis.len()),
        cx,
    )?;
    found.ok_or_else(|| Error::internal("residues grow"))
}

impl RationalQuotient {
    /// The factors of the proven minimal polynomial of an element. In a field it is irreducible, and where the variables
    /// have small degrees a tower shows that far sooner than lattice reduction does.
    pub fn factors(
        &self,
        element: &Polynomial,
        minimal: &Univariate,
        cx: &Context,
    ) -> Run<Factors> {
        if minimal.degree() >= HARD_DEGREE && element.support().len() > 1 && self.is_a_tower(cx)? {
            return Ok(vec![(minimal.clone(), 1)]);
        }
        Ok(factor::univariate(&AnyField::Rational, minimal)?)
    }

    /// The same for a candidate. A tower calls any polynomial irreducible, so these factors are proven only by a proof
    /// that the candidate is the minimal polynomial.
    pub(super) fn candidate_factors(
        &self,
        element: &Polynomial,
        minimal: Candidate<Univariate>,
        cx: &Context,
    ) -> Run<Candidate<Factors>> {
        minimal.try_map(|minimal| self.factors(element, &minimal, cx))
    }

    fn is_a_tower(&self, cx: &Context) -> Run<bool> {
        let (fibre, mut rng) = (self.fibre(0, cx)?, cx.rng(Purpose::Estimate));
        let mut variables = Vec::new();
        for x in self.staircase.variables().into_iter().rev() {
            let estimate = fibre.minimal_polynomial(&*fibre.variable(x)?, &mut rng)?;
            if univariate::degree(&estimate) >= HARD_DEGREE {
                return Ok(false);
            }
            let minimal = self.minimal_polynomial(&self.basis.ring().variable(x), &cx.silent())?;
            if !matches!(
                factor::univariate(&AnyField::Rational, &minimal)?[..],
                [(_, 1)]
            ) {
                return Ok(false);
            }
            variables.push((x, minimal));
        }
        let variables: Vec<_> = variables.iter().map(|(x, f)| (*x, f)).collect();
        Ok(self.is_shown_a_field(&variables, cx)?)
    }

    /// Whether primes show that this is a field. Each variable that generates it comes with its irreducible minimal polynomial.
    pub fn is_shown_a_field(
        &self,
        variables: &[(usize, &Univariate)],
        cx: &Context,
    ) -> Result<bool> {
        let (mut rng, quiet) = (cx.rng(Purpose::Tower), &cx.silent());
        let open = Step {
            degrees: Integer::from(-1),
            seen: 0,
        };
        let mut steps = vec![open; variables.len()];
        // The first polynomial is irreducible, so the first step is settled.
        steps[0].degrees = Integer::new();
        for (primes, k) in lift::primes(cx)
            .take(PRIMES_PER_DEGREE * self.degree())
            .enumerate()
        {
            let Some(last) = steps.iter().rposition(|step| !step.degrees.is_zero()) else {
                cx.explain(|| format!("proof: {}", Evidence::Tower { primes }));
                return Ok(true);
            };
            let images: Option<Vec<_>> = variables
                .iter()
                .map(|(_, f)| residues(&k, f).filter(|f| is_separable(&k, f)))
                .collect();
            let Some((mut images, mut basis)) = images.zip(reduce_basis(&k, &self.basis)) else {
                continue;
            };
            let mut minimal = images.swap_remove(0);
            for (i, step) in steps.iter_mut().enumerate().take(last + 1) {
                let factors = factor::univariate(&k.any(), &univariate::scalars(&k, &minimal))?;
                let sums = factor::sums_of_degrees(factors.iter().map(|(f, _)| f.degree()));
                step.degrees &= sums.keep_bits(univariate::degree(&minimal) as u32) - 1u32;
                step.seen += 1;
                if step.seen > DOUBTS && !step.degrees.is_zero() {
                    return Ok(false);
                }
                let (smallest, _) = &factors[0];
                if i == last || smallest.degree() > 1 {
                    break;
                }
                basis = fibre(&k, &basis, variables[i].0, smallest, quiet)?;
                let algebra = Algebra::new(&k, &basis)?.charging(&cx.budget);
                minimal = algebra
                    .minimal_polynomial(&*algebra.variable(variables[i + 1].0)?, &mut rng)?;
            }
        }
        Ok(false)
    }
}
