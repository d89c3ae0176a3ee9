//! Rational numbers from their residues modulo many primes.
//!
//! A job gives, for each prime, a shape and rows of residues. The driver keeps the images of the commonest shape,
//! reconstructs them, confirms the result at a fresh prime, and hands it to the caller to be proven. If that fails it
//! starts again on new primes, so neither an unlucky prime nor a reconstruction that looks stable too early can win.

mod crt;
mod reconstruct;
mod stored;
#[cfg(test)]
mod tests;

pub use reconstruct::Fractions;
pub use stored::Stored;

use crate::context::{Context, Shard};
use crate::error::{Error, Result};
use crate::field::Fp;
use crate::flint::integer::is_word_prime;
use rayon::prelude::*;
use reconstruct::Reconstruction;
use std::time::{Duration, Instant};

/// Products of residues below 2^30 can be summed 28 at a time. Checkpoints rely on this sequence of primes.
const FIRST_PRIME_BELOW: u32 = 1_061_109_567;
/// The primes that every shard takes, so that short lifts end and the long one is the one that is shared.
const COMMON_PRIMES: usize = 12;
/// An image that takes less time is not worth another thread.
const PARALLEL_TIME: Duration = Duration::from_micros(150);

/// The primes below `bound`, falling.
pub fn primes_below(bound: u32) -> impl Iterator<Item = Fp> {
    (3..bound)
        .rev()
        .filter(|&n| n % 2 == 1 && is_word_prime(n))
        .map(Fp::new)
}

/// The primes of every lift, in their order.
pub fn primes() -> impl Iterator<Item = Fp> {
    primes_below(FIRST_PRIME_BELOW)
}

/// A result modulo one prime. The numbers of one row should have much the same denominator.
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    pub shape: Vec<u32>,
    pub rows: Vec<Vec<u32>>,
}

impl Image {
    fn matches(&self, shape: &[u32], lengths: impl Iterator<Item = usize>) -> bool {
        self.shape == shape && self.rows.iter().map(Vec::len).eq(lengths)
    }
}

/// A reconstructed result. Modulo some prime that divides none of its denominators, it is the job's own image.
pub struct Candidate {
    pub shape: Vec<u32>,
    pub rows: Vec<Fractions>,
}

/// What is to be lifted.
pub struct Job<'a> {
    pub stage: &'static str,
    pub stored: Stored,
    /// The image at a prime, or nothing if the prime is of no use.
    pub image: &'a (dyn Fn(&Fp) -> Result<Option<Image>> + Sync),
}

/// The state of one lift.
struct Driver<'a> {
    job: &'a Job<'a>,
    cx: &'a Context,
    primes: Box<dyn Iterator<Item = Fp>>,
    groups: Vec<Reconstruction>,
    used: usize,
    is_slow: bool,
    /// The primes that were passed over as other shards' work.
    foreign: Vec<Fp>,
}

impl Driver<'_> {
    fn add(&mut self, k: Fp, image: Image) {
        match self.groups.iter_mut().find(|group| group.takes(&image)) {
            Some(group) => group.add(k, image),
            None => self.groups.push(Reconstruction::new(k, image)),
        }
    }

    /// The next primes of this run, and those that other shards have finished in the meantime.
    fn batch(&mut self, size: usize) -> Vec<Fp> {
        let mut batch = Vec::new();
        while batch.len() < size
            && let Some(k) = self.primes.next()
        {
            let place = self.used + batch.len() + self.foreign.len();
            let is_foreign = self.cx.shard.is_some_and(|Shard { index, count }| {
                place >= COMMON_PRIMES && place % count != index - 1
            });
            if is_foreign {
                &mut self.foreign
            } else {
                &mut batch
            }
            .push(k);
        }
        batch.extend(self.foreign.extract_if(.., |k| self.job.stored.has(k)));
        batch
    }

    /// Adds the images of a twelfth more primes.
    fn sample(&mut self, held: usize) -> Result<()> {
        let threads = if self.is_slow {
            rayon::current_num_threads()
        } else {
            1
        };
        let batch = self.batch(
            (held / 12 / self.cx.shard.map_or(1, |shard| shard.count))
                .max(1)
                .next_multiple_of(threads),
        );
        let (job, cx, used, start) = (self.job, self.cx, self.used, Instant::now());
        let image = |(index, k): (usize, &Fp)| {
            cx.progress(job.stage, (used + index) as u64, None);
            job.stored.image(k, || (job.image)(k))
        };
        let images: Result<Vec<_>> = match threads {
            1 => batch.iter().enumerate().map(image).collect(),
            _ => batch
                .par_iter()
                .enumerate()
                .with_max_len(1)
                .map(image)
                .collect(),
        };
        self.is_slow |= start.elapsed() > PARALLEL_TIME * batch.len() as u32;
        self.used += batch.len();
        batch
            .into_iter()
            .zip(images?)
            .for_each(|(k, image)| image.into_iter().for_each(|image| self.add(k, image)));
        Ok(())
    }

    /// Whether an image that is computed now, and not read back, agrees. A few may have another shape.
    fn confirms(&mut self, candidate: &Candidate) -> Result<bool> {
        for k in self.primes.by_ref().take(8) {
            self.used += 1;
            let lengths = candidate.rows.iter().map(|row| row.numerators.len());
            if let Some(image) =
                (self.job.image)(&k)?.filter(|image| image.matches(&candidate.shape, lengths))
            {
                return Ok(candidate
                    .rows
                    .iter()
                    .zip(&image.rows)
                    .all(|(row, residues)| row.reduces_to(&k, residues)));
            }
        }
        Ok(false)
    }
}

/// Lifts until `accept` takes a candidate. Gives nothing if the job finds no prime of use, or no candidate is taken.
pub fn try_lift<T>(
    job: &Job,
    cx: &Context,
    mut accept: impl FnMut(Candidate) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let mut driver = Driver {
        job,
        cx,
        primes: Box::new(primes()),
        groups: Vec::new(),
        used: 0,
        is_slow: false,
        foreign: Vec::new(),
    };
    let (mut least, mut refusals) = (1, 0);
    while refusals < 16 {
        let held = driver.groups.iter().map(Reconstruction::primes).sum();
        if held == 0 && driver.used > 1000 * least {
            break;
        }
        driver.sample(held)?;
        let leader = driver.groups.iter_mut().max_by_key(|group| group.primes());
        let Some(leader) = leader.filter(|leader| leader.primes() >= least) else {
            continue;
        };
        let (done, total) = leader.advance();
        // Heights grow about evenly along a row, so a share of the primes settles about that share of the numbers.
        if done < total && done * (driver.used + driver.foreign.len()) >= total * driver.used {
            return Err(Error::ShardDone);
        }
        if done < total {
            continue;
        }
        let (count, candidate) = (leader.primes(), leader.candidate());
        if driver.confirms(&candidate)? {
            cx.explain(|| format!("{}: {total} numbers from {count} primes", job.stage));
            if let Some(result) = accept(candidate)? {
                return Ok(Some(result));
            }
        }
        cx.explain(|| {
            format!(
                "{}: the candidate from {count} primes is refused",
                job.stage
            )
        });
        (least, refusals, driver.groups) = (count.max(2 * least), refusals + 1, Vec::new());
    }
    Ok(None)
}

/// The same, for a job of which all but finitely many primes give the true image.
pub fn lift<T>(
    job: &Job,
    cx: &Context,
    accept: impl FnMut(Candidate) -> Result<Option<T>>,
) -> Result<T> {
    try_lift(job, cx, accept)?
        .ok_or_else(|| Error::internal(format!("no candidate for the {} was proven", job.stage)))
}
