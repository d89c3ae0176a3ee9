//! Operations on two vectors of residues.

use super::lanes::Lanes;
use super::{Isa, Kernel, Modulus};

/// `target += factor * source`, over the shorter of the two.
pub fn add_scaled(isa: Isa, modulus: &Modulus, target: &mut [u32], source: &[u32], factor: u32) {
    let len = target.len().min(source.len());
    debug_assert!(
        [&target[..len], &source[..len], &[factor]]
            .iter()
            .all(|part| modulus.are_residues(part))
    );
    isa.run(AddScaled {
        modulus: *modulus,
        target: &mut target[..len],
        source: &source[..len],
        factor,
    });
}

/// A number congruent to the scalar product, over the shorter of the two.
pub fn dot(isa: Isa, a: &[u32], b: &[u32]) -> u128 {
    let len = a.len().min(b.len());
    debug_assert!(
        a[..len]
            .iter()
            .chain(&b[..len])
            .all(|entry| entry >> 31 == 0)
    );
    isa.run(Dot(&a[..len], &b[..len]))
}

struct AddScaled<'a> {
    modulus: Modulus,
    target: &'a mut [u32],
    source: &'a [u32],
    factor: u32,
}

#[inline(always)]
fn add_scaled_step<V: Lanes>(modulus: &Modulus, target: &mut [u32], source: &[u32], factor: V) {
    let (t, s) = (V::load_pairs(target), V::load_pairs(source));
    let even = s.mul_low(factor).add(t.and(V::splat(0xffff_ffff)));
    modulus
        .reduce(even, s.high().mul_low(factor).add(t.high()))
        .store_pairs(target);
}

impl Kernel for AddScaled<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let factor = V::splat_word(self.factor);
        let (mut targets, mut sources) = (
            self.target.chunks_exact_mut(2 * V::WIDTH),
            self.source.chunks_exact(2 * V::WIDTH),
        );
        for (target, source) in targets.by_ref().zip(sources.by_ref()) {
            add_scaled_step(&self.modulus, target, source, factor);
        }
        let (target, source) = (targets.into_remainder(), sources.remainder());
        if !target.is_empty() {
            let (mut t, mut s) = ([0; 16], [0; 16]);
            t[..target.len()].copy_from_slice(target);
            s[..source.len()].copy_from_slice(source);
            add_scaled_step(&self.modulus, &mut t, &s, factor);
            target.copy_from_slice(&t[..target.len()]);
        }
    }
}

struct Dot<'a>(&'a [u32], &'a [u32]);

impl Kernel for Dot<'_> {
    type Output = u128;

    /// Sums the two halves of the products apart, which is exact for fewer than 2^32 steps.
    #[inline(always)]
    fn run<V: Lanes>(self) -> u128 {
        let (mut left, mut right) = (
            self.0.chunks_exact(2 * V::WIDTH),
            self.1.chunks_exact(2 * V::WIDTH),
        );
        let (mut low, mut high) = (V::splat(0), V::splat(0));
        for (a, b) in left.by_ref().zip(right.by_ref()) {
            let (a, b) = (V::load_pairs(a), V::load_pairs(b));
            let sum = a.mul_low(b).add(a.high().mul_low(b.high()));
            (low, high) = (
                low.add(sum.and(V::splat(0xffff_ffff))),
                high.add(sum.high()),
            );
        }
        let (mut lows, mut highs) = ([0; 8], [0; 8]);
        low.store(&mut lows);
        high.store(&mut highs);
        let rest = left
            .remainder()
            .iter()
            .zip(right.remainder())
            .map(|(&a, &b)| u128::from(a) * u128::from(b));
        lows.iter()
            .zip(highs)
            .map(|(&low, high)| low as u128 + ((high as u128) << 32))
            .chain(rest)
            .sum()
    }
}
