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
/// A point is worth a second run on the input if it has at least one of this many shares of its degree.
const SHARES: u32 = 4;

pub fn is_divided(k: &AnyField, degree: usize) -> bool {
    k.is_finite() || degree <= DIVIDED_DEGREE
}

/// Over Q the basis of a large point is long, and its representation comes far sooner from the equations of the input.
/// This annotates those points that the form `Rur` lets us tell from all others by their degree.
pub fn annotate_large_points(input: &Ideal, found: &mut Decomposition, cx: &Context) -> Result<()> {
    let (whole, quiet) = (&found.measure, &cx.silent());
    let is_large = |point: &Component| {
        point.prime_degree > DIVIDED_DEGREE && point.prime_degree.clone() * SHARES >= whole.degree
    };
    let is_rational = input.ring.field == AnyField::Rational;
    if !is_rational || whole.dimension != 0 || !found.components.iter().any(is_large) {
        return Ok(());
    }
    let all = decompose::minimal_primes(input, Method::Auto, Form::Rur, quiet)?.components;
    for point in found.components.iter_mut().filter(|point| is_large(point)) {
        let alike = all.iter().filter(|c| c.prime_degree == point.prime_degree);
        if let [Component { rur: Some(rur), .. }] = alike.collect::<Vec<_>>()[..] {
            point.absolute = Some(Absolute {
                conjugates: point.prime_degree.clone(),
                one: Some(of_representation(&input.ring, rur, quiet)?),
            });
        }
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
