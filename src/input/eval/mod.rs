//! The evaluator of syntax trees. What only one language has is in `singular/` and `m2/`.

mod calculus;
mod coefficients;
mod control;
mod linear;
mod operators;
mod scope;
mod sum;

use std::rc::Rc;
use std::sync::Arc;

use num_bigint::BigInt;
use rug::integer::Order;
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

pub use operators::{exponent, numbers};
pub use scope::{Binding, Scopes};
pub use sum::literal;

use super::data::generators::Generators;
use super::data::space::Space;
use super::data::value::{Shape, Value};
use super::fault::{Fault, Outcome, excerpt, refuse};
use super::limits::{DEPTH, STEPS};
use super::overrides::Overrides;
use super::select::effects::{Effects, Survey};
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
}

pub struct Machine<'a> {
    pub setting: Setting<'a>,
    pub scopes: Scopes,
    /// The current ring of Singular or of a plain polynomial, or why there is none.
    pub space: Outcome<Arc<Space>>,
    /// The ring that Singular's `keepring` asks to stay in after a procedure.
    pub kept_space: Option<Arc<Space>>,
    /// Messages with their offsets.
    pub warnings: Vec<(usize, String)>,
    /// The offset of what is being evaluated.
    pub place: usize,
    steps: u64,
    depth: usize,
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
            kept_space: None,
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

    /// The generators of an ideal, for a script that looks at them one by one.
    pub fn inspect(&mut self, ideal: &Generators) -> Outcome<Vec<Value>> {
        let values = ideal.values()?;
        if ideal.is_rearranged && values.len() > 1 {
            self.warn(
                "the script uses single generators of a computed ideal",
                |_| "the system itself may choose, order or scale them differently".into(),
            );
        }
        Ok(values)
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

    pub fn evaluate(&mut self, node: &Node) -> Outcome<Value> {
        if self.depth == DEPTH {
            return Err(Fault::limit("calls and expressions are nested too deeply").at(node.start));
        }
        self.depth += 1;
        let outer = std::mem::replace(&mut self.place, node.start);
        let value = self.dispatch(node);
        (self.depth, self.place) = (self.depth - 1, outer);
        value.map_err(|fault| fault.at(node.start))
    }

    pub fn evaluate_all(&mut self, nodes: &[Node]) -> Outcome<Vec<Value>> {
        nodes.iter().map(|node| self.evaluate(node)).collect()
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
            Kind::Chain(first, rest) => self.chain(first, rest),
            Kind::Group(Bracket::Round, items) if items.len() == 1 => self.evaluate(&items[0]),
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
                .evaluate(operand)
                .and_then(|value| self.unary(operator, &value)),
            Kind::Apply(..)
                if node
                    .call()
                    .is_some_and(|(name, _)| self.only_prints(name, node)) =>
            {
                Ok(Value::Nothing)
            }
            Kind::Apply(head, argument) if singular => self.singular_apply(head, argument),
            Kind::Apply(head, argument) => self.m2_apply(head, argument),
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
            Kind::Invalid(fault) | Kind::Unparsed(fault) => Err(fault.clone()),
            Kind::Block(items) => self.block(items),
            Kind::If {
                condition,
                then,
                otherwise,
            } => match (self.condition(condition)?, otherwise) {
                (true, _) => self.evaluate(then),
                (false, Some(otherwise)) => self.evaluate(otherwise),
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
