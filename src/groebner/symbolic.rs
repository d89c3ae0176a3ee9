//! Symbolic preprocessing (Faugère): the matrix that holds some rows and a pivot row for each reducible monomial.

use super::Run;
use super::store::Store;
use super::table::Id;
use rustc_hash::FxHashMap;

const UNSEEN: u32 = u32::MAX;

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
        (&all[0], &self.shape.columns[row.tail..][..all.len() - 1], &all[1..])
    }

    pub fn entries(&self, rows: &[Multiple]) -> usize {
        rows.iter().map(|row| self.coefficients[row.element as usize].len()).sum()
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
            let known = self.products.entry((own.support, multiplier)).or_insert(fresh);
            std::mem::replace(known, (known.0, known.1.min(start)))
        } else {
            fresh
        };
        if offset == fresh.0 {
            self.shape.columns.resize(offset + support.len(), 0);
        }
        for (i, &id) in support.iter().enumerate().take(filled).skip(start) {
            let product = if lead == own.lead { id } else { store.table.product(multiplier, id)? };
            self.shape.columns[offset + i] = self.column(product);
        }
        Ok(Multiple { element, lead: self.column(lead), tail: offset + start })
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
        self.shape.rows.push(Multiple { element, lead: 0, tail });
    }

    /// Adds the multiple of `element` that leads with `lead`, as the pivot row of that monomial.
    pub fn pivot(&mut self, store: &mut Store, lead: Id, element: u32) -> Run<()> {
        let row = self.multiple(store, lead, element)?;
        self.pivot_of[row.lead as usize - 1] = self.shape.pivots.len() as u32;
        self.shape.pivots.push(row);
        Ok(())
    }

    /// The finished matrix and the monomial of each column but the marker. The builder is empty again.
    pub fn finish(&mut self, store: &mut Store) -> Run<(Shape, Vec<Id>)> {
        let mut next = 0;
        while let Some(&id) = self.monomials.get(next) {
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
        for met in store.table.falling(&self.monomials).into_iter().map(|met| met as usize) {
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
        let leads = shape.pivots.iter_mut().chain(&mut shape.rows).map(|row| &mut row.lead);
        leads.chain(&mut shape.columns).for_each(|column| *column = places[*column as usize]);
        shape.rows.sort_by_key(|row| if row.lead as usize == marker { 0 } else { u32::MAX - row.lead });
        self.monomials.drain(..).for_each(|id| self.column_of[id as usize] = UNSEEN);
        self.pivot_of.clear();
        self.products.clear();
        Ok((shape, monomials))
    }
}
