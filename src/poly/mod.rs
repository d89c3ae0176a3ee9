//! Multivariate polynomials, their rings and orders, and reduced Gröbner bases as data.

mod basis;
pub mod factor;
mod flint_view;
mod hilbert;
pub mod monomial;
mod order;
pub mod parameters;
mod pivot;
mod polynomial;
mod product;
mod ring;
mod series;

pub use basis::{Basis, Row};
pub use hilbert::Measure;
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

    /// The degree of each variable. It is 1, except for a later block of one variable that has an equation of its own, as
    /// the generator of an extension has. That is a constant, of degree 0.
    pub fn grading(&self) -> Vec<u64> {
        let mut degrees = vec![1; self.ring.width()];
        for criterion in self.ring.order.criteria().iter().skip(1) {
            if let Criterion::Degree(block) = criterion
                && block.len() == 1
                && block.start > 0
            {
                let leads_with_it = |f: &Polynomial| {
                    f.leading()
                        .is_some_and(|(m, _)| monomial::pure_power(m) == Some(block.start))
                };
                degrees[block.start] = u64::from(
                    !self
                        .generators
                        .iter()
                        .any(|f| leads_with_it(f) && f.support().len() == 1),
                );
            }
        }
        degrees
    }

    /// Whether each generator has all its terms in one degree of [`Ideal::grading`].
    pub fn is_homogeneous(&self) -> bool {
        self.is_homogeneous_for(&self.grading())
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
