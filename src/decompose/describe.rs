//! Turns components under degrevlex into the answer, in the order of the input and in the form that was asked for.

use super::answer::visible_ties;
use super::{Component, Decomposition, Form, Goal, Measure, Part, finite};
use crate::context::Context;
use crate::engine;
use crate::error::{Request, Result};
use crate::poly::{Basis, Ideal, Polynomial, monomial};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

/// Refuses a form that the ideal with this basis does not have.
pub fn check_form(form: Form, basis: &Basis) -> Result<()> {
    match form {
        Form::Rur => super::check_finite(Request::Representation, basis),
        Form::Gb | Form::Summary | Form::Generators => Ok(()),
    }
}

/// The answer for the input, whose degrevlex basis is `basis`.
pub fn decomposition(
    input: &Ideal,
    basis: &Basis,
    parts: Vec<Part>,
    form: Form,
    goal: Goal,
    cx: &Context,
) -> Result<Decomposition> {
    if basis.is_finite() {
        let pairs: Vec<_> = parts
            .into_iter()
            .map(|part| (part.primary, part.prime))
            .collect();
        return finite::answer(input, basis, &pairs, form, goal, cx);
    }
    components(input, basis.measure(), parts, form, goal, cx)
}

/// The same for an input of this measure, in a form without representations.
pub fn components(
    input: &Ideal,
    measure: Measure,
    parts: Vec<Part>,
    form: Form,
    goal: Goal,
    cx: &Context,
) -> Result<Decomposition> {
    let found = parts
        .par_iter()
        .map(|part| component(input, part, form, goal, cx));
    let mut found: Vec<Component> = found.collect::<Result<_>>()?;
    if form == Form::Summary {
        for i in visible_ties(&found) {
            found[i].primary = Some(engine::reordered(
                &parts[i].primary,
                &input.ring,
                &cx.silent(),
            )?);
        }
    }
    Ok(Decomposition::sorted(measure, found))
}

/// Whether the generators lead with distinct variables. They are then a basis in their own order, of a prime ideal.
fn is_graph(input: &Ideal) -> bool {
    let mut leads = FxHashSet::default();
    let mut leading = input.generators.iter().filter_map(Polynomial::leading);
    leading.all(|(m, _)| monomial::degree(m) == 1 && leads.insert(m))
}

fn component(
    input: &Ideal,
    part: &Part,
    form: Form,
    goal: Goal,
    cx: &Context,
) -> Result<Component> {
    let in_order = |found: &Basis| match is_graph(input) {
        true => engine::groebner(input, &cx.silent()),
        false => engine::reordered(found, &input.ring, &cx.silent()),
    };
    let printed = |found: &Basis| (form != Form::Summary).then(|| in_order(found)).transpose();
    let (measure, prime) = (part.prime.measure(), printed(&part.prime)?);
    let (degree, primary) = match goal {
        Goal::Primes | Goal::Associated => (measure.degree.clone(), None),
        Goal::Primary if part.primary == part.prime => (measure.degree.clone(), prime.clone()),
        Goal::Primary => (part.primary.measure().degree, printed(&part.primary)?),
    };
    Ok(Component {
        dimension: measure.dimension,
        degree,
        prime_degree: measure.degree,
        embedded: part.embedded,
        primary,
        prime,
        rur: None,
        absolute: None,
        characteristic: None,
    })
}
