//! Normal forms of many polynomials at once, as one matrix.

use super::domain::Domain;
use super::matrix::{Problem, Sparse};
use super::store::Store;
use super::symbolic::Builder;
use super::widening::widening;
use crate::budget::Budget;
use crate::error::Result;
use crate::field::{Field, Scalar};
use crate::poly::{Basis, Monomials, Polynomial};

/// A basis with so many terms for each distinct monomial is read whole, so that its rows share their lists. Of a
/// sparser one, only the elements that reduce something are read.
const SHARED_TERMS: usize = 8;

/// Normal forms up to a factor: the first entry of each row is its denominator, and stands in no column of meaning.
pub struct Remainders<E> {
    pub rows: Vec<Sparse<E>>,
    /// Column `first + i` is `monomials[i]`.
    pub first: u32,
    pub monomials: Monomials,
}

/// Divides by `basis`. If that is no Gröbner basis, a remainder of zero still shows membership.
pub fn remainders<D: Domain>(
    domain: &D,
    basis: &Basis,
    polynomials: &[Polynomial],
    budget: &Budget,
) -> Result<Remainders<D::Entry>> {
    let ring = basis.ring();
    let terms: usize = basis.rows().iter().map(|row| row.columns.len()).sum();
    let is_dense = terms >= SHARED_TERMS * basis.monomials().len();
    widening(ring, |layout| {
        let mut store = Store::new(layout);
        let mut builder = Builder::new(&store.table.layout);
        let mut coefficients = if is_dense {
            store.push_basis(domain, basis)?
        } else {
            store.defer_basis(basis)?;
            vec![Vec::new(); basis.len()]
        };
        (0..basis.len() as u32).for_each(|element| store.activate(element));
        for f in polynomials {
            let ids = store.intern(f)?;
            let element = store.push(0, ids);
            let marked = [Scalar::ONE]
                .iter()
                .chain(f.coefficients())
                .cloned()
                .collect();
            coefficients.push(domain.import(&ring.field.pack(marked)).into_owned());
            builder.marked_row(&store, element);
        }
        while let Some(wave) = builder.next_wave(&store, budget)? {
            for (lead, element) in wave {
                store.load(element)?;
                builder.pivot(&store, lead, element)?;
            }
        }
        let shape = builder.finish(&store, budget)?;
        for element in shape.pivots.iter().map(|pivot| pivot.element as usize) {
            if coefficients[element].is_empty() {
                let stored = &basis.rows()[element].coefficients;
                coefficients[element] = domain.import(stored).into_owned();
            }
        }
        let rows = domain.remainders(Problem {
            shape: &shape,
            coefficients: &coefficients,
            budget,
        })?;
        let first = shape.pivots.len() + 1;
        Ok(Remainders {
            rows,
            first: first as u32,
            monomials: builder.monomials_from(first),
        })
    })
}

pub fn normal_forms<D: Domain>(
    domain: &D,
    basis: &Basis,
    polynomials: &[Polynomial],
    budget: &Budget,
) -> Result<Vec<Polynomial>> {
    let Remainders {
        rows,
        first,
        monomials,
    } = remainders(domain, basis, polynomials, budget)?;
    let polynomial = |row: Sparse<D::Entry>| {
        let mut f = basis.ring().zero();
        for (column, entry) in row.columns.iter().zip(&row.entries).skip(1) {
            f.push(
                monomials.get((column - first) as usize),
                domain.ratio(entry, &row.entries[0]),
            );
        }
        f
    };
    Ok(rows.into_iter().map(polynomial).collect())
}
