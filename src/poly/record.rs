//! Polynomials over any field, and structures of them, as words for a checkpoint.
//!
//! A list is its length and then its items, and a structure is its fields in their sequence. The ring is not stored.

use super::{Basis, Polynomial, Ring};
use crate::field::{Field, Scalar, Terms};
use rug::integer::Order;
use rug::{Integer, Rational};
use std::sync::Arc;

/// A value that can be stored as words, given the ring of its polynomials.
pub trait Record: Sized {
    fn write(&self, ring: &Ring, words: &mut Vec<u32>);
    /// The next value, unless the words run out or spell none.
    fn read(reader: &mut Reader) -> Option<Self>;

    fn words(&self, ring: &Ring) -> Vec<u32> {
        let mut words = Vec::new();
        self.write(ring, &mut words);
        words
    }
}

pub struct Reader<'a> {
    words: &'a [u32],
    pub ring: &'a Arc<Ring>,
}

impl Reader<'_> {
    /// The value that takes up all these words.
    pub fn whole<T: Record>(words: &[u32], ring: &Arc<Ring>) -> Option<T> {
        let mut reader = Reader { words, ring };
        reader.read().filter(|_| reader.words.is_empty())
    }

    pub fn read<T: Record>(&mut self) -> Option<T> {
        T::read(self)
    }
}

/// Stores a structure as its fields. Those after a semicolon only steer the work, and are read as their defaults.
macro_rules! record_of_fields {
    ($name:ident { $($field:ident),* $(; $($unstored:ident),*)? }) => {
        impl Record for $name {
            fn write(&self, ring: &Ring, words: &mut Vec<u32>) {
                $(self.$field.write(ring, words);)*
            }

            fn read(reader: &mut Reader) -> Option<Self> {
                Some($name { $($field: reader.read()?,)* $($($unstored: Default::default()),*)? })
            }
        }
    };
}
pub(crate) use record_of_fields;

/// Stores a type as another, given the conversions to it and back.
macro_rules! record_as {
    ($name:ty as $stored:ty, |$value:ident| $to:expr, |$back:pat_param, $ring:pat_param| $from:expr) => {
        impl Record for $name {
            fn write(&self, ring: &Ring, words: &mut Vec<u32>) {
                let $value = self;
                let stored: $stored = $to;
                stored.write(ring, words);
            }

            fn read(reader: &mut Reader) -> Option<Self> {
                let ($back, $ring): ($stored, _) = (reader.read()?, reader.ring);
                $from
            }
        }
    };
}

impl Record for u32 {
    fn write(&self, _: &Ring, words: &mut Vec<u32>) {
        words.push(*self);
    }

    fn read(reader: &mut Reader) -> Option<u32> {
        reader.words.split_off_first().copied()
    }
}

impl Record for () {
    fn write(&self, _: &Ring, _: &mut Vec<u32>) {}

    fn read(_: &mut Reader) -> Option<()> {
        Some(())
    }
}

impl<A: Record, B: Record> Record for (A, B) {
    fn write(&self, ring: &Ring, words: &mut Vec<u32>) {
        self.0.write(ring, words);
        self.1.write(ring, words);
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        Some((reader.read()?, reader.read()?))
    }
}

fn write_list<T: Record>(items: &[T], ring: &Ring, words: &mut Vec<u32>) {
    words.push(items.len() as u32);
    items.iter().for_each(|item| item.write(ring, words));
}

impl<T: Record> Record for Vec<T> {
    fn write(&self, ring: &Ring, words: &mut Vec<u32>) {
        write_list(self, ring, words);
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        (0..reader.read::<u32>()?).map(|_| reader.read()).collect()
    }
}

impl<T: Record> Record for Option<T> {
    fn write(&self, ring: &Ring, words: &mut Vec<u32>) {
        write_list(self.as_slice(), ring, words);
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        Some(reader.read::<Vec<T>>()?.pop())
    }
}

impl<T: Record> Record for Arc<T> {
    fn write(&self, ring: &Ring, words: &mut Vec<u32>) {
        T::write(self, ring, words);
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        reader.read().map(Arc::new)
    }
}

record_as!(Ring as (), |_ring| (), |(), ring| Some(Ring::clone(ring)));
record_as!(bool as u32, |flag| u32::from(*flag), |word, _| Some(
    word != 0
));
record_as!(
    u64 as (u32, u32),
    |n| (*n as u32, (*n >> 32) as u32),
    |(low, high), _| Some(u64::from(high) << 32 | u64::from(low))
);
record_as!(i64 as u64, |n| n.cast_unsigned(), |n, _| Some(
    n.cast_signed()
));
record_as!(usize as u64, |n| *n as u64, |n, _| n.try_into().ok());
record_as!(
    Integer as (bool, Vec<u32>),
    |n| (n.is_negative(), n.to_digits(Order::Lsf)),
    |(is_negative, digits), _| {
        let size = Integer::from_digits(&digits, Order::Lsf);
        Some(if is_negative { -size } else { size })
    }
);
record_as!(
    Basis as Vec<Polynomial>,
    |basis| basis.polynomials(),
    |all, ring| Some(Basis::from_reduced(ring, &all))
);

/// A term is its variables with their exponents, and its coefficient.
type Term = (Vec<(u32, u32)>, Scalar);

record_as!(
    Polynomial as Vec<Term>,
    |f| f
        .terms()
        .map(|(m, c)| (
            (0..)
                .zip(m.iter().copied())
                .filter(|&(_, e)| e > 0)
                .collect(),
            c.clone()
        ))
        .collect(),
    |terms, ring| {
        let dense = |(powers, c): Term| {
            let mut m = vec![0; ring.width()];
            for (x, e) in powers {
                *m.get_mut(x as usize)? = e;
            }
            Some((m, c))
        };
        Some(ring.collect(terms.into_iter().map(dense).collect::<Option<Vec<_>>>()?))
    }
);

/// A coefficient is the number of its kind, and then its parts.
impl Record for Scalar {
    fn write(&self, ring: &Ring, words: &mut Vec<u32>) {
        match self {
            Scalar::Small(n) => (0u32, *n).write(ring, words),
            Scalar::Rational(q) => {
                (1u32, (q.numer().clone(), q.denom().clone())).write(ring, words)
            }
            Scalar::Algebraic(coordinates) => (2u32, coordinates.clone()).write(ring, words),
            Scalar::Fraction(_) => (3u32, ring.field.fraction(self)).write(ring, words),
        }
    }

    fn read(reader: &mut Reader) -> Option<Scalar> {
        match reader.read::<u32>()? {
            0 => reader.read().map(Scalar::Small),
            1 => {
                let (numerator, denominator): (Integer, Integer) = reader.read()?;
                (!denominator.is_zero())
                    .then(|| Scalar::from_rational(Rational::from((numerator, denominator))))
            }
            2 => reader.read().map(Scalar::from_coordinates),
            3 => {
                let (k, (numerator, denominator)): (_, (Terms, Terms)) =
                    (&reader.ring.field, reader.read()?);
                let denominator =
                    Some(k.polynomial_in_parameters(denominator)).filter(|c| !c.is_zero())?;
                Some(k.div(&k.polynomial_in_parameters(numerator), &denominator))
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests;
