//! Radicals and decompositions in dimension zero: the route of `auto`, and the answer in the form that was asked for.
//!
//! The basis that comes in, and the ideals that the methods give, are for degrevlex.

mod auto;
mod generic;
mod monomial_or_principal;
mod product;
mod property;
mod represent;

pub use product::has_factors;
pub use property::witness;

use super::answer::visible_ties;
use super::opening::{self, Opening};
use super::{Component, Decomposition, Form, Goal, Measure, Rur, generators};
use crate::context::Context;
use crate::engine::{self, Quotient};
use crate::error::{Request, Result};
use crate::field::AnyField;
use crate::ideal::Presented;
use crate::methods::{Pair, jambor};
use crate::poly::parameters::Restriction;
use crate::poly::{Basis, Ideal, Polynomial, Ring};
use product::Product;
use rayon::prelude::*;
use rug::Integer;

/// The terms of all components from which they are converted on different threads.
const PARALLEL_TERMS: usize = 2000;
/// The components of a list of points that share a linear form. One that separates a whole grid is hard to find.
const POINTS_TOGETHER: usize = 16;

/// The components with their primes. `generators` may give the ideal more briefly than its basis.
pub fn pairs(basis: &Basis, generators: &[Polynomial], cx: &Context) -> Result<Vec<Pair>> {
    if basis.is_unit() {
        return Ok(Vec::new());
    }
    if let Some(found) = monomial_or_principal::components(basis, cx)? {
        return Ok(found);
    }
    if let Some(product) = Product::new(basis)? {
        let (of_factor, whole) = (
            |b: &Basis| pairs(b, &[], cx),
            |b: &Basis| in_quotient(b, &[], cx),
        );
        return product.components(&of_factor, &whole, cx);
    }
    in_quotient(basis, generators, cx)
}

/// The components by linear algebra in the whole quotient.
fn in_quotient(basis: &Basis, generators: &[Polynomial], cx: &Context) -> Result<Vec<Pair>> {
    // With the algebraic generator as a variable, the kernels of the prime field do the work.
    if let Some(view) = Restriction::new(basis.ring()) {
        let found = pairs(&view.restrict_basis(basis), &[], cx)?;
        return Ok(found
            .iter()
            .map(|(primary, prime)| (view.extend_basis(primary), view.extend_basis(prime)))
            .collect());
    }
    auto::components(&Quotient::generated_by(basis, generators)?, cx)
}

fn reduced(basis: &Basis, generators: &[Polynomial], cx: &Context) -> Result<Basis> {
    if basis.ring().field.is_perfect()
        && let Some(product) = Product::new(basis)?
    {
        return product.radical(|factor| radical(factor, &[], cx), cx);
    }
    if let Some(view) = Restriction::new(basis.ring()) {
        return Ok(view.extend_basis(&reduced(&view.restrict_basis(basis), &[], cx)?));
    }
    let algebra = Quotient::generated_by(basis, generators)?;
    let found = if basis.ring().field.is_perfect() {
        auto::reduced(&algebra, cx)?
    } else {
        jambor::radical(&algebra, cx)?
    };
    Ok(found.basis().clone())
}

pub fn radical(basis: &Basis, generators: &[Polynomial], cx: &Context) -> Result<Basis> {
    if basis.is_unit() {
        return Ok(basis.clone());
    }
    match monomial_or_principal::radical(basis, cx)? {
        Some(found) => Ok(found),
        None => reduced(basis, generators, cx),
    }
}

fn numbers(degree: Integer, prime_degree: Integer) -> Component {
    Component {
        dimension: 0,
        degree,
        prime_degree,
        embedded: false,
        primary: None,
        prime: None,
        rur: None,
        absolute: None,
        characteristic: None,
    }
}

/// The answer for a radical ideal, from the representations of its primes.
pub fn of_simple_points(ring: &Ring, points: Vec<Rur>, form: Form) -> Decomposition {
    of_points(
        ring,
        points.into_iter().map(|rur| (rur, 1)).collect(),
        form,
        Goal::Primes,
    )
}

/// The summary of a maximal ideal of this degree.
pub fn of_field(degree: usize) -> Decomposition {
    let measure = Measure {
        dimension: 0,
        degree: degree.into(),
    };
    Decomposition::sorted(measure, vec![numbers(degree.into(), degree.into())])
}

/// The answer from the representations of the primes, with their multiplicities.
pub fn of_points(ring: &Ring, points: Vec<(Rur, u32)>, form: Form, goal: Goal) -> Decomposition {
    let degree =
        |rur: &Rur, multiplicity: u32| Integer::from(rur.polynomial.degree()) * multiplicity;
    let measure = Measure {
        dimension: 0,
        degree: points.iter().map(|(rur, count)| degree(rur, *count)).sum(),
    };
    let component = |(rur, multiplicity): (Rur, u32)| {
        let numbers = numbers(
            degree(
                &rur,
                if goal == Goal::Primes {
                    1
                } else {
                    multiplicity
                },
            ),
            degree(&rur, 1),
        );
        Component {
            rur: (form == Form::Rur).then(|| Rur {
                form: ring.reordered(&rur.form),
                ..rur
            }),
            ..numbers
        }
    };
    Decomposition::sorted(measure, points.into_iter().map(component).collect())
}

/// The components in the order of the input: with their bases if `bases` says so, and with `rurs` where there are any.
fn described(
    input: &Ideal,
    found: &[Pair],
    rurs: Vec<Option<Rur>>,
    bases: bool,
    goal: Goal,
    cx: &Context,
) -> Result<Vec<Component>> {
    let (ring, quiet) = (&input.ring, &cx.silent());
    let component = |(i, (primary, prime)): (usize, &Pair)| {
        let prime_degree = prime.measure().degree;
        let is_prime = goal == Goal::Primes || primary == prime;
        let mut found = numbers(
            if is_prime {
                prime_degree.clone()
            } else {
                primary.measure().degree
            },
            prime_degree,
        );
        found.rur = rurs.get(i).cloned().flatten().map(|rur| Rur {
            form: ring.reordered(&rur.form),
            ..rur
        });
        if bases || !rurs.is_empty() && found.rur.is_none() {
            found.prime = Some(engine::reordered(prime, ring, quiet)?);
        }
        if bases && goal == Goal::Primary {
            found.primary = if is_prime {
                found.prime.clone()
            } else {
                Some(engine::reordered(primary, ring, quiet)?)
            };
        }
        Ok(found)
    };
    let terms: usize = found
        .iter()
        .flat_map(|pair| pair.0.rows())
        .map(|row| row.columns.len())
        .sum();
    if terms > PARALLEL_TERMS && !ring.order.is_degrevlex() {
        return found.par_iter().enumerate().map(component).collect();
    }
    found.iter().enumerate().map(component).collect()
}

pub fn decomposition(
    input: &Ideal,
    basis: &Basis,
    form: Form,
    goal: Goal,
    cx: &Context,
) -> Result<Decomposition> {
    if form != Form::Gb
        && matches!(basis.ring().field, AnyField::Word(_))
        && Product::new(basis)?.is_none()
        && let Some(points) = represent::all_at_once(basis, form, cx)?
    {
        let found = of_points(&input.ring, points, form, goal);
        if form == Form::Rur || visible_ties(&found.components).is_empty() {
            return Ok(found);
        }
    }
    let found = pairs(basis, &generators(input, basis), cx)?;
    answer(input, basis, &found, form, goal, cx)
}

/// The answer from the components with their primes.
pub fn answer(
    input: &Ideal,
    basis: &Basis,
    found: &[Pair],
    form: Form,
    goal: Goal,
    cx: &Context,
) -> Result<Decomposition> {
    let rurs = if form == Form::Rur {
        represent::one_by_one(found, cx)?
    } else {
        Vec::new()
    };
    let mut components = described(input, found, rurs, form == Form::Gb, goal, cx)?;
    if form == Form::Summary {
        for i in visible_ties(&components) {
            components[i].primary =
                Some(engine::reordered(&found[i].0, &input.ring, &cx.silent())?);
        }
    }
    Ok(Decomposition::sorted(basis.measure(), components))
}

/// The representation of a maximal ideal, unless no linear form generates its field separably.
pub fn representation(prime: &Basis, cx: &Context) -> Result<Option<Rur>> {
    let found = represent::one_by_one(&[(prime.clone(), prime.clone())], cx)?;
    Ok(found.into_iter().flatten().next())
}

/// The components with their representations, in the sequence that the form `Gb` has. Bases decide among equal degrees.
pub fn numbered_points(input: &Ideal, cx: &Context) -> Result<Decomposition> {
    let ideal = Presented::new(input);
    if let Opening::Points(points) = opening::whole(&ideal, true, cx)? {
        let found = of_simple_points(&input.ring, points, Form::Rur);
        if found.components.is_sorted_by(|a, b| a.degree < b.degree) {
            return Ok(found);
        }
    }
    let basis = ideal.basis(cx)?.clone();
    super::check_finite(Request::Points, &basis)?;
    let found = pairs(&basis, &generators(input, &basis), cx)?;
    let rurs = found
        .chunks(POINTS_TOGETHER)
        .map(|some| represent::one_by_one(some, cx));
    let rurs = rurs.collect::<Result<Vec<_>>>()?.concat();
    Ok(Decomposition::sorted(
        basis.measure(),
        described(input, &found, rurs, true, Goal::Primary, cx)?,
    ))
}
