//! What the zero-dimensional methods share: their result, and the line that `--explain` prints for an element.

use crate::context::Context;
use crate::engine::Quotient;
use crate::error::Result;
use crate::field::Scalar;
use crate::poly::factor::Factors;
use crate::poly::{Basis, Polynomial, Ring};
use crate::univariate::Univariate;

/// A primary ideal and its prime.
pub type Pair = (Basis, Basis);

/// An element with more terms is only counted.
const SPELT_TERMS: usize = 12;

pub fn pair(primary: &Quotient, prime: &Quotient) -> Pair {
    (primary.basis().clone(), prime.basis().clone())
}

fn spelling(ring: &Ring, element: &Polynomial) -> String {
    if element.len() > SPELT_TERMS {
        return format!("an element with {} terms", element.len());
    }
    let term = |(m, c): (&[u32], &Scalar)| {
        let powers = m.iter().zip(&ring.variables).filter(|(e, _)| **e > 0);
        let mut factors: Vec<String> = powers
            .map(|(e, name)| {
                if *e == 1 {
                    name.clone()
                } else {
                    format!("{name}^{e}")
                }
            })
            .collect();
        if *c != Scalar::ONE || factors.is_empty() {
            factors.insert(0, ring.field.text(c));
        }
        factors.join("*")
    };
    element
        .terms()
        .map(term)
        .reduce(|sum, term| format!("{sum}+{term}"))
        .map_or("0".into(), |sum| sum.replace("+-", "-"))
}

/// Tells which element a method tried, and the degrees of the factors that it gave.
pub fn explain_factors(
    method: &str,
    algebra: &Quotient,
    element: &Polynomial,
    factors: &Factors,
    cx: &Context,
) {
    cx.explain(|| {
        let power = |(f, e): &(Univariate, u32)| match e {
            1 => format!("{}", f.degree()),
            _ => format!("{}^{e}", f.degree()),
        };
        let (element, degrees) = (
            spelling(algebra.ring(), element),
            factors.iter().map(power).collect::<Vec<_>>(),
        );
        format!(
            "{method}: in degree {}, {element} gives factors of degrees {}",
            algebra.degree(),
            degrees.join(" ")
        )
    });
}

/// The factors of the minimal polynomial of an element.
pub fn minimal_factors(
    method: &str,
    algebra: &Quotient,
    element: &Polynomial,
    cx: &Context,
) -> Result<Factors> {
    let factors = algebra.factors(element, &algebra.minimal_polynomial(element, cx)?, cx)?;
    explain_factors(method, algebra, element, &factors, cx);
    Ok(factors)
}

/// The degree of the product of the factors.
pub fn total_degree(factors: &Factors) -> usize {
    factors.iter().map(|(f, e)| f.degree() * *e as usize).sum()
}
