//! The default radical and decomposition in dimension zero, over perfect fields.
//!
//! The algebra is split by the factors of minimal polynomials. A piece is primary once its quotient by nilpotent
//! elements has an element whose minimal polynomial is irreducible and of full degree.

use crate::context::Context;
use crate::engine::Quotient;
use crate::engine::forms::{linear_form, separating_form};
use crate::error::Result;
use crate::field::{AnyField, Field, Scalar};
use crate::poly::factor::{self, Factors};
use crate::poly::{Basis, Polynomial, Ring};
use crate::univariate;
use rayon::prelude::*;
use std::sync::Arc;

/// The linear forms that are tried over a finite field, before any elements are.
const FINITE_FORMS: u32 = 3;
/// The total degree of pieces from which they go to different threads.
const PARALLEL_DEGREE: usize = 48;

/// A primary component and its prime.
pub type Local = (Basis, Basis);

/// The product of the distinct factors of `f`, unless that is `f`.
fn squarefree_part(field: &AnyField, f: &[Scalar]) -> Result<Option<Vec<Scalar>>> {
    let line = Ring::of_one_variable(field);
    let whole = line.univariate(f, 0);
    let repeated = factor::gcd(&line, &whole, &line.derivative(&whole, 0))?;
    if repeated.degree() == 0 {
        return Ok(None);
    }
    if field.characteristic() == 0 || field.characteristic() >= f.len() {
        return Ok(factor::divide_exact(&line, &whole, &repeated)?.map(|part| part.dense()));
    }
    let factors: Vec<_> = factor::univariate(field, f)?.into_iter().map(|(f, _)| f).collect();
    Ok(Some(univariate::product(field, &factors)))
}

/// The last variable before `end` whose minimal polynomial is not squarefree, with the squarefree part. If there is
/// none, and the later ones are settled, the algebra is reduced (Seidenberg).
fn nilpotent(algebra: &Quotient, end: usize, cx: &Context) -> Result<Option<(usize, Vec<Scalar>)>> {
    for x in algebra.staircase().variables().into_iter().rev().filter(|&x| x < end) {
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
                let Some((x, _)) = nilpotent(&fibre, ring.width(), cx)? else { break };
                squarefree_part(&ring.field, &algebra.minimal_polynomial(&ring.variable(x), cx)?)?.map(|part| (x, part))
            }
            _ => match nilpotent(&algebra, end, cx)? {
                None => break,
                found => found,
            },
        };
        if let Some((x, part)) = found {
            (algebra, end) = (algebra.modulo_values(&[(ring.variable(x), part)], cx)?, x);
            cx.explain(|| format!("a nilpotent polynomial in {} leaves degree {}", ring.variables[x], algebra.degree()));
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
        && let Some(form) = separating_form(&rational.fibre(tried as usize)?, None, cx)?
    {
        return Ok(form);
    }
    if tried < FINITE_FORMS || ring.field.order().is_none() {
        return Ok(linear_form(ring, tried + 1));
    }
    let mut rng = cx.rng(u64::from(tried) << 8);
    Ok(ring.collect(algebra.staircase().monomials.iter().map(|m| (m, ring.field.random(&mut rng, 0)))))
}

fn explain(cx: &Context, algebra: &Quotient, element: &str, factors: &Factors) {
    cx.explain(|| {
        let power = |(f, e): &(Vec<Scalar>, u32)| if *e == 1 { format!("{}", f.len() - 1) } else { format!("{}^{e}", f.len() - 1) };
        let degrees = factors.iter().map(power).collect::<Vec<_>>().join(" ");
        format!("degree {}: the minimal polynomial of {element} has factors of degrees {degrees}", algebra.degree())
    });
}

/// The components of each piece, where `variable` split them if one did.
fn of_pieces(factors: Factors, pieces: Vec<Quotient>, variable: Option<usize>, known: &Knowledge, cx: &Context) -> Result<Vec<Local>> {
    let is_large = pieces.iter().zip(&factors).filter(|(piece, (f, _))| piece.degree() >= f.len()).map(|(piece, _)| piece.degree());
    let is_large = is_large.sum::<usize>() > PARALLEL_DEGREE;
    let of_piece = |(piece, (f, e)): (Quotient, (Vec<Scalar>, u32))| {
        let mut known = Knowledge { residue: known.residue.max(f.len() - 1), ..known.clone() };
        known.settled.extend(variable.map(|x| (x, f, e)));
        search(piece, known, cx)
    };
    let found: Result<Vec<_>> = match is_large {
        true => pieces.into_par_iter().zip(factors).map(of_piece).collect(),
        false => pieces.into_iter().zip(factors).map(of_piece).collect(),
    };
    Ok(found?.concat())
}

fn search(algebra: Quotient, mut known: Knowledge, cx: &Context) -> Result<Vec<Local>> {
    let ring = algebra.ring().clone();
    let field = |primary: &Quotient, prime: &Quotient| Ok(vec![(primary.basis().clone(), prime.basis().clone())]);
    if known.residue.max(1) == algebra.degree() {
        return field(&algebra, &algebra);
    }
    // Over Q every piece must be lifted and proven, so a reduced algebra is split all at once.
    if let Quotient::Rational(rational) = &algebra
        && let Some(form) = separating_form(&rational.fibre(0)?, None, cx)?
    {
        let (factors, pieces) = algebra.split_along(&form, cx)?;
        explain(cx, &algebra, "a separating form", &factors);
        return of_pieces(factors, pieces, None, &known, cx);
    }
    let is_open = |&x: &usize| known.settled.iter().all(|settled| settled.0 != x);
    if let Some(x) = algebra.staircase().variables().into_iter().rfind(is_open) {
        let (factors, pieces) = algebra.split_along(&ring.variable(x), cx)?;
        explain(cx, &algebra, &ring.variables[x], &factors);
        drop(algebra);
        return of_pieces(factors, pieces, Some(x), &known, cx);
    }
    let nilpotent = known.settled.iter().filter(|settled| settled.2 > 1).map(|(x, f, _)| (ring.variable(*x), f.clone()));
    let reduced = algebra.modulo_values(&nilpotent.collect::<Vec<_>>(), cx)?;
    while known.residue < reduced.degree() {
        let element = next_element(&reduced, known.tried, cx)?;
        known.tried += 1;
        let factors = factor::univariate(&ring.field, &reduced.minimal_polynomial(&element, cx)?)?;
        explain(cx, &reduced, if element.degree() > 1 { "a random element" } else { "a linear form" }, &factors);
        if factors.len() > 1 {
            let (factors, pieces) = match reduced.degree() == algebra.degree() {
                true => algebra.split(&element, &factors, cx).map(|pieces| (factors, pieces))?,
                false => algebra.split_along(&element, cx)?,
            };
            return of_pieces(factors, pieces, None, &known, cx);
        }
        known.residue = known.residue.max(factors[0].0.len() - 1);
    }
    field(&algebra, &reduced)
}

/// The primary components, in no particular order.
pub fn components(algebra: &Quotient, cx: &Context) -> Result<Vec<Local>> {
    if algebra.degree() == 0 { Ok(Vec::new()) } else { search(algebra.clone(), Knowledge::default(), cx) }
}
