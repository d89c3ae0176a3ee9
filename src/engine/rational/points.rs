//! The maximal ideals of a radical ideal over Q, as rational univariate representations (Rouillier).
//!
//! The minimal polynomial of a separating form is lifted and factored, and then the coordinates over each factor. No
//! basis is needed: if the points annul the input, and are as many as the quotient can hold, they are all there is.
//! Whenever this route gives up, the answer comes from the proven basis instead.

use super::bases::Survey;
use super::exact::{self, ExactMap};
use super::fibration::{Coordinates, Fibration};
use super::quotient::{Fibres, RationalQuotient, fibre_of, lift_minimal};
use super::residues::describe;
use super::substitution;
use super::traced::Traced;
use crate::algebra::{Algebra, MAX_DEGREE, Staircase};
use crate::context::{Context, Proof};
use crate::engine::linear_forms::{FIRST_FORMS, Rur, separating_form};
use crate::error::{Error, Result};
use crate::field::{AnyField, Fp, clear_denominators};
use crate::lift::{self, Patience, Run, Stored};
use crate::poly::factor::{self, Factors};
use crate::poly::{Basis, Ideal, Polynomial};
use crate::proof::{Bound, Candidate, Evidence};
use crate::random::Purpose;
use crate::univariate::{self, Univariate};
use rayon::prelude::*;
use rug::Integer;
use std::sync::Arc;

/// The bits of one substituted generator past which that proof gives way to the one through bases.
const SUBSTITUTION_BITS: f64 = 2e9;
/// Horner's rule recurses once for each degree of a generator, so a higher degree gives way too.
const SUBSTITUTION_DEGREE: u64 = 500;
/// Generators up to this degree are substituted however few the points are.
const LOW_DEGREE: u64 = 12;
/// Below this degree a separating form is always cheap.
const SMALL_DEGREE: usize = 60;
/// The primes among which the first fibre is looked for.
const FIRST_PRIMES: usize = 100;

/// What the first step on an ideal gives, when no bases of its components are wanted.
pub enum Finding {
    /// The ideal is radical and zero-dimensional, and these are its maximal ideals.
    Points(Vec<Rur>),
    Basis(Basis),
}

/// One search for the points of the ideal of some generators.
struct Search<'a> {
    generators: &'a [Polynomial],
    /// Why no fibre is smaller than the quotient over Q. Without a reason, only `--proof none` finds points.
    bound: Option<Bound>,
    cx: &'a Context,
}

/// Factors a candidate for the minimal polynomial of a form. The factors are irreducible if the candidate is right.
type Factoring<'a> = &'a dyn Fn(&Polynomial, Candidate<Univariate>) -> Run<Candidate<Factors>>;

fn by_flint(_: &Polynomial, f: Candidate<Univariate>) -> Run<Candidate<Factors>> {
    Ok(f.try_map(|f| factor::univariate(&AnyField::Rational, &f))?)
}

impl Search<'_> {
    fn highest_degree(&self) -> u64 {
        self.generators
            .iter()
            .map(Polynomial::degree)
            .max()
            .unwrap_or(1)
    }

    /// A substituted generator swells with the square of its degree, and the proof through a basis with the number of
    /// points. So generators of high degree with few points go that way.
    fn is_worth_substituting(&self, points: usize) -> bool {
        let highest = self.highest_degree();
        let is_cheap = |highest: u64| highest <= LOW_DEGREE || highest.pow(2) <= 4 * points as u64;
        points > 0
            && highest <= SUBSTITUTION_DEGREE
            && (is_cheap(highest) || self.cx.proof == Proof::None)
    }

    fn substitution_bits(&self, f: &Univariate) -> f64 {
        let integers = clear_denominators(f).0;
        let bits = integers.iter().map(Integer::significant_bits).max();
        substitution::size(self.highest_degree(), f.len(), bits.unwrap_or(0))
    }

    /// Distinct irreducible polynomials have no root in common, so their points are distinct too.
    fn proof(&self, all: &[Coordinates]) -> Result<Option<Evidence>> {
        let bits: f64 = all
            .iter()
            .map(|one| self.substitution_bits(&one.rur.polynomial))
            .sum();
        let terms: usize = self.generators.iter().map(Polynomial::len).sum();
        self.cx.budget.spend((bits * terms as f64 / 8.0) as u64)?;
        let count = all.iter().map(|one| one.rur.polynomial.degree()).sum();
        let holds = all
            .par_iter()
            .all(|one| substitution::annuls(one, self.generators));
        Ok(self
            .bound
            .filter(|_| holds)
            .map(|bound| Evidence::Points { count, bound }))
    }

    fn in_fibres(&self, fibres: Fibres, factoring: Factoring) -> Run<Option<Vec<Rur>>> {
        let cx = self.cx;
        let mut first = lift::primes(cx).take(FIRST_PRIMES);
        let sample = first.find_map(|k| fibres(&k).transpose()).transpose()?;
        let Some(sample) = sample.filter(|sample| self.is_worth_substituting(sample.degree()))
        else {
            return Ok(None);
        };
        let Some(form) = separating_form(std::slice::from_ref(&sample), FIRST_FORMS, cx)? else {
            return Ok(None);
        };
        let stored = Stored::new(cx, "points", || {
            describe(self.generators.iter().chain([&form]))
        });
        // One candidate is tried. After any trouble the route through the proven basis is the safer one.
        let patience = Patience::of_attempt(0);
        let fibration = Fibration::new(fibres, &form, sample.degree(), stored, patience, cx);
        fibration.polynomial(|minimal| {
            let factors = factoring(&form, minimal)?;
            cx.explain(|| {
                let degrees = factors.unproven().iter().map(|(f, _)| f.degree());
                format!("factors of degrees {:?}", degrees.collect::<Vec<_>>())
            });
            let is_unfit = |(f, e): &(Univariate, u32)| {
                *e > 1 || cx.proof == Proof::Full && self.substitution_bits(f) > SUBSTITUTION_BITS
            };
            if factors.unproven().iter().any(is_unfit) {
                return Ok(None);
            }
            let factors = factors.map(|all| all.into_iter().map(|(f, _)| f).collect());
            fibration.over(&factors, |all| self.proof(all))
        })
    }

    /// The points by the images of a basis, which only needs the right leading monomials. A proven one comes with its
    /// quotient, in which a tower of fields can spare the factoring.
    fn in_basis(&self, basis: &Basis, proven: Option<&RationalQuotient>) -> Run<Option<Vec<Rur>>> {
        let cx = self.cx;
        let staircase = match proven {
            Some(algebra) => algebra.staircase.clone(),
            None => Arc::new(Staircase::of(basis)?),
        };
        let fibres = |k: &Fp| fibre_of(k, basis, &staircase, cx);
        if falls_apart(&fibres, basis, cx)? {
            return Ok(None);
        }
        match proven {
            Some(algebra) => {
                self.in_fibres(&fibres, &|form, f| algebra.candidate_factors(form, f, cx))
            }
            None => self.in_fibres(&fibres, &by_flint),
        }
    }

    /// The basis takes far fewer primes than the points do, and is then reduced sooner than the trace is replayed.
    /// A shard cannot wait for the others to finish it.
    fn in_trace(&self, traced: &Traced) -> Run<Option<Vec<Rur>>> {
        let cx = self.cx;
        if cx.shard.is_none() {
            return traced.lifted(Patience::of_attempt(0), cx, |basis| {
                self.in_basis(basis.unproven(), None)
            });
        }
        let staircase = Arc::new(Staircase::of(&traced.lesson.basis)?);
        let fibres = |k: &Fp| {
            let algebra = |basis| Algebra::with_staircase(k, &basis, staircase.clone());
            Ok(traced
                .replay(k, cx)?
                .map(|basis| algebra(basis).charging(&cx.budget)))
        };
        self.in_fibres(&fibres, &by_flint)
    }
}

/// Whether the last variable seems to cut the algebra into small pieces. Those take far fewer primes than a separating form.
fn falls_apart(fibres: Fibres, basis: &Basis, cx: &Context) -> Run<bool> {
    let (ring, degree) = (basis.ring(), basis.measure().degree);
    if degree < SMALL_DEGREE {
        return Ok(false);
    }
    let last = ring.width() - 1;
    if let Some(fibre) = lift::primes(cx)
        .find_map(|k| fibres(&k).transpose())
        .transpose()?
    {
        let minimal =
            fibre.minimal_polynomial(&*fibre.variable(last)?, &mut cx.rng(Purpose::Estimate))?;
        if univariate::degree(&minimal) == degree {
            return Ok(false);
        }
    }
    let unshared = Context {
        shard: None,
        ..cx.silent()
    };
    let variable = ring.variable(last);
    let minimal = lift_minimal(fibres, &variable, Stored::default(), &unshared, |f, _| {
        Ok(Some(f))
    })?;
    let factors = by_flint(&variable, minimal.clone())?;
    let is_small = |(f, _): &(Univariate, u32)| 2 * f.len() < minimal.unproven().len();
    Ok(factors.unproven().iter().all(is_small))
}

fn has_points_to_lift(basis: &Basis) -> bool {
    basis.is_finite()
        && !basis.is_unit()
        && basis.ring().width() > 0
        && basis.measure().degree <= MAX_DEGREE
}

/// The maximal ideals, if the ideal is soon shown to be radical and zero-dimensional. Otherwise its basis.
pub fn points_or_basis(ideal: &Ideal, cx: &Context) -> Run<Finding> {
    let search = |bound| Search {
        generators: &ideal.generators,
        bound,
        cx,
    };
    let survey = Survey::new(ideal, cx)?;
    if let Survey::Traced(traced, _) = &survey
        && has_points_to_lift(&traced.lesson.basis)
    {
        let (bound, is_direct) = match cx.proof {
            Proof::Full => traced.bound(cx).map(|bound| (bound, bound.is_some()))?,
            Proof::None => (None, cx.shard.is_some()),
        };
        if is_direct {
            return Ok(match search(bound).in_trace(traced)? {
                Some(points) => Finding::Points(points),
                None => Finding::Basis(survey.basis(cx)?),
            });
        }
    }
    let basis = survey.basis(cx)?;
    if has_points_to_lift(&basis) {
        let algebra = RationalQuotient::new(&basis)?;
        if let Some(points) = search(Some(Bound::Basis)).in_basis(&basis, Some(&algebra))? {
            return Ok(Finding::Points(points));
        }
    }
    Ok(Finding::Basis(basis))
}

impl RationalQuotient {
    /// Whether f(form) = 0 and x f'(form) = h(form) for each variable x, where f'(form) is not zero.
    pub(super) fn has_coordinates(&self, rur: &Rur, cx: &Context) -> Result<bool> {
        let ring = self.basis.ring();
        let map = |element: &Polynomial| ExactMap::new(&self.basis, &self.staircase, element, cx);
        let form = map(&rur.form)?;
        let derivative = form.evaluate(&univariate::derivative(&ring.field, &rur.polynomial))?;
        if !exact::is_zero(&form.evaluate(&rur.polynomial)?) || exact::is_zero(&derivative) {
            return Ok(false);
        }
        for (x, h) in rur.numerators.iter().enumerate() {
            let (left, right) = (
                map(&ring.variable(x))?.apply(&derivative)?,
                form.evaluate(h)?,
            );
            if !exact::cancels([(Integer::ONE, &left), (Integer::NEG_ONE, &right)].into_iter()) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The representation of a field by a form that generates it, proven by arithmetic in the field.
    pub fn representation(&self, form: &Polynomial, cx: &Context) -> Run<Rur> {
        let stored = self.stored(
            cx,
            "representation",
            &[(form.clone(), Univariate::default())],
        );
        let fibres = |k: &Fp| self.modulo_prime(k, cx);
        let fibration = Fibration::new(&fibres, form, self.degree(), stored, Patience::CERTAIN, cx);
        let proof = |all: &[Coordinates]| {
            Ok(self
                .has_coordinates(&all[0].rur, cx)?
                .then_some(Evidence::Coordinates))
        };
        let found =
            fibration.polynomial(|minimal| fibration.over(&minimal.map(|f| vec![f]), proof))?;
        let found = found.and_then(|mut all| all.pop());
        Ok(found.ok_or_else(|| Error::internal("no representation of a field was proven"))?)
    }
}
