//! S. Jambor, *Primary decomposition of zero-dimensional ideals over arbitrary fields*.
//!
//! An imperfect field must have no algebraic generator here. The caller makes that a variable.

pub mod basis;
mod contraction;
pub mod linear;
mod radical;
mod separable;

pub use radical::{Separated, radical};
pub use separable::separable_part;
