//! Row reduction one row at a time.

use super::accumulator::Accumulator;
use super::arithmetic::Arithmetic;
use super::halt::{Halt, Run};
use super::matrix::{Multiple, Origin, Problem, Search, Span, Sparse, Terms};
use rayon::prelude::*;
use std::cmp::Reverse;

/// The estimated nanoseconds from which the rows of a matrix are shared between threads.
const PARALLEL_WORK: usize = 1 << 20;
/// The parts of the rows for each thread, so that none waits long for the last.
const PARTS: usize = 4;

fn remainders_in<D: Arithmetic>(
    accumulator: &mut Accumulator<D>,
    problem: Problem<D::Entry>,
    rows: &[Multiple],
) -> Run<Vec<Sparse<D::Entry>>> {
    let pivots = &problem.shape.pivots;
    let remainder = |row: &Multiple| {
        let terms = problem.row(row);
        let tail = terms
            .columns
            .iter()
            .copied()
            .zip(terms.entries.iter().cloned());
        accumulator.load(tail.chain([(row.lead, terms.lead.clone())]));
        accumulator.reduce(|column| pivots.get(column).map(|pivot| problem.row(pivot)))
    };
    let remainders = rows.iter().map(remainder).collect::<Run<_>>()?;
    accumulator.meter.settle()?;
    Ok(remainders)
}

/// The remainders of some rows, on all threads if there is enough to do.
fn remainders_of<D: Arithmetic>(
    domain: &D,
    accumulator: &mut Accumulator<D>,
    problem: Problem<D::Entry>,
    rows: &[Multiple],
) -> Run<Vec<Sparse<D::Entry>>> {
    // A row meets about a quarter of the pivot rows.
    let is_long = || {
        let lead = problem.row(&rows[0]).lead;
        let products = rows.len() * problem.entries(&problem.shape.pivots) / 4;
        products.saturating_mul(domain.cost(lead, lead) as usize) > PARALLEL_WORK
    };
    if rows.len() < 2 || !is_long() || rayon::current_num_threads() == 1 {
        return remainders_in(accumulator, problem, rows);
    }
    let parts: Vec<_> = rows
        .par_chunks(rows.len().div_ceil(PARTS * rayon::current_num_threads()))
        .map(|part| {
            let mut own = Accumulator::new(domain, problem.shape.width, problem.budget);
            remainders_in(&mut own, problem, part)
        })
        .collect::<Run<_>>()?;
    Ok(parts.into_iter().flatten().collect())
}

pub fn remainders<D: Arithmetic>(
    domain: &D,
    problem: Problem<D::Entry>,
) -> Run<Vec<Sparse<D::Entry>>> {
    let mut accumulator = Accumulator::new(domain, problem.shape.width, problem.budget);
    remainders_of(domain, &mut accumulator, problem, &problem.shape.rows)
}

pub fn all_vanish<D: Arithmetic>(
    domain: &D,
    problem: Problem<D::Entry>,
    mut rows: &[Multiple],
) -> Run<bool> {
    let mut accumulator = Accumulator::new(domain, problem.shape.width, problem.budget);
    // Rounds that grow are few, and still meet a remainder early.
    let mut count = PARTS * rayon::current_num_threads();
    while let Some(round) = rows.split_off(..count.min(rows.len()).max(1)) {
        let remainders = remainders_of(domain, &mut accumulator, problem, round)?;
        if remainders.iter().any(|row| !row.columns.is_empty()) {
            return Ok(false);
        }
        count *= 2;
    }
    Ok(true)
}

/// Rows with distinct leading columns.
struct Triangle<E> {
    rows: Vec<Sparse<E>>,
    /// For each column from `first` on, the row that leads there, or `u32::MAX`.
    leading: Vec<u32>,
    first: usize,
}

impl<E: Clone + Default> Triangle<E> {
    /// The row that leads in a column, unless it is taken out to be reduced itself.
    fn pivot(&self, column: usize) -> Option<Terms<'_, E>> {
        let row = self.rows.get(self.leading[column - self.first] as usize)?;
        let (lead, entries) = row.entries.split_first()?;
        Some(Terms {
            lead,
            columns: &row.columns[1..],
            entries,
        })
    }

    fn reduce<D: Arithmetic<Entry = E>>(
        &self,
        accumulator: &mut Accumulator<D>,
        row: Sparse<E>,
    ) -> Run<Sparse<E>> {
        if row
            .columns
            .iter()
            .all(|&c| self.pivot(c as usize).is_none())
        {
            return Ok(row);
        }
        accumulator.load(row.columns.into_iter().zip(row.entries));
        accumulator.reduce(|column| self.pivot(column))
    }

    fn push(&mut self, row: Sparse<E>) {
        self.leading[row.columns[0] as usize - self.first] = self.rows.len() as u32;
        self.rows.push(row);
    }

    /// The reduced form, by back substitution.
    fn finish<D: Arithmetic<Entry = E>>(
        mut self,
        accumulator: &mut Accumulator<D>,
    ) -> Run<Vec<Sparse<E>>> {
        let mut order: Vec<usize> = (0..self.rows.len()).collect();
        order.sort_unstable_by_key(|&index| Reverse(self.rows[index].columns[0]));
        for index in order {
            let row = std::mem::take(&mut self.rows[index]);
            self.rows[index] = self.reduce(accumulator, row)?;
        }
        self.rows.sort_unstable_by_key(|row| row.columns[0]);
        Ok(self.rows)
    }
}

pub fn span<D: Arithmetic>(
    domain: &D,
    problem: Problem<D::Entry>,
    search: &Search,
) -> Run<Span<D::Entry>> {
    let (shape, limit) = (problem.shape, search.limit(problem.shape));
    let mut accumulator = Accumulator::new(domain, shape.width, problem.budget);
    let mut triangle = Triangle {
        rows: Vec::new(),
        leading: vec![u32::MAX; shape.width - shape.pivots.len()],
        first: shape.pivots.len(),
    };
    let (mut sources, mut done) = (Vec::new(), 0);
    'rows: while done < shape.rows.len() && sources.len() < limit {
        // No fewer rows can reach the limit, and rounds that grow are few.
        let count = (limit - sources.len()).max(done / 2);
        let round = &shape.rows[done..shape.rows.len().min(done + count)];
        let mut remainders: Vec<_> = remainders_of(domain, &mut accumulator, problem, round)?
            .into_iter()
            .zip(done..)
            .filter(|(row, _)| !row.columns.is_empty())
            .collect();
        done += round.len();
        // Small and short rows make the best pivots.
        remainders.sort_by_key(|(row, _)| (Reverse(row.columns[0]), row.columns.len()));
        for (row, source) in remainders {
            let row = triangle.reduce(&mut accumulator, row)?;
            let Some(&lead) = row.columns.first() else {
                continue;
            };
            if !domain.affords(&row.entries) {
                return Err(Halt::Unaffordable);
            }
            sources.push(source);
            if search.unit == Some(lead) {
                triangle.rows = vec![row];
                break 'rows;
            }
            triangle.push(row);
            if sources.len() == limit {
                break 'rows;
            }
        }
    }
    let rows = triangle.finish(&mut accumulator)?;
    accumulator.meter.settle()?;
    sources.sort_unstable();
    Ok(Span {
        rows,
        origin: Origin::Rows(sources),
    })
}
