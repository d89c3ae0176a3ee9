//! The meaning of Macaulay2's language.

mod algebra;
mod apply;
mod assignment;
mod classic;
mod combinatorics;
mod fractions;
mod identity;
mod linear;
mod lists;
mod maps;
mod matrices;
mod methods;
mod modules;
mod monoid;
mod operators;
mod polynomials;
mod ring;
mod subscripts;
mod symbols;
mod tables;
mod variables;

pub use apply::is_idle_option;
pub use monoid::order;
pub use operators::arithmetic;
pub use variables::LostNames;
