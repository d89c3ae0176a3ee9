//! A zero-dimensional quotient over Q. Each operation runs modulo primes, and only its result is lifted and proven.

use super::exact::{self, ExactMap};
use super::subideals::{self, basis_with_forms, is_large, turned};
use super::{describe, lower_coefficients, monic_from, reduce_basis, reduce_polynomial, residues};
use crate::algebra::{Algebra, Projection, Staircase};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{AnyField, Fp, Scalar, dense};
use crate::groebner::{self, Integers};
use crate::lift::{self, Fractions, Image, Job, Stored};
use crate::poly::factor::Factors;
use crate::poly::{Basis, Monomials, Polynomial, Ring};
use crate::random::Purpose;
use crate::univariate;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

/// Q[x]/I for a proven basis of I.
#[derive(Clone)]
pub struct RationalQuotient {
    pub basis: Basis,
    pub staircase: Arc<Staircase>,
    /// Generators of the ideal, for showing that another ideal contains it.
    generators: Arc<OnceLock<Vec<Polynomial>>>,
}

/// An algebra modulo a prime, and the maps onto its pieces.
type Pieces = (Algebra<Fp>, Vec<Projection<u32>>);

/// An element, and a polynomial in one variable to evaluate at it.
pub type Value = (Polynomial, Vec<Scalar>);

impl RationalQuotient {
    pub fn new(basis: &Basis) -> Result<RationalQuotient> {
        Ok(RationalQuotient {
            basis: basis.clone(),
            staircase: Arc::new(Staircase::of(basis)?),
            generators: Arc::default(),
        })
    }

    /// Offers generators of the same ideal, which are used if they are shorter than the basis.
    pub fn offer_generators(&self, generators: &[Polynomial]) {
        let terms: usize = self.basis.rows().iter().map(|row| row.columns.len()).sum();
        if !generators.is_empty() && generators.iter().map(Polynomial::len).sum::<usize>() < terms {
            self.generators.get_or_init(|| generators.to_vec());
        }
    }

    pub(super) fn generators(&self) -> &[Polynomial] {
        self.generators.get_or_init(|| self.basis.polynomials())
    }

    pub fn degree(&self) -> usize {
        self.staircase.len()
    }

    pub(super) fn modulo_prime(&self, k: &Fp) -> Option<Algebra<Fp>> {
        Some(Algebra::with_staircase(
            k,
            &reduce_basis(k, &self.basis)?,
            self.staircase.clone(),
        ))
    }

    /// The algebra modulo a prime that divides no denominator. Each `attempt` gives another.
    pub fn fibre(&self, attempt: usize) -> Result<Algebra<Fp>> {
        lift::primes()
            .filter_map(|k| self.modulo_prime(&k))
            .nth(attempt)
            .ok_or_else(|| Error::internal("no prime is left"))
    }

    /// Some algebras modulo one prime that divides none of their denominators.
    pub fn common_fibres(all: &[&RationalQuotient]) -> Result<Vec<Algebra<Fp>>> {
        let fibres = |k: Fp| all.iter().map(|algebra| algebra.modulo_prime(&k)).collect();
        lift::primes()
            .find_map(fibres)
            .ok_or_else(|| Error::internal("no prime is left"))
    }

    /// For each of the pieces whose product this is, the element that is 1 there and 0 in the others.
    pub fn idempotents(
        &self,
        pieces: &[&RationalQuotient],
        cx: &Context,
    ) -> Result<Vec<Polynomial>> {
        let image = |k: &Fp| {
            let fibres: Option<Vec<_>> = pieces.iter().map(|piece| piece.modulo_prime(k)).collect();
            let Some((algebra, fibres)) = self.modulo_prime(k).zip(fibres) else {
                return Ok(None);
            };
            Ok(algebra.idempotents(&fibres)?.map(|all| Image {
                shape: Vec::new(),
                rows: all.rows().map(Vec::from).collect(),
            }))
        };
        let ring = self.basis.ring();
        lift::lift(
            &Job {
                stage: "idempotents",
                stored: Stored::default(),
                image: &image,
            },
            cx,
            |candidate| {
                let all: Vec<_> = candidate
                    .rows
                    .iter()
                    .map(|row| ring.collect(self.staircase.monomials.iter().zip(row.scalars())))
                    .collect();
                for (i, piece) in pieces.iter().enumerate() {
                    let values = groebner::normal_forms(&Integers::UNBOUNDED, &piece.basis, &all)?;
                    if values.iter().enumerate().any(|(j, value)| {
                        value.as_constant() != Some(Scalar::Small((i == j).into()))
                    }) {
                        return Ok(None);
                    }
                }
                Ok(Some(all))
            },
        )
    }

    pub(super) fn stored(&self, cx: &Context, kind: &str, values: &[Value]) -> Stored {
        Stored::new(cx, kind, || {
            let line = Ring::of_one_variable(&AnyField::Rational);
            let values: Vec<_> = values
                .iter()
                .flat_map(|(element, f)| [element.clone(), line.univariate(f, 0)])
                .collect();
            format!(
                "{} {}",
                self.basis.ring().order,
                describe(self.basis.polynomials().iter().chain(&values))
            )
        })
    }

    fn annuls(&self, element: &Polynomial, f: &[Scalar]) -> Result<bool> {
        exact::annuls(&self.basis, &self.staircase, element, f)
    }

    /// Lifts the minimal polynomial until `accept` takes it. Its degree is never too high.
    fn lift_minimal<T>(
        &self,
        element: &Polynomial,
        cx: &Context,
        mut accept: impl FnMut(Vec<Scalar>) -> Result<Option<T>>,
    ) -> Result<T> {
        let image = |k: &Fp| {
            let Some((algebra, element)) = self.modulo_prime(k).zip(reduce_polynomial(k, element))
            else {
                return Ok(None);
            };
            let minimal = algebra.minimal_polynomial(
                &*algebra.map(&element)?,
                &mut cx.rng(Purpose::Image).branch(k.p().into()),
            );
            Ok(Some(Image {
                shape: Vec::new(),
                rows: vec![lower_coefficients(&minimal)],
            }))
        };
        let stored = self.stored(cx, "minimal", &[(element.clone(), Vec::new())]);
        lift::lift(
            &Job {
                stage: "minimal polynomial",
                stored,
                image: &image,
            },
            cx,
            |found| accept(monic_from(&found.rows[0])),
        )
    }

    /// The minimal polynomial by many primes (Abbott, Bigatti, Palezzato and Robbiano, Algorithm 3.22).
    pub fn minimal_polynomial(&self, element: &Polynomial, cx: &Context) -> Result<Vec<Scalar>> {
        self.lift_minimal(element, cx, |f| {
            Ok((cx.skips_proof() || self.annuls(element, &f)?).then_some(f))
        })
    }

    /// The normal form of `f(element)`.
    pub fn evaluate(&self, f: &[Scalar], element: &Polynomial) -> Result<Polynomial> {
        let value = ExactMap::new(&self.basis, &self.staircase, element)?.evaluate(f);
        Ok(self
            .basis
            .ring()
            .collect(self.staircase.monomials.iter().zip(value.scalars())))
    }

    /// The quotients by the powers of some factors, modulo a prime at which these stay coprime.
    fn pieces(
        &self,
        k: &Fp,
        element: &Polynomial,
        factors: &Factors,
        cx: &Context,
    ) -> Result<Option<Pieces>> {
        let images: Option<Vec<_>> = factors.iter().map(|(f, _)| residues(k, f)).collect();
        let images = images.filter(|images| {
            is_separable(
                k,
                &images
                    .iter()
                    .fold(vec![1], |product, f| dense::mul(k, f, &product)),
            )
        });
        let (Some(images), Some(algebra), Some(element)) =
            (images, self.modulo_prime(k), reduce_polynomial(k, element))
        else {
            return Ok(None);
        };
        let parts: Vec<_> = images
            .iter()
            .zip(factors)
            .map(|(f, (_, e))| univariate::pow(k, f, *e))
            .collect();
        let pieces = algebra.split(
            &*algebra.map(&element)?,
            &parts,
            &mut cx.rng(Purpose::Image).branch(k.p().into()),
        )?;
        Ok(Some((algebra, pieces)))
    }

    /// The degrees of the pieces of [`RationalQuotient::split`].
    pub fn piece_degrees(
        &self,
        element: &Polynomial,
        factors: &Factors,
        cx: &Context,
    ) -> Result<Vec<usize>> {
        let found = lift::primes().find_map(|k| self.pieces(&k, element, factors, cx).transpose());
        Ok(found
            .transpose()?
            .iter()
            .flat_map(|(_, pieces)| pieces.iter().map(|onto| onto.kept.len()))
            .collect())
    }

    /// The quotients by f(element)^e, for factors f^e whose product annuls the element.
    pub fn split(
        &self,
        element: &Polynomial,
        factors: &Factors,
        cx: &Context,
    ) -> Result<Vec<RationalQuotient>> {
        let image = |k: &Fp| {
            Ok(self
                .pieces(k, element, factors, cx)?
                .map(|(algebra, pieces)| subideals::image(&algebra, &pieces)))
        };
        let values: Vec<Value> = factors
            .iter()
            .map(|(f, _)| (element.clone(), f.clone()))
            .collect();
        let job = Job {
            stage: "components",
            stored: self.stored(cx, "split", &values),
            image: &image,
        };
        lift::lift(&job, cx, |candidate| self.assemble(candidate, cx))
    }

    /// The factors of the minimal polynomial, and their pieces. Small pieces prove the polynomial at less cost.
    pub fn split_along(
        &self,
        element: &Polynomial,
        cx: &Context,
    ) -> Result<(Factors, Vec<RationalQuotient>)> {
        self.lift_minimal(element, cx, |minimal| {
            let factors = self.factors(element, &minimal, cx)?;
            let is_whole = factors
                .iter()
                .any(|(f, e)| is_large(*e as usize * (f.len() - 1), minimal.len() - 1));
            if is_whole && !cx.skips_proof() && !self.annuls(element, &minimal)? {
                return Ok(None);
            }

            let pieces = match &factors[..] {
                [_] => vec![self.clone()],
                _ => match self.split(element, &factors, cx) {
                    Err(Error::Internal(_)) if !is_whole => return Ok(None),
                    pieces => pieces?,
                },
            };
            let holds = |(piece, (f, e)): (&RationalQuotient, &(Vec<Scalar>, u32))| {
                piece.annuls(element, &univariate::pow(&AnyField::Rational, f, *e))
            };
            let is_proven = is_whole
                || cx.skips_proof()
                || !pieces
                    .par_iter()
                    .zip(&factors)
                    .map(holds)
                    .collect::<Result<Vec<_>>>()?
                    .contains(&false);
            Ok(is_proven.then_some((factors, pieces)))
        })
    }

    /// The quotient by some polynomials and by some values f(element).
    pub fn modulo(
        &self,
        polynomials: &[Polynomial],
        values: &[Value],
        cx: &Context,
    ) -> Result<RationalQuotient> {
        let image = |k: &Fp| {
            let reduce = |(element, f): &Value| reduce_polynomial(k, element).zip(residues(k, f));
            let plain: Option<Vec<_>> = polynomials
                .iter()
                .map(|f| reduce_polynomial(k, f))
                .collect();
            let (Some(algebra), Some(plain), Some(values)) = (
                self.modulo_prime(k),
                plain,
                values.iter().map(reduce).collect::<Option<Vec<_>>>(),
            ) else {
                return Ok(None);
            };
            Ok(Some(subideals::image(
                &algebra,
                &[algebra.modulo_values(&plain, &values)?],
            )))
        };
        let all: Vec<Value> = polynomials
            .iter()
            .map(|f| (f.clone(), vec![Scalar::ZERO, Scalar::ONE]))
            .chain(values.to_vec())
            .collect();
        lift::lift(
            &Job {
                stage: "quotient",
                stored: self.stored(cx, "modulo", &all),
                image: &image,
            },
            cx,
            |candidate| {
                let Some(found) = self.assemble(candidate, cx)?.and_then(|mut all| all.pop())
                else {
                    return Ok(None);
                };
                let mut holds = cx.skips_proof()
                    || groebner::remainders(&Integers::UNBOUNDED, &found.basis, polynomials)?
                        .are_zero();
                for (element, f) in values {
                    holds = holds && (cx.skips_proof() || found.annuls(element, f)?);
                }
                Ok(holds.then_some(found))
            },
        )
    }

    /// The reduced basis in another order. With as many standard monomials, it is proven once it lies in the ideal.
    pub fn reordered(&self, ring: &Arc<Ring>, cx: &Context) -> Result<Basis> {
        let image = |k: &Fp| {
            let Some(algebra) = self.modulo_prime(k) else {
                return Ok(None);
            };
            let (table, forms) = algebra.reordered_forms(ring)?;
            Ok(Some(Image {
                shape: table.iter().flatten().copied().collect(),
                rows: forms.rows().map(turned).collect(),
            }))
        };
        let stored = Stored::new(cx, "order", || {
            format!("{} {}", ring.order, describe(&self.basis.polynomials()))
        });
        lift::lift(
            &Job {
                stage: "change of order",
                stored,
                image: &image,
            },
            cx,
            |candidate| {
                let table = Monomials::collect(ring.width(), candidate.shape.chunks(ring.width()));
                let basis = basis_with_forms(ring, table, candidate.rows);
                Ok((cx.skips_proof() || self.contains_rows(&basis)?).then_some(basis))
            },
        )
    }

    /// Whether the elements of a basis lie in the ideal. Each monomial of its table must come after its divisors.
    pub(super) fn contains_rows(&self, other: &Basis) -> Result<bool> {
        let (ring, mut maps) = (self.basis.ring(), FxHashMap::default());
        let (mut places, mut vectors) = (FxHashMap::default(), Vec::<Fractions>::new());
        for (place, m) in other.monomials().iter().enumerate() {
            let mut vector = exact::zero(self.degree());
            if let Some(standard) = self.staircase.place(m) {
                vector.numerators[standard] += 1;
            } else if let Some(x) = m.iter().rposition(|&e| e > 0) {
                let mut parent = m.to_vec();
                parent[x] -= 1;
                if let std::collections::hash_map::Entry::Vacant(entry) = maps.entry(x) {
                    entry.insert(ExactMap::new(
                        &self.basis,
                        &self.staircase,
                        &ring.variable(x),
                    )?);
                }
                vector = maps[&x].apply(&vectors[places[&parent[..]]]);
            }
            places.insert(m, place);
            vectors.push(vector);
        }
        let vector = |column: &u32| &vectors[*column as usize];
        Ok(other.rows().iter().all(|row| {
            exact::cancels(
                row.coefficients
                    .integers()
                    .iter()
                    .zip(row.columns.iter().map(vector)),
            )
        }))
    }
}

/// Whether a polynomial has no root in common with its derivative.
pub fn is_separable(k: &Fp, f: &[u32]) -> bool {
    f.len() <= 2 || dense::inverse_modulo(k, &univariate::derivative(k, f), f).is_some()
}
