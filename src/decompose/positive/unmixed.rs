//! Cheap proofs that an ideal has no embedded primes.

use super::finding::Finding;
use super::slice;
use crate::context::Context;
use crate::error::Result;
use crate::ideal::{self, Presented, Specialisation};
use crate::poly::Basis;
use crate::random::Purpose;

/// The work that a proof by a slice may take, about 50 ms.
const SLICE_WORK: u64 = 50_000_000;
/// A basis with fewer terms is contracted over its own field about as soon as its image is.
const IMAGE_TERMS: usize = 1000;

/// Such an ideal is radical.
pub fn has_squarefree_leading_ideal(ideal: &Basis) -> bool {
    ideal.leading_monomials().flatten().all(|&e| e <= 1)
}

pub fn is_equidimensional(found: &[Finding]) -> bool {
    found.iter().all(|one| one.dimension == found[0].dimension)
}

/// A complete intersection has no embedded primes (Macaulay).
pub fn is_complete_intersection(ideal: &Presented, minimal: &[Finding]) -> bool {
    let dimension = ideal.ring().width() as i64 - ideal.generators().len() as i64;
    minimal
        .iter()
        .all(|found| found.dimension == dimension.max(0))
}

/// Whether the quotient is soon seen to be Cohen-Macaulay, which leaves no room for embedded primes.
pub fn is_shown_unmixed(ideal: &Basis, cx: &Context) -> Result<bool> {
    let codimension = ideal.ring().width() as i64 - ideal.measure().dimension;
    Ok(ideal::is_free(ideal)
        || ideal.len() as i64 == codimension
        || cx.within(SLICE_WORK, |cx| slice::is_cohen_macaulay(ideal, cx))? == Some(true))
}

/// Whether a long degrevlex basis has an image over a cheaper field that is its own hull. Its projective closure is flat
/// over the coefficients and has no component at infinity, so an associated prime of a lower dimension would leave one in
/// the image. That image need not be irreducible: if no saturation changes it, it is a contraction from some K(u).
pub fn has_unmixed_image(ideal: &Basis, cx: &Context) -> Result<bool> {
    if ideal.terms() < IMAGE_TERMS {
        return Ok(false);
    }
    let map = Specialisation::new(ideal.ring(), &mut cx.rng(Purpose::FibrePoints), cx);
    let is_cheaper = map.ring.field != ideal.ring().field;
    match map.basis(ideal).filter(|_| is_cheaper) {
        Some(image) => Ok(ideal::hull(&image, cx)? == image),
        None => Ok(false),
    }
}
