//! The matrix of multiplication by one element: shifts, sparse rows, and a dense block.

use crate::field::{Field, dense};
use crate::linalg::{Linear, Matrix};
use std::sync::OnceLock;

/// A row is stored densely once one entry in this many is not zero. A sparse entry costs about as much as so many dense.
const DENSITY: usize = 24;

/// Sparse rows, each of which gathers one entry of a product.
struct Gather<E> {
    /// An entry of the product, and where its row ends.
    ends: Vec<(u32, usize)>,
    sources: Vec<u32>,
    factors: Vec<E>,
}

impl<E: Clone> Gather<E> {
    fn new(mut entries: Vec<(u32, u32, E)>) -> Gather<E> {
        entries.sort_by_key(|entry| entry.0);
        let rows = entries.chunk_by(|a, b| a.0 == b.0);
        let ends = rows.scan(0, |end, row| {
            *end += row.len();
            Some((row[0].0, *end))
        });
        let ends = ends.collect();
        let (sources, factors) = entries
            .into_iter()
            .map(|(_, source, factor)| (source, factor))
            .unzip();
        Gather {
            ends,
            sources,
            factors,
        }
    }
}

/// The sparse and the dense part, prepared for products from one side.
type Side<F> = (Gather<<F as Field>::Element>, <F as Linear>::Operand);

/// A square matrix whose row i holds the coordinates of the element times standard monomial i.
pub struct Map<F: Linear> {
    k: F,
    /// Row and column of entries that are 1, and the other entries outside the dense rows. Entries in one place add up.
    shifts: Vec<(u32, u32)>,
    sparse: Vec<(u32, u32, F::Element)>,
    dense_rows: Vec<usize>,
    dense: Matrix<F::Element>,
    sides: [OnceLock<Side<F>>; 2],
    /// Whether all this describes the transposed matrix.
    is_transposed: bool,
}

impl<F: Linear> Map<F> {
    pub fn zero(k: &F, size: usize) -> Map<F> {
        let (shifts, sparse, dense_rows, sides) = Default::default();
        Map {
            k: k.clone(),
            shifts,
            sparse,
            dense_rows,
            dense: Matrix::empty(size),
            sides,
            is_transposed: false,
        }
    }

    pub fn from_matrix(k: &F, matrix: Matrix<F::Element>) -> Map<F> {
        Map {
            dense_rows: (0..matrix.height()).collect(),
            dense: matrix,
            ..Map::zero(k, 0)
        }
    }

    pub fn size(&self) -> usize {
        self.dense.width()
    }

    pub fn dense_rows(&self) -> usize {
        self.dense_rows.len()
    }

    /// The dense products that one product by the map is worth.
    pub fn products(&self) -> usize {
        if !self.k.any().transcendentals().is_empty() {
            // Zeros are skipped, and cost nothing beside a product of fractions.
            let dense = self
                .dense
                .entries()
                .iter()
                .filter(|entry| !self.k.is_zero(entry));
            return dense.count() + self.sparse.len() + self.shifts.len();
        }
        (self.dense_rows() + 1) * self.size() + DENSITY * (self.sparse.len() + self.shifts.len())
    }

    /// The result serves only for products.
    pub fn transposed(self) -> Map<F> {
        Map {
            is_transposed: !self.is_transposed,
            ..self
        }
    }

    pub fn set_shift(&mut self, row: usize, column: usize) {
        self.shifts.push((row as u32, column as u32));
    }

    /// Fills a row that is still empty.
    pub fn set_row(
        &mut self,
        row: usize,
        entries: impl ExactSizeIterator<Item = (u32, F::Element)>,
    ) {
        if entries.len() * DENSITY < self.size().max(4 * DENSITY) {
            return self
                .sparse
                .extend(entries.map(|(column, entry)| (row as u32, column, entry)));
        }
        let mut spread = vec![self.k.zero(); self.size()];
        entries.for_each(|(column, entry)| spread[column as usize] = entry);
        self.dense_rows.push(row);
        self.dense.push(&spread);
    }

    /// Adds the product by the entries outside the dense rows.
    fn add_loose(
        &self,
        target: &mut [F::Element],
        v: &[F::Element],
        gather: &Gather<F::Element>,
        is_dual: bool,
    ) {
        let k = &self.k;
        for &(row, column) in &self.shifts {
            let (from, to) = if is_dual {
                (column, row)
            } else {
                (row, column)
            };
            target[to as usize] = k.add(&target[to as usize], &v[from as usize]);
        }
        let mut start = 0;
        for &(to, end) in &gather.ends {
            let sum = k.gathered_dot(&gather.factors[start..end], &gather.sources[start..end], v);
            target[to as usize] = k.add(&target[to as usize], &sum);
            start = end;
        }
    }

    /// The products of elements, one to a row, with this one.
    pub fn apply(&self, elements: &Matrix<F::Element>) -> Matrix<F::Element> {
        if self.is_transposed {
            self.times_columns(elements)
        } else {
            self.rows_times(elements)
        }
    }

    /// For linear functionals λ, one to a row, the functionals b ↦ λ(this element times b).
    pub fn apply_dual(&self, functionals: &Matrix<F::Element>) -> Matrix<F::Element> {
        if self.is_transposed {
            self.rows_times(functionals)
        } else {
            self.times_columns(functionals)
        }
    }

    /// `f` at this element, times another, as a matrix of one row.
    pub fn evaluate(&self, f: &[F::Element], other: &[F::Element]) -> Matrix<F::Element> {
        let other = dense::trimmed(&self.k, other.to_vec());
        f.iter()
            .rev()
            .fold(Matrix::filled(1, self.size(), self.k.zero()), |sum, c| {
                let mut sum = self.apply(&sum);
                self.k.add_scaled(sum.entries_mut(), &other, c);
                sum
            })
    }

    fn rows_times(&self, elements: &Matrix<F::Element>) -> Matrix<F::Element> {
        let (gather, operand) = self.sides[0].get_or_init(|| {
            let transposed = self
                .sparse
                .iter()
                .map(|(row, column, entry)| (*column, *row, entry.clone()));
            (
                Gather::new(transposed.collect()),
                self.k.operand(&self.dense),
            )
        });
        let mut products = Matrix::filled(elements.height(), self.size(), self.k.zero());
        self.k.multiply_add(
            &mut products,
            &elements.select_columns(&self.dense_rows),
            operand,
        );
        elements
            .rows()
            .enumerate()
            .for_each(|(i, v)| self.add_loose(products.row_mut(i), v, gather, false));
        products
    }

    fn times_columns(&self, functionals: &Matrix<F::Element>) -> Matrix<F::Element> {
        let (gather, operand) = self.sides[1].get_or_init(|| {
            (
                Gather::new(self.sparse.clone()),
                self.k.transposed_operand(&self.dense),
            )
        });
        let mut block = Matrix::filled(functionals.height(), self.dense_rows.len(), self.k.zero());
        self.k.multiply_add(&mut block, functionals, operand);
        let mut products = Matrix::filled(functionals.height(), self.size(), self.k.zero());
        for (i, v) in functionals.rows().enumerate() {
            let target = products.row_mut(i);
            self.dense_rows
                .iter()
                .zip(block.row(i))
                .for_each(|(&row, entry)| target[row] = entry.clone());
            self.add_loose(target, v, gather, true);
        }
        products
    }
}
