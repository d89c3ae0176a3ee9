//! Gianni, Trager and Zacharias's reduction of primary decomposition to dimension zero (their section 8).
//!
//! With h the product of the leading coefficients over K(u), and I : h^m = I : h^∞, we have
//! I = (I : h^∞) ∩ (I + h^m). The first ideal is decomposed over K(u), and the second by the same step again.
//! A component is kept only if it makes the intersection smaller, and the work ends when that is I.

use super::{Pair, gtz_generic};
use crate::context::Context;
use crate::error::Result;
use crate::ideal::{self, Localized};
use crate::poly::{Basis, Polynomial};

/// A minimal primary decomposition.
pub fn decompose(ideal: &Basis, cx: &Context) -> Result<Vec<Pair>> {
    let quiet = &cx.silent();
    let (mut rest, mut known) = (ideal.clone(), Basis::unit(ideal.ring()));
    let mut found: Vec<Pair> = Vec::new();
    while known != *ideal {
        let local = Localized::with_small_fibre(&rest, quiet)?;
        for (primary, prime) in gtz_generic::components(&local, quiet)? {
            let redundant = ideal::contains(&primary, &known)?;
            let remark = if redundant { ", redundant" } else { "" };
            cx.explain(|| format!("gtz: a component {}{remark}", local.describe(&primary)));
            if !redundant {
                known = ideal::intersect(&known, &primary, quiet)?;
                found.push((primary, prime));
            }
        }
        if known != *ideal {
            rest = ideal::sum(&rest, &[splitting_power(&local, quiet)?], quiet)?;
        }
    }
    Ok(found)
}

/// A product h of powers of the leading coefficients' factors with I : h = I : h^∞.
fn splitting_power(local: &Localized, cx: &Context) -> Result<Polynomial> {
    let ring = local.ring();
    let (mut h, mut quotient) = (ring.one(), local.ideal.clone());
    for f in local.denominators()? {
        loop {
            let next = ideal::quotient(&quotient, &f, cx)?;
            if next == quotient {
                break;
            }
            (h, quotient) = (ring.mul(&h, &f)?, next);
        }
    }
    Ok(h)
}
