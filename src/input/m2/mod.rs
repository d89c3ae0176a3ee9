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
mod variables;

pub use apply::is_idle_option;
pub use monoid::order;
pub use operators::arithmetic;
pub use variables::LostNames;
