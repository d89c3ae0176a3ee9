//! The polynomials of one computation, and the search for one whose leading monomial divides a given monomial.
//!
//! The rows that leave one matrix are mostly dense on the same monomials. They share that list, each using a suffix of
//! it, so a multiple of the list is worked out once for all of them.

use super::arithmetic::Arithmetic;
use super::halt::Run;
use super::layout::Layout;
use super::leads::Leads;
use super::matrix::Sparse;
use super::table::{Id, Table};
use crate::poly::{Basis, Polynomial, Ring, monomial};
use std::sync::Arc;

/// Tails that are shorter than this keep a list of their own.
const SHARED_LENGTH: usize = 12;

/// The monomials of a polynomial: the leading one, and `supports[support][start..]`.
#[derive(Clone, Copy)]
pub struct Element {
    pub lead: Id,
    pub support: u32,
    pub start: u32,
    pub shared: bool,
}

/// The monomials of all polynomials so far. Their coefficients are kept apart, so that a trace can replace them.
pub struct Store {
    pub table: Table,
    pub elements: Vec<Element>,
    pub supports: Vec<Vec<Id>>,
    pub leads: Leads,
    /// The basis whose elements are the first ones here, if their tails are read only when they are needed.
    deferred: Option<Basis>,
}

impl Store {
    pub fn new(layout: Layout) -> Store {
        Store {
            leads: Leads::new(layout.words()),
            table: Table::new(Arc::new(layout)),
            elements: Vec::new(),
            supports: Vec::new(),
            deferred: None,
        }
    }

    pub fn lead(&self, element: u32) -> Id {
        self.elements[element as usize].lead
    }

    pub fn is_constant(&self, element: u32) -> bool {
        self.table
            .get(self.lead(element))
            .iter()
            .all(|&word| word == 0)
    }

    pub fn tail(&self, element: u32) -> &[Id] {
        let Element { support, start, .. } = self.elements[element as usize];
        &self.supports[support as usize][start as usize..]
    }

    /// Adds an element with a list of its own.
    pub fn push(&mut self, lead: Id, tail: Vec<Id>) -> u32 {
        self.supports.push(tail);
        self.elements.push(Element {
            lead,
            support: self.supports.len() as u32 - 1,
            start: 0,
            shared: false,
        });
        self.elements.len() as u32 - 1
    }

    pub fn intern(&mut self, f: &Polynomial) -> Run<Vec<Id>> {
        f.monomials().iter().map(|m| self.table.insert(m)).collect()
    }

    /// Adds a nonzero polynomial, and returns its normalised coefficients.
    pub fn push_polynomial<D: Arithmetic>(
        &mut self,
        domain: &D,
        ring: &Ring,
        f: &Polynomial,
    ) -> Run<Vec<D::Entry>> {
        let mut ids = self.intern(f)?;
        let lead = ids.remove(0);
        self.push(lead, ids);
        Ok(domain
            .import(&ring.field.normalize(f.coefficients().to_vec()))
            .into_owned())
    }

    /// Adds rows whose column `i` is `monomials[i]`. Returns their coefficients, with zeros where a list is shared.
    pub fn adopt<E: Clone + Default>(
        &mut self,
        rows: Vec<Sparse<E>>,
        monomials: &[Id],
    ) -> Vec<Vec<E>> {
        let is_long = |row: &Sparse<E>| row.columns.len() > SHARED_LENGTH;
        let (mut places, mut list) = (Vec::new(), Vec::new());
        if rows.iter().filter(|row| is_long(row)).count() > 1 {
            let mut is_used = vec![false; monomials.len()];
            for &column in rows.iter().flat_map(|row| &row.columns[1..]) {
                is_used[column as usize] = true;
            }
            places = vec![0; monomials.len()];
            for column in (0..monomials.len()).filter(|&column| is_used[column]) {
                places[column] = list.len();
                list.push(monomials[column]);
            }
        }
        let (support, length) = (self.supports.len() as u32, list.len());
        self.supports.push(list);
        let adopt = |row: Sparse<E>| {
            let (lead, tail) = (monomials[row.columns[0] as usize], &row.columns[1..]);
            let start = (length > 0 && is_long(&row)).then(|| places[tail[0] as usize]);
            // A row shares the list if it fills three quarters of its suffix, since zeros are multiplied too.
            let Some(start) = start.filter(|start| 4 * row.columns.len() > 3 * (length - start))
            else {
                self.push(lead, tail.iter().map(|&c| monomials[c as usize]).collect());
                return row.entries;
            };
            self.elements.push(Element {
                lead,
                support,
                start: start as u32,
                shared: true,
            });
            if tail.len() == length - start {
                return row.entries;
            }
            let mut spread = vec![E::default(); 1 + length - start];
            let targets = tail
                .iter()
                .map(|&column| 1 + places[column as usize] - start);
            for (target, entry) in [0].into_iter().chain(targets).zip(row.entries) {
                spread[target] = entry;
            }
            spread
        };
        rows.into_iter().map(adopt).collect()
    }

    /// Adds the elements of a basis to an empty store, none of them active yet, and returns their coefficients.
    pub fn push_basis<D: Arithmetic>(
        &mut self,
        domain: &D,
        basis: &Basis,
    ) -> Run<Vec<Vec<D::Entry>>> {
        debug_assert_eq!(self.table.len(), 0);
        let ids: Vec<Id> = basis
            .monomials()
            .iter()
            .map(|m| self.table.insert(m))
            .collect::<Run<_>>()?;
        let (sorted, mut ranks) = (self.table.falling(), vec![0; self.table.len()]);
        for (&id, rank) in sorted.iter().zip(0..) {
            ranks[id as usize] = rank;
        }
        let degree = |columns: &[u32]| monomial::degree(basis.monomials().get(columns[0] as usize));
        let mut coefficients = Vec::new();
        for rows in basis
            .rows()
            .chunk_by(|a, b| degree(&a.columns) == degree(&b.columns))
        {
            let rows = rows.iter().map(|row| Sparse {
                columns: row
                    .columns
                    .iter()
                    .map(|&column| ranks[ids[column as usize] as usize])
                    .collect(),
                entries: domain.import(&row.coefficients).into_owned(),
            });
            coefficients.extend(self.adopt(rows.collect(), &sorted));
        }
        Ok(coefficients)
    }

    /// Adds the leading monomials of a basis to an empty store. [`Store::load`] reads the tails.
    pub fn defer_basis(&mut self, basis: &Basis) -> Run<()> {
        debug_assert!(self.elements.is_empty());
        for m in basis.leading_monomials() {
            let lead = self.table.insert(m)?;
            self.push(lead, Vec::new());
        }
        self.deferred = Some(basis.clone());
        Ok(())
    }

    /// Reads the tail of an element, if that was put off.
    #[inline]
    pub fn load(&mut self, element: u32) -> Run<()> {
        if let Some(basis) = &self.deferred
            && let Some(row) = basis.rows().get(element as usize)
            && self.supports[element as usize].is_empty()
        {
            self.supports[element as usize] = row.columns[1..]
                .iter()
                .map(|&column| self.table.insert(basis.monomials().get(column as usize)))
                .collect::<Run<_>>()?;
        }
        Ok(())
    }

    /// Makes an element a member of the basis, which reduces others. It retires none.
    pub fn activate(&mut self, element: u32) {
        let lead = self.table.get(self.lead(element));
        self.leads.push(&self.table.layout, element, lead);
    }

    /// The oldest active element whose leading monomial divides `m`.
    pub fn reducer(&self, m: &[u64]) -> Option<u32> {
        let member = self.leads.active_divisor(&self.table.layout, m)?;
        Some(self.leads.element(member))
    }
}
