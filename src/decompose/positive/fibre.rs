//! The primes of an ideal over K(u), contracted to K[u, x].
//!
//! A special fibre is asked first. Where no leading coefficient vanishes the quotient is free over K[u], so a reduced
//! fibre makes it regular there, hence reduced over K(u), and a fibre that is a field makes it a field. A component
//! of degree k over K(u) shows in every reduced fibre over a perfect field as points whose degrees sum to k.
//! What fibres leave open is decided by minimal polynomials over K(u), and the inseparable rest by Jambor's methods.

use super::slice;
use crate::context::Context;
use crate::decompose::{self, Form, Method};
use crate::error::Result;
use crate::field::{Field, Scalar};
use crate::ideal::Localized;
use crate::methods::{self, jambor, reduction};
use crate::poly::{Basis, Polynomial, factor};
use crate::random::{Purpose, Rng};
use rayon::prelude::*;
use rug::Integer;

/// How many points are tried for the fibres of one question.
const POINTS: u32 = 8;
/// How many fibres that are not reduced, or that split, are taken as a sign that the generic one does too.
const DOUBTS: usize = 3;
/// Up to this degree over K(u), minimal polynomials cost less than slices.
const FIBRE_DEGREE: u32 = 8;
/// How many random elements are tried, after the variables, before the arithmetic moves to K(u).
const RANDOM_ELEMENTS: u32 = 4;

/// Some minimal primes of top dimension, and whether they are known to be all the minimal primes.
pub fn some_primes(
    ideal: &Basis,
    is_irreducible: bool,
    cx: &Context,
) -> Result<(Vec<Basis>, bool)> {
    let local = Localized::with_small_fibre(ideal, cx)?;
    let found = if is_irreducible {
        vec![local.contract(cx)?]
    } else {
        primes(&local, cx)?
    };
    let complete = local.independent.is_empty() || matches!(&found[..], [only] if only == ideal);
    Ok((found, complete))
}

/// The minimal primes on which u is independent.
pub fn primes(local: &Localized, cx: &Context) -> Result<Vec<Basis>> {
    if local.independent.is_empty() {
        return super::finite_primes(&local.ideal, cx);
    }
    let degree = local.degree();
    if degree == 0 {
        return Ok(Vec::new());
    }
    if degree == 1 {
        return Ok(vec![local.contract(cx)?]);
    }
    for f in &local.generators {
        let mut factors = factor::factor(local.ring(), f)?;
        factors.retain(|(g, _)| local.dependent.iter().any(|&x| g.degree_in(x) > 0));
        if !matches!(factors[..], [(_, 1)]) {
            return split(local, factors.into_iter().map(|(g, _)| g).collect(), cx);
        }
    }
    if fibres_show_a_field(local, cx)? {
        return Ok(vec![local.contract(cx)?]);
    }
    for element in elements(local, &mut cx.rng(Purpose::FibreElements)) {
        match &reduction::minimal_factors(local, &element?, cx)?[..] {
            [only] if only.multiplicity == 1 && degree == only.degree => {
                return Ok(vec![local.contract(cx)?]);
            }
            [only] if only.multiplicity == 1 => {}
            factors => {
                let values = factors.iter().map(|f| f.value(local, cx));
                return split(local, values.collect::<Result<_>>()?, cx);
            }
        }
    }
    let found = methods::finite::components(
        &local.over_fractions(cx)?,
        &[],
        jambor::linear::decompose,
        cx,
    )?;
    found
        .iter()
        .map(|(_, prime)| local.contract_from_fractions(prime, cx))
        .collect()
}

/// The primes on which one of the factors vanishes.
fn split(local: &Localized, factors: Vec<Polynomial>, cx: &Context) -> Result<Vec<Basis>> {
    let part = |f: Polynomial| {
        let local = local.with(&[f], cx)?;
        // The fibres of a product of varieties never show a field, but its slices do.
        if local.degree() > FIBRE_DEGREE && slice::examine(&local.ideal, cx)?.is_irreducible {
            return Ok(vec![local.contract(cx)?]);
        }
        primes(&local, cx)
    };
    let parts = factors.into_par_iter().map(part);
    let mut found = parts.collect::<Result<Vec<_>>>()?.concat();
    found.sort_by(Basis::compare);
    found.dedup();
    Ok(found)
}

/// The fibres over some points where the quotient is free.
fn fibres<'a>(local: &'a Localized, cx: &'a Context) -> impl Iterator<Item = Result<Basis>> + 'a {
    let (mut rng, k) = (cx.rng(Purpose::FibrePoints), &local.ring().field);
    (0..POINTS).filter_map(move |attempt| {
        let point: Vec<Scalar> = local
            .independent
            .iter()
            .map(|_| k.random(&mut rng, 4 + 4 * attempt))
            .collect();
        local.fibre(&point, cx).transpose()
    })
}

fn fibres_show_a_field(local: &Localized, cx: &Context) -> Result<bool> {
    let k = &local.ring().field;
    let ends = Integer::from(1) | Integer::from(1) << local.degree().to_u32().unwrap_or(0);
    let (mut possible, mut doubts) = (Integer::from(-1), 0);
    for fibre in fibres(local, cx) {
        let points =
            decompose::primary_decomposition(&fibre?.ideal(), Method::Auto, Form::Summary, cx)?
                .components;
        let reduced = points
            .iter()
            .all(|point| point.degree == point.prime_degree);
        if reduced && (points.len() == 1 || k.is_perfect()) {
            let degrees = points.iter().map(|point| point.degree.to_usize_wrapping());
            possible &= factor::sums_of_degrees(degrees);
            if possible == ends {
                return Ok(true);
            }
        }
        // Over a finite field the fibres of a field split as a rule.
        doubts += usize::from(!reduced || !k.is_finite());
        if doubts == DOUBTS {
            break;
        }
    }
    Ok(false)
}

/// The variables, and then linear forms in them. A tiny field has few constants, so u supplies coefficients too.
fn elements<'a>(
    local: &'a Localized,
    rng: &'a mut Rng,
) -> impl Iterator<Item = Result<Polynomial>> + 'a {
    let ring = local.ring();
    let form = move |round: u32| {
        local.dependent.iter().try_fold(ring.zero(), |sum, &x| {
            let mut coefficient = ring.constant(ring.field.random(rng, round));
            if round >= RANDOM_ELEMENTS / 2 && rng.below(2) == 0 {
                let u = local.independent[rng.below(local.independent.len() as u64) as usize];
                coefficient = ring.add(&coefficient, &ring.variable(u));
            }
            Ok(ring.add(&sum, &ring.mul(&coefficient, &ring.variable(x))?))
        })
    };
    local
        .dependent
        .iter()
        .rev()
        .map(|&x| Ok(ring.variable(x)))
        .chain((0..RANDOM_ELEMENTS).map(form))
}
