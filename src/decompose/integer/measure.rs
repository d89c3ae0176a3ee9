//! Dimensions and degrees over Z, from the leading terms of a strong degrevlex basis.
//!
//! At a prime p, the leading terms whose coefficients p^(k+1) does not divide generate a monomial ideal L_k. The quotient
//! by an ideal that holds a power of p has as many copies of F_p in each degree as the quotients by all the L_k together.

use crate::engine::integer::StrongBasis;
use crate::field::{AnyField, Scalar};
use crate::poly::{Basis, Measure, Polynomial, measure_of_multiples, monomial};
use rug::Integer;

/// The monomial ideal of the leading terms whose coefficients pass the test.
fn leading_ideal(ideal: &StrongBasis, passes: impl Fn(&Integer) -> bool) -> Basis {
    let (ring, mut minimal) = (ideal.ring().with_field(AnyField::Rational), Vec::new());
    for (m, _) in ideal.leading_terms().filter(|(_, c)| passes(c)) {
        if !minimal.iter().any(|d: &&[u32]| monomial::divides(d, m)) {
            minimal.push(m);
        }
    }
    let terms: Vec<Polynomial> = minimal.iter().map(|m| ring.term(m, Scalar::ONE)).collect();
    Basis::from_reduced(&ring, &terms)
}

fn valuation(n: &Integer, p: &Integer) -> u32 {
    n.clone().remove_factor(p).1
}

fn level(ideal: &StrongBasis, p: &Integer, k: u32) -> Basis {
    leading_ideal(ideal, |c| valuation(c, p) <= k)
}

/// The Krull dimension, and the degree over Q.
pub fn of_ideal(ideal: &StrongBasis) -> Measure {
    let rational = leading_ideal(ideal, |_| true).measure();
    let generic = rational.dimension + i64::from(rational.dimension >= 0);
    let special = coprime_base(ideal.leading_terms().map(|(_, c)| c)).into_iter();
    let special = special.map(|n| level(ideal, &n, 0).measure().dimension);
    Measure {
        dimension: special.fold(generic, i64::max),
        degree: rational.degree,
    }
}

/// The dimension and degree of a primary ideal of this characteristic. The degree is that of its prime, over Q or over
/// F_p, times its length.
pub fn of_primary(ideal: &StrongBasis, characteristic: &Integer) -> Measure {
    if *characteristic == 0 {
        return of_ideal(ideal);
    }
    let dimension = level(ideal, characteristic, 0).measure().dimension;
    let levels =
        (0..valuation(&ideal.constant(), characteristic)).map(|k| level(ideal, characteristic, k));
    Measure {
        dimension,
        degree: levels
            .map(|level| level.measure().degree_at(dimension))
            .sum(),
    }
}

/// The dimension of outer / inner, for two ideals that hold a power of p. It is -1 if they are equal.
pub fn gap(outer: &StrongBasis, inner: &StrongBasis, p: &Integer) -> i64 {
    let multiples = |(m, c): (&[u32], Integer)| {
        measure_of_multiples(level(inner, p, valuation(&c, p)).leading_monomials(), m).dimension
    };
    outer.leading_terms().map(multiples).max().unwrap_or(-1)
}

/// Coprime numbers above 1, of whose powers each of the given ones is a product. They serve as primes, without factoring.
fn coprime_base(numbers: impl Iterator<Item = Integer>) -> Vec<Integer> {
    let (mut waiting, mut base): (Vec<Integer>, Vec<Integer>) = (numbers.collect(), Vec::new());
    while let Some(n) = waiting.pop() {
        if n == 1 {
            continue;
        }
        match base.iter().position(|b| n.clone().gcd(b) > 1) {
            Some(place) => {
                let b = base.swap_remove(place);
                let gcd = n.clone().gcd(&b);
                waiting.extend([n / &gcd, b / &gcd, gcd]);
            }
            None => base.push(n),
        }
    }
    base
}
