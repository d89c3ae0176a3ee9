//! Branches and their outcomes as records of a checkpoint.

use super::{Branch, Cover, Outcome};
use crate::poly::Ring;
use crate::poly::record::{Reader, Record, record_of_fields};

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
    divisions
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
