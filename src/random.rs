//! A small seeded generator (SplitMix64, by Steele, Lea and Flood). No proof rests on its quality.

use std::sync::Arc;

/// What a stream is drawn for. Each purpose has a stream of its own, so that no step shifts the choices of another.
///
/// A witness or an element that a method prints can depend on its stream. So the numbers stay, and a new purpose goes last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// The values of independent variables, for a special fibre.
    FibrePoints,
    /// The elements whose minimal polynomials split a generic fibre.
    FibreElements,
    /// The work modulo one prime of a lift, in a branch for that prime.
    Image,
    /// The elements that may generate an algebra over a small field, in a branch for each attempt.
    PrimitiveElement,
    /// The combinations of rows that F4 reduces in place of the rows.
    RowCombinations,
    MinimalPolynomial = 10,
    /// The test whether a linear form separates the points.
    Separation,
    Splitting,
    Parametrisation,
    FixedSpace,
    Tower,
    /// A look at one fibre that only chooses a route.
    Estimate,
    MultiplePoints = 18,
    Monico = 20,
    Li,
    Gtz,
    Abbott,
    /// The changes of coordinates that may give Noether position.
    Noether,
    /// The fibres and forms by which `verify` tests a prime.
    Verification,
    /// The values of the parameters at which a trace is learnt or a fibre is looked at, in a branch for each site.
    Sites,
    Interpolation,
    /// The point at which an interpolated function is compared with a new value.
    Confirmation,
    /// The combinations of generators that make a complete intersection.
    Linkage,
    /// The slices that bound the number of conjugates of a prime.
    Absolute,
}

/// Where primes, points and combinations come from. The default is fair. A test puts bad luck first, to show that luck
/// decides only how long the work takes.
#[derive(Clone, Default)]
pub struct Chance {
    /// The primes that come before the usual ones, in every sequence of primes.
    pub first_primes: Arc<[u32]>,
    /// How many of the first words of each stream are mostly zero.
    pub dull_words: u32,
    /// Whether exact arithmetic gets no first look, so that even small problems are interpolated.
    pub loses_first_turn: bool,
}

impl Chance {
    pub fn stream(&self, seed: u64, purpose: Purpose) -> Rng {
        Rng {
            dull_words: self.dull_words,
            ..Rng::new(seed).branch(purpose as u64)
        }
    }
}

/// A stream of pseudo-random numbers.
#[derive(Clone, Debug)]
pub struct Rng {
    state: u64,
    /// The words to come of which seven in eight are zero.
    dull_words: u32,
}

impl Rng {
    pub fn new(seed: u64) -> Rng {
        Rng {
            state: seed,
            dull_words: 0,
        }
    }

    fn fair_word(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    pub fn word(&mut self) -> u64 {
        let word = self.fair_word();
        if self.dull_words == 0 {
            return word;
        }
        self.dull_words -= 1;
        if word & 7 == 0 { word } else { 0 }
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.word()) * u128::from(bound)) >> 64) as u64
    }

    /// A number in `-radius..=radius`.
    pub fn around_zero(&mut self, radius: u64) -> i64 {
        self.below(2 * radius + 1) as i64 - radius as i64
    }

    /// One of many independent streams, chosen by its number and not by the sequence of the calls.
    pub fn branch(mut self, index: u64) -> Rng {
        // Later branches are less dull, so that a caller who takes one after another meets a fair one at last.
        let fading = u32::try_from(index).map_or(u32::MAX, |index| index.saturating_mul(4));
        Rng {
            dull_words: self.dull_words.saturating_sub(fading),
            ..Rng::new(self.fair_word() ^ index).fork()
        }
    }

    /// An independent stream, for a thread or a subtask.
    pub fn fork(&mut self) -> Rng {
        Rng {
            state: self.fair_word(),
            dull_words: self.dull_words,
        }
    }
}
