//! One of the conjugate points of a maximal ideal. Its least field is the residue field.

use super::{Conjugate, generator, with_generator};
use crate::context::Context;
use crate::decompose::Rur;
use crate::error::{Error, Result};
use crate::field::{AnyField, Field, Scalar, dense};
use crate::poly::{Basis, Polynomial, Ring};
use crate::univariate;
use std::sync::Arc;

/// In characteristic 0, a division by f'(a) multiplies the size of the coefficients by about the degree. Above this
/// degree it is left undone.
const DIVIDED_DEGREE: usize = 16;

pub fn is_divided(k: &AnyField, degree: usize) -> bool {
    k.is_finite() || degree <= DIVIDED_DEGREE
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
