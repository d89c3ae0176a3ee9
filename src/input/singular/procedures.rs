//! Singular's commands and procedure calls, which change the scope of names and the current ring.

use std::sync::Arc;

use crate::input::data::value::Value;
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, excerpt, refuse};
use crate::input::syntax::{Function, Node};

impl Machine<'_> {
    /// `defined(name)` at the top level, for a name that only the script itself can have defined.
    pub fn is_defined(&mut self, argument: &Node) -> Outcome<Value> {
        let name = argument.items().first().and_then(Node::name);
        match name.filter(|name| self.setting.survey.defines(name)) {
            Some(name)
                if self
                    .space
                    .as_ref()
                    .is_ok_and(|space| space.atom(name).is_none()) =>
            {
                let is_found = self.declared(name).transpose()?.is_some();
                if is_found && self.scopes.current > 0 {
                    return refuse!(
                        "in a procedure, `defined` gives a depth of calls that zdecomp does not count"
                    );
                }
                Ok(self.boolean(is_found))
            }
            _ => refuse!("`defined` is understood for the script's own names, within a ring"),
        }
    }

    pub fn command(&mut self, word: &str, operand: Option<&Node>) -> Outcome<Value> {
        match (word, operand) {
            ("setring" | "keepring", Some(ring)) => match self.evaluate(ring)? {
                Value::Ring(space) if word == "setring" => {
                    let holder = ring.items()[0]
                        .name()
                        .and_then(|name| self.scopes.find(name, None));
                    self.singular.ring_scope =
                        holder.map_or(self.singular.ring_scope, |(scope, _)| scope);
                    self.space = Ok(space);
                }
                Value::Ring(space) => self.singular.kept_space = Some(space),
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
            ("<", _) => return refuse!("`<` reads a file"),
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
        let (space, ring_scope) = (self.space.clone(), self.singular.ring_scope);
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
                let all = machine.convert("list", rest)?;
                machine.bind(scope, &"#".into(), "list", all);
            }
            Ok(())
        });
        let space = match (space, &self.singular.extended) {
            (Ok(space), Some((before, after))) if Arc::ptr_eq(&space, before) => Ok(after.clone()),
            (space, _) => space,
        };
        self.space = self.singular.kept_space.take().map_or(space, Ok);
        self.singular.ring_scope = ring_scope;
        value
    }
}
