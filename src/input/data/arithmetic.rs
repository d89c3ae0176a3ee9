//! Sums, products and powers of ideals, with the generators in the order that the systems give them.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::expand::{self, binomial};
use super::generators::{Generators, Listing};
use crate::input::fault::Outcome;
use crate::input::limits::{check_entries, check_expansion};
use crate::poly::Polynomial;

impl Generators {
    fn derived(&self, other: &Generators, given: Vec<Rc<Polynomial>>) -> Generators {
        // What is made from `given` is not what the system makes from a basis.
        let listing = |ideal: &Generators| match ideal.standard {
            Some(_) => Listing::Unknown,
            None => ideal.listing,
        };
        Generators {
            listing: listing(self).max(listing(other)),
            ..Generators::new(&self.space, given)
        }
    }

    pub fn sum(&self, other: &Generators) -> Outcome<Generators> {
        check_entries(self.given.len() + other.given.len())?;
        // A basis for degrevlex is worth computing, since the work on the sum starts from one anyway.
        if self.space.ring.order.is_degrevlex() {
            return Ok(Generators {
                listing: self.listing.max(other.listing),
                ..Generators::new(&self.space, [self.listed()?, other.listed()?].concat())
            });
        }
        Ok(self.derived(other, [&self.given[..], &other.given].concat()))
    }

    pub fn product(&self, other: &Generators) -> Outcome<Generators> {
        check_entries(self.given.len() * other.given.len())?;
        let pairs = self
            .given
            .iter()
            .flat_map(|f| other.given.iter().map(move |g| (f, g)));
        Ok(self.derived(other, self.products(pairs)?))
    }

    /// The products of `exponent` generators, each set of factors once.
    pub fn power(&self, exponent: u32) -> Outcome<Generators> {
        let ring = &self.space.ring;
        match (&self.given[..], exponent) {
            (_, 0) => return Ok(self.derived(self, vec![Rc::new(ring.one())])),
            ([], _) => return Ok(self.copy()),
            ([f], _) => {
                return Ok(self.derived(self, vec![Rc::new(expand::power(ring, f, exponent)?)]));
            }
            // This counts the products of all lower degrees too.
            (all, _) => check_entries(binomial(
                all.len() as f64 + f64::from(exponent),
                all.len() as f64,
            ) as usize)?,
        }
        let mut products = self.given.clone();
        let mut last_factors: Vec<usize> = (0..products.len()).collect();
        for _ in 1..exponent {
            let pairs = products
                .iter()
                .zip(&last_factors)
                .flat_map(|(f, &i)| self.given[i..].iter().map(move |g| (f, g)));
            products = self.products(pairs)?;
            last_factors = last_factors
                .iter()
                .flat_map(|&i| i..self.given.len())
                .collect();
        }
        Ok(self.derived(self, products))
    }

    fn products<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Rc<Polynomial>, &'a Rc<Polynomial>)>,
    ) -> Outcome<Vec<Rc<Polynomial>>> {
        let (ring, mut bytes) = (&self.space.ring, 0.0);
        let product = |(f, g): (&Rc<Polynomial>, &Rc<Polynomial>)| {
            let product = expand::product(ring, f, g)?;
            bytes += expand::bytes(ring, &product);
            check_expansion(bytes).map(|()| Rc::new(product))
        };
        pairs.map(product).collect()
    }

    /// Without zeros and repeated generators, as Singular leaves a sum or a product.
    pub fn compact(mut self) -> Generators {
        let ring = self.space.ring.clone();
        if self.given.iter().any(|f| {
            f.as_constant()
                .is_some_and(|c| !c.is_zero() && !ring.has_integers)
        }) {
            return self.derived(&self, vec![Rc::new(ring.one())]);
        }
        let (given, mut seen) = (std::mem::take(&mut self.given), FxHashSet::default());
        let mut shapes = FxHashMap::<_, usize>::default();
        given
            .iter()
            .for_each(|f| *shapes.entry(f.monomials()).or_default() += 1);
        // Over Z a multiple of a generator is no copy of it.
        let key = |f: &Rc<Polynomial>| {
            if ring.has_integers {
                (**f).clone()
            } else {
                ring.monic(f)
            }
        };
        let kept = given
            .iter()
            .filter(|f| !f.is_zero() && (shapes[f.monomials()] == 1 || seen.insert(key(f))));
        self.given = kept.cloned().collect();
        if self.given.is_empty() {
            self.given.push(Rc::new(ring.zero()));
        }
        self
    }
}
