//! A ring with its variables rearranged into degrevlex blocks, and perhaps with new ones.

use crate::context::Context;
use crate::engine::{self, Membership};
use crate::error::Result;
use crate::groebner::Hints;
use crate::poly::{Basis, Block, Ideal, Monomials, Order, Polynomial, Ring};
use std::sync::Arc;

/// What a variable of an auxiliary ring is: one of the base ring, or `None` for a new one.
pub type Origin = Option<usize>;

/// An auxiliary ring, with the maps to and from its base.
#[derive(Clone)]
pub struct Auxiliary {
    pub base: Arc<Ring>,
    pub ring: Arc<Ring>,
    origins: Vec<Origin>,
    places: Vec<Option<usize>>,
}

/// These variables of the base ring, as a block.
pub fn block(variables: impl IntoIterator<Item = usize>) -> Vec<Origin> {
    variables.into_iter().map(Some).collect()
}

impl Auxiliary {
    /// Earlier blocks are eliminated first. A variable of the base that no block names is set to 1.
    pub fn new(base: &Arc<Ring>, blocks: &[Vec<Origin>]) -> Result<Auxiliary> {
        let origins = blocks.concat();
        let mut places = vec![None; base.width()];
        for (place, origin) in origins.iter().enumerate() {
            origin.iter().for_each(|&x| places[x] = Some(place));
        }
        let name = |(place, origin): (usize, &Origin)| {
            origin.map_or(format!("@{place}"), |x| base.variables[x].clone())
        };
        let sizes = blocks
            .iter()
            .filter(|block| !block.is_empty())
            .map(|block| Block::DegRevLex(block.len()));
        let order = Order::new(sizes.collect(), origins.len())?;
        let ring = Ring::new(
            base.field.clone(),
            origins.iter().enumerate().map(name).collect(),
            order,
        );
        Ok(Auxiliary {
            base: base.clone(),
            ring,
            origins,
            places,
        })
    }

    /// The base with new first variables, to be eliminated.
    pub fn with_tags(base: &Arc<Ring>, count: usize) -> Result<Auxiliary> {
        Auxiliary::new(base, &[vec![None; count], block(0..base.width())])
    }

    /// The base with its variables in another sequence.
    pub fn permuted(base: &Arc<Ring>, sequence: &[usize]) -> Result<Auxiliary> {
        Auxiliary::new(base, &[block(sequence.iter().copied())])
    }

    pub fn ideal_up(&self, ideal: &Ideal) -> Ideal {
        Ideal::new(
            &self.ring,
            ideal.generators.iter().map(|f| self.up(f)).collect(),
        )
    }

    pub fn up(&self, f: &Polynomial) -> Polynomial {
        self.ring.renamed(f, &self.places)
    }

    /// A vector of the free module whose unit vectors are the tags. Its coordinates come by rising position.
    pub fn vector<'a>(
        &self,
        coordinates: impl IntoIterator<Item = (usize, &'a Polynomial)>,
    ) -> Polynomial {
        let (mut vector, tags) = (self.ring.zero(), self.ring.width() - self.base.width());
        for (position, f) in coordinates {
            let mut tagged = vec![0; self.ring.width()];
            tagged[position] = 1;
            for (m, c) in f.terms() {
                tagged[tags..].copy_from_slice(m);
                vector.push(&tagged, c.clone());
            }
        }
        vector
    }

    pub fn all_up(&self, ideal: &Basis) -> Vec<Polynomial> {
        (0..ideal.len())
            .map(|i| self.up(&ideal.polynomial(i)))
            .collect()
    }

    /// The reduced basis here of an ideal of the base. The blocks must only rearrange the variables.
    pub fn basis_up(&self, ideal: &Basis, cx: &Context) -> Result<Basis> {
        engine::rearranged(ideal, &self.ring, &self.places, cx)
    }

    /// The inverse of [`Auxiliary::basis_up`].
    pub fn basis_down(&self, ideal: &Basis, cx: &Context) -> Result<Basis> {
        engine::rearranged(ideal, &self.base, &self.origins, cx)
    }

    /// Back in the base, with the new variables set to 1.
    pub fn down(&self, f: &Polynomial) -> Polynomial {
        self.base.renamed(f, &self.origins)
    }

    /// The basis that the hints ask for, back in the base, where it must be reduced too.
    /// `test` tells whether a candidate in the base lies in the result.
    pub fn eliminate(
        &self,
        generators: Vec<Polynomial>,
        hints: &Hints,
        test: Option<Membership>,
        cx: &Context,
    ) -> Result<Basis> {
        let above = |found: &Basis| test.map_or(Ok(true), |test| test(&self.lowered(found)));
        Ok(self.lowered(&engine::groebner_with(
            &Ideal::new(&self.ring, generators),
            hints,
            test.and(Some(&above)),
            cx,
        )?))
    }

    fn lowered(&self, found: &Basis) -> Basis {
        let mut monomials = Monomials::with_capacity(self.base.width(), found.monomials().len());
        let mut image = vec![0; self.base.width()];
        for m in found.monomials().iter() {
            self.origins
                .iter()
                .zip(m)
                .for_each(|(origin, &e)| origin.iter().for_each(|&x| image[x] = e));
            monomials.push(&image);
        }
        Basis::from_rows(&self.base, Arc::new(monomials), found.rows().to_vec())
    }
}
