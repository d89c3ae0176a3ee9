//! The radical, and the tests for radical, maximal and primary ideals. A test that fails gives the element that shows it.

use super::{NAME, random_form, variables};
use crate::context::Context;
use crate::engine::Quotient;
use crate::error::Result;
use crate::methods::explain::{minimal_factors, total_degree};
use crate::poly::{Polynomial, factor};
use crate::random::Purpose;

/// Algorithm 4.7: a variable whose minimal polynomial is not squarefree.
pub fn non_radical(algebra: &Quotient, cx: &Context) -> Result<Option<Polynomial>> {
    for x in variables(algebra) {
        let minimal = algebra.minimal_polynomial(&x, cx)?;
        cx.explain(|| {
            format!(
                "{NAME}: a variable has a minimal polynomial of degree {}",
                minimal.len() - 1
            )
        });
        if factor::squarefree_part(&algebra.ring().field, &minimal)?.len() < minimal.len() {
            return Ok(Some(x));
        }
        if minimal.len() > algebra.degree() {
            break;
        }
    }
    Ok(None)
}

/// Algorithm 4.8: the quotient by the nilradical.
pub fn radical(algebra: &Quotient, cx: &Context) -> Result<Quotient> {
    let mut algebra = algebra.clone();
    for x in variables(&algebra) {
        let minimal = algebra.minimal_polynomial(&x, cx)?;
        let part = factor::squarefree_part(&algebra.ring().field, &minimal)?;
        let degree = part.len() - 1;
        if part.len() < minimal.len() {
            algebra = algebra.modulo_values(&[(x, part)], cx)?;
        }
        cx.explain(|| {
            format!(
                "{NAME}: a squarefree part of degree {degree} leaves degree {}",
                algebra.degree()
            )
        });
        if degree == algebra.degree() {
            break;
        }
    }
    Ok(algebra)
}

/// The end of Algorithms 4.16 and 4.19: an element that splits a reduced algebra, unless that is a field.
fn splitting_element(reduced: &Quotient, cx: &Context) -> Result<Option<Polynomial>> {
    let (mut rng, mut round) = (cx.rng(Purpose::Abbott), 0);
    if reduced.ring().field.is_finite() {
        let fixed = reduced.fixed_space(cx)?;
        cx.explain(|| {
            format!(
                "{NAME}: Frobenius fixes a space of dimension {}",
                fixed.len()
            )
        });
        return Ok(fixed.into_iter().nth(1));
    }
    loop {
        let form = random_form(reduced, round, &mut rng);
        match minimal_factors(NAME, reduced, &form, cx)? {
            factors if factors.len() > 1 => return Ok(Some(form)),
            factors if total_degree(&factors) == reduced.degree() => return Ok(None),
            _ => round += 1,
        }
    }
}

/// Algorithm 4.16, for a proper ideal: an element whose minimal polynomial is reducible.
pub fn non_maximal(algebra: &Quotient, cx: &Context) -> Result<Option<Polynomial>> {
    for x in variables(algebra) {
        match &minimal_factors(NAME, algebra, &x, cx)?[..] {
            [(f, 1)] if f.len() > algebra.degree() => return Ok(None),
            [(_, 1)] => {}
            _ => return Ok(Some(x)),
        }
    }
    splitting_element(algebra, cx)
}

/// Algorithm 4.19, for a proper ideal: an element whose minimal polynomial has coprime factors.
pub fn non_primary(algebra: &Quotient, cx: &Context) -> Result<Option<Polynomial>> {
    let mut algebra = algebra.clone();
    for x in variables(&algebra) {
        let factors = minimal_factors(NAME, &algebra, &x, cx)?;
        let [(f, exponent)] = &factors[..] else {
            return Ok(Some(x));
        };
        if total_degree(&factors) == algebra.degree() {
            return Ok(None);
        }
        if *exponent > 1 {
            algebra = algebra.modulo_values(&[(x, f.clone())], cx)?;
        }
    }
    splitting_element(&algebra, cx)
}
