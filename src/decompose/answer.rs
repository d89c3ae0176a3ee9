//! What the decomposition commands are asked, and what they answer.

use crate::field::Scalar;
pub use crate::poly::Measure;
use crate::poly::{Basis, Polynomial};
use rug::Integer;

/// A value of `--algo`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    #[default]
    Auto,
    Jambor,
    JamborBasis,
    JamborLinear,
    Monico,
    Abbott,
    Li,
    Gtz,
    Laplagne,
    KrickLogar,
    Matrix,
    Definition,
    Modular,
}

impl Method {
    /// Its spelling after `--algo`.
    pub fn name(self) -> &'static str {
        match self {
            Method::Auto => "auto",
            Method::Jambor => "jambor",
            Method::JamborBasis => "jambor-basis",
            Method::JamborLinear => "jambor-linear",
            Method::Monico => "monico",
            Method::Abbott => "abbott",
            Method::Li => "li",
            Method::Gtz => "gtz",
            Method::Laplagne => "laplagne",
            Method::KrickLogar => "krick-logar",
            Method::Matrix => "matrix",
            Method::Definition => "definition",
            Method::Modular => "modular",
        }
    }
}

/// What `is` asks of an ideal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    Radical,
    Primary,
    Prime,
    Maximal,
}

/// How components are given. The fewer bases are asked for, the less is computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Form {
    #[default]
    Gb,
    Rur,
    Summary,
}

/// A rational univariate representation of a maximal ideal. Univariate polynomials have the lowest coefficient first.
#[derive(Clone, Debug, PartialEq)]
pub struct Rur {
    /// A linear form that generates the residue field.
    pub form: Polynomial,
    /// Its minimal polynomial f: monic, but over Q primitive with integer coefficients.
    pub polynomial: Vec<Scalar>,
    /// The h_i with x_i = h_i(T) / f'(T), for f as it is stored.
    pub numerators: Vec<Vec<Scalar>>,
}

/// A primary component, or a minimal prime (then `degree` is `prime_degree` and there is no `primary`).
#[derive(Clone, Debug)]
pub struct Component {
    pub dimension: i64,
    pub degree: Integer,
    pub prime_degree: Integer,
    pub embedded: bool,
    /// Present in the form `Gb` of a primary decomposition. In other forms it may be, and is not printed.
    pub primary: Option<Basis>,
    /// Present in the form `Gb`, and in the form `Rur` when there is no `rur`.
    pub prime: Option<Basis>,
    pub rur: Option<Rur>,
}

/// A minimal primary decomposition or the minimal primes, sorted, with the measure of the input.
#[derive(Clone, Debug)]
pub struct Decomposition {
    pub measure: Measure,
    pub components: Vec<Component>,
}

/// The radical, with the measure of the input.
#[derive(Clone, Debug)]
pub struct Radical {
    pub measure: Measure,
    pub basis: Basis,
}

impl Decomposition {
    pub fn sorted(measure: Measure, mut components: Vec<Component>) -> Decomposition {
        components.sort_by(|a, b| {
            let (p, q) = (a.primary.as_ref().or(a.prime.as_ref()), b.primary.as_ref().or(b.prime.as_ref()));
            (b.dimension, &a.degree)
                .cmp(&(a.dimension, &b.degree))
                .then_with(|| p.zip(q).map_or(a.prime_degree.cmp(&b.prime_degree), |(p, q)| p.compare(q)))
        });
        Decomposition { measure, components }
    }
}
