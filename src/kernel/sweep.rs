//! The reduction of many rows at once by sparse pivot rows.
//!
//! The rows of a batch are interleaved, so one entry of a pivot row becomes one broadcast and contiguous vector
//! arithmetic. A sum stays in `0..p^2`: a product is subtracted, and p^2 is added back if the result is negative.

use super::lanes::Lanes;
use super::{Isa, Kernel, Modulus};

/// The rows in a batch.
pub const BATCH: usize = 16;

/// A row as columns and residues.
#[derive(Clone, Copy)]
pub struct SparseRow<'a> {
    pub columns: &'a [u32],
    pub entries: &'a [u32],
}

/// One column of a batch: the sums of the even rows, then those of the odd rows.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
struct Cell([i64; BATCH]);

/// Working space for `BATCH` dense rows. It is zero again after each [`Batch::finish`].
pub struct Batch {
    isa: Isa,
    modulus: Modulus,
    cells: Vec<Cell>,
    /// No cell before this one is in use.
    first: usize,
}

impl Batch {
    pub fn new(isa: Isa, modulus: &Modulus, width: usize) -> Batch {
        Batch { isa, modulus: *modulus, cells: vec![Cell::default(); width], first: width }
    }

    /// Makes `row` the row `index` of the batch.
    pub fn load(&mut self, index: usize, row: SparseRow) {
        for (&column, &entry) in row.columns.iter().zip(row.entries) {
            self.cells[column as usize].0[index % 2 * (BATCH / 2) + index / 2] = i64::from(entry);
            self.first = self.first.min(column as usize);
        }
    }

    /// Subtracts `factors[i] * row` from each row `i` of the batch.
    pub fn subtract(&mut self, factors: &[u32; BATCH], row: SparseRow) {
        self.first = 0;
        self.isa.run(Subtract { batch: self, factors, row });
    }

    /// Clears column `i` by the monic row whose tail is `pivots[i]`, for all `i` in turn. Writes what is left in the other columns to
    /// `rest`, row by row, for as many rows as it has room.
    pub fn finish(&mut self, pivots: &[SparseRow], rest: &mut [u32]) {
        self.isa.run(Finish { batch: self, pivots, rest });
        self.first = self.cells.len();
    }

    /// Empties a cell into its residues, and says whether any is not zero.
    #[inline(always)]
    fn take<V: Lanes>(&mut self, column: usize, residues: &mut [u32; BATCH]) -> bool {
        let (cell, mut any) = (&mut self.cells[column].0, false);
        for at in (0..BATCH / 2).step_by(V::WIDTH) {
            let pairs = self.modulus.reduce(V::load(&cell[at..]), V::load(&cell[BATCH / 2 + at..]));
            pairs.store_pairs(&mut residues[2 * at..]);
            any |= !pairs.is_zero();
        }
        *cell = [0; BATCH];
        any
    }

    #[inline(always)]
    fn scatter<V: Lanes>(&mut self, factors: &[u32; BATCH], columns: &[u32], entries: &[u32]) {
        let vectors = BATCH / V::WIDTH;
        let mut spread = [V::splat(0); BATCH / 4];
        for i in 0..vectors / 2 {
            spread[i] = V::load_pairs(&factors[2 * V::WIDTH * i..]);
            spread[vectors / 2 + i] = spread[i].high();
        }
        let square = V::splat(i64::from(self.modulus.p()).pow(2));
        let cells = &mut self.cells[..];
        for (&column, &entry) in columns.iter().zip(entries) {
            let (cell, entry) = (&mut cells[column as usize].0, V::splat_low(entry));
            for (sums, factors) in cell.chunks_exact_mut(V::WIDTH).zip(spread) {
                V::load(sums).sub(factors.mul_low(entry)).add_if_negative(square).store(sums);
            }
        }
    }
}

struct Subtract<'a> {
    batch: &'a mut Batch,
    factors: &'a [u32; BATCH],
    row: SparseRow<'a>,
}

impl Kernel for Subtract<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        self.batch.scatter::<V>(self.factors, self.row.columns, self.row.entries);
    }
}

struct Finish<'a> {
    batch: &'a mut Batch,
    pivots: &'a [SparseRow<'a>],
    rest: &'a mut [u32],
}

impl Kernel for Finish<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Finish { batch, pivots, rest } = self;
        let mut residues = [0; BATCH];
        for (column, pivot) in pivots.iter().enumerate().skip(batch.first) {
            if batch.take::<V>(column, &mut residues) {
                batch.scatter::<V>(&residues, pivot.columns, pivot.entries);
            }
        }
        let free = batch.cells.len() - pivots.len();
        for column in 0..free {
            batch.take::<V>(pivots.len() + column, &mut residues);
            rest.iter_mut().skip(column).step_by(free).zip(residues).for_each(|(to, from)| *to = from);
        }
    }
}
