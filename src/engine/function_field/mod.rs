//! The engine over K(t), for K = Q or a word prime: the parameters are given values, the work is done on the prime
//! kernels, and the result is interpolated and then proven by exact arithmetic.
//!
//! Exact arithmetic is better where little swells, and interpolation where the answer is far smaller than the steps.
//! Nothing tells the two apart in advance, so they take turns. `docs/proofs.md` gives the arguments.

mod bases;
mod conversions;
mod exact;
mod family;
mod fibres;
mod generators;
mod images;
mod lifting;
mod quotient;
mod splitting;
#[cfg(test)]
mod tests;
mod turns;

pub use bases::{basis, degree_of_field};
pub use family::has_enough_points;
pub use quotient::FunctionQuotient;
pub use turns::take_turns;
