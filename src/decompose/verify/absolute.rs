//! Checks how primes are said to split over the algebraic closure. The primes themselves have been checked before.

use super::prime::is_prime;
use super::{Checked, Checker, ClaimedComponent, Numbers, is_listed, require};
use crate::decompose::Form;
use crate::decompose::absolute::{self, Conjugate};
use crate::poly::{Basis, Ideal, Polynomial};
use crate::{engine, ideal};

impl Checker<'_> {
    pub(super) fn conjugates(&self, claimed: &[ClaimedComponent], full: bool) -> Checked {
        if claimed.iter().all(|claim| claim.absolute.is_none()) {
            return Ok(());
        }
        absolute::check_field(&self.input.ring.field)?;
        let mut counted = Vec::new();
        for (claim, number) in claimed.iter().zip(1..) {
            let Some(said) = &claim.absolute else {
                continue;
            };
            let fault = |fault: &str| format!("`absolute` of component {number} {fault}");
            let prime = match (&claim.prime, &claim.rur) {
                (Some(generators), _) => self.generated(generators)?,
                (None, Some(rur)) => self.prime_of(number, rur)?,
                (None, None) => {
                    require(said.one.is_none(), || {
                        fault("gives a conjugate, but no prime")
                    })?;
                    counted.push((claim, &said.conjugates, number));
                    continue;
                }
            };
            let count = match prime.is_finite() {
                true => prime.measure().degree,
                false => absolute::conjugate(&prime, &self.quiet)?.count().into(),
            };
            require(said.conjugates == count, || {
                fault(&format!("is wrong: the number of conjugates is {count}"))
            })?;
            if let Some(one) = &said.one {
                require(count == one.count(), || {
                    fault("has a field whose degree is not the number of conjugates")
                })?;
                require(self.is_one_conjugate(one, &prime)?, || {
                    fault("is not one conjugate of the prime")
                })?;
                require(!one.has_basis(&prime) || self.is_reduced(one)?, || {
                    fault("is not given by its reduced Gröbner basis")
                })?;
            }
        }
        if counted.is_empty() {
            return Ok(());
        }
        let form = if self.basis.is_finite() {
            Form::Summary
        } else {
            Form::Gb
        };
        let mut actual = self.decomposed(full, form)?;
        absolute::annotate(&self.input.ring, &mut actual, Form::Summary, &self.quiet)?;
        for (claim, count, number) in counted {
            let place = actual.iter().position(|c| {
                Numbers::of(c) == claim.numbers
                    && c.absolute.as_ref().is_some_and(|a| a.conjugates == *count)
            });
            require(place.is_some(), || {
                format!("component {number} has a wrong number of conjugates")
            })?;
            place.map(|place| actual.remove(place));
        }
        Ok(())
    }

    /// Over the extension, a reduced basis is one with the generator as a last variable, less the minimal polynomial.
    fn is_reduced(&self, one: &Conjugate) -> Checked<bool> {
        let own = &self.input.ring;
        let ring = match one.minpoly {
            Some(_) => absolute::with_generator(own),
            None => own.clone(),
        };
        let minpoly = one.minpoly.iter().map(|f| ring.univariate(f, own.width()));
        let generators = one.generators.iter().map(|f| ring.reordered(f));
        let given = Ideal::new(&ring, generators.chain(minpoly).collect());
        let basis = engine::groebner_in_any_order(&given, &self.quiet)?;
        Ok(is_listed(&given.generators, &basis))
    }

    /// With the generator as a variable, a prime above P that has the dimension and the degree of P has a c-th of that
    /// degree over each root of the minimal polynomial. So it is one of the c conjugates, provided that the polynomial
    /// is irreducible, as it is if the prime holds no other in the generator alone.
    fn is_one_conjugate(&self, one: &Conjugate, prime: &Basis) -> Checked<bool> {
        let Some(minpoly) = &one.minpoly else {
            return Ok(self.generated(&one.generators)? == *prime);
        };
        let (ring, a) = (&one.ring, prime.ring().width());
        let factors = crate::poly::factor::univariate(&ring.field, minpoly)?;
        if !matches!(factors[..], [(_, 1)]) {
            return Ok(false);
        }
        let generators = [&one.generators[..], &[ring.univariate(minpoly, a)]].concat();
        let claimed = ideal::basis(&Ideal::new(ring, generators), &self.quiet)?;
        let places: Vec<_> = (0..a).map(Some).collect();
        let up = |f: &Polynomial| claimed.ring().renamed(f, &places);
        let below: Vec<Polynomial> = prime.polynomials().iter().map(up).collect();
        Ok(claimed.measure() == prime.measure()
            && !ideal::members(&claimed, &below)?.contains(&false)
            && is_prime(&claimed, &self.quiet)?)
    }
}
