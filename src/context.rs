//! What a computation needs to know beside its input: the seed, the proof policy and who is watching.

use crate::budget::Budget;
use crate::checkpoint::Checkpoint;
use crate::error::{Error, Result};
use crate::random::{Chance, Purpose, Rng};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// Whether modular steps must be proven.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Proof {
    #[default]
    Full,
    None,
}

/// Receives news of a running computation, from any thread.
pub trait Observer: Send + Sync {
    /// Whether `explain` is wanted. If not, its lines are never formatted.
    fn explains(&self) -> bool;
    /// One step of the computation, as a line of text.
    fn explain(&self, line: &str);
    /// How far `stage` has come. Called often, so it must be cheap.
    fn progress(&self, stage: &'static str, done: u64, total: Option<u64>);
    /// Where a decomposition stands. Its inner steps report no `progress`.
    fn stage(&self, _stage: Stage) {}
}

/// The present stage of a decomposition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stage {
    pub name: &'static str,
    /// The branches or components that are still to be worked on.
    pub open: usize,
    /// The associated primes that are proven.
    pub found: usize,
}

/// Share `index` (from 1) of `count` of the primes and branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

/// The settings of one run. Clones share the record of whether a proof was skipped.
#[derive(Clone, Default)]
pub struct Context {
    pub seed: u64,
    pub chance: Chance,
    pub proof: Proof,
    pub observer: Option<Arc<dyn Observer>>,
    pub checkpoint: Option<Arc<Checkpoint>>,
    /// Whether this is a search inside a step, whose own steps the checkpoint does not keep.
    pub is_nested: bool,
    pub shard: Option<Shard>,
    pub budget: Budget,
    /// The races that are under way on the present pool of threads.
    pub races: Arc<AtomicUsize>,
    pub skipped_proof: Arc<AtomicBool>,
}

impl Context {
    /// A random stream that depends only on the seed and on `purpose`, never on thread timing.
    pub fn rng(&self, purpose: Purpose) -> Rng {
        self.chance.stream(self.seed, purpose)
    }

    /// Makes the answer `probable`. Only `Candidate::prove` calls this.
    pub fn record_skipped_proof(&self) {
        self.skipped_proof.store(true, Ordering::Relaxed);
    }

    /// Whether every step so far was proven.
    pub fn is_proven(&self) -> bool {
        !self.skipped_proof.load(Ordering::Relaxed)
    }

    /// The same settings with nobody watching, for inner steps that repeat many times.
    pub fn silent(&self) -> Context {
        Context {
            observer: None,
            ..self.clone()
        }
    }

    /// The same settings for an answer that is not unique, and must not follow the user's seed.
    pub fn with_fixed_seed(&self) -> Context {
        Context {
            seed: 0,
            ..self.clone()
        }
    }

    /// Runs an attempt with at most `work` units of the budget. `None` says that they did not suffice.
    pub fn within<T>(
        &self,
        work: u64,
        attempt: impl FnOnce(&Context) -> Result<T>,
    ) -> Result<Option<T>> {
        let limited = Context {
            budget: self.budget.part(work),
            ..self.clone()
        };
        match attempt(&limited) {
            Err(Error::Cancelled) if !self.budget.is_spent() => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    pub fn explain(&self, line: impl FnOnce() -> String) {
        if let Some(observer) = self
            .observer
            .as_ref()
            .filter(|observer| observer.explains())
        {
            observer.explain(&line());
        }
    }

    pub fn stage(&self, stage: Stage) {
        if let Some(observer) = &self.observer {
            observer.stage(stage);
        }
    }

    pub fn progress(&self, stage: &'static str, done: u64, total: Option<u64>) {
        if let Some(observer) = &self.observer {
            observer.progress(stage, done, total);
        }
    }
}
