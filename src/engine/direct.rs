//! The operations of a quotient over a field in which we compute directly, so that nothing needs a proof afterwards.

use super::linear_forms::{Rur, Value};
use crate::algebra::{Algebra, Generation, Parametrisation, Scalars};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{Field, Fp, Scalar};
use crate::poly::factor::{self, Factors};
use crate::poly::{Basis, Polynomial};
use crate::random::Purpose;
use crate::univariate::{self, Univariate};

pub fn elements<F: Field>(k: &F, f: &[Scalar]) -> Vec<F::Element> {
    f.iter().map(|c| k.element(c)).collect()
}

/// Random vectors fill an algebra with large entries, which only a finite field can afford. Others eliminate.
pub fn minimal_polynomial<F: Scalars>(
    algebra: &Algebra<F>,
    element: &Polynomial,
    cx: &Context,
) -> Result<Univariate> {
    let (k, map) = (&algebra.k, algebra.map(element)?);
    let found = if k.any().is_finite() {
        algebra.minimal_polynomial(&map, &mut cx.rng(Purpose::MinimalPolynomial))?
    } else {
        algebra.minimal_by_elimination(&map)?
    };
    Ok(univariate::scalars(k, &found).into())
}

/// The normal form of `f(element)`.
pub fn evaluate<F: Scalars>(
    algebra: &Algebra<F>,
    f: &[Scalar],
    element: &Polynomial,
) -> Result<Polynomial> {
    let value = algebra.evaluate(&elements(&algebra.k, f), &*algebra.map(element)?)?;
    Ok(algebra.polynomial(value.row(0)))
}

pub fn idempotents<F: Scalars>(algebra: &Algebra<F>, pieces: &[&Basis]) -> Result<Vec<Polynomial>> {
    let pieces = pieces.iter().map(|piece| Algebra::new(&algebra.k, piece));
    let found = algebra
        .idempotents(&pieces.collect::<Result<Vec<_>>>()?)?
        .ok_or_else(|| Error::internal("the components are not coprime"))?;
    Ok(found.rows().map(|e| algebra.polynomial(e)).collect())
}

/// The bases of the pieces, by random functionals. Only a finite field can afford those.
pub fn split<F: Scalars>(
    algebra: &Algebra<F>,
    element: &Polynomial,
    factors: &Factors,
    cx: &Context,
) -> Result<Vec<Basis>> {
    let k = &algebra.k;
    let parts: Vec<_> = factors
        .iter()
        .map(|(f, e)| univariate::pow(k, &elements(k, f), *e))
        .collect();
    let pieces = algebra
        .split(
            &*algebra.map(element)?,
            &parts,
            &mut cx.rng(Purpose::Splitting),
        )?
        .ok_or_else(|| Error::internal("the factors of a minimal polynomial do not split"))?;
    Ok(pieces.iter().map(|onto| algebra.kernel(onto)).collect())
}

/// The basis of the quotient by some polynomials and by some values.
pub fn modulo<F: Scalars>(
    algebra: &Algebra<F>,
    polynomials: &[Polynomial],
    values: &[Value],
) -> Result<Basis> {
    let values: Vec<_> = values
        .iter()
        .map(|(element, f)| (element.clone(), elements(&algebra.k, f)))
        .collect();
    Ok(algebra.kernel(&algebra.modulo_values(polynomials, &values)?))
}

/// What a linear form tells of an algebra.
pub enum Representations {
    /// The form generates the algebra and is separable, so it represents each maximal ideal.
    All(Vec<Rur>),
    /// It does not, and this is its minimal polynomial.
    OnlyMinimal(Univariate),
}

/// `is_field` spares the factoring.
pub fn representations<F: Scalars>(
    algebra: &Algebra<F>,
    form: &Polynomial,
    is_field: bool,
    cx: &Context,
) -> Result<Representations> {
    let (k, mut rng) = (&algebra.k, cx.rng(Purpose::Parametrisation));
    let found = match algebra.parametrise(&*algebra.map(form)?, &mut rng)? {
        Generation::Whole(found) => found,
        Generation::Part { minimal } => {
            return Ok(Representations::OnlyMinimal(
                univariate::scalars(k, &minimal).into(),
            ));
        }
    };
    let minimal = Univariate::from(univariate::scalars(k, &found.polynomial));
    let is_separable = !univariate::derivative(k, &found.polynomial).is_empty()
        && (is_field || univariate::degree(&univariate::repeated_part(k, &found.polynomial)) == 0);
    if !is_separable {
        return Ok(Representations::OnlyMinimal(minimal));
    }
    let factors = if is_field {
        vec![(minimal, 1)]
    } else {
        factor::univariate(&k.any(), &minimal)?
    };
    over_factors(k, form, &found, factors).map(Representations::All)
}

/// The representations of all maximal ideals with their multiplicities, if the form is soon shown to separate them.
pub fn multiple_points(
    algebra: &Algebra<Fp>,
    form: &Polynomial,
    minimal: &Univariate,
    cx: &Context,
) -> Result<Option<Vec<(Rur, u32)>>> {
    let k = &algebra.k;
    // The traces give the multiplicities only modulo the prime.
    if k.p() as usize <= algebra.degree() {
        return Ok(None);
    }
    let factors = factor::univariate(&k.any(), minimal)?;
    let words: Vec<_> = factors.iter().map(|(f, e)| (elements(k, f), *e)).collect();
    let mut rng = cx.rng(Purpose::MultiplePoints);
    let Some((points, counts)) = algebra.multiple_points(&*algebra.map(form)?, &words, &mut rng)?
    else {
        return Ok(None);
    };
    let all = over_factors(k, form, &points, factors)?;
    Ok(Some(all.into_iter().zip(counts).collect()))
}

/// The representation that each factor of the polynomial gives.
fn over_factors<F: Scalars>(
    k: &F,
    form: &Polynomial,
    found: &Parametrisation<F::Element>,
    factors: Factors,
) -> Result<Vec<Rur>> {
    let images: Vec<_> = factors.iter().map(|(f, _)| elements(k, f)).collect();
    let all = found
        .over_derivatives(k, &images)
        .ok_or_else(|| Error::internal("a parametrisation has a pole"))?;
    let rur = |((polynomial, _), numerators): (_, Vec<Vec<F::Element>>)| Rur {
        form: form.clone(),
        polynomial,
        numerators: numerators
            .iter()
            .map(|h| univariate::scalars(k, h))
            .collect(),
    };
    Ok(factors.into_iter().zip(all).map(rur).collect())
}
