//! The costly operations, each by the fastest proven route for the field at hand.

mod cone;
mod incremental;
pub mod linear_forms;
mod quotient;
mod rational;
mod rearrange;

pub use cone::interreduced;
pub use incremental::{Membership, groebner_with, sum_in_words};
pub use quotient::Quotient;
pub use rational::Survey;
pub use rearrange::rearranged;

use crate::algebra::MAX_DEGREE;
use crate::context::Context;
use crate::error::Result;
use crate::field::{AnyField, Scalar};
use crate::groebner::{self, Hints, Integers, Polynomials};
use crate::poly::parameters::Restriction;
use crate::poly::{Basis, Ideal, Order, Polynomial, Ring};
use std::sync::Arc;

/// The reduced Gröbner basis, by F4 in the ring's own order.
pub fn groebner(ideal: &Ideal, cx: &Context) -> Result<Basis> {
    match &ideal.ring.field {
        AnyField::Word(k) => groebner::modular(k, ideal, cx),
        AnyField::Rational => Survey::new(ideal, cx)?.basis(cx),
        other => {
            let prime = other.prime_field();
            let coefficients = || ideal.generators.iter().flat_map(Polynomial::coefficients);
            if prime != *other && coefficients().all(Scalar::is_prime_constant) {
                let found = groebner(
                    &Ideal::new(&ideal.ring.with_field(prime), ideal.generators.clone()),
                    cx,
                )?;
                return Ok(Basis::from_reduced(&ideal.ring, &found.polynomials()));
            }
            if let Some(view) = over_prime_field(&ideal.ring) {
                return Ok(view.extend_basis(&groebner(&view.restrict_ideal(ideal), cx)?));
            }
            groebner_with(ideal, &Hints::default(), None, cx)
        }
    }
}

/// The view with the algebraic generator as a variable, if that leaves a field that has kernels of its own.
fn over_prime_field(ring: &Arc<Ring>) -> Option<Restriction> {
    Restriction::new(ring).filter(|view| {
        matches!(
            view.restricted.field,
            AnyField::Word(_) | AnyField::Rational
        )
    })
}

/// The same for an order that a user chose: by way of degrevlex, unless the generators are a basis on their face.
pub fn groebner_in_any_order(ideal: &Ideal, cx: &Context) -> Result<Basis> {
    let (ring, leads) = (&ideal.ring, || {
        ideal.generators.iter().filter_map(Polynomial::leading)
    });
    let are_coprime = (0..ring.width()).all(|x| leads().filter(|(m, _)| m[x] > 0).count() <= 1);
    if ring.order.is_degrevlex() || are_coprime {
        return groebner(ideal, cx);
    }
    reordered(
        &groebner(
            &ideal.reordered(&ring.with_order(Order::degrevlex(ring.width()))),
            cx,
        )?,
        ring,
        cx,
    )
}

/// The reduced basis of the same ideal in a ring that differs at most in its order. In dimension zero this is FGLM.
pub fn reordered(basis: &Basis, ring: &Arc<Ring>, cx: &Context) -> Result<Basis> {
    if basis.ring().order == ring.order {
        return Ok(basis.clone());
    }
    let ideal = basis.ideal().reordered(ring);
    if ideal
        .generators
        .iter()
        .filter_map(|f| Some(f.leading()?.0))
        .eq(basis.leading_monomials())
    {
        return Ok(Basis::from_reduced(ring, &ideal.generators));
    }
    if let (Some(from), Some(to), true) = (
        over_prime_field(basis.ring()),
        over_prime_field(ring),
        basis.is_finite(),
    ) {
        return Ok(to.extend_basis(&reordered(&from.restrict_basis(basis), &to.restricted, cx)?));
    }
    let is_binomial = basis.rows().iter().all(|row| row.columns.len() <= 2);
    if basis.is_finite() && !is_binomial && basis.measure().degree <= MAX_DEGREE {
        return Quotient::new(basis)?.reordered(ring, cx);
    }
    rearranged(
        basis,
        ring,
        &(0..ring.width()).map(Some).collect::<Vec<_>>(),
        cx,
    )
}

/// The reduced basis in any order, from generators that are a basis for a graded one, or nearly. Their cone then has
/// nothing extra at infinity, and spares F4 the long chains of reducers that an elimination order brings.
pub fn groebner_from_graded(ideal: &Ideal, cx: &Context) -> Result<Basis> {
    let generators = || ideal.generators.iter();
    if ideal.ring.order.is_degrevlex()
        || generators().all(|f| f.len() <= 2)
        || ideal.is_homogeneous()
    {
        return groebner(ideal, cx);
    }
    cone::dehomogenised(&groebner(&cone::homogenised(ideal)?, cx)?, &ideal.ring)
}

/// The remainders of polynomials of the basis's ring.
pub fn normal_forms(basis: &Basis, polynomials: &[Polynomial]) -> Result<Vec<Polynomial>> {
    match &basis.ring().field {
        AnyField::Word(k) => groebner::normal_forms(k, basis, polynomials),
        AnyField::Rational => groebner::normal_forms(&Integers::UNBOUNDED, basis, polynomials),
        other if other.transcendentals().is_empty() => {
            groebner::normal_forms(other, basis, polynomials)
        }
        functions => groebner::normal_forms(&Polynomials(functions), basis, polynomials),
    }
}
