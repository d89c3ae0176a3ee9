//! The commands' mathematics: default pipelines, and the choice of method.

pub mod absolute;
mod answer;
pub mod by_generators;
mod describe;
mod elements;
mod factors;
mod finite;
mod harvest;
pub mod integer;
mod listing;
mod method;
mod named;
mod opening;
mod positive;
mod solve;
mod special;
pub mod unmixed;
mod verify;

pub use crate::engine::linear_forms::Rur;
pub use answer::{Component, Decomposition, Form, Measure, Part, Property, Radical};
pub use elements::{characteristic_polynomial, idempotents, minimal_polynomial, staircase};
pub use factors::{Factorisation, factor};
pub use harvest::Harvest;
pub use listing::{Entry, Extent, Given, Kind, Listing};
pub use method::{FactorMethod, IdempotentMethod, Method, MinpolyMethod, Named};
pub use method::{PrimaryMethod, PrimesMethod, RadicalMethod, TestMethod};
pub use positive::{Finding, Listener, Primary};
pub use solve::{Coordinate, Disc, Point, Wanted, is_number_field, solve};
pub use special::special;
pub use verify::{
    Claim, ClaimedComponent, ClaimedPart, GeneratedComponent, Numbers, Statement, verify,
};

use crate::context::Context;
use crate::engine;
use crate::error::{Refusal, Request, Result};
use crate::ideal::{self, Presented};
use crate::poly::{Basis, Ideal, Polynomial};
use crate::race::race;
use opening::Opening;
use positive::Question;

/// From this degree on, dense linear algebra takes seconds, and factors of the generators may get round it. Most of a
/// Milnor algebra lies in one fat point, which they split off at once.
const SPLIT_DEGREE: u32 = 1000;

/// Which ideals of a decomposition are wanted.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// The primary components, with their primes.
    Primary,
    /// The minimal primes.
    Primes,
    /// The minimal and the embedded primes.
    Associated,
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

/// The answer of `auto`. The listener hears of the components that are found in positive dimension.
pub fn by_auto(
    input: &Ideal,
    form: Form,
    goal: Goal,
    listener: Listener,
    cx: &Context,
) -> Result<Decomposition> {
    let (ideal, question) = (
        Presented::new(input),
        Question {
            goal,
            wants_bases: true,
            listener,
        },
    );
    let by_substitution = |cx: &Context| positive::degree_of_field(&ideal, cx);
    if form == Form::Summary
        && let Some(degree) = engine::degree_of_field(ideal.ideal(), &by_substitution, cx)?
    {
        return Ok(finite::of_field(degree));
    }
    let opening = match form {
        Form::Rur => opening::whole(&ideal, true, cx)?,
        Form::Gb | Form::Summary | Form::Generators => {
            opening::open(&ideal, form == Form::Summary, question, cx)?
        }
    };
    // In dimension zero every prime is minimal.
    let finite_goal = if goal == Goal::Primary {
        goal
    } else {
        Goal::Primes
    };
    let described = |found: Vec<Finding>, cx: &Context| {
        let parts = found
            .iter()
            .map(|found| part(found, goal, cx))
            .collect::<Result<_>>()?;
        describe::components(
            input,
            positive::measure(&ideal, &found, cx)?,
            parts,
            form,
            finite_goal,
            cx,
        )
    };
    let found = match opening {
        Opening::Points(points) => return Ok(finite::of_simple_points(&input.ring, points, form)),
        Opening::Basis(basis) if basis.is_finite() => {
            let as_a_whole =
                |cx: &Context| finite::decomposition(input, &basis, form, finite_goal, cx);
            let has_parameters = !input.ring.field.transcendentals().is_empty();
            if form == Form::Rur
                || basis.measure().degree < SPLIT_DEGREE && !has_parameters
                || !positive::has_reducible_generator(&ideal, cx)?
            {
                return as_a_whole(cx);
            }
            let by_factors = |cx: &Context| {
                described(
                    Question {
                        listener: None,
                        ..question
                    }
                    .by_splitting(&ideal, cx)?,
                    cx,
                )
            };
            return race(&[true, false], cx, |&is_whole, cx| {
                if is_whole {
                    as_a_whole(cx)
                } else {
                    by_factors(cx)
                }
            });
        }
        Opening::Basis(basis) => {
            describe::check_form(form, &basis)?;
            question.answer(&ideal, cx)?
        }
        Opening::Primes(primes) => question.complete(&ideal, primes, cx)?,
    };
    described(found, cx)
}

/// The component that a finding stands for.
fn part(found: &Finding, goal: Goal, cx: &Context) -> Result<Part> {
    let prime = found.prime.basis(cx)?.clone();
    let primary = if goal == Goal::Primary {
        found.primary_basis(cx)?
    } else {
        prime.clone()
    };
    Ok(Part {
        primary,
        prime,
        embedded: found.embedded,
    })
}

/// The components of `auto` under degrevlex, in no particular order, with only those bases that the search needed.
fn findings(
    ideal: &Presented,
    goal: Goal,
    listener: Listener,
    cx: &Context,
) -> Result<Vec<Finding>> {
    let question = Question {
        goal,
        wants_bases: false,
        listener,
    };
    match opening::open(ideal, false, question, cx)? {
        Opening::Primes(primes) => question.complete(ideal, primes, cx),
        Opening::Basis(_) | Opening::Points(_) => question.answer(ideal, cx),
    }
}

/// The radical by `auto` under degrevlex, with a basis only if the search needed one, and the minimal primes if it did.
pub fn presented_radical(ideal: &Presented, cx: &Context) -> Result<(Presented, Vec<Finding>)> {
    let question = Question {
        wants_bases: false,
        ..Question::of(Goal::Primes)
    };
    if let Opening::Primes(primes) = opening::open(ideal, false, question, cx)? {
        return Ok((positive::radical::of_primes(ideal, &primes, cx)?, primes));
    }
    let basis = ideal.basis(cx)?;
    let radical = if basis.is_finite() {
        finite::radical
    } else {
        positive::radical::of_basis
    };
    Ok((
        Presented::with_basis(&radical(basis, ideal.generators(), cx)?, &[]),
        Vec::new(),
    ))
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
    if input.ring.has_integers {
        return integer::primary_decomposition(input, cx);
    }
    let Method::Named(method) = method else {
        return by_auto(input, form, Goal::Primary, None, cx);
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
    if input.ring.has_integers {
        return integer::minimal_primes(input, cx);
    }
    let Method::Named(method) = method else {
        return by_auto(input, form, Goal::Primes, None, cx);
    };
    let basis = checked_basis(input, method, form, cx)?;
    let primes = named::minimal_primes(&basis, &generators(input, &basis), method, cx)?;
    let parts = primes.into_iter().map(Part::reduced).collect();
    describe::decomposition(input, &basis, parts, form, Goal::Primes, cx)
}

/// The associated primes, which are those of the method's primary decomposition.
pub fn associated_primes(
    input: &Ideal,
    method: Method<PrimaryMethod>,
    form: Form,
    cx: &Context,
) -> Result<Decomposition> {
    let Method::Named(method) = method else {
        return by_auto(input, form, Goal::Associated, None, cx);
    };
    let basis = checked_basis(input, method, form, cx)?;
    let mut parts = named::components(&basis, &generators(input, &basis), method, cx)?;
    for part in &mut parts {
        part.primary = part.prime.clone();
    }
    describe::decomposition(input, &basis, parts, form, Goal::Primes, cx)
}

pub fn radical(input: &Ideal, method: Method<RadicalMethod>, cx: &Context) -> Result<Radical> {
    if input.ring.has_integers {
        return integer::radical(input, cx);
    }
    method.check_field(&input.ring.field)?;
    let ideal = Presented::new(input);
    let (found, primes) = match method {
        Method::Named(method) => (
            named::radical(ideal.basis(cx)?, ideal.generators(), method, cx)?,
            Vec::new(),
        ),
        Method::Auto => {
            let (radical, primes) = presented_radical(&ideal, cx)?;
            (radical.basis(cx)?.clone(), primes)
        }
    };
    Ok(Radical {
        measure: positive::measure(&ideal, &primes, cx)?,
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
    let (ideal, question) = (
        Presented::new(input),
        Question {
            wants_bases: false,
            ..Question::of(Goal::Primes)
        },
    );
    let mut primes = Vec::new();
    if method == Method::Auto
        && property != Property::Maximal
        && let Opening::Primes(found) = opening::open(&ideal, false, question, cx)?
    {
        primes = found;
    }
    let found = if primes.is_empty() {
        witness_by_basis(&ideal, property, method, cx)?
    } else {
        positive::witness(&ideal, &primes, property, cx)?
    };
    let in_order = |all: Vec<Polynomial>| all.iter().map(|f| input.ring.reordered(f)).collect();
    Ok((positive::measure(&ideal, &primes, cx)?, found.map(in_order)))
}

fn witness_by_basis(
    ideal: &Presented,
    property: Property,
    method: Method<TestMethod>,
    cx: &Context,
) -> Result<Option<Vec<Polynomial>>> {
    let basis = ideal.basis(cx)?;
    if basis.is_unit() {
        return Ok((property != Property::Radical).then(|| vec![basis.ring().one()]));
    }
    if basis.is_finite() {
        return finite::witness(basis, property, method, cx);
    }
    // No ideal of positive dimension is maximal, whatever the method.
    if property == Property::Maximal {
        return Ok(Some(vec![positive::non_unit(basis, &cx.silent())?]));
    }
    if method != Method::Auto {
        let (name, instead) = (method.name(), None);
        check_finite(Request::Method { name, instead }, basis)?;
    }
    if property == Property::Radical {
        let radical = positive::radical::of_basis(basis, ideal.generators(), cx)?;
        return Ok(ideal::first_outside(basis, &radical)?.map(|f| vec![f]));
    }
    positive::witness(
        ideal,
        &Question::of(Goal::Primes).answer(ideal, cx)?,
        property,
        cx,
    )
}

/// Refuses the request for an ideal of positive dimension.
fn check_finite(request: Request, basis: &Basis) -> Result<()> {
    if basis.is_finite() {
        return Ok(());
    }
    let dimension = basis.measure().dimension;
    Err(Refusal::PositiveDimension { request, dimension }.into())
}
