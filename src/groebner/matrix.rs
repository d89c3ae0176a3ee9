//! The matrices of F4 as data: what symbolic preprocessing hands to the linear algebra, and what comes back.

use crate::budget::Budget;
use crate::random::Rng;
use std::fmt;
use std::sync::OnceLock;

/// The nonzero entries of a row, by rising column.
#[derive(Clone, Debug, Default)]
pub struct Sparse<E> {
    pub columns: Vec<u32>,
    pub entries: Vec<E>,
}

/// A multiple of an element, whose coefficients it borrows.
#[derive(Clone, Copy)]
pub struct Multiple {
    pub element: u32,
    /// The column of its leading monomial.
    pub lead: u32,
    /// Where the columns of its tail begin in [`Shape::columns`].
    pub tail: usize,
}

/// A division of rows into bundles that lie on one list of columns each.
#[derive(Clone, Default)]
pub struct Grouping {
    /// Places in the list of rows, bundle after bundle.
    pub rows: Vec<u32>,
    pub sizes: Vec<u32>,
}

/// A matrix without its coefficients. Pivot row `i` leads in column `i`, and has no entry before it. Then comes the
/// marker column, and then the monomials that nothing reduces, falling.
#[derive(Clone, Default)]
pub struct Shape {
    pub pivots: Vec<Multiple>,
    pub rows: Vec<Multiple>,
    pub columns: Vec<u32>,
    pub width: usize,
    /// The bundles of the pivot rows, once they are needed. A trace keeps them for all its replays.
    pub bundles: OnceLock<Grouping>,
}

impl Shape {
    /// The number of monomials that nothing reduces. No span has a higher rank.
    pub fn free_monomials(&self) -> usize {
        self.width - self.pivots.len() - 1
    }
}

/// The size of a matrix.
#[derive(Clone, Copy, Default)]
pub struct Size {
    pub rows: usize,
    pub pivots: usize,
    pub columns: usize,
}

impl Size {
    pub fn of(shape: &Shape) -> Size {
        Size {
            rows: shape.rows.len(),
            pivots: shape.pivots.len(),
            columns: shape.width - 1,
        }
    }

    pub fn add(&mut self, block: Size) {
        self.rows += block.rows;
        self.pivots += block.pivots;
        self.columns += block.columns;
    }
}

impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(
            out,
            "{} rows, {} pivots, {} columns",
            self.rows, self.pivots, self.columns
        )
    }
}

/// A matrix with the coefficients of every element, and the budget that pays for its reduction.
pub struct Problem<'a, E> {
    pub shape: &'a Shape,
    pub coefficients: &'a [Vec<E>],
    pub budget: &'a Budget,
}

impl<E> Clone for Problem<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Problem<'_, E> {}

/// The leading coefficient of a row, and the columns and entries of its tail.
pub struct Terms<'a, E> {
    pub lead: &'a E,
    pub columns: &'a [u32],
    pub entries: &'a [E],
}

impl<'a, E> Problem<'a, E> {
    #[inline]
    pub fn row(&self, row: &Multiple) -> Terms<'a, E> {
        let all = &self.coefficients[row.element as usize];
        Terms {
            lead: &all[0],
            columns: &self.shape.columns[row.tail..][..all.len() - 1],
            entries: &all[1..],
        }
    }

    pub fn entries(&self, rows: &[Multiple]) -> usize {
        rows.iter()
            .map(|row| self.coefficients[row.element as usize].len())
            .sum()
    }
}

/// What may shorten the search for a span. By default every row is reduced, unless the rank is full before.
#[derive(Default)]
pub struct Search<'a> {
    /// A proven bound on the rank. The search ends when it is reached, and is exact in any case.
    pub rank: Option<usize>,
    /// The column of the monomial 1. A row that leads there may be returned alone, since it generates the ring.
    pub unit: Option<u32>,
    /// Allows random combinations. Without a `rank`, the span is then too small with a chance below 2^-40.
    pub rng: Option<&'a mut Rng>,
}

impl Search<'_> {
    /// The rank at which nothing more can come.
    pub fn limit(&self, shape: &Shape) -> usize {
        shape.free_monomials().min(self.rank.unwrap_or(usize::MAX))
    }
}

/// The reduced echelon form of the rows of a matrix, modulo its pivot rows.
pub struct Span<E> {
    /// By rising leading column.
    pub rows: Vec<Sparse<E>>,
    pub origin: Origin,
}

/// How a span was found.
pub enum Origin {
    /// These rows of the matrix, rising, make it up.
    Rows(Vec<usize>),
    /// The span is known to be whole, but not which rows make it up.
    Complete,
    /// Random combinations stopped giving anything new, so something may be missing.
    Sampled,
}
