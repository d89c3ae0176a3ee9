//! The primes of top dimension in the support of M/I, for ideals I inside M.
//!
//! The elements g of M join I one after another. Each step is a cyclic module, whose support is that of I : g.

mod low_degrees;

use super::{isolated, primes};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::ideal;
use crate::poly::{Basis, Measure, Polynomial, measure_of_multiples};
use rug::Integer;

/// From so many terms on, a basis has high degrees that are worth avoiding.
const LONG_BASIS: usize = 1000;

/// An associated prime, with its share of the multiplicity of M/I: the length at the prime, times its degree.
#[derive(Clone)]
pub struct Missing {
    pub prime: Basis,
    pub share: Integer,
}

/// The primes of top dimension in the support of `outer`/`inner`, which has this measure.
pub fn support(
    inner: &Basis,
    outer: &Basis,
    measure: &Measure,
    cx: &Context,
) -> Result<Vec<Missing>> {
    // Associated primes of a cone are cones, and the only one of dimension zero is the vertex.
    if measure.dimension == 0 && ideal::is_homogeneous(inner) {
        let ring = inner.ring();
        let variables: Vec<Polynomial> = (0..ring.width()).map(|x| ring.variable(x)).collect();
        return Ok(vec![Missing {
            prime: Basis::from_reduced(ring, &variables),
            share: measure.degree.clone(),
        }]);
    }
    let is_long = inner.terms() >= LONG_BASIS;
    let soon = is_long.then(|| low_degrees::support(inner, outer, measure, cx));
    let missing = match soon.transpose()?.flatten() {
        Some(missing) => missing,
        None => by_whole_quotients(inner, outer, measure, cx)?,
    };
    if missing.iter().map(|known| &known.share).sum::<Integer>() != measure.degree {
        return Err(Error::internal(
            "the embedded primes do not account for the multiplicity",
        ));
    }
    Ok(missing)
}

fn by_whole_quotients(
    inner: &Basis,
    outer: &Basis,
    measure: &Measure,
    cx: &Context,
) -> Result<Vec<Missing>> {
    let mut missing: Vec<Missing> = Vec::new();
    let (mut inner, mut left) = (inner.clone(), measure.degree.clone());
    for (i, lead) in outer.leading_monomials().enumerate() {
        // The step has at least the dimension of these multiples.
        if measure_of_multiples(inner.leading_monomials(), lead).dimension < measure.dimension {
            continue;
        }
        let g = outer.polynomial(i);
        let quotient = match annulling(&missing, &g, &inner)? {
            Some(known) => {
                let prime = missing[known].prime.clone();
                missing[known].share += prime.measure().degree;
                prime
            }
            None => {
                let quotient = ideal::quotient(&inner, &g, cx)?;
                add_shares(&mut missing, &quotient, cx)?;
                quotient
            }
        };
        left -= quotient.measure().degree;
        if left <= 0 {
            break;
        }
        inner = ideal::sum_with_quotient(&inner, &g, &quotient, cx)?;
    }
    Ok(missing)
}

/// The place of a known prime that takes `g` into the ideal. It is then the whole quotient, which has its dimension.
fn annulling(known: &[Missing], g: &Polynomial, ideal: &Basis) -> Result<Option<usize>> {
    let (ring, lead) = (ideal.ring(), g.monomials().get(0));
    let may_annul = |m: &[u32]| {
        let product: Vec<u32> = m.iter().zip(lead).map(|(a, b)| a + b).collect();
        ideal::is_leading(ideal, &product)
    };
    for (place, Missing { prime, .. }) in known.iter().enumerate() {
        if prime.leading_monomials().all(may_annul) {
            let products: Result<Vec<_>> =
                prime.polynomials().iter().map(|f| ring.mul(f, g)).collect();
            if !ideal::members(ideal, &products?)?.contains(&false) {
                return Ok(Some(place));
            }
        }
    }
    Ok(None)
}

/// Adds the primes of top dimension of an ideal, with the degrees of their components.
fn add_shares(missing: &mut Vec<Missing>, ideal: &Basis, cx: &Context) -> Result<()> {
    if let Some(known) = missing.iter_mut().find(|known| known.prime == *ideal) {
        known.share += ideal.measure().degree;
        return Ok(());
    }
    let primes = primes::above(ideal, ideal.measure().dimension, cx)?;
    let shares = isolated::degrees(ideal, &primes, cx)?;
    for (prime, share) in primes.into_iter().zip(shares) {
        match missing.iter_mut().find(|known| known.prime == prime) {
            Some(known) => known.share += share,
            None => missing.push(Missing { prime, share }),
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::tests::{hostile, read};

    fn basis(field: &str, generators: &str) -> Basis {
        let ideal = read(&format!(
            "ring r = {field},(x,y,z,w),dp; ideal I = {generators};"
        ));
        ideal::basis(&ideal, &Context::default()).unwrap()
    }

    fn sorted(missing: Vec<Missing>) -> Vec<(Basis, Integer)> {
        let mut all: Vec<_> = missing
            .into_iter()
            .map(|one| (one.prime, one.share))
            .collect();
        all.sort_by(|a, b| a.0.compare(&b.0));
        all
    }

    #[test]
    fn low_degrees_find_what_whole_quotients_do() {
        // Two of the embedded primes have the top dimension, and one needs more than the first limit.
        for (surface, embedded) in [
            (
                "x*y-z*w",
                "ideal(x^2, z^3), ideal(x*y-z*w, x^9+y^9+z^8*w)^2, ideal(y, w, z)^4",
            ),
            (
                "x*y-z-1",
                "ideal(x^2, (z+1)^3), ideal(x*y-z-1, w^9+y^2+x)^2, ideal(x-1, y-1, z)^3",
            ),
        ] {
            for field in ["0", "32003"] {
                let outer = basis(field, surface);
                let inner = basis(field, &format!("intersect(ideal({surface}), {embedded})"));
                let gap = inner
                    .hilbert_series()
                    .minus(&outer.hilbert_series())
                    .measure();
                let whole =
                    sorted(by_whole_quotients(&inner, &outer, &gap, &Context::default()).unwrap());
                assert_eq!(whole.len(), 2);
                for cx in [Context::default(), hostile(&[2, 3], 0)] {
                    let low = low_degrees::support(&inner, &outer, &gap, &cx).unwrap();
                    assert_eq!(sorted(low.unwrap()), whole);
                }
            }
        }
    }
}
