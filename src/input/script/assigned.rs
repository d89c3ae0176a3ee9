//! The ideal of a script that makes no call: the one that was assigned last.

use std::rc::Rc;

use super::{Script, no_ideal};
use crate::input::Found;
use crate::input::data::value::Value;
use crate::input::eval::{Machine, Setting};
use crate::input::fault::{Outcome, excerpt, refuse};
use crate::input::select::choice::{Goal, ideal_names};
use crate::input::select::survey::assignment;
use crate::input::syntax::{Language, Node};

impl Found {
    pub(super) fn of(
        mut machine: Machine,
        value: Value,
        name: String,
        place: usize,
    ) -> Outcome<Found> {
        let warnings = std::mem::take(&mut machine.warnings);
        let ideal = machine.subject(&value);
        let ideal = ideal.map_err(|fault| machine.explain(fault).at(place))?;
        // With its last holder gone, the ideal is moved and not copied.
        drop((machine, value));
        Ok(Found {
            ideal: Rc::try_unwrap(ideal).unwrap_or_else(|ideal| ideal.copy()),
            name,
            place,
            call: None,
            warnings,
        })
    }
}

impl Script<'_> {
    /// The ideal that was assigned last, to any name or to the one that is `wanted`.
    pub(super) fn last_assigned(&self, wanted: Option<&str>) -> Outcome<Found> {
        let Setting {
            language, survey, ..
        } = self.setting;
        let stem = |name: &str| -> Rc<str> {
            let index_mark = if language == Language::M2 { '_' } else { '(' };
            name.split(index_mark).next().unwrap_or(name).into()
        };
        let mut goal = Goal::default();
        let may_assign = |statement| {
            let effects = survey.effects(statement);
            match wanted {
                Some(name) => effects.assigns.contains(&stem(name)) || effects.opaque.is_some(),
                // Whatever a session leaves behind, a `restart` at its end does not take it away.
                None => !statement.is_restart(language),
            }
        };
        let count = self.statements.iter().rposition(may_assign);
        let count = count.map_or(0, |last| last + 1);
        match wanted {
            Some(name) => _ = goal.names.insert(stem(name)),
            None => (self.statements.iter())
                .for_each(|statement| ideal_names(statement, survey, &mut goal.names)),
        }
        let machine = self.run(count, &goal, None)?.machine;
        let is_candidate = |name: &str, value: &Value| match (wanted, value) {
            (Some(wanted), _) => name == wanted,
            (None, Value::Unknown(_)) => goal.names.contains(&stem(name)),
            (None, Value::Lazy(lazy)) => lazy.is_ideal(),
            (None, _) => matches!(value, Value::Ideal(_)),
        };
        let last = machine
            .scopes
            .globals()
            .filter(|(name, binding)| is_candidate(name, &binding.value))
            .max_by_key(|(name, binding)| (binding.serial, *name));
        if let Some((name, binding)) = last {
            let (value, name, place) = (binding.read()?, name.to_string(), binding.place);
            return Found::of(machine, value, name, place);
        }
        let is_bare_ideal = |node: &Node| {
            assignment(node).is_none()
                && matches!(node.call(), Some(("ideal" | "monomialIdeal", _)))
        };
        if let (None, Some(index)) = (wanted, self.statements.iter().rposition(is_bare_ideal)) {
            let found = self.value_at(index, &self.statements[index])?;
            return found.map_or_else(no_ideal, Ok);
        }
        let unparsed = || self.statements.iter().find_map(Node::unparsed_fault);
        match (machine.lost_ring().or_else(unparsed), wanted) {
            (Some(fault), _) => Err(fault),
            (None, Some(name)) => refuse!(
                "the script assigns no ideal to the name `{}`",
                excerpt(name)
            ),
            (None, None) => no_ideal(),
        }
    }
}
