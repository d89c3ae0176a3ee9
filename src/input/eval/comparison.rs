//! Equality and order of values.

use std::cmp::Ordering;

use super::Machine;
use super::operators::undefined;
use crate::input::data::generators::Generators;
use crate::input::data::value::{Shape, Value, common_space};
use crate::input::fault::Outcome;

impl Machine<'_> {
    /// `value` in normal form, if it lies in a quotient ring of Macaulay2. Singular does not reduce by itself.
    pub fn normal(&self, value: &Value) -> Outcome<Value> {
        match value
            .space()
            .filter(|space| !space.relations.is_empty() && !self.is_singular())
        {
            Some(space) => Generators::new(space, Vec::new()).reduce(value, self.setting.cx),
            None => Ok(value.clone()),
        }
    }

    pub fn equal(&mut self, a: &Value, b: &Value) -> Outcome<bool> {
        for list in [a, b]
            .into_iter()
            .filter(|own| !matches!(own, Value::List(Shape::Set, _)))
        {
            self.check_pick(list)?;
        }
        let mut all = |a: &[Value], b: &[Value]| {
            a.iter()
                .zip(b)
                .try_fold(a.len() == b.len(), |equal, (a, b)| {
                    Ok(equal && self.equal(a, b)?)
                })
        };
        match (a, b, common_space([a, b])) {
            (Value::Bool(a), Value::Bool(b), _) => Ok(a == b),
            (Value::Text(a), Value::Text(b), _) | (Value::Symbol(a), Value::Symbol(b), _) => {
                Ok(a == b)
            }
            (Value::List(_, a), Value::List(_, b), _) => all(&a.items, &b.items),
            (Value::Matrix(a), Value::Matrix(b), _) => {
                Ok(a.rows == b.rows && all(&a.entries, &b.entries)?)
            }
            (Value::Ideal(_), _, Some(space)) | (_, Value::Ideal(_), Some(space))
                if !self.is_singular() =>
            {
                let (a, b) = (Generators::of(&space, a)?, Generators::of(&space, b)?);
                Ok(a.contains(&b, self.setting.cx)? && b.contains(&a, self.setting.cx)?)
            }
            _ if !a.is_scalar() || !b.is_scalar() => undefined("==", a, b),
            (.., None) => Ok(a.rational() == b.rational()),
            (.., Some(space)) => {
                let difference = self.elements(&space, "-", a, b)?;
                Ok(self.normal(&difference)?.polynomial(&space)?.is_zero())
            }
        }
    }
}

pub fn compare(a: &Value, b: &Value) -> Outcome<Ordering> {
    let is_ordered =
        common_space([a, b]).is_none_or(|space| space.ring.field.characteristic() == 0);
    match (a.rational(), b.rational()) {
        (Some(a), Some(b)) if is_ordered => Ok(a.cmp(&b)),
        _ => undefined("<", a, b),
    }
}
