//! Factoring one polynomial, over the field or over a tower of extensions that a maximal ideal M defines.
//!
//! The primes of M + (f) are the M + (g) for the irreducible factors g, and the multiplicities are their exponents
//! (Abbott, Bigatti, Palezzato and Robbiano, section 4; Li, Example 3). In a block order g is an element of the basis.

use super::{FactorMethod, Form, Method, PrimaryMethod, Property};
use crate::context::Context;
use crate::engine;
use crate::error::{Error, Refusal, Result};
use crate::field::Scalar;
use crate::poly::{Ideal, Order, Polynomial, Ring, monomial};
use std::sync::Arc;

/// A polynomial as a unit times powers of monic irreducible ones.
pub struct Factorisation {
    pub unit: Polynomial,
    pub factors: Vec<(Polynomial, u32)>,
}

/// `tower` generates the maximal ideal, in the variables that it mentions. Without it the field is the ring's own.
pub fn factor(
    ring: &Ring,
    f: &Polynomial,
    tower: &[Polynomial],
    method: Method<FactorMethod>,
    cx: &Context,
) -> Result<Factorisation> {
    method.check_field(&ring.field)?;
    let mut found = if method == Method::Auto && tower.iter().all(Polynomial::is_zero) {
        let unit = ring.constant(f.leading().map_or(Scalar::ZERO, |(_, c)| c.clone()));
        Factorisation {
            unit,
            factors: crate::poly::factor::factor(ring, f)?,
        }
    } else {
        by_components(ring, f, tower, method, cx)?
    };
    found.factors.sort_by(|(f, _), (g, _)| {
        f.degree()
            .cmp(&g.degree())
            .then_with(|| g.terms().cmp(f.terms()))
    });
    Ok(found)
}

/// The ring of two blocks of variables, each in its own order, and the place there of each variable.
fn blocked(ring: &Ring, blocks: [&[usize]; 2]) -> Result<(Arc<Ring>, Vec<Option<usize>>)> {
    let (origins, orders) = (
        blocks.concat(),
        blocks.map(|block| ring.order.restricted(block)),
    );
    let order = Order::new(
        [orders[0].blocks(), orders[1].blocks()].concat(),
        origins.len(),
    )?;
    let names = origins.iter().map(|&x| ring.variables[x].clone()).collect();
    Ok((
        Ring::new(ring.field.clone(), names, order),
        (0..ring.width())
            .map(|x| origins.iter().position(|&y| y == x))
            .collect(),
    ))
}

fn by_components(
    ring: &Ring,
    f: &Polynomial,
    tower: &[Polynomial],
    method: Method<FactorMethod>,
    cx: &Context,
) -> Result<Factorisation> {
    let is_bound = |x: &usize| tower.iter().any(|g| g.degree_in(*x) > 0);
    let bound: Vec<usize> = (0..ring.width()).filter(is_bound).collect();
    let free: Vec<usize> = f.support().into_iter().filter(|x| !is_bound(x)).collect();
    if free.len() > 1 && method != Method::Auto {
        return Err(Refusal::Multivariate {
            method: method.name(),
        }
        .into());
    }
    let (field, places) = blocked(ring, [&[], &bound])?;
    let maximal = Ideal::new(
        &field,
        tower.iter().map(|g| field.renamed(g, &places)).collect(),
    );
    if super::witness(&maximal, Property::Maximal, Method::Auto, &cx.silent())?
        .1
        .is_some()
    {
        return Err(Error::invalid(
            "the ideal defines no field: it is not maximal in the variables that it mentions",
        ));
    }
    let (whole, places) = blocked(ring, [&free, &bound])?;
    let mut ideal = Ideal::new(
        &whole,
        tower.iter().map(|g| whole.renamed(g, &places)).collect(),
    );
    let f = engine::normal_forms(
        &engine::groebner_in_any_order(&ideal, cx)?,
        &[whole.renamed(f, &places)],
    )?
    .remove(0);
    let origins: Vec<Option<usize>> = free.iter().chain(&bound).copied().map(Some).collect();
    let lead = f.leading().map_or(&[][..], |(m, _)| &m[..free.len()]);
    let top = whole.collect(
        f.terms()
            .filter(|(m, _)| m.starts_with(lead))
            .map(|(m, c)| (m, c.clone())),
    );
    let unit = ring.renamed(
        &top,
        &[&vec![None; free.len()], &origins[free.len()..]].concat(),
    );
    if monomial::is_one(lead) {
        return Ok(Factorisation {
            unit,
            factors: Vec::new(),
        });
    }
    ideal.generators.push(f);
    let factor = |component: super::Component| {
        let prime = component.prime?;
        let multiplicity = (component.degree / component.prime_degree).to_u32()?;
        Some((
            ring.renamed(&whole.monic(&prime.polynomial(prime.len() - 1)), &origins),
            multiplicity,
        ))
    };
    let method = method.map(|method| match method {
        FactorMethod::Li => PrimaryMethod::Li,
        FactorMethod::Abbott => PrimaryMethod::Abbott,
    });
    let factors = super::primary_decomposition(&ideal, method, Form::Gb, cx)?
        .components
        .into_iter()
        .map(factor)
        .collect::<Option<_>>();
    Ok(Factorisation {
        unit,
        factors: factors.ok_or_else(|| Error::internal("a component has no prime"))?,
    })
}
