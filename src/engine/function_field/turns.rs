//! Exact arithmetic and interpolation take turns.

use crate::context::Context;
use crate::error::Result;

/// The work of the first exact turn, about 15 ms. Interpolation takes a few milliseconds however small the answer is.
const FIRST_TURN: u64 = 1 << 24;
/// A turn starts from nothing, so few long ones waste less than many short ones.
const GROWTH: u64 = 4;
/// Interpolation gets this many times the work, since its cost is bounded by the answer and that of its rival is not.
const FAVOUR: u64 = 2;

/// The result of whichever ends first. `interpolated` may give up, and then `exact` has all the time.
pub fn take_turns<T>(
    cx: &Context,
    exact: impl Fn(&Context) -> Result<T>,
    interpolated: impl Fn(&Context) -> Result<Option<T>>,
) -> Result<T> {
    let mut work = if cx.chance.loses_first_turn {
        0
    } else {
        FIRST_TURN
    };
    loop {
        if let Some(found) = cx.within(work, &exact)? {
            return Ok(found);
        }
        work = work.max(FIRST_TURN).saturating_mul(GROWTH);
        match cx.within(work.saturating_mul(FAVOUR), &interpolated)? {
            Some(Some(found)) => return Ok(found),
            Some(None) => return exact(cx),
            None => {}
        }
    }
}
