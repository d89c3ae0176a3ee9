//! Macaulay2's functions on matrices.

use std::sync::Arc;

use super::operators::places;
use super::symbols::numbered;
use crate::input::data::generators::Generators;
use crate::input::data::matrix::Matrix;
use crate::input::data::space::{Space, variable_index};
use crate::input::data::value::{Shape, Value, position};
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, refuse};
use crate::input::syntax::{Kind, Node};
use crate::poly::Polynomial;

/// The block at a place. A 0 takes its size from the blocks in its row and in its column.
fn block(rows: &[Vec<Value>], i: usize, j: usize) -> Outcome<Value> {
    let size = |block: &Value| match block {
        Value::Matrix(m) => Some((m.rows, m.columns)),
        _ => None,
    };
    let beside = rows[i].iter().find_map(size);
    let above = rows.iter().filter_map(|row| row.get(j)).find_map(size);
    match (&rows[i][j], beside, above) {
        (Value::Int(0), Some((height, _)), Some((_, width))) => {
            Matrix::value(height, width, Vec::new())
        }
        (other, ..) => Ok(other.clone()),
    }
}

/// The matrix with these rows, whose entries may be blocks. Vectors are its columns.
fn from_rows(rows: &Value) -> Outcome<Value> {
    let has_columns = matches!(rows.items()?, [Value::List(Shape::Vector, _), ..]);
    let rows = rows.items()?.iter().map(|row| {
        Ok(row
            .items()?
            .iter()
            .flat_map(Value::spread)
            .cloned()
            .collect())
    });
    let rows: Vec<Vec<Value>> = rows.collect::<Outcome<_>>()?;
    let columns = rows.first().map_or(0, Vec::len);
    if rows
        .iter()
        .flatten()
        .all(|entry| !matches!(entry, Value::Matrix(_)))
    {
        if rows.iter().any(|row| row.len() != columns) {
            return refuse!("the rows of this matrix have different lengths");
        }
        let matrix = Matrix::value(rows.len(), columns, rows.concat())?;
        return if has_columns {
            Matrix::of(&matrix)?.transposed()
        } else {
            Ok(matrix)
        };
    }
    let filled = |i: usize| (0..rows[i].len()).map(|j| block(&rows, i, j)).collect();
    let rows: Vec<Vec<Value>> = (0..rows.len()).map(filled).collect::<Outcome<_>>()?;
    let glue = |blocks: &[Value], join: fn(&Matrix, &Matrix) -> Outcome<Value>| match blocks {
        [] => refuse!("a row of this matrix is empty"),
        [first, rest @ ..] => rest.iter().try_fold(first.clone(), |all, next| {
            join(&*Matrix::of(&all)?, &*Matrix::of(next)?)
        }),
    };
    glue(
        &rows
            .iter()
            .map(|row| glue(row, Matrix::beside))
            .collect::<Outcome<Vec<_>>>()?,
        Matrix::above,
    )
}

/// A matrix of the variables from `first` on.
fn generic(
    name: &str,
    space: &Arc<Space>,
    first: usize,
    rows: usize,
    columns: usize,
) -> Outcome<Value> {
    let variable = |offset: usize| {
        position((first + offset) as i64, 0, space.width()).map(|i| space.ring.variable(i))
    };
    // The entries before row `i` of a triangle whose first row has `width` of them.
    let before = |i: usize, width: usize| i * (2 * width + 1 - i) / 2;
    Matrix::build(rows, columns, |i, j| {
        let (low, high) = (i.min(j), i.max(j));
        let entry = match name {
            "genericMatrix" => variable(j * rows + i)?,
            "genericSymmetricMatrix" => variable(before(low, rows) + high - low)?,
            _ if i == j => space.ring.zero(),
            _ if i < j => variable(before(low, rows - 1) + high - low - 1)?,
            _ => space
                .ring
                .neg(&variable(before(low, rows - 1) + high - low - 1)?),
        };
        Ok(Value::element(space, entry))
    })
}

impl Machine<'_> {
    /// `id_(R^n)`.
    pub fn identity(&mut self, module: &Node) -> Outcome<Value> {
        if let [
            Node {
                kind: Kind::Chain(ring, rest),
                ..
            },
        ] = module.items()
            && let [("^", rank)] = &rest[..]
        {
            let (one, rank) = (
                self.evaluate(ring)
                    .and_then(|ring| self.binary("_", &Value::Int(1), &ring))?,
                self.evaluate(rank)?.size()?,
            );
            return Matrix::diagonal(rank, rank, |_| one.clone());
        }
        refuse!("`id` is understood only as in id_(R^3)")
    }

    pub(super) fn of_matrices(
        &mut self,
        name: &str,
        arguments: &[Value],
    ) -> Outcome<Option<Value>> {
        use Value::{Ideal, List, Ring};
        let chosen = |indices: &Value, len| {
            if matches!(indices, Value::Nothing) {
                Ok(Vec::from_iter(0..len))
            } else {
                places(indices, len)
            }
        };
        let rows_of = |m: &Matrix| {
            Value::collect(
                Shape::List,
                (0..m.rows).map(|i| {
                    Value::list(
                        Shape::List,
                        m.entries[i * m.columns..][..m.columns].to_vec(),
                    )
                }),
            )
        };
        Ok(Some(match (name, arguments) {
            ("matrix", [rows @ List(Shape::List, _)]) => from_rows(rows)?,
            ("matrix", [Ring(space), rows]) => self.moved(&from_rows(rows)?, space)?,
            ("matrix", [m @ Value::Matrix(_)]) => m.clone(),
            ("permanents", [size, m @ Value::Matrix(_)]) => self.permanents(m, size)?.into(),
            ("gens" | "generators" | "mingens", [Ideal(ideal)]) => {
                let row = if name == "mingens" {
                    self.inspect(&ideal.rearranged())?
                } else {
                    self.inspect(ideal)?
                };
                Matrix::value(1, row.len(), row)?
            }
            ("gens" | "generators", [Ring(_)]) => self.m2_generator_list(&arguments[0])?,
            ("vars", [Ring(_)]) => {
                Matrix::of(&self.m2_generator_list(&arguments[0])?)?.transposed()?
            }
            ("vars", [Value::Int(index)]) => numbered(*index),
            ("vars", [_, ..]) => Value::list(
                Shape::Sequence,
                Value::list(Shape::List, arguments.to_vec())?
                    .ints()?
                    .into_iter()
                    .map(numbered)
                    .collect(),
            )?,
            ("basis", [degree, Ring(space)])
                if (space.relations.is_empty() || space.own == space.width())
                    && !space.traits.is_multigraded
                    && space.degrees[..space.own].iter().all(|&d| d == 1) =>
            {
                let all = Generators::monomials(space, space.own, degree.size()?)?;
                let row = if space.relations.is_empty() {
                    all.values()?
                } else {
                    Generators::new(space, Vec::new())
                        .standard_among(all, self.setting.cx)?
                        .values()?
                };
                Matrix::value(1, row.len(), row)?
            }
            ("basis", [Value::Int(low @ 0..), high, ring @ Ring(space)])
                if space.ring.order.is_degrevlex() =>
            {
                // Macaulay2 lists each monomial before its multiples, with the first variable running slowest.
                let mut all = Vec::new();
                for degree in *low..=high.size()? as i64 {
                    let row = self.m2_builtin(name, &[Value::Int(degree), ring.clone()])?;
                    all.extend(Generators::of(space, &row)?.given.iter().cloned());
                    crate::input::limits::check_entries(all.len())?;
                }
                let factors = |f: &Polynomial| {
                    let powers = f.monomials().get(0).iter().enumerate();
                    powers
                        .flat_map(|(i, &e)| std::iter::repeat_n(i, e as usize))
                        .collect::<Vec<_>>()
                };
                all.sort_by_cached_key(|f| factors(f));
                Matrix::value(1, all.len(), Generators::new(space, all).values()?)?
            }
            (
                "genericMatrix" | "genericSymmetricMatrix" | "genericSkewMatrix",
                [Ring(space), rest @ ..],
            ) => {
                let (first, sizes) = match rest {
                    [first @ Value::Element(..), sizes @ ..] => {
                        (variable_index(&*first.polynomial(space)?)?, sizes)
                    }
                    _ => (0, rest),
                };
                match (name == "genericMatrix", sizes) {
                    (true, [rows, columns]) | (false, [rows @ columns]) => {
                        generic(name, space, first, rows.size()?, columns.size()?)?
                    }
                    _ => return Ok(None),
                }
            }
            ("diagonalMatrix", [Ring(space), list @ List(..)]) => {
                let diagonal = self.m2_builtin(name, std::slice::from_ref(list))?;
                self.moved(&diagonal, space)?
            }
            ("diagonalMatrix", [List(_, list)]) => {
                Matrix::diagonal(list.items.len(), list.items.len(), |i| {
                    list.items[i].clone()
                })?
            }
            ("entries", [Value::Matrix(m)]) => rows_of(m)?,
            ("flatten", [Value::Matrix(m)]) => Matrix::build(1, m.entries.len(), |_, k| {
                Ok(m.get(k % m.rows, k / m.rows).clone())
            })?,
            ("compress", [value @ Value::Matrix(_)]) => {
                let m = Matrix::of(&self.normal(value)?)?;
                let is_used =
                    |&j: &usize| (0..m.rows).any(|i| m.get(i, j).rational().is_none_or(|q| q != 0));
                m.part(
                    &Vec::from_iter(0..m.rows),
                    &Vec::from_iter((0..m.columns).filter(is_used)),
                )?
            }
            ("transpose" | "dual", [Value::Matrix(m)]) => m.transposed()?,
            ("transpose", [rows @ List(..)]) => {
                rows_of(&*Matrix::of(&Matrix::of(&from_rows(rows)?)?.transposed()?)?)?
            }
            ("det" | "determinant", [Value::Matrix(m)]) => self.determinant(m)?,
            ("trace", [Value::Matrix(m)]) => self.trace(m)?,
            ("minors", [size, m @ Value::Matrix(_)]) => self.minors(m, size)?.into(),
            ("pfaffians", [size, m @ Value::Matrix(_)]) => self.pfaffians(m, size)?.into(),
            ("numrows" | "numRows", [Value::Matrix(m)]) => Value::count(m.rows),
            ("numcols" | "numColumns", [Value::Matrix(m)]) => Value::count(m.columns),
            ("submatrix", [Value::Matrix(m), columns]) => m.part(
                &chosen(&Value::Nothing, m.rows)?,
                &chosen(columns, m.columns)?,
            )?,
            ("submatrix", [Value::Matrix(m), rows, columns]) => {
                m.part(&chosen(rows, m.rows)?, &chosen(columns, m.columns)?)?
            }
            _ => return Ok(None),
        }))
    }
}
