//! SIMD kernels for arithmetic modulo a prime below 2^31.
//!
//! Each kernel is written once over [`lanes::Lanes`], and compiled for AVX-512, for AVX2 and portably. The best set
//! that the processor has is chosen at run time; `ZDECOMP_SIMD=avx2` or `portable` asks for a lesser one.

mod lanes;
mod lockstep;
mod modulus;
mod panels;
mod product;
mod sweep;
#[cfg(test)]
mod tests;
mod vector;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use lockstep::{ABREAST, Abreast, add_multiple};
pub use modulus::Modulus;
pub use panels::Panels;
pub use product::multiply_add;
pub use sweep::{BATCH, BUNDLE_ROWS, Batch, Bundle, MonicRow};
pub use vector::{add_scaled, dot};

use lanes::{Lanes, Portable};
use std::sync::OnceLock;

/// An instruction set. A value exists only if the processor has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Isa(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(test)]
    Wide,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// A computation that can run on any instruction set.
trait Kernel {
    type Output;
    /// Implementations are `inline(always)`, so that they are compiled with the caller's target features.
    fn run<V: Lanes>(self) -> Self::Output;
}

/// Ordinary code, which the compiler vectorises by itself.
struct Plain<F>(F);

impl<T, F: FnOnce() -> T> Kernel for Plain<F> {
    type Output = T;

    #[inline(always)]
    fn run<V: Lanes>(self) -> T {
        self.0()
    }
}

impl Isa {
    /// Runs a closure, of which all that is inlined may use these instructions.
    #[inline]
    pub fn inlining<T>(self, work: impl FnOnce() -> T) -> T {
        self.run(Plain(work))
    }

    /// Every instruction set of this processor, the best one last.
    pub fn available() -> Vec<Isa> {
        let levels = [
            Some(Level::Portable),
            #[cfg(target_arch = "x86_64")]
            is_x86_feature_detected!("avx2").then_some(Level::Avx2),
            #[cfg(target_arch = "x86_64")]
            (is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512bw"))
                .then_some(Level::Avx512),
        ];
        levels.into_iter().flatten().map(Isa).collect()
    }

    pub fn best() -> Isa {
        static BEST: OnceLock<Isa> = OnceLock::new();
        *BEST.get_or_init(|| {
            let (all, wanted) = (
                Isa::available(),
                std::env::var("ZDECOMP_SIMD").unwrap_or_default(),
            );
            all.iter()
                .copied()
                .find(|isa| isa.name() == wanted)
                .unwrap_or(all[all.len() - 1])
        })
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
            #[cfg(test)]
            Level::Wide => "wide",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => "avx2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => "avx512",
        }
    }

    #[inline]
    fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            Level::Portable => kernel.run::<Portable<4>>(),
            #[cfg(test)]
            Level::Wide => kernel.run::<Portable<8>>(),
            // SAFETY: `available` makes this level only after detecting AVX2.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { x86::with_avx2(kernel) },
            // SAFETY: `available` makes this level only after detecting AVX-512F and BW.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { x86::with_avx512(kernel) },
        }
    }
}
