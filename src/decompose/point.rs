//! What `solve` answers.

use crate::field::Scalar;
use rug::Integer;

/// A disc in the complex plane that is certified to hold a number. All three parts are decimal text.
#[derive(Clone, Debug)]
pub struct Disc {
    pub re: String,
    pub im: String,
    pub radius: String,
}

/// One coordinate of a point: a disc over Q, and the exact value wherever it lies in the field.
#[derive(Clone, Debug)]
pub struct Coordinate {
    pub disc: Option<Disc>,
    pub exact: Option<Scalar>,
}

/// A solution of a zero-dimensional system.
#[derive(Clone, Debug)]
pub struct Point {
    /// The number of its primary component, from 1.
    pub component: usize,
    pub multiplicity: Integer,
    /// Whether all coordinates are real, in a field where that has a meaning.
    pub real: Option<bool>,
    pub coordinates: Vec<Coordinate>,
}
