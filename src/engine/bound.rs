//! When one fibre bounds the quotient by an ideal from above. A fibre is taken modulo a prime, and at a point if the
//! field has parameters.

use crate::context::Context;
use crate::error::Result;
use crate::groebner::{self, Domain, Lesson};
use crate::poly::{Ideal, Order};
use crate::proof::Bound;

/// The reason, if there is one, why the quotient by some generators is no larger than their fibre. In `fibre` the
/// generators must keep all their terms, and `lesson` is its exact run.
pub fn bound(
    k: &impl Domain,
    fibre: &Ideal,
    lesson: &Lesson,
    cx: &Context,
) -> Result<Option<Bound>> {
    if lesson.is_regular {
        return Ok(Some(Bound::Regular));
    }
    if fibre.is_homogeneous() {
        return Ok(Some(Bound::Homogeneous));
    }
    Ok((lesson.basis.is_finite() && is_proper(k, fibre, cx)?).then_some(Bound::Proper))
}

/// Whether the top forms of the generators are shown to have no common zero.
pub fn is_proper(k: &impl Domain, fibre: &Ideal, cx: &Context) -> Result<bool> {
    let graded = fibre.ring.with_order(Order::degrevlex(fibre.ring.width()));
    let forms = fibre
        .generators
        .iter()
        .map(|f| graded.top_form(f))
        .collect();
    let found = groebner::sampled(k, &Ideal::new(&graded, forms), &cx.silent())?;
    // What random combinations give lies in the ideal, so a finite staircase is certain.
    Ok(found.unproven().is_finite())
}

/// Whether the generators are as many as the variables, and have a finite fibre. Each point of the fibre then lifts with
/// its multiplicity, so the quotient is no smaller than the fibre.
pub fn is_flat(ideal: &Ideal, lesson: &Lesson) -> bool {
    ideal.generators.len() == ideal.ring.width() && lesson.basis.is_finite()
}
