//! What a stored result says, with nothing checked yet.

use crate::decompose::absolute::Absolute;
use crate::decompose::{Component, Extent, Goal, Method, PrimaryMethod, Rur};
use crate::poly::{Basis, Polynomial, Ring};
use rug::Integer;
use std::fmt;
use std::sync::Arc;

/// A radical or a decomposition, as it was read.
pub struct Claim {
    pub ring: Arc<Ring>,
    /// The form `generators` has no degree.
    pub extent: Extent,
    /// Whether ideals are said to be given by reduced Gröbner bases.
    pub has_bases: bool,
    pub statement: Statement,
    /// The method whose choice of embedded components a summary describes.
    pub embedded_by: Method<PrimaryMethod>,
    /// What is wrong with the result on its face, such as a field that does not belong in it.
    pub fault: Option<String>,
}

pub enum Statement {
    /// The form `summary` has no generators.
    Radical(Option<Vec<Polynomial>>),
    MinimalPrimes(Vec<ClaimedComponent>),
    Decomposition(Vec<ClaimedComponent>),
    AssociatedPrimes(Vec<ClaimedComponent>),
    /// Components in the form `generators`.
    Generated(Goal, Vec<GeneratedComponent>),
    Parts {
        parts: Vec<ClaimedPart>,
        is_top_only: bool,
    },
    /// The verdict of `is unmixed`: a no has a witness.
    Unmixed(Option<Vec<Polynomial>>),
}

/// A component without degrees.
pub struct GeneratedComponent {
    pub dimension: i64,
    pub embedded: bool,
    pub primary: Option<Vec<Polynomial>>,
    pub prime: Vec<Polynomial>,
}

/// An equidimensional part. The form `generators` has no degree, and the form `summary` no generators.
pub struct ClaimedPart {
    pub dimension: i64,
    pub degree: Option<Integer>,
    pub generators: Option<Vec<Polynomial>>,
}

/// The numbers of a component. A minimal prime has its own degree, multiplicity 1, and is not embedded.
#[derive(Clone, PartialEq)]
pub struct Numbers {
    pub dimension: i64,
    pub degree: Integer,
    pub prime_degree: Integer,
    pub multiplicity: Integer,
    pub embedded: bool,
}

impl Numbers {
    pub fn of(c: &Component) -> Numbers {
        Numbers::new(
            c.dimension,
            c.degree.clone(),
            c.prime_degree.clone(),
            c.embedded,
        )
    }

    pub fn new(dimension: i64, degree: Integer, prime_degree: Integer, embedded: bool) -> Numbers {
        Numbers {
            dimension,
            multiplicity: Integer::from(&degree / &prime_degree),
            degree,
            prime_degree,
            embedded,
        }
    }
}

impl fmt::Display for Numbers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Numbers {
            dimension,
            degree,
            prime_degree,
            multiplicity,
            embedded,
        } = self;
        write!(
            f,
            "of dimension {dimension}, degree {degree}, prime degree {prime_degree} and multiplicity {multiplicity}"
        )?;
        f.write_str(if *embedded {
            ", embedded"
        } else {
            ", isolated"
        })
    }
}

/// Which of the descriptions are present depends on the form of the result.
#[derive(Clone)]
pub struct ClaimedComponent {
    pub numbers: Numbers,
    pub primary: Option<Vec<Polynomial>>,
    pub prime: Option<Vec<Polynomial>>,
    pub rur: Option<Rur>,
    pub absolute: Option<Absolute>,
    pub characteristic: Option<Integer>,
}

impl ClaimedComponent {
    /// What a computed component says of itself, by its bases.
    pub fn of(component: &Component) -> ClaimedComponent {
        ClaimedComponent {
            numbers: Numbers::of(component),
            primary: component.primary.as_ref().map(Basis::polynomials),
            prime: component.prime.as_ref().map(Basis::polynomials),
            rur: None,
            absolute: None,
            characteristic: component.characteristic.clone(),
        }
    }
}
