//! Statements that run for their effects, and what becomes of one that fails: only what it could change is unknown.

use std::rc::{Rc, Weak};

use super::{Machine, Unwinding};
use crate::input::data::value::Value;
use crate::input::fault::{Fault, Outcome, refuse};
use crate::input::select::effects::{Effects, RingChange};
use crate::input::syntax::{Kind, Node};

impl Machine<'_> {
    pub(super) fn effects(&mut self, node: &Node) -> Rc<Effects> {
        let survey = self.setting.survey;
        self.effects
            .entry((node.start, node.end))
            .or_insert_with(|| Rc::new(survey.effects(node)))
            .clone()
    }

    /// Whether anything is lost if `node` is not evaluated, apart from its value.
    fn matters(&mut self, node: &Node) -> bool {
        let effects = self.effects(node);
        let is_function = |name: &Rc<str>| {
            let found = self.scopes.find(name, None);
            found.is_some_and(|(_, binding)| binding.value.is_function())
        };
        let is_watched = |watch: &super::Watch| effects.asks(watch.least).next().is_some();
        !effects.is_empty()
            || self.watch.as_ref().is_some_and(is_watched)
            || effects.parameters.iter().any(is_function)
    }

    /// Whether `node` evaluates each of its children once, and does nothing itself but compute a value from them.
    fn only_combines(&self, node: &Node) -> bool {
        let (survey, language) = (self.setting.survey, self.setting.language);
        match (&node.kind, node.call()) {
            (Kind::Group(_, items), _) => !items.iter().any(|item| item.is_quit(language)),
            (Kind::Unary(..), _) => true,
            (Kind::Chain(first, rest), _) => rest.iter().all(|(sign, operand)| match *sign {
                "and" | "or" => false,
                "/" | "//" | "\\" | "\\\\" => {
                    !survey.may_be_function(first) && !survey.may_be_function(operand)
                }
                _ => true,
            }),
            (_, Some((name, arguments))) => {
                !survey.defines(name)
                    && (language.is_known(name) || !survey.may_be_mutable(arguments))
                    && language.rank(name).is_none()
                    && !language.is_opaque(name)
                    && !language.uses_ring(name)
                    && !node.is_stop(language)
                    && !matches!(
                        name,
                        "option" | "imap" | "fetch" | "preimage" | "kernel" | "fglm"
                    )
                    && !arguments.items().is_empty()
                    && (language.prints(name) || !survey.may_be_function(arguments))
            }
            _ => false,
        }
    }

    /// Runs the children of `node` for their effects.
    pub(super) fn execute_children(&mut self, node: &Node) -> Outcome<()> {
        let mut outcome = Ok(());
        node.for_each_child(&mut |child| {
            if outcome.is_ok() && !matches!(child.kind, Kind::Name(_) | Kind::Function(_)) {
                outcome = self.execute(child);
            }
        });
        outcome
    }

    /// Runs a statement for its effects, and computes no value that it would only drop or print.
    pub fn execute(&mut self, node: &Node) -> Outcome<()> {
        let is_assignment = matches!(node.kind, Kind::Assign { .. } | Kind::Declare { .. });
        if !is_assignment && !self.matters(node) {
            return Ok(());
        }
        if self.only_combines(node) {
            return self.nested(node, |machine| machine.execute_children(node));
        }
        self.attempt(node).map(drop)
    }

    /// The value of a statement, which is unknown if the statement fails and the script can go on.
    fn attempt(&mut self, node: &Node) -> Outcome<Value> {
        let earlier = self.event_count();
        self.evaluate_lazily(node).or_else(|fault| {
            if self.unwinding.is_some() || !fault.can_wait() {
                return Err(fault);
            }
            let effects = self.effects(node);
            // A jump that may or may not be taken leaves the whole loop or function in doubt.
            if effects.jumps {
                return Err(fault);
            }
            let fault = effects.opaque.clone().unwrap_or(self.explain(fault));
            self.spoil(node, &effects, &fault)?;
            self.note_gap(&effects, earlier, &fault)?;
            Ok(Value::Unknown(fault))
        })
    }

    /// Makes `fault` the value of all that the statement `node` could have changed.
    fn spoil(&mut self, node: &Node, effects: &Effects, fault: &Fault) -> Outcome<()> {
        if effects.opaque.is_some() {
            let count = self.scopes.spoil_all(fault);
            self.step(count as u64 / 16)?;
        }
        if effects.mutates || effects.opaque.is_some() {
            for table in std::mem::take(&mut self.tables)
                .iter()
                .filter_map(Weak::upgrade)
            {
                table.spoil(fault);
            }
        }
        match (effects.ring, self.is_singular()) {
            (RingChange::None, _) if effects.opaque.is_none() => {}
            (change, true) => {
                self.space = Err(fault.clone());
                self.singular.is_ring_new = change == RingChange::Spelled;
            }
            (RingChange::Spelled, false) if effects.opaque.is_none() => {
                self.forget_variables_of(node, fault);
            }
            (_, false) => self.forget_all_variables(fault),
        }
        let space = self.space.as_ref().ok();
        // The names of other rings are safe if the ring that we could not make is surely none of those.
        let in_every_ring = space.is_none() && !self.singular.is_ring_new;
        for name in &effects.assigns {
            self.scopes
                .spoil(name, space, in_every_ring, fault, node.start);
        }
        for name in &effects.captured {
            self.scopes.spoil_locals(name, fault);
        }
        self.step(effects.assigns.len() as u64)
    }

    /// Runs a statement of the top level, and keeps its value as Macaulay2's `oo` if it `is_remembered`. Returns
    /// whether the script goes on.
    pub fn run(&mut self, statement: &Node, is_remembered: bool) -> Outcome<bool> {
        let outcome = if is_remembered {
            let value = self.attempt(statement).and_then(Value::storable);
            value.map(|value| self.scopes.set(0, &"oo".into(), value, statement.start))
        } else {
            self.execute(statement)
        };
        match self.unwinding {
            Some(Unwinding::Quit) => Ok(false),
            _ => outcome.map(|()| true),
        }
    }

    /// The script's own `error`, which ends it.
    pub fn stop(&mut self, message: &str) -> Outcome<Value> {
        self.unwinding = Some(Unwinding::Error);
        let message = crate::input::fault::excerpt(message);
        refuse!("the script stops with the error \"{message}\"")
    }

    /// Evaluates `goal`, which lies in `node` outside of loops and functions, unless a condition leads elsewhere.
    pub fn reach(&mut self, node: &Node, goal: &Node) -> Outcome<Option<Value>> {
        if std::ptr::eq(node, goal) {
            return self.evaluate(goal).map(Some);
        }
        let mut children = Vec::new();
        node.for_each_child(&mut |child| children.push(child));
        let Some(index) = children.iter().position(|child| child.holds(goal)) else {
            return Ok(None);
        };
        let earlier = match &node.kind {
            Kind::If { condition, .. } if index > 0 => {
                if self.condition(condition)? != (index == 1) {
                    return Ok(None);
                }
                &[]
            }
            Kind::Declare { .. } => &[],
            _ => &children[..index],
        };
        for child in earlier {
            if !self.run(child, false)? {
                return Ok(None);
            }
        }
        self.reach(children[index], goal)
    }
}
