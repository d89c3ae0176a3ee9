//! A list of components as it is printed: each with the numbers and ideals that are known and were asked for.

use super::absolute::Absolute;
use super::{Component, Decomposition, Form, Goal, Measure, Rur};
use crate::poly::{Basis, Polynomial, Ring};
use rug::Integer;
use std::cmp::{Ordering, Reverse};

/// An ideal of the input's ring.
#[derive(Clone, Debug, PartialEq)]
pub enum Given {
    /// Its reduced Gröbner basis.
    Basis(Basis),
    /// Nonzero generators, each scaled as in a basis, by rising leading monomial.
    Generators(Vec<Polynomial>),
}

/// What is known of the dimension and the degree of the input.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Extent {
    pub dimension: Option<i64>,
    pub degree: Option<Integer>,
}

/// What the components of a list are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Primary,
    MinimalPrimes,
    AssociatedPrimes,
    /// One unmixed ideal for each dimension that has an associated prime.
    Parts,
    /// The first of those alone.
    Hull,
}

/// One component. What is absent is not printed.
#[derive(Clone, Debug, Default)]
pub struct Entry {
    pub dimension: i64,
    /// The degree of `ideal`.
    pub degree: Option<Integer>,
    pub prime_degree: Option<Integer>,
    pub embedded: Option<bool>,
    /// The primary ideal, or the unmixed part.
    pub ideal: Option<Given>,
    pub prime: Option<Given>,
    pub rur: Option<Rur>,
    pub absolute: Option<Absolute>,
    pub characteristic: Option<Integer>,
}

/// The sorted components of an input.
pub struct Listing {
    pub extent: Extent,
    pub entries: Vec<Entry>,
}

impl From<Measure> for Extent {
    fn from(Measure { dimension, degree }: Measure) -> Extent {
        Extent {
            dimension: Some(dimension),
            degree: Some(degree),
        }
    }
}

impl Extent {
    pub fn of_dimension(dimension: i64) -> Extent {
        Extent {
            dimension: Some(dimension),
            degree: None,
        }
    }
}

impl From<Goal> for Kind {
    fn from(goal: Goal) -> Kind {
        match goal {
            Goal::Primary => Kind::Primary,
            Goal::Primes => Kind::MinimalPrimes,
            Goal::Associated => Kind::AssociatedPrimes,
        }
    }
}

impl Kind {
    /// Whether a component is marked as embedded or isolated.
    pub fn marks_embedded(self) -> bool {
        matches!(self, Kind::Primary | Kind::AssociatedPrimes)
    }
}

impl Given {
    /// From nonzero polynomials of a ring that differs from `ring` at most in its order.
    pub fn by_generators(ring: &Ring, generators: &[Polynomial]) -> Given {
        let scaled = |f: &Polynomial| {
            let f = ring.reordered(f);
            let coefficients = ring.field.normalize(f.coefficients().to_vec());
            let mut scaled = ring.zero();
            for (place, m) in f.monomials().iter().enumerate() {
                scaled.push(m, coefficients.get(place));
            }
            scaled
        };
        let mut all: Vec<Polynomial> = generators.iter().map(scaled).collect();
        all.sort_by(|f, g| compare(ring, f, g));
        all.dedup();
        Given::Generators(all)
    }

    /// The number of generators.
    pub fn count(&self) -> usize {
        match self {
            Given::Basis(basis) => basis.len(),
            Given::Generators(all) => all.len(),
        }
    }

    fn compare(&self, other: &Given, ring: &Ring) -> Ordering {
        match (self, other) {
            (Given::Basis(own), Given::Basis(others)) => own.compare(others),
            (Given::Generators(own), Given::Generators(others)) => {
                let verdicts = own.iter().zip(others).map(|(f, g)| compare(ring, f, g));
                verdicts.fold(own.len().cmp(&others.len()), Ordering::then)
            }
            (Given::Basis(_), Given::Generators(_)) => Ordering::Less,
            (Given::Generators(_), Given::Basis(_)) => Ordering::Greater,
        }
    }
}

/// A total order on polynomials, term by term from the leading one.
fn compare(ring: &Ring, f: &Polynomial, g: &Polynomial) -> Ordering {
    let terms = f.terms().zip(g.terms());
    terms
        .map(|((m, c), (n, d))| ring.order.compare(m, n).then_with(|| c.cmp(d)))
        .find(|verdict| verdict.is_ne())
        .unwrap_or(f.len().cmp(&g.len()))
}

impl Entry {
    /// What a form shows of a component.
    fn of(component: Component, goal: Goal, form: Form) -> Entry {
        let is_primary = goal == Goal::Primary;
        let rur = component.rur.filter(|_| form == Form::Rur);
        let primary = component.primary.filter(|_| is_primary && form == Form::Gb);
        let shows_prime = form != Form::Summary && rur.is_none();
        Entry {
            dimension: component.dimension,
            degree: is_primary.then_some(component.degree),
            prime_degree: Some(component.prime_degree),
            embedded: Kind::from(goal)
                .marks_embedded()
                .then_some(component.embedded),
            ideal: primary.map(Given::Basis),
            prime: component.prime.filter(|_| shows_prime).map(Given::Basis),
            rur,
            absolute: component.absolute,
            characteristic: component.characteristic,
        }
    }

    /// The length of a primary component at its prime.
    pub fn multiplicity(&self) -> Option<Integer> {
        Some((self.degree.as_ref()? / self.prime_degree.as_ref()?).into())
    }

    pub fn is_embedded(&self) -> bool {
        self.embedded == Some(true)
    }
}

impl Listing {
    /// What a form shows of a decomposition, in the same sequence.
    pub fn of(found: Decomposition, goal: Goal, form: Form) -> Listing {
        let entries = found.components.into_iter();
        Listing {
            extent: found.measure.into(),
            entries: entries.map(|one| Entry::of(one, goal, form)).collect(),
        }
    }

    /// Components whose degrees may be unknown: by falling dimension, the isolated ones first, and then by their primes.
    pub fn sorted(ring: &Ring, extent: Extent, mut entries: Vec<Entry>) -> Listing {
        let rank = |entry: &Entry| (Reverse(entry.dimension), entry.embedded);
        entries.sort_by(|a, b| {
            rank(a)
                .cmp(&rank(b))
                .then_with(|| match (&a.prime, &b.prime) {
                    (Some(a), Some(b)) => a.compare(b, ring),
                    _ => (&a.prime_degree, &a.degree).cmp(&(&b.prime_degree, &b.degree)),
                })
        });
        Listing { extent, entries }
    }
}
