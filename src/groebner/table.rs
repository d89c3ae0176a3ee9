//! A set of monomials, each stored once and named by a number. A run has one for its polynomials, and each matrix has
//! one for its columns.

use super::halt::{Halt, Run};
use super::layout::{Layout, Weights};
use crate::poly::Monomials;
use rayon::prelude::*;
use std::sync::Arc;

/// A monomial of a [`Table`].
pub type Id = u32;

/// No monomial.
pub const ABSENT: Id = Id::MAX;

/// The slots of an empty table.
const LEAST_SLOTS: usize = 64;
/// The monomials from which a sort is shared between threads: about a millisecond of work.
const PARALLEL_SORT: usize = 20_000;

/// An open-addressed hash table of packed monomials, at most a quarter full.
pub struct Table {
    pub layout: Arc<Layout>,
    words: usize,
    packed: Vec<u64>,
    slots: Vec<Id>,
    /// Room for a monomial that is being packed.
    key: Vec<u64>,
}

/// Calls a function whose constant parameter is the number of words in a monomial, or 0 if those are many. Its loops
/// over the words are then unrolled.
macro_rules! by_words {
    ($words:expr, $($function:ident).+($($argument:expr),*)) => {
        match $words {
            1 => $($function).+::<1>($($argument),*),
            2 => $($function).+::<2>($($argument),*),
            3 => $($function).+::<3>($($argument),*),
            4 => $($function).+::<4>($($argument),*),
            5 => $($function).+::<5>($($argument),*),
            _ => $($function).+::<0>($($argument),*),
        }
    };
}

#[inline(always)]
fn hash(m: &[u64]) -> usize {
    let mix = |(word, turn): (&u64, u32)| {
        let factor = 0x9e37_79b9_7f4a_7c15_u64.rotate_left(11 * turn) | 1;
        let product = u128::from(*word) * u128::from(factor);
        product as u64 ^ (product >> 64) as u64
    };
    (m.iter().zip(0..).map(mix).fold(0, u64::wrapping_add) >> 24) as usize
}

/// Compares without a branch for each word, and without a call.
#[inline(always)]
fn are_equal(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).fold(0, |bits, (a, b)| bits | a ^ b) == 0
}

impl Table {
    pub fn new(layout: Arc<Layout>) -> Table {
        Table {
            words: layout.words(),
            key: vec![0; layout.words()],
            layout,
            packed: Vec::new(),
            slots: vec![ABSENT; LEAST_SLOTS],
        }
    }

    /// Forgets all monomials, and keeps room for as many.
    pub fn clear(&mut self) {
        let slots = LEAST_SLOTS.max(4 * self.len()).next_power_of_two();
        self.packed.clear();
        self.slots.clear();
        self.slots.resize(slots, ABSENT);
    }

    pub fn len(&self) -> usize {
        self.packed.len() / self.words
    }

    #[inline]
    pub fn get(&self, id: Id) -> &[u64] {
        self.get_in::<0>(id)
    }

    #[inline(always)]
    fn words<const WORDS: usize>(&self) -> usize {
        if WORDS == 0 { self.words } else { WORDS }
    }

    #[inline(always)]
    fn get_in<const WORDS: usize>(&self, id: Id) -> &[u64] {
        &self.packed[id as usize * self.words::<WORDS>()..][..self.words::<WORDS>()]
    }

    /// The slot of a monomial, or the empty one in which it belongs.
    #[inline(always)]
    fn slot<const WORDS: usize>(&self, m: &[u64]) -> usize {
        let last = self.slots.len() - 1;
        let mut slot = hash(m) & last;
        while self.slots[slot] != ABSENT && !are_equal(self.get_in::<WORDS>(self.slots[slot]), m) {
            slot = (slot + 1) & last;
        }
        slot
    }

    #[inline(always)]
    fn intern_in<const WORDS: usize>(&mut self, m: &[u64]) -> Id {
        let slot = self.slot::<WORDS>(m);
        if self.slots[slot] != ABSENT {
            return self.slots[slot];
        }
        let id = (self.packed.len() / self.words::<WORDS>()) as Id;
        self.slots[slot] = id;
        self.packed.extend_from_slice(m);
        if 4 * id as usize >= self.slots.len() {
            self.grow();
        }
        id
    }

    pub fn intern(&mut self, m: &[u64]) -> Id {
        self.intern_in::<0>(m)
    }

    #[cold]
    fn grow(&mut self) {
        let last = 4 * self.slots.len() - 1;
        self.slots = vec![ABSENT; last + 1];
        for (id, m) in self.packed.chunks_exact(self.words).enumerate() {
            let mut slot = hash(m) & last;
            while self.slots[slot] != ABSENT {
                slot = (slot + 1) & last;
            }
            self.slots[slot] = id as Id;
        }
    }

    /// Interns what `make` writes, which says whether it fits.
    fn intern_made(&mut self, make: impl FnOnce(&Table, &mut [u64]) -> bool) -> Run<Id> {
        let mut key = std::mem::take(&mut self.key);
        let id = make(self, &mut key).then(|| self.intern(&key));
        self.key = key;
        id.ok_or(Halt::Overflow)
    }

    pub fn insert(&mut self, exponents: &[u32]) -> Run<Id> {
        self.intern_made(|table, m| table.layout.pack(exponents, m))
    }

    pub fn insert_lcm(&mut self, a: &[u64], b: &[u64]) -> Run<Id> {
        self.intern_made(|table, m| table.layout.lcm(a, b, m))
    }

    /// `a / b`, where `b` must divide `a`.
    pub fn quotient(&mut self, a: Id, b: Id) -> Run<Id> {
        self.intern_made(|table, m| {
            table.layout.divide(table.get(a), table.get(b), m);
            true
        })
    }

    /// Writes the products of a monomial with some of this table's, one after another.
    pub fn products(&self, a: &[u64], others: &[Id], products: &mut [u64]) -> Run<()> {
        by_words!(self.words, self.products_in(a, others, products))
    }

    fn products_in<const WORDS: usize>(
        &self,
        a: &[u64],
        others: &[Id],
        products: &mut [u64],
    ) -> Run<()> {
        let (words, mut fits) = (self.words::<WORDS>(), true);
        for (&b, product) in others.iter().zip(products.chunks_exact_mut(words)) {
            fits &= self
                .layout
                .multiply(&a[..words], self.get_in::<WORDS>(b), product);
        }
        fits.then_some(()).ok_or(Halt::Overflow)
    }

    /// Looks up monomials that lie one after another. One that is not in its first slot may be reported as absent.
    ///
    /// Neither pass has a branch that depends on memory, so the cache misses of many monomials overlap.
    #[inline(always)]
    fn glance<const WORDS: usize>(&self, monomials: &[u64], ids: &mut [Id]) {
        let (words, last) = (self.words::<WORDS>(), self.slots.len() - 1);
        for (m, id) in monomials.chunks_exact(words).zip(&mut *ids) {
            *id = self.slots[hash(m) & last];
        }
        let Some(newest) = (self.len() as Id).checked_sub(1) else {
            return;
        };
        for (m, id) in monomials.chunks_exact(words).zip(ids) {
            let differs = !are_equal(self.get_in::<WORDS>(newest.min(*id)), m);
            *id |= Id::from(differs).wrapping_neg();
        }
    }

    /// The number of each of some monomials, or [`ABSENT`].
    pub fn find_all(&self, monomials: &[u64], ids: &mut [Id]) {
        by_words!(self.words, self.find_all_in(monomials, ids))
    }

    fn find_all_in<const WORDS: usize>(&self, monomials: &[u64], ids: &mut [Id]) {
        self.glance::<WORDS>(monomials, ids);
        for (m, id) in monomials.chunks_exact(self.words::<WORDS>()).zip(ids) {
            if *id == ABSENT {
                *id = self.slots[self.slot::<WORDS>(m)];
            }
        }
    }

    pub fn intern_all(&mut self, monomials: &[u64], ids: &mut [Id]) {
        by_words!(self.words, self.intern_all_in(monomials, ids))
    }

    fn intern_all_in<const WORDS: usize>(&mut self, monomials: &[u64], ids: &mut [Id]) {
        self.glance::<WORDS>(monomials, ids);
        for (m, id) in monomials.chunks_exact(self.words::<WORDS>()).zip(ids) {
            if *id == ABSENT {
                *id = self.intern_in::<WORDS>(m);
            }
        }
    }

    pub fn degree(&self, id: Id, weights: &Weights) -> u64 {
        self.layout.degree(self.get(id), weights)
    }

    /// All monomials, from the largest down.
    pub fn falling(&self) -> Vec<Id> {
        let mut keyed: Vec<(u64, Id)> = (0..self.len() as Id).map(|id| (0, id)).collect();
        self.sort_from(0, &mut keyed);
        keyed.into_iter().map(|(_, id)| id).collect()
    }

    /// Sorts monomials that agree before a word: by that word, and then each run of equal ones by the next.
    fn sort_from(&self, word: usize, keyed: &mut [(u64, Id)]) {
        let rank = |word: usize, id: Id| !self.layout.rank(word, self.get(id)[word]);
        // Words in which all agree are passed here, which bounds the depth of the recursion by the monomials too.
        let differs = |&word: &usize| {
            keyed
                .iter()
                .any(|&(_, id)| rank(word, id) != rank(word, keyed[0].1))
        };
        let Some(word) = (word..self.words).find(differs) else {
            return;
        };
        keyed
            .iter_mut()
            .for_each(|(key, id)| *key = rank(word, *id));
        let rest = |run: &mut [(u64, Id)]| {
            if run.len() > 1 {
                self.sort_from(word + 1, run);
            }
        };
        if keyed.len() > PARALLEL_SORT && rayon::current_num_threads() > 1 {
            keyed.par_sort_unstable_by_key(|&(key, _)| key);
            keyed
                .par_chunk_by_mut(|(a, _), (b, _)| a == b)
                .for_each(rest);
        } else {
            keyed.sort_unstable_by_key(|&(key, _)| key);
            keyed.chunk_by_mut(|(a, _), (b, _)| a == b).for_each(rest);
        }
    }

    pub fn unpack(&self, ids: &[Id]) -> Monomials {
        let mut monomials = Monomials::with_capacity(self.layout.width(), ids.len());
        let mut m = Vec::new();
        for &id in ids {
            m.clear();
            m.extend(self.layout.exponents(self.get(id)));
            monomials.push(&m);
        }
        monomials
    }
}
