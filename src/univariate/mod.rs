//! Dense polynomials in one variable over any field: lowest coefficient first, with no leading zero.
//!
//! Long products, and all greatest common divisors, go to FLINT where it has the field.

mod polynomial;

use crate::field::{Field, Scalar, dense, dense_to_terms, terms_to_dense};
use crate::flint::multivariate::Multivariate;
use std::ops::Deref;

pub use crate::field::dense::{add_scaled, divide, monic, trimmed};
pub use polynomial::Univariate;

/// Below this many coefficients in a factor, converting to FLINT's form costs more than its product saves.
const FLINT_PRODUCT_LENGTH: usize = 256;

pub fn degree<E>(f: &[E]) -> usize {
    f.len().saturating_sub(1)
}

/// A monic polynomial that FLINT computes, up to a scalar, from `f` and `g`.
fn by_flint<F: Field>(
    k: &F,
    operands: [&[F::Element]; 2],
    operation: impl Fn(&Multivariate, &Multivariate) -> Option<Multivariate>,
) -> Option<Vec<F::Element>> {
    let any = k.any();
    let ring = any.flint_ring(1)?;
    let [f, g] = operands.map(|f| any.to_flint(&ring, dense_to_terms(&scalars(k, f))).0);
    let result = terms_to_dense(any.flint_terms(&operation(&f, &g)?));
    Some(monic(k, result.iter().map(|c| k.element(c)).collect()))
}

pub fn scalars<F: Field>(k: &F, f: &[F::Element]) -> Vec<Scalar> {
    f.iter().map(|c| k.scalar(c)).collect()
}

pub fn mul<F: Field>(k: &F, f: &[F::Element], g: &[F::Element]) -> Vec<F::Element> {
    if f.len().min(g.len()) >= FLINT_PRODUCT_LENGTH
        && let Some(mut product) = by_flint(k, [f, g], |f, g| Some(f.mul(g)))
    {
        k.scale(&mut product, &k.mul(&f[degree(f)], &g[degree(g)]));
        return product;
    }
    dense::mul(k, f, g)
}

/// The product of many polynomials, along a balanced tree.
pub fn product<F: Field>(k: &F, factors: &[impl Deref<Target = [F::Element]>]) -> Vec<F::Element> {
    match factors {
        [] => vec![k.one()],
        [f] => f.to_vec(),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            mul(k, &product(k, left), &product(k, right))
        }
    }
}

pub fn pow<F: Field>(k: &F, f: &[F::Element], exponent: u32) -> Vec<F::Element> {
    (0..u32::BITS - exponent.leading_zeros())
        .rev()
        .fold(vec![k.one()], |power, bit| {
            let square = mul(k, &power, &power);
            if exponent >> bit & 1 == 1 {
                mul(k, &square, f)
            } else {
                square
            }
        })
}

pub fn derivative<F: Field>(k: &F, f: &[F::Element]) -> Vec<F::Element> {
    trimmed(
        k,
        f.iter()
            .enumerate()
            .skip(1)
            .map(|(e, c)| k.mul(c, &k.int(e as i64)))
            .collect(),
    )
}

/// The greatest common divisor of `f` and its derivative, which is 1 exactly if `f` is separable.
pub fn repeated_part<F: Field>(k: &F, f: &[F::Element]) -> Vec<F::Element> {
    gcd(k, f, &derivative(k, f))
}

/// The monic greatest common divisor. Over number fields and function fields `poly::factor::gcd` is much faster.
pub fn gcd<F: Field>(k: &F, f: &[F::Element], g: &[F::Element]) -> Vec<F::Element> {
    by_flint(k, [f, g], |f, g| f.gcd(g).map(|[gcd, _, _]| gcd)).unwrap_or_else(|| {
        let (mut f, mut g) = (monic(k, f.to_vec()), g.to_vec());
        while !g.is_empty() {
            let divisor = monic(k, g);
            (g, f) = (divide(k, &f, &divisor).1, divisor);
        }
        f
    })
}

/// Whether a polynomial has no root in common with its derivative.
pub fn is_separable<F: Field>(k: &F, f: &[F::Element]) -> bool {
    degree(f) <= 1 || dense::inverse_modulo(k, &derivative(k, f), f).is_some()
}
