//! The prime fields of order below 2^31, on residues in `0..p`.

use super::{AnyField, Coefficients, Field, Scalar};
use crate::kernel::{self, Isa, Modulus};
use crate::random::Rng;
use rug::{Integer, Rational};
use std::borrow::Cow;

/// The limbs of an integer that enter its residue together.
const LIMBS: usize = 4;

/// The field with `p` elements, for a prime `p < 2^31`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fp {
    p: u32,
    /// floor((2^64 - 1) / p), for Barrett reduction.
    reciprocal: u64,
    /// The residues of the first powers of 2^64, from the zeroth on.
    radix: [u32; LIMBS + 2],
    modulus: Modulus,
}

impl Fp {
    /// The caller guarantees that `p` is a prime below 2^31.
    pub fn new(p: u32) -> Fp {
        debug_assert!((2..1 << 31).contains(&p));
        let mut k = Fp {
            p,
            reciprocal: u64::MAX / u64::from(p),
            radix: [1; LIMBS + 2],
            modulus: Modulus::new(p),
        };
        let radix = k.add(&k.reduce(u64::MAX), &1);
        for i in 1..k.radix.len() {
            k.radix[i] = k.mul(&k.radix[i - 1], &radix);
        }
        k
    }

    pub fn p(&self) -> u32 {
        self.p
    }

    pub fn modulus(&self) -> &Modulus {
        &self.modulus
    }

    #[inline]
    pub fn reduce(&self, x: u64) -> u32 {
        let quotient = ((u128::from(x) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = (x - quotient * u64::from(self.p)) as u32;
        rest.min(rest.wrapping_sub(self.p))
    }

    /// Horner's rule on several limbs at once. GMP would work out its constants anew in each call.
    pub fn integer(&self, n: &Integer) -> u32 {
        let term = |limb: u64, i: usize| u128::from(limb) * u128::from(self.radix[i]);
        let sum = |limbs: &[u64]| -> u128 {
            (limbs.iter().zip(0..))
                .map(|(&limb, i)| term(limb, i))
                .sum()
        };
        let (groups, top) = n.as_limbs().as_chunks::<LIMBS>();
        let value = groups.iter().rfold(sum(top), |value, group| {
            sum(group) + term(value as u64, LIMBS) + term((value >> 64) as u64, LIMBS + 1)
        });
        let high = self.mul(&self.reduce((value >> 64) as u64), &self.radix[1]);
        let residue = self.add(&self.reduce(value as u64), &high);
        if n.is_negative() {
            self.neg(&residue)
        } else {
            residue
        }
    }

    /// The residue of a fraction, unless `p` divides its denominator.
    pub fn rational(&self, q: &Rational) -> Option<u32> {
        let denominator = self.integer(q.denom());
        (denominator != 0).then(|| self.div(&self.integer(q.numer()), &denominator))
    }
}

impl Field for Fp {
    type Element = u32;

    fn zero(&self) -> u32 {
        0
    }

    fn one(&self) -> u32 {
        1
    }

    #[inline]
    fn is_zero(&self, a: &u32) -> bool {
        *a == 0
    }

    #[inline]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        (a + b).min((a + b).wrapping_sub(self.p))
    }

    #[inline]
    fn sub(&self, a: &u32, b: &u32) -> u32 {
        a.wrapping_sub(*b)
            .min(a.wrapping_sub(*b).wrapping_add(self.p))
    }

    #[inline]
    fn neg(&self, a: &u32) -> u32 {
        self.sub(&0, a)
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        self.reduce(u64::from(*a) * u64::from(*b))
    }

    fn inverse(&self, a: &u32) -> u32 {
        let (mut r0, mut r1, mut s0, mut s1) = (self.p, *a, 0i64, 1i64);
        while r1 > 1 {
            let quotient = r0 / r1;
            (r0, r1, s0, s1) = (r1, r0 - quotient * r1, s1, s0 - i64::from(quotient) * s1);
        }
        (if s1 < 0 { s1 + i64::from(self.p) } else { s1 }) as u32
    }

    fn int(&self, n: i64) -> u32 {
        n.rem_euclid(i64::from(self.p)) as u32
    }

    fn random(&self, rng: &mut Rng, _spread: u32) -> u32 {
        rng.below(u64::from(self.p)) as u32
    }

    fn any(&self) -> AnyField {
        AnyField::Word(*self)
    }

    fn element(&self, a: &Scalar) -> u32 {
        a.word()
    }

    fn scalar(&self, a: &u32) -> Scalar {
        Scalar::Small(i64::from(*a))
    }

    fn pack(&self, monic: Vec<u32>) -> Coefficients {
        Coefficients::Words(monic)
    }

    fn unpack<'a>(&self, stored: &'a Coefficients) -> Cow<'a, [u32]> {
        match stored {
            Coefficients::Words(words) => Cow::Borrowed(words),
            other => (0..other.len()).map(|i| other.get(i).word()).collect(),
        }
    }

    fn add_scaled(&self, target: &mut [u32], source: &[u32], factor: &u32) {
        if *factor != 0 {
            kernel::add_scaled(Isa::best(), &self.modulus, target, source, *factor);
        }
    }

    fn scale(&self, target: &mut [u32], factor: &u32) {
        // Shoup's multiplication needs only 32-bit products, and vectorises.
        let scaled = ((u64::from(*factor) << 32) / u64::from(self.p)) as u32;
        for entry in target {
            let quotient = ((u64::from(*entry) * u64::from(scaled)) >> 32) as u32;
            let rest = entry
                .wrapping_mul(*factor)
                .wrapping_sub(quotient.wrapping_mul(self.p));
            *entry = rest.min(rest.wrapping_sub(self.p));
        }
    }

    fn dot(&self, a: &[u32], b: &[u32]) -> u32 {
        (kernel::dot(Isa::best(), a, b) % u128::from(self.p)) as u32
    }
}
