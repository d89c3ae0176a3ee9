//! Invariants of monomial ideals by Bigatti's pivot algorithm.
//!
//! For a monomial p, the sequence 0 -> R/(I : p) -> R/I -> R/(I + p) -> 0 is exact, and ideals in disjoint variables
//! give a tensor product. Monomials are sparse and exponents are never counted up to, so neither thousands of
//! variables nor exponents near 2^31 cost anything.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The variables of a monomial in rising order, each with its positive exponent.
pub type Sparse = SmallVec<[(u32, u32); 7]>;

/// Ideals with fewer generators are cheaper to recompute than to look up.
const REMEMBERED_FROM: usize = 8;

/// Something known about R/I that can be put together from the two rules above.
pub trait Invariant: Clone {
    /// The value for the zero ideal.
    fn of_zero() -> Self;
    /// The value with one more generator, which has the given degree and variables of its own.
    fn times_principal(self, m: &Sparse, degree: u64) -> Self;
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
        let roots = self.roots(&generators);
        if generators.len() > 1 && roots.iter().all(|&root| root == 0) {
            return self.connected(generators);
        }
        let mut sizes = vec![0; roots.len()];
        roots.iter().for_each(|&root| sizes[root] += 1);
        let (mut parts, mut value): (Vec<Vec<Sparse>>, _) = (Vec::new(), T::of_zero());
        // A generator that is alone needs no list. Otherwise its root's size gives way to the place of the list.
        for (i, (m, root)) in generators.into_iter().zip(roots).enumerate() {
            if i != root {
                parts[sizes[root]].push(m);
            } else if sizes[root] == 1 {
                value = value.times_principal(&m, self.degree(&m));
            } else {
                let mut part = Vec::with_capacity(std::mem::replace(&mut sizes[root], parts.len()));
                part.push(m);
                parts.push(part);
            }
        }
        parts
            .into_iter()
            .fold(value, |value, part| value.product(self.connected(part)))
    }

    /// The value for two or more generators that hang together.
    fn connected(&mut self, generators: Vec<Sparse>) -> T {
        let is_remembered = generators.len() >= REMEMBERED_FROM;
        if is_remembered && let Some(value) = self.known.get(&generators) {
            return value.clone();
        }
        let (x, e) = self.pivot(&generators);
        let mut sum = Vec::with_capacity(generators.len());
        let kept = generators.iter().filter(|m| exponent(m, x) < e);
        sum.extend(kept.map(|m| Sparse::from_slice(m)));
        sum.push(Sparse::from_slice(&[(x, e)]));
        let (sum, quotient) = (self.any(sum), self.any(quotient(&generators, x, e)));
        let value = T::join(sum, quotient, self.degree(&[(x, e)]));
        if is_remembered {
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

    /// For each generator, the first one that shared variables join it to.
    fn roots(&mut self, generators: &[Sparse]) -> Vec<usize> {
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
        for (i, m) in generators.iter().enumerate() {
            m.iter().for_each(|&(x, _)| self.scratch[x as usize] = 0);
            parents[i] = parents[parents[i]];
        }
        parents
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
        let (mut lowered, mut had) = (Sparse::from_slice(m), 0);
        if let Some(place) = m.iter().position(|power| power.0 == x) {
            had = m[place].1;
            if had > e {
                lowered[place].1 -= e;
            } else {
                lowered.remove(place);
            }
        }
        let mask = lowered
            .iter()
            .fold(0u64, |mask, &(y, _)| mask | 1 << (y % 64));
        (had, mask, lowered)
    };
    let all: Vec<(u32, u64, Sparse)> = generators.iter().map(lower).collect();
    let freed: Vec<&(u32, u64, Sparse)> = all
        .iter()
        .filter(|(had, ..)| (1..=e).contains(had))
        .collect();
    let is_minimal = |(had, mask, m): &(u32, u64, Sparse)| {
        *had >= e
            || !freed
                .iter()
                .any(|(more, bits, d)| more > had && bits & !mask == 0 && divides(d, m))
    };
    let verdicts: Vec<bool> = all.iter().map(is_minimal).collect();
    let minimal = all
        .into_iter()
        .zip(verdicts)
        .filter(|(_, is_minimal)| *is_minimal);
    minimal.map(|((.., m), _)| m).collect()
}
