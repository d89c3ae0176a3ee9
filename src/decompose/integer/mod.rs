//! Radicals and decompositions of ideals of Z[x].
//!
//! The components of characteristic 0 are contractions from Q. The others lie over the finitely many primes p that
//! divide zero in the quotient, and their primes come from F_p. A dimension is Krull's.

pub mod local;
pub mod measure;
mod property;
mod torsion;

pub use property::witness;

use super::{Component, Decomposition, Form, Method, Part, Radical};
use crate::context::Context;
use crate::engine::{self, integer::StrongBasis};
use crate::error::{Error, Result};
use crate::field::AnyField;
use crate::ideal;
use crate::poly::{Basis, Ideal, Ring};
use rayon::prelude::*;
use rug::Integer;
use std::cmp::Reverse;
use std::sync::Arc;
use torsion::Torsion;

/// A primary component under degrevlex.
pub struct Piece {
    pub characteristic: Integer,
    pub primary: StrongBasis,
    pub prime: StrongBasis,
}

impl Piece {
    /// For a prime that is given over F_p.
    fn of_characteristic(primary: StrongBasis, prime: &Basis) -> Piece {
        Piece {
            characteristic: prime.ring().field.characteristic(),
            primary,
            prime: StrongBasis::lifted(prime),
        }
    }

    fn reduced(prime: StrongBasis) -> Piece {
        Piece {
            characteristic: prime.constant(),
            primary: prime.clone(),
            prime,
        }
    }
}

/// The strong degrevlex basis of an ideal of any ring.
pub fn basis(input: &Ideal, cx: &Context) -> Result<StrongBasis> {
    StrongBasis::new(&input.reordered(&ideal::graded(&input.ring)), cx)
}

/// The primary components of a degrevlex ideal over a field, by falling dimension.
fn parts(ideal: &Ideal, cx: &Context) -> Result<Vec<Part>> {
    let found = super::primary_decomposition(ideal, Method::Auto, Form::Gb, cx)?.components;
    let part = |c: Component| {
        Some(Part {
            primary: c.primary?,
            prime: c.prime?,
            embedded: c.embedded,
        })
    };
    let parts: Option<Vec<Part>> = found.into_iter().map(part).collect();
    parts.ok_or_else(|| Error::internal("a component has no basis"))
}

fn pieces(torsion: &Torsion, cx: &Context) -> Result<Vec<Piece>> {
    let quiet = &cx.silent();
    let contracted = |part: Part| {
        let contract = |found: &Basis| match *found == torsion.rational {
            true => Ok(torsion.contracted.clone()),
            false => torsion.contracted.contracted_above(found, quiet),
        };
        let reduced = Piece::reduced(contract(&part.prime)?);
        if part.primary == part.prime {
            return Ok(reduced);
        }
        Ok(Piece {
            primary: contract(&part.primary)?,
            ..reduced
        })
    };
    let rational = parts(&torsion.rational.ideal(), cx)?;
    let mut found: Vec<Piece> = rational
        .into_par_iter()
        .map(contracted)
        .collect::<Result<_>>()?;
    for power in &torsion.primes {
        cx.explain(|| {
            format!(
                "integers: components modulo {}^{}",
                power.prime, power.exponent
            )
        });
        found.extend(local::components(torsion, power, quiet)?);
    }
    Ok(found)
}

fn primes_over_a_field(ideal: &Ideal, cx: &Context) -> Result<Vec<Basis>> {
    let found = super::minimal_primes(ideal, Method::Auto, Form::Gb, cx)?.components;
    let primes: Option<Vec<Basis>> = found.into_iter().map(|c| c.prime).collect();
    primes.ok_or_else(|| Error::internal("a component has no prime"))
}

/// A minimal prime modulo p is minimal over Z, unless it contains I₀.
fn primes(torsion: &Torsion, cx: &Context) -> Result<Vec<StrongBasis>> {
    let quiet = &cx.silent();
    let rational = primes_over_a_field(&torsion.rational.ideal(), cx)?;
    let contracted = rational
        .par_iter()
        .map(|prime| torsion.contracted.contracted_above(prime, quiet));
    let mut found: Vec<StrongBasis> = contracted.collect::<Result<_>>()?;
    for power in &torsion.primes {
        let contracted = torsion.contracted.over(&power.field).generators;
        for prime in primes_over_a_field(&torsion.ideal.over(&power.field), quiet)? {
            if ideal::members(&prime, &contracted)?.contains(&false) {
                found.push(StrongBasis::lifted(&prime));
            }
        }
    }
    Ok(found)
}

/// The radical, under degrevlex.
pub fn radical_of(ideal: &StrongBasis, cx: &Context) -> Result<StrongBasis> {
    let (torsion, quiet) = (Torsion::new(ideal.clone(), cx)?, &cx.silent());
    let rational = super::radical(&torsion.rational.ideal(), Method::Auto, cx)?.basis;
    let mut radical = match rational == torsion.rational {
        true => torsion.contracted.clone(),
        false => torsion.contracted.contracted_above(&rational, quiet)?,
    };
    for power in &torsion.primes {
        let modular = super::radical(&ideal.over(&power.field), Method::Auto, quiet)?.basis;
        radical = radical.intersect(&StrongBasis::lifted(&modular), quiet)?;
    }
    Ok(radical)
}

pub fn radical(input: &Ideal, cx: &Context) -> Result<Radical> {
    let ideal = basis(input, cx)?;
    Ok(Radical {
        measure: measure::of_ideal(&ideal),
        basis: radical_of(&ideal, cx)?.reordered(&input.ring, cx)?.stored(),
    })
}

pub fn primary_decomposition(input: &Ideal, cx: &Context) -> Result<Decomposition> {
    let torsion = Torsion::new(basis(input, cx)?, cx)?;
    described(input, &torsion.ideal, &pieces(&torsion, cx)?, cx)
}

pub fn minimal_primes(input: &Ideal, cx: &Context) -> Result<Decomposition> {
    let torsion = Torsion::new(basis(input, cx)?, cx)?;
    let pieces: Vec<Piece> = primes(&torsion, cx)?
        .into_iter()
        .map(Piece::reduced)
        .collect();
    described(input, &torsion.ideal, &pieces, cx)
}

pub fn associated_primes(input: &Ideal, cx: &Context) -> Result<Decomposition> {
    let torsion = Torsion::new(basis(input, cx)?, cx)?;
    let primes = pieces(&torsion, cx)?
        .into_iter()
        .map(|piece| Piece::reduced(piece.prime));
    described(input, &torsion.ideal, &primes.collect::<Vec<_>>(), cx)
}

/// Whether the prime of a piece contains that of another.
fn is_embedded(piece: &Piece, all: &[Piece]) -> Result<bool> {
    for other in all.iter().filter(|other| other.prime != piece.prime) {
        if piece.prime.contains(&other.prime)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The basis in the order of `ring`. Modulo a prime, the field's own conversion finds it.
fn printed(
    found: &StrongBasis,
    characteristic: &Integer,
    ring: &Arc<Ring>,
    cx: &Context,
) -> Result<Basis> {
    if *characteristic == 0
        || found.constant() != *characteristic
        || ring.order == found.ring().order
    {
        return Ok(found.reordered(ring, cx)?.stored());
    }
    let field = AnyField::of_characteristic(characteristic)?;
    let modular = ideal::basis(&found.over(&field), cx)?;
    Ok(StrongBasis::lifted(&engine::reordered(&modular, &ring.with_field(field), cx)?).stored())
}

/// By falling dimension, then by rising degree and characteristic.
fn described(
    input: &Ideal,
    ideal: &StrongBasis,
    pieces: &[Piece],
    cx: &Context,
) -> Result<Decomposition> {
    let component = |piece: &Piece| {
        let Piece {
            characteristic,
            primary,
            prime,
        } = piece;
        let printed = |found| printed(found, characteristic, &input.ring, &cx.silent());
        let (measure, printed_prime) =
            (measure::of_primary(prime, characteristic), printed(prime)?);
        Ok(Component {
            dimension: measure.dimension,
            degree: measure::of_primary(primary, characteristic).degree,
            prime_degree: measure.degree,
            embedded: is_embedded(piece, pieces)?,
            primary: Some(if primary == prime {
                printed_prime.clone()
            } else {
                printed(primary)?
            }),
            prime: Some(printed_prime),
            rur: None,
            absolute: None,
            characteristic: Some(characteristic.clone()),
        })
    };
    let components = pieces.par_iter().map(component).collect::<Result<_>>()?;
    let mut found = Decomposition::sorted(measure::of_ideal(ideal), components);
    found.components.sort_by_key(|c| {
        (
            Reverse(c.dimension),
            c.degree.clone(),
            c.characteristic.clone(),
        )
    });
    Ok(found)
}
