//! Lifting from primes. A job gives an image for each prime, and those of the commonest shape are rebuilt over Q.

use super::driver::{Patience, Rebuilt, Run, Sampler, Stop, drive};
use super::image::{Image, Numbers};
use super::primes::primes;
use super::reconstruct::Reconstruction;
use super::stored::Stored;
use crate::context::{Context, Shard};
use crate::error::{Error, Result};
use crate::field::Fp;
use crate::proof::Candidate;
use rayon::prelude::*;
use std::time::{Duration, Instant};

/// Most lifts that need no more primes are not worth sharing.
const COMMON_PRIMES: usize = 12;
/// An image that takes less time is not worth another thread.
const PARALLEL_TIME: Duration = Duration::from_micros(150);
/// A batch adds one prime for this many that are held, which bounds the share of primes that prove needless.
const GROWTH: usize = 12;
/// The primes that may give no image, or one of another shape, before a candidate counts as unconfirmed.
const CONFIRMING_PRIMES: usize = 8;
/// The primes after which a premise is first tested. It is tested again each time that their number has doubled.
const FIRST_AUDIT: usize = 8;

/// The image at a prime, or nothing if the prime is of no use.
type Images<'a> = &'a (dyn Fn(&Fp) -> Result<Option<Image>> + Sync);

/// Whether a candidate can be right, as far as one prime tells.
pub type Premise<'a> = &'a (dyn Fn(&Fp) -> Result<bool> + Sync);

type Agreement<'a> = &'a (dyn Fn(&Fp, &Numbers) -> Result<bool> + Sync);

/// What is to be lifted.
pub struct Job<'a> {
    pub stage: &'static str,
    pub image: Images<'a>,
    /// The same without help from a checkpoint. It differs from `image` only in a job that reads one itself.
    pub image_anew: Images<'a>,
    /// A cheaper way to confirm a candidate than a whole image: whether it agrees with work done anew at a prime.
    pub agrees: Option<Agreement<'a>>,
    pub stored: Stored,
    /// The primes that every shard takes, so that short lifts end and the long one is the one that is shared.
    pub common_primes: usize,
    /// For a job that rests on a candidate. Without this test the
    /// images could be the residues of no rational numbers, and the job would never end.
    pub premise: Premise<'a>,
    pub patience: Patience,
}

impl<'a> Job<'a> {
    /// A job that rests on proven input, and keeps nothing in a checkpoint.
    pub fn new(stage: &'static str, image: Images<'a>) -> Job<'a> {
        Job {
            stage,
            image,
            image_anew: image,
            agrees: None,
            stored: Stored::default(),
            common_primes: COMMON_PRIMES,
            premise: &|_| Ok(true),
            patience: Patience::CERTAIN,
        }
    }

    pub fn stored_in(self, stored: Stored) -> Job<'a> {
        Job { stored, ..self }
    }

    /// Lifts until `prove` takes a candidate, or the patience is used up, or the premise is refuted. Each candidate comes
    /// with a prime that divides none of its denominators, and modulo which it is the job's own image.
    pub fn try_lift<T>(
        &self,
        cx: &Context,
        prove: impl FnMut(Candidate<Numbers>, u32) -> Run<Option<T>>,
    ) -> Run<Option<T>> {
        let mut sampler = Primes {
            job: self,
            cx,
            primes: Box::new(primes(cx)),
            groups: Vec::new(),
            used: 0,
            useless: 0,
            next_audit: FIRST_AUDIT,
            is_slow: false,
            foreign: Vec::new(),
        };
        drive(self.stage, &mut sampler, self.patience, cx, prove)
    }

    /// The same for a job that must succeed.
    pub fn lift<T>(
        &self,
        cx: &Context,
        prove: impl FnMut(Candidate<Numbers>, u32) -> Run<Option<T>>,
    ) -> Run<T> {
        let failure = || Error::internal(format!("no candidate for the {} was proven", self.stage));
        Ok(self.try_lift(cx, prove)?.ok_or_else(failure)?)
    }
}

/// The state of one lift.
struct Primes<'a> {
    job: &'a Job<'a>,
    cx: &'a Context,
    primes: Box<dyn Iterator<Item = Fp>>,
    /// The images of this round, by their shape.
    groups: Vec<Reconstruction>,
    used: usize,
    /// The latest primes in a row that gave no image.
    useless: usize,
    next_audit: usize,
    is_slow: bool,
    /// The primes that were passed over as other shards' work.
    foreign: Vec<Fp>,
}

impl Primes<'_> {
    fn add(&mut self, k: Fp, image: Option<Image>) {
        let Some(image) = image else {
            self.useless += 1;
            return;
        };
        self.useless = 0;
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
                place >= self.job.common_primes && place % count != index - 1
            });
            if is_foreign {
                self.foreign.push(k);
            } else {
                batch.push(k);
            }
        }
        batch.extend(self.foreign.extract_if(.., |k| self.job.stored.has(k)));
        batch
    }

    /// Adds the images of one batch, and says whether the job is still worth more.
    fn sample(&mut self) -> Result<bool> {
        let threads = if self.is_slow {
            rayon::current_num_threads()
        } else {
            1
        };
        let held: usize = self.groups.iter().map(Reconstruction::primes).sum();
        let share = held / GROWTH / self.cx.shard.map_or(1, |shard| shard.count);
        let batch = self.batch(share.max(1).next_multiple_of(threads));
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
        for (&k, image) in batch.iter().zip(images?) {
            self.add(k, image);
        }
        let Some(latest) = batch.last() else {
            return Ok(false);
        };
        if self.used >= self.next_audit {
            self.next_audit = 2 * self.used;
            if !(job.premise)(latest)? {
                return Ok(false);
            }
        }
        Ok(self.useless <= job.patience.useless)
    }
}

impl Sampler for Primes<'_> {
    type Site = u32;
    type Value = Numbers;

    fn rebuild(&mut self, least: usize) -> Run<Option<Rebuilt<Numbers>>> {
        self.groups.clear();
        while self.sample()? {
            let leader = self.groups.iter_mut().max_by_key(|group| group.primes());
            let Some(leader) = leader.filter(|leader| leader.primes() >= least) else {
                continue;
            };
            let progress = leader.advance(&self.cx.budget)?;
            if progress.settled == progress.total {
                let (stage, total, samples) = (self.job.stage, progress.total, leader.primes());
                self.cx
                    .explain(|| format!("{stage}: {total} numbers from {samples} primes"));
                return Ok(Some(Rebuilt {
                    value: leader.take_numbers(),
                    samples,
                }));
            }
            // Heights grow about evenly along a row, so a share of the primes settles about that share of the numbers.
            if progress.settled * (self.used + self.foreign.len()) >= progress.total * self.used {
                return Err(Stop::ShareDone);
            }
        }
        Ok(None)
    }

    fn confirm(&mut self, numbers: &Numbers) -> Run<Option<u32>> {
        for k in self.primes.by_ref().take(CONFIRMING_PRIMES) {
            self.used += 1;
            if let Some(agrees) = self.job.agrees {
                if agrees(&k, numbers)? {
                    return Ok(Some(k.p()));
                }
                continue;
            }
            let lengths = numbers.rows.iter().map(|row| row.numerators.len());
            let image = (self.job.image_anew)(&k)?;
            if let Some(image) = image.filter(|image| image.matches(&numbers.shape, lengths)) {
                let mut rows = numbers.rows.iter().zip(&image.rows);
                let agrees = rows.all(|(row, residues)| row.reduces_to(&k, residues));
                return Ok(agrees.then_some(k.p()));
            }
        }
        Ok(None)
    }
}
