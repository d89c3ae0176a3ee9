//! The first step of `auto`: the basis of the input where that is cheap or unavoidable, and otherwise its minimal primes.

use super::positive::{self, Finding, Question};
use super::{Goal, Rur, finite};
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::ideal::Presented;
use crate::poly::Basis;
use crate::race::race;

/// The work, about 12 ms, within which a basis is welcome although the generators could be split without it. It settles
/// the easy kinds of ideal, and gives the degree.
const FIRST_LOOK: u64 = 12_000_000;
/// With as many equations as unknowns the basis is needed as a rule. One that takes less work than this, about 2 ms, is
/// not worth a look at the factors of the generators.
const TRIVIAL_BASIS: u64 = 2_000_000;

/// What is known of an ideal after the first step.
pub enum Opening {
    /// The degrevlex basis.
    Basis(Basis),
    /// The points of a radical ideal, which over Q may be found sooner than its basis.
    Points(Vec<Rur>),
    /// The minimal primes, from the generators alone.
    Primes(Vec<Finding>),
}

/// The basis, or the points in its place if `takes_points`. A product is sooner taken apart than parametrised.
pub fn whole(ideal: &Presented, takes_points: bool, cx: &Context) -> Result<Opening> {
    if !takes_points || finite::has_factors(ideal.ideal()) {
        return ideal.basis(cx).cloned().map(Opening::Basis);
    }
    Ok(match engine::points_or_basis(ideal.ideal(), cx)? {
        engine::Finding::Points(points) => Opening::Points(points),
        engine::Finding::Basis(basis) => Opening::Basis(ideal.learn(basis).clone()),
    })
}

/// The first step towards the answer to a question.
pub fn open(
    ideal: &Presented,
    takes_points: bool,
    question: Question,
    cx: &Context,
) -> Result<Opening> {
    let primes = |cx: &Context| {
        let question = Question {
            goal: Goal::Primes,
            ..question
        };
        question.answer(ideal, cx).map(Opening::Primes)
    };
    let (equations, unknowns) = (ideal.generators().len(), ideal.ring().width());
    // One generator is a basis. With fewer equations than unknowns, every component has positive dimension.
    if equations <= 1 {
        whole(ideal, false, cx)
    } else if equations < unknowns {
        cx.within(FIRST_LOOK, |cx| whole(ideal, false, cx))?
            .map_or_else(|| primes(cx), Ok)
    } else if let Some(quick) = cx.within(TRIVIAL_BASIS, |cx| whole(ideal, takes_points, cx))? {
        Ok(quick)
    } else if positive::invites_splitting(ideal, cx)? {
        // With parameters, the basis of n equations is far larger than those of their primes, as a rule.
        let is_favoured = equations > unknowns || ideal.ring().field.transcendentals().is_empty();
        race(&[is_favoured, !is_favoured], cx, |&is_whole, cx| {
            if is_whole {
                whole(ideal, takes_points, cx)
            } else {
                primes(cx)
            }
        })
    } else {
        whole(ideal, takes_points, cx)
    }
}
