//! The operators on numbers, polynomials and ideals, where the languages agree.

use std::rc::Rc;
use std::sync::Arc;

use rug::ops::{DivRounding, Pow, RemRounding};
use rug::{Integer, Rational};

use super::Machine;
use super::comparison::compare;
use crate::error::Error;
use crate::field::Scalar;
use crate::ideal;
use crate::input::data::expand;
use crate::input::data::generators::Generators;
use crate::input::data::space::Space;
use crate::input::data::value::{Shape, Value, common_space};
use crate::input::fault::{Fault, Outcome, refuse};
use crate::input::limits::check_number;
use crate::input::syntax::{Language, Operator};
use crate::poly::factor::divide_exact;
use crate::poly::monomial::MAX_EXPONENT;

pub fn undefined<T>(operator: &str, a: &Value, b: &Value) -> Outcome<T> {
    match (a, b) {
        (symbol @ Value::Symbol(name), _) | (_, symbol @ Value::Symbol(name)) => {
            Err(Fault::invalid(format!("{} has no value", symbol.kind())).about(name))
        }
        _ => refuse!(
            "`{operator}` is not understood between {} and {}",
            a.kind(),
            b.kind()
        ),
    }
}

/// The exponent of a polynomial or an ideal.
pub fn exponent(value: &Value) -> Outcome<u32> {
    match value.integer()? {
        n if n < 0 => refuse!("a negative exponent does not give a polynomial"),
        n => Ok(n
            .to_u32()
            .filter(|&e| e <= MAX_EXPONENT)
            .ok_or_else(Error::exponent_overflow)?),
    }
}

fn bits(q: &Rational) -> f64 {
    f64::from(q.numer().significant_bits() + q.denom().significant_bits())
}

/// Exact arithmetic. Quotients and remainders of integers are Euclid's.
pub fn numbers(operator: Operator, left: &Value, right: &Value) -> Outcome<Rational> {
    let (a, b) = (
        left.rational().unwrap_or_default(),
        right.rational().unwrap_or_default(),
    );
    check_number(bits(&a) + bits(&b))?;
    Ok(match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" | "//" | "div" | "%" if b == 0 => return refuse!("division by zero"),
        "/" => a / b,
        "//" | "div" => left.integer()?.div_euc(right.integer()?).into(),
        "%" => left.integer()?.rem_euc(right.integer()?).into(),
        "^" if a == 0 && b < 0 => return refuse!("division by zero"),
        "^" => {
            let exponent = right
                .integer()?
                .to_i32()
                .ok_or_else(Error::exponent_overflow)?;
            check_number((bits(&a) - 2.0) * f64::from(exponent).abs())?;
            a.pow(exponent)
        }
        _ => return undefined(operator, left, right),
    })
}

impl Machine<'_> {
    pub fn boolean(&self, truth: bool) -> Value {
        if self.is_singular() {
            Value::Int(truth.into())
        } else {
            Value::Bool(truth)
        }
    }

    pub fn unary(&mut self, operator: Operator, value: &Value) -> Outcome<Value> {
        match (operator, value) {
            ("+", _) => Ok(value.clone()),
            ("-", Value::Element(space, f)) => Ok(Value::element(space, space.ring.neg(f))),
            ("-", _) => self.binary("*", &Value::Int(-1), value),
            ("not", _) => Ok(self.boolean(!self.truth(value)?)),
            ("#", Value::Table(table)) => Ok(Value::count(table.count()?)),
            ("#", Value::Text(text)) => Ok(Value::count(text.len())),
            ("#", Value::List(Shape::Vector, _)) => value.mismatch("a list"),
            ("#", _) => Ok(Value::count(value.items()?.len())),
            ("!", _) => self.factorial(value),
            ("_*", Value::Ideal(_) | Value::Ring(_)) => self.m2_generator_list(value),
            _ => refuse!("`{operator}` is not understood for {}", value.kind()),
        }
    }

    pub fn factorial(&self, value: &Value) -> Outcome<Value> {
        let n = value.size()?;
        check_number(n as f64 * (n as f64).log2())?;
        Ok(self.large(Integer::factorial(n as u32).into()))
    }

    /// The result of a function on integers that never overflows.
    pub fn large(&self, n: Integer) -> Value {
        if self.is_singular() {
            Value::Number(Rc::new(n.into()))
        } else {
            Value::number(n)
        }
    }

    pub fn binary(&mut self, operator: Operator, a: &Value, b: &Value) -> Outcome<Value> {
        let own = match self.setting.language {
            Language::Singular => self.singular_operator(operator, a, b)?,
            Language::M2 => self.m2_operator(operator, a, b)?,
            Language::Plain => None,
        };
        if let Some(value) = own {
            return Ok(value);
        }
        let holds = match (operator, a, b) {
            ("and", ..) => self.truth(a)? & self.truth(b)?,
            ("or", ..) => self.truth(a)? | self.truth(b)?,
            ("==", ..) => self.equal(a, b)?,
            ("!=", ..) => !self.equal(a, b)?,
            ("<", ..) => compare(a, b)?.is_lt(),
            ("<=", ..) => compare(a, b)?.is_le(),
            (">", ..) => compare(a, b)?.is_gt(),
            (">=", ..) => compare(a, b)?.is_ge(),
            (_, Value::Matrix(_), _) | (_, _, Value::Matrix(_)) => {
                return self.matrices(operator, a, b);
            }
            (_, Value::Ideal(_), _) | (_, _, Value::Ideal(_)) => {
                return self.ideals(operator, a, b);
            }
            _ if !a.is_scalar() || !b.is_scalar() => return undefined(operator, a, b),
            _ => return self.scalars(operator, a, b),
        };
        Ok(self.boolean(holds))
    }

    /// Arithmetic on numbers and polynomials, with none of either language's own rules.
    pub(super) fn scalars(&mut self, operator: Operator, a: &Value, b: &Value) -> Outcome<Value> {
        match common_space([a, b]) {
            Some(space) => self.elements(&space, operator, a, b),
            None if self.setting.language == Language::M2 => {
                crate::input::m2::arithmetic(operator, a, b)
            }
            None => numbers(operator, a, b).map(Value::number),
        }
    }

    pub(super) fn elements(
        &mut self,
        space: &Arc<Space>,
        operator: Operator,
        a: &Value,
        b: &Value,
    ) -> Outcome<Value> {
        let (ring, f) = (&*space.ring, a.polynomial(space)?);
        let result = match (operator, f.as_constant()) {
            ("^", Some(c)) if !c.is_zero() => {
                ring.constant(expand::scalar_power(ring, &c, &b.integer()?)?)
            }
            ("^", _) => expand::power(ring, &f, exponent(b)?)?,
            ("+", _) => ring.add(&f, &*b.polynomial(space)?),
            ("-", _) => ring.sub(&f, &*b.polynomial(space)?),
            ("*", _) => expand::product(ring, &f, &*b.polynomial(space)?)?,
            ("//", _)
                if b.polynomial(space)?.as_constant().is_none()
                    && space.relations.is_empty()
                    && space.own == space.width() =>
            {
                let rest = self.elements(space, "%", a, b)?;
                let whole = self.elements(space, "-", a, &rest)?;
                return self.elements(space, "/", &whole, b);
            }
            ("/" | "//" | "div", _) => {
                let g = b.polynomial(space)?;
                match g.as_constant() {
                    Some(c) => ring.scale(&f, &space.divide(&Scalar::ONE, &c)?),
                    None => divide_exact(ring, &f, &g)?.map_or_else(
                        || refuse!("division by a polynomial leaves a remainder here: clear the denominator"),
                        Ok,
                    )?,
                }
            }
            ("%", _) => {
                // Singular divides by its factoring library, whose remainder is the usual one in one variable only.
                let variables = [f.support(), b.polynomial(space)?.support()].concat();
                if self.is_singular() && variables.iter().any(|&x| x != variables[0]) {
                    return refuse!(
                        "Singular's `%` is no normal form in several variables: write reduce(f, std(g))"
                    );
                }
                space.check_order()?;
                return Generators::of(space, b)?.reduce(a, self.setting.cx);
            }
            _ => return undefined(operator, a, b),
        };
        if !matches!(operator, "+" | "-" | "*") {
            space.check_integers(std::slice::from_ref(&result))?;
        }
        Ok(Value::element(space, result))
    }

    fn ideals(&mut self, operator: Operator, a: &Value, b: &Value) -> Outcome<Value> {
        let is_operand = |value: &Value| value.is_scalar() || matches!(value, Value::Ideal(_));
        let Some(space) = common_space([a, b]).filter(|_| is_operand(a) && is_operand(b)) else {
            return undefined(operator, a, b);
        };
        let (left, cx) = (Generators::of(&space, a)?, self.setting.cx);
        let result = match (operator, a) {
            ("+", _) => left.sum(&*Generators::of(&space, b)?)?,
            ("*", _) => left.product(&*Generators::of(&space, b)?)?,
            // Singular takes every power of the zero ideal to be zero.
            ("^", _)
                if self.is_singular()
                    && exponent(b)? == 0
                    && left.given.iter().all(|f| f.is_zero()) =>
            {
                left.copy()
            }
            ("^", _) => left.power(exponent(b)?)?,
            (":", _) if !self.is_singular() && space.ring.has_integers => {
                return Ok(left.integer_quotient(b, cx)?.into());
            }
            (":", _) if !self.is_singular() => {
                return Ok(left.combine(ideal::quotient_by_ideal, b, cx)?.into());
            }
            ("%", _) if a.is_scalar() && !self.is_singular() => {
                space.check_order()?;
                return Generators::of(&space, b)?.reduce(a, cx);
            }
            _ => return undefined(operator, a, b),
        };
        let is_scaling = operator == "*" && (a.is_scalar() || b.is_scalar());
        if !self.is_singular() || is_scaling {
            return Ok(result.into());
        }
        let (count, result) = (result.given.len(), result.compact());
        // From a power Singular drops copies of a generator, but not its multiples.
        let is_listed_alike = operator != "^" || result.given.len() == count;
        Ok(if is_listed_alike {
            result
        } else {
            result.rearranged()
        }
        .into())
    }
}
