//! Quotients of an algebra over Q: its pieces along the factors of a minimal polynomial, and its quotient by elements.

use super::quotient::RationalQuotient;
use super::residues::{reduce_polynomial, residues};
use super::subideals::{self, is_large};
use crate::algebra::{Algebra, Projection};
use crate::context::{Context, Proof};
use crate::engine::linear_forms::Value;
use crate::engine::vanishing;
use crate::error::{Error, Result};
use crate::field::{AnyField, Fp, Scalar};
use crate::lift::{self, Job, Premise, Run};
use crate::poly::Polynomial;
use crate::poly::factor::Factors;
use crate::proof::{Candidate, Evidence};
use crate::random::Purpose;
use crate::univariate::{self, Univariate, is_separable};
use rayon::prelude::*;

/// An algebra modulo a prime, and the maps onto its pieces.
type Pieces = (Algebra<Fp>, Vec<Projection<u32>>);

/// The powers of some factors modulo a prime at which these stay coprime.
fn coprime_parts(k: &Fp, factors: &Factors) -> Option<Vec<Vec<u32>>> {
    let images: Vec<_> = factors
        .iter()
        .map(|(f, _)| residues(k, f))
        .collect::<Option<_>>()?;
    let powers = images
        .iter()
        .zip(factors)
        .map(|(f, (_, e))| univariate::pow(k, f, *e));
    is_separable(k, &univariate::product(k, &images)).then(|| powers.collect())
}

impl RationalQuotient {
    /// The quotients by the powers of some factors modulo a prime, unless the prime is of no use.
    fn pieces(
        &self,
        k: &Fp,
        element: &Polynomial,
        factors: &Factors,
        cx: &Context,
    ) -> Result<Option<Pieces>> {
        let (Some(parts), Some(algebra), Some(element)) = (
            coprime_parts(k, factors),
            self.modulo_prime(k, cx)?,
            reduce_polynomial(k, element),
        ) else {
            return Ok(None);
        };
        let mut rng = cx.rng(Purpose::Image).branch(k.p().into());
        let pieces = algebra.split(&*algebra.map(&element)?, &parts, &mut rng)?;
        Ok(pieces.map(|pieces| (algebra, pieces)))
    }

    /// The degrees of the pieces of [`RationalQuotient::split`]. They are the same modulo any prime of use.
    pub fn piece_degrees(
        &self,
        element: &Polynomial,
        factors: &Factors,
        cx: &Context,
    ) -> Result<Vec<usize>> {
        let found =
            lift::primes(cx).find_map(|k| self.pieces(&k, element, factors, cx).transpose());
        let (_, pieces) = found.ok_or_else(|| Error::internal("no prime is left"))??;
        Ok(pieces.iter().map(|onto| onto.kept.len()).collect())
    }

    /// Whether the product of the factors annuls the element modulo a prime, as it must if it does over Q.
    fn may_annul(
        &self,
        k: &Fp,
        element: &Polynomial,
        factors: &Factors,
        cx: &Context,
    ) -> Result<bool> {
        let power = |(f, e): &(Univariate, u32)| Some(univariate::pow(k, &residues(k, f)?, *e));
        let (Some(parts), Some(algebra), Some(element)) = (
            factors.iter().map(power).collect::<Option<Vec<_>>>(),
            self.modulo_prime(k, cx)?,
            reduce_polynomial(k, element),
        ) else {
            return Ok(true);
        };
        let value = algebra.evaluate(&univariate::product(k, &parts), &*algebra.map(&element)?)?;
        Ok(value.entries().iter().all(|&entry| entry == 0))
    }

    /// Ideals above this one that are the pieces modulo a prime. Gives nothing once `premise` fails at a prime.
    fn lift_pieces(
        &self,
        element: &Polynomial,
        factors: &Factors,
        premise: Premise,
        cx: &Context,
    ) -> Run<Option<Vec<RationalQuotient>>> {
        if factors.len() == 1 {
            return Ok(Some(vec![self.clone()]));
        }
        let image = |k: &Fp| {
            let found = self.pieces(k, element, factors, cx)?;
            Ok(found.map(|(algebra, pieces)| subideals::image(&algebra, &pieces)))
        };
        let values: Vec<Value> = factors
            .iter()
            .map(|(f, _)| (element.clone(), f.clone()))
            .collect();
        let job = Job {
            stored: self.stored(cx, "split", &values),
            premise,
            ..Job::new("components", &image)
        };
        job.try_lift(cx, |numbers, prime| {
            let candidate = numbers.try_map(|numbers| self.subideals(numbers))?;
            let proven = candidate.prove(cx, |all| {
                Ok::<_, Error>(
                    self.lie_above(all, cx)?
                        .then_some(Evidence::Splitting { prime }),
                )
            })?;
            Ok(proven.map(|all| all.into_iter().map(|one| one.quotient).collect()))
        })
    }

    /// The quotients by f(element)^e, for factors f^e whose product is proven to annul the element.
    pub fn split(
        &self,
        element: &Polynomial,
        factors: &Factors,
        cx: &Context,
    ) -> Run<Vec<RationalQuotient>> {
        let found = self.lift_pieces(element, factors, &|_| Ok(true), cx)?;
        Ok(found.ok_or_else(|| Error::internal("no candidate for the components was proven"))?)
    }

    /// The factors of the minimal polynomial, and their pieces. Small pieces prove the polynomial at less cost.
    pub fn split_along(
        &self,
        element: &Polynomial,
        cx: &Context,
    ) -> Run<(Factors, Vec<RationalQuotient>)> {
        self.lift_factors(element, cx, |whole, factors, prime| {
            self.split_by_minimal(element, whole, factors, prime, cx)
        })
    }

    /// Offers candidates for the minimal polynomial to `prove`, each with its factors and the prime that confirmed it.
    pub(super) fn lift_factors<T>(
        &self,
        element: &Polynomial,
        cx: &Context,
        prove: impl Fn(&Univariate, Candidate<Factors>, u32) -> Run<Option<T>>,
    ) -> Run<T> {
        self.lift_minimal(element, cx, |minimal, prime| {
            let whole = minimal.unproven().clone();
            prove(&whole, self.candidate_factors(element, minimal, cx)?, prime)
        })
    }

    /// The factors and their pieces, from a candidate `whole` that is the minimal polynomial modulo the prime, and its factors.
    pub(super) fn split_by_minimal(
        &self,
        element: &Polynomial,
        whole: &Univariate,
        factors: Candidate<Factors>,
        prime: u32,
        cx: &Context,
    ) -> Run<Option<(Factors, Vec<RationalQuotient>)>> {
        let has_large_piece =
            |(f, e): &(Univariate, u32)| is_large(*e as usize * f.degree(), whole.degree());
        if !factors.unproven().iter().any(has_large_piece) {
            return self.split_by_candidate(element, factors, prime, cx);
        }
        let proven = factors.prove(cx, |_| self.proof_by_horner(element, whole, prime, cx))?;
        let Some(factors) = proven else {
            return Ok(None);
        };
        // Under `--proof none` the factors may still be wrong.
        let premise =
            |k: &Fp| Ok(cx.proof == Proof::Full || self.may_annul(k, element, &factors, cx)?);
        let pieces = self.lift_pieces(element, &factors, &premise, cx)?;
        Ok(pieces.map(|pieces| (factors, pieces)))
    }

    /// Splits by factors that are not proven, and proves them in their pieces.
    fn split_by_candidate(
        &self,
        element: &Polynomial,
        factors: Candidate<Factors>,
        prime: u32,
        cx: &Context,
    ) -> Run<Option<(Factors, Vec<RationalQuotient>)>> {
        let Some(pieces) = self.pieces_by_candidate(element, &factors, cx)? else {
            return Ok(None);
        };
        factors
            .map(|factors| (factors, pieces))
            .prove(cx, |(factors, pieces)| {
                let holds = RationalQuotient::annul_each(pieces, element, factors, cx)?;
                Ok(holds.then_some(Evidence::AnnulsPieces { prime }))
            })
    }

    /// Pieces whose product is proven to be this algebra, although the factors that they come from are not.
    pub(super) fn pieces_by_candidate(
        &self,
        element: &Polynomial,
        factors: &Candidate<Factors>,
        cx: &Context,
    ) -> Run<Option<Vec<RationalQuotient>>> {
        let premise = |k: &Fp| self.may_annul(k, element, factors.unproven(), cx);
        self.lift_pieces(element, factors.unproven(), &premise, cx)
    }

    /// Whether the power of each factor annuls the element in its own piece.
    pub(super) fn annul_each(
        pieces: &[RationalQuotient],
        element: &Polynomial,
        factors: &Factors,
        cx: &Context,
    ) -> Result<bool> {
        let holds = |(piece, (f, e)): (&RationalQuotient, &(Univariate, u32))| {
            piece.annuls(element, &univariate::pow(&AnyField::Rational, f, *e), cx)
        };
        let verdicts = pieces.par_iter().zip(factors).map(holds);
        Ok(!verdicts.collect::<Result<Vec<bool>>>()?.contains(&false))
    }

    /// Whether some polynomials and some values f(element) are zero in this algebra.
    pub(super) fn annuls_all(
        &self,
        polynomials: &[Polynomial],
        values: &[Value],
        cx: &Context,
    ) -> Result<bool> {
        let mut holds =
            polynomials.is_empty() || vanishing::contains(&self.basis, polynomials, cx)?;
        for (element, f) in values {
            holds = holds && self.annuls(element, f, cx)?;
        }
        Ok(holds)
    }

    /// The quotient by some polynomials and by some values f(element).
    pub fn modulo(
        &self,
        polynomials: &[Polynomial],
        values: &[Value],
        cx: &Context,
    ) -> Run<RationalQuotient> {
        let image = |k: &Fp| {
            let reduce = |(element, f): &Value| reduce_polynomial(k, element).zip(residues(k, f));
            let (Some(algebra), Some(polynomials), Some(values)) = (
                self.modulo_prime(k, cx)?,
                polynomials
                    .iter()
                    .map(|f| reduce_polynomial(k, f))
                    .collect::<Option<Vec<_>>>(),
                values.iter().map(reduce).collect::<Option<Vec<_>>>(),
            ) else {
                return Ok(None);
            };
            let onto = algebra.modulo_values(&polynomials, &values)?;
            Ok(Some(subideals::image(&algebra, &[onto])))
        };
        let as_value = |f: &Polynomial| (f.clone(), vec![Scalar::ZERO, Scalar::ONE].into());
        let all: Vec<Value> = polynomials
            .iter()
            .map(as_value)
            .chain(values.to_vec())
            .collect();
        let job = Job::new("quotient", &image).stored_in(self.stored(cx, "modulo", &all));
        job.lift(cx, |numbers, prime| {
            let candidate = numbers.try_map(|numbers| self.subideals(numbers))?;
            let proven = candidate.prove(cx, |found| {
                let holds = self.lie_above(found, cx)?
                    && found[0].quotient.annuls_all(polynomials, values, cx)?;
                Ok::<_, Error>(holds.then_some(Evidence::Quotient { prime }))
            })?;
            Ok(proven.map(|mut found| found.remove(0).quotient))
        })
    }
}
