//! A zero-dimensional quotient over K(t). Each operation runs in fibres, and only its result is interpolated and proven.
//!
//! The basis is proven and monic, so the quotient is free wherever its coefficients are defined, and ranks can only fall
//! in a fibre. An operation gives nothing if the interpolation gives up.

use super::exact::{contains, value};
use super::fibres::{SITES, show_a_field};
use super::lifting::{Functions, Lifting, Site};
use super::routes::exact_or_interpolated;
use crate::algebra::Algebra;
use crate::context::Context;
use crate::engine::family::{Family, residue_fields};
use crate::error::Result;
use crate::field::{AnyField, FibreField, Field, FunctionField, Scalar};
use crate::lift::Image;
use crate::lift::interpolation::random_point;
use crate::poly::{Basis, Polynomial, Row};
use crate::proof::{Candidate, Evidence};
use crate::random::Purpose;
use crate::univariate::Univariate;
use std::ops::Range;

/// The nanoseconds that the smallest operation in a fibre takes, mostly in allocations.
const FIBRE_WORK: u64 = 20_000;

/// K(t)[x]/I for a proven basis of I.
pub struct FunctionQuotient<'a> {
    pub field: &'a FunctionField,
    pub algebra: &'a Algebra<AnyField>,
}

/// A fibre, with the images of the polynomials and of the polynomials in one variable that an operation was given.
pub struct Operands {
    pub algebra: Algebra<FibreField>,
    pub polynomials: Vec<Polynomial>,
    pub univariate: Vec<Vec<u32>>,
}

impl FunctionQuotient<'_> {
    pub(super) fn basis(&self) -> &Basis {
        &self.algebra.basis
    }

    /// The rows of the basis, and then each list of coefficients after a 1, which keeps its scale.
    fn family<'c>(
        &self,
        lists: impl Iterator<Item = &'c [Scalar]>,
        cx: &Context,
    ) -> Result<Option<Family>> {
        let k = &self.algebra.k;
        let own = self
            .basis()
            .rows()
            .iter()
            .map(|row| k.unpack(&row.coefficients).into_owned());
        Family::new(
            self.field,
            own.chain(lists.map(|list| [&[Scalar::ONE], list].concat())),
            cx,
        )
    }

    /// The fibre in which the rows of the basis have these values.
    fn fibre_with(
        &self,
        k: &FibreField,
        values: impl Iterator<Item = Vec<u32>>,
        cx: &Context,
    ) -> Result<Algebra<FibreField>> {
        cx.budget.spend(FIBRE_WORK * k.slowness())?;
        let (basis, staircase) = (self.basis(), self.algebra.staircase.clone());
        let row = |(row, words): (&Row, Vec<u32>)| {
            let (columns, words) = row
                .columns
                .iter()
                .zip(words)
                .filter(|&(_, word)| word != 0)
                .unzip();
            Row {
                columns,
                coefficients: k.pack(words),
            }
        };
        let rows = basis.rows().iter().zip(values).map(row).collect();
        let image = Basis::from_rows(
            &basis.ring().with_field(k.any()),
            basis.monomials().clone(),
            rows,
        );
        Ok(Algebra::with_staircase(k, &image, staircase).charging(&cx.budget))
    }

    /// The fibres at those of some random sites at which the basis is defined. `sites` numbers them.
    pub(super) fn fibres(
        &self,
        sites: Range<usize>,
        cx: &Context,
    ) -> Result<impl Iterator<Item = Result<Algebra<FibreField>>>> {
        let family = self.family(std::iter::empty(), cx)?;
        let fibre = move |(k, index): (FibreField, usize)| {
            let mut rng = cx.rng(Purpose::Sites).branch(index as u64);
            let point = random_point(&k, self.field.names.len(), &mut rng);
            let values = family.as_ref()?.modulo(&k).at(&point, cx).transpose()?;
            Some(values.and_then(|values| self.fibre_with(&k, values.into_iter(), cx)))
        };
        Ok(residue_fields(self.field, cx)
            .skip(sites.start)
            .zip(sites)
            .filter_map(fibre))
    }

    /// One fibre, if one of a few sites serves. Each `attempt` takes others.
    pub fn fibre(&self, attempt: usize, cx: &Context) -> Result<Option<Algebra<FibreField>>> {
        self.fibres(attempt..attempt + SITES, cx)?
            .next()
            .transpose()
    }

    /// Whether fibres show that this is a field.
    pub fn is_shown_a_field(&self, cx: &Context) -> Result<bool> {
        show_a_field(self.fibres(0..SITES, cx)?, cx)
    }

    /// Interpolates an image of the fibres, in which some polynomials are given values too, and offers it to `prove`.
    pub(super) fn lift<T>(
        &self,
        stage: &'static str,
        polynomials: &[&Polynomial],
        univariate: &[&[Scalar]],
        image: impl Fn(&FibreField, Operands) -> Result<Option<Image>> + Sync,
        cx: &Context,
        prove: impl FnMut(Candidate<Functions>, Site) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let lists = polynomials
            .iter()
            .map(|f| f.coefficients())
            .chain(univariate.iter().copied());
        let Some(inputs) = &self.family(lists, cx)? else {
            return Ok(None);
        };
        let in_fibre = |k: &FibreField, values: Vec<Vec<u32>>| {
            let mut rows = values.into_iter();
            let algebra = self.fibre_with(k, rows.by_ref(), cx)?;
            let polynomial = |(f, row): (&&Polynomial, Vec<u32>)| {
                let mut words = row[1..].iter();
                f.map_coefficients(|_| k.scalar(words.next().unwrap_or(&0)))
            };
            let polynomials = polynomials
                .iter()
                .zip(rows.by_ref())
                .map(polynomial)
                .collect();
            let univariate = rows.map(|row| row[1..].to_vec()).collect();
            image(
                k,
                Operands {
                    algebra,
                    polynomials,
                    univariate,
                },
            )
        };
        let lifting = Lifting {
            stage,
            field: self.field,
            inputs,
            image: &in_fibre,
            images: None,
            cx,
        };
        lifting.try_lift(prove)
    }

    /// The quotients of the entries of a row by its first.
    pub(super) fn fractions(&self, row: &[Scalar]) -> Vec<Scalar> {
        row[1..]
            .iter()
            .map(|c| self.algebra.k.div(c, &row[0]))
            .collect()
    }

    pub(super) fn annuls(&self, f: &[Scalar], element: &Polynomial, cx: &Context) -> Result<bool> {
        let mut cleared = f.to_vec();
        self.field.clear_denominators(&mut cleared);
        contains(
            self.basis(),
            &[value(self.basis(), &cleared, element, cx)?],
            cx,
        )
    }

    pub(super) fn interpolated_minimal(
        &self,
        element: &Polynomial,
        cx: &Context,
    ) -> Result<Option<Univariate>> {
        let image = |_: &FibreField,
                     Operands {
                         algebra,
                         polynomials,
                         ..
                     }| {
            let minimal = algebra
                .minimal_polynomial(&*algebra.map(&polynomials[0])?, &mut cx.rng(Purpose::Image))?;
            Ok(Some(Image::of_rows(vec![minimal])))
        };
        self.lift(
            "minimal polynomial",
            &[element],
            &[],
            image,
            cx,
            |found, site| {
                found
                    .map(|found| Univariate::from(self.fractions(&found.rows[0])))
                    .prove(cx, |f| {
                        Ok(self
                            .annuls(f, element, cx)?
                            .then(|| site.evidence(|prime| Evidence::Annuls { prime })))
                    })
            },
        )
    }

    pub fn minimal_polynomial(&self, element: &Polynomial, cx: &Context) -> Result<Univariate> {
        let exact = |cx: &Context| {
            let algebra = self.algebra.charging(&cx.budget);
            Ok(algebra
                .minimal_by_elimination(&*algebra.map(element)?)?
                .into())
        };
        exact_or_interpolated(cx, exact, |cx| self.interpolated_minimal(element, cx))
    }
}
