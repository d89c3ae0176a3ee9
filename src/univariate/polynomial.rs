//! A dense polynomial in one variable, as a value that knows its degree.

use crate::field::Scalar;
use std::ops::Deref;

/// The coefficients, lowest first and with no leading zero. The arithmetic works on slices, to which this dereferences.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Univariate(Vec<Scalar>);

impl Univariate {
    /// The degree, and 0 for zero.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }
}

impl Deref for Univariate {
    type Target = [Scalar];

    fn deref(&self) -> &[Scalar] {
        &self.0
    }
}

impl From<Vec<Scalar>> for Univariate {
    fn from(coefficients: Vec<Scalar>) -> Univariate {
        debug_assert!(coefficients.last().is_none_or(|lead| !lead.is_zero()));
        Univariate(coefficients)
    }
}

impl From<Univariate> for Vec<Scalar> {
    fn from(f: Univariate) -> Vec<Scalar> {
        f.0
    }
}

impl FromIterator<Scalar> for Univariate {
    fn from_iter<I: IntoIterator<Item = Scalar>>(coefficients: I) -> Univariate {
        Vec::from_iter(coefficients).into()
    }
}
