//! The components of an ideal of Z[x] that have one positive characteristic p.
//!
//! With J = I + (p^ν), they are the components that J needs beside I₀ + (p^ν). Their primes are among the associated
//! primes over F_p of the ideals J : p^k, since the quotients by those filter the quotient by J. The component of a
//! prime P is the isolated one of J plus high powers of the generators of P (Pfister, Sadiq and Steidel).

use super::torsion::{PrimePower, Torsion};
use super::{Piece, measure, parts};
use crate::context::Context;
use crate::decompose::Part;
use crate::engine::integer::StrongBasis;
use crate::error::{Error, Result};
use crate::field::{AnyField, Scalar};
use crate::ideal;
use crate::poly::{Basis, Polynomial, factor};
use rug::ops::Pow;

/// How many independent sets are compared before one is chosen.
const SETS_COMPARED: usize = 24;

pub fn components(torsion: &Torsion, power: &PrimePower, cx: &Context) -> Result<Vec<Piece>> {
    if power.exponent == 1 {
        return over_the_field(torsion, power, cx);
    }
    let (p, ring) = (&power.prime, torsion.ideal.ring());
    let modulus = [ring.constant(Scalar::from_integer(&p.clone().pow(power.exponent)))];
    let target = torsion.ideal.sum(&modulus, cx)?;
    let mut known = torsion.contracted.sum(&modulus, cx)?;
    let (candidates, mut found) = (candidates(&target, power, cx)?, Vec::new());
    loop {
        let dimension = measure::gap(&known, &target, p);
        if dimension < 0 {
            return Ok(found);
        }
        let primes = candidates
            .iter()
            .filter(|prime| prime.measure().dimension == dimension);
        let mut trials: Vec<Trial> = primes.map(Trial::new).collect();
        if trials.is_empty() {
            return Err(Error::internal(
                "the torsion has a prime that is no candidate",
            ));
        }
        let mut exponent = 1;
        known = loop {
            let (mut needed, mut smaller) = (Vec::new(), known.clone());
            for trial in &mut trials {
                let primary = trial.raised(&target, exponent, cx)?;
                if !primary.contains(&known)? {
                    smaller = smaller.intersect(&primary, cx)?;
                    needed.push(Piece::of_characteristic(primary, trial.prime));
                }
            }
            if measure::gap(&smaller, &target, p) < dimension {
                found.extend(needed);
                break smaller;
            }
            exponent += exponent.div_ceil(2);
        };
    }
}

/// If p annuls the torsion, J is an ideal over F_p. Its components are taken by falling dimension, and one is needed
/// unless it contains the intersection of I₀ with the needed ones below it.
fn over_the_field(torsion: &Torsion, power: &PrimePower, cx: &Context) -> Result<Vec<Piece>> {
    let contracted = ideal::basis(&torsion.contracted.over(&power.field), cx)?;
    let mut kept: Vec<Part> = Vec::new();
    for part in parts(&torsion.ideal.over(&power.field), cx)? {
        let mut below = Vec::new();
        let others = kept.iter().map(|other| (&other.prime, &other.primary));
        for (support, other) in others.chain([(&contracted, &contracted)]) {
            if ideal::contains(&part.prime, support)? {
                below.push(other.clone());
            }
        }
        if !ideal::contains(
            &part.primary,
            &ideal::intersect_all(contracted.ring(), &below, cx)?,
        )? {
            kept.push(part);
        }
    }
    let piece =
        |part: &Part| Piece::of_characteristic(StrongBasis::lifted(&part.primary), &part.prime);
    Ok(kept.iter().map(piece).collect())
}

/// Primes over F_p, among which are the associated primes of J.
fn candidates(target: &StrongBasis, power: &PrimePower, cx: &Context) -> Result<Vec<Basis>> {
    let p = target.ring().constant(Scalar::from_integer(&power.prime));
    let (mut quotient, mut layers, mut primes) = (target.clone(), Vec::new(), Vec::new());
    for _ in 0..power.exponent {
        let layer = ideal::basis(&quotient.over(&power.field), cx)?;
        if layers.last() != Some(&layer) {
            primes.extend(
                parts(&layer.ideal(), cx)?
                    .into_iter()
                    .map(|part| part.prime),
            );
            layers.push(layer);
        }
        quotient = quotient.quotient(&p, cx)?;
    }
    primes.sort_by(Basis::compare);
    primes.dedup();
    Ok(primes)
}

/// The search for the component of one prime.
struct Trial<'a> {
    prime: &'a Basis,
    latest: Option<StrongBasis>,
    /// Whether higher powers have changed nothing. By Nakayama's lemma, still higher ones will not either.
    is_stable: bool,
}

impl<'a> Trial<'a> {
    fn new(prime: &'a Basis) -> Trial<'a> {
        Trial {
            prime,
            latest: None,
            is_stable: false,
        }
    }

    fn raised(&mut self, target: &StrongBasis, exponent: u32, cx: &Context) -> Result<StrongBasis> {
        if let Some(stable) = self.latest.as_ref().filter(|_| self.is_stable) {
            return Ok(stable.clone());
        }
        let lifted = StrongBasis::lifted(self.prime);
        let powers = lifted.elements()[1..]
            .iter()
            .map(|f| power_modulo(target, f, exponent));
        let sum = target.sum(&powers.collect::<Result<Vec<_>>>()?, cx)?;
        let primary = hull(&sum, self.prime, cx)?;
        self.is_stable = self.latest.as_ref() == Some(&primary);
        self.latest = Some(primary.clone());
        Ok(primary)
    }
}

fn power_modulo(ideal: &StrongBasis, f: &Polynomial, exponent: u32) -> Result<Polynomial> {
    let ring = ideal.ring();
    let times =
        |a: &Polynomial, b: &Polynomial| Ok(ideal.normal_forms(&[ring.mul(a, b)?])?.remove(0));
    let bits = (0..u32::BITS - exponent.leading_zeros()).rev();
    bits.into_iter().try_fold(ring.one(), |power, bit| {
        let square = times(&power, &power)?;
        if exponent >> bit & 1 == 1 {
            times(&square, f)
        } else {
            Ok(square)
        }
    })
}

/// The isolated component of an ideal whose radical is the preimage of this prime over F_p.
///
/// Over an independent set u, each leading coefficient is a power of p times a polynomial in u that p does not divide.
/// Once those polynomials are inverted, no other one in u that p does not divide is a zero divisor.
pub fn hull(ideal: &StrongBasis, prime: &Basis, cx: &Context) -> Result<StrongBasis> {
    if prime.is_finite() {
        return Ok(ideal.clone());
    }
    let (modular, width) = (prime.ring(), prime.ring().width());
    let sets = prime.independent_sets(SETS_COMPARED).into_iter();
    let independent = sets
        .max_by_key(|set| prime.degree_over(set))
        .unwrap_or_default();
    let dependent: Vec<usize> = (0..width).filter(|x| !independent.contains(x)).collect();
    let mut divisors: Vec<Polynomial> = Vec::new();
    for (_, coefficient) in ideal.blocked(&dependent, cx)? {
        let primitive = AnyField::Rational.normalize(coefficient.coefficients().to_vec());
        let residue = |i: usize| {
            modular
                .field
                .integer(primitive.get(i).to_rational().numer())
        };
        let image = modular.collect(coefficient.monomials().iter().zip((0..).map(residue)));
        // As p is nilpotent, only the residue of a divisor matters, and its factors serve one by one.
        for (f, _) in factor::factor(modular, &image)? {
            if !divisors.contains(&f) {
                divisors.push(f);
            }
        }
    }
    divisors.iter().try_fold(ideal.clone(), |found, f| {
        found.saturate(&StrongBasis::lift(modular, f), cx)
    })
}
