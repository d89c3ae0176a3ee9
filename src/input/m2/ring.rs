//! Macaulay2's fields and rings.
//!
//! A tower of polynomial rings is flattened, with the outer variables first.

use std::sync::Arc;

use rug::ops::Pow;

use super::monoid::{Monoid, option};
use super::symbols::name_of;
use crate::field::AnyField;
use crate::input::data::space::{Ground, Space};
use crate::input::data::value::{Shape, Value};
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, excerpt, refuse};
use crate::poly::{Block, Order};

pub fn field(field: AnyField) -> Outcome<Value> {
    Ok(Value::Ring(Arc::new(Space::of_field(Ground::new(field))?)))
}

/// The polynomial ring that `space` is a quotient of.
pub fn ambient(space: &Arc<Space>) -> &Arc<Space> {
    space
        .lineage()
        .take_while(|base| Arc::ptr_eq(&base.ring, &space.ring))
        .last()
        .unwrap_or(space)
}

/// The ring in the variables of `outer` and then those of `inner`, under the product of their orders.
fn joined(ground: Ground, outer: Monoid, inner: &Space) -> Outcome<Space> {
    let variables = [&outer.variables[..], &inner.ring.variables].concat();
    let inner_blocks = if inner.width() == 0 {
        &[]
    } else {
        inner.ring.order.blocks()
    };
    let order = Order::new(
        [outer.order?.blocks(), inner_blocks].concat(),
        variables.len(),
    )?;
    let mut space = Space::new(ground, variables, order)?;
    let places: Vec<_> = (outer.variables.len()..space.width()).map(Some).collect();
    space.relations = inner
        .relations
        .iter()
        .map(|f| space.ring.renamed(f, &places))
        .collect();
    space.degrees = [&outer.degrees[..], &vec![0; inner.width()]].concat();
    space.own = outer.variables.len();
    space.traits = outer.traits;
    space.traits.has_other_order |= inner.traits.has_other_order;
    Ok(space)
}

/// The variables and options that make a ring like `space`, with `options` in place of its own.
fn monoid_items(space: &Space, options: &[Value]) -> Outcome<Vec<Value>> {
    let is_given = |key: &str| {
        options
            .iter()
            .filter_map(option)
            .any(|(name, _)| name == key)
    };
    let has_usual_degrees =
        !space.traits.is_multigraded && space.degrees[..space.own].iter().all(|&d| d == 1);
    let has_usual_order = space.ring.order.blocks().first() == Some(&Block::DegRevLex(space.own));
    if !(has_usual_degrees || is_given("Degrees"))
        || !(has_usual_order || is_given("MonomialOrder"))
    {
        return refuse!(
            "a copy of a ring is understood if its degrees and its order are the usual ones, or are given anew"
        );
    }
    let names = space.ring.variables[..space.own]
        .iter()
        .filter(|_| !is_given("Variables"));
    Ok(names
        .map(|name| Value::Symbol(name.as_str().into()))
        .chain(options.iter().cloned())
        .collect())
}

impl Machine<'_> {
    /// `base[items]`, which comes into use, or `base(monoid[items])`, which does not.
    pub(super) fn polynomial_ring(&mut self, base: &Value, items: &Value) -> Outcome<Value> {
        let (overrides, mut monoid) = (self.setting.overrides, Monoid::new(items)?);
        if overrides.order.is_some() {
            monoid.order = monoid
                .order
                .or(Ok(Order::degrevlex(monoid.variables.len())));
        }
        let declared = || match base {
            Value::Symbol(name) if name.starts_with("RR") || name.starts_with("CC") => {
                refuse!(
                    "`{}` is a floating-point field, which is not exact: use QQ",
                    excerpt(name)
                )
            }
            _ => base.mismatch("a ring"),
        };
        let stays = |base: &Space| {
            overrides.field.is_none()
                || base.width() > 0
                || overrides.keeps_parameters && !base.ground.parameters.is_empty()
        };
        if monoid.traits.has_other_order && overrides.order.is_none() {
            self.warn("the order that these `Degrees` imply is not known", |_| {
                "each variable gets the weight 1 in it, which changes bases but no ideal".into()
            });
        }
        monoid.traits.local_names = self.local_names(&monoid.variables);
        let space = match base {
            Value::Ring(base) if stays(base) => {
                joined(base.ground.clone(), monoid, base)?.over(base)?
            }
            _ => {
                let ground = match base {
                    Value::Symbol(name) if &**name == "ZZ" => {
                        overrides.declared_integers(&monoid.variables)?
                    }
                    _ => overrides.declared(declared, &[], &monoid.variables)?,
                };
                let space = joined(ground.clone(), monoid, &Space::of_field(ground)?)?;
                match base {
                    Value::Ring(base)
                        if base.atoms().all(|(name, _)| space.atom(name).is_some()) =>
                    {
                        space.over(base)?
                    }
                    _ => Arc::new(space),
                }
            }
        };
        if matches!(items, Value::List(Shape::Array, _)) {
            self.use_ring(&space)?;
        }
        Ok(Value::Ring(space))
    }

    /// `a ** b`, or with the rings of a tower as `flattenRing` gives it: one ring over the field.
    pub(super) fn flat_ring(a: &Arc<Space>, b: Option<&Arc<Space>>) -> Outcome<Value> {
        let field = Space::of_field(a.ground.clone())?;
        let b = b.map_or(&field, |b| &**b);
        if a.ring.field != b.ring.field || a.ring.has_integers != b.ring.has_integers {
            return refuse!("these rings have different fields");
        }
        let monoid = Monoid {
            variables: a.ring.variables.clone(),
            degrees: a.degrees.clone(),
            order: Ok(a.ring.order.clone()),
            traits: a.traits.clone(),
        };
        let mut space = joined(a.ground.clone(), monoid, b)?;
        let places: Vec<_> = (0..a.width()).map(Some).collect();
        let relations: Vec<_> = a
            .relations
            .iter()
            .map(|f| space.ring.renamed(f, &places))
            .chain(space.relations.clone())
            .collect();
        (space.relations, space.own) = (Vec::new(), space.width());
        // Macaulay2 gives each of the rings a degree of its own.
        space.traits.is_multigraded |= a.own < space.width();
        space
            .degrees
            .iter_mut()
            .for_each(|degree| *degree = (*degree).max(1));
        let space = space.over(
            a.lineage()
                .find(|base| base.width() == 0)
                .unwrap_or(&Arc::new(field)),
        )?;
        Ok(Value::Ring(if relations.is_empty() {
            space
        } else {
            space.quotient(relations)?
        }))
    }

    /// The field that a quotient of a ring in one variable is, or the field of fractions of a polynomial ring.
    fn field_of(&self, space: &Arc<Space>, name: &str) -> Outcome<Value> {
        let (ring, variables) = (&space.ring, &space.ring.variables);
        let ground = match &space.relations[..] {
            _ if space.width() == 0 => return Ok(Value::Ring(space.clone())),
            [] if name == "frac" => Ground {
                has_integers: false,
                ..self
                    .setting
                    .overrides
                    .with_parameters(&space.ground, variables)?
            },
            [minpoly]
                if space.width() == 1
                    && space.ground.parameters.is_empty()
                    && !ring.has_integers =>
            {
                crate::input::limits::check_entries(minpoly.degree() as usize)?;
                Ground::new(ring.field.extension(&variables[0], &minpoly.dense())?)
            }
            // Macaulay2 has no fractions over a number field, so it spells Q(i)(t) as Q(t)(i).
            [minpoly]
                if space.width() == 1
                    && ring.field.constants().parameters().is_empty()
                    && minpoly.coefficients().iter().all(|c| c.is_prime_constant()) =>
            {
                crate::input::limits::check_entries(minpoly.degree() as usize)?;
                let constants = ring.field.prime_field();
                let constants = constants.extension(&variables[0], &minpoly.dense())?;
                let names = space.ground.parameters.iter().map(|(name, _)| name.clone());
                (self.setting.overrides)
                    .with_parameters(&Ground::new(constants), &names.collect::<Vec<_>>())?
            }
            _ => {
                return refuse!(
                    "`{name}` is understood for one minimal polynomial over QQ or ZZ/p; keep further generators as variables"
                );
            }
        };
        Space::of_field(ground)?.over(space).map(Value::Ring)
    }

    fn galois_field(&mut self, arguments: &[Value], options: &[Value]) -> Outcome<Value> {
        let generator = options
            .iter()
            .filter_map(option)
            .find(|(name, _)| *name == "Variable");
        let generator = generator.map(|(_, value)| name_of(value)).transpose()?;
        let order = match arguments {
            [Value::Ring(space)] if generator.is_none() && space.ring.field.is_finite() => {
                return self.field_of(space, "GF");
            }
            [order] => order.integer()?,
            [p, degree] => {
                AnyField::of_characteristic(&p.integer()?)?;
                crate::input::limits::check_variables(degree.size()?)?;
                p.integer()?.pow(degree.size()? as u32)
            }
            _ => return self.unknown_call("GF", arguments),
        };
        field(AnyField::galois(
            &order,
            generator.as_deref().unwrap_or("a"),
        )?)
    }

    pub(super) fn of_rings(
        &mut self,
        name: &str,
        arguments: &[Value],
        options: &[Value],
    ) -> Outcome<Option<Value>> {
        use Value::Ring;
        Ok(Some(match (name, arguments) {
            ("GF", _) => {
                let field = self.galois_field(arguments, options)?;
                return self.of_rings("use", &[field], &[]);
            }
            ("newRing", [Ring(space)]) if space.relations.is_empty() && space.width() > 0 => {
                let items = Value::list(Shape::Monoid, monoid_items(space, options)?)?;
                self.polynomial_ring(&space.base.clone().map_or(Value::Nothing, Ring), &items)?
            }
            _ if !options.is_empty() => return Ok(None),
            ("monoid", [Ring(space)]) if space.width() > 0 => {
                Value::list(Shape::Monoid, monoid_items(space, &[])?)?
            }
            ("flattenRing", [ideal @ Value::Ideal(own)]) => {
                let pair = self.m2_builtin(name, &[Ring(own.space.clone())])?;
                let map = pair.items()?[1].clone();
                Value::list(Shape::Sequence, vec![self.call(&map, ideal)?, map])?
            }
            ("quotient", [ideal @ Value::Ideal(own)]) => {
                self.binary("/", &Ring(own.space.clone()), ideal)?
            }
            ("use", [Ring(space)]) => self.use_ring(space).map(|()| Ring(space.clone()))?,
            ("frac" | "toField", [Ring(space)]) => {
                let field = self.field_of(space, name)?;
                return self.of_rings("use", &[field], &[]);
            }
            ("frac", [Value::Symbol(name)]) if &**name == "ZZ" => field(AnyField::Rational)?,
            ("monoid", [Value::List(Shape::Array, items)]) => {
                Value::List(Shape::Monoid, items.clone())
            }
            ("ring", [value]) if value.space().is_some() => {
                value.space().cloned().map_or(Value::Nothing, Ring)
            }
            ("ambient", [Ring(space)]) if space.width() > 0 => {
                Ring(space.divided().unwrap_or(space).clone())
            }
            ("coefficientRing", [Ring(space)]) if space.width() > 0 => match &ambient(space).base {
                Some(base) => Ring(base.clone()),
                None if space.ring.has_integers => Value::Symbol("ZZ".into()),
                None => Ring(Arc::new(Space::of_field(space.ground.clone())?)),
            },
            ("char", [Ring(space)]) => Value::number(space.ring.field.characteristic()),
            ("flattenRing", [Ring(space)]) => {
                let flat = Machine::flat_ring(space, None)?;
                let map = self.of_maps("map", &[flat.clone(), Ring(space.clone())])?;
                Value::list(Shape::Sequence, [flat].into_iter().chain(map).collect())?
            }
            _ => return Ok(None),
        }))
    }
}
