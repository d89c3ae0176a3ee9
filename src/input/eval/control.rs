//! Statements, loops and jumps, and what becomes of a statement that fails.
//!
//! A jump unwinds as a fault does, with a note of its kind that the loop or function which it ends takes away.

use std::rc::Rc;

use super::{Machine, Unwinding};
use crate::input::data::value::{Shape, Value};
use crate::input::fault::{Fault, Outcome, refuse};
use crate::input::select::effects::Effects;
use crate::input::syntax::{Jump, Kind, Loop, Node};

/// Storing a value of this many terms or entries counts as one more step, so that a loop which grows one ends too.
const ENTRIES_PER_STEP: usize = 2048;

impl Machine<'_> {
    fn effects(&mut self, node: &Node) -> Rc<Effects> {
        let survey = self.setting.survey;
        self.effects
            .entry((node.start, node.end))
            .or_insert_with(|| Rc::new(survey.effects(node)))
            .clone()
    }

    /// Whether this call of `name` does nothing but show something.
    pub(super) fn only_prints(&mut self, name: &str, call: &Node) -> bool {
        self.setting.language.prints(name)
            && self.scopes.find(name, None).is_none()
            && self.effects(call).is_empty()
    }

    /// Runs a statement for its effects. If it fails and could only have assigned names, the fault becomes their value.
    pub fn execute(&mut self, node: &Node) -> Outcome<()> {
        if !matches!(node.kind, Kind::Assign { .. } | Kind::Declare { .. })
            && self.effects(node).is_empty()
        {
            return Ok(());
        }
        self.evaluate(node)
            .map(drop)
            .or_else(|fault| self.recover(node, fault))
    }

    /// Runs a statement of Macaulay2 whose value the next one uses as `oo`.
    pub fn remember(&mut self, node: &Node) -> Outcome<()> {
        let value = self.evaluate(node).or_else(|fault| {
            self.recover(node, fault.clone())
                .map(|()| Value::Unknown(fault))
        })?;
        self.scopes.set(0, &"oo".into(), value, node.start);
        Ok(())
    }

    fn recover(&mut self, node: &Node, fault: Fault) -> Outcome<()> {
        if self.unwinding.is_some() || !fault.can_wait() {
            return Err(fault);
        }
        let effects = self.effects(node);
        if let Some(reason) = &effects.opaque {
            return Err(reason.clone());
        }
        if effects.jumps || effects.ring && !self.is_singular() {
            return Err(fault);
        }
        if effects.ring {
            self.space = Err(fault.clone());
        }
        for name in &effects.assigns {
            self.scopes
                .spoil(name, self.space.as_ref().ok(), &fault, node.start);
        }
        self.step(effects.assigns.len() as u64)
    }

    /// Runs a statement of the top level. Returns whether the script goes on.
    pub fn run(&mut self, statement: &Node) -> Outcome<bool> {
        let outcome = self.execute(statement);
        if matches!(self.unwinding, Some(Unwinding::Quit)) {
            Ok(false)
        } else {
            outcome.map(|()| true)
        }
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
        let goes_on = match &node.kind {
            Kind::If { condition, .. } if index > 0 => self.condition(condition)? == (index == 1),
            _ => children[..index]
                .iter()
                .try_fold(true, |goes_on, earlier| match node.kind {
                    Kind::Block(_) => Outcome::Ok(goes_on && self.run(earlier)?),
                    _ if self.effects(earlier).assigns.is_empty()
                        || matches!(node.kind, Kind::Declare { .. }) =>
                    {
                        Ok(true)
                    }
                    _ => self.run(earlier),
                })?,
        };
        if goes_on {
            self.reach(children[index], goal)
        } else {
            Ok(None)
        }
    }

    pub(super) fn quit(&mut self) -> Outcome<Value> {
        self.unwinding = Some(Unwinding::Quit);
        refuse!("the script ends here, before it has made the ideal")
    }

    pub(super) fn jump(&mut self, jump: Jump, value: Option<&Node>) -> Outcome<Value> {
        let value = value.map(|value| self.evaluate(value)).transpose()?;
        self.unwinding = Some(Unwinding::Jump(jump, value));
        refuse!("there is no loop or function for this statement to leave")
    }

    /// Ends the unwinding if it is for a jump that `is_wanted`.
    fn catch(&mut self, is_wanted: fn(Jump) -> bool) -> Option<(Jump, Option<Value>)> {
        match self
            .unwinding
            .take_if(|cause| matches!(cause, Unwinding::Jump(jump, _) if is_wanted(*jump)))?
        {
            Unwinding::Jump(jump, value) => Some((jump, value)),
            Unwinding::Quit => None,
        }
    }

    /// Runs `body` in a new scope within `parent`, after `bind` has filled it.
    pub fn invoke(
        &mut self,
        body: &Node,
        parent: usize,
        bind: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> Outcome<Value> {
        self.step(1)?;
        let outer = self.scopes.enter(parent);
        let outcome = bind(self).and_then(|()| self.evaluate(body));
        self.scopes.leave(outer);
        self.catch(|jump| jump == Jump::Return)
            .map_or(outcome, |(_, value)| Ok(value.unwrap_or(Value::Nothing)))
    }

    pub(super) fn block(&mut self, items: &[Node]) -> Outcome<Value> {
        let (statements, last) =
            items.split_at(items.len().saturating_sub(usize::from(!self.is_singular())));
        statements
            .iter()
            .try_for_each(|statement| self.execute(statement))?;
        last.first()
            .map_or(Ok(Value::Nothing), |last| self.evaluate(last))
    }

    pub fn truth(&self, value: &Value) -> Outcome<bool> {
        match value {
            Value::Bool(truth) => Ok(*truth),
            Value::Int(n) if self.is_singular() => Ok(*n != 0),
            _ => value.mismatch("a truth value"),
        }
    }

    pub(super) fn condition(&mut self, node: &Node) -> Outcome<bool> {
        self.evaluate(node)
            .and_then(|value| self.truth(&value))
            .map_err(|fault| fault.at(node.start))
    }

    /// Counts the copying that went into a value which is being stored.
    pub fn charge(&mut self, value: &Value) -> Outcome<()> {
        let entries = match value {
            Value::Element(space, f) => f.len() * (4 + space.width() / 8),
            Value::Ideal(ideal) => ideal.given.len(),
            Value::List(_, list) => list.items.len(),
            Value::Text(text) => text.len() / 8,
            _ => 0,
        };
        self.step((entries / ENTRIES_PER_STEP) as u64)
    }

    pub(super) fn repeat(&mut self, clauses: &Loop) -> Outcome<Value> {
        let Some(variable) = &clauses.variable else {
            clauses
                .from
                .iter()
                .try_for_each(|start| self.execute(start))?;
            return self.turns(clauses, None, std::iter::repeat(Value::Nothing));
        };
        if let Some(list) = &clauses.within {
            let list = self.evaluate(list)?;
            return self.turns(clauses, Some(variable), list.items()?.iter().cloned());
        }
        let mut bound = |node: &Option<Node>, default| {
            node.as_ref()
                .map_or(Ok(default), |n| self.evaluate(n)?.int())
        };
        let range = bound(&clauses.from, 0)?..=bound(&clauses.to, i64::MAX)?;
        self.turns(clauses, Some(variable), range.map(Value::Int))
    }

    fn turns(
        &mut self,
        clauses: &Loop,
        variable: Option<&Rc<str>>,
        values: impl Iterator<Item = Value>,
    ) -> Outcome<Value> {
        let mut collected = Vec::new();
        for value in values {
            self.step(1)?;
            let outer = variable.map(|name| {
                let outer = self.scopes.enter(self.scopes.current);
                self.scopes
                    .set(self.scopes.current, name, value, self.place);
                outer
            });
            let outcome = self.turn(clauses, &mut collected);
            outer.into_iter().for_each(|outer| self.scopes.leave(outer));
            match self.catch(|jump| jump != Jump::Return) {
                Some((Jump::Break, Some(value))) => return Ok(value),
                Some((Jump::Break, None)) => break,
                // Singular's `continue` skips the last clause of a `for` too.
                Some((_, value)) => collected.extend(value),
                None if outcome? => {}
                None => break,
            }
        }
        if clauses.collect.is_some() {
            Value::list(Shape::List, collected)
        } else {
            Ok(Value::Nothing)
        }
    }

    /// Returns whether the condition held.
    fn turn(&mut self, clauses: &Loop, collected: &mut Vec<Value>) -> Outcome<bool> {
        if let Some(condition) = &clauses.condition
            && !self.condition(condition)?
        {
            return Ok(false);
        }
        if let Some(item) = &clauses.collect {
            collected.push(self.evaluate(item)?);
        }
        clauses
            .body
            .iter()
            .chain(&clauses.step)
            .try_for_each(|statement| self.execute(statement))?;
        Ok(true)
    }
}
