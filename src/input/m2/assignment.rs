//! Macaulay2's assignments: to names, to several at once, to subscripted names, to entries and to methods.

use super::methods::install;
use super::symbols::{name_of, subscripted};
use super::variables::{LOCAL, LOCAL_SYMBOL};
use crate::input::data::value::Value;
use crate::input::eval::Machine;
use crate::input::fault::{Fault, Outcome};
use crate::input::syntax::{Bracket, Kind, Node};

impl Machine<'_> {
    /// The value is that of the right side, and may be lazy.
    pub fn m2_assign(&mut self, target: &Node, value: &Node, is_local: bool) -> Outcome<Value> {
        if let (Some(name), false) = (target.name(), is_local)
            && let Some(grown) = self.grow(name, value)?
        {
            return Ok(grown);
        }
        let outcome = self.evaluate_lazily(value).and_then(Value::storable);
        let (scope, place) = (self.scopes.current, self.place);
        match (target.name().filter(|_| is_local), &outcome) {
            (Some(name), Err(fault)) => {
                let unknown = Value::Unknown(self.explain(fault.clone()));
                self.scopes.set_as(scope, name, LOCAL, unknown, place);
            }
            (Some(name), Ok(Value::Symbol(own)))
                if own == name && value.call().is_none() && value.name().is_none() =>
            {
                self.scopes
                    .set_as(scope, name, LOCAL_SYMBOL, Value::Symbol(own.clone()), place);
            }
            (_, Ok(value)) if !target.is_cache_entry() => {
                self.charge(value)?;
                self.give(target, value, is_local)?;
            }
            _ => {}
        }
        outcome
    }

    /// A ring comes into use when it gets a global name.
    fn give(&mut self, target: &Node, value: &Value, is_local: bool) -> Outcome<()> {
        let name = match &target.kind {
            Kind::Name(name) => name.clone(),
            Kind::Group(Bracket::Round, targets) if targets.len() == 1 => {
                return self.give(&targets[0], value, is_local);
            }
            Kind::Group(Bracket::Round, targets) if targets.len() == value.entries() => {
                self.check_pick(value)?;
                return targets
                    .iter()
                    .zip(value.items()?)
                    .try_for_each(|(target, value)| self.give(target, value, is_local));
            }
            Kind::Apply(method, types) if is_local => {
                return install(&self.evaluate(method)?, &self.evaluate(types)?, value);
            }
            Kind::Chain(stem, rest) if stem.name().is_some() => {
                match (self.evaluate(stem)?, &rest[..]) {
                    (Value::Table(table), [(sign @ ("#" | "_" | "."), key)]) => {
                        let key = match key.name() {
                            Some(name) if *sign == "." => Value::Symbol(name.clone()),
                            _ => self.evaluate(key)?,
                        };
                        return self.set_entry(&table, &key, value.clone().forced()?);
                    }
                    (stem, [("_", index)]) => {
                        subscripted(&name_of(&stem)?, &self.evaluate(index)?)?
                    }
                    (other, _) => return other.mismatch("a mutable table or list"),
                }
            }
            _ => {
                return Err(
                    Fault::invalid("an assignment to this is not understood").at(target.start)
                );
            }
        };
        let (scope, type_name) = match self.scopes.find(&name, None) {
            _ if is_local => (self.scopes.current, LOCAL.into()),
            Some((scope, old)) => (scope, old.type_name.clone()),
            None => (0, "def".into()),
        };
        let is_global = scope == 0 && &*type_name != LOCAL && target.name().is_some();
        // `a = symbol a` also drops what was assigned to `a_1` and the like.
        if is_global && matches!(value, Value::Symbol(own) if *own == name) {
            let prefix = format!("{name}_");
            self.scopes
                .clear(|key, old| key.starts_with(&prefix) && !matches!(old, Value::Atom(..)));
        }
        if let (Value::Ring(space), true) = (value, is_global) {
            self.use_ring(space)?;
        }
        self.scopes
            .set_as(scope, &name, &type_name, value.clone(), self.place);
        Ok(())
    }
}
