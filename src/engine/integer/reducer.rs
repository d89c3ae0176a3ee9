//! Division with remainder in Z[x], on polynomials whose monomials are numbered.
//!
//! A term c·m is reduced by an element whose leading monomial divides m. If its leading coefficient does not divide c,
//! the remainder of least size stays. Modulo a strong basis that remainder is unique.

use crate::error::{Error, Result};
use crate::field::Scalar;
use crate::poly::monomial::{self, MAX_EXPONENT};
use crate::poly::{Order, Polynomial};
use rug::Integer;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// The numbers of the monomials with their coefficients, in falling order.
pub type Terms = Vec<(usize, Integer)>;

/// What the exponents stand for.
#[derive(Clone, Copy, PartialEq)]
pub enum Space {
    Ring,
    /// The free module of rank two. The first exponent, 1 or 0, is the position of a term.
    Plane,
}

impl Space {
    pub fn are_comparable(self, a: &[u32], b: &[u32]) -> bool {
        self == Space::Ring || a[0] == b[0]
    }

    pub fn divides(self, a: &[u32], b: &[u32]) -> bool {
        self.are_comparable(a, b) && monomial::divides(a, b)
    }
}

/// A nonzero polynomial with a positive leading coefficient.
pub struct Element {
    pub terms: Terms,
    pub lead: Rc<[u32]>,
    /// A bit for each variable of the leading monomial, which rules out most divisions at once.
    support: u64,
}

impl Element {
    pub fn coefficient(&self) -> &Integer {
        &self.terms[0].1
    }
}

fn support(m: &[u32]) -> u64 {
    let present = m.iter().enumerate().filter(|(_, e)| **e > 0);
    present.fold(0, |bits, (x, _)| bits | 1 << (x % 64))
}

/// A monomial of the sum. The heap gives the largest first.
struct Waiting<'a> {
    order: &'a Order,
    monomial: Rc<[u32]>,
    number: usize,
}

impl Ord for Waiting<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.order.compare(&self.monomial, &other.monomial)
    }
}

impl PartialOrd for Waiting<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Waiting<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for Waiting<'_> {}

/// A table of monomials, and one sum over them that is built up and then reduced.
pub struct Reducer<'a> {
    order: &'a Order,
    space: Space,
    monomials: Vec<Rc<[u32]>>,
    numbers: FxHashMap<Rc<[u32]>, usize>,
    sum: Vec<Integer>,
    is_waiting: Vec<bool>,
    waiting: BinaryHeap<Waiting<'a>>,
    /// The products of words since the caller last took this count.
    pub work: u64,
}

impl<'a> Reducer<'a> {
    pub fn new(order: &'a Order, space: Space) -> Reducer<'a> {
        Reducer {
            order,
            space,
            monomials: Vec::new(),
            numbers: FxHashMap::default(),
            sum: Vec::new(),
            is_waiting: Vec::new(),
            waiting: BinaryHeap::new(),
            work: 0,
        }
    }

    fn number(&mut self, m: &[u32]) -> usize {
        if let Some(&number) = self.numbers.get(m) {
            return number;
        }
        let m: Rc<[u32]> = m.into();
        self.numbers.insert(m.clone(), self.monomials.len());
        self.monomials.push(m);
        self.sum.push(Integer::new());
        self.is_waiting.push(false);
        self.monomials.len() - 1
    }

    /// The coefficients must be integers.
    pub fn import(&mut self, f: &Polynomial) -> Terms {
        let term = |(m, c): (&[u32], &Scalar)| {
            debug_assert!(c.to_rational().is_integer());
            (self.number(m), c.to_rational().numer().clone())
        };
        f.terms().map(term).collect()
    }

    pub fn export(&self, terms: &Terms, width: usize) -> Polynomial {
        let mut f = Polynomial::zero(width);
        for (number, c) in terms {
            f.push(&self.monomials[*number], Scalar::from_integer(c));
        }
        f
    }

    /// The element with these terms up to sign, unless there are none.
    pub fn element(&self, mut terms: Terms) -> Option<Element> {
        if terms.first()?.1.is_negative() {
            terms.iter_mut().for_each(|(_, c)| *c *= -1);
        }
        let lead = self.monomials[terms[0].0].clone();
        Some(Element {
            terms,
            support: support(&lead),
            lead,
        })
    }

    /// Adds `factor · shift · terms` to the sum.
    pub fn add(
        &mut self,
        terms: &[(usize, Integer)],
        shift: &[u32],
        factor: &Integer,
    ) -> Result<()> {
        let mut product = shift.to_vec();
        let size = |n: &Integer| n.as_limbs().len() as u64;
        for (number, c) in terms {
            let exponents = self.monomials[*number].iter().zip(shift);
            for (target, (a, b)) in product.iter_mut().zip(exponents) {
                *target = a + b;
            }
            if product.iter().any(|&e| e > MAX_EXPONENT) {
                return Err(Error::exponent_overflow());
            }
            let number = self.number(&product);
            self.sum[number] += c * factor;
            self.work += size(c) * size(factor);
            if !std::mem::replace(&mut self.is_waiting[number], true) {
                self.waiting.push(Waiting {
                    order: self.order,
                    monomial: self.monomials[number].clone(),
                    number,
                });
            }
        }
        Ok(())
    }

    /// Adds the multiple of an element that leads with `factor` times its coefficient, at the monomial `target`.
    pub fn add_multiple(
        &mut self,
        element: &Element,
        target: &[u32],
        factor: &Integer,
    ) -> Result<()> {
        self.add(&element.terms, &quotient(target, &element.lead), factor)
    }

    /// Empties the sum, and gives its remainder.
    pub fn remainder<'e>(
        &mut self,
        divisors: impl Iterator<Item = &'e Element> + Clone,
    ) -> Result<Terms> {
        let mut remainder = Vec::new();
        while let Some(Waiting {
            monomial, number, ..
        }) = self.waiting.pop()
        {
            self.is_waiting[number] = false;
            let mut c = std::mem::take(&mut self.sum[number]);
            if c == 0 {
                continue;
            }
            let (space, absent) = (self.space, !support(&monomial));
            let fits = |d: &&Element| d.support & absent == 0 && space.divides(&d.lead, &monomial);
            // The least coefficient leaves the least remainder, and the shortest element the least work.
            let best =
                (divisors.clone().filter(fits)).min_by_key(|&d| (d.coefficient(), d.terms.len()));
            if let Some(divisor) = best {
                let factor;
                (factor, c) = divide(c, divisor.coefficient());
                if factor != 0 {
                    let shift = quotient(&monomial, &divisor.lead);
                    self.add(&divisor.terms[1..], &shift, &-factor)?;
                }
            }
            if c != 0 {
                remainder.push((number, c));
            }
        }
        Ok(remainder)
    }
}

fn quotient(m: &[u32], divisor: &[u32]) -> Vec<u32> {
    m.iter().zip(divisor).map(|(a, b)| a - b).collect()
}

/// The quotient, and the remainder r with -d/2 < r ≤ d/2, for a positive d.
pub fn divide(c: Integer, d: &Integer) -> (Integer, Integer) {
    if *d == 1 {
        return (c, Integer::new());
    }
    let (quotient, remainder) = c.div_rem_floor(d.clone());
    if Integer::from(&remainder * 2) > *d {
        (quotient + 1, remainder - d)
    } else {
        (quotient, remainder)
    }
}
