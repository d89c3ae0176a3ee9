//! Quotients of polynomials, which a script makes on its way to their numerators.

use std::rc::Rc;
use std::sync::Arc;

use crate::field::{AnyField, Field, Scalar};
use crate::input::data::expand::{power, product};
use crate::input::data::space::{Space, variable_index};
use crate::input::data::value::{Fraction, Value, common_space};
use crate::input::eval::{Machine, exponent};
use crate::input::fault::{Outcome, refuse};
use crate::input::syntax::Operator;
use crate::poly::Polynomial;
use crate::poly::factor::{cofactor, divide_exact, gcd};

/// The numerator and the denominator of a fraction, a polynomial or a number.
fn parts(value: &Value, space: &Arc<Space>) -> Outcome<(Polynomial, Polynomial)> {
    let within = |value: &Value| value.polynomial(space).map(Rc::unwrap_or_clone);
    match value {
        Value::Fraction(own) => Ok((within(&own.numerator)?, within(&own.denominator)?)),
        _ => Ok((within(value)?, space.ring.one())),
    }
}

/// The quotient in lowest terms. As in Macaulay2, the denominator is monic, and over QQ all coefficients are then
/// scaled to coprime integers.
fn reduced(space: &Arc<Space>, numerator: &Polynomial, denominator: &Polynomial) -> Outcome<Value> {
    let ring = &space.ring;
    if denominator.is_zero() {
        return refuse!("division by zero");
    }
    if let Some(whole) = divide_exact(ring, numerator, denominator)? {
        return Ok(Value::element(space, whole));
    }
    if !space.relations.is_empty() || !space.ground.parameters.is_empty() {
        return refuse!("division by a polynomial leaves a remainder here: clear the denominator");
    }
    let common = gcd(ring, numerator, denominator)?;
    let (top, bottom) = (
        cofactor(ring, numerator, &common)?,
        cofactor(ring, denominator, &common)?,
    );
    let all = [bottom.coefficients(), top.coefficients()].concat();
    let leading = match ring.field {
        AnyField::Rational => ring.field.normalize(all).get(0),
        _ => Scalar::ONE,
    };
    let scale = ring.field.div(&leading, &bottom.coefficients()[0]);
    let [numerator, denominator] =
        [top, bottom].map(|f| Value::element(space, ring.scale(&f, &scale)));
    Ok(Value::Fraction(Rc::new(Fraction {
        numerator,
        denominator,
    })))
}

/// The `numerator` or the `denominator` of an element of `frac R`, which lies in R. `None` in any other field.
pub(super) fn part_in_base(
    name: &str,
    space: &Arc<Space>,
    value: &Value,
) -> Outcome<Option<Value>> {
    let field = &space.ring.field;
    let is_base = |base: &&Arc<Space>| {
        base.width() > 0
            && base.ground.parameters.is_empty()
            && !base.ring.has_integers
            && field.transcendentals() == base.ring.variables
    };
    let (Some(base), Some(c)) = (
        space.base.as_ref().filter(is_base),
        value.polynomial(space)?.as_constant(),
    ) else {
        return Ok(None);
    };
    let (top, bottom) = field.fraction(&c);
    let [top, bottom] = [top, bottom].map(|terms| -> Outcome<Polynomial> {
        let mut all = Vec::new();
        for (m, c) in terms {
            let m = m.into_iter().map(|e| exponent(&Value::number(e)));
            all.push((m.collect::<Outcome<Vec<u32>>>()?, c));
        }
        Ok(base.ring.collect(all))
    });
    Ok(match reduced(base, &top?, &bottom?)? {
        Value::Fraction(own) if name == "numerator" => Some(own.numerator.clone()),
        Value::Fraction(own) => Some(own.denominator.clone()),
        _ => None,
    })
}

/// The result if an operand is a fraction, or if a division or a negative power makes one.
pub(super) fn fraction_operator(
    operator: Operator,
    a: &Value,
    b: &Value,
) -> Outcome<Option<Value>> {
    let is_proper =
        |value: &Value| matches!(value, Value::Element(_, f) if f.as_constant().is_none());
    let is_fraction = |value: &Value| matches!(value, Value::Fraction(_));
    let makes_one = operator == "/" && is_proper(b)
        || operator == "^" && is_proper(a) && matches!(b, Value::Int(..0));
    let are_operands = [a, b]
        .iter()
        .all(|value| value.is_scalar() || is_fraction(value));
    let space = common_space([a, b])
        .filter(|_| are_operands && (makes_one || is_fraction(a) || is_fraction(b)));
    let Some(space) = &space else {
        return Ok(None);
    };
    let (ring, (p, q)) = (&space.ring, parts(a, space)?);
    if operator == "^" {
        let count = exponent(&Value::number(b.integer()?.abs()))?;
        let (p, q) = (power(ring, &p, count)?, power(ring, &q, count)?);
        return if b.integer()? < 0 {
            reduced(space, &q, &p)
        } else {
            reduced(space, &p, &q)
        }
        .map(Some);
    }
    let ((r, s), times) = (parts(b, space)?, |f, g| product(ring, f, g));
    let (numerator, denominator) = match operator {
        "+" => (ring.add(&times(&p, &s)?, &times(&r, &q)?), times(&q, &s)?),
        "-" => (ring.sub(&times(&p, &s)?, &times(&r, &q)?), times(&q, &s)?),
        "*" => (times(&p, &r)?, times(&q, &s)?),
        "/" => (times(&p, &s)?, times(&q, &r)?),
        _ => return Ok(None),
    };
    reduced(space, &numerator, &denominator).map(Some)
}

impl Machine<'_> {
    /// `sub(value, options)`, where the value or an image is a fraction.
    pub(super) fn substitute_fractions(
        &mut self,
        value: &Value,
        options: &[Value],
    ) -> Outcome<Value> {
        let (space, f) = match value {
            Value::Fraction(own) => {
                let numerator = self.substitute_fractions(&own.numerator, options)?;
                let denominator = self.substitute_fractions(&own.denominator, options)?;
                return self.binary("/", &numerator, &denominator);
            }
            Value::Element(space, f) => (space, f),
            _ => return value.mismatch("a polynomial"),
        };
        let variable = |i| Value::element(space, space.ring.variable(i));
        let mut images: Vec<Value> = (0..space.width()).map(variable).collect();
        for pair in options {
            let [from, to] = pair.items()? else {
                return pair.mismatch("an option");
            };
            images[variable_index(&*from.polynomial(space)?)?] = to.clone();
        }
        let mut terms = Vec::new();
        for (monomial, c) in f.terms() {
            self.step(1)?;
            let mut term = Value::element(space, space.ring.constant(c.clone()));
            for (image, &e) in images.iter().zip(monomial).filter(|(_, e)| **e > 0) {
                let power = self.binary("^", image, &Value::Int(e.into()))?;
                term = self.binary("*", &term, &power)?;
            }
            terms.push(term);
        }
        self.total(terms)
    }
}
