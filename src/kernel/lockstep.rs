//! Sparse rows whose entries are the residues of several computations that take the same course.

use super::lanes::Lanes;
use super::{Isa, Kernel, Modulus};

/// The computations that go in lockstep. They fill the widest vector.
pub const ABREAST: usize = 16;

/// One residue for each computation.
pub type Abreast = [u32; ABREAST];

/// `target[column] += factor * entry`, for each column and its entry.
pub fn add_multiple(
    isa: Isa,
    modulus: &Modulus,
    target: &mut [Abreast],
    (columns, entries): (&[u32], &[Abreast]),
    factor: &Abreast,
) {
    debug_assert!(modulus.are_residues(entries.as_flattened()) && modulus.are_residues(factor));
    isa.run(AddMultiple {
        modulus: *modulus,
        target,
        columns,
        entries,
        factor,
    });
}

struct AddMultiple<'a> {
    modulus: Modulus,
    target: &'a mut [Abreast],
    columns: &'a [u32],
    entries: &'a [Abreast],
    factor: &'a Abreast,
}

impl Kernel for AddMultiple<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        for (&column, entry) in self.columns.iter().zip(self.entries) {
            let target = &mut self.target[column as usize];
            for first in (0..ABREAST).step_by(2 * V::WIDTH) {
                let (f, e, t) = (
                    V::load_pairs(&self.factor[first..]),
                    V::load_pairs(&entry[first..]),
                    V::load_pairs(&target[first..]),
                );
                let even = e.mul_low(f).add(t.and(V::splat(0xffff_ffff)));
                let odd = e.high().mul_low(f.high()).add(t.high());
                let sum = self.modulus.reduce(even, odd);
                sum.store_pairs(&mut target[first..]);
            }
        }
    }
}
