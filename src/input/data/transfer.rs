//! Maps between rings: substitutions, changes of ring by name or by position, and changes of field.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::expand::{power, product, scalar_power, term_bytes};
use super::space::{Atom, Space};
use crate::error::Error;
use crate::field::{AnyField, Field, Scalar, Terms};
use crate::input::fault::{Outcome, refuse};
use crate::input::limits::check_expansion;
use crate::poly::Polynomial;
use crate::poly::monomial::MAX_EXPONENT;
use crate::poly::parameters::checked_exponent;

/// Where a variable or a parameter goes.
#[derive(Clone)]
pub enum Image {
    Atom(Atom),
    Polynomial(Polynomial),
}

const ZERO: Image = Image::Atom(Atom::Constant(Scalar::ZERO));

/// A map given by the images of the variables, and of the parameters of the source's field.
#[derive(Clone)]
pub struct RingMap {
    pub source: Arc<Space>,
    pub target: Arc<Space>,
    pub variables: Vec<Image>,
    pub parameters: Vec<Image>,
}

impl RingMap {
    /// Each name goes to the same name, or to zero if the target lacks it.
    pub fn by_name(source: &Arc<Space>, target: &Arc<Space>) -> RingMap {
        let images = |names: &[String]| {
            names
                .iter()
                .map(|n| target.atom(n).cloned().map_or(ZERO, Image::Atom))
                .collect()
        };
        let (variables, parameters) = (
            images(&source.ring.variables),
            images(&source.ring.field.parameters()),
        );
        RingMap {
            source: source.clone(),
            target: target.clone(),
            variables,
            parameters,
        }
    }

    /// The variables go to `images` in turn, and to zero when those run out.
    pub fn to_images(
        source: &Arc<Space>,
        target: &Arc<Space>,
        images: impl Iterator<Item = Image>,
    ) -> RingMap {
        let variables = images
            .chain(std::iter::repeat(ZERO))
            .take(source.width())
            .collect();
        RingMap {
            variables,
            ..RingMap::by_name(source, target)
        }
    }

    /// Variables and parameters go to those in the same position.
    pub fn by_position(source: &Arc<Space>, target: &Arc<Space>) -> RingMap {
        let position = |name: &String| {
            source
                .ground
                .parameters
                .iter()
                .position(|(declared, _)| declared == name)
        };
        let image = |name| {
            position(name)
                .and_then(|i| target.ground.parameters.get(i))
                .map(|(_, c)| c.clone())
        };
        let names = source.ring.field.parameters();
        let parameters = names
            .iter()
            .map(|name| image(name).map_or(ZERO, |c| Image::Atom(Atom::Constant(c))))
            .collect();
        let variables = (0..target.width()).map(|i| Image::Atom(Atom::Variable(i)));
        RingMap {
            parameters,
            ..RingMap::to_images(source, target, variables)
        }
    }

    /// Sends `from`, which is a variable or a parameter of the source, to `to`.
    pub fn redirect(&mut self, from: &Polynomial, to: Polynomial) -> Outcome<()> {
        let field = &self.source.ring.field;
        let parameter = |c: Scalar| (0..self.parameters.len()).find(|&i| field.parameter(i) == c);
        match from.as_constant().and_then(parameter) {
            Some(index) => self.parameters[index] = Image::Polynomial(to),
            None => self.variables[super::space::variable_index(from)?] = Image::Polynomial(to),
        }
        Ok(())
    }

    pub fn apply(&self, f: &Polynomial) -> Outcome<Polynomial> {
        let (ring, field) = (&*self.target.ring, &self.source.ring.field);
        let is_fixed = |(i, image)| matches!(image, &Image::Atom(Atom::Constant(ref c)) if *c == field.parameter(i));
        let same_field = *field == ring.field && self.parameters.iter().enumerate().all(is_fixed);
        let (mut terms, mut powers) = (Vec::new(), FxHashMap::default());
        for (m, c) in f.terms() {
            let c = if same_field {
                ring.constant(c.clone())
            } else {
                self.coefficient(c)?
            };
            let image = self.term(c, m, &self.variables, &mut powers)?;
            terms.extend(image.terms().map(|(m, c)| (m.to_vec(), c.clone())));
            check_expansion(terms.len() as f64 * term_bytes(ring, 0.0))?;
        }
        Ok(ring.collect(terms))
    }

    /// `c` times the powers `m` of `images`.
    fn term(
        &self,
        mut c: Polynomial,
        m: &[u32],
        images: &[Image],
        powers: &mut FxHashMap<(usize, u32), Polynomial>,
    ) -> Outcome<Polynomial> {
        let ring = &*self.target.ring;
        let (mut monomial, mut scale) = (vec![0u32; ring.width()], Scalar::ONE);
        for (index, &e) in m.iter().enumerate().filter(|(_, e)| **e > 0) {
            match &images[index] {
                Image::Atom(Atom::Variable(i)) if monomial[*i] + e <= MAX_EXPONENT => {
                    monomial[*i] += e
                }
                Image::Atom(Atom::Variable(_)) => return Err(Error::exponent_overflow().into()),
                Image::Atom(Atom::Constant(k)) => {
                    scale = ring.field.mul(&scale, &scalar_power(ring, k, &e.into())?)
                }
                Image::Polynomial(g) => {
                    let power = match powers.entry((index, e)) {
                        Entry::Occupied(known) => known.into_mut(),
                        Entry::Vacant(slot) => slot.insert(power(ring, g, e)?),
                    };
                    c = product(ring, &c, power)?;
                }
            }
        }
        Ok(ring.mul_term(&c, &monomial, &scale)?)
    }

    fn coefficient(&self, c: &Scalar) -> Outcome<Polynomial> {
        let (ring, field) = (&self.target.ring, &self.source.ring.field);
        let is_algebraic = matches!(field, AnyField::Extension(_));
        let sum = |terms: Terms| {
            let (mut sum, mut powers) = (ring.zero(), FxHashMap::default());
            for (m, c) in terms {
                for (power, c) in (0..).zip(c.coordinates()) {
                    let m = is_algebraic
                        .then_some(power)
                        .into_iter()
                        .chain(m.iter().copied())
                        .map(checked_exponent);
                    let (m, c) = (
                        m.collect::<Result<Vec<_>, _>>()?,
                        self.target.scalar(&lifted(field, c))?,
                    );
                    sum = ring.add(
                        &sum,
                        &self.term(ring.constant(c), &m, &self.parameters, &mut powers)?,
                    );
                }
            }
            Outcome::Ok(sum)
        };
        let (numerator, denominator) = field.fraction(c);
        let Some(denominator) = sum(denominator)?.as_constant() else {
            return refuse!("a parameter in a denominator cannot become a polynomial");
        };
        Ok(ring.scale(
            &sum(numerator)?,
            &self.target.divide(&Scalar::ONE, &denominator)?,
        ))
    }
}

/// An element of the prime field as a rational number. Residues lie around zero, as in both systems.
pub fn lifted(field: &AnyField, c: &Scalar) -> Rational {
    let (value, p) = (c.to_rational().into_owned(), field.characteristic());
    if p != 0 && Integer::from(value.numer() * 2) > p {
        value - p
    } else {
        value
    }
}
