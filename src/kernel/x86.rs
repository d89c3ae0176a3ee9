//! The vector operations in AVX2 and AVX-512.
//!
//! SAFETY, for every block below: the two vector types are private, and are used only inside `with_avx2` and
//! `with_avx512`, whose callers have detected the instructions. Loads and stores go through slices cut to size.

use super::Kernel;
use super::lanes::Lanes;
use std::arch::x86_64::*;

#[target_feature(enable = "avx2")]
pub fn with_avx2<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx2>()
}

#[target_feature(enable = "avx512f,avx512bw")]
pub fn with_avx512<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx512>()
}

#[derive(Clone, Copy)]
struct Avx2(__m256i);

impl Lanes for Avx2 {
    const WIDTH: usize = 4;
    const TILE_ROWS: usize = 5;
    const TILE_VECTORS: usize = 1;

    #[inline(always)]
    fn splat(x: i64) -> Self {
        Avx2(unsafe { _mm256_set1_epi64x(x) })
    }

    #[inline(always)]
    fn splat_word(x: u32) -> Self {
        Avx2(unsafe { _mm256_set1_epi32(x as i32) })
    }

    #[inline(always)]
    fn load(lanes: &[i64]) -> Self {
        Avx2(unsafe { _mm256_loadu_si256(lanes[..4].as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, lanes: &mut [i64]) {
        unsafe { _mm256_storeu_si256(lanes[..4].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn load_pairs(words: &[u32]) -> Self {
        Avx2(unsafe { _mm256_loadu_si256(words[..8].as_ptr().cast()) })
    }

    #[inline(always)]
    fn store_pairs(self, words: &mut [u32]) {
        unsafe { _mm256_storeu_si256(words[..8].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Avx2(unsafe { _mm256_add_epi64(self.0, other.0) })
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Avx2(unsafe { _mm256_sub_epi64(self.0, other.0) })
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Avx2(unsafe { _mm256_and_si256(self.0, other.0) })
    }

    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Avx2(unsafe { _mm256_mul_epi32(self.0, other.0) })
    }

    #[inline(always)]
    fn high(self) -> Self {
        Avx2(unsafe { _mm256_srli_epi64::<32>(self.0) })
    }

    #[inline(always)]
    fn pair_highs(self, other: Self) -> Self {
        Avx2(unsafe { _mm256_blend_epi32::<0xaa>(self.high().0, other.0) })
    }

    #[inline(always)]
    fn add_if_negative(self, other: Self) -> Self {
        Avx2(unsafe {
            _mm256_add_epi64(
                self.0,
                _mm256_and_si256(_mm256_cmpgt_epi64(_mm256_setzero_si256(), self.0), other.0),
            )
        })
    }

    #[inline(always)]
    fn add_to_negative_words(self, other: Self) -> Self {
        Avx2(unsafe { _mm256_min_epu32(self.0, _mm256_add_epi32(self.0, other.0)) })
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        unsafe { _mm256_testz_si256(self.0, self.0) == 1 }
    }

    #[inline(always)]
    fn add_words(self, other: Self) -> Self {
        Avx2(unsafe { _mm256_add_epi32(self.0, other.0) })
    }

    #[inline(always)]
    fn dot_halves(self, other: Self) -> Self {
        Avx2(unsafe { _mm256_madd_epi16(self.0, other.0) })
    }

    #[inline(always)]
    fn upper_halves(self) -> Self {
        Avx2(unsafe { _mm256_srai_epi32::<16>(self.0) })
    }
}

#[derive(Clone, Copy)]
struct Avx512(__m512i);

impl Lanes for Avx512 {
    const WIDTH: usize = 8;
    const TILE_ROWS: usize = 6;
    const TILE_VECTORS: usize = 2;

    #[inline(always)]
    fn splat(x: i64) -> Self {
        Avx512(unsafe { _mm512_set1_epi64(x) })
    }

    #[inline(always)]
    fn splat_word(x: u32) -> Self {
        Avx512(unsafe { _mm512_set1_epi32(x as i32) })
    }

    #[inline(always)]
    fn load(lanes: &[i64]) -> Self {
        Avx512(unsafe { _mm512_loadu_si512(lanes[..8].as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, lanes: &mut [i64]) {
        unsafe { _mm512_storeu_si512(lanes[..8].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn load_pairs(words: &[u32]) -> Self {
        Avx512(unsafe { _mm512_loadu_si512(words[..16].as_ptr().cast()) })
    }

    #[inline(always)]
    fn store_pairs(self, words: &mut [u32]) {
        unsafe { _mm512_storeu_si512(words[..16].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Avx512(unsafe { _mm512_add_epi64(self.0, other.0) })
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Avx512(unsafe { _mm512_sub_epi64(self.0, other.0) })
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Avx512(unsafe { _mm512_and_si512(self.0, other.0) })
    }

    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Avx512(unsafe { _mm512_mul_epi32(self.0, other.0) })
    }

    #[inline(always)]
    fn high(self) -> Self {
        Avx512(unsafe { _mm512_srli_epi64::<32>(self.0) })
    }

    #[inline(always)]
    fn pair_highs(self, other: Self) -> Self {
        Avx512(unsafe { _mm512_mask_blend_epi32(0xaaaa, self.high().0, other.0) })
    }

    #[inline(always)]
    fn add_if_negative(self, other: Self) -> Self {
        Avx512(unsafe { _mm512_min_epu64(self.0, _mm512_add_epi64(self.0, other.0)) })
    }

    #[inline(always)]
    fn add_to_negative_words(self, other: Self) -> Self {
        Avx512(unsafe { _mm512_min_epu32(self.0, _mm512_add_epi32(self.0, other.0)) })
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        unsafe { _mm512_test_epi64_mask(self.0, self.0) == 0 }
    }

    #[inline(always)]
    fn add_words(self, other: Self) -> Self {
        Avx512(unsafe { _mm512_add_epi32(self.0, other.0) })
    }

    #[inline(always)]
    fn dot_halves(self, other: Self) -> Self {
        Avx512(unsafe { _mm512_madd_epi16(self.0, other.0) })
    }

    #[inline(always)]
    fn upper_halves(self) -> Self {
        Avx512(unsafe { _mm512_srai_epi32::<16>(self.0) })
    }
}
