//! Reading and assigning the entries of Singular's lists, ideals, matrices and maps.

use std::rc::Rc;

use crate::input::data::generators::{Generators, Listing};
use crate::input::data::matrix::Matrix;
use crate::input::data::transfer::Image;
use crate::input::data::value::{Shape, Value, combinations, position};
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, refuse};
use crate::input::limits::check_entries;

impl Machine<'_> {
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
                match &list.items[position(i, 1, list.items.len())?] {
                    Value::Unknown(fault) => Err(fault.clone()),
                    item => Ok(item.clone()),
                }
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
                let listed = match Rc::try_unwrap(ideal) {
                    Ok(ideal) if ideal.listing == Listing::Exact => ideal,
                    Ok(ideal) => Generators::gather(&space, &self.inspect(&ideal)?)?,
                    Err(ideal) => Generators::gather(&space, &self.inspect(&ideal)?)?,
                };
                Ok(listed
                    .with_generator(place, entry.polynomial(&space)?)
                    .into())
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
