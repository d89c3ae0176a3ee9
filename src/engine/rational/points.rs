//! The maximal ideals of a radical ideal over Q, as rational univariate representations (Rouillier).
//!
//! The minimal polynomial of a separating form is lifted and factored, and then the coordinates over each factor. No
//! basis is needed: if the points annul the input, and are as many as the quotient can hold, they are all there is.

use super::bases::{Survey, Traced};
use super::exact::{self, ExactMap};
use super::quotient::RationalQuotient;
use super::{describe, lower_coefficients, monic_from, reduce_polynomial, residues};
use crate::algebra::{Algebra, MAX_DEGREE, Parametrisation, Staircase};
use crate::context::{Context, Proof};
use crate::engine::linear_forms::{Rur, separating_form};
use crate::error::{Error, Result};
use crate::field::{AnyField, Field, Fp, Scalar, clear_denominators};
use crate::flint::integer_poly::IntegerPoly;
use crate::lift::{self, Fractions, Image, Job, Stored};
use crate::poly::factor::{self, Factors};
use crate::poly::{Basis, Polynomial, monomial};
use crate::random::Purpose;
use crate::univariate;
use rayon::prelude::*;
use rug::Integer;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex};

/// The bits of one substituted generator past which that proof gives way to the one through bases.
const SUBSTITUTION_BITS: f64 = 2e9;
/// Below this degree a separating form is always cheap.
const SMALL_DEGREE: usize = 60;

type Fibres<'a> = &'a (dyn Fn(&Fp) -> Option<Algebra<Fp>> + Sync);

/// The parametrisations by one form, modulo the primes that were asked for.
struct Fibration<'a> {
    fibres: Fibres<'a>,
    form: &'a Polynomial,
    stored: Stored,
    known: Mutex<FxHashMap<u32, Option<Arc<Parametrisation<u32>>>>>,
    cx: &'a Context,
}

impl Fibration<'_> {
    fn at(&self, k: &Fp) -> Result<Option<Arc<Parametrisation<u32>>>> {
        if let Some(known) = self
            .known
            .lock()
            .ok()
            .and_then(|known| known.get(&k.p()).cloned())
        {
            return Ok(known);
        }
        let image = self.stored.image(k, || {
            let Some((algebra, form)) = (self.fibres)(k).zip(reduce_polynomial(k, self.form))
            else {
                return Ok(None);
            };
            let found = algebra
                .parametrise(
                    &*algebra.map(&form)?,
                    &mut self.cx.rng(Purpose::Image).branch(k.p().into()),
                )?
                .ok();
            let rows = found.map(|found| {
                [vec![found.polynomial, found.denominator], found.numerators].concat()
            });
            Ok(rows.map(|rows| Image {
                shape: Vec::new(),
                rows,
            }))
        })?;
        let found = image
            .filter(|image| image.rows.len() == 2 + self.form.monomials().width())
            .map(|Image { mut rows, .. }| {
                Arc::new(Parametrisation {
                    polynomial: rows.remove(0),
                    denominator: rows.remove(0),
                    numerators: rows,
                })
            });
        self.known
            .lock()
            .into_iter()
            .for_each(|mut known| drop(known.insert(k.p(), found.clone())));
        Ok(found)
    }

    /// The monic minimal polynomial, not yet proven.
    fn polynomial(&self) -> Result<Option<Vec<Scalar>>> {
        let image = |k: &Fp| {
            Ok(self.at(k)?.map(|found| Image {
                shape: Vec::new(),
                rows: vec![lower_coefficients(&found.polynomial)],
            }))
        };
        let job = Job {
            stage: "minimal polynomial",
            stored: self.stored.index(),
            image: &image,
        };
        lift::try_lift(&job, self.cx, |candidate| {
            Ok(Some(monic_from(&candidate.rows[0])))
        })
    }

    /// The representations over some monic factors, if `holds` for each with its numerators in one row.
    fn over(
        &self,
        factors: &[Vec<Scalar>],
        holds: impl Fn(&Rur, &Fractions) -> Result<bool> + Sync,
    ) -> Result<Option<Vec<Rur>>> {
        let leads: Vec<Integer> = factors.iter().map(|f| clear_denominators(f).1).collect();
        let image = |k: &Fp| {
            let images: Option<Vec<_>> = factors.iter().map(|f| residues(k, f)).collect();
            let all = self
                .at(k)?
                .zip(images)
                .and_then(|(found, images)| found.over_derivatives(k, &images));
            let row = |((numerators, f), lead): ((Vec<Vec<u32>>, &Vec<Scalar>), &Integer)| {
                let padded = numerators
                    .into_iter()
                    .flat_map(|h| h.into_iter().chain(std::iter::repeat(0)).take(f.len() - 1));
                let mut row: Vec<u32> = padded.collect();
                k.scale(&mut row, &k.integer(lead));
                row
            };
            Ok(all.map(|all| Image {
                shape: Vec::new(),
                rows: all.into_iter().zip(factors).zip(&leads).map(row).collect(),
            }))
        };
        let found = lift::try_lift(
            &Job {
                stage: "coordinates",
                stored: self.stored.index(),
                image: &image,
            },
            self.cx,
            |candidate| {
                if self.cx.shard.is_some() {
                    return Err(Error::ShardDone);
                }
                let rur = |(row, f): (&Fractions, &Vec<Scalar>)| {
                    let trimmed =
                        |h: &[Scalar]| univariate::trimmed(&AnyField::Rational, h.to_vec());
                    let polynomial = clear_denominators(f)
                        .0
                        .iter()
                        .map(Scalar::from_integer)
                        .collect();
                    let rur = Rur {
                        form: self.form.clone(),
                        polynomial,
                        numerators: row.scalars().chunks(f.len() - 1).map(trimmed).collect(),
                    };
                    Ok((self.cx.skips_proof() || holds(&rur, row)?).then_some(rur))
                };
                candidate
                    .rows
                    .par_iter()
                    .zip(factors)
                    .map(rur)
                    .collect::<Result<_>>()
                    .map(Some)
            },
        );
        Ok(found?.flatten())
    }
}

/// The value of a form of some degree at `images`, by Horner's rule on one variable after another.
fn substitute(
    terms: &mut [(Vec<u32>, Integer)],
    images: &[IntegerPoly],
    one: &IntegerPoly,
) -> IntegerPoly {
    let mut sum = IntegerPoly::zero();
    terms.sort_by(|a, b| b.0.cmp(&a.0));
    let first = |term: &(Vec<u32>, Integer)| term.0.iter().position(|&e| e > 0);
    for run in terms.chunk_by_mut(|a, b| first(a) == first(b)) {
        match first(&run[0]) {
            None => sum.add_scaled(one, &run[0].1),
            Some(x) if monomial::degree(&run[0].0) == 1 => sum.add_scaled(&images[x], &run[0].1),
            Some(x) => {
                run.iter_mut().for_each(|term| term.0[x] -= 1);
                sum.add_scaled(&substitute(run, images, one).mul(&images[x]), Integer::ONE);
            }
        }
    }
    sum
}

/// Whether the form gives back T at the points of a representation, and the generators vanish there.
pub fn annuls(rur: &Rur, numerators: &Fractions, generators: &[Polynomial]) -> bool {
    let f = clear_denominators(&rur.polynomial).0;
    let derivative: Vec<Integer> = f
        .iter()
        .zip(0u32..)
        .skip(1)
        .map(|(c, e)| Integer::from(c * e) * &numerators.denominator)
        .collect();
    let images: Vec<_> = numerators
        .numerators
        .chunks(f.len() - 1)
        .chain([&derivative[..]])
        .map(IntegerPoly::new)
        .collect();
    let (f, one) = (IntegerPoly::new(&f), IntegerPoly::new(&[Integer::from(1)]));
    let value = |g: &Polynomial| {
        let ((integers, common), degree) = (clear_denominators(g.coefficients()), g.degree());
        let homogeneous = g
            .monomials()
            .iter()
            .map(|m| [m, &[(degree - monomial::degree(m)) as u32]].concat());
        (
            substitute(
                &mut homogeneous.zip(integers).collect::<Vec<_>>(),
                &images,
                &one,
            ),
            common,
        )
    };
    let (mut form, common) = value(&rur.form);
    form.add_scaled(
        &IntegerPoly::new(&[&[Integer::new()], &derivative[..]].concat()),
        &-common,
    );
    f.divides(&form) && generators.par_iter().all(|g| f.divides(&value(g).0))
}

/// The points of the ideal of these generators, if it is radical. Its fibres must bound its degree from above.
fn points(
    fibres: Fibres,
    factors: &dyn Fn(&Polynomial, &[Scalar]) -> Result<Factors>,
    generators: &[Polynomial],
    cx: &Context,
) -> Result<Option<Vec<Rur>>> {
    let Some(sample) = lift::primes()
        .take(100)
        .find_map(|k| fibres(&k))
        .filter(|sample| sample.degree() > 0)
    else {
        return Ok(None);
    };
    let highest = generators.iter().map(Polynomial::degree).max().unwrap_or(1) as f64;
    let is_too_large = |degree: usize, bits: u32| {
        highest > 500.0 || highest * highest * degree as f64 * f64::from(bits) > SUBSTITUTION_BITS
    };
    let form = if is_too_large(1, 1) {
        None
    } else {
        separating_form(std::slice::from_ref(&sample), cx)?
    };
    let Some(form) = form else { return Ok(None) };
    let stored = Stored::new(cx, "points", || describe(generators.iter().chain([&form])));
    let fibration = Fibration {
        fibres,
        form: &form,
        stored,
        known: Mutex::default(),
        cx,
    };
    let Some(minimal) = fibration
        .polynomial()?
        .filter(|f| f.len() == sample.degree() + 1)
    else {
        return Ok(None);
    };
    let factors = factors(&form, &minimal)?;
    cx.explain(|| {
        format!(
            "factors of degrees {:?}",
            factors.iter().map(|(f, _)| f.len() - 1).collect::<Vec<_>>()
        )
    });
    let bits = |f: &[Scalar]| {
        clear_denominators(f)
            .0
            .iter()
            .map(Integer::significant_bits)
            .max()
            .unwrap_or(0)
    };
    if factors
        .iter()
        .any(|(f, e)| *e > 1 || is_too_large(f.len(), bits(f)) && !cx.skips_proof())
    {
        return Ok(None);
    }
    let factors: Vec<_> = factors.into_iter().map(|(f, _)| f).collect();
    fibration.over(&factors, |rur, numerators| {
        Ok(annuls(rur, numerators, generators))
    })
}

/// Whether the last variable cuts the algebra into small pieces. Those take far fewer primes than a separating form.
fn falls_apart(algebra: &RationalQuotient, cx: &Context) -> Result<bool> {
    let (ring, fibre) = (algebra.basis.ring(), algebra.fibre(0)?);
    let last = ring.width() - 1;
    if algebra.degree() < SMALL_DEGREE
        || fibre
            .minimal_polynomial(&*fibre.variable(last)?, &mut cx.rng(Purpose::Estimate))
            .len()
            > algebra.degree()
    {
        return Ok(false);
    }
    let guess = Context {
        seed: cx.seed,
        proof: Proof::None,
        ..Context::default()
    };
    let minimal = algebra.minimal_polynomial(&ring.variable(last), &guess)?;
    Ok(factor::univariate(&ring.field, &minimal)?
        .iter()
        .all(|(f, _)| 2 * f.len() < minimal.len()))
}

/// The points by the images of a basis. It need not be proven, as long as its degree is a bound.
fn from_basis(
    basis: &Basis,
    is_proven: bool,
    generators: &[Polynomial],
    cx: &Context,
) -> Result<Option<Vec<Rur>>> {
    if basis.is_unit()
        || !basis.is_finite()
        || basis.measure().degree > MAX_DEGREE
        || basis.ring().width() == 0
    {
        return Ok(None);
    }
    let algebra = RationalQuotient::new(basis)?;
    let factors = |form: &Polynomial, f: &[Scalar]| {
        if is_proven {
            algebra.factors(form, f, cx)
        } else {
            factor::univariate(&AnyField::Rational, f)
        }
    };
    if falls_apart(&algebra, cx)? {
        Ok(None)
    } else {
        points(&|k| algebra.modulo_prime(k), &factors, generators, cx)
    }
}

impl Traced {
    /// The basis takes far fewer primes than the points do, and is then reduced sooner than the trace is replayed.
    /// A shard cannot wait for the others to finish it.
    fn points(&self, cx: &Context) -> Result<Option<Vec<Rur>>> {
        if cx.shard.is_none() {
            return self.lifted(cx, |_| Ok(true))?.map_or(Ok(None), |basis| {
                from_basis(&basis, false, &self.ideal.generators, cx)
            });
        }
        let staircase = Arc::new(Staircase::of(&self.lesson.basis)?);
        let fibres = |k: &Fp| {
            Some(Algebra::with_staircase(
                k,
                &self.replay(k)?,
                staircase.clone(),
            ))
        };
        points(
            &fibres,
            &|_, f| factor::univariate(&AnyField::Rational, f),
            &self.ideal.generators,
            cx,
        )
    }
}

impl Survey {
    /// The maximal ideals, if the ideal of these generators is radical and zero-dimensional. Otherwise its basis.
    pub fn points(
        self,
        generators: &[Polynomial],
        cx: &Context,
    ) -> Result<std::result::Result<Vec<Rur>, Basis>> {
        if let Survey::Traced(traced) = &self
            && traced.lesson.basis.is_finite()
            && (cx.proof == Proof::Full && traced.is_bounded(cx)?
                || cx.shard.is_some() && cx.skips_proof())
        {
            return traced
                .points(cx)?
                .map_or_else(|| self.basis(cx).map(Err), |points| Ok(Ok(points)));
        }
        let basis = self.basis(cx)?;
        Ok(from_basis(&basis, true, generators, cx)?.ok_or(basis))
    }
}

impl RationalQuotient {
    /// The representation of a field by a form that generates it, proven by arithmetic in the field.
    pub fn representation(&self, form: &Polynomial, cx: &Context) -> Result<Option<Rur>> {
        let (ring, stored) = (
            self.basis.ring(),
            self.stored(cx, "representation", &[(form.clone(), Vec::new())]),
        );
        let fibration = Fibration {
            fibres: &|k| self.modulo_prime(k),
            form,
            stored,
            known: Mutex::default(),
            cx,
        };
        let Some(minimal) = fibration
            .polynomial()?
            .filter(|f| f.len() == self.degree() + 1)
        else {
            return Ok(None);
        };
        let found = fibration.over(&[minimal], |rur, _| {
            let map = ExactMap::new(&self.basis, &self.staircase, form)?;
            let derivative = map.evaluate(&univariate::derivative(&ring.field, &rur.polynomial));
            let mut holds =
                exact::is_zero(&map.evaluate(&rur.polynomial)) && !exact::is_zero(&derivative);
            for (x, h) in rur.numerators.iter().enumerate() {
                let product = ExactMap::new(&self.basis, &self.staircase, &ring.variable(x))?
                    .apply(&derivative);
                holds = holds
                    && exact::cancels(
                        [
                            (Integer::ONE, &product),
                            (Integer::NEG_ONE, &map.evaluate(h)),
                        ]
                        .into_iter(),
                    );
            }
            Ok(holds)
        });
        Ok(found?.and_then(|mut all| all.pop()))
    }
}
