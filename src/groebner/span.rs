//! The reduced echelon form of the rows of a matrix, by sparse elimination. Over Z, primes take over where that swells.

use super::accumulator::Accumulator;
use super::arithmetic::Arithmetic;
use super::halt::{Halt, Run};
use super::lifted_echelon::Independent;
use super::matrix::{Origin, Problem, Search, Shape, Span, Sparse, Terms};
use super::sparse::remainders_of;
use rayon::prelude::*;
use std::cmp::Reverse;

/// Primes take over once the elimination of a row costs so many times as much as they would. That is judged only after
/// and before some rows, and on a row with an entry in one of so many columns.
const SWELL: u64 = 4;
const LIFTED_ROWS: usize = 4;
const DENSITY: usize = 16;
/// The nanoseconds that the images cost for each product of the elimination.
const LIFTING_COST: u64 = 40;
/// Reading an entry modulo all primes costs about so many of those products.
const READING: u64 = 40;

/// Rows with distinct leading columns.
struct Triangle<E> {
    rows: Vec<Sparse<E>>,
    /// For each column from `first` on, the row that leads there, or `u32::MAX`.
    leading: Vec<u32>,
    first: usize,
}

impl<E: Clone + Default + Send + Sync> Triangle<E> {
    fn new(shape: &Shape, rows: Vec<Sparse<E>>) -> Triangle<E> {
        let mut triangle = Triangle {
            rows: Vec::new(),
            leading: vec![u32::MAX; shape.width - shape.pivots.len()],
            first: shape.pivots.len(),
        };
        rows.into_iter().for_each(|row| triangle.push(row));
        triangle
    }

    /// The nonzero remainders of some rows, on all threads.
    fn outside<D: Arithmetic<Entry = E>>(
        &self,
        domain: &D,
        problem: Problem<E>,
        rows: Vec<Sparse<E>>,
    ) -> Run<Vec<Sparse<E>>> {
        let own = || Accumulator::new(domain, problem.shape.width, problem.budget);
        let reduce = |accumulator: &mut Accumulator<D>, row: Sparse<E>| {
            let rest = self.reduce(accumulator, row)?;
            accumulator.meter.settle().map(|()| rest)
        };
        let mut all: Vec<Sparse<E>> = rows
            .into_par_iter()
            .map_init(own, reduce)
            .collect::<Run<_>>()?;
        all.retain(|row| !row.columns.is_empty());
        Ok(all)
    }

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

/// The rows of a matrix, reduced by its pivot rows a round at a time.
struct Rounds<'a, D: Arithmetic> {
    domain: &'a D,
    problem: Problem<'a, D::Entry>,
    accumulator: Accumulator<'a, D>,
    done: usize,
}

/// A remainder, with the place of its row.
type Sourced<E> = (Sparse<E>, usize);

impl<D: Arithmetic> Rounds<'_, D> {
    /// The next nonzero remainders, unless no row is left or the rank lacks nothing.
    fn next(&mut self, lack: usize) -> Run<Option<Vec<Sourced<D::Entry>>>> {
        let (rows, done) = (&self.problem.shape.rows, self.done);
        if done == rows.len() || lack == 0 {
            return Ok(None);
        }
        // No fewer rows can reach the limit, and rounds that grow are few.
        self.done = rows.len().min(done + lack.max(done / 2));
        let round = &rows[done..self.done];
        let all = remainders_of(self.domain, &mut self.accumulator, self.problem, round)?;
        let mut nonzero: Vec<_> = (all.into_iter().zip(done..))
            .filter(|(row, _)| !row.columns.is_empty())
            .collect();
        // Small and short rows make the best pivots.
        nonzero.sort_by_key(|(row, _)| (Reverse(row.columns[0]), row.columns.len()));
        Ok(Some(nonzero))
    }

    /// The span of some rows over Z and of all further rounds, by primes.
    fn by_primes(
        mut self,
        rows: Vec<Sparse<D::Entry>>,
        limit: usize,
        bits: u32,
    ) -> Run<Vec<Sparse<D::Entry>>> {
        let (domain, Problem { shape, budget, .. }) = (self.domain, self.problem);
        let mut independent = Independent::new(domain, shape.pivots.len()..shape.width, budget)?;
        let mut others = independent.insert(rows)?;
        while let Some(round) = self.next(limit.saturating_sub(independent.rank()))? {
            others.extend(independent.insert(round.into_iter().map(|(row, _)| row).collect())?);
        }
        let mut triangle = Triangle::new(shape, independent.reduced(bits)?);
        if triangle.rows.len() < limit {
            // Only at an unlucky prime is any of these new.
            for row in triangle.outside(domain, self.problem, others)? {
                let row = triangle.reduce(&mut self.accumulator, row)?;
                if !row.columns.is_empty() {
                    triangle.push(row);
                }
            }
        }
        let rows = triangle.finish(&mut self.accumulator)?;
        self.accumulator.meter.settle()?;
        let is_affordable = rows.iter().all(|row| domain.affords(&row.entries));
        is_affordable.then_some(rows).ok_or(Halt::Unaffordable)
    }
}

/// The span. Over Z, `lifted_bits` allows a way by primes for a form with entries of up to that length.
pub fn span<D: Arithmetic>(
    domain: &D,
    problem: Problem<D::Entry>,
    search: &Search,
    lifted_bits: Option<u32>,
) -> Run<Span<D::Entry>> {
    let (shape, limit) = (problem.shape, search.limit(problem.shape));
    let mut rounds = Rounds {
        domain,
        problem,
        accumulator: Accumulator::new(domain, shape.width, problem.budget),
        done: 0,
    };
    let (mut triangle, mut sources) = (Triangle::new(shape, Vec::new()), Vec::new());
    'rows: while let Some(round) = rounds.next(limit - sources.len())? {
        let mut round = round.into_iter();
        while let Some((row, source)) = round.next() {
            let own = &problem.coefficients[shape.rows[source].element as usize];
            let product = domain.cost(&row.entries[0], &own[own.len() - 1]);
            let before = rounds.accumulator.meter.total();
            let row = triangle.reduce(&mut rounds.accumulator, row)?;
            let work = rounds.accumulator.meter.total() - before;
            let Some(&lead) = row.columns.first() else {
                continue;
            };
            let to_come = (round.len() + shape.rows.len() - rounds.done).min(limit - sources.len());
            // What the way by primes would spend on each entry of each pivot row.
            let usual =
                LIFTING_COST + product + product * READING / (sources.len() + to_come + 1) as u64;
            if let Some(bits) = lifted_bits
                && sources.len().min(to_come) >= LIFTED_ROWS
                && work > SWELL * usual * (sources.len() * row.columns.len()) as u64
                && row.columns.len() * DENSITY >= shape.free_monomials()
            {
                let rows = triangle.rows.into_iter().chain([row]);
                let rows = rows.chain(round.map(|(row, _)| row)).collect();
                return Ok(Span {
                    rows: rounds.by_primes(rows, limit, bits)?,
                    origin: Origin::Complete,
                });
            }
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
    let rows = triangle.finish(&mut rounds.accumulator)?;
    rounds.accumulator.meter.settle()?;
    sources.sort_unstable();
    Ok(Span {
        rows,
        origin: Origin::Rows(sources),
    })
}

#[cfg(test)]
mod tests;
