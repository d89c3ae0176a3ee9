//! The commands' mathematics: default pipelines, and the choice of method.

mod answer;
mod elements;
mod factors;
mod finite;
mod positive;
mod solve;
mod verify;

pub use crate::engine::linear_forms::Rur;
pub use answer::{Component, Decomposition, Form, Measure, Method, Property, Radical};
pub use elements::{characteristic_polynomial, idempotents, minimal_polynomial, staircase};
pub use factors::{Factorisation, factor};
pub use solve::{Coordinate, Point, Wanted, solve};
pub use verify::{Claim, ClaimedComponent, Numbers, Statement, verify};

use crate::context::Context;
use crate::engine::{self, Survey};
use crate::error::{Error, Result};
use crate::field::AnyField;
use crate::ideal;
use crate::poly::{Basis, Ideal, Polynomial};

/// Whether the primary ideals are wanted, or only the minimal primes.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Primary,
    Primes,
}

/// The degrevlex basis. Over Q, forms without bases may be answered before that is known, and without it.
fn basis_or_answer(
    input: &Ideal,
    method: Method,
    form: Form,
    cx: &Context,
) -> Result<std::result::Result<Basis, Decomposition>> {
    if input.ring.field != AnyField::Rational || method != Method::Auto || form == Form::Gb {
        return ideal::basis(input, cx).map(Ok);
    }
    let graded = input.reordered(&ideal::graded(&input.ring));
    Ok(
        match Survey::new(&graded, cx)?.points(&graded.generators, cx)? {
            Ok(points) => Err(finite::of_points(
                &input.ring,
                points.into_iter().map(|rur| (rur, 1)).collect(),
                form,
                Goal::Primes,
            )),
            Err(basis) => Ok(basis),
        },
    )
}

fn decomposition(
    input: &Ideal,
    method: Method,
    form: Form,
    goal: Goal,
    cx: &Context,
) -> Result<Decomposition> {
    method.check_field(&input.ring.field)?;
    match basis_or_answer(input, method, form, cx)? {
        Err(answer) => Ok(answer),
        Ok(basis) if basis.is_unit() || basis.is_finite() && method != Method::Laplagne => {
            finite::decomposition(input, &basis, method, form, goal, cx)
        }
        Ok(basis) if goal == Goal::Primary => {
            positive::primary_decomposition(input, &basis, method, form, cx)
        }
        Ok(basis) => positive::minimal_primes(input, &basis, method, form, cx),
    }
}

pub fn primary_decomposition(
    input: &Ideal,
    method: Method,
    form: Form,
    cx: &Context,
) -> Result<Decomposition> {
    decomposition(input, method, form, Goal::Primary, cx)
}

pub fn minimal_primes(
    input: &Ideal,
    method: Method,
    form: Form,
    cx: &Context,
) -> Result<Decomposition> {
    decomposition(input, method, form, Goal::Primes, cx)
}

pub fn radical(input: &Ideal, method: Method, cx: &Context) -> Result<Radical> {
    method.check_field(&input.ring.field)?;
    let basis = ideal::basis(input, cx)?;
    if !basis.is_unit()
        && (!basis.is_finite() || matches!(method, Method::Laplagne | Method::KrickLogar))
    {
        return positive::radical(input, &basis, method, cx);
    }
    let found = finite::radical(input, &basis, method, cx)?;
    Ok(Radical {
        measure: basis.measure(),
        basis: engine::reordered(&found, &input.ring, cx)?,
    })
}

/// The measure of the ideal, and a witness unless the property holds:
/// - not radical: f outside I, with a power in I;
/// - not primary: f and g with fg in I, where f is outside I and g outside √I;
/// - not prime: f and g outside I, with fg in I;
/// - not maximal: f outside I that is no unit modulo I;
/// - the unit ideal, which is only radical: 1.
pub fn witness(
    input: &Ideal,
    property: Property,
    method: Method,
    cx: &Context,
) -> Result<(Measure, Option<Vec<Polynomial>>)> {
    method.check_field(&input.ring.field)?;
    let basis = ideal::basis(input, cx)?;
    let found = if basis.is_unit() {
        (property != Property::Radical).then(|| vec![input.ring.one()])
    } else if basis.is_finite() {
        finite::witness(&basis, property, method, cx)?
    } else if method == Method::Auto || property == Property::Maximal {
        positive::witness(input, &basis, property, cx)?
    } else {
        return Err(needs_dimension_zero(
            &format!("`{}`", method.name()),
            &basis,
            "use `auto`",
        ));
    };
    Ok((
        basis.measure(),
        found.map(|all| all.iter().map(|f| input.ring.reordered(f)).collect()),
    ))
}

/// The refusal of `what` for an ideal of positive dimension.
fn needs_dimension_zero(what: &str, basis: &Basis, advice: &str) -> Error {
    let dimension = basis.measure().dimension;
    Error::invalid(format!(
        "{what} needs a zero-dimensional ideal, and this one has dimension {dimension}: {advice}"
    ))
}
