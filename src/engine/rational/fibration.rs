//! Lifting the parametrisation of an algebra by one linear form: first its minimal polynomial, and then the coordinates
//! over each factor of that.

use super::quotient::Fibres;
use super::residues::{lower_coefficients, monic_from, reduce_polynomial, residues};
use crate::algebra::{Generation, Parametrisation};
use crate::context::Context;
use crate::engine::linear_forms::Rur;
use crate::error::Result;
use crate::field::{AnyField, Field, Fp, Scalar, clear_denominators};
use crate::lift::{Fractions, Image, Job, Patience, Run, Stop, Stored};
use crate::poly::Polynomial;
use crate::proof::{Candidate, Evidence};
use crate::random::Purpose;
use crate::univariate::{self, Univariate};
use rayon::prelude::*;
use rug::Integer;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, PoisonError};

type Parametrised = Option<Arc<Parametrisation<u32>>>;

/// Where the parametrisation modulo a prime may come from.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Computed,
    ComputedOrStored,
}

/// A representation, with its numerators also as one row of integers.
pub struct Coordinates {
    pub rur: Rur,
    pub numerators: Fractions,
}

/// The parametrisations by one form, modulo the primes that were asked for.
pub struct Fibration<'a> {
    fibres: Fibres<'a>,
    form: &'a Polynomial,
    /// The dimension of the algebra.
    degree: usize,
    stored: Stored,
    patience: Patience,
    known: Mutex<FxHashMap<u32, (Parametrised, Origin)>>,
    cx: &'a Context,
}

impl<'a> Fibration<'a> {
    pub fn new(
        fibres: Fibres<'a>,
        form: &'a Polynomial,
        degree: usize,
        stored: Stored,
        patience: Patience,
        cx: &'a Context,
    ) -> Fibration<'a> {
        Fibration {
            fibres,
            form,
            degree,
            stored,
            patience,
            known: Mutex::default(),
            cx,
        }
    }

    /// The polynomial, the denominator and the numerators as rows, if the form generates the fibre.
    fn compute(&self, k: &Fp) -> Result<Option<Image>> {
        let Some((algebra, form)) = (self.fibres)(k)?.zip(reduce_polynomial(k, self.form)) else {
            return Ok(None);
        };
        let mut rng = self.cx.rng(Purpose::Image).branch(k.p().into());
        let Generation::Whole(found) = algebra.parametrise(&*algebra.map(&form)?, &mut rng)? else {
            return Ok(None);
        };
        let rows = [vec![found.polynomial, found.denominator], found.numerators];
        Ok(Some(Image::of_rows(rows.concat())))
    }

    fn at(&self, k: &Fp, wanted: Origin) -> Result<Parametrised> {
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((found, origin)) = known().get(&k.p())
            && (*origin == Origin::Computed || *origin == wanted)
        {
            return Ok(found.clone());
        }
        let mut origin = wanted;
        let mut compute = || {
            origin = Origin::Computed;
            self.compute(k)
        };
        let image = match wanted {
            Origin::Computed => compute()?,
            Origin::ComputedOrStored => self.stored.image(k, compute)?,
        };
        let is_well_formed = |image: &Image| {
            image.rows.len() == 2 + self.form.monomials().width()
                && image.rows[0].len() == self.degree + 1
                && image.rows[1..].iter().all(|row| row.len() <= self.degree)
        };
        let found = image.filter(is_well_formed).map(|Image { mut rows, .. }| {
            Arc::new(Parametrisation {
                polynomial: rows.remove(0),
                denominator: rows.remove(0),
                numerators: rows,
            })
        });
        known().insert(k.p(), (found.clone(), origin));
        Ok(found)
    }

    /// Offers candidates for the monic minimal polynomial, which has the degree of the algebra, to `prove`.
    pub fn polynomial<T>(
        &self,
        mut prove: impl FnMut(Candidate<Univariate>) -> Run<Option<T>>,
    ) -> Run<Option<T>> {
        let image = |k: &Fp, origin: Origin| {
            let found = self.at(k, origin)?;
            Ok(found.map(|found| Image::of_rows(vec![lower_coefficients(&found.polynomial)])))
        };
        let any = |k: &Fp| image(k, Origin::ComputedOrStored);
        let job = Job {
            image_anew: &|k| image(k, Origin::Computed),
            stored: self.stored.index(),
            patience: self.patience,
            ..Job::new("minimal polynomial", &any)
        };
        job.try_lift(self.cx, |numbers, _| {
            prove(numbers.map(|numbers| monic_from(&numbers.rows[0])))
        })
    }

    /// The numerators over each factor in one row, scaled as for its primitive integer multiple, whose leading
    /// coefficient is in `leads`.
    fn numerators(
        &self,
        k: &Fp,
        origin: Origin,
        factors: &[Univariate],
        leads: &[Integer],
    ) -> Result<Option<Image>> {
        let images: Option<Vec<_>> = factors.iter().map(|f| residues(k, f)).collect();
        let found = self.at(k, origin)?.zip(images);
        let Some(all) = found.and_then(|(found, images)| found.over_derivatives(k, &images)) else {
            return Ok(None);
        };
        let row = |((numerators, f), lead): ((Vec<Vec<u32>>, &Univariate), &Integer)| {
            let padded = |h: Vec<u32>| h.into_iter().chain(std::iter::repeat(0)).take(f.degree());
            let mut row: Vec<u32> = numerators.into_iter().flat_map(padded).collect();
            k.scale(&mut row, &k.integer(lead));
            row
        };
        let rows = all.into_iter().zip(factors).zip(leads).map(row);
        Ok(Some(Image::of_rows(rows.collect())))
    }

    fn coordinates(&self, f: &Univariate, numerators: Fractions) -> Coordinates {
        let trimmed = |h: &[Scalar]| univariate::trimmed(&AnyField::Rational, h.to_vec());
        let rur = Rur {
            form: self.form.clone(),
            polynomial: clear_denominators(f)
                .0
                .iter()
                .map(Scalar::from_integer)
                .collect(),
            numerators: numerators
                .scalars()
                .chunks(f.degree())
                .map(trimmed)
                .collect(),
        };
        Coordinates { rur, numerators }
    }

    /// The representations over the monic factors of a candidate for the minimal polynomial. `proof` must prove the
    /// factors too. Gives nothing once a prime refutes the candidate.
    pub fn over(
        &self,
        factors: &Candidate<Vec<Univariate>>,
        proof: impl Fn(&[Coordinates]) -> Result<Option<Evidence>>,
    ) -> Run<Option<Vec<Rur>>> {
        let factors = factors.unproven();
        let leads: Vec<Integer> = factors.iter().map(|f| clear_denominators(f).1).collect();
        let premise = |k: &Fp| {
            let images: Option<Vec<_>> = factors.iter().map(|f| residues(k, f)).collect();
            let both = self.at(k, Origin::Computed)?.zip(images);
            Ok(both
                .is_none_or(|(found, images)| found.polynomial == univariate::product(k, &images)))
        };
        let any = |k: &Fp| self.numerators(k, Origin::ComputedOrStored, factors, &leads);
        let job = Job {
            image_anew: &|k| self.numerators(k, Origin::Computed, factors, &leads),
            stored: self.stored.index(),
            premise: &premise,
            patience: self.patience,
            ..Job::new("coordinates", &any)
        };
        job.try_lift(self.cx, |numbers, _| {
            // Nothing is lifted after the coordinates, so a shard leaves their proof to the last run.
            if self.cx.shard.is_some() {
                return Err(Stop::ShareDone);
            }
            let candidate = numbers.map(|numbers| {
                let rows = numbers.rows.into_par_iter().zip(factors);
                rows.map(|(row, f)| self.coordinates(f, row))
                    .collect::<Vec<_>>()
            });
            let proven = candidate.prove(self.cx, |all| proof(all))?;
            Ok(proven.map(|all| all.into_iter().map(|one| one.rur).collect()))
        })
    }
}
