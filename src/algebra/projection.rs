//! From the echelon form of an ideal of the algebra to the reduced basis of its preimage (Jambor, Algorithms 3.1, 3.7).

use super::staircase::{Staircase, all_divisors};
use super::{Algebra, Scalars};
use crate::field::{Coefficients, Field};
use crate::linalg::{Matrix, Reduced};
use crate::poly::{Basis, Monomials, Ring, Row};
use std::sync::Arc;

/// The map onto a quotient, by places in the staircase.
pub struct Projection<E> {
    /// The monomials that stay standard, and the others, both rising.
    pub kept: Vec<usize>,
    pub dropped: Vec<usize>,
    /// The normal form of each dropped monomial, on the kept ones.
    pub forms: Matrix<E>,
}

impl<E: Clone> Projection<E> {
    /// From the functionals that vanish on the ideal.
    pub fn from_dual(dual: Reduced<E>) -> Projection<E> {
        Projection {
            kept: dual.pivots,
            dropped: dual.free,
            forms: dual.rows.transposed(),
        }
    }

    /// From the ideal itself, with its columns in falling order.
    pub fn from_ideal<F: Field<Element = E>>(k: &F, ideal: Reduced<E>) -> Projection<E> {
        let (height, width) = (ideal.pivots.len(), ideal.free.len());
        let turned = |columns: &[usize]| {
            columns
                .iter()
                .rev()
                .map(|column| height + width - 1 - column)
                .collect()
        };
        let forms = Matrix::from_fn(height, width, |i, j| {
            k.neg(&ideal.rows.row(height - 1 - i)[width - 1 - j])
        });
        Projection {
            kept: turned(&ideal.free),
            dropped: turned(&ideal.pivots),
            forms,
        }
    }
}

/// The leading monomials of a quotient.
pub struct Corners {
    /// Those that were standard before, by their place among the dropped monomials.
    pub inner: Vec<usize>,
    /// Those that were leading before, by their place in the basis.
    pub outer: Vec<usize>,
}

impl Staircase {
    /// The corners of the quotient that keeps these places.
    pub fn corners(&self, basis: &Basis, kept: &[usize], dropped: &[usize]) -> Corners {
        let mut is_kept = vec![false; self.len()];
        for &place in kept {
            is_kept[place] = true;
        }
        let highest = kept
            .iter()
            .map(|&place| self.monomials.get(place).iter().sum::<u32>())
            .max()
            .unwrap_or(0);
        let is_corner = |m: &[u32]| {
            m.iter().sum::<u32>() <= highest + 1
                && all_divisors(&mut m.to_vec(), |divisor| {
                    self.place(divisor).is_some_and(|place| is_kept[place])
                })
        };
        let inner = (0..dropped.len()).filter(|&i| is_corner(self.monomials.get(dropped[i])));
        let outer = basis
            .leading_monomials()
            .enumerate()
            .filter(|(_, m)| is_corner(m))
            .map(|(i, _)| i);
        Corners {
            inner: inner.collect(),
            outer: outer.collect(),
        }
    }

    /// The kept monomials, and then the corners.
    pub fn table(
        &self,
        basis: &Basis,
        kept: &[usize],
        dropped: &[usize],
        corners: &Corners,
    ) -> Monomials {
        let own = kept
            .iter()
            .chain(corners.inner.iter().map(|&i| &dropped[i]))
            .map(|&place| self.monomials.get(place));
        let leads = corners
            .outer
            .iter()
            .map(|&i| basis.monomials().get(basis.rows()[i].columns[0] as usize));
        Monomials::collect(self.monomials.width(), own.chain(leads))
    }
}

/// A basis from a table of its standard monomials, rising, and then its leading monomials. For each of these, `rows` has
/// its coefficient and those of the standard monomials, of which `store` gets the ones that are not zero.
pub fn dense_basis<E>(
    ring: &Arc<Ring>,
    table: Monomials,
    rows: impl IntoIterator<Item = (E, Vec<E>)>,
    is_zero: impl Fn(&E) -> bool,
    store: impl Fn(Vec<E>) -> Coefficients,
) -> Basis {
    let rows = rows.into_iter().enumerate().map(|(i, (lead, tail))| {
        let head = ((tail.len() + i) as u32, lead);
        let tail = tail
            .into_iter()
            .enumerate()
            .rev()
            .filter(|(_, entry)| !is_zero(entry));
        let (columns, entries) = [head]
            .into_iter()
            .chain(tail.map(|(j, entry)| (j as u32, entry)))
            .unzip();
        Row {
            columns,
            coefficients: store(entries),
        }
    });
    let rows = rows.collect();
    Basis::from_rows(ring, Arc::new(table), rows)
}

impl<F: Scalars> Algebra<F> {
    /// The normal forms of the corners of a quotient.
    pub fn corner_forms(
        &self,
        onto: &Projection<F::Element>,
        corners: &Corners,
    ) -> Matrix<F::Element> {
        let mut old = Matrix::filled(corners.outer.len(), self.degree(), self.k.zero());
        for (i, &element) in corners.outer.iter().enumerate() {
            self.leading_form(&self.basis.rows()[element])
                .for_each(|(j, entry)| old.row_mut(i)[j as usize] = entry);
        }
        let (mut forms, mut outer) = (
            onto.forms.select_rows(&corners.inner),
            old.select_columns(&onto.kept),
        );
        if outer.height() > 0 {
            self.k.multiply_add(
                &mut outer,
                &old.select_columns(&onto.dropped),
                &self.k.operand(&onto.forms),
            );
        }
        forms.append(outer);
        forms
    }

    /// The basis whose leading monomials have these normal forms. The table is as for [`dense_basis`].
    pub(super) fn basis_with_forms(
        &self,
        ring: &Arc<Ring>,
        table: Monomials,
        forms: &Matrix<F::Element>,
    ) -> Basis {
        let k = &self.k;
        let rows = forms
            .rows()
            .map(|form| (k.one(), form.iter().map(|entry| k.neg(entry)).collect()));
        dense_basis(
            ring,
            table,
            rows,
            |entry| k.is_zero(entry),
            |row| k.pack(row),
        )
    }

    /// The reduced basis of the kernel of K[x] onto a quotient.
    pub fn kernel(&self, onto: &Projection<F::Element>) -> Basis {
        if onto.dropped.is_empty() {
            return self.basis.clone();
        }
        let corners = self
            .staircase
            .corners(&self.basis, &onto.kept, &onto.dropped);
        let table = self
            .staircase
            .table(&self.basis, &onto.kept, &onto.dropped, &corners);
        self.basis_with_forms(self.ring(), table, &self.corner_forms(onto, &corners))
    }
}
