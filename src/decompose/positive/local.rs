//! Primary components from the neighbourhood of one prime P, with no basis of the whole ideal.
//!
//! With a P-primary ideal added, an ideal inside P has the zeros of P alone. Its basis is far smaller than that of the
//! ideal, and its hull is P-primary.

use super::substitution::product;
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::ideal::{self, Cone};
use crate::poly::{Basis, Ideal, Polynomial};

/// The P-primary part of generators whose radical is P.
pub fn primary_part(generators: Vec<Polynomial>, prime: &Basis, cx: &Context) -> Result<Basis> {
    let ring = prime.ring();
    let ideal = Ideal::new(ring, generators);
    let variables: Vec<Polynomial> = (0..ring.width()).map(|x| ring.variable(x)).collect();
    let vanishes = ideal::members(prime, &variables)?;
    let divisors: Vec<usize> = (0..ring.width()).filter(|&x| !vanishes[x]).collect();
    let cone = Cone::new(&ideal, &[], &divisors)?;
    let basis = if cone.is_homogenised() || divisors.is_empty() {
        engine::groebner(&ideal, cx)?
    } else {
        cone.finish(cx)?.0
    };
    ideal::hull(&basis, cx)
}

/// The component of an ideal I at a minimal prime, one layer after another.
///
/// The P-primary parts Q of I + P, I + P², ... follow from each other as that of I + PQ. Once that is Q again, Nakayama's
/// lemma says that Q is I at P. Each step starts from a primary ideal, so it meets few embedded primes.
pub fn isolated_component(generators: &[Polynomial], prime: &Basis, cx: &Context) -> Result<Basis> {
    let ring = prime.ring();
    let few = |ideal: &Basis| ideal::Presented::with_basis(ideal, &[]).few_generators(cx);
    let (elements, mut primary) = (few(prime)?, prime.clone());
    loop {
        let mut next = generators.to_vec();
        for f in few(&primary)? {
            for g in &elements {
                next.push(product(ring, &f, g, cx)?);
            }
        }
        let smaller = primary_part(next, prime, cx)?;
        if smaller == primary {
            return Ok(primary);
        }
        primary = smaller;
    }
}
