//! The engine over K(t), for K = Q or a word prime: the parameters are given values, the work is done on the prime
//! kernels, and the result is interpolated and then proven by exact arithmetic.
//!
//! Exact arithmetic is better where little swells, and interpolation where the answer is far smaller than the steps.
//! Nothing tells the two apart in advance, so they race. `docs/proofs.md` gives the arguments.

mod bases;
mod chart;
mod conversions;
mod exact;
mod fibres;
mod fields;
mod generators;
mod images;
mod lifting;
mod quotient;
mod routes;
mod splitting;
#[cfg(test)]
mod tests;

pub use bases::{basis, basis_without_fibres, maximal_basis};
pub use fields::degree_of_field;
pub use quotient::FunctionQuotient;
pub use routes::{Route, exact_or_interpolated};
