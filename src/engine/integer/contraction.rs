//! The elements of Z[x] in an ideal of Q[x], under degrevlex.
//!
//! Where the leading coefficients of a strong basis are inverted the quotient is free, so only their primes can divide
//! zero in it. The quotient by the homogenised basis has the same torsion, and is a finite module in each degree. So a
//! prime divides zero exactly if the Hilbert series modulo it is not the one over Q.

use super::buchberger::Problem;
use super::{StrongBasis, integer, problem};
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::field::{AnyField, Scalar};
use crate::flint::integer::{is_prime, smooth_factors};
use crate::poly::{Basis, Ideal, Order, Polynomial, Ring, monomial};
use rug::Integer;

/// The size of the primes that are sought in the leading coefficients, and of the largest that are tested.
const SOUGHT_BITS: u32 = 24;
const TESTED_BITS: u32 = 128;

impl StrongBasis {
    /// The elements of Z[x] in an ideal of Q[x].
    pub fn contracted(rational: &Basis, cx: &Context) -> Result<StrongBasis> {
        StrongBasis::from_reduced(rational.ring(), Vec::new()).contracted_above(rational, cx)
    }

    /// The same for an ideal of Q[x] that contains this one, whose small leading coefficients spare many gcds.
    pub fn contracted_above(&self, rational: &Basis, cx: &Context) -> Result<StrongBasis> {
        let ring = rational.ring();
        debug_assert!(ring.order.is_degrevlex());
        let primitive = Problem {
            divides_contents: true,
            ..problem(ring, &self.elements, &rational.polynomials())
        };
        let mut found = StrongBasis::solving(ring, &primitive, cx)?;
        if found.elements.len() <= 1 {
            return Ok(found);
        }
        for n in smooth_factors(&found.denominator(), SOUGHT_BITS) {
            let divisor = ring.constant(Scalar::from_integer(&n));
            while !found.is_shown_regular(&n, rational, cx)? {
                let larger = found.quotient(&divisor, cx)?;
                if larger == found {
                    break;
                }
                found = larger;
            }
        }
        Ok(found)
    }

    /// Whether `n` is a prime that does not divide zero in the quotient. `rational` is the ideal over Q.
    pub(super) fn is_shown_regular(
        &self,
        n: &Integer,
        rational: &Basis,
        cx: &Context,
    ) -> Result<bool> {
        if n.significant_bits() > TESTED_BITS || !is_prime(n) {
            return Ok(false);
        }
        let names = [&self.ring.variables[..], &["@".to_string()]].concat();
        let order = Order::degrevlex(names.len());
        let cone = Ring::new(AnyField::of_characteristic(n)?, names, order);
        let homogenised = |f: &Polynomial| {
            let degree = f.degree();
            let term = |(m, c): (&[u32], &Scalar)| {
                let rest = u32::try_from(degree - monomial::degree(m)).ok();
                let rest = rest.filter(|&e| e <= monomial::MAX_EXPONENT)?;
                Some(([m, &[rest]].concat(), cone.field.integer(&integer(c))))
            };
            let terms: Option<Vec<_>> = f.terms().map(term).collect();
            Some(cone.collect(terms?))
        };
        let Some(generators) = self.elements.iter().map(homogenised).collect() else {
            return Ok(false);
        };
        let modular = engine::groebner(&Ideal::new(&cone, generators), &cx.silent())?;
        let lead = |m: &[u32]| cone.term(&[m, &[0]].concat(), Scalar::ONE);
        let leads: Vec<Polynomial> = rational.leading_monomials().map(lead).collect();
        Ok(modular.hilbert_series() == Basis::from_reduced(&cone, &leads).hilbert_series())
    }
}
