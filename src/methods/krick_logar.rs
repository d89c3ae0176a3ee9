//! Krick and Logar's radical, as Laplagne describes it in his section 3.
//!
//! With h the product of the leading coefficients over K(u), √I = √(I : h^∞) ∩ √(I + h), and the first ideal is a
//! contraction from K(u). Adding h brings in components that I does not have, which Laplagne's method avoids.

use super::reduction;
use crate::context::Context;
use crate::error::Result;
use crate::ideal::{self, Localized};
use crate::poly::Basis;

pub fn radical(ideal: &Basis, cx: &Context) -> Result<Basis> {
    let (ring, quiet) = (ideal.ring(), &cx.silent());
    let (mut rest, mut radical) = (ideal.clone(), Basis::unit(ring));
    let (mut computed, mut redundant) = (0, 0);
    while !rest.is_unit() {
        let local = Localized::with_small_fibre(&rest, quiet)?;
        let part = reduction::radical(&local, quiet)?;
        computed += 1;
        cx.explain(|| {
            format!(
                "krick-logar: component {computed} {}",
                local.describe(&part)
            )
        });
        if ideal::contains(&part, &radical)? {
            redundant += 1;
        } else {
            radical = ideal::intersect(&radical, &part, quiet)?;
        }
        let h = local
            .denominators()?
            .iter()
            .try_fold(ring.one(), |h, f| ring.mul(&h, f))?;
        rest = ideal::sum(&rest, &[h], quiet)?;
    }
    cx.explain(|| format!("krick-logar: {computed} components computed, {redundant} redundant"));
    Ok(radical)
}
