//! Singular's declarations, assignments, commands and procedure calls.

use std::rc::Rc;

use super::types::{belongs_to_ring, flat, type_of};
use crate::input::data::value::{Shape, Value, combinations};
use crate::input::eval::{Binding, Machine};
use crate::input::fault::{Outcome, excerpt, refuse};
use crate::input::syntax::{Function, Kind, Node};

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
        let values = self.initial_values(type_name, &slots, value);
        for (index, (name, _)) in slots.iter().enumerate() {
            let value = values.as_ref().map_or_else(
                |fault| Value::Unknown(fault.clone().at(self.place)),
                |all| all[index].clone(),
            );
            self.charge(&value)?;
            if let (Value::Ring(space), "ring" | "qring") = (&value, type_name) {
                self.space = Ok(space.clone());
            }
            self.bind(self.scopes.current, name, type_name, value);
        }
        values.map(|_| Value::Nothing)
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
            ("qring", Some(ideal)) => vec![Value::Ring(self.quotient_ring(ideal)?)],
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
        if target.name().is_some_and(|name| &**name == "minpoly") {
            return self.set_minpoly(value).map(|()| Value::Nothing);
        }
        let values = match &value.kind {
            Kind::Group(..) => self.arguments(value)?,
            _ => vec![self.evaluate(value)?],
        };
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
        let value = match (old.value, values) {
            (Value::Unknown(fault), _)
                if !path.is_empty()
                    || old.type_name.contains("mat")
                    || &*old.type_name == "def" =>
            {
                Err(fault)
            }
            (Value::Matrix(m), _) if path.is_empty() => {
                let size = (m.entries.len() > 1 || values.len() > 1).then_some((m.rows, m.columns));
                self.matrix(
                    &old.type_name,
                    size.filter(|_| !matches!(values, [Value::Ideal(_)])),
                    values,
                )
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

    pub fn command(&mut self, word: &str, operand: Option<&Node>) -> Outcome<Value> {
        match (word, operand) {
            ("setring" | "keepring", Some(ring)) => match self.evaluate(ring)? {
                Value::Ring(space) if word == "setring" => self.space = Ok(space),
                Value::Ring(space) => self.kept_space = Some(space),
                other => return other.mismatch("a ring"),
            },
            ("kill" | "export", Some(names)) => {
                for name in self.names(names)? {
                    let space = self.space.as_ref().ok();
                    if let Some((_, binding)) =
                        self.scopes.take(&name, space).filter(|_| word == "export")
                    {
                        self.scopes.put(0, &name, space, binding);
                    }
                }
            }
            ("<", _) => return refuse!("`<` reads a file, which zdecomp never does"),
            _ => {}
        }
        Ok(Value::Nothing)
    }

    /// A procedure sees its own names and the global ones, and leaves the current ring as it was.
    pub(super) fn procedure(
        &mut self,
        function: &Function,
        arguments: Vec<Value>,
    ) -> Outcome<Value> {
        let space = self.space.clone();
        let value = self.invoke(&function.body, 0, |machine| {
            let (scope, mut rest) = (machine.scopes.current, &arguments[..]);
            for parameter in &function.parameters {
                let type_name = parameter.type_name.as_deref().unwrap_or("def");
                let count = if &*parameter.name == "#" {
                    rest.len()
                } else {
                    1
                };
                let Some((own, later)) = rest.split_at_checked(count) else {
                    return refuse!("the call gives no value for `{}`", excerpt(&parameter.name));
                };
                let value = machine.convert(
                    if &*parameter.name == "#" {
                        "list"
                    } else {
                        type_name
                    },
                    own,
                )?;
                machine.bind(scope, &parameter.name, type_name, value);
                rest = later;
            }
            if function.variadic {
                machine.bind(
                    scope,
                    &"#".into(),
                    "list",
                    Value::list(Shape::List, rest.to_vec())?,
                );
            }
            Ok(())
        });
        self.space = self.kept_space.take().map_or(space, Ok);
        value
    }
}
