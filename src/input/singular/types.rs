//! Singular's types: the conversions that a declaration, an assignment or a cast makes.

use std::rc::Rc;

use super::operators::machine_int;
use crate::input::data::generators::Generators;
use crate::input::data::matrix::Matrix;
use crate::input::data::space::Space;
use crate::input::data::transfer::{Image, RingMap};
use crate::input::data::value::{Shape, Value};
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, refuse};
use crate::input::limits::check_entries;

/// The type that `def` takes from a value.
pub fn type_of(value: &Value) -> &'static str {
    match value {
        Value::Int(_) => "int",
        Value::Number(_) => "bigint",
        Value::Element(..) => "poly",
        Value::Ideal(_) => "ideal",
        Value::Matrix(_) if value.space().is_some() => "matrix",
        Value::Matrix(_) => "intmat",
        Value::List(Shape::Vector, _) => "intvec",
        Value::Lazy(lazy) if lazy.is_ideal() => "ideal",
        Value::List(..) | Value::Lazy(_) => "list",
        Value::Text(_) => "string",
        Value::Map(_) => "map",
        _ => "def",
    }
}

pub fn belongs_to_ring(type_name: &str) -> bool {
    matches!(
        type_name,
        "number" | "poly" | "ideal" | "matrix" | "map" | "module" | "vector" | "resolution"
    )
}

impl Machine<'_> {
    /// The value of a type from a list of values. An empty list gives its default.
    pub fn convert(&mut self, type_name: &str, values: &[Value]) -> Outcome<Value> {
        let integer = |value: &Value| {
            value
                .rational()
                .map_or_else(|| value.integer(), |q| Value::number(q).integer())
        };
        match (type_name, values) {
            ("int" | "bigint" | "number" | "poly" | "ideal" | "intvec", []) => {
                self.convert(type_name, &[Value::Int(0)])
            }
            // Only a value of the wanted type is handed over while it is lazy.
            (_, [value @ Value::Lazy(_)]) => Ok(value.clone()),
            ("map", []) => self.map(&self.space.clone()?, &[]),
            ("map", [map @ Value::Map(_)]) => Ok(map.clone()),
            ("int", [value]) => machine_int(integer(value)?.to_i64()),
            ("bigint", [value]) => Ok(self.large(integer(value)?)),
            ("number" | "poly", [value]) => {
                let space = self.space.clone()?;
                match value.polynomial(&space)? {
                    f if type_name == "number" && f.as_constant().is_none() => {
                        value.mismatch("a number")
                    }
                    f => Ok(Value::Element(space, f)),
                }
            }
            ("ideal", [Value::Ideal(ideal)]) => {
                Ok(Generators::of(&self.space.clone()?, &values[0])
                    .map(|_| ideal.copy())?
                    .into())
            }
            ("ideal", _) => Generators::of_values(&self.space.clone()?, values),
            ("intvec", _) => Value::collect(
                Shape::Vector,
                flat(values)?.iter().map(|n| machine_int(Some(n.int()?))),
            ),
            ("list", [list @ Value::List(Shape::List, _)]) => Ok(list.clone()),
            ("list", _) => Value::list(Shape::List, values.iter().map(settled).collect()),
            ("string", _) => {
                let text = values.iter().map(spelling).collect::<Outcome<String>>()?;
                check_entries(text.len()).map(|()| Value::Text(text.into()))
            }
            ("matrix", [Value::Ideal(ideal)]) if ideal.listed()?.len() > 1 => refuse!(
                "Singular keeps only the first generator of an ideal in a matrix that has no size: write matrix(...) around the ideal"
            ),
            ("matrix" | "intmat" | "bigintmat", _) => self.matrix(type_name, None, values),
            ("map", [Value::Ring(source), images @ ..]) => self.map(source, images),
            ("def", []) => Ok(Value::Nothing),
            ("def", [value])
            | ("proc", [value @ Value::Function(..)])
            | ("ring" | "qring", [value @ Value::Ring(_)]) => Ok(value.clone()),
            ("module" | "vector" | "link" | "resolution", _) => {
                refuse!("the type `{type_name}` is not understood")
            }
            (_, [value]) => value.mismatch(&format!("a value of the type `{type_name}`")),
            _ => refuse!(
                "the type `{type_name}` takes one value, not {}",
                values.len()
            ),
        }
    }

    pub(super) fn map(&self, source: &std::sync::Arc<Space>, images: &[Value]) -> Outcome<Value> {
        let target = self.space.clone()?;
        let images = Generators::gather(&target, images)?
            .given
            .into_iter()
            .map(|f| Image::Polynomial(Rc::unwrap_or_clone(f)));
        Ok(Value::Map(Rc::new(RingMap::to_images(
            source, &target, images,
        ))))
    }

    /// A matrix keeps its own size. Anything else fills a matrix of the given size row by row.
    pub(super) fn matrix(
        &mut self,
        type_name: &str,
        size: Option<(usize, usize)>,
        values: &[Value],
    ) -> Outcome<Value> {
        self.inspect_ideals(values)?;
        let mut entries = flat(values)?;
        let (rows, columns) = match (values, size) {
            ([Value::Matrix(matrix)], _) => (matrix.rows, matrix.columns),
            (_, Some(size)) => size,
            ([Value::List(..)], None) => (entries.len(), 1),
            ([Value::Ideal(_)], None) => (1, entries.len().max(1)),
            _ => (1, 1),
        };
        check_entries(rows.saturating_mul(columns))?;
        entries.resize(entries.len().max(rows * columns), Value::Int(0));
        let entry_type = type_name.strip_suffix("mat").unwrap_or("poly");
        let entries = entries
            .iter()
            .map(|entry| self.convert(entry_type, std::slice::from_ref(entry)));
        Matrix::value(rows, columns, entries.collect::<Outcome<_>>()?)
    }
}

/// In a list the result of `sat` is an ideal in every version of Singular.
fn settled(value: &Value) -> Value {
    if let Value::Ideal(ideal) = value {
        ideal.copy().into()
    } else {
        value.clone()
    }
}

/// The numbers and polynomials in ideals, matrices and lists.
pub fn flat(values: &[Value]) -> Outcome<Vec<Value>> {
    let mut all = Vec::new();
    for value in values.iter().flat_map(Value::leaves) {
        match value {
            Value::Ideal(ideal) => all.extend(ideal.values()?),
            Value::Matrix(matrix) => all.extend_from_slice(&matrix.entries),
            value => all.push(value),
        }
        check_entries(all.len())?;
    }
    Ok(all)
}

fn spelling(value: &Value) -> Outcome<String> {
    match value {
        Value::Text(text) => Ok(text.to_string()),
        _ => value.integer().map(|n| n.to_string()),
    }
}
