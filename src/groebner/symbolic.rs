//! Symbolic preprocessing (Faugère): the matrix that holds some rows and a pivot row for each reducible monomial.

use super::halt::{Meter, Run};
use super::matrix::{Multiple, Shape};
use super::store::Store;
use super::table::Id;
use crate::budget::Budget;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::ops::Range;

const UNSEEN: u32 = u32::MAX;
/// The products that are looked up together, on all threads: about 200 µs of work.
const WAVE: usize = 50_000;
/// The nanoseconds that a column costs, in being interned, searched for a reducer and sorted, and those that an entry
/// costs. Each word of a monomial adds a quarter.
const COLUMN_COST: u64 = 120;
const ENTRY_COST: u64 = 4;

/// A part of a support whose products with a monomial are still to be written to the matrix.
struct Pending {
    multiplier: Id,
    support: u32,
    part: Range<usize>,
    /// Where the whole support begins in [`Shape::columns`].
    offset: usize,
}

/// Where the product of a shared support and a monomial lies in [`Shape::columns`].
#[derive(Clone, Copy)]
struct Product {
    offset: usize,
    /// The part of the support from here on is written, or pending.
    filled: usize,
}

/// A matrix in the making. Its columns are numbered as they are met, the marker first.
#[derive(Default)]
pub struct Builder {
    shape: Shape,
    monomials: Vec<Id>,
    /// The place in `shape.pivots` for each column, and the column of each monomial of the table.
    pivot_of: Vec<u32>,
    column_of: Vec<u32>,
    /// The products so far, by their shared support and their multiplier.
    products: FxHashMap<(u32, Id), Product>,
    pending: Vec<Pending>,
    pending_terms: usize,
}

impl Builder {
    #[inline]
    fn column(&mut self, id: Id) -> u32 {
        if self.column_of.len() <= id as usize {
            self.column_of.resize(2 * id as usize + 64, UNSEEN);
        }
        if self.column_of[id as usize] == UNSEEN {
            self.monomials.push(id);
            self.pivot_of.push(UNSEEN);
            self.column_of[id as usize] = self.monomials.len() as u32;
        }
        self.column_of[id as usize]
    }

    fn multiple(&mut self, store: &mut Store, lead: Id, element: u32) -> Run<Multiple> {
        store.load(element)?;
        let own = store.elements[element as usize];
        let multiplier = store.table.quotient(lead, own.lead)?;
        let (support, start) = (&store.supports[own.support as usize], own.start as usize);
        let fresh = Product {
            offset: self.shape.columns.len(),
            filled: support.len(),
        };
        let Product { offset, filled } = if own.shared {
            let known = self
                .products
                .entry((own.support, multiplier))
                .or_insert(fresh);
            let before = *known;
            known.filled = known.filled.min(start);
            before
        } else {
            fresh
        };
        if offset == fresh.offset {
            self.shape.columns.resize(offset + support.len(), 0);
        }
        if start < filled {
            self.pending.push(Pending {
                multiplier,
                support: own.support,
                part: start..filled,
                offset,
            });
            self.pending_terms += filled - start;
        }
        if self.pending_terms > WAVE {
            self.flush(store)?;
        }
        Ok(Multiple {
            element,
            lead: self.column(lead),
            tail: offset + start,
        })
    }

    /// Writes the pending products. Nearly all are columns already, and finding those changes nothing.
    fn flush(&mut self, store: &mut Store) -> Run<()> {
        let mut pending = std::mem::take(&mut self.pending);
        pending.sort_unstable_by_key(|job| job.offset + job.part.start);
        let (mut rest, mut passed) = (&mut self.shape.columns[..], 0);
        let targets = pending.iter().map(|job| {
            let (end, target);
            (end, passed) = (
                job.offset + job.part.end - passed,
                job.offset + job.part.end,
            );
            (target, rest) = std::mem::take(&mut rest).split_at_mut(end);
            (job, &mut target[end - job.part.len()..])
        });
        let find = |(job, target): (&Pending, &mut [u32])| {
            let others = &store.supports[job.support as usize][job.part.clone()];
            store
                .table
                .find_products(job.multiplier, others, &self.column_of, target);
        };
        if std::mem::take(&mut self.pending_terms) > WAVE {
            targets.collect::<Vec<_>>().into_par_iter().for_each(find);
        } else {
            targets.for_each(find);
        }
        for job in pending.drain(..) {
            let (mut next, end) = (job.offset + job.part.start, job.offset + job.part.end);
            while let Some(gap) = self.shape.columns[next..end]
                .iter()
                .position(|&column| column == UNSEEN)
            {
                let id = store.table.product(
                    job.multiplier,
                    store.supports[job.support as usize][next + gap - job.offset],
                )?;
                self.shape.columns[next + gap] = self.column(id);
                next += gap + 1;
            }
        }
        self.pending = pending;
        Ok(())
    }

    /// Adds the multiple of `element` that leads with `lead`, as a row to be reduced.
    pub fn row(&mut self, store: &mut Store, lead: Id, element: u32) -> Run<()> {
        let row = self.multiple(store, lead, element)?;
        self.shape.rows.push(row);
        Ok(())
    }

    /// Adds an element as a row whose leading coefficient stands in the marker column, where nothing reduces it.
    pub fn marked_row(&mut self, store: &Store, element: u32) {
        let tail = self.shape.columns.len();
        for &id in store.tail(element) {
            let column = self.column(id);
            self.shape.columns.push(column);
        }
        self.shape.rows.push(Multiple {
            element,
            lead: 0,
            tail,
        });
    }

    /// Adds the multiple of `element` that leads with `lead`, as the pivot row of that monomial.
    pub fn pivot(&mut self, store: &mut Store, lead: Id, element: u32) -> Run<()> {
        let row = self.multiple(store, lead, element)?;
        self.pivot_of[row.lead as usize - 1] = self.shape.pivots.len() as u32;
        self.shape.pivots.push(row);
        Ok(())
    }

    /// Takes back the memory of a matrix that is no longer needed.
    pub fn recycle(&mut self, mut shape: Shape) {
        shape.columns.clear();
        self.shape.columns = shape.columns;
    }

    /// The finished matrix and the monomial of each column but the marker. The builder is empty again.
    pub fn finish(&mut self, store: &mut Store, budget: &Budget) -> Run<(Shape, Vec<Id>)> {
        self.close(store, budget)?;
        let finished = self.arrange(store);
        for id in self.monomials.drain(..) {
            self.column_of[id as usize] = UNSEEN;
        }
        self.pivot_of.clear();
        self.products.clear();
        Ok(finished)
    }

    /// Adds a pivot row for each reducible monomial, those of the new rows too.
    fn close(&mut self, store: &mut Store, budget: &Budget) -> Run<()> {
        let (mut meter, quarters) = (Meter::new(budget), 4 + store.table.layout.words() as u64);
        let (mut next, mut charged) = (0, 0);
        while next < self.monomials.len() || !self.pending.is_empty() {
            let Some(&id) = self.monomials.get(next) else {
                self.flush(store)?;
                continue;
            };
            if self.pivot_of[next] == UNSEEN
                && let Some(element) = store.reducer(id)
            {
                self.pivot(store, id, element)?;
            }
            next += 1;
            let entries = (self.shape.columns.len() - charged) as u64;
            charged = self.shape.columns.len();
            meter.charge((COLUMN_COST + ENTRY_COST * entries) * quarters / 4)?;
        }
        meter.settle()
    }

    /// Numbers the columns as [`Shape`] says.
    fn arrange(&mut self, store: &Store) -> (Shape, Vec<Id>) {
        let mut shape = std::mem::take(&mut self.shape);
        shape.width = self.monomials.len() + 1;
        let marker = shape.pivots.len();
        let (mut places, mut monomials) = (vec![marker as u32; shape.width], vec![0; shape.width]);
        let (mut pivots, mut free) = (Vec::with_capacity(marker), marker);
        for met in store.table.falling(&self.monomials) {
            let met = met as usize;
            let place = if self.pivot_of[met] == UNSEEN {
                free += 1;
                free
            } else {
                pivots.push(shape.pivots[self.pivot_of[met] as usize]);
                pivots.len() - 1
            };
            (places[met + 1], monomials[place]) = (place as u32, self.monomials[met]);
        }
        debug_assert_eq!(pivots.len(), marker, "a column has one pivot row at most");
        shape.pivots = pivots;
        for row in shape.pivots.iter_mut().chain(&mut shape.rows) {
            row.lead = places[row.lead as usize];
        }
        let renumber = |columns: &mut [u32]| {
            columns
                .iter_mut()
                .for_each(|column| *column = places[*column as usize])
        };
        if shape.columns.len() > 8 * WAVE {
            shape.columns.par_chunks_mut(WAVE).for_each(renumber);
        } else {
            renumber(&mut shape.columns);
        }
        // Rows with near leading monomials meet the same pivot rows. Marked rows keep the caller's order.
        shape.rows.sort_by_key(|row| Reverse(row.lead));
        (shape, monomials)
    }
}
