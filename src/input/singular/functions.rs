//! The way from the name of a function of Singular to its family, and the functions on lists and matrices.

use super::library::type_name;
use super::types::flat;
use crate::input::data::generators::Listing;
use crate::input::data::matrix::Matrix;
use crate::input::data::value::{Shape, Value, position};
use crate::input::eval::{Machine, over_integers};
use crate::input::fault::{Outcome, refuse};

/// The functions whose values are the same under a local order.
const ORDER_FREE: &str = "var par diff jacob subst substitute jet homog coeffs resultant maxideal cyclic katsura genericmat symmat skewmat diag power tensor compress variables rvar monomial";
/// The functions whose values differ for two polynomials that are equal in a quotient ring.
const READS_TERMS: &str = "deg leadexp lead leadmonom leadcoef normalize cleardenom jet coeffs coef resultant homog \
    diff jacob subst substitute variables nselect";

/// The functions whose values depend on the generators of their first argument, and not only on its ideal.
const READS_GENERATORS: &str =
    "matrix transpose concat sum product diff jet reduce NF lead variables";

impl Machine<'_> {
    /// `None` if there is no such function, or none for such arguments.
    pub fn builtin(&mut self, name: &str, arguments: &[Value]) -> Outcome<Option<Value>> {
        if READS_GENERATORS.split(' ').any(|word| word == name) {
            self.inspect_ideals(&arguments[..arguments.len().min(1)])?;
        }
        if let Some(value) = self.of_collections(name, arguments)? {
            return Ok(Some(value));
        }
        if let Some(value) = self.integer_function(name, arguments)? {
            return Ok(Some(value));
        }
        let space = self.space.clone()?;
        if !ORDER_FREE.split(' ').any(|word| word == name) {
            space.check_order()?;
        }
        if self.singular.reduces_in_quotients
            && !space.relations.is_empty()
            && READS_TERMS.split(' ').any(|word| word == name)
        {
            return refuse!(
                "after `option(qringNF)`, the value of `{name}` depends on when Singular reduces a polynomial"
            );
        }
        if space.ring.has_integers
            && let Some(value) = self.of_integer_ideals(&space, name, arguments)?
        {
            return Ok(Some(value));
        }
        for family in [Self::of_polynomials, Self::of_ideals, Self::of_libraries] {
            if let Some(value) = family(self, &space, name, arguments)? {
                if space.ring.has_integers {
                    over_integers::check_function(name)?;
                }
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    fn of_collections(&mut self, name: &str, arguments: &[Value]) -> Outcome<Option<Value>> {
        use Value::{Ideal, List, Ring};
        let places = |list: &Value, len| {
            list.ints()?
                .iter()
                .map(|&i| position(i, 1, len))
                .collect::<Outcome<Vec<_>>>()
        };
        Ok(Some(match (name, arguments) {
            ("matrix", [Value::Matrix(m), rows, columns]) => {
                let entry = |i, j| {
                    Ok(if i < m.rows && j < m.columns {
                        m.get(i, j).clone()
                    } else {
                        Value::Int(0)
                    })
                };
                self.matrix(
                    name,
                    None,
                    &[Matrix::build(rows.size()?, columns.size()?, entry)?],
                )?
            }
            ("matrix" | "intmat", [entries, rows, columns]) => {
                let (mut entries, size) = (
                    flat(std::slice::from_ref(entries))?,
                    (rows.size()?, columns.size()?),
                );
                entries.truncate(size.0 * size.1);
                self.matrix(name, Some(size), &entries)?
            }
            ("matrix", [Ideal(_)]) => self.matrix(name, None, arguments)?,
            ("typeof", [value]) => type_name(value)?,
            ("changeord", [List(Shape::List, blocks)]) => self.reordered_ring(&blocks.items)?,
            ("ideal", [Ring(space)])
                if self
                    .space
                    .as_ref()
                    .is_ok_and(|own| std::sync::Arc::ptr_eq(own, space))
                    && space.relations.is_empty() =>
            {
                self.convert(name, &[])?
            }
            ("list", _) => Value::list(Shape::List, arguments.to_vec())?,
            (
                "int" | "bigint" | "number" | "poly" | "ideal" | "intvec" | "intmat" | "matrix"
                | "string",
                _,
            ) => self.convert(name, arguments)?,
            ("size", [Ideal(ideal)]) if ideal.listing == Listing::Exact => {
                Value::count(ideal.count_nonzero())
            }
            ("ncols", [Ideal(ideal)]) if ideal.listing == Listing::Exact => {
                Value::count(ideal.given.len().max(1))
            }
            ("size", [Ideal(ideal)]) => Value::count(
                self.inspect(ideal)?
                    .iter()
                    .filter(|f| f.rational().is_none_or(|q| q != 0))
                    .count(),
            ),
            ("size", [List(_, list)]) | ("nrows", [List(Shape::Vector, list)]) => {
                Value::count(list.items.len())
            }
            ("size", [Value::Matrix(m)]) => Value::count(m.entries.len()),
            ("size", [Value::Element(_, f)]) => Value::count(f.len()),
            ("size", [Value::Text(text)]) => Value::count(text.len()),
            ("ncols", [Ideal(ideal)]) => Value::count(self.generators(ideal)?.len()),
            ("ncols", [Value::Matrix(m)]) => Value::count(m.columns),
            ("nrows", [Value::Matrix(m)]) => Value::count(m.rows),
            ("nvars", [Ring(space)]) => Value::count(space.width()),
            ("npars", [Ring(space)]) => Value::count(space.ground.parameters.len()),
            ("char", [Ring(space)]) => Value::number(space.ring.field.characteristic()),
            ("insert" | "delete", [list, ..]) if list.is_unordered() => {
                return list.mismatch("a list whose order is known");
            }
            ("insert", [List(Shape::List, list), item, after @ ..]) if after.len() <= 1 => {
                let place = position(
                    after.first().map_or(Ok(0), Value::int)?,
                    0,
                    list.items.len() + 1,
                )?;
                Value::list(
                    Shape::List,
                    [
                        &list.items[..place],
                        std::slice::from_ref(item),
                        &list.items[place..],
                    ]
                    .concat(),
                )?
            }
            ("delete", [List(shape, list), Value::Int(index)]) => {
                let place = position(*index, 1, list.items.len())?;
                Value::list(
                    *shape,
                    [&list.items[..place], &list.items[place + 1..]].concat(),
                )?
            }
            ("delete", [Ideal(ideal), Value::Int(index)])
                if ideal.listing == Listing::Exact && ideal.given.len() > 1 =>
            {
                let mut all = ideal.values()?;
                all.remove(position(*index, 1, all.len())?);
                self.convert("ideal", &all)?
            }
            ("sum" | "product", [all, chosen @ ..]) if chosen.len() <= 1 => {
                let mut all = if let List(_, list) = all {
                    list.items.clone()
                } else {
                    flat(&arguments[..1])?
                };
                if let [chosen] = chosen {
                    all = places(chosen, all.len())?
                        .iter()
                        .map(|&i| all[i].clone())
                        .collect();
                }
                if name == "sum" {
                    self.total(all)?
                } else {
                    self.multiply_all(&all)?
                }
            }
            ("transpose", [m @ (Value::Matrix(_) | List(Shape::Vector, _) | Ideal(_))]) => {
                Matrix::of(m)?.transposed()?
            }
            ("det", [Value::Matrix(m)]) => self.determinant(m)?,
            ("trace", [Value::Matrix(m)]) => self.trace(m)?,
            ("minor", [m @ Value::Matrix(_), size]) => self.minors(m, size)?.into(),
            ("submat", [Value::Matrix(m), rows, columns]) => {
                m.part(&places(rows, m.rows)?, &places(columns, m.columns)?)?
            }
            ("concat", [first, rest @ ..]) => rest.iter().try_fold(first.clone(), |m, next| {
                Matrix::of(&m)?.beside(&*Matrix::of(next)?)
            })?,
            ("unitmat", [n]) => self.matrix(
                "matrix",
                None,
                &[Matrix::diagonal(n.size()?, n.size()?, |_| Value::Int(1))?],
            )?,
            ("flatten", [Value::Matrix(_)]) => self.convert("ideal", arguments)?,
            ("ERROR", [Value::Text(text)]) => {
                return self.stop(text).map(Some);
            }
            _ => return Ok(None),
        }))
    }
}
