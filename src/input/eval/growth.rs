//! Assignments that only add to the value of a name, such as `f = f + x^i` and `I = I, g`.
//!
//! The additions are kept aside until the name is read, so a loop of them takes linear time.

use std::rc::Rc;
use std::sync::Arc;

use super::Machine;
use crate::input::data::lazy::{End, Growth, Lazy};
use crate::input::data::value::{Shape, Value};
use crate::input::fault::Outcome;
use crate::input::syntax::{Kind, Node, Operator};

/// The signs and operands that `value` adds to `name`, if it starts with that name and does no more than add.
fn additions<'a>(
    name: &str,
    value: &'a Node,
    is_singular: bool,
) -> Option<Vec<(Operator, &'a Node)>> {
    let is_own = |node: &Node| node.name().is_some_and(|own| &**own == name);
    let found: Vec<_> = match (&value.kind, value.call()) {
        (Kind::Group(_, items), _) if value.is_round() => match &items[..] {
            [first, rest @ ..] if is_singular && is_own(first) => {
                rest.iter().map(|item| (",", item)).collect()
            }
            _ => return None,
        },
        (Kind::Chain(first, rest), _) if is_own(first) => rest
            .iter()
            .map(|(sign, operand)| (*sign, operand))
            .collect(),
        (_, Some((function, arguments))) => match (function, arguments.arguments(), is_singular) {
            ("append", [list, item], false) if is_own(list) => vec![("append", item)],
            ("prepend", [item, list], false) if is_own(list) => vec![("prepend", item)],
            ("join", [list, more], false) if is_own(list) => vec![("join", more)],
            ("ideal", [ideal, more], _) if is_own(ideal) => vec![("ideal", more)],
            _ => return None,
        },
        _ => return None,
    };
    let adds = |(sign, _): &(Operator, &Node)| {
        matches!(*sign, "+" | "-" | "," | "|") || value.call().is_some()
    };
    found.iter().all(adds).then_some(found)
}

/// One operand that joins the old value of a name, with a sign or by the function of this name.
struct Addition {
    sign: Operator,
    operand: Value,
    end: End,
}

/// Whether `value` is a sum of plain terms that starts with `name`, as `f+x+1` is.
fn starts_expanded_sum(name: &str, text: &str) -> bool {
    let rest = text.strip_prefix(name).map(str::trim_start);
    rest.is_some_and(|rest| rest.starts_with(['+', '-']))
}

impl Machine<'_> {
    /// Carries out `name = value` if that only adds to a polynomial, an ideal or a list, and returns the new value.
    pub fn grow(&mut self, name: &Rc<str>, value: &Node) -> Outcome<Option<Value>> {
        let space = self
            .space
            .as_ref()
            .ok()
            .filter(|_| self.is_singular())
            .cloned();
        let is_long = |value: &Value| {
            matches!(value, Value::Lazy(lazy) if lazy.is_growing())
                || value.entries() >= WORTH_GROWING
        };
        let found = self.scopes.find(name, space.as_ref());
        if !found.is_some_and(|(_, binding)| is_long(&binding.value)) {
            return Ok(None);
        }
        // An operand that assigns could change the name between its reading and the addition.
        let Some(operands) = self.operands(name, value)? else {
            return Ok(None);
        };
        let Some((scope, mut binding)) = self.scopes.take(name, space.as_ref()) else {
            return Ok(None);
        };
        let mut outcome = Ok(());
        for addition in operands {
            outcome = outcome.and_then(|()| {
                binding.value = self.grown(&binding.value, addition)?;
                Ok(())
            });
        }
        let grown = binding.value.clone();
        let is_same_kind = matches!(grown, Value::Lazy(_));
        if self.is_singular() && !is_same_kind {
            outcome = outcome.and_then(|()| {
                binding.value = self.convert(&binding.type_name, grown.spread())?;
                Ok(())
            });
        }
        binding.place = self.place;
        self.scopes.put(scope, name, space.as_ref(), binding);
        outcome.map(|()| Some(grown))
    }

    fn operands(&mut self, name: &Rc<str>, value: &Node) -> Outcome<Option<Vec<Addition>>> {
        let one = |sign, operand, end| Ok(Some(vec![Addition { sign, operand, end }]));
        if let [only] = value.items()
            && matches!(only.kind, Kind::Expanded)
            && starts_expanded_sum(name, &self.setting.text[only.start..only.end])
        {
            let rest = only.start + name.len()..only.end;
            let rest = self.evaluate(&Node::leaf(Kind::Expanded, rest))?;
            return one("+", rest, End::Back);
        }
        let mut value = value;
        while let (true, [only]) = (value.is_round(), value.items()) {
            value = only;
        }
        let is_redefined = |(function, _)| self.setting.survey.defines(function);
        if value.call().is_some_and(is_redefined) || !self.effects(value).is_empty() {
            return Ok(None);
        }
        if let Some(additions) = additions(name, value, self.is_singular()) {
            let evaluated = additions.into_iter().map(|(sign, node)| {
                let end = if sign == "prepend" {
                    End::Front
                } else {
                    End::Back
                };
                Ok(Addition {
                    sign,
                    operand: self.evaluate(node)?,
                    end,
                })
            });
            return evaluated.collect::<Outcome<_>>().map(Some);
        }
        match &value.kind {
            Kind::Chain(first, rest) => match &rest[..] {
                [before @ .., (sign @ ("+" | "|"), last)] if last.name() == Some(name) => {
                    one(sign, self.chain(first, before)?, End::Front)
                }
                _ => Ok(None),
            },
            Kind::Group(_, items) if self.is_singular() => match &items[..] {
                [first, last] if last.name() == Some(name) => {
                    one(",", self.evaluate(first)?, End::Front)
                }
                _ => Ok(None),
            },
            _ => Ok(None),
        }
    }

    /// `old` with one more operand. Where no kind of growth fits, the operation is carried out at once.
    fn grown(&mut self, old: &Value, addition: Addition) -> Outcome<Value> {
        let Addition { sign, operand, end } = addition;
        let (singular, base) = (self.is_singular(), old.base());
        let is_beside = |space: &Arc<_>| operand.space().is_some_and(|own| Arc::ptr_eq(own, space));
        let is_generator = match &operand {
            Value::Element(_, f) => sign != "+" || f.as_constant().is_none(),
            other => matches!(other, Value::Ideal(_)),
        };
        let (growth, addition) = match (&base, sign, &operand) {
            (Value::Element(space, _), "+" | "-", _)
                if operand.is_scalar() && (is_beside(space) || operand.space().is_none()) =>
            {
                let term = Value::Element(space.clone(), operand.polynomial(space)?);
                (Growth::Sum, self.unary(sign, &term)?)
            }
            (Value::Ideal(ideal), "+" | "," | "ideal", _)
                if is_generator && is_beside(&ideal.space) =>
            {
                let is_compact = singular && sign == "+";
                (Growth::Generators { is_compact }, operand)
            }
            (Value::List(..), "append" | "prepend", _) => {
                (Growth::Items, Value::list(Shape::List, vec![operand])?)
            }
            (Value::List(Shape::List, _), "+" | "|" | "join", Value::List(Shape::List, _))
                if singular == (sign == "+") =>
            {
                (Growth::Items, operand)
            }
            _ => {
                let old = old.clone().forced()?;
                return match end {
                    End::Back => self.joined(sign, [old, operand]),
                    End::Front => self.joined(sign, [operand, old]),
                };
            }
        };
        self.charge(&addition)?;
        Lazy::grow(old, growth, addition, end)
    }

    fn joined(&mut self, sign: Operator, pair: [Value; 2]) -> Outcome<Value> {
        let spread = || {
            pair.iter()
                .flat_map(Value::spread)
                .cloned()
                .collect::<Vec<_>>()
        };
        match sign {
            "+" | "-" | "|" => self.binary(sign, &pair[0], &pair[1]),
            "," => Value::list(Shape::Sequence, spread()),
            _ if self.is_singular() => self.convert(sign, &spread()),
            _ => self.m2_builtin(sign, &pair),
        }
    }
}

/// A value of fewer terms or entries is copied, which costs less than keeping additions aside.
const WORTH_GROWING: usize = 16;
