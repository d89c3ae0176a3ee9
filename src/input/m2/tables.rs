//! Macaulay2's sets, hash tables, and mutable lists and matrices.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::operators::place;
use crate::input::data::matrix::Matrix;
use crate::input::data::table::{Key, Table, TableKind, set_of};
use crate::input::data::value::{Shape, Value};
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, refuse};
use crate::input::syntax::Operator;

/// The key of an entry of a list or a matrix, with negative indices counted from the end.
fn normal_key(table: &Table, key: &Value) -> Outcome<Value> {
    match (&table.kind, key.spread()) {
        (TableKind::List, _) if key.int()? < 0 => Ok(Value::count(place(key, table.count()?)?)),
        (TableKind::Matrix { rows, columns, .. }, [i, j]) => {
            let pair = [place(i, *rows)?, place(j, *columns)?];
            Value::list(Shape::Sequence, pair.map(Value::count).into())
        }
        (TableKind::Matrix { .. }, _) => key.mismatch("a row and a column"),
        _ => Ok(key.clone()),
    }
}

fn entry(table: &Table, key: &Value) -> Outcome<Value> {
    match (table.get(&normal_key(table, key)?)?, &table.kind) {
        (Some(value), _) => Ok(value),
        (None, TableKind::Matrix { space, .. }) => Ok(Value::element(space, space.ring.zero())),
        (None, _) => refuse!("there is no entry with this key"),
    }
}

/// Those of the items that are in `other`, or those that are not.
fn filtered(items: &[Value], other: &[Value], are_members: bool) -> Outcome<Vec<Value>> {
    let keys = other
        .iter()
        .map(Key::of)
        .collect::<Outcome<BTreeSet<_>>>()?;
    let mut kept = Vec::new();
    for item in items {
        kept.extend((keys.contains(&Key::of(item)?) == are_members).then(|| item.clone()));
    }
    Ok(kept)
}

impl Machine<'_> {
    fn new_table(&mut self, kind: TableKind, pairs: Vec<(Value, Value)>) -> Outcome<Value> {
        let table = Rc::new(Table::new(kind));
        self.step(1 + pairs.len() as u64 / 64)?;
        for (key, value) in pairs {
            table.set(&key, value)?;
        }
        self.tables.push(Rc::downgrade(&table));
        Ok(Value::Table(table))
    }

    /// The hash table of pairs that are written as `key => value` or `(key, value)`.
    pub(super) fn hash_table(&mut self, pairs: &[Value]) -> Outcome<Value> {
        let pair = |pair: &Value| match pair.items()? {
            [key, value] => Ok((key.clone(), value.clone())),
            _ => pair.mismatch("a key and a value"),
        };
        let pairs = pairs.iter().map(pair).collect::<Outcome<_>>()?;
        self.new_table(TableKind::Hash, pairs)
    }

    /// `table#key = value`, or `matrix_(i,j) = value`.
    pub(super) fn set_entry(&mut self, table: &Table, key: &Value, value: Value) -> Outcome<()> {
        let key = normal_key(table, key)?;
        match &table.kind {
            TableKind::Matrix { space, .. } => table.set(
                &key,
                Value::Element(space.clone(), value.polynomial(space)?),
            ),
            TableKind::List => {
                let gap = table.count()?..key.size()?;
                self.step(gap.len() as u64 / 64)?;
                for place in gap {
                    table.set(&Value::count(place), Value::Nothing)?;
                }
                table.set(&key, value)
            }
            TableKind::Hash => table.set(&key, value),
            TableKind::Method(_) => refuse!("a method has no entries"),
        }
    }

    pub(super) fn table_operator(
        &mut self,
        operator: Operator,
        a: &Value,
        b: &Value,
    ) -> Outcome<Option<Value>> {
        use Shape::Set;
        use Value::List;
        Ok(Some(match (operator, a, b) {
            ("#" | "_" | ".", Value::Table(table), _) => entry(table, b)?,
            ("#?" | ".?", Value::Table(table), _) => match table.kind {
                TableKind::List => Value::Bool(place(b, table.count()?).is_ok()),
                _ => Value::Bool(table.get(b)?.is_some()),
            },
            ("#?", List(Set, set), _) => {
                Value::Bool(!filtered(std::slice::from_ref(b), &set.items, true)?.is_empty())
            }
            ("+", List(Set, a), List(Set, b)) => set_of(a.items.iter().chain(&b.items).cloned())?,
            ("*", List(Set, a), List(Set, b)) => set_of(filtered(&a.items, &b.items, true)?)?,
            ("-", List(Set, a), List(Set | Shape::List, b)) => {
                set_of(filtered(&a.items, &b.items, false)?)?
            }
            ("-", List(Shape::List, list), List(Set, set)) => {
                Value::list(Shape::List, filtered(&list.items, &set.items, false)?)?.ordered_as([a])
            }
            ("#" | "_", List(Set, _), _) => return a.mismatch("a list"),
            _ => return Ok(None),
        }))
    }

    pub(super) fn of_tables(&mut self, name: &str, arguments: &[Value]) -> Outcome<Option<Value>> {
        use Value::{List, Symbol};
        if let ("new", [Symbol(kind), items @ ..]) = (name, arguments) {
            let items = if let [List(_, list)] = items {
                &list.items[..]
            } else {
                items
            };
            let numbered = (0..).map(Value::Int).zip(items.iter().cloned());
            return Ok(Some(match &**kind {
                "MutableHashTable" | "HashTable" | "OptionTable" => self.hash_table(items)?,
                "MutableList" => self.new_table(TableKind::List, numbered.collect())?,
                "List" | "Array" | "Sequence" if !matches!(items, [Value::Table(_)]) => {
                    let shapes = [("Array", Shape::Array), ("Sequence", Shape::Sequence)];
                    let shape = shapes.iter().find(|(own, _)| *own == &**kind);
                    Value::list(
                        shape.map_or(Shape::List, |(_, shape)| *shape),
                        items.to_vec(),
                    )?
                }
                "List" => return self.of_tables("toList", items),
                _ => return Ok(None),
            }));
        }
        Ok(Some(match (name, arguments) {
            ("set", [List(_, list)]) => set_of(list.items.iter().cloned())?,
            ("set", [_, _, ..]) => set_of(arguments.iter().cloned())?,
            ("elements" | "keys", [List(Shape::Set, set)]) => Value::List(Shape::List, set.clone()),
            ("isSubset", [List(_, inner), List(_, outer)]) => {
                Value::Bool(filtered(&inner.items, &outer.items, false)?.is_empty())
            }
            ("hashTable", [List(_, pairs)]) => self.hash_table(&pairs.items)?,
            ("mutableMatrix", [Value::Ring(space), rows, columns]) => {
                let (space, rows, columns) = (space.clone(), rows.size()?, columns.size()?);
                self.new_table(
                    TableKind::Matrix {
                        space,
                        rows,
                        columns,
                    },
                    Vec::new(),
                )?
            }
            ("mutableMatrix", [value @ Value::Matrix(m)]) if value.space().is_some() => {
                let ring = self.m2_builtin("ring", arguments)?;
                let sizes = [ring, Value::count(m.rows), Value::count(m.columns)];
                let Some(Value::Table(table)) = self.of_tables(name, &sizes)? else {
                    return Ok(None);
                };
                for (index, value) in m.entries.iter().enumerate() {
                    let pair = [index / m.columns, index % m.columns].map(Value::count);
                    table.set(&Value::list(Shape::Sequence, pair.into())?, value.clone())?;
                }
                Value::Table(table)
            }
            (_, [Value::Table(table)]) => return of_table(name, table),
            _ => return Ok(None),
        }))
    }
}

fn of_table(name: &str, table: &Table) -> Outcome<Option<Value>> {
    let listed = |part: fn((Value, Value)) -> Outcome<Value>| {
        Value::collect(Shape::List, table.pairs()?.into_iter().map(part))
    };
    Ok(Some(match (name, &table.kind) {
        ("toList", TableKind::List) => listed(|(_, value)| Ok(value))?,
        ("keys", TableKind::Hash) => listed(|(key, _)| Ok(key))?.unordered(),
        ("values", TableKind::Hash) => listed(|(_, value)| Ok(value))?.unordered(),
        ("pairs", TableKind::Hash) => {
            listed(|(key, value)| Value::list(Shape::Sequence, vec![key, value]))?.unordered()
        }
        ("matrix", TableKind::Matrix { rows, columns, .. }) => {
            Matrix::build(*rows, *columns, |i, j| {
                entry(
                    table,
                    &Value::list(Shape::Sequence, [i, j].map(Value::count).into())?,
                )
            })?
        }
        _ => return Ok(None),
    }))
}
