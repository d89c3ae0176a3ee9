//! Macaulay2's functions on ideals and polynomials.

use std::rc::Rc;
use std::sync::Arc;

use super::classic;
use super::ring::ambient;
use super::symbols::name_of;
use crate::ideal;
use crate::input::data::generators::Generators;
use crate::input::data::ideals::intersection;
use crate::input::data::matrix::Matrix;
use crate::input::data::space::{Space, variable_index};
use crate::input::data::value::{Shape, Value, common_space};
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, refuse};

/// The relations of a ring, as an ideal of the polynomial ring.
fn relations(space: &Arc<Space>) -> Generators {
    Generators::new(
        ambient(space),
        space.relations.iter().cloned().map(Rc::new).collect(),
    )
}

impl Machine<'_> {
    /// The ring in which the name of the first letter of `text` is a variable.
    fn classic_ring(&mut self, text: &str) -> Outcome<Arc<Space>> {
        let mut names = Vec::new();
        for name in classic::names(text).map(Rc::from) {
            let value = self.m2_name(&name)?;
            if !value.is_scalar() || name_of(&value).ok() != Some(name) {
                return value.mismatch("a variable for each letter of the string");
            }
            names.push(value);
        }
        common_space(&names).map_or_else(|| refuse!("this string names no variable of a ring"), Ok)
    }

    /// The ring whose relations say that the Jacobian matrix of those of `space` drops rank.
    fn singular_locus(&mut self, ideal: &Generators) -> Outcome<Value> {
        let space = ambient(&ideal.space);
        let all = Generators::new(
            space,
            ideal.ideal().generators.into_iter().map(Rc::new).collect(),
        );
        let codimension = space.width() as i64 - all.measure(self.setting.cx)?.dimension;
        let jacobian = self.jacobian(space, space.own, &all.values()?)?;
        let minors = self.minors(&jacobian, &Value::Int(codimension))?;
        space
            .quotient(all.sum(&minors)?.into_ideal().generators)
            .map(Value::Ring)
    }

    pub(super) fn m2_of_ideals(
        &mut self,
        name: &str,
        arguments: &[Value],
    ) -> Outcome<Option<Value>> {
        use Value::{Ideal, Ring};
        let cx = self.setting.cx;
        let dimension = |ideal: &Generators| ideal.measure(cx).map(|measure| measure.dimension);
        Ok(Some(match (name, arguments) {
            ("ideal", [Ring(space)]) => {
                let base = space.divided().unwrap_or(space);
                let own = space.relations.iter().skip(base.relations.len());
                Generators::new(base, own.cloned().map(Rc::new).collect()).into()
            }
            ("ideal" | "monomialIdeal", [Value::Text(text)]) => Generators::of_values(
                &self.classic_ring(text)?,
                &classic::read(&self.classic_ring(text)?, text)?,
            )?,
            ("poly", [Value::Text(text)]) if !text.contains(',') => {
                classic::read(&self.classic_ring(text)?, text)?.remove(0)
            }
            ("ideal", [Ideal(_)]) => arguments[0].clone(),
            ("ideal" | "monomialIdeal", _) => {
                let by_columns = |value: Value| {
                    if let Value::Matrix(m) = &value {
                        m.transposed()
                    } else {
                        Ok(value)
                    }
                };
                let all = arguments
                    .iter()
                    .flat_map(Value::leaves)
                    .map(by_columns)
                    .collect::<Outcome<Vec<_>>>()?;
                if let Some(other) = all
                    .iter()
                    .find(|value| !value.is_scalar() && value.space().is_none())
                {
                    return other.mismatch("a polynomial");
                }
                let Some(space) = common_space(&all) else {
                    return refuse!("these generators lie in no polynomial ring: write 1_R for 1");
                };
                let ideal = Generators::gather(&space, &all)?;
                if name == "monomialIdeal" && ideal.given.iter().any(|f| f.len() > 1) {
                    return refuse!("`monomialIdeal` is understood for monomials only");
                }
                if name == "ideal" {
                    ideal
                } else {
                    ideal.rearranged()
                }
                .into()
            }
            ("gb", [Ideal(ideal)]) => ideal.standardised(cx).into(),
            ("groebnerBasis", [Ideal(ideal)]) => {
                return self.of_matrices("gens", &[ideal.standardised(cx).into()]);
            }
            ("trim", [Ideal(ideal)]) => ideal.rearranged().into(),
            ("intersect", _) => {
                let all: Vec<Value> = arguments.iter().flat_map(Value::leaves).collect();
                let Some(space) = common_space(&all) else {
                    return Ok(None);
                };
                intersection(&space, &all, cx)?
            }
            ("quotient", [Ideal(ideal), divisor]) => {
                ideal.combine(ideal::quotient_by_ideal, divisor, cx)?.into()
            }
            ("saturate", [Ideal(ideal)]) => {
                let variables = self.m2_generator_list(&Ring(ideal.space.clone()))?;
                ideal
                    .combine(ideal::saturate_by_ideal, &variables, cx)?
                    .into()
            }
            // By a list, one saturation follows the other.
            ("saturate", [Ideal(ideal), divisors]) => {
                let saturate = |ideal: Generators, divisor: &Value| {
                    ideal.combine(ideal::saturate_by_ideal, divisor, cx)
                };
                divisors
                    .leaves()
                    .iter()
                    .try_fold(ideal.copy(), saturate)?
                    .into()
            }
            ("eliminate", [Ideal(ideal), variables] | [variables, Ideal(ideal)]) => {
                let index = |variable: &Value| variable_index(&*variable.polynomial(&ideal.space)?);
                ideal
                    .eliminate(
                        &variables
                            .leaves()
                            .iter()
                            .map(index)
                            .collect::<Outcome<Vec<_>>>()?,
                        cx,
                    )?
                    .into()
            }
            ("ker" | "kernel", [Value::Map(map)]) => Generators::new(&map.target, Vec::new())
                .preimage(map, cx)?
                .into(),
            ("preimage", [Value::Map(map), value]) => Generators::of(&map.target, value)?
                .preimage(map, cx)?
                .into(),
            ("singularLocus", [Ideal(ideal)]) => self.singular_locus(ideal)?,
            ("singularLocus", [Ring(space)]) => self.singular_locus(&relations(space))?,
            ("presentation", [Ring(space)]) => {
                return self.of_matrices("gens", &[relations(space).into()]);
            }
            ("numgens", [Ideal(_) | Ring(_)]) => {
                Value::count(self.m2_generator_list(&arguments[0])?.items()?.len())
            }
            ("dim", [Ideal(ideal)]) => Value::Int(dimension(ideal)?),
            ("dim", [Ring(space)]) => Value::Int(dimension(&relations(space))?),
            ("codim", [Ideal(ideal)])
                if ideal.space.relations.is_empty() && dimension(ideal)? >= 0 =>
            {
                Value::Int(ideal.space.width() as i64 - dimension(ideal)?)
            }
            ("degree", [Ideal(ideal)])
                if ideal.space.ring.order.is_degrevlex() || dimension(ideal)? <= 0 =>
            {
                Value::number(ideal.measure(cx)?.degree)
            }
            ("isSubset", [Ideal(inner), outer]) => {
                Value::Bool(Generators::of(&inner.space, outer)?.contains(inner, cx)?)
            }
            _ => return Ok(None),
        }))
    }

    /// A row of the monomials of `f` in the `variables`, by default those of its ring, and a column of coefficients.
    pub(super) fn m2_coefficients(
        &mut self,
        f: &Value,
        variables: Option<&Value>,
    ) -> Outcome<Value> {
        let Value::Element(space, _) = f else {
            return f.mismatch("a polynomial");
        };
        let index = |variable: &Value| variable_index(&*variable.polynomial(space)?);
        let variables: Vec<usize> = variables.map_or(Ok((0..space.own).collect()), |all| {
            all.leaves().iter().map(index).collect()
        })?;
        let (monomials, coefficients) = self.collected(space, f, &variables)?;
        let count = monomials.len();
        Value::collect(
            Shape::Sequence,
            [
                Matrix::value(1, count, monomials),
                Matrix::value(count, 1, coefficients),
            ],
        )
    }

    /// The coefficient of a monomial in the ring's own variables, which lies in the coefficient ring.
    fn coefficient(&mut self, space: &Arc<Space>, monomial: &Value, f: &Value) -> Outcome<Value> {
        let (monomials, coefficients) = self.collected(space, f, &Vec::from_iter(0..space.own))?;
        let wanted = monomial.polynomial(space)?;
        if wanted.coefficients() != [crate::field::Scalar::ONE]
            || wanted.support().iter().any(|&x| x >= space.own)
        {
            return monomial.mismatch("a monomial");
        }
        let is_wanted = |own: &Value| own.polynomial(space).is_ok_and(|own| own == wanted);
        let found = monomials.iter().position(is_wanted);
        let found = found.map_or(Value::Int(0), |index| coefficients[index].clone());
        self.moved(&found, ambient(space).base.as_ref().unwrap_or(space))
    }

    pub(super) fn m2_of_polynomials(
        &mut self,
        name: &str,
        arguments: &[Value],
    ) -> Outcome<Option<Value>> {
        use Value::Element;
        let Some(space) = &common_space(arguments) else {
            return Ok(None);
        };
        Ok(Some(match (name, arguments) {
            ("diff", [by @ Element(..), value]) if !matches!(value, Value::Ideal(_)) => {
                self.derivative(space, value, by)?
            }
            ("diff", [Value::Matrix(by), value]) => {
                self.kronecker(by, &*Matrix::of(value)?, |machine, by, f| {
                    common_space([by, f]).map_or_else(
                        || by.mismatch("a variable"),
                        |space| machine.derivative(&space, f, by),
                    )
                })?
            }
            ("jacobian", [value]) if Matrix::of(value)?.rows == 1 => {
                Matrix::of(&self.jacobian(space, space.own, &Matrix::of(value)?.entries)?)?
                    .transposed()?
            }
            ("homogenize", [Value::Ideal(ideal), variable]) => {
                space.check_order()?;
                self.homogenised(space, &ideal.standardised(self.setting.cx).into(), variable)?
            }
            ("coefficient", [monomial @ Element(..), f]) => self.coefficient(space, monomial, f)?,
            ("homogenize", [value, variable]) if !matches!(value, Value::Matrix(m) if m.rows > 1) => {
                self.homogenised(space, value, variable)?
            }
            ("leadTerm" | "leadMonomial" | "leadCoefficient", [f @ Element(..)])
                if space.own == space.width() =>
            {
                self.leading(space, f, name != "leadCoefficient", name != "leadMonomial")?
            }
            ("resultant", [f, g, variable]) => self.resultant(space, f, g, variable)?,
            ("discriminant", [f, variable]) => {
                self.resultant(space, f, &self.derivative(space, f, variable)?, variable)?
            }
            ("coefficients", [f @ Element(..)]) => self.m2_coefficients(f, None)?,
            ("index", [Element(_, variable)]) => Value::count(variable_index(variable)?),
            ("degree", [variable @ Element(..), f]) => Value::Int(
                self.normal(f)?
                    .polynomial(space)?
                    .degree_in(variable_index(&*variable.polynomial(space)?)?)
                    .into(),
            ),
            ("degree", [f @ Element(..)])
                if space.own == space.width() && !space.traits.is_multigraded =>
            {
                let Some(degree) = self
                    .normal(f)?
                    .polynomial(space)?
                    .monomials()
                    .iter()
                    .map(|m| space.degree(m))
                    .max()
                else {
                    return Ok(None);
                };
                Value::list(Shape::List, vec![Value::Int(degree)])?
            }
            ("terms", [f @ Element(..)]) if space.own == space.width() => {
                let f = self.normal(f)?.polynomial(space)?;
                Value::list(
                    Shape::List,
                    f.terms()
                        .map(|(m, c)| Value::element(space, space.ring.term(m, c.clone())))
                        .collect(),
                )?
            }
            ("support", [Element(_, f)]) => Value::list(
                Shape::List,
                f.support()
                    .into_iter()
                    .map(|i| Value::element(space, space.ring.variable(i)))
                    .collect(),
            )?,
            _ => return Ok(None),
        }))
    }
}
