//! The choice of how wide the fields of a packed monomial are.

use super::halt::{Halt, Run};
use super::layout::Layout;
use crate::error::{Error, Result};
use crate::poly::Ring;

/// Runs with the narrowest fields in which no monomial overflows.
pub fn widening<T>(ring: &Ring, mut run: impl FnMut(Layout) -> Run<T>) -> Result<T> {
    // A monomial takes a word in any case, so few variables start with wider fields.
    let fields = ring.width() + ring.order.criteria().len() / 2;
    for bits in [8, 16, 32, 64]
        .into_iter()
        .filter(|&bits| bits == 64 || 2 * bits as usize * fields > 64)
    {
        let layout = Layout::new(&ring.order, ring.width(), bits);
        match run(layout.ok_or_else(|| Error::limit("the weights of the order are too large"))?) {
            Ok(result) => return Ok(result),
            Err(Halt::Overflow) => {}
            Err(halt) => return Err(halt.into_error()),
        }
    }
    Err(Error::exponent_overflow())
}

/// The same, unless the domain cannot afford the run.
pub fn if_affordable<T>(ring: &Ring, mut run: impl FnMut(Layout) -> Run<T>) -> Result<Option<T>> {
    widening(ring, |layout| match run(layout) {
        Err(Halt::Unaffordable) => Ok(None),
        outcome => outcome.map(Some),
    })
}
