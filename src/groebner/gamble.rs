//! When a run that must be proven still takes random combinations, in the hope of a proof from its result.
//!
//! That proof is cheap if the quotient is small beside the matrices. The sign of it is a tall matrix: one with many more rows
//! and pivot rows than monomials that nothing reduces.

use super::matrix::Problem;
use crate::random::Rng;

/// A matrix is tall if its rows times its pivot rows are so many times the square of those monomials.
const TALL: usize = 2;
/// The products of a row with the entries of the pivot rows that take a nanosecond, with the zeros that are skipped.
const PRODUCTS_AT_ONCE: usize = 24;
/// A matrix that takes less work than this, about 10 ms, is not worth the risk.
const LEAST_WORK: u64 = 10_000_000;
/// Nor is one after so many times its own work, since a proof that fails makes the run start again.
const LATEST: u64 = 6;

pub struct Gamble {
    rng: Rng,
    /// Whether a matrix has been worth it. All later ones are then taken too.
    pub is_on: bool,
    /// About the work that exact reductions of all matrices so far would take.
    pub exact_work: u64,
}

impl Gamble {
    pub fn new(rng: Rng) -> Gamble {
        Gamble {
            rng,
            is_on: false,
            exact_work: 0,
        }
    }

    /// The source of combinations for the next matrix, if it is to have any.
    pub fn source<E>(&mut self, problem: Problem<E>) -> Option<&mut Rng> {
        let (shape, rows) = (problem.shape, problem.shape.rows.len());
        let work = (rows * problem.entries(&shape.pivots) / PRODUCTS_AT_ONCE) as u64;
        let is_tall = rows * shape.pivots.len() >= TALL * shape.free_monomials().pow(2);
        self.is_on |= is_tall && work >= LEAST_WORK.max(self.exact_work / LATEST);
        self.exact_work += work;
        self.is_on.then_some(&mut self.rng)
    }
}
