//! The meaning of Macaulay2's language.

mod algebra;
mod apply;
mod classic;
mod lists;
mod matrices;
mod monoid;
mod operators;
mod ring;
mod symbols;

pub use monoid::order;
