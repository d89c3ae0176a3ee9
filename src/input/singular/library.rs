//! The procedures of Singular's libraries that scripts most often build an ideal with.

use std::rc::Rc;
use std::sync::Arc;

use super::ideals::eliminated;
use super::operators::machine_int;
use super::types::{flat, type_of};
use crate::field::{AnyField, Scalar};
use crate::input::data::generators::Generators;
use crate::input::data::ideals::primitive;
use crate::input::data::matrix::Matrix;
use crate::input::data::space::{Space, variable_index};
use crate::input::data::value::{Shape, Value};
use crate::input::eval::{Machine, exponent};
use crate::input::fault::{Outcome, refuse};
use crate::poly::Polynomial;

impl Machine<'_> {
    /// `genericmat`, `symmat` and `skewmat`, which fill a matrix or its upper triangle row by row.
    fn filled(
        &mut self,
        name: &str,
        rows: usize,
        columns: usize,
        from: &[Value],
    ) -> Outcome<Value> {
        let variables = self.builtin("maxideal", &[Value::Int(1)])?;
        let all = flat(if from.is_empty() {
            variables.as_slice()
        } else {
            from
        })?;
        let before = |i: usize, width: usize| i * (2 * width + 1 - i) / 2;
        let entry = |place: usize| all.get(place).cloned().unwrap_or(Value::Int(0));
        let matrix = Matrix::build(rows, columns, |i, j| {
            let (low, high) = (i.min(j), i.max(j));
            match name {
                "genericmat" => Ok(entry(i * columns + j)),
                "symmat" => Ok(entry(before(low, rows) + high - low)),
                _ if i == j => Ok(Value::Int(0)),
                _ => self.unary(
                    if i < j { "+" } else { "-" },
                    &entry(before(low, rows - 1) + high - low - 1),
                ),
            }
        })?;
        self.matrix("matrix", None, &[matrix])
    }

    pub(super) fn of_libraries(
        &mut self,
        space: &Arc<Space>,
        name: &str,
        arguments: &[Value],
    ) -> Outcome<Option<Value>> {
        use Value::{Element, Ideal, Int};
        let ring = &space.ring;
        let kept = |ideal: &Generators, is_kept: &dyn Fn(&Polynomial) -> bool| {
            let mut given = ideal.listed()?;
            given.retain(|f| !f.is_zero() && is_kept(f));
            given.extend(given.is_empty().then(|| Rc::new(ring.zero())));
            let mut result = Generators::new(space, given);
            result.listing = ideal.listing;
            Outcome::Ok(Value::from(result))
        };
        Ok(Some(match (name, arguments) {
            ("genericmat", [Int(_), Int(_), from @ ..]) => {
                self.filled(name, arguments[0].size()?, arguments[1].size()?, from)?
            }
            ("symmat" | "skewmat", [side @ Int(_), from @ ..]) => {
                self.filled(name, side.size()?, side.size()?, from)?
            }
            ("diag", [entry, side @ Int(_)]) if entry.is_scalar() => self.matrix(
                "matrix",
                None,
                &[Matrix::diagonal(side.size()?, side.size()?, |_| {
                    entry.clone()
                })?],
            )?,
            ("diag", [Ideal(ideal)]) => {
                let all = self.generators(ideal)?;
                Matrix::diagonal(all.len(), all.len(), |i| all[i].clone())?
            }
            ("adjoint", [value @ Value::Matrix(m)]) if value.space().is_some() && m.rows > 1 => {
                self.adjugate(m)?
            }
            ("inverse", [value @ Value::Matrix(m)])
                if value.space().is_some()
                    && space.relations.is_empty()
                    && m.entries.iter().all(|f| f.rational().is_some()) =>
            {
                self.inverse(m)?
            }
            ("power", [m @ Value::Matrix(_), count @ Int(1..)]) => self.binary("^", m, count)?,
            ("tensor", [Value::Matrix(a), Value::Matrix(b)]) => {
                self.kronecker(a, b, |machine, a, b| machine.binary("*", a, b))?
            }
            ("diff", [Ideal(by), Ideal(ideal)]) => {
                let (by, all) = (self.generators(by)?, self.generators(ideal)?);
                Matrix::build(by.len(), all.len(), |i, j| {
                    self.derivative(space, &all[j], &by[i])
                })?
            }
            ("compress", [Ideal(ideal)]) => kept(ideal, &|_| true)?,
            ("nselect", [Ideal(ideal), indices @ Value::List(Shape::Vector, _)]) => {
                let gone = eliminated(space, indices)?;
                self.inspect(ideal)?;
                kept(ideal, &|f| gone.iter().all(|&x| f.degree_in(x) == 0))?
            }
            ("variables", [value @ (Element(..) | Ideal(_))]) => {
                let all = Generators::of(space, value)?.listed()?;
                let used =
                    std::collections::BTreeSet::from_iter(all.iter().flat_map(|f| f.support()));
                let variables = used.into_iter().map(|x| Rc::new(ring.variable(x)));
                kept(&Generators::new(space, variables.collect()), &|_| true)?
            }
            ("rvar", [Element(_, f)]) => {
                Value::count(variable_index(f).map_or(0, |index| index + 1))
            }
            ("monomial", [exponents @ Value::List(Shape::Vector, _)])
                if exponents.entries() <= ring.width() =>
            {
                let mut monomial = exponents
                    .items()?
                    .iter()
                    .map(exponent)
                    .collect::<Outcome<Vec<_>>>()?;
                monomial.resize(ring.width(), 0);
                Value::element(space, ring.term(&monomial, Scalar::ONE))
            }
            ("deg", [Element(_, f), weights @ Value::List(Shape::Vector, _)])
                if weights.entries() == ring.width() =>
            {
                let weights = weights.ints()?;
                let degree = |m: &[u32]| {
                    let parts = m
                        .iter()
                        .zip(&weights)
                        .map(|(&e, w)| w.saturating_mul(e.into()));
                    parts.fold(0, i64::saturating_add)
                };
                machine_int(f.monomials().iter().map(degree).max().or(Some(-1)))?
            }
            ("numerator" | "denominator", [value]) if ring.field == AnyField::Rational => {
                let Some((numerator, denominator)) = value.rational().map(|q| q.into_numer_denom())
                else {
                    return Ok(None);
                };
                let part = if name == "numerator" {
                    numerator
                } else {
                    denominator
                };
                self.convert("number", &[self.large(part)])?
            }
            ("gcd", [f, g]) if f.is_scalar() && g.is_scalar() => {
                self.common_divisor(space, f, g)?
            }
            ("factorize", [Element(_, f), Int(1)])
                if f.as_constant().is_none() && space.relations.is_empty() =>
            {
                let factors = crate::poly::factor::factor(ring, f)?.into_iter();
                let scaled = |f: Polynomial| match ring.field {
                    AnyField::Rational => primitive(ring, &f),
                    _ => f,
                };
                let given = factors.map(|(factor, _)| Rc::new(scaled(factor)));
                Generators::new(space, given.collect()).rearranged().into()
            }
            _ => return Ok(None),
        }))
    }
}

/// Singular's `typeof`. A constant may be a `number` or a `poly`, which we do not keep apart.
pub(super) fn type_name(value: &Value) -> Outcome<Value> {
    match (value, type_of(value)) {
        (Value::Ring(_), _) => Ok(Value::Text("ring".into())),
        (Value::Element(_, f), _) if f.as_constant().is_some() => {
            refuse!("the type of a constant is not known")
        }
        (_, "def") => value.mismatch("a value with a known type"),
        (_, name) => Ok(Value::Text(name.into())),
    }
}
