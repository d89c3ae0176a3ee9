//! The finest grading for which some polynomials are homogeneous.
//!
//! It is the kernel of the differences of their exponents. One random element of that kernel modulo a prime tells nearly
//! all degrees apart, and those that it does not are merely taken for one.

use super::Ideal;
use crate::budget::Budget;
use crate::error::Result;
use crate::field::{Field, Fp};
use crate::linalg::{ECHELON_RATE, Echelon, Matrix};
use crate::random::Rng;

const PRIME: u32 = 1_000_000_007;
/// The differences that join the echelon form together.
const BATCH: usize = 256;
/// The nanoseconds that reading an exponent takes.
const EXPONENT_COST: usize = 4;

/// A degree for each variable, modulo the prime. The default gives them all the degree zero.
#[derive(Default)]
pub struct Grading(Vec<u32>);

impl Grading {
    /// The grading in which the monomials of each pair have one degree, unless its rank is less than `least_rank`.
    pub fn of_pairs<M: Iterator<Item = u32>>(
        width: usize,
        pairs: impl Iterator<Item = (M, M)>,
        least_rank: usize,
        budget: &Budget,
    ) -> Result<Option<Grading>> {
        let k = Fp::new(PRIME);
        let (mut space, mut pairs) = (Echelon::new(&k, width), pairs.peekable());
        while space.rank() + least_rank <= width && pairs.peek().is_some() {
            budget.spend((BATCH * width * (EXPONENT_COST + width / ECHELON_RATE)) as u64)?;
            let difference = |(m, n): (M, M)| -> Vec<u32> {
                let both = m.zip(n);
                both.map(|(a, b)| k.int(i64::from(a) - i64::from(b)))
                    .collect()
            };
            space.insert(&Matrix::from_rows(
                width,
                pairs.by_ref().take(BATCH).map(difference),
            ));
        }
        if space.rank() + least_rank > width {
            return Ok(None);
        }
        let (mut degrees, mut rng) = (vec![0; width], Rng::new(0));
        for row in space.finish().kernel(&k).rows() {
            k.add_scaled(&mut degrees, row, &k.random(&mut rng, 0));
        }
        Ok(Some(Grading(degrees)))
    }

    /// That of some generators.
    pub fn of(ideal: &Ideal, budget: &Budget) -> Result<Grading> {
        let pairs = ideal.generators.iter().flat_map(|f| {
            let all = f.monomials().iter().map(|m| m.iter().copied());
            all.clone().zip(all.skip(1))
        });
        Ok(Grading::of_pairs(ideal.ring.width(), pairs, 1, budget)?.unwrap_or_default())
    }

    pub fn degree(&self, exponents: impl Iterator<Item = u32>) -> u32 {
        let products = exponents
            .zip(&self.0)
            .map(|(e, &degree)| u128::from(u64::from(e) * u64::from(degree)));
        (products.sum::<u128>() % u128::from(PRIME)) as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::tests::read;

    fn degrees(generators: &str) -> [u32; 3] {
        let ideal = read(&format!("ring r = 7,(a,b,c,d),dp; ideal I = {generators};"));
        let grading = Grading::of(&ideal, &Budget::default()).unwrap();
        [[1, 0, 0, 1], [0, 1, 1, 0], [1, 0, 1, 0]].map(|m| grading.degree(m.into_iter()))
    }

    #[test]
    fn terms_of_one_polynomial_alone_share_their_degree() {
        let [ad, bc, ac] = degrees("a*c-b^2, b*d-c^2");
        assert!(ad == bc && ad != ac);
        let [ad, _, ac] = degrees("a*c-b^2, b*d-c^2, a^2-d^2");
        assert!(ad == ac && ad != 0);
        assert_eq!(degrees("a*c-b^2, b*d-c^2, a^2-d^2, a-1"), [0; 3]);
    }
}
