//! What a fibre over Q shows of an algebra over Q(t).

use crate::context::Context;
use crate::engine::Quotient;
use crate::error::Result;
use crate::field::{AnyField, Field, Scalar};
use crate::poly::{Basis, Polynomial};
use crate::random::Purpose;

/// The values of the parameters stay below this, which keeps the fibre small and still avoids most special points.
const SPREAD: u32 = 200;

/// The fibre at a point with small integer coordinates, if the field is Q(t) and the basis is defined there.
///
/// If it is a field, then so is the algebra. By Hilbert's irreducibility theorem the converse holds at most points,
/// whatever the Galois group is, where fibres modulo primes may all fall apart.
pub fn rational_fibre(algebra: &Quotient, cx: &Context) -> Result<Option<Quotient>> {
    let (k, rationals) = (&algebra.ring().field, AnyField::Rational);
    if k.constants() != rationals || *k == rationals {
        return Ok(None);
    }
    let mut rng = cx.rng(Purpose::FibrePoints);
    let names = k.transcendentals().iter();
    let point: Vec<Scalar> = names.map(|_| rationals.random(&mut rng, SPREAD)).collect();
    let ring = algebra.ring().with_field(rationals.clone());
    let image = |f: &Polynomial| {
        let terms = f
            .terms()
            .map(|(m, c)| Some((m, k.evaluate(c, &rationals, &point)?)));
        Some(ring.collect(terms.collect::<Option<Vec<_>>>()?))
    };
    let images: Option<Vec<_>> = algebra.basis().polynomials().iter().map(image).collect();
    images
        .map(|all| Quotient::new(&Basis::from_reduced(&ring, &all)))
        .transpose()
}
