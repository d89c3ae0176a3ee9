//! J. Abbott, A. M. Bigatti, E. Palezzato and L. Robbiano, *Computing and using minimal polynomials*.
//!
//! All but the minimal polynomials need a perfect field. Variables are taken from the last, whose map is the cheapest.

mod decompose;
pub mod minimal;
pub mod modular;
mod properties;

pub use decompose::decompose;
pub use properties::{non_maximal, non_primary, non_radical, radical};

use crate::engine::Quotient;
use crate::field::Field;
use crate::poly::Polynomial;
use crate::random::Rng;

const NAME: &str = "abbott";

/// The variables that generate the algebra.
fn variables(algebra: &Quotient) -> Vec<Polynomial> {
    algebra
        .staircase()
        .variables()
        .into_iter()
        .rev()
        .map(|x| algebra.ring().variable(x))
        .collect()
}

/// Its coefficients grow with the round.
fn random_form(algebra: &Quotient, round: u32, rng: &mut Rng) -> Polynomial {
    let ring = algebra.ring();
    let term = |x: &Polynomial| ring.scale(x, &ring.field.random(rng, 8 << round.min(20)));
    variables(algebra)
        .iter()
        .map(term)
        .fold(ring.zero(), |sum, term| ring.add(&sum, &term))
}
