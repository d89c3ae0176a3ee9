//! The dense matrix product modulo p.
//!
//! Both operands are centred, and a tile of sums stays in registers. It is folded only after as many products as a
//! lane can hold: 6 for a 31-bit prime, 28 for a 30-bit one, and hundreds below that. Below 2^16, two rows of the right
//! operand share a word, and one instruction does four times as many products.

use super::lanes::Lanes;
use super::panels::{PANEL, Packing, PanelRow, Panels};
use super::{Isa, Kernel, Modulus};
use rayon::prelude::*;

/// The rows of the left operand that meet each panel while it is in cache. Every tile height divides it.
const STRIP: usize = 60;
/// The number of multiplications from which a product is shared between threads: about 20 µs of work.
const PARALLEL_WORK: usize = 1 << 20;

/// With fewer rows than this, threads divide the columns: a share of the rows would not fill their tiles.
const FEW_ROWS: usize = 20;

/// `target += left * right`, all stored by rows.
pub fn multiply_add(isa: Isa, modulus: &Modulus, target: &mut [u32], left: &[u32], right: &Panels) {
    let Panels {
        height,
        width,
        packing,
        ref rows,
    } = *right;
    if height == 0 || target.is_empty() {
        return;
    }
    let count = target.len() / width;
    assert!(
        left.len() == count * height,
        "the shapes of a product must agree"
    );
    debug_assert!(modulus.are_residues(left) && modulus.are_residues(target));
    let strip = |target: &mut [u32], left: &[u32], panels: &[PanelRow]| {
        isa.run(Product {
            modulus: *modulus,
            target,
            left,
            panels,
            height,
            packing,
        });
    };
    // A single row is bound by memory, and four times slower per multiplication.
    let threads = if count.max(4) * height * width < PARALLEL_WORK {
        1
    } else {
        rayon::current_num_threads()
    };
    if count < FEW_ROWS && width >= 4 * PANEL && threads > 1 {
        // Each thread keeps its own columns of the right operand in its cache.
        let share = width.div_ceil(PANEL).div_ceil(threads);
        let part = |(index, panels): (usize, &[PanelRow])| {
            let columns = index * share * PANEL..width.min((index + 1) * share * PANEL);
            let mut part = target
                .chunks(width)
                .map(|row| &row[columns.clone()])
                .collect::<Vec<_>>()
                .concat();
            strip(&mut part, left, panels);
            part
        };
        let parts: Vec<Vec<u32>> = rows
            .par_chunks(share * packing.words(height))
            .enumerate()
            .map(part)
            .collect();
        for (i, row) in target.chunks_mut(width).enumerate() {
            row.chunks_mut(share * PANEL)
                .zip(&parts)
                .for_each(|(to, part)| to.copy_from_slice(&part[i * to.len()..][..to.len()]));
        }
    } else if threads > 1 {
        let share = count.div_ceil(threads).min(STRIP);
        let parts = target
            .par_chunks_mut(share * width)
            .zip(left.par_chunks(share * height));
        parts.for_each(|(target, left)| strip(target, left, rows));
    } else {
        let parts = target
            .chunks_mut(STRIP * width)
            .zip(left.chunks(STRIP * height));
        parts.for_each(|(target, left)| strip(target, left, rows));
    }
}

struct Product<'a> {
    modulus: Modulus,
    target: &'a mut [u32],
    left: &'a [u32],
    panels: &'a [PanelRow],
    height: usize,
    packing: Packing,
}

impl Kernel for Product<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(mut self) {
        let done = match (V::TILE_ROWS, V::TILE_VECTORS) {
            (6, 2) => self.tiles::<V, 6, 2>(0),
            (5, 1) => self.tiles::<V, 5, 1>(0),
            _ => self.tiles::<V, 2, 1>(0),
        };
        let done = self.tiles::<V, 2, 2>(done);
        if 2 * V::WIDTH * 4 == PANEL {
            self.tiles::<V, 1, 4>(done)
        } else {
            self.tiles::<V, 1, 2>(done)
        };
    }
}

impl Product<'_> {
    /// Does all whole groups of `ROWS` rows from row `first` on, and returns the first row that is left.
    #[inline(always)]
    fn tiles<V: Lanes, const ROWS: usize, const VECTORS: usize>(&mut self, first: usize) -> usize {
        let (height, count) = (self.height, self.left.len() / self.height);
        let (width, groups) = (self.target.len() / count, (count - first) / ROWS);
        if groups == 0 {
            return first;
        }
        let depth = self.packing.words(height);
        let mut left = vec![[0; ROWS]; groups * depth];
        for (i, row) in self.left[first * height..]
            .chunks_exact(height)
            .take(groups * ROWS)
            .enumerate()
        {
            self.packing.pack(
                &self.modulus,
                row,
                left[i / ROWS * depth..]
                    .iter_mut()
                    .map(|to| &mut to[i % ROWS]),
            );
        }
        for (index, panel) in self.panels.chunks_exact(depth).enumerate() {
            let columns = (width - index * PANEL).min(PANEL);
            for (group, left) in left.chunks_exact(depth).enumerate() {
                let corner = (first + group * ROWS) * width + index * PANEL;
                for offset in (0..columns).step_by(2 * V::WIDTH * VECTORS) {
                    let sums = match self.packing {
                        Packing::Single => {
                            tile::<V, ROWS, VECTORS>(&self.modulus, left, panel, offset)
                        }
                        Packing::Double { steps: 1 } => {
                            double_tile::<V, ROWS, VECTORS, 1>(left, panel, offset)
                        }
                        Packing::Double { .. } => {
                            double_tile::<V, ROWS, VECTORS, 4>(left, panel, offset)
                        }
                    };
                    for (i, row) in sums.iter().enumerate() {
                        let target = &mut self.target[corner + i * width..][offset..columns];
                        for (target, sums) in target.chunks_mut(2 * V::WIDTH).zip(row) {
                            add_sums(&self.modulus, target, *sums);
                        }
                    }
                }
            }
        }
        first + groups * ROWS
    }
}

/// The sums for the even and the odd columns of one tile, which begins `offset` columns into the panel.
#[inline(always)]
fn tile<V: Lanes, const ROWS: usize, const VECTORS: usize>(
    modulus: &Modulus,
    left: &[[u32; ROWS]],
    panel: &[PanelRow],
    offset: usize,
) -> [[[V; 2]; VECTORS]; ROWS] {
    assert!(offset <= PANEL - 2 * V::WIDTH * VECTORS);
    let mut sums = [[[V::splat(0); 2]; VECTORS]; ROWS];
    for (left, panel) in left.chunks(modulus.run()).zip(panel.chunks(modulus.run())) {
        for (factors, row) in left.iter().zip(panel) {
            let mut right = [[V::splat(0); 2]; VECTORS];
            for (j, vector) in right.iter_mut().enumerate() {
                let pairs = V::load_pairs(&row.0[offset + 2 * V::WIDTH * j..]);
                *vector = [pairs, pairs.high()];
            }
            for (sums, &factor) in sums.iter_mut().zip(factors) {
                let factor = V::splat_word(factor);
                for (sum, right) in sums.as_flattened_mut().iter_mut().zip(right.as_flattened()) {
                    *sum = sum.add(right.mul_low(factor));
                }
            }
        }
        for sum in sums.as_flattened_mut().as_flattened_mut() {
            *sum = modulus.fold(*sum);
        }
    }
    sums
}

/// The same for two entries to a word. A sum is kept twice: modulo 2^32, and as the sum of the upper halves of its terms.
/// Fewer than 2^16 terms leave less than 2^32 between the two.
#[inline(always)]
fn double_tile<V: Lanes, const ROWS: usize, const VECTORS: usize, const STEPS: usize>(
    left: &[[u32; ROWS]],
    panel: &[PanelRow],
    offset: usize,
) -> [[[V; 2]; VECTORS]; ROWS] {
    assert!(offset <= PANEL - 2 * V::WIDTH * VECTORS);
    let mut sums = [[[V::splat(0); 2]; VECTORS]; ROWS];
    for (factors, rows) in left
        .as_chunks::<STEPS>()
        .0
        .iter()
        .zip(panel.as_chunks::<STEPS>().0)
    {
        for (i, sums) in sums.iter_mut().enumerate() {
            for (j, [wrapped, upper]) in sums.iter_mut().enumerate() {
                let mut term = V::splat(0);
                for (factors, row) in factors.iter().zip(rows) {
                    let right = V::load_pairs(&row.0[offset + 2 * V::WIDTH * j..]);
                    term = term.add_words(right.dot_halves(V::splat_word(factors[i])));
                }
                (*wrapped, *upper) = (
                    wrapped.add_words(term),
                    upper.add_words(term.upper_halves()),
                );
            }
        }
    }
    for sum in sums.as_flattened_mut() {
        let [wrapped, upper] = *sum;
        *sum = [
            widened(wrapped, upper),
            widened(wrapped.high(), upper.high()),
        ];
    }
    sums
}

/// The whole sum from its two forms, in the low half of each lane.
#[inline(always)]
fn widened<V: Lanes>(wrapped: V, upper: V) -> V {
    let rough = upper.mul_low(V::splat(1 << 16));
    rough.add(wrapped.sub(rough).and(V::splat(0xffff_ffff)))
}

/// Adds a vector of sums to at most as many residues.
#[inline(always)]
fn add_sums<V: Lanes>(modulus: &Modulus, target: &mut [u32], [even, odd]: [V; 2]) {
    if target.len() == 2 * V::WIDTH {
        let old = V::load_pairs(target);
        modulus
            .reduce(
                even.add(old.and(V::splat(0xffff_ffff))),
                odd.add(old.high()),
            )
            .store_pairs(target);
    } else {
        let mut residues = [0; 16];
        modulus.reduce(even, odd).store_pairs(&mut residues);
        for (t, r) in target.iter_mut().zip(residues) {
            *t = (*t + r).min((*t + r).wrapping_sub(modulus.p()));
        }
    }
}
