//! Singular's rings: their declaration, `minpoly`, `qring`, and moving values between them.

use std::rc::Rc;
use std::sync::Arc;

use super::orders::{degrees, is_local, local_order};
use crate::field::{AnyField, Scalar};
use crate::input::data::generators::Generators;
use crate::input::data::space::{Atom, Ground, Space};
use crate::input::data::transfer::{Image, RingMap};
use crate::input::data::value::{Shape, Value, position};
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, refuse};
use crate::input::limits::check_variables;
use crate::input::syntax::{Bracket, Kind, Node};
use crate::poly::Order;

/// The characteristic of `ring r;`.
const DEFAULT_CHARACTERISTIC: u32 = 32003;

fn strings(names: Vec<Rc<str>>) -> Vec<String> {
    names.iter().map(|name| name.to_string()).collect()
}

/// The items of a list in any number of parentheses.
pub(super) fn unwrapped(mut node: &Node) -> &[Node] {
    while let Kind::Group(Bracket::Round, items) = &node.kind
        && let [only] = &items[..]
    {
        node = only;
    }
    node.items()
}

impl Machine<'_> {
    pub(super) fn ring_declaration(&mut self, value: Option<&Node>) -> Outcome<Arc<Space>> {
        let (field, variables, order) = match value.map(Node::items) {
            None => (None, ["x", "y", "z"].map(String::from).into(), None),
            Some([field, variables, order]) => {
                (Some(field), strings(self.names(variables)?), Some(order))
            }
            Some(
                [
                    Node {
                        kind: Kind::Apply(field, square),
                        ..
                    },
                ],
            ) if square.is_square() => {
                let names = square
                    .items()
                    .iter()
                    .map(|item| self.names(item))
                    .collect::<Outcome<Vec<_>>>()?;
                (Some(&**field), strings(names.concat()), None)
            }
            Some([other]) => {
                return match self.evaluate(other)? {
                    Value::Ring(space) => Ok(space),
                    other => other.mismatch("a ring"),
                };
            }
            _ => return refuse!("a ring is declared as `ring NAME = FIELD, (VARIABLES), ORDER;`"),
        };
        check_variables(variables.len())?;
        let ground = match field {
            Some(field) => self
                .ground(field, &variables)
                .map_err(|fault| fault.at(field.start))?,
            None => self.setting.overrides.declared(
                || Ok(AnyField::of_characteristic(&DEFAULT_CHARACTERISTIC.into())?),
                &[],
                &variables,
            )?,
        };
        let (width, mut refusal) = (variables.len(), None);
        let order = match order.map(|node| (node, self.singular_order(node, width))) {
            Some((_, Ok(order))) => order,
            Some((node, Err(fault))) if self.setting.overrides.order.is_none() => {
                // The polynomials of a ring with a local order are the usual ones, and another ring may fetch them.
                let local = unwrapped(node).iter().find_map(|item| {
                    let name = item.root_name().filter(|name| is_local(name))?;
                    Some((local_order(name), item.start))
                });
                refusal = Some(local.ok_or(fault.at(node.start))?);
                Order::degrevlex(width)
            }
            _ => Order::degrevlex(width),
        };
        let mut space = Space::new(ground, variables, order)?;
        space.degrees = degrees(&space.ring.order, width);
        space.traits.refusal = refusal;
        Ok(Arc::new(space))
    }

    fn ground(&mut self, node: &Node, variables: &[String]) -> Outcome<Ground> {
        let (overrides, [first, rest @ ..]) = (self.setting.overrides, unwrapped(node)) else {
            return refuse!("the field is missing");
        };
        let first = unwrapped(first).first().unwrap_or(first);
        let characteristic = match (&first.kind, first.root_name().map(|name| &**name)) {
            (Kind::Name(_), Some("QQ")) => 0.into(),
            (Kind::Chain(_, rest), Some("ZZ")) if matches!(rest[..], [("/", _)]) => {
                self.evaluate(&rest[0].1)?.integer()?
            }
            (_, Some("integer" | "ZZ")) if rest.is_empty() && first.name().is_some() => {
                return overrides.declared_integers(variables);
            }
            (_, Some(name @ ("integer" | "ZZ"))) => {
                return overrides.declared(
                    || refuse!("`{name}` is understood only on its own: add a modulus to the ideal instead"),
                    &[],
                    variables,
                );
            }
            (_, Some(name @ ("real" | "complex" | "Float"))) => {
                let refusal = || {
                    refuse!(
                        "`{name}` is a floating-point field, which is not exact: declare 0 for the rationals"
                    )
                };
                return overrides.declared(refusal, &[], variables);
            }
            _ => self.evaluate(first)?.integer()?,
        };
        let parameters = strings(
            rest.iter()
                .map(|name| self.names(name))
                .collect::<Outcome<Vec<_>>>()?
                .concat(),
        );
        match &parameters[..] {
            [generator] if characteristic > 1 && characteristic.is_perfect_power() => overrides
                .declared(
                    || Ok(AnyField::galois(&characteristic, generator)?),
                    &[],
                    variables,
                ),
            _ => overrides.declared(
                || Ok(AnyField::of_characteristic(&characteristic)?),
                &parameters,
                variables,
            ),
        }
    }

    pub(super) fn set_minpoly(&mut self, node: &Node) -> Outcome<()> {
        let old = self.space.clone()?;
        let overrides = self.setting.overrides;
        if matches!(old.ring.field, AnyField::Extension(_)) && overrides.field.is_some() {
            return Ok(());
        }
        if old.ring.field.parameters().len() != 1
            || old.ring.field.transcendentals().len() != 1
            || !old.relations.is_empty()
        {
            return refuse!(
                "a minimal polynomial needs a ring with exactly one free parameter, and no relations"
            );
        }
        let value = self.evaluate(node)?;
        let Some(minpoly) = value.polynomial(&old)?.as_constant() else {
            return refuse!("a minimal polynomial must not contain the variables");
        };
        if !minpoly.is_zero() {
            let ground = old
                .ground
                .with_minpoly(&minpoly)
                .map_err(|fault| fault.at(node.start))?;
            let mut space = Space::new(ground, old.ring.variables.clone(), old.ring.order.clone())?;
            (space.degrees, space.traits) = (old.degrees.clone(), old.traits.clone());
            let space = Arc::new(space);
            self.scopes
                .holders(&old)
                .for_each(|value| *value = Value::Ring(space.clone()));
            self.singular.extended = Some((old, space.clone()));
            self.space = Ok(space);
        }
        Ok(())
    }

    pub(super) fn quotient_ring(&mut self, ideal: &Node) -> Outcome<Arc<Space>> {
        let (space, ideal) = (self.space.clone()?, self.evaluate(ideal)?);
        space.quotient(
            Generators::of(&space, &ideal)?
                .given
                .iter()
                .map(|f| (**f).clone()),
        )
    }

    /// Evaluates `node` with the names of another ring.
    pub(super) fn evaluate_in(&mut self, space: &Arc<Space>, node: &Node) -> Outcome<Value> {
        let current = std::mem::replace(&mut self.space, Ok(space.clone()));
        let value = self.evaluate(node);
        self.space = current;
        value
    }

    /// `imap`, `fetch` and `preimage`, whose later arguments are named in the ring that comes first.
    pub(super) fn between_rings(&mut self, name: &str, arguments: &Node) -> Outcome<Value> {
        let misuse = || refuse!("`{name}` is not understood with these arguments");
        let (current, [ring, rest @ ..]) = (self.space.clone()?, arguments.items()) else {
            return misuse();
        };
        let Value::Ring(other) = self.evaluate(ring)? else {
            return misuse();
        };
        match (
            name,
            &rest
                .iter()
                .map(|node| self.evaluate_in(&other, node))
                .collect::<Outcome<Vec<_>>>()?[..],
        ) {
            (_, [_]) if self.singular.reduces_in_quotients && !other.relations.is_empty() => {
                refuse!(
                    "after `option(qringNF)`, the value of `{name}` depends on when Singular reduces a polynomial"
                )
            }
            ("imap", [value]) => value.mapped(&RingMap::by_name(&other, &current)),
            ("fglm", [value @ Value::Ideal(_)]) if other.ring.field == current.ring.field => {
                let image = value.mapped(&RingMap::by_name(&other, &current))?;
                Ok(Generators::of(&current, &image)?
                    .standardised(self.setting.cx)
                    .into())
            }
            ("kernel", [Value::Map(map)]) if Arc::ptr_eq(&map.source, &current) => {
                Ok(Generators::new(&other, Vec::new())
                    .preimage(map, self.setting.cx)?
                    .into())
            }
            ("fetch", [value, places @ Value::List(Shape::Vector, _)])
                if other.ground.parameters.is_empty() =>
            {
                let image = |place: i64| match place {
                    0 => Ok(Image::Atom(Atom::Constant(Scalar::ZERO))),
                    _ => {
                        position(place, 1, current.width()).map(|i| Image::Atom(Atom::Variable(i)))
                    }
                };
                let images = places
                    .ints()?
                    .into_iter()
                    .map(image)
                    .collect::<Outcome<Vec<_>>>()?;
                value.mapped(&RingMap::to_images(&other, &current, images.into_iter()))
            }
            ("fetch", [value]) => value.mapped(&RingMap::by_position(&other, &current)),
            ("preimage", [Value::Map(map), ideal]) if Arc::ptr_eq(&map.source, &current) => {
                Ok(Generators::of(&other, ideal)?
                    .preimage(map, self.setting.cx)?
                    .into())
            }
            _ => misuse(),
        }
    }
}
