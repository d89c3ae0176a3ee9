//! A proof that an algebra over Q is a field, one variable at a time, which factors nothing over Q.
//!
//! Project the points to their first i coordinates, and suppose that the Galois group is transitive there. Modulo a
//! prime that keeps the roots of each variable apart, take a rational point of the projection. Frobenius fixes it, so its
//! cycles on the next coordinate refine the orbits of the stabiliser. If the cycles at several such points have no proper
//! subset sum in common, the group is transitive on i + 1 coordinates too. This settles splitting fields, where the
//! polynomial of a primitive element has only small factors modulo every prime.

use super::quotient::{RationalQuotient, is_separable};
use super::{reduce_basis, residues};
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{AnyField, Field, Fp, Scalar};
use crate::groebner::{self, Hints};
use crate::lift;
use crate::poly::factor::{self, Factors};
use crate::poly::{Basis, Ideal, Polynomial};
use crate::random::Purpose;
use crate::univariate;
use rug::Integer;

/// The points over which one step may fail to be settled, before the algebra is taken to split.
const DOUBTS: usize = 14;
/// Up to this degree factoring is quick, however many factors there are modulo primes.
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
    /// The factors of the minimal polynomial of an element. In a field it is irreducible, and where the variables have
    /// small degrees a tower shows that far sooner than lattice reduction does.
    pub fn factors(
        &self,
        element: &Polynomial,
        minimal: &[Scalar],
        cx: &Context,
    ) -> Result<Factors> {
        let is_tower =
            minimal.len() > HARD_DEGREE && element.support().len() > 1 && self.is_a_tower(cx)?;
        if is_tower {
            Ok(vec![(minimal.to_vec(), 1)])
        } else {
            factor::univariate(&AnyField::Rational, minimal)
        }
    }

    fn is_a_tower(&self, cx: &Context) -> Result<bool> {
        let (fibre, mut rng, mut variables) =
            (self.fibre(0)?, cx.rng(Purpose::Estimate), Vec::new());
        for x in self.staircase.variables().into_iter().rev() {
            if fibre
                .minimal_polynomial(&*fibre.variable(x)?, &mut rng)
                .len()
                > HARD_DEGREE
            {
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
        self.is_shown_a_field(
            &variables
                .iter()
                .map(|(x, f)| (*x, &f[..]))
                .collect::<Vec<_>>(),
            cx,
        )
    }
    /// Whether primes show that this is a field. Each variable that generates it comes with its irreducible minimal polynomial.
    pub fn is_shown_a_field(&self, variables: &[(usize, &[Scalar])], cx: &Context) -> Result<bool> {
        let (mut steps, mut rng, cx) = (
            vec![
                Step {
                    degrees: Integer::from(-1),
                    seen: 0
                };
                variables.len()
            ],
            cx.rng(Purpose::Tower),
            &cx.silent(),
        );
        steps[0].degrees = Integer::new();
        for k in lift::primes().take(4 * self.degree()) {
            let Some(last) = steps.iter().rposition(|step| !step.degrees.is_zero()) else {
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
                let sums = factors.iter().fold(Integer::from(1), |sums, (f, _)| {
                    Integer::from(&sums << (f.len() - 1)) | sums
                });
                step.degrees &= sums.keep_bits(minimal.len() as u32 - 1) - 1u32;
                step.seen += 1;
                if step.seen > DOUBTS && !step.degrees.is_zero() {
                    return Ok(false);
                }
                if i == last || factors[0].0.len() > 2 {
                    break;
                }
                basis = fibre(&k, &basis, variables[i].0, &factors[0].0, cx)?;
                let algebra = Algebra::new(&k, &basis)?;
                minimal =
                    algebra.minimal_polynomial(&*algebra.variable(variables[i + 1].0)?, &mut rng);
            }
        }
        Ok(false)
    }
}
