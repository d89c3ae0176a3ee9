//! Macaulay2's fields and rings, and the maps between them.
//!
//! A tower of polynomial rings is flattened, with the outer variables first.

use std::rc::Rc;
use std::sync::Arc;

use rug::ops::Pow;

use super::monoid::{Monoid, option};
use super::symbols::name_of;
use crate::field::AnyField;
use crate::input::data::generators::Generators;
use crate::input::data::space::{Ground, Space};
use crate::input::data::transfer::{Image, RingMap};
use crate::input::data::value::{Shape, Value, common_space};
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, excerpt, refuse};
use crate::poly::{Order, Polynomial};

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
            Value::Symbol(name) if &**name == "ZZ" => {
                refuse!("`ZZ` is not a field: use QQ or ZZ/p")
            }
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
                let ground = overrides.declared(declared, &[], &monoid.variables)?;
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
        if a.ring.field != b.ring.field {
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
            [] if name == "frac" => self
                .setting
                .overrides
                .with_parameters(&space.ground, variables)?,
            [minpoly] if space.width() == 1 && space.ground.parameters.is_empty() => {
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
            _ if !options.is_empty() => return Ok(None),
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
            ("coefficientRing", [Ring(space)]) if space.width() > 0 => {
                ambient(space).base.clone().map_or(Value::Nothing, Ring)
            }
            ("char", [Ring(space)]) => Value::number(space.ring.field.characteristic()),
            ("flattenRing", [Ring(space)]) => {
                let flat = Machine::flat_ring(space, None)?;
                let map = self.of_rings("map", &[flat.clone(), Ring(space.clone())], &[])?;
                Value::list(Shape::Sequence, [flat].into_iter().chain(map).collect())?
            }
            ("map", [Ring(target), Ring(source), images @ ..]) if images.len() <= 1 => {
                Value::Map(Rc::new(ring_map(source, target, images.first())?))
            }
            ("source", [Value::Map(map)]) => Ring(map.source.clone()),
            ("target", [Value::Map(map)]) => Ring(map.target.clone()),
            ("sub" | "substitute" | "lift", [value, Value::Symbol(name)])
                if &**name == "ZZ" && value.rational().is_some() =>
            {
                Value::number(Value::number(value.rational().unwrap_or_default()).integer()?)
            }
            ("lift", [value, Ring(target)]) => self.lifted(value, target)?,
            ("promote", [value, Ring(target)])
                if value.space().is_none_or(|own| target.includes(own)) =>
            {
                self.moved(value, target)?
            }
            ("sub" | "substitute", [value, Ring(target)]) => self.moved(value, target)?,
            ("sub" | "substitute", [value, images @ ..]) if !images.is_empty() => {
                let Some(source) = value.space() else {
                    return Ok(Some(value.clone()));
                };
                let images = if let [only] = images {
                    only.clone()
                } else {
                    Value::list(Shape::List, images.to_vec())?
                };
                let given = images.leaves().into_iter().map(|item| {
                    if let Value::List(_, pair) = &item {
                        pair.items[1].clone()
                    } else {
                        item
                    }
                });
                let given: Vec<Value> = given.collect();
                // The result lies in the ring of the images, unless a variable that stays needs a larger one.
                let replaces_own = |space: &Arc<Space>| {
                    let is_stale = |name: &String| space.atom(name).is_none();
                    let names = images
                        .leaves()
                        .into_iter()
                        .filter_map(|pair| name_of(pair.items().ok()?.first()?).ok());
                    let names: Vec<_> = names.collect();
                    let mut stale = source.ring.variables.iter().filter(|name| is_stale(name));
                    space.width() > 0
                        && (names.is_empty()
                            || stale.all(|name| names.iter().any(|own| **own == **name)))
                        && !Arc::ptr_eq(&space.ring, &source.ring)
                };
                let target = common_space(&given)
                    .filter(|space| !source.includes(space) || replaces_own(space));
                self.normal(value)?.mapped(&ring_map(
                    source,
                    target.as_ref().unwrap_or(source),
                    Some(&images),
                )?)?
            }
            _ => return Ok(None),
        }))
    }

    /// `value` in a ring that its own was built from. An ideal takes along the relations that this ring lacks.
    fn lifted(&self, value: &Value, target: &Arc<Space>) -> Outcome<Value> {
        let Some(source) = value.space() else {
            return self.moved(value, target);
        };
        let is_kept = |f: &Polynomial| {
            let mut names = f.support().into_iter().map(|i| &source.ring.variables[i]);
            let is_constant = |c: &crate::field::Scalar| c.is_prime_constant();
            names.all(|name| target.atom(name).is_some())
                && (source.ring.field == target.ring.field
                    || f.coefficients().iter().all(is_constant))
        };
        let whole = match value {
            Value::Ideal(ideal) if Arc::ptr_eq(&source.ring, &target.ring) => {
                let more = source.relations.iter().skip(target.relations.len());
                let given = ideal
                    .given
                    .iter()
                    .cloned()
                    .chain(more.cloned().map(Rc::new));
                return Ok(Generators::new(target, given.collect()).rearranged().into());
            }
            _ => self.normal(value)?,
        };
        let all = Generators::of(source, &whole)?;
        if !source.includes(target)
            || !all.given.iter().all(|f| is_kept(f))
            || matches!(value, Value::Ideal(_))
        {
            return refuse!(
                "`lift` is understood for polynomials that lie in the smaller ring, and for ideals of a quotient"
            );
        }
        self.moved(&whole, target)
    }

    /// `value` in another ring, by the names of the variables.
    pub(super) fn moved(&self, value: &Value, target: &Arc<Space>) -> Outcome<Value> {
        let source = value.space().unwrap_or(target);
        let map = RingMap::by_name(source, target);
        match value {
            // An ideal of a quotient ring is moved by its generators, without the relations.
            Value::Ideal(ideal) if source.relations.is_empty() && ideal.standard.is_some() => {
                let given = ideal
                    .given
                    .iter()
                    .map(|f| map.apply(f).map(Rc::new))
                    .collect::<Outcome<_>>()?;
                Ok(Generators::new(target, given).rearranged().into())
            }
            _ => self.normal(value)?.mapped(&map),
        }
    }
}

/// The map that a list or matrix of images gives, or a list of options `x => image`. Other names keep their meaning.
fn ring_map(source: &Arc<Space>, target: &Arc<Space>, images: Option<&Value>) -> Outcome<RingMap> {
    let mut map = RingMap::by_name(source, target);
    let Some(images) = images else { return Ok(map) };
    let (leaves, image) = (images.leaves(), |value: &Value| {
        value
            .polynomial(target)
            .map(Rc::<Polynomial>::unwrap_or_clone)
    });
    if matches!(leaves.first(), Some(Value::List(Shape::Option, _))) {
        for pair in &leaves {
            let [from, to] = pair.items()? else {
                return pair.mismatch("an option");
            };
            map.redirect(&*from.polynomial(source)?, image(to)?)?;
        }
        return Ok(map);
    }
    let images = Generators::gather(target, &leaves)?.given;
    if images.len() != source.own && images.len() != source.width() {
        return refuse!(
            "{} images are given for {} variables",
            images.len(),
            source.own
        );
    }
    map.variables
        .iter_mut()
        .zip(images)
        .for_each(|(slot, f)| *slot = Image::Polynomial(Rc::unwrap_or_clone(f)));
    Ok(map)
}
