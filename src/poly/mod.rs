//! Multivariate polynomials, their rings and orders, and reduced Gröbner bases as data.

mod basis;
pub mod factor;
mod flint_view;
mod grading;
mod hilbert;
pub mod monomial;
mod order;
pub mod parameters;
mod pivot;
mod polynomial;
mod product;
pub mod record;
mod ring;
mod series;

pub use basis::{Basis, Row};
pub use grading::Grading;
pub use hilbert::{Measure, measure_of_multiples};
pub use monomial::Monomials;
pub use order::{Block, Criterion, Order};
pub use polynomial::Polynomial;
pub use ring::Ring;
pub use series::{HilbertSeries, Shortfall};

use std::sync::Arc;

/// An ideal, given by any generators. Zero generators are allowed.
#[derive(Clone, Debug)]
pub struct Ideal {
    pub ring: Arc<Ring>,
    pub generators: Vec<Polynomial>,
}

impl Ideal {
    pub fn new(ring: &Arc<Ring>, generators: Vec<Polynomial>) -> Ideal {
        Ideal {
            ring: ring.clone(),
            generators,
        }
    }

    /// Whether each generator has all its terms in one degree of [`Ring::grading`], and each degree of the quotient is
    /// finite-dimensional. For that a variable of degree 0 needs an equation of its own.
    pub fn is_homogeneous(&self) -> bool {
        let has_equation = |x: usize| self.generators.iter().any(|f| f.support() == [x]);
        self.ring.constant_variable.is_none_or(has_equation)
            && self.is_homogeneous_for(&self.ring.grading())
    }

    /// Whether each generator has all its terms in one degree, for these degrees of the variables.
    pub fn is_homogeneous_for(&self, weights: &[u64]) -> bool {
        self.generators.iter().all(|f| {
            let mut degrees = f
                .monomials()
                .iter()
                .map(|m| monomial::weighted_degree(m, weights));
            degrees
                .next()
                .is_none_or(|first| degrees.all(|degree| degree == first))
        })
    }

    /// The same ideal in a ring that differs only in its order.
    pub fn reordered(&self, ring: &Arc<Ring>) -> Ideal {
        Ideal::new(
            ring,
            self.generators.iter().map(|f| ring.reordered(f)).collect(),
        )
    }
}
