//! Hilbert series for positive weights, as numerators over the product of the 1 - t^w for the weights w.

use super::pivot::{self, Invariant, Sparse};
use rug::Integer;
use std::num::Wrapping;

/// Below this degree a numerator is cheap to write out in full.
const DENSE_DEGREE: u64 = 1000;

/// A coefficient of a numerator.
pub trait Count: Clone + Default + PartialEq {
    fn of(n: i64) -> Self;
    fn add_product(&mut self, a: &Self, b: &Self);
}

impl Count for Integer {
    fn of(n: i64) -> Integer {
        n.into()
    }

    fn add_product(&mut self, a: &Integer, b: &Integer) {
        *self += a * b;
    }
}

impl Count for Wrapping<i64> {
    fn of(n: i64) -> Self {
        Wrapping(n)
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }
}

/// A polynomial in t: its exponents, rising, each with its coefficient, which is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Numerator<C>(pub Vec<(u64, C)>);

impl<C: Count> Numerator<C> {
    /// This plus `factor` times `t^shift` times the other.
    pub fn plus(self, factor: &C, shift: u64, other: &Self) -> Self {
        let mut sum = Vec::with_capacity(self.0.len() + other.0.len());
        let mut own = self.0.into_iter().peekable();
        for (exponent, b) in &other.0 {
            let exponent = exponent + shift;
            sum.extend(std::iter::from_fn(|| own.next_if(|(e, _)| *e < exponent)));
            let mut c = own
                .next_if(|(e, _)| *e == exponent)
                .map_or_else(C::default, |(_, a)| a);
            c.add_product(factor, b);
            if c != C::default() {
                sum.push((exponent, c));
            }
        }
        sum.extend(own);
        Numerator(sum)
    }
}

impl<C: Count> Invariant for Numerator<C> {
    fn of_zero() -> Self {
        Numerator(vec![(0, C::of(1))])
    }

    fn times_principal(self, _: &Sparse, degree: u64) -> Self {
        self.clone().plus(&C::of(-1), degree, &self)
    }

    /// The numerator of a proper ideal has the constant term 1.
    fn product(self, other: Self) -> Self {
        let (short, long) = if self.0.len() < other.0.len() {
            (self, other)
        } else {
            (other, self)
        };
        if short.0.len() == 1 {
            return long;
        }
        short.0[1..]
            .iter()
            .fold(long.clone(), |sum, (shift, a)| sum.plus(a, *shift, &long))
    }

    fn join(sum: Self, quotient: Self, degree: u64) -> Self {
        sum.plus(&C::of(1), degree, &quotient)
    }
}

/// The Hilbert series of a graded module over a polynomial ring.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HilbertSeries {
    pub(super) weights: Vec<u64>,
    pub(super) numerator: Numerator<Integer>,
}

impl HilbertSeries {
    /// The degrees of the variables.
    pub fn weights(&self) -> &[u64] {
        &self.weights
    }

    /// The same series in a ring whose variables have these weights. They must be the present ones in another order,
    /// and those of new variables, which divide no zero.
    pub fn with_weights(self, weights: Vec<u64>) -> HilbertSeries {
        HilbertSeries { weights, ..self }
    }

    /// The series of the quotient by a form of this degree that is no zero divisor: a factor 1 - t^degree.
    pub fn modulo_regular(self, degree: u64) -> HilbertSeries {
        let numerator = self
            .numerator
            .clone()
            .plus(&Integer::from(-1), degree, &self.numerator);
        HilbertSeries { numerator, ..self }
    }

    /// The inverse of [`HilbertSeries::modulo_regular`].
    pub fn without_regular(mut self, degree: u64) -> HilbertSeries {
        let mut quotient = Vec::new();
        while let Some(term) = self.numerator.0.first().cloned() {
            let factor = Numerator(vec![(0, Integer::from(-1)), (degree, Integer::from(1))]);
            self.numerator = self.numerator.plus(&term.1, term.0, &factor);
            quotient.push(term);
        }
        HilbertSeries {
            numerator: Numerator(quotient),
            ..self
        }
    }

    /// Whether the numerator in lowest terms has no negative coefficient. For a Cohen-Macaulay ring whose variables have
    /// degree 1, it is the series of a quotient by linear forms. One of a high degree is not looked at.
    pub fn may_be_cohen_macaulay(&self) -> bool {
        let Some(&(last @ ..DENSE_DEGREE, _)) = self.numerator.0.last() else {
            return true;
        };
        let mut dense = vec![Integer::new(); last as usize + 1];
        for (exponent, c) in &self.numerator.0 {
            dense[*exponent as usize].clone_from(c);
        }
        while dense.iter().sum::<Integer>() == 0 {
            for i in 1..dense.len() {
                let before = dense[i - 1].clone();
                dense[i] += before;
            }
        }
        dense.iter().all(|c| *c >= 0)
    }

    /// The series of the direct sum with another module, whose degrees are raised by `shift`.
    pub fn plus(self, shift: u64, other: &HilbertSeries) -> HilbertSeries {
        let numerator = self
            .numerator
            .plus(&Integer::from(1), shift, &other.numerator);
        HilbertSeries { numerator, ..self }
    }

    /// The series of the same module with its degrees raised.
    pub fn shifted(self, shift: u64) -> HilbertSeries {
        let numerator = Numerator::default().plus(&Integer::from(1), shift, &self.numerator);
        HilbertSeries { numerator, ..self }
    }

    /// From the series of R/I and of R/J with I inside J, that of J/I.
    pub fn minus(&self, other: &HilbertSeries) -> HilbertSeries {
        debug_assert_eq!(self.weights, other.weights);
        HilbertSeries {
            weights: self.weights.clone(),
            numerator: self
                .numerator
                .clone()
                .plus(&Integer::from(-1), 0, &other.numerator),
        }
    }
}

/// The monomials that a growing ideal lacks in one degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lack {
    pub degree: u64,
    pub count: usize,
}

/// The series of the quotient by a growing monomial ideal, less a target that it never falls below.
///
/// Only the lowest term is read. It counts generators that are still to come, so it fits a word, and all arithmetic can
/// be modulo 2^64.
pub struct Shortfall {
    weights: Vec<u64>,
    difference: Numerator<Wrapping<i64>>,
}

impl Shortfall {
    /// For the zero ideal, or the zero submodule if the first `rank` variables are unit vectors.
    pub fn new(target: &HilbertSeries, rank: usize) -> Shortfall {
        let terms = target.numerator.0.iter();
        let negated = terms.map(|(e, a)| (*e, -Wrapping(a.to_i64_wrapping())));
        let shifts = if rank == 0 {
            &[0]
        } else {
            &target.weights[..rank]
        };
        let add_free =
            |sum: Numerator<_>, &shift| sum.plus(&Wrapping(1), shift, &Numerator::of_zero());
        Shortfall {
            weights: target.weights.clone(),
            difference: shifts.iter().fold(Numerator(negated.collect()), add_free),
        }
    }

    /// For an ideal or a submodule whose quotient has the series `start`.
    pub fn between(start: &HilbertSeries, target: &HilbertSeries) -> Shortfall {
        let difference = start
            .numerator
            .clone()
            .plus(&Integer::from(-1), 0, &target.numerator);
        let terms = difference
            .0
            .iter()
            .map(|(e, a)| (*e, Wrapping(a.to_i64_wrapping())));
        Shortfall {
            weights: target.weights.clone(),
            difference: Numerator(terms.filter(|(_, a)| a.0 != 0).collect()),
        }
    }

    /// Adds a monomial m of this degree to the ideal I, given the exponents of the minimal generators of I : m.
    pub fn add(&mut self, degree: u64, quotient: impl Iterator<Item = impl Iterator<Item = u32>>) {
        let generators: Vec<Sparse> = quotient.map(pivot::sparse_from).collect();
        if generators.iter().all(|m| !m.is_empty()) {
            let lost = pivot::evaluate(generators, &self.weights);
            self.difference =
                std::mem::take(&mut self.difference).plus(&Wrapping(-1), degree, &lost);
        }
    }

    /// The first degree in which the ideal lacks monomials, unless it has the target's series up to `last`.
    pub fn lowest(&self, last: u64) -> Option<Lack> {
        let &(degree, Wrapping(count)) = self.difference.0.first().filter(|term| term.0 <= last)?;
        debug_assert!(count > 0, "the series is larger than that of the ideal");
        Some(Lack {
            degree,
            count: count as usize,
        })
    }
}
