//! A zero-dimensional quotient over any field, as the methods see it: no primes, threads or matrices.

use super::backend::Backend;
use super::direct::{self, Representations};
use super::function_field::FunctionQuotient;
use super::linear_forms::{Rur, Value};
use super::rational::{RationalQuotient, Splitting};
use crate::algebra::{Algebra, Staircase};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{AnyField, Fp, Scalar};
use crate::poly::factor::{self, Factors};
use crate::poly::{Basis, Polynomial, Ring};
use crate::random::Purpose;
use crate::univariate::{self, Univariate};
use std::sync::Arc;

/// K[x]/I, for a proven basis of a zero-dimensional ideal or of the unit ideal. Elements are polynomials of its ring.
#[derive(Clone)]
pub struct Quotient(Route);

#[derive(Clone)]
enum Route {
    Word(Algebra<Fp>),
    Rational(RationalQuotient),
    Other(Algebra<AnyField>),
}

/// Runs the first expression on an algebra in which we compute directly, and the second on one over Q. The algebra
/// charges the budget of `$cx`.
macro_rules! by_route {
    ($quotient:expr, $cx:expr, $algebra:ident => $direct:expr, $rational:pat => $lifted:expr) => {
        match &$quotient.0 {
            Route::Word(algebra) => {
                let $algebra = &algebra.charging(&$cx.budget);
                $direct
            }
            Route::Other(algebra) => {
                let $algebra = &algebra.charging(&$cx.budget);
                $direct
            }
            Route::Rational($rational) => $lifted,
        }
    };
}

fn over_q(all: &[Quotient]) -> Vec<&RationalQuotient> {
    all.iter().filter_map(Quotient::rational).collect()
}

fn from_q(all: Vec<RationalQuotient>) -> Vec<Quotient> {
    all.into_iter().map(Route::Rational).map(Quotient).collect()
}

impl Quotient {
    /// For a basis in any order.
    pub fn new(basis: &Basis) -> Result<Quotient> {
        Ok(Quotient(match Backend::of(basis.ring()) {
            Backend::Word(k) => Route::Word(Algebra::new(k, basis)?),
            Backend::Rational => Route::Rational(RationalQuotient::new(basis)?),
            _ => Route::Other(Algebra::new(&basis.ring().field, basis)?),
        }))
    }

    /// The same, where the ideal is known to have these generators too.
    pub fn generated_by(basis: &Basis, generators: &[Polynomial]) -> Result<Quotient> {
        let quotient = Quotient::new(basis)?;
        if let Some(rational) = quotient.rational() {
            rational.offer_generators(generators);
        }
        Ok(quotient)
    }

    fn rational(&self) -> Option<&RationalQuotient> {
        match &self.0 {
            Route::Rational(rational) => Some(rational),
            _ => None,
        }
    }

    /// The algebra as the back end for K(t) sees it, if that is its back end and there is anything to compute.
    fn over_functions(&self) -> Option<FunctionQuotient<'_>> {
        let Route::Other(algebra) = &self.0 else {
            return None;
        };
        match Backend::of(algebra.ring()) {
            Backend::Function(field) if algebra.degree() > 1 => {
                Some(FunctionQuotient { field, algebra })
            }
            _ => None,
        }
    }

    pub fn basis(&self) -> &Basis {
        match &self.0 {
            Route::Word(algebra) => &algebra.basis,
            Route::Rational(rational) => &rational.basis,
            Route::Other(algebra) => &algebra.basis,
        }
    }

    pub fn staircase(&self) -> &Staircase {
        match &self.0 {
            Route::Word(algebra) => &algebra.staircase,
            Route::Rational(rational) => &rational.staircase,
            Route::Other(algebra) => &algebra.staircase,
        }
    }

    pub fn ring(&self) -> &Arc<Ring> {
        self.basis().ring()
    }

    /// The dimension as a vector space.
    pub fn degree(&self) -> usize {
        self.staircase().len()
    }

    /// The monic minimal polynomial of an element.
    pub fn minimal_polynomial(&self, element: &Polynomial, cx: &Context) -> Result<Univariate> {
        if let Some(functions) = self.over_functions() {
            return functions.minimal_polynomial(element, cx);
        }
        by_route!(self, cx,
            a => direct::minimal_polynomial(a, element, cx),
            q => Ok(q.minimal_polynomial(element, cx)?))
    }

    /// The factors of the minimal polynomial of an element.
    pub fn factors(
        &self,
        element: &Polynomial,
        minimal: &Univariate,
        cx: &Context,
    ) -> Result<Factors> {
        match self.rational() {
            Some(q) => Ok(q.factors(element, minimal, cx)?),
            None => factor::univariate(&self.ring().field, minimal),
        }
    }

    /// The factors of the characteristic polynomial: each of the minimal one, as often as its piece is large.
    pub fn characteristic_factors(
        &self,
        element: &Polynomial,
        minimal: &Univariate,
        cx: &Context,
    ) -> Result<Factors> {
        let factors = self.factors(element, minimal, cx)?;
        let degrees = match self.rational() {
            _ if minimal.degree() == self.degree() => return Ok(factors),
            _ if factors.len() == 1 => vec![self.degree()],
            Some(q) => q.piece_degrees(element, &factors, cx)?,
            None => {
                let pieces = self.split(element, &factors, cx)?;
                pieces.iter().map(Quotient::degree).collect()
            }
        };
        let with_exponent = |((f, _), degree): ((Univariate, u32), usize)| {
            let exponent = degree / f.degree();
            (f, exponent as u32)
        };
        Ok(factors
            .into_iter()
            .zip(degrees)
            .map(with_exponent)
            .collect())
    }

    /// The normal form of `f(element)`.
    pub fn evaluate(&self, f: &[Scalar], element: &Polynomial, cx: &Context) -> Result<Polynomial> {
        by_route!(self, cx, a => direct::evaluate(a, f, element), q => q.evaluate(f, element, cx))
    }

    /// The quotients by f(element)^e, for the factors f^e of the minimal or the characteristic polynomial.
    pub fn split(
        &self,
        element: &Polynomial,
        factors: &Factors,
        cx: &Context,
    ) -> Result<Vec<Quotient>> {
        let k = &self.ring().field;
        if factors.len() == 1 {
            return Ok(vec![self.clone()]);
        }
        if let Some(functions) = self.over_functions() {
            return functions
                .split(element, factors, cx)?
                .iter()
                .map(Quotient::new)
                .collect();
        }
        if self.rational().is_none() && !k.is_finite() {
            let piece = |(f, e): &(Univariate, u32)| {
                self.modulo_values(&[(element.clone(), univariate::pow(k, f, *e).into())], cx)
            };
            return factors.iter().map(piece).collect();
        }
        by_route!(self, cx,
            a => direct::split(a, element, factors, cx)?.iter().map(Quotient::new).collect(),
            q => Ok(from_q(q.split(element, factors, cx)?)))
    }

    /// The factors of the minimal polynomial, and their pieces.
    pub fn split_along(
        &self,
        element: &Polynomial,
        cx: &Context,
    ) -> Result<(Factors, Vec<Quotient>)> {
        if let Some(q) = self.rational() {
            let (factors, pieces) = q.split_along(element, cx)?;
            return Ok((factors, from_q(pieces)));
        }
        let factors = self.factors(element, &self.minimal_polynomial(element, cx)?, cx)?;
        let pieces = self.split(element, &factors, cx)?;
        Ok((factors, pieces))
    }

    /// The same, but a piece that is a field may come without its factor.
    pub fn split_beside_field(
        &self,
        element: &Polynomial,
        cx: &Context,
    ) -> Result<Splitting<Quotient>> {
        let Some(q) = self.rational() else {
            return self.split_along(element, cx).map(Splitting::from);
        };
        let found = q.split_beside_field(element, cx)?;
        Ok(Splitting {
            factors: found.factors,
            pieces: from_q(found.pieces),
            field: found.field.map(Route::Rational).map(Quotient),
        })
    }

    /// The pieces on which a variable is nilpotent and is a unit, if there are both, and the back end finds them without
    /// a minimal polynomial.
    pub fn split_at_zero(
        &self,
        variables: &[usize],
        cx: &Context,
    ) -> Result<Option<Vec<Quotient>>> {
        let pieces = self
            .over_functions()
            .map(|functions| functions.split_at_zero(variables, cx));
        let pieces = pieces.transpose()?.flatten();
        pieces
            .map(|all| all.iter().map(Quotient::new).collect())
            .transpose()
    }

    /// The quotient by some polynomials.
    pub fn modulo(&self, polynomials: &[Polynomial], cx: &Context) -> Result<Quotient> {
        self.modulo_both(polynomials, &[], cx)
    }

    /// The quotient by f(element), for each element and its f.
    pub fn modulo_values(&self, values: &[Value], cx: &Context) -> Result<Quotient> {
        if values.is_empty() {
            return Ok(self.clone());
        }
        self.modulo_both(&[], values, cx)
    }

    fn modulo_both(
        &self,
        polynomials: &[Polynomial],
        values: &[Value],
        cx: &Context,
    ) -> Result<Quotient> {
        if let Some(functions) = self.over_functions() {
            return Quotient::new(&functions.modulo(polynomials, values, cx)?);
        }
        // Elimination over a number field would swell, so it is done over Q, by primes.
        if let Backend::Extension(view) = Backend::of(self.ring())
            && !self.ring().field.is_finite()
        {
            let mut generators: Vec<_> = polynomials.iter().map(|f| view.restrict(f)).collect();
            for (element, f) in values {
                generators.push(view.restrict(&self.evaluate(f, element, cx)?));
            }
            let whole = Quotient::new(&view.restrict_basis(self.basis()))?;
            return Quotient::new(
                &view.extend_basis(whole.modulo(&generators, &cx.silent())?.basis()),
            );
        }
        by_route!(self, cx,
            a => Quotient::new(&direct::modulo(a, polynomials, values)?),
            q => Ok(Quotient(Route::Rational(q.modulo(polynomials, values, cx)?))))
    }

    /// The reduced basis of the ideal in a ring that differs in its order.
    pub fn reordered(&self, ring: &Arc<Ring>, cx: &Context) -> Result<Basis> {
        if let Some(functions) = self.over_functions() {
            return functions.reordered(ring, cx);
        }
        by_route!(self, cx, a => a.reordered(ring), q => Ok(q.reordered(ring, cx)?))
    }

    /// The representation of a quotient that is a field, if the form generates it separably. Where there is a
    /// [`Quotient::separating_form`], the form must be that.
    pub fn representation(&self, form: &Polynomial, cx: &Context) -> Result<Option<Rur>> {
        let Some(functions) = self.over_functions() else {
            return self.exact_representation(form, cx);
        };
        // A form that is passed over by bad luck only gives way to the next.
        if !functions.may_generate(form, cx)? {
            return Ok(None);
        }
        match functions.representation(form, cx)? {
            Some(found) => Ok(Some(found)),
            None => self.exact_representation(form, cx),
        }
    }

    fn exact_representation(&self, form: &Polynomial, cx: &Context) -> Result<Option<Rur>> {
        by_route!(self, cx,
            a => Ok(match direct::representations(a, form, true, cx)? {
                Representations::All(mut all) => all.pop(),
                Representations::OnlyMinimal(_) => None,
            }),
            q => Ok(Some(q.representation(form, cx)?)))
    }

    /// Over Q this gives only the minimal polynomial: there the work starts before a basis is known.
    pub fn representations(&self, form: &Polynomial, cx: &Context) -> Result<Representations> {
        by_route!(self, cx,
            a => direct::representations(a, form, false, cx),
            q => Ok(Representations::OnlyMinimal(q.minimal_polynomial(form, cx)?)))
    }

    /// The representations of all maximal ideals with their multiplicities, if the form with this minimal polynomial is
    /// soon shown to separate them. That takes a word prime above the degree.
    pub fn multiple_points(
        &self,
        form: &Polynomial,
        minimal: &Univariate,
        cx: &Context,
    ) -> Result<Option<Vec<(Rur, u32)>>> {
        match &self.0 {
            Route::Word(a) => direct::multiple_points(&a.charging(&cx.budget), form, minimal, cx),
            _ => Ok(None),
        }
    }

    /// A basis of the elements that Frobenius fixes, over a finite field. The first is 1.
    pub fn fixed_space(&self, cx: &Context) -> Result<Vec<Polynomial>> {
        let rng = &mut cx.rng(Purpose::FixedSpace);
        by_route!(self, cx,
            a => Ok(a.fixed_space(rng)?.rows().map(|row| a.polynomial(row)).collect()),
            _ => Err(Error::internal("Q has no Frobenius map")))
    }

    /// For each of the pieces whose product this is, the element that is 1 there and 0 in the others.
    pub fn idempotents(&self, pieces: &[Quotient], cx: &Context) -> Result<Vec<Polynomial>> {
        by_route!(self, cx,
            a => direct::idempotents(a, &pieces.iter().map(Quotient::basis).collect::<Vec<_>>()),
            q => Ok(q.idempotents(&over_q(pieces), cx)?))
    }

    /// A special fibre of the same degree over a word prime, if the back end has those. Each `attempt` gives another.
    /// If a fibre is reduced, then so is this algebra. Over a perfect field the converse holds for almost all fibres.
    pub fn fibre(&self, attempt: usize, cx: &Context) -> Result<Option<Quotient>> {
        if let Some(functions) = self.over_functions() {
            let fibre = functions.fibre(attempt, cx)?;
            return fibre.map(|fibre| Quotient::new(&fibre.basis)).transpose();
        }
        let fibre = self.rational().map(|q| q.fibre(attempt, cx)).transpose()?;
        Ok(fibre.map(Route::Word).map(Quotient))
    }

    /// A linear form that generates the product of some reduced algebras that have no point in common, if the back end
    /// can find one in their fibres.
    pub fn separating_form(all: &[Quotient], cx: &Context) -> Result<Option<Polynomial>> {
        match &over_q(all)[..] {
            [] => Ok(None),
            all => RationalQuotient::separating_form(all, cx).map(Some),
        }
    }

    /// Whether the operations are interpolated from fibres wherever exact arithmetic swells.
    pub fn is_interpolated(&self) -> bool {
        self.over_functions().is_some()
    }

    /// Whether a few fibres prove that this algebra over K(t) is a field.
    pub fn fibres_show_a_field(&self, cx: &Context) -> Result<bool> {
        self.over_functions()
            .map_or(Ok(false), |functions| functions.is_shown_a_field(cx))
    }

    /// Whether the back end soon proves that this is a field. Each variable that generates it comes with its minimal
    /// polynomial, which must be irreducible.
    pub fn is_shown_a_field(
        &self,
        variables: &[(usize, &Univariate)],
        cx: &Context,
    ) -> Result<bool> {
        self.rational()
            .map_or(Ok(false), |q| q.is_shown_a_field(variables, cx))
    }
}
