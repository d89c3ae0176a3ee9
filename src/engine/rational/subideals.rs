//! Lifting ideals that contain a proven zero-dimensional one.
//!
//! Of a small quotient the reduced basis is lifted, and tested as a Gröbner basis. Of a large one only the few new
//! relations among the standard monomials are lifted. They span an ideal if the variables map their span into itself,
//! and the new basis then follows from the old one exactly.

use super::quotient::RationalQuotient;
use crate::algebra::{Algebra, Projection, dense_basis};
use crate::context::Context;
use crate::engine::vanishing::is_basis_over;
use crate::error::Result;
use crate::field::{Coefficients, Fp, Scalar, make_primitive};
use crate::groebner::{self, Integers, Remainders};
use crate::lift::{Fractions, Image, Numbers};
use crate::poly::{Basis, Monomials, Polynomial, Ring};
use rayon::prelude::*;
use rug::Integer;
use std::sync::Arc;

/// From this degree of the algebra on, its quotients go to different threads.
const PARALLEL_DEGREE: usize = 16;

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

/// What becomes of a standard monomial in a quotient.
#[derive(Clone, Copy)]
enum Role<'a> {
    /// It stays standard, and has this place in a normal form.
    Kept(usize),
    /// It has this normal form.
    Dropped(&'a Fractions),
}

/// The normal forms of the dropped monomials of a large quotient.
struct Relations<'a> {
    roles: Vec<Role<'a>>,
    denominator: Integer,
    size: usize,
}

impl<'a> Relations<'a> {
    fn new(kept: &[usize], dropped: &[usize], forms: &'a [Fractions]) -> Relations<'a> {
        let mut roles = vec![Role::Kept(0); kept.len() + dropped.len()];
        kept.iter()
            .rev()
            .enumerate()
            .for_each(|(i, &place)| roles[place] = Role::Kept(i));
        dropped
            .iter()
            .zip(forms)
            .for_each(|(&place, form)| roles[place] = Role::Dropped(form));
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
                Role::Kept(i) => image[i] += c * &self.denominator,
                Role::Dropped(form) => {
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

/// One quotient as it was lifted. It is a true quotient only once [`RationalQuotient::lie_above`] says so.
pub struct Subideal {
    pub quotient: RationalQuotient,
    kept: Vec<usize>,
    dropped: Vec<usize>,
    /// The normal forms of the dropped monomials, if the quotient is large.
    relations: Option<Vec<Fractions>>,
}

impl RationalQuotient {
    fn map_pieces<A: Send, B: Send>(
        &self,
        all: Vec<A>,
        work: impl Fn(A) -> Result<B> + Send + Sync,
    ) -> Result<Vec<B>> {
        if self.degree() < PARALLEL_DEGREE {
            all.into_iter().map(work).collect()
        } else {
            all.into_par_iter().map(work).collect()
        }
    }

    /// The quotients whose [`image`] these numbers were rebuilt from.
    pub(super) fn subideals(&self, numbers: Numbers) -> Result<Vec<Subideal>> {
        let (mut shape, mut rows) = (&numbers.shape[..], numbers.rows.into_iter());
        let mut parts = Vec::new();
        while let Some((&count, rest)) = shape.split_first() {
            let places;
            (places, shape) = rest.split_at(count as usize);
            let kept: Vec<usize> = places.iter().map(|&place| place as usize).collect();
            let dropped: Vec<usize> = (0..self.degree())
                .filter(|place| kept.binary_search(place).is_err())
                .collect();
            let corners = self.staircase.corners(&self.basis, &kept, &dropped);
            let height = if is_large(kept.len(), self.degree()) {
                dropped.len()
            } else {
                corners.inner.len() + corners.outer.len()
            };
            let forms: Vec<_> = rows.by_ref().take(height).collect();
            parts.push((kept, dropped, corners, forms));
        }
        self.map_pieces(parts, |(kept, dropped, corners, forms)| {
            let ring = self.basis.ring();
            let table = self.staircase.table(&self.basis, &kept, &dropped, &corners);
            let (quotient, relations) = if dropped.is_empty() {
                (self.clone(), None)
            } else if is_large(kept.len(), self.degree()) {
                let relations = Relations::new(&kept, &dropped, &forms);
                let inner = corners.inner.iter().map(|&i| forms[i].clone());
                let outer = corners
                    .outer
                    .par_iter()
                    .map(|&i| self.projected_lead(&relations, i));
                let all = inner.chain(outer.collect::<Vec<_>>()).collect();
                (
                    RationalQuotient::new(&basis_with_forms(ring, table, all))?,
                    Some(forms),
                )
            } else {
                (
                    RationalQuotient::new(&basis_with_forms(ring, table, forms))?,
                    None,
                )
            };
            Ok(Subideal {
                quotient,
                kept,
                dropped,
                relations,
            })
        })
    }

    /// Whether each basis is the Gröbner basis of an ideal that contains this one.
    pub(super) fn lie_above(&self, all: &[Subideal], cx: &Context) -> Result<bool> {
        let verdicts = self.map_pieces(all.iter().collect(), |one| match &one.relations {
            _ if one.dropped.is_empty() => Ok(true),
            Some(forms) => self.spans_ideal(&one.kept, &one.dropped, forms, cx),
            None => is_basis_over(&one.quotient.basis, self.generators(), cx),
        })?;
        Ok(!verdicts.contains(&false))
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
        kept: &[usize],
        dropped: &[usize],
        forms: &[Fractions],
        cx: &Context,
    ) -> Result<bool> {
        let relations = Relations::new(kept, dropped, forms);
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
        } = groebner::remainders(&Integers::UNBOUNDED, &self.basis, &products, &cx.budget)?;
        let limbs = 8 + relations.denominator.as_limbs().len();
        cx.budget
            .spend((rows.len() * dropped.len() * kept.len() * limbs * limbs / 4) as u64)?;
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
