//! Solving an equation for a variable that occurs linearly in it.
//!
//! Where g is invertible, gx + h = 0 is solved by x = -h/g. That is an isomorphism onto a set with one variable
//! fewer, so it matches irreducible components one to one.

use crate::context::Context;
use crate::error::Result;
use crate::poly::{Polynomial, Ring};
use std::sync::Arc;

/// The work of one term of a product, beside that of its exponents.
const WORK_PER_TERM: f64 = 60.0;
/// The work that each word of a rational function adds to that, mostly in greatest common divisors.
const WORK_PER_WORD: f64 = 200.0;

/// The equation `coefficient * variable + rest = 0`, where neither polynomial involves the variable.
#[derive(Clone, Debug)]
pub struct Substitution {
    pub variable: usize,
    pub coefficient: Polynomial,
    pub rest: Polynomial,
    /// The other equations in which the variable occurred. They are often of lower degree than what they became.
    pub companions: Vec<Polynomial>,
}

/// The coefficients of a polynomial in one variable, by falling exponent.
pub fn coefficients(ring: &Ring, f: &Polynomial, x: usize) -> Vec<(u32, Polynomial)> {
    let mut parts: Vec<(u32, Polynomial)> = Vec::new();
    let mut lowered = vec![0; ring.width()];
    for (m, c) in f.terms() {
        let known = parts.iter().position(|(exponent, _)| *exponent == m[x]);
        let place = known.unwrap_or_else(|| {
            parts.push((m[x], ring.zero()));
            parts.len() - 1
        });
        lowered.copy_from_slice(m);
        lowered[x] = 0;
        parts[place].1.push(&lowered, c.clone());
    }
    parts.sort_by_key(|(exponent, _)| std::cmp::Reverse(*exponent));
    parts
}

/// The most terms that a power of a polynomial with `terms` terms can have.
pub fn terms_of_power(terms: usize, exponent: u32) -> f64 {
    if exponent <= 1 {
        return if exponent == 0 {
            1.0
        } else {
            terms.max(1) as f64
        };
    }
    let (others, exponent) = (terms.max(1) - 1, exponent as usize);
    let (few, many) = (others.min(exponent), others.max(exponent));
    (1..=few).map(|i| (many + i) as f64 / i as f64).product()
}

/// The words in the coefficients beyond one for each term, if those have parameters.
pub fn parameter_words(ring: &Ring, f: &Polynomial) -> usize {
    if ring.field.transcendentals().is_empty() {
        return 0;
    }
    let beyond = f.coefficients().iter().map(|c| c.words().saturating_sub(1));
    beyond.sum::<u64>() as usize
}

/// The product, charged to the budget.
pub fn product(ring: &Ring, f: &Polynomial, g: &Polynomial, cx: &Context) -> Result<Polynomial> {
    let terms = f.len() as f64 * g.len() as f64;
    let fractions = g.len() * parameter_words(ring, f) + f.len() * parameter_words(ring, g);
    let work = terms * (WORK_PER_TERM + 4.0 * ring.width() as f64);
    cx.budget
        .spend((work + WORK_PER_WORD * fractions as f64) as u64)?;
    ring.mul(f, g)
}

/// `f * base^exponent`, charged to the budget.
pub fn times_power(
    ring: &Ring,
    f: Polynomial,
    base: &Polynomial,
    exponent: u32,
    cx: &Context,
) -> Result<Polynomial> {
    if exponent == 0 || f.is_zero() {
        Ok(f)
    } else if base.len() <= 1 {
        product(ring, &f, &ring.pow(base, exponent)?, cx)
    } else {
        (0..exponent).try_fold(f, |f, _| product(ring, &f, base, cx))
    }
}

impl Substitution {
    /// `f` must have degree one in the variable.
    pub fn new(ring: &Ring, f: &Polynomial, variable: usize) -> Substitution {
        let mut parts = coefficients(ring, f, variable).into_iter();
        let mut next = || parts.next().map_or_else(|| ring.zero(), |(_, part)| part);
        Substitution {
            variable,
            coefficient: next(),
            rest: next(),
            companions: Vec::new(),
        }
    }

    pub fn equation(&self, ring: &Ring) -> Result<Polynomial> {
        let linear = ring.mul(&self.coefficient, &ring.variable(self.variable))?;
        Ok(ring.add(&linear, &self.rest))
    }

    /// Whether the variable becomes a polynomial in the others.
    pub fn is_polynomial(&self) -> bool {
        self.coefficient.degree() == 0
    }

    /// The numerator of `f` after the substitution.
    pub fn apply(&self, ring: &Ring, f: &Polynomial, cx: &Context) -> Result<Polynomial> {
        let top = f.degree_in(self.variable);
        if top == 0 {
            return Ok(f.clone());
        }
        let value = ring.neg(&self.rest);
        let (mut sum, mut denominator, mut previous) = (ring.zero(), ring.one(), top);
        for (exponent, part) in coefficients(ring, f, self.variable) {
            let gap = previous - exponent;
            denominator = times_power(ring, denominator, &self.coefficient, gap, cx)?;
            sum = ring.add(
                &times_power(ring, sum, &value, gap, cx)?,
                &product(ring, &part, &denominator, cx)?,
            );
            previous = exponent;
        }
        times_power(ring, sum, &value, previous, cx)
    }
}

/// The numbers of terms in g and h, for an equation gx + h.
#[derive(Clone, Copy)]
pub struct Lengths {
    pub coefficient: usize,
    pub rest: usize,
}

impl Lengths {
    /// A bound on the number of terms that a polynomial gains by the substitution, from its [`profile`].
    pub fn growth(self, profile: &[(u32, usize)]) -> f64 {
        let Some(&(top, _)) = profile.last() else {
            return 0.0;
        };
        let size =
            |e: u32| terms_of_power(self.rest, e) * terms_of_power(self.coefficient, top - e);
        profile
            .iter()
            .map(|&(e, terms)| (size(e) - 1.0) * terms as f64)
            .sum()
    }
}

/// The exponents of a variable in a polynomial, rising, each with its number of terms.
pub fn profile(f: &Polynomial, x: usize) -> Vec<(u32, usize)> {
    let mut counts: Vec<(u32, usize)> = Vec::new();
    for m in f.monomials().iter() {
        match counts.binary_search_by_key(&m[x], |&(e, _)| e) {
            Ok(place) => counts[place].1 += 1,
            Err(place) => counts.insert(place, (m[x], 1)),
        }
    }
    counts
}

/// The numerator of `f` after all the substitutions.
pub fn image(
    ring: &Ring,
    f: Polynomial,
    solved: &[Arc<Substitution>],
    cx: &Context,
) -> Result<Polynomial> {
    solved
        .iter()
        .try_fold(f, |f, step| match f.degree_in(step.variable) {
            0 => Ok(f),
            _ => step.apply(ring, &f, cx),
        })
}
