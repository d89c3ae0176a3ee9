//! The vectors over K in a subspace over L = K(t^(1/r)) (Jambor, Algorithm 3.17), for all parameters at once.
//!
//! The monomials in the t^(1/r) with exponents below r are a basis of L over K. A combination of the rows of a reduced
//! echelon form lies over K if its coefficients do, and its parts along all those monomials but 1 vanish.

use super::separable::embed;
use crate::field::{AnyField, Field, Scalar, Terms};
use crate::linalg::{Linear, Matrix, Reduced};
use std::collections::BTreeMap;

/// The coordinates over K of an element of L, by the exponents of their monomials.
fn coordinates(k: &AnyField, a: &Scalar, root: u64) -> BTreeMap<Vec<u64>, Scalar> {
    // The r-th power of the denominator lies in K, where it is written as the denominator is in L.
    let denominator = k.common_denominator([a]);
    let mut parts: BTreeMap<Vec<u64>, Terms> = BTreeMap::new();
    for (m, c) in k.fraction(&k.mul(a, &embed(k, &denominator, root))).0 {
        parts
            .entry(m.iter().map(|e| e % root).collect())
            .or_default()
            .push((m.iter().map(|e| e / root).collect(), c));
    }
    parts
        .into_iter()
        .map(|(m, terms)| (m, k.div(&k.polynomial_in_parameters(terms), &denominator)))
        .collect()
}

/// A basis of the vectors over K in the row space, which lies over the field of `root`-th roots.
pub fn contract(k: &AnyField, space: &Reduced<Scalar>, root: u64) -> Matrix<Scalar> {
    let rank = space.pivots.len();
    let mut rational = Matrix::filled(rank, rank + space.free.len(), Scalar::ZERO);
    let mut conditions: BTreeMap<(usize, Vec<u64>), Vec<Scalar>> = BTreeMap::new();
    for (i, row) in space.rows.rows().enumerate() {
        rational.row_mut(i)[space.pivots[i]] = Scalar::ONE;
        for (&column, entry) in space.free.iter().zip(row) {
            for (monomial, part) in coordinates(k, entry, root) {
                if monomial.iter().all(|&e| e == 0) {
                    rational.row_mut(i)[column] = part;
                } else {
                    conditions
                        .entry((column, monomial))
                        .or_insert_with(|| vec![Scalar::ZERO; rank])[i] = part;
                }
            }
        }
    }
    k.product(
        &Reduced::of(k, &Matrix::from_rows(rank, conditions.values())).kernel(k),
        &rational,
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::tests::{functions, prime};

    #[test]
    fn jambor_example_3_19() {
        let k = functions(prime("2"), "t");
        let (s, o, l) = (k.parameter(0), Scalar::ZERO, Scalar::ONE);
        let rows = [
            [&l, &o, &o, &k.mul(&s, &s)],
            [&o, &l, &o, &s],
            [&o, &o, &l, &s],
        ]
        .map(|row| row.map(Scalar::clone));
        let expected =
            [[&l, &o, &o, &k.parameter(0)], [&o, &l, &l, &o]].map(|row| row.map(Scalar::clone));
        assert_eq!(
            contract(&k, &Reduced::of(&k, &Matrix::from_rows(4, rows)), 2),
            Matrix::from_rows(4, expected)
        );
    }
}
