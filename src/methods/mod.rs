//! The papers' methods. Each runs as itself, on the operations of `engine` and `ideal`.

pub mod abbott;
mod characteristic;
mod explain;
mod factorising;
pub mod finite;
pub mod gtz;
pub mod gtz_generic;
pub mod gtz_reduction;
pub mod jambor;
pub mod krick_logar;
pub mod laplagne;
pub mod laplagne_noether;
pub mod li;
pub mod monico;
pub mod reduction;

pub use explain::{Pair, explain_factors, minimal_factors, pair};
