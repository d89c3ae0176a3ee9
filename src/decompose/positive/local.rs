//! Primary components from the neighbourhood of one prime, with no basis of the whole ideal.
//!
//! With powers of the generators of a prime P added, an ideal inside P has the zeros of P alone. Its basis is far
//! smaller than that of the ideal, and its hull is P-primary.

use super::factors::power;
use crate::context::Context;
use crate::engine;
use crate::error::{Error, Result};
use crate::ideal::{self, Cone};
use crate::poly::{Basis, Ideal, Polynomial};

/// The P-primary part of the generators together with these powers of the elements of P's basis.
pub fn primary_part(
    generators: &[Polynomial],
    prime: &Basis,
    exponents: &[u32],
    cx: &Context,
) -> Result<Basis> {
    let ring = prime.ring();
    let mut ideal = Ideal::new(ring, generators.to_vec());
    for (f, &e) in prime.polynomials().iter().zip(exponents) {
        ideal.generators.push(power(ring, f, e, cx)?);
    }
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

/// An exponent that is about half as large again.
pub fn raised(exponent: u32) -> Result<u32> {
    exponent
        .checked_add((exponent / 2).max(1))
        .ok_or_else(Error::exponent_overflow)
}

/// The component at a minimal prime.
///
/// If each f^(e-1) lies in I + (f^e, ...) at P, then by Nakayama's lemma all these powers lie in I there, and adding them
/// has changed nothing.
pub fn isolated_component(generators: &[Polynomial], prime: &Basis, cx: &Context) -> Result<Basis> {
    let (ring, elements) = (prime.ring(), prime.polynomials());
    let mut exponents = vec![2; prime.len()];
    loop {
        let primary = primary_part(generators, prime, &exponents, cx)?;
        let lower = elements
            .iter()
            .zip(&exponents)
            .map(|(f, e)| power(ring, f, e - 1, cx));
        let are_inside = ideal::members(&primary, &lower.collect::<Result<Vec<_>>>()?)?;
        if !are_inside.contains(&false) {
            return Ok(primary);
        }
        for (exponent, _) in exponents
            .iter_mut()
            .zip(are_inside)
            .filter(|(_, is_inside)| !is_inside)
        {
            *exponent = raised(*exponent)?;
        }
    }
}
