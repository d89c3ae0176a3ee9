//! The exact tests over K(t) that the proofs rest on. Rows are reduced over K[t], without fractions.

use crate::context::Context;
use crate::error::Result;
use crate::field::Scalar;
use crate::groebner::{self, Polynomials};
use crate::poly::{Basis, Polynomial};

/// Whether some polynomials reduce to zero.
pub fn contains(basis: &Basis, polynomials: &[Polynomial], cx: &Context) -> Result<bool> {
    let domain = &Polynomials(&basis.ring().field);
    Ok(groebner::remainders(domain, basis, polynomials, &cx.budget)?.are_zero())
}

/// Whether a candidate is a Gröbner basis of an ideal that contains the generators.
pub fn is_basis_over(candidate: &Basis, generators: &[Polynomial], cx: &Context) -> Result<bool> {
    let domain = &Polynomials(&candidate.ring().field);
    Ok(contains(candidate, generators, cx)? && groebner::is_groebner(domain, candidate, cx)?)
}

/// A polynomial that equals `f(element)` in the quotient. The powers of a sum would be long, so they are reduced on the way.
pub fn value(
    basis: &Basis,
    f: &[Scalar],
    element: &Polynomial,
    cx: &Context,
) -> Result<Polynomial> {
    let (ring, mut sum) = (basis.ring(), basis.ring().zero());
    for c in f.iter().rev() {
        sum = ring.mul(&sum, element)?;
        if element.len() > 1 {
            sum = groebner::normal_forms(&Polynomials(&ring.field), basis, &[sum], &cx.budget)?
                .remove(0);
        }
        sum = ring.add(&sum, &ring.constant(c.clone()));
    }
    Ok(sum)
}
