//! Z in machine words. Most bases that a decomposition over Q needs never leave them.

use super::arithmetic::Arithmetic;
use crate::field::{Coefficients, Scalar};
use rug::{Integer, Rational};
use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering};

/// Integers of 63 bits. After an overflow all entries are meaningless, and the result must be thrown away.
#[derive(Default)]
pub struct SmallIntegers {
    overflowed: AtomicBool,
}

fn gcd(a: i64, b: i64) -> i64 {
    let (mut a, mut b) = (a.unsigned_abs(), b.unsigned_abs());
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a as i64
}

impl SmallIntegers {
    /// What `run` computes in machine words, unless they did not suffice.
    pub fn attempt<T>(run: impl FnOnce(&SmallIntegers) -> T) -> Option<T> {
        let domain = SmallIntegers::default();
        Some(run(&domain)).filter(|_| domain.affords(&[]))
    }

    /// `i64::MIN` counts as an overflow, so that every entry can be negated.
    #[inline]
    fn checked(&self, value: Option<i64>) -> i64 {
        value.filter(|&value| value != i64::MIN).unwrap_or_else(|| {
            self.overflowed.store(true, Ordering::Relaxed);
            1
        })
    }
}

impl Arithmetic for SmallIntegers {
    type Entry = i64;

    #[inline]
    fn cost(&self, _: &i64, _: &i64) -> u64 {
        3
    }

    #[inline]
    fn vanishes(&self, a: &i64) -> bool {
        *a == 0
    }

    #[inline]
    fn cancel(&self, value: &mut i64, lead: &i64) -> Option<i64> {
        if *lead == 1 || !self.affords(&[]) {
            return None;
        }
        let common = gcd(*value, *lead);
        *value /= common;
        Some(lead / common).filter(|&factor| factor != 1)
    }

    #[inline]
    fn multiply(&self, target: &mut i64, factor: &i64) {
        *target = self.checked(target.checked_mul(*factor));
    }

    #[inline]
    fn subtract_product(&self, target: &mut i64, a: &i64, b: &i64) {
        *target = self.checked(
            a.checked_mul(*b)
                .and_then(|product| target.checked_sub(product)),
        );
    }

    fn normalize(&self, row: &mut [i64]) {
        let content = row.iter().fold(
            0,
            |content, &a| if content == 1 { 1 } else { gcd(a, content) },
        ) * row[0].signum();
        if content != 1 {
            row.iter_mut().for_each(|a| *a /= content);
        }
    }

    fn import<'a>(&self, stored: &'a Coefficients) -> Cow<'a, [i64]> {
        stored
            .integers()
            .iter()
            .map(|a| self.checked(a.to_i64()))
            .collect()
    }

    fn export(&self, row: Vec<i64>) -> Coefficients {
        Coefficients::Integers(row.into_iter().map(Integer::from).collect())
    }

    fn ratio(&self, a: &i64, lead: &i64) -> Scalar {
        if *lead == 1 {
            Scalar::Small(*a)
        } else {
            Scalar::from_rational(Rational::from((*a, *lead)))
        }
    }

    #[inline]
    fn affords(&self, _row: &[i64]) -> bool {
        !self.overflowed.load(Ordering::Relaxed)
    }
}
