//! Minimal polynomials from the values of a random functional on the powers of an element (Wiedemann).
//!
//! A recurrence of order r that fits 2r of these values shows that r powers are independent. So it is the minimal
//! polynomial if r is the degree of the algebra, or if it annuls 1. Chance decides only how long the work takes.

use super::{Algebra, Map, Scalars};
use crate::error::Result;
use crate::field::{Field, dense};
use crate::linalg::{Matrix, Recurrence, first_dependency};
use crate::random::Rng;

/// A presentation of an algebra as K[T]/(polynomial), in which variable i is `numerators[i] / denominator`.
pub struct Parametrisation<E> {
    pub polynomial: Vec<E>,
    pub denominator: Vec<E>,
    pub numerators: Vec<Vec<E>>,
}

/// The numerator of the series with these first terms, as a fraction over the polynomial of their recurrence.
fn numerator<F: Field>(k: &F, polynomial: &[F::Element], terms: &[F::Element]) -> Vec<F::Element> {
    dense::trimmed(k, (1..polynomial.len()).map(|i| k.dot(&polynomial[i..], terms)).collect())
}

impl<F: Scalars> Algebra<F> {
    pub(super) fn random_functionals(&self, count: usize, rng: &mut Rng) -> Matrix<F::Element> {
        Matrix::from_fn(count, self.degree(), |_, _| self.k.random(rng, 3))
    }

    /// The recurrence of λ(aⁱb) for the first row b of `probes`, and the first terms for every row. It stops after
    /// `2 * bound` terms, or when the recurrence has predicted `patience` of them.
    fn recurrence(
        &self,
        map: &Map<F>,
        probes: &Matrix<F::Element>,
        [bound, patience]: [usize; 2],
        rng: &mut Rng,
    ) -> (Vec<F::Element>, Vec<Vec<F::Element>>) {
        let (mut functional, mut recurrence) = (self.random_functionals(1, rng), Recurrence::new(&self.k, 2 * bound));
        // A probe is often one monomial of small degree, so it is cut after its last entry.
        let probes: Vec<Vec<F::Element>> = probes.rows().map(|probe| dense::trimmed(&self.k, probe.to_vec())).collect();
        let mut sequences = vec![Vec::new(); probes.len()];
        for step in 1..=2 * bound {
            recurrence.push(self.k.dot(&probes[0], functional.row(0)));
            if step <= bound {
                sequences
                    .iter_mut()
                    .zip(&probes)
                    .for_each(|(terms, probe)| terms.push(self.k.dot(probe, functional.row(0))));
            }
            if recurrence.confirmations() >= patience || step == 2 * bound {
                break;
            }
            functional = map.apply_dual(&functional);
        }
        (recurrence.polynomial(), sequences)
    }

    /// The predicted terms after which a recurrence is worth testing.
    fn patience(&self) -> usize {
        if self.k.any().order().is_some_and(|order| order < 1000) { 16 } else { 3 }
    }

    /// `f(a)`, unless it is zero or `f` has the degree of the algebra.
    fn residue(&self, f: &[F::Element], map: &Map<F>) -> Option<Matrix<F::Element>> {
        let value = (f.len() <= self.degree()).then(|| self.evaluate(f, map))?;
        value.entries().iter().any(|entry| !self.k.is_zero(entry)).then_some(value)
    }

    /// The monic minimal polynomial of the element of a map (Jambor, Algorithm 3.12, with Wiedemann's sequences).
    pub fn minimal_polynomial(&self, map: &Map<F>, rng: &mut Rng) -> Vec<F::Element> {
        let mut found = self.recurrence(map, &self.one(), [self.degree(), self.patience()], rng).0;
        if self.residue(&found, map).is_none() {
            return found;
        }
        // Sequences that run to their end give divisors for certain, each of what the others have left.
        found = vec![self.k.one()];
        while let Some(rest) = self.residue(&found, map) {
            let more = self.recurrence(map, &rest, [self.degree() + 1 - found.len(), usize::MAX], rng).0;
            found = dense::mul(&self.k, &found, &more);
        }
        found
    }

    /// The same as the first dependency among the powers (Abbott, Bigatti, Palezzato and Robbiano, Algorithm 2.8).
    pub fn minimal_by_elimination(&self, map: &Map<F>) -> Result<Vec<F::Element>> {
        let next = |power: &[F::Element]| Ok(map.apply(&Matrix::from_row(power.to_vec())).into_entries());
        first_dependency(&self.k, self.one().into_entries(), next)
    }

    /// The variables as functions of the element of a map, if that generates the algebra. Otherwise its minimal polynomial.
    pub fn parametrise(
        &self,
        map: &Map<F>,
        rng: &mut Rng,
    ) -> Result<std::result::Result<Parametrisation<F::Element>, Vec<F::Element>>> {
        let ring = self.ring();
        let probes: Vec<_> = [ring.one()].into_iter().chain((0..ring.width()).map(|x| ring.variable(x))).collect();
        let probes = self.coordinates(&probes)?;
        loop {
            let (polynomial, sequences) = self.recurrence(map, &probes, [self.degree(), self.patience()], rng);
            if polynomial.len() > self.degree() {
                let mut numerators: Vec<_> =
                    sequences.iter().map(|terms| numerator(&self.k, &polynomial, terms)).collect();
                return Ok(Ok(Parametrisation { denominator: numerators.remove(0), numerators, polynomial }));
            }
            let minimal =
                if self.residue(&polynomial, map).is_none() { polynomial } else { self.minimal_polynomial(map, rng) };
            if minimal.len() <= self.degree() {
                return Ok(Err(minimal));
            }
        }
    }
}

impl<E: Clone> Parametrisation<E> {
    /// For each of some coprime factors f of the polynomial, the h with variable i equal to `h[i] / f'`.
    pub fn over_derivatives<F: Field<Element = E>>(&self, k: &F, factors: &[Vec<E>]) -> Option<Vec<Vec<Vec<E>>>> {
        if let [f] = factors {
            let rest = |g: &[E]| dense::divide(k, g, f).1;
            let inverse = dense::inverse_modulo(k, &rest(&self.denominator), f)?;
            let weight = rest(&dense::mul(k, &inverse, &crate::univariate::derivative(k, f)));
            return Some(vec![self.numerators.iter().map(|h| rest(&dense::mul(k, &rest(h), &weight))).collect()]);
        }
        let mut all = Vec::new();
        for half in factors.chunks(factors.len().div_ceil(2).max(1)) {
            let polynomial = half.iter().fold(vec![k.one()], |product, f| dense::mul(k, f, &product));
            let rest = |g: &Vec<E>| dense::divide(k, g, &polynomial).1;
            let (denominator, numerators) = (rest(&self.denominator), self.numerators.iter().map(rest).collect());
            all.extend(Parametrisation { polynomial, denominator, numerators }.over_derivatives(k, half)?);
        }
        Some(all)
    }
}
