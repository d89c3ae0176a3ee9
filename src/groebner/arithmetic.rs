//! The arithmetic that row reduction needs, and its forms for residues, for integers and for any other field.

use crate::field::{AnyField, Coefficients, Field, Fp, Scalar, make_primitive};
use rug::{Integer, Rational};
use std::borrow::Cow;

/// An integral domain in which rows matter only up to a nonzero factor.
pub trait Arithmetic: Sync + Sized {
    type Entry: Clone + Default + Send + Sync;

    /// The rough cost of a product of these two entries and of adding it to a third, in nanoseconds.
    fn cost(&self, a: &Self::Entry, b: &Self::Entry) -> u64;
    fn vanishes(&self, a: &Self::Entry) -> bool;
    /// Prepares to cancel `value` against `lead`: the row is multiplied by the result, if there is one, and then
    /// `value`, as this leaves it, times the pivot row is subtracted.
    fn cancel(&self, value: &mut Self::Entry, lead: &Self::Entry) -> Option<Self::Entry>;
    fn multiply(&self, target: &mut Self::Entry, factor: &Self::Entry);
    fn subtract_product(&self, target: &mut Self::Entry, a: &Self::Entry, b: &Self::Entry);
    /// Makes a row whose first entry is not zero monic, or primitive.
    fn normalize(&self, row: &mut [Self::Entry]);
    fn import<'a>(&self, stored: &'a Coefficients) -> Cow<'a, [Self::Entry]>;
    /// Stores a normalised row.
    fn export(&self, row: Vec<Self::Entry>) -> Coefficients;
    /// `a / lead`, where `lead` is the first entry of a normalised row.
    fn ratio(&self, a: &Self::Entry, lead: &Self::Entry) -> Scalar;

    /// Whether the computation should go on with this row.
    fn affords(&self, _row: &[Self::Entry]) -> bool {
        true
    }
}

/// Up to this many words, schoolbook multiplication is the model of a product's cost. GMP turns to Karatsuba near it.
const SCHOOLBOOK_WORDS: u64 = 32;

/// The products of words that two numbers of these lengths take.
pub fn word_products(a: u64, b: u64) -> u64 {
    let (short, long) = (a.min(b), a.max(b));
    if short <= SCHOOLBOOK_WORDS {
        short * long
    } else {
        (short * SCHOOLBOOK_WORDS).isqrt() * long
    }
}

impl Arithmetic for Fp {
    type Entry = u32;

    #[inline]
    fn cost(&self, _: &u32, _: &u32) -> u64 {
        3
    }

    #[inline]
    fn vanishes(&self, a: &u32) -> bool {
        *a == 0
    }

    #[inline]
    fn cancel(&self, _value: &mut u32, lead: &u32) -> Option<u32> {
        debug_assert_eq!(*lead, 1, "pivot rows are monic");
        None
    }

    fn multiply(&self, target: &mut u32, factor: &u32) {
        *target = self.mul(target, factor);
    }

    #[inline]
    fn subtract_product(&self, target: &mut u32, a: &u32, b: &u32) {
        *target = self.reduce(u64::from(*target) + u64::from(self.p() - a) * u64::from(*b));
    }

    fn normalize(&self, row: &mut [u32]) {
        if row[0] != 1 {
            self.scale(row, &self.inverse(&row[0]));
        }
    }

    fn import<'a>(&self, stored: &'a Coefficients) -> Cow<'a, [u32]> {
        self.unpack(stored)
    }

    fn export(&self, row: Vec<u32>) -> Coefficients {
        Coefficients::Words(row)
    }

    fn ratio(&self, a: &u32, _lead: &u32) -> Scalar {
        self.scalar(a)
    }
}

/// Z, standing for Q without fractions. It gives up on a coefficient of more than `bits` bits, and on a matrix whose
/// rows, times the entries of its pivot rows, pass `work`.
pub struct Integers {
    pub bits: u32,
    pub work: usize,
    /// Whether it also gives up on a matrix whose reduction takes long, and far longer than building it did.
    pub is_sparse_only: bool,
}

impl Integers {
    pub const UNBOUNDED: Integers = Integers {
        bits: u32::MAX,
        work: usize::MAX,
        is_sparse_only: false,
    };
}

impl Arithmetic for Integers {
    type Entry = Integer;

    #[inline]
    fn cost(&self, a: &Integer, b: &Integer) -> u64 {
        20 + word_products(a.as_limbs().len() as u64, b.as_limbs().len() as u64)
    }

    #[inline]
    fn vanishes(&self, a: &Integer) -> bool {
        a.is_zero()
    }

    fn cancel(&self, value: &mut Integer, lead: &Integer) -> Option<Integer> {
        if *lead == 1 {
            return None;
        }
        let (quotient, rest) = <(Integer, Integer)>::from(value.div_rem_ref(lead));
        if rest.is_zero() {
            *value = quotient;
            return None;
        }
        let common = rest.gcd(lead);
        value.div_exact_mut(&common);
        Some(lead.div_exact_ref(&common).into())
    }

    fn multiply(&self, target: &mut Integer, factor: &Integer) {
        *target *= factor;
    }

    #[inline]
    fn subtract_product(&self, target: &mut Integer, a: &Integer, b: &Integer) {
        *target -= a * b;
    }

    fn normalize(&self, row: &mut [Integer]) {
        make_primitive(row);
    }

    fn import<'a>(&self, stored: &'a Coefficients) -> Cow<'a, [Integer]> {
        Cow::Borrowed(stored.integers())
    }

    fn export(&self, row: Vec<Integer>) -> Coefficients {
        Coefficients::Integers(row)
    }

    fn ratio(&self, a: &Integer, lead: &Integer) -> Scalar {
        if *lead == 1 {
            Scalar::from_integer(a)
        } else {
            Scalar::from_rational(Rational::from((a, lead)))
        }
    }

    fn affords(&self, row: &[Integer]) -> bool {
        row.iter().all(|a| a.significant_bits() <= self.bits)
    }
}

impl Arithmetic for AnyField {
    type Entry = Scalar;

    /// Fractions take greatest common divisors in each operation, which cost far more than the products.
    fn cost(&self, a: &Scalar, b: &Scalar) -> u64 {
        let (a, b) = (a.words(), b.words());
        100 * (a + b) + 20 * word_products(a, b)
    }

    fn vanishes(&self, a: &Scalar) -> bool {
        a.is_zero()
    }

    fn cancel(&self, _value: &mut Scalar, _lead: &Scalar) -> Option<Scalar> {
        None
    }

    fn multiply(&self, target: &mut Scalar, factor: &Scalar) {
        *target = self.mul(target, factor);
    }

    fn subtract_product(&self, target: &mut Scalar, a: &Scalar, b: &Scalar) {
        *target = self.sub(target, &self.mul(a, b));
    }

    fn normalize(&self, row: &mut [Scalar]) {
        if !self.is_one(&row[0]) {
            self.scale(row, &self.inverse(&row[0]));
        }
    }

    fn import<'a>(&self, stored: &'a Coefficients) -> Cow<'a, [Scalar]> {
        self.unpack(stored)
    }

    fn export(&self, row: Vec<Scalar>) -> Coefficients {
        self.pack(row)
    }

    fn ratio(&self, a: &Scalar, _lead: &Scalar) -> Scalar {
        a.clone()
    }
}
