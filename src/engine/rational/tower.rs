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
use crate::field::{Field, Fp, Scalar};
use crate::groebner::{self, Hints};
use crate::lift;
use crate::poly::{Basis, Ideal, factor};
use crate::univariate;
use rug::Integer;

/// The points over which one step may fail to be settled, before the algebra is taken to split.
const DOUBTS: usize = 14;

/// What is known of one step: the degrees that a proper part of a fibre may have, as bits, and how many fibres were seen.
#[derive(Clone)]
struct Step {
    degrees: Integer,
    seen: usize,
}

/// The fibre over a value of a variable.
fn fibre(k: &Fp, basis: &Basis, x: usize, linear: &[Scalar], cx: &Context) -> Result<Basis> {
    let generators = [basis.polynomials(), vec![basis.ring().univariate(linear, x)]].concat();
    let found = groebner::exact_with(k, &Ideal::new(basis.ring(), generators), &Hints::known(basis.len()), cx)?;
    found.ok_or_else(|| Error::internal("residues grow"))
}

impl RationalQuotient {
    /// Whether primes show that this is a field. Each variable that generates it comes with its irreducible minimal polynomial.
    pub fn is_shown_a_field(&self, variables: &[(usize, &[Scalar])], cx: &Context) -> Result<bool> {
        let (mut steps, mut rng, cx) =
            (vec![Step { degrees: Integer::from(-1), seen: 0 }; variables.len()], cx.rng(15), &cx.silent());
        steps[0].degrees = Integer::new();
        for k in lift::primes().take(4 * self.degree()) {
            let Some(last) = steps.iter().rposition(|step| !step.degrees.is_zero()) else { return Ok(true) };
            let images: Option<Vec<_>> =
                variables.iter().map(|(_, f)| residues(&k, f).filter(|f| is_separable(&k, f))).collect();
            let Some((mut images, mut basis)) = images.zip(reduce_basis(&k, &self.basis)) else { continue };
            let mut minimal = images.swap_remove(0);
            for (i, step) in steps.iter_mut().enumerate().take(last + 1) {
                let factors = factor::univariate(&k.any(), &univariate::scalars(&k, &minimal))?;
                let sums =
                    factors.iter().fold(Integer::from(1), |sums, (f, _)| Integer::from(&sums << (f.len() - 1)) | sums);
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
                minimal = algebra.minimal_polynomial(&*algebra.variable(variables[i + 1].0)?, &mut rng);
            }
        }
        Ok(false)
    }
}
