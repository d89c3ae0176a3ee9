//! The operators that only Macaulay2 has, or gives a meaning of its own.

use std::rc::Rc;
use std::sync::Arc;

use super::ring::field;
use super::symbols::{integer_range, name_of, name_range, subscripted};
use crate::field::{AnyField, Scalar};
use crate::input::data::generators::Generators;
use crate::input::data::matrix::Matrix;
use crate::input::data::value::{Shape, Value, position};
use crate::input::eval::{Machine, exponent, numbers};
use crate::input::fault::{Outcome, refuse};
use crate::input::limits::check_entries;
use crate::input::syntax::Operator;

/// An index from 0, or a negative one that counts from the end.
pub fn place(index: &Value, len: usize) -> Outcome<usize> {
    let index = index.int()?;
    position(
        if index < 0 && index.unsigned_abs() <= len as u64 {
            index + len as i64
        } else {
            index
        },
        0,
        len,
    )
}

pub fn places(indices: &Value, len: usize) -> Outcome<Vec<usize>> {
    indices
        .leaves()
        .iter()
        .map(|index| place(index, len))
        .collect()
}

/// Whether Macaulay2 has this number in QQ. A small integer of ZZ is always a [`Value::Int`].
fn is_fraction(value: &Value) -> bool {
    matches!(value, Value::Number(q) if !q.is_integer() || q.numer().to_i64().is_some())
}

/// Arithmetic on numbers, where 14/2 stays in QQ although it is whole.
pub fn arithmetic(operator: Operator, a: &Value, b: &Value) -> Outcome<Value> {
    let has_fraction = is_fraction(a) || is_fraction(b);
    match operator {
        "//" if has_fraction => arithmetic("/", a, b),
        "%" if has_fraction => refuse!(
            "`%` is understood for integers, and a quotient such as 14/2 is none in Macaulay2"
        ),
        _ if has_fraction || operator == "/" => {
            Ok(Value::Number(Rc::new(numbers(operator, a, b)?)))
        }
        _ => numbers(operator, a, b).map(Value::number),
    }
}

impl Machine<'_> {
    pub fn m2_operator(
        &mut self,
        operator: Operator,
        a: &Value,
        b: &Value,
    ) -> Outcome<Option<Value>> {
        use Value::{Function, Int, List, Ring, Symbol, Text};
        Ok(Some(match (operator, a, b) {
            ("=>", ..) => Value::list(Shape::Option, vec![a.clone(), b.clone()])?,
            ("^", Ring(space), Int(_)) => Value::Free(space.clone(), b.size()?),
            ("^", Ring(space), List(Shape::List, degrees)) => Value::Free(
                space.clone(),
                degrees.items.iter().map(|own| own.spread().len()).sum(),
            ),
            ("===" | "=!=", ..) => {
                let same = match (a, b) {
                    (Ring(a), Ring(b)) => Arc::ptr_eq(a, b),
                    (Value::Nothing, _) | (_, Value::Nothing) => a.kind() == b.kind(),
                    (Value::Ideal(_), _) => return Ok(None),
                    _ => a.kind() == b.kind() && self.equal(a, b)?,
                };
                Value::Bool(same == (operator == "==="))
            }
            (".." | "..<", ..) => self.range(a, b, operator == "..<")?,
            (":", Int(_), _) => Value::list(Shape::Sequence, vec![b.clone(); a.size()?])?,
            ("_" | "#", List(_, list), Int(_)) => {
                self.check_pick(a)?;
                list.items[place(b, list.items.len())?].clone()
            }
            ("#?", List(_, list), Int(_)) => Value::Bool(place(b, list.items.len()).is_ok()),
            ("_", ..) => return self.subscript(a, b),
            ("/", Symbol(name), Int(_) | Value::Number(_)) if &**name == "ZZ" => {
                match b.integer()? {
                    p if p == 0 => return refuse!("`ZZ/0` is not a field"),
                    p => field(AnyField::of_characteristic(&p).or_else(|error| {
                        self.setting
                            .overrides
                            .field
                            .as_ref()
                            .map(|_| AnyField::Rational)
                            .ok_or(error)
                    })?)?,
                }
            }
            ("/", Ring(space), _) => Ring(
                space.quotient(
                    Generators::of(space, b)?
                        .given
                        .iter()
                        .map(|f| (**f).clone()),
                )?,
            ),
            ("**", Ring(a), Ring(b)) => Machine::flat_ring(a, Some(b))?,
            ("**", Value::Matrix(a), Value::Matrix(b)) => {
                self.kronecker(a, b, |machine, a, b| machine.binary("*", a, b))?
            }
            ("**", ..) if a.is_scalar() => {
                return refuse!("`**` is a tensor product in Macaulay2: write a power with `^`");
            }
            ("/", List(shape, _), Function(..) | Symbol(_) | Value::Map(_)) => {
                Value::list(*shape, self.images(std::slice::from_ref(a), b)?)?.ordered_as([a])
            }
            ("\\", _, List(..)) => self.binary("/", b, a)?,
            ("//", _, Function(..) | Symbol(_)) => self.call(b, a)?,
            ("|", List(shape, left), List(_, right)) => {
                Value::list(*shape, [&left.items[..], &right.items].concat())?.ordered_as([a, b])
            }
            ("|", Text(a), Text(b)) => {
                check_entries(a.len() + b.len()).map(|()| Text(format!("{a}{b}").into()))?
            }
            ("|", Text(_), Int(n)) => self.binary("|", a, &Text(n.to_string().into()))?,
            ("|", Value::Matrix(a), Value::Matrix(b)) => a.beside(b)?,
            ("||", Value::Matrix(a), Value::Matrix(b)) => a.above(b)?,
            ("^", Value::Matrix(m), List(Shape::List, _)) => {
                m.part(&places(b, m.rows)?, &Vec::from_iter(0..m.columns))?
            }
            ("+" | "-", List(Shape::List, a), List(Shape::List, b))
                if a.items.len() == b.items.len() =>
            {
                Value::collect(
                    Shape::List,
                    a.items
                        .iter()
                        .zip(&b.items)
                        .map(|(a, b)| self.binary(operator, a, b)),
                )?
            }
            ("*", _, List(Shape::List, list)) if a.is_scalar() => Value::collect(
                Shape::List,
                list.items.iter().map(|item| self.binary("*", a, item)),
            )?,
            ("/", List(Shape::List, list), _) if b.is_scalar() => Value::collect(
                Shape::List,
                list.items.iter().map(|item| self.binary("/", item, b)),
            )?,
            ("==" | "!=", Value::Matrix(m), Int(0)) => {
                self.binary(operator, a, &Matrix::value(m.rows, m.columns, Vec::new())?)?
            }
            _ => return Ok(None),
        }))
    }

    fn range(&mut self, first: &Value, last: &Value, is_open: bool) -> Outcome<Value> {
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

    fn subscript(&mut self, a: &Value, b: &Value) -> Outcome<Option<Value>> {
        use Value::{Element, Int, List, Ring, Symbol};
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
            (List(..), List(..)) if a.is_unordered() && self.check_pick(a).is_err() => {
                return self.check_pick(a).map(|()| None);
            }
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
