//! Other descriptions of an algebra over K(t): a basis in another order, and a rational univariate representation.

use super::exact::{contains, value};
use super::fibres::SITES;
use super::images::{bases_of, push_basis};
use super::quotient::{FunctionQuotient, Operands};
use super::routes::exact_or_interpolated;
use crate::algebra::Generation;
use crate::context::Context;
use crate::engine::linear_forms::Rur;
use crate::error::Result;
use crate::field::{FibreField, Field, Scalar};
use crate::lift::Image;
use crate::poly::{Basis, Polynomial, Ring};
use crate::proof::Evidence;
use crate::random::Purpose;
use crate::univariate;
use std::sync::Arc;

/// The fibres that a form must fail to generate, before it is taken not to generate the algebra.
const DOUBTS: usize = 3;

impl FunctionQuotient<'_> {
    /// With as many standard monomials, a basis in another order is proven once it lies in the ideal.
    pub(super) fn interpolated_order(
        &self,
        ring: &Arc<Ring>,
        cx: &Context,
    ) -> Result<Option<Basis>> {
        let image = |_: &FibreField, operands: Operands| {
            let (mut image, (table, forms)) = (
                Image::of_rows(Vec::new()),
                operands.algebra.reordered_forms(ring)?,
            );
            push_basis(&mut image, &table, &forms);
            Ok(Some(image))
        };
        self.lift("change of order", &[], &[], image, cx, |found, site| {
            found
                .map(|found| bases_of(ring, found).remove(0))
                .prove(cx, |basis| {
                    let elements = basis.ideal().reordered(self.basis().ring()).generators;
                    let holds = contains(self.basis(), &elements, cx)?;
                    Ok(holds.then(|| site.evidence(|prime| Evidence::Reordered { prime })))
                })
        })
    }

    /// The reduced basis in another order.
    pub fn reordered(&self, ring: &Arc<Ring>, cx: &Context) -> Result<Basis> {
        let exact = |cx: &Context| self.algebra.charging(&cx.budget).reordered(ring);
        exact_or_interpolated(cx, exact, |cx| self.interpolated_order(ring, cx))
    }

    /// Whether f(form) = 0 and x f'(form) = h(form) for each variable x.
    pub(super) fn has_coordinates(&self, rur: &Rur, cx: &Context) -> Result<bool> {
        let (basis, ring) = (self.basis(), self.basis().ring());
        let at_form = |f: &[Scalar]| value(basis, f, &rur.form, cx);
        let derivative = at_form(&univariate::derivative(&ring.field, &rur.polynomial))?;
        let mut differences = vec![at_form(&rur.polynomial)?];
        for (x, h) in rur.numerators.iter().enumerate() {
            differences.push(ring.sub(&ring.mul(&ring.variable(x), &derivative)?, &at_form(h)?));
        }
        contains(basis, &differences, cx)
    }

    /// False if the form generates none of a few fibres.
    pub fn may_generate(&self, form: &Polynomial, cx: &Context) -> Result<bool> {
        let is_small = |c: &Scalar| matches!(c, Scalar::Small(_));
        if !form.coefficients().iter().all(is_small) {
            return Ok(true);
        }
        let mut seen = 0;
        for fibre in self.fibres(0..SITES, cx)?.take(DOUBTS) {
            let fibre = fibre?;
            let image = form.map_coefficients(|c| {
                fibre
                    .k
                    .scalar(&fibre.k.prime.integer(c.to_rational().numer()))
            });
            let minimal =
                fibre.minimal_polynomial(&*fibre.map(&image)?, &mut cx.rng(Purpose::Estimate))?;
            if univariate::degree(&minimal) == fibre.degree() {
                return Ok(true);
            }
            seen += 1;
        }
        Ok(seen < DOUBTS)
    }

    /// The representation of a field. It is found only if the form generates a reduced fibre, so that f' is a unit.
    pub fn representation(&self, form: &Polynomial, cx: &Context) -> Result<Option<Rur>> {
        let image = |k: &FibreField,
                     Operands {
                         algebra,
                         polynomials,
                         ..
                     }| {
            let found = algebra
                .parametrise(&*algebra.map(&polynomials[0])?, &mut cx.rng(Purpose::Image))?;
            let Generation::Whole(found) = found else {
                return Ok(None);
            };
            let f = std::slice::from_ref(&found.polynomial);
            let numerators = found
                .over_derivatives(k, f)
                .filter(|_| univariate::is_separable(k, &f[0]));
            Ok(numerators.map(|mut all| {
                all[0]
                    .iter_mut()
                    .for_each(|h| h.resize(algebra.degree(), 0));
                Image::of_rows([f, &all[0]].concat())
            }))
        };
        self.lift("coordinates", &[form], &[], image, cx, |found, _| {
            let trimmed =
                |row: &Vec<Scalar>| univariate::trimmed(&self.algebra.k, self.fractions(row));
            let rur = found.map(|found| Rur {
                form: form.clone(),
                polynomial: trimmed(&found.rows[0]).into(),
                numerators: found.rows[1..].iter().map(trimmed).collect(),
            });
            rur.prove(cx, |rur| {
                Ok(self
                    .has_coordinates(rur, cx)?
                    .then_some(Evidence::Coordinates))
            })
        })
    }
}
