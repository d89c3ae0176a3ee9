//! A run of F4 that divides by variables as it goes, in the exact arithmetic of the field.

use super::backend::with_domain;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::groebner::{self, Divided, Division};
use crate::poly::Ideal;

/// An ideal that contains the homogeneous one, lies in its saturation by the divisors, and is saturated by the last
/// variable if that is one of them. The order must be degrevlex, with any positive weights.
pub fn divided(ideal: &Ideal, division: &Division, cx: &Context) -> Result<Divided> {
    let found =
        with_domain!(&ideal.ring.field, domain => groebner::divided(domain, ideal, division, cx));
    found?.ok_or_else(|| Error::limit("the coefficients grow too large"))
}
