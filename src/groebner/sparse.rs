//! Row reduction one row at a time, over any domain and without fractions.

use super::domain::{Domain, Span, Sparse};
use super::symbolic::{Multiple, Problem};
use rayon::prelude::*;

/// The estimated nanoseconds from which the rows of a matrix are shared between threads.
const PARALLEL_WORK: usize = 1 << 20;

/// One dense row, with a bit for each column that may not be zero.
struct Accumulator<'a, D: Domain> {
    domain: &'a D,
    entries: Vec<D::Entry>,
    used: Vec<u64>,
}

impl<'a, D: Domain> Accumulator<'a, D> {
    fn new(domain: &'a D, width: usize) -> Self {
        Accumulator {
            domain,
            entries: vec![D::Entry::default(); width],
            used: vec![0; width.div_ceil(64)],
        }
    }

    fn load(&mut self, entries: impl Iterator<Item = (u32, D::Entry)>) {
        for (column, entry) in entries {
            self.entries[column as usize] = entry;
            self.used[column as usize / 64] |= 1 << (column % 64);
        }
    }

    /// Cancels each entry that has a pivot row, from the left, and empties the rest into a normalised row.
    fn reduce<'b>(
        &mut self,
        pivot: impl Fn(usize) -> Option<(&'b D::Entry, &'b [u32], &'b [D::Entry])>,
    ) -> Sparse<D::Entry>
    where
        D::Entry: 'b,
    {
        let (domain, mut rest) = (
            self.domain,
            Sparse {
                columns: Vec::new(),
                entries: Vec::new(),
            },
        );
        for word in 0..self.used.len() {
            while self.used[word] != 0 {
                let column = 64 * word + self.used[word].trailing_zeros() as usize;
                self.used[word] &= self.used[word] - 1;
                if domain.vanishes(&self.entries[column]) {
                    continue;
                }
                let mut value = std::mem::take(&mut self.entries[column]);
                let Some((lead, columns, entries)) = pivot(column) else {
                    rest.columns.push(column as u32);
                    rest.entries.push(value);
                    continue;
                };
                if let Some(factor) = domain.cancel(&mut value, lead) {
                    rest.entries
                        .iter_mut()
                        .for_each(|entry| domain.multiply(entry, &factor));
                    self.multiply(word, &factor);
                }
                for (&column, entry) in columns.iter().zip(entries) {
                    domain.subtract_product(&mut self.entries[column as usize], &value, entry);
                    self.used[column as usize / 64] |= 1 << (column % 64);
                }
            }
        }
        if !rest.entries.is_empty() {
            domain.normalize(&mut rest.entries);
        }
        rest
    }

    fn multiply(&mut self, first_word: usize, factor: &D::Entry) {
        for (word, mut bits) in self.used.iter().copied().enumerate().skip(first_word) {
            while bits != 0 {
                self.domain.multiply(
                    &mut self.entries[64 * word + bits.trailing_zeros() as usize],
                    factor,
                );
                bits &= bits - 1;
            }
        }
    }

    fn remainder(&mut self, problem: Problem<D::Entry>, row: &Multiple) -> Sparse<D::Entry> {
        let (lead, columns, entries) = problem.row(row);
        self.load(
            columns
                .iter()
                .copied()
                .zip(entries.iter().cloned())
                .chain([(row.lead, lead.clone())]),
        );
        self.reduce(|column| {
            problem
                .shape
                .pivots
                .get(column)
                .map(|pivot| problem.row(pivot))
        })
    }

    /// Reduces a row by those in `rows`, where `leading[column]` is the one that leads there.
    fn reduce_among(
        &mut self,
        row: Sparse<D::Entry>,
        rows: &[Sparse<D::Entry>],
        leading: &[u32],
    ) -> Sparse<D::Entry> {
        let pivot = |column: usize| {
            rows.get(leading[column] as usize)
                .filter(|pivot| !pivot.columns.is_empty())
        };
        if row
            .columns
            .iter()
            .all(|&column| pivot(column as usize).is_none())
        {
            return row;
        }
        self.load(row.columns.into_iter().zip(row.entries));
        self.reduce(|column| {
            pivot(column).map(|row| (&row.entries[0], &row.columns[1..], &row.entries[1..]))
        })
    }
}

pub fn remainders<D: Domain>(domain: &D, problem: Problem<D::Entry>) -> Vec<Sparse<D::Entry>> {
    let shape = problem.shape;
    let accumulator = || Accumulator::new(domain, shape.width);
    // A row meets about a quarter of the pivot rows.
    if shape.rows.len() > 1
        && shape.rows.len() * problem.entries(&shape.pivots) / 4 * D::COST > PARALLEL_WORK
    {
        let rows = shape
            .rows
            .par_iter()
            .with_min_len(shape.rows.len().div_ceil(8 * rayon::current_num_threads()));
        return rows
            .map_init(accumulator, |accumulator, row| {
                accumulator.remainder(problem, row)
            })
            .collect();
    }
    let mut accumulator = accumulator();
    shape
        .rows
        .iter()
        .map(|row| accumulator.remainder(problem, row))
        .collect()
}

/// The span, unless the domain cannot afford it.
pub fn span<D: Domain>(domain: &D, problem: Problem<D::Entry>) -> Option<Span<D::Entry>> {
    let mut remainders: Vec<_> = remainders(domain, problem)
        .into_iter()
        .enumerate()
        .filter(|(_, row)| !row.columns.is_empty())
        .collect();
    remainders.sort_by_key(|(_, row)| (u32::MAX - row.columns[0], row.columns.len()));
    let (mut rows, mut sources) = (Vec::new(), Vec::new());
    let mut accumulator = Accumulator::new(
        domain,
        if remainders.len() > 1 {
            problem.shape.width
        } else {
            0
        },
    );
    let mut leading = vec![u32::MAX; problem.shape.width];
    for (source, row) in remainders {
        let row = accumulator.reduce_among(row, &rows, &leading);
        if let Some(&column) = row.columns.first() {
            if !domain.affords(&row.entries) {
                return None;
            }
            leading[column as usize] = rows.len() as u32;
            rows.push(row);
            sources.push(source);
        }
    }
    for &index in leading.iter().rev().filter(|&&index| index != u32::MAX) {
        let row = std::mem::replace(
            &mut rows[index as usize],
            Sparse {
                columns: Vec::new(),
                entries: Vec::new(),
            },
        );
        rows[index as usize] = accumulator.reduce_among(row, &rows, &leading);
    }
    rows.sort_by_key(|row| row.columns[0]);
    sources.sort_unstable();
    Some(Span {
        rows,
        sources: Some(sources),
    })
}
