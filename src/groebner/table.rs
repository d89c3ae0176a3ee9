//! The monomials of one computation, each stored once and named by a number.

use super::halt::{Halt, Run};
use super::layout::{Layout, Weights};
use crate::poly::Monomials;
use smallvec::SmallVec;
use std::cmp::Ordering;

/// A monomial of a [`Table`].
pub type Id = u32;

const EMPTY: Id = Id::MAX;

/// An open-addressed hash table of packed monomials, at most a quarter full.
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
    let mix = |(word, turn): (&u64, u32)| {
        let product =
            u128::from(*word) * u128::from(0x9e37_79b9_7f4a_7c15_u64.rotate_left(11 * turn) | 1);
        product as u64 ^ (product >> 64) as u64
    };
    (m.iter().zip(0..).map(mix).fold(0, u64::wrapping_add) >> 24) as usize
}

impl Table {
    pub fn new(layout: Layout) -> Table {
        let words = layout.words();
        Table {
            layout,
            words,
            packed: Vec::new(),
            slots: vec![EMPTY; 256],
            key: vec![0; words],
        }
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
            if self
                .get(self.slots[slot])
                .iter()
                .zip(&self.key)
                .all(|(a, b)| a == b)
            {
                return Ok(self.slots[slot]);
            }
            slot = (slot + 1) & last;
        }
        let id = self.len() as Id;
        self.slots[slot] = id;
        self.packed.extend_from_slice(&self.key);
        if 4 * id as usize > last {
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

    /// Looks up the products of `a` with some monomials. For each that is in the table, `found` gets what `labels` has for
    /// it, and for any other `Id::MAX`.
    pub fn find_products(&self, a: Id, others: &[Id], labels: &[u32], found: &mut [u32]) {
        match self.words {
            1 => self.find_in_words::<1>(a, others, labels, found),
            2 => self.find_in_words::<2>(a, others, labels, found),
            3 => self.find_in_words::<3>(a, others, labels, found),
            4 => self.find_in_words::<4>(a, others, labels, found),
            _ => self.find_in_any_words(a, others, labels, found),
        }
    }

    /// A product that overflows has a guard bit set, and is not found.
    fn find_in_words<const WORDS: usize>(
        &self,
        a: Id,
        others: &[Id],
        labels: &[u32],
        found: &mut [u32],
    ) {
        let (packed, last) = (self.packed.as_chunks::<WORDS>().0, self.slots.len() - 1);
        let a = packed[a as usize];
        for (&b, found) in others.iter().zip(found) {
            let key: [u64; WORDS] = std::array::from_fn(|word| a[word] + packed[b as usize][word]);
            let mut slot = hash(&key) & last;
            while packed
                .get(self.slots[slot] as usize)
                .is_some_and(|other| *other != key)
            {
                slot = (slot + 1) & last;
            }
            *found = labels
                .get(self.slots[slot] as usize)
                .copied()
                .unwrap_or(EMPTY);
        }
    }

    fn find_in_any_words(&self, a: Id, others: &[Id], labels: &[u32], found: &mut [u32]) {
        let (a, last) = (self.get(a), self.slots.len() - 1);
        let mut key: SmallVec<[u64; 32]> = SmallVec::from_slice(a);
        for (&b, found) in others.iter().zip(found) {
            self.layout.multiply(a, self.get(b), &mut key);
            let mut slot = hash(&key) & last;
            while self.slots[slot] != EMPTY && self.get(self.slots[slot]) != &key[..] {
                slot = (slot + 1) & last;
            }
            *found = labels.get(self.slots[slot] as usize).map_or(EMPTY, |&l| l);
        }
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

    pub fn compare(&self, a: Id, b: Id) -> Ordering {
        self.layout.compare(self.get(a), self.get(b))
    }

    pub fn degree(&self, id: Id, weights: &Weights) -> u64 {
        self.layout.degree(self.get(id), weights)
    }

    pub fn is_one(&self, id: Id) -> bool {
        self.get(id).iter().all(|&word| word == 0)
    }

    /// The places in `ids`, from that of the largest monomial down.
    pub fn falling(&self, ids: &[Id]) -> Vec<u32> {
        let mut keys: Vec<(u128, u32)> = ids
            .iter()
            .zip(0..)
            .map(|(&id, place)| (self.layout.prefix(self.get(id)), place))
            .collect();
        keys.sort_unstable_by(|a, b| {
            b.0.cmp(&a.0)
                .then_with(|| self.compare(ids[b.1 as usize], ids[a.1 as usize]))
        });
        keys.into_iter().map(|(_, place)| place).collect()
    }

    pub fn unpack(&self, ids: &[Id]) -> Monomials {
        let (mut monomials, mut m) = (
            Monomials::with_capacity(self.layout.width(), ids.len()),
            Vec::new(),
        );
        for &id in ids {
            m.clear();
            m.extend(self.layout.exponents(self.get(id)));
            monomials.push(&m);
        }
        monomials
    }
}
