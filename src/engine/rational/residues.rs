//! Rational numbers, polynomials and bases modulo a prime, and the way back for a monic polynomial.

use crate::field::{Coefficients, Field, Fp, Scalar};
use crate::lift::Fractions;
use crate::poly::{Basis, Ideal, Polynomial, Row};
use crate::univariate::Univariate;
use std::fmt::Write;

/// The residues of rational numbers, unless the prime divides a denominator.
pub fn residues(k: &Fp, numbers: &[Scalar]) -> Option<Vec<u32>> {
    numbers
        .iter()
        .map(|q| {
            if let Scalar::Small(n) = q {
                Some(k.int(*n))
            } else {
                k.rational(&q.to_rational())
            }
        })
        .collect()
}

pub fn reduce_polynomial(k: &Fp, f: &Polynomial) -> Option<Polynomial> {
    let mut residues = residues(k, f.coefficients())?.into_iter();
    Some(f.map_coefficients(|_| k.scalar(&residues.next().unwrap_or(0))))
}

/// The monic image of primitive coefficients, unless the prime divides the first.
pub fn reduce_row(k: &Fp, coefficients: &Coefficients) -> Option<Vec<u32>> {
    let mut words: Vec<u32> = coefficients
        .integers()
        .iter()
        .map(|n| k.integer(n))
        .collect();
    let inverse = (words[0] != 0).then(|| k.inverse(&words[0]))?;
    k.scale(&mut words, &inverse);
    Some(words)
}

/// A basis modulo a prime that divides no leading coefficient. It is a Gröbner basis if the given one is.
pub fn reduce_basis(k: &Fp, basis: &Basis) -> Option<Basis> {
    let reduce = |row: &Row| {
        let terms = row
            .columns
            .iter()
            .copied()
            .zip(reduce_row(k, &row.coefficients)?);
        let (columns, words) = terms.filter(|&(_, word)| word != 0).unzip();
        Some(Row {
            columns,
            coefficients: Coefficients::Words(words),
        })
    };
    let rows = basis.rows().iter().map(reduce).collect::<Option<_>>()?;
    Some(Basis::from_rows(
        &basis.ring().with_field(k.any()),
        basis.monomials().clone(),
        rows,
    ))
}

/// A monic polynomial from its other coefficients, highest first: the order in which their heights tend to grow.
pub fn monic_from(lower: &Fractions) -> Univariate {
    lower
        .scalars()
        .into_iter()
        .rev()
        .chain([Scalar::ONE])
        .collect()
}

/// The coefficients of a monic polynomial as [`monic_from`] takes them.
pub fn lower_coefficients(monic: &[u32]) -> Vec<u32> {
    monic.iter().rev().skip(1).copied().collect()
}

/// Polynomials as text, to name a job in a checkpoint.
pub fn describe<'a>(polynomials: impl IntoIterator<Item = &'a Polynomial>) -> String {
    let mut text = String::new();
    for f in polynomials {
        f.terms()
            .for_each(|(m, c)| write!(text, "{}{m:?}", c.to_rational()).unwrap_or(()));
        text.push(';');
    }
    text
}

/// An ideal modulo a prime at which its generators keep all their terms.
pub fn reduce_ideal(k: &Fp, ideal: &Ideal) -> Option<Ideal> {
    let image = |f: &Polynomial| reduce_polynomial(k, f).filter(|image| image.len() == f.len());
    let generators = ideal.generators.iter().map(image).collect::<Option<_>>()?;
    Some(Ideal::new(&ideal.ring.with_field(k.any()), generators))
}
