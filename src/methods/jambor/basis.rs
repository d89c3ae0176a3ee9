//! The decomposition by the elements of a basis, over any field (Jambor, Algorithms 6.3 and 6.5).
//!
//! An algebra is primary if no element of a basis has a minimal polynomial with coprime factors (Proposition 6.1). The
//! staircase of a piece lies within the one that it came from, so no monomial is tried twice. The variables go first.
//! Then only the monomials that stay standard modulo the radical matter, and a primitive one ends the work (Remark 6.7).

use super::{Separated, separable_part};
use crate::context::Context;
use crate::engine::Quotient;
use crate::error::Result;
use crate::field::Scalar;
use crate::methods::explain::{Pair, explain_factors, minimal_factors, pair};
use crate::poly::{Polynomial, monomial};
use crate::univariate::Univariate;

const NAME: &str = "jambor-basis";

/// Algorithm 6.3 for one element, and the rest of Algorithm 6.5 on each piece.
fn split(
    algebra: &Quotient,
    element: Polynomial,
    mut tried: Vec<Polynomial>,
    cx: &Context,
) -> Result<Vec<Pair>> {
    let (factors, pieces) = algebra.split_along(&element, cx)?;
    explain_factors(NAME, algebra, &element, &factors, cx);
    tried.push(element);
    let of_piece =
        |(piece, (f, _)): (&Quotient, &(Univariate, u32))| match f.degree() == piece.degree() {
            true => Ok(vec![pair(piece, piece)]),
            false => refine(piece, tried.clone(), cx),
        };
    Ok(pieces
        .iter()
        .zip(&factors)
        .map(of_piece)
        .collect::<Result<Vec<_>>>()?
        .concat())
}

/// The first monomial, of those not yet tried, that splits the algebra. If there is none, the algebra is primary.
pub fn splitting_monomial(
    separated: &Separated,
    tried: &mut Vec<Polynomial>,
    cx: &Context,
) -> Result<Option<Polynomial>> {
    let (algebra, ring) = (&separated.algebra, separated.algebra.ring());
    let mut monomials: Vec<&[u32]> = algebra.staircase().monomials.iter().skip(1).collect();
    // A monomial with many different exponents is the least likely to lie in a subfield.
    monomials.sort_by_cached_key(|m| {
        let mut exponents = m.to_vec();
        exponents.sort_unstable();
        exponents.dedup();
        (std::cmp::Reverse(exponents.len()), monomial::degree(m))
    });
    for element in monomials.into_iter().map(|m| ring.term(m, Scalar::ONE)) {
        if tried.contains(&element) {
            continue;
        }
        let factors = minimal_factors(NAME, algebra, &element, cx)?;
        if factors.len() > 1 {
            return Ok(Some(element));
        }
        if separable_part(&ring.field, &factors[0].0)?.polynomial.len() > algebra.degree() {
            break;
        }
        tried.push(element);
    }
    Ok(None)
}

fn refine(algebra: &Quotient, mut tried: Vec<Polynomial>, cx: &Context) -> Result<Vec<Pair>> {
    let mut variables = algebra
        .staircase()
        .variables()
        .into_iter()
        .map(|x| algebra.ring().variable(x));
    if let Some(x) = variables.rfind(|x| !tried.contains(x)) {
        return split(algebra, x, tried, cx);
    }
    let separated = Separated::new(algebra, cx)?;
    match splitting_monomial(&separated, &mut tried, cx)? {
        Some(element) => split(algebra, element, tried, cx),
        None => Ok(vec![pair(algebra, &separated.contracted(algebra, cx)?)]),
    }
}

/// Algorithm 6.5.
pub fn decompose(algebra: &Quotient, cx: &Context) -> Result<Vec<Pair>> {
    refine(algebra, Vec::new(), cx)
}
