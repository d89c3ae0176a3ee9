//! A reduced Gröbner basis as immutable data. Equal bases mean equal ideals.
//!
//! A basis can have 10^7 terms on a few thousand distinct monomials, so its elements share one table of monomials.

use super::hilbert::Invariants;
use super::monomial::{self, Monomials};
use super::{Ideal, Polynomial, Ring};
use crate::field::{Coefficients, Scalar};
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::sync::Arc;

/// One element of a [`Basis`]: places in the table of monomials, for its terms in falling order.
#[derive(Clone, Debug)]
pub struct Row {
    pub columns: Vec<u32>,
    pub coefficients: Coefficients,
}

impl Row {
    fn is_polynomial(&self, ring: &Ring, monomials: &Monomials) -> bool {
        let terms = self.columns.iter().map(|&c| monomials.get(c as usize));
        monomials.width() == ring.width()
            && !self.columns.is_empty()
            && self.columns.len() == self.coefficients.len()
            && terms.is_sorted_by(|a, b| ring.order.compare(a, b).is_gt())
    }
}

/// A reduced Gröbner basis, sorted by rising leading monomial. Cloning is cheap. Over Z it is a strong basis that is
/// only printed.
#[derive(Clone, Debug)]
pub struct Basis {
    ring: Arc<Ring>,
    monomials: Arc<Monomials>,
    rows: Arc<[Row]>,
    pub(super) invariants: Arc<Invariants>,
}

impl Basis {
    /// The caller guarantees that the rows, in any order, are a reduced Gröbner basis.
    pub fn from_rows(ring: &Arc<Ring>, monomials: Arc<Monomials>, mut rows: Vec<Row>) -> Basis {
        debug_assert!(
            rows.iter().all(|row| row.is_polynomial(ring, &monomials)),
            "the rows of a basis are terms in falling order"
        );
        let lead = |row: &Row| monomials.get(row.columns[0] as usize);
        rows.sort_by(|a, b| ring.order.compare(lead(a), lead(b)));
        Basis {
            ring: ring.clone(),
            monomials,
            rows: rows.into(),
            invariants: Arc::default(),
        }
    }

    /// The caller guarantees that the nonzero polynomials, in any order and scaling, are a reduced Gröbner basis.
    pub fn from_reduced(ring: &Arc<Ring>, polynomials: &[Polynomial]) -> Basis {
        let (mut monomials, mut places) = (Monomials::new(ring.width()), FxHashMap::default());
        let mut rows = Vec::new();
        for f in polynomials.iter().filter(|f| !f.is_zero()) {
            let columns = f.monomials().iter().map(|m| {
                *places.entry(m).or_insert_with(|| {
                    monomials.push(m);
                    monomials.len() as u32 - 1
                })
            });
            rows.push(Row {
                columns: columns.collect(),
                coefficients: ring.field.normalize(f.coefficients().to_vec()),
            });
        }
        Basis::from_rows(ring, Arc::new(monomials), rows)
    }

    pub fn unit(ring: &Arc<Ring>) -> Basis {
        Basis::from_reduced(ring, &[ring.one()])
    }

    pub fn ring(&self) -> &Arc<Ring> {
        &self.ring
    }

    /// The table that the rows refer to. It is in no particular order, and may have unused entries.
    pub fn monomials(&self) -> &Arc<Monomials> {
        &self.monomials
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// The terms of all elements.
    pub fn terms(&self) -> usize {
        self.rows.iter().map(|row| row.columns.len()).sum()
    }

    /// Whether this is the zero ideal.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn is_unit(&self) -> bool {
        self.leading_monomials()
            .next()
            .is_some_and(monomial::is_one)
            && (!self.ring.has_integers || self.rows[0].coefficients.get(0) == Scalar::ONE)
    }

    /// Whether the quotient is a finite-dimensional vector space, as it is for the unit ideal too.
    pub fn is_finite(&self) -> bool {
        self.is_unit()
            || self
                .leading_monomials()
                .filter_map(monomial::pure_power)
                .count()
                == self.ring.width()
    }

    pub fn leading_monomials(
        &self,
    ) -> impl DoubleEndedIterator<Item = &[u32]> + ExactSizeIterator + Clone {
        self.rows
            .iter()
            .map(|row| self.monomials.get(row.columns[0] as usize))
    }

    fn terms_of<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = (&'a [u32], Scalar)> {
        row.columns
            .iter()
            .enumerate()
            .map(|(i, &column)| (self.monomials.get(column as usize), row.coefficients.get(i)))
    }

    /// An element as it is stored: primitive over Q, and otherwise monic.
    pub fn polynomial(&self, index: usize) -> Polynomial {
        let mut f = Polynomial::with_capacity(self.ring.width(), self.rows[index].columns.len());
        self.terms_of(&self.rows[index])
            .for_each(|(m, c)| f.push(m, c));
        f
    }

    pub fn polynomials(&self) -> Vec<Polynomial> {
        (0..self.len())
            .map(|index| self.polynomial(index))
            .collect()
    }

    pub fn ideal(&self) -> Ideal {
        Ideal::new(&self.ring, self.polynomials())
    }

    /// A total order on the bases of one ring, which makes lists of ideals canonical.
    pub fn compare(&self, other: &Basis) -> Ordering {
        for (a, b) in self.rows.iter().zip(other.rows.iter()) {
            let terms = self.terms_of(a).zip(other.terms_of(b));
            let mut verdicts =
                terms.map(|((m, c), (n, d))| self.ring.order.compare(m, n).then_with(|| c.cmp(&d)));
            let verdict = verdicts
                .find(|v| v.is_ne())
                .unwrap_or(a.columns.len().cmp(&b.columns.len()));
            if verdict.is_ne() {
                return verdict;
            }
        }
        self.len().cmp(&other.len())
    }
}

impl PartialEq for Basis {
    fn eq(&self, other: &Basis) -> bool {
        Arc::ptr_eq(&self.rows, &other.rows) || self.compare(other).is_eq()
    }
}
