//! Quotients of an algebra over K(t): its pieces, and its quotient by elements.

use super::exact::{contains, is_basis_over, value};
use super::images::{bases_of, image_of_quotients};
use super::quotient::{FunctionQuotient, Operands};
use super::routes::exact_or_interpolated;
use crate::algebra::Algebra;
use crate::context::Context;
use crate::engine::linear_forms::Value;
use crate::error::{Error, Result};
use crate::field::{FibreField, Scalar};
use crate::groebner::{self, Hints, Polynomials};
use crate::lift::Image;
use crate::poly::factor::Factors;
use crate::poly::{Basis, Ideal, Polynomial};
use crate::proof::Evidence;
use crate::random::Purpose;
use crate::univariate::{self, Univariate};
use rayon::prelude::*;

/// The product of as many of these variables as leave it a zero divisor that is not nilpotent, unless none does.
fn splitting_monomial(
    fibre: &Algebra<FibreField>,
    variables: &[usize],
) -> Result<Option<Polynomial>> {
    let ring = fibre.ring();
    let (mut product, mut units) = (None, fibre.degree());
    for &x in variables {
        let longer = ring.mul(product.as_ref().unwrap_or(&ring.one()), &ring.variable(x))?;
        let [_, unit] = fibre.split_at_zero(&longer)?;
        if (1..units).contains(&unit.kept.len()) {
            (product, units) = (Some(longer), unit.kept.len());
        }
    }
    Ok(product)
}

impl FunctionQuotient<'_> {
    /// The basis with some more generators, by F4.
    fn exact_sum(
        &self,
        polynomials: &[Polynomial],
        values: &[Value],
        cx: &Context,
    ) -> Result<Basis> {
        let basis = self.basis();
        let mut generators = [basis.polynomials(), polynomials.to_vec()].concat();
        for (element, f) in values {
            generators.push(value(basis, f, element, cx)?);
        }
        let (domain, ideal) = (
            &Polynomials(&self.algebra.k),
            Ideal::new(basis.ring(), generators),
        );
        let found = groebner::exact_with(domain, &ideal, &Hints::known(basis.len()), &cx.silent())?;
        found.ok_or_else(|| Error::limit("the coefficients grow too large"))
    }

    /// Whether each basis is the Gröbner basis of an ideal that contains this one.
    pub(super) fn lie_above(&self, all: &[Basis], cx: &Context) -> Result<bool> {
        let generators = self.basis().polynomials();
        let verdicts = all
            .par_iter()
            .map(|basis| is_basis_over(basis, &generators, cx));
        Ok(!verdicts.collect::<Result<Vec<_>>>()?.contains(&false))
    }

    pub(super) fn interpolated_sum(
        &self,
        polynomials: &[Polynomial],
        values: &[Value],
        cx: &Context,
    ) -> Result<Option<Basis>> {
        let all: Vec<_> = polynomials
            .iter()
            .chain(values.iter().map(|(element, _)| element))
            .collect();
        let univariate: Vec<&[Scalar]> = values.iter().map(|(_, f)| &f[..]).collect();
        let image = |_: &FibreField, mut operands: Operands| {
            let elements = operands.polynomials.split_off(polynomials.len());
            let values: Vec<_> = elements.into_iter().zip(operands.univariate).collect();
            let onto = operands
                .algebra
                .modulo_values(&operands.polynomials, &values)?;
            Ok(Some(image_of_quotients(&operands.algebra, &[onto])))
        };
        self.lift("quotient", &all, &univariate, image, cx, |found, site| {
            found
                .map(|found| bases_of(self.basis().ring(), found).remove(0))
                .prove(cx, |basis| {
                    let mut new = polynomials.to_vec();
                    for (element, f) in values {
                        new.push(value(basis, f, element, cx)?);
                    }
                    let holds = contains(basis, &new, cx)?
                        && self.lie_above(std::slice::from_ref(basis), cx)?;
                    Ok(holds.then(|| site.evidence(|prime| Evidence::Quotient { prime })))
                })
        })
    }

    /// The basis of the quotient by some polynomials and by some values f(element).
    pub fn modulo(
        &self,
        polynomials: &[Polynomial],
        values: &[Value],
        cx: &Context,
    ) -> Result<Basis> {
        let exact = |cx: &Context| self.exact_sum(polynomials, values, cx);
        exact_or_interpolated(cx, exact, |cx| {
            self.interpolated_sum(polynomials, values, cx)
        })
    }

    pub(super) fn interpolated_pieces(
        &self,
        element: &Polynomial,
        factors: &Factors,
        cx: &Context,
    ) -> Result<Option<Vec<Basis>>> {
        let image = |k: &FibreField,
                     Operands {
                         algebra,
                         polynomials,
                         univariate: images,
                     }| {
            let product = univariate::product(k, &images);
            if !univariate::is_separable(k, &product) {
                return Ok(None);
            }
            let parts: Vec<_> = images
                .iter()
                .zip(factors)
                .map(|(f, (_, e))| univariate::pow(k, f, *e))
                .collect();
            let pieces = algebra.split(
                &*algebra.map(&polynomials[0])?,
                &parts,
                &mut cx.rng(Purpose::Image),
            )?;
            Ok(pieces.map(|pieces| image_of_quotients(&algebra, &pieces)))
        };
        let univariate: Vec<&[Scalar]> = factors.iter().map(|(f, _)| &f[..]).collect();
        self.lift_pieces(&[element], &univariate, image, cx)
    }

    /// The bases of the quotients by f(element)^e, for factors f^e whose product is proven to annul the element.
    pub fn split(
        &self,
        element: &Polynomial,
        factors: &Factors,
        cx: &Context,
    ) -> Result<Vec<Basis>> {
        let exact = |cx: &Context| {
            let power = |(f, e): &(Univariate, u32)| univariate::pow(&self.algebra.k, f, *e).into();
            let piece = |factor| self.exact_sum(&[], &[(element.clone(), power(factor))], cx);
            factors.iter().map(piece).collect()
        };
        exact_or_interpolated(cx, exact, |cx| {
            self.interpolated_pieces(element, factors, cx)
        })
    }

    /// The pieces on which a product of some of these variables is nilpotent and is a unit, if a fibre has both. They
    /// need no minimal polynomial, which can be far larger than they are.
    pub fn split_at_zero(&self, variables: &[usize], cx: &Context) -> Result<Option<Vec<Basis>>> {
        let fibre = self.fibre(0, cx)?;
        let monomial = fibre.map(|fibre| splitting_monomial(&fibre, variables));
        let Some(monomial) = monomial.transpose()?.flatten() else {
            return Ok(None);
        };
        let image = |_: &FibreField, Operands { algebra, .. }| {
            let pieces = algebra.split_at_zero(&monomial)?;
            let is_proper = pieces.iter().all(|onto| !onto.kept.is_empty());
            Ok(is_proper.then(|| image_of_quotients(&algebra, &pieces)))
        };
        self.lift_pieces(&[], &[], image, cx)
    }

    /// Ideals above this one that are the pieces of a fibre. They are then coprime, and their degrees add up.
    fn lift_pieces(
        &self,
        polynomials: &[&Polynomial],
        univariate: &[&[Scalar]],
        image: impl Fn(&FibreField, Operands) -> Result<Option<Image>> + Sync,
        cx: &Context,
    ) -> Result<Option<Vec<Basis>>> {
        self.lift(
            "components",
            polynomials,
            univariate,
            image,
            cx,
            |found, site| {
                found
                    .map(|found| bases_of(self.basis().ring(), found))
                    .prove(cx, |pieces| {
                        Ok(self
                            .lie_above(pieces, cx)?
                            .then(|| site.evidence(|prime| Evidence::Splitting { prime })))
                    })
            },
        )
    }
}
