//! Singular's functions on polynomials, which work on each entry of an ideal or a matrix too.

use std::rc::Rc;
use std::sync::Arc;

use super::families::{cyclic, katsura};
use super::ideals::eliminated;
use super::operators::machine_int;
use super::types::flat;
use crate::field::AnyField;
use crate::input::data::generators::Generators;
use crate::input::data::ideals::primitive;
use crate::input::data::matrix::Matrix;
use crate::input::data::space::Space;
use crate::input::data::transfer::RingMap;
use crate::input::data::value::{Shape, Value, position};
use crate::input::eval::Machine;
use crate::input::fault::Outcome;
use crate::poly::Polynomial;

impl Machine<'_> {
    pub(super) fn of_polynomials(
        &mut self,
        space: &Arc<Space>,
        name: &str,
        arguments: &[Value],
    ) -> Outcome<Option<Value>> {
        let ring = &space.ring;
        let each = |value: &Value, map: &dyn Fn(&Polynomial) -> Polynomial| {
            value.map(space, space, &|f| Ok(map(f)))
        };
        Ok(Some(match (name, arguments) {
            ("var", [i]) => {
                Value::element(space, ring.variable(position(i.int()?, 1, ring.width())?))
            }
            ("par", [i]) => {
                let parameters = &space.ground.parameters;
                Value::element(
                    space,
                    ring.constant(
                        parameters[position(i.int()?, 1, parameters.len())?]
                            .1
                            .clone(),
                    ),
                )
            }
            ("deg", [f]) if f.is_scalar() => machine_int(
                f.polynomial(space)?
                    .monomials()
                    .iter()
                    .map(|m| space.degree(m))
                    .max()
                    .or(Some(-1)),
            )?,
            ("ord", [Value::Element(_, f)]) if space.ring.order.is_degrevlex() => {
                machine_int(Some(f.leading().map_or(-1, |(m, _)| space.degree(m))))?
            }
            ("leadexp", [f]) => {
                let exponents = f
                    .polynomial(space)?
                    .leading()
                    .map_or(vec![0; ring.width()], |(m, _)| m.to_vec());
                Value::list(
                    Shape::Vector,
                    exponents
                        .into_iter()
                        .map(|e| Value::Int(e.into()))
                        .collect(),
                )?
            }
            ("lead" | "leadmonom" | "leadcoef", [f]) => {
                self.leading(space, f, name != "leadcoef", name != "leadmonom")?
            }
            ("normalize", [value]) => each(value, &|f| ring.monic(f))?,
            ("cleardenom", [value]) if ring.field == AnyField::Rational => {
                each(value, &|f| primitive(ring, f))?
            }
            ("jet", [value, Value::Int(bound), weights @ ..]) => {
                let weights = match weights {
                    [] => vec![1; ring.width()],
                    [weights @ Value::List(Shape::Vector, _)]
                        if weights.entries() == ring.width() =>
                    {
                        weights.ints()?
                    }
                    _ => return Ok(None),
                };
                let is_low = |m: &[u32]| {
                    let parts = m
                        .iter()
                        .zip(&weights)
                        .map(|(&e, &w)| i128::from(e) * i128::from(w));
                    parts.sum::<i128>() <= i128::from(*bound)
                };
                each(value, &|f| {
                    let low = f.terms().filter(|(m, _)| is_low(m));
                    ring.collect(low.map(|(m, c)| (m, c.clone())))
                })?
            }
            ("coeffs", [value, variable @ Value::Element(..)]) => {
                self.coefficient_matrix(space, value, variable)?
            }
            ("coef", [f, product]) if f.is_scalar() && !f.polynomial(space)?.is_zero() => {
                let (monomials, coefficients) =
                    self.collected(space, f, &eliminated(space, product)?)?;
                Matrix::value(2, monomials.len(), [monomials, coefficients].concat())?
            }
            ("resultant", [f, g, variable]) => self.resultant(space, f, g, variable)?,
            ("homog", [value, variable]) => self.homogenised(space, value, variable)?,
            ("diff", [value, variable @ Value::Element(..)]) => {
                self.derivative(space, value, variable)?
            }
            ("jacob", [Value::Ideal(ideal)]) => self
                .generators(ideal)
                .and_then(|all| self.jacobian(space, ring.width(), &all))?,
            ("jacob", [f]) if f.is_scalar() => {
                Generators::of_values(space, &[self.jacobian(space, ring.width(), arguments)?])?
            }
            ("substitute", [value, from @ Value::Ideal(_), to]) => {
                let pairs = flat(std::slice::from_ref(from))?
                    .into_iter()
                    .zip(flat(std::slice::from_ref(to))?);
                substituted(
                    space,
                    value,
                    &pairs.flat_map(|(from, to)| [from, to]).collect::<Vec<_>>(),
                    usize::MAX,
                )?
            }
            ("subst", [value, pairs @ ..]) if !pairs.is_empty() && pairs.len() % 2 == 0 => {
                substituted(space, value, pairs, 2)?
            }
            ("substitute", [value, pairs @ ..]) if pairs.len() == 2 => {
                substituted(space, value, pairs, 2)?
            }
            ("maxideal", [degree]) => {
                let mut power = Generators::monomials(space, ring.width(), degree.size()?)?;
                if degree.size()? > 1 {
                    power.given.reverse();
                }
                power.into()
            }
            ("cyclic", [n]) => cyclic(space, n.size()?)?.into(),
            ("katsura", [] | [_]) => katsura(
                space,
                arguments.first().map_or(Ok(ring.width()), Value::size)?,
            )?
            .into(),
            _ => return Ok(None),
        }))
    }
}

/// Substitutes pairs of a variable and its image, `at_once` values at a time.
fn substituted(
    space: &Arc<Space>,
    value: &Value,
    pairs: &[Value],
    at_once: usize,
) -> Outcome<Value> {
    pairs
        .chunks(at_once)
        .try_fold(value.clone(), |value, pairs| {
            let mut map = RingMap::by_name(space, space);
            for [from, to] in pairs.as_chunks().0 {
                map.redirect(
                    &*from.polynomial(space)?,
                    Rc::unwrap_or_clone(to.polynomial(space)?),
                )?;
            }
            value.mapped(&map)
        })
}
