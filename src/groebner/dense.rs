//! Row reduction modulo a word prime, a batch of rows at a time, with the remainder finished by matrix products.

use super::blocks::Grouping;
use super::domain::{Span, Sparse};
use super::symbolic::{Multiple, Problem, Shape};
use crate::field::{Field, Fp};
use crate::kernel::{BATCH, Batch, Block, Isa};
use crate::linalg::{Echelon, Matrix};
use crate::random::Rng;
use rayon::prelude::*;
use std::sync::Mutex;

/// The entries of a matrix from which its batches go to different threads: about 30 µs of work each.
const PARALLEL_ENTRIES: usize = 30_000;
/// The batches that each thread reduces before their remainders join the echelon form.
const ROUND: usize = 8;

/// Whether a row meets so many entries that visiting every column, as a batch does, costs less than sparse work.
pub fn pays(problem: Problem<u32>) -> bool {
    let shape = problem.shape;
    if shape.rows.len() < 3 || shape.width < 24 {
        return false;
    }
    let (mut met, mut seen) = (0, vec![false; shape.pivots.len()]);
    let mut waiting = vec![
        &shape.rows[shape.rows.len() / 2],
        &shape.rows[shape.rows.len() - 1],
    ];
    while let Some(row) = waiting
        .pop()
        .filter(|_| met * shape.rows.len().min(BATCH) < 12 * shape.width)
    {
        let columns = problem.row(row).1;
        met += columns.len();
        for column in columns
            .iter()
            .chain([&row.lead])
            .map(|&column| column as usize)
        {
            if seen.get(column) == Some(&false) {
                seen[column] = true;
                waiting.push(&shape.pivots[column]);
            }
        }
    }
    met * shape.rows.len().min(BATCH) >= 12 * shape.width
}

/// A matrix, ready for batches.
struct Sweep<'a> {
    k: &'a Fp,
    problem: Problem<'a, u32>,
    pivots: Vec<Block<'a>>,
    threads: usize,
    idle: Mutex<Vec<Batch>>,
}

fn with_sweep<T>(k: &Fp, problem: Problem<u32>, work: impl FnOnce(&Sweep) -> T) -> T {
    let Shape {
        pivots,
        rows,
        blocks,
        ..
    } = problem.shape;
    let is_large = problem.entries(pivots) + problem.entries(rows) > PARALLEL_ENTRIES;
    let grouping = blocks.get_or_init(|| Grouping::new(problem, pivots, pivots.len()));
    let (tails, threads) = (
        grouping.tails(problem, pivots),
        if is_large {
            rayon::current_num_threads()
        } else {
            1
        },
    );
    work(&Sweep {
        k,
        problem,
        pivots: grouping.blocks(problem, pivots, &tails),
        threads,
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
    fn reduce(&self, height: usize, fill: impl Fn(usize, &mut Batch) + Sync) -> Matrix<u32> {
        let mut rest = Matrix::filled(height, self.free(), 0);
        let run = |(index, rest): (usize, &mut [u32])| {
            let idle = self.idle.lock().ok().and_then(|mut idle| idle.pop());
            let Shape { width, rows, .. } = self.problem.shape;
            let mut batch = idle.unwrap_or_else(|| {
                Batch::new(Isa::best(), self.k.modulus(), *width, width + rows.len())
            });
            fill(index, &mut batch);
            batch.finish(&self.pivots, self.first_free(), rest);
            if let Ok(mut idle) = self.idle.lock() {
                idle.push(batch);
            }
        };
        if self.threads > 1 && height > BATCH {
            rest.entries_mut()
                .par_chunks_mut(BATCH * self.free())
                .enumerate()
                .with_max_len(1)
                .for_each(run);
        } else {
            rest.entries_mut()
                .chunks_mut(BATCH * self.free())
                .enumerate()
                .for_each(run);
        }
        rest
    }

    fn remainders(&self, rows: &[Multiple]) -> Matrix<u32> {
        self.reduce(rows.len(), |index, batch| {
            for (lane, row) in rows[index * BATCH..].iter().take(BATCH).enumerate() {
                let (lead, columns, entries) = self.problem.row(row);
                batch.load(lane, &[row.lead], &[*lead]);
                batch.load(lane, columns, entries);
            }
        })
    }

    /// The remainders of one batch of random combinations of the rows for each thread.
    fn combinations(&self, rows: &[Block], rng: &mut Rng) -> Matrix<u32> {
        let streams: Vec<Rng> = (0..self.threads).map(|_| rng.fork()).collect();
        self.reduce(self.threads * BATCH, |index, batch| {
            let mut rng = streams[index].clone();
            rows.iter()
                .for_each(|&block| batch.combine(block, || self.k.random(&mut rng, 0)));
        })
    }

    /// The span of random combinations. While it is too small, a combination lies in it with a chance of at most 1/p.
    fn sample(&self, space: &mut Echelon<Fp>, rng: &mut Rng) {
        let (problem, rows) = (self.problem, &self.problem.shape.rows);
        let grouping = Grouping::new(problem, rows, 0);
        let tails = grouping.tails(problem, rows);
        let blocks = grouping.blocks(problem, rows, &tails);
        // A part of the rows is cheaper to combine, and serves as long as all that it gives is new.
        let (parts, height) = (
            rows.len() / (8 * self.threads * BATCH),
            self.threads * BATCH,
        );
        for round in (0..).take_while(|_| parts > 2) {
            let part: Vec<Block> = blocks
                .iter()
                .skip(round % parts)
                .step_by(parts)
                .copied()
                .collect();
            if space.insert(&self.combinations(&part, rng)).len() < height {
                break;
            }
        }
        let (needed, mut dependent) = (40usize.div_ceil(self.k.p().ilog2() as usize) + 1, 0);
        while dependent < needed && space.rank() < rows.len() {
            dependent += height - space.insert(&self.combinations(&blocks, rng)).len();
        }
    }

    /// The span of the rows. Returns those that make it up.
    fn exhaust(&self, space: &mut Echelon<Fp>) -> Vec<usize> {
        let (round, mut sources) = (ROUND * BATCH * self.threads, Vec::new());
        for (index, rows) in self.problem.shape.rows.chunks(round).enumerate() {
            sources.extend(
                space
                    .insert(&self.remainders(rows))
                    .into_iter()
                    .map(|i| index * round + i),
            );
        }
        sources
    }
}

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

pub fn remainders(k: &Fp, problem: Problem<u32>) -> Vec<Sparse<u32>> {
    with_sweep(k, problem, |sweep| {
        let mut all = Vec::new();
        for rows in problem.shape.rows.chunks(ROUND * BATCH * sweep.threads) {
            for rest in sweep.remainders(rows).rows() {
                let mut row = sparse(
                    (sweep.first_free()..).zip(rest.iter().copied()),
                    weight(rest),
                );
                if !row.entries.is_empty() {
                    super::Domain::normalize(k, &mut row.entries);
                }
                all.push(row);
            }
        }
        all
    })
}

pub fn span(k: &Fp, problem: Problem<u32>, rng: Option<&mut Rng>) -> Span<u32> {
    let first = problem.shape.pivots.len();
    let mut space = Echelon::new(k, problem.shape.width - first);
    let sources = with_sweep(k, problem, |sweep| {
        match rng.filter(|_| problem.shape.rows.len() > BATCH * sweep.threads) {
            Some(rng) => {
                sweep.sample(&mut space, rng);
                None
            }
            None => Some(sweep.exhaust(&mut space)),
        }
    });
    let form = space.finish();
    let rows = form
        .pivots
        .iter()
        .zip(form.rows.rows())
        .map(|(&pivot, row)| {
            let tail = form
                .free
                .iter()
                .map(|column| first + column)
                .zip(row.iter().copied());
            sparse(
                [(first + pivot, 1)].into_iter().chain(tail),
                1 + weight(row),
            )
        });
    Span {
        rows: rows.collect(),
        sources,
    }
}
