//! The one loop that turns samples into a result: rebuild, confirm at a fresh sample, prove, and on a refusal start
//! again with more samples that are all new.
//!
//! The loop ends on every input. The least number of samples at least doubles in each round, so it outlives any finite
//! run of bad luck, and the number of rounds is limited. A [`Sampler`] must end each round, as [`Patience`] says.

use crate::context::Context;
use crate::error::Error;
use crate::proof::Candidate;

/// Why a lift ended without a result.
#[derive(Debug)]
pub enum Stop {
    /// This shard has stored its share of the samples, and another run will rebuild the result.
    ShareDone,
    Failed(Error),
}

/// The result of a step that a shard may leave unfinished.
pub type Run<T> = Result<T, Stop>;

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Failed(error)
    }
}

/// Above the engine, a finished share unwinds the command as an error does.
impl From<Stop> for Error {
    fn from(stop: Stop) -> Error {
        match stop {
            Stop::ShareDone => Error::ShardDone,
            Stop::Failed(error) => error,
        }
    }
}

/// How much bad luck a lift outlives before it gives up.
#[derive(Clone, Copy, Debug)]
pub struct Patience {
    /// The samples in a row that may be of no use.
    pub useless: usize,
    /// The candidates that may be refused.
    pub refusals: u32,
}

impl Patience {
    /// For a job of which all but finitely many samples are right. An input that defeats a million primes has a
    /// coefficient of 30 million bits, so passing these limits points to a fault of our own.
    pub const CERTAIN: Patience = Patience {
        useless: 1 << 20,
        refusals: 20,
    };

    /// For a job that rests on a guess, of which the caller makes a new one after each failure. The patience grows with
    /// the `attempt`, so that a right guess succeeds at last.
    pub fn of_attempt(attempt: u32) -> Patience {
        Patience {
            useless: 64 << attempt.min(14),
            refusals: 1 + attempt,
        }
    }
}

/// A value that looks stable, and the number of samples behind it.
pub struct Rebuilt<V> {
    pub value: V,
    pub samples: usize,
}

/// What is sampled, and how a value is rebuilt from the samples.
pub trait Sampler {
    /// Where one sample is taken: at a prime, or at a point.
    type Site;
    type Value;

    /// A value from at least `least` samples that no earlier call has used. `None` gives the job up.
    fn rebuild(&mut self, least: usize) -> Run<Option<Rebuilt<Self::Value>>>;

    /// A new site at which a sample, computed now and not read back, agrees with the value.
    fn confirm(&mut self, value: &Self::Value) -> Run<Option<Self::Site>>;
}

/// Offers confirmed candidates to `prove` until it takes one. Gives nothing once the patience is used up.
pub fn drive<S: Sampler, T>(
    stage: &str,
    sampler: &mut S,
    patience: Patience,
    cx: &Context,
    mut prove: impl FnMut(Candidate<S::Value>, S::Site) -> Run<Option<T>>,
) -> Run<Option<T>> {
    let (mut least, mut refusals, mut unconfirmed) = (1, 0, 0);
    while refusals < patience.refusals && unconfirmed < Patience::CERTAIN.refusals {
        let Some(Rebuilt { value, samples }) = sampler.rebuild(least)? else {
            break;
        };
        match sampler.confirm(&value)? {
            Some(site) => match prove(Candidate::new(value), site)? {
                Some(result) => return Ok(Some(result)),
                None => refusals += 1,
            },
            None => unconfirmed += 1,
        }
        cx.explain(|| format!("{stage}: the candidate from {samples} samples is refused"));
        least = samples.max(2 * least);
    }
    Ok(None)
}
