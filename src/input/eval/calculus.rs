//! Functions of numbers and polynomials that both languages have, if under different names.

use std::sync::Arc;

use rug::Integer;

use super::Machine;
use super::operators::compare;
use crate::error::Error;
use crate::input::data::matrix::Matrix;
use crate::input::data::space::{Space, variable_index};
use crate::input::data::value::Value;
use crate::input::fault::{Fault, Outcome, excerpt, refuse};
use crate::input::limits::check_number;
use crate::poly::Polynomial;
use crate::poly::monomial::MAX_EXPONENT;

impl Machine<'_> {
    /// Differentiates the polynomials in `value` by the variables of a monomial.
    pub fn derivative(&self, space: &Arc<Space>, value: &Value, by: &Value) -> Outcome<Value> {
        let (ring, by) = (&space.ring, by.polynomial(space)?);
        let (Some((monomial, scale)), 1) = (by.leading(), by.len()) else {
            return refuse!("a variable to differentiate by is needed here");
        };
        if self.is_singular() {
            variable_index(&by)?;
        }
        let variables = monomial
            .iter()
            .enumerate()
            .flat_map(|(i, &e)| std::iter::repeat_n(i, e as usize));
        crate::input::limits::check_entries(by.degree() as usize)?;
        let derive = |f: &Polynomial| {
            Ok(variables
                .clone()
                .fold(ring.scale(f, scale), |f, i| ring.derivative(&f, i)))
        };
        self.normal(value)?.map(space, space, &derive)
    }

    /// One row for each polynomial, and one column for each of the first `width` variables.
    pub fn jacobian(
        &self,
        space: &Arc<Space>,
        width: usize,
        polynomials: &[Value],
    ) -> Outcome<Value> {
        let polynomials = polynomials
            .iter()
            .map(|f| self.normal(f)?.polynomial(space))
            .collect::<Outcome<Vec<_>>>()?;
        Matrix::build(polynomials.len(), width, |i, j| {
            Ok(Value::element(
                space,
                space.ring.derivative(&polynomials[i], j),
            ))
        })
    }

    /// Fills up each term with a power of the variable.
    pub fn homogenised(
        &self,
        space: &Arc<Space>,
        value: &Value,
        variable: &Value,
    ) -> Outcome<Value> {
        let index = variable_index(&*variable.polynomial(space)?)?;
        if space.traits.is_multigraded {
            return refuse!(
                "homogenising is understood for a ring with one degree for each variable"
            );
        }
        if let Value::Ideal(ideal) = value {
            super::check_listing(ideal)?;
        }
        if space.degrees[index] != 1 {
            return refuse!("the variable to homogenise with must have degree 1");
        }
        self.normal(value)?.map(space, space, &|f| {
            let top = f
                .monomials()
                .iter()
                .map(|m| space.degree(m))
                .max()
                .unwrap_or(0);
            let filled = f.terms().map(|(m, c)| {
                let (mut m, gap) = (m.to_vec(), top.saturating_sub(space.degree(m)));
                let exponent = u32::try_from(gap.saturating_add(m[index].into()))
                    .ok()
                    .filter(|&e| e <= MAX_EXPONENT);
                m[index] = exponent.ok_or_else(Error::exponent_overflow)?;
                Ok((m, c.clone()))
            });
            Ok(space.ring.collect(filled.collect::<Outcome<Vec<_>>>()?))
        })
    }

    /// The leading term of each polynomial, or only its monomial or its coefficient.
    pub fn leading(
        &self,
        space: &Arc<Space>,
        value: &Value,
        monomial: bool,
        coefficient: bool,
    ) -> Outcome<Value> {
        space.check_order()?;
        if let Value::Ideal(ideal) = value {
            super::check_listing(ideal)?;
        }
        let ring = &space.ring;
        self.normal(value)?.map(space, space, &|f| {
            Ok(match f.leading() {
                None => ring.zero(),
                Some((_, c)) if !monomial => ring.constant(c.clone()),
                Some((m, c)) => ring.term(
                    m,
                    if coefficient {
                        c.clone()
                    } else {
                        crate::field::Scalar::ONE
                    },
                ),
            })
        })
    }

    /// The product of the values, and 1 if there are none.
    pub fn multiply_all(&mut self, values: &[Value]) -> Outcome<Value> {
        match values {
            [] => Ok(Value::Int(1)),
            [only] => Ok(only.clone()),
            _ => {
                let (left, right) = values.split_at(values.len() / 2);
                let (left, right) = (self.multiply_all(left)?, self.multiply_all(right)?);
                self.binary("*", &left, &right)
            }
        }
    }

    /// The functions of integers, or `None` for another name or other arguments.
    pub fn integer_function(&mut self, name: &str, arguments: &[Value]) -> Outcome<Option<Value>> {
        let all: Vec<Value> = arguments.iter().flat_map(Value::leaves).collect();
        if !all
            .iter()
            .all(|value| matches!(value, Value::Int(_) | Value::Number(_)))
        {
            return Ok(None);
        }
        Ok(Some(match (name, &all[..]) {
            ("abs" | "absValue", [n]) => self.unary(
                if compare(n, &Value::Int(0))?.is_lt() {
                    "-"
                } else {
                    "+"
                },
                n,
            )?,
            ("min", [_, ..]) => all
                .iter()
                .min_by_key(|n| n.rational())
                .cloned()
                .unwrap_or(Value::Nothing),
            ("max", [_, ..]) => all
                .iter()
                .max_by_key(|n| n.rational())
                .cloned()
                .unwrap_or(Value::Nothing),
            ("gcd", [_, ..]) => Value::number(
                all.iter()
                    .try_fold(Integer::new(), |d, n| n.integer().map(|n| d.gcd(&n)))?,
            ),
            ("lcm", [_, ..]) => Value::number(
                all.iter()
                    .try_fold(Integer::from(1), |m, n| n.integer().map(|n| m.lcm(&n)))?,
            ),
            ("factorial", [n]) => self.factorial(n)?,
            ("binomial", [_, k]) if k.int()? < 0 => Value::Int(0),
            ("binomial", [n, k]) => {
                let (n, k) = (n.integer()?, k.size()?);
                check_number(f64::from(n.significant_bits()) * k as f64)?;
                self.large(n.binomial(k as u32))
            }
            ("floor", [q]) => Value::number(q.rational().unwrap_or_default().floor()),
            ("ceiling", [q]) => Value::number(q.rational().unwrap_or_default().ceil()),
            ("even" | "odd", [n]) => self.boolean(n.integer()?.is_even() == (name == "even")),
            _ => return Ok(None),
        }))
    }

    /// The error for a call that no rule covers.
    pub fn unknown_call<T>(&self, name: &str, arguments: &[Value]) -> Outcome<T> {
        let (symbol, name) = (name.into(), excerpt(name));
        if name.to_ascii_lowercase().starts_with("random") {
            return refuse!(
                "`{name}` would not give the values that the system draws: write them out"
            );
        }
        for value in arguments {
            if let Value::Symbol(unknown) = value {
                let message = format!("`{name}` is not understood for {}", value.kind());
                return Err(Fault::invalid(message).about(unknown));
            }
        }
        let kinds: Vec<String> = arguments.iter().take(6).map(Value::kind).collect();
        let fault = Fault::invalid(format!(
            "the function `{name}` is not understood, or not with these arguments ({})",
            kinds.join(", ")
        ));
        Err(if self.setting.language.is_known(&name) {
            fault
        } else {
            fault.about(&symbol)
        })
    }
}
