//! Change of order (Faugère, Gianni, Lazard and Mora), with the eliminations done in blocks.
//!
//! A monomial is standard if it does not depend on smaller ones. A batch of monomials is drawn as if each were standard.
//! That is safe, since a multiple of one that is not depends on smaller ones too.

use super::staircase::all_divisors;
use super::{Algebra, Scalars};
use crate::error::Result;
use crate::linalg::{Echelon, Matrix, Reduced};
use crate::poly::{Basis, Monomials, Ring};
use rustc_hash::FxHashMap;
use std::sync::Arc;

impl<F: Scalars> Algebra<F> {
    /// The standard monomials for another order, rising, followed by the leading monomials, and the latter's normal forms.
    pub fn reordered_forms(&self, ring: &Ring) -> Result<(Monomials, Matrix<F::Element>)> {
        let (k, size) = (&self.k, self.degree());
        let mut space = Echelon::new(k, size);
        // The monomials that are standard or in the current batch, with their rows in `vectors`.
        let mut live: FxHashMap<Vec<u32>, usize> = FxHashMap::default();
        let (mut vectors, mut monomials) = (Matrix::empty(size), Monomials::new(ring.width()));
        let (mut standard, mut leading) = (Vec::new(), Vec::new());
        let (mut waiting, mut batch) = (vec![vec![0; ring.width()]], 4);
        while !waiting.is_empty() {
            let first = vectors.height();
            while vectors.height() < first + batch
                && let Some(mut m) = waiting.pop()
            {
                if !all_divisors(&mut m, |divisor| live.contains_key(divisor)) {
                    continue;
                }
                let vector = match m.iter().rposition(|&e| e > 0) {
                    None => self.one(),
                    Some(x) => {
                        let mut parent = m.clone();
                        parent[x] -= 1;
                        self.apply(&*self.variable(x)?, &vectors.select_rows(&[live[&parent]]))?
                    }
                };
                for x in 0..m.iter().position(|&e| e > 0).map_or(m.len(), |x| x + 1) {
                    let mut child = m.clone();
                    child[x] += 1;
                    waiting.insert(
                        waiting.partition_point(|other| ring.order.compare(other, &child).is_gt()),
                        child,
                    );
                }
                monomials.push(&m);
                live.insert(m, vectors.height());
                vectors.append(vector);
            }
            let fresh = Matrix::from_rows(size, vectors.rows().skip(first));
            // Each row is reduced twice: here, and in the echelon form that gives the normal forms.
            self.charge(
                2 * fresh.entries().len() * vectors.height(),
                fresh.entries(),
            )?;
            let independent = space.insert(&fresh);
            for row in first..vectors.height() {
                let mut m = monomials.get(row).to_vec();
                if independent.binary_search(&(row - first)).is_ok() {
                    standard.push(row);
                    continue;
                }
                live.remove(&m);
                if all_divisors(&mut m, |divisor| live.contains_key(divisor)) {
                    leading.push(row);
                }
            }
            batch = (2 * independent.len()).clamp(4, 128);
        }
        standard.extend(leading);
        let forms = Reduced::of(k, &vectors.select_rows(&standard).transposed())
            .rows
            .transposed();
        Ok((
            Monomials::collect(ring.width(), standard.iter().map(|&row| monomials.get(row))),
            forms,
        ))
    }

    /// The reduced basis of the same ideal in a ring that differs in its order.
    pub fn reordered(&self, ring: &Arc<Ring>) -> Result<Basis> {
        let (table, forms) = self.reordered_forms(ring)?;
        Ok(self.basis_with_forms(ring, table, &forms))
    }
}
