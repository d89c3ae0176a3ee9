//! The few vector operations that the kernels need, and their portable form.

/// A vector of `WIDTH` signed 64-bit lanes. A lane can also hold a pair of 32-bit words, the first in its low half.
pub trait Lanes: Copy {
    const WIDTH: usize;
    /// The rows of a tile of the matrix product: as many as leave its sums in registers.
    const TILE_ROWS: usize;
    /// The vectors of pairs in one row of such a tile.
    const TILE_VECTORS: usize;

    fn splat(x: i64) -> Self;
    /// `x` in both halves of every lane.
    fn splat_word(x: u32) -> Self;
    fn load(lanes: &[i64]) -> Self;
    fn store(self, lanes: &mut [i64]);
    fn load_pairs(words: &[u32]) -> Self;
    fn store_pairs(self, words: &mut [u32]);
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    /// The full product of the low halves, read as signed.
    fn mul_low(self, other: Self) -> Self;
    /// The high half of each lane, moved to the low half under zeros.
    fn high(self) -> Self;
    /// The high halves of `self` and `other`, as pairs.
    fn pair_highs(self, other: Self) -> Self;
    /// Adds `other` in the lanes that are negative. Lanes of `other` are below 2^62, and no sum is negative.
    fn add_if_negative(self, other: Self) -> Self;
    /// Adds `other` to the 32-bit words that are negative. Words of `other` are below 2^31, and so are the sums.
    fn add_to_negative_words(self, other: Self) -> Self;
    fn is_zero(self) -> bool;
    /// The sums of 32-bit words, which wrap.
    fn add_words(self, other: Self) -> Self;
    /// In each word, the scalar product of its two signed 16-bit halves with those of `other`.
    fn dot_halves(self, other: Self) -> Self;
    /// The signed upper half of each word.
    fn upper_halves(self) -> Self;
}

/// Plain loops, which the compiler vectorises for the target's baseline. Tests take 8 lanes, to run the tiles of AVX-512
/// on any processor.
#[derive(Clone, Copy)]
pub struct Portable<const N: usize>([i64; N]);

impl<const N: usize> Portable<N> {
    #[inline(always)]
    fn zip(self, other: Self, operation: impl Fn(i64, i64) -> i64) -> Self {
        Portable(std::array::from_fn(|i| operation(self.0[i], other.0[i])))
    }

    #[inline(always)]
    fn zip_words(self, other: Self, operation: impl Fn(i32, i32) -> i32) -> Self {
        let word = |a: i64, b: i64| operation(a as i32, b as i32) as u32;
        self.zip(other, |a, b| pair(word(a, b), word(a >> 32, b >> 32)))
    }
}

#[inline(always)]
fn pair(low: u32, high: u32) -> i64 {
    i64::from(low) | i64::from(high) << 32
}

impl<const N: usize> Lanes for Portable<N> {
    const WIDTH: usize = N;
    const TILE_ROWS: usize = N - 2;
    const TILE_VECTORS: usize = N / 4;

    #[inline(always)]
    fn splat(x: i64) -> Self {
        Portable([x; N])
    }

    #[inline(always)]
    fn splat_word(x: u32) -> Self {
        Portable([pair(x, x); N])
    }

    #[inline(always)]
    fn load(lanes: &[i64]) -> Self {
        Portable(std::array::from_fn(|i| lanes[i]))
    }

    #[inline(always)]
    fn store(self, lanes: &mut [i64]) {
        lanes[..N].copy_from_slice(&self.0);
    }

    #[inline(always)]
    fn load_pairs(words: &[u32]) -> Self {
        let words = &words[..2 * N];
        Portable(std::array::from_fn(|i| {
            pair(words[2 * i], words[2 * i + 1])
        }))
    }

    #[inline(always)]
    fn store_pairs(self, words: &mut [u32]) {
        for (two, lane) in words[..2 * N].chunks_exact_mut(2).zip(self.0) {
            two.copy_from_slice(&[lane as u32, (lane >> 32) as u32]);
        }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, i64::wrapping_add)
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, i64::wrapping_sub)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        self.zip(other, |a, b| i64::from(a as i32) * i64::from(b as i32))
    }

    #[inline(always)]
    fn high(self) -> Self {
        self.zip(self, |a, _| (a as u64 >> 32) as i64)
    }

    #[inline(always)]
    fn pair_highs(self, other: Self) -> Self {
        self.zip(other, |a, b| pair((a >> 32) as u32, (b >> 32) as u32))
    }

    #[inline(always)]
    fn add_if_negative(self, other: Self) -> Self {
        self.zip(other, |a, b| a + (a >> 63 & b))
    }

    #[inline(always)]
    fn add_to_negative_words(self, other: Self) -> Self {
        self.zip_words(other, |a, b| {
            (a as u32).min(a.wrapping_add(b) as u32) as i32
        })
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.0 == [0; N]
    }

    #[inline(always)]
    fn add_words(self, other: Self) -> Self {
        self.zip_words(other, i32::wrapping_add)
    }

    #[inline(always)]
    fn dot_halves(self, other: Self) -> Self {
        self.zip_words(other, |a, b| {
            i32::from(a as i16) * i32::from(b as i16) + (a >> 16) * (b >> 16)
        })
    }

    #[inline(always)]
    fn upper_halves(self) -> Self {
        self.zip_words(self, |a, _| a >> 16)
    }
}
