//! Remainders of bounded size are zero if they vanish at enough points modulo enough primes.

use super::bounds::{self, Size};
use crate::context::Context;
use crate::engine::family::{Family, Reduced};
use crate::error::Result;
use crate::field::{AnyField, FibreField, Field, Scalar};
use crate::groebner::Conditions;
use crate::lift;
use rayon::prelude::*;

/// The points that are evaluated together.
const BLOCK: u64 = 16;
/// The bits that a prime gives at least.
const PRIME_BITS: u64 = 29;
/// So many primes or points may be of no use, beyond as many as are needed.
const SPARE: u64 = 32;
/// No more points are taken modulo one prime.
const MOST_POINTS: u64 = 1 << 28;

/// What is known after a site, or after many.
#[derive(Clone, Copy)]
enum Verdict {
    /// Some remainder is not zero.
    Refuted,
    /// The remainders vanish, which counts for so many bits or points.
    Gains(u64),
}

/// Tests rows at one site after another, until each has gained what it needs. Gives nothing if the sites run out.
fn until_enough<S: Send>(
    rows: &[usize],
    needs: &[u64],
    mut sites: impl Iterator<Item = S>,
    test: impl Fn(S, &[usize]) -> Result<Verdict> + Sync,
) -> Result<Option<bool>> {
    let (mut rows, mut gained) = (rows.to_vec(), 0);
    while !rows.is_empty() {
        let round: Vec<S> = sites.by_ref().take(rayon::current_num_threads()).collect();
        if round.is_empty() {
            return Ok(None);
        }
        let verdicts = round.into_par_iter().map(|site| test(site, &rows));
        for verdict in verdicts.collect::<Result<Vec<_>>>()? {
            match verdict {
                Verdict::Refuted => return Ok(Some(false)),
                Verdict::Gains(gain) => gained += gain,
            }
        }
        rows.retain(|&row| needs[row] > gained);
    }
    Ok(Some(true))
}

/// The fibres in which the rows of a matrix must reduce to zero.
pub struct Sites<'a, E> {
    conditions: &'a Conditions<E>,
    family: Family,
    /// The one field of the points in positive characteristic.
    only_field: Option<FibreField>,
    /// The parameters are these powers of one value, which keeps the monomials of a remainder apart (Kronecker).
    powers: Vec<u64>,
    /// For each row, the bits of the product of its primes, and its points modulo each.
    bits: Vec<u64>,
    points: Vec<u64>,
}

/// The powers under which monomials of these sizes stay apart, unless they need too many points.
fn separating_powers(sizes: &[Size], parameters: usize) -> Option<Vec<u64>> {
    let (mut powers, mut next) = (Vec::new(), 1_u64);
    for parameter in 0..parameters {
        let most = sizes
            .iter()
            .map(|size| size.degrees[parameter])
            .fold(0, u64::max);
        powers.push(next);
        next = next.checked_mul(most + 1).filter(|&n| n <= MOST_POINTS)?;
    }
    Some(powers)
}

impl<'a, E: Clone + Default + Sync> Sites<'a, E> {
    /// Gives nothing if the field has too few fibres. `scalar` gives an entry as an integer or a polynomial.
    pub fn new(
        field: &AnyField,
        conditions: &'a Conditions<E>,
        scalar: impl Fn(&E) -> Scalar,
        cx: &Context,
    ) -> Result<Option<Self>> {
        let constants = match field {
            AnyField::Function(k) => &k.prime,
            other => other,
        };
        let (mut family, mut leads, mut sizes) = (Family::default(), Vec::new(), Vec::new());
        for element in &conditions.elements {
            let row: Vec<Scalar> = element.iter().map(&scalar).collect();
            cx.budget
                .spend(row.iter().map(|c| 100 + 50 * c.words()).sum())?;
            let terms: Vec<_> = row.iter().map(|c| field.fraction(c).0).collect();
            sizes.push(Size::of_sum(field, &terms));
            leads.push(row[0].clone());
            if !family.push(terms) {
                return Ok(None);
            }
        }
        let Some(sizes) = bounds::of_remainders(field, conditions, &leads, &sizes, cx)? else {
            return Ok(None);
        };
        let Some(powers) = separating_powers(&sizes, field.transcendentals().len()) else {
            return Ok(None);
        };
        let degree = |size: &Size| {
            size.degrees
                .iter()
                .zip(&powers)
                .map(|(d, e)| d * e)
                .sum::<u64>()
        };
        let points: Vec<u64> = sizes.iter().map(|size| degree(size) + 1).collect();
        let suffices = |k: &FibreField| points.iter().all(|&n| n + SPARE <= u64::from(k.order()));
        let only_field = match *constants {
            AnyField::Rational => None,
            AnyField::Word(k) => {
                let fields = [FibreField::over(k), FibreField::extended(k)];
                let Some(k) = fields.into_iter().find(suffices) else {
                    return Ok(None);
                };
                Some(k)
            }
            _ => return Ok(None),
        };
        Ok(Some(Sites {
            conditions,
            family,
            only_field,
            powers,
            bits: sizes.iter().map(|size| size.bits + 1).collect(),
            points,
        }))
    }

    /// The fields of the fibres. They follow no source of chance, so the primes are distinct.
    fn fields(&self) -> Box<dyn Iterator<Item = FibreField>> {
        if let Some(k) = self.only_field {
            return Box::new([k].into_iter());
        }
        let most = self
            .bits
            .iter()
            .max()
            .map_or(0, |bits| bits.div_ceil(PRIME_BITS));
        let primes = lift::primes(&Context::default()).take((2 * most + SPARE) as usize);
        Box::new(primes.map(FibreField::over))
    }

    /// Tests rows at the points with these numbers. One at which a leading coefficient vanishes counts for nothing.
    fn at_points(
        &self,
        family: &Reduced,
        numbers: std::ops::Range<u64>,
        rows: &[usize],
        cx: &Context,
    ) -> Result<Verdict> {
        let k = &family.k;
        let point = |number: u64| {
            let value = k.nth(number as u32);
            self.powers.iter().map(|&e| k.pow(&value, e)).collect()
        };
        let points: Vec<Vec<u32>> = numbers.map(point).collect();
        let mut gain = 0;
        for values in family.at_all(&points, cx)?.into_iter().flatten() {
            if !self.conditions.hold(k, &values, rows, &cx.budget)? {
                return Ok(Verdict::Refuted);
            }
            gain += 1;
        }
        Ok(Verdict::Gains(gain))
    }

    /// The numbers of the points that may be tried in a field, in blocks.
    fn blocks(&self, k: &FibreField) -> impl Iterator<Item = std::ops::Range<u64>> + use<E> {
        let count = match self.points.iter().max() {
            Some(most) if !self.powers.is_empty() => (2 * most + SPARE).min(k.order().into()),
            _ => 1,
        };
        let starts = (0..count).step_by(BLOCK as usize);
        starts.map(move |start| start..count.min(start + BLOCK))
    }

    /// Whether all rows reduce to zero. Gives nothing if too many sites are of no use.
    pub fn verdict(&self, cx: &Context) -> Result<Option<bool>> {
        let modulo = |k: FibreField, rows: &[usize]| {
            cx.budget.spend(self.family.reduction_work())?;
            let family = self.family.modulo(&k);
            let test = |block, rows: &[usize]| self.at_points(&family, block, rows, cx);
            Ok(
                match until_enough(rows, &self.points, self.blocks(&k), test)? {
                    Some(true) => Verdict::Gains(k.prime.p().ilog2().into()),
                    Some(false) => Verdict::Refuted,
                    None => Verdict::Gains(0),
                },
            )
        };
        let all: Vec<usize> = (0..self.conditions.rows()).collect();
        until_enough(&all, &self.bits, self.fields(), modulo)
    }

    fn primes_of(&self, row: usize) -> u64 {
        self.bits[row].div_ceil(PRIME_BITS)
    }

    /// The most fibres that a row needs.
    pub fn count(&self) -> u64 {
        let of_row = |row: usize| self.primes_of(row) * self.points[row];
        (0..self.points.len()).map(of_row).max().unwrap_or(0)
    }

    /// The work that the verdict is expected to take, judged by its first points. A row costs work only in the fibres
    /// that it needs, but each fibre has a cost of its own.
    pub fn work(&self, cx: &Context) -> Result<u64> {
        let all: Vec<usize> = (0..self.conditions.rows()).collect();
        let first = self
            .fields()
            .find_map(|k| Some((k, self.blocks(&k).next()?)));
        let Some((k, block)) = first else {
            return Ok(0);
        };
        let family = self.family.modulo(&k);
        let per_fibre = |rows: &[usize]| -> Result<f64> {
            let metered = Context {
                budget: cx.budget.part(u64::MAX),
                ..cx.clone()
            };
            Ok(
                match self.at_points(&family, block.clone(), rows, &metered)? {
                    Verdict::Gains(tested) => metered.budget.spent() as f64 / tested.max(1) as f64,
                    Verdict::Refuted => 0.0,
                },
            )
        };
        let (own, whole) = (per_fibre(&[])?, per_fibre(&all)?);
        let fibres = all
            .iter()
            .map(|&row| (self.primes_of(row) * self.points[row]) as f64);
        let of_rows = (whole - own).max(0.0) * fibres.sum::<f64>() / all.len() as f64;
        let primes = all.iter().map(|&row| self.primes_of(row)).max();
        let of_primes = primes.unwrap_or(0) as f64 * self.family.reduction_work() as f64;
        Ok((own * self.count() as f64 + of_rows + of_primes) as u64)
    }
}
