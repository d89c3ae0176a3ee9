//! What the decomposition commands are asked, and what they answer.

use super::Rur;
use super::absolute::Absolute;
use crate::poly::Basis;
pub use crate::poly::Measure;
use rug::Integer;
use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet};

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
    /// Answered by [`super::by_generators`], which makes no [`Decomposition`].
    Generators,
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
    /// How the prime splits over the algebraic closure, if that was asked.
    pub absolute: Option<Absolute>,
    /// Over Z: 0, or the prime number that the prime contains.
    pub characteristic: Option<Integer>,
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

impl Component {
    /// The numbers by which components are sorted first.
    fn rank(&self) -> (Reverse<i64>, &Integer) {
        (Reverse(self.dimension), &self.degree)
    }

    fn basis(&self) -> Option<&Basis> {
        self.primary.as_ref().or(self.prime.as_ref())
    }

    /// Among components of one rank, bases decide. Those that have none come first, by their representations.
    fn compare(&self, other: &Component) -> Ordering {
        let represented = |c: &Component| {
            let rur = c.rur.clone().map(|rur| (rur.polynomial, rur.numerators));
            (c.prime_degree.clone(), rur)
        };
        let tie = || match (self.basis(), other.basis()) {
            (Some(own), Some(others)) => own.compare(others),
            (None, None) => represented(self).cmp(&represented(other)),
            (own, others) => own.is_some().cmp(&others.is_some()),
        };
        self.rank().cmp(&other.rank()).then_with(tie)
    }
}

impl Decomposition {
    pub fn sorted(measure: Measure, mut components: Vec<Component>) -> Decomposition {
        components.sort_by(Component::compare);
        Decomposition {
            measure,
            components,
        }
    }
}

/// The places of the components whose bases the form `Summary` needs, to number them as the form `Gb` does: those that
/// share their rank with a component whose summary reads otherwise. The sequence of equal summaries cannot be seen.
pub fn visible_ties(components: &[Component]) -> Vec<usize> {
    let mut summaries: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
    for c in components {
        let summary = (&c.prime_degree, c.embedded);
        summaries.entry(c.rank()).or_default().insert(summary);
    }
    (0..components.len())
        .filter(|&i| summaries[&components[i].rank()].len() > 1)
        .collect()
}
