//! A conjugate in characteristic 0, lifted from the conjugates modulo primes.
//!
//! Modulo a prime at which the monic basis has no pole, each conjugate keeps its degree, and can only fall apart. So
//! the components there are at least c. At all but finitely many primes they are the images of the conjugates, and
//! their `traces` are the images of rational numbers that describe one conjugate.

use super::traces::{self, Shape};
use super::{Conjugate, Split, extension, generator, slices, with_generator};
use crate::context::Context;
use crate::decompose::{self, Form, Method};
use crate::error::{Error, Result};
use crate::field::{Field, Fp, Scalar};
use crate::methods::abbott::modular::Combined;
use crate::poly::parameters::Restriction;
use crate::poly::{Basis, Ideal, Polynomial, Ring};
use crate::{engine, ideal, lift};

/// A component over its least field, unless the prime does not split. The basis is for degrevlex.
pub fn split_by_primes(prime: &Basis, cx: &Context) -> Result<Option<Split>> {
    let Some(view) = Restriction::new(prime.ring()) else {
        return lifted(prime, 1, cx);
    };
    // Over Q the prime has the same field L, and as many more conjugates as K has embeddings.
    let rational = ideal::basis(&view.restrict_basis(prime).ideal(), cx)?;
    let Some(found) = lifted(&rational, view.degree(), cx)? else {
        return Ok(None);
    };
    let (wider, width) = (with_generator(prime.ring()), prime.ring().width());
    let k = &wider.field;
    let term = |(m, c): (&[u32], &Scalar)| {
        let power = k.pow(&k.parameter(0), m[width].into());
        ([&m[..width], &m[width + 1..]].concat(), k.mul(c, &power))
    };
    let over_k = |f: &Polynomial| wider.collect(f.terms().map(term));
    let generators = found.prime.polynomials().iter().map(over_k).collect();
    let prime = engine::groebner(&Ideal::new(&wider, generators), cx)?;
    let places = [vec![None; width], vec![Some(0)]].concat();
    let line = Ring::of_one_variable(k);
    let minpoly = line.monic(&line.renamed(&prime.polynomial(0), &places));
    Ok(Some(Split {
        minpoly: minpoly.dense().into(),
        prime,
    }))
}

/// For a prime over Q that is known to have a multiple of `least` conjugates: one of them, unless there are no more.
fn lifted(prime: &Basis, least: usize, cx: &Context) -> Result<Option<Split>> {
    let (mut combined, mut weights, mut latest) = (Combined::default(), 0, None);
    for k in lift::primes(cx) {
        let Some(conjugates) = conjugates_modulo(prime, k, cx)? else {
            continue;
        };
        if conjugates.iter().map(Conjugate::count).sum::<usize>() < 2 * least {
            return Ok(None);
        }
        let Some(shape) = Shape::of(&conjugates, prime.ring().width()) else {
            continue;
        };
        let Some(image) = traces::image(&conjugates, &shape, k, weights, cx)? else {
            (latest, weights) = (None, weights + 1);
            continue;
        };
        if latest.as_ref() != Some(&shape) {
            combined = Combined::default();
        }
        combined.add(k, image);
        if let Some(values) = combined.reconstructed()
            && let Some(candidate) = traces::conjugate(prime.ring(), &shape, &values)?
            && let Some(found) = proven(prime, generator::simplified(candidate, cx)?, &shape, cx)?
        {
            return Ok(Some(found));
        }
        latest = Some(shape);
    }
    Err(Error::limit("the primes of one word have run out"))
}

/// The candidate, if it contains the prime and has the leading ideal that all conjugates modulo some prime have.
///
/// No conjugate has a smaller degree than the candidate then, so exactly one contains it. The image of that one lies in
/// a conjugate modulo the prime, so its Hilbert function is at least the candidate's, and the two are equal.
fn proven(
    prime: &Basis,
    candidate: Conjugate,
    shape: &Shape,
    cx: &Context,
) -> Result<Option<Split>> {
    let minpoly = candidate.minpoly.unwrap_or_default();
    let view = extension(prime.ring(), &minpoly)?;
    let generators = candidate.generators.iter().map(|f| view.extend(f));
    let found = ideal::basis(&Ideal::new(&view.extended, generators.collect()), cx)?;
    let is_conjugate = found.leading_monomials().eq(shape.leading_monomials())
        && !ideal::members(&found, &prime.polynomials())?.contains(&false);
    Ok(is_conjugate.then(|| Split {
        prime: Basis::from_reduced(&candidate.ring, &view.restrict_basis(&found).polynomials()),
        minpoly,
    }))
}

/// One conjugate of each component modulo the prime, if these components make up the whole degree.
fn conjugates_modulo(rational: &Basis, k: Fp, cx: &Context) -> Result<Option<Vec<Conjugate>>> {
    let Some(image) = slices::image(rational, k)? else {
        return Ok(None);
    };
    let found = decompose::minimal_primes(&image.ideal(), Method::Auto, Form::Gb, cx)?;
    let primes = found.components.iter().filter_map(|c| c.prime.as_ref());
    let top = |prime: &Basis| prime.measure().degree_at(found.measure.dimension);
    if primes.clone().map(top).sum::<rug::Integer>() != found.measure.degree {
        return Ok(None);
    }
    primes
        .map(|prime| super::conjugate(prime, cx))
        .collect::<Result<_>>()
        .map(Some)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::AnyField;
    use crate::poly::Order;

    #[test]
    fn a_candidate_must_contain_the_prime_and_lead_as_its_images_do() {
        let (names, cx) = (vec!["x".into(), "y".into()], &Context::default());
        let ring = Ring::new(AnyField::Rational, names, Order::degrevlex(2));
        let lines = ring.collect([[2, 0], [0, 2]].map(|m| (m, Scalar::ONE)));
        let prime = Basis::from_reduced(&ring, &[lines]);
        let images = conjugates_modulo(&prime, Fp::new(7), cx).unwrap().unwrap();
        let (shape, wider) = (Shape::of(&images, 2).unwrap(), with_generator(&ring));
        let line = |slope| wider.collect([([1, 0, 0], Scalar::ONE), ([0, 1, 1], slope)]);
        let is_proven = |generators: Vec<Polynomial>| {
            let candidate = Conjugate {
                ring: wider.clone(),
                minpoly: Some([1, 0, 1].map(Scalar::Small).into_iter().collect()),
                generators,
            };
            proven(&prime, candidate, &shape, cx).unwrap().is_some()
        };
        assert!(is_proven(vec![line(Scalar::ONE)]));
        assert!(!is_proven(vec![line(Scalar::Small(2))]));
        assert!(!is_proven(vec![line(Scalar::ONE), wider.variable(1)]));
    }
}
