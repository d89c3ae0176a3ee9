//! Strategies that take turns, so that one bad choice cannot cost the run.
//!
//! Each gets the same budget of work, and the budget grows until one of them finishes. The whole costs a small multiple
//! of what the best one needs.

use crate::context::Context;
use crate::error::Result;

/// The budget of the first turn, about 4 ms. Nearly all steps end within it, and so never meet a second strategy.
const FIRST_TURN: u64 = 1 << 22;
/// A turn starts from nothing, so few long ones waste less than many short ones.
const GROWTH: u64 = 3;

/// The result of the first strategy that finishes within its turn. All must give equally good results.
pub fn race<S, T>(
    strategies: &[S],
    cx: &Context,
    run: impl Fn(&S, &Context) -> Result<T>,
) -> Result<T> {
    if let [only] = strategies {
        return run(only, cx);
    }
    let mut work = FIRST_TURN;
    loop {
        for strategy in strategies {
            if let Some(found) = cx.within(work, |cx| run(strategy, cx))? {
                return Ok(found);
            }
        }
        work = work.saturating_mul(GROWTH);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    #[test]
    fn the_cheapest_strategy_wins_wherever_it_stands() {
        let run = |&cost: &u64, cx: &Context| cx.budget.spend(cost).map(|()| cost);
        let cx = Context::default();
        assert_eq!(
            race(&[u64::MAX, 1 << 30, 1 << 40], &cx, run).unwrap(),
            1 << 30
        );
        let outer = cx.within(1 << 25, |cx| {
            race(&[(), ()], cx, |(), cx| {
                loop {
                    cx.budget.spend(1 << 20)?;
                }
            })
        });
        assert!(matches!(outer, Ok::<Option<()>, Error>(None)));
    }
}
