//! A small seeded generator (SplitMix64, by Steele, Lea and Flood). No proof rests on its quality.

/// A stream of pseudo-random numbers.
#[derive(Clone, Debug)]
pub struct Rng(u64);

impl Rng {
    pub fn new(seed: u64) -> Rng {
        Rng(seed)
    }

    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.word()) * u128::from(bound)) >> 64) as u64
    }

    /// A number in `-radius..=radius`.
    pub fn around_zero(&mut self, radius: u64) -> i64 {
        self.below(2 * radius + 1) as i64 - radius as i64
    }

    /// An independent stream, for a thread or a subtask.
    pub fn fork(&mut self) -> Rng {
        Rng(self.word())
    }
}
