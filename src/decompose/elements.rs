//! Questions about the elements of a zero-dimensional quotient.

use super::{IdempotentMethod, Measure, Method, MinpolyMethod, Named, check_finite, finite};
use crate::algebra::Staircase;
use crate::context::Context;
use crate::engine::{self, Quotient};
use crate::error::{Request, Result};
use crate::field::Scalar;
use crate::ideal;
use crate::methods::abbott::minimal::{self, Powers};
use crate::methods::abbott::modular;
use crate::methods::li;
use crate::poly::{Basis, Ideal, Monomials, Polynomial};
use crate::univariate;

fn finite_basis(
    input: &Ideal,
    method: Method<impl Named>,
    request: Request,
    cx: &Context,
) -> Result<Basis> {
    method.check_field(&input.ring.field)?;
    let basis = ideal::basis(input, cx)?;
    check_finite(request, &basis)?;
    Ok(basis)
}

/// The standard monomials for the order of the input, from its degrevlex basis.
pub fn staircase(input: &Ideal, basis: &Basis, cx: &Context) -> Result<Monomials> {
    check_finite(Request::Staircase, basis)?;
    Ok(Staircase::of(&engine::reordered(basis, &input.ring, cx)?)?.monomials)
}

fn minimal(
    algebra: &Quotient,
    element: &Polynomial,
    method: Method<MinpolyMethod>,
    cx: &Context,
) -> Result<Vec<Scalar>> {
    let by = |powers: Powers, words: &str| {
        cx.explain(|| format!("{}: each power of the element is {words}", method.name()));
        minimal::minimal_polynomial(algebra.basis(), element, powers)
    };
    if algebra.degree() == 0 {
        return Ok(vec![Scalar::ONE]);
    }
    match method {
        Method::Named(MinpolyMethod::Matrix) => by(Powers::Matrix, "a product by its matrix"),
        Method::Named(MinpolyMethod::Definition) => by(Powers::Definition, "a normal form"),
        Method::Named(MinpolyMethod::Modular) => modular::minimal_polynomial(algebra, element, cx),
        Method::Auto => Ok(algebra.minimal_polynomial(element, cx)?.into()),
    }
}

/// Monic, with the lowest coefficient first.
pub fn minimal_polynomial(
    input: &Ideal,
    element: &Polynomial,
    method: Method<MinpolyMethod>,
    cx: &Context,
) -> Result<(Measure, Vec<Scalar>)> {
    let basis = finite_basis(input, method, Request::MinimalPolynomial, cx)?;
    Ok((
        basis.measure(),
        minimal(
            &Quotient::new(&basis)?,
            &ideal::into_ring(&basis, element),
            method,
            cx,
        )?,
    ))
}

/// The same. The method finds the minimal polynomial, and the degrees of its pieces give the exponents of its factors.
pub fn characteristic_polynomial(
    input: &Ideal,
    element: &Polynomial,
    method: Method<MinpolyMethod>,
    cx: &Context,
) -> Result<(Measure, Vec<Scalar>)> {
    let basis = finite_basis(input, method, Request::CharacteristicPolynomial, cx)?;
    let (algebra, element, k) = (
        Quotient::new(&basis)?,
        ideal::into_ring(&basis, element),
        &input.ring.field,
    );
    let mut found = minimal(&algebra, &element, method, cx)?;
    if found.len() <= algebra.degree() {
        let factors = algebra.characteristic_factors(&element, &found.into(), cx)?;
        found = univariate::product(
            k,
            &factors
                .iter()
                .map(|(f, e)| univariate::pow(k, f, *e))
                .collect::<Vec<_>>(),
        );
    }
    Ok((basis.measure(), found))
}

/// The primitive idempotents as normal forms, in the sequence of their components.
pub fn idempotents(
    input: &Ideal,
    method: Method<IdempotentMethod>,
    cx: &Context,
) -> Result<(Measure, Vec<Polynomial>)> {
    let basis = finite_basis(input, method, Request::Idempotents, cx)?;
    let algebra = Quotient::new(&basis)?;
    let found = if method == Method::Named(IdempotentMethod::Li) && !basis.is_unit() {
        li::idempotents(&algebra, cx)?
    } else {
        let pieces = finite::pairs(&basis, &[], cx)?
            .into_iter()
            .map(|pair| Quotient::new(&pair.0));
        let pieces: Vec<Quotient> = pieces.collect::<Result<_>>()?;
        algebra
            .idempotents(&pieces, cx)?
            .into_iter()
            .zip(pieces)
            .collect()
    };
    let mut keyed = Vec::new();
    for (e, piece) in found {
        keyed.push((
            piece.degree(),
            engine::reordered(piece.basis(), &input.ring, cx)?,
            input.ring.reordered(&e),
        ));
    }
    keyed.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| a.1.compare(&b.1)));
    let sorted: Vec<Polynomial> = keyed.into_iter().map(|entry| entry.2).collect();
    Ok((
        basis.measure(),
        engine::normal_forms(&engine::reordered(&basis, &input.ring, cx)?, &sorted)?,
    ))
}
