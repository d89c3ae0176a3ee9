//! Dense matrices over Z.

use super::integer;
use flint3_sys as sys;
use rug::Integer;
use std::mem::MaybeUninit;

/// An owned `fmpz_mat`.
pub struct IntegerMatrix(pub(super) sys::fmpz_mat_struct);

impl IntegerMatrix {
    pub fn new(
        height: usize,
        width: usize,
        entry: impl Fn(usize, usize) -> Integer,
    ) -> IntegerMatrix {
        let mut raw = MaybeUninit::uninit();
        // SAFETY: `fmpz_mat_init` fills the whole structure, and initialises each entry.
        unsafe {
            sys::fmpz_mat_init(raw.as_mut_ptr(), height as sys::slong, width as sys::slong);
            let matrix = IntegerMatrix(raw.assume_init());
            for (i, j) in (0..height).flat_map(|i| (0..width).map(move |j| (i, j))) {
                integer::write(matrix.place(i, j), &entry(i, j));
            }
            matrix
        }
    }

    fn place(&self, i: usize, j: usize) -> *mut sys::fmpz {
        assert!(i < self.0.r as usize && j < self.0.c as usize);
        self.0.entries.wrapping_add(i * self.0.stride as usize + j)
    }

    pub fn entry(&self, i: usize, j: usize) -> Integer {
        // SAFETY: the place lies in the matrix.
        unsafe { integer::read(self.place(i, j)) }
    }

    pub fn times(&self, right: &IntegerMatrix) -> IntegerMatrix {
        assert_eq!(self.0.c, right.0.r);
        let (height, width) = (self.0.r as usize, right.0.c as usize);
        let mut product = IntegerMatrix::new(height, width, |_, _| Integer::new());
        // SAFETY: all are initialised, and their sizes fit.
        unsafe { sys::fmpz_mat_mul(&mut product.0, &self.0, &right.0) };
        product
    }
}

impl Drop for IntegerMatrix {
    fn drop(&mut self) {
        // SAFETY: the value is initialised and is not used again.
        unsafe { sys::fmpz_mat_clear(&mut self.0) }
    }
}
