//! The definition of a minimal primary decomposition, checked clause by clause.

use super::prime::is_prime;
use super::{Checked, Checker, ClaimedComponent, Numbers, Stop, require};
use crate::error::Result;
use crate::poly::monomial::MAX_EXPONENT;
use crate::poly::{Basis, Polynomial};
use crate::{engine, ideal};
use rayon::prelude::*;
use rug::Integer;

/// Powers of a prime's generators are tried up to this many squarings, while they have at most this many terms.
const SQUARINGS: usize = 10;
const SQUARED_TERMS: usize = 300;

/// A primary ideal that contains the input, and its prime.
struct Pair {
    primary: Basis,
    prime: Basis,
}

impl Checker<'_> {
    /// Components with their bases. Unless `full`, they are minimal primes, which decompose the radical.
    pub(super) fn components(&self, claimed: &[ClaimedComponent], full: bool) -> Checked {
        let pairs: Vec<Checked<Pair>> = claimed
            .par_iter()
            .enumerate()
            .map(|(i, c)| self.pair(i + 1, c, full))
            .collect();
        let pairs: Vec<Pair> = pairs.into_iter().collect::<Checked<_>>()?;
        self.cx.explain(|| {
            format!(
                "verify: each of the {} components is what it is said to be",
                pairs.len()
            )
        });
        let embedded: Vec<bool> = (0..pairs.len())
            .map(|i| self.is_embedded(&pairs, i, full))
            .collect::<Checked<_>>()?;
        self.cx
            .explain(|| "verify: none is repeated or redundant".to_string());
        let primaries: Vec<Basis> = pairs.iter().map(|pair| pair.primary.clone()).collect();
        let complete = self.are_complete(&primaries, full)?;
        let name = if full { "the ideal" } else { "the radical" };
        require(complete, || {
            format!("the components intersect in more than {name}: one is missing or too large")
        })?;
        self.cx
            .explain(|| format!("verify: they intersect in {name}"));
        for (i, ((claim, pair), embedded)) in claimed.iter().zip(&pairs).zip(embedded).enumerate() {
            let (prime, degree) = (pair.prime.measure(), pair.primary.measure().degree);
            let actual = Numbers::new(prime.dimension, degree, prime.degree, embedded);
            require(claim.numbers == actual, || {
                format!("component {} has wrong numbers: it is {actual}", i + 1)
            })?;
            for (generators, ideal) in
                [(&claim.primary, &pair.primary), (&claim.prime, &pair.prime)]
            {
                if let Some(generators) = generators {
                    self.is_printed_reduced(
                        generators,
                        ideal,
                        &format!("an ideal of component {}", i + 1),
                    )?;
                }
            }
        }
        Ok(())
    }

    /// Whether ideals that contain the input, and have distinct primes, intersect in it or else in its radical.
    fn are_complete(&self, ideals: &[Basis], full: bool) -> Checked<bool> {
        let input = &self.basis;
        // Components at distinct points are coprime, so their degrees add up.
        if input.is_finite() {
            let degree: Integer = ideals.iter().map(|ideal| ideal.measure().degree).sum();
            return Ok(degree == input.measure().degree
                || !full && degree == self.radical_of(input)?.measure().degree);
        }
        let meet = ideal::intersect_all(input.ring(), ideals, &self.quiet)?;
        Ok(meet == *input || !full && self.has_radical(input, &meet)?)
    }

    fn pair(&self, number: usize, claim: &ClaimedComponent, full: bool) -> Checked<Pair> {
        let given = |generators: &Option<Vec<Polynomial>>, name: &str| -> Checked<Basis> {
            require(generators.is_some(), || {
                format!("component {number} has no {name}")
            })?;
            Ok(self.generated(generators.as_deref().unwrap_or_default())?)
        };
        let prime = given(&claim.prime, "prime")?;
        let primary = if full && claim.primary != claim.prime {
            given(&claim.primary, "primary ideal")?
        } else {
            prime.clone()
        };
        require(ideal::contains(&primary, &self.basis)?, || {
            format!("component {number} does not contain the ideal")
        })?;
        if !is_prime(&prime, &self.quiet)? {
            let fault = if prime.is_unit() {
                "it is the unit ideal"
            } else if self.radical_of(&prime)? == prime {
                "it has several minimal primes"
            } else {
                "it is not radical"
            };
            return Err(Stop::Refuted(format!(
                "the prime of component {number} is not prime: {fault}"
            )));
        }
        if primary != prime {
            require(self.has_radical(&primary, &prime)?, || {
                format!("the radical of component {number} is not its prime")
            })?;
            require(self.is_unmixed(&primary)?, || {
                format!("component {number} is not primary: it has an embedded prime")
            })?;
        }
        Ok(Pair { primary, prime })
    }

    /// Whether a radical ideal is the radical of another. To find a power of each of its generators there is far
    /// cheaper than to compute that radical.
    fn has_radical(&self, ideal: &Basis, radical: &Basis) -> Checked<bool> {
        if !ideal::contains(radical, ideal)? {
            return Ok(false);
        }
        let mut powers = radical.polynomials();
        for _ in 0..=SQUARINGS {
            powers = engine::normal_forms(ideal, &powers)?;
            powers.retain(|f| !f.is_zero());
            if powers.is_empty() {
                return Ok(true);
            }
            if powers
                .iter()
                .any(|f| f.len() > SQUARED_TERMS || f.degree() > u64::from(MAX_EXPONENT / 2))
            {
                break;
            }
            powers = powers
                .iter()
                .map(|f| ideal.ring().mul(f, f))
                .collect::<Result<_>>()?;
        }
        Ok(self.radical_of(ideal)? == *radical)
    }

    /// For an ideal with one minimal prime.
    fn is_unmixed(&self, ideal: &Basis) -> Checked<bool> {
        Ok(ideal::hull(ideal, &self.quiet)? == *ideal)
    }

    /// Whether a prime contains others. Its component is then needed only if it cuts into the intersection of theirs.
    fn is_embedded(&self, pairs: &[Pair], index: usize, full: bool) -> Checked<bool> {
        let (Pair { primary, prime }, number) = (&pairs[index], index + 1);
        let mut below = Vec::new();
        for (i, other) in pairs.iter().enumerate().filter(|(i, _)| *i != index) {
            let (first, second) = (number.min(i + 1), number.max(i + 1));
            require(other.prime != *prime, || {
                format!("components {first} and {second} repeat the same prime")
            })?;
            if !other.prime.is_finite() && ideal::contains(prime, &other.prime)? {
                require(full, || {
                    format!("prime {number} is not minimal: it contains prime {}", i + 1)
                })?;
                below.push(other.primary.clone());
            }
        }
        let others = ideal::intersect_all(prime.ring(), &below, &self.quiet)?;
        require(!ideal::contains(primary, &others)?, || {
            format!("component {number} is redundant")
        })?;
        Ok(!below.is_empty())
    }
}
