//! Rational functions of several parameters over F_p, from a black box for their values in it or in an extension.
//!
//! A probe along one line gives the degrees. With one parameter that is all. With more, the denominators are found
//! first, and then each numerator is a sparse polynomial whose values are known. The number of points grows with the
//! terms of the answer, and not with the swell of the computation behind the black box.
//!
//! Nothing here is certain. A caller confirms the result at a new point, and then proves it.

mod denominators;
mod line;
mod oracle;
mod pencil;
mod progression;
mod roots;
#[cfg(test)]
mod tests;

pub use oracle::{BlackBox, Sparse, random_point};

use crate::context::Context;
use crate::error::Result;
use crate::field::{FibreField, Field};
use crate::random::Rng;
use crate::univariate::degree;
use denominators::Denominators;
use line::{Line, Newton, value};
use oracle::{Oracle, Sample};
use progression::Progression;

/// A function that only seems to fit does so with a chance of about one in 2 to this power, for each of its points.
const MARGIN_BITS: u32 = 28;

/// What a black box computes.
pub struct Functions {
    pub shape: Vec<u32>,
    /// For each row, its monic common denominator and then the numerator of each entry.
    pub rows: Vec<Vec<Sparse>>,
    /// The number of evaluations.
    pub points: u64,
}

/// With one parameter the polynomials are dense, and any points serve.
fn in_one_parameter(oracle: &Oracle, first: u32) -> Result<Option<Vec<Vec<Sparse>>>> {
    let (k, axis) = (
        &oracle.k,
        Line {
            base: &[0],
            direction: &[1],
        },
    );
    let Some(probe) = axis.probe(oracle, first)? else {
        return Ok(None);
    };
    let sparse = |f: Vec<u32>| {
        let terms = f.into_iter().enumerate().rev().filter(|&(_, c)| c != 0);
        terms.map(|(e, c)| (vec![e as u32], c)).collect()
    };
    let mut rows = Vec::new();
    for (row, fraction) in probe.fractions.into_iter().enumerate() {
        let (length, needed) = (oracle.model.rows[row].len(), fraction.numerator_degree + 1);
        oracle
            .cx
            .budget
            .spend((length * needed * (50 + needed)) as u64)?;
        let mut newton = Newton::new(k, length);
        for (z, sample) in probe.samples.iter().take(needed) {
            let scale = value(k, &fraction.denominator, *z);
            newton.push(
                *z,
                sample.rows[row].iter().map(|entry| k.mul(entry, &scale)),
            );
        }
        let all = [fraction.denominator]
            .into_iter()
            .chain(newton.polynomials());
        rows.push(all.map(sparse).collect());
    }
    Ok(Some(rows))
}

/// The highest degree in each parameter, of any numerator or denominator.
fn degrees(oracle: &Oracle, base: &[u32]) -> Result<Option<Vec<usize>>> {
    let along = |x: usize| {
        let direction: Vec<u32> = (0..base.len()).map(|y| u32::from(x == y)).collect();
        let probe = Line {
            base,
            direction: &direction,
        }
        .probe(oracle, 1)?;
        Ok(probe.map(|probe| {
            let degrees = probe
                .fractions
                .iter()
                .map(|f| f.numerator_degree.max(degree(&f.denominator)));
            degrees.max().unwrap_or(0)
        }))
    };
    (0..base.len()).map(along).collect()
}

fn in_several_parameters(
    oracle: &Oracle,
    base: &[u32],
    rng: &mut Rng,
) -> Result<Option<Vec<Vec<Sparse>>>> {
    let k = &oracle.k;
    let direction = &random_point(k, base.len(), rng);
    let line = Line { base, direction };
    let progression = degrees(oracle, base)?.and_then(|degrees| Progression::new(k, &degrees, rng));
    let Some((progression, probe)) = progression.zip(line.probe(oracle, 1)?) else {
        return Ok(None);
    };
    let mut denominators = Denominators::new(oracle, &progression, &line);
    let Some(all_exponents) = denominators.find(&probe.fractions)? else {
        return Ok(None);
    };
    let mut tracks: Vec<Vec<Sample>> = (0..progression.tracks()).map(|_| Vec::new()).collect();
    let mut rows = Vec::new();
    for (row, exponents) in all_exponents.iter().enumerate() {
        let mut mixture = |track: usize, count: usize| {
            let points = (tracks[track].len()..count).map(|index| progression.point(track, index));
            let Some(new) = oracle
                .samples(points.collect())?
                .into_iter()
                .collect::<Option<Vec<_>>>()
            else {
                return Ok(None);
            };
            tracks[track].extend(new);
            let scaled = denominators
                .values(exponents, track, count)?
                .into_iter()
                .zip(&tracks[track]);
            Ok(Some(
                scaled
                    .map(|(q, sample)| k.mul(&q, &sample.mixtures[row]))
                    .collect(),
            ))
        };
        let support =
            progression.support(&mut mixture, probe.fractions[row].numerator_degree, oracle)?;
        let Some((support, denominator)) = support.zip(denominators.product(exponents)) else {
            return Ok(None);
        };
        let scales = denominators.values(exponents, 0, support.len())?;
        let numerator = |column: usize| {
            let scaled = scales.iter().zip(&tracks[0]);
            scaled
                .map(|(q, sample)| k.mul(q, &sample.rows[row][column]))
                .collect()
        };
        let values: Vec<Vec<u32>> = (0..oracle.model.rows[row].len()).map(numerator).collect();
        rows.push(
            [
                vec![denominator],
                progression.polynomials(&support, &values, oracle)?,
            ]
            .concat(),
        );
    }
    Ok(Some(rows))
}

/// The functions of a black box in `width` parameters. Each is believed after `doubt` more values than usual fit it.
/// Gives nothing after bad luck, or if the field has too few points.
pub fn interpolate(
    k: &FibreField,
    width: usize,
    black_box: BlackBox,
    doubt: usize,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<Functions>> {
    let base = random_point(k, width, rng);
    let Some(model) = black_box(std::slice::from_ref(&base))?.pop().flatten() else {
        return Ok(None);
    };
    let margin = MARGIN_BITS.div_ceil(k.order().ilog2()) as usize + 1 + doubt;
    let oracle = Oracle::new(*k, black_box, model, margin, rng, cx);
    let rows = match base[..] {
        [first] => in_one_parameter(&oracle, first)?,
        _ => in_several_parameters(&oracle, &base, rng)?,
    };
    let is_over_prime = |f: &Sparse| f.iter().all(|&(_, c)| c < k.prime.p());
    let rows = rows.filter(|rows| rows.iter().flatten().all(is_over_prime));
    Ok(rows.map(|rows| Functions {
        points: oracle.asked(),
        shape: oracle.model.shape,
        rows,
    }))
}
