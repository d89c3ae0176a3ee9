//! The shortest linear recurrence of a sequence, term by term (Berlekamp and Massey).

use crate::field::Field;

/// The state after the terms pushed so far.
pub struct Recurrence<F: Field> {
    k: F,
    /// Room for all terms, filled from the end, so that the latest ones are contiguous and newest first.
    terms: Vec<F::Element>,
    count: usize,
    /// The connection polynomial: constant term 1, and one coefficient more than the order.
    current: Vec<F::Element>,
    /// The one before the order last grew, the inverse of its discrepancy, and the steps since.
    previous: Vec<F::Element>,
    inverse: F::Element,
    gap: usize,
}

impl<F: Field> Recurrence<F> {
    /// With room for `capacity` terms, which grows as needed.
    pub fn new(k: &F, capacity: usize) -> Recurrence<F> {
        let (terms, one) = (vec![k.zero(); capacity], vec![k.one()]);
        Recurrence {
            k: k.clone(),
            terms,
            count: 0,
            current: one.clone(),
            previous: one,
            inverse: k.one(),
            gap: 0,
        }
    }

    pub fn order(&self) -> usize {
        self.current.len() - 1
    }

    /// The number of terms beyond those that any recurrence of this order could be made to fit.
    pub fn confirmations(&self) -> usize {
        self.count.saturating_sub(2 * self.order())
    }

    pub fn push(&mut self, term: F::Element) {
        let (k, order) = (&self.k, self.order());
        if self.count == self.terms.len() {
            self.terms.splice(..0, vec![k.zero(); self.count + 1]);
        }
        (self.count, self.gap) = (self.count + 1, self.gap + 1);
        let newest = self.terms.len() - self.count;
        self.terms[newest] = term;
        let discrepancy = k.dot(&self.current, &self.terms[newest..]);
        if k.is_zero(&discrepancy) {
            return;
        }
        let before = (2 * order < self.count).then(|| self.current.clone());
        if before.is_some() {
            self.current.resize(self.count - order + 1, k.zero());
        }
        k.add_scaled(
            &mut self.current[self.gap..],
            &self.previous,
            &k.neg(&k.mul(&discrepancy, &self.inverse)),
        );
        if let Some(before) = before {
            (self.previous, self.inverse, self.gap) = (before, k.inverse(&discrepancy), 0);
        }
    }

    /// The monic characteristic polynomial of the recurrence, lowest coefficient first.
    pub fn polynomial(&self) -> Vec<F::Element> {
        self.current.iter().rev().cloned().collect()
    }
}
