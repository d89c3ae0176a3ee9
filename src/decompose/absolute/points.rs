//! One of the conjugate points of a maximal ideal. Its least field is the residue field.

use super::{Absolute, Conjugate, generator, with_generator};
use crate::context::Context;
use crate::decompose::{self, Component, Decomposition, Form, Method, Rur};
use crate::error::{Error, Result};
use crate::field::{AnyField, Field, Scalar, dense};
use crate::poly::{Basis, Ideal, Polynomial, Ring};
use crate::univariate;
use std::sync::Arc;

/// In characteristic 0, a division by f'(a) multiplies the size of the coefficients by about the degree. Above this
/// degree it is left undone.
const DIVIDED_DEGREE: usize = 16;

pub fn is_divided(k: &AnyField, degree: usize) -> bool {
    k.is_finite() || degree <= DIVIDED_DEGREE
}

/// Annotates a large point that has more than half the degree of the input, so that there is no other like it. Over Q
/// its basis is long, and its representation comes far sooner from the equations of the input.
pub fn annotate_main_point(input: &Ideal, found: &mut Decomposition, cx: &Context) -> Result<()> {
    let (whole, quiet) = (&found.measure, &cx.silent());
    if input.ring.field != AnyField::Rational || whole.dimension != 0 {
        return Ok(());
    }
    let is_main = |point: &Component| {
        point.prime_degree > DIVIDED_DEGREE && point.prime_degree.clone() * 2 > whole.degree
    };
    let Some(point) = found.components.iter_mut().find(|point| is_main(point)) else {
        return Ok(());
    };
    let represented = decompose::minimal_primes(input, Method::Auto, Form::Rur, quiet)?.components;
    if let Some(rur) = represented.into_iter().find(is_main).and_then(|c| c.rur) {
        point.absolute = Some(Absolute {
            conjugates: point.prime_degree.clone(),
            one: Some(of_representation(&input.ring, &rur, quiet)?),
        });
    }
    Ok(())
}

pub fn of_representation(ring: &Arc<Ring>, rur: &Rur, cx: &Context) -> Result<Conjugate> {
    let (k, f) = (&ring.field, &rur.polynomial);
    let derivative = univariate::derivative(k, f);
    if f.degree() == 1 {
        let fixed = |(x, h): (usize, &Vec<Scalar>)| {
            let value = k.div(h.first().unwrap_or(&Scalar::ZERO), &derivative[0]);
            ring.sub(&ring.variable(x), &ring.constant(value))
        };
        let generators: Vec<Polynomial> = rur.numerators.iter().enumerate().map(fixed).collect();
        return Ok(Conjugate::itself(&Basis::from_reduced(ring, &generators)));
    }
    let (wider, a) = (with_generator(ring), ring.width());
    let is_divided = is_divided(k, f.degree());
    let inverse = is_divided.then(|| {
        dense::inverse_modulo(k, &derivative, f)
            .ok_or_else(|| Error::internal("a representation is inseparable"))
    });
    let inverse = inverse.transpose()?;
    let equation = |(x, h): (usize, &Vec<Scalar>)| {
        let (left, right) = match &inverse {
            Some(inverse) => (
                vec![Scalar::ONE],
                univariate::divide(k, &univariate::mul(k, h, inverse), f).1,
            ),
            None if h.iter().all(Scalar::is_zero) => (vec![Scalar::ONE], Vec::new()),
            None => (derivative.clone(), h.clone()),
        };
        let left = wider.mul(&wider.univariate(&left, a), &wider.variable(x))?;
        Ok(wider.sub(&left, &wider.univariate(&right, a)))
    };
    let generators = rur.numerators.iter().enumerate().rev().map(equation);
    let found = Conjugate {
        generators: generators.collect::<Result<_>>()?,
        minpoly: Some(f.clone()),
        ring: wider,
    };
    if is_divided {
        generator::simplified(found, cx)
    } else {
        Ok(found)
    }
}
