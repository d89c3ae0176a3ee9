//! A splitting of an algebra over Q whose large piece is a field, without a proof of that piece's minimal polynomial.
//!
//! Horner's rule over Z would cost more than all the rest. But the characteristic polynomial of an element reduces to that
//! of its image, so the cycles of Frobenius modulo a few primes can show that it is irreducible, whatever it is.

use super::quotient::RationalQuotient;
use super::residues::reduce_polynomial;
use super::subideals::is_large;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::lift::{self, Run};
use crate::poly::Polynomial;
use crate::poly::factor::{self, Factors, Sieve};
use crate::proof::{Candidate, Evidence};
use crate::race::even_race;
use crate::random::Purpose;
use crate::univariate::{self, Univariate};

/// Below this degree, Horner's rule costs no more than factoring modulo some primes.
const LEAST_DEGREE: usize = 128;
/// The work of factoring modulo a prime, for each square of the degree.
const FACTORING_WORK: u64 = 250;
/// The primes that are looked at. They are small, since factoring is then sooner, and they suffice for all but a few in a
/// hundred of the polynomials with the symmetric group.
const PRIMES: usize = 10;
const PRIMES_BELOW: u32 = 1 << 13;

/// An algebra as a product.
pub struct Splitting<Q> {
    /// Irreducible factors with their exponents. Each power annuls the element in its piece.
    pub factors: Factors,
    pub pieces: Vec<Q>,
    /// One more piece, which is a field.
    pub field: Option<Q>,
}

impl<Q> From<(Factors, Vec<Q>)> for Splitting<Q> {
    fn from((factors, pieces): (Factors, Vec<Q>)) -> Splitting<Q> {
        Splitting {
            factors,
            pieces,
            field: None,
        }
    }
}

impl RationalQuotient {
    /// The proof, if a few primes give one, that an element has an irreducible characteristic polynomial.
    pub(super) fn irreducible_by_cycles(
        &self,
        element: &Polynomial,
        cx: &Context,
    ) -> Result<Option<Evidence>> {
        let (mut sieve, mut rng) = (Sieve::default(), cx.rng(Purpose::Tower));
        for k in lift::primes_below(PRIMES_BELOW, cx).take(PRIMES) {
            let image = self.modulo_prime(&k, cx)?;
            let Some((algebra, element)) = image.zip(reduce_polynomial(&k, element)) else {
                continue;
            };
            let minimal = algebra.minimal_polynomial(&*algebra.map(&element)?, &mut rng)?;
            if univariate::degree(&minimal) < self.degree() {
                continue;
            }
            cx.budget
                .spend(FACTORING_WORK * self.degree().pow(2) as u64)?;
            let factors = factor::univariate(&k.any(), &univariate::scalars(&k, &minimal))?;
            let repeated = |(f, e): &(Univariate, u32)| vec![f.degree(); *e as usize];
            sieve.add(&factors.iter().flat_map(repeated).collect::<Vec<_>>());
            if !sieve.is_open() {
                break;
            }
        }
        let primes = sieve.images();
        Ok(sieve
            .is_irreducible()
            .then_some(Evidence::Cycles { primes }))
    }

    /// The pieces along the factors of the minimal polynomial of an element. A large field may come without its factor.
    pub fn split_beside_field(
        &self,
        element: &Polynomial,
        cx: &Context,
    ) -> Run<Splitting<RationalQuotient>> {
        self.lift_factors(element, cx, |whole, factors, prime| {
            let is_large_field = |(f, e): &(Univariate, u32)| {
                *e == 1 && f.degree() >= LEAST_DEGREE && is_large(f.degree(), self.degree())
            };
            if whole.degree() == self.degree()
                && factors.unproven().last().is_some_and(is_large_field)
            {
                return self.with_field(element, whole, factors, prime, cx);
            }
            let found = self.split_by_minimal(element, whole, factors, prime, cx)?;
            Ok(found.map(Splitting::from))
        })
    }

    /// The splitting by a candidate `whole` of full degree, whose last factor is simple.
    pub(super) fn with_field(
        &self,
        element: &Polynomial,
        whole: &Univariate,
        factors: Candidate<Factors>,
        prime: u32,
        cx: &Context,
    ) -> Run<Option<Splitting<RationalQuotient>>> {
        let Some(mut pieces) = self.pieces_by_candidate(element, &factors, cx)? else {
            return Ok(None);
        };
        let splitting = factors.map(|mut factors| {
            factors.pop();
            let field = pieces.pop();
            Splitting {
                factors,
                pieces,
                field,
            }
        });
        // A Galois group that keeps blocks of points together may have no cycles that tell. That way then withdraws.
        let prove = |found: &Splitting<_>| {
            even_race(&[false, true], cx, |&by_cycles, cx| {
                if by_cycles {
                    let evidence = found.proof_by_cycles(element, cx)?;
                    return evidence
                        .map(Some)
                        .ok_or_else(|| Error::limit("no cycles tell"));
                }
                self.proof_by_horner(element, whole, prime, cx)
            })
        };
        Ok(splitting.prove(cx, prove)?)
    }
}

impl Splitting<RationalQuotient> {
    /// The proof that each factor annuls its piece and fills it, and that the last piece is a field.
    pub(super) fn proof_by_cycles(
        &self,
        element: &Polynomial,
        cx: &Context,
    ) -> Result<Option<Evidence>> {
        let is_filled = |(piece, (f, e)): (&RationalQuotient, &(Univariate, u32))| {
            piece.degree() == *e as usize * f.degree()
        };
        let are_proven = self.pieces.iter().zip(&self.factors).all(is_filled)
            && RationalQuotient::annul_each(&self.pieces, element, &self.factors, cx)?;
        let field = self.field.as_ref().filter(|_| are_proven);
        field.map_or(Ok(None), |field| field.irreducible_by_cycles(element, cx))
    }
}
