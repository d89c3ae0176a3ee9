//! Rational functions in any number of parameters over a prime field.
//!
//! A fraction is in lowest terms. Its denominator is monic over F_p; over Q both parts have integer coefficients and
//! the denominator's leading one is positive. Sums and products cancel early, by Henrici's rules.

use super::{AnyField, Field, Scalar};
use crate::flint::multivariate::{Multivariate, MultivariateRing};
use crate::random::Rng;
use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

/// The terms of a polynomial in the parameters: exponents and a coefficient.
pub type Terms = Vec<(Vec<u64>, Scalar)>;

/// `prime(names)`.
pub struct FunctionField {
    pub prime: AnyField,
    pub names: Vec<String>,
    ring: Arc<MultivariateRing>,
}

/// A rational function in canonical form.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fraction {
    pub(super) numerator: Multivariate,
    pub(super) denominator: Multivariate,
}

impl Fraction {
    /// The words that the coefficients take.
    pub(super) fn words(&self) -> usize {
        self.numerator.words() + self.denominator.words()
    }
}

/// The greatest common divisor of two polynomials other than zero, and their cofactors.
pub(super) fn cancel<'a>(f: &'a Multivariate, g: &'a Multivariate) -> [Cow<'a, Multivariate>; 3] {
    match [f, g].into_iter().find(|h| h.is_one()) {
        Some(one) => [one, f, g].map(Cow::Borrowed),
        None => f
            .gcd(g)
            .expect("exponents of parameters fit a word")
            .map(Cow::Owned),
    }
}

impl FunctionField {
    pub(super) fn new(prime: AnyField, names: Vec<String>) -> FunctionField {
        let ring = prime
            .flint_ring(names.len())
            .expect("FLINT has every prime field");
        FunctionField { prime, names, ring }
    }

    /// A polynomial in the parameters, with coefficients in the prime field.
    pub fn polynomial(&self, terms: Terms) -> Scalar {
        let (numerator, denominator) = self.prime.to_flint(&self.ring, terms);
        self.canonical(numerator, self.constant(&denominator))
    }

    /// The numerator and the denominator.
    pub fn parts(&self, a: &Scalar) -> (Terms, Terms) {
        let a = self.fraction(a);
        (
            self.prime.flint_terms(&a.numerator),
            self.prime.flint_terms(&a.denominator),
        )
    }

    /// The least multiplier that makes all the elements polynomials, with integer coefficients over Q.
    pub fn common_denominator<'a>(&self, elements: impl IntoIterator<Item = &'a Scalar>) -> Scalar {
        let one = self.constant(&Scalar::ONE);
        let common = elements
            .into_iter()
            .filter(|a| !matches!(a, Scalar::Small(_)))
            .fold(one.clone(), |common, a| {
                let a = self.fraction(a);
                match common.divide_exact(&a.denominator) {
                    Some(_) => common,
                    None => common.mul(&cancel(&common, &a.denominator)[2]),
                }
            });
        self.canonical(common, one)
    }

    /// An element of the prime field, an integer over Q, as a polynomial.
    pub(super) fn constant(&self, c: &Scalar) -> Multivariate {
        self.ring
            .polynomial([(vec![0; self.names.len()], self.prime.flint_coefficient(c))])
    }

    pub(super) fn fraction<'a>(&self, a: &'a Scalar) -> Cow<'a, Fraction> {
        let (numerator, denominator) = match a {
            Scalar::Fraction(fraction) => return Cow::Borrowed(fraction),
            Scalar::Rational(q) => (
                Scalar::from_integer(q.numer()),
                Scalar::from_integer(q.denom()),
            ),
            small => (small.clone(), Scalar::ONE),
        };
        Cow::Owned(Fraction {
            numerator: self.constant(&numerator),
            denominator: self.constant(&denominator),
        })
    }

    fn leading(&self, f: &Multivariate) -> Scalar {
        Scalar::from_flint(f.coefficient(0))
    }

    /// The quotient of coprime polynomials whose denominator is normalised.
    pub(super) fn canonical(&self, numerator: Multivariate, denominator: Multivariate) -> Scalar {
        if numerator.is_zero() {
            Scalar::ZERO
        } else if numerator.is_constant() && denominator.is_constant() {
            self.prime
                .div(&self.leading(&numerator), &self.leading(&denominator))
        } else {
            Scalar::Fraction(Arc::new(Fraction {
                numerator,
                denominator,
            }))
        }
    }

    pub(super) fn add(&self, a: &Scalar, b: &Scalar) -> Scalar {
        match (a, b) {
            (Scalar::Small(0), other) | (other, Scalar::Small(0)) => return other.clone(),
            _ if a.is_prime_constant() && b.is_prime_constant() => return self.prime.add(a, b),
            _ => {}
        }
        let (a, b) = (self.fraction(a), self.fraction(b));
        if a.denominator == b.denominator {
            return self.cancelled(a.numerator.add(&b.numerator), &a.denominator, &[]);
        }
        let [shared, left, right] = cancel(&a.denominator, &b.denominator);
        self.cancelled(
            a.numerator.mul(&right).add(&b.numerator.mul(&left)),
            &shared,
            &[&left, &right],
        )
    }

    /// `numerator` over the product of `shared` and of factors that are coprime to the numerator.
    fn cancelled(
        &self,
        numerator: Multivariate,
        shared: &Multivariate,
        coprime: &[&Multivariate],
    ) -> Scalar {
        if numerator.is_zero() {
            return Scalar::ZERO;
        }
        let denominator = |rest: Multivariate| {
            coprime
                .iter()
                .fold(rest, |product, factor| product.mul(factor))
        };
        if shared.is_one() {
            return self.canonical(numerator, denominator(shared.clone()));
        }
        let [_, numerator, rest] = cancel(&numerator, shared);
        self.canonical(numerator.into_owned(), denominator(rest.into_owned()))
    }

    pub(super) fn neg(&self, a: &Scalar) -> Scalar {
        match a {
            Scalar::Fraction(a) => self.canonical(a.numerator.neg(), a.denominator.clone()),
            constant => self.prime.neg(constant),
        }
    }

    pub(super) fn mul(&self, a: &Scalar, b: &Scalar) -> Scalar {
        match (a, b) {
            (Scalar::Small(0), _) | (_, Scalar::Small(0)) => return Scalar::ZERO,
            (Scalar::Small(1), other) | (other, Scalar::Small(1)) => return other.clone(),
            _ if a.is_prime_constant() && b.is_prime_constant() => return self.prime.mul(a, b),
            _ => {}
        }
        let (a, b) = (self.fraction(a), self.fraction(b));
        let [_, a_numerator, b_denominator] = cancel(&a.numerator, &b.denominator);
        let [_, b_numerator, a_denominator] = cancel(&b.numerator, &a.denominator);
        self.canonical(
            a_numerator.mul(&b_numerator),
            a_denominator.mul(&b_denominator),
        )
    }

    /// The constant that makes a polynomial monic, or over Q makes its leading coefficient positive.
    pub(super) fn normalising_unit(&self, f: &Multivariate) -> Scalar {
        let lead = self.leading(f);
        match self.prime {
            AnyField::Rational if lead.to_rational().is_negative() => Scalar::Small(-1),
            AnyField::Rational => Scalar::ONE,
            _ => self.prime.inverse(&lead),
        }
    }

    pub(super) fn inverse(&self, a: &Scalar) -> Scalar {
        let Scalar::Fraction(a) = a else {
            return self.prime.inverse(a);
        };
        let unit = self.constant(&self.normalising_unit(&a.numerator));
        self.canonical(a.denominator.mul(&unit), a.numerator.mul(&unit))
    }

    /// A constant, unless the prime field has too few of them for this spread: then a polynomial in one parameter.
    pub(super) fn random(&self, rng: &mut Rng, spread: u32) -> Scalar {
        let small_prime = self.prime.characteristic().to_u64().filter(|&p| p > 0);
        let degree = small_prime.map_or(0, |p| (1 + u64::from(spread)).ilog(p));
        let term = |power| {
            let mut exponents = vec![0; self.names.len()];
            exponents[0] = u64::from(power);
            (exponents, self.prime.random(rng, spread))
        };
        self.polynomial((0..=degree).map(term).collect())
    }
}

impl PartialEq for FunctionField {
    fn eq(&self, other: &FunctionField) -> bool {
        self.prime == other.prime && self.names == other.names
    }
}

impl fmt::Debug for FunctionField {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:?}({})", self.prime, self.names.join(","))
    }
}
