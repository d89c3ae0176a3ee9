//! Gianni, Trager and Zacharias's algorithm ZPDF, with FGLM for its bases (Jambor, section 7).
//!
//! A random linear form becomes a new last variable. The lexicographic basis then starts with its minimal polynomial,
//! whose factors split the ideal. A piece is primary, in general position, if the element that leads with a power of a
//! variable is a power of a linear polynomial modulo the later ones (their Proposition 7.2), and these
//! linear polynomials generate its prime. Other pieces get a new form.
//! FGLM stops after the first element unless that test needs the rest, whose coefficients are far larger.

use super::explain::{Pair, minimal_factors, pair};
use crate::context::Context;
use crate::engine::{self, Quotient};
use crate::error::{Refusal, Result};
use crate::field::{Field, Scalar};
use crate::poly::{Basis, Block, Order, Polynomial, Ring, factor, monomial};
use crate::random::Purpose;
use std::sync::Arc;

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

/// Proposition 7.2: generators of the prime, if the ideal is primary and in general position. The elements are a
/// lexicographic Gröbner basis by rising leading monomial, which starts with a power of an irreducible f(T).
///
/// The generators are f, and then x + h(T) for each other variable x.
pub fn prime_in_general_position(
    ring: &Arc<Ring>,
    elements: &[Polynomial],
) -> Result<Option<Vec<Polynomial>>> {
    let last = ring.width() - 1;
    let mut prime = vec![factor::squarefree(ring, &ring.monic(&elements[0]), last)?];
    for g in elements {
        let Some(x) = last.checked_sub(prime.len()) else {
            break;
        };
        let is_next = |(lead, _): &(&[u32], &Scalar)| monomial::pure_power(lead) == Some(x);
        let Some(exponent) = g.leading().filter(is_next).map(|(lead, _)| lead[x]) else {
            continue;
        };
        let known = Basis::from_reduced(ring, &prime);
        let reduce =
            |g: Polynomial| engine::normal_forms(&known, &[g]).map(|mut all| all.remove(0));
        let g = ring.monic(&reduce(g.clone())?);
        // If g is (x + h)^m, its derivative of order m - 1 is m! (x + h).
        let linear = ring.monic(&(1..exponent).fold(g.clone(), |g, _| ring.derivative(&g, x)));
        let power = (1..exponent).try_fold(linear.clone(), |power, _| {
            reduce(ring.mul(&power, &linear)?)
        })?;
        if power != g {
            return Ok(None);
        }
        prime.push(linear);
    }
    Ok(Some(prime))
}

/// The quotient by the prime that Proposition 7.2 built, with the form in the place of T.
fn residue_field(
    piece: &Quotient,
    prime: &[Polynomial],
    form: &Polynomial,
    cx: &Context,
) -> Result<Quotient> {
    let (ring, t) = (piece.ring(), piece.ring().width());
    let line = Ring::of_one_variable(&ring.field);
    let only_t = [vec![None; t], vec![Some(0)]].concat();
    let value = |g: &Polynomial| {
        let variable = g.support().into_iter().find(|&x| x < t);
        let mut h = Polynomial::zero(t + 1);
        g.terms()
            .skip(usize::from(variable.is_some()))
            .for_each(|(m, c)| h.push(m, c.clone()));
        let h = piece.evaluate(&line.renamed(&h, &only_t).dense(), form, cx)?;
        Ok(variable.map_or(h.clone(), |x| ring.add(&ring.variable(x), &h)))
    };
    piece.modulo(&prime.iter().map(value).collect::<Result<Vec<_>>>()?, cx)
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
            let basis = lexicographic(&piece, &form, cx)?;
            if let Some(prime) = prime_in_general_position(basis.ring(), &basis.polynomials())? {
                found.push(pair(&piece, &residue_field(&piece, &prime, &form, cx)?));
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
