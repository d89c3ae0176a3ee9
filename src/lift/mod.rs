//! Results from their images: rational numbers from residues modulo many primes.
//!
//! `driver` is the loop of every lift. A [`Job`] runs it on primes.

mod crt;
mod driver;
mod image;
mod job;
mod primes;
mod reconstruct;
mod stored;
#[cfg(test)]
mod tests;

pub use driver::{Patience, Run, Stop};
pub use image::{Fractions, Image, Numbers};
pub use job::{Job, Premise};
pub use primes::{primes, primes_below};
pub use stored::Stored;
