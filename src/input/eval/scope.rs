//! Names and their values. Scopes lie in one list and refer to each other by index, so closures form no cycles.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::input::data::space::Space;
use crate::input::data::value::Value;
use crate::input::fault::{Fault, Outcome};

pub struct Binding {
    pub value: Value,
    /// The type that Singular converts assigned values to.
    pub type_name: Rc<str>,
    /// In Singular a polynomial or an ideal has its name only within its ring.
    pub home: Option<Arc<Space>>,
    /// Later assignments have larger numbers.
    pub serial: u64,
    /// The offset of the last assignment.
    pub place: usize,
}

impl Binding {
    fn is_seen_in(&self, space: Option<&Arc<Space>>) -> bool {
        self.home
            .as_ref()
            .is_none_or(|home| space.is_some_and(|space| Arc::ptr_eq(home, space)))
    }

    pub fn read(&self) -> Outcome<Value> {
        match &self.value {
            Value::Unknown(fault) => Err(fault.clone()),
            Value::Atom(space, atom) => Ok(Value::element(space, space.polynomial(atom))),
            value => value.clone().forced(),
        }
    }
}

#[derive(Default)]
struct Scope {
    names: FxHashMap<Rc<str>, Vec<Binding>>,
    parent: usize,
    is_captured: bool,
}

/// The scope with index 0 is the global one.
pub struct Scopes {
    all: Vec<Scope>,
    pub current: usize,
    serial: u64,
}

impl Default for Scopes {
    fn default() -> Scopes {
        Scopes {
            all: vec![Scope::default()],
            current: 0,
            serial: 0,
        }
    }
}

impl Scopes {
    /// Opens a scope, and returns the one to go back to.
    pub fn enter(&mut self, parent: usize) -> usize {
        self.all.push(Scope {
            parent,
            ..Scope::default()
        });
        std::mem::replace(&mut self.current, self.all.len() - 1)
    }

    pub fn leave(&mut self, outer: usize) {
        if self.current == self.all.len() - 1 && !self.all[self.current].is_captured {
            self.all.pop();
        }
        self.current = outer;
    }

    /// Keeps the current scope for a closure.
    pub fn capture(&mut self) -> usize {
        self.all[self.current].is_captured = true;
        self.current
    }

    fn chain(&self) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(self.current), |&scope| {
            (scope > 0).then(|| self.all[scope].parent)
        })
    }

    /// The innermost binding of `name` that is seen in `space`, and its scope.
    pub fn find(&self, name: &str, space: Option<&Arc<Space>>) -> Option<(usize, &Binding)> {
        let seen = |scope: usize| {
            self.all[scope]
                .names
                .get(name)?
                .iter()
                .find(|binding| binding.is_seen_in(space))
        };
        self.chain().find_map(|scope| Some((scope, seen(scope)?)))
    }

    /// Removes what [`Self::find`] finds.
    pub fn take(&mut self, name: &str, space: Option<&Arc<Space>>) -> Option<(usize, Binding)> {
        let scope = self.find(name, space)?.0;
        let bindings = self.all[scope].names.get_mut(name)?;
        let index = bindings
            .iter()
            .position(|binding| binding.is_seen_in(space))?;
        Some((scope, bindings.swap_remove(index)))
    }

    /// Stores a binding in place of those of `scope` that are seen in `space`.
    pub fn put(
        &mut self,
        scope: usize,
        name: &Rc<str>,
        space: Option<&Arc<Space>>,
        binding: Binding,
    ) {
        self.serial += 1;
        let bindings = self.all[scope].names.entry(name.clone()).or_default();
        bindings.retain(|old| !old.is_seen_in(space));
        bindings.push(Binding {
            serial: self.serial,
            ..binding
        });
    }

    /// Gives a value to a name that has no type and belongs to no ring.
    pub fn set(&mut self, scope: usize, name: &Rc<str>, value: Value, place: usize) {
        self.set_as(scope, name, "def", value, place);
    }

    /// The same, with a type that says how Macaulay2 declared the name.
    pub fn set_as(
        &mut self,
        scope: usize,
        name: &Rc<str>,
        type_name: &str,
        value: Value,
        place: usize,
    ) {
        self.put(
            scope,
            name,
            None,
            Binding {
                value,
                type_name: type_name.into(),
                home: None,
                serial: 0,
                place,
            },
        );
    }

    /// Makes `fault` the value of a name and of its indexed forms. That holds in `space`, or `in_every_ring`.
    pub fn spoil(
        &mut self,
        name: &Rc<str>,
        space: Option<&Arc<Space>>,
        in_every_ring: bool,
        fault: &Fault,
        place: usize,
    ) {
        let scope = self.find(name, space).map(|(scope, _)| scope);
        self.serial += 1;
        for index in scope.map_or_else(|| self.chain().collect(), |scope| vec![scope]) {
            let is_form = |key: &str| {
                key.strip_prefix(&**name)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with(['(', '_']))
            };
            let bindings = self.all[index]
                .names
                .iter_mut()
                .filter(|(key, _)| is_form(key))
                .flat_map(|(_, all)| all);
            for binding in bindings.filter(|binding| in_every_ring || binding.is_seen_in(space)) {
                (binding.value, binding.serial, binding.place) =
                    (Value::Unknown(fault.clone()), self.serial, place);
            }
        }
        if scope.is_none() {
            self.set(0, name, Value::Unknown(fault.clone()), place);
        }
    }

    /// Makes `fault` the value of a name in every function that has one of that name.
    pub fn spoil_locals(&mut self, name: &str, fault: &Fault) {
        let scopes = self.all[1..].iter_mut();
        for binding in scopes
            .filter_map(|scope| scope.names.get_mut(name))
            .flatten()
        {
            binding.value = Value::Unknown(fault.clone());
        }
    }

    /// Makes `fault` the value of every name that is no variable of a ring. Returns the number of names.
    pub fn spoil_all(&mut self, fault: &Fault) -> usize {
        let mut count = 0;
        for binding in self.bindings() {
            if !matches!(binding.value, Value::Atom(..) | Value::Symbol(_)) {
                binding.value = Value::Unknown(fault.clone());
            }
            count += 1;
        }
        count
    }

    /// Leaves the names that `is_lost` picks without a value, as Macaulay2's names are at first.
    pub fn clear(&mut self, is_lost: impl Fn(&str, &Value) -> bool) {
        for (name, bindings) in self.all.iter_mut().flat_map(|scope| &mut scope.names) {
            for binding in bindings.iter_mut().filter(|own| is_lost(name, &own.value)) {
                binding.value = Value::Symbol(name.clone());
            }
        }
    }

    fn bindings(&mut self) -> impl Iterator<Item = &mut Binding> {
        let scopes = self.all.iter_mut();
        scopes.flat_map(|scope| scope.names.values_mut().flatten())
    }

    pub fn globals(&self) -> impl Iterator<Item = (&Rc<str>, &Binding)> {
        self.all[0]
            .names
            .iter()
            .flat_map(|(name, bindings)| bindings.iter().map(move |binding| (name, binding)))
    }

    /// The values of all names that hold `space`.
    pub fn holders(&mut self, space: &Arc<Space>) -> impl Iterator<Item = &mut Value> {
        self.bindings()
            .map(|binding| &mut binding.value)
            .filter(|value| matches!(value, Value::Ring(own) if Arc::ptr_eq(own, space)))
    }
}
