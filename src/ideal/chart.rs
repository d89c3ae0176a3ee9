//! Passing between a homogeneous ideal and its affine chart, where one variable is 1.
//!
//! The components on which the variable does not vanish correspond one to one. Both ideals live in the same ring, and
//! the chart leaves the variable unused. A degrevlex basis survives either way if no later variable occurs in it.

use crate::context::Context;
use crate::engine;
use crate::error::Result;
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
    let form = |f: &Polynomial| {
        let degree = f.degree();
        let raise = |m: &[u32]| {
            Ok([
                &m[..x],
                &[checked_exponent(degree - monomial::degree(m))?],
                &m[x + 1..],
            ]
            .concat())
        };
        let terms: Result<Vec<_>> = f
            .terms()
            .map(|(m, c)| raise(m).map(|m| (m, c.clone())))
            .collect();
        Ok(ring.collect(terms?))
    };
    let generators: Vec<Polynomial> = ideal
        .polynomials()
        .iter()
        .map(form)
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
