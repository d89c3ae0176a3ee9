//! The common denominator of each row, as a product of irreducible factors that the rows share.
//!
//! On the line from a fixed point a to a point b, the denominator Q is found up to a constant, which gives Q(b)/Q(a)
//! (Kaltofen and Trager). That makes Q a black box of its own. A line takes many points, so only the part of Q that no
//! earlier row had is interpolated. In two parameters the lines give Q more directly.

use super::line::{Fraction, Line, Newton, fraction_work, value};
use super::oracle::{Oracle, Sparse, power_product};
use super::pencil::from_pencil;
use super::progression::Progression;
use crate::error::Result;
use crate::field::{FibreField, Field, dense};
use crate::flint::multivariate::Multivariate;
use crate::univariate::degree;
use rayon::prelude::*;

/// The lines that make a task for another thread.
const LINES: usize = 8;
/// How often a line asks for points. Later rounds replace those that were of no use.
const ROUNDS: usize = 3;

/// An irreducible factor of some denominators.
struct Factor {
    polynomial: Multivariate,
    /// Its restriction to the line of the probe.
    on_probe: Vec<u32>,
    tracks: Vec<Track>,
}

/// The values of a factor on one track, as far as they were needed.
struct Track {
    known: Vec<u32>,
    rest: Box<dyn Iterator<Item = u32>>,
}

/// The exponent of each factor in a denominator. Later factors have the exponent 0.
pub type Exponents = Vec<u32>;

pub struct Denominators<'a> {
    oracle: &'a Oracle<'a>,
    progression: &'a Progression,
    probe: &'a Line<'a>,
    factors: Vec<Factor>,
    /// For each track and each of its points, the line from the base to it.
    lines: Vec<Vec<Samples>>,
}

/// The mixtures on a line, at those of z = 1, ..., `tried` that are of use.
#[derive(Clone, Default)]
struct Samples {
    tried: u32,
    mixtures: Vec<(u32, Vec<u32>)>,
}

/// Tries as many more points as each line lacks. They are asked for together, which fills the batches of the black box.
fn fill(
    lines: &mut [Samples],
    base: &[u32],
    targets: &[Vec<u32>],
    needed: usize,
    oracle: &Oracle,
) -> Result<()> {
    let (k, mut places, mut points) = (&oracle.k, Vec::new(), Vec::new());
    for (i, (line, target)) in lines.iter_mut().zip(targets).enumerate() {
        let direction: Vec<u32> = target.iter().zip(base).map(|(b, a)| k.sub(b, a)).collect();
        let direction = &direction;
        for z in (line.tried + 1..k.order()).take(needed.saturating_sub(line.mixtures.len())) {
            line.tried = z;
            places.push((i, z));
            points.push(Line { base, direction }.at(k, z));
        }
    }
    for ((i, z), sample) in places.into_iter().zip(oracle.samples(points)?) {
        lines[i]
            .mixtures
            .extend(sample.map(|sample| (z, sample.mixtures)));
    }
    Ok(())
}

fn sparse(k: &FibreField, f: &Multivariate) -> Sparse {
    let terms = k.prime.any().flint_terms(f).into_iter();
    terms
        .map(|(m, c)| (m.into_iter().map(|e| e as u32).collect(), c.word()))
        .collect()
}

impl<'a> Denominators<'a> {
    pub fn new(
        oracle: &'a Oracle,
        progression: &'a Progression,
        probe: &'a Line,
    ) -> Denominators<'a> {
        Denominators {
            oracle,
            progression,
            probe,
            factors: Vec::new(),
            lines: vec![Vec::new(); progression.tracks()],
        }
    }

    /// The monic multiple of a polynomial, if that lies over the prime field.
    fn flint(&self, f: &Sparse) -> Option<Multivariate> {
        let (k, field) = (&self.oracle.k, self.oracle.k.prime.any());
        let inverse = k.inverse(&f.first()?.1);
        let term = |(m, c): &(Vec<u32>, u32)| {
            let c = Some(k.mul(c, &inverse)).filter(|&c| c < k.prime.p())?;
            Some((m.iter().map(|&e| e.into()).collect(), k.scalar(&c)))
        };
        let terms = f.iter().map(term).collect::<Option<_>>()?;
        Some(
            field
                .to_flint(&field.flint_ring(self.probe.base.len())?, terms)
                .0,
        )
    }

    /// The monic product of the factors.
    pub fn product(&self, exponents: &Exponents) -> Option<Sparse> {
        let mut product = self.flint(&vec![(vec![0; self.probe.base.len()], 1)])?;
        for (factor, &exponent) in self.factors.iter().zip(exponents) {
            (0..exponent).for_each(|_| product = product.mul(&factor.polynomial));
        }
        Some(sparse(&self.oracle.k, &product))
    }

    /// The first values of that product on a track.
    pub fn values(
        &mut self,
        exponents: &Exponents,
        track: usize,
        count: usize,
    ) -> Result<Vec<u32>> {
        let (k, mut products) = (&self.oracle.k, vec![1; count]);
        for (factor, &exponent) in self
            .factors
            .iter_mut()
            .zip(exponents)
            .filter(|(_, e)| **e > 0)
        {
            let Track { known, rest } = &mut factor.tracks[track];
            let missing = count.saturating_sub(known.len());
            self.oracle
                .cx
                .budget
                .spend((3 * missing * factor.polynomial.term_count()) as u64)?;
            known.extend(rest.take(missing));
            for (product, value) in products.iter_mut().zip(known.iter()) {
                *product = k.mul(product, &k.pow(value, exponent.into()));
            }
        }
        Ok(products)
    }

    /// The exponents of the known factors in a denominator on the probe, and the degree of what is left.
    fn known_part(&self, denominator: &[u32]) -> (Exponents, usize) {
        let mut rest = denominator.to_vec();
        let mut exponent = |factor: &Factor| {
            let mut count = 0;
            while let (quotient, remainder) = dense::divide(&self.oracle.k, &rest, &factor.on_probe)
                && remainder.is_empty()
            {
                (rest, count) = (quotient, count + 1);
            }
            count
        };
        let exponents = self.factors.iter().map(&mut exponent).collect();
        (exponents, degree(&rest))
    }

    /// The denominator Q of a row, divided by Q(a), on the lines from the base a to some targets. These are the lines of
    /// a track from `first` on. Gives nothing if one is of no use.
    fn restrictions(
        &mut self,
        row: usize,
        model: &Fraction,
        (track, first): (usize, usize),
        targets: &[Vec<u32>],
    ) -> Result<Option<Vec<Vec<u32>>>> {
        let (oracle, base, needed) = (self.oracle, self.probe.base, model.points());
        let (k, lines) = (&oracle.k, &mut self.lines[track]);
        lines.resize(lines.len().max(first + targets.len()), Samples::default());
        let work = targets.len() as u64 * fraction_work(needed);
        oracle.cx.budget.spend(work)?;
        let lines = &mut lines[first..first + targets.len()];
        let groups = lines.par_chunks_mut(LINES).zip(targets.par_chunks(LINES));
        groups.try_for_each(|(lines, targets)| {
            (0..ROUNDS).try_for_each(|_| fill(lines, base, targets, needed, oracle))
        })?;
        let restriction = |line: &Samples| {
            let mut newton = Newton::new(k, 1);
            for (z, mixtures) in line.mixtures.get(..needed)? {
                newton.push(*z, [mixtures[row]]);
            }
            let found = newton.fraction(0, |_, length| length <= model.numerator_degree + 1);
            let mut q = found
                .map(|f| f.denominator)
                .filter(|q| q.len() == model.denominator.len() && q[0] != 0)?;
            let inverse = k.inverse(&q[0]);
            k.scale(&mut q, &inverse);
            Some(q)
        };
        Ok(lines.par_iter().map(restriction).collect())
    }

    /// The denominator of a row in two parameters.
    fn in_plane(&mut self, row: usize, model: &Fraction) -> Result<Option<Sparse>> {
        let (k, Line { base, direction }) = (&self.oracle.k, self.probe);
        let slope = |j: usize| k.add(&direction[0], &k.nth(j as u32));
        let slopes: Vec<u32> = (0..model.denominator.len()).map(slope).collect();
        let target = |slope: &u32| vec![k.add(&base[0], &1), k.add(&base[1], slope)];
        let targets: Vec<_> = slopes.iter().map(target).collect();
        let found = self.restrictions(row, model, (0, 0), &targets)?;
        Ok(found.and_then(|all| from_pencil(k, base, &slopes, all)))
    }

    /// The part of the denominator of a row that is not known yet, in more parameters.
    fn new_part(&mut self, row: usize, model: &Fraction) -> Result<Option<Sparse>> {
        let (oracle, progression) = (self.oracle, self.progression);
        let (k, (known, degree)) = (&oracle.k, self.known_part(&model.denominator));
        let mut tracks = vec![Vec::new(); progression.tracks()];
        let mut values = |track: usize, count: usize| {
            let (done, divisors) = (tracks[track].len(), self.values(&known, track, count)?);
            let targets: Vec<_> = (done..count).map(|i| progression.point(track, i)).collect();
            let found = self.restrictions(row, model, (track, done), &targets)?;
            let Some(found) = found.filter(|_| !divisors.contains(&0)) else {
                return Ok(None);
            };
            let pairs = found.iter().zip(divisors.iter().skip(done));
            tracks[track].extend(pairs.map(|(q, d)| k.div(&value(k, q, 1), d)));
            Ok(Some(tracks[track].clone()))
        };
        let Some(support) = progression.support(&mut values, degree, oracle)? else {
            return Ok(None);
        };
        Ok(progression
            .polynomials(&support, &tracks[..1], oracle)?
            .pop())
    }

    /// Finds the factors of the denominator of a row that are not known yet. Says whether that went well.
    fn discover(&mut self, row: usize, model: &Fraction) -> Result<bool> {
        let found = match self.probe.base.len() {
            2 => self.in_plane(row, model)?,
            _ => self.new_part(row, model)?,
        };
        let Some(mut factors) = found.and_then(|f| self.flint(&f)?.factor()) else {
            return Ok(false);
        };
        factors.retain(|(f, _)| self.factors.iter().all(|known| known.polynomial != *f));
        Ok(factors.into_iter().all(|(factor, _)| self.add(factor)))
    }

    /// Adds a factor, unless the probe meets it at infinity.
    fn add(&mut self, polynomial: Multivariate) -> bool {
        let (k, f) = (&self.oracle.k, sparse(&self.oracle.k, &polynomial));
        let total = f
            .iter()
            .map(|(m, _)| m.iter().sum::<u32>())
            .max()
            .unwrap_or(0);
        let mut newton = Newton::new(k, 1);
        for z in 0..=total.min(k.order() - 1) {
            let point = self.probe.at(k, z);
            let terms = f
                .iter()
                .map(|(m, c)| k.mul(c, &power_product(k, &point, m)));
            newton.push(z, [terms.fold(0, |sum, term| k.add(&sum, &term))]);
        }
        let on_probe = newton.polynomials().remove(0);
        if total == 0 || degree(&on_probe) != total as usize {
            return false;
        }
        let track = |track: usize| Track {
            known: Vec::new(),
            rest: Box::new(self.progression.values(&f, track)),
        };
        self.factors.push(Factor {
            polynomial,
            on_probe,
            tracks: (0..self.progression.tracks()).map(track).collect(),
        });
        true
    }

    /// The denominator of each row, from the fractions on the probe. Gives nothing after bad luck.
    pub fn find(&mut self, fractions: &[Fraction]) -> Result<Option<Vec<Exponents>>> {
        loop {
            let parts: Vec<_> = fractions
                .iter()
                .map(|f| self.known_part(&f.denominator))
                .collect();
            // The row with the least that is new goes first, since that has the fewest terms.
            let open = parts.iter().enumerate().filter(|(_, (_, new))| *new > 0);
            let Some((row, _)) =
                open.min_by_key(|&(row, (_, new))| (*new, fractions[row].points()))
            else {
                return Ok(Some(
                    parts.into_iter().map(|(exponents, _)| exponents).collect(),
                ));
            };
            if !self.discover(row, &fractions[row])?
                || self.known_part(&fractions[row].denominator).1 > 0
            {
                return Ok(None);
            }
        }
    }
}
