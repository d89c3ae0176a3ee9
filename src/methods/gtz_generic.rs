//! The algorithm ZPDF over K(u), with all Gröbner bases taken in K[u, x] (Gianni, Trager and Zacharias, section 8).
//!
//! Elimination among fractions would swell. A block order with x before u gives the same bases up to factors in K[u].
//! The variables are tried before the random forms, since their minimal polynomials are far smaller.

use super::gtz::prime_in_general_position;
use super::reduction::minimal_factors;
use super::{Pair, finite, gtz, jambor};
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::field::Field;
use crate::ideal::{self, Localized};
use crate::poly::parameters::Localization;
use crate::poly::{Basis, Block, Ideal, Order, Polynomial, Ring};
use crate::random::{Purpose, Rng};

/// A primary ideal and its prime, both over K(u).
struct Piece {
    primary: Localized,
    prime: Localized,
}

/// The primary components on which u is independent, with their primes.
///
/// Two points agree on a random form with a chance of one in the size of the field. So where the characteristic is
/// not above the square of the degree, general position may not exist, and Jambor's method decomposes over K(u).
pub fn components(local: &Localized, cx: &Context) -> Result<Vec<Pair>> {
    let characteristic = local.ring().field.characteristic();
    let is_small = characteristic != 0 && characteristic <= local.degree().square();
    if local.independent.is_empty() {
        let decompose = if is_small {
            jambor::basis::decompose
        } else {
            gtz::decompose
        };
        return finite::components(&local.ideal, &[], decompose, cx);
    }
    if is_small {
        let contract = |found: &Basis| local.contract_from_fractions(found, cx);
        return finite::components(
            &local.over_fractions(cx)?,
            &[],
            jambor::basis::decompose,
            cx,
        )?
        .iter()
        .map(|(primary, prime)| Ok((contract(primary)?, contract(prime)?)))
        .collect();
    }
    let contract = |Piece { primary, prime }: Piece| {
        let contracted = prime.contract(cx)?;
        if primary.degree() == prime.degree() {
            return Ok((contracted.clone(), contracted));
        }
        Ok((primary.contract(cx)?, contracted))
    };
    pieces(local, cx)?.into_iter().map(contract).collect()
}

/// The components of a proper zero-dimensional ideal over K(t) of characteristic 0, with t in the place of u.
pub fn over_parameters(basis: &Basis, view: &Localization, cx: &Context) -> Result<Vec<Pair>> {
    let quiet = &cx.silent();
    let cleared = basis.polynomials().into_iter();
    let cleared = cleared.map(|f| view.clear_denominators(&f));
    let global = Ideal::new(&view.global, cleared.collect::<Result<_>>()?);
    let local = Localized::new(&ideal::basis(&global, quiet)?, &view.parameters, quiet)?;
    let extend = |found: &Localized| {
        let generators = found.generators.iter().map(|f| view.localize(f)).collect();
        engine::groebner(&Ideal::new(&view.local, generators), quiet)
    };
    pieces(&local, cx)?
        .iter()
        .map(|piece| Ok((extend(&piece.primary)?, extend(&piece.prime)?)))
        .collect()
}

fn pieces(local: &Localized, cx: &Context) -> Result<Vec<Piece>> {
    let (ring, quiet, mut rng) = (local.ring(), &cx.silent(), cx.rng(Purpose::Gtz));
    let (mut waiting, mut found) = (vec![(local.clone(), 0usize)], Vec::new());
    while let Some((local, round)) = waiting.pop() {
        let variable = local.dependent.iter().rev().nth(round);
        let form = match variable {
            Some(&x) => ring.variable(x),
            None => random_form(&local, round - local.dependent.len(), &mut rng),
        };
        let factors = minimal_factors(&local, &form, quiet)?;
        cx.explain(|| {
            let (degree, count) = (local.degree(), factors.len());
            format!("gtz: in degree {degree}, a minimal polynomial has {count} factors")
        });
        for f in &factors {
            let primary = match factors.len() {
                1 => local.clone(),
                _ => local.with(
                    &[ring.pow(&f.value(&local, quiet)?, f.multiplicity)?],
                    quiet,
                )?,
            };
            let prime = if primary.degree() == f.degree {
                Some(primary.clone())
            } else if variable.is_none() {
                prime(&primary, &form, quiet)?
            } else {
                None
            };
            match prime {
                Some(prime) => found.push(Piece { primary, prime }),
                None => waiting.push((primary, round + 1)),
            }
        }
    }
    Ok(found)
}

/// Its coefficients grow with the round.
fn random_form(local: &Localized, round: usize, rng: &mut Rng) -> Polynomial {
    let ring = local.ring();
    local.dependent.iter().fold(ring.zero(), |sum, &x| {
        let coefficient = ring.field.random(rng, 4 << round.min(20));
        ring.add(&sum, &ring.scale(&ring.variable(x), &coefficient))
    })
}

/// The prime of a piece on which the form has a power of one irreducible polynomial, if the piece is primary and the
/// form puts it in general position.
fn prime(piece: &Localized, form: &Polynomial, cx: &Context) -> Result<Option<Localized>> {
    let (ring, t) = (piece.ring(), piece.dependent.len());
    // The wider ring has x, then T for the form, then u.
    let images: Vec<Polynomial> = (piece.dependent.iter().map(|&x| ring.variable(x)))
        .chain([form.clone()])
        .chain(piece.independent.iter().map(|&u| ring.variable(u)))
        .collect();
    let (mut places, mut names) = (
        vec![None; ring.width()],
        vec!["@".to_string(); images.len()],
    );
    let numbered = (0..t).chain(t + 1..);
    for (&origin, place) in piece
        .dependent
        .iter()
        .chain(&piece.independent)
        .zip(numbered)
    {
        (places[origin], names[place]) = (Some(place), ring.variables[origin].clone());
    }
    let blocks = vec![Block::Lex(t + 1), Block::DegRevLex(piece.independent.len())];
    let wider = Ring::new(ring.field.clone(), names, Order::new(blocks, images.len())?);

    let up = |f: &Polynomial| wider.renamed(f, &places);
    let mut generators: Vec<Polynomial> = piece.ideal.polynomials().iter().map(up).collect();
    generators.push(wider.sub(&wider.variable(t), &up(form)));
    let blocked = engine::groebner_from_graded(&Ideal::new(&wider, generators), cx)?;

    let view = Localization::new(&wider, &(t + 1..images.len()).collect::<Vec<_>>());
    let lexicographic = view.local.with_order(Order::lex(t + 1));
    let elements: Vec<Polynomial> = (blocked.polynomials().iter())
        .map(|f| lexicographic.reordered(&view.localize(f)))
        .collect();
    let Some(prime) = prime_in_general_position(&lexicographic, &elements)? else {
        return Ok(None);
    };
    let down = |f: &Polynomial| ring.substitute(&view.clear_denominators(f)?, &images);
    let generators: Vec<Polynomial> = prime.iter().map(down).collect::<Result<_>>()?;
    piece.with(&generators, cx).map(Some)
}
