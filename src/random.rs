//! A small seeded generator (SplitMix64, by Steele, Lea and Flood). No proof rests on its quality.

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
}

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

    /// One of many independent streams, chosen by its number and not by the sequence of the calls.
    pub fn branch(mut self, index: u64) -> Rng {
        Rng(self.word() ^ index).fork()
    }

    /// An independent stream, for a thread or a subtask.
    pub fn fork(&mut self) -> Rng {
        Rng(self.word())
    }
}
