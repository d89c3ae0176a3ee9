//! Factoring over an algebraic extension K of a prime field k that is infinite or large, by Trager's norm.
//!
//! Each irreducible factor N of the norm of f is squarefree over K, and meets f in a product g of conjugate factors.
//! If deg N = [K : k] deg g, these are one. Otherwise a translation of the variables tells the conjugates apart.
//! Over a number field, cheaper steps come first and leave little to the norm.

use super::places::{Survey, number_field};
use super::{FlintView, cofactor, divide_exact, gcd, padic, squarefree, too_large};
use crate::error::{Error, Result};
use crate::field::{Extension, Field};
use crate::poly::parameters::Restriction;
use crate::poly::{Polynomial, Ring};
use crate::random::Rng;
use std::sync::Arc;

/// A norm of lower degree is factored sooner than a lattice is reduced.
const LARGE_NORM: u64 = 48;

type Factors = Vec<(Polynomial, u32)>;

pub fn factor(ring: &Ring, f: &Polynomial) -> Result<Factors> {
    let view = Restriction::new(&Arc::new(ring.clone()))
        .ok_or_else(|| Error::internal("the field is no extension"))?;
    let (mut rest, mut factors) = (ring.monic(f), Vec::new());
    // A polynomial is often factored over the field that it defines. Its known root would spoil the survey.
    if let [x] = f.support()[..] {
        let linear = ring.sub(&ring.variable(x), &ring.constant(ring.field.parameter(0)));
        let multiplicity = divide_out(ring, &mut rest, &linear)?;
        factors.extend((multiplicity > 0).then_some((linear, multiplicity)));
    }
    match (number_field(ring), &f.support()[..]) {
        (Some(field), &[x]) if rest.degree() * field.degree() as u64 >= LARGE_NORM => {
            let simple = squarefree(ring, &rest, x)?;
            let mut repeated = cofactor(ring, &rest, &simple)?;
            for g in by_places(&view, field, simple)? {
                let multiplicity = 1 + divide_out(ring, &mut repeated, &g)?;
                factors.push((g, multiplicity));
            }
        }
        _ if rest.degree() > 0 => factors.extend(by_norm(&view, rest)?),
        _ => {}
    }
    Ok(factors)
}

/// Divides `f` by `g` as often as it can, and says how often that was.
fn divide_out(ring: &Ring, f: &mut Polynomial, g: &Polynomial) -> Result<u32> {
    let mut count = 0;
    while let Some(quotient) = divide_exact(ring, f, g)? {
        (*f, count) = (quotient, count + 1);
    }
    Ok(count)
}

/// The factors of a monic squarefree polynomial in one variable. Only its divisors may still need their norms.
fn by_places(view: &Restriction, field: &Extension, f: Polynomial) -> Result<Vec<Polynomial>> {
    let survey = Survey::new(&view.extended, &f)?;
    if survey.shows_irreducible() {
        return Ok(vec![f]);
    }
    let mut factors = Vec::new();
    for divisor in padic::divisors(&view.extended, field, &f, &survey)? {
        factors.extend(by_norm(view, divisor)?.into_iter().map(|(g, _)| g));
    }
    Ok(factors)
}

/// The factors of a monic polynomial that is not constant. The norm is spared if places show that there is only one.
fn by_norm(view: &Restriction, f: Polynomial) -> Result<Factors> {
    if f.degree() == 1 || Survey::new(&view.extended, &f)?.shows_irreducible() {
        return Ok(vec![(f, 1)]);
    }
    // The norm of a product of powers is far larger than that of their bases.
    let ring = &*view.extended;
    if let (Some(_), &[x, _, ..]) = (number_field(ring), &f.support()[..]) {
        let mut repeated = gcd(ring, &f, &ring.derivative(&f, x))?;
        if repeated.degree() > 0 {
            let mut factors = by_norm(view, cofactor(ring, &f, &repeated)?)?;
            for (g, multiplicity) in &mut factors {
                *multiplicity += divide_out(ring, &mut repeated, g)?;
            }
            // What is left does not involve x.
            if repeated.degree() > 0 {
                factors.extend(by_norm(view, repeated)?);
            }
            return Ok(factors);
        }
    }
    split(view, &f, 0)
}

/// The factors of a monic `f`, which has been translated `attempt` times.
fn split(view: &Restriction, f: &Polynomial, attempt: u64) -> Result<Factors> {
    let ring = &*view.extended;
    let (mut factors, mut rest) = (Vec::new(), f.clone());
    let norms = norm_factors(view, f)?;
    for (index, (norm, exponent)) in norms.iter().enumerate() {
        let is_all_that_remains = index + 1 == norms.len() && *exponent == 1;
        let part = if is_all_that_remains {
            rest.clone()
        } else {
            gcd(ring, &rest, &view.extend(norm))?
        };
        let irreducibles =
            if part.degree() <= 1 || norm.degree() == part.degree() * view.degree() as u64 {
                vec![part]
            } else {
                split_translated(view, &part, attempt + 1)?
            };
        for g in irreducibles {
            rest = cofactor(ring, &rest, &g)?;
            let multiplicity = 1 + divide_out(ring, &mut rest, &g)?;
            factors.push((g, multiplicity));
        }
    }
    Ok(factors)
}

/// The irreducible factors of a squarefree `f`, found after `x -> x + s a` for small integers `s`.
fn split_translated(view: &Restriction, f: &Polynomial, attempt: u64) -> Result<Vec<Polynomial>> {
    let (ring, k) = (&*view.extended, &view.extended.field);
    // A translation fills in terms, so the first attempt moves only one variable, of least degree.
    let mut moved = f.support();
    moved.sort_by_key(|&x| f.degree_in(x));
    moved.truncate(attempt as usize);
    let mut rng = Rng::new(attempt);
    let steps: Vec<i64> = moved
        .iter()
        .map(|_| 1 + rng.below(attempt) as i64)
        .collect();
    let translate = |f: &Polynomial, sign: i64| {
        let mut images: Vec<Polynomial> = (0..ring.width()).map(|x| ring.variable(x)).collect();
        for (&x, step) in moved.iter().zip(&steps) {
            images[x] = ring.add(
                &images[x],
                &ring.constant(k.mul(&k.parameter(0), &k.int(sign * step))),
            );
        }
        ring.substitute(f, &images)
    };
    split(view, &translate(f, 1)?, attempt)?
        .iter()
        .map(|(g, _)| translate(g, -1))
        .collect()
}

/// The factors of the norm of `f`, in the restricted ring.
fn norm_factors(view: &Restriction, f: &Polynomial) -> Result<Factors> {
    let (ring, f) = (&*view.restricted, view.restrict(f));
    if f.degree_in(ring.width() - 1) == 0 {
        return Ok(super::factor(ring, &f)?
            .into_iter()
            .map(|(g, e)| (g, e * view.degree() as u32))
            .collect());
    }
    let flint = FlintView::new(ring, &[&f])
        .ok_or_else(|| Error::internal("FLINT has every prime field"))?;
    let norm = flint
        .export(&f)
        .resultant(&flint.export(&view.minpoly), flint.support.len() - 1);
    super::factor(ring, &flint.import(&norm.ok_or_else(too_large)?)?)
}
