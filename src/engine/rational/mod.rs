//! The engine over Q: the work is done modulo primes, and the result is proven by exact arithmetic.
//!
//! `docs/proofs.md` gives the arguments.

mod bases;
mod cycles;
mod exact;
mod fibration;
pub mod lifted_elimination;
mod order;
mod points;
mod quotient;
mod residues;
mod splitting;
mod subideals;
mod substitution;
#[cfg(test)]
mod tests;
mod tower;
mod traced;

pub use bases::basis;
pub use cycles::Splitting;
pub use points::{Finding, points_or_basis};
pub use quotient::RationalQuotient;
pub use residues::reduce_ideal;
