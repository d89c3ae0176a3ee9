//! F4 over the field of a fibre. The kernels serve unless that is an extension.

use super::arithmetic::Arithmetic;
use super::domain::Domain;
use super::halt::Run;
use super::matrix::{Multiple, Problem, Search, Span, Sparse};
use super::{span, sparse};
use crate::field::{Coefficients, FibreField, Field, Scalar};
use std::borrow::Cow;

/// The nanoseconds that a product and a sum take by tables.
const TABLE_COST: u64 = 6;

impl Arithmetic for FibreField {
    type Entry = u32;

    #[inline]
    fn cost(&self, _: &u32, _: &u32) -> u64 {
        TABLE_COST
    }

    #[inline]
    fn vanishes(&self, a: &u32) -> bool {
        *a == 0
    }

    #[inline]
    fn cancel(&self, _value: &mut u32, _lead: &u32) -> Option<u32> {
        None
    }

    fn multiply(&self, target: &mut u32, factor: &u32) {
        *target = self.mul(target, factor);
    }

    #[inline]
    fn subtract_product(&self, target: &mut u32, a: &u32, b: &u32) {
        *target = self.sub(target, &self.mul(a, b));
    }

    fn normalize(&self, row: &mut [u32]) {
        self.scale(row, &self.inverse(&row[0]));
    }

    fn import<'a>(&self, stored: &'a Coefficients) -> Cow<'a, [u32]> {
        self.unpack(stored)
    }

    fn export(&self, row: Vec<u32>) -> Coefficients {
        self.pack(row)
    }

    fn ratio(&self, a: &u32, _lead: &u32) -> Scalar {
        self.scalar(a)
    }
}

impl Domain for FibreField {
    const COST: usize = 1;

    fn has_kernels(&self) -> bool {
        self.with_kernels().is_some()
    }

    fn remainders(&self, problem: Problem<u32>) -> Run<Vec<Sparse<u32>>> {
        match self.with_kernels() {
            Some(k) => k.remainders(problem),
            None => sparse::remainders(self, problem),
        }
    }

    fn all_vanish(&self, problem: Problem<u32>, rows: &[Multiple]) -> Run<bool> {
        match self.with_kernels() {
            Some(k) => k.all_vanish(problem, rows),
            None => sparse::all_vanish(self, problem, rows),
        }
    }

    fn span(&self, problem: Problem<u32>, search: Search) -> Run<Span<u32>> {
        match self.with_kernels() {
            Some(k) => k.span(problem, search),
            None => span::span(self, problem, &search, None),
        }
    }
}
