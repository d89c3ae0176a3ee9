//! A Cohen-Macaulay prime from the first degrees of its saturation.
//!
//! The generators of a prime mostly have a low degree. The rest of a saturation only shows that none is missing, and
//! can cost far more. If the ideal so far is Cohen-Macaulay, a slice shows that at once.

use crate::context::Context;
use crate::error::Result;
use crate::ideal::Cone;
use crate::poly::Polynomial;

/// The search ends after so many degrees in a row that give nothing new.
const IDLE_DEGREES: usize = 3;

/// Saturates a cone in the first degrees above the given one. Says whether it then looks like the whole saturation, which
/// has this dimension. What it has gained shortens the rest in any case.
pub fn is_soon_reached(
    cone: &mut Cone,
    factors: &[Polynomial],
    dimension: i64,
    mut degree: u64,
    cx: &Context,
) -> Result<bool> {
    let mut idle = 0;
    while idle < IDLE_DEGREES {
        degree += 1;
        let mut has_grown = false;
        for f in factors {
            has_grown |= cone.saturate_up_to(f, degree, cx)?;
        }
        if has_grown && cone.looks_saturated(factors, dimension, cx)? {
            return Ok(true);
        }
        idle = if has_grown { 0 } else { idle + 1 };
    }
    Ok(false)
}
