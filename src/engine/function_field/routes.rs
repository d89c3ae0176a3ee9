//! Exact arithmetic gets a first look. If that is not enough, it races its rivals, which may give up.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::race::race;
use std::sync::OnceLock;

/// The work of the first look, about 15 ms. Interpolation takes a few milliseconds however small the answer is.
const FIRST_LOOK: u64 = 1 << 24;

/// A way to a result. It gives nothing if it gives up.
pub type Route<'a, T> = &'a (dyn Fn(&Context) -> Result<Option<T>> + Sync);

/// The result of exact arithmetic, if that is cheap.
pub fn first_look<T>(cx: &Context, exact: impl FnOnce(&Context) -> Result<T>) -> Result<Option<T>> {
    if cx.chance.loses_first_turn {
        return Ok(None);
    }
    cx.within(FIRST_LOOK, exact)
}

/// The result of the route that ends first. The first has the largest share of the work, and one must never give up.
pub fn first_to_end<T: Send>(routes: &[Route<T>], cx: &Context) -> Result<T> {
    // A race withdraws a route that passes a limit. Only a true limit is worth reporting, if all withdraw.
    let passed = OnceLock::new();
    let found = race(routes, cx, |route, cx| match route(cx) {
        Ok(found) => found.ok_or_else(|| Error::limit("every route gave up")),
        Err(limit @ Error::Limit(_)) => Err(passed.get_or_init(|| limit).clone()),
        Err(error) => Err(error),
    });
    match (found, passed.into_inner()) {
        (Err(Error::Limit(_)), Some(limit)) => Err(limit),
        (found, _) => found,
    }
}

/// Both steps, with one rival. That is favoured, since its cost is bounded by the answer and exact arithmetic's is not.
pub fn exact_or_interpolated<T: Send>(
    cx: &Context,
    exact: impl Fn(&Context) -> Result<T> + Sync,
    interpolated: impl Fn(&Context) -> Result<Option<T>> + Sync,
) -> Result<T> {
    match first_look(cx, &exact)? {
        Some(found) => Ok(found),
        None => first_to_end(&[&interpolated, &|cx| exact(cx).map(Some)], cx),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(steps: u32, outcome: Result<Option<u8>>, cx: &Context) -> Result<Option<u8>> {
        (0..steps).try_for_each(|_| cx.budget.spend(1 << 20))?;
        outcome
    }

    #[test]
    fn a_route_that_gives_up_withdraws_and_hides_no_limit() {
        let beside_a_quitter = |outcome: Result<Option<u8>>| {
            let other = |cx: &Context| after(200, outcome.clone(), cx);
            first_to_end(
                &[&|cx| after(20, Ok(None), cx), &other],
                &Context::default(),
            )
        };
        assert_eq!(beside_a_quitter(Ok(Some(7))).unwrap(), 7);
        let limit = beside_a_quitter(Err(Error::limit("too wide"))).unwrap_err();
        assert!(limit.to_string().contains("too wide"));
    }
}
