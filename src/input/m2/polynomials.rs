//! Macaulay2's functions on the terms and derivatives of polynomials.

use std::rc::Rc;
use std::sync::Arc;

use super::monoid::option;
use super::ring::ambient;
use crate::field::Scalar;
use crate::input::data::generators::Generators;
use crate::input::data::matrix::Matrix;
use crate::input::data::space::{Space, variable_index};
use crate::input::data::value::{Shape, Value, common_space};
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, excerpt, refuse};
use crate::poly::Block;

fn variable_list(space: &Arc<Space>, indices: impl IntoIterator<Item = usize>) -> Outcome<Value> {
    let variable = |i| Value::element(space, space.ring.variable(i));
    Value::list(Shape::List, indices.into_iter().map(variable).collect())
}

/// `leadTerm(1, value)`: of each polynomial the terms of the highest weight, for the weights that the order starts with.
fn initial_forms(space: &Arc<Space>, value: &Value) -> Outcome<Value> {
    space.check_order()?;
    let [Block::Weights(weights), ..] = space.ring.order.blocks() else {
        return refuse!(
            "`leadTerm(1, ...)` is understood for an order that starts with Weights or Eliminate"
        );
    };
    let weight = |m: &[u32]| -> i128 {
        m.iter()
            .zip(weights)
            .map(|(&e, &w)| i128::from(e) * i128::from(w))
            .sum()
    };
    value.map(space, space, &|f| {
        let top = f.leading().map(|(m, _)| weight(m));
        let kept = f.terms().filter(|(m, _)| Some(weight(m)) == top);
        Ok(space.ring.collect(kept.map(|(m, c)| (m, c.clone()))))
    })
}

impl Machine<'_> {
    /// A row of the monomials that occur in a polynomial or a row of them, and the matrix of their coefficients. The
    /// options may name the variables that count, and the monomials.
    pub(super) fn m2_coefficients(
        &mut self,
        value: &Value,
        options: &[Value],
    ) -> Outcome<[Value; 2]> {
        let (Some(space), row) = (value.space(), Matrix::of(value)?) else {
            return value.mismatch("a polynomial");
        };
        if row.rows != 1 || matches!(value, Value::Ideal(_) | Value::List(..)) {
            return value.mismatch("a polynomial or a row of them");
        }
        let (mut variables, mut wanted) = (Vec::from_iter(0..space.own), None);
        for (name, detail) in options.iter().filter_map(option) {
            let index = |variable: &Value| match variable {
                Value::Int(_) => super::operators::place(variable, space.width()),
                _ => variable_index(&*variable.polynomial(space)?),
            };
            match name {
                "Variables" => {
                    variables = detail.leaves().iter().map(index).collect::<Outcome<_>>()?
                }
                "Monomials" => wanted = Some(Generators::of(space, detail)?.given.clone()),
                _ => return refuse!("the option `{}` is not understood here", excerpt(name)),
            }
        }
        let mut columns = Vec::new();
        for f in &row.entries {
            let (monomials, coefficients) = self.collected(space, f, &variables)?;
            let monomials = Generators::gather(space, &monomials)?.given;
            columns.push(rustc_hash::FxHashMap::from_iter(
                monomials.into_iter().zip(coefficients),
            ));
        }
        let occurring = columns.iter().flat_map(|column| column.keys());
        let mut monomials: Vec<_> = occurring.cloned().collect();
        monomials.sort_by(|f, g| {
            space
                .ring
                .order
                .compare(g.monomials().get(0), f.monomials().get(0))
        });
        monomials.dedup();
        match wanted {
            Some(wanted) if monomials.iter().all(|own| wanted.contains(own)) => monomials = wanted,
            Some(_) => return refuse!("a monomial occurs that `Monomials` does not list"),
            None => space.check_order()?,
        }
        let zero = Value::element(space, space.ring.zero());
        let coefficient =
            |i: usize, j: usize| Ok(columns[j].get(&monomials[i]).unwrap_or(&zero).clone());
        let monomial = |_, j: usize| Ok(Value::Element(space.clone(), monomials[j].clone()));
        Ok([
            Matrix::build(1, monomials.len(), monomial)?,
            Matrix::build(monomials.len(), columns.len(), coefficient)?,
        ])
    }

    /// The coefficient of a monomial in the ring's own variables, which lies in the coefficient ring.
    fn coefficient(&mut self, space: &Arc<Space>, monomial: &Value, f: &Value) -> Outcome<Value> {
        let (monomials, coefficients) = self.collected(space, f, &Vec::from_iter(0..space.own))?;
        let wanted = monomial.polynomial(space)?;
        if wanted.coefficients() != [Scalar::ONE]
            || wanted.support().iter().any(|&x| x >= space.own)
        {
            return monomial.mismatch("a monomial");
        }
        let is_wanted = |own: &Value| own.polynomial(space).is_ok_and(|own| own == wanted);
        let found = monomials.iter().position(is_wanted);
        let found = found.map_or(Value::Int(0), |index| coefficients[index].clone());
        self.moved(&found, ambient(space).base.as_ref().unwrap_or(space))
    }

    /// `diff` or `contract`, for polynomials and matrices in both places.
    fn differentiated(
        &mut self,
        name: &str,
        space: &Arc<Space>,
        by: &Value,
        value: &Value,
    ) -> Outcome<Value> {
        let apply = |machine: &mut Self, by: &Value, f: &Value| {
            let by = machine.normal(by)?.polynomial(space)?;
            let mut parts = Vec::new();
            for (monomial, c) in by.terms() {
                let term = Value::element(space, space.ring.term(monomial, c.clone()));
                parts.push(match name {
                    "diff" => machine.derivative(space, f, &term)?,
                    _ => machine.contraction(space, f, &term)?,
                });
            }
            let sum = machine.total(parts)?;
            Ok(Value::Element(space.clone(), sum.polynomial(space)?))
        };
        if by.is_scalar() && value.is_scalar() {
            return apply(self, by, value);
        }
        self.kronecker(&*Matrix::of(by)?, &*Matrix::of(value)?, apply)
    }

    /// The functions that read a polynomial as a list of terms in the ring's own variables.
    fn of_terms(&mut self, name: &str, space: &Arc<Space>, f: &Value) -> Outcome<Option<Value>> {
        let (monomials, coefficients) = self.collected(space, f, &Vec::from_iter(0..space.own))?;
        let exponents = Generators::gather(space, &monomials)?.given;
        let exponents = exponents.iter().map(|m| m.monomials().get(0));
        let degrees: Vec<i64> = exponents.clone().map(|m| space.degree(m)).collect();
        let has_one_degree = space.own == space.width() && !space.traits.is_multigraded;
        if !matches!(name, "size" | "degree" | "isHomogeneous") {
            space.check_order()?;
        }
        let below = ambient(space).base.as_ref().filter(|base| base.width() > 0);
        Ok(Some(match (name, degrees.iter().max()) {
            ("size", _) => Value::count(monomials.len()),
            ("degree", Some(&top)) if has_one_degree => {
                Value::list(Shape::List, vec![Value::Int(top)])?
            }
            ("isHomogeneous", top) if has_one_degree && space.relations.is_empty() => {
                Value::Bool(degrees.iter().min() == top)
            }
            ("leadMonomial", Some(_)) => monomials[0].clone(),
            ("leadTerm", Some(_)) => self.binary("*", &monomials[0], &coefficients[0])?,
            ("leadCoefficient", Some(_)) => {
                return below
                    .map(|base| self.moved(&coefficients[0], base))
                    .transpose();
            }
            ("content", Some(_)) => {
                let all = Generators::of_values(space, &coefficients)?;
                return below.map(|base| self.moved(&all, base)).transpose();
            }
            ("terms", _) => {
                let terms = monomials.iter().zip(&coefficients);
                Value::collect(Shape::List, terms.map(|(m, c)| self.binary("*", m, c)))?
            }
            ("exponents", _) => {
                let row = |m: &[u32]| {
                    m[..space.own]
                        .iter()
                        .map(|&e| Value::Int(e.into()))
                        .collect()
                };
                Value::collect(
                    Shape::List,
                    exponents.map(|m| Value::list(Shape::List, row(m))),
                )?
            }
            _ => return Ok(None),
        }))
    }

    pub(super) fn m2_of_polynomials(
        &mut self,
        name: &str,
        arguments: &[Value],
    ) -> Outcome<Option<Value>> {
        use Value::{Element, Ideal};
        let Some(space) = &common_space(arguments) else {
            return Ok(None);
        };
        let is_flat = space.own == space.width();
        Ok(Some(match (name, arguments) {
            ("diff" | "contract", [by @ (Element(..) | Value::Matrix(_)), value])
                if !matches!(value, Ideal(_) | Value::List(..)) =>
            {
                self.differentiated(name, space, by, value)?
            }
            ("jacobian", [value]) if Matrix::of(value)?.rows == 1 => {
                let row = self.inspect(&*Generators::of(space, value)?)?;
                Matrix::of(&self.jacobian(space, space.own, &row)?)?.transposed()?
            }
            ("homogenize", [Ideal(ideal), variable]) => {
                space.check_order()?;
                self.homogenised(space, &ideal.standardised(self.setting.cx).into(), variable)?
            }
            ("homogenize", [value, variable]) if !matches!(value, Value::Matrix(m) if m.rows > 1) => {
                self.homogenised(space, value, variable)?
            }
            ("coefficient", [monomial @ Element(..), f]) => self.coefficient(space, monomial, f)?,
            ("leadTerm" | "leadMonomial" | "leadCoefficient", [f @ Element(..)]) if is_flat => {
                self.leading(space, f, name != "leadCoefficient", name != "leadMonomial")?
            }
            ("leadTerm", [row @ Value::Matrix(m)]) if is_flat && m.rows == 1 => {
                self.leading(space, row, true, true)?
            }
            ("leadTerm", [Ideal(ideal)]) if is_flat => {
                let basis = ideal.standardised(self.setting.cx);
                let row = self.inspect(&basis)?;
                self.leading(space, &Matrix::value(1, row.len(), row)?, true, true)?
            }
            ("leadTerm", [Value::Int(1), Ideal(ideal)]) if is_flat => {
                let row = self.inspect(&ideal.standardised(self.setting.cx))?;
                initial_forms(space, &Matrix::value(1, row.len(), row)?)?
            }
            ("leadTerm", [Value::Int(1), f @ Element(..)]) if is_flat => {
                initial_forms(space, &self.normal(f)?)?
            }
            ("resultant", [f, g, variable]) => self.resultant(space, f, g, variable)?,
            ("discriminant", [f, variable]) => {
                self.resultant(space, f, &self.derivative(space, f, variable)?, variable)?
            }
            ("gcd", [f, g]) if f.is_scalar() && g.is_scalar() => {
                self.common_divisor(space, f, g)?
            }
            ("lcm", [f @ Element(..), g @ Element(..)]) if f.entries() == 1 && g.entries() == 1 => {
                let (product, divisor) =
                    (self.binary("*", f, g)?, self.common_divisor(space, f, g)?);
                self.binary("/", &product, &divisor)?
            }
            ("numerator", [Value::Fraction(own)]) => own.numerator.clone(),
            ("denominator", [Value::Fraction(own)]) => own.denominator.clone(),
            ("numerator" | "denominator", [f @ Element(..)]) if space.width() == 0 => {
                return super::fractions::part_in_base(name, space, f);
            }
            ("index", [Element(_, variable)]) => Value::count(variable_index(variable)?),
            // In a tower Macaulay2 goes by the place of the variable, whichever ring it belongs to.
            ("degree", [variable @ Element(own, _), f])
                if is_flat
                    || Arc::ptr_eq(own, space)
                        && f.space().is_some_and(|other| Arc::ptr_eq(other, space)) =>
            {
                let (f, x) = (
                    self.normal(f)?.polynomial(space)?,
                    variable_index(&*variable.polynomial(space)?)?,
                );
                if f.is_zero() {
                    return Ok(None);
                }
                Value::Int(f.degree_in(x).into())
            }
            ("part", [Value::Int(degree), f @ Element(..)])
                if is_flat && !space.traits.is_multigraded =>
            {
                let f = self.normal(f)?.polynomial(space)?;
                let kept = f.terms().filter(|(m, _)| space.degree(m) == *degree);
                Value::element(space, space.ring.collect(kept.map(|(m, c)| (m, c.clone()))))
            }
            ("isConstant", [f @ Element(..)]) if is_flat => {
                Value::Bool(self.normal(f)?.polynomial(space)?.as_constant().is_some())
            }
            ("support", [value @ (Element(..) | Ideal(_) | Value::Matrix(_))]) if is_flat => {
                let all = self.inspect(&*Generators::of(space, &self.normal(value)?)?)?;
                let all = Generators::gather(space, &all)?.given;
                let used = all.iter().map(Rc::as_ref).flat_map(|f| f.support());
                variable_list(space, std::collections::BTreeSet::from_iter(used))?
            }
            (
                "size" | "degree" | "isHomogeneous" | "terms" | "exponents" | "content"
                | "leadTerm" | "leadMonomial" | "leadCoefficient",
                [f @ Element(..)],
            ) => {
                return self.of_terms(name, space, f);
            }
            _ => return Ok(None),
        }))
    }
}
