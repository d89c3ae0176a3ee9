//! A zero-dimensional quotient over Q. Each operation runs modulo primes, and only its result is lifted and proven.

use super::exact::{self, ExactMap};
use super::residues::{describe, lower_coefficients, monic_from, reduce_basis, reduce_polynomial};
use crate::algebra::{Algebra, Staircase};
use crate::context::Context;
use crate::engine::linear_forms::{FIRST_FORMS, Value, separating_form};
use crate::error::{Error, Result};
use crate::field::{AnyField, Fp, Scalar};
use crate::groebner::{self, Integers};
use crate::lift::{self, Fractions, Image, Job, Run, Stored};
use crate::poly::{Basis, Polynomial, Ring};
use crate::proof::{Candidate, Evidence};
use crate::random::Purpose;
use crate::univariate::Univariate;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

/// The nanoseconds that one term of a basis takes to be reduced modulo a prime, beside one for each limb.
const TERM_WORK: usize = 15;

/// The algebra modulo a prime, unless the prime is of no use.
pub type Fibres<'a> = &'a (dyn Fn(&Fp) -> Result<Option<Algebra<Fp>>> + Sync);

/// Q[x]/I for a proven basis of I.
#[derive(Clone)]
pub struct RationalQuotient {
    pub basis: Basis,
    pub staircase: Arc<Staircase>,
    /// Generators of the ideal, for showing that another ideal contains it.
    generators: Arc<OnceLock<Vec<Polynomial>>>,
}

/// The algebra of a basis modulo a prime that divides no leading coefficient. It charges the budget of `cx`.
pub fn fibre_of(
    k: &Fp,
    basis: &Basis,
    staircase: &Arc<Staircase>,
    cx: &Context,
) -> Result<Option<Algebra<Fp>>> {
    let work = basis.rows().iter().map(|row| {
        let limbs = row
            .coefficients
            .integers()
            .last()
            .map_or(0, |n| n.as_limbs().len());
        row.columns.len() * (TERM_WORK + limbs)
    });
    cx.budget.spend(work.sum::<usize>() as u64)?;
    let algebra = |image| Algebra::with_staircase(k, &image, staircase.clone());
    Ok(reduce_basis(k, basis).map(|image| algebra(image).charging(&cx.budget)))
}

/// Lifts the minimal polynomial until `prove` takes it. It is minimal modulo the prime that comes with it, so its degree
/// is never too high.
pub fn lift_minimal<T>(
    fibres: Fibres,
    element: &Polynomial,
    stored: Stored,
    cx: &Context,
    mut prove: impl FnMut(Candidate<Univariate>, u32) -> Run<Option<T>>,
) -> Run<T> {
    let degree = AtomicUsize::new(0);
    let image = |k: &Fp| {
        let Some((algebra, element)) = fibres(k)?.zip(reduce_polynomial(k, element)) else {
            return Ok(None);
        };
        let mut rng = cx.rng(Purpose::Image).branch(k.p().into());
        let map = algebra.map(&element)?;
        let minimal = algebra.minimal_polynomial_like(&map, degree.load(Relaxed), &mut rng)?;
        degree.store(minimal.len() - 1, Relaxed);
        Ok(Some(Image::of_rows(vec![lower_coefficients(&minimal)])))
    };
    let job = Job::new("minimal polynomial", &image).stored_in(stored);
    job.lift(cx, |numbers, prime| {
        prove(numbers.map(|numbers| monic_from(&numbers.rows[0])), prime)
    })
}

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

    pub(super) fn modulo_prime(&self, k: &Fp, cx: &Context) -> Result<Option<Algebra<Fp>>> {
        fibre_of(k, &self.basis, &self.staircase, cx)
    }

    /// The algebra modulo a prime that divides no denominator. Each `attempt` gives another.
    pub fn fibre(&self, attempt: usize, cx: &Context) -> Result<Algebra<Fp>> {
        let is_good = |k: &Fp| {
            let mut rows = self.basis.rows().iter();
            rows.all(|row| k.integer(&row.coefficients.integers()[0]) != 0)
        };
        let k = lift::primes(cx).filter(is_good).nth(attempt);
        let fibre = k.map(|k| self.modulo_prime(&k, cx)).transpose()?;
        fibre
            .flatten()
            .ok_or_else(|| Error::internal("no prime is left"))
    }

    /// A form that generates the product of some reduced algebras with no point in common. Points collide modulo only
    /// finitely many primes, and each prime is given more forms than the last, so the search ends.
    pub fn separating_form(all: &[&RationalQuotient], cx: &Context) -> Result<Polynomial> {
        for (k, forms) in lift::primes(cx).zip(FIRST_FORMS..) {
            let fibres = all.iter().map(|algebra| algebra.modulo_prime(&k, cx));
            if let Some(fibres) = fibres.collect::<Result<Option<Vec<_>>>>()?
                && let Some(form) = separating_form(&fibres, forms, cx)?
            {
                return Ok(form);
            }
        }
        Err(Error::internal("no form separates the points"))
    }

    /// Where the images of one kind of job on this algebra are kept.
    pub(super) fn stored(&self, cx: &Context, kind: &str, values: &[Value]) -> Stored {
        Stored::new(cx, kind, || {
            let line = Ring::of_one_variable(&AnyField::Rational);
            let values: Vec<_> = values
                .iter()
                .flat_map(|(element, f)| [element.clone(), line.univariate(f, 0)])
                .collect();
            let polynomials = self.basis.polynomials();
            format!(
                "{} {}",
                self.basis.ring().order,
                describe(polynomials.iter().chain(&values))
            )
        })
    }

    fn value(&self, f: &[Scalar], element: &Polynomial, cx: &Context) -> Result<Fractions> {
        ExactMap::new(&self.basis, &self.staircase, element, cx)?.evaluate(f)
    }

    fn polynomial(&self, coordinates: &Fractions) -> Polynomial {
        let terms = self.staircase.monomials.iter().zip(coordinates.scalars());
        self.basis.ring().collect(terms)
    }

    /// The normal form of `f(element)`.
    pub fn evaluate(&self, f: &[Scalar], element: &Polynomial, cx: &Context) -> Result<Polynomial> {
        Ok(self.polynomial(&self.value(f, element, cx)?))
    }

    /// Whether `f(element)` is zero.
    pub(super) fn annuls(&self, element: &Polynomial, f: &[Scalar], cx: &Context) -> Result<bool> {
        Ok(exact::is_zero(&self.value(f, element, cx)?))
    }

    /// The proof of a polynomial that is the minimal one modulo the prime, if it annuls the element.
    pub(super) fn proof_by_horner(
        &self,
        element: &Polynomial,
        f: &[Scalar],
        prime: u32,
        cx: &Context,
    ) -> Result<Option<Evidence>> {
        let annuls = self.annuls(element, f, cx)?;
        Ok(annuls.then_some(Evidence::Annuls { prime }))
    }

    /// The same as [`lift_minimal`], in this algebra.
    pub(super) fn lift_minimal<T>(
        &self,
        element: &Polynomial,
        cx: &Context,
        prove: impl FnMut(Candidate<Univariate>, u32) -> Run<Option<T>>,
    ) -> Run<T> {
        let stored = self.stored(cx, "minimal", &[(element.clone(), Univariate::default())]);
        lift_minimal(&|k| self.modulo_prime(k, cx), element, stored, cx, prove)
    }

    /// The minimal polynomial by many primes (Abbott, Bigatti, Palezzato and Robbiano, Algorithm 3.22).
    pub fn minimal_polynomial(&self, element: &Polynomial, cx: &Context) -> Run<Univariate> {
        self.lift_minimal(element, cx, |candidate, prime| {
            candidate.prove(cx, |f| Ok(self.proof_by_horner(element, f, prime, cx)?))
        })
    }

    /// For each of the pieces whose product this is, the element that is 1 there and 0 in the others.
    pub fn idempotents(&self, pieces: &[&RationalQuotient], cx: &Context) -> Run<Vec<Polynomial>> {
        let image = |k: &Fp| {
            let fibres = pieces.iter().map(|piece| piece.modulo_prime(k, cx));
            let fibres = fibres.collect::<Result<Option<Vec<_>>>>()?;
            let Some((algebra, fibres)) = self.modulo_prime(k, cx)?.zip(fibres) else {
                return Ok(None);
            };
            let found = algebra.idempotents(&fibres)?;
            Ok(found.map(|all| Image::of_rows(all.rows().map(Vec::from).collect())))
        };
        Job::new("idempotents", &image).lift(cx, |numbers, _| {
            let candidate: Candidate<Vec<_>> = numbers.map(|numbers| {
                numbers
                    .rows
                    .iter()
                    .map(|row| self.polynomial(row))
                    .collect()
            });
            candidate.prove(cx, |all| {
                Ok(are_idempotents(all, pieces, cx)?.then_some(Evidence::Idempotents))
            })
        })
    }
}

/// Whether element i is 1 in piece i, and 0 in the others.
pub fn are_idempotents(
    all: &[Polynomial],
    pieces: &[&RationalQuotient],
    cx: &Context,
) -> Result<bool> {
    for (i, piece) in pieces.iter().enumerate() {
        let values = groebner::normal_forms(&Integers::UNBOUNDED, &piece.basis, all, &cx.budget)?;
        let is_right = |(j, value): (usize, &Polynomial)| {
            value.as_constant() == Some(Scalar::Small((i == j).into()))
        };
        if !values.iter().enumerate().all(is_right) {
            return Ok(false);
        }
    }
    Ok(true)
}
