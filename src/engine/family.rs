//! Rows of rational functions, prepared to be evaluated at many points modulo a prime.

use crate::context::Context;
use crate::error::Result;
use crate::field::{AnyField, FibreField, Field, FunctionField, Scalar, Terms};
use crate::lift;
use crate::linalg::{FibreOperand, Linear, Matrix};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::OnceLock;

/// Over Q, a smaller prime is passed over, since too many of its points are special.
const LEAST_PRIME: u32 = 1000;
/// Each monomial is worked out from one of its divisors, so a higher degree would fill the table with those.
const HIGHEST_DEGREE: u64 = 10_000;
/// A matrix product does about so many products in a nanosecond. It pays from a few points on, if at least one in so
/// many of its entries is a term.
const PRODUCT_RATE: usize = 16;
const FEW_POINTS: usize = 4;
const SPARSEST: usize = 12;

/// Whether K(t) has fibres whose elements are words.
pub fn has_fibres(field: &FunctionField) -> bool {
    matches!(field.prime, AnyField::Word(_) | AnyField::Rational)
}

/// The fields in which the fibres lie: one over the constants again and again, or one prime field after another.
pub fn residue_fields(field: &FunctionField, cx: &Context) -> Box<dyn Iterator<Item = FibreField>> {
    match field.prime {
        AnyField::Word(k) => Box::new(std::iter::repeat(FibreField::over(k))),
        _ => Box::new(
            lift::primes(cx)
                .filter(|k| k.p() >= LEAST_PRIME)
                .map(FibreField::over),
        ),
    }
}

/// The monomials in the parameters that occur. The first is 1, and each other is an earlier one times a parameter.
#[derive(Default)]
struct Table {
    places: FxHashMap<Vec<u64>, u32>,
    steps: Vec<Step>,
}

struct Step {
    divisor: u32,
    parameter: usize,
}

impl Table {
    fn place(&mut self, monomial: &[u64]) -> u32 {
        if let Some(&place) = self.places.get(monomial) {
            return place;
        }
        let (mut m, mut missing) = (monomial.to_vec(), Vec::new());
        let mut place = loop {
            match (self.places.get(&m), m.iter().rposition(|&e| e > 0)) {
                (Some(&place), _) => break place,
                (None, None) => break 0,
                (None, Some(parameter)) => {
                    m[parameter] -= 1;
                    missing.push(parameter);
                }
            }
        };
        for parameter in missing.into_iter().rev() {
            m[parameter] += 1;
            self.steps.push(Step {
                divisor: place,
                parameter,
            });
            place = self.steps.len() as u32;
            self.places.insert(m.clone(), place);
        }
        place
    }
}

/// Rows that matter only up to a factor, each with its denominators cleared.
#[derive(Default)]
pub struct Family {
    table: Table,
    /// The terms of all entries, one after another: the places of their monomials, and their coefficients.
    monomials: Vec<u32>,
    coefficients: Vec<Scalar>,
    /// The terms of each entry, and the number of entries in each row.
    entries: Vec<Range<usize>>,
    lengths: Vec<usize>,
    /// The words of the coefficients.
    words: u64,
}

/// A family modulo a prime.
pub struct Reduced<'a> {
    pub k: FibreField,
    family: &'a Family,
    coefficients: Vec<u32>,
    /// The coefficients with a row for each monomial and a column for each entry.
    dense: OnceLock<FibreOperand>,
}

/// The values of the rows at a point, each divided by its first. There are none if one of those vanishes.
pub type Values = Option<Vec<Vec<u32>>>;

impl Family {
    /// Gives nothing if a degree is too high. No row may be empty.
    pub fn new(
        field: &FunctionField,
        rows: impl IntoIterator<Item = Vec<Scalar>>,
        cx: &Context,
    ) -> Result<Option<Family>> {
        let mut family = Family::default();
        for mut row in rows {
            cx.budget.spend(row.iter().map(|c| 400 * c.words()).sum())?;
            field.clear_denominators(&mut row);
            if !family.push(row.iter().map(|c| field.parts(c).0).collect()) {
                return Ok(None);
            }
        }
        Ok(Some(family))
    }

    /// Adds a row of polynomials, with integer coefficients over Q, unless a degree is too high. Says whether it did.
    pub fn push(&mut self, row: Vec<Terms>) -> bool {
        let mut exponents = row.iter().flatten().flat_map(|(m, _)| m);
        if exponents.any(|&e| e > HIGHEST_DEGREE) {
            return false;
        }
        self.lengths.push(row.len());
        for terms in row {
            let start = self.monomials.len();
            for (monomial, coefficient) in terms {
                self.words += coefficient.words();
                self.monomials.push(self.table.place(&monomial));
                self.coefficients.push(coefficient);
            }
            self.entries.push(start..self.monomials.len());
        }
        true
    }

    /// The nanoseconds that [`Family::modulo`] takes.
    pub fn reduction_work(&self) -> u64 {
        15 * self.coefficients.len() as u64 + self.words
    }

    pub fn modulo(&self, k: &FibreField) -> Reduced<'_> {
        let residue = |c: &Scalar| match c {
            Scalar::Small(n) => k.int(*n),
            large => k.prime.integer(large.to_rational().numer()),
        };
        Reduced {
            k: *k,
            family: self,
            coefficients: self.coefficients.iter().map(residue).collect(),
            dense: OnceLock::new(),
        }
    }

    /// The nanoseconds that a point takes, beside the sums of the terms.
    fn point_work(&self) -> u64 {
        (4 * self.table.steps.len() + 200 * self.lengths.len() + self.entries.len()) as u64
    }
}

impl Reduced<'_> {
    fn monomials_at(&self, point: &[u32]) -> Vec<u32> {
        let steps = &self.family.table.steps;
        let mut monomials = Vec::with_capacity(steps.len() + 1);
        monomials.push(1);
        for step in steps {
            monomials.push(
                self.k
                    .mul(&monomials[step.divisor as usize], &point[step.parameter]),
            );
        }
        monomials
    }

    /// The values of the rows, from those of all entries.
    fn rows(&self, mut entries: &[u32]) -> Values {
        let row = |&length: &usize| {
            let mut values = entries.split_off(..length)?.to_vec();
            let inverse = (values[0] != 0).then(|| self.k.inverse(&values[0]))?;
            self.k.scale(&mut values, &inverse);
            Some(values)
        };
        self.family.lengths.iter().map(row).collect()
    }

    pub fn at(&self, point: &[u32], cx: &Context) -> Result<Values> {
        let family = self.family;
        let sums = 10 * family.entries.len() + 2 * family.monomials.len();
        cx.budget
            .spend((family.point_work() + sums as u64) * self.k.slowness())?;
        let monomials = self.monomials_at(point);
        let value = |terms: &Range<usize>| {
            let places = &family.monomials[terms.clone()];
            (self.k).gathered_dot(&self.coefficients[terms.clone()], places, &monomials)
        };
        Ok(self.rows(&family.entries.iter().map(value).collect::<Vec<_>>()))
    }

    /// The same at several points, by one matrix product if the entries share most of their monomials.
    pub fn at_all(&self, points: &[Vec<u32>], cx: &Context) -> Result<Vec<Values>> {
        let (k, family) = (&self.k, self.family);
        let (height, width) = (family.table.steps.len() + 1, family.entries.len());
        let is_dense = height * width <= SPARSEST * family.monomials.len();
        if !is_dense || points.len() < FEW_POINTS || k.with_kernels().is_none() {
            return points.iter().map(|point| self.at(point, cx)).collect();
        }
        let each = family.point_work() + (height * width / PRODUCT_RATE) as u64;
        cx.budget.spend(points.len() as u64 * each)?;
        let dense = self.dense.get_or_init(|| {
            let mut dense = Matrix::filled(width, height, 0);
            for (entry, terms) in family.entries.iter().enumerate() {
                for term in terms.clone() {
                    dense.row_mut(entry)[family.monomials[term] as usize] = self.coefficients[term];
                }
            }
            k.transposed_operand(&dense)
        });
        let monomials = Matrix::from_rows(height, points.iter().map(|at| self.monomials_at(at)));
        let mut values = Matrix::filled(points.len(), width, 0);
        k.multiply_add(&mut values, &monomials, dense);
        Ok(values.rows().map(|entries| self.rows(entries)).collect())
    }
}
