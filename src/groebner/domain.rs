//! The coefficients that F4 computes with: residues, integers for Q, and the elements of any other field.

use super::symbolic::Problem;
use super::{dense, sparse};
use crate::field::{AnyField, Coefficients, Field, Fp, Scalar, make_primitive};
use crate::random::Rng;
use rug::{Integer, Rational};
use std::borrow::Cow;

/// The nonzero entries of a row, by rising column.
#[derive(Clone, Debug)]
pub struct Sparse<E> {
    pub columns: Vec<u32>,
    pub entries: Vec<E>,
}

/// The reduced echelon form of the rows of a matrix, modulo its pivot rows.
pub struct Span<E> {
    /// By rising leading column.
    pub rows: Vec<Sparse<E>>,
    /// Rows of the matrix that span it, unless it was found from random combinations.
    pub sources: Option<Vec<usize>>,
}

/// An integral domain in which rows matter only up to a nonzero factor.
pub trait Domain: Sync + Sized {
    type Entry: Clone + Default + Send + Sync;
    /// The rough cost of one `subtract_product`, in nanoseconds.
    const COST: usize;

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

    /// Each row, reduced by the pivot rows and normalised.
    fn remainders(&self, problem: Problem<Self::Entry>) -> Vec<Sparse<Self::Entry>> {
        sparse::remainders(self, problem)
    }

    /// With a generator, the span may come from random combinations, and is then too small with a chance below 2^-40.
    fn span(
        &self,
        problem: Problem<Self::Entry>,
        _rng: Option<&mut Rng>,
    ) -> Option<Span<Self::Entry>> {
        sparse::span(self, problem)
    }
}

impl Domain for Fp {
    type Entry = u32;
    const COST: usize = 1;

    #[inline]
    fn vanishes(&self, a: &u32) -> bool {
        *a == 0
    }

    #[inline]
    fn cancel(&self, value: &mut u32, _lead: &u32) -> Option<u32> {
        debug_assert_ne!(*value, 0);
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

    fn remainders(&self, problem: Problem<u32>) -> Vec<Sparse<u32>> {
        if dense::pays(problem) {
            dense::remainders(self, problem)
        } else {
            sparse::remainders(self, problem)
        }
    }

    fn span(&self, problem: Problem<u32>, rng: Option<&mut Rng>) -> Option<Span<u32>> {
        if dense::pays(problem) {
            Some(dense::span(self, problem, rng))
        } else {
            sparse::span(self, problem)
        }
    }
}

/// Z, standing for Q without fractions. It gives up on a coefficient of more than `bits` bits, and on a matrix whose
/// rows, times the entries of its pivot rows, pass `work`.
pub struct Integers {
    pub bits: u32,
    pub work: usize,
}

impl Integers {
    pub const UNBOUNDED: Integers = Integers {
        bits: u32::MAX,
        work: usize::MAX,
    };
}

impl Domain for Integers {
    type Entry = Integer;
    const COST: usize = 30;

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

    fn span(&self, problem: Problem<Integer>, _rng: Option<&mut Rng>) -> Option<Span<Integer>> {
        let work = problem.shape.rows.len() * problem.entries(&problem.shape.pivots);
        if work > self.work {
            None
        } else {
            sparse::span(self, problem)
        }
    }
}

impl Domain for AnyField {
    type Entry = Scalar;
    const COST: usize = 200;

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
