//! What the decomposition commands are asked, and what they answer.

use super::Rur;
use crate::error::{Error, Result};
use crate::field::AnyField;
use crate::poly::Basis;
pub use crate::poly::Measure;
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

    /// Refuses a field over which the method does not work.
    pub fn check_field(self, k: &AnyField) -> Result<()> {
        let (needs, instead) = match self {
            Method::JamborLinear if k.is_finite() => (
                "an infinite field, to have enough linear forms",
                "`jambor-basis`",
            ),
            Method::Li if !k.is_finite() => (
                "a finite field, for its Frobenius map",
                "`abbott` in characteristic 0",
            ),
            Method::Abbott if !k.is_perfect() => (
                "a perfect field, and one with parameters in characteristic p is not",
                "Jambor's methods",
            ),
            Method::Modular if *k != AnyField::Rational => ("the field Q", "`matrix`"),
            _ => return Ok(()),
        };
        Err(Error::invalid(format!(
            "`{}` needs {needs}: use {instead}, or `auto`",
            self.name()
        )))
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
            let (p, q) = (
                a.primary.as_ref().or(a.prime.as_ref()),
                b.primary.as_ref().or(b.prime.as_ref()),
            );
            let rest = |c: &Component| {
                (
                    c.prime_degree.clone(),
                    c.rur.clone().map(|rur| (rur.polynomial, rur.numerators)),
                )
            };
            (b.dimension, &a.degree, p.is_some())
                .cmp(&(a.dimension, &b.degree, q.is_some()))
                .then_with(|| {
                    p.zip(q)
                        .map_or_else(|| rest(a).cmp(&rest(b)), |(p, q)| p.compare(q))
                })
        });
        Decomposition {
            measure,
            components,
        }
    }
}
