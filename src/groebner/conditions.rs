//! The rows that must reduce to zero if a basis is what it claims to be, as one matrix. Its shape depends only on the
//! monomials, so it serves for the coefficients themselves and for any of their images.

use super::domain::Domain;
use super::halt::{Halt, Run};
use super::matrix::{Multiple, Problem, Shape};
use super::pairs::{self, Pair, Pairs};
use super::store::Store;
use super::symbolic::Builder;
use super::widening::widening;
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::{Basis, Polynomial};

/// The weights that are summed along the paths of a matrix at once. They fill a vector or two.
pub type Weights = [u32; 16];

/// The nanoseconds that a column costs before any row is reduced.
const COLUMN_COST: u64 = 40;

/// What is claimed of a basis.
#[derive(Clone, Copy)]
pub struct Claim<'a> {
    pub basis: &'a Basis,
    /// The polynomials that it reduces to zero.
    pub members: &'a [Polynomial],
    /// Whether it reduces its own pairs to zero too. None of its leading monomials may then divide another.
    pub is_groebner: bool,
}

/// The matrix of a claim.
pub struct Conditions<E> {
    shape: Shape,
    /// The coefficients of each element of which some row is a multiple, the leading one first.
    pub elements: Vec<Vec<E>>,
}

/// Makes the first elements of the store members, and returns the pairs that no criterion spares.
fn all_pairs(store: &mut Store, count: usize, budget: &Budget) -> Run<Vec<Pair>> {
    let layout = &store.table.layout;
    let mut pairs = Pairs::new(layout, &vec![1; layout.width()]);
    pairs.insert(store, 0..count as u32, &vec![0; count], budget)?;
    let mut all = Vec::new();
    while let Some(degree) = pairs.lowest_degree() {
        all.extend(pairs.take(store, degree, budget)?);
    }
    Ok(all)
}

impl<E: Clone + Default> Conditions<E> {
    pub fn new(domain: &impl Domain<Entry = E>, claim: Claim, budget: &Budget) -> Result<Self> {
        let (basis, ring) = (claim.basis, claim.basis.ring());
        widening(ring, |layout| {
            let mut store = Store::new(layout);
            let mut builder = Builder::new(&store.table.layout);
            let mut elements = store.push_basis(domain, basis)?;
            if claim.is_groebner {
                let pairs = all_pairs(&mut store, basis.len(), budget)?;
                pairs::add_rows(&mut builder, &store, &pairs)?;
            } else {
                (0..basis.len() as u32).for_each(|element| store.activate(element));
            }
            for f in claim.members.iter().filter(|f| !f.is_zero()) {
                let element = elements.len() as u32;
                elements.push(store.push_polynomial(domain, ring, f)?);
                let lead = builder.lead(&store, element);
                builder.row(&store, lead, element)?;
            }
            Ok(Self::of_used(builder.finish(&store, budget)?, elements))
        })
    }

    /// Keeps the elements that the matrix uses.
    fn of_used(mut shape: Shape, mut all: Vec<Vec<E>>) -> Self {
        let (mut places, mut elements) = (vec![None; all.len()], Vec::new());
        for row in shape.pivots.iter_mut().chain(&mut shape.rows) {
            let old = row.element as usize;
            row.element = *places[old].get_or_insert_with(|| {
                elements.push(std::mem::take(&mut all[old]));
                elements.len() as u32 - 1
            });
        }
        Conditions { shape, elements }
    }

    /// The number of rows that must reduce to zero.
    pub fn rows(&self) -> usize {
        self.shape.rows.len()
    }

    /// The entries of all rows, pivot rows too.
    pub fn entries(&self) -> usize {
        let all = self.shape.pivots.iter().chain(&self.shape.rows);
        all.map(|row| self.tail(row).len() + 1).sum()
    }

    /// The element of which a row is a multiple.
    pub fn element_of(&self, row: usize) -> usize {
        self.shape.rows[row].element as usize
    }

    /// Whether some rows reduce to zero with these coefficients, which are `elements` or their monic images.
    pub fn hold<D: Domain>(
        &self,
        domain: &D,
        coefficients: &[Vec<D::Entry>],
        rows: &[usize],
        budget: &Budget,
    ) -> Result<bool> {
        budget.spend(COLUMN_COST * self.shape.width as u64)?;
        let rows: Vec<_> = rows.iter().map(|&row| self.shape.rows[row]).collect();
        let problem = Problem {
            shape: &self.shape,
            coefficients,
            budget,
        };
        domain.all_vanish(problem, &rows).map_err(Halt::into_error)
    }

    fn tail(&self, row: &Multiple) -> &[u32] {
        &self.shape.columns[row.tail..][..self.elements[row.element as usize].len() - 1]
    }

    /// A chain starts in a column of a row, and goes on from each column to one in the tail of its pivot row. Gives for
    /// each row the most that the elements of the pivot rows of one chain can weigh. Sums stop at `u32::MAX`.
    pub fn heaviest_chains(&self, weights: &[Weights]) -> Vec<Weights> {
        let pivots = &self.shape.pivots;
        // One more place stands for all the columns that have no pivot row.
        let mut from = vec![Weights::default(); pivots.len() + 1];
        let heaviest = |from: &[Weights], columns: &[u32], first: Weights| {
            columns.iter().fold(first, |most, &column| {
                let own = &from[pivots.len().min(column as usize)];
                std::array::from_fn(|i| most[i].max(own[i]))
            })
        };
        for (column, pivot) in pivots.iter().enumerate().rev() {
            let rest = heaviest(&from, self.tail(pivot), Weights::default());
            let own = &weights[pivot.element as usize];
            from[column] = std::array::from_fn(|i| rest[i].saturating_add(own[i]));
        }
        let of_row = |row: &Multiple| {
            let first = from[pivots.len().min(row.lead as usize)];
            heaviest(&from, self.tail(row), first)
        };
        self.shape.rows.iter().map(of_row).collect()
    }
}
