//! Macaulay2's hash tables and mutable lists and matrices. Unlike all other values, they are shared and not copied.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::space::Space;
use super::value::{Shape, Value};
use crate::input::fault::{Fault, Outcome, refuse};
use crate::input::limits::check_entries;
use crate::poly::Polynomial;

pub enum TableKind {
    Hash,
    /// Its keys are the places from 0 on.
    List,
    /// Its keys are pairs of a row and a column, and a missing entry is zero.
    Matrix {
        space: Arc<Space>,
        rows: usize,
        columns: usize,
    },
    /// A method, whose keys are sequences of types. It has the defaults of its options, if it takes any.
    Method(Option<Value>),
}

/// A value in a form that can be ordered. Two values have the same key if Macaulay2's `===` holds between them.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Int(i64),
    List(u8, Vec<Key>),
    Other(String),
}

impl Key {
    pub fn of(value: &Value) -> Outcome<Key> {
        let spelled =
            |space: &Arc<Space>, f: &Polynomial| format!("{:p} {f:?}", Arc::as_ptr(space));
        Ok(match value {
            Value::Int(n) => Key::Int(*n),
            Value::List(shape, list) if !value.is_unordered() || *shape == Shape::Set => {
                let keys = list.items.iter().map(Key::of);
                Key::List(*shape as u8, keys.collect::<Outcome<_>>()?)
            }
            Value::Number(q) => Key::Other(format!("number {q}")),
            Value::Bool(truth) => Key::Other(format!("truth {truth}")),
            Value::Text(text) => Key::Other(format!("string {text}")),
            Value::Symbol(name) => Key::Other(format!("symbol {name}")),
            // In a quotient ring one element has many polynomials.
            Value::Element(space, f) if space.relations.is_empty() => Key::Other(spelled(space, f)),
            _ => return value.mismatch("a number, a string, a polynomial or a list of these"),
        })
    }
}

pub struct Table {
    pub kind: TableKind,
    /// The keys with their values, or the fault of a statement that may have changed them.
    pairs: RefCell<Outcome<BTreeMap<Key, (Value, Value)>>>,
}

impl Table {
    pub fn new(kind: TableKind) -> Table {
        Table {
            kind,
            pairs: RefCell::new(Ok(BTreeMap::new())),
        }
    }

    fn read<T>(&self, look: impl FnOnce(&BTreeMap<Key, (Value, Value)>) -> T) -> Outcome<T> {
        self.pairs.borrow().as_ref().map(look).map_err(Fault::clone)
    }

    pub fn get(&self, key: &Value) -> Outcome<Option<Value>> {
        let key = Key::of(key)?;
        self.read(|pairs| pairs.get(&key).map(|(_, value)| value.clone()))
    }

    pub fn count(&self) -> Outcome<usize> {
        self.read(BTreeMap::len)
    }

    pub fn pairs(&self) -> Outcome<Vec<(Value, Value)>> {
        self.read(|pairs| pairs.values().cloned().collect())
    }

    pub fn set(&self, key: &Value, value: Value) -> Outcome<()> {
        // A table within a table could hold itself, and would never be freed.
        if value
            .leaves()
            .iter()
            .any(|own| matches!(own, Value::Table(_)))
        {
            return refuse!("a table within a table is not understood");
        }
        let mut pairs = self.pairs.borrow_mut();
        let pairs = pairs.as_mut().map_err(|fault| fault.clone())?;
        pairs.insert(Key::of(key)?, (key.clone(), value));
        check_entries(pairs.len())
    }

    pub fn spoil(&self, fault: &Fault) {
        *self.pairs.borrow_mut() = Err(fault.clone());
    }
}

/// The set of some values. Its items are kept in the order of their keys, so that equal sets are equal lists.
pub fn set_of(items: impl IntoIterator<Item = Value>) -> Outcome<Value> {
    let keyed = items.into_iter().map(|item| Ok((Key::of(&item)?, item)));
    let sorted = keyed.collect::<Outcome<BTreeMap<_, _>>>()?;
    Ok(Value::list(Shape::Set, sorted.into_values().collect())?.unordered())
}
