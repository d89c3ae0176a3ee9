//! Row reduction modulo a word prime, a batch of rows at a time, with the remainder finished by matrix products.

use super::arithmetic::Arithmetic;
use super::halt::{Run, charge};
use super::matrix::{Grouping, Multiple, Origin, Problem, Search, Shape, Span, Sparse};
use crate::field::{Field, Fp};
use crate::kernel::{BATCH, Batch, Bundle, Isa};
use crate::linalg::{ECHELON_RATE, Echelon, Matrix};
use crate::random::Rng;
use rayon::prelude::*;
use std::sync::Mutex;

/// The entries of a matrix from which its batches go to different threads: about 30 µs of work each.
const PARALLEL_ENTRIES: usize = 30_000;
/// The batches that each thread reduces before their remainders join the echelon form.
const ROUND: usize = 8;
/// Smaller matrices do not repay the grouping of their rows.
const LEAST_ROWS: usize = 3;
const LEAST_WIDTH: usize = 24;
/// A batch visits every column, which costs as much as this many sparse products: about twice as many nanoseconds.
const COLUMN_PRODUCTS: usize = 12;
/// A sampled span is too small with a chance below 2 to the minus this.
const CONFIDENCE_BITS: usize = 40;
/// The usual ratio of the rows of a matrix to its rank is below this: 6 for Katsura, 10 for cyclic systems.
const ROWS_PER_RANK: usize = 16;

/// Whether a row meets so many entries that visiting every column, as a batch does, costs less than sparse work.
pub fn pays<E>(problem: Problem<E>) -> bool {
    let Shape {
        rows,
        pivots,
        width,
        ..
    } = problem.shape;
    if rows.len() < LEAST_ROWS || *width < LEAST_WIDTH {
        return false;
    }
    let enough = (COLUMN_PRODUCTS * width).div_ceil(rows.len().min(BATCH));
    let (mut met, mut seen) = (0, vec![false; pivots.len()]);
    let mut waiting = vec![&rows[rows.len() / 2], &rows[rows.len() - 1]];
    while let Some(row) = waiting.pop().filter(|_| met < enough) {
        let columns = problem.row(row).columns;
        met += columns.len();
        for &column in columns.iter().chain([&row.lead]) {
            if seen.get(column as usize) == Some(&false) {
                seen[column as usize] = true;
                waiting.push(&pivots[column as usize]);
            }
        }
    }
    met >= enough
}

/// A matrix, ready for batches.
struct Sweep<'a> {
    k: &'a Fp,
    problem: Problem<'a, u32>,
    pivots: Vec<Bundle<'a>>,
    threads: usize,
    idle: Mutex<Vec<Batch>>,
}

fn with_sweep<T>(k: &Fp, problem: Problem<u32>, work: impl FnOnce(&Sweep) -> T) -> T {
    let Shape {
        pivots,
        rows,
        bundles,
        ..
    } = problem.shape;
    let is_large = problem.entries(pivots) + problem.entries(rows) > PARALLEL_ENTRIES;
    let grouping = bundles.get_or_init(|| Grouping::new(problem, pivots, pivots.len()));
    let arranged = grouping.arrange(problem, pivots);
    work(&Sweep {
        k,
        problem,
        pivots: grouping.bundles(problem, pivots, &arranged),
        threads: if is_large {
            rayon::current_num_threads()
        } else {
            1
        },
        idle: Mutex::default(),
    })
}

impl Sweep<'_> {
    fn first_free(&self) -> usize {
        self.problem.shape.pivots.len()
    }

    fn free(&self) -> usize {
        self.problem.shape.width - self.first_free()
    }

    /// The remainders of `height` rows, where `fill` loads the batch with a given number.
    fn reduce(&self, height: usize, fill: impl Fn(usize, &mut Batch) + Sync) -> Run<Matrix<u32>> {
        let mut rest = Matrix::filled(height, self.free(), 0);
        let run = |(index, rest): (usize, &mut [u32])| {
            let idle = self.idle.lock().ok().and_then(|mut idle| idle.pop());
            let Shape { width, rows, .. } = self.problem.shape;
            let mut batch = idle.unwrap_or_else(|| {
                Batch::new(Isa::best(), self.k.modulus(), *width, width + rows.len())
            });
            fill(index, &mut batch);
            let products = batch.finish(&self.pivots, self.first_free(), rest);
            if let Ok(mut idle) = self.idle.lock() {
                idle.push(batch);
            }
            charge(self.problem.budget, products + 2 * COLUMN_PRODUCTS * width)
        };
        let size = BATCH * self.free();
        if self.threads > 1 && height > BATCH {
            let parts = rest.entries_mut().par_chunks_mut(size).enumerate();
            parts.with_max_len(1).try_for_each(run)?;
        } else {
            rest.entries_mut()
                .chunks_mut(size)
                .enumerate()
                .try_for_each(run)?;
        }
        Ok(rest)
    }

    fn remainders(&self, rows: &[Multiple]) -> Run<Matrix<u32>> {
        self.reduce(rows.len(), |index, batch| {
            for (lane, row) in rows[index * BATCH..].iter().take(BATCH).enumerate() {
                let terms = self.problem.row(row);
                batch.load(lane, &[row.lead], &[*terms.lead]);
                batch.load(lane, terms.columns, terms.entries);
            }
        })
    }

    /// The remainders of so many batches of random combinations of the rows.
    fn combinations(&self, rows: &[Bundle], batches: usize, rng: &mut Rng) -> Run<Matrix<u32>> {
        let streams: Vec<Rng> = (0..batches).map(|_| rng.fork()).collect();
        self.reduce(batches * BATCH, |index, batch| {
            let mut rng = streams[index].clone();
            for &bundle in rows {
                batch.combine(bundle, || self.k.random(&mut rng, 0));
            }
        })
    }

    /// Adds remainders to the space, and returns those that were new.
    fn insert(&self, space: &mut Echelon<Fp>, rest: &Matrix<u32>) -> Run<Vec<usize>> {
        let products = rest.entries().len() * (space.rank() + BATCH);
        charge(self.problem.budget, products / ECHELON_RATE)?;
        Ok(space.insert(rest))
    }

    /// The batches of the next round of combinations. The last round is mostly wasted, so however many threads there
    /// are, a round is no larger than the rank that is to be expected, or than half of what has been found.
    fn batches(&self, rank: usize, limit: usize) -> usize {
        let expected = self.problem.shape.rows.len() / ROWS_PER_RANK;
        let wanted = expected.max(rank / 2).min(limit.saturating_sub(rank));
        wanted.div_ceil(BATCH).clamp(1, self.threads)
    }

    /// The span of random combinations. While it is too small, a combination lies in it with a chance of at most 1/p.
    fn sample(&self, space: &mut Echelon<Fp>, limit: usize, rng: &mut Rng) -> Run<()> {
        let (problem, rows) = (self.problem, &self.problem.shape.rows);
        let grouping = Grouping::new(problem, rows, 0);
        let arranged = grouping.arrange(problem, rows);
        let all = grouping.bundles(problem, rows, &arranged);
        // A part of the rows is cheaper to combine, and serves as long as all that it gives is new.
        for round in 0.. {
            let batches = self.batches(space.rank(), limit);
            let parts = rows.len() / (ROUND * batches * BATCH);
            if parts <= 2 || space.rank() >= limit {
                break;
            }
            let part: Vec<Bundle> = all
                .iter()
                .skip(round % parts)
                .step_by(parts)
                .copied()
                .collect();
            let rest = self.combinations(&part, batches, rng)?;
            if self.insert(space, &rest)?.len() < rest.height() {
                break;
            }
        }
        let needed = CONFIDENCE_BITS.div_ceil(self.k.p().ilog2() as usize) + 1;
        let mut dependent = 0;
        while dependent < needed && space.rank() < limit {
            let rest = self.combinations(&all, self.batches(space.rank(), limit), rng)?;
            dependent += rest.height() - self.insert(space, &rest)?.len();
        }
        Ok(())
    }

    /// Adds the rows to the space, until that has the rank `limit`. Returns those that were new.
    fn exhaust(&self, space: &mut Echelon<Fp>, limit: usize) -> Run<Vec<usize>> {
        let (round, mut sources) = (ROUND * BATCH * self.threads, Vec::new());
        for (index, rows) in self.problem.shape.rows.chunks(round).enumerate() {
            if space.rank() >= limit {
                break;
            }
            let new = self.insert(space, &self.remainders(rows)?)?;
            sources.extend(new.into_iter().map(|i| index * round + i));
        }
        Ok(sources)
    }
}

/// The nonzero entries, of which there are `count`.
fn sparse(entries: impl Iterator<Item = (usize, u32)>, count: usize) -> Sparse<u32> {
    let mut row = Sparse {
        columns: Vec::with_capacity(count),
        entries: Vec::with_capacity(count),
    };
    for (column, entry) in entries.filter(|&(_, entry)| entry != 0) {
        row.columns.push(column as u32);
        row.entries.push(entry);
    }
    row
}

fn weight(row: &[u32]) -> usize {
    row.iter().filter(|&&entry| entry != 0).count()
}

pub fn remainders(k: &Fp, problem: Problem<u32>) -> Run<Vec<Sparse<u32>>> {
    with_sweep(k, problem, |sweep| {
        let mut all = Vec::new();
        for rows in problem.shape.rows.chunks(ROUND * BATCH * sweep.threads) {
            for rest in sweep.remainders(rows)?.rows() {
                let entries = (sweep.first_free()..).zip(rest.iter().copied());
                let mut row = sparse(entries, weight(rest));
                if !row.entries.is_empty() {
                    k.normalize(&mut row.entries);
                }
                all.push(row);
            }
        }
        Ok(all)
    })
}

pub fn all_vanish(k: &Fp, problem: Problem<u32>, rows: &[Multiple]) -> Run<bool> {
    with_sweep(k, problem, |sweep| {
        for rows in rows.chunks(ROUND * BATCH * sweep.threads) {
            if weight(sweep.remainders(rows)?.entries()) > 0 {
                return Ok(false);
            }
        }
        Ok(true)
    })
}

pub fn span(k: &Fp, problem: Problem<u32>, search: Search) -> Run<Span<u32>> {
    let shape = problem.shape;
    let (first, limit) = (
        shape.pivots.len(),
        search.limit(shape).min(shape.rows.len()),
    );
    let mut space = Echelon::new(k, shape.width - first);
    let origin = with_sweep(k, problem, |sweep| {
        let Some(rng) = search.rng.filter(|_| shape.rows.len() > BATCH) else {
            return sweep.exhaust(&mut space, limit).map(Origin::Rows);
        };
        sweep.sample(&mut space, limit, rng)?;
        if space.rank() < limit && search.rank.is_none() {
            return Ok(Origin::Sampled);
        }
        sweep.exhaust(&mut space, limit).map(|_| Origin::Complete)
    })?;
    let form = space.finish();
    let row = |(&pivot, row): (&usize, &[u32])| {
        let columns = form.free.iter().map(|column| first + column);
        let tail = columns.zip(row.iter().copied());
        sparse(
            [(first + pivot, 1)].into_iter().chain(tail),
            1 + weight(row),
        )
    };
    Ok(Span {
        rows: form.pivots.iter().zip(form.rows.rows()).map(row).collect(),
        origin,
    })
}
