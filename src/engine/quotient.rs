//! A zero-dimensional quotient over any field, as the methods see it: no primes, threads or matrices.

use super::linear_forms::Rur;
use super::rational::{RationalQuotient, Value};
use crate::algebra::{Algebra, Parametrisation, Scalars, Staircase};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{AnyField, Field, Fp, Scalar};
use crate::poly::factor::{self, Factors};
use crate::poly::parameters::Restriction;
use crate::poly::{Basis, Polynomial, Ring};
use crate::random::Purpose;
use crate::univariate;
use std::sync::Arc;

/// K[x]/I, for a proven basis of a zero-dimensional ideal or of the unit ideal. Elements are polynomials of its ring.
#[derive(Clone)]
pub enum Quotient {
    Word(Arc<Algebra<Fp>>),
    Rational(RationalQuotient),
    Other(Arc<Algebra<AnyField>>),
}

/// Runs the first expression on an algebra in which we compute directly, and the second on one over Q.
macro_rules! by_field {
    ($quotient:expr, $algebra:ident => $direct:expr, $rational:ident => $lifted:expr) => {
        match $quotient {
            Quotient::Word($algebra) => $direct,
            Quotient::Other($algebra) => $direct,
            Quotient::Rational($rational) => $lifted,
        }
    };
}

fn elements<F: Field>(k: &F, f: &[Scalar]) -> Vec<F::Element> {
    f.iter().map(|c| k.element(c)).collect()
}

/// Random vectors fill an algebra with large entries, which only a finite field can afford. Others eliminate.
fn minimal_polynomial<F: Scalars>(
    algebra: &Algebra<F>,
    element: &Polynomial,
    cx: &Context,
) -> Result<Vec<Scalar>> {
    let (k, map) = (&algebra.k, algebra.map(element)?);
    let found = if k.any().is_finite() {
        algebra.minimal_polynomial(&map, &mut cx.rng(Purpose::MinimalPolynomial))
    } else {
        algebra.minimal_by_elimination(&map)?
    };
    Ok(univariate::scalars(k, &found))
}

fn idempotents<F: Scalars>(algebra: &Algebra<F>, pieces: &[Quotient]) -> Result<Vec<Polynomial>> {
    let pieces: Vec<_> = pieces
        .iter()
        .map(|piece| Algebra::new(&algebra.k, piece.basis()))
        .collect::<Result<_>>()?;
    let found = algebra
        .idempotents(&pieces)?
        .ok_or_else(|| Error::internal("the components are not coprime"))?;
    Ok(found.rows().map(|e| algebra.polynomial(e)).collect())
}

fn over_q(all: &[Quotient]) -> Vec<&RationalQuotient> {
    all.iter()
        .filter_map(|one| {
            if let Quotient::Rational(q) = one {
                Some(q)
            } else {
                None
            }
        })
        .collect()
}

fn split<F: Scalars>(
    algebra: &Algebra<F>,
    element: &Polynomial,
    factors: &Factors,
    cx: &Context,
) -> Result<Vec<Quotient>> {
    let k = &algebra.k;
    if !k.any().is_finite() {
        let piece = |(f, e): &(Vec<Scalar>, u32)| {
            modulo(
                algebra,
                &[],
                &[(element.clone(), univariate::pow(&k.any(), f, *e))],
                cx,
            )
        };
        return factors.iter().map(piece).collect();
    }
    let parts: Vec<_> = factors
        .iter()
        .map(|(f, e)| univariate::pow(k, &elements(k, f), *e))
        .collect();
    let pieces = algebra.split(
        &*algebra.map(element)?,
        &parts,
        &mut cx.rng(Purpose::Splitting),
    )?;
    pieces
        .into_iter()
        .map(|onto| Quotient::new(&algebra.kernel(&onto)))
        .collect()
}

fn modulo<F: Scalars>(
    algebra: &Algebra<F>,
    polynomials: &[Polynomial],
    values: &[Value],
    cx: &Context,
) -> Result<Quotient> {
    let values: Vec<_> = values
        .iter()
        .map(|(element, f)| (element.clone(), elements(&algebra.k, f)))
        .collect();
    if let Some(view) =
        Restriction::new(algebra.ring()).filter(|view| view.restricted.field == AnyField::Rational)
    {
        // Elimination over a number field would swell, so it is done over Q, by primes.
        let mut generators: Vec<Polynomial> =
            polynomials.iter().map(|f| view.restrict(f)).collect();
        for (element, f) in &values {
            generators.push(view.restrict(
                &algebra.polynomial(algebra.evaluate(f, &*algebra.map(element)?).row(0)),
            ));
        }
        let found = RationalQuotient::new(&view.restrict_basis(&algebra.basis))?.modulo(
            &generators,
            &[],
            &cx.silent(),
        )?;
        return Quotient::new(&view.extend_basis(&found.basis));
    }
    Quotient::new(&algebra.kernel(&algebra.modulo_values(polynomials, &values)?))
}

/// The representations of all maximal ideals, if the form generates the algebra and is separable. Otherwise its
/// minimal polynomial.
pub type Representations = std::result::Result<Vec<Rur>, Vec<Scalar>>;

fn representations<F: Scalars>(
    algebra: &Algebra<F>,
    form: &Polynomial,
    is_field: bool,
    cx: &Context,
) -> Result<Representations> {
    let k = &algebra.k;
    let found =
        match algebra.parametrise(&*algebra.map(form)?, &mut cx.rng(Purpose::Parametrisation))? {
            Ok(found) => found,
            Err(minimal) => return Ok(Err(univariate::scalars(k, &minimal))),
        };
    let minimal = univariate::scalars(k, &found.polynomial);
    let derivative = univariate::derivative(k, &found.polynomial);
    if derivative.is_empty()
        || !is_field && univariate::repeated_part(k, &found.polynomial).len() > 1
    {
        return Ok(Err(minimal));
    }
    let factors = if is_field {
        vec![(minimal, 1)]
    } else {
        factor::univariate(&k.any(), &minimal)?
    };
    over_factors(k, form, &found, factors).map(Ok)
}

/// The representation that each factor of the polynomial gives.
fn over_factors<F: Scalars>(
    k: &F,
    form: &Polynomial,
    found: &Parametrisation<F::Element>,
    factors: Factors,
) -> Result<Vec<Rur>> {
    let all = found.over_derivatives(
        k,
        &factors
            .iter()
            .map(|(f, _)| elements(k, f))
            .collect::<Vec<_>>(),
    );
    let rur = |((polynomial, _), numerators): (_, Vec<Vec<F::Element>>)| Rur {
        form: form.clone(),
        polynomial,
        numerators: numerators
            .iter()
            .map(|h| univariate::scalars(k, h))
            .collect(),
    };
    let all = all.ok_or_else(|| Error::internal("a parametrisation has a pole"))?;
    Ok(factors.into_iter().zip(all).map(rur).collect())
}

impl Quotient {
    /// For a basis in any order.
    pub fn new(basis: &Basis) -> Result<Quotient> {
        Ok(match &basis.ring().field {
            AnyField::Word(k) => Quotient::Word(Arc::new(Algebra::new(k, basis)?)),
            AnyField::Rational => Quotient::Rational(RationalQuotient::new(basis)?),
            other => Quotient::Other(Arc::new(Algebra::new(other, basis)?)),
        })
    }

    /// The same, where the ideal is known to have these generators too.
    pub fn generated_by(basis: &Basis, generators: &[Polynomial]) -> Result<Quotient> {
        let quotient = Quotient::new(basis)?;
        if let Quotient::Rational(rational) = &quotient {
            rational.offer_generators(generators);
        }
        Ok(quotient)
    }

    pub fn basis(&self) -> &Basis {
        by_field!(self, a => &a.basis, q => &q.basis)
    }

    pub fn ring(&self) -> &Arc<Ring> {
        self.basis().ring()
    }

    pub fn staircase(&self) -> &Staircase {
        by_field!(self, a => &a.staircase, q => &q.staircase)
    }

    /// The dimension as a vector space.
    pub fn degree(&self) -> usize {
        self.staircase().len()
    }

    /// Monic, with the lowest coefficient first.
    pub fn minimal_polynomial(&self, element: &Polynomial, cx: &Context) -> Result<Vec<Scalar>> {
        by_field!(self,
            a => minimal_polynomial(a, element, cx),
            q => q.minimal_polynomial(element, cx))
    }

    /// The factors of the minimal polynomial of an element.
    pub fn factors(
        &self,
        element: &Polynomial,
        minimal: &[Scalar],
        cx: &Context,
    ) -> Result<Factors> {
        by_field!(self, a => factor::univariate(&a.k.any(), minimal), q => q.factors(element, minimal, cx))
    }

    /// The factors of the characteristic polynomial: each of the minimal one, as often as its piece is large.
    pub fn characteristic_factors(
        &self,
        element: &Polynomial,
        minimal: &[Scalar],
        cx: &Context,
    ) -> Result<Factors> {
        let factors = self.factors(element, minimal, cx)?;
        let degrees = match self {
            _ if minimal.len() > self.degree() => return Ok(factors),
            _ if factors.len() == 1 => vec![self.degree()],
            Quotient::Rational(q) => q.piece_degrees(element, &factors, cx)?,
            _ => self
                .split(element, &factors, cx)?
                .iter()
                .map(Quotient::degree)
                .collect(),
        };
        Ok(factors
            .into_iter()
            .zip(degrees)
            .map(|((f, _), d)| (d / (f.len() - 1), f))
            .map(|(e, f)| (f, e as u32))
            .collect())
    }

    /// The normal form of `f(element)`.
    pub fn evaluate(&self, f: &[Scalar], element: &Polynomial) -> Result<Polynomial> {
        by_field!(self,
            a => Ok(a.polynomial(a.evaluate(&elements(&a.k, f), &*a.map(element)?).row(0))),
            q => q.evaluate(f, element))
    }

    /// The quotients by f(element)^e, for the factors f^e of the minimal or the characteristic polynomial.
    pub fn split(
        &self,
        element: &Polynomial,
        factors: &Factors,
        cx: &Context,
    ) -> Result<Vec<Quotient>> {
        if factors.len() == 1 {
            return Ok(vec![self.clone()]);
        }
        by_field!(self,
            a => split(a, element, factors, cx),
            q => Ok(q.split(element, factors, cx)?.into_iter().map(Quotient::Rational).collect()))
    }

    /// The factors of the minimal polynomial, and their pieces.
    pub fn split_along(
        &self,
        element: &Polynomial,
        cx: &Context,
    ) -> Result<(Factors, Vec<Quotient>)> {
        if let Quotient::Rational(q) = self {
            let (factors, pieces) = q.split_along(element, cx)?;
            return Ok((
                factors,
                pieces.into_iter().map(Quotient::Rational).collect(),
            ));
        }
        let factors =
            factor::univariate(&self.ring().field, &self.minimal_polynomial(element, cx)?)?;
        let pieces = self.split(element, &factors, cx)?;
        Ok((factors, pieces))
    }

    /// The quotient by some polynomials.
    pub fn modulo(&self, polynomials: &[Polynomial], cx: &Context) -> Result<Quotient> {
        by_field!(self, a => modulo(a, polynomials, &[], cx), q => q.modulo(polynomials, &[], cx).map(Quotient::Rational))
    }

    /// The quotient by f(element), for each element and its f.
    pub fn modulo_values(
        &self,
        values: &[(Polynomial, Vec<Scalar>)],
        cx: &Context,
    ) -> Result<Quotient> {
        if values.is_empty() {
            return Ok(self.clone());
        }
        by_field!(self, a => modulo(a, &[], values, cx), q => q.modulo(&[], values, cx).map(Quotient::Rational))
    }

    /// The reduced basis of the ideal in a ring that differs in its order.
    pub fn reordered(&self, ring: &Arc<Ring>, cx: &Context) -> Result<Basis> {
        by_field!(self, a => a.reordered(ring), q => q.reordered(ring, cx))
    }

    /// The representation of a quotient that is a field, if the form generates it separably. Over Q it must.
    pub fn representation(&self, form: &Polynomial, cx: &Context) -> Result<Option<Rur>> {
        by_field!(self,
            a => Ok(representations(a, form, true, cx)?.ok().and_then(|mut all| all.pop())),
            q => q.representation(form, cx))
    }

    /// Over Q this gives only the minimal polynomial: there the work starts before a basis is known.
    pub fn representations(&self, form: &Polynomial, cx: &Context) -> Result<Representations> {
        by_field!(self, a => representations(a, form, false, cx), q => q.minimal_polynomial(form, cx).map(Err))
    }

    /// The representations of all maximal ideals with their multiplicities, if the form with this minimal polynomial is
    /// soon shown to separate them. That takes a word prime above the degree.
    pub fn multiple_points(
        &self,
        form: &Polynomial,
        minimal: &[Scalar],
        cx: &Context,
    ) -> Result<Option<Vec<(Rur, u32)>>> {
        let Quotient::Word(algebra) = self else {
            return Ok(None);
        };
        let k = &algebra.k;
        if k.any().characteristic() <= self.degree() {
            return Ok(None);
        }
        let factors = factor::univariate(&k.any(), minimal)?;
        let words: Vec<_> = factors.iter().map(|(f, e)| (elements(k, f), *e)).collect();
        let found = algebra.multiple_points(
            &*algebra.map(form)?,
            &words,
            &mut cx.rng(Purpose::MultiplePoints),
        )?;
        let Some((points, multiplicities)) = found else {
            return Ok(None);
        };
        Ok(Some(
            over_factors(k, form, &points, factors)?
                .into_iter()
                .zip(multiplicities)
                .collect(),
        ))
    }

    /// A basis of the elements that Frobenius fixes, over a finite field. The first is 1.
    pub fn fixed_space(&self, cx: &Context) -> Result<Vec<Polynomial>> {
        by_field!(self,
            a => Ok(a.fixed_space(&mut cx.rng(Purpose::FixedSpace))?.rows().map(|row| a.polynomial(row)).collect()),
            _q => Err(Error::internal("Q has no Frobenius map")))
    }

    /// For each of the pieces whose product this is, the element that is 1 there and 0 in the others.
    pub fn idempotents(&self, pieces: &[Quotient], cx: &Context) -> Result<Vec<Polynomial>> {
        by_field!(self, a => idempotents(a, pieces), q => q.idempotents(&over_q(pieces), cx))
    }

    /// Some algebras over Q modulo one prime.
    pub fn common_fibres(all: &[Quotient]) -> Result<Vec<Algebra<Fp>>> {
        RationalQuotient::common_fibres(&over_q(all))
    }
}
