//! The costly operations, each by the fastest proven route for the field at hand.
//!
//! Every [`Basis`] and every polynomial that leaves this module is proven, unless `--proof none` was given.

mod backend;
mod balanced;
mod bound;
mod cone;
mod direct;
mod dividing;
mod family;
mod function_field;
mod incremental;
pub mod integer;
pub mod linear_forms;
mod quotient;
mod rational;
mod rearrange;
#[cfg(test)]
pub mod tests;
mod vanishing;
mod word_prime;

pub use cone::interreduced;
pub use direct::Representations;
pub use dividing::divided;
pub use function_field::exact_or_interpolated;
pub use incremental::{Membership, elements, groebner_with, is_shown_regular, sum_in_words};
pub use quotient::Quotient;
pub use rational::{Finding, Splitting};
pub use rearrange::rearranged;

use crate::algebra::MAX_DEGREE;
use crate::budget::Budget;
use crate::context::Context;
use crate::error::{Refusal, Result};
use crate::field::Scalar;
use crate::groebner::{self, Hints};
use crate::poly::{Basis, Ideal, Order, Polynomial, Ring};
use backend::{Backend, with_domain};
use function_field::Route;
use std::sync::Arc;

/// The reduced Gröbner basis. It comes from F4 in the ring's own order, unless weights are far better than degrevlex.
pub fn groebner(ideal: &Ideal, cx: &Context) -> Result<Basis> {
    if ideal.ring.has_integers {
        return Err(Refusal::Integers.into());
    }
    let (ring, prime_field) = (&ideal.ring, ideal.ring.field.prime_field());
    let mut coefficients = ideal.generators.iter().flat_map(Polynomial::coefficients);
    if prime_field != ring.field && coefficients.all(Scalar::is_prime_constant) {
        let smaller = Ideal::new(&ring.with_field(prime_field), ideal.generators.clone());
        return Ok(Basis::from_reduced(
            ring,
            &groebner(&smaller, cx)?.polynomials(),
        ));
    }
    balanced::basis(ideal, cx)?.map_or_else(|| in_own_order(ideal, cx), Ok)
}

fn in_own_order(ideal: &Ideal, cx: &Context) -> Result<Basis> {
    let ring = &ideal.ring;
    match Backend::of(ring) {
        Backend::Word(k) => word_prime::basis(k, ideal, cx),
        Backend::Rational => Ok(rational::basis(ideal, cx)?),
        Backend::Extension(view) => {
            Ok(view.extend_basis(&groebner(&view.restrict_ideal(ideal), cx)?))
        }
        Backend::Function(k) => function_field::basis(k, ideal, cx),
        Backend::Exact if !ring.field.transcendentals().is_empty() => {
            function_field::basis_without_fibres(ideal, cx)
        }
        Backend::Exact => groebner_with(ideal, &Hints::default(), None, cx),
    }
}

/// Runs F4 with random combinations wherever it can, for the sake of the work that it charges.
pub fn rehearse(ideal: &Ideal, cx: &Context) -> Result<()> {
    match Backend::of(&ideal.ring) {
        Backend::Word(k) => groebner::sampled(k, ideal, cx).map(drop),
        _ => in_own_order(ideal, cx).map(drop),
    }
}

/// The maximal ideals of a degrevlex ideal, where the back end finds them sooner than a basis. Otherwise the basis.
pub fn points_or_basis(ideal: &Ideal, cx: &Context) -> Result<Finding> {
    match Backend::of(&ideal.ring) {
        Backend::Rational => Ok(rational::points_or_basis(ideal, cx)?),
        _ => groebner(ideal, cx).map(Finding::Basis),
    }
}

/// The degree of the quotient by a degrevlex ideal, if the back end shows without a basis that it is a field. Where it
/// only seems to be one, another proof may be tried.
pub fn degree_of_field(
    ideal: &Ideal,
    other_proof: Route<usize>,
    cx: &Context,
) -> Result<Option<usize>> {
    match Backend::of(&ideal.ring) {
        Backend::Function(k) => function_field::degree_of_field(k, ideal, other_proof, cx),
        _ => Ok(None),
    }
}

/// The basis of an ideal that is known to be maximal, if the back end interpolates it.
pub fn interpolated_maximal(ideal: &Ideal, cx: &Context) -> Result<Option<Basis>> {
    match Backend::of(&ideal.ring) {
        Backend::Function(k) => function_field::maximal_basis(k, ideal, cx),
        _ => Ok(None),
    }
}

/// The reduced basis for an order that a user chose: by way of degrevlex, unless the generators are a basis on their face.
pub fn groebner_in_any_order(ideal: &Ideal, cx: &Context) -> Result<Basis> {
    let ring = &ideal.ring;
    let leads = || ideal.generators.iter().filter_map(Polynomial::leading);
    let are_coprime = (0..ring.width()).all(|x| leads().filter(|(m, _)| m[x] > 0).count() <= 1);
    if ring.order.is_degrevlex() || are_coprime {
        return groebner(ideal, cx);
    }
    let graded = ideal.reordered(&ring.with_order(Order::degrevlex(ring.width())));
    reordered(&groebner(&graded, cx)?, ring, cx)
}

/// The reduced basis of the same ideal in a ring that differs at most in its order. In dimension zero this is FGLM.
pub fn reordered(basis: &Basis, ring: &Arc<Ring>, cx: &Context) -> Result<Basis> {
    if basis.ring().order == ring.order {
        return Ok(basis.clone());
    }
    let ideal = basis.ideal().reordered(ring);
    let leads = ideal.generators.iter().filter_map(|f| Some(f.leading()?.0));
    if leads.eq(basis.leading_monomials()) {
        return Ok(Basis::from_reduced(ring, &ideal.generators));
    }
    if basis.is_finite()
        && let (Backend::Extension(from), Backend::Extension(to)) =
            (Backend::of(basis.ring()), Backend::of(ring))
    {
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
    let is_binomial = ideal.generators.iter().all(|f| f.len() <= 2);
    if ideal.ring.order.is_degrevlex() || is_binomial || ideal.is_homogeneous() {
        return groebner(ideal, cx);
    }
    let found = groebner(&cone::homogenised(ideal)?, cx)?;
    cone::dehomogenised(&found, &ideal.ring, cx)
}

/// Whether some polynomials of the basis's ring lie in its ideal.
pub fn contains(basis: &Basis, polynomials: &[Polynomial], cx: &Context) -> Result<bool> {
    if let Backend::Rational | Backend::Function(_) = Backend::of(basis.ring()) {
        return vanishing::contains(basis, polynomials, cx);
    }
    let remainders = normal_forms_within(basis, polynomials, &cx.budget)?;
    Ok(remainders.iter().all(Polynomial::is_zero))
}

/// The remainders of polynomials of the basis's ring. The work is charged to no budget.
pub fn normal_forms(basis: &Basis, polynomials: &[Polynomial]) -> Result<Vec<Polynomial>> {
    normal_forms_within(basis, polynomials, &Budget::default())
}

/// The same, for a step that can be cancelled.
pub fn normal_forms_within(
    basis: &Basis,
    polynomials: &[Polynomial],
    budget: &Budget,
) -> Result<Vec<Polynomial>> {
    with_domain!(&basis.ring().field, domain => groebner::normal_forms(domain, basis, polynomials, budget))
}
