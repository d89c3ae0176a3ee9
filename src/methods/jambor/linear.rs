//! The primary test and the decomposition by linear forms, over infinite fields (Jambor, Algorithms 5.13 and 5.16).
//!
//! Any n of the forms are independent, so one among the first (n - 1)(d - 1) + 1 either splits the separable quotient
//! or generates it.

use super::Separated;
use crate::context::Context;
use crate::engine::Quotient;
use crate::error::Result;
use crate::field::{Field, Scalar};
use crate::methods::explain::{Pair, explain_factors, minimal_factors, pair, total_degree};
use crate::poly::{Polynomial, Ring};
use crate::univariate::Univariate;
use rug::Integer;

const NAME: &str = "jambor-linear";

/// Form `i`: a row of Pascal's triangle (Proposition 5.6), or powers of a parameter (Proposition 5.8).
fn form(ring: &Ring, i: u32) -> Polynomial {
    let k = &ring.field;
    let coefficient = |j: u32| match i.checked_sub(j) {
        None => Scalar::ZERO,
        Some(_) if k.characteristic() == 0 => k.integer(&Integer::from(i).binomial(j)),
        Some(gap) => k.pow(&k.transcendental(0), u64::from(j) * u64::from(gap)),
    };
    (0..ring.width()).fold(ring.zero(), |sum, x| {
        ring.add(&sum, &ring.scale(&ring.variable(x), &coefficient(x as u32)))
    })
}

/// What Algorithm 5.13 finds.
pub enum Verdict {
    /// An element whose minimal polynomial has coprime factors.
    Splits(Polynomial),
    Field,
    Primary(Separated),
}

/// Algorithm 5.13, for a proper ideal.
pub fn test(algebra: &Quotient, cx: &Context) -> Result<Verdict> {
    let ring = algebra.ring();
    for x in algebra
        .staircase()
        .variables()
        .into_iter()
        .rev()
        .map(|x| ring.variable(x))
    {
        match &minimal_factors(NAME, algebra, &x, cx)? {
            factors if factors.len() > 1 => return Ok(Verdict::Splits(x)),
            factors if factors[0].0.len() > algebra.degree() => return Ok(Verdict::Field),
            factors if total_degree(factors) == algebra.degree() => {
                return Ok(Verdict::Primary(Separated::new(algebra, cx)?));
            }
            _ => {}
        }
    }
    let (separated, mut index) = (Separated::new(algebra, cx)?, 0);
    loop {
        index += 1;
        let element = form(ring, index);
        let factors = minimal_factors(NAME, &separated.algebra, &separated.image(&element), cx)?;
        if factors.len() > 1 {
            return Ok(Verdict::Splits(element));
        }
        if total_degree(&factors) == separated.algebra.degree() {
            return Ok(Verdict::Primary(separated));
        }
    }
}

/// Algorithm 5.16.
pub fn decompose(algebra: &Quotient, cx: &Context) -> Result<Vec<Pair>> {
    let element = match test(algebra, cx)? {
        Verdict::Field => return Ok(vec![pair(algebra, algebra)]),
        Verdict::Primary(separated) => {
            return Ok(vec![pair(algebra, &separated.contracted(algebra, cx)?)]);
        }
        Verdict::Splits(element) => element,
    };
    let (factors, pieces) = algebra.split_along(&element, cx)?;
    explain_factors("jambor-linear splits", algebra, &element, &factors, cx);
    let of_piece =
        |(piece, (f, _)): (&Quotient, &(Univariate, u32))| match f.degree() == piece.degree() {
            true => Ok(vec![pair(piece, piece)]),
            false => decompose(piece, cx),
        };
    Ok(pieces
        .iter()
        .zip(&factors)
        .map(of_piece)
        .collect::<Result<Vec<_>>>()?
        .concat())
}
