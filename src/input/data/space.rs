//! A ring as a script sees it: with its names, its relations and the ring that it was built from.

use std::sync::Arc;

use rug::Rational;
use rustc_hash::FxHashMap;

use crate::field::{AnyField, Field, Scalar, terms_to_dense};
use crate::input::fault::{Fault, Outcome, excerpt, refuse};
use crate::input::limits::{NESTING, check_entries, check_variables};
use crate::poly::{Order, Polynomial, Ring};

/// What a name of a ring stands for.
#[derive(Clone, Debug)]
pub enum Atom {
    Variable(usize),
    Constant(Scalar),
}

/// A field, with the parameters that were declared for it. Those that `--set` gave a value are among them.
#[derive(Clone, Debug)]
pub struct Ground {
    pub field: AnyField,
    pub parameters: Vec<(String, Scalar)>,
    /// Whether the coefficients are only the integers of the field, which is then Q.
    pub has_integers: bool,
}

impl Ground {
    pub fn new(field: AnyField) -> Ground {
        let parameters = field
            .parameters()
            .into_iter()
            .enumerate()
            .map(|(i, name)| (name, field.parameter(i)));
        Ground {
            parameters: parameters.collect(),
            field,
            has_integers: false,
        }
    }

    pub fn integers() -> Ground {
        Ground {
            has_integers: true,
            ..Ground::new(AnyField::Rational)
        }
    }

    /// The field in which the only free parameter is a root of the numerator of `minpoly`.
    pub fn with_minpoly(&self, minpoly: &Scalar) -> Outcome<Ground> {
        let [generator] = self.field.transcendentals() else {
            return refuse!("a minimal polynomial needs a field with exactly one free parameter");
        };
        let terms = self.field.fraction(minpoly).0;
        check_entries(terms.first().map_or(0, |(m, _)| m[0] as usize))?;
        let field = self
            .field
            .constants()
            .extension(generator, &terms_to_dense(terms))?;
        let parameter = |(name, value): &(String, Scalar)| match self.field.evaluate(
            value,
            &field,
            &[field.parameter(0)],
        ) {
            Some(value) => Ok((name.clone(), value)),
            None => {
                refuse!(
                    "the value of `{}` has a denominator that the minimal polynomial makes zero",
                    excerpt(name)
                )
            }
        };
        Ok(Ground {
            parameters: self
                .parameters
                .iter()
                .map(parameter)
                .collect::<Outcome<_>>()?,
            field,
            has_integers: false,
        })
    }
}

/// A polynomial ring or a quotient of one. A field is a space with no variables. Spaces are equal only if identical.
#[derive(Debug)]
pub struct Space {
    pub ring: Arc<Ring>,
    pub ground: Ground,
    pub relations: Vec<Polynomial>,
    /// The space whose elements count as elements of this one.
    pub base: Option<Arc<Space>>,
    /// The degree of each variable.
    pub degrees: Vec<i64>,
    /// The number of variables, from the first, that are not those of the base.
    pub own: usize,
    pub traits: Traits,
    atoms: FxHashMap<String, Atom>,
}

/// What a script can see of a ring beyond its polynomials. A quotient has the traits of the ring that it divides.
#[derive(Clone, Debug, Default)]
pub struct Traits {
    /// Why no ideal of this ring is taken, with the offset of the cause: its order is a local one.
    pub refusal: Option<(String, usize)>,
    /// Whether the order of `ring` only stands in for the declared one.
    pub has_other_order: bool,
    /// Whether `degrees` only stands in for several degrees of each variable.
    pub is_multigraded: bool,
    /// The stems of those variables whose names are local to a function of Macaulay2, with the scopes that have them.
    pub local_names: Vec<(String, usize)>,
}

impl Space {
    pub fn new(ground: Ground, variables: Vec<String>, order: Order) -> Outcome<Space> {
        check_variables(variables.len() + ground.parameters.len())?;
        let constants = ground
            .parameters
            .iter()
            .map(|(name, value)| (name, Atom::Constant(value.clone())));
        let mut atoms = FxHashMap::default();
        for (name, atom) in constants.chain(variables.iter().zip((0..).map(Atom::Variable))) {
            if atoms.insert(name.clone(), atom).is_some() {
                return refuse!(
                    "the name `{}` occurs twice among the variables and parameters",
                    excerpt(name)
                );
            }
        }
        let (own, ring) = (
            variables.len(),
            Ring::new(ground.field.clone(), variables, order).with_integers(ground.has_integers),
        );
        Ok(Space {
            ring,
            ground,
            relations: Vec::new(),
            base: None,
            degrees: vec![1; own],
            own,
            traits: Traits::default(),
            atoms,
        })
    }

    pub fn of_field(ground: Ground) -> Outcome<Space> {
        Space::new(ground, Vec::new(), Order::degrevlex(0))
    }

    pub fn of_ring(ring: &Ring) -> Outcome<Arc<Space>> {
        Space::new(
            Ground {
                has_integers: ring.has_integers,
                ..Ground::new(ring.field.clone())
            },
            ring.variables.clone(),
            ring.order.clone(),
        )
        .map(Arc::new)
    }

    /// Finishes a space that is built from `base`.
    pub fn over(self, base: &Arc<Space>) -> Outcome<Arc<Space>> {
        if base.lineage().count() >= NESTING {
            return Err(Fault::too_deep());
        }
        Ok(Arc::new(Space {
            base: Some(base.clone()),
            ..self
        }))
    }

    pub fn quotient(
        self: &Arc<Space>,
        more: impl IntoIterator<Item = Polynomial>,
    ) -> Outcome<Arc<Space>> {
        let relations = self
            .relations
            .iter()
            .cloned()
            .chain(more)
            .filter(|f| !f.is_zero())
            .collect();
        let (ring, ground, atoms) = (self.ring.clone(), self.ground.clone(), self.atoms.clone());
        Space {
            ring,
            ground,
            relations,
            base: None,
            degrees: self.degrees.clone(),
            own: self.own,
            traits: self.traits.clone(),
            atoms,
        }
        .over(self)
    }

    /// The ring that this one is a quotient of, if it was made as one.
    pub fn divided(&self) -> Option<&Arc<Space>> {
        self.base
            .as_ref()
            .filter(|base| Arc::ptr_eq(&base.ring, &self.ring))
    }

    /// Refuses a ring with a local order, in which a script may still write down polynomials for another ring.
    pub fn check_global(&self) -> Outcome<()> {
        match &self.traits.refusal {
            Some((message, place)) => Err(Fault::invalid(message).at(*place)),
            None => Ok(()),
        }
    }

    /// Refuses what depends on the order of the terms, unless that is the declared one.
    pub fn check_order(&self) -> Outcome<()> {
        self.check_global()?;
        if self.traits.has_other_order {
            return refuse!(
                "this depends on the order that the ring's `Degrees` imply: give it a `Heft`"
            );
        }
        Ok(())
    }

    /// This space, its base, and so on.
    pub fn lineage(self: &Arc<Space>) -> impl Iterator<Item = &Arc<Space>> {
        std::iter::successors(Some(self), |space| space.base.as_ref())
    }

    /// Whether the elements of `other` count as elements of this space.
    pub fn includes(self: &Arc<Space>, other: &Arc<Space>) -> bool {
        let is_prime_field =
            || other.width() == 0 && other.ring.field == self.ring.field.prime_field();
        self.lineage().any(|space| Arc::ptr_eq(space, other)) || is_prime_field()
    }

    pub fn width(&self) -> usize {
        self.ring.width()
    }

    pub fn atom(&self, name: &str) -> Option<&Atom> {
        self.atoms.get(name)
    }

    pub fn atoms(&self) -> impl Iterator<Item = (&String, &Atom)> {
        self.atoms.iter()
    }

    pub fn polynomial(&self, atom: &Atom) -> Polynomial {
        match atom {
            Atom::Variable(index) => self.ring.variable(*index),
            Atom::Constant(c) => self.ring.constant(c.clone()),
        }
    }

    /// The image of a rational number in the field.
    pub fn scalar(&self, number: &Rational) -> Outcome<Scalar> {
        let field = &self.ring.field;
        if number.is_integer() {
            return Ok(field.integer(number.numer()));
        }
        self.divide(
            &field.integer(number.numer()),
            &field.integer(number.denom()),
        )
    }

    pub fn divide(&self, a: &Scalar, b: &Scalar) -> Outcome<Scalar> {
        match self.ring.field.characteristic() {
            _ if !b.is_zero() => {
                let quotient = self.ring.field.div(a, b);
                self.check_integer(&quotient).map(|()| quotient)
            }
            p if p == 0 => refuse!("division by zero"),
            p => refuse!(
                "division by a number that is zero in characteristic {}",
                excerpt(&p.to_string())
            ),
        }
    }

    fn check_integer(&self, c: &Scalar) -> Outcome<()> {
        if self.ring.has_integers && !c.to_rational().is_integer() {
            return refuse!(
                "`{}` is not an integer, and the ring is over Z: clear the denominator, or give --field QQ",
                excerpt(&self.ring.field.text(c))
            );
        }
        Ok(())
    }

    /// Refuses a fraction in a ring over Z.
    pub fn check_integers(&self, all: &[Polynomial]) -> Outcome<()> {
        if !self.ring.has_integers {
            return Ok(());
        }
        let mut coefficients = all.iter().flat_map(Polynomial::coefficients);
        coefficients.try_for_each(|c| self.check_integer(c))
    }

    /// The degree of a monomial for the degrees of the variables.
    pub fn degree(&self, monomial: &[u32]) -> i64 {
        let parts = monomial
            .iter()
            .zip(&self.degrees)
            .map(|(&e, w)| w.saturating_mul(e.into()));
        parts.fold(0, i64::saturating_add)
    }
}

/// The index of the variable that `f` is.
pub fn variable_index(f: &Polynomial) -> Outcome<usize> {
    match f.leading() {
        Some((m, c)) if f.len() == 1 && *c == Scalar::ONE && f.degree() == 1 => {
            Ok(m.iter().take_while(|&&e| e == 0).count())
        }
        _ => refuse!("a variable of the ring is needed here"),
    }
}
