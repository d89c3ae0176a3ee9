//! The values of the systems' decompositions, for a script that goes on to use one.

use std::cell::LazyCell;
use std::rc::Rc;

use super::generators::Generators;
use super::ideals::intersection;
use super::lazy::Lazy;
use super::value::{Shape, Value};
use crate::context::Context;
use crate::decompose::{self, Component, Form, Method};
use crate::ideal;
use crate::input::fault::{Outcome, refuse};
use crate::poly::Basis;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Radical,
    MinimalPrimes,
    AssociatedPrimes,
    PrimaryIdeals,
    /// Singular's list of pairs of a primary ideal and its prime.
    PrimaryPairs,
    /// The intersection of the primary components of the highest dimension.
    Hull,
    IsPrime,
    IsPrimary,
}

impl Question {
    pub fn named(name: &str) -> Option<Question> {
        Some(match name {
            "radical" | "radicalZ" | "radicalEHV" | "radicalZD" | "zeroRad" => Question::Radical,
            "minimalPrimes" | "minprimes" | "decompose" | "minAssGTZ" | "minAssChar"
            | "minAssZ" | "minAssZD" => Question::MinimalPrimes,
            "associatedPrimes" | "ass" => Question::AssociatedPrimes,
            "primaryDecomposition" => Question::PrimaryIdeals,
            "primdecGTZ" | "primdecSY" | "primdecZ" | "primdecZD" => Question::PrimaryPairs,
            "topComponents" | "equidimMax" | "equidimMaxEHV" => Question::Hull,
            "isPrime" => Question::IsPrime,
            "isPrimary" => Question::IsPrimary,
            _ => return None,
        })
    }
}

/// The answer, which is computed when it is first read.
pub fn postponed(question: Question, ideal: Rc<Generators>, cx: &Context) -> Value {
    let (space, cx) = (ideal.space.clone(), cx.clone());
    Value::Lazy(Rc::new(Lazy::Postponed {
        space,
        is_ideal: matches!(question, Question::Radical | Question::Hull),
        value: LazyCell::new(Box::new(move || answer(question, &ideal, &cx))),
    }))
}

/// The equidimensional parts of a proper ideal that is not zero and has no embedded component, with their dimensions.
pub fn parts_by_dimension(
    ideal: Rc<Generators>,
    cx: &Context,
) -> Outcome<Vec<(Rc<Generators>, i64)>> {
    let (space, dimension) = (ideal.space.clone(), ideal.measure(cx)?.dimension);
    let codimension = space.width() as i64 - dimension;
    if dimension < 0 || codimension == 0 {
        return refuse!("this is understood for a proper ideal that is not zero");
    }
    // A complete intersection is unmixed, by Macaulay's theorem.
    if dimension == 0 || ideal.given.len() as i64 == codimension {
        return Ok(vec![(ideal, dimension)]);
    }
    let graded = ideal.ideal().reordered(&ideal::graded(&space.ring));
    let components =
        decompose::primary_decomposition(&graded, Method::Auto, Form::Gb, cx)?.components;
    if components.iter().any(|component| component.embedded) {
        return refuse!("this depends on the embedded components that the system chooses");
    }
    let mut parts = Vec::new();
    for dimension in 0..=dimension {
        let own = components.iter().filter(|own| own.dimension == dimension);
        let bases: Vec<Basis> = own.filter_map(|own| own.primary.clone()).collect();
        if !bases.is_empty() {
            let basis = ideal::intersect_all(&ideal::graded(&space.ring), &bases, cx)?;
            parts.push((Rc::new(Generators::computed(&space, basis, cx)), dimension));
        }
    }
    Ok(parts)
}

fn answer(question: Question, ideal: &Generators, cx: &Context) -> Outcome<Value> {
    let space = &ideal.space;
    let graded = ideal.ideal().reordered(&ideal::graded(&space.ring));
    space.check_integers(&graded.generators)?;
    let components = match question {
        Question::Radical => return Ok(ideal.radical(cx)?.into()),
        Question::MinimalPrimes => decompose::minimal_primes(&graded, Method::Auto, Form::Gb, cx)?,
        _ => decompose::primary_decomposition(&graded, Method::Auto, Form::Gb, cx)?,
    }
    .components;
    let value = |basis: &Option<Basis>| match basis {
        Some(basis) => Ok(Generators::computed(space, basis.clone(), cx).into()),
        None => refuse!("this decomposition has no bases"),
    };
    let item = |component: &Component| match question {
        Question::MinimalPrimes | Question::AssociatedPrimes => value(&component.prime),
        Question::PrimaryPairs => Value::collect(
            Shape::List,
            [&component.primary, &component.prime].map(value),
        ),
        _ => value(&component.primary),
    };
    match (question, &components[..]) {
        (Question::IsPrime, [only]) => Ok(Value::Bool(only.degree == only.prime_degree)),
        (Question::IsPrime | Question::IsPrimary, all) => Ok(Value::Bool(all.len() == 1)),
        // Singular's versions differ in what they give for the unit ideal.
        (Question::PrimaryPairs | Question::Hull, []) => {
            refuse!("the decomposition of the unit ideal is not understood as a value")
        }
        (Question::Hull, [first, ..]) => {
            let top = components
                .iter()
                .filter(|own| own.dimension == first.dimension);
            intersection(space, &top.map(item).collect::<Outcome<Vec<_>>>()?, cx)
        }
        _ => Ok(Value::collect(Shape::List, components.iter().map(item))?.unordered()),
    }
}
