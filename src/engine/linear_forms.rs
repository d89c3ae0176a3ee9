//! Linear forms that tell points apart, and the representations that they give.

use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::field::{AnyField, Field, Fp, Scalar};
use crate::poly::{Polynomial, Ring};
use crate::random::{Purpose, Rng};
use crate::univariate::{self, Univariate};

/// The forms that are tried modulo the first prime.
pub const FIRST_FORMS: u32 = 40;
/// The coefficients of a form stop growing at this many bits.
const COEFFICIENT_BITS: u32 = 24;

/// An element, and a polynomial in one variable to evaluate at it.
pub type Value = (Polynomial, Univariate);

/// A rational univariate representation of a maximal ideal. Univariate polynomials have the lowest coefficient first.
#[derive(Clone, Debug, PartialEq)]
pub struct Rur {
    /// A linear form that generates the residue field.
    pub form: Polynomial,
    /// Its minimal polynomial f: monic, but over Q primitive with integer coefficients.
    pub polynomial: Univariate,
    /// The h_i with x_i = h_i(T) / f'(T), for f as it is stored.
    pub numerators: Vec<Vec<Scalar>>,
}

/// A fixed sequence of linear forms, so that no seed changes a printed one. It starts with the last variable, whose map
/// is the cheapest. Over an infinite field the coefficients start small and grow.
pub fn linear_form(ring: &Ring, index: u32) -> Polynomial {
    let (mut rng, last) = (Rng::new(index.into()), ring.width().saturating_sub(1));
    let mut coefficient = |x: usize| match index {
        0 => Scalar::Small((x == last).into()),
        _ => ring
            .field
            .random(&mut rng, 1 << index.min(COEFFICIENT_BITS)),
    };
    let terms: Vec<Polynomial> = (0..ring.width())
        .map(|x| ring.scale(&ring.variable(x), &coefficient(x)))
        .collect();
    ring.collect(
        terms
            .iter()
            .flat_map(|term| term.terms().map(|(m, c)| (m, c.clone()))),
    )
}

/// The first of `count` forms over Q that generates the product of some fibres, if that is reduced.
pub fn separating_form(
    fibres: &[Algebra<Fp>],
    count: u32,
    cx: &Context,
) -> Result<Option<Polynomial>> {
    let (k, ring, mut rng) = (
        &fibres[0].k,
        fibres[0].ring().with_field(AnyField::Rational),
        cx.rng(Purpose::Separation),
    );
    let repeated = |f: &[u32]| univariate::degree(&univariate::repeated_part(k, f)) > 0;
    for index in 0..count {
        let form = linear_form(&ring, index);
        let image = form.map_coefficients(|c| k.scalar(&k.integer(c.to_rational().numer())));
        let minimal = fibres
            .iter()
            .map(|fibre| fibre.minimal_polynomial(&*fibre.map(&image)?, &mut rng));
        let minimal: Vec<Vec<u32>> = minimal.collect::<Result<_>>()?;
        if minimal.iter().any(|f| repeated(f)) {
            break;
        }
        let generates = minimal
            .iter()
            .zip(fibres)
            .all(|(f, fibre)| univariate::degree(f) == fibre.degree());
        if generates && (fibres.len() == 1 || !repeated(&univariate::product(k, &minimal))) {
            return Ok(Some(form));
        }
    }
    Ok(None)
}
