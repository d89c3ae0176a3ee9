//! The proof that the points of a representation lie on a variety, by substitution over Z.

use super::fibration::Coordinates;
use crate::field::{AnyField, clear_denominators};
use crate::flint::integer_poly::IntegerPoly;
use crate::poly::{Polynomial, monomial};
use crate::univariate;
use rayon::prelude::*;
use rug::Integer;

/// About the bits of one substituted generator of this degree, for a polynomial of that length and height.
pub fn size(highest: u64, length: usize, bits: u32) -> f64 {
    (highest as f64).powi(2) * length as f64 * f64::from(bits)
}

/// The value of a form of some degree at `images`, by Horner's rule on one variable after another.
fn substitute(
    terms: &mut [(Vec<u32>, Integer)],
    images: &[IntegerPoly],
    one: &IntegerPoly,
) -> IntegerPoly {
    let mut sum = IntegerPoly::zero();
    terms.sort_by(|a, b| b.0.cmp(&a.0));
    let first = |term: &(Vec<u32>, Integer)| term.0.iter().position(|&e| e > 0);
    for run in terms.chunk_by_mut(|a, b| first(a) == first(b)) {
        match first(&run[0]) {
            None => sum.add_scaled(one, &run[0].1),
            Some(x) if monomial::degree(&run[0].0) == 1 => sum.add_scaled(&images[x], &run[0].1),
            Some(x) => {
                run.iter_mut().for_each(|term| term.0[x] -= 1);
                sum.add_scaled(&substitute(run, images, one).mul(&images[x]), Integer::ONE);
            }
        }
    }
    sum
}

/// Whether the polynomial is squarefree, the form gives back T at its points, and the generators vanish there.
pub fn annuls(Coordinates { rur, numerators }: &Coordinates, generators: &[Polynomial]) -> bool {
    // At a repeated root the denominator f' vanishes, and the homogenised generators would say nothing.
    if univariate::degree(&univariate::repeated_part(
        &AnyField::Rational,
        &rur.polynomial,
    )) > 0
    {
        return false;
    }
    let f = clear_denominators(&rur.polynomial).0;
    let derivative: Vec<Integer> = f
        .iter()
        .zip(0u32..)
        .skip(1)
        .map(|(c, e)| Integer::from(c * e) * &numerators.denominator)
        .collect();
    let images: Vec<_> = numerators
        .numerators
        .chunks(rur.polynomial.degree())
        .chain([&derivative[..]])
        .map(IntegerPoly::new)
        .collect();
    let (f, one) = (IntegerPoly::new(&f), IntegerPoly::new(&[Integer::from(1)]));
    let value = |g: &Polynomial| {
        let ((integers, common), degree) = (clear_denominators(g.coefficients()), g.degree());
        let homogeneous = g
            .monomials()
            .iter()
            .map(|m| [m, &[(degree - monomial::degree(m)) as u32]].concat());
        (
            substitute(
                &mut homogeneous.zip(integers).collect::<Vec<_>>(),
                &images,
                &one,
            ),
            common,
        )
    };
    let (mut form, common) = value(&rur.form);
    form.add_scaled(
        &IntegerPoly::new(&[&[Integer::new()], &derivative[..]].concat()),
        &-common,
    );
    f.divides(&form) && generators.par_iter().all(|g| f.divides(&value(g).0))
}
