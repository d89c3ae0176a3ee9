//! The reduction to dimension zero: the radical and the primes of an ideal over K(u), contracted to K[u, x].
//!
//! Minimal polynomials over K(u) come from eliminations in K[u, x], so no fraction is formed (Laplagne, Remark 2).
//! Only what is inseparable goes to Jambor's methods over K(u) itself.

use super::{finite, jambor};
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::field::Field;
use crate::ideal::Localized;
use crate::poly::{Basis, Polynomial, factor};
use crate::random::{Purpose, Rng};
use std::cmp::Reverse;

/// How many linear forms are tried, after the variables. One that is not primitive is rare in a separable algebra.
const FORMS: u32 = 4;

/// An irreducible factor of the minimal polynomial of an element over K(u).
pub struct Factor {
    /// The exponents, falling, each with its coefficient in K[u].
    coefficients: Vec<(u32, Polynomial)>,
    element: Polynomial,
    pub degree: u32,
    pub multiplicity: u32,
    separable: bool,
}

impl Factor {
    /// Its value at the element, by Horner's rule.
    pub fn value(&self, local: &Localized, cx: &Context) -> Result<Polynomial> {
        let (mut value, mut exponent) = (local.ring().zero(), self.degree);
        for (lower, c) in &self.coefficients {
            let raised = self.times_power(value, exponent - lower, local, cx)?;
            (value, exponent) = (local.ring().add(&raised, c), *lower);
        }
        self.times_power(value, exponent, local, cx)
    }

    /// `f` times a power of the element. The powers of a sum are long, so they are reduced modulo the ideal.
    fn times_power(
        &self,
        f: Polynomial,
        exponent: u32,
        local: &Localized,
        cx: &Context,
    ) -> Result<Polynomial> {
        let ring = local.ring();
        if self.element.len() <= 1 {
            return ring.mul(&f, &ring.pow(&self.element, exponent)?);
        }
        (0..exponent).try_fold(f, |f, _| {
            let product = [ring.mul(&f, &self.element)?];
            Ok(engine::normal_forms_within(&local.ideal, &product, &cx.budget)?.remove(0))
        })
    }
}

pub fn minimal_factors(
    local: &Localized,
    element: &Polynomial,
    cx: &Context,
) -> Result<Vec<Factor>> {
    let (ring, t) = (local.ring(), local.ring().width());
    let (wider, polynomial) = local.minimal_polynomial(element, cx)?;
    let describe = |(f, multiplicity): (Polynomial, u32)| {
        let mut terms: Vec<_> = f.terms().collect();
        terms.sort_by_key(|(m, _)| Reverse(m[t]));
        let coefficients = terms.chunk_by(|(m, _), (n, _)| m[t] == n[t]).map(|run| {
            let lowered = run.iter().map(|&(m, c)| (&m[..t], c.clone()));
            (run[0].0[t], ring.collect(lowered))
        });
        Factor {
            coefficients: coefficients.collect(),
            element: element.clone(),
            degree: f.degree_in(t),
            multiplicity,
            separable: !wider.derivative(&f, t).is_zero(),
        }
    };
    let factors = factor::factor(&wider, &polynomial)?.into_iter();
    Ok(factors
        .filter(|(f, _)| f.degree_in(t) > 0)
        .map(describe)
        .collect())
}

/// The intersection of the minimal primes on which u is independent, by Seidenberg's lemma (Laplagne, Proposition 1).
pub fn radical(local: &Localized, cx: &Context) -> Result<Basis> {
    // Over a perfect field, Jambor's Algorithm 4.8 is that lemma.
    if local.independent.is_empty() {
        return finite::radical(&local.ideal, &[], jambor::radical, cx);
    }
    let (mut local, mut separable) = (local.clone(), true);
    for x in local.dependent.clone().into_iter().rev() {
        let ring = local.ring().clone();
        let factors = minimal_factors(&local, &ring.variable(x), cx)?;
        separable &= factors.iter().all(|f| f.separable);
        if factors.iter().any(|f| f.multiplicity > 1) {
            let times = |product: Polynomial, f: &Factor| ring.mul(&product, &f.value(&local, cx)?);
            local = local.with(&[factors.iter().try_fold(ring.one(), times)?], cx)?;
        }
        // A variable that generates the algebra makes it K(u)[T] modulo a squarefree polynomial.
        if local.degree() == factors.iter().map(|f| f.degree).sum::<u32>() {
            return local.contract(cx);
        }
    }
    if separable {
        return local.contract(cx);
    }
    let radical = finite::radical(&local.over_fractions(cx)?, &[], jambor::radical, cx)?;
    local.contract_from_fractions(&radical, cx)
}

/// The minimal primes on which u is independent. An algebra is split by the factors of minimal polynomials, until one
/// element generates it and has an irreducible one.
pub fn primes(local: &Localized, cx: &Context) -> Result<Vec<Basis>> {
    if local.independent.is_empty() {
        return points(&local.ideal, cx);
    }
    let degree = local.degree();
    if degree == 1 {
        return Ok(vec![local.contract(cx)?]);
    }
    let (ring, mut rng) = (local.ring(), cx.rng(Purpose::FibreElements));
    let variables = local.dependent.iter().rev().map(|&x| Ok(ring.variable(x)));
    let forms = (0..FORMS).map(|round| linear_form(local, round, &mut rng));
    for element in variables.chain(forms) {
        match &minimal_factors(local, &element?, cx)?[..] {
            [only] if only.multiplicity == 1 && degree == only.degree => {
                return Ok(vec![local.contract(cx)?]);
            }
            [only] if only.multiplicity == 1 => {}
            factors => {
                let pieces = factors
                    .iter()
                    .map(|f| primes(&local.with(&[f.value(local, cx)?], cx)?, cx));
                return Ok(pieces.collect::<Result<Vec<_>>>()?.concat());
            }
        }
    }
    points(&local.over_fractions(cx)?, cx)?
        .iter()
        .map(|prime| local.contract_from_fractions(prime, cx))
        .collect()
}

/// The primes of a zero-dimensional ideal, by Jambor's methods.
fn points(ideal: &Basis, cx: &Context) -> Result<Vec<Basis>> {
    let decompose = if ideal.ring().field.is_finite() {
        jambor::basis::decompose
    } else {
        jambor::linear::decompose
    };
    let pairs = finite::components(ideal, &[], decompose, cx)?;
    Ok(pairs.into_iter().map(|(_, prime)| prime).collect())
}

/// A random linear form in x. A tiny field has few constants, so in the later rounds u supplies coefficients too.
fn linear_form(local: &Localized, round: u32, rng: &mut Rng) -> Result<Polynomial> {
    let ring = local.ring();
    local.dependent.iter().try_fold(ring.zero(), |sum, &x| {
        let mut coefficient = ring.constant(ring.field.random(rng, 2 << round));
        if round >= FORMS / 2 && rng.below(2) == 0 {
            let u = local.independent[rng.below(local.independent.len() as u64) as usize];
            coefficient = ring.add(&coefficient, &ring.variable(u));
        }
        Ok(ring.add(&sum, &ring.mul(&coefficient, &ring.variable(x))?))
    })
}
