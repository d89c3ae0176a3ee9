//! Matrices of numbers or polynomials, as data. Their arithmetic is in `eval/linear.rs`.

use std::rc::Rc;

use super::expand::binomial;
use super::value::{Value, common_space};
use crate::input::fault::{Outcome, refuse};
use crate::input::limits::check_entries;

/// The entries are all numbers, or all elements of one ring. They are stored row by row.
#[derive(Clone)]
pub struct Matrix {
    pub rows: usize,
    pub columns: usize,
    pub entries: Vec<Value>,
}

impl Matrix {
    /// Missing entries at the end are zero.
    pub fn value(rows: usize, columns: usize, mut entries: Vec<Value>) -> Outcome<Value> {
        check_entries(rows.saturating_mul(columns))?;
        if entries.len() > rows * columns {
            return refuse!(
                "{} entries do not fit a matrix of size {rows} x {columns}",
                entries.len()
            );
        }
        if let Some(entry) = entries.iter().find(|entry| !entry.is_scalar()) {
            return entry.mismatch("a number or a polynomial");
        }
        let mut zero = Value::Int(0);
        if let Some(space) = common_space(&entries) {
            for entry in entries.iter_mut().chain([&mut zero]) {
                *entry = Value::Element(space.clone(), entry.polynomial(&space)?);
            }
        }
        entries.resize(rows * columns, zero);
        Ok(Value::Matrix(Rc::new(Matrix {
            rows,
            columns,
            entries,
        })))
    }

    pub fn build(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> Outcome<Value>,
    ) -> Outcome<Value> {
        check_entries(rows.saturating_mul(columns))?;
        Matrix::value(
            rows,
            columns,
            (0..rows * columns)
                .map(|i| entry(i / columns, i % columns))
                .collect::<Outcome<_>>()?,
        )
    }

    pub fn diagonal(rows: usize, columns: usize, entry: impl Fn(usize) -> Value) -> Outcome<Value> {
        Matrix::build(rows, columns, |i, j| {
            Ok(if i == j { entry(i) } else { Value::Int(0) })
        })
    }

    /// A matrix as it is, an ideal as a row, a list as a column, and a polynomial as a single entry.
    pub fn of(value: &Value) -> Outcome<Rc<Matrix>> {
        let built = match value {
            Value::Matrix(matrix) => return Ok(matrix.clone()),
            Value::Ideal(ideal) => ideal
                .values()
                .and_then(|row| Matrix::value(1, row.len(), row)),
            Value::List(_, list) => Matrix::value(list.items.len(), 1, list.items.clone()),
            _ => Matrix::value(1, 1, vec![value.clone()]),
        };
        Matrix::of(&built?)
    }

    pub fn get(&self, row: usize, column: usize) -> &Value {
        &self.entries[row * self.columns + column]
    }

    pub fn transposed(&self) -> Outcome<Value> {
        Matrix::build(self.columns, self.rows, |i, j| Ok(self.get(j, i).clone()))
    }

    /// The rows and columns with these indices, which must be in range.
    pub fn part(&self, rows: &[usize], columns: &[usize]) -> Outcome<Value> {
        Matrix::build(rows.len(), columns.len(), |i, j| {
            Ok(self.get(rows[i], columns[j]).clone())
        })
    }

    pub fn beside(&self, right: &Matrix) -> Outcome<Value> {
        if self.rows != right.rows {
            return self.misfit(right);
        }
        let entry = |i, j: usize| {
            j.checked_sub(self.columns)
                .map_or_else(|| self.get(i, j), |j| right.get(i, j))
                .clone()
        };
        Matrix::build(self.rows, self.columns + right.columns, |i, j| {
            Ok(entry(i, j))
        })
    }

    pub fn above(&self, lower: &Matrix) -> Outcome<Value> {
        if self.columns != lower.columns {
            return self.misfit(lower);
        }
        Matrix::value(
            self.rows + lower.rows,
            self.columns,
            [&self.entries[..], &lower.entries].concat(),
        )
    }

    pub fn misfit<T>(&self, other: &Matrix) -> Outcome<T> {
        refuse!(
            "matrices of sizes {} x {} and {} x {} do not fit",
            self.rows,
            self.columns,
            other.rows,
            other.columns
        )
    }

    pub fn side(&self) -> Outcome<usize> {
        if self.rows == self.columns {
            Ok(self.rows)
        } else {
            refuse!("the matrix is not square")
        }
    }
}

/// The subsets of `0..n` with `k` elements, ordered by their largest elements.
pub fn subsets(n: usize, k: usize) -> Outcome<Vec<Vec<usize>>> {
    if k > n {
        return Ok(Vec::new());
    }
    check_entries((binomial(n as f64, k as f64) * k as f64) as usize)?;
    let (mut subset, mut all): (Vec<usize>, _) = ((0..k).collect(), Vec::new());
    loop {
        all.push(subset.clone());
        let Some(raised) =
            (0..k).find(|&i| subset[i] + 1 < subset.get(i + 1).map_or(n, |&next| next))
        else {
            return Ok(all);
        };
        subset[raised] += 1;
        (0..raised).for_each(|i| subset[i] = i);
    }
}
