//! Whether an ideal is radical, primary, prime or maximal, from its minimal primes, with a witness if it is not.

use super::factors::distinct_factors;
use super::finding::{Finding, Primary};
use super::radical;
use super::unmixed::is_complete_intersection;
use crate::context::Context;
use crate::decompose::Property;
use crate::error::{Error, Result};
use crate::ideal::{self, Presented};
use crate::poly::{Basis, Polynomial, factor};

/// As [`crate::decompose::witness`] describes it, for a proper ideal with these minimal primes. The property must
/// not be `Maximal`.
pub fn witness(
    ideal: &Presented,
    primes: &[Finding],
    property: Property,
    cx: &Context,
) -> Result<Option<Vec<Polynomial>>> {
    let quiet = &cx.silent();
    let is_unmixed = is_complete_intersection(ideal, primes);
    let is_reduced = primes
        .iter()
        .all(|found| matches!(found.primary, Primary::Prime));
    let holds_plainly = match property {
        Property::Radical => is_unmixed && is_reduced,
        Property::Primary => is_unmixed && primes.len() == 1,
        Property::Prime | Property::Maximal => is_unmixed && is_reduced && primes.len() == 1,
    };
    if holds_plainly {
        return Ok(None);
    }
    if matches!(property, Property::Primary | Property::Prime)
        && let Some(factors) = factored_generator(ideal, primes, quiet)?
    {
        return Ok(Some(factors));
    }
    let basis = ideal.basis(quiet)?;
    match property {
        Property::Radical => {
            let radical = radical::of_primes(ideal, primes, cx)?;
            Ok(ideal::first_outside(basis, radical.basis(quiet)?)?.map(|f| vec![f]))
        }
        Property::Primary | Property::Prime | Property::Maximal => {
            let first: Result<Vec<Basis>> = primes
                .iter()
                .take(2)
                .map(|found| found.prime.basis(quiet).cloned())
                .collect();
            zero_divisors(basis, &first?, property, quiet)
        }
    }
}

/// Two factors of a generator that each lie outside a minimal prime. They are a witness that needs no basis of the ideal.
fn factored_generator(
    ideal: &Presented,
    primes: &[Finding],
    cx: &Context,
) -> Result<Option<Vec<Polynomial>>> {
    let ring = ideal.ring();
    let is_outside_one = |f: &Polynomial| -> Result<bool> {
        for found in primes {
            if !ideal::has(found.prime.basis(cx)?, f)? {
                return Ok(true);
            }
        }
        Ok(false)
    };
    for generator in ideal.generators().iter().filter(|_| primes.len() > 1) {
        if let [f, _, ..] = &distinct_factors(ring, generator, cx)?[..] {
            let g = factor::cofactor(ring, generator, f)?;
            if is_outside_one(f)? && is_outside_one(&g)? {
                return Ok(Some(vec![f.clone(), g]));
            }
        }
    }
    Ok(None)
}

fn zero_divisors(
    ideal: &Basis,
    primes: &[Basis],
    property: Property,
    cx: &Context,
) -> Result<Option<Vec<Polynomial>>> {
    let outside = |ideal: &Basis, other: &Basis| {
        ideal::first_outside(ideal, other)?
            .ok_or_else(|| Error::internal("a zero divisor has no partner"))
    };
    let prime = &primes[0];
    let divisor = match primes.get(1) {
        Some(other) => Some(outside(other, prime)?),
        None if property == Property::Prime => ideal::first_outside(ideal, prime)?,
        None => {
            let Some(f) = ideal::first_outside(ideal, &ideal::hull(ideal, cx)?)? else {
                return Ok(None);
            };
            let g = outside(prime, &ideal::quotient(ideal, &f, cx)?)?;
            return Ok(Some(vec![f, g]));
        }
    };
    divisor
        .map(|g| Ok(vec![outside(ideal, &ideal::quotient(ideal, &g, cx)?)?, g]))
        .transpose()
}

/// An element that is neither zero nor a unit, in positive dimension. An independent variable takes all but finitely
/// many values, so it takes 0 or some root of unity.
pub fn non_unit(ideal: &Basis, cx: &Context) -> Result<Polynomial> {
    let ring = ideal.ring();
    let x = ring.variable(ideal.independent_set()[0]);
    let (mut f, mut power) = (x.clone(), ring.one());
    while ideal::sum(ideal, std::slice::from_ref(&f), cx)?.is_unit() {
        power = ring.mul(&power, &x)?;
        f = ring.sub(&power, &ring.one());
    }
    Ok(f)
}
