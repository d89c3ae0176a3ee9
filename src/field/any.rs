//! A field chosen at run time, and its elements.

use super::{
    Coefficients, Extension, Field, Fp, Fraction, FunctionField, clear_denominators, make_primitive,
};
use crate::random::Rng;
use rug::ops::{Pow, RemRounding};
use rug::{Integer, Rational};
use std::borrow::Cow;
use std::sync::Arc;

/// Any of the supported fields. Cloning is cheap.
#[derive(Clone, Debug, PartialEq)]
pub enum AnyField {
    /// F_p for p < 2^31.
    Word(Fp),
    /// Q.
    Rational,
    /// F_p for a larger prime.
    Large(Arc<Integer>),
    /// F_q, a number field, or a rational function field over one of these.
    Extension(Arc<Extension>),
    /// A rational function field over a prime field.
    Function(Arc<FunctionField>),
}

/// An element of an [`AnyField`], in canonical form. In every field zero is `Small(0)` and one is `Small(1)`.
/// An element of the prime field, or of the base of an extension, has the same form as it has there.
/// The ordering is arbitrary but fixed: it makes lists of ideals canonical.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Scalar {
    /// A residue in `0..p` of a prime field, or a rational integer, that fits.
    Small(i64),
    /// Any other rational number or residue.
    Rational(Arc<Rational>),
    /// The coordinates of an element of an extension that is not in its base, without trailing zeros.
    Algebraic(Arc<Vec<Scalar>>),
    /// A rational function that is not constant.
    Fraction(Arc<Fraction>),
}

impl Default for Scalar {
    fn default() -> Scalar {
        Scalar::ZERO
    }
}

impl Scalar {
    pub const ZERO: Scalar = Scalar::Small(0);
    pub const ONE: Scalar = Scalar::Small(1);

    /// An integer as an element of Q.
    pub fn from_integer(n: &Integer) -> Scalar {
        n.to_i64().map_or_else(
            || Scalar::Rational(Arc::new(Rational::from(n))),
            Scalar::Small,
        )
    }

    /// A fraction as an element of Q.
    pub fn from_rational(q: Rational) -> Scalar {
        q.numer()
            .to_i64()
            .filter(|_| q.is_integer())
            .map_or_else(|| Scalar::Rational(Arc::new(q)), Scalar::Small)
    }

    /// The value of an element of Q.
    pub fn to_rational(&self) -> Cow<'_, Rational> {
        match self {
            Scalar::Small(n) => Cow::Owned(Rational::from(*n)),
            Scalar::Rational(q) => Cow::Borrowed(q),
            _ => unreachable!("elements of a prime field have no parameters"),
        }
    }

    /// The residue of an element of a word prime field.
    pub fn word(&self) -> u32 {
        match self {
            Scalar::Small(n) => *n as u32,
            _ => unreachable!("elements of a word prime field are small"),
        }
    }

    /// The size in words, by which the cost of arithmetic is estimated.
    pub fn words(&self) -> u64 {
        match self {
            Scalar::Small(_) => 1,
            Scalar::Rational(q) => (q.numer().as_limbs().len() + q.denom().as_limbs().len()) as u64,
            Scalar::Algebraic(coordinates) => coordinates.iter().map(Scalar::words).sum(),
            Scalar::Fraction(fraction) => fraction.words() as u64,
        }
    }

    /// Whether the element lies in the prime field.
    pub fn is_prime_constant(&self) -> bool {
        matches!(self, Scalar::Small(_) | Scalar::Rational(_))
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Scalar::Small(0))
    }
}

impl AnyField {
    pub fn characteristic(&self) -> Integer {
        match self {
            AnyField::Word(k) => Integer::from(k.p()),
            AnyField::Rational => Integer::new(),
            AnyField::Large(p) => (**p).clone(),
            AnyField::Extension(k) => k.base.characteristic(),
            AnyField::Function(k) => k.prime.characteristic(),
        }
    }

    /// The number of elements, if it is finite.
    pub fn order(&self) -> Option<Integer> {
        match self {
            AnyField::Word(k) => Some(Integer::from(k.p())),
            AnyField::Large(p) => Some((**p).clone()),
            AnyField::Extension(k) => k.base.order().map(|order| order.pow(k.degree() as u32)),
            AnyField::Rational | AnyField::Function(_) => None,
        }
    }

    /// The image of an integer.
    pub fn integer(&self, n: &Integer) -> Scalar {
        match self {
            AnyField::Word(k) => k.scalar(&k.integer(n)),
            AnyField::Rational => Scalar::from_integer(n),
            AnyField::Large(p) => residue(n.clone(), p),
            AnyField::Extension(k) => k.base.integer(n),
            AnyField::Function(k) => k.prime.integer(n),
        }
    }

    /// Normalises and stores the coefficients of a nonzero polynomial.
    pub fn normalize(&self, mut coefficients: Vec<Scalar>) -> Coefficients {
        if *self != AnyField::Rational && !self.is_one(&coefficients[0]) {
            let inverse = self.inverse(&coefficients[0]);
            self.scale(&mut coefficients, &inverse);
        }
        self.pack(coefficients)
    }
}

fn residue(n: Integer, p: &Integer) -> Scalar {
    Scalar::from_rational(n.rem_euc(p).into())
}

/// One operation in Q: on machine words while they do not overflow.
fn rational_operation(
    a: &Scalar,
    b: &Scalar,
    small: impl Fn(i64, i64) -> Option<i64>,
    large: impl Fn(&Rational, &Rational) -> Rational,
) -> Scalar {
    if let (Scalar::Small(a), Scalar::Small(b)) = (a, b)
        && let Some(result) = small(*a, *b)
    {
        return Scalar::Small(result);
    }
    Scalar::from_rational(large(&a.to_rational(), &b.to_rational()))
}

impl Field for AnyField {
    type Element = Scalar;

    fn zero(&self) -> Scalar {
        Scalar::ZERO
    }

    fn one(&self) -> Scalar {
        Scalar::ONE
    }

    fn is_zero(&self, a: &Scalar) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Scalar, b: &Scalar) -> Scalar {
        match self {
            AnyField::Word(k) => k.scalar(&k.add(&a.word(), &b.word())),
            AnyField::Rational => rational_operation(a, b, i64::checked_add, |a, b| (a + b).into()),
            AnyField::Large(p) => residue(
                (a.to_rational().numer() + b.to_rational().numer()).into(),
                p,
            ),
            AnyField::Extension(k) => k.add(a, b),
            AnyField::Function(k) => k.add(a, b),
        }
    }

    fn sub(&self, a: &Scalar, b: &Scalar) -> Scalar {
        match self {
            AnyField::Word(k) => k.scalar(&k.sub(&a.word(), &b.word())),
            AnyField::Rational => rational_operation(a, b, i64::checked_sub, |a, b| (a - b).into()),
            AnyField::Large(p) => residue(
                (a.to_rational().numer() - b.to_rational().numer()).into(),
                p,
            ),
            AnyField::Extension(k) => k.sub(a, b),
            AnyField::Function(k) => k.add(a, &k.neg(b)),
        }
    }

    fn neg(&self, a: &Scalar) -> Scalar {
        self.sub(&Scalar::ZERO, a)
    }

    fn mul(&self, a: &Scalar, b: &Scalar) -> Scalar {
        match self {
            AnyField::Word(k) => k.scalar(&k.mul(&a.word(), &b.word())),
            AnyField::Rational => rational_operation(a, b, i64::checked_mul, |a, b| (a * b).into()),
            AnyField::Large(p) => residue(
                (a.to_rational().numer() * b.to_rational().numer()).into(),
                p,
            ),
            AnyField::Extension(k) => k.mul(a, b),
            AnyField::Function(k) => k.mul(a, b),
        }
    }

    fn inverse(&self, a: &Scalar) -> Scalar {
        match self {
            AnyField::Word(k) => k.scalar(&k.inverse(&a.word())),
            AnyField::Rational => Scalar::from_rational(a.to_rational().into_owned().recip()),
            AnyField::Large(p) => residue(
                a.to_rational()
                    .numer()
                    .clone()
                    .invert(p)
                    .expect("the element is not zero"),
                p,
            ),
            AnyField::Extension(k) => k.inverse(a),
            AnyField::Function(k) => k.inverse(a),
        }
    }

    fn int(&self, n: i64) -> Scalar {
        match self {
            AnyField::Word(k) => k.scalar(&k.int(n)),
            AnyField::Rational => Scalar::Small(n),
            AnyField::Large(p) => residue(n.into(), p),
            AnyField::Extension(k) => k.base.int(n),
            AnyField::Function(k) => k.prime.int(n),
        }
    }

    fn random(&self, rng: &mut Rng, spread: u32) -> Scalar {
        match self {
            AnyField::Word(k) => k.scalar(&k.random(rng, spread)),
            AnyField::Rational => Scalar::Small(rng.around_zero(2 + u64::from(spread))),
            AnyField::Large(p) => residue(
                (0..=p.as_limbs().len()).fold(Integer::new(), |n, _| (n << 64) + rng.word()),
                p,
            ),
            AnyField::Extension(k) => k.random(rng, spread),
            AnyField::Function(k) => k.random(rng, spread),
        }
    }

    fn any(&self) -> AnyField {
        self.clone()
    }

    fn element(&self, a: &Scalar) -> Scalar {
        a.clone()
    }

    fn scalar(&self, a: &Scalar) -> Scalar {
        a.clone()
    }

    fn pack(&self, monic: Vec<Scalar>) -> Coefficients {
        match self {
            AnyField::Word(_) => Coefficients::Words(monic.iter().map(Scalar::word).collect()),
            AnyField::Rational => {
                let mut integers = clear_denominators(&monic).0;
                make_primitive(&mut integers);
                Coefficients::Integers(integers)
            }
            _ => Coefficients::Scalars(monic),
        }
    }

    fn unpack<'a>(&self, stored: &'a Coefficients) -> Cow<'a, [Scalar]> {
        match stored {
            Coefficients::Scalars(all) => Cow::Borrowed(all),
            Coefficients::Integers(all) if all[0] != 1 => all
                .iter()
                .map(|n| Scalar::from_rational(Rational::from((n, &all[0]))))
                .collect(),
            monic => (0..monic.len()).map(|i| monic.get(i)).collect(),
        }
    }
}
