//! C. Monico, *Computing the primary decomposition of zero-dimensional ideals*.
//!
//! Each factor f^e of the characteristic polynomial of a random element r gives the piece I + (f(r)^e). An unlucky
//! element merges components, so each piece is tested: it is primary if f has as many roots as the piece has points.

use super::characteristic;
use super::explain::{Pair, explain_factors, pair};
use super::jambor::{Separated, separable_part};
use crate::context::Context;
use crate::engine::Quotient;
use crate::error::Result;
use crate::field::Field;
use crate::poly::{Polynomial, monomial};
use crate::random::{Purpose, Rng};

/// Over an infinite field a linear one, whose polynomial has far smaller coefficients and is as likely to separate.
/// Its own coefficients start small for the same reason.
fn random_element(algebra: &Quotient, round: u32, rng: &mut Rng) -> Polynomial {
    let ring = algebra.ring();
    let spread = (1 << (2 * round).min(24)) - 1;
    let monomials = algebra
        .staircase()
        .monomials
        .iter()
        .filter(|m| ring.field.is_finite() || monomial::degree(m) == 1);
    ring.collect(monomials.map(|m| (m, ring.field.random(rng, spread))))
}

pub fn decompose(algebra: &Quotient, cx: &Context) -> Result<Vec<Pair>> {
    let (k, mut rng) = (&algebra.ring().field, cx.rng(Purpose::Monico));
    let (mut waiting, mut found) = (vec![(algebra.clone(), 0)], Vec::new());
    while let Some((algebra, round)) = waiting.pop() {
        let element = random_element(&algebra, round, &mut rng);
        let factors = characteristic::factors(&algebra, &element, cx)?;
        explain_factors("monico", &algebra, &element, &factors, cx);
        for (piece, (f, exponent)) in algebra
            .split(&element, &factors, cx)?
            .into_iter()
            .zip(&factors)
        {
            if *exponent == 1 {
                found.push(pair(&piece, &piece));
                continue;
            }
            let separated = Separated::new(&piece, &cx.silent())?;
            if separable_part(k, f)?.polynomial.len() > separated.algebra.degree() {
                found.push(pair(&piece, &separated.contracted(&piece, cx)?));
            } else {
                cx.explain(|| {
                    format!(
                        "monico: a piece of degree {} needs another element",
                        piece.degree()
                    )
                });
                waiting.push((piece, round + 1));
            }
        }
    }
    Ok(found)
}
