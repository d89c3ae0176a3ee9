//! Radicals, minimal primes and primary decompositions in any dimension.
//!
//! All work is done under degrevlex, and only the answer is converted to the order of the input.

mod auto;
mod embedded;
mod equations;
mod fibre;
mod isolated;
mod monomial;
mod primes;
mod property;
mod simplify;
mod split;

pub use property::witness;

use super::{Component, Decomposition, Form, Method, Radical, finite};
use crate::context::Context;
use crate::engine;
use crate::error::{Error, Result};
use crate::ideal::{self, Localized};
use crate::methods::{Pair, gtz_reduction, krick_logar, laplagne};
use crate::poly::parameters::Localization;
use crate::poly::{Basis, Ideal, Polynomial};
use rayon::prelude::*;

/// A primary component under degrevlex.
#[derive(Clone)]
pub struct Part {
    pub primary: Basis,
    pub prime: Basis,
    pub embedded: bool,
}

impl Part {
    fn isolated(primary: Basis, prime: Basis) -> Part {
        Part {
            primary,
            prime,
            embedded: false,
        }
    }
}

/// `basis` is the degrevlex basis of `input`, here and below.
pub fn radical(input: &Ideal, basis: &Basis, method: Method, cx: &Context) -> Result<Radical> {
    let quiet = &cx.silent();
    let found = match method {
        Method::Auto => auto::radical(basis, &generators(input, basis), cx)?,
        Method::Laplagne => {
            laplagne::run(basis, |local| Ok(vec![fibre::radical(local, quiet)?]), cx)?.radical
        }
        Method::KrickLogar => {
            krick_logar::radical(basis, |local| fibre::radical(local, quiet), cx)?
        }
        _ => return Err(needs_dimension_zero(method, basis, "`laplagne`")),
    };
    Ok(Radical {
        measure: basis.measure(),
        basis: engine::reordered(&found, &input.ring, quiet)?,
    })
}

pub fn minimal_primes(
    input: &Ideal,
    basis: &Basis,
    method: Method,
    form: Form,
    cx: &Context,
) -> Result<Decomposition> {
    check_form(form, basis)?;
    let primes = match method {
        Method::Auto => auto::minimal_primes(basis, &generators(input, basis), cx)?,
        Method::Laplagne => {
            laplagne::run(basis, |local| fibre::primes(local, &cx.silent()), cx)?.parts
        }
        Method::Gtz => by_gtz(basis, cx)?
            .into_iter()
            .filter(|part| !part.embedded)
            .map(|part| part.prime)
            .collect(),
        _ => return Err(needs_dimension_zero(method, basis, "`laplagne` or `gtz`")),
    };
    if form == Form::Rur {
        return Ok(Decomposition::sorted(
            basis.measure(),
            finite::represented(input, primes, cx)?,
        ));
    }
    let found = primes
        .par_iter()
        .map(|prime| component(input, None, prime, false, form, cx));
    Ok(Decomposition::sorted(
        basis.measure(),
        found.collect::<Result<_>>()?,
    ))
}

pub fn primary_decomposition(
    input: &Ideal,
    basis: &Basis,
    method: Method,
    form: Form,
    cx: &Context,
) -> Result<Decomposition> {
    check_form(form, basis)?;
    let parts = match method {
        Method::Auto => auto::components(basis, &generators(input, basis), cx)?,
        Method::Gtz => with_standard_embedded_components(by_gtz(basis, cx)?, basis, cx)?,
        _ => return Err(needs_dimension_zero(method, basis, "`gtz`")),
    };
    let found = parts.par_iter().map(|part| {
        component(
            input,
            Some(&part.primary),
            &part.prime,
            part.embedded,
            form,
            cx,
        )
    });
    Ok(Decomposition::sorted(
        basis.measure(),
        found.collect::<Result<_>>()?,
    ))
}

fn generators(input: &Ideal, basis: &Basis) -> Vec<Polynomial> {
    input
        .generators
        .iter()
        .filter(|f| !f.is_zero())
        .map(|f| ideal::into_ring(basis, f))
        .collect()
}

fn needs_dimension_zero(method: Method, basis: &Basis, instead: &str) -> Error {
    super::needs_dimension_zero(
        &format!("`{}`", method.name()),
        basis,
        &format!("use {instead}, or `auto`"),
    )
}

fn check_form(form: Form, basis: &Basis) -> Result<()> {
    if form == Form::Rur && !basis.is_finite() {
        return Err(super::needs_dimension_zero(
            "`--form rur`",
            basis,
            "use `gb` or `summary`",
        ));
    }
    Ok(())
}

fn component(
    input: &Ideal,
    primary: Option<&Basis>,
    prime: &Basis,
    embedded: bool,
    form: Form,
    cx: &Context,
) -> Result<Component> {
    let printed = |found: &Basis| {
        (form != Form::Summary).then(|| engine::reordered(found, &input.ring, &cx.silent()))
    };
    let (measure, printed_prime) = (prime.measure(), printed(prime).transpose()?);
    let (degree, primary) = match primary {
        None => (measure.degree.clone(), None),
        Some(primary) if primary == prime => (measure.degree.clone(), printed_prime.clone()),
        Some(primary) => (primary.measure().degree, printed(primary).transpose()?),
    };
    let (dimension, prime_degree) = (measure.dimension, measure.degree);
    Ok(Component {
        dimension,
        degree,
        prime_degree,
        embedded,
        primary,
        prime: printed_prime,
        rur: None,
    })
}

/// General position is sure to exist only in characteristic 0. Elsewhere Jambor's method decomposes over K(u).
fn by_gtz(basis: &Basis, cx: &Context) -> Result<Vec<Part>> {
    let quiet = &cx.silent();
    let method = if basis.ring().field.characteristic() == 0 {
        Method::Gtz
    } else {
        Method::JamborBasis
    };
    let reduce = |local: &Localized| {
        let contract = |found: &Basis| local.contract_from_fractions(found, quiet);
        let parts = finite_components(&local.over_fractions(quiet)?, method, quiet)?;
        parts
            .iter()
            .map(|part| Ok((contract(&part.primary)?, contract(&part.prime)?)))
            .collect()
    };
    let pairs = gtz_reduction::decompose(basis, reduce, cx)?;
    let part = |(primary, prime): &(Basis, Basis)| {
        let mut embedded = false;
        for (_, other) in pairs.iter().filter(|(_, other)| other != prime) {
            embedded = embedded || ideal::contains(prime, other)?;
        }
        Ok(Part {
            primary: primary.clone(),
            prime: prime.clone(),
            embedded,
        })
    };
    pairs.iter().map(part).collect()
}

/// Embedded components are not unique. Every method prints the same ones.
fn with_standard_embedded_components(
    mut parts: Vec<Part>,
    basis: &Basis,
    cx: &Context,
) -> Result<Vec<Part>> {
    if parts.iter().any(|part| part.embedded) {
        let standard = auto::components(basis, &[], &cx.silent())?;
        for part in parts.iter_mut().filter(|part| part.embedded) {
            let same = standard.iter().find(|other| other.prime == part.prime);
            part.primary = same
                .ok_or_else(|| Error::internal("two methods disagree on a prime"))?
                .primary
                .clone();
        }
    }
    Ok(parts)
}

/// The components of a zero-dimensional ideal over K(t), from those of its contraction to K[x, t].
pub fn over_parameters(basis: &Basis, view: &Localization, cx: &Context) -> Result<Vec<Pair>> {
    let (ring, quiet) = (basis.ring(), &cx.silent());
    let cleared = basis
        .polynomials()
        .iter()
        .map(|f| view.clear_denominators(&view.local.reordered(f)))
        .collect::<Result<_>>()?;
    let contraction = Localized::new(
        &ideal::basis(&Ideal::new(&view.global, cleared), quiet)?,
        &view.parameters,
        quiet,
    )?
    .contract(quiet)?;
    let extend = |found: &Basis| {
        let generators = Localized::new(found, &view.parameters, quiet)?.generators;
        let local = Ideal::new(
            &view.local,
            generators.iter().map(|f| view.localize(f)).collect(),
        );
        engine::reordered(&engine::groebner(&local, quiet)?, ring, quiet)
    };
    auto::components(&contraction, &[], cx)?
        .iter()
        .map(|part| Ok((extend(&part.primary)?, extend(&part.prime)?)))
        .collect()
}

fn finite_radical(basis: &Basis, cx: &Context) -> Result<Basis> {
    finite::radical(
        &Ideal::new(basis.ring(), Vec::new()),
        basis,
        Method::Auto,
        cx,
    )
}

fn finite_primes(basis: &Basis, cx: &Context) -> Result<Vec<Basis>> {
    Ok(finite::pairs(basis, &[], Method::Auto, cx)?
        .into_iter()
        .map(|pair| pair.1)
        .collect())
}

fn finite_components(basis: &Basis, method: Method, cx: &Context) -> Result<Vec<Part>> {
    Ok(finite::pairs(basis, &[], method, cx)?
        .into_iter()
        .map(|(primary, prime)| Part::isolated(primary, prime))
        .collect())
}
