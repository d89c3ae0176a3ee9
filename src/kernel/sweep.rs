//! The reduction of many rows at once by bundles of sparse rows.
//!
//! The rows of a batch are interleaved, so one entry of a bundle becomes one broadcast and contiguous vector arithmetic.
//! The rows of a bundle lie on the same columns. Their products are summed in registers, and meet memory once.

use super::lanes::Lanes;
use super::{Isa, Kernel, Modulus};

/// The rows in a batch.
pub const BATCH: usize = 16;
/// The most rows in a bundle. Their factors then take 5 kB of the first cache, and are a whole number of runs for the
/// primes of 30 and of 31 bits.
pub const BUNDLE_ROWS: usize = 42;

/// A row whose leading entry is 1.
#[derive(Clone, Copy)]
pub struct MonicRow<'a> {
    /// The column of that entry.
    pub lead: u32,
    pub tail: &'a [u32],
}

/// Rows whose tails each lie on a suffix of `columns`.
#[derive(Clone, Copy)]
pub struct Bundle<'a> {
    pub columns: &'a [u32],
    /// The longest tail comes first.
    pub rows: &'a [MonicRow<'a>],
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
    /// Whether a sum can overflow unless it is folded each time that it is read.
    folds: bool,
    /// The centred multipliers of the rows of the current bundle.
    factors: [Cell; BUNDLE_ROWS],
    entries_added: usize,
    /// How many more rows may be added before sums that are not folded could overflow.
    room: usize,
    height: usize,
}

fn lane(row: usize) -> usize {
    row % 2 * (BATCH / 2) + row / 2
}

impl Batch {
    /// At most `height` rows may be added to the batch before it is finished.
    pub fn new(isa: Isa, modulus: &Modulus, width: usize, height: usize) -> Batch {
        let (cells, folds) = (vec![Cell::default(); width], height >= modulus.run() / 2);
        Batch {
            isa,
            modulus: *modulus,
            cells,
            folds,
            factors: [Cell::default(); BUNDLE_ROWS],
            entries_added: 0,
            room: height,
            height,
        }
    }

    /// Sets entries of the row `index` of the batch.
    pub fn load(&mut self, index: usize, columns: &[u32], entries: &[u32]) {
        for (&column, &entry) in columns.iter().zip(entries) {
            self.cells[column as usize].0[lane(index)] = i64::from(entry);
        }
    }

    /// Adds a multiple of each row of the bundle, which must be monic, to each row of the batch. `factor` gives them.
    pub fn combine(&mut self, bundle: Bundle, mut factor: impl FnMut() -> u32) {
        for (factors, &MonicRow { lead, .. }) in self.factors.iter_mut().zip(bundle.rows) {
            factors
                .0
                .iter_mut()
                .for_each(|to| *to = i64::from(self.modulus.centred(factor()) as i32));
            self.cells[lead as usize]
                .0
                .iter_mut()
                .zip(factors.0)
                .for_each(|(sum, factor)| *sum += factor);
        }
        self.isa.run(Combine {
            batch: self,
            bundle,
        });
    }

    /// Clears the columns before `first_free` by bundles of monic pivot rows, none of which has an entry in a leading column
    /// of its own or of an earlier one. Writes what is left to `rest`, row by row, for as many rows as it has room.
    /// Returns the number of entries that were added to the batch since it was last finished.
    pub fn finish(&mut self, pivots: &[Bundle], first_free: usize, rest: &mut [u32]) -> usize {
        self.isa.run(Finish {
            batch: self,
            pivots,
            first_free,
            rest,
        });
        self.room = self.height;
        std::mem::take(&mut self.entries_added)
    }

    /// Empties a cell into its residues, as pairs, unless they are all zero.
    #[inline(always)]
    fn take<V: Lanes>(&mut self, column: usize) -> Option<[V; 2]> {
        let (cell, mut pairs) = (&mut self.cells[column].0, [V::splat(0); 2]);
        if cell.iter().fold(0, |any, sum| any | sum) == 0 {
            return None;
        }
        for (pairs, at) in pairs.iter_mut().zip((0..BATCH / 2).step_by(V::WIDTH)) {
            *pairs = self
                .modulus
                .reduce(V::load(&cell[at..]), V::load(&cell[BATCH / 2 + at..]));
        }
        *cell = [0; BATCH];
        (!pairs[0].add(pairs[1]).is_zero()).then_some(pairs)
    }

    /// Adds each tail times its factors. Where the tails differ in length, fewer of them take part.
    #[inline(always)]
    fn add_tails<V: Lanes>(&mut self, columns: &[u32], tails: &mut [&[u32]]) {
        debug_assert!(
            tails.len() <= self.room,
            "a batch takes at most `height` rows"
        );
        debug_assert!(tails.iter().all(|tail| self.modulus.are_residues(tail)));
        self.room = self.room.saturating_sub(tails.len());
        for count in 1..=tails.len() {
            let (length, next) = (
                tails[count - 1].len(),
                tails.get(count).map_or(0, |tail| tail.len()),
            );
            self.entries_added += length;
            if length > next {
                let columns = &columns[columns.len() - length..columns.len() - next];
                match (count, self.folds) {
                    (1, true) => self.add_one::<V, true>(columns, tails[0]),
                    (1, false) => self.add_one::<V, false>(columns, tails[0]),
                    _ => self.add_many::<V>(columns, &tails[..count]),
                }
                tails[..count]
                    .iter_mut()
                    .for_each(|tail| *tail = &tail[length - next..]);
            }
        }
    }

    #[inline(always)]
    fn add_one<V: Lanes, const FOLDS: bool>(&mut self, columns: &[u32], tail: &[u32]) {
        let (modulus, factors, cells) = (
            self.modulus,
            vectors::<V>(&self.factors[0]),
            &mut self.cells[..],
        );
        for (&column, &entry) in columns.iter().zip(tail) {
            for (sums, factors) in cells[column as usize]
                .0
                .chunks_exact_mut(V::WIDTH)
                .zip(factors)
            {
                let old = if FOLDS {
                    modulus.fold(V::load(sums))
                } else {
                    V::load(sums)
                };
                old.add(factors.mul_low(V::splat_word(entry))).store(sums);
            }
        }
    }

    #[inline(always)]
    fn add_many<V: Lanes>(&mut self, columns: &[u32], tails: &[&[u32]]) {
        assert!(tails.iter().all(|tail| tail.len() >= columns.len()));
        let done = match V::WIDTH {
            8 => self.add_tiles::<V, 8>(columns, tails, 0),
            _ => self.add_tiles::<V, 2>(columns, tails, 0),
        };
        self.add_tiles::<V, 1>(columns, tails, done);
    }

    /// Does all whole groups of `COLUMNS` columns from `first` on, and returns the first that is left.
    #[inline(always)]
    fn add_tiles<V: Lanes, const COLUMNS: usize>(
        &mut self,
        columns: &[u32],
        tails: &[&[u32]],
        mut first: usize,
    ) -> usize {
        // An entry is not centred, so a product is twice as large as those that `run` counts.
        let (modulus, count, run, cells) = (
            self.modulus,
            BATCH / V::WIDTH,
            self.modulus.run() / 2,
            &mut self.cells[..],
        );
        while let Some(tile) = columns[first..].first_chunk::<COLUMNS>() {
            let mut sums = [[V::splat(0); 4]; COLUMNS];
            for j in 0..COLUMNS {
                sums[j] = vectors::<V>(&cells[tile[j] as usize]);
            }
            let mut start = 0;
            while start < tails.len() {
                let end = tails.len().min(start + run);
                for sums in &mut sums {
                    for sum in &mut sums[..count] {
                        *sum = modulus.fold(*sum);
                    }
                }
                for (tail, factors) in tails[start..end].iter().zip(&self.factors[start..]) {
                    let factors = vectors::<V>(factors);
                    for (j, sums) in sums.iter_mut().enumerate() {
                        // SAFETY: `add_many` has checked that the tail is as long as `columns`.
                        let entry = V::splat_word(unsafe { *tail.get_unchecked(first + j) });
                        for i in 0..count {
                            sums[i] = sums[i].add(factors[i].mul_low(entry));
                        }
                    }
                }
                start = end;
            }
            for j in 0..COLUMNS {
                for (to, sum) in cells[tile[j] as usize]
                    .0
                    .chunks_exact_mut(V::WIDTH)
                    .zip(sums[j])
                {
                    sum.store(to);
                }
            }
            first += COLUMNS;
        }
        first
    }
}

/// A cell in as many vectors as it takes.
#[inline(always)]
fn vectors<V: Lanes>(cell: &Cell) -> [V; 4] {
    let mut all = [V::splat(0); 4];
    for (to, from) in all.iter_mut().zip(cell.0.chunks_exact(V::WIDTH)) {
        *to = V::load(from);
    }
    all
}

struct Combine<'a> {
    batch: &'a mut Batch,
    bundle: Bundle<'a>,
}

impl Kernel for Combine<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let mut tails = [&[][..]; BUNDLE_ROWS];
        tails
            .iter_mut()
            .zip(self.bundle.rows)
            .for_each(|(to, row)| *to = row.tail);
        self.batch
            .add_tails::<V>(self.bundle.columns, &mut tails[..self.bundle.rows.len()]);
    }
}

struct Finish<'a> {
    batch: &'a mut Batch,
    pivots: &'a [Bundle<'a>],
    first_free: usize,
    rest: &'a mut [u32],
}

impl Kernel for Finish<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Finish {
            batch,
            pivots,
            first_free,
            rest,
        } = self;
        let mut tails = [&[][..]; BUNDLE_ROWS];
        for bundle in pivots {
            let mut count = 0;
            for &MonicRow { lead, tail } in bundle.rows {
                let Some(pairs) = batch.take::<V>(lead as usize) else {
                    continue;
                };
                for (pairs, at) in pairs.into_iter().zip((0..BATCH / 2).step_by(V::WIDTH)) {
                    batch
                        .modulus
                        .negated_centred(pairs)
                        .store(&mut batch.factors[count].0[at..]);
                    batch
                        .modulus
                        .negated_centred(pairs.high())
                        .store(&mut batch.factors[count].0[BATCH / 2 + at..]);
                }
                (tails[count], count) = (tail, count + 1);
            }
            batch.add_tails::<V>(bundle.columns, &mut tails[..count]);
        }
        let (free, mut residues) = (batch.cells.len() - first_free, [0; BATCH]);
        for column in 0..free {
            let Some(pairs) = batch.take::<V>(first_free + column) else {
                continue;
            };
            for (pairs, to) in pairs
                .into_iter()
                .zip(residues.chunks_exact_mut(2 * V::WIDTH))
            {
                pairs.store_pairs(to);
            }
            rest.iter_mut()
                .skip(column)
                .step_by(free)
                .zip(residues)
                .for_each(|(to, from)| *to = from);
        }
    }
}
