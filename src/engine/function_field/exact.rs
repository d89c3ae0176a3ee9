//! The exact tests over K(t) that the proofs rest on. High powers are reduced step by step first.

use crate::context::Context;
use crate::engine::vanishing;
use crate::error::Result;
use crate::field::Scalar;
use crate::groebner::{self, Polynomials};
use crate::poly::{Basis, Polynomial, monomial};
use std::ops::Range;

/// A polynomial whose degree passes that of the basis by so much is reduced by Horner's rule, which takes a step for
/// each degree.
const STEEP: Range<u64> = 4..1000;

/// Whether some polynomials reduce to zero.
pub fn contains(basis: &Basis, polynomials: &[Polynomial], cx: &Context) -> Result<bool> {
    vanishing::contains(basis, &all_lowered(basis, polynomials, cx)?, cx)
}

fn all_lowered(basis: &Basis, all: &[Polynomial], cx: &Context) -> Result<Vec<Polynomial>> {
    all.iter().map(|f| lowered(basis, f, cx)).collect()
}

/// A polynomial that equals `f` in the quotient. One reduction of a high power would gather a denominator for each degree,
/// and most of these cancel if the steps are taken one by one.
fn lowered(basis: &Basis, f: &Polynomial, cx: &Context) -> Result<Polynomial> {
    let ring = basis.ring();
    let top = basis.leading_monomials().map(monomial::degree).max();
    let steepest = (0..ring.width()).max_by_key(|&x| f.degree_in(x));
    let excess = |x: usize| u64::from(f.degree_in(x)).saturating_sub(top.unwrap_or(0));
    let is_steep = |&x: &usize| STEEP.contains(&excess(x)) && top < Some(STEEP.end);
    let Some(x) = steepest.filter(is_steep) else {
        return Ok(f.clone());
    };
    let mut parts = vec![ring.zero(); f.degree_in(x) as usize + 1];
    for (m, c) in f.terms() {
        parts[m[x] as usize].push(&[&m[..x], &[0], &m[x + 1..]].concat(), c.clone());
    }
    horner(basis, &parts, &ring.variable(x), cx)
}

/// The sum of `parts[i]` times the power i of an element, reduced on the way.
fn horner(
    basis: &Basis,
    parts: &[Polynomial],
    element: &Polynomial,
    cx: &Context,
) -> Result<Polynomial> {
    let (ring, domain) = (basis.ring(), &Polynomials(&basis.ring().field));
    parts.iter().try_rfold(ring.zero(), |sum, part| {
        let product = [ring.mul(&sum, element)?];
        let reduced = groebner::normal_forms(domain, basis, &product, &cx.budget)?;
        Ok(ring.add(&reduced[0], part))
    })
}

/// Whether a candidate is a Gröbner basis of an ideal that contains the generators.
pub fn is_basis_over(candidate: &Basis, generators: &[Polynomial], cx: &Context) -> Result<bool> {
    vanishing::is_basis_over(candidate, &all_lowered(candidate, generators, cx)?, cx)
}

/// A polynomial that equals `f(element)` in the quotient.
pub fn value(
    basis: &Basis,
    f: &[Scalar],
    element: &Polynomial,
    cx: &Context,
) -> Result<Polynomial> {
    let constant = |c: &Scalar| basis.ring().constant(c.clone());
    horner(
        basis,
        &f.iter().map(constant).collect::<Vec<_>>(),
        element,
        cx,
    )
}
