//! The papers' methods. Each runs as itself, on the operations of `engine` and `ideal`.

pub mod abbott;
mod explain;
pub mod finite;
pub mod gtz;
pub mod gtz_reduction;
pub mod jambor;
pub mod krick_logar;
pub mod laplagne;
pub mod li;
pub mod monico;
mod reduction;

pub use explain::{Pair, explain_factors, minimal_factors, pair};
