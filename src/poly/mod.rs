//! Multivariate polynomials, their rings and orders, and reduced Gröbner bases as data.

mod basis;
pub mod factor;
mod hilbert;
pub mod monomial;
mod order;
pub mod parameters;
mod pivot;
mod polynomial;
mod ring;

pub use basis::{Basis, Row};
pub use hilbert::Measure;
pub use monomial::Monomials;
pub use order::{Block, Criterion, Order};
pub use polynomial::Polynomial;
pub use ring::Ring;

use std::sync::Arc;

/// An ideal, given by any generators. Zero generators are allowed.
#[derive(Clone, Debug)]
pub struct Ideal {
    pub ring: Arc<Ring>,
    pub generators: Vec<Polynomial>,
}

impl Ideal {
    pub fn new(ring: &Arc<Ring>, generators: Vec<Polynomial>) -> Ideal {
        Ideal { ring: ring.clone(), generators }
    }

    /// The same ideal in a ring that differs only in its order.
    pub fn reordered(&self, ring: &Arc<Ring>) -> Ideal {
        Ideal::new(ring, self.generators.iter().map(|f| ring.reordered(f)).collect())
    }
}
