//! Exact arithmetic and its rivals take turns. Unlike the strategies of a plain race, a rival may give up.

use crate::context::Context;
use crate::error::Result;

/// The work of the first exact turn, about 15 ms. Interpolation takes a few milliseconds however small the answer is.
const FIRST_TURN: u64 = 1 << 24;
/// A turn starts from nothing, so few long ones waste less than many short ones.
const GROWTH: u64 = 3;

/// A route that may give up.
pub struct Rival<'a, T> {
    /// The work of its turn, in halves of the exact turn before it.
    pub halves: u64,
    pub run: &'a dyn Fn(&Context) -> Result<Option<T>>,
}

/// The result of whichever ends first. Once all rivals have given up, `exact` has all the time.
pub fn take_turns_among<T>(
    cx: &Context,
    exact: impl Fn(&Context) -> Result<T>,
    mut rivals: Vec<Rival<T>>,
) -> Result<T> {
    let (mut work, mut is_lost) = (FIRST_TURN, cx.chance.loses_first_turn);
    while !rivals.is_empty() {
        if !std::mem::take(&mut is_lost)
            && let Some(found) = cx.within(work, &exact)?
        {
            return Ok(found);
        }
        for rival in std::mem::take(&mut rivals) {
            match cx.within((work / 2).saturating_mul(rival.halves), rival.run)? {
                Some(Some(found)) => return Ok(found),
                Some(None) => {}
                None => rivals.push(rival),
            }
        }
        work = work.saturating_mul(GROWTH);
    }
    exact(cx)
}

/// Interpolation gets twice the work, since its cost is bounded by the answer and that of exact arithmetic is not.
pub const INTERPOLATION_HALVES: u64 = 4;

/// The same with interpolation as the one rival.
pub fn take_turns<T>(
    cx: &Context,
    exact: impl Fn(&Context) -> Result<T>,
    interpolated: impl Fn(&Context) -> Result<Option<T>>,
) -> Result<T> {
    let rival = Rival {
        halves: INTERPOLATION_HALVES,
        run: &interpolated,
    };
    take_turns_among(cx, exact, vec![rival])
}
