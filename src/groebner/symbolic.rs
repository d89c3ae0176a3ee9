//! Symbolic preprocessing (Faugère): the matrix that holds some rows and a pivot row for each reducible monomial.
//!
//! A builder only reads the store and has its own table of monomials, so several can work at once.

use super::halt::{Run, charge};
use super::layout::Layout;
use super::matrix::{Multiple, Shape, Sparse};
use super::products::Products;
use super::store::Store;
use super::table::{ABSENT, Id, Table};
use crate::budget::Budget;
use crate::poly::Monomials;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::sync::Arc;

/// Stands for the marker column until the columns are arranged.
const MARKER: Id = Id::MAX;
/// The products that may wait, and the columns that are searched for reducers together. Both are a millisecond or less.
const WAITING_PRODUCTS: usize = 1 << 17;
const WAVE: usize = 1 << 13;
/// The columns that one task searches, and the entries that one renumbers: about 50 µs of work.
const SEARCH_TASK: usize = 1 << 9;
const RENUMBER_TASK: usize = 1 << 16;
/// The nanoseconds that a column costs, in being interned, searched for a reducer and sorted, and those that an entry
/// costs. Each word of a monomial adds a quarter.
const COLUMN_COST: usize = 100;
const ENTRY_COST: usize = 4;

/// Where the product of a shared support and a monomial lies in [`Shape::columns`].
#[derive(Clone, Copy)]
struct Product {
    offset: usize,
    /// The part of the support from here on is written, or waits to be.
    filled: usize,
}

/// A matrix in the making. Until it is finished, a column is the number of its monomial in the table.
pub struct Builder {
    shape: Shape,
    table: Table,
    /// For each monomial, the place of its row in `shape.pivots`, or [`ABSENT`].
    pivot_of: Vec<u32>,
    /// The monomials before this one have been searched for a reducer, and so many entries have been charged for.
    searched: usize,
    charged: usize,
    /// The products so far, by their shared support and their multiplier in `multipliers`.
    shared: FxHashMap<(u32, Id), Product>,
    multipliers: Table,
    multiplier: Vec<u64>,
    waiting: Products,
    /// The monomial of each column of the finished matrix.
    arranged: Vec<Id>,
}

impl Builder {
    pub fn new(layout: &Arc<Layout>) -> Builder {
        Builder {
            shape: Shape::default(),
            table: Table::new(layout.clone()),
            pivot_of: Vec::new(),
            searched: 0,
            charged: 0,
            shared: FxHashMap::default(),
            multipliers: Table::new(layout.clone()),
            multiplier: vec![0; layout.words()],
            waiting: Products::default(),
            arranged: Vec::new(),
        }
    }

    /// Begins a new matrix.
    pub fn clear(&mut self) {
        self.table.clear();
        self.multipliers.clear();
        self.pivot_of.clear();
        self.shared.clear();
        (self.searched, self.charged) = (0, 0);
    }

    /// Takes back the memory of a matrix that is no longer needed.
    pub fn recycle(&mut self, mut shape: Shape) {
        shape.columns.clear();
        self.shape.columns = shape.columns;
    }

    /// The column of the least common multiple of the leading monomials of two elements.
    pub fn lcm(&mut self, store: &Store, elements: [u32; 2]) -> Run<Id> {
        let [a, b] = elements.map(|element| store.table.get(store.lead(element)));
        self.table.insert_lcm(a, b)
    }

    /// The column of the leading monomial of an element.
    pub fn lead(&mut self, store: &Store, element: u32) -> Id {
        self.table.intern(store.table.get(store.lead(element)))
    }

    fn multiple(&mut self, store: &Store, lead: Id, element: u32) -> Run<Multiple> {
        let own = store.elements[element as usize];
        let (whole, divisor) = (self.table.get(lead), store.table.get(own.lead));
        self.table
            .layout
            .divide(whole, divisor, &mut self.multiplier);
        let (length, start) = (
            store.supports[own.support as usize].len(),
            own.start as usize,
        );
        let fresh = Product {
            offset: self.shape.columns.len(),
            filled: length,
        };
        let Product { offset, filled } = if own.shared {
            let key = (own.support, self.multipliers.intern(&self.multiplier));
            let known = self.shared.entry(key).or_insert(fresh);
            let before = *known;
            known.filled = known.filled.min(start);
            before
        } else {
            fresh
        };
        if offset == fresh.offset {
            self.shape.columns.resize(offset + length, 0);
        }
        if start < filled {
            self.waiting
                .push(&self.multiplier, own.support, start..filled, offset + start);
        }
        if self.waiting.len() > WAITING_PRODUCTS {
            self.waiting
                .write(store, &mut self.table, &mut self.shape.columns)?;
        }
        Ok(Multiple {
            element,
            lead,
            tail: offset + start,
        })
    }

    /// Adds the multiple of `element` that leads in a column, as a row to be reduced.
    pub fn row(&mut self, store: &Store, lead: Id, element: u32) -> Run<()> {
        let row = self.multiple(store, lead, element)?;
        self.shape.rows.push(row);
        Ok(())
    }

    /// Adds an element as a row whose leading coefficient stands in the marker column, where nothing reduces it.
    pub fn marked_row(&mut self, store: &Store, element: u32) {
        self.shape.rows.push(Multiple {
            element,
            lead: MARKER,
            tail: self.shape.columns.len(),
        });
        let column = |&id: &Id| self.table.intern(store.table.get(id));
        self.shape
            .columns
            .extend(store.tail(element).iter().map(column));
    }

    /// Adds the multiple of `element` that leads in a column, as the pivot row of that column.
    pub fn pivot(&mut self, store: &Store, lead: Id, element: u32) -> Run<()> {
        if self.pivot_of.len() <= lead as usize {
            self.pivot_of.resize(self.table.len(), ABSENT);
        }
        debug_assert_eq!(
            self.pivot_of[lead as usize], ABSENT,
            "a column has one pivot row"
        );
        self.pivot_of[lead as usize] = self.shape.pivots.len() as u32;
        let row = self.multiple(store, lead, element)?;
        self.shape.pivots.push(row);
        Ok(())
    }

    /// Some more columns that lack their pivot rows, each with the element that gives it. None when no column is left.
    pub fn next_wave(&mut self, store: &Store, budget: &Budget) -> Run<Option<Vec<(Id, u32)>>> {
        if self.searched == self.table.len() && self.waiting.len() > 0 {
            self.waiting
                .write(store, &mut self.table, &mut self.shape.columns)?;
        }
        let wave = self.searched as Id..self.table.len().min(self.searched + WAVE) as Id;
        let work =
            COLUMN_COST * wave.len() + ENTRY_COST * (self.shape.columns.len() - self.charged);
        charge(budget, work * (4 + self.multiplier.len()) / 4)?;
        (self.searched, self.charged) = (wave.end as usize, self.shape.columns.len());
        self.pivot_of.resize(self.table.len(), ABSENT);
        let search = |id: Id| match self.pivot_of[id as usize] {
            ABSENT => Some((id, store.reducer(self.table.get(id))?)),
            _ => None,
        };
        Ok(match wave.len() {
            0 => None,
            count if count > 2 * SEARCH_TASK && rayon::current_num_threads() > 1 => Some(
                wave.into_par_iter()
                    .with_min_len(SEARCH_TASK)
                    .filter_map(search)
                    .collect(),
            ),
            _ => Some(wave.filter_map(search).collect()),
        })
    }

    /// Adds a pivot row for each reducible monomial, those of the new rows too, and returns the matrix.
    pub fn finish(&mut self, store: &Store, budget: &Budget) -> Run<Shape> {
        while let Some(wave) = self.next_wave(store, budget)? {
            for (lead, element) in wave {
                self.pivot(store, lead, element)?;
            }
        }
        Ok(self.arrange())
    }

    /// Numbers the columns as [`Shape`] says.
    fn arrange(&mut self) -> Shape {
        let mut shape = std::mem::take(&mut self.shape);
        let marker = shape.pivots.len();
        shape.width = self.table.len() + 1;
        self.arranged.clear();
        self.arranged.resize(shape.width, MARKER);
        let mut places = vec![0; self.table.len()];
        let (mut pivots, mut free) = (Vec::with_capacity(marker), marker);
        for id in self.table.falling() {
            let place = if let Some(&pivot) = shape.pivots.get(self.pivot_of[id as usize] as usize)
            {
                pivots.push(pivot);
                pivots.len() - 1
            } else {
                free += 1;
                free
            };
            (places[id as usize], self.arranged[place]) = (place as u32, id);
        }
        shape.pivots = pivots;
        for row in shape.pivots.iter_mut().chain(&mut shape.rows) {
            row.lead = places
                .get(row.lead as usize)
                .map_or(marker as u32, |&place| place);
        }
        let renumber = |columns: &mut [u32]| {
            columns
                .iter_mut()
                .for_each(|column| *column = places[*column as usize])
        };
        if shape.columns.len() > 4 * RENUMBER_TASK {
            shape
                .columns
                .par_chunks_mut(RENUMBER_TASK)
                .for_each(renumber);
        } else {
            renumber(&mut shape.columns);
        }
        // Rows with near leading monomials meet the same pivot rows. Marked rows keep the caller's order.
        shape.rows.sort_by_key(|row| Reverse(row.lead));
        shape
    }

    /// The column of the monomial 1 in the finished matrix, if it has one that nothing reduces.
    pub fn unit_column(&self) -> Option<u32> {
        let is_one = |id: Id| id != MARKER && self.table.get(id).iter().all(|&word| word == 0);
        let last = self.arranged.len() - 1;
        is_one(self.arranged[last]).then_some(last as u32)
    }

    /// The monomials of the finished matrix from a column on, which must be after the marker.
    pub fn monomials_from(&self, first: usize) -> Monomials {
        self.table.unpack(&self.arranged[first..])
    }

    /// Copies the monomials of some rows of the finished matrix to another table. Returns the number that each column
    /// has there, or [`ABSENT`].
    pub fn copy_monomials<E>(&self, rows: &[Sparse<E>], to: &mut Table) -> Vec<Id> {
        let mut ids = vec![ABSENT; self.arranged.len()];
        for column in rows
            .iter()
            .flat_map(|row| &row.columns)
            .map(|&c| c as usize)
        {
            if ids[column] == ABSENT && self.arranged[column] != MARKER {
                ids[column] = to.intern(self.table.get(self.arranged[column]));
            }
        }
        ids
    }
}
