//! Owning wrappers of the FLINT types that we use. With `kernel`, this holds the unsafe code of the library.

pub mod balls;
#[cfg(feature = "cli")]
pub mod hooks;
pub mod integer;
pub mod integer_poly;
pub mod lattice;
pub mod matrix;
pub mod multivariate;
pub mod residues;
pub mod threads;
