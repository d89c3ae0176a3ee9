//! What the decomposition commands are asked, and what they answer.

use super::Rur;
use crate::poly::Basis;
pub use crate::poly::Measure;
use rug::Integer;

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

/// A primary component as a method finds it, under degrevlex.
#[derive(Clone)]
pub struct Part {
    pub primary: Basis,
    pub prime: Basis,
    pub embedded: bool,
}

impl Part {
    pub fn isolated(primary: Basis, prime: Basis) -> Part {
        Part {
            primary,
            prime,
            embedded: false,
        }
    }

    /// A minimal prime, as a component of the radical.
    pub fn reduced(prime: Basis) -> Part {
        Part::isolated(prime.clone(), prime)
    }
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
