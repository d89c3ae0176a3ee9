//! The end of a run of F4: the tails of the active elements are reduced, and the elements leave the store.

use super::F4;
use crate::field::Scalar;
use crate::groebner::domain::{Domain, to_row};
use crate::groebner::halt::Run;
use crate::groebner::matrix::{Problem, Sparse};
use crate::groebner::table::Id;
use crate::poly::Basis;
use std::sync::Arc;

impl<D: Domain> F4<'_, D> {
    /// The ideal of the active leading monomials.
    pub fn leading_ideal(&self) -> Basis {
        let store = &self.store;
        let leads: Vec<Id> = store.leads.active().map(|e| store.lead(e)).collect();
        let monomials = store.table.unpack(&leads);
        let terms: Vec<_> = monomials
            .iter()
            .map(|m| self.ring.term(m, Scalar::ONE))
            .collect();
        Basis::from_reduced(self.ring, &terms)
    }

    /// The active elements, with their tails reduced.
    pub fn basis(&mut self) -> Run<Basis> {
        let store = &self.store;
        let is_wanted = |&element: &u32| {
            let lead = store.table.get(store.lead(element));
            let exponents = store.table.layout.exponents(lead);
            exponents.take(self.eliminated).all(|e| e == 0)
        };
        let wanted: Vec<u32> = store.leads.active().filter(is_wanted).collect();
        let mut verdicts = vec![None; store.table.len()];
        let mut is_reducible = |&id: &Id| {
            *verdicts[id as usize]
                .get_or_insert_with(|| store.reducer(store.table.get(id)).is_some())
        };
        // A shared list is searched once, for the last of its monomials that something reduces.
        let mut last_reducible = vec![None; store.supports.len()];
        let (stale, mut reduced): (Vec<u32>, Vec<u32>) = wanted.into_iter().partition(|&element| {
            let own = store.elements[element as usize];
            let support = own.support as usize;
            let last = last_reducible[support]
                .get_or_insert_with(|| store.supports[support].iter().rposition(&mut is_reducible));
            last.is_some_and(|last| last >= own.start as usize)
        });
        if !stale.is_empty() {
            reduced.extend(self.reduce_tails(&stale)?);
        }
        Ok(self.export(reduced))
    }

    /// Stores the elements again with their tails reduced, and returns these copies.
    fn reduce_tails(&mut self, stale: &[u32]) -> Run<std::ops::Range<u32>> {
        self.builder.clear();
        for &element in stale {
            self.builder.marked_row(&self.store, element);
        }
        let shape = self.builder.finish(&self.store, &self.budget)?;
        let rows = self.domain.remainders(Problem {
            shape: &shape,
            coefficients: &self.coefficients,
            budget: &self.budget,
        })?;
        let first = self.elements() as u32;
        let monomials = self.builder.copy_monomials(&rows, &mut self.store.table);
        self.coefficients.extend(self.store.adopt(rows, &monomials));
        if let Some(recorder) = &mut self.recorder {
            recorder.reduction(shape, &monomials, &self.store, first);
        }
        // The copies lead in the marker column, which has no monomial.
        for (&old, new) in stale.iter().zip(first as usize..) {
            self.store.elements[new].lead = self.store.lead(old);
        }
        Ok(first..self.elements() as u32)
    }

    fn export(&mut self, elements: Vec<u32>) -> Basis {
        const UNPLACED: u32 = u32::MAX;
        let (mut places, mut ids) = (vec![UNPLACED; self.store.table.len()], Vec::new());
        let mut place = |&id: &Id| {
            if places[id as usize] == UNPLACED {
                places[id as usize] = ids.len() as u32;
                ids.push(id);
            }
            places[id as usize]
        };
        let (mut rows, mut outputs) = (Vec::new(), Vec::new());
        for element in elements {
            let columns: Vec<u32> = [&self.store.lead(element)]
                .into_iter()
                .chain(self.store.tail(element))
                .map(&mut place)
                .collect();
            if self.recorder.is_some() {
                outputs.push((element, columns.clone()));
            }
            let entries = std::mem::take(&mut self.coefficients[element as usize]);
            rows.push(to_row(self.domain, Sparse { columns, entries }));
        }
        let monomials = Arc::new(self.store.table.unpack(&ids));
        if let Some(recorder) = &mut self.recorder {
            recorder.outputs(outputs, &monomials);
        }
        Basis::from_rows(self.ring, monomials, rows)
    }
}
