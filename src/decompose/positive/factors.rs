//! The distinct irreducible factors of the equations, of which most are seen without a general factoring.

use super::substitution::{coefficients, parameter_words, times_power};
use crate::context::Context;
use crate::error::Result;
use crate::field::{Field, Scalar};
use crate::poly::{Polynomial, Ring, factor};
use crate::random::Rng;

/// The work of FLINT's factoring and of its greatest common divisor, for each term and variable.
const FACTORING_WORK: usize = 1500;
const GCD_WORK: usize = 150;
const IMAGE_WORK: usize = 30;
/// Up to this degree, values of about this height are tried on a polynomial. In a finite field it takes several tries.
const IMAGE_DEGREE: u64 = 40;
const IMAGE_SPREAD: u32 = 10;
const FINITE_IMAGES: usize = 3;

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
    let Some(x) = irreducible_in(ring, &core, &support, cx)? else {
        cx.budget.spend((FACTORING_WORK * size) as u64)?;
        let found = factor::factor(ring, &core)?;
        factors.extend(found.iter().map(|(g, _)| normalized(ring, g)));
        return Ok(factors);
    };
    // The other factors divide all coefficients in x. A single term has none here.
    let mut parts = coefficients(ring, &core, x);
    parts.sort_by_key(|(_, part)| part.len());
    if parts[0].1.len() > 1 {
        cx.budget.spend((GCD_WORK * size) as u64)?;
        let common = (parts[1..].iter()).try_fold(parts[0].1.clone(), |common, (_, part)| {
            factor::gcd(ring, &common, part)
        })?;
        if common.degree() > 0 {
            factors.extend(distinct_factors(ring, &common, cx)?);
            core = factor::cofactor(ring, &core, &common)?;
        }
    }
    factors.push(normalized(ring, &core));
    Ok(factors)
}

/// A variable that only one irreducible factor has, and that once: it occurs linearly, or values for the other variables
/// leave an irreducible polynomial of the same degree in it.
fn irreducible_in(
    ring: &Ring,
    f: &Polynomial,
    support: &[usize],
    cx: &Context,
) -> Result<Option<usize>> {
    let difficulty = |&x: &usize| {
        let degree = f.degree_in(x);
        let terms = f.monomials().iter().filter(|m| m[x] == degree).count();
        (degree, terms.min(f.len() - terms))
    };
    let Some(x) = support.iter().copied().min_by_key(difficulty) else {
        return Ok(None);
    };
    let degree = f.degree_in(x);
    if degree == 1 {
        return Ok(Some(x));
    }
    if support.len() == 1 || f.degree() > IMAGE_DEGREE {
        return Ok(None);
    }
    let k = ring.field.prime_field();
    let mut rng = Rng::new(0);
    for _ in 0..if k.is_finite() { FINITE_IMAGES } else { 1 } {
        cx.budget
            .spend((IMAGE_WORK * f.len() * support.len()) as u64)?;
        let value = |y: usize| (y != x).then(|| k.random(&mut rng, IMAGE_SPREAD));
        let values: Vec<Option<Scalar>> = (0..ring.width()).map(value).collect();
        let image = ring.at(f, &values);
        if image.degree_in(x) == degree && matches!(factor::factor(ring, &image)?[..], [(_, 1)]) {
            return Ok(Some(x));
        }
    }
    Ok(None)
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

#[cfg(test)]
mod tests {
    use super::super::tests::{generated, systems};
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(300) })]

        #[test]
        fn the_shortcuts_find_the_factors_of_a_general_factoring(
            parts in systems(),
            twice in any::<bool>(),
            field in prop::sample::select(vec!["0", "2", "3", "32003", "(0,t)"]),
        ) {
            let mut ideal = generated(field, &parts);
            ideal.generators.retain(|f| !f.is_zero());
            ideal.generators.extend(ideal.generators.first().filter(|_| twice).cloned());
            let ring = &ideal.ring;
            let product = multiplied(ring, &ideal.generators).unwrap();
            for f in ideal.generators.iter().chain([&product]) {
                let found = distinct_factors(ring, f, &Context::default()).unwrap();
                let expected = factor::factor(ring, f).unwrap();
                prop_assert_eq!(found.len(), expected.len());
                prop_assert!(expected.iter().all(|(g, _)| found.contains(&normalized(ring, g))));
            }
        }
    }
}
