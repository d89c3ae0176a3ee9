//! What special fibres prove about a generic one, with nothing interpolated.
//!
//! Let the algebra be finite and free over the local ring of a site. If the fibre there is reduced, the algebra is
//! étale, hence normal, and holds all its generic idempotents. So a generic piece of degree d shows as points of the fibre
//! whose degrees sum to d. If several fibres have no such sum in common, the generic fibre is a field.

use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::field::{FibreField, Field};
use crate::poly::factor;
use crate::proof::Evidence;
use crate::random::{Purpose, Rng};
use crate::univariate;
use rug::Integer;

/// The sites that are looked at. A few suffice if the Galois group is the symmetric one, and none if it has few cycles.
pub const SITES: usize = 14;

/// The sums of the degrees of the points, as bits, if a random linear form shows the fibre to be reduced.
fn sums_of_degrees(fibre: &Algebra<FibreField>, rng: &mut Rng) -> Result<Option<Integer>> {
    let (k, ring) = (&fibre.k, fibre.ring());
    let term = |x: usize| ring.scale(&ring.variable(x), &k.scalar(&k.random(rng, 0)));
    let terms: Vec<_> = fibre.staircase.variables().into_iter().map(term).collect();
    let form = terms
        .iter()
        .fold(ring.zero(), |sum, term| ring.add(&sum, term));
    let minimal = fibre.minimal_polynomial(&*fibre.map(&form)?, rng)?;
    if univariate::degree(&minimal) < fibre.degree() {
        return Ok(None);
    }
    let factors = factor::univariate(&k.any(), &univariate::scalars(k, &minimal))?;
    let is_reduced = factors.iter().all(|(_, e)| *e == 1);
    Ok(is_reduced.then(|| factor::sums_of_degrees(factors.iter().map(|(f, _)| f.degree()))))
}

/// Whether these fibres show a field. The algebra must be finite and free at each of their sites.
pub fn show_a_field(
    fibres: impl Iterator<Item = Result<Algebra<FibreField>>>,
    cx: &Context,
) -> Result<bool> {
    let (mut possible, mut rng) = (Integer::from(-1), cx.rng(Purpose::Tower));
    for (seen, fibre) in fibres.enumerate() {
        let Some(sums) = sums_of_degrees(&fibre?, &mut rng)? else {
            break;
        };
        possible &= sums;
        // The empty sum and the whole are always possible.
        if possible.count_ones() == Some(2) {
            cx.explain(|| format!("proof: {}", Evidence::Fibres { count: seen + 1 }));
            return Ok(true);
        }
    }
    Ok(false)
}
