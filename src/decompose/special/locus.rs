//! A hypersurface in the space of the parameters, as a growing list of irreducible polynomials.
//!
//! R is the ring of the parameters with these polynomials inverted. Each method makes something hold over R.

use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::field::{Field, Scalar};
use crate::ideal;
use crate::poly::parameters::Localization;
use crate::poly::{Basis, Ideal, Polynomial, Ring, factor, monomial};
use std::sync::Arc;

pub struct Locus {
    /// The ring of the ideal under degrevlex, inside that with its parameters as variables.
    pub view: Localization,
    /// Monic and irreducible, in the ring with the parameters as variables.
    factors: Vec<Polynomial>,
}

impl Locus {
    /// The empty locus, if the ring has parameters.
    pub fn new(ring: &Arc<Ring>) -> Option<Locus> {
        Localization::of_parameters(&ideal::graded(ring)).map(|view| Locus {
            view,
            factors: Vec::new(),
        })
    }

    /// What is left of a polynomial in the parameters once the known factors are divided out.
    pub fn new_part(&self, f: &Polynomial) -> Result<Polynomial> {
        let mut rest = f.clone();
        for known in &self.factors {
            while let Some(quotient) = factor::divide_exact(&self.view.global, &rest, known)? {
                rest = quotient;
            }
        }
        Ok(rest)
    }

    /// Makes a unit of a nonzero polynomial in the parameters, which are variables in it.
    pub fn invert(&mut self, f: &Polynomial) -> Result<()> {
        let new = factor::factor(&self.view.global, &self.new_part(f)?)?;
        self.factors
            .extend(new.into_iter().map(|(factor, _)| factor));
        Ok(())
    }

    /// Makes a unit of the numerator of an element of the field.
    pub fn invert_scalar(&mut self, c: Scalar) -> Result<()> {
        self.invert(&self.view.clear_denominators(&self.view.local.constant(c))?)
    }

    /// Puts the coefficients of some polynomials into R. If they are a reduced basis, its quotient is then free over R.
    pub fn define(&mut self, polynomials: &[Polynomial]) -> Result<()> {
        for f in polynomials {
            self.invert_scalar(self.view.local.field.common_denominator(f.coefficients()))?;
        }
        Ok(())
    }

    /// Makes the quotient by some generators free over R, on its generic staircase.
    ///
    /// Take a basis with the parameters as variables in a last block. If for each minimal leading monomial in the
    /// variables one element has a unit as its coefficient, these elements are a monic basis over R.
    pub fn make_free(&mut self, generators: &[Polynomial], cx: &Context) -> Result<()> {
        self.define(generators)?;
        let (global, width) = (self.view.global.clone(), self.view.local.width());
        let cleared = generators.iter().map(|f| self.view.clear_denominators(f));
        let basis = engine::groebner_in_any_order(
            &Ideal::new(&global, cleared.collect::<Result<_>>()?),
            cx,
        )?;
        let leads: Vec<&[u32]> = basis.leading_monomials().map(|m| &m[..width]).collect();
        // A divisor comes before its multiples, and so does the first element with the same monomial.
        let is_minimal = |&i: &usize| {
            !leads[..i]
                .iter()
                .any(|earlier| monomial::divides(earlier, leads[i]))
        };
        for first in (0..leads.len()).filter(is_minimal) {
            let rivals = (first..leads.len()).take_while(|&i| leads[i] == leads[first]);
            let parts = rivals.map(|i| self.new_part(&leading_coefficient(&basis, i, width)));
            let parts: Vec<Polynomial> = parts.collect::<Result<_>>()?;
            if let Some(least) = parts.iter().min_by_key(|f| (f.degree(), f.len())) {
                self.invert(least)?;
            }
        }
        Ok(())
    }

    /// The polynomials as elements of the field, with coprime integer coefficients over Q, and the simplest first.
    pub fn polynomials(mut self) -> Vec<Scalar> {
        let k = &self.view.local.field;
        self.factors.sort_by(|f, g| {
            (f.degree(), f.len())
                .cmp(&(g.degree(), g.len()))
                .then_with(|| g.terms().cmp(f.terms()))
        });
        let scalars = self
            .factors
            .iter()
            .filter_map(|f| self.view.localize(f).as_constant());
        scalars
            .map(|c| k.mul(&c, &k.common_denominator([&c])))
            .collect()
    }
}

/// The coefficient, in the parameters, of the leading monomial in the first `width` variables.
fn leading_coefficient(basis: &Basis, element: usize, width: usize) -> Polynomial {
    let f = basis.polynomial(element);
    let lead = &f.monomials().get(0)[..width];
    let top = f.terms().take_while(|(m, _)| m.starts_with(lead));
    basis
        .ring()
        .collect(top.map(|(m, c)| ([&vec![0; width], &m[width..]].concat(), c.clone())))
}
