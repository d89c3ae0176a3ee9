//! Our own JSON results as input: a basis, one component, or else the intersection of all components.

use std::rc::Rc;
use std::sync::Arc;

use serde_json::Value as Json;

use super::data::generators::Generators;
use super::data::ideals::intersection;
use super::data::space::Space;
use super::data::transfer::RingMap;
use super::data::value::Value;
use super::fault::{Fault, Outcome, refuse};
use super::overrides::{self, Overrides};
use super::{Found, plain};
use crate::context::Context;
use crate::error::Result;
use crate::field::AnyField;
use crate::poly::{Order, Polynomial, Ring};

/// The version of the format that is read.
const SCHEMA: u64 = 1;

fn text<'a>(object: &'a Json, key: &str) -> Outcome<&'a str> {
    object[key]
        .as_str()
        .map_or_else(|| refuse!("`{key}` must be a string"), Ok)
}

fn texts(object: &Json, key: &str) -> Outcome<Vec<String>> {
    let all = object[key].as_array().and_then(|all| {
        all.iter()
            .map(|item| item.as_str().map(String::from))
            .collect()
    });
    all.map_or_else(|| refuse!("`{key}` must be a list of strings"), Ok)
}

fn polynomial(space: &Arc<Space>, text: &str, key: &str) -> Outcome<Polynomial> {
    let outcome = plain::argument(text, &format!("`{key}`"), |text| plain::whole(space, text));
    Ok(outcome?)
}

fn space(result: &Json, overrides: &Overrides) -> Outcome<Arc<Space>> {
    match result["schema"].as_u64() {
        Some(SCHEMA) => {}
        Some(other) => {
            return refuse!(
                "this result has schema {other}, and this version of zdecomp reads schema {SCHEMA}"
            );
        }
        None => return refuse!("this JSON is no result of zdecomp: it has no integer `schema`"),
    }
    let ring = &result["ring"];
    let (parameters, variables) = (texts(ring, "parameters")?, texts(ring, "variables")?);
    let characteristic = text(ring, "characteristic")?
        .parse()
        .map_err(|_| Fault::invalid("`characteristic` must be a number"))?;
    let prime = || Ok(AnyField::of_characteristic(&characteristic)?);
    let algebraic = usize::from(!ring["minpoly"].is_null()).min(parameters.len());
    let mut ground = match &ring["integers"] {
        Json::Null => overrides.declared(prime, &parameters[..algebraic], &variables)?,
        Json::Bool(true) if characteristic == 0 && parameters.is_empty() => {
            overrides.declared_integers(&variables)?
        }
        _ => return refuse!("`integers` can only be true, in characteristic 0 with no parameters"),
    };
    if !ring["minpoly"].is_null() && (overrides.field.is_none() || overrides.keeps_parameters) {
        let minpoly = polynomial(
            &Arc::new(Space::of_field(ground.clone())?),
            text(ring, "minpoly")?,
            "minpoly",
        )?;
        ground =
            ground.with_minpoly(&minpoly.as_constant().unwrap_or(crate::field::Scalar::ZERO))?;
    }
    if overrides.field.is_none() || overrides.keeps_parameters {
        ground = overrides.with_parameters(&ground, &parameters[algebraic..])?;
    }
    let order = overrides::order(text(ring, "order")?, "`order`", variables.len())?;
    Space::new(ground, variables, order).map(Arc::new)
}

/// The variable of the univariate polynomials in a result: `T`, or `TT` and so on if a parameter has that name.
pub fn univariate_name(field: &AnyField) -> String {
    name_unlike(&field.parameters())
}

/// The variable of a rational univariate representation. It stands beside the ring's variables, so it avoids them too.
pub fn rur_name(ring: &Ring) -> String {
    name_unlike(&[&ring.variables[..], &ring.field.parameters()].concat())
}

/// The variable of a stored `rur`, which names it only if it is not that of other univariate polynomials.
pub fn stored_rur_name(rur: &Json, field: &AnyField) -> String {
    let named = rur["variable"].as_str();
    named.map_or_else(|| univariate_name(field), String::from)
}

fn name_unlike(taken: &[String]) -> String {
    let mut name = String::from("T");
    while taken.contains(&name) {
        name.push('T');
    }
    name
}

/// The ring of a stored result.
pub fn stored_ring(result: &Json) -> Result<Arc<Ring>> {
    Ok(space(result, &Overrides::default())
        .map_err(|fault| fault.locate("the result", "", ""))?
        .ring
        .clone())
}

fn generators(space: &Arc<Space>, object: &Json, key: &str) -> Outcome<Generators> {
    let all = texts(object, key)?;
    Ok(Generators::new(
        space,
        all.iter()
            .map(|f| polynomial(space, f, key).map(Rc::new))
            .collect::<Outcome<_>>()?,
    ))
}

/// The maximal ideal of a rational univariate representation: the kernel of the map to K[T]/(f).
fn represented(space: &Arc<Space>, rur: &Json, cx: &Context) -> Outcome<Generators> {
    let with_t = |variables: Vec<String>| {
        let order = Order::degrevlex(variables.len());
        Space::new(space.ground.clone(), variables, order).map(Arc::new)
    };
    let (line, width) = (
        with_t(vec![stored_rur_name(rur, &space.ring.field)])?,
        space.width(),
    );
    let graph = with_t(
        space
            .ring
            .variables
            .iter()
            .cloned()
            .chain([String::new()])
            .collect(),
    )?;
    let (ring, numerators) = (&graph.ring, texts(rur, "numerators")?);
    if numerators.len() != width {
        return refuse!("`numerators` must have one entry for each variable");
    }
    let read = |text, key| polynomial(&line, text, key).map(|f| ring.renamed(&f, &[Some(width)]));
    let mut all = vec![Rc::new(read(text(rur, "polynomial")?, "polynomial")?)];
    let derivative = ring.derivative(&all[0], width);
    for (i, numerator) in numerators.iter().enumerate() {
        all.push(Rc::new(ring.sub(
            &ring.mul(&derivative, &ring.variable(i))?,
            &read(numerator, "numerators")?,
        )));
    }
    let (kernel, down) = (
        Generators::new(&graph, all).eliminate(&[width], cx)?,
        RingMap::by_name(&graph, space),
    );
    Ok(Generators::new(
        space,
        kernel
            .given
            .iter()
            .map(|f| down.apply(f).map(Rc::new))
            .collect::<Outcome<_>>()?,
    ))
}

fn component(space: &Arc<Space>, component: &Json, cx: &Context) -> Outcome<Generators> {
    let has = |key: &str| !component[key].is_null();
    let is_prime = !has("multiplicity") || component["multiplicity"] == 1;
    match () {
        () if has("primary") => generators(space, component, "primary"),
        () if has("basis") => generators(space, component, "basis"),
        () if is_prime && has("prime") => generators(space, component, "prime"),
        () if is_prime && has("rur") => represented(space, &component["rur"], cx),
        () => {
            refuse!("this result does not hold its components as ideals: compute it with --form gb")
        }
    }
}

pub fn read(text: &str, overrides: &Overrides, cx: &Context) -> Outcome<Found> {
    let result: Json = serde_json::from_str(text).map_err(|error| {
        let line: usize = text
            .split_inclusive('\n')
            .take(error.line().saturating_sub(1))
            .map(str::len)
            .sum();
        Fault::invalid(format!("this is not one JSON result: {error}"))
            .at(line + error.column().saturating_sub(1))
    })?;
    let space = space(&result, overrides)?;
    if result.get("complete").is_some_and(|value| *value != true) {
        return refuse!(
            "this result is incomplete, so its components do not intersect in the ideal that was decomposed"
        );
    }
    let (name, ideal) = match result["components"].as_array().map(Vec::as_slice) {
        _ if result["basis"].is_array() => ("basis", generators(&space, &result, "basis")?),
        Some([only]) => ("component", component(&space, only, cx)?),
        Some(all) => {
            let all = all
                .iter()
                .map(|one| component(&space, one, cx).map(Value::from))
                .collect::<Outcome<Vec<_>>>()?;
            (
                "components",
                Generators::of(&space, &intersection(&space, &all, cx)?)?.copy(),
            )
        }
        None => {
            return refuse!(
                "this result holds no ideal: only those of gb, radical, primdec, minass, ass and equidim do"
            );
        }
    };
    let mut warnings = Vec::new();
    if result["proof"] != "proven" {
        warnings.push((0, "the result that is read here was not proven".to_owned()));
    }
    Ok(Found {
        ideal,
        name: name.into(),
        place: 0,
        call: None,
        warnings,
    })
}
