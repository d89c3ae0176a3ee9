//! The monomials of one computation, each stored once and named by a number.

use super::layout::Layout;
use super::{Halt, Run};
use crate::poly::Monomials;
use std::cmp::Ordering;

/// A monomial of a [`Table`].
pub type Id = u32;

const EMPTY: Id = Id::MAX;

/// An open-addressed hash table of packed monomials, at most half full.
pub struct Table {
    pub layout: Layout,
    words: usize,
    packed: Vec<u64>,
    slots: Vec<Id>,
    /// The monomial that is being looked up.
    key: Vec<u64>,
}

#[inline]
fn hash(m: &[u64]) -> usize {
    let mix = |state: u64, word: &u64| {
        let product = u128::from(state ^ word) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    };
    m.iter().fold(0, mix).rotate_left(32) as usize
}

impl Table {
    pub fn new(layout: Layout) -> Table {
        let words = layout.words();
        Table { layout, words, packed: Vec::new(), slots: vec![EMPTY; 256], key: vec![0; words] }
    }

    pub fn len(&self) -> usize {
        self.packed.len() / self.words
    }

    #[inline]
    pub fn get(&self, id: Id) -> &[u64] {
        &self.packed[id as usize * self.words..][..self.words]
    }

    #[inline]
    fn intern(&mut self, fits: bool) -> Run<Id> {
        if !fits {
            return Err(Halt::Overflow);
        }
        let last = self.slots.len() - 1;
        let mut slot = hash(&self.key) & last;
        while self.slots[slot] != EMPTY {
            if self.get(self.slots[slot]).iter().zip(&self.key).all(|(a, b)| a == b) {
                return Ok(self.slots[slot]);
            }
            slot = (slot + 1) & last;
        }
        let id = self.len() as Id;
        self.slots[slot] = id;
        self.packed.extend_from_slice(&self.key);
        if 2 * id as usize > last {
            self.grow();
        }
        Ok(id)
    }

    #[cold]
    fn grow(&mut self) {
        let last = 4 * self.slots.len() - 1;
        self.slots = vec![EMPTY; last + 1];
        for (id, m) in self.packed.chunks_exact(self.words).enumerate() {
            let mut slot = hash(m) & last;
            while self.slots[slot] != EMPTY {
                slot = (slot + 1) & last;
            }
            self.slots[slot] = id as Id;
        }
    }

    pub fn insert(&mut self, exponents: &[u32]) -> Run<Id> {
        let fits = self.layout.pack(exponents, &mut self.key);
        self.intern(fits)
    }

    #[inline]
    pub fn product(&mut self, a: Id, b: Id) -> Run<Id> {
        let get = |id: Id| &self.packed[id as usize * self.words..][..self.words];
        let fits = self.layout.multiply(get(a), get(b), &mut self.key);
        self.intern(fits)
    }

    /// `a / b`, where `b` must divide `a`.
    pub fn quotient(&mut self, a: Id, b: Id) -> Run<Id> {
        for word in 0..self.words {
            self.key[word] = self.get(a)[word] - self.get(b)[word];
        }
        self.intern(true)
    }

    pub fn lcm(&mut self, a: Id, b: Id) -> Run<Id> {
        let get = |id: Id| &self.packed[id as usize * self.words..][..self.words];
        let fits = self.layout.lcm(get(a), get(b), &mut self.key);
        self.intern(fits)
    }

    #[inline]
    pub fn divides(&self, a: Id, b: Id) -> bool {
        self.layout.divides(self.get(a), self.get(b))
    }

    pub fn compare(&self, a: Id, b: Id) -> Ordering {
        self.layout.compare(self.get(a), self.get(b))
    }

    pub fn mask(&self, id: Id) -> u64 {
        self.layout.mask(self.get(id))
    }

    /// The degree for these weights of the variables.
    pub fn degree(&self, id: Id, weights: &[u64]) -> u64 {
        let terms = self.layout.exponents(self.get(id)).zip(weights).map(|(e, w)| w.saturating_mul(u64::from(e)));
        terms.fold(0, u64::saturating_add)
    }

    /// The places in `ids`, from that of the largest monomial down.
    pub fn falling(&self, ids: &[Id]) -> Vec<u32> {
        let mut keys: Vec<(u128, u32)> =
            ids.iter().zip(0..).map(|(&id, place)| (self.layout.prefix(self.get(id)), place)).collect();
        keys.sort_unstable_by(|a, b| b.0.cmp(&a.0).then_with(|| self.compare(ids[b.1 as usize], ids[a.1 as usize])));
        keys.into_iter().map(|(_, place)| place).collect()
    }

    pub fn unpack(&self, ids: &[Id]) -> Monomials {
        let (mut monomials, mut m) = (Monomials::with_capacity(self.layout.width(), ids.len()), Vec::new());
        for &id in ids {
            m.clear();
            m.extend(self.layout.exponents(self.get(id)));
            monomials.push(&m);
        }
        monomials
    }
}
