//! Radicals and primary decompositions of polynomial ideals, proven, over any field.
//!
//! This is the library under the `zdecomp` command. An [`Ideal`] is read from a Singular or Macaulay2 script:
//!
//! ```
//! let ideal = zdecomp::Ideal::parse("R = QQ[x,y]; I = ideal(x^2 - 2, y^3 - 3*y^2)")?;
//! assert_eq!(ideal.radical()?.generators(), ["y^2-3*y", "x^2-2"]);
//! assert_eq!(ideal.groebner_basis()?.generators(), ["x^2-2", "y^3-3*y^2"]);
//! assert_eq!(ideal.minimal_primes()?.len(), 2);
//!
//! let double = &ideal.primary_decomposition()?[1];
//! assert_eq!(double.primary.generators(), ["y^2", "x^2-2"]);
//! assert_eq!(double.prime.generators(), ["y", "x^2-2"]);
//! # Ok::<(), zdecomp::Error>(())
//! ```
//!
//! The default feature `cli` adds the command itself. Turn it off to use the library without the command's dependencies.

// Much of the crate is reached only through the command. The build with `cli` reports what is dead.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod algebra;
mod api;
mod budget;
mod checkpoint;
#[cfg(feature = "cli")]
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
mod poly;
mod proof;
mod race;
mod random;
mod univariate;

pub use api::{Component, Ideal};
pub use error::{Error, Located, Result};
