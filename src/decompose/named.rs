//! Runs the papers' methods. Ideals go in and come out as bases for degrevlex.

use super::{Named, Part, PrimaryMethod, PrimesMethod, RadicalMethod};
use crate::context::Context;
use crate::error::{Refusal, Request, Result};
use crate::ideal;
use crate::methods::{self, Pair, abbott, gtz, gtz_generic, gtz_reduction, jambor};
use crate::methods::{krick_logar, laplagne, laplagne_noether, li, monico};
use crate::poly::parameters::Localization;
use crate::poly::{Basis, Polynomial};

/// Refuses an ideal of positive dimension, for which the methods `instead` serve.
fn check_finite(method: impl Named, basis: &Basis, instead: &'static str) -> Result<()> {
    let (name, instead) = (method.name(), Some(instead));
    super::check_finite(Request::Method { name, instead }, basis)
}

/// A minimal primary decomposition. `generators` may give the ideal more briefly than its basis.
pub fn components(
    basis: &Basis,
    generators: &[Polynomial],
    method: PrimaryMethod,
    cx: &Context,
) -> Result<Vec<Part>> {
    if method == PrimaryMethod::Gtz && !basis.is_finite() {
        return marked(gtz_reduction::decompose(basis, cx)?);
    }
    check_finite(method, basis, "`gtz`")?;
    let decompose = match method {
        PrimaryMethod::JamborBasis => jambor::basis::decompose,
        PrimaryMethod::JamborLinear => jambor::linear::decompose,
        PrimaryMethod::Monico => monico::decompose,
        PrimaryMethod::Abbott => abbott::decompose,
        PrimaryMethod::Li => li::decompose,
        PrimaryMethod::Gtz => {
            let characteristic = basis.ring().field.characteristic();
            if characteristic != 0 && characteristic <= basis.measure().degree {
                return Err(Refusal::Field {
                    method: method.name(),
                    needs: "a characteristic that is 0 or above the degree of the ideal",
                    instead: "`jambor-basis`",
                }
                .into());
            }
            let view = Localization::of_parameters(basis.ring());
            if let Some(view) = view.filter(|_| characteristic == 0 && !basis.is_unit()) {
                return Ok(isolated(gtz_generic::over_parameters(basis, &view, cx)?));
            }
            gtz::decompose
        }
    };
    methods::finite::components(basis, generators, decompose, cx).map(isolated)
}

fn isolated(pairs: Vec<Pair>) -> Vec<Part> {
    pairs
        .into_iter()
        .map(|(primary, prime)| Part::isolated(primary, prime))
        .collect()
}

/// Marks the components whose primes contain others.
fn marked(pairs: Vec<Pair>) -> Result<Vec<Part>> {
    let part = |(primary, prime): &Pair| {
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

pub fn minimal_primes(
    basis: &Basis,
    generators: &[Polynomial],
    method: PrimesMethod,
    cx: &Context,
) -> Result<Vec<Basis>> {
    match method {
        PrimesMethod::Laplagne => laplagne::minimal_primes(basis, cx),
        PrimesMethod::Primary(method) => {
            if method != PrimaryMethod::Gtz {
                check_finite(method, basis, "`laplagne` or `gtz`")?;
            }
            let parts = components(basis, generators, method, cx)?.into_iter();
            Ok(parts
                .filter(|part| !part.embedded)
                .map(|part| part.prime)
                .collect())
        }
    }
}

pub fn radical(
    basis: &Basis,
    generators: &[Polynomial],
    method: RadicalMethod,
    cx: &Context,
) -> Result<Basis> {
    let reduce = match method {
        RadicalMethod::Laplagne => return laplagne::radical(basis, cx),
        RadicalMethod::LaplagneNoether => return laplagne_noether::radical(basis, cx),
        RadicalMethod::KrickLogar => return krick_logar::radical(basis, cx),
        RadicalMethod::Jambor => jambor::radical,
        RadicalMethod::Abbott => abbott::radical,
    };
    check_finite(method, basis, "`laplagne`")?;
    methods::finite::radical(basis, generators, reduce, cx)
}
