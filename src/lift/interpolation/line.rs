//! Rational functions of one variable from their values: Newton's interpolation, and then Euclid's algorithm (Cauchy).

use super::oracle::{Oracle, Sample};
use crate::error::Result;
use crate::field::{FibreField, Field, dense};
use crate::univariate::degree;

/// The points in a row that may be of no use, before the shape of the model is taken to be the exception.
const USELESS_POINTS: usize = 24;
/// The work is quadratic in the degree, so beyond this many points exact arithmetic is left to it.
const MOST_POINTS: usize = 20_000;

/// Polynomials through the same nodes.
pub struct Newton {
    k: FibreField,
    /// The product of z - node over all nodes.
    modulus: Vec<u32>,
    interpolants: Vec<Vec<u32>>,
}

/// A fraction in lowest terms. Its numerator is not needed.
#[derive(Clone)]
pub struct Fraction {
    pub numerator_degree: usize,
    pub denominator: Vec<u32>,
}

impl Fraction {
    /// The values that determine a fraction of these degrees.
    pub fn points(&self) -> usize {
        self.numerator_degree + degree(&self.denominator) + 1
    }
}

pub fn value(k: &FibreField, f: &[u32], z: u32) -> u32 {
    f.iter().rfold(0, |sum, c| k.add(&k.mul(&sum, &z), c))
}

impl Newton {
    pub fn new(k: &FibreField, count: usize) -> Newton {
        Newton {
            k: *k,
            modulus: vec![1],
            interpolants: vec![Vec::new(); count],
        }
    }

    /// Adds a new node, with the value of each polynomial there.
    pub fn push(&mut self, node: u32, values: impl IntoIterator<Item = u32>) {
        let k = &self.k;
        let powers = std::iter::successors(Some(1), |power| Some(k.mul(power, &node)));
        let powers: Vec<u32> = powers.take(self.modulus.len()).collect();
        let inverse = k.inverse(&k.dot(&self.modulus, &powers));
        for (f, value) in self.interpolants.iter_mut().zip(values) {
            f.push(0);
            let gap = k.sub(&value, &k.dot(f, &powers));
            k.add_scaled(f, &self.modulus, &k.mul(&gap, &inverse));
        }
        self.modulus = dense::mul(k, &self.modulus, &[k.neg(&node), 1]);
    }

    pub fn polynomials(self) -> Vec<Vec<u32>> {
        let all = self.interpolants.into_iter();
        all.map(|f| dense::trimmed(&self.k, f)).collect()
    }

    /// The first fraction of Euclid's algorithm that `is_wanted`, given the lengths of the last two remainders.
    pub fn fraction(
        &self,
        index: usize,
        is_wanted: impl Fn(usize, usize) -> bool,
    ) -> Option<Fraction> {
        let k = &self.k;
        let mut remainders = (
            self.modulus.clone(),
            dense::trimmed(k, self.interpolants[index].clone()),
        );
        let mut cofactors = (Vec::new(), vec![1]);
        while !is_wanted(remainders.0.len(), remainders.1.len()) {
            if remainders.1.is_empty() {
                return None;
            }
            let (quotient, rest) = dense::divide(k, &remainders.0, &remainders.1);
            let next = dense::sub(k, &cofactors.0, &dense::mul(k, &quotient, &cofactors.1));
            (remainders, cofactors) = ((remainders.1, rest), (cofactors.1, next));
        }
        Some(Fraction {
            numerator_degree: degree(&remainders.1),
            denominator: dense::monic(k, cofactors.1),
        })
    }
}

/// The points `base + z * direction`.
pub struct Line<'a> {
    pub base: &'a [u32],
    pub direction: &'a [u32],
}

/// The mixture of each row as a function on a line, and the samples that it took, with their values of z.
pub struct Probe {
    pub fractions: Vec<Fraction>,
    pub samples: Vec<(u32, Sample)>,
}

/// The nanoseconds that a fraction through this many points takes.
pub fn fraction_work(points: usize) -> u64 {
    (points * (600 + 4 * points)) as u64
}

impl Line<'_> {
    pub fn at(&self, k: &FibreField, z: u32) -> Vec<u32> {
        let pairs = self.base.iter().zip(self.direction);
        pairs.map(|(a, d)| k.add(a, &k.mul(&z, d))).collect()
    }

    /// Takes the values at z = `first` plus one element after another, until each mixture is a fraction of far lower degree than
    /// they could fit. Points of no use are passed over.
    pub fn probe(&self, oracle: &Oracle, first: u32) -> Result<Option<Probe>> {
        let k = &oracle.k;
        let (mut newton, mut samples) = (Newton::new(k, oracle.height()), Vec::new());
        let (mut fractions, mut tried, mut useless) = (Vec::new(), 0, 0);
        while fractions.len() < oracle.height() {
            let count = oracle.margin + 1 + tried / 4;
            if useless > USELESS_POINTS || tried + count > MOST_POINTS.min(k.order() as usize) {
                return Ok(None);
            }
            let nodes: Vec<u32> = (tried..tried + count)
                .map(|i| k.add(&first, &k.nth(i as u32)))
                .collect();
            let found = oracle.samples(nodes.iter().map(|&z| self.at(k, z)).collect())?;
            tried += count;
            for (z, sample) in nodes.into_iter().zip(found) {
                useless = if sample.is_some() { 0 } else { useless + 1 };
                if let Some(sample) = sample {
                    newton.push(z, sample.mixtures.iter().copied());
                    samples.push((z, sample));
                }
            }
            let has_gap = |before: usize, after: usize| before > after + oracle.margin;
            while fractions.len() < oracle.height() {
                oracle.cx.budget.spend(fraction_work(tried))?;
                let Some(fraction) = newton.fraction(fractions.len(), has_gap) else {
                    break;
                };
                fractions.push(fraction);
            }
        }
        Ok(Some(Probe { fractions, samples }))
    }
}
