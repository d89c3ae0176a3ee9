//! Lists of values, in all the shapes that the two languages have.

use std::rc::Rc;

use super::value::Value;
use crate::input::fault::{Fault, Outcome, refuse};
use crate::input::limits::{NESTING, check_entries};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    List,
    /// Values between commas.
    Sequence,
    /// Singular's `intvec`, or a column of Macaulay2.
    Vector,
    /// Macaulay2's `[x, y]`.
    Array,
    /// Macaulay2's `key => value`.
    Option,
    /// Macaulay2's `monoid [x, y]`.
    Monoid,
    /// Macaulay2's `set {1, 2}`.
    Set,
    /// Macaulay2's `f @@ g`.
    Composition,
    /// Macaulay2's `defaults >> function`.
    WithOptions,
}

/// Items, with measures that keep every walk over nested lists bounded.
#[derive(Clone)]
pub struct List {
    pub items: Vec<Value>,
    /// Whether the system may have the items in another order, as it may the components of a decomposition.
    pub is_unordered: bool,
    depth: usize,
    size: usize,
}

impl List {
    /// Replaces an item, or adds one after enough copies of `filler`.
    pub fn set(&mut self, place: usize, item: Value, filler: Value) -> Outcome<()> {
        let inner = |item: &Value| match item {
            Value::List(_, list) => (list.depth, list.size),
            _ => (0, 0),
        };
        let added = (place + 1).saturating_sub(self.items.len());
        let (_, old_size) = self.items.get(place).map_or((0, 0), inner);
        let (depth, size) = inner(&item);
        // The depth never falls here, since a bound is all that it has to be.
        self.depth = self.depth.max(depth + 1);
        self.size = self.size + added + size - old_size;
        check_entries(self.size)?;
        if self.depth > NESTING {
            return Err(Fault::too_deep());
        }
        self.items.resize(self.items.len() + added, filler);
        self.items[place] = item;
        Ok(())
    }
}

impl Value {
    pub fn list(shape: Shape, items: Vec<Value>) -> Outcome<Value> {
        let inner = items.iter().filter_map(|item| {
            if let Value::List(_, list) = item {
                Some(list)
            } else {
                None
            }
        });
        let (depth, size) = inner.fold((1, items.len()), |(d, s), list| {
            (d.max(list.depth + 1), s + list.size)
        });
        check_entries(size)?;
        if depth > NESTING {
            return Err(Fault::too_deep());
        }
        let list = List {
            items,
            is_unordered: false,
            depth,
            size,
        };
        Ok(Value::List(shape, Rc::new(list)))
    }

    /// The same list, marked as one whose order the system need not share.
    pub fn unordered(mut self) -> Value {
        if let Value::List(_, list) = &mut self {
            Rc::make_mut(list).is_unordered = true;
        }
        self
    }

    pub fn is_unordered(&self) -> bool {
        matches!(self, Value::List(_, list) if list.is_unordered && list.items.len() > 1)
    }

    /// The same value, which is unordered if it is a list and one of its `sources` is unordered.
    pub fn ordered_as<'a>(self, sources: impl IntoIterator<Item = &'a Value>) -> Value {
        if sources.into_iter().any(Value::is_unordered) {
            self.unordered()
        } else {
            self
        }
    }

    pub fn collect(
        shape: Shape,
        items: impl IntoIterator<Item = Outcome<Value>>,
    ) -> Outcome<Value> {
        Value::list(shape, items.into_iter().collect::<Outcome<_>>()?)
    }

    pub fn items(&self) -> Outcome<&[Value]> {
        match self {
            Value::List(_, list) => Ok(&list.items),
            _ => self.mismatch("a list"),
        }
    }

    /// The items of a sequence; any other value is its own single item.
    pub fn spread(&self) -> &[Value] {
        match self {
            Value::List(Shape::Sequence, list) => &list.items,
            _ => std::slice::from_ref(self),
        }
    }

    /// The values in nested lists, in order.
    pub fn leaves(&self) -> Vec<Value> {
        match self {
            Value::List(shape, list) if *shape != Shape::Option => {
                list.items.iter().flat_map(Value::leaves).collect()
            }
            _ => vec![self.clone()],
        }
    }

    pub fn ints(&self) -> Outcome<Vec<i64>> {
        self.leaves().iter().map(Value::int).collect()
    }
}

/// The place of `index` among `len` items that are counted from `first`.
pub fn position(index: i64, first: i64, len: usize) -> Outcome<usize> {
    match usize::try_from(index.saturating_sub(first)) {
        Ok(place) if place < len => Ok(place),
        _ => refuse!(
            "the index {index} is not in the range {first}..{}",
            len as i64 + first - 1
        ),
    }
}

/// All ways to take one item from each list, with the last running fastest.
pub fn combinations<T: Clone>(lists: &[Vec<T>]) -> Outcome<Vec<Vec<T>>> {
    check_entries(
        lists
            .iter()
            .fold(lists.len(), |count, list| count.saturating_mul(list.len())),
    )?;
    Ok(lists.iter().fold(vec![Vec::new()], |heads, list| {
        heads
            .iter()
            .flat_map(|head| {
                list.iter()
                    .map(|item| [head, std::slice::from_ref(item)].concat())
            })
            .collect()
    }))
}
