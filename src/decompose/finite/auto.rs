//! The default radical and decomposition in dimension zero.
//!
//! The algebra is split by the factors of minimal polynomials. A piece is primary once its quotient by nilpotent
//! elements has an element whose minimal polynomial is irreducible and of full degree. An inseparable piece
//! goes to Jambor's method. Over other function fields the polynomial of a linear form would swell, so there a piece
//! is decomposed with its parameters as variables.

use crate::context::Context;
use crate::decompose::positive;
use crate::engine::linear_forms::{linear_form, separating_form};
use crate::engine::{self, Quotient};
use crate::error::Result;
use crate::field::{AnyField, Field, Scalar};
use crate::ideal;
use crate::methods::{Pair, explain_factors, jambor, minimal_factors, pair};
use crate::poly::factor::{self, Factors};
use crate::poly::parameters::Localization;
use crate::poly::{Polynomial, monomial};
use crate::random::Purpose;
use crate::univariate;
use rayon::prelude::*;
use std::sync::Arc;

/// The linear forms that are tried over a finite field, before any elements are.
const FINITE_FORMS: u32 = 3;
/// The total degree of pieces from which they go to different threads.
const PARALLEL_DEGREE: usize = 48;

/// The terms of a basis, for each dimension of the quotient, up to which it is short.
const SHORT_BASIS: usize = 2;
/// From this degree on, a tower of fields is looked for before a primitive element is.
const TOWER_DEGREE: usize = 60;
const NAME: &str = "auto";

/// The product of the distinct factors of `f`, unless that is `f`.
fn squarefree_part(field: &AnyField, f: &[Scalar]) -> Result<Option<Vec<Scalar>>> {
    Ok(Some(factor::squarefree_part(field, f)?).filter(|part| part.len() < f.len()))
}

/// The last variable before `end` whose minimal polynomial is not squarefree, with the squarefree part. If there is
/// none, and the later ones are settled, the algebra is reduced (Seidenberg).
fn nilpotent(algebra: &Quotient, end: usize, cx: &Context) -> Result<Option<(usize, Vec<Scalar>)>> {
    for x in algebra
        .staircase()
        .variables()
        .into_iter()
        .rev()
        .filter(|&x| x < end)
    {
        let minimal = algebra.minimal_polynomial(&algebra.ring().variable(x), cx)?;
        if let Some(part) = squarefree_part(&algebra.ring().field, &minimal)? {
            return Ok(Some((x, part)));
        }
        if minimal.len() > algebra.degree() {
            break;
        }
    }
    Ok(None)
}

/// The quotient by the nilradical.
pub fn reduced(algebra: &Quotient, cx: &Context) -> Result<Quotient> {
    let (mut algebra, ring) = (algebra.clone(), algebra.ring());
    let mut end = ring.width();
    for attempt in 0.. {
        let found = match &algebra {
            // A reduced fibre proves the algebra reduced. Any other only suggests a variable.
            Quotient::Rational(rational) => {
                let fibre = Quotient::Word(Arc::new(rational.fibre(attempt)?));
                let Some((x, _)) = nilpotent(&fibre, ring.width(), cx)? else {
                    break;
                };
                squarefree_part(
                    &ring.field,
                    &algebra.minimal_polynomial(&ring.variable(x), cx)?,
                )?
                .map(|part| (x, part))
            }
            _ => match nilpotent(&algebra, end, cx)? {
                None => break,
                found => found,
            },
        };
        if let Some((x, part)) = found {
            (algebra, end) = (algebra.modulo_values(&[(ring.variable(x), part)], cx)?, x);
            cx.explain(|| {
                format!(
                    "a nilpotent polynomial in {} leaves degree {}",
                    ring.variables[x],
                    algebra.degree()
                )
            });
        }
    }
    Ok(algebra)
}

/// What is known of a piece.
#[derive(Clone, Default)]
struct Knowledge {
    /// The variables that no longer split it, each with the factor of its minimal polynomial and a bound on the power.
    settled: Vec<(usize, Vec<Scalar>, u32)>,
    /// The largest degree of such a factor for any element, which the residue fields have at least.
    residue: usize,
    /// The elements other than variables that were tried.
    tried: u32,
}

/// The next element to try on a reduced algebra. A small field may lack a linear form that generates.
fn next_element(algebra: &Quotient, tried: u32, cx: &Context) -> Result<Polynomial> {
    let ring = algebra.ring();
    if let Quotient::Rational(rational) = algebra
        && let Some(form) = separating_form(&[rational.fibre(tried as usize)?], cx)?
    {
        return Ok(form);
    }
    if tried < FINITE_FORMS || ring.field.order().is_none() {
        return Ok(linear_form(ring, tried + 1));
    }
    let mut rng = cx.rng(Purpose::PrimitiveElement).branch(tried.into());
    Ok(ring.collect(
        algebra
            .staircase()
            .monomials
            .iter()
            .map(|m| (m, ring.field.random(&mut rng, 0))),
    ))
}

/// The components of each piece, where `variable` split them if one did.
fn of_pieces(
    factors: Factors,
    pieces: Vec<Quotient>,
    variable: Option<usize>,
    known: &Knowledge,
    cx: &Context,
) -> Result<Vec<Pair>> {
    let is_large = pieces
        .iter()
        .zip(&factors)
        .filter(|(piece, (f, _))| piece.degree() >= f.len())
        .map(|(piece, _)| piece.degree());
    let is_large = is_large.sum::<usize>() > PARALLEL_DEGREE;
    let of_piece = |(piece, (f, e)): (Quotient, (Vec<Scalar>, u32))| {
        let mut known = Knowledge {
            residue: known.residue.max(f.len() - 1),
            ..known.clone()
        };
        known.settled.extend(variable.map(|x| (x, f, e)));
        search(piece, known, cx)
    };
    let found: Result<Vec<_>> = match is_large {
        true => pieces.into_par_iter().zip(factors).map(of_piece).collect(),
        false => pieces.into_iter().zip(factors).map(of_piece).collect(),
    };
    Ok(found?.concat())
}

/// Linear algebra is dense. If a short basis has a polynomial in the variable alone, F4 finds the pieces sooner.
fn split_by_variable(
    algebra: &Quotient,
    x: usize,
    cx: &Context,
) -> Result<(Factors, Vec<Quotient>)> {
    let (basis, ring) = (algebra.basis(), algebra.ring());
    let is_short = basis
        .rows()
        .iter()
        .map(|row| row.columns.len())
        .sum::<usize>()
        <= SHORT_BASIS * algebra.degree();
    let power = basis
        .leading_monomials()
        .position(|m| monomial::pure_power(m) == Some(x))
        .filter(|_| is_short);
    if let Some(minimal) = power
        .map(|i| basis.polynomial(i))
        .filter(|f| f.support() == [x])
    {
        let factors = factor::univariate(&ring.field, &minimal.dense())?;
        let piece = |(f, e): &(Vec<Scalar>, u32)| match factors.len() {
            1 => Ok(Some(algebra.clone())),
            _ => {
                let power = ring.univariate(&univariate::pow(&ring.field, f, *e), x);
                engine::sum_in_words(basis, power, &cx.silent())?
                    .as_ref()
                    .map(Quotient::new)
                    .transpose()
            }
        };
        let pieces = factors.iter().map(piece).collect::<Result<Option<_>>>()?;
        let pieces = pieces.map_or_else(|| algebra.split(&ring.variable(x), &factors, cx), Ok)?;
        return Ok((factors, pieces));
    }
    algebra.split_along(&ring.variable(x), cx)
}

fn search(algebra: Quotient, mut known: Knowledge, cx: &Context) -> Result<Vec<Pair>> {
    let ring = algebra.ring().clone();
    if known.residue.max(1) == algebra.degree() {
        return Ok(vec![pair(&algebra, &algebra)]);
    }
    let is_open = |&x: &usize| known.settled.iter().all(|settled| settled.0 != x);
    if let Some(x) = algebra.staircase().variables().into_iter().rfind(is_open) {
        let (factors, pieces) = split_by_variable(&algebra, x, cx)?;
        explain_factors(NAME, &algebra, &ring.variable(x), &factors, cx);
        drop(algebra);
        return of_pieces(factors, pieces, Some(x), &known, cx);
    }
    if known
        .settled
        .iter()
        .any(|(_, f, _)| univariate::derivative(&ring.field, f).is_empty())
    {
        return jambor::linear::decompose(&algebra, cx);
    }
    let nilpotent = known
        .settled
        .iter()
        .filter(|settled| settled.2 > 1)
        .map(|(x, f, _)| (ring.variable(*x), f.clone()));
    let reduced = algebra.modulo_values(&nilpotent.collect::<Vec<_>>(), cx)?;
    if let Quotient::Rational(rational) = &reduced
        && reduced.degree() >= TOWER_DEGREE.max(known.residue + 1)
    {
        let variables: Vec<_> = known.settled.iter().map(|(x, f, _)| (*x, &f[..])).collect();
        if rational.is_shown_a_field(&variables, cx)? {
            cx.explain(|| {
                format!(
                    "{NAME}: in degree {}, Frobenius shows a tower of fields",
                    reduced.degree()
                )
            });
            return Ok(vec![pair(&algebra, &reduced)]);
        }
    }
    if known.residue < reduced.degree()
        && let Some(view) = Localization::of_parameters(&ideal::graded(&ring))
    {
        return positive::over_parameters(algebra.basis(), &view, cx);
    }
    while known.residue < reduced.degree() {
        let element = next_element(&reduced, known.tried, cx)?;
        known.tried += 1;
        let factors = minimal_factors(NAME, &reduced, &element, cx)?;
        if factors.len() > 1 {
            let (factors, pieces) = match reduced.degree() == algebra.degree() {
                true => algebra
                    .split(&element, &factors, cx)
                    .map(|pieces| (factors, pieces))?,
                false => algebra.split_along(&element, cx)?,
            };
            return of_pieces(factors, pieces, None, &known, cx);
        }
        known.residue = known.residue.max(factors[0].0.len() - 1);
    }
    Ok(vec![pair(&algebra, &reduced)])
}

/// The primary components of a proper ideal, in no particular order.
pub fn components(algebra: &Quotient, cx: &Context) -> Result<Vec<Pair>> {
    search(algebra.clone(), Knowledge::default(), cx)
}
