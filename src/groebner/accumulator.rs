//! One row in the course of its reduction by sparse rows, over any domain and without fractions.

use super::arithmetic::Arithmetic;
use super::halt::{Meter, Run};
use super::matrix::{Sparse, Terms};
use crate::budget::Budget;

/// The nanoseconds that finding and fetching a pivot row costs.
const PIVOT_COST: u64 = 20;
/// A greatest common divisor or an inverse costs about as much as this many products.
const DIVISOR_PRODUCTS: u64 = 4;

/// A set of columns, with a bit for each and a bit for each word of those, since most of a wide row is empty.
struct Columns {
    words: Vec<u64>,
    summary: Vec<u64>,
    /// No word of the summary before this one has a bit.
    first: usize,
}

impl Columns {
    #[inline]
    fn insert(&mut self, column: usize) {
        let word = &mut self.words[column / 64];
        if *word == 0 {
            self.summary[column / 4096] |= 1 << (column / 64 % 64);
        }
        *word |= 1 << (column % 64);
    }

    /// Removes the first column. Until the set is empty, only later ones may be inserted.
    #[inline]
    fn pop(&mut self) -> Option<usize> {
        let Some(skipped) = self.summary[self.first..]
            .iter()
            .position(|&bits| bits != 0)
        else {
            self.first = 0;
            return None;
        };
        self.first += skipped;
        let summary = &mut self.summary[self.first];
        let place = 64 * self.first + summary.trailing_zeros() as usize;
        let word = &mut self.words[place];
        let column = 64 * place + word.trailing_zeros() as usize;
        *word &= *word - 1;
        if *word == 0 {
            *summary &= *summary - 1;
        }
        Some(column)
    }

    fn iter(&self) -> impl Iterator<Item = usize> {
        let ones = |place: usize, bits: u64| {
            std::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)))
                .take_while(|&bits| bits != 0)
                .map(move |bits| 64 * place + bits.trailing_zeros() as usize)
        };
        (self.first..self.summary.len())
            .flat_map(move |place| ones(place, self.summary[place]))
            .flat_map(move |place| ones(place, self.words[place]))
    }
}

/// A dense row. It is zero again after each reduction that succeeds, and of no use after one that fails.
pub struct Accumulator<'a, D: Arithmetic> {
    domain: &'a D,
    entries: Vec<D::Entry>,
    /// The columns that may not be zero.
    used: Columns,
    pub meter: Meter<'a>,
}

impl<'a, D: Arithmetic> Accumulator<'a, D> {
    pub fn new(domain: &'a D, width: usize, budget: &'a Budget) -> Self {
        Accumulator {
            domain,
            entries: vec![D::Entry::default(); width],
            used: Columns {
                words: vec![0; width.div_ceil(64)],
                summary: vec![0; width.div_ceil(4096)],
                first: 0,
            },
            meter: Meter::new(budget),
        }
    }

    pub fn load(&mut self, entries: impl Iterator<Item = (u32, D::Entry)>) {
        for (column, entry) in entries {
            self.entries[column as usize] = entry;
            self.used.insert(column as usize);
        }
    }

    /// Cancels each entry that has a pivot row, from the left, and empties the rest into a normalised row.
    pub fn reduce<'b>(
        &mut self,
        pivot: impl Fn(usize) -> Option<Terms<'b, D::Entry>>,
    ) -> Run<Sparse<D::Entry>>
    where
        D::Entry: 'b,
    {
        let (domain, mut rest) = (self.domain, Sparse::default());
        while let Some(column) = self.used.pop() {
            if domain.vanishes(&self.entries[column]) {
                continue;
            }
            let mut value = std::mem::take(&mut self.entries[column]);
            let Some(pivot) = pivot(column) else {
                rest.columns.push(column as u32);
                rest.entries.push(value);
                continue;
            };
            let cost = PIVOT_COST + DIVISOR_PRODUCTS * domain.cost(&value, pivot.lead);
            self.meter.charge(cost)?;
            if let Some(factor) = domain.cancel(&mut value, pivot.lead) {
                self.multiply(&mut rest.entries, &factor)?;
            }
            let costs = pivot.entries.iter().map(|entry| domain.cost(&value, entry));
            self.meter.charge(costs.sum())?;
            for (&column, entry) in pivot.columns.iter().zip(pivot.entries) {
                domain.subtract_product(&mut self.entries[column as usize], &value, entry);
                self.used.insert(column as usize);
            }
        }
        if let Some(first) = rest.entries.first() {
            let costs = rest.entries.iter().map(|entry| domain.cost(first, entry));
            self.meter.charge(DIVISOR_PRODUCTS * costs.sum::<u64>())?;
            domain.normalize(&mut rest.entries);
        }
        Ok(rest)
    }

    /// Multiplies the row, of which `rest` is the part that is final.
    fn multiply(&mut self, rest: &mut [D::Entry], factor: &D::Entry) -> Run<()> {
        let (domain, meter) = (self.domain, &mut self.meter);
        let mut multiply = |entry: &mut D::Entry| {
            meter.charge(domain.cost(entry, factor))?;
            domain.multiply(entry, factor);
            Ok(())
        };
        rest.iter_mut().try_for_each(&mut multiply)?;
        self.used
            .iter()
            .try_for_each(|column| multiply(&mut self.entries[column]))
    }
}
