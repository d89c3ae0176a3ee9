//! Gröbner bases by way of homogenised generators. F4 then goes degree by degree in any order, and nothing swells.

use super::backend::with_domain;
use crate::context::Context;
use crate::error::Result;
use crate::groebner;
use crate::poly::parameters::checked_exponent;
use crate::poly::{Basis, Block, Ideal, Order, Polynomial, Ring, monomial};
use std::sync::Arc;

/// The generators, made homogeneous by a new last variable. Within a degree the order is the ideal's own.
pub fn homogenised(ideal: &Ideal) -> Result<Ideal> {
    let (ring, width) = (&ideal.ring, ideal.ring.width());
    let grading = ring.grading();
    let blocks = [
        &[Block::Weights(
            grading.iter().map(|&w| w as i64).chain([1]).collect(),
        )],
        ring.order.blocks(),
        &[Block::Lex(1)],
    ]
    .concat();
    let order = if ring.order.is_degrevlex() {
        Order::degrevlex(width + 1)
    } else {
        Order::new(blocks, width + 1)?
    };
    let cone = Ring::new(
        ring.field.clone(),
        [&ring.variables[..], &["@h".into()]].concat(),
        order,
    )
    .with_constant(ring.constant_variable);
    let homogenise = |f: &Polynomial| {
        let degree = |m: &[u32]| monomial::weighted_degree(m, &grading);
        let top = checked_exponent(f.monomials().iter().map(degree).max().unwrap_or(0))?;
        Ok(cone.collect(
            f.terms()
                .map(|(m, c)| ([m, &[top - degree(m) as u32]].concat(), c.clone())),
        ))
    };
    Ok(Ideal::new(
        &cone,
        ideal
            .generators
            .iter()
            .map(homogenise)
            .collect::<Result<_>>()?,
    ))
}

/// The reduced basis in the original ring, from that of the homogenised generators.
pub fn dehomogenised(found: &Basis, ring: &Arc<Ring>, cx: &Context) -> Result<Basis> {
    let places: Vec<_> = (0..ring.width()).map(Some).chain([None]).collect();
    let affine = |f: &Polynomial| ring.renamed(f, &places);
    interreduced(ring, found.polynomials().iter().map(affine).collect(), cx)
}

/// The reduced basis, from any Gröbner basis without zeros.
pub fn interreduced(ring: &Arc<Ring>, mut basis: Vec<Polynomial>, cx: &Context) -> Result<Basis> {
    fn lead(f: &Polynomial) -> &[u32] {
        f.monomials().get(0)
    }
    // A divisor comes before its multiples.
    basis.sort_by(|f, g| ring.order.compare(lead(f), lead(g)));
    let mut minimal: Vec<Polynomial> = Vec::new();
    for f in basis {
        if !minimal.iter().any(|g| monomial::divides(lead(g), lead(&f))) {
            minimal.push(f);
        }
    }
    let minimal = Basis::from_reduced(ring, &minimal);
    with_domain!(&ring.field, domain => groebner::interreduced(domain, &minimal, cx))
}
