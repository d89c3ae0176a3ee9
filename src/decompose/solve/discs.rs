//! Decimal discs around numbers, and the test whether printed points can be told apart.

use crate::flint::balls::Interval;
use rug::ops::Pow;
use rug::{Integer, Rational};

/// A disc in the complex plane that is certified to hold a number. All three parts are decimal text.
#[derive(Clone, Debug)]
pub struct Disc {
    pub re: String,
    pub im: String,
    pub radius: String,
    /// The square around the disc.
    sides: [Interval; 2],
}

/// `number / 10^decimals` in full.
fn decimal(number: &Integer, decimals: u32) -> String {
    if number.is_zero() {
        return "0".into();
    }
    let digits = number.as_abs().to_string();
    let digits = "0".repeat((decimals as usize + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals as usize);
    let sign = if number.is_negative() { "-" } else { "" };
    format!("{sign}{whole}.{fraction}")
}

impl Disc {
    /// The disc around a box, if the box is narrow enough and tells on which side of zero it lies, or is zero itself.
    /// A small number gets more decimals, so that all have `digits` that count.
    pub(super) fn around(parts: &[Interval; 2], digits: u32) -> Option<Disc> {
        let least = |[low, high]: &Interval| {
            if low.cmp0() == high.cmp0() {
                low.clone().abs().min(high.clone().abs())
            } else {
                Rational::new()
            }
        };
        let size = least(&parts[0]).max(least(&parts[1]));
        if size.is_zero() && parts.iter().flatten().any(|bound| !bound.is_zero()) {
            return None;
        }
        let zeros = if size.is_zero() {
            0
        } else {
            size.recip().floor().numer().to_string().len() as u32 - 1
        };
        let (decimals, scale) = (digits + zeros, Integer::from(10).pow(digits + zeros));
        // Each part is then within 1/2 + 1/8 of a unit, and the number within one.
        let centre = |[low, high]: &Interval| {
            let centre = (Rational::from(low + high) * &scale / 2u32).round();
            (Rational::from(high - low) * &scale * 4u32 <= 1).then(|| centre.into_numer_denom().0)
        };
        let (re, im) = (centre(&parts[0])?, centre(&parts[1])?);
        let side = |centre: &Integer| {
            [-1, 1].map(|end| Rational::from((Integer::from(centre + end), &scale)))
        };
        Some(Disc {
            re: decimal(&re, decimals),
            im: decimal(&im, decimals),
            radius: format!("1e-{decimals}"),
            sides: [side(&re), side(&im)],
        })
    }

    pub(super) fn conjugate(&self) -> Disc {
        let [re, [low, high]] = self.sides.clone();
        Disc {
            im: match self.im.strip_prefix('-') {
                Some(size) => size.into(),
                None if self.im == "0" => "0".into(),
                None => format!("-{}", self.im),
            },
            sides: [re, [-high, -low]],
            ..self.clone()
        }
    }

    /// Whether the number is positive, if it is known to be real.
    pub(super) fn is_positive(&self) -> bool {
        self.sides[0][1] > -self.sides[0][0].clone()
    }
}

/// The points, each given by its discs, that no gap in any real or imaginary part sets apart from all others.
pub fn confusable(points: &[&[Disc]]) -> Vec<usize> {
    let mut groups: Vec<Vec<usize>> = vec![(0..points.len()).collect()];
    for axis in 0..2 * points.first().map_or(0, |point| point.len()) {
        let side = |i: usize| &points[i][axis / 2].sides[axis % 2];
        for mut group in std::mem::take(&mut groups) {
            group.sort_by(|&i, &j| side(i)[0].cmp(&side(j)[0]));
            let mut reach: Option<&Rational> = None;
            for i in group {
                let [low, high] = side(i);
                match groups.last_mut() {
                    Some(last) if reach.is_some_and(|reach| low <= reach) => last.push(i),
                    _ => groups.push(vec![i]),
                }
                reach = reach.max(Some(high));
            }
        }
        groups.retain(|group| group.len() > 1);
    }
    groups.retain(|group| group.len() > 1);
    groups.concat()
}
