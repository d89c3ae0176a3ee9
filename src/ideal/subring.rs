//! The ring of only those variables that matter to an ideal.
//!
//! A variable that leads a linear element of a reduced basis occurs in no other element, and an unused variable
//! occurs in none. So R/I is a polynomial ring over a smaller quotient, which has the same components and degrees.

use super::auxiliary::{Auxiliary, block};
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::poly::{Basis, Ideal, Polynomial, monomial};

/// An ideal without its linear part and its unused variables.
pub struct Subring {
    pub auxiliary: Auxiliary,
    linear: Basis,
    /// What is left of the ideal, in the smaller ring.
    pub ideal: Basis,
}

impl Subring {
    /// The basis must be for degrevlex, where its linear elements come first.
    pub fn new(ideal: &Basis) -> Result<Subring> {
        let ring = ideal.ring();
        let count = ideal
            .leading_monomials()
            .take_while(|m| monomial::degree(m) == 1)
            .count();
        let mut linear = ideal.polynomials();
        let rest = linear.split_off(count);
        let mut used = vec![false; ring.width()];
        for m in rest.iter().flat_map(|f| f.monomials().iter()) {
            used.iter_mut().zip(m).for_each(|(used, &e)| *used |= e > 0);
        }
        let auxiliary = Auxiliary::new(ring, &[block((0..ring.width()).filter(|&x| used[x]))])?;
        let smaller = if used.contains(&false) {
            Basis::from_reduced(
                &auxiliary.ring,
                &rest.iter().map(|f| auxiliary.up(f)).collect::<Vec<_>>(),
            )
        } else {
            ideal.clone()
        };
        Ok(Subring {
            auxiliary,
            linear: Basis::from_reduced(ring, &linear),
            ideal: smaller,
        })
    }

    /// Generators of what is left, from generators of the whole ideal. Unused variables may take any value.
    pub fn restrict(&self, generators: &[Polynomial]) -> Result<Vec<Polynomial>> {
        let reduced = engine::normal_forms(&self.linear, generators)?;
        Ok(reduced
            .iter()
            .map(|f| self.auxiliary.up(f))
            .filter(|f| !f.is_zero())
            .collect())
    }

    /// The ideal of the whole ring that corresponds to one of the smaller ring.
    pub fn extend(&self, ideal: &Basis, cx: &Context) -> Result<Basis> {
        let base = &self.auxiliary.base;
        if base.width() == ideal.ring().width() {
            return Ok(ideal.clone());
        }
        let mut generators: Vec<Polynomial> = ideal
            .polynomials()
            .iter()
            .map(|f| self.auxiliary.down(f))
            .collect();
        generators.extend(self.linear.polynomials());
        if ideal.leading_monomials().all(|m| monomial::degree(m) > 1) {
            return Ok(Basis::from_reduced(base, &generators));
        }
        engine::groebner(&Ideal::new(base, generators), cx)
    }
}
