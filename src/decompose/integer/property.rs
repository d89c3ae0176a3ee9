//! Whether an ideal of Z[x] is radical, primary, prime or maximal, with a witness if it is not.

use super::{Piece, Torsion, basis, measure, pieces, radical_of};
use crate::context::Context;
use crate::decompose::{self, Method, Property};
use crate::engine::integer::StrongBasis;
use crate::error::{Error, Result};
use crate::field::{AnyField, Scalar};
use crate::poly::{Ideal, Measure, Polynomial};
use rug::Integer;

/// As [`crate::decompose::witness`] describes it.
pub fn witness(
    input: &Ideal,
    property: Property,
    cx: &Context,
) -> Result<(Measure, Option<Vec<Polynomial>>)> {
    let ideal = basis(input, cx)?;
    let found = match property {
        Property::Radical => ideal
            .first_outside(radical_of(&ideal, cx)?.elements())?
            .map(|f| vec![f]),
        _ if ideal.constant() == 1 => Some(vec![input.ring.one()]),
        Property::Maximal => non_unit(&ideal, cx)?.map(|f| vec![f]),
        Property::Primary | Property::Prime => {
            let pieces = pieces(&Torsion::new(ideal.clone(), cx)?, cx)?;
            let divisor = zero_divisor(&ideal, &pieces, property)?;
            divisor
                .map(|g| Ok::<_, Error>(vec![partner(&ideal, &g, cx)?, g]))
                .transpose()?
        }
    };
    let reordered = |all: Vec<Polynomial>| all.iter().map(|f| input.ring.reordered(f)).collect();
    Ok((measure::of_ideal(&ideal), found.map(reordered)))
}

/// An element of an associated prime that another one lacks, and that is therefore not nilpotent. Against a prime
/// ideal a nilpotent one serves too.
fn zero_divisor(
    ideal: &StrongBasis,
    pieces: &[Piece],
    property: Property,
) -> Result<Option<Polynomial>> {
    match pieces {
        [first, second, ..] => match first.prime.first_outside(second.prime.elements())? {
            None => second.prime.first_outside(first.prime.elements()),
            found => Ok(found),
        },
        [only] if property == Property::Prime => ideal.first_outside(only.prime.elements()),
        _ => Ok(None),
    }
}

/// An element outside the ideal whose product with the zero divisor is inside.
fn partner(ideal: &StrongBasis, divisor: &Polynomial, cx: &Context) -> Result<Polynomial> {
    let found = ideal.first_outside(ideal.quotient(divisor, cx)?.elements())?;
    found.ok_or_else(|| Error::internal("a zero divisor has no partner"))
}

/// A maximal ideal holds a prime number, and is maximal modulo it.
fn non_unit(ideal: &StrongBasis, cx: &Context) -> Result<Option<Polynomial>> {
    let (ring, constant) = (ideal.ring(), ideal.constant());
    if constant == 0 {
        // Modulo a prime that divides no leading coefficient, the basis stays a basis.
        let (denominator, mut p) = (ideal.denominator(), Integer::from(2));
        while denominator.is_divisible(&p) {
            p.next_prime_mut();
        }
        return Ok(Some(ring.constant(Scalar::from_integer(&p))));
    }
    let p = Torsion::new(ideal.clone(), cx)?.primes.remove(0).prime;
    if p != constant {
        return Ok(Some(ring.constant(Scalar::from_integer(&p))));
    }
    let modular = ideal.over(&AnyField::of_characteristic(&p)?);
    let found = decompose::witness(&modular, Property::Maximal, Method::Auto, cx)?.1;
    Ok(found.map(|all| StrongBasis::lift(&modular.ring, &all[0])))
}
