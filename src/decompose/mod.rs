//! The commands' mathematics: default pipelines, and the choice of method.

mod answer;
mod describe;
mod elements;
mod factors;
mod finite;
mod method;
mod named;
mod positive;
mod solve;
mod verify;

pub use crate::engine::linear_forms::Rur;
pub use answer::{Component, Decomposition, Form, Measure, Part, Property, Radical};
pub use elements::{characteristic_polynomial, idempotents, minimal_polynomial, staircase};
pub use factors::{Factorisation, factor};
pub use method::{FactorMethod, IdempotentMethod, Method, MinpolyMethod, Named};
pub use method::{PrimaryMethod, PrimesMethod, RadicalMethod, TestMethod};
pub use solve::{Coordinate, Point, Wanted, solve};
pub use verify::{Claim, ClaimedComponent, Numbers, Statement, verify};

use crate::context::Context;
use crate::engine::{self, Finding};
use crate::error::{Refusal, Request, Result};
use crate::ideal;
use crate::poly::{Basis, Ideal, Polynomial};

/// Whether the primary ideals are wanted, or only the minimal primes.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Primary,
    Primes,
}

/// What is known of an ideal after its first Gröbner step.
enum Start {
    /// The degrevlex basis.
    Basis(Basis),
    /// Over Q, forms without bases may be answered before the basis is known, and without it.
    Answered(Decomposition),
}

fn start(input: &Ideal, form: Form, cx: &Context) -> Result<Start> {
    if form == Form::Gb {
        return ideal::basis(input, cx).map(Start::Basis);
    }
    let graded = input.reordered(&ideal::graded(&input.ring));
    Ok(match engine::points_or_basis(&graded, cx)? {
        Finding::Points(points) => Start::Answered(finite::of_points(
            &input.ring,
            points.into_iter().map(|rur| (rur, 1)).collect(),
            form,
            Goal::Primes,
        )),
        Finding::Basis(basis) => Start::Basis(basis),
    })
}

/// The nonzero generators of the input, in the ring of its basis.
fn generators(input: &Ideal, basis: &Basis) -> Vec<Polynomial> {
    input
        .generators
        .iter()
        .filter(|f| !f.is_zero())
        .map(|f| ideal::into_ring(basis, f))
        .collect()
}

fn by_auto(input: &Ideal, form: Form, goal: Goal, cx: &Context) -> Result<Decomposition> {
    let basis = match start(input, form, cx)? {
        Start::Answered(answer) => return Ok(answer),
        Start::Basis(basis) => basis,
    };
    if basis.is_finite() {
        return finite::decomposition(input, &basis, form, goal, cx);
    }
    describe::check_form(form, &basis)?;
    let generators = generators(input, &basis);
    let parts = match goal {
        Goal::Primary => positive::components(&basis, &generators, cx)?,
        Goal::Primes => positive::minimal_primes(&basis, &generators, cx)?
            .into_iter()
            .map(Part::reduced)
            .collect(),
    };
    describe::decomposition(input, &basis, parts, form, goal, cx)
}

/// The degrevlex basis, if the method works over the field and the ideal can be given in the form.
fn checked_basis(input: &Ideal, method: impl Named, form: Form, cx: &Context) -> Result<Basis> {
    method.check_field(&input.ring.field)?;
    let basis = ideal::basis(input, cx)?;
    describe::check_form(form, &basis)?;
    Ok(basis)
}

pub fn primary_decomposition(
    input: &Ideal,
    method: Method<PrimaryMethod>,
    form: Form,
    cx: &Context,
) -> Result<Decomposition> {
    let Method::Named(method) = method else {
        return by_auto(input, form, Goal::Primary, cx);
    };
    let basis = checked_basis(input, method, form, cx)?;
    let parts = named::components(&basis, &generators(input, &basis), method, cx)?;
    describe::decomposition(input, &basis, parts, form, Goal::Primary, cx)
}

pub fn minimal_primes(
    input: &Ideal,
    method: Method<PrimesMethod>,
    form: Form,
    cx: &Context,
) -> Result<Decomposition> {
    let Method::Named(method) = method else {
        return by_auto(input, form, Goal::Primes, cx);
    };
    let basis = checked_basis(input, method, form, cx)?;
    let primes = named::minimal_primes(&basis, &generators(input, &basis), method, cx)?;
    let parts = primes.into_iter().map(Part::reduced).collect();
    describe::decomposition(input, &basis, parts, form, Goal::Primes, cx)
}

pub fn radical(input: &Ideal, method: Method<RadicalMethod>, cx: &Context) -> Result<Radical> {
    method.check_field(&input.ring.field)?;
    let basis = ideal::basis(input, cx)?;
    let generators = generators(input, &basis);
    let found = match method {
        Method::Named(method) => named::radical(&basis, &generators, method, cx)?,
        Method::Auto if basis.is_finite() => finite::radical(&basis, &generators, cx)?,
        Method::Auto => positive::radical(&basis, &generators, cx)?,
    };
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
    method: Method<TestMethod>,
    cx: &Context,
) -> Result<(Measure, Option<Vec<Polynomial>>)> {
    method.check_field(&input.ring.field)?;
    let basis = ideal::basis(input, cx)?;
    let found = if basis.is_unit() {
        (property != Property::Radical).then(|| vec![input.ring.one()])
    } else if basis.is_finite() {
        finite::witness(&basis, property, method, cx)?
    } else {
        // No ideal of positive dimension is maximal, whatever the method.
        if method != Method::Auto && property != Property::Maximal {
            let (name, instead) = (method.name(), None);
            check_finite(Request::Method { name, instead }, &basis)?;
        }
        positive::witness(&basis, &generators(input, &basis), property, cx)?
    };
    Ok((
        basis.measure(),
        found.map(|all| all.iter().map(|f| input.ring.reordered(f)).collect()),
    ))
}

/// Refuses the request for an ideal of positive dimension.
fn check_finite(request: Request, basis: &Basis) -> Result<()> {
    if basis.is_finite() {
        return Ok(());
    }
    let dimension = basis.measure().dimension;
    Err(Refusal::PositiveDimension { request, dimension }.into())
}
