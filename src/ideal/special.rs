//! A map from the coefficients to a field in which work is cheap: parameters take values, and Q or a number field is
//! reduced modulo a prime of degree one.
//!
//! The map is defined on a regular local ring. A monic Gröbner basis with its coefficients in that ring has a flat quotient, so
//! its image is a Gröbner basis, and what is nonzero, reduced or irreducible in the image is so in the original.

use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::field::{AnyField, Field, Fp, Scalar};
use crate::lift;
use crate::poly::factor::Place;
use crate::poly::{Basis, Ideal, Polynomial, Ring};
use crate::random::{Purpose, Rng};
use std::sync::Arc;

/// The height of a random element of an infinite field.
pub const SPREAD: u32 = 1000;

/// The prime is one of this many from the source, whose first ones may all be unlucky.
const PRIME_CHOICES: u64 = 2;
/// The primes at which a place is looked for, times the square of the field's degree. Without one, the field stays.
const PLACE_SEARCH: usize = 40_000;

/// An ideal whose terms and degrees add up to less gets its own basis as soon as its image does.
const SHORT_IDEAL: usize = 50;

#[derive(Clone)]
pub struct Specialisation {
    source: AnyField,
    /// The values of the transcendental parameters.
    values: Vec<Scalar>,
    /// Over Q its root is not used.
    place: Option<Place>,
    /// The same variables and order over the cheap field.
    pub ring: Arc<Ring>,
}

impl Specialisation {
    pub fn new(ring: &Ring, rng: &mut Rng, cx: &Context) -> Specialisation {
        let (source, constants) = (ring.field.clone(), ring.field.constants());
        let values = source
            .transcendentals()
            .iter()
            .map(|_| constants.random(rng, SPREAD))
            .collect();
        let bound = (1 << 29) + rng.below(1 << 28) as u32;
        let (primes, choice) = (
            lift::primes_below(bound, cx),
            1 + rng.below(PRIME_CHOICES) as usize,
        );
        let place = match &constants {
            AnyField::Rational => primes.take(choice).last().map(|k| Place { k, root: 0 }),
            AnyField::Extension(field) if field.base == AnyField::Rational => primes
                .take(PLACE_SEARCH / field.degree().pow(2))
                .filter_map(|k| Place::above(k, field).ok().flatten())
                .take(choice)
                .last(),
            _ => None,
        };
        let ring = ring.with_field(place.as_ref().map_or(constants, |place| place.k.any()));
        Specialisation {
            source,
            values,
            place,
            ring,
        }
    }

    /// The reduction of Q modulo a given prime, or the map of that prime field to itself.
    pub fn modulo(ring: &Ring, k: &Fp) -> Specialisation {
        let is_rational = ring.field == AnyField::Rational;
        Specialisation {
            source: ring.field.clone(),
            values: Vec::new(),
            place: is_rational.then_some(Place { k: *k, root: 0 }),
            ring: ring.with_field(k.any()),
        }
    }

    /// The image of a coefficient, unless it has a pole.
    pub fn scalar(&self, c: &Scalar) -> Option<Scalar> {
        let constant = if self.values.is_empty() {
            c.clone()
        } else {
            self.source
                .evaluate(c, &self.source.constants(), &self.values)?
        };
        match (&self.place, &constant) {
            (None, _) => Some(constant),
            (Some(Place { k, .. }), Scalar::Small(n)) => Some(k.scalar(&k.int(*n))),
            (Some(place), other) => Some(place.k.scalar(&place.residue(other)?)),
        }
    }

    pub fn polynomial(&self, f: &Polynomial) -> Option<Polynomial> {
        let mut image = self.ring.zero();
        for (m, c) in f.terms() {
            image.push(m, self.scalar(c)?);
        }
        Some(image)
    }

    /// The images of those generators that have no pole.
    pub fn ideal(&self, ideal: &Ideal) -> Ideal {
        let images = ideal.generators.iter().filter_map(|f| self.polynomial(f));
        Ideal::new(&self.ring, images.collect())
    }

    /// The image of a polynomial in which some variables take values.
    pub fn at(&self, f: &Polynomial, values: &[Option<Scalar>]) -> Option<Polynomial> {
        Some(self.ring.at(&self.polynomial(f)?, values))
    }

    /// The image of a basis, unless a coefficient has a pole or a leading one vanishes.
    pub fn basis(&self, basis: &Basis) -> Option<Basis> {
        if self.source == self.ring.field {
            return Some(basis.clone());
        }
        let image = |f: Polynomial| {
            self.polynomial(&f)
                .filter(|image| image.monomials().iter().next() == f.monomials().iter().next())
        };
        let images: Option<Vec<Polynomial>> = basis.polynomials().into_iter().map(image).collect();
        Some(Basis::from_reduced(&self.ring, &images?))
    }
}

/// A bound on the dimension of a homogeneous ideal, where its image gives one sooner than its own basis would. The
/// dimension of a cone can only rise under the map.
pub fn dimension_bound(ideal: &Ideal, cx: &Context) -> Result<Option<i64>> {
    let terms: usize = ideal.generators.iter().map(Polynomial::len).sum();
    let degrees: u64 = ideal.generators.iter().map(Polynomial::degree).sum();
    if terms + (degrees as usize) < SHORT_IDEAL
        || ideal.ring.field.is_finite()
        || !ideal.is_homogeneous_for(&vec![1; ideal.ring.width()])
    {
        return Ok(None);
    }
    let map = Specialisation::new(&ideal.ring, &mut cx.rng(Purpose::FibrePoints), cx);
    let image = engine::groebner(&map.ideal(ideal), cx)?;
    Ok(Some(image.measure().dimension))
}

/// Whether the image of `f` is seen to be no zero divisor modulo that of a degrevlex basis. Then `f` is none.
pub fn is_shown_regular(ideal: &Basis, f: &Polynomial, cx: &Context) -> Result<bool> {
    let map = Specialisation::new(ideal.ring(), &mut cx.rng(Purpose::FibrePoints), cx);
    match map.basis(ideal).zip(map.polynomial(f)) {
        Some((image, f)) => engine::is_shown_regular(&image, f, cx),
        None => Ok(false),
    }
}
