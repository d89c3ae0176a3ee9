//! Macaulay2's functions on ideals.

use std::rc::Rc;
use std::sync::Arc;

use super::classic;
use super::ring::ambient;
use super::symbols::name_of;
use crate::context::Context;
use crate::field::Scalar;
use crate::ideal;
use crate::input::data::expand;
use crate::input::data::generators::Generators;
use crate::input::data::ideals::intersection;
use crate::input::data::matrix::Matrix;
use crate::input::data::space::{Ground, Space, variable_index};
use crate::input::data::transfer::{Image, RingMap};
use crate::input::data::value::{Shape, Value, common_space};
use crate::input::eval::{Machine, exponent};
use crate::input::fault::{Outcome, refuse};
use crate::input::limits::check_entries;
use crate::poly::{Block, Order, Polynomial};

/// The relations of a ring, as an ideal of the polynomial ring.
fn relations(space: &Arc<Space>) -> Generators {
    Generators::new(
        ambient(space),
        space.relations.iter().cloned().map(Rc::new).collect(),
    )
}

/// The ideal of the projective curve (s^d : s^(d-a) t^a : ...), whose coordinates are the variables of `space`.
fn monomial_curve(space: &Arc<Space>, exponents: &[i64], cx: &Context) -> Outcome<Generators> {
    let top = exponents.iter().copied().max().unwrap_or(0);
    if exponents.len() + 1 != space.width()
        || space.own != space.width()
        || !space.relations.is_empty()
        || exponents.iter().any(|&e| e < 1)
    {
        return refuse!(
            "`monomialCurveIdeal` is understood for positive exponents, one fewer than the ring has variables"
        );
    }
    let line = Space::new(
        Ground::new(space.ring.field.clone()),
        vec!["s'".into(), "t'".into()],
        Order::degrevlex(2),
    )?;
    let mut images = Vec::new();
    for &e in [0].iter().chain(exponents) {
        let monomial = [exponent(&Value::Int(top - e))?, exponent(&Value::Int(e))?];
        images.push(Image::Polynomial(line.ring.term(&monomial, Scalar::ONE)));
    }
    let line = Arc::new(line);
    let map = RingMap::to_images(space, &line, images.into_iter());
    Generators::new(&line, Vec::new()).preimage(&map, cx)
}

/// The ideal of the elements of at least this degree in a homogeneous ideal.
fn truncated(ideal: &Generators, degree: usize) -> Outcome<Generators> {
    let space = &ideal.space;
    let is_homogeneous = |f: &Polynomial| {
        f.monomials()
            .iter()
            .all(|m| space.degree(m) == f.degree() as i64)
    };
    let has_usual_degrees =
        !space.traits.is_multigraded && space.degrees.iter().all(|&own| own == 1);
    if !has_usual_degrees || !ideal.ideal().generators.iter().all(is_homogeneous) {
        return refuse!("this is understood for a homogeneous ideal, in variables of degree 1");
    }
    let mut all = Vec::new();
    for f in &ideal.given {
        let multipliers = Generators::monomials(
            space,
            space.width(),
            degree.saturating_sub(f.degree() as usize),
        )?;
        all.extend(
            multipliers
                .product(&Generators::new(space, vec![f.clone()]))?
                .given,
        );
        check_entries(all.len())?;
    }
    Ok(Generators::new(space, all).rearranged())
}

/// The ideal that the elements of this degree in a homogeneous ideal generate.
pub(super) fn in_degree(ideal: &Generators, degree: usize) -> Outcome<Generators> {
    let mut part = truncated(ideal, degree)?.given;
    part.retain(|f| f.degree() as usize == degree);
    Ok(Generators::new(&ideal.space, part).rearranged())
}

/// The Alexander dual of an ideal of square-free monomials.
fn alexander_dual(ideal: &Generators, cx: &Context) -> Outcome<Value> {
    let space = &ideal.space;
    let mut primes = Vec::new();
    for f in &ideal.given {
        let support = f.support();
        if f.len() != 1 || f.degree() as usize != support.len() {
            return refuse!("`dual` is understood for an ideal of square-free monomials");
        }
        let variables = support.into_iter().map(|x| Rc::new(space.ring.variable(x)));
        primes.push(Generators::new(space, variables.collect()).into());
    }
    intersection(space, &primes, cx)
}

impl Machine<'_> {
    /// `selectInSubring(1, row)`: the entries whose leading terms the first part of the order gives no weight.
    fn in_subring(&mut self, row: &Matrix) -> Outcome<Value> {
        let Some(space) = common_space(&row.entries) else {
            return refuse!("the entries of this matrix lie in no polynomial ring");
        };
        let weights = match space.ring.order.blocks() {
            [Block::Weights(weights), _, ..] if weights.iter().all(|&w| w >= 0) => weights.clone(),
            [Block::Lex(size) | Block::DegRevLex(size), ..] => vec![1; *size],
            _ => {
                return refuse!(
                    "`selectInSubring` is understood for an order that starts with Eliminate, Lex or GRevLex"
                );
            }
        };
        let mut kept = Vec::new();
        for entry in &row.entries {
            let f = self.normal(entry)?.polynomial(&space)?;
            let is_inside = f
                .support()
                .iter()
                .all(|&x| weights.get(x).is_none_or(|&w| w == 0));
            kept.extend((is_inside && !f.is_zero()).then(|| entry.clone()));
        }
        Matrix::value(1, kept.len(), kept)
    }

    /// `I^[n]`. Macaulay2 raises the variables to that power, and some of its packages the generators, so it is
    /// understood where the two agree.
    pub(super) fn bracket_power(&mut self, ideal: &Generators, power: &Value) -> Outcome<Value> {
        let (space, p) = (&ideal.space, ideal.space.ring.field.characteristic());
        let is_frobenius = p > 0
            && space.ground.parameters.is_empty()
            && power.integer()?.remove_factor(&p).0 == 1;
        let is_monomial = !space.ring.has_integers
            && space.relations.is_empty()
            && ideal.given.iter().all(|f| f.len() <= 1);
        if space.own != space.width() || !is_frobenius && !is_monomial {
            return refuse!(
                "a bracket power is understood for monomials, and for a power of the characteristic of a prime field"
            );
        }
        let raised =
            |f: &Rc<Polynomial>| expand::power(&space.ring, f, exponent(power)?).map(Rc::new);
        let all = ideal.given.iter().map(raised).collect::<Outcome<_>>()?;
        Ok(Generators::new(space, all).rearranged().into())
    }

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
            ("matrix", [Value::Text(text)]) => {
                let space = self.classic_ring(text)?;
                let row = |row| Value::list(Shape::List, classic::read(&space, row)?);
                let rows = Value::collect(Shape::List, text.split(';').map(row))?;
                return self.of_matrices(name, &[rows]);
            }
            ("monomialIdeal", [Ideal(ideal)]) if ideal.given.iter().any(|f| f.len() > 1) => {
                let terms =
                    self.leading(&ideal.space, &ideal.standardised(cx).into(), true, false)?;
                Generators::of(&ideal.space, &terms)?.rearranged().into()
            }
            ("monomialIdeal", [row @ Value::Matrix(m)])
                if m.rows == 1 && m.entries.iter().any(|f| f.entries() > 1) =>
            {
                let terms = self.m2_builtin("leadTerm", std::slice::from_ref(row))?;
                self.m2_builtin(name, &[terms])?
            }
            ("monomialCurveIdeal", [Ring(space), exponents]) => {
                monomial_curve(space, &exponents.ints()?, cx)?.into()
            }
            ("selectInSubring", [Value::Int(1), Value::Matrix(row)]) if row.rows == 1 => {
                self.in_subring(row)?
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
            ("gb", [Ideal(ideal)]) => ideal
                .space
                .check_order()
                .map(|()| ideal.standardised(cx))?
                .into(),
            ("groebnerBasis", [Ideal(ideal)]) => {
                return self.of_matrices("gens", &[ideal.standardised(cx).into()]);
            }
            ("truncate", [degree @ Value::Int(_), Ideal(ideal)]) => {
                truncated(ideal, degree.size()?)?.into()
            }
            ("dual", [Ideal(ideal)])
                if ideal.space.relations.is_empty() && !ideal.given.is_empty() =>
            {
                alexander_dual(ideal, cx)?
            }
            ("degrees", [Ideal(ideal)]) => {
                let all = self.inspect(ideal)?;
                Value::collect(
                    Shape::List,
                    all.into_iter().map(|f| self.m2_builtin("degree", &[f])),
                )?
            }
            ("trim", [Ideal(ideal)]) => ideal.rearranged().into(),
            ("intersect", _) => {
                let all: Vec<Value> = arguments.iter().flat_map(Value::leaves).collect();
                let Some(space) = common_space(&all) else {
                    return Ok(None);
                };
                intersection(&space, &all, cx)?
            }
            ("ann" | "annihilator", [value @ Ideal(ideal)]) => {
                let zero = Generators::new(&ideal.space, Vec::new());
                zero.combine(ideal::quotient_by_ideal, value, cx)?.into()
            }
            ("jacobian", [Ring(space)]) if space.width() > 0 => {
                let matrix = self.m2_builtin(name, &[relations(space).into()])?;
                self.moved(&matrix, space)?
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
                if ideal.space.ring.order.is_degrevlex()
                    && ideal.space.degrees.iter().all(|&d| d == 1)
                    && !ideal.space.traits.is_multigraded
                    || dimension(ideal)? <= 0 =>
            {
                Value::number(ideal.measure(cx)?.degree)
            }
            ("isSubset", [Ideal(inner), outer]) => {
                Value::Bool(Generators::of(&inner.space, outer)?.contains(inner, cx)?)
            }
            _ => return Ok(None),
        }))
    }
}
