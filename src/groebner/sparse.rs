//! Row reduction one row at a time.

use super::accumulator::Accumulator;
use super::arithmetic::Arithmetic;
use super::halt::Run;
use super::matrix::{Multiple, Problem, Sparse};
use rayon::prelude::*;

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
pub fn remainders_of<D: Arithmetic>(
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
