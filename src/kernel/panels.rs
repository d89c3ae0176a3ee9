//! The operands of a matrix product, in the form that its kernel reads.

use super::{Isa, Level, Modulus};

/// The columns of one panel of the right operand.
pub const PANEL: usize = 32;

#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub struct PanelRow(pub [u32; PANEL]);

/// How the rows of a right operand, and the columns of a left one, lie in words.
#[derive(Clone, Copy, Debug)]
pub enum Packing {
    Single,
    /// Two to a word. So many scalar products of words can be added in 32 bits.
    Double {
        steps: usize,
    },
}

impl Packing {
    fn new(isa: Isa, modulus: &Modulus, height: usize) -> Packing {
        let largest = 2 * u64::from(modulus.p() / 2).pow(2);
        let steps = [4, 1]
            .into_iter()
            .find(|&steps| largest * (steps as u64) < 1 << 31);
        let is_of_use = isa != Isa(Level::Portable) && (4..1 << 16).contains(&height);
        steps
            .filter(|_| is_of_use)
            .map_or(Packing::Single, |steps| Packing::Double { steps })
    }

    /// The words that so many entries take.
    #[inline(always)]
    pub fn words(self, count: usize) -> usize {
        match self {
            Packing::Single => count,
            Packing::Double { steps } => count.div_ceil(2).next_multiple_of(steps),
        }
    }

    /// Centres consecutive entries into their words.
    #[inline(always)]
    pub fn pack<'a>(
        self,
        modulus: &Modulus,
        entries: &[u32],
        words: impl Iterator<Item = &'a mut u32>,
    ) {
        match self {
            Packing::Single => words
                .zip(entries)
                .for_each(|(to, &from)| *to = modulus.centred(from)),
            Packing::Double { .. } => words.zip(entries.chunks(2)).for_each(|(to, two)| {
                *to = modulus.centred(two[0]) & 0xffff
                    | two.get(1).map_or(0, |&next| modulus.centred(next) << 16)
            }),
        }
    }
}

/// A right operand, centred and cut into panels of columns.
#[derive(Clone, Debug)]
pub struct Panels {
    pub(super) height: usize,
    pub(super) width: usize,
    pub(super) packing: Packing,
    pub(super) rows: Vec<PanelRow>,
}

impl Panels {
    fn zero(isa: Isa, modulus: &Modulus, height: usize, width: usize) -> Panels {
        let packing = Packing::new(isa, modulus, height);
        Panels {
            height,
            width,
            packing,
            rows: vec![PanelRow::default(); width.div_ceil(PANEL) * packing.words(height)],
        }
    }

    /// `entries` has `height` rows of `width` residues.
    pub fn new(
        isa: Isa,
        modulus: &Modulus,
        entries: &[u32],
        height: usize,
        width: usize,
    ) -> Panels {
        debug_assert!(modulus.are_residues(entries));
        let mut panels = Panels::zero(isa, modulus, height, width);
        let depth = panels.packing.words(height);
        for (i, row) in entries.chunks_exact(width.max(1)).enumerate() {
            let (word, mask, shift) = match panels.packing {
                Packing::Single => (i, u32::MAX, 0),
                Packing::Double { .. } => (i / 2, 0xffff, i % 2 * 16),
            };
            for (panel, part) in row.chunks(PANEL).enumerate() {
                let words = panels.rows[panel * depth + word].0.iter_mut();
                words
                    .zip(part)
                    .for_each(|(to, &from)| *to |= (modulus.centred(from) & mask) << shift);
            }
        }
        panels
    }

    /// `entries` has `width` columns of `height` residues.
    pub fn transposed(
        isa: Isa,
        modulus: &Modulus,
        entries: &[u32],
        height: usize,
        width: usize,
    ) -> Panels {
        debug_assert!(modulus.are_residues(entries));
        let mut panels = Panels::zero(isa, modulus, height, width);
        let depth = panels.packing.words(height);
        for (j, column) in entries.chunks_exact(height.max(1)).enumerate() {
            let words = panels.rows[j / PANEL * depth..]
                .iter_mut()
                .map(|row| &mut row.0[j % PANEL]);
            panels.packing.pack(modulus, column, words);
        }
        panels
    }
}
