//! A result as rows of numbers: modulo one prime, and over Q.

use crate::field::{Field, Fp, Scalar};
use rug::{Integer, Rational};

/// A result modulo one prime. The numbers of one row should have much the same denominator.
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    /// Whatever else describes the result, such as its monomials. Only images of one shape are combined.
    pub shape: Vec<u32>,
    pub rows: Vec<Vec<u32>>,
}

impl Image {
    /// An image whose shape is known in advance.
    pub fn of_rows(rows: Vec<Vec<u32>>) -> Image {
        Image {
            shape: Vec::new(),
            rows,
        }
    }

    pub fn matches(&self, shape: &[u32], lengths: impl Iterator<Item = usize>) -> bool {
        self.shape == shape && self.rows.iter().map(Vec::len).eq(lengths)
    }
}

/// Rational numbers over one positive denominator.
#[derive(Clone, Debug, PartialEq)]
pub struct Fractions {
    pub numerators: Vec<Integer>,
    pub denominator: Integer,
}

impl Fractions {
    pub fn scalars(&self) -> Vec<Scalar> {
        self.numerators
            .iter()
            .map(|n| Scalar::from_rational(Rational::from((n, &self.denominator))))
            .collect()
    }

    pub(super) fn reduces_to(&self, k: &Fp, residues: &[u32]) -> bool {
        let denominator = k.integer(&self.denominator);
        denominator != 0
            && self
                .numerators
                .iter()
                .zip(residues)
                .all(|(n, r)| k.integer(n) == k.mul(r, &denominator))
    }
}

/// An [`Image`] that is rebuilt over Q.
pub struct Numbers {
    pub shape: Vec<u32>,
    pub rows: Vec<Fractions>,
}
