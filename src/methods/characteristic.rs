//! The characteristic polynomial of the matrix of an element, for Monico's method.
//!
//! The images of one vector under the powers of the matrix span an invariant subspace, and further vectors extend it to
//! the whole space. In the basis of these chains the matrix is block triangular, with companion matrices as its blocks.

use super::abbott::modular;
use crate::algebra::{Algebra, Scalars};
use crate::context::Context;
use crate::engine::Quotient;
use crate::error::Result;
use crate::field::{AnyField, Fp, Scalar};
use crate::linalg::{Echelon, Matrix, Reduced};
use crate::poly::factor::{self, Factors};
use crate::poly::{Basis, Polynomial};
use crate::univariate;

/// The irreducible factors of the characteristic polynomial, with their exponents.
pub fn factors(algebra: &Quotient, element: &Polynomial, cx: &Context) -> Result<Factors> {
    let (basis, field) = (algebra.basis(), &algebra.ring().field);
    let found = match field {
        AnyField::Rational => {
            let prove =
                |f: Vec<Scalar>, agreeing: &[Fp]| proven(algebra, element, &f, agreeing, cx);
            return modular::by_primes(basis, element, by_chains, prove, &cx.silent());
        }
        AnyField::Word(k) => by_chains(k, basis, element)?,
        other => by_chains(other, basis, element)?,
    };
    factor::univariate(field, &found)
}

/// The factors of `f`, if it is the characteristic polynomial over Q, which it is modulo the `agreeing` primes.
///
/// If f annuls the element, the characteristic polynomial is made of its factors. The exponents are those of f, if the
/// two agree modulo a prime at which those factors stay squarefree and coprime.
fn proven(
    algebra: &Quotient,
    element: &Polynomial,
    f: &[Scalar],
    agreeing: &[Fp],
    cx: &Context,
) -> Result<Option<Factors>> {
    if !algebra.evaluate(f, element, cx)?.is_zero() {
        return Ok(None);
    }
    let distinct = factor::squarefree_part(&AnyField::Rational, f)?;
    let keeps_roots_apart = |k: &Fp| {
        let image = distinct
            .iter()
            .map(|c| modular::residue(k, c).map(|r| r.word()));
        image
            .collect::<Option<Vec<u32>>>()
            .is_some_and(|image| univariate::repeated_part(k, &image).len() == 1)
    };
    agreeing
        .iter()
        .any(keeps_roots_apart)
        .then(|| factor::univariate(&AnyField::Rational, f))
        .transpose()
}

/// Monic, with the lowest coefficient first.
fn by_chains<F: Scalars>(k: &F, basis: &Basis, element: &Polynomial) -> Result<Vec<Scalar>> {
    let algebra = Algebra::new(k, basis)?;
    let (map, degree) = (algebra.map(element)?, algebra.degree());
    let mut span = Echelon::new(k, degree);
    // The vectors of all chains, the vector that would follow each chain, and the places of each chain's own vectors.
    let (mut vectors, mut ends) = (Matrix::empty(degree), Matrix::empty(degree));
    let mut chains = Vec::new();
    for unit in 0..degree {
        if span.rank() == degree {
            break;
        }
        let mut next = Matrix::from_fn(1, degree, |_, j| k.int(i64::from(j == unit)));
        let start = vectors.height();
        loop {
            // Elimination is fastest on many rows at once. After one dependent vector, all later ones are dependent.
            let count = (vectors.height() - start + 1).min(degree - span.rank() + 1);
            let mut batch = Matrix::empty(degree);
            for _ in 0..count {
                batch.push(next.row(0));
                next = map.apply(&next);
            }
            let independent = span.insert(&batch);
            vectors.append(batch.select_rows(&independent));
            if independent.len() < count {
                if vectors.height() > start {
                    ends.push(batch.row(independent.len()));
                    chains.push(start..vectors.height());
                }
                break;
            }
        }
    }
    vectors.append(ends);
    let coordinates = Reduced::of(k, &vectors.transposed()).rows;
    let companion = |(j, chain): (usize, std::ops::Range<usize>)| {
        let lower = chain.map(|i| k.neg(&coordinates.row(i)[j]));
        lower.chain([k.one()]).collect::<Vec<_>>()
    };
    let blocks: Vec<_> = chains.into_iter().enumerate().map(companion).collect();
    Ok(univariate::scalars(k, &univariate::product(k, &blocks)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::Ring;

    /// Q[T] / (T² (T - 7)), whose characteristic polynomial is that modulus.
    fn judged(candidate: [i64; 4], prime: u32) -> bool {
        let ring = Ring::of_one_variable(&AnyField::Rational);
        let modulus = ring.univariate(&[0, 0, -7, 1].map(Scalar::Small), 0);
        let algebra = Quotient::new(&Basis::from_reduced(&ring, &[modulus])).unwrap();
        let candidate = candidate.map(Scalar::Small);
        proven(
            &algebra,
            &ring.variable(0),
            &candidate,
            &[Fp::new(prime)],
            &Context::default(),
        )
        .unwrap()
        .is_some()
    }

    #[test]
    fn a_candidate_must_annul_the_element_at_a_prime_that_keeps_its_roots_apart() {
        assert!(judged([0, 0, -7, 1], 5));
        assert!(!judged([0, 0, -2, 1], 5));
        assert!(!judged([0, 0, -7, 1], 7));
    }
}
