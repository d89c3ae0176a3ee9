//! Minimal polynomials from the values of a random functional on the powers of an element (Wiedemann).
//!
//! A recurrence of order r that fits 2r of these values shows that r powers are independent. So it is the minimal
//! polynomial if r is the degree of the algebra, or if it annuls 1. Chance decides only how long the work takes.

use super::compress::compress;
use super::{Algebra, Map, Scalars};
use crate::error::Result;
use crate::field::{Field, dense};
use crate::linalg::{Linear, Matrix, Recurrence, charged_dependency};
use crate::random::Rng;

/// From this many dense rows on, a map is compressed before a long sequence is drawn from it.
pub const COMPRESSED_FROM: usize = 90;

/// A presentation of an algebra as K[T]/(polynomial), in which variable i is `numerators[i] / denominator`.
pub struct Parametrisation<E> {
    pub polynomial: Vec<E>,
    pub denominator: Vec<E>,
    pub numerators: Vec<Vec<E>>,
}

/// How much of an algebra an element generates.
pub enum Generation<E> {
    Whole(Parametrisation<E>),
    Part { minimal: Vec<E> },
}

/// A monic polynomial, and for each probe the first terms of a sequence that obeys it.
type Sequences<E> = (Vec<E>, Vec<Vec<E>>);

/// The map of an element a in any basis, with some elements in that basis. The first of them is 1.
pub struct Powers<'a, F: Linear> {
    pub k: &'a F,
    pub map: &'a Map<F>,
    pub probes: &'a Matrix<F::Element>,
}

impl<F: Linear> Powers<'_, F> {
    /// The recurrence of λ(aⁱb) for the first probe b. It stops after `2 * bound` terms, or when the recurrence has
    /// predicted `patience` of them.
    pub fn recurrence(
        &self,
        [bound, patience]: [usize; 2],
        rng: &mut Rng,
    ) -> Sequences<F::Element> {
        let k = self.k;
        let (mut functional, mut recurrence) = (
            Matrix::from_fn(1, self.map.size(), |_, _| k.random(rng, 3)),
            Recurrence::new(k, 2 * bound),
        );
        // A probe is often one monomial of small degree, so it is cut after its last entry.
        let probes: Vec<Vec<F::Element>> = self
            .probes
            .rows()
            .map(|probe| dense::trimmed(k, probe.to_vec()))
            .collect();
        let mut sequences = vec![Vec::new(); probes.len()];
        for step in 1..=2 * bound {
            let wanted = if step <= bound { probes.len() } else { 1 };
            sequences
                .iter_mut()
                .zip(&probes[..wanted])
                .for_each(|(terms, probe)| terms.push(k.dot(probe, functional.row(0))));
            recurrence.push(sequences[0][step - 1].clone());
            if recurrence.confirmations() >= patience || step == 2 * bound {
                break;
            }
            functional = self.map.apply_dual(&functional);
        }
        (recurrence.polynomial(), sequences)
    }

    /// The predicted terms after which a recurrence is worth testing.
    fn patience(&self) -> usize {
        if self.k.any().order().is_some_and(|order| order < 1000) {
            16
        } else {
            3
        }
    }

    /// `f(a)`, unless it is zero or `f` has the degree of the algebra.
    fn residue(&self, f: &[F::Element]) -> Option<Matrix<F::Element>> {
        let value =
            (f.len() <= self.map.size()).then(|| self.map.evaluate(f, self.probes.row(0)))?;
        value
            .entries()
            .iter()
            .any(|entry| !self.k.is_zero(entry))
            .then_some(value)
    }

    /// The minimal polynomial. If it has the degree of the algebra, it is the shortest recurrence of the first sequence.
    fn settle(&self, rng: &mut Rng) -> Sequences<F::Element> {
        loop {
            let found = self.recurrence([self.map.size(), self.patience()], rng);
            if self.residue(&found.0).is_none() {
                return found;
            }
            // Sequences that run to their end give divisors for certain, each of what the others have left.
            let mut minimal = vec![self.k.one()];
            while let Some(rest) = self.residue(&minimal) {
                let more = Powers {
                    probes: &rest,
                    ..*self
                }
                .recurrence([self.map.size() + 1 - minimal.len(), usize::MAX], rng);
                minimal = dense::mul(self.k, &minimal, &more.0);
            }
            if minimal.len() <= self.map.size() || self.probes.height() == 1 {
                return (minimal, Vec::new());
            }
        }
    }

    /// The same by the fastest route. A short sequence first looks for a polynomial of small degree, or of the
    /// `expected` one. A compression would fail on it, after as much work as a sequence for a sixth of the size takes.
    fn minimal(&self, expected: usize, rng: &mut Rng) -> Sequences<F::Element> {
        if self.map.dense_rows() >= COMPRESSED_FROM
            && self.k.any().order().is_some_and(|order| order > 50)
        {
            let size = self.map.size();
            let is_short = expected <= size / 6;
            let bound = 16 + (size / 64).max(if is_short { expected } else { 0 });
            let found = self.recurrence([bound, self.patience()], rng);
            if found.0.len() < bound && self.residue(&found.0).is_none() {
                return found;
            }
            if let Some((map, probes)) = compress(self.k, self.map, self.probes, rng) {
                return Powers {
                    k: self.k,
                    map: &map,
                    probes: &probes,
                }
                .settle(rng);
            }
        }
        self.settle(rng)
    }
}

/// The numerator of the series with these first terms, as a fraction over the polynomial of their recurrence.
pub fn numerator<F: Field>(
    k: &F,
    polynomial: &[F::Element],
    terms: &[F::Element],
) -> Vec<F::Element> {
    dense::trimmed(
        k,
        (1..polynomial.len())
            .map(|i| k.dot(&polynomial[i..], terms))
            .collect(),
    )
}

impl<F: Scalars> Algebra<F> {
    /// The monic minimal polynomial of the element of a map (Jambor, Algorithm 3.12, with Wiedemann's sequences).
    pub fn minimal_polynomial(&self, map: &Map<F>, rng: &mut Rng) -> Result<Vec<F::Element>> {
        self.minimal_polynomial_like(map, 0, rng)
    }

    /// The same, where its degree is likely to be `expected`.
    pub fn minimal_polynomial_like(
        &self,
        map: &Map<F>,
        expected: usize,
        rng: &mut Rng,
    ) -> Result<Vec<F::Element>> {
        Ok(self.sequences(map, &self.one(), expected, rng)?.0)
    }

    /// The minimal polynomial and the sequences of some probes, charged as if the element generated the algebra.
    fn sequences(
        &self,
        map: &Map<F>,
        probes: &Matrix<F::Element>,
        expected: usize,
        rng: &mut Rng,
    ) -> Result<Sequences<F::Element>> {
        self.charge(
            2 * self.degree() * (map.products() + 2 * self.degree()),
            probes.entries(),
        )?;
        Ok(Powers {
            k: &self.k,
            map,
            probes,
        }
        .minimal(expected, rng))
    }

    /// The same as the first dependency among the powers (Abbott, Bigatti, Palezzato and Robbiano, Algorithm 2.8).
    pub fn minimal_by_elimination(&self, map: &Map<F>) -> Result<Vec<F::Element>> {
        let next = |power: &[F::Element]| {
            Ok(self
                .apply(map, &Matrix::from_row(power.to_vec()))?
                .into_entries())
        };
        let charge = |factor: &F::Element, row: &[F::Element]| {
            self.budget
                .spend(row.iter().map(|entry| self.k.cost(factor, entry)).sum())
        };
        charged_dependency(&self.k, self.one().into_entries(), next, charge)
    }

    /// The variables as functions of the element of a map, if that generates the algebra. Otherwise its minimal polynomial.
    pub fn parametrise(&self, map: &Map<F>, rng: &mut Rng) -> Result<Generation<F::Element>> {
        let ring = self.ring();
        let probes: Vec<_> = [ring.one()]
            .into_iter()
            .chain((0..ring.width()).map(|x| ring.variable(x)))
            .collect();
        let (polynomial, sequences) = self.sequences(map, &self.coordinates(&probes)?, 0, rng)?;
        if polynomial.len() <= self.degree() {
            return Ok(Generation::Part {
                minimal: polynomial,
            });
        }
        let mut numerators: Vec<_> = sequences
            .iter()
            .map(|terms| numerator(&self.k, &polynomial, terms))
            .collect();
        Ok(Generation::Whole(Parametrisation {
            denominator: numerators.remove(0),
            numerators,
            polynomial,
        }))
    }
}

impl<E: Clone> Parametrisation<E> {
    /// The numerators times `weight`, modulo the monic `f`, as one matrix product.
    fn weighted<F: Linear<Element = E>>(&self, k: &F, mut weight: Vec<E>, f: &[E]) -> Vec<Vec<E>> {
        let (length, degree) = (self.polynomial.len() - 1, f.len() - 1);
        let mut multiples = Matrix::empty(degree);
        weight.resize(degree, k.zero());
        for _ in 0..length {
            multiples.push(&weight);
            weight.insert(0, k.zero());
            let top = k.neg(&weight.remove(degree));
            k.add_scaled(&mut weight, f, &top);
        }
        let coefficient = |i: usize, j: usize| {
            self.numerators[i]
                .get(j)
                .cloned()
                .unwrap_or_else(|| k.zero())
        };
        let products = k.product(
            &Matrix::from_fn(self.numerators.len(), length, coefficient),
            &multiples,
        );
        products
            .rows()
            .map(|h| dense::trimmed(k, h.to_vec()))
            .collect()
    }

    /// For each of some coprime factors f of the polynomial, the h with variable i equal to `h[i] / f'`.
    pub fn over_derivatives<F: Linear<Element = E>>(
        &self,
        k: &F,
        factors: &[Vec<E>],
    ) -> Option<Vec<Vec<Vec<E>>>> {
        if let [f] = factors {
            let inverse = dense::inverse_modulo(k, &self.denominator, f)?;
            let weight = dense::divide(
                k,
                &dense::mul(k, &inverse, &crate::univariate::derivative(k, f)),
                f,
            )
            .1;
            return Some(vec![self.weighted(k, weight, f)]);
        }
        let mut all = Vec::new();
        for half in factors.chunks(factors.len().div_ceil(2).max(1)) {
            let polynomial = half
                .iter()
                .fold(vec![k.one()], |product, f| dense::mul(k, f, &product));
            let rest = |g: &Vec<E>| dense::divide(k, g, &polynomial).1;
            let (denominator, numerators) = (
                rest(&self.denominator),
                self.numerators.iter().map(rest).collect(),
            );
            all.extend(
                Parametrisation {
                    polynomial,
                    denominator,
                    numerators,
                }
                .over_derivatives(k, half)?,
            );
        }
        Some(all)
    }
}
