//! Chains of operators. The terms of a long sum are collected and sorted once, so reading takes softly linear time.

use std::sync::Arc;

use super::Machine;
use crate::field::{Field, Scalar};
use crate::input::data::expand::term_bytes;
use crate::input::data::space::{Atom, Space};
use crate::input::data::value::Value;
use crate::input::fault::Outcome;
use crate::input::limits::check_expansion;
use crate::input::syntax::{Kind, Language, Node, Operator, decimal_integer, parse};
use crate::poly::Monomials;
use crate::poly::monomial::MAX_EXPONENT;

/// A power of a parameter above this takes the general route, which checks its size.
const SMALL_POWER: u32 = 64;

/// A value, and terms that are yet to be added to it if it is a polynomial.
#[derive(Default)]
pub struct Sum {
    value: Option<Value>,
    monomials: Monomials,
    coefficients: Vec<Scalar>,
}

impl Sum {
    fn of(value: Value) -> Sum {
        let width = if let Value::Element(space, _) = &value {
            space.width()
        } else {
            0
        };
        Sum {
            value: Some(value),
            monomials: Monomials::new(width),
            coefficients: Vec::new(),
        }
    }

    fn space(&self) -> Option<Arc<Space>> {
        if let Some(Value::Element(space, _)) = &self.value {
            Some(space.clone())
        } else {
            None
        }
    }

    fn push(
        &mut self,
        space: &Space,
        operator: Operator,
        monomial: &[u32],
        c: Scalar,
    ) -> Outcome<()> {
        self.monomials.push(monomial);
        self.coefficients.push(if operator == "-" {
            space.ring.field.neg(&c)
        } else {
            c
        });
        check_expansion(self.coefficients.len() as f64 * term_bytes(&space.ring, 0.0))
    }

    fn take(&mut self) -> Option<Value> {
        match std::mem::take(self) {
            Sum {
                value: Some(Value::Element(space, f)),
                monomials,
                coefficients,
            } if !coefficients.is_empty() => {
                let first = f.terms().map(|(m, c)| (m, c.clone()));
                Some(Value::element(
                    &space,
                    space
                        .ring
                        .collect(first.chain(monomials.iter().zip(coefficients))),
                ))
            }
            Sum { value, .. } => value,
        }
    }
}

impl Machine<'_> {
    pub(super) fn chain(&mut self, first: &Node, rest: &[(Operator, Node)]) -> Outcome<Value> {
        let mut sum = Sum::default();
        let rest = match self.special_start(first, rest)? {
            Some(value) => {
                sum = Sum::of(value);
                &rest[1..]
            }
            None => self.add_node(&mut sum, "+", first).map(|()| rest)?,
        };
        for (operator, operand) in rest {
            if matches!(*operator, "+" | "-") {
                self.add_node(&mut sum, operator, operand)?;
            } else {
                let left = sum.take().unwrap_or(Value::Nothing);
                sum = Sum::of(
                    self.operate(left, operator, operand)
                        .map_err(|fault| fault.at(operand.start))?,
                );
            }
        }
        Ok(sum.take().unwrap_or(Value::Nothing))
    }

    /// The value of the first operation, where the way that it is written matters.
    fn special_start(&mut self, first: &Node, rest: &[(Operator, Node)]) -> Outcome<Option<Value>> {
        match (first.name(), rest.first()) {
            (Some(name), Some(("_", module))) if &**name == "id" => self.identity(module).map(Some),
            (Some(name), Some(("^", _))) => self.check_power_of(name).map(|()| None),
            _ => Ok(None),
        }
    }

    fn operate(&mut self, left: Value, operator: Operator, operand: &Node) -> Outcome<Value> {
        match (operator, &operand.kind, &left) {
            ("and", _, Value::Bool(false)) | ("or", _, Value::Bool(true)) => Ok(left),
            // The key of `options.Name` is the name itself.
            ("." | ".?", Kind::Name(key), _) => {
                self.binary(operator, &left, &Value::Symbol(key.clone()))
            }
            ("^", Kind::Fraction(q), _) => {
                self.warn("a fraction as an exponent is an error in Singular", |_| {
                    "x^2/3 is read as (x^2)/3".into()
                });
                let [exponent, divisor] =
                    [q.numer(), q.denom()].map(|part| Value::number(super::integer(part)));
                let power = self.binary("^", &left, &exponent)?;
                let divisor = Value::Element(
                    self.space.clone()?,
                    divisor.polynomial(&self.space.clone()?)?,
                );
                self.binary("/", &power, &divisor)
            }
            _ => self
                .operand(operand)
                .and_then(|right| self.binary(operator, &left, &right)),
        }
    }

    fn add_node(&mut self, sum: &mut Sum, operator: Operator, node: &Node) -> Outcome<()> {
        if !matches!(node.kind, Kind::Expanded) {
            let value = self.operand(node)?;
            return self
                .add(sum, operator, value)
                .map_err(|fault| fault.at(node.start));
        }
        let (text, mut start, mut monomial) = (self.setting.text, node.start, Vec::new());
        let mut space = sum.space();
        for term in text[node.start..node.end].split(['+', '-']) {
            let operator = if start > node.start && text.as_bytes()[start - 1] == b'-' {
                "-"
            } else {
                "+"
            };
            let range = start + term.len() - term.trim_start().len()..start + term.len();
            start = range.end + 1;
            if let Some(space) = &space
                && let Some(c) = self.plain_term(space, term, &mut monomial)
            {
                sum.push(space, operator, &monomial, c)
                    .map_err(|fault| fault.at(range.start))?;
            } else if !range.is_empty() {
                self.add_node(sum, operator, &parse(text, range, self.setting.language)?)?;
                space = sum.space();
            }
        }
        Ok(())
    }

    /// Adds or subtracts `value`.
    pub fn add(&mut self, sum: &mut Sum, operator: Operator, value: Value) -> Outcome<()> {
        if let (Some(space), Value::Element(own, f)) = (sum.space(), &value)
            && Arc::ptr_eq(&space, own)
        {
            return f
                .terms()
                .try_for_each(|(m, c)| sum.push(&space, operator, m, c.clone()));
        }
        *sum = Sum::of(match sum.take() {
            Some(left) => self.binary(operator, &left, &value)?,
            None if operator == "-" => self.unary("-", &value)?,
            None => value,
        });
        Ok(())
    }

    /// The sum of the values, and 0 if there are none.
    pub fn total(&mut self, values: impl IntoIterator<Item = Value>) -> Outcome<Value> {
        let mut sum = Sum::default();
        values
            .into_iter()
            .try_for_each(|value| self.add(&mut sum, "+", value))?;
        Ok(sum.take().unwrap_or(Value::Int(0)))
    }

    /// Reads a product of at most one number and of powers of the names of `space`, if `term` is no more than that.
    fn plain_term(
        &self,
        space: &Arc<Space>,
        term: &str,
        monomial: &mut Vec<u32>,
    ) -> Option<Scalar> {
        let field = &space.ring.field;
        let (mut coefficient, mut has_number) = (Scalar::ONE, false);
        monomial.clear();
        monomial.resize(space.width(), 0);
        for factor in term.split('*').map(str::trim_ascii) {
            let c = if factor
                .bytes()
                .all(|byte| byte.is_ascii_digit() || byte == b'/')
            {
                if factor.is_empty() || std::mem::replace(&mut has_number, true) {
                    return None;
                }
                literal(space, factor).ok()?
            } else {
                let (name, power) = factor
                    .split_once('^')
                    .map_or((factor, None), |(name, power)| (name, Some(power)));
                let exponent = power.map_or(Some(1), |digits| {
                    digits.parse().ok().filter(|&e| e <= MAX_EXPONENT)
                })?;
                match self.atom_in(space, name) {
                    Some(Atom::Variable(i)) => {
                        monomial[i] =
                            Some(monomial[i] + exponent).filter(|&e| e <= MAX_EXPONENT)?;
                        continue;
                    }
                    Some(Atom::Constant(c))
                        if exponent <= SMALL_POWER && c.coordinates().len() <= 2 =>
                    {
                        field.pow(&c, exponent.into())
                    }
                    None if power.is_none() && self.is_short_monomial(space, name) => {
                        crate::input::singular::short_monomial(space, name, monomial)?.ok()?
                    }
                    _ => return None,
                }
            };
            coefficient = if coefficient == Scalar::ONE {
                c
            } else {
                field.mul(&coefficient, &c)
            };
        }
        Some(coefficient)
    }

    /// What `name` means, if that is a variable or a parameter of `space`.
    fn atom_in(&self, space: &Arc<Space>, name: &str) -> Option<Atom> {
        match self
            .scopes
            .find(name, Some(space))
            .map(|(_, binding)| &binding.value)
        {
            Some(Value::Atom(own, atom)) if Arc::ptr_eq(own, space) => Some(atom.clone()),
            None if self.setting.language != Language::M2 => space.atom(name).cloned(),
            _ => None,
        }
    }

    fn is_short_monomial(&self, space: &Arc<Space>, name: &str) -> bool {
        self.is_singular() && self.scopes.find(name, Some(space)).is_none()
    }
}

/// The value of digits, or of digits over digits, in the field.
pub fn literal(space: &Space, text: &str) -> Outcome<Scalar> {
    let field = &space.ring.field;
    let integer = |digits: &str| {
        digits.parse().map_or_else(
            |_| field.integer(&decimal_integer(digits)),
            |n| field.int(n),
        )
    };
    match text.split_once('/') {
        Some((numerator, denominator)) => space.divide(&integer(numerator), &integer(denominator)),
        None => Ok(integer(text)),
    }
}
