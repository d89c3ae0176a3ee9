//! Singular's declarations and assignments.

use std::rc::Rc;

use super::types::{belongs_to_ring, flat, type_of};
use crate::input::data::value::{Value, combinations};
use crate::input::eval::{Binding, Machine};
use crate::input::fault::{Fault, Outcome, excerpt, refuse};
use crate::input::select::effects::SINGULAR_SETTINGS;
use crate::input::syntax::{Kind, Node};

/// The node under the square brackets of `M[2][3]`, and the brackets from left to right.
fn without_squares(mut node: &Node) -> (&Node, Vec<&Node>) {
    let mut squares = Vec::new();
    while let Kind::Apply(head, square) = &node.kind
        && square.is_square()
    {
        squares.insert(0, &**square);
        node = head;
    }
    (node, squares)
}

/// The values for each of `count` targets: all of them for a single one, and otherwise one each.
fn shares(values: &[Value], count: usize) -> Outcome<Vec<Vec<Value>>> {
    let spread = match values {
        _ if count == 1 || values.is_empty() => return Ok(vec![values.to_vec(); count]),
        [Value::List(_, list)] => list.items.clone(),
        [Value::Ideal(_) | Value::Matrix(_)] => flat(values)?,
        _ => values.to_vec(),
    };
    if spread.len() != count {
        return refuse!("{} values are assigned to {count} names", spread.len());
    }
    Ok(spread.into_iter().map(|value| vec![value]).collect())
}

/// A name that is being declared, and its rows and columns if they are given.
type Slot = (Rc<str>, Option<(usize, usize)>);

impl Machine<'_> {
    pub(super) fn bind(&mut self, scope: usize, name: &Rc<str>, type_name: &str, value: Value) {
        let type_name = if type_name == "def" {
            type_of(&value)
        } else {
            type_name
        };
        let space = self.space.as_ref().ok();
        let home = value
            .space()
            .or(space.filter(|_| belongs_to_ring(type_name)))
            .cloned();
        self.scopes.put(
            scope,
            name,
            space,
            Binding {
                value,
                type_name: type_name.into(),
                home,
                serial: 0,
                place: self.place,
            },
        );
    }

    pub fn declare(
        &mut self,
        type_name: &str,
        targets: &[Node],
        value: Option<&Node>,
    ) -> Outcome<Value> {
        let mut slots = Vec::new();
        for target in targets {
            let (stem, squares) = without_squares(target);
            let size = match squares[..] {
                [] => None,
                [rows] => Some((self.dimension(rows)?, 1)),
                [rows, columns] => Some((self.dimension(rows)?, self.dimension(columns)?)),
                _ => return refuse!("a matrix has two dimensions"),
            };
            slots.extend(self.names(stem)?.into_iter().map(|name| (name, size)));
        }
        if !matches!(type_name, "ring" | "qring" | "proc") {
            self.clear_redeclared(&slots);
            self.warn_of_hidden_variable(&slots, value);
        }
        let values = self.initial_values(type_name, &slots, value);
        for (index, (name, _)) in slots.iter().enumerate() {
            let value = values.as_ref().map_or_else(
                |fault| Value::Unknown(fault.clone().at(self.place)),
                |all| all[index].clone(),
            );
            self.charge(&value)?;
            if let (Value::Ring(space), "ring" | "qring") = (&value, type_name) {
                self.space = Ok(space.clone());
                self.singular.ring_scope = self.scopes.current;
            }
            self.bind(self.scopes.current, name, type_name, value);
        }
        values.map(|_| Value::Nothing)
    }

    /// In `ideal I = H*I`, with a variable `I`, the author means the variable. Singular reads the empty ideal there.
    fn warn_of_hidden_variable(&mut self, slots: &[Slot], value: Option<&Node>) {
        let is_variable = |name: &str| {
            self.space
                .as_ref()
                .is_ok_and(|space| space.atom(name).is_some())
        };
        let is_read = |name: &str| value.is_some_and(|value| value.mentions(name));
        if let Some((name, _)) = slots
            .iter()
            .find(|(name, _)| is_variable(name) && is_read(name))
        {
            self.warn("a declaration has the name of a variable", |_| {
                format!("on its right side `{}` is read as the variable, where Singular would read the new, empty value", excerpt(name))
            });
        }
    }

    /// Singular makes a declared name anew before it evaluates the right side, so the old value is not to be had there.
    fn clear_redeclared(&mut self, slots: &[Slot]) {
        let space = self.space.as_ref().ok();
        for (name, _) in slots {
            if self.scopes.find(name, space).is_none() {
                continue;
            }
            let fault = Fault::invalid(format!(
                "Singular clears `{}` where it is declared again, before it reads this: leave out the type to change the old value",
                excerpt(name)
            ));
            let binding = Binding {
                value: Value::Unknown(fault),
                type_name: "def".into(),
                home: space.cloned(),
                serial: 0,
                place: self.place,
            };
            self.scopes.put(self.scopes.current, name, space, binding);
        }
    }

    /// The values of the right side of an assignment. The answer to a question stays lazy if it has the wanted type.
    fn right_side(&mut self, type_name: &str, node: &Node) -> Outcome<Vec<Value>> {
        let [only] = node.arguments() else {
            return self.arguments(node);
        };
        if only
            .call()
            .is_none_or(|(name, _)| self.setting.language.rank(name).is_none())
        {
            return self.arguments(node);
        }
        let value = self.evaluate_lazily(only)?.storable()?;
        if type_name == "def" || type_name == type_of(&value) {
            return Ok(vec![value]);
        }
        Ok(value.forced()?.spread().to_vec())
    }

    fn dimension(&mut self, square: &Node) -> Outcome<usize> {
        self.arguments(square)?.first().map_or(Ok(1), Value::size)
    }

    fn initial_values(
        &mut self,
        type_name: &str,
        slots: &[Slot],
        value: Option<&Node>,
    ) -> Outcome<Vec<Value>> {
        let values = match (type_name, value) {
            ("ring", _) => vec![Value::Ring(self.ring_declaration(value)?)],
            ("qring", Some(ideal)) => vec![Value::Ring(
                self.prepare(|machine| machine.quotient_ring(ideal))?,
            )],
            (_, Some(list)) if slots.len() == 1 => self.right_side(type_name, list)?,
            (_, Some(list)) => self.arguments(list)?,
            (_, None) => Vec::new(),
        };
        let convert = |((_, size), values): (&(_, Option<_>), Vec<Value>)| match size {
            Some(_) if type_name.contains("mat") => self.matrix(type_name, *size, &values),
            _ => self.convert(type_name, &values),
        };
        slots
            .iter()
            .zip(shares(&values, slots.len())?)
            .map(convert)
            .collect()
    }

    pub fn singular_assign(&mut self, target: &Node, value: &Node) -> Outcome<Value> {
        let mut type_name = Rc::from("");
        if let Some(name) = target.name() {
            if &**name == "minpoly" {
                return self.set_minpoly(value).map(|()| Value::Nothing);
            }
            if SINGULAR_SETTINGS.contains(&&**name) {
                let bound = self.evaluate(value)?;
                self.scopes.set(0, name, bound, self.place);
                return Ok(Value::Nothing);
            }
            if self.grow(name, value)?.is_some() {
                return Ok(Value::Nothing);
            }
            let found = self.scopes.find(name, self.space.as_ref().ok());
            type_name = found.map_or(type_name, |(_, old)| old.type_name.clone());
        }
        let is_read = |own: &Node| own.root_name().is_some_and(|name| value.mentions(name));
        if target.items().len() > 1 && target.items().iter().any(is_read) {
            return refuse!(
                "Singular assigns these names one after the other, so that this is no exchange: use a third name"
            );
        }
        let values = self.right_side(&type_name, value)?;
        let mut slots = Vec::new();
        for item in target.items() {
            let (stem, squares) = without_squares(item);
            let mut choices = Vec::new();
            for square in squares {
                choices.push(combinations(
                    &self
                        .arguments(square)?
                        .iter()
                        .map(Value::ints)
                        .collect::<Outcome<Vec<_>>>()?,
                )?);
            }
            let paths = combinations(&choices)?;
            slots.extend(
                self.names(stem)?
                    .iter()
                    .flat_map(|name| paths.iter().map(|path| (name.clone(), path.clone()))),
            );
        }
        for ((name, path), values) in slots.iter().zip(shares(&values, slots.len())?) {
            self.store(name, path, &values)?;
        }
        Ok(Value::Nothing)
    }

    fn store(&mut self, name: &Rc<str>, path: &[Vec<i64>], values: &[Value]) -> Outcome<()> {
        let Some((scope, old)) = self.scopes.take(name, self.space.as_ref().ok()) else {
            return self.space.clone().and(refuse!(
                "`{}` is assigned before it is declared",
                excerpt(name)
            ));
        };
        let whole = if path.is_empty() {
            Ok(old.value)
        } else {
            old.value.forced()
        };
        let value = match (whole.unwrap_or_else(Value::Unknown), values) {
            (Value::Unknown(fault), _)
                if !path.is_empty()
                    || old.type_name.contains("mat")
                    || &*old.type_name == "def" =>
            {
                Err(fault)
            }
            (Value::Matrix(m), _) if path.is_empty() => {
                if m.entries.len() > 1 || values.len() > 1 {
                    self.matrix(&old.type_name, Some((m.rows, m.columns)), values)
                } else {
                    self.convert(&old.type_name, values)
                }
            }
            (Value::Map(map), [Value::Ideal(_)]) if path.is_empty() => {
                self.map(&map.source, values)
            }
            _ if path.is_empty() => self
                .convert(&old.type_name, values)
                .and_then(|new| self.charge(&new).map(|()| new)),
            (whole, [entry]) => self.replaced(whole, path, entry),
            _ => refuse!("one entry takes one value, not {}", values.len()),
        };
        let outcome = value.as_ref().map(drop).map_err(Clone::clone);
        self.bind(
            scope,
            name,
            &old.type_name,
            value.unwrap_or_else(|fault| Value::Unknown(fault.at(self.place))),
        );
        outcome
    }

    fn replaced(&mut self, whole: Value, path: &[Vec<i64>], entry: &Value) -> Outcome<Value> {
        let Some((index, deeper)) = path.split_first() else {
            return Ok(entry.clone());
        };
        let indices: Vec<Value> = index.iter().copied().map(Value::Int).collect();
        let part = if deeper.is_empty() {
            Value::Nothing
        } else {
            self.entries(&whole, &indices)?
        };
        let part = self.replaced(part, deeper, entry)?;
        self.with_entry(whole, index, part)
    }
}
