//! The way of polynomials into FLINT and back.

use super::parameters::checked_exponent;
use super::{Polynomial, Ring};
use crate::error::Result;
use crate::field::{Field, Scalar};
use crate::flint::multivariate::{Multivariate, MultivariateRing};
use std::sync::Arc;

/// FLINT's ring on the variables that occur in some polynomials.
pub struct FlintView<'a> {
    ring: &'a Ring,
    flint: Arc<MultivariateRing>,
    pub support: Vec<usize>,
}

impl<'a> FlintView<'a> {
    /// `None` if FLINT lacks the field, or if all the polynomials are constant.
    pub fn new(ring: &'a Ring, polynomials: &[&Polynomial]) -> Option<FlintView<'a>> {
        let mut support: Vec<usize> = polynomials.iter().flat_map(|f| f.support()).collect();
        support.sort_unstable();
        support.dedup();
        let flint = ring
            .field
            .flint_ring(Some(support.len()).filter(|&count| count > 0)?)?;
        Some(FlintView {
            ring,
            flint,
            support,
        })
    }

    /// `f` as a numerator and a denominator, which is 1 except over Q.
    pub fn fraction(&self, f: &Polynomial) -> (Multivariate, Scalar) {
        let exponents = |m: &[u32]| self.support.iter().map(|&x| m[x].into()).collect();
        let terms = f.terms().map(|(m, c)| (exponents(m), c.clone()));
        self.ring.field.to_flint(&self.flint, terms.collect())
    }

    /// A scalar multiple of `f`.
    pub fn export(&self, f: &Polynomial) -> Multivariate {
        self.fraction(f).0
    }

    /// The quotient of `f` by a scalar.
    pub fn quotient(&self, f: &Multivariate, denominator: &Scalar) -> Result<Polynomial> {
        let (k, mut m) = (&self.ring.field, vec![0; self.ring.width()]);
        let (inverse, mut unsorted) = (k.inverse(denominator), self.ring.zero());
        for (exponents, c) in k.flint_terms(f) {
            for (&place, e) in self.support.iter().zip(exponents) {
                m[place] = checked_exponent(e)?;
            }
            unsorted.push(
                &m,
                if k.is_one(&inverse) {
                    c
                } else {
                    k.mul(&c, &inverse)
                },
            );
        }
        Ok(self.ring.reordered(&unsorted))
    }

    /// The monic multiple of `f`.
    pub fn import(&self, f: &Multivariate) -> Result<Polynomial> {
        Ok(self.ring.monic(&self.quotient(f, &Scalar::ONE)?))
    }
}
