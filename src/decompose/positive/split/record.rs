//! Branches and their outcomes as records of a checkpoint.

use super::{Branch, Cover, Outcome};
use crate::decompose::positive::substitution::Substitution;
use crate::poly::Ring;
use crate::poly::record::{Reader, Record, record_of_fields};
use std::sync::Arc;

record_of_fields!(Cover {
    basis,
    dimension,
    is_unmixed,
    is_adopted
});
record_of_fields!(Branch {
    system,
    least_dimension,
    turn,
    cover;
    divisions,
    restarts
});

/// An outcome is stored as two lists, of which one has its only item.
impl Record for Outcome {
    fn write(&self, ring: &Ring, words: &mut Vec<u32>) {
        match self.clone() {
            Outcome::Irreducible(piece) => (Some(piece), None),
            Outcome::Waiting(dimension, branch) => (None, Some((dimension, branch))),
        }
        .write(ring, words);
    }

    fn read(reader: &mut Reader) -> Option<Outcome> {
        match reader.read()? {
            (Some(piece), None) => Some(Outcome::Irreducible(piece)),
            (None, Some((dimension, branch))) => Some(Outcome::Waiting(dimension, branch)),
            _ => None,
        }
    }
}

/// The outcomes of one branch, in the sequence of its tree.
pub struct Leaves(pub Vec<Outcome>);

impl Outcome {
    fn solved(&mut self) -> &mut Vec<Arc<Substitution>> {
        match self {
            Outcome::Irreducible(piece) => &mut piece.solved,
            Outcome::Waiting(_, branch) => &mut branch.system.solved,
        }
    }
}

/// Each leaf is stored as the number of first substitutions that it shares with the one before, and then without those.
impl Record for Leaves {
    fn write(&self, ring: &Ring, words: &mut Vec<u32>) {
        let mut previous: Vec<Arc<Substitution>> = Vec::new();
        let shortened = |mut leaf: Outcome| {
            let pairs = previous.iter().zip(leaf.solved().iter());
            let shared = pairs.take_while(|(a, b)| Arc::ptr_eq(a, b)).count();
            previous = leaf.solved().clone();
            leaf.solved().drain(..shared);
            (shared, leaf)
        };
        let leaves: Vec<(usize, Outcome)> = self.0.iter().cloned().map(shortened).collect();
        leaves.write(ring, words);
    }

    fn read(reader: &mut Reader) -> Option<Leaves> {
        let mut previous: Vec<Arc<Substitution>> = Vec::new();
        let restored = |(shared, mut leaf): (usize, Outcome)| {
            previous = [previous.get(..shared)?, leaf.solved()].concat();
            leaf.solved().clone_from(&previous);
            Some(leaf)
        };
        let leaves: Vec<(usize, Outcome)> = reader.read()?;
        let leaves: Option<Vec<Outcome>> = leaves.into_iter().map(restored).collect();
        leaves.map(Leaves)
    }
}
