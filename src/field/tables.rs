//! A small extension of a prime field, by tables of logarithms (Zech).
//!
//! An element is the number whose digits in base p are its coordinates. So those of the prime field are their residues.

use super::{AnyField, Scalar};
use rug::Integer;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// The order that is aimed at, and the most that is taken for its sake. Larger tables leave the cache.
const AMPLE_ORDER: u32 = 1 << 13;
const LARGEST_ORDER: u32 = 1 << 18;
/// Stands for the logarithm of zero.
const NONE: u32 = u32::MAX;

pub struct Tables {
    pub field: AnyField,
    pub order: u32,
    p: u32,
    /// The powers of the generator, twice around.
    powers: Vec<u32>,
    logarithms: Vec<u32>,
    /// The logarithm of 1 plus each power.
    successors: Vec<u32>,
}

impl Tables {
    /// The tables for a prime whose square is not far above those orders. They are built once.
    pub fn of(p: u32) -> Option<&'static Tables> {
        static ALL: Mutex<BTreeMap<u32, Option<&'static Tables>>> = Mutex::new(BTreeMap::new());
        let mut all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
        let build = || Tables::new(p).map(|tables| &*Box::leak(Box::new(tables)));
        *all.entry(p).or_insert_with(build)
    }

    fn new(p: u32) -> Option<Tables> {
        let mut order = p * p;
        while order < AMPLE_ORDER && order * p <= LARGEST_ORDER {
            order *= p;
        }
        // The root of a Conway polynomial generates the multiplicative group.
        let field = AnyField::galois(&Integer::from(order), "@").ok()?;
        let AnyField::Extension(k) = &field else {
            return None;
        };
        let minpoly: Vec<u32> = k.minpoly.iter().map(Scalar::word).collect();
        let (mut digits, mut powers) = (vec![0; k.degree()], Vec::new());
        digits[0] = 1;
        for _ in 1..order {
            powers.push(digits.iter().rfold(0, |word, digit| word * p + digit));
            digits.rotate_right(1);
            let top = p - std::mem::take(&mut digits[0]);
            (digits.iter_mut().zip(&minpoly))
                .for_each(|(digit, c)| *digit = (*digit + top * c) % p);
        }
        let mut logarithms = vec![NONE; order as usize];
        (0..)
            .zip(&powers)
            .for_each(|(e, &word)| logarithms[word as usize] = e);
        let successor = |&word: &u32| logarithms[(word - word % p + (word + 1) % p) as usize];
        Some(Tables {
            successors: powers.iter().map(successor).collect(),
            powers: powers.repeat(2),
            logarithms,
            field,
            order,
            p,
        })
    }

    #[inline]
    fn logarithm(&self, a: u32) -> u32 {
        self.logarithms[a as usize]
    }

    /// `sum + a * b`.
    #[inline]
    pub fn plus_product(&self, sum: u32, a: u32, b: u32) -> u32 {
        if a == 0 || b == 0 {
            return sum;
        }
        let (product, cycle) = (self.logarithm(a) + self.logarithm(b), self.order - 1);
        if sum == 0 || self.p == 2 {
            return sum ^ self.powers[product as usize];
        }
        let below_cycle = |e: u32| e.min(e.wrapping_sub(cycle));
        let ratio = below_cycle(below_cycle(product) + cycle - self.logarithm(sum));
        match self.successors[ratio as usize] {
            NONE => 0,
            e => self.powers[(self.logarithm(sum) + e) as usize],
        }
    }

    /// A power of the generator, for an exponent below the order.
    pub fn power(&self, exponent: u32) -> u32 {
        self.powers[exponent as usize]
    }

    pub fn inverse(&self, a: u32) -> u32 {
        self.powers[(self.order - 1 - self.logarithm(a)) as usize]
    }

    pub fn element(&self, a: &Scalar) -> u32 {
        let digits = a.coordinates().iter();
        digits.rfold(0, |word, digit| word * self.p + digit.word())
    }

    pub fn scalar(&self, a: u32) -> Scalar {
        let rests = std::iter::successors(Some(a), |rest| Some(rest / self.p));
        let digits = rests.take_while(|&rest| rest > 0).map(|rest| rest % self.p);
        Scalar::from_coordinates(digits.map(|digit| Scalar::Small(digit.into())).collect())
    }
}
