//! An interval around a real root, narrowed by the secant rule with a check of the signs (Abbott's quadratic refinement).

use crate::flint::balls::Ball;
use crate::flint::integer_poly::IntegerPoly;
use rug::Integer;

/// The bits of a value beyond those that the secant needs.
const GUARD: i64 = 16;

/// The interval from `low` to `low + 1`, times `2^exponent`.
#[derive(Clone)]
pub struct Bracket {
    pub low: Integer,
    pub exponent: i64,
}

impl Bracket {
    /// The part with this index, of `2^bits` equal ones.
    pub fn part(&self, index: &Integer, bits: u32) -> Bracket {
        Bracket {
            low: Integer::from(&self.low << bits) + index,
            exponent: self.exponent - i64::from(bits),
        }
    }

    pub fn ball(&self) -> Ball {
        Ball::real_interval(&self.low, self.exponent)
    }

    fn end(&self, side: u32) -> Ball {
        Ball::dyadic(&Integer::from(&self.low + side), self.exponent)
    }

    /// A part with this accuracy that holds the root. `f` must have one simple root here, which is irrational.
    pub fn narrowed(mut self, f: &IntegerPoly, accuracy: i64) -> Bracket {
        let lacking = |bracket: &Bracket| accuracy - i64::from(bracket.low.significant_bits());
        // A step gains about as many bits as are known, once no other root is near.
        let (mut step, mut precision) = (self.low.significant_bits().max(2), 4 * GUARD);
        let mut value =
            |at: Ball, bits: u32| at.accurate_value_of(f, i64::from(bits) + GUARD, &mut precision);
        while lacking(&self) > 0 {
            let bits = i64::from(step).min(lacking(&self)) as u32;
            let [left, right] = [0, 1].map(|side| value(self.end(side), bits));
            debug_assert_ne!(left.is_negative(), right.is_negative());
            let mut is_left_of_root =
                |point: Ball| value(point, 0).is_negative() == left.is_negative();
            let part = self.part(&secant(&left, &right, bits), bits);
            if is_left_of_root(part.end(0)) && !is_left_of_root(part.end(1)) {
                (self, step) = (part, bits.saturating_mul(2));
            } else {
                let is_upper = is_left_of_root(self.ball().centre());
                (self, step) = (self.part(&is_upper.into(), 1), bits.div_ceil(2));
            }
        }
        self
    }
}

/// Which of `2^bits` equal parts holds the zero of the line through these values at the two ends.
fn secant(left: &Ball, right: &Ball, bits: u32) -> Integer {
    let precision = i64::from(bits) + GUARD;
    let share = left.div(&left.sub(right, precision), precision).bounds();
    let index = share.map_or_else(Integer::new, |[[low, _], _]| {
        (low << bits).floor().into_numer_denom().0
    });
    index.clamp(&0, &((Integer::from(1) << bits) - 1u32))
}
