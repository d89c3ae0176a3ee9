//! A record of the useful rows of one F4 run, to be replayed with other coefficients (Traverso).
//!
//! A replay does exact row operations and checks that each result has the recorded shape. So what it returns lies in the
//! ideal and has the recorded leading monomials. It does not show that the rows left out reduce to zero.

mod lockstep;

use super::domain::{Domain, to_row};
use super::halt::Halt;
use super::matrix::{Multiple, Problem, Search, Shape, Sparse};
use super::store::Store;
use super::table::{ABSENT, Id};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::poly::{Basis, Monomials, Ring};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// One matrix, and the columns of the rows that come out of it.
struct Step {
    shape: Shape,
    results: Vec<Vec<u32>>,
    /// Whether the rows are brought to echelon form, or each only reduced.
    spans: bool,
}

/// The matrices of a run, and the elements that make up its basis.
#[derive(Default)]
pub struct Trace {
    steps: Vec<Step>,
    outputs: Vec<(u32, Vec<u32>)>,
    monomials: Arc<Monomials>,
}

/// A trace in the making.
#[derive(Default)]
pub struct Recorder(pub Trace);

/// Drops the pivot rows that no row reaches. Returns the new number of each column that stays.
fn prune(shape: &mut Shape, store: &Store) -> Vec<u32> {
    shape.bundles.take();
    let (old, count) = (std::mem::take(&mut shape.columns), shape.pivots.len());
    let tail = |row: &Multiple| row.tail..row.tail + store.tail(row.element).len();
    let mut reached = vec![false; shape.width];
    reached[count] = true;
    // Rows that share a list end in the same place, and the earliest start among them says how much of it is needed.
    let mut starts: FxHashMap<usize, usize> = FxHashMap::default();
    for (index, row) in shape.rows.iter().chain(&shape.pivots).enumerate() {
        if index < shape.rows.len() || reached[row.lead as usize] {
            reached[row.lead as usize] = true;
            let range = tail(row);
            let start = starts.entry(range.end).or_insert(range.end);
            old[range.start.min(*start)..*start]
                .iter()
                .for_each(|&column| reached[column as usize] = true);
            *start = range.start.min(*start);
        }
    }
    let places: Vec<u32> = reached
        .iter()
        .scan(0, |next, &kept| {
            Some(std::mem::replace(next, *next + u32::from(kept)))
        })
        .collect();
    shape.pivots.retain(|pivot| reached[pivot.lead as usize]);
    shape.width = reached.iter().filter(|&&kept| kept).count();
    let mut ends: FxHashMap<usize, usize> = FxHashMap::default();
    for row in shape.pivots.iter_mut().chain(&mut shape.rows) {
        let range = tail(row);
        let end = *ends.entry(range.end).or_insert_with(|| {
            shape.columns.extend(
                old[starts[&range.end]..range.end]
                    .iter()
                    .map(|&column| places[column as usize]),
            );
            shape.columns.len()
        });
        (row.lead, row.tail) = (places[row.lead as usize], end - range.len());
    }
    places
}

impl Recorder {
    /// Records a matrix whose rows `sources` gave the elements from `first` on.
    pub fn step(
        &mut self,
        mut shape: Shape,
        sources: &[usize],
        monomials: &[Id],
        store: &Store,
        first: u32,
    ) {
        if !sources.is_empty() {
            shape.rows = sources.iter().map(|&source| shape.rows[source]).collect();
            self.record(shape, monomials, store, first, true);
        }
    }

    /// Records a matrix of marked rows, whose remainders are the elements from `first` on.
    pub fn reduction(&mut self, shape: Shape, monomials: &[Id], store: &Store, first: u32) {
        self.record(shape, monomials, store, first, false);
    }

    fn record(
        &mut self,
        mut shape: Shape,
        monomials: &[Id],
        store: &Store,
        first: u32,
        spans: bool,
    ) {
        let marker = shape.pivots.len();
        let places = prune(&mut shape, store);
        let columns: FxHashMap<Id, u32> = monomials
            .iter()
            .copied()
            .zip(places.iter().copied())
            .filter(|&(id, _)| id != ABSENT)
            .collect();
        let results = (first..store.elements.len() as u32).map(|element| {
            let lead = if spans {
                columns[&store.lead(element)]
            } else {
                places[marker]
            };
            [lead]
                .into_iter()
                .chain(store.tail(element).iter().map(|id| columns[id]))
                .collect()
        });
        self.0.steps.push(Step {
            shape,
            results: results.collect(),
            spans,
        });
    }

    pub fn outputs(&mut self, outputs: Vec<(u32, Vec<u32>)>, monomials: &Arc<Monomials>) {
        (self.0.outputs, self.0.monomials) = (outputs, monomials.clone());
    }
}

/// The entries of `row` in the expected columns, unless it has another leading column or an entry elsewhere.
fn spread<E: Default>(row: Sparse<E>, expected: &[u32]) -> Option<Vec<E>> {
    if row.columns == expected {
        return Some(row.entries);
    }
    let leads_alike = row.columns.first() == expected.first();
    let mut found = row.columns.into_iter().zip(row.entries).peekable();
    let entry = |&column: &u32| {
        found
            .next_if(|entry| entry.0 == column)
            .map_or_else(E::default, |entry| entry.1)
    };
    let entries = expected.iter().map(entry).collect();
    (leads_alike && found.peek().is_none()).then_some(entries)
}

impl Trace {
    /// The recorded computation on other normalised coefficients for the nonzero generators, if it takes the same course.
    pub fn replay<D: Domain>(
        &self,
        domain: &D,
        ring: &Arc<Ring>,
        inputs: Vec<Vec<D::Entry>>,
        budget: &Budget,
    ) -> Result<Option<Basis>> {
        let mut coefficients = inputs;
        for Step {
            shape,
            results,
            spans,
        } in &self.steps
        {
            let problem = Problem {
                shape,
                coefficients: &coefficients,
                budget,
            };
            let rows = if *spans {
                domain
                    .span(problem, Search::default())
                    .map(|span| span.rows)
            } else {
                domain.remainders(problem)
            };
            let rows = match rows {
                Ok(rows) if rows.len() == results.len() => rows,
                Err(Halt::Cancelled) => return Err(Error::Cancelled),
                _ => return Ok(None),
            };
            for (row, expected) in rows.into_iter().zip(results) {
                let Some(entries) = spread(row, expected) else {
                    return Ok(None);
                };
                coefficients.push(entries);
            }
        }
        let rows = self.outputs.iter().map(|(element, columns)| {
            to_row(
                domain,
                Sparse {
                    columns: columns.clone(),
                    entries: std::mem::take(&mut coefficients[*element as usize]),
                },
            )
        });
        Ok(Some(Basis::from_rows(
            ring,
            self.monomials.clone(),
            rows.collect(),
        )))
    }
}
