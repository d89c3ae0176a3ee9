//! Reduction of signed 64-bit sums modulo p, in vector lanes and without division.

use super::lanes::Lanes;

/// The constants of a prime below 2^31. "Centred" means between -p/2 and p/2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Modulus {
    p: u32,
    /// 2^32 and 2^64 modulo p, centred.
    radix: [u32; 2],
    /// 1/p modulo 2^32, for odd p.
    inverse: u32,
    /// How many products of centred residues can be added to a folded sum, leaving it below 2^63 - 2^32 in size.
    run: u32,
}

impl Modulus {
    pub fn new(p: u32) -> Modulus {
        debug_assert!((2..1 << 31).contains(&p));
        let (wide, half) = (u64::from(p), u64::from(p / 2));
        let radix = (1 << 32) % wide;
        let inverse = (0..4).fold(p, |x, _| {
            x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x)))
        });
        let room = (1 << 63) - (1 << 33) - (half << 31);
        let run = (room / (half * half)).min(1 << 30) as u32;
        debug_assert!(
            run >= 2,
            "a lane holds a product with a residue that is not centred"
        );
        let plain = Modulus {
            p,
            radix: [0; 2],
            inverse,
            run,
        };
        Modulus {
            radix: [radix, radix * radix % wide].map(|r| plain.centred(r as u32)),
            ..plain
        }
    }

    #[inline(always)]
    pub fn p(&self) -> u32 {
        self.p
    }

    #[inline(always)]
    pub(super) fn run(&self) -> usize {
        self.run as usize
    }

    /// Whether all entries are below p, as every overflow bound of the kernels assumes.
    pub(super) fn are_residues(&self, entries: &[u32]) -> bool {
        entries.iter().all(|&entry| entry < self.p)
    }

    /// The centred form of a residue, in two's complement.
    #[inline(always)]
    pub(super) fn centred(&self, a: u32) -> u32 {
        if a > self.p / 2 {
            a.wrapping_sub(self.p)
        } else {
            a
        }
    }

    /// In the low half of each lane, the centred negative of the residue there.
    #[inline(always)]
    pub(super) fn negated_centred<V: Lanes>(&self, x: V) -> V {
        let half = V::splat(i64::from(self.p / 2));
        half.sub(x.and(V::splat(0xffff_ffff)))
            .add_if_negative(V::splat(i64::from(self.p)))
            .sub(half)
    }

    /// A congruent number of size at most 2^31 p/2 + 2^32.
    #[inline(always)]
    pub(super) fn fold<V: Lanes>(&self, x: V) -> V {
        x.high()
            .mul_low(V::splat_word(self.radix[0]))
            .add(x.and(V::splat(0xffff_ffff)))
    }

    /// Montgomery's reduction of 2^32 x: the high half is congruent to x, and strictly between -p and p.
    #[inline(always)]
    fn montgomery<V: Lanes>(&self, x: V) -> V {
        // x = 2^32 high + low with both parts signed, so `scaled` is at most 2^31 (p - 1) in size.
        let high = x.add(V::splat(1 << 31)).high();
        let scaled = high
            .mul_low(V::splat_word(self.radix[1]))
            .add(x.mul_low(V::splat_word(self.radix[0])));
        scaled.sub(
            scaled
                .mul_low(V::splat_word(self.inverse))
                .mul_low(V::splat_word(self.p)),
        )
    }

    /// The residues in `0..p` of two vectors of sums, as pairs.
    #[inline(always)]
    pub(super) fn reduce<V: Lanes>(&self, even: V, odd: V) -> V {
        if self.p == 2 {
            let parity = |x: V| {
                x.and(V::splat(1))
                    .mul_low(V::splat(1 << 16))
                    .mul_low(V::splat(1 << 16))
            };
            return parity(even).pair_highs(parity(odd));
        }
        let p = V::splat(i64::from(self.p) << 32 | i64::from(self.p));
        self.montgomery(even)
            .pair_highs(self.montgomery(odd))
            .add_to_negative_words(p)
    }
}
