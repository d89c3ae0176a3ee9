//! Polynomials over the fields that FLINT has (prime fields, and extensions of word primes), to and from its form.

use super::{AnyField, Scalar, Terms, clear_denominators};
use crate::flint::multivariate::{Coefficient, Domain, Multivariate, MultivariateRing};
use std::sync::Arc;

impl Scalar {
    pub(super) fn from_flint(c: Coefficient) -> Scalar {
        match c {
            Coefficient::Word(c) => Scalar::Small(c as i64),
            Coefficient::Integer(c) => Scalar::from_integer(&c),
            Coefficient::Galois(c) => {
                Scalar::from_coordinates(c.iter().map(|&c| Scalar::Small(c as i64)).collect())
            }
        }
    }
}

fn words(residues: &[Scalar]) -> Vec<u64> {
    residues.iter().map(|c| c.word().into()).collect()
}

impl AnyField {
    /// FLINT's polynomial ring over this field (over Z for Q), if it has one.
    pub fn flint_ring(&self, variables: usize) -> Option<Arc<MultivariateRing>> {
        let domain = match self {
            AnyField::Word(k) => Domain::Word(k.p().into()),
            AnyField::Large(p) => Domain::Large((**p).clone()),
            AnyField::Rational => Domain::Integers,
            AnyField::Extension(k) => match k.base {
                AnyField::Word(base) => Domain::Galois {
                    prime: base.p().into(),
                    modulus: words(&k.minpoly),
                },
                _ => return None,
            },
            AnyField::Function(_) => return None,
        };
        Some(MultivariateRing::new(domain, variables))
    }

    /// An element, which over Q must be an integer.
    pub(super) fn flint_coefficient(&self, c: &Scalar) -> Coefficient {
        match self {
            AnyField::Word(_) => Coefficient::Word(c.word().into()),
            AnyField::Extension(_) => Coefficient::Galois(words(c.coordinates())),
            _ => Coefficient::Integer(c.to_rational().numer().clone()),
        }
    }

    /// A polynomial as a numerator in `ring` and a denominator, which is 1 except over Q.
    pub fn to_flint(&self, ring: &Arc<MultivariateRing>, terms: Terms) -> (Multivariate, Scalar) {
        if *self != AnyField::Rational {
            return (
                ring.polynomial(terms.iter().map(|(m, c)| (m, self.flint_coefficient(c)))),
                Scalar::ONE,
            );
        }
        let (monomials, coefficients): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
        let (numerators, denominator) = clear_denominators(&coefficients);
        let numerator = ring.polynomial(
            monomials
                .into_iter()
                .zip(numerators.into_iter().map(Coefficient::Integer)),
        );
        (numerator, Scalar::from_integer(&denominator))
    }

    pub fn flint_terms(&self, f: &Multivariate) -> Terms {
        f.terms().map(|(m, c)| (m, Scalar::from_flint(c))).collect()
    }
}

/// The terms of a dense polynomial in one variable.
pub fn dense_to_terms(f: &[Scalar]) -> Terms {
    f.iter()
        .enumerate()
        .rev()
        .filter(|(_, c)| !c.is_zero())
        .map(|(e, c)| (vec![e as u64], c.clone()))
        .collect()
}

/// The dense form of terms in one variable, with distinct exponents.
pub fn terms_to_dense(terms: Terms) -> Vec<Scalar> {
    let mut f = vec![
        Scalar::ZERO;
        terms
            .iter()
            .map(|(m, _)| m[0] as usize + 1)
            .max()
            .unwrap_or(0)
    ];
    terms.into_iter().for_each(|(m, c)| f[m[0] as usize] = c);
    f
}
