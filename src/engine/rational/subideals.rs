//! Lifting ideals that contain a proven zero-dimensional one.
//!
//! Of a small quotient the reduced basis is lifted, and tested as a Gröbner basis. Of a large one only the few new
//! relations among the standard monomials are lifted. They span an ideal if the variables map their span into itself,
//! and the new basis then follows from the old one exactly.

use super::bases::is_basis_over;
use super::quotient::RationalQuotient;
use crate::algebra::{Algebra, Projection, dense_basis};
use crate::context::Context;
use crate::error::Result;
use crate::field::{Coefficients, Fp, Scalar, make_primitive};
use crate::groebner::{self, Integers, Remainders};
use crate::lift::{Candidate, Fractions, Image};
use crate::poly::{Basis, Monomials, Polynomial, Ring};
use rayon::prelude::*;
use rug::Integer;
use std::sync::Arc;

/// Whether a quotient of this dimension is given by its relations.
pub fn is_large(kept: usize, size: usize) -> bool {
    2 * kept > size
}

/// The image of some quotients: for each, the number of kept monomials and their places, and its rows.
pub fn image(algebra: &Algebra<Fp>, quotients: &[Projection<u32>]) -> Image {
    let mut image = Image {
        shape: Vec::new(),
        rows: Vec::new(),
    };
    for onto in quotients {
        image.shape.extend(
            [onto.kept.len()]
                .iter()
                .chain(&onto.kept)
                .map(|&n| n as u32),
        );
        if is_large(onto.kept.len(), algebra.degree()) {
            image.rows.extend(onto.forms.rows().map(turned));
        } else {
            let corners = algebra
                .staircase
                .corners(&algebra.basis, &onto.kept, &onto.dropped);
            image
                .rows
                .extend(algebra.corner_forms(onto, &corners).rows().map(turned));
        }
    }
    image
}

/// A normal form from its largest monomial down, where the coefficients tend to be simplest.
pub fn turned(form: &[u32]) -> Vec<u32> {
    form.iter().rev().copied().collect()
}

/// The basis whose leading monomials have these normal forms, each as [`turned`] gives it.
pub fn basis_with_forms(ring: &Arc<Ring>, table: Monomials, forms: Vec<Fractions>) -> Basis {
    let rows = forms.into_iter().map(|form| {
        (
            form.denominator,
            form.numerators.into_iter().rev().map(|n| -n).collect(),
        )
    });
    dense_basis(ring, table, rows, Integer::is_zero, |mut row| {
        make_primitive(&mut row);
        Coefficients::Integers(row)
    })
}

/// The normal forms of the dropped monomials of a large quotient.
struct Relations<'a> {
    /// For each standard monomial, its place in a form if it is kept, or else its own form.
    roles: Vec<std::result::Result<usize, &'a Fractions>>,
    denominator: Integer,
    size: usize,
}

impl<'a> Relations<'a> {
    fn new(kept: &[usize], dropped: &[usize], forms: &'a [Fractions]) -> Relations<'a> {
        let mut roles = vec![Ok(0); kept.len() + dropped.len()];
        kept.iter()
            .rev()
            .enumerate()
            .for_each(|(i, &place)| roles[place] = Ok(i));
        dropped
            .iter()
            .zip(forms)
            .for_each(|(&place, form)| roles[place] = Err(form));
        Relations {
            roles,
            denominator: forms
                .iter()
                .fold(Integer::from(1), |lcm, form| lcm.lcm(&form.denominator)),
            size: kept.len(),
        }
    }

    /// The image of an element in the quotient, times the denominator.
    fn project<'b>(&self, terms: impl Iterator<Item = (usize, &'b Integer)>) -> Vec<Integer> {
        let mut image = vec![Integer::new(); self.size];
        for (place, c) in terms {
            match self.roles[place] {
                Ok(i) => image[i] += c * &self.denominator,
                Err(form) => {
                    let factor =
                        Integer::from(self.denominator.div_exact_ref(&form.denominator)) * c;
                    image
                        .iter_mut()
                        .zip(&form.numerators)
                        .for_each(|(sum, n)| *sum += n * &factor);
                }
            }
        }
        image
    }
}

impl RationalQuotient {
    /// The ideals of a candidate, if each is an ideal that contains this one.
    pub(super) fn assemble(
        &self,
        candidate: Candidate,
        cx: &Context,
    ) -> Result<Option<Vec<RationalQuotient>>> {
        let (mut shape, mut rows, mut parts) =
            (&candidate.shape[..], candidate.rows.into_iter(), Vec::new());
        while let Some((&count, rest)) = shape.split_first() {
            let kept: Vec<usize> = rest[..count as usize]
                .iter()
                .map(|&place| place as usize)
                .collect();
            let dropped: Vec<usize> = (0..self.degree())
                .filter(|place| kept.binary_search(place).is_err())
                .collect();
            let corners = self.staircase.corners(&self.basis, &kept, &dropped);
            let height = if is_large(kept.len(), self.degree()) {
                dropped.len()
            } else {
                corners.0.len() + corners.1.len()
            };
            parts.push((
                kept,
                dropped,
                corners,
                rows.by_ref().take(height).collect::<Vec<_>>(),
            ));
            shape = &rest[count as usize..];
        }
        let part =
            |(kept, dropped, corners, forms): (Vec<usize>, Vec<usize>, _, Vec<Fractions>)| {
                let table = self.staircase.table(&self.basis, &kept, &dropped, &corners);
                let (basis, holds);
                if dropped.is_empty() {
                    return Ok(Some(self.clone()));
                } else if is_large(kept.len(), self.degree()) {
                    let relations = Relations::new(&kept, &dropped, &forms);
                    holds = cx.skips_proof()
                        || self.spans_ideal(&relations, &kept, &dropped, &forms)?;
                    let inner = corners.0.iter().map(|&i| forms[i].clone());
                    let outer: Vec<_> = corners
                        .1
                        .par_iter()
                        .map(|&i| self.projected_lead(&relations, i))
                        .collect();
                    basis =
                        basis_with_forms(self.basis.ring(), table, inner.chain(outer).collect());
                } else {
                    basis = basis_with_forms(self.basis.ring(), table, forms);
                    holds = cx.skips_proof() || is_basis_over(&basis, self.generators(), cx)?;
                }
                holds.then(|| RationalQuotient::new(&basis)).transpose()
            };
        if self.degree() < 16 {
            parts.into_iter().map(part).collect()
        } else {
            parts.into_par_iter().map(part).collect()
        }
    }

    /// The normal form, in the quotient, of the leading monomial of an element of the old basis.
    fn projected_lead(&self, relations: &Relations, element: usize) -> Fractions {
        let row = &self.basis.rows()[element];
        let (integers, place) = (row.coefficients.integers(), |m: u32| {
            self.staircase.place(self.basis.monomials().get(m as usize))
        });
        let image = relations.project(
            row.columns
                .iter()
                .zip(integers)
                .filter_map(|(&m, c)| Some((place(m)?, c))),
        );
        Fractions {
            numerators: image.into_iter().map(|n| -n).collect(),
            denominator: Integer::from(&integers[0] * &relations.denominator),
        }
    }

    /// Whether each variable times each relation is a combination of relations.
    fn spans_ideal(
        &self,
        relations: &Relations,
        kept: &[usize],
        dropped: &[usize],
        forms: &[Fractions],
    ) -> Result<bool> {
        let (ring, monomial) = (self.basis.ring(), |place: &usize| {
            self.staircase.monomials.get(*place)
        });
        let mut products: Vec<Polynomial> = Vec::new();
        for (place, form) in dropped.iter().zip(forms) {
            let tail = kept
                .iter()
                .rev()
                .map(monomial)
                .zip(form.numerators.iter().map(Scalar::from_integer));
            let relation = ring.collect(tail.chain([(
                monomial(place),
                Scalar::from_integer(&-form.denominator.clone()),
            )]));
            for x in (0..ring.width())
                .map(|x| ring.variable(x))
                .filter(|x| self.staircase.place(x.monomials().get(0)).is_some())
            {
                products.push(ring.mul(&x, &relation)?);
            }
        }
        let Remainders {
            rows,
            first,
            monomials,
        } = groebner::remainders(&Integers::UNBOUNDED, &self.basis, &products)?;
        let places: Vec<usize> = monomials
            .iter()
            .filter_map(|m| self.staircase.place(m))
            .collect();
        Ok(rows.par_iter().all(|row| {
            let terms = row
                .columns
                .iter()
                .zip(&row.entries)
                .skip(1)
                .map(|(column, c)| (places[(column - first) as usize], c));
            relations.project(terms).iter().all(Integer::is_zero)
        }))
    }
}
