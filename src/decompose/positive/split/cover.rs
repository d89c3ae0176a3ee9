//! The Gröbner basis of a branch: it bounds the dimension, and its elements may factor where the equations do not.

use super::Branch;
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::ideal;
use crate::poly::{Basis, Ideal, Polynomial};

/// A basis whose zeros are those of the equations, where the inequations hold.
#[derive(Clone)]
pub struct Cover {
    pub basis: Basis,
    pub dimension: i64,
    pub is_unmixed: bool,
    /// Whether the equations are its elements, of which none was seen to factor.
    pub is_adopted: bool,
}

impl Branch {
    /// Computes the basis of the equations, unless an image of them shows that the branch is too small, or only a point.
    pub(super) fn find_cover(&mut self, cx: &Context) -> Result<()> {
        let (ring, solved) = (self.system.ring.clone(), self.system.solved.len() as i64);
        let ideal = Ideal::new(&ring, self.system.products()?);
        let may_be_small = self.is_overdetermined() || self.system.expected_dimension() <= 0;
        let bound = if may_be_small {
            ideal::dimension_bound(&ideal, cx)?
        } else {
            None
        };
        match bound.map(|bound| bound - solved) {
            Some(bound) if bound < self.least_dimension => {
                self.system.assume_zero(Vec::new());
                Ok(())
            }
            // A cone of dimension zero is the origin.
            Some(0) => {
                let is_left = |x: &usize| self.system.solved.iter().all(|step| step.variable != *x);
                let left: Vec<Polynomial> = (0..ring.width())
                    .filter(is_left)
                    .map(|x| ring.variable(x))
                    .collect();
                self.cover_by(Basis::from_reduced(&ring, &left), left.len())
            }
            _ => self.cover_by(engine::groebner(&ideal, cx)?, ideal.generators.len()),
        }
    }

    /// The saturation of a basis by the inequations, unless that changes nothing.
    pub(super) fn opened(&self, basis: &Basis, cx: &Context) -> Result<Option<Basis>> {
        let mut nonzero: Vec<&Polynomial> = self.system.nonzero.iter().collect();
        nonzero.sort_by_key(|f| f.len());
        let (least, mut open) = (
            self.least_dimension + self.system.solved.len() as i64,
            basis.clone(),
        );
        for f in nonzero {
            // The short ones have often left too little to be worth the long ones.
            if open.measure().dimension >= least {
                open = ideal::saturate(&open, f, cx)?;
            }
        }
        Ok((open != *basis).then_some(open))
    }

    /// Notes the basis of an ideal with this many generators, or finds that nothing is left of the branch.
    pub(super) fn cover_by(&mut self, basis: Basis, generators: usize) -> Result<()> {
        let whole = basis.measure().dimension;
        let dimension = whole - self.system.solved.len() as i64;
        if dimension < self.least_dimension.max(0)
            || ideal::members(&basis, &self.system.nonzero)?.contains(&true)
        {
            self.system.assume_zero(Vec::new());
        }
        // A complete intersection is unmixed (Macaulay).
        let is_unmixed = generators.min(basis.len()) as i64 == basis.ring().width() as i64 - whole;
        self.cover = Some(Cover {
            basis,
            dimension,
            is_unmixed,
            is_adopted: false,
        });
        Ok(())
    }

    /// Makes the elements of the basis the equations.
    pub(super) fn adopt(&mut self, cover: Cover, cx: &Context) -> Result<()> {
        let are_irreducible = self.system.set_basis(&cover.basis, cx)?;
        self.cover = are_irreducible.then_some(Cover {
            is_adopted: true,
            ..cover
        });
        Ok(())
    }

    /// Goes on with the zeros of a larger ideal.
    pub(super) fn narrow(&mut self, basis: Basis, is_unmixed: bool, cx: &Context) -> Result<()> {
        self.cover_by(basis, usize::MAX)?;
        match self
            .cover
            .take()
            .filter(|_| !self.system.is_contradictory())
        {
            Some(cover) => self.adopt(
                Cover {
                    is_unmixed: is_unmixed || cover.is_unmixed,
                    ..cover
                },
                cx,
            ),
            None => Ok(()),
        }
    }

    /// The branch on the zeros of each of these larger ideals.
    pub(super) fn within(&self, ideals: Vec<Basis>, cx: &Context) -> Result<Vec<Branch>> {
        let narrowed = |basis: Basis| {
            let mut branch = self.clone();
            branch.narrow(basis, false, cx).map(|()| branch)
        };
        ideals.into_iter().map(narrowed).collect()
    }
}

/// Ideals above the given one whose zeros cover its components on which some of the polynomials does not vanish.
pub fn away_from(ideal: &Basis, polynomials: &[Polynomial], cx: &Context) -> Result<Vec<Basis>> {
    let (mut closed, mut found) = (ideal.clone(), Vec::new());
    for g in polynomials {
        if !ideal::has(&closed, g)? {
            found.extend(Some(ideal::saturate(&closed, g, cx)?).filter(|open| !open.is_unit()));
            closed = ideal::sum(&closed, std::slice::from_ref(g), cx)?;
        }
    }
    Ok(found)
}
