//! Singular's machine integers, and the operators to which it gives a meaning of its own.

use std::rc::Rc;

use rug::Integer;

use crate::input::data::generators::Generators;
use crate::input::data::value::{Shape, Value};
use crate::input::eval::{Machine, numbers};
use crate::input::fault::{Outcome, refuse};
use crate::input::limits::check_entries;
use crate::input::syntax::Operator;

/// An `int`, which has 32 bits.
pub fn machine_int(n: Option<i64>) -> Outcome<Value> {
    match n.filter(|&n| i32::try_from(n).is_ok()) {
        Some(n) => Ok(Value::Int(n)),
        None => refuse!(
            "this overflows Singular's 32-bit `int`: write bigint(...) or number(...) around an operand"
        ),
    }
}

impl Machine<'_> {
    /// The token `1/2`, which is an element of the field.
    pub fn fraction(&mut self, numerator: Integer, denominator: Integer) -> Outcome<Value> {
        if self.space.is_err() && denominator != 0 && numerator.is_divisible(&denominator) {
            return Ok(Value::number(numerator / denominator));
        }
        let space = self.space.clone()?;
        let field = &space.ring.field;
        let value = space.divide(&field.integer(&numerator), &field.integer(&denominator))?;
        Ok(Value::element(&space, space.ring.constant(value)))
    }

    /// Sums, products and powers are right modulo 2^32 even if Singular wraps, so they may overflow on the way to a
    /// value that fits.
    fn ints(&mut self, operator: Operator, a: i64, b: i64) -> Outcome<Value> {
        let result = match operator {
            "+" => a.checked_add(b),
            "-" => a.checked_sub(b),
            "*" => a.checked_mul(b),
            "^" if b < 0 => {
                return refuse!("an `int` has no negative power: write number(...) around it");
            }
            "^" => i32::try_from(b).ok().and_then(|b| a.checked_pow(b as u32)),
            _ if b == 0 => return refuse!("division by zero"),
            "%" => a.checked_rem(b),
            _ => {
                if operator == "/" && a.checked_rem(b) != Some(0) {
                    self.warn("`/` between integers drops the remainder, as in Singular", |_| {
                        format!("{a} / {b} is {}; write number(...) around one of them for a fraction", a / b)
                    });
                }
                a.checked_div(b)
            }
        };
        result.map_or_else(|| machine_int(None), |n| Ok(Value::Int(n)))
    }

    /// The result where Singular has a rule of its own.
    pub fn singular_operator(
        &mut self,
        operator: Operator,
        a: &Value,
        b: &Value,
    ) -> Outcome<Option<Value>> {
        use Value::{Int, List, Number, Text};
        let is_arithmetic = matches!(operator, "+" | "-" | "*" | "/" | "div" | "%" | "^");
        if !matches!((operator, a, b), ("+" | "-" | "*" | "^", Int(_), Int(_))) {
            for value in [a, b] {
                if let Int(n) = value {
                    machine_int(Some(*n))?;
                }
            }
        }
        Ok(Some(match (operator, a, b) {
            // Singular treats other operators on values between commas in ways that nobody means.
            ("*" | "^", List(Shape::Sequence, all), _) if b.is_scalar() => {
                let each = all.items.iter().map(|a| self.binary(operator, a, b));
                Value::collect(Shape::Sequence, each)?
            }
            ("*", _, List(Shape::Sequence, _)) if a.is_scalar() => self.binary(operator, b, a)?,
            ("+", Value::Ideal(_), Value::Matrix(m)) | ("+", Value::Matrix(m), Value::Ideal(_))
                if m.rows == 1 =>
            {
                let (a, b) = (
                    self.convert("ideal", std::slice::from_ref(a))?,
                    self.convert("ideal", std::slice::from_ref(b))?,
                );
                // Singular adds them as modules, and tidies those in another way.
                let space = self.space.clone()?;
                Generators::of(&space, &self.binary(operator, &a, &b)?)?
                    .rearranged()
                    .into()
            }

            ("+", Value::Ideal(_), Value::Element(_, f))
            | ("+", Value::Element(_, f), Value::Ideal(_))
                if f.as_constant().is_some_and(|c| !c.is_zero()) =>
            {
                return refuse!(
                    "Singular adds a `number` to the first generator of an ideal only: write ideal(...) around it"
                );
            }
            ("+", Value::Ring(a), Value::Ring(b)) => self.ring_sum(a, b)?,
            (_, Int(a), Int(b)) if is_arithmetic => self.ints(operator, *a, *b)?,
            ("/", Int(_) | Number(_), Int(_) | Number(_)) if self.space.is_ok() => {
                self.fraction(a.integer()?, b.integer()?)?
            }
            ("^", Number(_), Int(..0)) => {
                return refuse!("a `bigint` has no negative power: write number(...) around it");
            }
            (_, Int(_) | Number(_), Int(_) | Number(_)) if is_arithmetic => Number(Rc::new(
                numbers(if operator == "/" { "div" } else { operator }, a, b)?,
            )),
            ("..", Int(first), Int(last)) => {
                check_entries(first.abs_diff(*last) as usize)?;
                let sign = (last - first).signum();
                Value::list(
                    Shape::Vector,
                    (0..=(last - first).abs())
                        .map(|i| Int(first + sign * i))
                        .collect(),
                )?
            }
            (":", Int(_), Int(_)) => Value::list(Shape::Vector, vec![a.clone(); b.size()?])?,
            ("+", Text(a), Text(b)) => {
                check_entries(a.len() + b.len()).map(|()| Text(format!("{a}{b}").into()))?
            }
            ("+", List(Shape::List, left), List(Shape::List, right)) => {
                Value::list(Shape::List, [&left.items[..], &right.items].concat())?
                    .ordered_as([a, b])
            }
            ("+" | "-", List(Shape::Vector, a), List(Shape::Vector, b)) => {
                let entry = |items: &[Value], i| items.get(i).cloned().unwrap_or(Int(0));
                let places = 0..a.items.len().max(b.items.len());
                Value::collect(
                    Shape::Vector,
                    places.map(|i| self.binary(operator, &entry(&a.items, i), &entry(&b.items, i))),
                )?
            }
            // Unlike that of an `int`, the division of an `intvec` leaves no negative remainder.
            ("/" | "div" | "%", List(Shape::Vector, a), Int(_)) => {
                let operator = if operator == "%" { "%" } else { "div" };
                let each = a
                    .items
                    .iter()
                    .map(|a| numbers(operator, a, b).map(Value::number));
                Value::collect(Shape::Vector, each)?
            }
            ("+" | "-" | "*", List(Shape::Vector, a), Int(_)) => Value::collect(
                Shape::Vector,
                a.items.iter().map(|a| self.binary(operator, a, b)),
            )?,
            ("+" | "*", Int(_), List(Shape::Vector, _)) => self.binary(operator, b, a)?,
            _ => return Ok(None),
        }))
    }
}
