//! The default radical and decomposition in dimension zero.
//!
//! The algebra is split by the factors of minimal polynomials. A piece is primary once its quotient by nilpotent
//! elements has an element whose minimal polynomial is irreducible and of full degree. An inseparable piece
//! goes to Jambor's method. Over other function fields a fibre often shows that a piece is a field. If none does, the
//! polynomial of a linear form may swell, so the piece is also decomposed with its parameters as variables.

use super::generic::rational_fibre;
use crate::context::Context;
use crate::decompose::positive;
use crate::engine::linear_forms::linear_form;
use crate::engine::{self, Quotient, Splitting};
use crate::error::Result;
use crate::field::{AnyField, Field};
use crate::ideal;
use crate::methods::{Pair, explain_factors, jambor, minimal_factors, pair};
use crate::poly::factor::{self, Factors};
use crate::poly::parameters::Localization;
use crate::poly::{Basis, Ideal, Polynomial, monomial};
use crate::random::Purpose;
use crate::univariate::{self, Univariate};
use rayon::prelude::*;

/// The linear forms that are tried over a finite field, before any elements are.
const FINITE_FORMS: u32 = 3;
/// The total degree of pieces from which they go to different threads.
const PARALLEL_DEGREE: usize = 48;

/// The terms of a basis, for each dimension of the quotient, up to which it is short.
const SHORT_BASIS: usize = 2;
/// From this degree on, a tower of fields is looked for before a primitive element is.
const TOWER_DEGREE: usize = 60;
/// From this degree on, the minimal polynomial of a variable over K(t) is likely to be larger than the pieces, so the
/// points at which the variable vanishes are split off without it.
const ZERO_SPLIT_DEGREE: usize = 48;
const NAME: &str = "auto";

/// The product of the distinct factors of `f`, unless that is `f`.
fn squarefree_part(field: &AnyField, f: &Univariate) -> Result<Option<Univariate>> {
    Ok(Some(factor::squarefree_part(field, f)?).filter(|part| part.degree() < f.degree()))
}

/// The last variable before `end` whose minimal polynomial is not squarefree, with the squarefree part. If there is
/// none, and the later ones are settled, the algebra is reduced (Seidenberg).
fn nilpotent(algebra: &Quotient, end: usize, cx: &Context) -> Result<Option<(usize, Univariate)>> {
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
        if minimal.degree() == algebra.degree() {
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
        let found = match algebra.fibre(attempt, cx)? {
            // A reduced fibre proves the algebra reduced. Any other only suggests a variable.
            Some(fibre) => {
                let Some((x, _)) = nilpotent(&fibre, ring.width(), cx)? else {
                    break;
                };
                squarefree_part(
                    &ring.field,
                    &algebra.minimal_polynomial(&ring.variable(x), cx)?,
                )?
                .map(|part| (x, part))
            }
            None => {
                let Some((x, part)) = nilpotent(&algebra, end, cx)? else {
                    break;
                };
                // Only this search settles the later variables. In a fibre they may merely seem to be so.
                end = x;
                Some((x, part))
            }
        };
        if let Some((x, part)) = found {
            algebra = algebra.modulo_values(&[(ring.variable(x), part)], cx)?;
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

/// A variable that no longer splits a piece.
#[derive(Clone)]
struct Settled {
    variable: usize,
    /// The one irreducible factor of its minimal polynomial, and a bound on the power of that.
    factor: Univariate,
    exponent: u32,
}

/// What is known of a piece.
#[derive(Clone, Default)]
struct Knowledge {
    settled: Vec<Settled>,
    /// The largest degree of an irreducible minimal polynomial of any element, which the residue fields have at least.
    residue: usize,
    /// The elements other than variables that were tried.
    tried: u32,
}

/// The next element to try on a reduced algebra. A small field may lack a linear form that generates.
fn next_element(algebra: &Quotient, tried: u32, cx: &Context) -> Result<Polynomial> {
    let ring = algebra.ring();
    if let Some(form) = Quotient::separating_form(std::slice::from_ref(algebra), cx)? {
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
        .filter(|(piece, (f, _))| piece.degree() > f.degree())
        .map(|(piece, _)| piece.degree());
    let is_large = is_large.sum::<usize>() > PARALLEL_DEGREE;
    let of_piece = |(piece, (factor, exponent)): (Quotient, (Univariate, u32))| {
        let mut known = Knowledge {
            residue: known.residue.max(factor.degree()),
            ..known.clone()
        };
        known.settled.extend(variable.map(|variable| Settled {
            variable,
            factor,
            exponent,
        }));
        search(piece, known, cx)
    };
    let found: Result<Vec<_>> = match is_large {
        true => pieces.into_par_iter().zip(factors).map(of_piece).collect(),
        false => pieces.into_iter().zip(factors).map(of_piece).collect(),
    };
    Ok(found?.concat())
}

/// Linear algebra is dense. If a short basis has a polynomial in the variable alone, F4 finds the pieces sooner.
fn split_by_variable(algebra: &Quotient, x: usize, cx: &Context) -> Result<Splitting<Quotient>> {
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
        let piece = |(f, e): &(Univariate, u32)| match factors.len() {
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
        return Ok((factors, pieces).into());
    }
    algebra.split_beside_field(&ring.variable(x), cx)
}

/// The prime of a piece in which each variable is settled by a linear factor, or is given by the others.
fn rational_point(algebra: &Quotient, known: &Knowledge, cx: &Context) -> Result<Basis> {
    let (basis, ring) = (algebra.basis(), algebra.ring());
    let given = basis
        .leading_monomials()
        .enumerate()
        .filter(|(_, m)| monomial::degree(m) == 1);
    let values = known
        .settled
        .iter()
        .map(|settled| ring.univariate(&settled.factor, settled.variable));
    let generators = given
        .map(|(i, _)| basis.polynomial(i))
        .chain(values)
        .collect();
    engine::groebner(&Ideal::new(ring, generators), &cx.silent())
}

fn search(algebra: Quotient, known: Knowledge, cx: &Context) -> Result<Vec<Pair>> {
    let ring = algebra.ring().clone();
    if known.residue.max(1) == algebra.degree() {
        return Ok(vec![pair(&algebra, &algebra)]);
    }
    if algebra.fibres_show_a_field(cx)? {
        return Ok(vec![pair(&algebra, &algebra)]);
    }
    let is_open = |&x: &usize| known.settled.iter().all(|settled| settled.variable != x);
    if let Some(x) = algebra.staircase().variables().into_iter().rfind(is_open) {
        let open = algebra
            .staircase()
            .variables()
            .into_iter()
            .rev()
            .filter(is_open);
        if algebra.degree() >= ZERO_SPLIT_DEGREE
            && let Some(pieces) = algebra.split_at_zero(&open.collect::<Vec<_>>(), cx)?
        {
            let found = pieces
                .into_par_iter()
                .map(|piece| search(piece, known.clone(), cx));
            return Ok(found.collect::<Result<Vec<_>>>()?.concat());
        }
        let Splitting {
            factors,
            pieces,
            field,
        } = split_by_variable(&algebra, x, cx)?;
        if let Some(field) = &field {
            let (degree, name) = (field.degree(), &ring.variables[x]);
            cx.explain(|| format!("{NAME}: {name} generates a field of degree {degree}"));
        }
        if !factors.is_empty() {
            explain_factors(NAME, &algebra, &ring.variable(x), &factors, cx);
        }
        drop(algebra);
        let mut found = of_pieces(factors, pieces, Some(x), &known, cx)?;
        found.extend(field.map(|field| pair(&field, &field)));
        return Ok(found);
    }
    if known
        .settled
        .iter()
        .any(|settled| univariate::derivative(&ring.field, &settled.factor).is_empty())
    {
        return jambor::linear::decompose(&algebra, cx);
    }
    if known
        .settled
        .iter()
        .all(|settled| settled.factor.degree() == 1)
    {
        return Ok(vec![(
            algebra.basis().clone(),
            rational_point(&algebra, &known, cx)?,
        )]);
    }
    let nilpotent = known
        .settled
        .iter()
        .filter(|settled| settled.exponent > 1)
        .map(|settled| (ring.variable(settled.variable), settled.factor.clone()));
    let reduced = algebra.modulo_values(&nilpotent.collect::<Vec<_>>(), cx)?;
    if reduced.degree() >= TOWER_DEGREE.max(known.residue + 1) {
        let variables: Vec<_> = known
            .settled
            .iter()
            .map(|settled| (settled.variable, &settled.factor))
            .collect();
        if reduced.is_shown_a_field(&variables, cx)? {
            cx.explain(|| {
                format!(
                    "{NAME}: in degree {}, Frobenius shows a tower of fields",
                    reduced.degree()
                )
            });
            return Ok(vec![pair(&algebra, &reduced)]);
        }
    }
    let view = Localization::of_parameters(&ideal::graded(&ring));
    let Some(view) = view.filter(|_| known.residue < reduced.degree()) else {
        return by_elements(&algebra, &reduced, known, cx);
    };
    if reduced.degree() < algebra.degree() && reduced.fibres_show_a_field(cx)?
        || has_a_field_as_fibre(&reduced, cx)?
    {
        return Ok(vec![pair(&algebra, &reduced)]);
    }
    let with_variables = |cx: &Context| positive::over_parameters(algebra.basis(), &view, cx);
    if !reduced.is_interpolated() {
        return with_variables(cx);
    }
    engine::exact_or_interpolated(cx, with_variables, |cx| {
        by_elements(&algebra, &reduced, known.clone(), cx).map(Some)
    })
}

fn has_a_field_as_fibre(algebra: &Quotient, cx: &Context) -> Result<bool> {
    let Some(fibre) = rational_fibre(algebra, cx)? else {
        return Ok(false);
    };
    let is_field =
        matches!(&components(&fibre, &cx.silent())?[..], [(primary, prime)] if primary == prime);
    if is_field {
        cx.explain(|| {
            format!(
                "{NAME}: in degree {}, a fibre over Q is a field",
                fibre.degree()
            )
        });
    }
    Ok(is_field)
}

/// The components of an algebra, by elements of its separable quotient `reduced`, until one generates that or splits it.
fn by_elements(
    algebra: &Quotient,
    reduced: &Quotient,
    mut known: Knowledge,
    cx: &Context,
) -> Result<Vec<Pair>> {
    while known.residue < reduced.degree() {
        let element = next_element(reduced, known.tried, cx)?;
        known.tried += 1;
        let factors = minimal_factors(NAME, reduced, &element, cx)?;
        if factors.len() > 1 {
            let (factors, pieces) = match reduced.degree() == algebra.degree() {
                true => algebra
                    .split(&element, &factors, cx)
                    .map(|pieces| (factors, pieces))?,
                false => algebra.split_along(&element, cx)?,
            };
            return of_pieces(factors, pieces, None, &known, cx);
        }
        known.residue = known.residue.max(factors[0].0.degree());
    }
    Ok(vec![pair(algebra, reduced)])
}

/// The primary components of a proper ideal, in no particular order.
pub fn components(algebra: &Quotient, cx: &Context) -> Result<Vec<Pair>> {
    search(algebra.clone(), Knowledge::default(), cx)
}
