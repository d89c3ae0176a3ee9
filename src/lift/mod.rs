//! Results from their images: rational numbers from residues modulo many primes, and rational functions from values
//! at many points.
//!
//! [`drive`] is the loop of every lift. A [`Job`] runs it on primes.

mod crt;
mod driver;
mod image;
pub mod interpolation;
mod job;
mod primes;
mod reconstruct;
mod stored;
#[cfg(test)]
mod tests;

pub use driver::{Patience, Rebuilt, Run, Sampler, Stop, drive};
pub use image::{Fractions, Image, Numbers};
pub use job::{Job, Premise};
pub use primes::{primes, primes_below};
pub use stored::Stored;
