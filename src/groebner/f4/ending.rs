//! The last degrees of an inhomogeneous ideal of dimension zero, as one matrix.
//!
//! At the end of a run they have few pairs, which seldom give anything new, and mostly the same pivot rows.

use super::{F4, Selection};
use crate::groebner::domain::Domain;
use crate::groebner::halt::Run;
use crate::groebner::matrix::Size;

/// A matrix is a sign of the end if it has so many columns, and so many rows for each new one.
const WIDE: usize = 5000;
const ROWS_PER_NEW: usize = 32;
/// The degrees that may join the lowest one.
const MORE_DEGREES: usize = 3;

pub fn is_poor(size: Size, new: usize) -> bool {
    size.columns >= WIDE && size.rows >= ROWS_PER_NEW * new
}

impl<D: Domain> F4<'_, D> {
    /// A run in which no degree has fallen keeps its degrees apart, since proofs rest on that.
    pub(super) fn is_near_its_end(&self) -> bool {
        self.was_poor && self.fell && self.is_graded && self.leading_ideal().is_finite()
    }

    /// Adds the pairs of the next degrees to those of this one, as long as they are fewer.
    pub(super) fn take_last_degrees(&mut self, selection: &mut Selection, degree: u64) -> Run<()> {
        let most = selection.pairs.len();
        for higher in (degree + 1..)
            .take(MORE_DEGREES)
            .take_while(|&higher| higher <= self.last_degree)
        {
            let more = self.pairs.take(&self.store, higher, &self.budget)?;
            if more.len() > most {
                more.into_iter().for_each(|pair| self.pairs.put_back(pair));
                break;
            }
            selection.pairs.extend(more);
        }
        Ok(())
    }
}
