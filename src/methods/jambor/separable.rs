//! The separable part of a polynomial, which has each of its roots once (Jambor, Algorithm 4.6).
//!
//! Over K = F_p(t) its coefficients may lie in L = F_p(t^(1/r)), for a power r of p. We hold L as K itself, with
//! t^(1/r) written as t: then K embeds by t -> t^r, and the r-th root of an element of K is written like the element.
//! The field must have no algebraic generator, so that every constant is its own p-th root.

use crate::error::Result;
use crate::field::{AnyField, Scalar};
use crate::poly::{Polynomial, Ring, factor};
use crate::univariate;

/// A monic separable polynomial over the field of the `root`-th roots of the parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct Separable {
    pub polynomial: Vec<Scalar>,
    pub root: u64,
}

/// An element in the field of the `root`-th roots of the parameters.
pub fn embed(k: &AnyField, a: &Scalar, root: u64) -> Scalar {
    if root == 1 {
        a.clone()
    } else {
        k.map_monomials(k, a, |m| m.iter().map(|e| e * root).collect())
    }
}

impl Separable {
    /// The coefficients in a field of higher roots.
    pub fn over(&self, k: &AnyField, root: u64) -> Vec<Scalar> {
        self.polynomial
            .iter()
            .map(|c| embed(k, c, root / self.root))
            .collect()
    }

    /// The same polynomial over the least field of roots that holds it.
    fn lowered(mut self, k: &AnyField, p: u64) -> Separable {
        let is_embedded = |c: &Scalar| {
            let (numerator, denominator) = k.fraction(c);
            numerator
                .iter()
                .chain(&denominator)
                .flat_map(|(m, _)| m)
                .all(|e| e % p == 0)
        };
        while self.root > 1 && self.polynomial.iter().all(is_embedded) {
            let lower = |c| k.map_monomials(k, c, |m| m.iter().map(|e| e / p).collect());
            self = Separable {
                polynomial: self.polynomial.iter().map(lower).collect(),
                root: self.root / p,
            };
        }
        self
    }
}

/// The separable part of a monic polynomial. Over a perfect field it is the squarefree part.
pub fn separable_part(k: &AnyField, f: &[Scalar]) -> Result<Separable> {
    if k.is_perfect() {
        return Ok(Separable {
            polynomial: factor::squarefree_part(k, f)?.into(),
            root: 1,
        });
    }
    let ring = &*Ring::of_one_variable(k);
    let f = ring.univariate(f, 0);
    let repeated = factor::gcd(ring, &f, &ring.derivative(&f, 0))?;
    // The roots whose multiplicity is prime to the characteristic.
    let simple = factor::cofactor(ring, &f, &repeated)?;
    let simple_part = Separable {
        polynomial: simple.dense(),
        root: 1,
    };
    let Some(p) = k
        .characteristic()
        .to_u64()
        .filter(|p| (1..=f.degree()).contains(p))
    else {
        return Ok(simple_part);
    };
    let power = without_roots_of(ring, repeated, simple)?;
    if power.degree() == 0 {
        return Ok(simple_part);
    }
    let rest = separable_part(
        k,
        &power
            .dense()
            .into_iter()
            .step_by(p as usize)
            .collect::<Vec<_>>(),
    )?;
    let root = rest.root * p;
    let polynomial = univariate::mul(k, &simple_part.over(k, root), &rest.polynomial);
    Ok(Separable { polynomial, root }.lowered(k, p))
}

/// `g / gcd(g, h^n)` for n = deg g.
fn without_roots_of(ring: &Ring, mut g: Polynomial, mut h: Polynomial) -> Result<Polynomial> {
    loop {
        let common = factor::gcd(ring, &g, &h)?;
        if common.degree() == 0 {
            return Ok(g);
        }
        g = factor::cofactor(ring, &g, &common)?;
        h = ring.mul(&common, &common)?;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::Field;
    use crate::field::tests::{functions, prime};

    #[test]
    fn multiplicities_that_the_characteristic_divides_are_removed() {
        let k = prime("3");
        let roots = [0, 1, 2].map(|c| vec![k.int(c), Scalar::ONE]);
        for exponents in [[1, 1, 1], [3, 1, 2], [9, 6, 7], [10, 3, 27]] {
            let powers: Vec<_> = roots
                .iter()
                .zip(exponents)
                .map(|(f, e)| univariate::pow(&k, f, e))
                .collect();
            let found = separable_part(&k, &univariate::product(&k, &powers)).unwrap();
            assert_eq!(
                found,
                Separable {
                    polynomial: univariate::product(&k, &roots),
                    root: 1
                }
            );
        }
    }

    #[test]
    fn roots_of_the_parameter_are_taken_only_when_needed() {
        let k = functions(prime("2"), "t");
        let binomial = |degree: usize, power: u64| {
            [
                vec![k.pow(&k.parameter(0), power)],
                vec![Scalar::ZERO; degree - 1],
                vec![Scalar::ONE],
            ]
            .concat()
        };
        assert_eq!(
            separable_part(&k, &binomial(4, 4)).unwrap(),
            Separable {
                polynomial: binomial(1, 1),
                root: 1
            }
        );
        assert_eq!(
            separable_part(&k, &binomial(4, 2)).unwrap(),
            Separable {
                polynomial: binomial(1, 1),
                root: 2
            }
        );
        // (T^4 + t)(T + t) has the roots s and s^4, for s^4 = t.
        let found =
            separable_part(&k, &univariate::mul(&k, &binomial(4, 1), &binomial(1, 1))).unwrap();
        assert_eq!(
            found,
            Separable {
                polynomial: univariate::mul(&k, &binomial(1, 1), &binomial(1, 4)),
                root: 4
            }
        );
    }
}
