//! The meaning of Singular's language, as of version 4.4.

mod families;
mod functions;
mod ideals;
mod indexing;
mod library;
mod names;
mod operators;
mod orders;
mod polynomials;
mod procedures;
mod ring;
mod session;
mod statements;
mod types;

pub use names::short_monomial;
pub use operators::machine_int;
pub use session::Session;
