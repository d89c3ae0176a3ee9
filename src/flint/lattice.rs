//! Lattice reduction and exact linear systems over Z.

use super::integer::Fmpz;
use super::matrix::IntegerMatrix;
use flint3_sys as sys;
use rug::Integer;

/// A lattice of full rank, by a basis of short vectors (Lenstra, Lenstra and Lovász).
pub struct Lattice {
    pub basis: Vec<Vec<Integer>>,
}

impl Lattice {
    /// From the rows of a square matrix that is not singular.
    pub fn reduced(size: usize, entry: impl Fn(usize, usize) -> Integer) -> Lattice {
        let (mut matrix, mut settings) = (
            IntegerMatrix::new(size, size, entry),
            sys::fmpz_lll_struct::default(),
        );
        // SAFETY: both structures are initialised, and a null pointer asks for no transformation.
        unsafe {
            sys::fmpz_lll_context_init_default(&mut settings);
            sys::fmpz_lll(&mut matrix.0, std::ptr::null_mut(), &settings);
        }
        let row = |i: usize| (0..size).map(|j| matrix.entry(i, j)).collect();
        Lattice {
            basis: (0..size).map(row).collect(),
        }
    }

    /// The coefficients that a vector of the lattice has in the basis.
    pub fn coefficients(&self, vector: impl Fn(usize) -> Integer) -> Vec<Integer> {
        let size = self.basis.len();
        let columns = IntegerMatrix::new(size, size, |i, j| self.basis[j][i].clone());
        let target = IntegerMatrix::new(size, 1, |i, _| vector(i));
        let mut solution = IntegerMatrix::new(size, 1, |_, _| Integer::new());
        let mut denominator = Fmpz::zero();
        // SAFETY: all are initialised, and their sizes fit.
        let is_solved = unsafe {
            sys::fmpz_mat_solve(
                &mut solution.0,
                denominator.as_mut_ptr(),
                &columns.0,
                &target.0,
            )
        };
        assert!(is_solved != 0, "a basis is not singular");
        let denominator = denominator.to_integer();
        (0..size)
            .map(|i| solution.entry(i, 0) / &denominator)
            .collect()
    }
}
