//! The linear algebra of each kind of coefficient: batches in vector lanes for residues, and a row at a time otherwise.

use super::arithmetic::{Arithmetic, Integers};
use super::compact::CompactIntegers;
use super::halt::{Halt, Run};
use super::matrix::{Multiple, Problem, Search, Span, Sparse};
use super::polynomials::Polynomials;
use super::{dense, screen, span, sparse};
use crate::field::{AnyField, Fp};
use crate::poly::Row;

/// The nanoseconds within which a matrix counts as sparse, and those that each entry of its pivot rows adds to them.
const SPARSE_WORK: u64 = 20_000_000;
const SPARSE_WORK_PER_ENTRY: u64 = 150;

/// Coefficients that F4 computes with.
pub trait Domain: Arithmetic {
    /// The rough cost of a product in a dense matrix with entries of the usual size, in nanoseconds.
    const COST: usize = 200;

    /// Whether [`Self::sources`] can find any.
    const HAS_SCREEN: bool = false;

    /// Whether dense products run on the kernels.
    fn has_kernels(&self) -> bool {
        Self::COST == 1
    }

    /// Each row, reduced by the pivot rows and normalised.
    fn remainders(&self, problem: Problem<Self::Entry>) -> Run<Vec<Sparse<Self::Entry>>> {
        sparse::remainders(self, problem)
    }

    fn span(&self, problem: Problem<Self::Entry>, search: Search) -> Run<Span<Self::Entry>> {
        span::span(self, problem, &search, None)
    }

    /// The places of the rows that matter modulo a prime, of which `rank` may bound the number.
    fn sources(
        &self,
        _k: &Fp,
        _problem: Problem<Self::Entry>,
        _rank: Option<usize>,
    ) -> Run<Option<Vec<usize>>> {
        Ok(None)
    }

    /// Whether the pivot rows reduce these rows of the matrix to zero.
    fn all_vanish(&self, problem: Problem<Self::Entry>, rows: &[Multiple]) -> Run<bool> {
        sparse::all_vanish(self, problem, rows)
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
            span::span(self, problem, &search, None)
        }
    }

    fn all_vanish(&self, problem: Problem<u32>, rows: &[Multiple]) -> Run<bool> {
        if dense::pays(problem) {
            dense::all_vanish(self, problem, rows)
        } else {
            sparse::all_vanish(self, problem, rows)
        }
    }
}

/// The span, unless the matrix passes the limits on its work.
fn span_within<D: Domain>(
    domain: &D,
    limits: &Integers,
    problem: Problem<D::Entry>,
    search: &Search,
) -> Run<Span<D::Entry>> {
    let entries = problem.entries(&problem.shape.pivots);
    if problem.shape.rows.len() * entries > limits.work {
        return Err(Halt::Unaffordable);
    }
    if !limits.is_sparse_only {
        return span::span(domain, problem, search, Some(limits.bits));
    }
    let budget = &problem
        .budget
        .part(SPARSE_WORK + SPARSE_WORK_PER_ENTRY * entries as u64);
    match span::span(domain, Problem { budget, ..problem }, search, None) {
        Err(Halt::Cancelled) if !problem.budget.is_spent() => Err(Halt::Unaffordable),
        outcome => outcome,
    }
}

impl Domain for Integers {
    fn span(&self, problem: Problem<Self::Entry>, search: Search) -> Run<Span<Self::Entry>> {
        span_within(self, self, problem, &search)
    }
}

impl Domain for CompactIntegers {
    const HAS_SCREEN: bool = true;

    fn sources(
        &self,
        k: &Fp,
        problem: Problem<Self::Entry>,
        rank: Option<usize>,
    ) -> Run<Option<Vec<usize>>> {
        screen::sources(k, problem, rank)
    }

    fn span(&self, problem: Problem<Self::Entry>, search: Search) -> Run<Span<Self::Entry>> {
        span_within(self, &self.0, problem, &search)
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
