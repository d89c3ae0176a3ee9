//! The field in which parameters take their values: a word prime field, or an extension of a tiny one.

use super::tables::Tables;
use super::{AnyField, Coefficients, Field, Fp, Scalar};
use crate::random::Rng;
use std::borrow::Cow;
use std::fmt;

/// In a smaller field so many points are special that a few fibres say little about the generic one.
const LEAST_ORDER: u32 = 100;
/// The primes below this one have tables for an extension.
const EXTENDED_PRIMES: u32 = 1000;

/// A finite field whose elements are the numbers below its order. The first of them are those of the prime field.
#[derive(Clone, Copy)]
pub struct FibreField {
    pub prime: Fp,
    tables: Option<&'static Tables>,
}

impl FibreField {
    /// The prime field, or an extension if that is tiny.
    pub fn over(prime: Fp) -> FibreField {
        FibreField::extended_below(LEAST_ORDER, prime)
    }

    /// An extension wherever there are tables. It is slower than the prime field, and has more points.
    pub fn extended(prime: Fp) -> FibreField {
        FibreField::extended_below(EXTENDED_PRIMES, prime)
    }

    fn extended_below(bound: u32, prime: Fp) -> FibreField {
        let tables = (prime.p() < bound).then(|| Tables::of(prime.p()));
        FibreField {
            prime,
            tables: tables.flatten(),
        }
    }

    pub fn order(&self) -> u32 {
        self.tables.map_or(self.prime.p(), |tables| tables.order)
    }

    /// The elements in a sequence in which no early part is closed under sums. On such a part, a power of Frobenius
    /// would look like a polynomial of low degree.
    pub fn nth(&self, index: u32) -> u32 {
        match self.tables {
            Some(tables) if index > 0 => tables.power(index),
            _ => index,
        }
    }

    /// How many times longer a small task takes than over a prime field.
    pub fn slowness(&self) -> u64 {
        self.tables.map_or(1, |_| 4)
    }

    /// The same field for the kernels, unless it is an extension.
    #[inline]
    pub fn with_kernels(&self) -> Option<&Fp> {
        self.tables.is_none().then_some(&self.prime)
    }
}

impl fmt::Debug for FibreField {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "GF({})", self.order())
    }
}

impl Field for FibreField {
    type Element = u32;

    fn zero(&self) -> u32 {
        0
    }

    fn one(&self) -> u32 {
        1
    }

    #[inline]
    fn is_zero(&self, a: &u32) -> bool {
        *a == 0
    }

    #[inline]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        match self.tables {
            None => self.prime.add(a, b),
            Some(tables) => tables.plus_product(*a, *b, 1),
        }
    }

    #[inline]
    fn sub(&self, a: &u32, b: &u32) -> u32 {
        match self.tables {
            None => self.prime.sub(a, b),
            Some(tables) => tables.plus_product(*a, *b, self.prime.p() - 1),
        }
    }

    #[inline]
    fn neg(&self, a: &u32) -> u32 {
        self.sub(&0, a)
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        match self.tables {
            None => self.prime.mul(a, b),
            Some(tables) => tables.plus_product(0, *a, *b),
        }
    }

    fn inverse(&self, a: &u32) -> u32 {
        match self.tables {
            None => self.prime.inverse(a),
            Some(tables) => tables.inverse(*a),
        }
    }

    fn int(&self, n: i64) -> u32 {
        self.prime.int(n)
    }

    fn random(&self, rng: &mut Rng, _spread: u32) -> u32 {
        rng.below(self.order().into()) as u32
    }

    fn any(&self) -> AnyField {
        match self.tables {
            None => self.prime.any(),
            Some(tables) => tables.field.clone(),
        }
    }

    fn element(&self, a: &Scalar) -> u32 {
        match self.tables {
            None => self.prime.element(a),
            Some(tables) => tables.element(a),
        }
    }

    fn scalar(&self, a: &u32) -> Scalar {
        match self.tables {
            None => self.prime.scalar(a),
            Some(tables) => tables.scalar(*a),
        }
    }

    fn pack(&self, monic: Vec<u32>) -> Coefficients {
        match self.tables {
            None => self.prime.pack(monic),
            Some(_) => Coefficients::Scalars(monic.iter().map(|a| self.scalar(a)).collect()),
        }
    }

    fn unpack<'a>(&self, stored: &'a Coefficients) -> Cow<'a, [u32]> {
        match stored {
            Coefficients::Scalars(all) => all.iter().map(|a| self.element(a)).collect(),
            words => self.prime.unpack(words),
        }
    }

    fn add_scaled(&self, target: &mut [u32], source: &[u32], factor: &u32) {
        let Some(tables) = self.tables else {
            return self.prime.add_scaled(target, source, factor);
        };
        for (t, &s) in target.iter_mut().zip(source).filter(|_| *factor != 0) {
            *t = tables.plus_product(*t, s, *factor);
        }
    }

    fn scale(&self, target: &mut [u32], factor: &u32) {
        match self.tables {
            None => self.prime.scale(target, factor),
            Some(_) => target.iter_mut().for_each(|t| *t = self.mul(t, factor)),
        }
    }

    fn dot(&self, a: &[u32], b: &[u32]) -> u32 {
        let Some(tables) = self.tables else {
            return self.prime.dot(a, b);
        };
        let pairs = a.iter().zip(b);
        pairs.fold(0, |sum, (&a, &b)| tables.plus_product(sum, a, b))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_compute_what_coordinates_do() {
        for p in [2, 3, 7, 181, 997] {
            let (k, mut rng) = (FibreField::extended(Fp::new(p)), Rng::new(p.into()));
            assert!(k.order() > 4000 && k.order().is_multiple_of(p));
            let exact = k.any();
            let mut samples = vec![0, 1, p - 1, k.order() - 1];
            samples.extend((0..30).map(|_| k.random(&mut rng, 0)));
            samples.extend(samples.clone().iter().map(|a| k.neg(a)));
            for (a, b) in samples
                .iter()
                .flat_map(|a| samples.iter().map(move |b| (a, b)))
            {
                let (x, y) = (&k.scalar(a), &k.scalar(b));
                let expected = [exact.add(x, y), exact.sub(x, y), exact.mul(x, y)];
                let found = [k.add(a, b), k.sub(a, b), k.mul(a, b)];
                assert_eq!(found, expected.map(|z| k.element(&z)));
                assert!(*a == 0 || k.mul(a, &k.inverse(a)) == 1);
            }
        }
    }
}
