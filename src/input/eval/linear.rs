//! The arithmetic of matrices, by that of their entries.

use rustc_hash::FxHashMap;

use super::Machine;
use super::operators::{exponent, undefined};
use crate::input::data::generators::Generators;
use crate::input::data::matrix::{Matrix, subsets};
use crate::input::data::value::Value;
use crate::input::fault::{Outcome, refuse};
use crate::input::syntax::Operator;

/// The minors of one matrix that are known so far, by their rows and columns.
#[derive(Default)]
struct Minors {
    known: FxHashMap<(Vec<usize>, Vec<usize>), Value>,
    /// Whether they are permanents, whose terms have no signs.
    are_unsigned: bool,
}

/// This many products of entries count as one step.
const PRODUCTS_PER_STEP: usize = 64;

/// Laplace's expansion takes 2^n minors, but is the faster way while that is about n^3.
const EXPANDED_SIDE: usize = 10;

fn is_zero(value: &Value) -> bool {
    value.rational().is_some_and(|q| q == 0)
}

impl Machine<'_> {
    pub(super) fn matrices(&mut self, operator: Operator, a: &Value, b: &Value) -> Outcome<Value> {
        match (operator, a, b) {
            ("+" | "-", Value::Matrix(m), scalar) if scalar.is_scalar() => self.matrices(
                operator,
                a,
                &Matrix::diagonal(m.rows, m.columns, |_| scalar.clone())?,
            ),
            ("+" | "-", scalar, Value::Matrix(m)) if scalar.is_scalar() => self.matrices(
                operator,
                &Matrix::diagonal(m.rows, m.columns, |_| scalar.clone())?,
                b,
            ),
            ("+" | "-", Value::Matrix(a), Value::Matrix(b))
                if (a.rows, a.columns) != (b.rows, b.columns) =>
            {
                a.misfit(b)
            }
            ("+" | "-", Value::Matrix(a), Value::Matrix(b)) => {
                Matrix::build(a.rows, a.columns, |i, j| {
                    self.binary(operator, a.get(i, j), b.get(i, j))
                })
            }
            ("*" | "/" | "%", Value::Matrix(m), _) if b.is_scalar() || operator == "%" => {
                Matrix::build(m.rows, m.columns, |i, j| {
                    self.binary(operator, m.get(i, j), b)
                })
            }
            ("*", scalar, Value::Matrix(_)) if scalar.is_scalar() => self.matrices(operator, b, a),
            ("*", Value::Matrix(a), Value::Matrix(b)) => self.matrix_product(a, b),
            ("*", ..) if self.is_singular() => {
                self.matrix_product(&*Matrix::of(a)?, &*Matrix::of(b)?)
            }
            ("^", Value::Matrix(m), _) => {
                let (side, exponent) = (m.side()?, exponent(b)?);
                let identity = Matrix::diagonal(side, side, |_| Value::Int(1))?;
                (0..u32::BITS - exponent.leading_zeros())
                    .rev()
                    .try_fold(identity, |power, bit| {
                        let square = self.matrices("*", &power, &power)?;
                        if exponent >> bit & 1 == 1 {
                            self.matrices("*", &square, a)
                        } else {
                            Ok(square)
                        }
                    })
            }
            _ => undefined(operator, a, b),
        }
    }

    fn matrix_product(&mut self, a: &Matrix, b: &Matrix) -> Outcome<Value> {
        if a.columns != b.rows {
            return a.misfit(b);
        }
        self.step((a.entries.len() * b.columns / PRODUCTS_PER_STEP) as u64)?;
        Matrix::build(a.rows, b.columns, |i, j| {
            let products = (0..a.columns).map(|k| self.binary("*", a.get(i, k), b.get(k, j)));
            products
                .collect::<Outcome<Vec<_>>>()
                .and_then(|products| self.total(products))
        })
    }

    /// The block matrix in which each entry of `a` is combined with all of `b`.
    pub fn kronecker(
        &mut self,
        a: &Matrix,
        b: &Matrix,
        combine: impl Fn(&mut Self, &Value, &Value) -> Outcome<Value>,
    ) -> Outcome<Value> {
        Matrix::build(a.rows * b.rows, a.columns * b.columns, |i, j| {
            combine(
                self,
                a.get(i / b.rows, j / b.columns),
                b.get(i % b.rows, j % b.columns),
            )
        })
    }

    pub fn trace(&mut self, matrix: &Matrix) -> Outcome<Value> {
        self.total((0..matrix.side()?).map(|i| matrix.get(i, i).clone()))
    }

    pub fn determinant(&mut self, matrix: &Matrix) -> Outcome<Value> {
        let all: Vec<usize> = (0..matrix.side()?).collect();
        if all.len() > EXPANDED_SIDE {
            return self.bareiss(matrix);
        }
        self.minor(matrix, &all, &all, &mut Minors::default())
    }

    /// The transposed matrix of cofactors.
    pub fn adjugate(&mut self, matrix: &Matrix) -> Outcome<Value> {
        let (side, mut known) = (matrix.side()?, Minors::default());
        let without = |left_out| Vec::from_iter((0..side).filter(|&i| i != left_out));
        Matrix::build(side, side, |i, j| {
            let (rows, columns) = (without(j), without(i));
            let minor = if side > EXPANDED_SIDE {
                self.determinant(&*Matrix::of(&matrix.part(&rows, &columns)?)?)?
            } else {
                self.minor(matrix, &rows, &columns, &mut known)?
            };
            self.unary(if (i + j) % 2 == 0 { "+" } else { "-" }, &minor)
        })
    }

    /// The inverse by Cramer's rule. Its entries are polynomials if the determinant is a constant.
    pub fn inverse(&mut self, matrix: &Matrix) -> Outcome<Value> {
        let (adjugate, determinant) = (self.adjugate(matrix)?, self.determinant(matrix)?);
        self.matrices("/", &adjugate, &determinant)
    }

    /// Bareiss's elimination, in which every entry is a minor, so that every division is exact.
    fn bareiss(&mut self, matrix: &Matrix) -> Outcome<Value> {
        let mut rows: Vec<Vec<Value>> = matrix
            .entries
            .chunks(matrix.columns)
            .map(Vec::from)
            .collect();
        let (mut previous, mut sign) = (Value::Int(1), 1);
        for column in 0..matrix.columns {
            let Some(place) = rows.iter().position(|row| !is_zero(&row[column])) else {
                return Ok(rows[0][column].clone());
            };
            sign *= if place.is_multiple_of(2) { 1 } else { -1 };
            previous = self.eliminate(&mut rows, place, column, &previous)?;
        }
        self.scalars("*", &Value::Int(sign), &previous)
    }

    /// The rank over the field of fractions, by the same elimination.
    pub fn rank(&mut self, matrix: &Matrix) -> Outcome<usize> {
        let mut rows: Vec<Vec<Value>> = matrix
            .entries
            .chunks(matrix.columns.max(1))
            .map(Vec::from)
            .collect();
        let (mut previous, mut rank) = (Value::Int(1), 0);
        for column in 0..matrix.columns {
            if let Some(place) = rows.iter().position(|row| !is_zero(&row[column])) {
                previous = self.eliminate(&mut rows, place, column, &previous)?;
                rank += 1;
            }
        }
        Ok(rank)
    }

    /// Takes out the row at `place`, and with it clears `column` in the others. Returns the pivot.
    fn eliminate(
        &mut self,
        rows: &mut Vec<Vec<Value>>,
        place: usize,
        column: usize,
        previous: &Value,
    ) -> Outcome<Value> {
        let pivot = rows.remove(place);
        self.step((rows.len() * (pivot.len() - column) / PRODUCTS_PER_STEP) as u64)?;
        for row in rows {
            for j in column + 1..pivot.len() {
                let kept = self.scalars("*", &pivot[column], &row[j])?;
                let taken = self.scalars("*", &row[column], &pivot[j])?;
                let difference = self.scalars("-", &kept, &taken)?;
                row[j] = self.scalars("/", &difference, previous)?;
            }
        }
        Ok(pivot[column].clone())
    }

    /// The ideal of the minors of this size.
    pub fn minors(&mut self, matrix: &Value, size: &Value) -> Outcome<Generators> {
        self.all_minors(matrix, size, Minors::default())
    }

    pub fn permanents(&mut self, matrix: &Value, size: &Value) -> Outcome<Generators> {
        let unsigned = Minors {
            are_unsigned: true,
            ..Minors::default()
        };
        self.all_minors(matrix, size, unsigned)
    }

    fn all_minors(
        &mut self,
        matrix: &Value,
        size: &Value,
        mut known: Minors,
    ) -> Outcome<Generators> {
        let (entries, size, mut all) = (Matrix::of(matrix)?, size.size()?, Vec::new());
        let row_sets = subsets(entries.rows, size)?;
        for columns in subsets(entries.columns, size)? {
            for rows in &row_sets {
                all.push(self.minor(&entries, rows, &columns, &mut known)?);
            }
        }
        // This is Macaulay2's order. Singular's order and signs depend on the pivots that it picks.
        let is_exact = !self.is_singular();
        let ideal = self.ideal_of(matrix, all)?;
        Ok(if is_exact { ideal } else { ideal.rearranged() })
    }

    /// The ideal of the Pfaffians of this size, of a skew-symmetric matrix.
    pub fn pfaffians(&mut self, matrix: &Value, size: &Value) -> Outcome<Generators> {
        let entries = Matrix::of(matrix)?;
        let (side, opposite) = (entries.side()?, self.unary("-", &entries.transposed()?)?);
        if !self.equal(matrix, &opposite)? {
            return refuse!("the matrix is not skew-symmetric");
        }
        let all = subsets(side, size.size()?)?
            .iter()
            .map(|rows| self.pfaffian(&entries, rows))
            .collect::<Outcome<_>>()?;
        Ok(self.ideal_of(matrix, all)?.rearranged())
    }

    /// The ideal of those values that are not zero, which were computed from `matrix`.
    fn ideal_of(&self, matrix: &Value, mut all: Vec<Value>) -> Outcome<Generators> {
        let Some(space) = matrix.space().or(self.space.as_ref().ok()) else {
            return refuse!("the entries of this matrix lie in no polynomial ring");
        };
        all.retain(|value| !is_zero(value));
        Generators::gather(space, &all)
    }

    /// The expansion along the first row.
    fn pfaffian(&mut self, matrix: &Matrix, rows: &[usize]) -> Outcome<Value> {
        let Some((&first, rest)) = rows.split_first() else {
            return Ok(Value::Int(1));
        };
        self.step(1 + rows.len() as u64 / 8)?;
        let mut terms = Vec::new();
        for (index, &other) in rest
            .iter()
            .enumerate()
            .filter(|(_, other)| !is_zero(matrix.get(first, **other)))
        {
            let cofactor = self.pfaffian(matrix, &[&rest[..index], &rest[index + 1..]].concat())?;
            terms.push(self.signed_product(index, matrix.get(first, other), &cofactor)?);
        }
        self.total(terms)
    }

    fn signed_product(&mut self, index: usize, entry: &Value, cofactor: &Value) -> Outcome<Value> {
        let entry = self.unary(if index.is_multiple_of(2) { "+" } else { "-" }, entry)?;
        self.binary("*", &entry, cofactor)
    }

    /// Laplace's expansion along the first row. It needs no division, and shares the smaller minors.
    fn minor(
        &mut self,
        matrix: &Matrix,
        rows: &[usize],
        columns: &[usize],
        known: &mut Minors,
    ) -> Outcome<Value> {
        let Some((&row, lower)) = rows.split_first() else {
            return Ok(Value::Int(1));
        };
        let key = (rows.to_vec(), columns.to_vec());
        if let Some(minor) = known.known.get(&key) {
            return Ok(minor.clone());
        }
        self.step(1 + rows.len() as u64 / 8)?;
        let mut terms = vec![self.binary("*", matrix.get(row, 0), &Value::Int(0))?];
        for (index, &column) in columns
            .iter()
            .enumerate()
            .filter(|(_, column)| !is_zero(matrix.get(row, **column)))
        {
            let cofactor = self.minor(
                matrix,
                lower,
                &[&columns[..index], &columns[index + 1..]].concat(),
                known,
            )?;
            let index = if known.are_unsigned { 0 } else { index };
            terms.push(self.signed_product(index, matrix.get(row, column), &cofactor)?);
        }
        let minor = self.total(terms)?;
        known.known.insert(key, minor.clone());
        Ok(minor)
    }
}
