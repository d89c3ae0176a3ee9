//! Passing between a homogeneous ideal and its affine chart, where one variable is 1.
//!
//! The components on which the variable does not vanish correspond one to one. Both ideals live in the same ring, and
//! the chart leaves the variable unused. A degrevlex basis survives either way if no later variable occurs in it.

use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::field::Scalar;
use crate::poly::parameters::checked_exponent;
use crate::poly::{Basis, Ideal, Polynomial, Ring, monomial};

pub fn set_to_one(ring: &Ring, f: &Polynomial, x: usize) -> Polynomial {
    ring.renamed(
        f,
        &(0..ring.width())
            .map(|y| (y != x).then_some(y))
            .collect::<Vec<_>>(),
    )
}

/// The form of the same degree that becomes `f` when x is 1. The variable must not occur in `f`.
pub fn homogenized(ring: &Ring, f: &Polynomial, x: usize) -> Result<Polynomial> {
    let degree = f.degree();
    let raised = |(m, c): (&[u32], &Scalar)| {
        let mut m = m.to_vec();
        m[x] = checked_exponent(degree - monomial::degree(&m))?;
        Ok((m, c.clone()))
    };
    Ok(ring.collect(f.terms().map(raised).collect::<Result<Vec<_>>>()?))
}

/// The chart x = 1 of a homogeneous ideal.
pub fn dehomogenize(ideal: &Basis, x: usize, cx: &Context) -> Result<Basis> {
    let ring = ideal.ring();
    let generators: Vec<Polynomial> = ideal
        .polynomials()
        .iter()
        .map(|f| set_to_one(ring, f, x))
        .collect();
    if ideal.leading_monomials().all(|m| m[x] == 0) && keeps_leading_monomials(ideal, &generators) {
        return Ok(Basis::from_reduced(ring, &generators));
    }
    engine::groebner(&Ideal::new(ring, generators), cx)
}

/// The cone over an ideal in which x does not occur.
pub fn homogenize(ideal: &Basis, x: usize, cx: &Context) -> Result<Basis> {
    let ring = ideal.ring();
    let generators: Vec<Polynomial> = ideal
        .polynomials()
        .iter()
        .map(|f| homogenized(ring, f, x))
        .collect::<Result<_>>()?;
    if keeps_leading_monomials(ideal, &generators) {
        return Ok(Basis::from_reduced(ring, &generators));
    }
    engine::groebner(&Ideal::new(ring, generators), cx)
}

fn keeps_leading_monomials(ideal: &Basis, images: &[Polynomial]) -> bool {
    images
        .iter()
        .map(|f| f.monomials().get(0))
        .eq(ideal.leading_monomials())
}
