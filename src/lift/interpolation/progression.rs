//! Sparse polynomials from their values on a geometric progression of points (Ben-Or and Tiwari).
//!
//! The values of a polynomial with T terms obey a linear recurrence of order T, whose roots are the values of its
//! monomials at the ratio. If the exponents, as the digits of one number, fit below p, the discrete logarithm of a root
//! gives them. Otherwise the variables form groups that fit. For each group a second track of points is shifted in these
//! variables, and the logarithm of the change in a coefficient gives their exponents (van der Hoeven and Lecerf).

use super::oracle::{Oracle, Sparse, power_product, random_point};
use super::roots::{roots, value_work, values_at};
use crate::error::Result;
use crate::field::{FibreField, Field};
use crate::linalg::Recurrence;
use crate::random::Rng;
use crate::univariate;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The largest logarithm. With the table below, one takes at most a thousand steps.
const LARGEST_LOGARITHM: u64 = 1 << 26;
/// The table of baby steps has this many times the square root of the range, since it serves many logarithms.
const TABLE_FACTOR: u64 = 8;
/// The work is quadratic in the number of terms, so beyond this many exact arithmetic is left to it.
const MOST_TERMS: usize = 200_000;

/// The least generator of the multiplicative group.
fn primitive_root(k: &FibreField) -> u32 {
    let (order, mut rest, mut divisors) = (k.order() - 1, k.order() - 1, Vec::new());
    for d in 2..=order.isqrt() {
        if rest % d == 0 {
            divisors.push(d);
            while rest % d == 0 {
                rest /= d;
            }
        }
    }
    divisors.extend((rest > 1).then_some(rest));
    let generates = |g: &u32| divisors.iter().all(|d| k.pow(g, (order / d).into()) != 1);
    (1..k.order()).find(generates).unwrap_or(1)
}

/// Discrete logarithms below a bound, by baby steps and giant steps (Shanks).
struct Logarithms {
    k: FibreField,
    table: FxHashMap<u32, u32>,
    giant_step: u32,
    range: u64,
}

impl Logarithms {
    fn new(k: &FibreField, generator: u32, range: u64) -> Logarithms {
        let size = range.min(TABLE_FACTOR * range.isqrt());
        let powers = std::iter::successors(Some(1), |power| Some(k.mul(power, &generator)));
        Logarithms {
            k: *k,
            table: powers.zip(0..size as u32).collect(),
            giant_step: k.inverse(&k.pow(&generator, size)),
            range,
        }
    }

    fn of(&self, mut x: u32) -> Option<u64> {
        for offset in (0..self.range).step_by(self.table.len()) {
            if let Some(&rest) = self.table.get(&x) {
                return Some(offset + u64::from(rest));
            }
            x = self.k.mul(&x, &self.giant_step);
        }
        None
    }
}

/// Tracks of points `start * ratio^i`, coordinate by coordinate. Track 0 is the main one.
pub struct Progression {
    k: FibreField,
    starts: Vec<Vec<u32>>,
    ratio: Vec<u32>,
    /// One more than the degree in each variable.
    radices: Vec<u64>,
    groups: Vec<Range<usize>>,
    logarithms: Logarithms,
}

/// The monomials of a polynomial, with their values at the ratio and the monic polynomial that has those as its roots.
pub struct Support {
    exponents: Vec<Vec<u32>>,
    roots: Vec<u32>,
    recurrence: Vec<u32>,
}

/// The first values of a polynomial on a track, or nothing if a point is of no use.
pub type Values<'a> = &'a mut dyn FnMut(usize, usize) -> Result<Option<Vec<u32>>>;

impl Progression {
    /// For polynomials of at most these degrees, unless the field is too small for one of them.
    pub fn new(k: &FibreField, degrees: &[usize], rng: &mut Rng) -> Option<Progression> {
        let radices: Vec<u64> = degrees.iter().map(|&d| d as u64 + 1).collect();
        let (capacity, generator) = (
            LARGEST_LOGARITHM.min(u64::from(k.order()) - 1),
            primitive_root(k),
        );
        // The variable of the digit with the weight w is marked by the power w of the generator.
        let (mut groups, mut marks) = (Vec::new(), Vec::new());
        let (mut first, mut weight, mut range) = (0, 1, 1);
        for (x, &radix) in radices.iter().enumerate() {
            if weight * radix > capacity {
                groups.push(first..x);
                (first, weight) = (x, 1);
            }
            marks.push(k.pow(&generator, weight));
            weight *= radix;
            range = range.max(weight);
        }
        groups.push(first..radices.len());
        let mut starts = vec![random_point(k, radices.len(), rng)];
        let ratio = if groups.len() == 1 {
            marks
        } else {
            for group in &groups {
                let mut start = starts[0].clone();
                group
                    .clone()
                    .for_each(|x| start[x] = k.mul(&start[x], &marks[x]));
                starts.push(start);
            }
            random_point(k, radices.len(), rng)
        };
        (range <= capacity).then(|| Progression {
            k: *k,
            starts,
            ratio,
            radices,
            groups,
            logarithms: Logarithms::new(k, generator, range),
        })
    }

    pub fn tracks(&self) -> usize {
        self.starts.len()
    }

    pub fn point(&self, track: usize, index: usize) -> Vec<u32> {
        let pairs = self.starts[track].iter().zip(&self.ratio);
        pairs
            .map(|(s, r)| self.k.mul(s, &self.k.pow(r, index as u64)))
            .collect()
    }

    /// The values of a known polynomial on a track, one after another.
    pub fn values(&self, f: &Sparse, track: usize) -> impl Iterator<Item = u32> + use<> {
        let k = self.k;
        let start = |(m, c): &(Vec<u32>, u32)| k.mul(c, &power_product(&k, &self.starts[track], m));
        let mut terms: Vec<u32> = f.iter().map(start).collect();
        let steps: Vec<u32> = f
            .iter()
            .map(|(m, _)| power_product(&k, &self.ratio, m))
            .collect();
        let ones = vec![1; terms.len()];
        std::iter::repeat_with(move || {
            let sum = k.dot(&terms, &ones);
            terms
                .iter_mut()
                .zip(&steps)
                .for_each(|(term, step)| *term = k.mul(term, step));
            sum
        })
    }

    /// The values at the ratio of the monomials in the variables from `first` on that have this degree, times `factor`.
    fn of_degree(
        &self,
        first: usize,
        degree: u64,
        factor: u32,
    ) -> Box<dyn Iterator<Item = u32> + '_> {
        let k = &self.k;
        let later: u64 = self.radices[first + 1..]
            .iter()
            .map(|radix| radix - 1)
            .sum();
        let (least, most) = (
            degree.saturating_sub(later),
            degree.min(self.radices[first] - 1),
        );
        let start = k.mul(&factor, &k.pow(&self.ratio[first], least));
        let powers =
            std::iter::successors(Some(start), move |z| Some(k.mul(z, &self.ratio[first])));
        let own = (least..=most).zip(powers);
        if first + 1 == self.radices.len() {
            return Box::new(own.map(|(_, z)| z));
        }
        Box::new(own.flat_map(move |(e, z)| self.of_degree(first + 1, degree - e, z)))
    }

    /// The monomials of the polynomial with these values, which is likely to have this `degree`. Gives nothing if the
    /// values fit no polynomial.
    pub fn support(
        &self,
        values: Values,
        degree: usize,
        oracle: &Oracle,
    ) -> Result<Option<Support>> {
        let (k, budget) = (&self.k, &oracle.cx.budget);
        let (mut count, mut known) = (2 + oracle.margin, 0);
        let mut recurrence = Recurrence::new(k, count);
        let (main, recurrence) = loop {
            budget.spend(((count - known) * (200 + count / 2)) as u64)?;
            let Some(main) =
                values(0, count)?.filter(|_| count < MOST_TERMS.min(k.order() as usize))
            else {
                return Ok(None);
            };
            main[known..].iter().for_each(|&term| recurrence.push(term));
            if recurrence.confirmations() >= oracle.margin {
                break (main, recurrence.polynomial());
            }
            (known, count) = (count, count + 2 + count / 10);
        };
        let guesses = (0..=degree as u64)
            .rev()
            .flat_map(|degree| self.of_degree(0, degree, 1));
        let Some(roots) = roots(k, &recurrence, guesses, budget)? else {
            return Ok(None);
        };
        let mut support = Support {
            exponents: Vec::new(),
            roots,
            recurrence,
        };
        let mut tracks = vec![main];
        for track in 1..self.tracks() {
            let Some(shifted) = values(track, support.len())? else {
                return Ok(None);
            };
            tracks.push(shifted);
        }
        let marks: Vec<Vec<u32>> = if self.tracks() == 1 {
            support.roots.iter().map(|&root| vec![root]).collect()
        } else {
            let changes = |all: Vec<u32>| all[1..].iter().map(|c| k.div(c, &all[0])).collect();
            // The recurrence is the shortest, so no coefficient on the main track is zero.
            support
                .weights(k, &tracks, oracle)?
                .into_iter()
                .map(changes)
                .collect()
        };
        let exponents = marks
            .iter()
            .map(|marks| self.exponents(marks))
            .collect::<Option<_>>();
        Ok(exponents.map(|exponents| {
            support.exponents = exponents;
            support
        }))
    }

    /// The exponents of a monomial, from its mark in each group.
    fn exponents(&self, marks: &[u32]) -> Option<Vec<u32>> {
        let mut exponents = Vec::new();
        for (group, &mark) in self.groups.iter().zip(marks) {
            let mut digits = self.logarithms.of(mark)?;
            for radix in &self.radices[group.clone()] {
                exponents.push((digits % radix) as u32);
                digits /= radix;
            }
            if digits != 0 {
                return None;
            }
        }
        Some(exponents)
    }

    /// The polynomials on a support that have these values on the main track.
    pub fn polynomials(
        &self,
        support: &Support,
        values: &[Vec<u32>],
        oracle: &Oracle,
    ) -> Result<Vec<Sparse>> {
        let k = &self.k;
        let mut terms: Vec<_> = support
            .exponents
            .iter()
            .zip(support.weights(k, values, oracle)?)
            .collect();
        terms.sort_unstable_by(|(a, _), (b, _)| b.cmp(a));
        let mut all = vec![Sparse::new(); values.len()];
        for (m, weights) in terms {
            let inverse = k.inverse(&power_product(k, &self.starts[0], m));
            for (f, weight) in all
                .iter_mut()
                .zip(weights)
                .filter(|&(_, weight)| weight != 0)
            {
                f.push((m.clone(), k.mul(&weight, &inverse)));
            }
        }
        Ok(all)
    }
}

impl Support {
    pub fn len(&self) -> usize {
        self.roots.len()
    }

    /// For each root r, the weight of the powers of r in each sequence. It is a residue of the series of that sequence.
    fn weights(
        &self,
        k: &FibreField,
        sequences: &[Vec<u32>],
        oracle: &Oracle,
    ) -> Result<Vec<Vec<u32>>> {
        let (size, f) = (self.len(), &self.recurrence);
        let work = size * (sequences.len() + 1) * 2 * value_work(k, size);
        oracle.cx.budget.spend(work as u64)?;
        let numerator = |terms: &Vec<u32>| (1..=size).map(|i| k.dot(&f[i..], terms)).collect();
        let mut all: Vec<Vec<u32>> = sequences.par_iter().map(numerator).collect();
        all.push(univariate::derivative(k, f));
        let mut weights = values_at(k, &all, &self.roots);
        for values in &mut weights {
            let inverse = k.inverse(&values[sequences.len()]);
            values.pop();
            k.scale(values, &inverse);
        }
        Ok(weights)
    }
}
