//! Primary decomposition by partial and total splittings (Algorithms 4.24 to 4.30).

use super::{NAME, non_primary, radical, variables};
use crate::context::Context;
use crate::engine::Quotient;
use crate::error::Result;
use crate::methods::explain::{Pair, minimal_factors, pair, total_degree};
use crate::poly::Polynomial;
use crate::poly::factor::Factors;

/// An element with the factors of its minimal polynomial, and whether each of its pieces is known to be primary.
struct Splitting {
    element: Polynomial,
    factors: Factors,
    is_total: bool,
}

/// Algorithm 4.24. A primary ideal may have no splitting.
fn splitting(algebra: &Quotient, cx: &Context) -> Result<Option<Splitting>> {
    let by = |element: Polynomial, total: usize| -> Result<Splitting> {
        let factors = minimal_factors(NAME, algebra, &element, cx)?;
        Ok(Splitting {
            element,
            is_total: total_degree(&factors) == total,
            factors,
        })
    };
    for x in variables(algebra) {
        let found = by(x, algebra.degree())?;
        if found.is_total || found.factors.len() > 1 {
            return Ok(Some(found));
        }
    }
    if algebra.ring().field.is_finite() {
        // Algorithm 4.26.
        let fixed = algebra.fixed_space(cx)?;
        cx.explain(|| {
            format!(
                "{NAME}: Frobenius fixes a space of dimension {}",
                fixed.len()
            )
        });
        return fixed
            .get(1)
            .map(|element| by(element.clone(), fixed.len()))
            .transpose();
    }
    // Algorithm 4.28 draws linear forms until one splits the ideal. The primary test ends with such a form.
    non_primary(algebra, cx)?
        .map(|form| by(form, algebra.degree()))
        .transpose()
}

/// Algorithms 4.29 and 4.30.
pub fn decompose(algebra: &Quotient, cx: &Context) -> Result<Vec<Pair>> {
    let with_prime =
        |primary: &Quotient| radical(primary, &cx.silent()).map(|prime| pair(primary, &prime));
    let Some(Splitting {
        element,
        factors,
        is_total,
    }) = splitting(algebra, cx)?
    else {
        return Ok(vec![with_prime(algebra)?]);
    };
    let mut found = Vec::new();
    for (piece, (f, _)) in algebra.split(&element, &factors, cx)?.iter().zip(&factors) {
        if f.len() > piece.degree() {
            found.push(pair(piece, piece));
        } else if is_total {
            found.push(with_prime(piece)?);
        } else {
            found.extend(decompose(piece, cx)?);
        }
    }
    Ok(found)
}
