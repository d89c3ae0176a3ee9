//! Z with its small elements in machine words. Most entries that a decomposition over Q meets never leave them.

use super::arithmetic::{Arithmetic, Integers, word_products};
use crate::field::{Coefficients, Field, Fp, Scalar, make_primitive};
use rug::Integer;
use rug::integer::MiniInteger;
use std::borrow::Cow;

/// The same domain as [`Integers`], with the same limits, for runs whose entries nobody else reads.
pub struct CompactIntegers(pub Integers);

impl CompactIntegers {
    pub const UNBOUNDED: CompactIntegers = CompactIntegers(Integers::UNBOUNDED);
}

/// An integer. A long one may have become small again.
#[derive(Clone)]
pub enum Compact {
    Word(i64),
    Long(Integer),
}
use Compact::{Long, Word};

impl Default for Compact {
    fn default() -> Compact {
        Word(0)
    }
}

impl Compact {
    fn of(n: Integer) -> Compact {
        n.to_i64().map_or(Long(n), Word)
    }

    fn into_integer(self) -> Integer {
        match self {
            Word(n) => n.into(),
            Long(n) => n,
        }
    }

    fn with<T>(&self, read: impl FnOnce(&Integer) -> T) -> T {
        match self {
            Word(n) => read(&MiniInteger::from(*n).borrow()),
            Long(n) => read(n),
        }
    }

    fn change(&mut self, write: impl FnOnce(&mut Integer)) {
        let mut n = std::mem::take(self).into_integer();
        write(&mut n);
        *self = Long(n);
    }

    pub fn scalar(&self) -> Scalar {
        self.with(Scalar::from_integer)
    }

    pub fn residue(&self, k: &Fp) -> u32 {
        match self {
            Word(n) => k.int(*n),
            Long(n) => k.integer(n),
        }
    }

    fn words(&self) -> u64 {
        self.with(|n| n.as_limbs().len() as u64)
    }
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

impl Arithmetic for CompactIntegers {
    type Entry = Compact;

    #[inline]
    fn cost(&self, a: &Compact, b: &Compact) -> u64 {
        match (a, b) {
            (Word(_), Word(_)) => 4,
            _ => 25 + word_products(a.words(), b.words()),
        }
    }

    #[inline]
    fn vanishes(&self, a: &Compact) -> bool {
        match a {
            Word(n) => *n == 0,
            Long(n) => n.is_zero(),
        }
    }

    #[inline]
    fn cancel(&self, value: &mut Compact, lead: &Compact) -> Option<Compact> {
        if let (Word(value), &Word(lead @ 1..)) = (&mut *value, lead) {
            if lead == 1 {
                return None;
            }
            // The divisor is at most `lead`, so it fits.
            let common = gcd(value.unsigned_abs(), lead.unsigned_abs()) as i64;
            *value /= common;
            return (common != lead).then_some(Word(lead / common));
        }
        let mut long = std::mem::take(value).into_integer();
        let factor = lead.with(|lead| self.0.cancel(&mut long, lead));
        *value = Compact::of(long);
        factor.map(Compact::of)
    }

    #[inline]
    fn multiply(&self, target: &mut Compact, factor: &Compact) {
        if let (Word(a), Word(b)) = (&mut *target, factor)
            && let Some(product) = a.checked_mul(*b)
        {
            *a = product;
        } else {
            factor.with(|factor| target.change(|n| *n *= factor));
        }
    }

    #[inline]
    fn subtract_product(&self, target: &mut Compact, a: &Compact, b: &Compact) {
        if let (Word(target), Word(a), Word(b)) = (&mut *target, a, b)
            && let Some(rest) = a
                .checked_mul(*b)
                .and_then(|product| target.checked_sub(product))
        {
            *target = rest;
        } else {
            a.with(|a| b.with(|b| target.change(|n| *n -= a * b)));
        }
    }

    fn normalize(&self, row: &mut [Compact]) {
        // Without the least word, every entry and their common divisor can be negated.
        let content = row.iter().try_fold(0, |content, entry| match entry {
            Word(n) if *n != i64::MIN => Some(if content == 1 {
                1
            } else {
                gcd(n.unsigned_abs(), content)
            }),
            _ => None,
        });
        if let (Some(content), Word(first)) = (content, &row[0]) {
            let divisor = content as i64 * first.signum();
            for entry in row.iter_mut().filter(|_| divisor != 1) {
                if let Word(n) = entry {
                    *n /= divisor;
                }
            }
        } else {
            let mut long: Vec<Integer> = row
                .iter_mut()
                .map(|entry| std::mem::take(entry).into_integer())
                .collect();
            make_primitive(&mut long);
            row.iter_mut()
                .zip(long)
                .for_each(|(entry, n)| *entry = Compact::of(n));
        }
    }

    fn import<'a>(&self, stored: &'a Coefficients) -> Cow<'a, [Compact]> {
        let compact = |n: &Integer| n.to_i64().map_or_else(|| Long(n.clone()), Word);
        stored.integers().iter().map(compact).collect()
    }

    fn export(&self, row: Vec<Compact>) -> Coefficients {
        Coefficients::Integers(row.into_iter().map(Compact::into_integer).collect())
    }

    fn ratio(&self, a: &Compact, lead: &Compact) -> Scalar {
        a.with(|a| lead.with(|lead| self.0.ratio(a, lead)))
    }

    fn affords(&self, row: &[Compact]) -> bool {
        self.0.bits == u32::MAX
            || row
                .iter()
                .all(|a| a.with(Integer::significant_bits) <= self.0.bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    /// Integers around the ends of a word, and small ones.
    fn integers() -> impl Strategy<Value = Integer> {
        (
            -3..4,
            prop::sample::select(vec![0u32, 5, 31, 32, 62, 63, 64, 130]),
            -2..3,
        )
            .prop_map(|(a, shift, b)| (Integer::from(a) << shift) + b)
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), cases: 2000, ..ProptestConfig::default() })]
        #[test]
        fn words_compute_what_long_integers_do(mut long in [integers(), integers(), integers()]) {
            let (words, z) = (CompactIntegers::UNBOUNDED, Integers::UNBOUNDED);
            let mut compact = long.clone().map(Compact::of);
            let ([a, b, c], [x, y, w]) = (&mut compact, &mut long);
            words.subtract_product(a, b, c);
            z.subtract_product(x, y, w);
            words.multiply(b, c);
            z.multiply(y, w);
            if *w > 0 && *y != 0 {
                prop_assert_eq!(words.cancel(b, c).map(Compact::into_integer), z.cancel(y, w));
            }
            if *x != 0 {
                words.normalize(&mut compact);
                z.normalize(&mut long);
            }
            prop_assert_eq!(compact.map(Compact::into_integer), long);
        }
    }
}
