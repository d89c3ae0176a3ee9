//! A proof by substitutions alone that an ideal is maximal. With many parameters its basis may be out of reach.

use super::point::Point;
use super::split::{Branch, Outcome, Tactic};
use crate::context::Context;
use crate::error::Result;
use crate::ideal::Presented;

/// The degree of the quotient, if the zeros are one piece of dimension zero, at which the ideal is seen to be reduced.
pub fn degree_of_field(ideal: &Presented, cx: &Context) -> Result<Option<usize>> {
    let cx = &super::journal::unrecorded(cx);
    let mut open = Branch::new(ideal, 0, cx)?.explore(Tactic::Substitute, cx)?;
    let mut pieces = Vec::new();
    while let Some(outcome) = open.pop() {
        match outcome {
            Outcome::Waiting(_, branch) => open.extend(branch.resume(&[], cx)?),
            Outcome::Irreducible(piece) => pieces.push(piece),
        }
    }
    let [piece] = &pieces[..] else {
        return Ok(None);
    };
    // The rank at one point is at most that on the piece, which is then an isolated, reduced point.
    let is_regular = |point: Point| point.jacobian_rank(ideal.ideal()) == ideal.ring().width();
    let is_field = Point::on(piece, cx)?.is_some_and(is_regular);
    // The piece is a graph over its base, in which the variables that were solved for are free.
    Ok(piece.base.measure().degree.to_usize().filter(|_| is_field))
}
