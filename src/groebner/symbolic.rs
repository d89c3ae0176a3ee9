//! Symbolic preprocessing (Faugère): the matrix that holds some rows and a pivot row for each reducible monomial.

use super::Run;
use super::blocks::Grouping;
use super::store::Store;
use super::table::Id;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::OnceLock;

const UNSEEN: u32 = u32::MAX;
/// The products that are looked up together, on all threads: about 200 µs of work.
const WAVE: usize = 50_000;

/// A part of a support whose products with a monomial are still to be written to the matrix.
struct Pending {
    multiplier: Id,
    support: u32,
    part: Range<usize>,
    /// Where the whole support begins in [`Shape::columns`].
    offset: usize,
}

/// A multiple of an element, whose coefficients it borrows.
#[derive(Clone, Copy)]
pub struct Multiple {
    pub element: u32,
    pub lead: u32,
    /// Where the columns of its tail begin in [`Shape::columns`].
    pub tail: usize,
}

/// A matrix without its coefficients. Pivot row `i` leads in column `i`, and has no entry before it. Then comes the
/// marker column, and then the monomials that nothing reduces, falling.
#[derive(Clone, Default)]
pub struct Shape {
    pub pivots: Vec<Multiple>,
    pub rows: Vec<Multiple>,
    pub columns: Vec<u32>,
    pub width: usize,
    /// The blocks of the pivot rows, once they are needed. A trace keeps them for all its replays.
    pub blocks: OnceLock<Grouping>,
}

/// A matrix with the coefficients of every element.
pub struct Problem<'a, E> {
    pub shape: &'a Shape,
    pub coefficients: &'a [Vec<E>],
}

impl<E> Clone for Problem<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Problem<'_, E> {}

impl<'a, E> Problem<'a, E> {
    /// The leading coefficient of a row, and the columns and entries of its tail.
    #[inline]
    pub fn row(&self, row: &Multiple) -> (&'a E, &'a [u32], &'a [E]) {
        let all = &self.coefficients[row.element as usize];
        (
            &all[0],
            &self.shape.columns[row.tail..][..all.len() - 1],
            &all[1..],
        )
    }

    pub fn entries(&self, rows: &[Multiple]) -> usize {
        rows.iter()
            .map(|row| self.coefficients[row.element as usize].len())
            .sum()
    }
}

/// A matrix in the making. Its columns are numbered as they are met, the marker first.
#[derive(Default)]
pub struct Builder {
    shape: Shape,
    monomials: Vec<Id>,
    /// The place in `shape.pivots` for each column, and the column of each monomial of the table.
    pivot_of: Vec<u32>,
    column_of: Vec<u32>,
    /// For a shared support and a multiplier: where their product lies in `shape.columns`, and from where on it is filled.
    products: FxHashMap<(u32, Id), (usize, usize)>,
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
        let own = store.elements[element as usize];
        let multiplier = store.table.quotient(lead, own.lead)?;
        let (support, start) = (&store.supports[own.support as usize], own.start as usize);
        let fresh = (self.shape.columns.len(), support.len());
        let (offset, filled) = if own.shared {
            let known = self
                .products
                .entry((own.support, multiplier))
                .or_insert(fresh);
            std::mem::replace(known, (known.0, known.1.min(start)))
        } else {
            fresh
        };
        if offset == fresh.0 {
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
    pub fn finish(&mut self, store: &mut Store) -> Run<(Shape, Vec<Id>)> {
        let mut next = 0;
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
        }
        let mut shape = std::mem::take(&mut self.shape);
        shape.width = self.monomials.len() + 1;
        let marker = shape.pivots.len();
        let (mut places, mut monomials) = (vec![marker as u32; shape.width], vec![0; shape.width]);
        let (mut pivots, mut free) = (Vec::with_capacity(marker), marker);
        for met in store
            .table
            .falling(&self.monomials)
            .into_iter()
            .map(|met| met as usize)
        {
            let place = if self.pivot_of[met] == UNSEEN {
                free += 1;
                free
            } else {
                pivots.push(shape.pivots[self.pivot_of[met] as usize]);
                pivots.len() - 1
            };
            (places[met + 1], monomials[place]) = (place as u32, self.monomials[met]);
        }
        shape.pivots = pivots;
        shape
            .pivots
            .iter_mut()
            .chain(&mut shape.rows)
            .for_each(|row| row.lead = places[row.lead as usize]);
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
        shape.rows.sort_by_key(|row| {
            if row.lead as usize == marker {
                0
            } else {
                u32::MAX - row.lead
            }
        });
        self.monomials
            .drain(..)
            .for_each(|id| self.column_of[id as usize] = UNSEEN);
        self.pivot_of.clear();
        self.products.clear();
        Ok((shape, monomials))
    }
}
