//! Linear algebra in a finite-dimensional quotient K[x]/I (Jambor, section 3).
//!
//! An element is its vector of coordinates on the staircase. A quotient of the algebra is again given by a reduced
//! basis, which comes from an echelon form and never from a new Gröbner run.

mod compress;
mod fglm;
mod idempotents;
mod krylov;
mod map;
mod multiple;
mod projection;
mod staircase;
mod subspaces;
#[cfg(test)]
mod tests;

pub use krylov::{Generation, Parametrisation};
pub use map::Map;
pub use projection::{Projection, dense_basis};
pub use staircase::{MAX_DEGREE, Staircase, all_divisors};

use crate::budget::Budget;
use crate::error::Result;
use crate::field::{AnyField, FibreField, Fp, Scalar};
use crate::groebner::{self, Domain, Remainders};
use crate::linalg::{Linear, Matrix};
use crate::poly::{Basis, Polynomial, Ring, Row};
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

/// Up to this degree, the products of a short element with the staircase are reduced directly.
const SHORT_DEGREE: u64 = 2;
/// Normal forms are held sparsely before they are stored, so only about this many entries are worked out at once.
const NORMAL_FORM_ENTRIES: usize = 1 << 21;

/// The kernels multiply several residues at once.
const PRODUCTS_AT_ONCE: usize = 4;

/// A field in which both F4 and dense linear algebra compute.
pub trait Scalars: Linear + Domain<Entry = Self::Element> {}

impl Scalars for Fp {}
impl Scalars for FibreField {}
impl Scalars for AnyField {}

/// K[x]/I for a zero-dimensional ideal I, or for the unit ideal. Clones share the maps of the variables.
#[derive(Clone)]
pub struct Algebra<F: Scalars> {
    pub k: F,
    pub basis: Basis,
    pub staircase: Arc<Staircase>,
    /// The place in the staircase of each monomial in the table of the basis that is standard.
    places: Arc<[u32]>,
    /// A map is stored only once it is whole, so a cancelled step leaves nothing behind.
    maps: Arc<[OnceLock<Arc<Map<F>>>]>,
    budget: Budget,
}

impl<F: Scalars> Algebra<F> {
    pub fn new(k: &F, basis: &Basis) -> Result<Algebra<F>> {
        Ok(Algebra::with_staircase(
            k,
            basis,
            Arc::new(Staircase::of(basis)?),
        ))
    }

    /// For a basis whose staircase is known.
    pub fn with_staircase(k: &F, basis: &Basis, staircase: Arc<Staircase>) -> Algebra<F> {
        let places = basis
            .monomials()
            .iter()
            .map(|m| staircase.place(m).map_or(u32::MAX, |place| place as u32));
        let maps = vec![OnceLock::new(); basis.ring().width()];
        Algebra {
            k: k.clone(),
            basis: basis.clone(),
            places: places.collect(),
            staircase,
            maps: maps.into(),
            budget: Budget::default(),
        }
    }

    /// The same algebra, whose work is charged to this budget.
    pub fn charging(&self, budget: &Budget) -> Algebra<F> {
        Algebra {
            budget: budget.clone(),
            ..self.clone()
        }
    }

    /// Charges this many products of entries like those of `sample`.
    fn charge(&self, products: usize, sample: &[F::Element]) -> Result<()> {
        if !self.budget.is_limited() {
            return Ok(());
        }
        if self.k.has_kernels() {
            return self.budget.spend((products / PRODUCTS_AT_ONCE) as u64);
        }
        // Other fields skip zeros, so the mean cost of the sample counts those as free.
        let nonzero = sample.iter().filter(|entry| !self.k.is_zero(entry));
        let costs: u64 = nonzero.map(|entry| self.k.cost(entry, entry)).sum();
        self.budget
            .spend((products as u64).saturating_mul(1 + costs / sample.len().max(1) as u64))
    }

    /// The products of some elements with that of a map, charged.
    fn apply(&self, map: &Map<F>, elements: &Matrix<F::Element>) -> Result<Matrix<F::Element>> {
        self.charge(elements.height() * map.products(), elements.entries())?;
        Ok(map.apply(elements))
    }

    pub fn ring(&self) -> &Arc<Ring> {
        self.basis.ring()
    }

    /// The dimension as a vector space.
    pub fn degree(&self) -> usize {
        self.staircase.len()
    }

    /// The element 1, as a matrix of one row.
    pub fn one(&self) -> Matrix<F::Element> {
        Matrix::from_fn(1, self.degree(), |_, j| {
            if j == 0 { self.k.one() } else { self.k.zero() }
        })
    }

    /// The normal form of the leading monomial of a basis element.
    fn leading_form<'a>(
        &'a self,
        row: &'a Row,
    ) -> impl ExactSizeIterator<Item = (u32, F::Element)> + 'a {
        let entries = self.k.unpack(&row.coefficients);
        (1..row.columns.len()).map(move |i| {
            (
                self.places[row.columns[i] as usize],
                self.k.neg(&entries[i]),
            )
        })
    }

    /// Hands the normal form of each polynomial to `take`, with its number.
    fn reduce(
        &self,
        polynomials: &[Polynomial],
        mut take: impl FnMut(usize, &mut dyn ExactSizeIterator<Item = (u32, F::Element)>),
    ) -> Result<()> {
        let count = (NORMAL_FORM_ENTRIES / self.degree().max(1)).max(1024);
        for (part, start) in polynomials.chunks(count).zip((0..).step_by(count)) {
            let Remainders {
                rows,
                first,
                monomials,
            } = groebner::remainders(&self.k, &self.basis, part, &self.budget)?;
            let places: Vec<u32> = monomials
                .iter()
                .filter_map(|m| Some(self.staircase.place(m)? as u32))
                .collect();
            for (row, index) in rows.into_iter().zip(start..) {
                let columns = row.columns[1..]
                    .iter()
                    .map(|column| places[(column - first) as usize]);
                take(index, &mut columns.zip(row.entries.into_iter().skip(1)));
            }
        }
        Ok(())
    }

    /// The coordinates of polynomials, one to a row.
    pub fn coordinates(&self, polynomials: &[Polynomial]) -> Result<Matrix<F::Element>> {
        let mut all = Matrix::filled(polynomials.len(), self.degree(), self.k.zero());
        let (mut hard, mut rows) = (Vec::new(), Vec::new());
        for (i, f) in polynomials.iter().enumerate() {
            match f
                .monomials()
                .iter()
                .map(|m| self.staircase.place(m))
                .collect::<Option<Vec<usize>>>()
            {
                Some(places) => places
                    .iter()
                    .zip(f.coefficients())
                    .for_each(|(&j, c)| all.row_mut(i)[j] = self.k.element(c)),
                None => {
                    hard.push(f.clone());
                    rows.push(i);
                }
            }
        }
        self.reduce(&hard, |index, form| {
            form.for_each(|(j, entry)| all.row_mut(rows[index])[j as usize] = entry)
        })?;
        Ok(all)
    }

    /// The normal form with these coordinates.
    pub fn polynomial(&self, coordinates: &[F::Element]) -> Polynomial {
        let mut f = self.ring().zero();
        self.staircase
            .monomials
            .iter()
            .zip(coordinates)
            .rev()
            .for_each(|(m, c)| f.push(m, self.k.scalar(c)));
        f
    }

    /// The map of a variable. Most of its rows are shifts, and many others are elements of the basis.
    pub fn variable(&self, x: usize) -> Result<Arc<Map<F>>> {
        if let Some(map) = self.maps[x].get() {
            return Ok(map.clone());
        }
        let leads: FxHashMap<&[u32], &Row> = self
            .basis
            .leading_monomials()
            .zip(self.basis.rows())
            .collect();
        let (mut map, mut border, mut rows, mut product) = (
            Map::zero(&self.k, self.degree()),
            Vec::new(),
            Vec::new(),
            Vec::new(),
        );
        for (row, m) in self.staircase.monomials.iter().enumerate() {
            m.clone_into(&mut product);
            product[x] += 1;
            if let Some(column) = self.staircase.place(&product) {
                map.set_shift(row, column);
            } else if let Some(element) = leads.get(&product[..]) {
                map.set_row(row, self.leading_form(element));
            } else {
                border.push(self.ring().term(&product, Scalar::ONE));
                rows.push(row);
            }
        }
        self.reduce(&border, |index, form| map.set_row(rows[index], form))?;
        Ok(self.maps[x].get_or_init(|| Arc::new(map)).clone())
    }

    /// The map of any polynomial.
    pub fn map(&self, element: &Polynomial) -> Result<Arc<Map<F>>> {
        if element.degree() > 1 && element.len() > 1 + self.ring().width()
            || element.degree() > SHORT_DEGREE
        {
            let matrix =
                self.representation(self.coordinates(std::slice::from_ref(element))?.row(0))?;
            return Ok(Arc::new(Map::from_matrix(&self.k, matrix)));
        }
        if let [x] = element.support()[..]
            && *element == self.ring().variable(x)
        {
            return self.variable(x);
        }
        // A sum takes one normal form for each row, where its terms would each take their own.
        let (mut map, mut products, mut rows) =
            (Map::zero(&self.k, self.degree()), Vec::new(), Vec::new());
        for (row, m) in self.staircase.monomials.iter().enumerate() {
            let product = self.ring().mul_term(element, m, &Scalar::ONE)?;
            let entries = product
                .terms()
                .map(|(m, c)| Some((self.staircase.place(m)? as u32, self.k.element(c))));
            match entries.collect::<Option<Vec<_>>>() {
                Some(entries) => map.set_row(row, entries.into_iter()),
                None => {
                    products.push(product);
                    rows.push(row);
                }
            }
        }
        self.reduce(&products, |index, form| map.set_row(rows[index], form))?;
        Ok(Arc::new(map))
    }

    /// The matrix of multiplication by an element (Jambor, Algorithm 3.10).
    pub fn representation(&self, element: &[F::Element]) -> Result<Matrix<F::Element>> {
        self.along_staircase(element, |x| self.variable(x))
    }

    /// The matrix whose row for a standard monomial x^e is `first` times the product of the `factor(x)^e`.
    pub fn along_staircase(
        &self,
        first: &[F::Element],
        factor: impl Fn(usize) -> Result<Arc<Map<F>>>,
    ) -> Result<Matrix<F::Element>> {
        let mut matrix = Matrix::filled(self.degree(), self.degree(), self.k.zero());
        matrix.entries_mut()[..first.len()].clone_from_slice(first);
        for (x, edges) in self.staircase.generations() {
            let parents: Vec<usize> = edges.iter().map(|edge| edge.1).collect();
            let children = self.apply(&*factor(x)?, &matrix.select_rows(&parents))?;
            edges
                .iter()
                .zip(children.rows())
                .for_each(|(edge, row)| matrix.row_mut(edge.0).clone_from_slice(row));
        }
        Ok(matrix)
    }

    /// `f(a)` for the element `a` of a map, as a matrix of one row.
    pub fn evaluate(&self, f: &[F::Element], map: &Map<F>) -> Result<Matrix<F::Element>> {
        self.charge(f.len() * map.products(), f)?;
        Ok(map.evaluate(f, self.one().row(0)))
    }
}
