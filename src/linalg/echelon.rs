//! The reduced row echelon form of a space whose rows arrive in batches.
//!
//! The space is a stack of layers. Each is in reduced form on the columns that the layers before it leave free, and
//! neighbours of like rank are merged. That is recursive elimination run online: its cost is in matrix products.

use super::{Linear, Matrix};
use std::sync::OnceLock;

/// The products that an echelon form modulo a word prime does in a nanosecond.
pub const ECHELON_RATE: usize = 8;
/// The rows that are eliminated one by one.
const LEAF: usize = 8;

/// A reduced row echelon form without its identity part.
#[derive(Clone, Debug)]
pub struct Reduced<E> {
    /// The leading column of each row.
    pub pivots: Vec<usize>,
    /// The other columns, rising.
    pub free: Vec<usize>,
    /// The entries in the free columns.
    pub rows: Matrix<E>,
}

struct Layer<F: Linear> {
    form: Reduced<F::Element>,
    operand: OnceLock<F::Operand>,
}

impl<F: Linear> Layer<F> {
    fn new(form: Reduced<F::Element>) -> Layer<F> {
        Layer {
            form,
            operand: OnceLock::new(),
        }
    }

    /// The remainders of `rows`, on the free columns.
    fn reduce(&self, k: &F, rows: &Matrix<F::Element>) -> Matrix<F::Element> {
        let (mut rest, mut factors) = (
            rows.select_columns(&self.form.free),
            rows.select_columns(&self.form.pivots),
        );
        factors
            .entries_mut()
            .iter_mut()
            .for_each(|factor| *factor = k.neg(factor));
        if factors.entries().iter().any(|factor| !k.is_zero(factor)) {
            k.multiply_add(
                &mut rest,
                &factors,
                self.operand.get_or_init(|| k.operand(&self.form.rows)),
            );
        }
        rest
    }

    fn merged(self, k: &F, next: Layer<F>) -> Layer<F> {
        let Reduced {
            mut pivots,
            free,
            rows,
        } = self.form;
        drop(self.operand);
        let mut rows = next.reduce(k, &rows);
        rows.append(next.form.rows);
        pivots.extend(next.form.pivots.iter().map(|&column| free[column]));
        Layer::new(Reduced {
            pivots,
            free: next.form.free.iter().map(|&column| free[column]).collect(),
            rows,
        })
    }
}

/// A growing subspace of K^width.
pub struct Echelon<F: Linear> {
    k: F,
    width: usize,
    layers: Vec<Layer<F>>,
}

impl<F: Linear> Echelon<F> {
    pub fn new(k: &F, width: usize) -> Echelon<F> {
        Echelon {
            k: k.clone(),
            width,
            layers: Vec::new(),
        }
    }

    pub fn rank(&self) -> usize {
        self.layers
            .iter()
            .map(|layer| layer.form.pivots.len())
            .sum()
    }

    /// Adds rows to the space. Returns, rising, those that did not depend on the ones before them.
    pub fn insert(&mut self, rows: &Matrix<F::Element>) -> Vec<usize> {
        let reduced = self.layers.iter().fold(None, |rest, layer| {
            Some(layer.reduce(&self.k, rest.as_ref().unwrap_or(rows)))
        });
        let rest = reduced.as_ref().unwrap_or(rows);
        let live: Vec<usize> = (0..rest.height())
            .filter(|&i| rest.row(i).iter().any(|e| !self.k.is_zero(e)))
            .collect();
        if live.is_empty() {
            return live;
        }
        let (mut layer, independent) = eliminate(&self.k, rest.select_rows(&live));
        while let Some(last) = self
            .layers
            .pop_if(|last| last.form.pivots.len() < 2 * layer.form.pivots.len())
        {
            layer = last.merged(&self.k, layer);
        }
        self.layers.push(layer);
        independent.into_iter().map(|i| live[i]).collect()
    }

    /// The reduced form, with its rows sorted by leading column.
    pub fn finish(self) -> Reduced<F::Element> {
        let Some(all) = self
            .layers
            .into_iter()
            .rev()
            .reduce(|next, layer| layer.merged(&self.k, next))
        else {
            return Reduced {
                pivots: Vec::new(),
                free: (0..self.width).collect(),
                rows: Matrix::empty(self.width),
            };
        };
        let Reduced {
            mut pivots,
            free,
            mut rows,
        } = all.form;
        if !pivots.is_sorted() {
            let mut places: Vec<usize> = (0..pivots.len()).collect();
            places.sort_unstable_by_key(|&i| pivots[i]);
            rows = rows.select_rows(&places);
            pivots.sort_unstable();
        }
        Reduced { pivots, free, rows }
    }
}

impl<E: Clone> Reduced<E> {
    /// The reduced row echelon form of a matrix.
    pub fn of<F: Linear<Element = E>>(k: &F, matrix: &Matrix<E>) -> Reduced<E> {
        let mut space = Echelon::new(k, matrix.width());
        space.insert(matrix);
        space.finish()
    }

    /// A basis of the vectors that are orthogonal to every row.
    pub fn kernel<F: Linear<Element = E>>(&self, k: &F) -> Matrix<E> {
        let mut kernel = Matrix::filled(
            self.free.len(),
            self.pivots.len() + self.free.len(),
            k.zero(),
        );
        for (i, &column) in self.free.iter().enumerate() {
            let vector = kernel.row_mut(i);
            vector[column] = k.one();
            self.pivots
                .iter()
                .zip(self.rows.rows())
                .for_each(|(&pivot, row)| vector[pivot] = k.neg(&row[i]));
        }
        kernel
    }
}

/// The layer that `rows` span, and the rows that do not depend on earlier ones.
fn eliminate<F: Linear>(k: &F, mut rows: Matrix<F::Element>) -> (Layer<F>, Vec<usize>) {
    if rows.height() <= LEAF {
        return gauss_jordan(k, rows);
    }
    let half = (rows.height() / 2).next_multiple_of(LEAF);
    let lower = rows.split_off(half);
    let (first, mut independent) = eliminate(k, rows);
    let rest = first.reduce(k, &lower);
    drop(lower);
    if rest.entries().iter().all(|entry| k.is_zero(entry)) {
        return (first, independent);
    }
    let (second, more) = eliminate(k, rest);
    independent.extend(more.iter().map(|i| half + i));
    (first.merged(k, second), independent)
}

fn gauss_jordan<F: Linear>(k: &F, mut rows: Matrix<F::Element>) -> (Layer<F>, Vec<usize>) {
    let (mut pivots, mut independent) = (Vec::new(), Vec::new());
    for i in 0..rows.height() {
        let Some(column) = rows.row(i).iter().position(|entry| !k.is_zero(entry)) else {
            continue;
        };
        let inverse = k.inverse(&rows.row(i)[column]);
        k.scale(&mut rows.row_mut(i)[column..], &inverse);
        let pivot = rows.row(i)[column..].to_vec();
        for other in (0..rows.height()).filter(|&other| other != i) {
            let row = &mut rows.row_mut(other)[column..];
            k.add_scaled(row, &pivot, &k.neg(&row[0]));
        }
        pivots.push(column);
        independent.push(i);
    }
    let mut free: Vec<usize> = (0..rows.width()).collect();
    pivots.iter().for_each(|&column| free[column] = usize::MAX);
    free.retain(|&column| column != usize::MAX);
    let rows = rows.select_rows(&independent).select_columns(&free);
    (Layer::new(Reduced { pivots, free, rows }), independent)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::{Field, Fp};
    use crate::random::Rng;

    #[test]
    fn batches_recover_a_planted_echelon_form() {
        let mut rng = Rng::new(1);
        for (p, rank, width) in [
            (2, 30, 70),
            (32003, 1, 5),
            (2_147_483_647, 45, 90),
            (5, 20, 20),
        ] {
            let k = Fp::new(p);
            let pivots: Vec<usize> = (0..rank).map(|i| i * width / rank).collect();
            let planted = Matrix::from_fn(rank, width, |i, j| match j {
                _ if j == pivots[i] => 1,
                _ if j < pivots[i] || pivots.contains(&j) => 0,
                _ => k.random(&mut rng, 0),
            });
            let (mut space, mut independent) = (Echelon::new(&k, width), 0);
            for height in [1, 3, 17, 2, 64] {
                let mixed = k.product(
                    &Matrix::from_fn(height, rank, |_, _| k.random(&mut rng, 0)),
                    &planted,
                );
                independent += space.insert(&mixed).len();
            }
            let form = space.finish();
            assert_eq!((independent, &form.pivots), (rank, &pivots));
            assert_eq!(form.rows, planted.select_columns(&form.free));
            assert!(
                k.product(&planted, &form.kernel(&k).transposed())
                    .entries()
                    .iter()
                    .all(|&e| e == 0)
            );
        }
    }
}
