//! The linear algebra of each kind of coefficient: batches in vector lanes for residues, and a row at a time otherwise.

use super::arithmetic::{Arithmetic, Integers};
use super::compact::CompactIntegers;
use super::halt::{Halt, Run};
use super::matrix::{Problem, Search, Span, Sparse};
use super::polynomials::Polynomials;
use super::{dense, sparse};
use crate::field::{AnyField, Fp};
use crate::poly::Row;

/// Coefficients that F4 computes with.
pub trait Domain: Arithmetic {
    /// The rough cost of a product in a dense matrix with entries of the usual size, in nanoseconds.
    const COST: usize = 200;

    /// Whether dense products run on the kernels.
    fn has_kernels(&self) -> bool {
        Self::COST == 1
    }

    /// Each row, reduced by the pivot rows and normalised.
    fn remainders(&self, problem: Problem<Self::Entry>) -> Run<Vec<Sparse<Self::Entry>>> {
        sparse::remainders(self, problem)
    }

    fn span(&self, problem: Problem<Self::Entry>, search: Search) -> Run<Span<Self::Entry>> {
        sparse::span(self, problem, &search)
    }
}

impl Domain for Fp {
    const COST: usize = 1;

    fn remainders(&self, problem: Problem<u32>) -> Run<Vec<Sparse<u32>>> {
        if dense::pays(problem) {
            dense::remainders(self, problem)
        } else {
            sparse::remainders(self, problem)
        }
    }

    fn span(&self, problem: Problem<u32>, search: Search) -> Run<Span<u32>> {
        if dense::pays(problem) {
            dense::span(self, problem, search)
        } else {
            sparse::span(self, problem, &search)
        }
    }
}

/// Refuses a matrix whose rows, times the entries of its pivot rows, pass `work`.
fn span_within<D: Domain>(
    domain: &D,
    work: usize,
    problem: Problem<D::Entry>,
    search: &Search,
) -> Run<Span<D::Entry>> {
    if problem.shape.rows.len() * problem.entries(&problem.shape.pivots) > work {
        return Err(Halt::Unaffordable);
    }
    sparse::span(domain, problem, search)
}

impl Domain for Integers {
    fn span(&self, problem: Problem<Self::Entry>, search: Search) -> Run<Span<Self::Entry>> {
        span_within(self, self.work, problem, &search)
    }
}

impl Domain for CompactIntegers {
    fn span(&self, problem: Problem<Self::Entry>, search: Search) -> Run<Span<Self::Entry>> {
        span_within(self, self.0.work, problem, &search)
    }
}

impl Domain for AnyField {}
impl Domain for Polynomials<'_> {}

/// An element of a basis, from a normalised row that may hold zeros.
pub fn to_row<D: Domain>(domain: &D, mut row: Sparse<D::Entry>) -> Row {
    if row.entries.iter().any(|entry| domain.vanishes(entry)) {
        let mut kept = row.entries.iter().map(|entry| !domain.vanishes(entry));
        row.columns.retain(|_| kept.next() == Some(true));
        row.entries.retain(|entry| !domain.vanishes(entry));
    }
    Row {
        columns: row.columns,
        coefficients: domain.export(row.entries),
    }
}
