//! The operators that only Macaulay2 has, or gives a meaning of its own.

use std::rc::Rc;

use super::ring::field;
use crate::field::AnyField;
use crate::input::data::generators::Generators;
use crate::input::data::matrix::Matrix;
use crate::input::data::value::{Shape, Value, position};
use crate::input::eval::{Machine, numbers};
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
pub(super) fn is_fraction(value: &Value) -> bool {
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
        use Value::{Int, List, Ring, Symbol, Text};
        for family in [Self::table_operator, Self::linear_operator] {
            if let Some(value) = family(self, operator, a, b)? {
                return Ok(Some(value));
            }
        }
        if let Some(value) = super::fractions::fraction_operator(operator, a, b)? {
            return Ok(Some(value));
        }
        Ok(Some(match (operator, a, b) {
            ("=>", ..) => Value::list(Shape::Option, vec![a.clone(), b.clone()])?,
            ("@@", ..) => Value::list(Shape::Composition, vec![a.clone(), b.clone()])?,
            (">>", List(Shape::List, _), _) => {
                Value::list(Shape::WithOptions, vec![a.clone(), b.clone()])?
            }
            ("**", List(Shape::List, left), List(Shape::List, right)) => {
                super::combinatorics::pairs(&left.items, &right.items)?.ordered_as([a, b])
            }
            ("*", Value::Map(outer), Value::Map(inner)) => super::maps::composed(outer, inner)?,
            (".", Value::Map(_), Symbol(key)) if &**key == "matrix" => {
                self.m2_builtin(key, std::slice::from_ref(a))?
            }

            ("^", Value::Ideal(ideal), List(Shape::Array, power)) if power.items.len() == 1 => {
                self.bracket_power(ideal, &power.items[0])?
            }
            ("===" | "=!=", ..) => Value::Bool(self.is_same(a, b)? == (operator == "===")),
            ("//" | "%", Value::Element(_, f), _)
                if f.as_constant().is_some_and(|c| !c.is_zero()) && b.rational().is_some() =>
            {
                return super::identity::constant_or_number();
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
            ("/", List(shape, _), _) if b.is_callable() && *shape != Shape::Set => {
                Value::list(*shape, self.images(std::slice::from_ref(a), b)?)?.ordered_as([a])
            }
            ("\\", _, List(..)) => self.binary("/", b, a)?,
            ("\\\\", ..) if a.is_callable() => self.call(a, b)?,
            ("//", ..) if b.is_callable() => self.call(b, a)?,
            ("|", List(shape, left), List(_, right)) => {
                Value::list(*shape, [&left.items[..], &right.items].concat())?.ordered_as([a, b])
            }
            ("|", Text(a), Text(b)) => {
                check_entries(a.len() + b.len()).map(|()| Text(format!("{a}{b}").into()))?
            }
            ("|", Int(n), Text(_)) => self.binary("|", &Text(n.to_string().into()), b)?,
            ("|", Text(_), Int(n)) => self.binary("|", a, &Text(n.to_string().into()))?,
            ("|", Value::Matrix(a), Value::Matrix(b)) => a.beside(b)?,
            ("||", Value::Matrix(a), Value::Matrix(b)) => a.above(b)?,
            ("^", Value::Matrix(m), List(Shape::List, _)) => {
                self.visit_in_order(b);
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
            )?
            .ordered_as([b]),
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
}
