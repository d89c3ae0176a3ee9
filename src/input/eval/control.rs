//! Blocks, loops, calls and jumps.
//!
//! A jump unwinds as a fault does, with a note of its kind that the loop or function which it ends takes away.

use std::rc::Rc;

use super::{Machine, Unwinding};
use crate::input::data::value::{Shape, Value};
use crate::input::fault::{Outcome, refuse};
use crate::input::syntax::{Jump, Loop, Node};

/// Storing a value of this many terms or entries counts as one more step, so that a loop which grows one ends too.
const ENTRIES_PER_STEP: usize = 2048;

impl Machine<'_> {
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
    pub fn catch(&mut self, is_wanted: fn(Jump) -> bool) -> Option<(Jump, Option<Value>)> {
        match self
            .unwinding
            .take_if(|cause| matches!(cause, Unwinding::Jump(jump, _) if is_wanted(*jump)))?
        {
            Unwinding::Jump(jump, value) => Some((jump, value)),
            Unwinding::Quit | Unwinding::Error => None,
        }
    }

    /// Runs `body` in a new scope within `parent`, after `bind` has filled it. The value may be lazy.
    pub fn invoke(
        &mut self,
        body: &Node,
        parent: usize,
        bind: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> Outcome<Value> {
        self.step(1)?;
        let outer = self.scopes.enter(parent);
        let outcome = bind(self).and_then(|()| self.evaluate_lazily(body));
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
            .map_or(Ok(Value::Nothing), |last| self.evaluate_lazily(last))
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
            Value::Text(text) => text.len() / 8,
            _ => value.entries(),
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
            self.visit_in_order(&list);
            let value = self.turns(clauses, Some(variable), list.items()?.iter().cloned())?;
            return Ok(value.ordered_as([&list]));
        }
        let mut bound = |node: &Option<Node>, default| {
            node.as_ref()
                .map_or(Ok(default), |n| self.evaluate(n)?.int())
        };
        let range = bound(&clauses.from, 0)?..=bound(&clauses.to, i64::MAX)?;
        self.turns(clauses, Some(variable), range.map(Value::Int))
    }

    /// Runs something that repeats, such as a loop.
    pub fn repeating<T>(&mut self, run: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.open_loops += 1;
        let outcome = run(self);
        self.open_loops -= 1;
        if let Some(watch) = &mut self.watch {
            watch.is_loop_cut |= outcome.is_err() && self.unwinding.is_none();
        }
        outcome
    }

    /// All turns share one scope, so that the functions which they make see the last value of the variable.
    fn turns(
        &mut self,
        clauses: &Loop,
        variable: Option<&Rc<str>>,
        values: impl Iterator<Item = Value>,
    ) -> Outcome<Value> {
        let outer = variable.map(|_| self.scopes.enter(self.scopes.current));
        let outcome = self.repeating(|machine| machine.each_turn(clauses, variable, values));
        outer.into_iter().for_each(|outer| self.scopes.leave(outer));
        outcome
    }

    fn each_turn(
        &mut self,
        clauses: &Loop,
        variable: Option<&Rc<str>>,
        values: impl Iterator<Item = Value>,
    ) -> Outcome<Value> {
        let mut collected = Vec::new();
        for value in values {
            self.step(1)?;
            if let Some(name) = variable {
                self.scopes
                    .set(self.scopes.current, name, value, self.place);
            }
            let outcome = self.turn(clauses, &mut collected);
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
