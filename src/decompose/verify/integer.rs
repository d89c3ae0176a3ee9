//! Checks a radical or a decomposition over Z by its definition. Primes are tested over Q or over F_p.

use super::prime::is_prime;
use super::{Checked, Claim, ClaimedComponent, Numbers, Statement, Stop, require};
use crate::context::Context;
use crate::decompose::Component;
use crate::decompose::integer::{self, Piece, local, measure};
use crate::engine::integer::StrongBasis;
use crate::error::Result;
use crate::field::AnyField;
use crate::ideal;
use crate::poly::{Basis, Ideal, Polynomial};

/// Whether the polynomials are the elements of a basis, in any sequence.
fn is_listed(polynomials: &[Polynomial], elements: &[Polynomial]) -> bool {
    polynomials.len() == elements.len() && elements.iter().all(|f| polynomials.contains(f))
}

/// The ideal, in the ring of the result and by its degrevlex basis.
pub(super) struct Checker<'a> {
    pub input: Ideal,
    pub basis: StrongBasis,
    pub cx: &'a Context,
}

impl Checker<'_> {
    pub(super) fn check(&self, claim: &Claim) -> Checked {
        match &claim.statement {
            Statement::Radical(None) => Ok(()),
            Statement::Radical(Some(generators)) => {
                let claimed = self.generated(generators, "the radical")?;
                require(
                    claimed == integer::radical_of(&self.basis, self.cx)?,
                    || "the result is not the radical of the ideal".into(),
                )
            }
            Statement::MinimalPrimes(claimed) => self.components(claimed, false),
            Statement::Decomposition(claimed) => self.components(claimed, true),
            Statement::AssociatedPrimes(claimed) => self.associated_primes(claimed),
            Statement::Unmixed(witness) => self.verdict_on_unmixed(witness.as_deref()),
            Statement::Generated(..) | Statement::Parts { .. } => {
                Err(Stop::Refuted("no such result exists over Z".into()))
            }
        }
    }

    /// The degrevlex basis of an ideal that must be given by its reduced strong basis.
    fn generated(&self, generators: &[Polynomial], name: &str) -> Checked<StrongBasis> {
        let given = Ideal::new(&self.input.ring, generators.to_vec());
        let own = StrongBasis::new(&given, self.cx)?;
        require(is_listed(generators, own.elements()), || {
            format!("{name} is not given by its reduced strong Gröbner basis")
        })?;
        Ok(own.reordered(self.basis.ring(), self.cx)?)
    }

    /// Unless `full`, the components are minimal primes, which decompose the radical.
    fn components(&self, claimed: &[ClaimedComponent], full: bool) -> Checked {
        require(
            claimed
                .iter()
                .all(|c| c.rur.is_none() && c.absolute.is_none()),
            || "a component over Z has no `rur` and no `absolute`".into(),
        )?;
        if !claimed.is_empty()
            && claimed
                .iter()
                .all(|c| c.prime.is_none() && c.primary.is_none())
        {
            return self.summary(claimed, full);
        }
        let pieces = claimed
            .iter()
            .zip(1..)
            .map(|(claim, number)| self.piece(claim, number, full));
        let pieces: Vec<Piece> = pieces.collect::<Checked<_>>()?;
        for (i, (claim, piece)) in claimed.iter().zip(&pieces).enumerate() {
            let (number, mut below) = (i + 1, Vec::new());
            for (_, other) in pieces.iter().enumerate().filter(|(j, _)| *j != i) {
                require(other.prime != piece.prime, || {
                    format!("the prime of component {number} is repeated")
                })?;
                below.extend(piece.prime.contains(&other.prime)?.then_some(other));
            }
            require(full || below.is_empty(), || {
                format!("prime {number} is not minimal")
            })?;
            require(!piece.primary.contains(&self.meet(&below)?)?, || {
                format!("component {number} is redundant")
            })?;
            let [prime, primary] = [&piece.prime, &piece.primary]
                .map(|found| measure::of_primary(found, &piece.characteristic));
            let actual = Numbers::new(
                prime.dimension,
                primary.degree,
                prime.degree,
                !below.is_empty(),
            );
            require(claim.numbers == actual, || {
                format!("component {number} has wrong numbers: it is {actual}")
            })?;
        }
        let meet = self.meet(&pieces.iter().collect::<Vec<_>>())?;
        require(
            meet == self.basis || !full && meet == integer::radical_of(&self.basis, self.cx)?,
            || "the components intersect in too large an ideal: one is missing or too large".into(),
        )
    }

    fn meet(&self, pieces: &[&Piece]) -> Result<StrongBasis> {
        StrongBasis::intersect_all(
            self.basis.ring(),
            pieces.iter().map(|piece| &piece.primary),
            self.cx,
        )
    }

    fn piece(&self, claim: &ClaimedComponent, number: usize, full: bool) -> Checked<Piece> {
        let given = |generators: &Option<Vec<Polynomial>>, name: &str| match generators {
            Some(generators) => {
                self.generated(generators, &format!("the {name} of component {number}"))
            }
            None => Err(Stop::Refuted(format!("component {number} has no {name}"))),
        };
        let prime = given(&claim.prime, "prime")?;
        let primary = if full {
            given(&claim.primary, "primary ideal")?
        } else {
            prime.clone()
        };
        let characteristic = prime.constant();
        require(primary.contains(&self.basis)?, || {
            format!("component {number} does not contain the ideal")
        })?;
        let not_prime = || format!("the prime of component {number} is not prime");
        let field =
            AnyField::of_characteristic(&characteristic).map_err(|_| Stop::Refuted(not_prime()))?;
        let image = ideal::basis(&prime.over(&field), self.cx)?;
        let is_preimage = characteristic != 0 || StrongBasis::contracted(&image, self.cx)? == prime;
        require(is_preimage && is_prime(&image, self.cx)?, not_prime)?;
        require(
            claim.characteristic.as_ref() == Some(&characteristic),
            || {
                format!(
                    "component {number} has characteristic {characteristic}, which is not what the result says"
                )
            },
        )?;
        if primary != prime {
            require(integer::radical_of(&primary, self.cx)? == prime, || {
                format!("the radical of component {number} is not its prime")
            })?;
            require(self.hull(&primary, &image)? == primary, || {
                format!("component {number} is not primary: it has an embedded prime")
            })?;
        }
        Ok(Piece {
            characteristic,
            primary,
            prime,
        })
    }

    /// The isolated component of an ideal whose radical is prime, and has this image over its prime field.
    fn hull(&self, found: &StrongBasis, prime: &Basis) -> Result<StrongBasis> {
        if prime.ring().field != AnyField::Rational {
            return local::hull(found, prime, self.cx);
        }
        let rational = ideal::basis(&found.over(&AnyField::Rational), self.cx)?;
        StrongBasis::contracted(&ideal::hull(&rational, self.cx)?, self.cx)
    }

    /// The primes of a new decomposition, which is checked by its definition. Each has its own degree.
    fn checked_primes(&self) -> Checked<Vec<Component>> {
        let found = integer::primary_decomposition(&self.input, self.cx)?.components;
        let claims: Vec<_> = found.iter().map(ClaimedComponent::of).collect();
        super::of_our_own(self.components(&claims, true))?;
        let prime = |component: Component| Component {
            degree: component.prime_degree.clone(),
            primary: None,
            ..component
        };
        Ok(found.into_iter().map(prime).collect())
    }

    fn associated_primes(&self, claimed: &[ClaimedComponent]) -> Checked {
        super::without_bases::match_up(claimed, self.checked_primes()?, |i, actual| {
            let claim = &claimed[i];
            let is_basis = |said: &Vec<Polynomial>| {
                actual
                    .prime
                    .as_ref()
                    .is_some_and(|own| is_listed(said, &own.polynomials()))
            };
            claim.rur.is_none()
                && claim.absolute.is_none()
                && claim.characteristic == actual.characteristic
                && claim.prime.as_ref().is_none_or(is_basis)
        })
    }

    /// The witness of a no generates an associated prime of a lower dimension.
    fn verdict_on_unmixed(&self, witness: Option<&[Polynomial]>) -> Checked {
        let (primes, top) = (self.checked_primes()?, measure::of_ideal(&self.basis));
        let lower = primes.iter().filter(|c| c.dimension < top.dimension);
        let mut lower = lower.filter_map(|c| c.prime.as_ref());
        let Some(witness) = witness else {
            return require(lower.next().is_none(), || "the ideal is not unmixed".into());
        };
        let said =
            StrongBasis::new(&Ideal::new(&self.input.ring, witness.to_vec()), self.cx)?.stored();
        require(lower.any(|prime| *prime == said), || {
            "the witnesses generate no associated prime of a lower dimension".into()
        })
    }

    /// A summary leaves out the ideals, so it is held against a new decomposition.
    fn summary(&self, claimed: &[ClaimedComponent], full: bool) -> Checked {
        let run = if full {
            integer::primary_decomposition
        } else {
            integer::minimal_primes
        };
        let actual = run(&self.input, self.cx)?.components;
        super::without_bases::match_up(claimed, actual, |i, c| {
            claimed[i].characteristic == c.characteristic
        })
    }
}
