//! Y. Li, *An alternative method for primary decomposition of zero-dimensional ideals over finite fields*.
//!
//! The elements that Frobenius fixes form a product of copies of the field, one for each component (Theorem 2). For
//! such an h and a root c of its minimal polynomial, h - c is a zero divisor, and its kernel and image split that
//! product (Proposition 1). The projection onto the kernel is Lagrange's polynomial in h.

use super::explain::{Pair, pair};
use crate::algebra::{Algebra, Scalars};
use crate::context::Context;
use crate::engine::Quotient;
use crate::error::Result;
use crate::field::{AnyField, dense};
use crate::linalg::Matrix;
use crate::poly::{Polynomial, factor};
use crate::random::Purpose;
use crate::univariate;

/// For each root of a product of distinct linear factors, the polynomial that is 1 there and 0 at the others.
fn lagrange<F: Scalars>(k: &F, f: &[F::Element]) -> Result<Matrix<F::Element>> {
    let mut all = Matrix::empty(f.len() - 1);
    for (linear, _) in factor::univariate(&k.any(), &univariate::scalars(k, f))? {
        let linear: Vec<F::Element> = linear.iter().map(|c| k.element(c)).collect();
        let mut others = dense::divide(k, f, &linear).0;
        let value = dense::divide(k, &others, &linear).1;
        k.scale(&mut others, &k.inverse(&value[0]));
        all.push(&others);
    }
    Ok(all)
}

/// Steps D2 and D3.
fn primitive_idempotents<F: Scalars>(
    algebra: &Algebra<F>,
    cx: &Context,
) -> Result<Vec<Polynomial>> {
    let (k, mut rng) = (&algebra.k, cx.rng(Purpose::Li));
    let (fixed, mut idempotents) = (algebra.fixed_space(&mut rng)?, algebra.one());
    cx.explain(|| {
        format!(
            "li: Frobenius fixes a space of dimension {}",
            fixed.height()
        )
    });
    for h in fixed.rows().skip(1) {
        if idempotents.height() == fixed.height() {
            break;
        }
        let map = algebra.map(&algebra.polynomial(h))?;
        let projections = lagrange(k, &algebra.minimal_polynomial(&map, &mut rng)?)?;
        let mut powers = Matrix::empty(idempotents.entries().len());
        for _ in 0..projections.width() {
            powers.push(idempotents.entries());
            idempotents = map.apply(&idempotents);
        }
        let parts = k.product(&projections, &powers);
        let nonzero = parts
            .entries()
            .chunks(algebra.degree())
            .filter(|e| e.iter().any(|c| !k.is_zero(c)));
        idempotents = Matrix::from_rows(algebra.degree(), nonzero);
        cx.explain(|| {
            format!(
                "li: an element with {} values leaves {} idempotents",
                parts.height(),
                idempotents.height()
            )
        });
    }
    Ok(idempotents.rows().map(|e| algebra.polynomial(e)).collect())
}

/// Each primitive idempotent e with its component. Step D4 saturates by e, which gives I + (1 - e).
pub fn idempotents(algebra: &Quotient, cx: &Context) -> Result<Vec<(Polynomial, Quotient)>> {
    let found = match &algebra.ring().field {
        AnyField::Word(k) => primitive_idempotents(&Algebra::new(k, algebra.basis())?, cx)?,
        other => primitive_idempotents(&Algebra::new(other, algebra.basis())?, cx)?,
    };
    let ring = algebra.ring();
    found
        .into_iter()
        .map(|e| Ok((e.clone(), algebra.modulo(&[ring.sub(&ring.one(), &e)], cx)?)))
        .collect()
}

/// The paper leaves out the primes. Those are the radicals of the components.
pub fn decompose(algebra: &Quotient, cx: &Context) -> Result<Vec<Pair>> {
    let with_prime = |(_, piece): &(Polynomial, Quotient)| {
        Ok(pair(piece, &super::abbott::radical(piece, &cx.silent())?))
    };
    idempotents(algebra, cx)?.iter().map(with_prime).collect()
}
