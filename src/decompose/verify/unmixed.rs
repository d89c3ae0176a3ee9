//! Equidimensional parts by their definition, so that any valid choice of embedded ones passes, and `is unmixed`.

use super::{Checked, Checker, ClaimedPart, require};
use crate::decompose::{Form, unmixed};
use crate::error::Result;
use crate::ideal::{self, Presented};
use crate::poly::{Basis, Measure, Polynomial};
use std::cmp::Reverse;

impl Checker<'_> {
    fn hull(&self, ideal: &Basis) -> Result<Basis> {
        match ideal.is_finite() {
            true => Ok(ideal.clone()),
            false => unmixed::hull(&Presented::with_basis(ideal, &[]), &self.quiet),
        }
    }

    pub(super) fn parts(&self, claimed: &[ClaimedPart], is_top_only: bool) -> Checked {
        if !claimed.is_empty() && claimed.iter().all(|part| part.generators.is_none()) {
            return self.summary_of_parts(claimed, is_top_only);
        }
        let parts = claimed.iter().zip(1..);
        let parts = parts.map(|(part, number)| Ok((self.part(part, number)?, number)));
        let mut parts: Vec<(Basis, usize)> = parts.collect::<Checked<_>>()?;
        parts.sort_by_cached_key(|(part, _)| Reverse(part.measure().dimension));
        let (mut meet, mut above) = (Basis::unit(self.basis.ring()), None);
        for (part, number) in &parts {
            let dimension = Some(part.measure().dimension);
            require(
                std::mem::replace(&mut above, dimension) != dimension,
                || format!("component {number} has the dimension of another"),
            )?;
            // Smaller parts cannot stand in for it, since they do not show at its primes.
            require(!ideal::contains(part, &meet)?, || {
                format!("component {number} is redundant")
            })?;
            // The primes at which the part cuts into the larger ones are those of this quotient.
            if !meet.is_unit() {
                let needed = ideal::quotient_by_ideal(part, &meet, &self.quiet)?;
                require(needed == *part || self.has_zeros_of(part, &needed)?, || {
                    format!("component {number} has a prime that is not associated to the ideal")
                })?;
            }
            meet = ideal::intersect(&meet, part, &self.quiet)?;
        }
        if is_top_only {
            // An unmixed ideal that contains the input, and has its dimension and degree, is its hull.
            let is_hull = parts.len() <= 1 && meet.measure() == self.basis.measure();
            return require(is_hull, || {
                "the result is not the part of top dimension".into()
            });
        }
        require(meet == self.basis, || {
            "the components intersect in more than the ideal: one is missing or too large".into()
        })
    }

    /// Whether a larger ideal vanishes on all the zeros of an ideal.
    fn has_zeros_of(&self, ideal: &Basis, larger: &Basis) -> Result<bool> {
        Ok(ideal::saturate_by_ideal(ideal, larger, &self.quiet)?.is_unit())
    }

    /// An unmixed ideal that contains the input, and has the numbers that are claimed for it.
    fn part(&self, claim: &ClaimedPart, number: usize) -> Checked<Basis> {
        let name = format!("component {number}");
        require(claim.generators.is_some(), || {
            format!("{name} has no basis")
        })?;
        let generators = claim.generators.as_deref().unwrap_or_default();
        let part = self.generated(generators)?;
        require(ideal::contains(&part, &self.basis)?, || {
            format!("{name} does not contain the ideal")
        })?;
        require(self.hull(&part)? == part, || {
            format!("{name} is not unmixed")
        })?;
        let Measure { dimension, degree } = part.measure();
        let has_degree = claim.degree.as_ref().is_none_or(|said| *said == degree);
        require(claim.dimension == dimension && has_degree, || {
            format!("{name} has wrong numbers: it is of dimension {dimension} and degree {degree}")
        })?;
        self.is_printed_reduced(generators, &part, &name)?;
        Ok(part)
    }

    /// Numbers alone are held against a new run.
    fn summary_of_parts(&self, claimed: &[ClaimedPart], is_top_only: bool) -> Checked {
        let found =
            unmixed::equidimensional(&self.input, is_top_only, Form::Summary, None, self.cx)?;
        let actual = found
            .entries
            .iter()
            .map(|part| (part.dimension, &part.degree));
        let mut said: Vec<_> = claimed
            .iter()
            .map(|part| (part.dimension, &part.degree))
            .collect();
        said.sort_by_key(|&(dimension, _)| Reverse(dimension));
        require(actual.eq(said), || {
            "the dimensions and degrees are not those of the ideal's parts".into()
        })
    }

    /// One witness is an element of the hull. Several generate a smaller associated prime, which is never principal.
    pub(super) fn verdict_on_unmixed(&self, witness: Option<&[Polynomial]>) -> Checked {
        let hull = self.hull(&self.basis)?;
        let Some(witness) = witness else {
            return require(hull == self.basis, || "the ideal is not unmixed".into());
        };
        require(hull != self.basis, || "the ideal is unmixed".into())?;
        let given = self.generated(witness)?;
        if witness.len() == 1 {
            let is_between =
                ideal::contains(&hull, &given)? && !ideal::contains(&self.basis, &given)?;
            return require(is_between, || {
                "the witness is in the ideal, or is not in its part of top dimension".into()
            });
        }
        let is_smaller = given.measure().dimension < self.basis.measure().dimension;
        let primes = self.checked_primes()?;
        let is_associated = primes.iter().any(|one| one.prime.as_ref() == Some(&given));
        require(is_smaller && is_associated, || {
            "the witnesses do not generate an associated prime of a lower dimension".into()
        })
    }
}
