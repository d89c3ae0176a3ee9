//! Associated primes, and components that are given by generators alone.

use super::without_bases::match_up;
use super::{Checked, Checker, ClaimedComponent, GeneratedComponent, Numbers, require};
use crate::decompose::{self, Component, Form, Goal, Method, absolute};

impl Checker<'_> {
    /// Supplies the degrees that the form leaves out, and checks the rest as in any other.
    pub(super) fn by_generators(&self, goal: Goal, claimed: &[GeneratedComponent]) -> Checked {
        let with_degrees = |(claim, number): (&GeneratedComponent, usize)| {
            let prime_degree = self.generated(&claim.prime)?.measure().degree;
            require(!prime_degree.is_zero(), || {
                format!("the prime of component {number} is not prime: it is the unit ideal")
            })?;
            let degree = match claim.primary.as_ref().filter(|&own| *own != claim.prime) {
                Some(primary) => self.generated(primary)?.measure().degree,
                None => prime_degree.clone(),
            };
            Ok(ClaimedComponent {
                numbers: Numbers::new(claim.dimension, degree, prime_degree, claim.embedded),
                primary: claim.primary.clone(),
                prime: Some(claim.prime.clone()),
                rur: None,
                absolute: None,
                characteristic: None,
            })
        };
        let claimed = claimed.iter().zip(1..).map(with_degrees);
        let claimed: Vec<ClaimedComponent> = claimed.collect::<Checked<_>>()?;
        match goal {
            Goal::Associated => self.associated_primes(&claimed),
            Goal::Primary | Goal::Primes => self.components(&claimed, goal == Goal::Primary),
        }
    }

    /// They must be the primes of a decomposition, which is computed again and checked by its definition.
    pub(super) fn associated_primes(&self, claimed: &[ClaimedComponent]) -> Checked {
        super::check_over_a_field(claimed)?;
        if self.basis.is_finite() {
            return self.decomposition(claimed, false);
        }
        let is_summary = claimed.iter().all(|claim| claim.prime.is_none());
        let mut primes = Vec::new();
        for (claim, number) in claimed.iter().zip(1..) {
            let is_counted = |said: &absolute::Absolute| said.one.is_none();
            let has_no_ideal = is_summary && claim.absolute.as_ref().is_none_or(is_counted);
            require(
                claim.rur.is_none() && (claim.prime.is_some() || has_no_ideal),
                || format!("component {number} has no prime"),
            )?;
            if let Some(generators) = &claim.prime {
                let prime = self.generated(generators)?;
                let name = format!("the prime of component {number}");
                self.is_printed_reduced(generators, &prime, &name)?;
                primes.push(prime);
            }
        }
        let mut actual = self.checked_primes()?;
        if is_summary && claimed.iter().any(|claim| claim.absolute.is_some()) {
            absolute::check_field(&self.input.ring.field)?;
            absolute::annotate(self.basis.ring(), &mut actual, Form::Summary, &self.quiet)?;
        }
        match_up(claimed, actual, |i, actual| {
            match (primes.get(i), &claimed[i].absolute) {
                (Some(prime), _) => actual.prime.as_ref() == Some(prime),
                (None, Some(said)) => {
                    (actual.absolute.iter()).all(|own| own.conjugates == said.conjugates)
                }
                (None, None) => true,
            }
        })?;
        if is_summary {
            Ok(())
        } else {
            self.conjugates(claimed, false)
        }
    }

    /// The associated primes under degrevlex, each as a component with its own degree.
    pub(super) fn checked_primes(&self) -> Checked<Vec<Component>> {
        let graded = self.input.reordered(self.basis.ring());
        let found = decompose::primary_decomposition(&graded, Method::Auto, Form::Gb, self.cx)?;
        let claims: Vec<_> = found.components.iter().map(ClaimedComponent::of).collect();
        let checker = Checker {
            input: graded,
            ..self.clone()
        };
        super::of_our_own(checker.components(&claims, true))?;
        let prime = |component: Component| Component {
            degree: component.prime_degree.clone(),
            primary: None,
            ..component
        };
        Ok(found.components.into_iter().map(prime).collect())
    }
}
