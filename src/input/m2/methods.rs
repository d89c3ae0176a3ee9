//! Functions that a script builds from others: methods, functions with options, and compositions.

use std::rc::Rc;

use super::monoid::option;
use super::operators::is_fraction;
use crate::input::data::table::{Table, TableKind};
use crate::input::data::value::{Shape, Value};
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, excerpt, refuse};

/// The types of a value, from the most special on. `None` for a value that stands for several of Macaulay2's.
fn types(value: &Value) -> Option<&'static str> {
    Some(match value {
        Value::Number(_) if is_fraction(value) => "QQ Number Thing",
        Value::Int(_) | Value::Number(_) => "ZZ Number Thing",
        Value::Nothing => "Nothing Thing",
        Value::Bool(_) => "Boolean Thing",
        Value::Text(_) => "String Net Thing",
        Value::Element(space, _) if space.width() > 0 => "RingElement BasicList Thing",
        Value::Ideal(_) => "Ideal HashTable Thing",
        Value::Matrix(_) => "Matrix HashTable Thing",
        Value::Map(_) => "RingMap HashTable Thing",
        Value::Function(..) => "FunctionClosure Function Thing",
        Value::Ring(space) if space.divided().is_some() => {
            "QuotientRing EngineRing Ring Type MutableHashTable HashTable Thing"
        }
        Value::Ring(space) if space.width() > 0 => {
            "PolynomialRing EngineRing Ring Type MutableHashTable HashTable Thing"
        }
        Value::Ring(_) => "Ring Type MutableHashTable HashTable Thing",
        Value::List(Shape::List, _) => "List VisibleList BasicList Thing",
        Value::List(Shape::Sequence, _) => "Sequence VisibleList BasicList Thing",
        Value::List(Shape::Set, _) => "Set Tally VirtualTally HashTable Thing",
        _ => return None,
    })
}

/// How far up the ancestors of `value` the type `name` is, if it is among them.
fn distance(value: &Value, name: &Value) -> Outcome<Option<usize>> {
    let (Some(types), Ok(name)) = (types(value), super::symbols::name_of(name)) else {
        return value.mismatch("a value of a type that zdecomp knows");
    };
    // We keep neither monomial ideals apart from others, nor the types of fields from each other.
    let is_unsure = match value {
        Value::Ideal(_) => &*name == "MonomialIdeal",
        Value::Ring(space) if space.width() == 0 => {
            name.ends_with("Field") || name.ends_with("Ring") && &*name != "Ring"
        }
        _ => false,
    };
    if is_unsure {
        return refuse!("the type `{}` is not understood here", excerpt(&name));
    }
    Ok(types.split(' ').position(|own| own == &*name))
}

/// The name of a type, which for QQ is already a ring here.
fn type_name(value: &Value) -> Value {
    match value {
        Value::Ring(space)
            if space.width() == 0 && space.ring.field == crate::field::AnyField::Rational =>
        {
            Value::Symbol("QQ".into())
        }
        _ => value.clone(),
    }
}

pub(super) fn is_instance(value: &Value, name: &Value) -> Outcome<Value> {
    Ok(Value::Bool(distance(value, &type_name(name))?.is_some()))
}

/// `method(options)`.
pub(super) fn method(options: &[Value]) -> Outcome<Value> {
    let mut defaults = None;
    for (name, value) in options.iter().filter_map(option) {
        match name {
            "Options" => defaults = value.items().map(|_| Some(value.clone()))?,
            "TypicalValue" => {}
            _ => {
                return refuse!(
                    "`method` with the option `{}` is not understood",
                    excerpt(name)
                );
            }
        }
    }
    Ok(Value::Table(Rc::new(Table::new(TableKind::Method(
        defaults,
    )))))
}

/// `method types := function`, where the function may follow the type of its value and `=>`.
pub(super) fn install(method: &Value, types: &Value, function: &Value) -> Outcome<()> {
    let function = match function {
        Value::List(Shape::Option, pair) => &pair.items[1],
        _ => function,
    };
    match method {
        Value::Table(table) if matches!(table.kind, TableKind::Method(_)) => {
            let types = Value::list(
                Shape::Sequence,
                types.spread().iter().map(type_name).collect(),
            )?;
            table.set(&types, function.clone())
        }
        _ => method.mismatch("a method"),
    }
}

impl Machine<'_> {
    /// Calls the function that a method has for the types of the arguments, with the most special types on the left.
    pub(super) fn call_method(&mut self, table: &Table, argument: &Value) -> Outcome<Value> {
        let TableKind::Method(defaults) = &table.kind else {
            return refuse!("a table is no function");
        };
        let is_argument = |value: &&Value| defaults.is_none() || option(value).is_none();
        let arguments: Vec<&Value> = argument.spread().iter().filter(is_argument).collect();
        let mut fitting = Vec::new();
        for (types, function) in table.pairs()? {
            let pairs = arguments.iter().zip(types.spread());
            let distances = pairs.map(|(value, name)| distance(value, name));
            let distances = distances.collect::<Outcome<Option<Vec<usize>>>>()?;
            let distances = distances.filter(|_| types.entries() == arguments.len());
            fitting.extend(distances.map(|distances| (distances, function)));
        }
        match (fitting.into_iter().min_by(|a, b| a.0.cmp(&b.0)), defaults) {
            (None, _) => refuse!("this method has no function for these arguments"),
            (Some((_, function)), None) => self.call_nested(&function, argument),
            (Some((_, function)), Some(defaults)) => {
                self.call_with_options(defaults, &function, argument)
            }
        }
    }

    /// Calls `function` with the table of the options, and what that gives with the other arguments.
    pub(super) fn call_with_options(
        &mut self,
        defaults: &Value,
        function: &Value,
        argument: &Value,
    ) -> Outcome<Value> {
        let all = argument.spread().iter().cloned();
        let (given, mut rest): (Vec<_>, Vec<_>) = all.partition(|own| option(own).is_some());
        let options = self.hash_table(&[defaults.items()?, &given].concat())?;
        let function = self.call_nested(function, &options)?;
        let rest = match rest.len() {
            1 => rest.remove(0),
            _ => Value::list(Shape::Sequence, rest)?,
        };
        self.call_nested(&function, &rest)
    }
}
