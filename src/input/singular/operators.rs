//! Singular's machine integers, integer vectors and indexing.

use std::rc::Rc;

use rug::Integer;

use crate::input::data::generators::{Generators, Listing};
use crate::input::data::matrix::Matrix;
use crate::input::data::transfer::Image;
use crate::input::data::value::{Shape, Value, combinations, position};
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
                self.binary(operator, &a, &b)?
            }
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

    /// `value[indices]`, where an index may be a range.
    pub(super) fn entries(&mut self, value: &Value, indices: &[Value]) -> Outcome<Value> {
        let choices = combinations(
            &indices
                .iter()
                .map(Value::ints)
                .collect::<Outcome<Vec<_>>>()?,
        )?;
        let mut entries = choices
            .iter()
            .map(|index| self.entry(value, index))
            .collect::<Outcome<Vec<_>>>()?;
        match value {
            _ if entries.len() == 1 => Ok(entries.remove(0)),
            // Several terms of a polynomial make one polynomial.
            Value::Element(..) => self.total(entries),
            _ => Value::list(Shape::Sequence, entries),
        }
    }

    fn entry(&mut self, value: &Value, index: &[i64]) -> Outcome<Value> {
        match (value, index) {
            (Value::Ideal(ideal), [1]) if ideal.is_saturation => {
                self.warn(
                    "`sat(...)[1]` is read as the whole saturation, as in Singular before 4.4",
                    |_| "since then it is only the first generator".into(),
                );
                Ok(ideal.copy().into())
            }
            (Value::Ideal(ideal), _) if ideal.is_saturation => {
                refuse!("the exponent that `sat` once returned is not computed")
            }
            (Value::Ideal(ideal), &[i]) if ideal.listing == Listing::Exact => Ok(Value::Element(
                ideal.space.clone(),
                ideal.given[position(i, 1, ideal.given.len())?].clone(),
            )),
            (Value::Ideal(ideal), &[i]) => {
                self.inspect_to_pick(ideal)?;
                let mut all = self.generators(ideal)?;
                Ok(all.swap_remove(position(i, 1, all.len())?))
            }
            (Value::List(Shape::Sequence, _), _) => {
                refuse!(
                    "Singular applies an index to each of several values: put them in a `list` first"
                )
            }
            (Value::List(_, list), &[i]) => {
                self.check_pick(value)?;
                Ok(list.items[position(i, 1, list.items.len())?].clone())
            }
            (Value::Matrix(m), &[i, j]) => Ok(m
                .get(position(i, 1, m.rows)?, position(j, 1, m.columns)?)
                .clone()),
            (Value::Matrix(m), &[i]) if value.space().is_none() => {
                Ok(m.entries[position(i, 1, m.entries.len())?].clone())
            }
            (Value::Element(space, f), &[i @ (1..)]) => {
                space.check_order()?;
                let term = f
                    .terms()
                    .nth(i as usize - 1)
                    .map_or_else(|| space.ring.zero(), |(m, c)| space.ring.term(m, c.clone()));
                Ok(Value::element(space, term))
            }
            (Value::Map(map), &[i]) => {
                let variable = position(i, 1, map.source.width())?;
                let image = map.apply(&map.source.ring.variable(variable))?;
                Ok(Value::element(&map.target, image))
            }
            _ => refuse!("these indices are not understood for {}", value.kind()),
        }
    }

    /// The generators, of which Singular always has at least one.
    pub(super) fn generators(&mut self, ideal: &Generators) -> Outcome<Vec<Value>> {
        let all = self.inspect(ideal)?;
        Ok(if all.is_empty() {
            vec![Value::element(&ideal.space, ideal.space.ring.zero())]
        } else {
            all
        })
    }

    /// `whole` with a new entry, in place if nothing else holds it. Ideals, lists and integer vectors grow to fit.
    pub(super) fn with_entry(
        &mut self,
        whole: Value,
        index: &[i64],
        entry: Value,
    ) -> Outcome<Value> {
        let place = |i: i64| {
            check_entries(i.max(0) as usize).and_then(|()| position(i, 1, i.max(1) as usize))
        };
        match (whole, index) {
            (Value::Ideal(ideal), &[i]) => {
                let (space, place) = (ideal.space.clone(), place(i)?);
                let mut given = match Rc::try_unwrap(ideal) {
                    Ok(ideal) if ideal.listing == Listing::Exact => ideal.given,
                    Ok(ideal) => Generators::gather(&space, &self.inspect(&ideal)?)?.given,
                    Err(ideal) => Generators::gather(&space, &self.inspect(&ideal)?)?.given,
                };
                given.resize(given.len().max(place + 1), Rc::new(space.ring.zero()));
                given[place] = entry.polynomial(&space)?;
                Ok(Generators::new(&space, given).into())
            }
            (Value::List(shape, mut list), &[i]) => {
                let (entry, filler) = match shape {
                    Shape::Vector => (self.convert("int", &[entry])?, Value::Int(0)),
                    _ => (entry, Value::Nothing),
                };
                if Rc::strong_count(&list) > 1 {
                    self.charge(&Value::List(shape, list.clone()))?;
                }
                Rc::make_mut(&mut list).set(place(i)?, entry, filler)?;
                Ok(Value::List(shape, list))
            }
            (Value::Map(mut map), &[i]) => {
                let image = Rc::unwrap_or_clone(entry.polynomial(&map.target)?);
                let variable = position(i, 1, map.variables.len())?;
                Rc::make_mut(&mut map).variables[variable] = Image::Polynomial(image);
                Ok(Value::Map(map))
            }
            (Value::Matrix(matrix), &[i, j]) => {
                let mut matrix: Matrix = Rc::unwrap_or_clone(matrix);
                let place =
                    position(i, 1, matrix.rows)? * matrix.columns + position(j, 1, matrix.columns)?;
                matrix.entries[place] = match &matrix.entries[place] {
                    Value::Element(space, _) => {
                        Value::Element(space.clone(), entry.polynomial(space)?)
                    }
                    Value::Int(_) => self.convert("int", &[entry])?,
                    _ => self.convert("bigint", &[entry])?,
                };
                Ok(Value::Matrix(Rc::new(matrix)))
            }
            (whole, _) => refuse!(
                "an entry of {} cannot be assigned with these indices",
                whole.kind()
            ),
        }
    }
}
