//! Radicals and primary decompositions of polynomial ideals.
#![allow(dead_code, unused_imports)]

mod algebra;
mod checkpoint;
pub mod cli;
mod context;
mod decompose;
mod engine;
mod error;
mod field;
mod flint;
mod groebner;
mod ideal;
mod input;
mod kernel;
mod lift;
mod linalg;
mod methods;
mod output;
mod pending;
mod poly;
mod random;
mod univariate;

pub use error::{Error, Located, Result};
