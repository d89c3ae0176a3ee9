//! The reduced echelon form of rows over Z, by primes.
//!
//! Elimination passes through the minors of some of the rows. Those can be a hundred times as long as the entries of the
//! form of all rows, which is the only one that has a meaning.

use super::arithmetic::Arithmetic;
use super::halt::{Halt, Run};
use super::matrix::Sparse;
use crate::budget::Budget;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{Coefficients, Fp, make_primitive};
use crate::flint::matrix::IntegerMatrix;
use crate::lift::{self, Image, Job, Numbers};
use crate::linalg::{ECHELON_RATE, Echelon, Matrix, Reduced};
use crate::proof::Evidence;
use rug::Integer;
use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// The nanoseconds that an entry takes to be reduced modulo a prime, beside one for each limb.
const ENTRY_WORK: usize = 15;
/// Each prime settles about so many bits of a numerator and of its denominator.
const BITS_PER_PRIME: u32 = 14;
/// The columns of one product over Z, which bound its memory.
const PRODUCT_WIDTH: usize = 256;

/// Rows that are independent, as one prime shows.
pub struct Independent<'a, D: Arithmetic> {
    domain: &'a D,
    /// The columns in which rows may have entries.
    columns: Range<usize>,
    rows: Vec<Sparse<Integer>>,
    k: Fp,
    space: Echelon<Fp>,
    cx: Context,
}

fn halt(error: Error) -> Halt {
    match error {
        Error::Cancelled => Halt::Cancelled,
        _ => Halt::Unaffordable,
    }
}

impl<'a, D: Arithmetic> Independent<'a, D> {
    /// The entries of the domain must be integers.
    pub fn new(domain: &'a D, columns: Range<usize>, budget: &Budget) -> Run<Self> {
        let cx = Context {
            budget: budget.clone(),
            ..Context::default()
        };
        let k = lift::primes(&cx).next().ok_or(Halt::Unaffordable)?;
        Ok(Independent {
            domain,
            space: Echelon::new(&k, columns.len()),
            columns,
            rows: Vec::new(),
            k,
            cx,
        })
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// The rows modulo a prime. This also pays for their elimination.
    fn residues(&self, k: &Fp, rows: &[Sparse<Integer>]) -> Result<Matrix<u32>> {
        let entries = rows.iter().flat_map(|row| &row.entries);
        let reading: usize = entries.map(|n| ENTRY_WORK + n.as_limbs().len()).sum();
        let products = rows.len() * self.rank().max(rows.len()) * self.columns.len();
        self.cx
            .budget
            .spend((reading + products / ECHELON_RATE) as u64)?;
        let mut matrix = Matrix::filled(rows.len(), self.columns.len(), 0);
        for (i, row) in rows.iter().enumerate() {
            for (&column, entry) in row.columns.iter().zip(&row.entries) {
                matrix.row_mut(i)[column as usize - self.columns.start] = k.integer(entry);
            }
        }
        Ok(matrix)
    }

    fn of_domain(&self, row: Sparse<Integer>) -> Sparse<D::Entry> {
        let stored = Coefficients::Integers(row.entries);
        Sparse {
            columns: row.columns,
            entries: self.domain.import(&stored).into_owned(),
        }
    }

    /// Keeps the rows that are new modulo the prime, and gives back the others.
    pub fn insert(&mut self, rows: Vec<Sparse<D::Entry>>) -> Run<Vec<Sparse<D::Entry>>> {
        let integers = |row: Sparse<D::Entry>| Sparse {
            columns: row.columns,
            entries: self.domain.export(row.entries).integers().to_vec(),
        };
        let rows: Vec<Sparse<Integer>> = rows.into_iter().map(integers).collect();
        let residues = self.residues(&self.k, &rows).map_err(halt)?;
        let (new, mut others) = (self.space.insert(&residues), Vec::new());
        for (i, row) in rows.into_iter().enumerate() {
            if new.contains(&i) {
                self.rows.push(row);
            } else {
                others.push(self.of_domain(row));
            }
        }
        Ok(others)
    }

    /// The pivots as the shape, and the entries in the other columns, unless the rank falls.
    fn image(&self, k: &Fp) -> Result<Option<Image>> {
        let form = Reduced::of(k, &self.residues(k, &self.rows)?);
        Ok((form.pivots.len() == self.rank()).then(|| Image {
            shape: form.pivots.iter().map(|&pivot| pivot as u32).collect(),
            rows: form.rows.rows().map(Vec::from).collect(),
        }))
    }

    /// Rows with distinct leading columns, in each of which the others are zero.
    fn form(&self, numbers: Numbers) -> Vec<Sparse<Integer>> {
        let (first, pivots) = (self.columns.start as u32, &numbers.shape);
        let free: Vec<u32> = (0..self.columns.len() as u32)
            .filter(|column| pivots.binary_search(column).is_err())
            .collect();
        let rows = pivots.iter().zip(numbers.rows).map(|(&pivot, row)| {
            let tail = free.iter().copied().zip(row.numerators);
            let tail = tail.filter(|(column, entry)| *column > pivot && !entry.is_zero());
            let terms = [(pivot, row.denominator)].into_iter().chain(tail);
            let (columns, mut entries): (_, Vec<Integer>) =
                terms.map(|(column, entry)| (first + column, entry)).unzip();
            make_primitive(&mut entries);
            Sparse { columns, entries }
        });
        rows.collect()
    }

    /// Whether each row is the combination of the rows of a form that its entries in their leading columns give.
    fn is_spanned_by(&self, form: &[Sparse<Integer>]) -> Result<bool> {
        let leads: Vec<u32> = form.iter().map(|row| row.columns[0]).collect();
        let all = self.columns.start as u32..self.columns.end as u32;
        let free: Vec<u32> = all.filter(|column| !leads.contains(column)).collect();
        let common =
            (form.iter()).fold(Integer::from(1), |common, row| common.lcm(&row.entries[0]));
        let rank = self.rank();
        let limbs = self.rows.iter().map(|row| row.entries[0].as_limbs().len());
        let limbs = limbs.max().unwrap_or(0) + common.as_limbs().len();
        self.cx
            .budget
            .spend((rank * free.len() * limbs * (rank + limbs)) as u64)?;
        let left = IntegerMatrix::new(rank, rank, |i, j| entry(&self.rows[i], leads[j]).clone());
        let scales: Vec<Integer> = (form.iter())
            .map(|row| common.div_exact_ref(&row.entries[0]).into())
            .collect();
        Ok(free.chunks(PRODUCT_WIDTH).all(|columns| {
            let scaled = |i: usize, j: usize| (entry(&form[i], columns[j]) * &scales[i]).into();
            let product = left.times(&IntegerMatrix::new(rank, columns.len(), scaled));
            let mut places = (0..rank).flat_map(|i| (0..columns.len()).map(move |j| (i, j)));
            places.all(|(i, j)| {
                product.entry(i, j) == entry(&self.rows[i], columns[j]).clone() * &common
            })
        }))
    }

    /// The reduced form, unless it has more than about so many bits. It has as many rows as there are here, so it is proven
    /// once it spans these.
    pub fn reduced(&self, bits: u32) -> Run<Vec<Sparse<D::Entry>>> {
        let primes = AtomicU32::new(0);
        let image = |k: &Fp| {
            if primes.fetch_add(1, Relaxed) > bits / BITS_PER_PRIME + 4 {
                return Err(Halt::Unaffordable.into_error());
            }
            self.image(k)
        };
        let found = Job::new("echelon form", &image).lift(&self.cx, |numbers, prime| {
            numbers.map(|all| self.form(all)).prove(&self.cx, |form| {
                Ok(self
                    .is_spanned_by(form)?
                    .then_some(Evidence::Echelon { prime }))
            })
        });
        let form = found.map_err(|stop| halt(stop.into()))?;
        Ok(form.into_iter().map(|row| self.of_domain(row)).collect())
    }
}

fn entry(row: &Sparse<Integer>, column: u32) -> &Integer {
    static ZERO: Integer = Integer::ZERO;
    let place = row.columns.binary_search(&column);
    place.map_or(&ZERO, |place| &row.entries[place])
}
