//! A ring with its variables rearranged into degrevlex blocks, and perhaps with new ones.

use crate::error::Result;
use crate::poly::{Basis, Block, Order, Polynomial, Ring};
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
        let name =
            |(place, origin): (usize, &Origin)| origin.map_or(format!("@{place}"), |x| base.variables[x].clone());
        let sizes = blocks.iter().filter(|block| !block.is_empty()).map(|block| Block::DegRevLex(block.len()));
        let order = Order::new(sizes.collect(), origins.len())?;
        let ring = Ring::new(base.field.clone(), origins.iter().enumerate().map(name).collect(), order);
        Ok(Auxiliary { base: base.clone(), ring, origins, places })
    }

    /// The base with one new variable, number 0, to be eliminated.
    pub fn with_tag(base: &Arc<Ring>) -> Result<Auxiliary> {
        Auxiliary::new(base, &[vec![None], block(0..base.width())])
    }

    pub fn up(&self, f: &Polynomial) -> Polynomial {
        self.ring.renamed(f, &self.places)
    }

    pub fn all_up(&self, ideal: &Basis) -> Vec<Polynomial> {
        (0..ideal.len()).map(|i| self.up(&ideal.polynomial(i))).collect()
    }

    /// Back in the base, with the new variables set to 1.
    pub fn down(&self, f: &Polynomial) -> Polynomial {
        self.base.renamed(f, &self.origins)
    }

    /// The elements of a basis that are free of the first `count` variables, back in the base.
    pub fn free_of(&self, ideal: &Basis, count: usize) -> Vec<Polynomial> {
        let free = ideal.leading_monomials().take_while(|m| m[..count].iter().all(|&e| e == 0)).count();
        (0..free).map(|i| self.down(&ideal.polynomial(i))).collect()
    }
}
