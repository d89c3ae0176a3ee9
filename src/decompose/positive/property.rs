//! Whether an ideal of positive dimension is radical, primary, prime or maximal, with a witness if it is not.

use super::auto;
use crate::context::Context;
use crate::decompose::Property;
use crate::error::{Error, Result};
use crate::ideal;
use crate::poly::{Basis, Polynomial};

/// As [`crate::decompose::witness`] describes it.
pub fn witness(
    basis: &Basis,
    generators: &[Polynomial],
    property: Property,
    cx: &Context,
) -> Result<Option<Vec<Polynomial>>> {
    Ok(match property {
        Property::Radical => {
            ideal::first_outside(basis, &auto::radical(basis, generators, cx)?)?.map(|f| vec![f])
        }
        Property::Maximal => Some(vec![non_unit(basis, &cx.silent())?]),
        Property::Primary | Property::Prime => {
            let primes = auto::minimal_primes(basis, generators, cx)?;
            zero_divisors(basis, &primes, property, &cx.silent())?
        }
    })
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

/// An independent variable takes all but finitely many values, so it takes 0 or some root of unity.
fn non_unit(ideal: &Basis, cx: &Context) -> Result<Polynomial> {
    let ring = ideal.ring();
    let x = ring.variable(ideal.independent_set()[0]);
    let (mut f, mut power) = (x.clone(), ring.one());
    while ideal::sum(ideal, std::slice::from_ref(&f), cx)?.is_unit() {
        power = ring.mul(&power, &x)?;
        f = ring.sub(&power, &ring.one());
    }
    Ok(f)
}
