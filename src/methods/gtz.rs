//! Gianni, Trager and Zacharias's algorithm ZPDF, with FGLM for its bases (Jambor, section 7).
//!
//! A random linear form becomes a new last variable. The lexicographic basis then starts with its minimal polynomial,
//! whose factors split the ideal. A piece is primary, in general position, if the element that leads with a power of a
//! variable is a power of a linear polynomial modulo the later ones (their Proposition 7.2). Others get a new form.
//! FGLM stops after the first element unless that test needs the rest, whose coefficients are far larger.

use super::explain::{Pair, minimal_factors, pair};
use crate::context::Context;
use crate::engine::{self, Quotient};
use crate::error::{Refusal, Result};
use crate::field::{Field, Scalar};
use crate::poly::{Basis, Block, Order, Polynomial, Ring, monomial};
use crate::random::Purpose;

/// The forms that are tried on one piece. Only a small field runs out of them.
const ROUNDS: u32 = 40;

/// The lexicographic basis of I + (T - form), where T is a new last variable.
fn lexicographic(algebra: &Quotient, form: &Polynomial, cx: &Context) -> Result<Basis> {
    let (ring, width) = (algebra.ring(), algebra.ring().width());
    let first = Block::Weights([vec![0; width], vec![1]].concat());
    let order = Order::new(
        [&[first], ring.order.blocks(), &[Block::Lex(1)]].concat(),
        width + 1,
    )?;
    let wider = Ring::new(
        ring.field.clone(),
        [&ring.variables[..], &["@".into()]].concat(),
        order,
    );
    let up = |f: &Polynomial| wider.renamed(f, &(0..width).map(Some).collect::<Vec<_>>());
    let mut generators: Vec<Polynomial> = algebra.basis().polynomials().iter().map(up).collect();
    generators.push(wider.sub(
        &wider.variable(width),
        &up(&engine::normal_forms(algebra.basis(), std::slice::from_ref(form))?[0]),
    ));
    Quotient::new(&Basis::from_reduced(&wider, &generators))?
        .reordered(&wider.with_order(Order::lex(width + 1)), cx)
}

/// Proposition 7.2, for a lexicographic basis that starts with a power of the irreducible `f`.
fn is_primary_in_general_position(basis: &Basis, f: &[Scalar]) -> Result<bool> {
    let (ring, k, last) = (basis.ring(), &basis.ring().field, basis.ring().width() - 1);
    let mut prime = vec![ring.univariate(f, last)];
    for (i, lead) in basis.leading_monomials().enumerate().skip(1) {
        let Some(x) = monomial::pure_power(lead) else {
            continue;
        };
        let known = Basis::from_reduced(ring, &prime);
        let reduce =
            |g: Polynomial| engine::normal_forms(&known, &[g]).map(|mut all| all.remove(0));
        let (g, exponent) = (ring.monic(&reduce(basis.polynomial(i))?), lead[x]);
        // If g is (x + h)^m, its derivative of order m - 1 is m! (x + h).
        let linear = ring.monic(&(1..exponent).fold(g.clone(), |g, _| ring.derivative(&g, x)));
        if k.int(exponent.into()).is_zero()
            || (1..exponent).try_fold(linear.clone(), |power, _| {
                reduce(ring.mul(&power, &linear)?)
            })? != g
        {
            return Ok(false);
        }
        prime.push(linear);
    }
    Ok(true)
}

/// The characteristic must be zero, or larger than the degree.
pub fn decompose(algebra: &Quotient, cx: &Context) -> Result<Vec<Pair>> {
    let (ring, mut rng) = (algebra.ring(), cx.rng(Purpose::Gtz));
    let (mut waiting, mut found) = (vec![(algebra.clone(), 0)], Vec::new());
    while let Some((algebra, round)) = waiting.pop() {
        if round == ROUNDS {
            return Err(Refusal::Field {
                method: "gtz",
                needs: "a general position, and finds none over this field",
                instead: "`jambor-basis`",
            }
            .into());
        }
        let linear = algebra
            .staircase()
            .monomials
            .iter()
            .filter(|m| monomial::degree(m) == 1);
        let form =
            ring.collect(linear.map(|m| (m, ring.field.random(&mut rng, 4 << round.min(20)))));
        let factors = minimal_factors("gtz", &algebra, &form, cx)?;
        for (piece, (f, _)) in algebra
            .split(&form, &factors, cx)?
            .into_iter()
            .zip(&factors)
        {
            if f.len() > piece.degree() {
                found.push(pair(&piece, &piece));
                continue;
            }
            if is_primary_in_general_position(&lexicographic(&piece, &form, cx)?, f)? {
                found.push(pair(&piece, &super::abbott::radical(&piece, &cx.silent())?));
            } else {
                cx.explain(|| {
                    format!(
                        "gtz: a piece of degree {} is not in general position",
                        piece.degree()
                    )
                });
                waiting.push((piece, round + 1));
            }
        }
    }
    Ok(found)
}
