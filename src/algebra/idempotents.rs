//! Idempotents: the space that they span over a finite field, and those of a known decomposition over any field.

use super::{Algebra, Map, Scalars};
use crate::error::{Error, Result};
use crate::field::{Scalar, dense};
use crate::linalg::{Matrix, Reduced};
use crate::random::Rng;
use std::sync::Arc;

impl<F: Scalars> Algebra<F> {
    /// A basis of the elements with a^q = a, over the field with q elements. Its first row is 1.
    pub fn fixed_space(&self, rng: &mut Rng) -> Result<Matrix<F::Element>> {
        let k = &self.k;
        let order = k
            .any()
            .order()
            .ok_or_else(|| Error::internal("an infinite field has no Frobenius map"))?;
        let mut powers = vec![None; self.ring().width()];
        for x in self.staircase.variables() {
            let map = self.variable(x)?;
            let minimal = self.minimal_polynomial(&map, rng)?;
            let power = (0..order.significant_bits())
                .rev()
                .fold(vec![k.one()], |power, bit| {
                    let shift = vec![k.zero(); usize::from(order.get_bit(bit))];
                    dense::divide(
                        k,
                        &[shift, dense::mul(k, &power, &power)].concat(),
                        &minimal,
                    )
                    .1
                });
            powers[x] = Some(Arc::new(Map::from_matrix(
                k,
                self.representation(self.evaluate(&power, &map)?.row(0))?,
            )));
        }
        let power = |x: usize| {
            powers[x]
                .clone()
                .ok_or_else(|| Error::internal("a variable of the staircase has no map"))
        };
        let mut frobenius = self.along_staircase(self.one().row(0), power)?;
        (0..self.degree())
            .for_each(|i| frobenius.row_mut(i)[i] = k.sub(&frobenius.row(i)[i], &k.one()));
        self.charge(self.degree().pow(3), frobenius.entries())?;
        Ok(Reduced::of(k, &frobenius.transposed()).kernel(k))
    }

    /// For each of some quotients, the element that is 1 there and 0 in the others, if the algebra is their product.
    pub fn idempotents(&self, pieces: &[Algebra<F>]) -> Result<Option<Matrix<F::Element>>> {
        let (k, size) = (&self.k, self.degree());
        let monomials: Vec<_> = self
            .staircase
            .monomials
            .iter()
            .map(|m| self.ring().term(m, Scalar::ONE))
            .collect();
        let mut equations = Matrix::empty(size + pieces.len());
        for (i, piece) in pieces.iter().enumerate() {
            for (coordinate, row) in piece
                .coordinates(&monomials)?
                .transposed()
                .rows()
                .enumerate()
            {
                let values = (0..pieces.len()).map(|j| {
                    if coordinate == 0 && i == j {
                        k.one()
                    } else {
                        k.zero()
                    }
                });
                equations.push(&row.iter().cloned().chain(values).collect::<Vec<_>>());
            }
        }
        self.charge(size * equations.entries().len(), equations.entries())?;
        let solved = Reduced::of(k, &equations);
        Ok(solved
            .pivots
            .iter()
            .copied()
            .eq(0..size)
            .then(|| solved.rows.transposed()))
    }
}
