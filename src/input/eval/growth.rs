//! Assignments that only add to the value of a name, such as `f = f + x^i` and `I = I, g`.
//!
//! The additions are kept aside until the name is read, so a loop of them takes linear time.

use std::rc::Rc;
use std::sync::Arc;

use super::Machine;
use crate::input::data::lazy::{Growth, Lazy};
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
            [only] => return additions(name, only, is_singular),
            [first, rest @ ..] if is_singular && is_own(first) => {
                rest.iter().map(|item| (",", item)).collect()
            }
            _ => return None,
        },
        (Kind::Chain(first, rest), _) if is_own(first) => rest
            .iter()
            .map(|(sign, operand)| (*sign, operand))
            .collect(),
        (_, Some(("append", arguments))) if !is_singular => match arguments.arguments() {
            [list, item] if is_own(list) => vec![("append", item)],
            _ => return None,
        },
        _ => return None,
    };
    let adds = |(sign, _): &(Operator, &Node)| matches!(*sign, "+" | "-" | "," | "|" | "append");
    found.iter().all(adds).then_some(found)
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
        for (sign, operand) in operands {
            outcome = outcome.and_then(|()| {
                binding.value = self.grown(&binding.value, sign, operand)?;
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

    fn operands(
        &mut self,
        name: &Rc<str>,
        value: &Node,
    ) -> Outcome<Option<Vec<(Operator, Value)>>> {
        if let [only] = value.items()
            && matches!(only.kind, Kind::Expanded)
            && starts_expanded_sum(name, &self.setting.text[only.start..only.end])
        {
            let rest = only.start + name.len()..only.end;
            let rest = self.evaluate(&Node::leaf(Kind::Expanded, rest))?;
            return Ok(Some(vec![("+", rest)]));
        }
        let Some(additions) = additions(name, value, self.is_singular()) else {
            return Ok(None);
        };
        if !self.effects(value).is_empty() {
            return Ok(None);
        }
        let evaluated = additions.into_iter();
        let evaluated = evaluated.map(|(sign, node)| Ok((sign, self.evaluate(node)?)));
        evaluated.collect::<Outcome<_>>().map(Some)
    }

    /// `old` with one more operand. Where no kind of growth fits, the operation is carried out at once.
    fn grown(&mut self, old: &Value, sign: Operator, operand: Value) -> Outcome<Value> {
        let (singular, base) = (self.is_singular(), old.base());
        let is_beside = |space: &Arc<_>| operand.space().is_some_and(|own| Arc::ptr_eq(own, space));
        let is_generator = match &operand {
            Value::Element(_, f) => sign == "," || f.as_constant().is_none(),
            other => matches!(other, Value::Ideal(_)),
        };
        let (growth, addition) = match (&base, sign, &operand) {
            (Value::Element(space, _), "+" | "-", _)
                if operand.is_scalar() && (is_beside(space) || operand.space().is_none()) =>
            {
                let term = Value::Element(space.clone(), operand.polynomial(space)?);
                (Growth::Sum, self.unary(sign, &term)?)
            }
            (Value::Ideal(ideal), "+" | ",", _) if is_generator && is_beside(&ideal.space) => {
                let is_compact = singular && sign == "+";
                (Growth::Generators { is_compact }, operand)
            }
            (Value::List(..), "append", _) => {
                (Growth::Items, Value::list(Shape::List, vec![operand])?)
            }
            (Value::List(Shape::List, _), "+" | "|", Value::List(Shape::List, _))
                if singular == (sign == "+") =>
            {
                (Growth::Items, operand)
            }
            (_, "append", _) => return self.m2_builtin(sign, &[old.clone().forced()?, operand]),
            (_, ",", _) => {
                let all = [old.clone().forced()?.spread(), operand.spread()].concat();
                return Value::list(Shape::Sequence, all);
            }
            _ => return self.binary(sign, &old.clone().forced()?, &operand),
        };
        self.charge(&addition)?;
        Lazy::grow(old, growth, addition)
    }
}

/// A value of fewer terms or entries is copied, which costs less than keeping additions aside.
const WORTH_GROWING: usize = 16;
