//! Singular's built-in and library functions.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::families::{cyclic, katsura};
use super::operators::machine_int;
use super::types::flat;
use crate::field::AnyField;
use crate::ideal;
use crate::input::data::generators::{Generators, Listing};
use crate::input::data::ideals::{intersection, primitive};
use crate::input::data::matrix::Matrix;
use crate::input::data::space::Space;
use crate::input::data::transfer::RingMap;
use crate::input::data::value::{Shape, Value, position};
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, refuse};
use crate::poly::Polynomial;

/// The functions whose values are the same under a local order.
const ORDER_FREE: &str =
    "var par diff jacob subst substitute jet homog coeffs resultant maxideal cyclic katsura";
/// The functions whose values differ for two polynomials that are equal in a quotient ring.
const READS_TERMS: &str = "deg leadexp lead leadmonom leadcoef normalize cleardenom jet coeffs coef resultant homog \
    diff jacob subst substitute";

impl Machine<'_> {
    /// `None` if there is no such function, or none for such arguments.
    pub fn builtin(&mut self, name: &str, arguments: &[Value]) -> Outcome<Option<Value>> {
        if let Some(value) = self.of_collections(name, arguments)? {
            return Ok(Some(value));
        }
        if let Some(value) = self.integer_function(name, arguments)? {
            return Ok(Some(value));
        }
        let space = self.space.clone()?;
        if !ORDER_FREE.split(' ').any(|word| word == name) {
            space.check_order()?;
        }
        if self.singular.reduces_in_quotients
            && !space.relations.is_empty()
            && READS_TERMS.split(' ').any(|word| word == name)
        {
            return refuse!(
                "after `option(qringNF)`, the value of `{name}` depends on when Singular reduces a polynomial"
            );
        }
        match self.of_polynomials(&space, name, arguments)? {
            None => self.of_ideals(&space, name, arguments),
            value => Ok(value),
        }
    }

    fn of_collections(&mut self, name: &str, arguments: &[Value]) -> Outcome<Option<Value>> {
        use Value::{Ideal, List, Ring};
        let places = |list: &Value, len| {
            list.ints()?
                .iter()
                .map(|&i| position(i, 1, len))
                .collect::<Outcome<Vec<_>>>()
        };
        Ok(Some(match (name, arguments) {
            ("matrix", [Value::Matrix(m), rows, columns]) => {
                let entry = |i, j| {
                    Ok(if i < m.rows && j < m.columns {
                        m.get(i, j).clone()
                    } else {
                        Value::Int(0)
                    })
                };
                self.matrix(
                    name,
                    None,
                    &[Matrix::build(rows.size()?, columns.size()?, entry)?],
                )?
            }
            ("matrix" | "intmat", [entries, rows, columns]) => {
                let (mut entries, size) = (
                    flat(std::slice::from_ref(entries))?,
                    (rows.size()?, columns.size()?),
                );
                entries.truncate(size.0 * size.1);
                self.matrix(name, Some(size), &entries)?
            }
            ("list", _) => Value::list(Shape::List, arguments.to_vec())?,
            (
                "int" | "bigint" | "number" | "poly" | "ideal" | "intvec" | "intmat" | "matrix"
                | "string",
                _,
            ) => self.convert(name, arguments)?,
            ("size", [Ideal(ideal)]) if ideal.listing == Listing::Exact => {
                Value::count(ideal.given.iter().filter(|f| !f.is_zero()).count())
            }
            ("ncols", [Ideal(ideal)]) if ideal.listing == Listing::Exact => {
                Value::count(ideal.given.len().max(1))
            }
            ("size", [Ideal(ideal)]) => Value::count(
                self.inspect(ideal)?
                    .iter()
                    .filter(|f| f.rational().is_none_or(|q| q != 0))
                    .count(),
            ),
            ("size", [List(_, list)]) | ("nrows", [List(Shape::Vector, list)]) => {
                Value::count(list.items.len())
            }
            ("size", [Value::Matrix(m)]) => Value::count(m.entries.len()),
            ("size", [Value::Element(_, f)]) => Value::count(f.len()),
            ("size", [Value::Text(text)]) => Value::count(text.len()),
            ("ncols", [Ideal(ideal)]) => Value::count(self.generators(ideal)?.len()),
            ("ncols", [Value::Matrix(m)]) => Value::count(m.columns),
            ("nrows", [Value::Matrix(m)]) => Value::count(m.rows),
            ("nvars", [Ring(space)]) => Value::count(space.width()),
            ("npars", [Ring(space)]) => Value::count(space.ground.parameters.len()),
            ("char", [Ring(space)]) => Value::number(space.ring.field.characteristic()),
            ("insert", [List(Shape::List, list), item, after @ ..]) if after.len() <= 1 => {
                let place = position(
                    after.first().map_or(Ok(0), Value::int)?,
                    0,
                    list.items.len() + 1,
                )?;
                Value::list(
                    Shape::List,
                    [
                        &list.items[..place],
                        std::slice::from_ref(item),
                        &list.items[place..],
                    ]
                    .concat(),
                )?
            }
            ("delete", [List(shape, list), Value::Int(index)]) => {
                let place = position(*index, 1, list.items.len())?;
                Value::list(
                    *shape,
                    [&list.items[..place], &list.items[place + 1..]].concat(),
                )?
            }
            ("sum" | "product", [all, chosen @ ..]) if chosen.len() <= 1 => {
                let mut all = if let List(_, list) = all {
                    list.items.clone()
                } else {
                    flat(&arguments[..1])?
                };
                if let [chosen] = chosen {
                    all = places(chosen, all.len())?
                        .iter()
                        .map(|&i| all[i].clone())
                        .collect();
                }
                if name == "sum" {
                    self.total(all)?
                } else {
                    self.multiply_all(&all)?
                }
            }
            ("transpose", [m @ (Value::Matrix(_) | List(Shape::Vector, _) | Ideal(_))]) => {
                Matrix::of(m)?.transposed()?
            }
            ("det", [Value::Matrix(m)]) => self.determinant(m)?,
            ("trace", [Value::Matrix(m)]) => self.trace(m)?,
            ("minor", [m @ Value::Matrix(_), size]) => self.minors(m, size)?.into(),
            ("submat", [Value::Matrix(m), rows, columns]) => {
                m.part(&places(rows, m.rows)?, &places(columns, m.columns)?)?
            }
            ("concat", [first, rest @ ..]) => rest.iter().try_fold(first.clone(), |m, next| {
                Matrix::of(&m)?.beside(&*Matrix::of(next)?)
            })?,
            ("unitmat", [n]) => self.matrix(
                "matrix",
                None,
                &[Matrix::diagonal(n.size()?, n.size()?, |_| Value::Int(1))?],
            )?,
            ("flatten", [Value::Matrix(_)]) => self.convert("ideal", arguments)?,
            ("ERROR", [Value::Text(text)]) => {
                return self.stop(text).map(Some);
            }
            _ => return Ok(None),
        }))
    }

    fn of_polynomials(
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
            ("coef", [f, product]) if f.is_scalar() => {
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

    fn of_ideals(
        &mut self,
        space: &Arc<Space>,
        name: &str,
        arguments: &[Value],
    ) -> Outcome<Option<Value>> {
        let cx = self.setting.cx;
        let ideal = |value: &Value| {
            if name != "simplify" {
                self.check_exact_bases()?;
            }
            self.subject(value)
                .and_then(|_| Generators::of(space, value))
        };
        // On other generators these functions give results that depend on the details of Singular's reduction.
        let basis = |value| match ideal(value)? {
            ideal if ideal.is_standard(cx)? => Ok(ideal),
            _ => refuse!("`{name}` needs a Gröbner basis: write std(...) around the ideal"),
        };
        Ok(Some(match (name, arguments) {
            ("std" | "groebner" | "slimgb" | "sba" | "stdfglm" | "stdhilb" | "modStd", [value]) => {
                ideal(value)?.standardised(cx).into()
            }
            ("std", [value, more @ (Value::Element(..) | Value::Ideal(_))]) => {
                ideal(value)?.sum(&*ideal(more)?)?.standardised(cx).into()
            }
            // Flags from 16 on drop generators that the ideal needs.
            ("simplify", [Value::Ideal(ideal), Value::Int(flags @ 0..16)]) => {
                simplified(ideal, *flags)?.into()
            }
            ("interred" | "minbase", [Value::Ideal(ideal)]) => ideal.rearranged().into(),
            ("reduce" | "NF", [value, modulus]) => basis(modulus)?.reduce(value, cx)?,
            ("dim", [value]) => Value::Int(basis(value)?.measure(cx)?.dimension),
            ("vdim", [value]) => {
                let measure = basis(value)?.measure(cx)?;
                machine_int(if measure.dimension > 0 {
                    Some(-1)
                } else {
                    measure.degree.to_i64()
                })?
            }
            ("intersect", [_, ..]) => {
                arguments
                    .iter()
                    .try_for_each(|value| ideal(value).map(drop))?;
                intersection(space, arguments, cx)?
            }
            ("quotient", [value, divisor]) => ideal(value)?
                .combine(ideal::quotient_by_ideal, divisor, cx)?
                .into(),
            ("sat", [value, divisor]) => {
                let mut saturation =
                    ideal(value)?.combine(ideal::saturate_by_ideal, divisor, cx)?;
                saturation.is_saturation = true;
                saturation.into()
            }
            ("eliminate" | "elim", [value, variables]) => ideal(value)?
                .eliminate(&eliminated(space, variables)?, cx)?
                .into(),
            _ => return Ok(None),
        }))
    }
}

/// Singular's `simplify`. Its flags are 1 to make monic, 2 to drop zeros, and 4 and 8 to replace copies and scalar
/// multiples of earlier generators by zero.
fn simplified(ideal: &Generators, flags: i64) -> Outcome<Generators> {
    if ideal.standard.is_some() && flags & 1 == 0 {
        return Ok(ideal.copy());
    }
    let (ring, mut seen, mut given) = (&ideal.space.ring, FxHashSet::default(), Vec::new());
    for f in ideal.listed()? {
        let is_new = match flags & 12 {
            0 => true,
            4 => seen.insert((*f).clone()),
            _ => seen.insert(ring.monic(&f)),
        };
        match (is_new && !f.is_zero(), flags & 2 == 0) {
            (true, _) if flags & 1 == 1 => given.push(Rc::new(ring.monic(&f))),
            (true, _) => given.push(f),
            (false, keeps_zeros) => given.extend(keeps_zeros.then(|| Rc::new(ring.zero()))),
        }
    }
    if given.is_empty() {
        given.push(Rc::new(ring.zero()));
    }
    let mut result = Generators::new(&ideal.space, given);
    result.listing = ideal.listing;
    Ok(result)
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

/// The variables in a product, or those with the given numbers.
fn eliminated(space: &Arc<Space>, variables: &Value) -> Outcome<Vec<usize>> {
    match variables {
        Value::Element(_, product) if product.len() == 1 => Ok(product.support()),
        Value::List(Shape::Vector, _) => variables
            .ints()?
            .iter()
            .map(|&i| position(i, 1, space.width()))
            .collect(),
        _ => variables.mismatch("a product of variables"),
    }
}
