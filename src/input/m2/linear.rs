//! Macaulay2's vectors, free modules, and the matrices that are derived from others.

use super::operators::{place, places};
use crate::input::data::generators::Generators;
use crate::input::data::matrix::{Matrix, subsets};
use crate::input::data::value::{Shape, Value, common_space};
use crate::input::eval::{Machine, exponent};
use crate::input::fault::{Outcome, refuse};
use crate::input::syntax::Operator;

/// The places below `len` that `indices` does not name.
fn others(indices: &Value, len: usize) -> Outcome<Vec<usize>> {
    let named = match indices {
        Value::Nothing => Vec::new(),
        _ => places(indices, len)?,
    };
    Ok((0..len).filter(|i| !named.contains(i)).collect())
}

fn vector(column: &Value) -> Outcome<Value> {
    Value::list(Shape::Vector, Matrix::of(column)?.entries.clone())
}

impl Machine<'_> {
    pub(super) fn linear_operator(
        &mut self,
        operator: Operator,
        a: &Value,
        b: &Value,
    ) -> Outcome<Option<Value>> {
        use Value::{Int, List};
        Ok(Some(match (operator, a, b) {
            ("_", Value::Matrix(m), Int(_)) => {
                vector(&m.part(&Vec::from_iter(0..m.rows), &[place(b, m.columns)?])?)?
            }
            ("+" | "-", List(Shape::Vector, _), List(Shape::Vector, _)) => {
                let [a, b] = [a, b].map(|own| Matrix::of(own).map(Value::Matrix));
                vector(&self.binary(operator, &a?, &b?)?)?
            }
            ("*", _, List(Shape::Vector, _)) => {
                vector(&self.binary(operator, a, &Value::Matrix(Matrix::of(b)?))?)?
            }
            ("^", Value::Matrix(m), Int(count @ ..0)) => {
                let inverse = self.inverse(m)?;
                self.binary(
                    "^",
                    &inverse,
                    &Int(exponent(&Int(count.saturating_neg()))?.into()),
                )?
            }
            ("++", Value::Matrix(a), Value::Matrix(b)) => {
                let entry =
                    |i: usize, j: usize| match (i.checked_sub(a.rows), j.checked_sub(a.columns)) {
                        (None, None) => Ok(a.get(i, j).clone()),
                        (Some(i), Some(j)) => Ok(b.get(i, j).clone()),
                        _ => Ok(Int(0)),
                    };
                Matrix::build(a.rows + b.rows, a.columns + b.columns, entry)?
            }
            ("/", Value::Free(space, rank), Value::Ideal(_)) => {
                super::modules::free_modulo(space, *rank, b)?
            }
            ("//", Value::Matrix(m), _)
                if b.is_scalar() && a.space().is_some_and(|space| space.relations.is_empty()) =>
            {
                let is_number = b.rational().is_some();
                Matrix::build(m.rows, m.columns, |i, j| {
                    self.binary(if is_number { "/" } else { "//" }, m.get(i, j), b)
                })?
            }
            ("**", value @ Value::Matrix(_), ring @ Value::Ring(_))
            | ("**", ring @ Value::Ring(_), value @ Value::Matrix(_))
            | ("*", value @ Value::Ideal(_), ring @ Value::Ring(_)) => {
                self.m2_builtin("promote", &[value.clone(), ring.clone()])?
            }
            ("^", Value::Ring(space), Int(_)) => Value::Free(space.clone(), b.size()?),
            ("^", Value::Ring(space), List(Shape::List, degrees)) => Value::Free(
                space.clone(),
                degrees.items.iter().map(|own| own.spread().len()).sum(),
            ),
            _ => return Ok(None),
        }))
    }

    /// `map(target, source, entries)` between free modules.
    fn module_map(
        &mut self,
        target: &Value,
        source: &Value,
        entries: &Value,
    ) -> Outcome<Option<Value>> {
        let Value::Free(space, rows) = target else {
            return Ok(None);
        };
        let columns = if let Value::Free(_, columns) = source {
            Some(*columns)
        } else {
            None
        };
        let matrix = match (entries, columns) {
            (Value::Int(c), Some(columns)) if *c == 0 || *rows == columns => {
                Matrix::diagonal(*rows, columns, |_| entries.clone())?
            }
            (Value::Function(..), Some(columns)) => Matrix::build(*rows, columns, |i, j| {
                self.call(
                    entries,
                    &Value::list(Shape::Sequence, [i, j].map(Value::count).into())?,
                )
            })?,
            (Value::List(..) | Value::Matrix(_), _) => {
                self.m2_builtin("matrix", std::slice::from_ref(entries))?
            }
            _ => return Ok(None),
        };
        let own = Matrix::of(&matrix)?;
        if own.rows != *rows || columns.is_some_and(|columns| columns != own.columns) {
            return refuse!("the entries do not fit the ranks of these modules");
        }
        let entry = |i, j| {
            Ok(Value::Element(
                space.clone(),
                own.get(i, j).polynomial(space)?,
            ))
        };
        Matrix::build(own.rows, own.columns, entry).map(Some)
    }

    pub(super) fn of_modules(&mut self, name: &str, arguments: &[Value]) -> Outcome<Option<Value>> {
        use Value::{Free, List};
        Ok(Some(match (name, arguments) {
            ("map", [target, source, entries]) => return self.module_map(target, source, entries),
            ("source" | "target", [value @ Value::Matrix(m)]) => {
                let rank = if name == "source" { m.columns } else { m.rows };
                return Ok(value.space().map(|space| Free(space.clone(), rank)));
            }
            ("rank" | "numgens", [Free(_, rank)]) => Value::count(*rank),
            ("rank", [Value::Matrix(m)])
                if common_space(&m.entries).is_none_or(|space| space.relations.is_empty()) =>
            {
                Value::count(self.rank(m)?)
            }
            ("vector", [list @ List(Shape::List, _)]) => vector(list)?,
            ("matrix", [column @ List(Shape::Vector, _)]) => Value::Matrix(Matrix::of(column)?),
            ("entries", [List(Shape::Vector, list)]) => List(Shape::List, list.clone()),
            ("inverse", [Value::Matrix(m)]) => self.inverse(m)?,
            ("reshape", [Free(_, rows), Free(_, columns), Value::Matrix(m)])
                if rows * columns == m.entries.len() =>
            {
                Matrix::build(*rows, *columns, |i, j| {
                    let place = j * rows + i;
                    Ok(m.get(place % m.rows, place / m.rows).clone())
                })?
            }
            ("submatrix'", [Value::Matrix(m), rows @ .., columns]) if rows.len() <= 1 => {
                let rows = others(rows.first().unwrap_or(&Value::Nothing), m.rows)?;
                m.part(&rows, &others(columns, m.columns)?)?
            }
            ("exteriorPower", [size, Value::Matrix(m)]) => {
                let (rows, columns) = (
                    subsets(m.rows, size.size()?)?,
                    subsets(m.columns, size.size()?)?,
                );
                Matrix::build(rows.len(), columns.len(), |i, j| {
                    self.determinant(&*Matrix::of(&m.part(&rows[i], &columns[j])?)?)
                })?
            }
            ("symmetricPower", [degree, row @ Value::Matrix(m)]) if m.rows == 1 => {
                let Some(space) = row.space() else {
                    return Ok(None);
                };
                let row = Generators::of(space, row)?
                    .power(exponent(degree)?)?
                    .values()?;
                Matrix::value(1, row.len(), row)?
            }
            _ => return Ok(None),
        }))
    }
}
