//! The components that a run has proven so far, kept so that they can be printed when it is stopped.
//!
//! A stopped run has no time left, so nothing is computed for the list but the degrees of bases that are there.

use super::listing::{Entry, Extent, Given, Kind, Listing};
use super::{Finding, Form, Primary};
use crate::ideal::{self, Presented};
use crate::poly::{Basis, Ring};

/// Findings, each prime once.
#[derive(Default)]
pub struct Harvest(Vec<Finding>);

/// Whether two primes of one dimension are seen to be equal, as they are if one contains the other. Where neither has a
/// basis, a search that starts again has repeated its steps, and so its generators.
fn are_equal(a: &Presented, b: &Presented) -> bool {
    let holds = |basis: &Basis, other: &Presented| {
        ideal::members(basis, other.generators()).is_ok_and(|all| !all.contains(&false))
    };
    match (a.known_basis(), b.known_basis()) {
        (Some(a), Some(b)) => a == b,
        (Some(basis), None) => holds(basis, b),
        (None, Some(basis)) => holds(basis, a),
        (None, None) => a.generators() == b.generators(),
    }
}

impl Harvest {
    /// Adds a prime, or what has been learnt about its component. Of unmixed parts, a dimension has only one.
    pub fn add(&mut self, new: &Finding, kind: Kind) {
        let is_part = matches!(kind, Kind::Parts | Kind::Hull);
        let known = self.0.iter_mut().find(|old| {
            old.dimension == new.dimension && (is_part || are_equal(&old.prime, &new.prime))
        });
        match known {
            None => self.0.push(new.clone()),
            Some(old) if matches!(old.primary, Primary::Unknown) => *old = new.clone(),
            Some(_) => {}
        }
    }

    /// The list, and its form. That is `Generators` in place of one whose bases are not all at hand in the ring's order.
    pub fn listing(&self, ring: &Ring, kind: Kind, asked: Form) -> (Listing, Form) {
        let has_bases = || self.0.iter().all(|one| one.prime.known_basis().is_some());
        let form = match asked {
            Form::Summary if has_bases() => Form::Summary,
            Form::Gb if ring.order.is_degrevlex() && has_bases() => Form::Gb,
            _ => Form::Generators,
        };
        let entries = self.0.iter().map(|one| entry(ring, one, kind, form));
        // The search goes by falling dimension, so its first component has that of the input.
        let extent = Extent {
            dimension: self.0.iter().map(|one| one.dimension).max(),
            degree: None,
        };
        (Listing::sorted(ring, extent, entries.collect()), form)
    }
}

fn entry(ring: &Ring, found: &Finding, kind: Kind, form: Form) -> Entry {
    let given = |ideal: &Presented| match form {
        Form::Gb => ideal.known_basis().cloned().map(Given::Basis),
        Form::Generators => Some(Given::by_generators(ring, ideal.generators())),
        Form::Summary | Form::Rur => None,
    };
    let degree = |ideal: &Presented| {
        let basis = ideal.known_basis().filter(|_| form != Form::Generators);
        basis.map(Basis::measure).map(|measure| measure.degree)
    };
    let (ideal, prime) = match (kind, &found.primary) {
        (Kind::Parts | Kind::Hull, _) => (Some(found.prime.clone()), None),
        (Kind::Primary, Primary::Prime) => (Some(found.prime.clone()), Some(&found.prime)),
        (Kind::Primary, Primary::Other(primary)) => (
            Some(Presented::with_basis(primary, &[])),
            Some(&found.prime),
        ),
        (Kind::Primary | Kind::MinimalPrimes | Kind::AssociatedPrimes, _) => {
            (None, Some(&found.prime))
        }
    };
    Entry {
        dimension: found.dimension,
        degree: ideal.as_ref().and_then(degree),
        prime_degree: prime.and_then(degree),
        embedded: kind.marks_embedded().then_some(found.embedded),
        ideal: ideal.as_ref().and_then(given),
        prime: prime.and_then(given),
        ..Entry::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::AnyField;
    use crate::poly::{Ideal, Order};

    #[test]
    fn a_prime_is_listed_once_and_keeps_its_primary_ideal() {
        let names = vec!["x".into(), "y".into()];
        let ring = Ring::new(AnyField::Rational, names, Order::degrevlex(2));
        let (x, y) = (ring.variable(0), ring.variable(1));
        let basis = |all: &[_]| Basis::from_reduced(&ring, all);
        let (prime, other) = (
            basis(std::slice::from_ref(&x)),
            basis(std::slice::from_ref(&y)),
        );
        let without_basis = Finding {
            prime: Presented::new(&Ideal::new(&ring, vec![ring.neg(&x)])),
            ..Finding::minimal(&prime)
        };
        let component = Finding::component(basis(&[ring.pow(&x, 2).unwrap()]), &prime, false);
        let mut harvest = Harvest::default();
        for finding in [
            &without_basis,
            &Finding::minimal(&other),
            &component,
            &without_basis,
        ] {
            harvest.add(finding, Kind::Primary);
        }
        let (listing, form) = harvest.listing(&ring, Kind::Primary, Form::Gb);
        let lengths: Vec<_> = listing.entries.iter().map(Entry::multiplicity).collect();
        assert_eq!((lengths, form), (vec![None, Some(2.into())], Form::Gb));
    }
}
