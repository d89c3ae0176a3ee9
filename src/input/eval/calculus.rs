//! Functions of polynomials that both languages have, if under different names.

use std::sync::Arc;

use super::Machine;
use crate::error::Error;
use crate::field::AnyField;
use crate::input::data::ideals::primitive;
use crate::input::data::matrix::Matrix;
use crate::input::data::space::{Space, variable_index};
use crate::input::data::value::Value;
use crate::input::fault::{Fault, Outcome, excerpt, refuse};
use crate::poly::Polynomial;
use crate::poly::monomial::{self, MAX_EXPONENT};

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

    /// The quotients by the monomial of a term of those terms of `f` that it divides. Its coefficient multiplies them.
    pub fn contraction(&self, space: &Arc<Space>, f: &Value, by: &Value) -> Outcome<Value> {
        let (ring, by) = (&space.ring, by.polynomial(space)?);
        let (Some((divisor, scale)), 1) = (by.leading(), by.len()) else {
            return refuse!("a monomial to contract by is needed here");
        };
        self.normal(f)?.map(space, space, &|f| {
            let divisible = f.terms().filter(|(m, _)| monomial::divides(divisor, m));
            let lowered = |m: &[u32]| {
                m.iter()
                    .zip(divisor)
                    .map(|(a, b)| a - b)
                    .collect::<Vec<_>>()
            };
            Ok(ring.scale(
                &ring.collect(divisible.map(|(m, c)| (lowered(m), c.clone()))),
                scale,
            ))
        })
    }

    /// The greatest common divisor: over Q with coprime integers as coefficients, and otherwise monic.
    pub fn common_divisor(&self, space: &Arc<Space>, f: &Value, g: &Value) -> Outcome<Value> {
        let (ring, f, g) = (&space.ring, f.polynomial(space)?, g.polynomial(space)?);
        let is_proper = |f: &Polynomial| f.as_constant().is_none();
        if !space.relations.is_empty()
            || !space.ground.parameters.is_empty()
            || !is_proper(&f)
            || !is_proper(&g)
        {
            return refuse!(
                "`gcd` is understood for two polynomials over Q or a prime field that are not constant"
            );
        }
        let divisor = crate::poly::factor::gcd(ring, &f, &g)?;
        Ok(Value::element(
            space,
            match ring.field {
                AnyField::Rational => primitive(ring, &divisor),
                _ => ring.monic(&divisor),
            },
        ))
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

    /// The sum of values that are copied when they are added, as ideals are.
    pub fn sum_by_halves(&mut self, values: &[Value]) -> Outcome<Value> {
        if values.len() <= 2 {
            return self.total(values.iter().cloned());
        }
        let (left, right) = values.split_at(values.len() / 2);
        let (left, right) = (self.sum_by_halves(left)?, self.sum_by_halves(right)?);
        self.binary("+", &left, &right)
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
