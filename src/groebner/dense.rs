//! Row reduction modulo a word prime, a batch of rows at a time, with the remainder finished by matrix products.

use super::domain::{Span, Sparse};
use super::symbolic::{Multiple, Problem};
use crate::field::{Field, Fp};
use crate::kernel::{BATCH, Batch, Isa, SparseRow};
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
    let mut waiting = vec![&shape.rows[shape.rows.len() / 2], &shape.rows[shape.rows.len() - 1]];
    while let Some(row) = waiting.pop().filter(|_| met * shape.rows.len().min(BATCH) < 12 * shape.width) {
        let columns = problem.row(row).1;
        met += columns.len();
        for column in columns.iter().chain([&row.lead]).map(|&column| column as usize) {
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
    pivots: Vec<SparseRow<'a>>,
    threads: usize,
    idle: Mutex<Vec<Batch>>,
}

impl<'a> Sweep<'a> {
    fn new(k: &'a Fp, problem: Problem<'a, u32>) -> Sweep<'a> {
        let is_large = problem.entries(&problem.shape.pivots) + problem.entries(&problem.shape.rows) > PARALLEL_ENTRIES;
        let pivots = problem.shape.pivots.iter().map(|pivot| tail(problem, pivot)).collect();
        Sweep {
            k,
            problem,
            pivots,
            threads: if is_large { rayon::current_num_threads() } else { 1 },
            idle: Mutex::default(),
        }
    }

    fn free(&self) -> usize {
        self.problem.shape.width - self.pivots.len()
    }

    /// The remainders of `height` rows, where `fill` loads the batch with a given number.
    fn reduce(&self, height: usize, fill: impl Fn(usize, &mut Batch) + Sync) -> Matrix<u32> {
        let mut rest = Matrix::filled(height, self.free(), 0);
        let run = |(index, rest): (usize, &mut [u32])| {
            let idle = self.idle.lock().ok().and_then(|mut idle| idle.pop());
            let mut batch = idle.unwrap_or_else(|| Batch::new(Isa::best(), self.k.modulus(), self.problem.shape.width));
            fill(index, &mut batch);
            batch.finish(&self.pivots, rest);
            if let Ok(mut idle) = self.idle.lock() {
                idle.push(batch);
            }
        };
        if self.threads > 1 && height > BATCH {
            rest.entries_mut().par_chunks_mut(BATCH * self.free()).enumerate().with_max_len(1).for_each(run);
        } else {
            rest.entries_mut().chunks_mut(BATCH * self.free()).enumerate().for_each(run);
        }
        rest
    }

    fn remainders(&self, rows: &[Multiple]) -> Matrix<u32> {
        self.reduce(rows.len(), |index, batch| {
            for (lane, row) in rows[index * BATCH..].iter().take(BATCH).enumerate() {
                batch.load(lane, head(self.problem, row));
                batch.load(lane, tail(self.problem, row));
            }
        })
    }

    /// The remainders of one batch of random combinations of all rows for each thread.
    fn combinations(&self, rng: &mut Rng) -> Matrix<u32> {
        let streams: Vec<Rng> = (0..self.threads).map(|_| rng.fork()).collect();
        self.reduce(self.threads * BATCH, |index, batch| {
            let mut rng = streams[index].clone();
            for row in &self.problem.shape.rows {
                let factors = std::array::from_fn(|_| self.k.random(&mut rng, 0));
                batch.subtract(&factors, head(self.problem, row));
                batch.subtract(&factors, tail(self.problem, row));
            }
        })
    }
}

fn head<'a>(problem: Problem<'a, u32>, row: &'a Multiple) -> SparseRow<'a> {
    SparseRow { columns: std::slice::from_ref(&row.lead), entries: std::slice::from_ref(problem.row(row).0) }
}

fn tail<'a>(problem: Problem<'a, u32>, row: &Multiple) -> SparseRow<'a> {
    let (_, columns, entries) = problem.row(row);
    SparseRow { columns, entries }
}

fn sparse(entries: impl Iterator<Item = (usize, u32)>, count: usize) -> Sparse<u32> {
    let mut row = Sparse { columns: Vec::with_capacity(count), entries: Vec::with_capacity(count) };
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
    let (sweep, mut all) = (Sweep::new(k, problem), Vec::new());
    for rows in problem.shape.rows.chunks(ROUND * BATCH * sweep.threads) {
        for rest in sweep.remainders(rows).rows() {
            let mut row = sparse((sweep.pivots.len()..).zip(rest.iter().copied()), weight(rest));
            if !row.entries.is_empty() {
                super::Domain::normalize(k, &mut row.entries);
            }
            all.push(row);
        }
    }
    all
}

pub fn span(k: &Fp, problem: Problem<u32>, rng: Option<&mut Rng>) -> Span<u32> {
    let (sweep, rows) = (Sweep::new(k, problem), &problem.shape.rows);
    let (mut space, mut sources) = (Echelon::new(k, sweep.free()), None);
    if let Some(rng) = rng.filter(|_| rows.len() > 2 * BATCH * sweep.threads) {
        // While the space is too small, a combination lies in it with a chance of at most 1/p.
        let (needed, mut dependent) = (40usize.div_ceil(k.p().ilog2() as usize) + 1, 0);
        while dependent < needed && space.rank() < rows.len() {
            let rest = sweep.combinations(rng);
            dependent += rest.height() - space.insert(&rest).len();
        }
    } else {
        let (round, sources) = (ROUND * BATCH * sweep.threads, sources.insert(Vec::new()));
        for (index, rows) in rows.chunks(round).enumerate() {
            sources.extend(space.insert(&sweep.remainders(rows)).into_iter().map(|i| index * round + i));
        }
    }
    let (form, first) = (space.finish(), sweep.pivots.len());
    let rows = form.pivots.iter().zip(form.rows.rows()).map(|(&pivot, row)| {
        let tail = form.free.iter().map(|column| first + column).zip(row.iter().copied());
        sparse([(first + pivot, 1)].into_iter().chain(tail), 1 + weight(row))
    });
    Span { rows: rows.collect(), sources }
}
