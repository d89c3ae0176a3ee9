//! Radicals and decompositions in dimension zero: the choice of method, and the answer in the form that was asked for.
//!
//! The basis that comes in, and the ideals that the methods give, are for degrevlex.

mod auto;
mod monomial_or_principal;
mod property;
mod represent;

pub use property::witness;

use super::{Component, Decomposition, Form, Goal, Measure, Method, Rur};
use crate::context::Context;
use crate::engine::{self, Quotient};
use crate::error::{Error, Result};
use crate::field::AnyField;
use crate::ideal;
use crate::methods::{Pair, abbott, gtz, jambor, li, monico};
use crate::poly::parameters::Restriction;
use crate::poly::{Basis, Ideal, Polynomial, Ring};
use rayon::prelude::*;
use rug::Integer;

/// The terms of all components from which they are converted on different threads.
const PARALLEL_TERMS: usize = 2000;

/// The view with the algebraic generator as a variable, if the method works there. `auto` does so for the kernels of
/// the prime field, and Jambor's methods do over an imperfect field, to take roots of coefficients.
fn restriction(basis: &Basis, method: Method) -> Option<Restriction> {
    Restriction::new(basis.ring())
        .filter(|_| method == Method::Auto || !basis.ring().field.is_perfect())
}

fn graded_generators(input: &Ideal, basis: &Basis) -> Vec<Polynomial> {
    input
        .generators
        .iter()
        .map(|f| ideal::into_ring(basis, f))
        .collect()
}

/// The components with their primes. `generators` may give the ideal more briefly than its basis.
pub fn pairs(
    basis: &Basis,
    generators: &[Polynomial],
    method: Method,
    cx: &Context,
) -> Result<Vec<Pair>> {
    if basis.is_unit() {
        return Ok(Vec::new());
    }
    if let Some(found) = (method == Method::Auto)
        .then(|| monomial_or_principal::components(basis, cx).transpose())
        .flatten()
    {
        return found;
    }
    if let Some(view) = restriction(basis, method) {
        let found = pairs(&view.restrict_basis(basis), &[], method, cx)?;
        return Ok(found
            .iter()
            .map(|(primary, prime)| (view.extend_basis(primary), view.extend_basis(prime)))
            .collect());
    }
    let (algebra, characteristic) = (
        Quotient::generated_by(basis, generators)?,
        basis.ring().field.characteristic(),
    );
    match method {
        Method::JamborBasis => jambor::basis::decompose(&algebra, cx),
        Method::JamborLinear => jambor::linear::decompose(&algebra, cx),
        Method::Monico => monico::decompose(&algebra, cx),
        Method::Abbott => abbott::decompose(&algebra, cx),
        Method::Li => li::decompose(&algebra, cx),
        Method::Gtz if characteristic != 0 && characteristic <= algebra.degree() => {
            Err(Error::invalid(
                "`gtz` needs a characteristic that is 0 or above the degree of the ideal: use `jambor-basis`, or `auto`",
            ))
        }
        Method::Gtz => gtz::decompose(&algebra, cx),
        _ => auto::components(&algebra, cx),
    }
}

fn reduced(
    basis: &Basis,
    generators: &[Polynomial],
    method: Method,
    cx: &Context,
) -> Result<Basis> {
    if let Some(view) = restriction(basis, method) {
        return Ok(view.extend_basis(&reduced(&view.restrict_basis(basis), &[], method, cx)?));
    }
    let algebra = Quotient::generated_by(basis, generators)?;
    let found = match method {
        Method::Abbott => abbott::radical(&algebra, cx)?,
        Method::Auto if basis.ring().field.is_perfect() => auto::reduced(&algebra, cx)?,
        _ => jambor::radical(&algebra, cx)?,
    };
    Ok(found.basis().clone())
}

pub fn radical(input: &Ideal, basis: &Basis, method: Method, cx: &Context) -> Result<Basis> {
    if basis.is_unit() {
        return Ok(basis.clone());
    }
    let plain = (method == Method::Auto)
        .then(|| monomial_or_principal::radical(basis, cx).transpose())
        .flatten();
    plain.unwrap_or_else(|| reduced(basis, &graded_generators(input, basis), method, cx))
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
    }
}

/// The answer from the representations of the primes, with their multiplicities.
pub fn of_points(ring: &Ring, points: Vec<(Rur, u32)>, form: Form, goal: Goal) -> Decomposition {
    let degree =
        |rur: &Rur, multiplicity: u32| Integer::from(rur.polynomial.len() - 1) * multiplicity;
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
    method: Method,
    form: Form,
    goal: Goal,
    cx: &Context,
) -> Result<Decomposition> {
    if method == Method::Auto
        && form != Form::Gb
        && matches!(basis.ring().field, AnyField::Word(_))
        && let Some(points) = represent::all_at_once(basis, form, cx)?
    {
        return Ok(of_points(&input.ring, points, form, goal));
    }
    let found = pairs(basis, &graded_generators(input, basis), method, cx)?;
    let rurs = if form == Form::Rur {
        represent::one_by_one(&found, cx)?
    } else {
        Vec::new()
    };
    Ok(Decomposition::sorted(
        basis.measure(),
        described(input, &found, rurs, form == Form::Gb, goal, cx)?,
    ))
}

/// The minimal primes that another method found, in the form `Rur`.
pub fn represented(input: &Ideal, primes: Vec<Basis>, cx: &Context) -> Result<Vec<Component>> {
    let found: Vec<Pair> = primes
        .into_iter()
        .map(|prime| (prime.clone(), prime))
        .collect();
    described(
        input,
        &found,
        represent::one_by_one(&found, cx)?,
        false,
        Goal::Primes,
        cx,
    )
}

/// The components with their representations, in the sequence that the form `Gb` has. Bases decide among equal degrees.
pub fn numbered_points(input: &Ideal, cx: &Context) -> Result<Decomposition> {
    let basis = match super::basis_or_answer(input, Method::Auto, Form::Rur, cx)? {
        Err(found) if found.components.is_sorted_by(|a, b| a.degree < b.degree) => {
            return Ok(found);
        }
        Err(_) => ideal::basis(input, cx)?,
        Ok(basis) if basis.is_finite() => basis,
        Ok(basis) => {
            return Err(super::needs_dimension_zero(
                "`solve`",
                &basis,
                "cut it down with --add, or take a --component of `primdec`",
            ));
        }
    };
    let found = pairs(&basis, &graded_generators(input, &basis), Method::Auto, cx)?;
    let rurs = represent::one_by_one(&found, cx)?;
    Ok(Decomposition::sorted(
        basis.measure(),
        described(input, &found, rurs, true, Goal::Primary, cx)?,
    ))
}
