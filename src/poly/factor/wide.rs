//! Factors of wide or sparse polynomials, found without FLINT. Its memory grows with the cube of the number of variables,
//! and it factors a dense image of the full degree.

use super::{divide_exact, factor};
use crate::error::Result;
use crate::field::{Field, Scalar};
use crate::poly::parameters::checked_exponent;
use crate::poly::{Order, Polynomial, Ring, monomial};
use crate::random::Rng;
use rug::Integer;

/// From this many variables on, or from this degree, the shortcuts here are tried.
const WIDE: usize = 24;
const HIGH_DEGREE: u64 = 200;
/// The variables of an image that may show irreducibility, and the images that are tried.
const IMAGE_WIDTH: usize = 5;
const IMAGES: u64 = 3;

type Factors = Vec<(Polynomial, u32)>;

fn is_wide(ring: &Ring, f: &Polynomial) -> bool {
    ring.width() >= WIDE && f.support().len() >= WIDE
}

pub fn is_awkward(ring: &Ring, f: &Polynomial) -> bool {
    is_wide(ring, f) || f.degree() >= HIGH_DEGREE && f.support().len() > 1
}

/// Whether the Newton polytope is a segment with no lattice point inside, which is no sum of two others (Ostrowski).
/// The terms must have no common variable.
fn is_primitive_binomial(f: &Polynomial) -> bool {
    let exponents = f.monomials().iter().flatten();
    f.len() == 2 && exponents.fold(Integer::new(), |common, &e| common.gcd_u(e)) == 1
}

/// For f = a x + b with a short a: the factors of a that divide f, and what is left, which is then irreducible.
fn by_linear_variable(ring: &Ring, f: &Polynomial) -> Result<Option<Factors>> {
    // A power counts as more terms than there are.
    let mut counts = vec![0usize; ring.width()];
    for m in f.monomials().iter() {
        for (count, &e) in counts.iter_mut().zip(m) {
            *count += if e > 1 { f.len() } else { e as usize };
        }
    }
    let is_short = |&x: &usize| (1..=f.len() / 2).contains(&counts[x]);
    let Some(x) = (0..ring.width())
        .filter(is_short)
        .min_by_key(|&x| counts[x])
    else {
        return Ok(None);
    };
    let coefficient = f.divided_by(ring.variable(x).monomials().get(0));
    let (mut found, mut rest) = (Vec::new(), f.clone());
    for (g, _) in factor(ring, &coefficient)?
        .into_iter()
        .filter(|(g, _)| g.len() > 1)
    {
        let mut multiplicity = 0;
        while let Some(quotient) = divide_exact(ring, &rest, &g)? {
            (rest, multiplicity) = (quotient, multiplicity + 1);
        }
        found.extend((multiplicity > 0).then_some((g, multiplicity)));
    }
    found.push((ring.monic(&rest), 1));
    Ok(Some(found))
}

/// Whether `f` stays irreducible and keeps its degree when each variable becomes a multiple of one of a few. Each factor
/// would keep its degree too, so `f` has none. The images are fixed, since they only choose a route.
fn has_irreducible_image(ring: &Ring, f: &Polynomial) -> Result<bool> {
    let (k, degree) = (&ring.field, f.degree());
    if checked_exponent(degree).is_err() {
        return Ok(false);
    }
    let few = Ring::new(
        k.clone(),
        ring.variables[..IMAGE_WIDTH].to_vec(),
        Order::degrevlex(IMAGE_WIDTH),
    );
    for mut rng in (0..IMAGES).map(Rng::new) {
        let mut draw = |_| {
            let scale = Some(k.random(&mut rng, 0)).filter(|scale| !scale.is_zero());
            (
                scale.unwrap_or(Scalar::ONE),
                rng.below(IMAGE_WIDTH as u64) as usize,
            )
        };
        let images: Vec<(Scalar, usize)> = (0..ring.width()).map(&mut draw).collect();
        let image = few.collect(f.terms().map(|(m, c)| {
            let (mut exponents, mut c) = ([0; IMAGE_WIDTH], c.clone());
            for (&e, (scale, place)) in m.iter().zip(&images).filter(|(e, _)| **e > 0) {
                exponents[*place] += e;
                c = k.mul(&c, &k.pow(scale, e.into()));
            }
            (exponents, c)
        }));
        if image.degree() == degree && matches!(factor(&few, &image)?[..], [(_, 1)]) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The monic irreducible factors of a polynomial that is not linear, if a shortcut gives them.
pub fn factors(ring: &Ring, f: &Polynomial) -> Result<Option<Factors>> {
    let content = f.monomial_content();
    if !monomial::is_one(&content) {
        let mut found = factor(ring, &f.divided_by(&content))?;
        let powers = content.iter().enumerate().filter(|(_, e)| **e > 0);
        found.extend(powers.map(|(x, &e)| (ring.variable(x), e)));
        return Ok(Some(found));
    }
    if let Some(found) = by_linear_variable(ring, f)? {
        return Ok(Some(found));
    }
    let is_irreducible =
        is_primitive_binomial(f) || is_wide(ring, f) && has_irreducible_image(ring, f)?;
    Ok(is_irreducible.then(|| vec![(ring.monic(f), 1)]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::{AnyField, Fp};
    use crate::groebner::tests::ring;

    #[test]
    fn sparse_polynomials_of_high_degree_need_no_dense_image() {
        let ring = ring(AnyField::Rational, 3);
        let binomial =
            |a, b| ring.collect([([a, 0, 0], Scalar::ONE), ([0, b, 0], Scalar::Small(-1))]);
        let count = |f: Polynomial| factor(&ring, &f).unwrap().len();
        assert_eq!(count(binomial(1, 70_000)), 1);
        assert_eq!(count(binomial(70_001, 70_000)), 1);
        assert_eq!(count(binomial(202, 4)), 2);
    }

    #[test]
    fn planted_factors_are_found_and_none_is_invented() {
        for field in [AnyField::Rational, Fp::new(32003).any(), Fp::new(3).any()] {
            let ring = ring(field, 30);
            let powers = |variables: std::ops::Range<usize>, e: u32| {
                variables.fold(ring.one(), |sum, x| {
                    ring.add(&sum, &ring.pow(&ring.variable(x), e).unwrap())
                })
            };
            let (x, short) = (ring.variable(3), powers(0..2, 1));
            let (linear, quadric, other) = (powers(0..30, 1), powers(0..30, 2), powers(4..9, 2));
            for planted in [
                vec![(quadric.clone(), 1)],
                vec![(x, 2), (linear.clone(), 1)],
                vec![(short, 2), (linear, 1)],
                vec![(quadric.clone(), 1), (other, 1)],
                vec![(quadric, 2)],
            ] {
                let f = planted.iter().fold(ring.one(), |f, (g, e)| {
                    ring.mul(&f, &ring.pow(g, *e).unwrap()).unwrap()
                });
                let found = factor(&ring, &f).unwrap();
                assert!(
                    found.len() == planted.len() && planted.iter().all(|one| found.contains(one))
                );
            }
        }
    }
}
