//! Macaulay2's `_` and `..`, whose meanings depend on the kinds of their operands.

use std::rc::Rc;
use std::sync::Arc;

use super::operators::{place, places};
use super::symbols::{integer_range, name_of, name_range, subscripted};
use crate::field::Scalar;
use crate::input::data::value::{Shape, Value};
use crate::input::eval::{Machine, exponent};
use crate::input::fault::{Outcome, refuse};

impl Machine<'_> {
    pub(super) fn range(&mut self, first: &Value, last: &Value, is_open: bool) -> Outcome<Value> {
        let mut all = match (first, last) {
            (Value::Int(_) | Value::Number(_), _) => integer_range(first, last)?,
            (Value::List(..), _) if !is_open => integer_range(first, last)?,
            _ => {
                let (from, to) = (name_of(first)?, name_of(last)?);
                if is_open && from.contains(',') {
                    return refuse!("`..<` is not understood for several subscripts");
                }
                // Between two variables of one ring, the range runs over that ring's variables.
                let space = first
                    .space()
                    .filter(|&space| last.space().is_some_and(|other| Arc::ptr_eq(space, other)));
                let value = |name: Rc<str>| match space
                    .and_then(|space| Some((space, space.atom(&name)?)))
                {
                    Some((space, atom)) => Value::element(space, space.polynomial(atom)),
                    None => Value::Symbol(name),
                };
                name_range(&from, &to)?.into_iter().map(value).collect()
            }
        };
        all.truncate(all.len().saturating_sub(is_open.into()));
        Value::list(Shape::Sequence, all)
    }

    pub(super) fn subscript(&mut self, a: &Value, b: &Value) -> Outcome<Option<Value>> {
        use Value::{Element, Int, List, Ring, Symbol};
        self.check_pick(a)?;
        self.visit_in_order(b);
        Ok(Some(match (a, b) {
            (Int(_) | Value::Number(_), Symbol(name)) if &**name == "ZZ" => a.clone(),
            (Int(_) | Value::Number(_), Ring(space)) => {
                Element(space.clone(), a.polynomial(space)?)
            }
            (Element(own, _), Ring(space)) if space.includes(own) => {
                Element(space.clone(), a.polynomial(space)?)
            }
            (Symbol(_) | Element(..) | Value::Text(_), Ring(space))
            | (Ring(space), Symbol(_) | Value::Text(_)) => {
                let name = name_of(if matches!(a, Ring(_)) { b } else { a })?;
                let Some(atom) = space.atom(&name) else {
                    return Symbol(name).mismatch("a variable of the ring");
                };
                Value::element(space, space.polynomial(atom))
            }
            (Symbol(_) | Element(..), _) => self.m2_name(&subscripted(&name_of(a)?, b)?)?,
            (Ring(space), Int(_)) if space.width() == 0 => {
                let parameters = &space.ground.parameters;
                Value::element(
                    space,
                    space
                        .ring
                        .constant(parameters[place(b, parameters.len())?].1.clone()),
                )
            }
            (Ring(space), Int(_)) => {
                Value::element(space, space.ring.variable(place(b, space.width())?))
            }
            (Ring(space), List(Shape::List, list)) if list.items.len() <= space.width() => {
                let mut monomial = list
                    .items
                    .iter()
                    .map(exponent)
                    .collect::<Outcome<Vec<_>>>()?;
                monomial.resize(space.width(), 0);
                Value::element(space, space.ring.term(&monomial, Scalar::ONE))
            }
            (Value::Ideal(ideal), Int(_)) => self
                .inspect_to_pick(ideal)
                .and_then(|all| Ok(all[place(b, all.len())?].clone()))?,
            (List(shape, list), List(..)) => Value::list(
                *shape,
                places(b, list.items.len())?
                    .iter()
                    .map(|&i| list.items[i].clone())
                    .collect(),
            )?,
            (Value::Matrix(m), List(Shape::Sequence, index)) if index.items.len() == 2 => m
                .get(
                    place(&index.items[0], m.rows)?,
                    place(&index.items[1], m.columns)?,
                )
                .clone(),
            (Value::Matrix(m), List(Shape::List, _)) => {
                m.part(&Vec::from_iter(0..m.rows), &places(b, m.columns)?)?
            }
            _ => return Ok(None),
        }))
    }

    /// `I_*` or `R_*`.
    pub fn m2_generator_list(&mut self, value: &Value) -> Outcome<Value> {
        match value {
            Value::Ideal(ideal) => Value::list(Shape::List, self.inspect(ideal)?),
            Value::Ring(space) => {
                let count = if space.width() == 0 {
                    space.ground.parameters.len()
                } else {
                    space.own
                };
                crate::input::limits::check_expansion(4.0 * (count * space.width()) as f64)?;
                Value::collect(
                    Shape::List,
                    (0..count).map(|i| self.binary("_", value, &Value::count(i))),
                )
            }
            _ => value.mismatch("an ideal or a ring"),
        }
    }
}
