//! The finest grading for which some polynomials are homogeneous.
//!
//! It is the kernel of the differences of their exponents. One random element of that kernel modulo a prime tells nearly
//! all degrees apart, and those that it does not are merely taken for one.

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
/// The products that the echelon form does in a nanosecond, and the nanoseconds that reading an exponent takes.
const ECHELON_RATE: usize = 8;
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
