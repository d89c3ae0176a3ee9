//! An irreducible set that is kept implicit.

use super::substitution::{Substitution, image};
use crate::context::Context;
use crate::error::Result;
use crate::ideal;
use crate::poly::{Basis, Polynomial, Ring};
use std::sync::Arc;

/// The closure of a graph: a prime in the variables that are left, and the substitutions that give the others.
#[derive(Clone, Debug)]
pub struct Piece {
    pub dimension: i64,
    pub base: Basis,
    pub solved: Vec<Arc<Substitution>>,
}

impl Piece {
    /// Polynomials that generate its prime wherever no denominator vanishes.
    pub fn equations(&self) -> Result<Vec<Polynomial>> {
        Ok([
            equations(self.base.ring(), &self.solved)?,
            self.base.polynomials(),
        ]
        .concat())
    }
}

/// The equations that some substitutions solve.
pub fn equations(ring: &Ring, solved: &[Arc<Substitution>]) -> Result<Vec<Polynomial>> {
    solved.iter().map(|step| step.equation(ring)).collect()
}

/// The first image of a polynomial under the substitutions that is not in `base`.
pub fn first_image_outside(
    polynomials: &[Polynomial],
    solved: &[Arc<Substitution>],
    base: &Basis,
    cx: &Context,
) -> Result<Option<Polynomial>> {
    for f in polynomials {
        let f = image(base.ring(), f.clone(), solved, cx)?;
        cx.budget
            .spend((50 * f.len() * base.monomials().len()) as u64)?;
        if !f.is_zero() && !ideal::has(base, &f)? {
            return Ok(Some(f));
        }
    }
    Ok(None)
}
