//! The evaluator of syntax trees. What only one language has is in `singular/` and `m2/`.

mod calculus;
mod coefficients;
mod comparison;
mod control;
mod growth;
mod integers;
mod linear;
mod listing;
mod operators;
pub mod over_integers;
mod questions;
mod recovery;
mod scope;
mod sum;

use std::rc::{Rc, Weak};
use std::sync::Arc;

use num_bigint::BigInt;
use rug::integer::Order;
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

pub use listing::check_listing;
pub use operators::{exponent, numbers};
pub use questions::{Event, Watch};
pub use scope::{Binding, Scopes};
pub use sum::literal;

use super::data::space::Space;
use super::data::table::Table;
use super::data::value::{Shape, Value};
use super::fault::{Fault, Outcome, excerpt, refuse};
use super::limits::{DEPTH, STEPS};
use super::m2::LostNames;
use super::overrides::Overrides;
use super::select::effects::Effects;
use super::select::survey::Survey;
use super::singular::{Session, machine_int};
use super::syntax::{Bracket, Jump, Kind, Language, Node};
use crate::context::Context;

/// What stays fixed while a text is evaluated.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub text: &'a str,
    pub language: Language,
    pub survey: &'a Survey<'a>,
    pub overrides: &'a Overrides,
    pub cx: &'a Context,
}

/// Why evaluation unwinds, when it is not for a fault.
enum Unwinding {
    Jump(Jump, Option<Value>),
    Quit,
    /// The script has raised an error of its own.
    Error,
}

pub struct Machine<'a> {
    pub setting: Setting<'a>,
    pub scopes: Scopes,
    /// The current ring of Singular or of a plain polynomial, or why there is none.
    pub space: Outcome<Arc<Space>>,
    pub singular: Session,
    pub lost: LostNames,
    /// All tables that the script has made, so that a statement which may have changed one can spoil them.
    pub tables: Vec<Weak<Table>>,
    /// The record of calls, if one is wanted.
    pub watch: Option<Watch>,
    /// Messages with their offsets.
    pub warnings: Vec<(usize, String)>,
    /// The offset of what is being evaluated.
    pub place: usize,
    steps: u64,
    depth: usize,
    open_loops: usize,
    unwinding: Option<Unwinding>,
    effects: FxHashMap<(usize, usize), Rc<Effects>>,
}

fn integer(literal: &BigInt) -> Integer {
    Integer::from_digits(&literal.magnitude().to_u64_digits(), Order::Lsf)
}

impl<'a> Machine<'a> {
    pub fn new(setting: Setting<'a>) -> Machine<'a> {
        let (scopes, warnings, effects) = Default::default();
        let space = refuse!("no ring has been declared yet");
        Machine {
            setting,
            scopes,
            space,
            singular: Session::default(),
            lost: LostNames::default(),
            tables: Vec::new(),
            watch: None,
            open_loops: 0,
            warnings,
            place: 0,
            steps: 0,
            depth: 0,
            unwinding: None,
            effects,
        }
    }

    pub fn is_singular(&self) -> bool {
        self.setting.language == Language::Singular
    }

    pub fn source(&self, node: &Node) -> String {
        excerpt(&self.setting.text[node.start..node.end])
    }

    /// Adds a warning, unless one with the same `topic` has been given.
    pub fn warn(&mut self, topic: &str, detail: impl FnOnce(&Self) -> String) {
        if !self
            .warnings
            .iter()
            .any(|(_, given)| given.starts_with(topic))
        {
            self.warnings
                .push((self.place, format!("{topic}: {}", detail(self))));
        }
    }

    pub fn step(&mut self, count: u64) -> Outcome<()> {
        self.steps += count;
        if self.steps > STEPS {
            return Err(Fault::limit(format!(
                "the script passes the limit of {STEPS} steps in loops and calls"
            )));
        }
        Ok(())
    }

    /// Does something at the place of `node`, one level deeper.
    fn nested<T>(&mut self, node: &Node, run: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.depth == DEPTH {
            return Err(Fault::limit("calls and expressions are nested too deeply").at(node.start));
        }
        self.depth += 1;
        let outer = std::mem::replace(&mut self.place, node.start);
        let value = run(self);
        (self.depth, self.place) = (self.depth - 1, outer);
        value.map_err(|fault| fault.at(node.start))
    }

    /// The value of `node`, which may be lazy, or an `int` of Singular that has overflowed.
    pub fn evaluate_lazily(&mut self, node: &Node) -> Outcome<Value> {
        self.nested(node, |machine| machine.dispatch(node))
    }

    /// The value of an operand. An `int` may still overflow here, since a later operation can bring it back.
    fn operand(&mut self, node: &Node) -> Outcome<Value> {
        self.nested(node, |machine| machine.dispatch(node)?.forced())
    }

    pub fn evaluate(&mut self, node: &Node) -> Outcome<Value> {
        match self.operand(node)? {
            Value::Int(n) if self.is_singular() => {
                machine_int(Some(n)).map_err(|fault| fault.at(node.start))
            }
            value => Ok(value),
        }
    }

    pub fn evaluate_all(&mut self, nodes: &[Node]) -> Outcome<Vec<Value>> {
        nodes.iter().map(|node| self.evaluate(node)).collect()
    }

    fn apply(&mut self, node: &Node, head: &Node, argument: &Node) -> Outcome<Value> {
        let language = self.setting.language;
        let is_free = |name: &str| {
            let space = self.space.as_ref().ok();
            self.scopes.find(name, space).is_none()
        };
        match node.call().filter(|(name, _)| is_free(name)) {
            Some(("option", flags)) if self.is_singular() => Ok(self.set_options(flags)),
            Some((name, _)) if language.prints(name) => {
                self.execute_children(node).map(|()| Value::Nothing)
            }
            Some(("value", text)) if !self.is_singular() => self.named_variable(node, text),
            Some(("defined", name)) if self.is_singular() => self.is_defined(name),
            Some((name, _)) if language.is_opaque(name) => {
                let reason = self.effects(node).opaque.clone();
                reason.map_or_else(|| self.unknown_call(name, &[]), Err)
            }
            call => match call.and_then(|(name, _)| Some((name, language.rank(name)?))) {
                Some((name, rank)) => self.ask(name, rank, argument),
                None if self.is_singular() => self.singular_apply(head, argument),
                None => self.m2_apply(head, argument),
            },
        }
    }

    /// Macaulay2's `value` of a string that is only the name of a variable. Any other text could do anything.
    fn named_variable(&mut self, call: &Node, text: &Node) -> Outcome<Value> {
        if let Value::Text(name) | Value::Symbol(name) = self.evaluate(text)?
            && name.starts_with(char::is_alphabetic)
            && name.chars().all(char::is_alphanumeric)
            && !self.setting.survey.defines(&name)
        {
            return self.m2_name(&name);
        }
        let reason = self.effects(call).opaque.clone();
        reason.map_or_else(|| self.unknown_call("value", &[]), Err)
    }

    /// Calls a function on behalf of another, which counts as one more level of nesting.
    pub fn call_nested(&mut self, function: &Value, argument: &Value) -> Outcome<Value> {
        let here = Node::leaf(Kind::Nothing, self.place..self.place);
        self.step(1)?;
        self.nested(&here, |machine| machine.call(function, argument))
    }

    fn dispatch(&mut self, node: &Node) -> Outcome<Value> {
        let singular = self.is_singular();
        match &node.kind {
            Kind::Nothing => Ok(Value::Nothing),
            Kind::Integer(literal) => Ok(match integer(literal) {
                n if singular && n.to_i32().is_none() => Value::Number(Rc::new(Rational::from(n))),
                n => Value::number(n),
            }),
            Kind::Fraction(q) => self.fraction(integer(q.numer()), integer(q.denom())),
            Kind::Text(text) => Ok(Value::Text(text.clone())),
            Kind::Symbol(name) => Ok(Value::Symbol(name.clone())),
            Kind::Name(_) | Kind::Apply(..) | Kind::Command(..)
                if node.is_quit(self.setting.language) =>
            {
                self.quit()
            }
            Kind::Name(name) if self.setting.language == Language::M2 => self.m2_name(name),
            Kind::Name(name) => self.name(name),
            Kind::Expanded => self.chain(node, &[]),
            // What goes to a stream is only shown.
            Kind::Unary("<<", _) => self.execute_children(node).map(|()| Value::Nothing),
            Kind::Chain(_, rest) if rest.last().is_some_and(|(sign, _)| *sign == "<<") => {
                self.execute_children(node).map(|()| Value::Nothing)
            }
            Kind::Chain(first, rest) => self.chain(first, rest),
            Kind::Group(Bracket::Round, items) if items.len() == 1 => {
                self.evaluate_lazily(&items[0])
            }
            Kind::Group(..) if singular => Value::list(Shape::Sequence, self.arguments(node)?),
            Kind::Group(bracket, items) => {
                let shape = match bracket {
                    Bracket::Round => Shape::Sequence,
                    Bracket::Curly => Shape::List,
                    Bracket::Square => Shape::Array,
                };
                Value::list(shape, self.evaluate_all(items)?)
            }
            Kind::Unary(operator, operand) => self
                .operand(operand)
                .and_then(|value| self.unary(operator, &value)),
            Kind::Apply(head, argument) => self.apply(node, head, argument),
            Kind::Assign { target, value, .. } if singular => self.singular_assign(target, value),
            Kind::Assign {
                target,
                value,
                local,
            } => self.m2_assign(target, value, *local),
            Kind::Declare {
                type_name,
                targets,
                value,
            } => self.declare(type_name, targets, value.as_deref()),
            Kind::Command(word, operand) => self.command(word, operand.as_deref()),
            Kind::Function(function) => {
                Ok(Value::Function(function.clone(), self.scopes.capture()))
            }
            Kind::Invalid(fault) => Err(fault.clone()),
            Kind::Unparsed(unread) => Err(unread.fault.clone()),
            Kind::Block(items) => self.block(items),
            Kind::If {
                condition,
                then,
                otherwise,
            } => match (self.condition(condition)?, otherwise) {
                (true, _) => self.evaluate_lazily(then),
                (false, Some(otherwise)) => self.evaluate_lazily(otherwise),
                (false, None) => Ok(Value::Nothing),
            },
            // That we fail is no sign that Macaulay2 would, so the `else` of a `try` is never taken.
            Kind::Try { attempt, then, .. } => {
                let value = self.evaluate(attempt)?;
                then.as_ref().map_or(Ok(value), |then| self.evaluate(then))
            }
            Kind::Loop(clauses) => self.repeat(clauses),
            Kind::Jump(jump, value) => self.jump(*jump, value.as_deref()),
        }
    }
}
