//! The distinct irreducible factors of the equations, of which most are seen without a general factoring.

use super::substitution::{Substitution, parameter_words, times_power};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Polynomial, Ring, factor};

/// The work of FLINT's factoring and of its greatest common divisor, for each term and variable.
const FACTORING_WORK: usize = 1500;
const GCD_WORK: usize = 150;

/// The distinct irreducible factors of a nonzero polynomial, each in a canonical scaling.
pub fn distinct_factors(ring: &Ring, f: &Polynomial, cx: &Context) -> Result<Vec<Polynomial>> {
    let content = f.monomial_content();
    let dividing = (0..ring.width()).filter(|&x| content[x] > 0);
    let mut factors: Vec<Polynomial> = dividing.map(|x| ring.variable(x)).collect();
    if f.len() == 1 {
        return Ok(factors);
    }
    let mut core = f.divided_by(&content);
    let support = core.support();
    let size = (core.len() + parameter_words(ring, &core)) * support.len();
    // gx + h is the greatest common divisor of g and h times one irreducible polynomial. A single term has none here.
    let shorter_part = |x: usize| {
        let terms = core.monomials().iter().filter(|m| m[x] == 1).count();
        terms.min(core.len() - terms)
    };
    let linear = support.into_iter().filter(|&x| core.degree_in(x) == 1);
    let Some(x) = linear.min_by_key(|&x| shorter_part(x)) else {
        cx.budget.spend((FACTORING_WORK * size) as u64)?;
        let found = factor::factor(ring, &core)?;
        factors.extend(found.iter().map(|(g, _)| normalized(ring, g)));
        return Ok(factors);
    };
    if shorter_part(x) > 1 {
        cx.budget.spend((GCD_WORK * size) as u64)?;
        let Substitution {
            coefficient, rest, ..
        } = Substitution::new(ring, &core, x);
        let common = factor::gcd(ring, &coefficient, &rest)?;
        if common.degree() > 0 {
            factors.extend(distinct_factors(ring, &common, cx)?);
            core = factor::cofactor(ring, &core, &common)?;
        }
    }
    factors.push(normalized(ring, &core));
    Ok(factors)
}

/// The multiple of `f` that a basis would store.
pub fn normalized(ring: &Ring, f: &Polynomial) -> Polynomial {
    let scaled = ring.field.normalize(f.coefficients().to_vec());
    let mut places = 0..;
    f.map_coefficients(|_| scaled.get(places.next().unwrap_or(0)))
}

pub fn multiplied(ring: &Ring, factors: &[Polynomial]) -> Result<Polynomial> {
    factors.iter().try_fold(ring.one(), |f, g| ring.mul(&f, g))
}

pub fn extend_distinct(list: &mut Vec<Polynomial>, more: Vec<Polynomial>) {
    for f in more {
        if !list.contains(&f) {
            list.push(f);
        }
    }
}

/// A power, charged to the budget.
pub fn power(ring: &Ring, f: &Polynomial, exponent: u32, cx: &Context) -> Result<Polynomial> {
    times_power(ring, ring.one(), f, exponent, cx)
}
