//! Invariants of monomial ideals by Bigatti's pivot algorithm.
//!
//! For a monomial p, the sequence 0 -> R/(I : p) -> R/I -> R/(I + p) -> 0 is exact, and ideals in disjoint variables
//! give a tensor product. Monomials are sparse and exponents are never counted up to, so neither thousands of
//! variables nor exponents near 2^31 cost anything.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The variables of a monomial in rising order, each with its positive exponent.
pub type Sparse = SmallVec<[(u32, u32); 4]>;

/// Ideals with fewer generators are cheaper to recompute than to look up.
const REMEMBERED_FROM: usize = 8;

/// Something known about R/I that can be put together from the two rules above.
pub trait Invariant: Clone {
    /// The value for the zero ideal.
    fn of_zero() -> Self;
    /// The value for a monomial other than 1, which has the given degree.
    fn of_principal(m: &Sparse, degree: u64) -> Self;
    /// The value for the sum of two ideals in disjoint variables.
    fn product(self, other: Self) -> Self;
    /// The value for I from those for I + p and I : p, where p has the given degree.
    fn join(sum: Self, quotient: Self, degree: u64) -> Self;
}

pub fn sparse(m: &[u32]) -> Sparse {
    sparse_from(m.iter().copied())
}

pub fn sparse_from(exponents: impl Iterator<Item = u32>) -> Sparse {
    (0..).zip(exponents).filter(|&(_, e)| e > 0).collect()
}

/// The invariant of the proper ideal with these minimal generators, in variables of these degrees.
pub fn evaluate<T: Invariant>(generators: Vec<Sparse>, weights: &[u64]) -> T {
    Pivoting {
        weights,
        scratch: vec![0; weights.len()],
        known: FxHashMap::default(),
    }
    .any(generators)
}

struct Pivoting<'a, T> {
    weights: &'a [u64],
    /// One number for each variable, all zero between uses.
    scratch: Vec<u32>,
    known: FxHashMap<Vec<Sparse>, T>,
}

impl<T: Invariant> Pivoting<'_, T> {
    fn degree(&self, m: &[(u32, u32)]) -> u64 {
        m.iter()
            .map(|&(x, e)| self.weights[x as usize] * u64::from(e))
            .sum()
    }

    fn any(&mut self, generators: Vec<Sparse>) -> T {
        let parts = self.components(generators);
        parts
            .into_iter()
            .map(|part| self.connected(part))
            .reduce(T::product)
            .unwrap_or_else(T::of_zero)
    }

    fn connected(&mut self, generators: Vec<Sparse>) -> T {
        if let [only] = &generators[..] {
            return T::of_principal(only, self.degree(only));
        }
        if let Some(value) = self.known.get(&generators) {
            return value.clone();
        }
        let (x, e) = self.pivot(&generators);
        let mut sum: Vec<Sparse> = generators
            .iter()
            .filter(|m| exponent(m, x) < e)
            .cloned()
            .collect();
        sum.push(Sparse::from_slice(&[(x, e)]));
        let (sum, quotient) = (self.any(sum), self.any(quotient(&generators, x, e)));
        let value = T::join(sum, quotient, self.degree(&[(x, e)]));
        if generators.len() >= REMEMBERED_FROM {
            self.known.insert(generators, value.clone());
        }
        value
    }

    /// A most frequent variable, with its median exponent among the generators that are not powers of it.
    /// Of several the middle one is taken, which cuts a chain in halves.
    fn pivot(&mut self, generators: &[Sparse]) -> (u32, u32) {
        let occurrences = || generators.iter().flatten().map(|&(x, _)| x as usize);
        occurrences().for_each(|x| self.scratch[x] += 1);
        let most = occurrences().map(|x| self.scratch[x]).max().unwrap_or(0);
        let frequent: Vec<usize> = occurrences()
            .filter(|&x| std::mem::take(&mut self.scratch[x]) == most)
            .collect();
        let x = frequent[frequent.len() / 2] as u32;
        let mixed = generators.iter().filter(|m| m.len() > 1);
        let mut exponents: Vec<u32> = mixed.map(|m| exponent(m, x)).filter(|&e| e > 0).collect();
        let middle = (exponents.len() - 1) / 2;
        (x, *exponents.select_nth_unstable(middle).1)
    }

    /// Groups the generators so that no two groups share a variable.
    fn components(&mut self, generators: Vec<Sparse>) -> Vec<Vec<Sparse>> {
        fn root(parents: &mut [usize], mut i: usize) -> usize {
            while parents[i] != i {
                parents[i] = parents[parents[i]];
                i = parents[i];
            }
            i
        }
        let mut parents: Vec<usize> = (0..generators.len()).collect();
        for (i, m) in generators.iter().enumerate() {
            for &(x, _) in m {
                let earlier = std::mem::replace(&mut self.scratch[x as usize], i as u32 + 1);
                if earlier > 0 {
                    let (a, b) = (
                        root(&mut parents, i),
                        root(&mut parents, earlier as usize - 1),
                    );
                    parents[a.max(b)] = a.min(b);
                }
            }
        }
        let mut parts = vec![Vec::new(); generators.len()];
        for (i, m) in generators.into_iter().enumerate() {
            m.iter().for_each(|&(x, _)| self.scratch[x as usize] = 0);
            parts[root(&mut parents, i)].push(m);
        }
        parts.retain(|part| !part.is_empty());
        parts
    }
}

fn exponent(m: &Sparse, x: u32) -> u32 {
    m.iter()
        .find(|power| power.0 == x)
        .map_or(0, |power| power.1)
}

pub fn divides(a: &Sparse, b: &Sparse) -> bool {
    let mut rest = b.iter();
    a.iter().all(|&(x, e)| {
        rest.find(|power| power.0 >= x)
            .is_some_and(|&(y, f)| x == y && e <= f)
    })
}

/// The minimal generators of I : x^e. Only a generator that loses x can come to divide another, and only one that
/// had less of x.
fn quotient(generators: &[Sparse], x: u32, e: u32) -> Vec<Sparse> {
    let lower = |m: &Sparse| {
        let powers = m
            .iter()
            .map(|&(y, f)| (y, if y == x { f.saturating_sub(e) } else { f }));
        let lowered: Sparse = powers.filter(|power| power.1 > 0).collect();
        let mask = lowered
            .iter()
            .fold(0u64, |mask, &(y, _)| mask | 1 << (y % 64));
        (exponent(m, x), mask, lowered)
    };
    let all: Vec<(u32, u64, Sparse)> = generators.iter().map(lower).collect();
    let freed: Vec<&(u32, u64, Sparse)> = all
        .iter()
        .filter(|(had, ..)| (1..=e).contains(had))
        .collect();
    let minimal = all.iter().filter(|(had, mask, m)| {
        *had >= e
            || !freed
                .iter()
                .any(|(more, bits, d)| more > had && bits & !mask == 0 && divides(d, m))
    });
    minimal.map(|(.., m)| m.clone()).collect()
}
