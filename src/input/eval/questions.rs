//! The calls that ask one of our questions: the record of them, and their values for a script that goes on.

use std::rc::Rc;

use super::{Machine, Unwinding};
use crate::input::data::answers::{self, Question};
use crate::input::data::generators::Generators;
use crate::input::data::value::Value;
use crate::input::fault::{Fault, Outcome, refuse};
use crate::input::select::effects::Effects;
use crate::input::select::vocabulary::Rank;
use crate::input::syntax::Node;

/// A call that was made, or a gap: a part of the script that could not be run, and that may make any number of calls.
pub struct Event {
    pub is_gap: bool,
    /// The offset of the call.
    pub site: usize,
    /// The text of the argument, and its offset.
    pub name: String,
    pub place: usize,
    pub ideal: Outcome<Rc<Generators>>,
    pub warnings: Vec<(usize, String)>,
}

/// The record of the calls of at least one rank.
pub struct Watch {
    pub least: Rank,
    /// The script is stopped when there are this many events.
    enough: usize,
    pub events: Vec<Event>,
    /// The number of questions whose arguments are being evaluated.
    pub(in crate::input) open_questions: usize,
    /// Whether the fault that is unwinding has cut a loop short.
    pub(in crate::input) is_loop_cut: bool,
}

impl Watch {
    pub fn new(least: Rank, enough: usize) -> Watch {
        Watch {
            least,
            enough,
            events: Vec::new(),
            open_questions: 0,
            is_loop_cut: false,
        }
    }
}

impl Machine<'_> {
    /// Whether a question about this value, such as `isPrime 7`, is none about an ideal.
    pub fn is_mere_number(&self, value: &Value) -> bool {
        !self.is_singular() && matches!(value, Value::Int(_) | Value::Number(_))
    }

    /// The ideal that a question about `value` is about.
    pub fn subject(&self, value: &Value) -> Outcome<Rc<Generators>> {
        let ideal = match (value, value.space()) {
            (Value::Ring(space), _) if !self.is_singular() => {
                Rc::new(Generators::new(space, Vec::new()))
            }
            (Value::Cokernel(space, matrix), _) if matrix.rows == 1 => {
                Rc::new(Generators::gather(space, &matrix.entries)?)
            }
            (Value::Matrix(matrix), _) if matrix.rows > 1 => {
                return refuse!(
                    "a matrix with several rows stands for a module: write ideal(...) around it for the ideal of its entries"
                );
            }
            (_, Some(space)) => Generators::of(space, value)?,
            (_, None) if value.is_scalar() && self.is_singular() => {
                Generators::of(&self.space.clone()?, value)?
            }
            _ => return value.mismatch("an ideal"),
        };
        ideal.space.check_global().map(|()| ideal)
    }

    /// Evaluates `node` as the argument of a question, within which a radical or a basis only prepares that argument.
    pub fn prepare<T>(&mut self, evaluate: impl FnOnce(&mut Self) -> T) -> T {
        self.watch
            .iter_mut()
            .for_each(|own| own.open_questions += 1);
        let outcome = evaluate(self);
        self.watch
            .iter_mut()
            .for_each(|own| own.open_questions -= 1);
        outcome
    }

    /// The call of the system's function `name`, which has this rank.
    pub(super) fn ask(&mut self, name: &str, rank: Rank, arguments: &Node) -> Outcome<Value> {
        let Some((first, rest)) = arguments.arguments().split_first() else {
            return self.unknown_call(name, &[]);
        };
        let subject = match rank {
            Rank::Basis => self.evaluate(first),
            _ => self.prepare(|machine| machine.evaluate(first)),
        };
        if self.unwinding.is_none() {
            let seen = subject.clone().map(|all| all.spread().first().cloned());
            let seen = seen.map(|value| value.unwrap_or(Value::Nothing));
            self.record(rank, seen, Some(first))?;
        }
        let mut values = subject?.spread().to_vec();
        for node in rest {
            values.extend_from_slice(self.evaluate(node)?.spread());
        }
        self.answer(name, &values)
    }

    /// The same, for a function that is handed on, as in `ideals / radical`.
    pub fn ask_about(&mut self, name: &str, rank: Rank, values: &[Value]) -> Outcome<Value> {
        self.record(
            rank,
            Ok(values.first().cloned().unwrap_or(Value::Nothing)),
            None,
        )?;
        self.answer(name, values)?.forced()
    }

    fn answer(&mut self, name: &str, values: &[Value]) -> Outcome<Value> {
        let is_idle = |value: &Value| self.is_idle_argument(value);
        match (Question::named(name), values) {
            // The components of a module are modules.
            (Some(question), [Value::Cokernel(..), ..])
                if question != Question::AssociatedPrimes =>
            {
                self.unknown_call(name, values)
            }
            (Some(question), [subject, rest @ ..])
                if !self.is_mere_number(subject) && rest.iter().all(is_idle) =>
            {
                self.check_exact_bases()?;
                let ideal = self.subject(subject)?;
                Ok(answers::postponed(question, ideal, self.setting.cx))
            }
            _ if self.is_singular() => self
                .builtin(name, values)?
                .map_or_else(|| self.unknown_call(name, values), Ok),
            _ => self.m2_builtin(name, values),
        }
    }

    /// Whether a later argument of a question chooses only how the answer is found.
    fn is_idle_argument(&self, value: &Value) -> bool {
        match value {
            Value::Int(_) | Value::Text(_) => self.is_singular(),
            _ => crate::input::m2::is_idle_option(value),
        }
    }

    fn record(
        &mut self,
        rank: Rank,
        value: Outcome<Value>,
        argument: Option<&Node>,
    ) -> Outcome<()> {
        let is_watched = self.watch.as_ref().is_some_and(|watch| {
            rank >= watch.least && (watch.open_questions == 0 || rank > Rank::Radical)
        });
        if !is_watched || value.as_ref().is_ok_and(|value| self.is_mere_number(value)) {
            return Ok(());
        }
        let ideal = value.and_then(|value| self.subject(&value));
        let event = Event {
            is_gap: false,
            site: self.place,
            name: argument.map_or("in a list".into(), |node| self.source(node)),
            place: argument.map_or(self.place, |node| node.start),
            ideal: ideal.map_err(|fault| self.explain(fault)),
            warnings: self.warnings.clone(),
        };
        self.note(event)
    }

    fn note(&mut self, event: Event) -> Outcome<()> {
        let Some(watch) = &mut self.watch else {
            return Ok(());
        };
        watch.events.push(event);
        if watch.events.len() < watch.enough {
            return Ok(());
        }
        self.unwinding = Some(Unwinding::Quit);
        refuse!("the script has made the call that is wanted")
    }

    pub(super) fn event_count(&self) -> usize {
        self.watch.as_ref().map_or(0, |watch| watch.events.len())
    }

    /// Notes a gap if a statement that began after `earlier` events has failed before it made all of its calls.
    pub(super) fn note_gap(
        &mut self,
        effects: &Effects,
        earlier: usize,
        fault: &Fault,
    ) -> Outcome<()> {
        let Some(watch) = &mut self.watch else {
            return Ok(());
        };
        let may_repeat = std::mem::take(&mut watch.is_loop_cut) || effects.repeats_call;
        let made = &watch.events[earlier..];
        let missed = effects.asks(watch.least).find(|site| {
            may_repeat && !site.is_direct || made.iter().all(|event| event.site != site.place)
        });
        let Some(site) = missed else {
            return Ok(());
        };
        let site = site.place;
        self.note(Event {
            is_gap: true,
            site,
            name: String::new(),
            place: site,
            ideal: Err(fault.clone()),
            warnings: Vec::new(),
        })
    }
}
