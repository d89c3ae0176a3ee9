//! A branch whose turn has come. What lies inside a component of a higher dimension is dropped before it is split.

use super::cover::{Cover, away_from};
use super::{Branch, Outcome, SIDE_WORK, Tactic};
use crate::context::Context;
use crate::decompose::positive::finding::Finding;
use crate::decompose::positive::piece::first_image_outside;
use crate::decompose::positive::substitution::image;
use crate::error::Result;
use crate::ideal;
use crate::race::race;

/// From this degree on, a saturation for each known prime may cost less than the generic fibre.
const SATURATED_DEGREE: u32 = 10;

impl Branch {
    /// What a branch that has waited falls into, but for some parts that lie in the zeros of a known prime.
    pub fn resume(mut self, known: &[Finding], cx: &Context) -> Result<Vec<Outcome>> {
        let Some(Cover {
            basis, dimension, ..
        }) = self.cover.clone()
        else {
            return self.split(cx);
        };
        let (whole, solved) = (basis.measure(), &self.system.solved);
        let mut witnesses = Vec::new();
        for prime in known.iter().map(|found| found.prime.generators()) {
            match cx.within(SIDE_WORK, |cx| {
                first_image_outside(prime, solved, &basis, cx)
            })? {
                Some(None) => return Ok(Vec::new()),
                Some(Some(g)) => witnesses.push((prime, g)),
                None => {}
            }
        }
        self.turn = dimension;
        let strip = |cx: &Context| {
            for (prime, g) in &witnesses {
                if ideal::saturate(&basis, g, cx)?.measure() != whole {
                    let images = prime
                        .iter()
                        .map(|f| image(basis.ring(), f.clone(), solved, cx));
                    let parts = self.within(
                        away_from(&basis, &images.collect::<Result<Vec<_>>>()?, cx)?,
                        cx,
                    )?;
                    let waiting = |mut part: Branch| {
                        part.turn = i64::MAX;
                        part.explore(Tactic::Basis, cx)
                    };
                    return Ok(parts
                        .into_iter()
                        .map(waiting)
                        .collect::<Result<Vec<_>>>()?
                        .concat());
                }
            }
            self.split(cx)
        };
        if whole.degree < SATURATED_DEGREE || witnesses.is_empty() {
            return self.split(cx);
        }
        race(&[false, true], cx, |&strips, cx| {
            if strips { strip(cx) } else { self.split(cx) }
        })
    }
}
