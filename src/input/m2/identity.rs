//! Macaulay2's `===`, by which it also finds an item in a list. Values of different types are never the same.

use std::rc::Rc;
use std::sync::Arc;

use super::operators::is_fraction;
use crate::input::data::space::Space;
use crate::input::data::value::{Shape, Value};
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, refuse};

/// Macaulay2 has one QQ, and one ZZ/p for each p. Every other ring is new each time that it is written.
fn is_same_ring(a: &Arc<Space>, b: &Arc<Space>) -> bool {
    let is_prime_field = |space: &Space| {
        space.width() == 0 && space.base.is_none() && space.ground.parameters.is_empty()
    };
    Arc::ptr_eq(a, b) || is_prime_field(a) && is_prime_field(b) && a.ring.field == b.ring.field
}

/// We hold a coefficient, or the value of a polynomial at a point, as a constant polynomial.
pub(super) fn constant_or_number<T>() -> Outcome<T> {
    refuse!(
        "this depends on whether Macaulay2 has a number here or a constant polynomial: write lift(..., QQ) or lift(..., ZZ)"
    )
}

impl Machine<'_> {
    pub(super) fn is_same(&mut self, a: &Value, b: &Value) -> Outcome<bool> {
        use Value::{Bool, Element, Ideal, Int, List, Number, Ring, Symbol};
        match (a, b) {
            (Value::Nothing, Value::Nothing) => Ok(true),
            (Ring(a), Ring(b)) => Ok(is_same_ring(a, b)),
            // The name may be one of Macaulay2's own settings, such as `debugLevel`.
            (name @ Symbol(_), Int(_) | Number(_) | Bool(_))
            | (Int(_) | Number(_) | Bool(_), name @ Symbol(_)) => name.mismatch("a value"),
            (Int(_) | Number(_), Int(_) | Number(_)) => {
                Ok(is_fraction(a) == is_fraction(b) && self.equal(a, b)?)
            }
            (Element(..), Int(_) | Number(_)) | (Int(_) | Number(_), Element(..))
                if self.equal(a, b)? =>
            {
                constant_or_number()
            }
            (Element(own, _), Element(other, _)) => {
                Ok(is_same_ring(own, other) && self.equal(a, b)?)
            }
            (Ideal(left), Ideal(right)) if Rc::ptr_eq(left, right) => Ok(true),
            (Ideal(left), Ideal(right)) => {
                if !is_same_ring(&left.space, &right.space) || !self.equal(a, b)? {
                    return Ok(false);
                }
                let (left, right) = (self.inspect(left)?, self.inspect(right)?);
                self.are_same(&left, &right)
            }
            (List(shape, left), List(other, right)) => {
                if shape == other && *shape != Shape::Set {
                    self.check_pick(a)?;
                    self.check_pick(b)?;
                }
                Ok(shape == other && self.are_same(&left.items, &right.items)?)
            }
            _ => Ok(std::mem::discriminant(a) == std::mem::discriminant(b) && self.equal(a, b)?),
        }
    }

    fn are_same(&mut self, a: &[Value], b: &[Value]) -> Outcome<bool> {
        let mut pairs = a.iter().zip(b);
        pairs.try_fold(a.len() == b.len(), |same, (a, b)| {
            Ok(same && self.is_same(a, b)?)
        })
    }
}
