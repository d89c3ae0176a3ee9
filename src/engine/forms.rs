//! Linear forms that tell points apart, and the representations that they give.

use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::field::{AnyField, Field, Fp, Scalar};
use crate::poly::{Polynomial, Ring};
use crate::random::Rng;
use crate::univariate;

/// A rational univariate representation of a maximal ideal. Univariate polynomials have the lowest coefficient first.
#[derive(Clone, Debug, PartialEq)]
pub struct Rur {
    /// A linear form that generates the residue field.
    pub form: Polynomial,
    /// Its minimal polynomial f: monic, but over Q primitive with integer coefficients.
    pub polynomial: Vec<Scalar>,
    /// The h_i with x_i = h_i(T) / f'(T), for f as it is stored.
    pub numerators: Vec<Vec<Scalar>>,
}

/// A fixed sequence of linear forms, so that no seed changes a printed one. It starts with the last variable, whose map
/// is the cheapest. Over an infinite field the coefficients start small and grow.
pub fn linear_form(ring: &Ring, index: u32) -> Polynomial {
    let (mut rng, last) = (Rng::new(index.into()), ring.width().saturating_sub(1));
    let mut coefficient = |x: usize| match index {
        0 => Scalar::Small((x == last).into()),
        _ => ring.field.random(&mut rng, 1 << index.min(24)),
    };
    let terms: Vec<Polynomial> = (0..ring.width()).map(|x| ring.scale(&ring.variable(x), &coefficient(x))).collect();
    ring.collect(terms.iter().flat_map(|term| term.terms().map(|(m, c)| (m, c.clone()))))
}

/// The first form over Q that takes as many values on a fibre as there are points. If their number is not given, the
/// fibre must be reduced.
pub fn separating_form(fibre: &Algebra<Fp>, points: Option<usize>, cx: &Context) -> Result<Option<Polynomial>> {
    let (k, ring, mut rng) = (&fibre.k, fibre.ring().with_field(AnyField::Rational), cx.rng(11));
    for index in 0..40 {
        let form = linear_form(&ring, index);
        let image = form.map_coefficients(|c| k.scalar(&k.integer(c.to_rational().numer())));
        let minimal = fibre.minimal_polynomial(&*fibre.map(&image)?, &mut rng);
        let repeated = univariate::degree(&univariate::gcd(k, &minimal, &univariate::derivative(k, &minimal)));
        if univariate::degree(&minimal) - repeated == points.unwrap_or(fibre.degree()) {
            return Ok(Some(form));
        }
        if points.is_none() && repeated > 0 {
            break;
        }
    }
    Ok(None)
}
