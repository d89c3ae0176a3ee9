//! Lifting from fibres to K(t). Over F_p the driver samples points. Over Q it samples primes, and the image at each prime
//! is a whole interpolation.

use crate::context::Context;
use crate::engine::family::{Family, Reduced, residue_fields};
use crate::error::Result;
use crate::field::{AnyField, FibreField, Field, Fp, FunctionField, Scalar};
use crate::lift::interpolation::{self, Sparse, random_point};
use crate::lift::{Fractions, Image, Job, Numbers, Patience, Rebuilt, Run, Sampler, Stored, drive};
use crate::proof::{Candidate, Evidence};
use crate::random::{Purpose, Rng};
use std::sync::{Mutex, PoisonError};

/// The interpolations that may fail in a row, and the candidates that may be refused. Exact arithmetic waits behind.
const PATIENCE: Patience = Patience {
    useless: 24,
    refusals: 3,
};
/// The points that may be of no use, before a candidate counts as unconfirmed.
const CONFIRMING_POINTS: usize = 8;
/// The fibres by which a checkpoint knows a job.
const NAMING_FIBRES: usize = 3;
/// After so many attempts a small prime field is taken to have too few points.
const PRIME_ATTEMPTS: u64 = 2;
/// Fewer fibres than this are cheaper one by one.
const FEW_FIBRES: usize = 3;
/// The primes that every shard takes. Each is a whole interpolation, and short coefficients need no more.
const COMMON_PRIMES: usize = 2;

/// Where a fibre lies.
#[derive(Clone)]
pub struct Site {
    pub prime: u32,
    pub point: Vec<u32>,
}

impl Site {
    /// Evidence that rests on the fibre here.
    pub fn evidence(&self, of_prime: impl FnOnce(u32) -> Evidence) -> Evidence {
        Evidence::AtPoint {
            point: self.point.clone(),
            evidence: Box::new(of_prime(self.prime)),
        }
    }
}

/// An [`Image`] that is rebuilt over K(t). Each row has polynomials: a denominator, and then the numerators.
pub struct Functions {
    pub shape: Vec<u32>,
    pub rows: Vec<Vec<Scalar>>,
}

/// The image of a fibre, from the values of the inputs there, or nothing if the fibre is of no use.
pub type InFibre<'a> = &'a (dyn Fn(&FibreField, Vec<Vec<u32>>) -> Result<Option<Image>> + Sync);

/// The same for several fibres at once, at less cost. It may pass over a fibre that is of use.
pub type InFibres<'a> =
    &'a (dyn Fn(&FibreField, &[&Vec<Vec<u32>>]) -> Result<Vec<Option<Image>>> + Sync);

/// What is to be lifted.
pub struct Lifting<'a> {
    pub stage: &'static str,
    pub field: &'a FunctionField,
    pub inputs: &'a Family,
    pub image: InFibre<'a>,
    pub images: Option<InFibres<'a>>,
    pub cx: &'a Context,
}

impl Lifting<'_> {
    fn at(&self, k: &FibreField, inputs: &Reduced, point: &[u32]) -> Result<Option<Image>> {
        inputs
            .at(point, self.cx)?
            .map_or(Ok(None), |values| (self.image)(k, values))
    }

    fn at_all(
        &self,
        k: &FibreField,
        inputs: &Reduced,
        points: &[Vec<u32>],
    ) -> Result<Vec<Option<Image>>> {
        let values = inputs.at_all(points, self.cx)?;
        let defined: Vec<_> = values.iter().flatten().collect();
        let together = self.images.filter(|_| defined.len() >= FEW_FIBRES);
        let found = together.map(|images| images(k, &defined)).transpose()?;
        let mut found = found.into_iter().flatten();
        let mut image = |values: Vec<Vec<u32>>| match found.next().flatten() {
            Some(image) => Ok(Some(image)),
            None => (self.image)(k, values),
        };
        let all = values.into_iter();
        all.map(|values| values.map_or(Ok(None), &mut image))
            .collect()
    }

    fn interpolate(&self, k: &FibreField, doubt: usize, rng: &mut Rng) -> Result<Option<Image>> {
        let (inputs, width) = (self.inputs.modulo(k), self.field.names.len());
        let black_box = |points: &[Vec<u32>]| self.at_all(k, &inputs, points);
        let found = interpolation::interpolate(k, width, &black_box, doubt, rng, self.cx)?;
        if let Some(found) = &found {
            self.cx.explain(|| {
                let terms: usize = found.rows.iter().flatten().map(Vec::len).sum();
                format!(
                    "{}: {terms} terms from {} points modulo {}",
                    self.stage,
                    found.points,
                    k.prime.p()
                )
            });
        }
        Ok(found.map(flattened))
    }

    fn polynomial<'m>(&self, terms: impl Iterator<Item = (&'m [u32], Scalar)>) -> Scalar {
        let widened = terms.map(|(m, c)| (m.iter().map(|&e| e.into()).collect(), c));
        self.field.polynomial(widened.collect())
    }

    /// A new fibre whose image is the value of these functions there.
    fn confirming_site(
        &self,
        k: &FibreField,
        found: &Functions,
        mut rng: Rng,
    ) -> Result<Option<Site>> {
        let Some(family) = Family::new(self.field, found.rows.iter().cloned(), self.cx)? else {
            return Ok(None);
        };
        let (inputs, claimed) = (self.inputs.modulo(k), family.modulo(k));
        for _ in 0..CONFIRMING_POINTS {
            let point = random_point(k, self.field.names.len(), &mut rng);
            if let Some((image, values)) = self
                .at(k, &inputs, &point)?
                .zip(claimed.at(&point, self.cx)?)
            {
                let agrees = image.shape == found.shape
                    && image.rows.iter().eq(values.iter().map(|row| &row[1..]));
                return Ok(agrees.then_some(Site {
                    prime: k.prime.p(),
                    point,
                }));
            }
        }
        Ok(None)
    }

    /// The functions with a shape that [`flattened`] gives and with these coefficients, unless a checkpoint has supplied
    /// another shape.
    fn unflattened(
        &self,
        mut words: &[u32],
        coefficients: impl Iterator<Item = Vec<Scalar>>,
    ) -> Option<Functions> {
        let width = self.field.names.len();
        let mut list = |unit: usize| {
            let (&length, rest) = words.split_first()?;
            let found;
            (found, words) = rest.split_at_checked(length as usize * unit)?;
            Some(found)
        };
        let shape = list(1)?.to_vec();
        let mut rows = Vec::new();
        for row in coefficients {
            let mut row = row.into_iter();
            let count = *list(1)?.first().filter(|&&count| count > 0)?;
            let entry = |_| {
                let monomials = list(width)?.chunks(width);
                Some(self.polynomial(monomials.zip(row.by_ref())))
            };
            rows.push((0..count).map(entry).collect::<Option<_>>()?);
        }
        Some(Functions { shape, rows })
    }

    /// Where the interpolations are kept. They are filed under the images of a few fixed fibres, which tell jobs apart.
    fn stored(&self) -> Result<Stored> {
        let cx = &self.cx.with_fixed_seed();
        let mut images = Vec::new();
        if cx.checkpoint.is_some() {
            let mut rng = cx.rng(Purpose::Sites);
            for k in residue_fields(self.field, cx).take(NAMING_FIBRES) {
                let point = random_point(&k, self.field.names.len(), &mut rng);
                let image = self.at(&k, &self.inputs.modulo(&k), &point)?;
                images.extend(image.map(|image| (image.shape, image.rows)));
            }
        }
        let describe = || format!("{} {images:?}", self.stage);
        Ok(Stored::new(cx, "functions", describe))
    }

    /// Offers candidates to `prove`, each with a site at which it is defined and is the true image. Gives nothing if
    /// none is taken.
    pub fn try_lift<T>(
        &self,
        mut prove: impl FnMut(Candidate<Functions>, Site) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let (cx, stored) = (self.cx, self.stored()?);
        if let AnyField::Word(k) = self.field.prime {
            let mut sampler = Points {
                lifting: self,
                k: FibreField::over(k),
                stored,
                attempts: 0,
            };
            return Ok(drive(
                self.stage,
                &mut sampler,
                PATIENCE,
                cx,
                |found, site| Ok(prove(found, site)?),
            )?);
        }
        let rng = |purpose: Purpose, k: &Fp| cx.rng(purpose).branch(k.p().into());
        let image = |k: &Fp| {
            self.interpolate(
                &FibreField::over(*k),
                0,
                &mut rng(Purpose::Interpolation, k),
            )
        };
        let site = Mutex::new(None);
        let agrees = |k: &Fp, numbers: &Numbers| {
            let integers =
                |row: &Fractions| row.numerators.iter().map(Scalar::from_integer).collect();
            let Some(found) = self.unflattened(&numbers.shape, numbers.rows.iter().map(integers))
            else {
                return Ok(false);
            };
            let confirmed =
                self.confirming_site(&FibreField::over(*k), &found, rng(Purpose::Confirmation, k))?;
            let agrees = confirmed.is_some();
            *site.lock().unwrap_or_else(PoisonError::into_inner) =
                confirmed.map(|site| (found, site));
            Ok(agrees)
        };
        // An image takes thousands of fibres, and one suffices to confirm.
        let job = Job {
            stored,
            agrees: Some(&agrees),
            common_primes: COMMON_PRIMES,
            patience: PATIENCE,
            ..Job::new(self.stage, &image)
        };
        let found = job.try_lift(cx, |_, _| {
            let confirmed = site.lock().unwrap_or_else(PoisonError::into_inner).take();
            Ok(confirmed.map_or(Ok(None), |(found, site)| prove(Candidate::new(found), site))?)
        });
        Ok(found?)
    }
}

/// The exponents as a shape of lists, each after its length, and the coefficients as rows.
fn flattened(found: interpolation::Functions) -> Image {
    let mut shape = [vec![found.shape.len() as u32], found.shape].concat();
    for row in &found.rows {
        shape.extend([1, row.len() as u32]);
        for f in row {
            shape.push(f.len() as u32);
            shape.extend(f.iter().flat_map(|(m, _)| m));
        }
    }
    let coefficients = |row: &Vec<Sparse>| row.iter().flatten().map(|&(_, c)| c).collect();
    Image {
        shape,
        rows: found.rows.iter().map(coefficients).collect(),
    }
}

/// The state of a lift over F_p.
struct Points<'a> {
    lifting: &'a Lifting<'a>,
    k: FibreField,
    /// Where the first interpolation is kept. It is not asked again.
    stored: Stored,
    attempts: u64,
}

impl Points<'_> {
    /// A stream that no earlier attempt had.
    fn rng(&mut self, purpose: Purpose) -> Rng {
        self.attempts += 1;
        self.lifting.cx.rng(purpose).branch(self.attempts)
    }
}

impl Sampler for Points<'_> {
    type Site = Site;
    type Value = Functions;

    /// A sample is here a value that a function must fit, beyond those that determine it.
    fn rebuild(&mut self, least: usize) -> Run<Option<Rebuilt<Functions>>> {
        let lifting = self.lifting;
        while self.attempts <= PATIENCE.useless as u64 {
            if self.attempts >= PRIME_ATTEMPTS {
                self.k = FibreField::extended(self.k.prime);
            }
            let k = self.k;
            let mut rng = self.rng(Purpose::Interpolation);
            let found = self
                .stored
                .image(&k.prime, || lifting.interpolate(&k, least - 1, &mut rng))?;
            let Some(Image { shape, rows }) = found else {
                continue;
            };
            self.stored = Stored::default();
            let scalars = |row: &Vec<u32>| row.iter().map(|c| k.scalar(c)).collect();
            if let Some(value) = lifting.unflattened(&shape, rows.iter().map(scalars)) {
                return Ok(Some(Rebuilt {
                    value,
                    samples: least,
                }));
            }
        }
        Ok(None)
    }

    fn confirm(&mut self, found: &Functions) -> Run<Option<Site>> {
        let rng = self.rng(Purpose::Confirmation);
        Ok(self.lifting.confirming_site(&self.k, found, rng)?)
    }
}
