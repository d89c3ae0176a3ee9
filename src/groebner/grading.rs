//! The finest grading for which some polynomials are homogeneous.
//!
//! It is the kernel of the differences of their exponents. One random element of that kernel modulo a prime tells nearly
//! all degrees apart, and those that it does not are merely taken for one.

use super::dense::ECHELON_RATE;
use super::halt::{Run, charge};
use super::store::Store;
use super::table::Id;
use crate::budget::Budget;
use crate::field::{Field, Fp};
use crate::linalg::{Echelon, Matrix};
use crate::random::Rng;

const PRIME: u32 = 1_000_000_007;
/// The differences that join the echelon form together.
const BATCH: usize = 256;
/// The nanoseconds that reading an exponent takes.
const EXPONENT_COST: usize = 4;

/// A degree for each variable, modulo the prime.
pub struct Grading(Vec<u32>);

impl Grading {
    /// The grading of the first `count` elements of a store, if it has a rank of two or more.
    pub fn of(store: &Store, count: u32, budget: &Budget) -> Run<Option<Grading>> {
        let (k, layout) = (Fp::new(PRIME), &store.table.layout);
        let (width, exponents) = (layout.width(), |id: Id| {
            layout.exponents(store.table.get(id))
        });
        let mut space = Echelon::new(&k, width);
        let mut terms = (0..count)
            .flat_map(|element| {
                store
                    .tail(element)
                    .iter()
                    .map(move |&id| (store.lead(element), id))
            })
            .peekable();
        while space.rank() + 2 <= width && terms.peek().is_some() {
            charge(
                budget,
                BATCH * width * (EXPONENT_COST + width / ECHELON_RATE),
            )?;
            let difference = |(lead, id): (Id, Id)| -> Vec<u32> {
                let both = exponents(lead).zip(exponents(id));
                both.map(|(a, b)| k.int(i64::from(a) - i64::from(b)))
                    .collect()
            };
            space.insert(&Matrix::from_rows(
                width,
                terms.by_ref().take(BATCH).map(difference),
            ));
        }
        if space.rank() + 2 > width {
            return Ok(None);
        }
        let (mut degrees, mut rng) = (vec![0; width], Rng::new(0));
        for row in space.finish().kernel(&k).rows() {
            k.add_scaled(&mut degrees, row, &k.random(&mut rng, 0));
        }
        Ok(Some(Grading(degrees)))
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
    use crate::groebner::layout::Layout;

    fn grading(generators: &str) -> Option<Grading> {
        let ideal = read(&format!("ring r = 7,(a,b,c,d),dp; ideal I = {generators};"));
        let mut store = Store::new(Layout::new(&ideal.ring.order, 4, 8).unwrap());
        for f in &ideal.generators {
            store.push_polynomial(&Fp::new(7), &ideal.ring, f).unwrap();
        }
        Grading::of(&store, ideal.generators.len() as u32, &Budget::default()).unwrap()
    }

    #[test]
    fn terms_of_one_polynomial_alone_share_their_degree() {
        let cubic = grading("a*c-b^2, b*d-c^2").unwrap();
        let degree = |m: [u32; 4]| cubic.degree(m.into_iter());
        assert_eq!(degree([1, 0, 0, 1]), degree([0, 1, 1, 0]));
        assert_ne!(degree([1, 0, 0, 1]), degree([1, 0, 1, 0]));
        assert!(grading("a*c-b^2, b*d-c^2, a^2-d^2").is_none());
    }
}
