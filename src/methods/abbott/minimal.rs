//! Minimal polynomials as the first linear dependency among the powers of an element (Algorithms 2.8 and 2.10).

use crate::algebra::{Algebra, Scalars};
use crate::error::Result;
use crate::field::{AnyField, Scalar};
use crate::linalg::first_dependency;
use crate::poly::{Basis, Polynomial};
use crate::univariate;

/// How the next power is found.
#[derive(Clone, Copy)]
pub enum Powers {
    /// Algorithm 2.8: by the matrix of the element.
    Matrix,
    /// Algorithm 2.10: as the normal form of a product.
    Definition,
}

fn over<F: Scalars>(
    k: &F,
    basis: &Basis,
    element: &Polynomial,
    powers: Powers,
) -> Result<Vec<Scalar>> {
    let algebra = Algebra::new(k, basis)?;
    let reduced = |f: Polynomial| Ok(algebra.coordinates(&[f])?.into_entries());
    let found = match powers {
        Powers::Matrix => algebra.minimal_by_elimination(&*algebra.map(element)?)?,
        Powers::Definition => {
            let element = algebra.polynomial(&reduced(element.clone())?);
            let next = |power: &[F::Element]| {
                reduced(algebra.ring().mul(&algebra.polynomial(power), &element)?)
            };
            first_dependency(k, algebra.one().into_entries(), next)?
        }
    };
    Ok(univariate::scalars(k, &found))
}

/// Monic, with the lowest coefficient first.
pub fn minimal_polynomial(
    basis: &Basis,
    element: &Polynomial,
    powers: Powers,
) -> Result<Vec<Scalar>> {
    match &basis.ring().field {
        AnyField::Word(k) => over(k, basis, element, powers),
        other => over(other, basis, element, powers),
    }
}
