//! The names of the variables of rings: how they get their meanings, and how they lose them when a ring is not understood.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::symbols::name_of;
use crate::input::data::space::{Atom, Space};
use crate::input::data::value::Value;
use crate::input::eval::Machine;
use crate::input::fault::{Fault, Outcome};
use crate::input::syntax::{Kind, Node};

/// The type of a name that `:=` has declared. Giving it a ring does not bring that ring into use.
pub const LOCAL: &str = "local";
/// The type of a name that is declared as its own symbol, by `x := symbol x` or `local x`.
pub const LOCAL_SYMBOL: &str = "symbol";

/// Why names may have no value here although they have one in Macaulay2.
#[derive(Default)]
pub struct LostNames {
    /// For the stem of each variable of a ring that could not be made, the fault of that ring.
    by_stem: FxHashMap<Rc<str>, Fault>,
    /// The fault of the last statement that could have given a meaning to any name.
    any: Option<Fault>,
    last: Option<Fault>,
}

fn stem(name: &str) -> &str {
    name.split('_').next().unwrap_or(name)
}

impl Machine<'_> {
    /// Gives the names of a ring's own variables their meaning in it. Those of its coefficient ring stay as they are.
    pub(super) fn use_ring(&mut self, space: &Arc<Space>) -> Outcome<()> {
        self.step(1 + space.width() as u64 / 16)?;
        let base_field = space.base.as_ref().map(|base| &base.ring.field);
        let has_new_field = space.width() == 0 || base_field != Some(&space.ring.field);
        for (name, atom) in space.atoms() {
            match atom {
                Atom::Variable(index) if *index < space.own => {}
                Atom::Constant(_) if has_new_field => {}
                _ => continue,
            }
            let mut local_names = space.traits.local_names.iter();
            let (scope, type_name) = match local_names.find(|(own, _)| own == stem(name)) {
                Some((_, scope)) => (*scope, LOCAL_SYMBOL),
                None => (0, "def"),
            };
            let stem: Rc<str> = stem(name).into();
            let variable = Value::Atom(space.clone(), atom.clone());
            self.lost.by_stem.remove(&stem);
            self.scopes.set_as(
                scope,
                &stem,
                type_name,
                Value::Symbol(stem.clone()),
                self.place,
            );
            self.scopes.set_as(
                scope,
                &name.as_str().into(),
                type_name,
                variable,
                self.place,
            );
        }
        Ok(())
    }

    /// Those of the stems of these variables that are symbols of a function's own, with their scopes.
    pub(super) fn local_names(&mut self, variables: &[String]) -> Vec<(String, usize)> {
        let mut found: Vec<(String, usize)> = Vec::new();
        for stem in variables.iter().map(|name| stem(name)) {
            if let Some((scope @ 1.., binding)) = self.scopes.find(stem, None)
                && &*binding.type_name == LOCAL_SYMBOL
                && found.iter().all(|(own, _)| own != stem)
            {
                found.push((stem.to_owned(), scope));
            }
        }
        if !found.is_empty() {
            self.scopes.capture();
        }
        found
    }

    /// Takes their values from the names of the variables of the rings that the failed `statement` spells.
    pub fn forget_variables_of(&mut self, statement: &Node, fault: &Fault) {
        let mut names = Vec::new();
        if self.spelled_variables(statement, &mut names).is_err() {
            return self.forget_all_variables(fault);
        }
        let stems = names.iter().map(|name| (stem(name).into(), fault.clone()));
        let stems: FxHashMap<Rc<str>, Fault> = stems.collect();
        self.scopes.clear(|name, _| stems.contains_key(stem(name)));
        self.lost.by_stem.extend(stems);
        self.lost.last = Some(fault.clone());
    }

    fn spelled_variables(&mut self, node: &Node, names: &mut Vec<Rc<str>>) -> Outcome<()> {
        let is_option = |item: &&Node| matches!(&item.kind, Kind::Chain(_, rest) if rest.last().is_some_and(|(sign, _)| *sign == "=>"));
        if node.is_square() {
            for item in node.items() {
                let names_variables = item.mentions("Variables");
                if !is_option(&item) || names_variables {
                    for value in self.evaluate(item)?.leaves() {
                        names.push(name_of(&value)?);
                    }
                }
            }
            return Ok(());
        }
        let mut outcome = Ok(());
        node.for_each_child(&mut |child| {
            outcome = outcome
                .clone()
                .and_then(|()| self.spelled_variables(child, names));
        });
        outcome
    }

    /// Takes their values from the names of all variables, any of which a ring that we do not know may have.
    pub fn forget_all_variables(&mut self, fault: &Fault) {
        self.scopes
            .clear(|_, value| matches!(value, Value::Atom(..)));
        (self.lost.any, self.lost.last) = (Some(fault.clone()), Some(fault.clone()));
    }

    /// The real cause of a fault about a name without a value, if an earlier statement may have given it one.
    pub fn explain(&self, fault: Fault) -> Fault {
        let cause = fault.symbol().and_then(|name| {
            let own = self.lost.by_stem.get(stem(name));
            own.or(self.lost.any.as_ref())
        });
        cause.cloned().unwrap_or(fault)
    }

    /// The fault of the last ring that could not be made.
    pub fn lost_ring(&self) -> Option<Fault> {
        let current = self.space.clone().err();
        current
            .filter(|fault| fault.place().is_some())
            .or(self.lost.last.clone())
    }
}
