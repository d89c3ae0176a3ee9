//! Finished branches and components in the checkpoint directory, and the division of branches among shards.
//!
//! A step is a function of its operands, so its record is filed under their words. Such a record cannot be proven again
//! for less than it cost: it is trusted as the memory of the run that proved it, which its checksum ties to this input.

use super::piece::Piece;
use super::substitution::Substitution;
use super::support::Missing;
use super::system::System;
use crate::context::Context;
use crate::error::Result;
use crate::ideal::Presented;
use crate::poly::Ring;
use crate::poly::record::{Reader, Record, record_of_fields};
use crate::poly::{Basis, Ideal, Polynomial};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// The version of the words in these records. Another version has other names, so its records are computed again.
const VERSION: u32 = 1;
/// These records belong to no prime, and this number stands in its place.
const NO_PRIME: u32 = 0;
/// A step that takes less time is computed again sooner than its file is written and read.
const WORTH_KEEPING: Duration = Duration::from_micros(500);

/// The result of a step, from the checkpoint if it is there. Otherwise it is computed, and kept.
pub fn remembered<T: Record>(
    step: &str,
    operands: &impl Record,
    ring: &Arc<Ring>,
    cx: &Context,
    compute: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let Some(checkpoint) = cx.checkpoint.as_ref().filter(|_| !cx.is_nested) else {
        return compute();
    };
    // One run may meet the same words over several fields, as a decomposition over Z does.
    let (field, parameters) = (&ring.field, ring.field.parameters());
    let name = format!(
        "step {VERSION} {step} {} {parameters:?} {:?} {:?} {:?}",
        field.characteristic(),
        field.minpoly_text(&parameters),
        ring.variables,
        operands.words(ring)
    );
    let stored = checkpoint.load(&name, NO_PRIME);
    if let Some(found) = stored.and_then(|words| Reader::whole(&words, ring)) {
        return Ok(found);
    }
    let start = Instant::now();
    let found = compute()?;
    if cx.is_proven() && start.elapsed() >= WORTH_KEEPING {
        checkpoint.save(&name, NO_PRIME, &found.words(ring))?;
    }
    Ok(found)
}

/// The settings for a search inside a step, whose ideal is only a detail of that step.
pub fn unrecorded(cx: &Context) -> Context {
    Context {
        is_nested: true,
        shard: None,
        ..cx.silent()
    }
}

/// Keeps those of some independent jobs that belong to this shard. All shards list them in the same sequence.
pub fn keep_share<T>(jobs: &mut Vec<T>, cx: &Context) {
    if let Some(shard) = cx.shard {
        let mut owners = (1..=shard.count).cycle();
        jobs.retain(|_| owners.next() == Some(shard.index));
    }
}

record_of_fields!(Substitution {
    variable,
    coefficient,
    rest,
    companions
});
record_of_fields!(Piece {
    dimension,
    base,
    solved
});
record_of_fields!(System {
    ring,
    equations,
    nonzero,
    solved
});
record_of_fields!(Missing { prime, share });

impl Record for Presented {
    fn write(&self, ring: &Ring, words: &mut Vec<u32>) {
        (self.generators().to_vec(), self.known_basis().cloned()).write(ring, words);
    }

    fn read(reader: &mut Reader) -> Option<Presented> {
        Some(match reader.read::<(Vec<Polynomial>, Option<Basis>)>()? {
            (generators, Some(basis)) => Presented::with_basis(&basis, &generators),
            (generators, None) => Presented::new(&Ideal::new(reader.ring, generators)),
        })
    }
}

#[cfg(test)]
mod tests;
