//! The polynomials of one computation, and the search for one whose leading monomial divides a given monomial.
//!
//! The rows that leave one matrix are mostly dense on the same monomials. They share that list, each using a suffix of
//! it, so a multiple of the list is worked out once for all of them.

use super::Run;
use super::domain::{Domain, Sparse};
use super::layout::Layout;
use super::table::{Id, Table};
use crate::poly::{Basis, Polynomial, Ring, monomial};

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
    /// The elements that reduce others, rising, and the masks of their leading monomials.
    pub active: Vec<u32>,
    masks: Vec<u64>,
    is_active: Vec<bool>,
    /// For each monomial, an element before which no active one divides it.
    searched: Vec<u32>,
}

impl Store {
    pub fn new(layout: Layout) -> Store {
        Store {
            table: Table::new(layout),
            elements: Vec::new(),
            supports: Vec::new(),
            active: Vec::new(),
            masks: Vec::new(),
            is_active: Vec::new(),
            searched: Vec::new(),
        }
    }

    pub fn lead(&self, element: u32) -> Id {
        self.elements[element as usize].lead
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
    pub fn push_polynomial<D: Domain>(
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
            places = vec![0; monomials.len()];
            rows.iter()
                .flat_map(|row| &row.columns[1..])
                .for_each(|&column| places[column as usize] = 1);
            for (place, &id) in places
                .iter_mut()
                .zip(monomials)
                .filter(|(place, _)| **place == 1)
            {
                *place = list.len();
                list.push(id);
            }
        }
        let (support, length) = (self.supports.len() as u32, list.len());
        self.supports.push(list);
        let adopt = |row: Sparse<E>| {
            let lead = monomials[row.columns[0] as usize];
            let start = (length > 0 && is_long(&row)).then(|| places[row.columns[1] as usize]);
            let Some(start) = start.filter(|start| 4 * row.columns.len() > 3 * (length - start))
            else {
                self.push(
                    lead,
                    row.columns[1..]
                        .iter()
                        .map(|&column| monomials[column as usize])
                        .collect(),
                );
                return row.entries;
            };
            self.elements.push(Element {
                lead,
                support,
                start: start as u32,
                shared: true,
            });
            if row.entries.len() == 1 + length - start {
                return row.entries;
            }
            let mut spread = vec![E::default(); 1 + length - start];
            for (i, (column, entry)) in row.columns.into_iter().zip(row.entries).enumerate() {
                spread[if i == 0 {
                    0
                } else {
                    1 + places[column as usize] - start
                }] = entry;
            }
            spread
        };
        rows.into_iter().map(adopt).collect()
    }

    /// Adds the elements of a basis, none of them active yet, and returns their coefficients.
    pub fn push_basis<D: Domain>(&mut self, domain: &D, basis: &Basis) -> Run<Vec<Vec<D::Entry>>> {
        let ids: Vec<Id> = basis
            .monomials()
            .iter()
            .map(|m| self.table.insert(m))
            .collect::<Run<_>>()?;
        let falling = self.table.falling(&ids);
        let mut ranks = vec![0; ids.len()];
        falling
            .iter()
            .zip(0..)
            .for_each(|(&place, rank)| ranks[place as usize] = rank);
        let sorted: Vec<Id> = falling.iter().map(|&place| ids[place as usize]).collect();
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
                    .map(|&column| ranks[column as usize])
                    .collect(),
                entries: domain.import(&row.coefficients).into_owned(),
            });
            coefficients.extend(self.adopt(rows.collect(), &sorted));
        }
        Ok(coefficients)
    }

    /// Lets an element, later than all active ones, reduce others.
    pub fn activate(&mut self, element: u32) {
        self.is_active.resize(self.elements.len(), false);
        self.is_active[element as usize] = true;
        self.active.push(element);
        self.masks.push(self.table.mask(self.lead(element)));
    }

    /// Retires the active elements whose leading monomial is a multiple of `lead`.
    pub fn retire_multiples(&mut self, lead: Id) {
        let mask = self.table.mask(lead);
        let mut from = 0;
        while let Some(found) = self.masks[from..]
            .iter()
            .position(|other| mask & !other == 0)
        {
            from += found;
            if self.table.divides(lead, self.lead(self.active[from])) {
                self.is_active[self.active.remove(from) as usize] = false;
                self.masks.remove(from);
            } else {
                from += 1;
            }
        }
    }

    /// The first active element whose leading monomial divides `id`.
    pub fn reducer(&mut self, id: Id) -> Option<u32> {
        if self.searched.len() <= id as usize {
            self.searched.resize(self.table.len(), 0);
        }
        let first = self.searched[id as usize];
        if self.is_active.get(first as usize) == Some(&true)
            && self.table.divides(self.lead(first), id)
        {
            return Some(first);
        }
        let from = self.active.partition_point(|&element| element < first);
        let found = divisors(&self.masks[from..], || self.table.mask(id))
            .map(|place| self.active[from + place])
            .find(|&element| self.table.divides(self.lead(element), id));
        self.searched[id as usize] = found.unwrap_or(self.is_active.len() as u32);
        found
    }
}

/// The places of the masks that lie within `mask`. Groups are tested without branches, which vectorises.
pub fn divisors(masks: &[u64], mask: impl FnOnce() -> u64) -> impl Iterator<Item = usize> {
    const GROUP: usize = 16;
    let outside = if masks.is_empty() { 0 } else { !mask() };
    // The top bit of (x - 1) & !x is set just when x is zero.
    let is_zero = |x: u64| x.wrapping_sub(1) & !x;
    let groups = masks.chunks(GROUP).enumerate();
    groups
        .filter(move |(_, group)| {
            group.iter().fold(0, |any, m| any | is_zero(m & outside)) >> 63 == 1
        })
        .flat_map(move |(index, group)| {
            (0..group.len())
                .filter(move |&i| group[i] & outside == 0)
                .map(move |i| index * GROUP + i)
        })
}
