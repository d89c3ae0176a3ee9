//! The complex points of a maximal ideal over Q, to any number of digits.

use super::bracket::Bracket;
use super::discs::Disc;
use super::roots::{Irreducible, Root};
use crate::decompose::Rur;
use crate::error::{Error, Result};
use crate::field::{AnyField, Field, Scalar, clear_denominators};
use crate::flint::balls::{Ball, Interval};
use crate::flint::integer_poly::IntegerPoly;
use crate::univariate;
use rug::Rational;
use std::sync::Arc;

/// The precision that is tried first has four bits for each digit, and this many more.
const SPARE_BITS: i64 = 64;
const MOST_BITS: i64 = 1 << 32;

/// The coordinates that lie in the field. A coordinate `h / f'` does so just when it is a constant.
pub fn exact_coordinates(k: &AnyField, rur: &Rur) -> Vec<Option<Scalar>> {
    let derivative = univariate::derivative(k, &rur.polynomial);
    let constant = |h: &Vec<Scalar>| {
        let lead = &derivative[derivative.len() - 1];
        let ratio = h.last().map_or(Scalar::ZERO, |own| k.div(own, lead));
        let rest = univariate::add_scaled(k, h, &derivative, &k.neg(&ratio));
        rest.is_empty().then_some(ratio)
    };
    rur.numerators.iter().map(constant).collect()
}

/// A coordinate as a function of a root.
enum Function {
    Constant(Rational),
    Numerator(IntegerPoly),
}

/// A representation with integer coefficients.
struct Parametrisation {
    /// None for a rational point, whose coordinates are constants that take no notice of its root.
    polynomial: Option<Irreducible>,
    coordinates: Vec<Function>,
    denominator: IntegerPoly,
}

/// One point of a maximal ideal, or a pair of conjugate ones.
pub struct ComplexPoint {
    of: Arc<Parametrisation>,
    root: Root,
    /// The precision that was last needed.
    bits: i64,
}

/// The points: the real ones by their rising roots, and then, unless only those are wanted, the conjugate pairs.
pub fn points(rur: &Rur, only_real: bool) -> Vec<ComplexPoint> {
    let k = &AnyField::Rational;
    let derivative = univariate::derivative(k, &rur.polynomial);
    let all = [&rur.numerators.concat()[..], &derivative].concat();
    let mut integers = clear_denominators(&all).0.into_iter();
    let function = |(h, exact): (&Vec<Scalar>, Option<Scalar>)| {
        let h: Vec<_> = integers.by_ref().take(h.len()).collect();
        match exact {
            Some(value) => Function::Constant(value.to_rational().into_owned()),
            None => Function::Numerator(IntegerPoly::new(&h)),
        }
    };
    let coordinates = rur
        .numerators
        .iter()
        .zip(exact_coordinates(k, rur))
        .map(function);
    let of = Arc::new(Parametrisation {
        coordinates: coordinates.collect(),
        denominator: IntegerPoly::new(&integers.collect::<Vec<_>>()),
        polynomial: (derivative.len() > 1)
            .then(|| Irreducible::new(clear_denominators(&rur.polynomial).0)),
    });
    let mut roots = of.polynomial.as_ref().map_or_else(
        || {
            vec![Root::Real(Bracket {
                low: 1.into(),
                exponent: 0,
            })]
        },
        Irreducible::real_roots,
    );
    if let Some(f) = of.polynomial.as_ref().filter(|_| !only_real) {
        roots.extend(sorted(f.upper_roots(&roots)));
    }
    let point = |root: Root| ComplexPoint {
        of: of.clone(),
        root,
        bits: 0,
    };
    roots.into_iter().map(point).collect()
}

/// By rising imaginary parts, and by real parts where the balls do not tell those apart.
fn sorted(roots: Vec<Ball>) -> Vec<Root> {
    let mut keyed: Vec<([Interval; 2], Ball)> = roots
        .into_iter()
        .map(|root| (root.bounds().expect("an isolating ball is finite"), root))
        .collect();
    keyed.sort_by(|([_, a], _), ([_, b], _)| a.cmp(b));
    for level in keyed.chunk_by_mut(|([_, [_, high]], _), ([_, [low, _]], _)| low <= high) {
        level.sort_by(|([a, _], _), ([b, _], _)| a.cmp(b));
    }
    keyed
        .into_iter()
        .map(|(_, root)| Root::Upper(root))
        .collect()
}

impl ComplexPoint {
    pub fn is_real(&self) -> bool {
        matches!(self.root, Root::Real(_))
    }

    /// A disc around each coordinate, with so many correct digits.
    pub fn discs(&mut self, digits: u32) -> Result<Vec<Disc>> {
        self.bits = self.bits.max(4 * i64::from(digits) + SPARE_BITS);
        while self.bits <= MOST_BITS {
            if let Some(f) = &self.of.polynomial {
                self.root = f.narrowed(&self.root, self.bits);
            }
            if let Some(discs) = self.at_this_precision(digits) {
                return Ok(discs);
            }
            self.bits *= 2;
        }
        Err(Error::limit(
            "the points need more than 2^32 bits of precision",
        ))
    }

    fn at_this_precision(&self, digits: u32) -> Option<Vec<Disc>> {
        let root = self.root.ball();
        let denominator = root.value_of(&self.of.denominator, self.bits);
        let disc = |function: &Function| {
            let bounds = match function {
                Function::Constant(value) => {
                    [value.clone(), Rational::new()].map(|part| [part.clone(), part])
                }
                Function::Numerator(h) => {
                    let value = root.value_of(h, self.bits);
                    value.div(&denominator, self.bits).bounds()?
                }
            };
            Disc::around(&bounds, digits)
        };
        self.of.coordinates.iter().map(disc).collect()
    }
}
