//! Macaulay2's maps between rings, and its substitutions.

use std::rc::Rc;
use std::sync::Arc;

use super::symbols::name_of;
use crate::input::data::generators::Generators;
use crate::input::data::matrix::Matrix;
use crate::input::data::space::Space;
use crate::input::data::transfer::{Image, RingMap};
use crate::input::data::value::{Shape, Value, common_space};
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, refuse};
use crate::poly::Polynomial;

/// The images of the variables of the source.
fn images_under(map: &RingMap) -> Outcome<Vec<Value>> {
    let image = |i| {
        Ok(Value::element(
            &map.target,
            map.apply(&map.source.ring.variable(i))?,
        ))
    };
    (0..map.source.width()).map(image).collect()
}

/// `outer * inner`.
pub(super) fn composed(outer: &RingMap, inner: &RingMap) -> Outcome<Value> {
    let has_parameters = !inner.parameters.is_empty() || !outer.parameters.is_empty();
    if !Arc::ptr_eq(&outer.source, &inner.target) || has_parameters {
        return refuse!(
            "a composition is understood for maps that fit, over a field without parameters"
        );
    }
    let images = Value::list(Shape::List, images_under(inner)?)?.mapped(outer)?;
    Ok(Value::Map(Rc::new(ring_map(
        &inner.source,
        &outer.target,
        Some(&images),
    )?)))
}

impl Machine<'_> {
    pub(super) fn of_maps(&mut self, name: &str, arguments: &[Value]) -> Outcome<Option<Value>> {
        use Value::Ring;
        Ok(Some(match (name, arguments) {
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
            ("matrix", [Value::Map(map)]) => {
                Matrix::value(1, map.source.width(), images_under(map)?)?
            }
            ("sub" | "substitute", [value, images @ ..]) if !images.is_empty() => {
                self.substituted(value, images)?
            }
            _ => return Ok(None),
        }))
    }

    /// `sub(value, images)`, with a row or a list of images, or with options `x => image`.
    fn substituted(&mut self, value: &Value, images: &[Value]) -> Outcome<Value> {
        let Some(source) = value.space() else {
            return if value
                .leaves()
                .iter()
                .all(|own| own.is_scalar() || matches!(own, Value::Matrix(_)))
            {
                Ok(value.clone())
            } else {
                value.mismatch("a polynomial")
            };
        };
        let images = Value::list(Shape::List, images.to_vec())?;
        let (mut replaced, mut given) = (Vec::new(), Vec::new());
        for item in images.leaves() {
            match item.items() {
                Ok([from, to]) => {
                    replaced.push(name_of(from)?);
                    given.push(to.clone());
                }
                _ => given.push(item),
            }
        }
        if given
            .iter()
            .chain([value])
            .any(|own| matches!(own, Value::Fraction(_)))
        {
            return self.substitute_fractions(value, &images.leaves());
        }
        // The result lies in the ring of the images, unless a variable that stays needs a larger one.
        let is_enough = |space: &Arc<Space>| {
            let is_replaced =
                |name: &String| replaced.is_empty() || replaced.iter().any(|own| **own == **name);
            let mut missing = source
                .ring
                .variables
                .iter()
                .filter(|name| space.atom(name).is_none());
            space.width() > 0 && missing.all(is_replaced) && !Arc::ptr_eq(&space.ring, &source.ring)
        };
        let target =
            common_space(&given).filter(|space| !source.includes(space) || is_enough(space));
        let map = ring_map(source, target.as_ref().unwrap_or(source), Some(&images))?;
        self.normal(value)?.mapped(&map)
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
