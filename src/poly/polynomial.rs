//! A sparse polynomial as plain data. Its arithmetic belongs to the [`Ring`](super::Ring).

use super::monomial::{self, Monomials};
use crate::field::Scalar;

/// Nonzero terms in falling order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial {
    monomials: Monomials,
    coefficients: Vec<Scalar>,
}

impl Polynomial {
    pub fn zero(width: usize) -> Polynomial {
        Polynomial {
            monomials: Monomials::new(width),
            coefficients: Vec::new(),
        }
    }

    /// Zero, with room for so many terms.
    pub fn with_capacity(width: usize, terms: usize) -> Polynomial {
        Polynomial {
            monomials: Monomials::with_capacity(width, terms),
            coefficients: Vec::with_capacity(terms),
        }
    }

    /// Appends a term that is smaller than all so far. A zero coefficient is dropped.
    pub fn push(&mut self, monomial: &[u32], coefficient: Scalar) {
        if !coefficient.is_zero() {
            self.monomials.push(monomial);
            self.coefficients.push(coefficient);
        }
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    pub fn monomials(&self) -> &Monomials {
        &self.monomials
    }

    pub fn coefficients(&self) -> &[Scalar] {
        &self.coefficients
    }

    pub fn terms(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&[u32], &Scalar)> + ExactSizeIterator + Clone {
        self.monomials.iter().zip(&self.coefficients)
    }

    /// The leading monomial and its coefficient, unless the polynomial is zero.
    pub fn leading(&self) -> Option<(&[u32], &Scalar)> {
        self.terms().next()
    }

    /// The value of a constant polynomial, zero included.
    pub fn as_constant(&self) -> Option<Scalar> {
        self.leading().map_or(Some(Scalar::ZERO), |(m, c)| {
            monomial::is_one(m).then(|| c.clone())
        })
    }

    /// The total degree, and 0 for zero.
    pub fn degree(&self) -> u64 {
        self.monomials
            .iter()
            .map(monomial::degree)
            .max()
            .unwrap_or(0)
    }

    pub fn degree_in(&self, variable: usize) -> u32 {
        self.monomials
            .iter()
            .map(|m| m[variable])
            .max()
            .unwrap_or(0)
    }

    /// The greatest monomial that divides every term of a nonzero polynomial.
    pub fn monomial_content(&self) -> Vec<u32> {
        let mut content = self.monomials.get(0).to_vec();
        for m in self.monomials.iter() {
            for (least, &e) in content.iter_mut().zip(m) {
                *least = e.min(*least);
            }
        }
        content
    }

    /// The quotient of those terms that a monomial divides.
    pub fn divided_by(&self, divisor: &[u32]) -> Polynomial {
        let (mut quotient, mut lowered) = (Polynomial::zero(divisor.len()), divisor.to_vec());
        for (m, c) in self.terms().filter(|(m, _)| monomial::divides(divisor, m)) {
            for (to, (a, b)) in lowered.iter_mut().zip(m.iter().zip(divisor)) {
                *to = a - b;
            }
            quotient.push(&lowered, c.clone());
        }
        quotient
    }

    /// The same terms with other coefficients, of this field or another. Zeros are dropped.
    pub fn map_coefficients(&self, mut map: impl FnMut(&Scalar) -> Scalar) -> Polynomial {
        let mut image = Polynomial::zero(self.monomials.width());
        self.terms().for_each(|(m, c)| image.push(m, map(c)));
        image
    }
}
