//! Isolates the real roots of a polynomial by Descartes' rule of signs, with Newton's steps into clusters (Sagraloff).
//!
//! The rule bounds the roots in an interval, is exact when it says 0 or 1, and the bounds of disjoint parts add up to
//! at most that of the whole. So a part that has the whole bound has all the roots, and the search can jump to it.

use super::bracket::Bracket;
use crate::flint::integer_poly::IntegerPoly;
use rug::Integer;

/// A first jump narrows an interval by this many bits. Each success doubles them, and each failure halves them.
const FIRST_JUMP: u32 = 2;

/// An interval that may hold roots.
struct Cell {
    bracket: Bracket,
    /// A multiple of the polynomial, moved so that the cell is the unit interval.
    moved: Vec<Integer>,
    /// Descartes' bound for the roots in the cell.
    bound: usize,
}

fn sign_changes(f: &[Integer]) -> usize {
    let signs: Vec<bool> = f
        .iter()
        .filter(|c| !c.is_zero())
        .map(Integer::is_negative)
        .collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// A multiple of f(2^exponent x) whose coefficients are not all even.
fn scaled(f: &[Integer], exponent: i64) -> Vec<Integer> {
    let twos = |(c, i): (&Integer, i64)| Some(i64::from(c.find_one(0)?) + i * exponent);
    let least = f.iter().zip(0..).filter_map(twos).min().unwrap_or(0);
    let scale = |(c, i): (&Integer, i64)| Integer::from(c << (i * exponent - least) as isize);
    f.iter().zip(0..).map(scale).collect()
}

fn shifted(f: &[Integer], shift: &Integer) -> Vec<Integer> {
    IntegerPoly::new(f).shifted(shift).coefficients()
}

impl Cell {
    fn new(bracket: Bracket, moved: Vec<Integer>) -> Cell {
        // The roots in the unit interval are the positive roots of the reverse at x + 1. A bound for all positive
        // roots that is 0 saves that shift.
        let bound = match sign_changes(&moved) {
            0 => 0,
            _ => {
                let reverse: Vec<Integer> = moved.iter().rev().cloned().collect();
                sign_changes(&shifted(&reverse, Integer::ONE))
            }
        };
        Cell {
            bracket,
            moved,
            bound,
        }
    }

    /// The part with this index, of `2^bits` equal ones.
    fn part(&self, index: &Integer, bits: u32) -> Cell {
        let moved = shifted(&scaled(&self.moved, -i64::from(bits)), index);
        Cell::new(self.bracket.part(index, bits), moved)
    }

    /// The part to which Newton's step for a root of multiplicity `bound` leads from the left end, if it has all roots.
    fn jump(&self, bits: u32) -> Option<Cell> {
        let (value, slope) = (&self.moved[0], &self.moved[1]);
        let index = match slope.is_zero() {
            true => Integer::new(),
            false => -(Integer::from(value * self.bound) << bits) / slope,
        };
        let last = (Integer::from(1) << bits) - 1;
        Some(self.part(&index.clamp(&0, &last), bits)).filter(|part| part.bound == self.bound)
    }
}

/// Fujiwara's bound: all roots are smaller than 2 to this power.
fn root_bits(f: &[Integer]) -> i64 {
    let bits = |c: &Integer| i64::from(c.significant_bits());
    let lower = f
        .iter()
        .rev()
        .zip(0..)
        .skip(1)
        .filter(|(c, _)| !c.is_zero());
    let ratios =
        lower.map(|(c, gap): (_, i64)| (bits(c) - bits(&f[f.len() - 1]) + gap).div_euclid(gap));
    ratios.max().unwrap_or(0) + 1
}

/// An interval for each positive root, rising.
fn positive_roots(f: &[Integer]) -> Vec<Bracket> {
    let exponent = root_bits(f);
    let whole = Bracket {
        low: Integer::new(),
        exponent,
    };
    if sign_changes(f) <= 1 {
        return vec![whole; sign_changes(f)];
    }
    let mut found = Vec::new();
    // A cell waits with the bits of its next jump, if its roots have stayed together.
    let mut waiting = vec![(Cell::new(whole, scaled(f, exponent)), None)];
    while let Some((cell, jump)) = waiting.pop() {
        if cell.bound <= 1 {
            found.extend((cell.bound == 1).then_some(cell.bracket));
        } else if let Some(bits) = jump
            && let Some(part) = cell.jump(bits)
        {
            waiting.push((part, Some(2 * bits)));
        } else {
            let bits = jump.map_or(FIRST_JUMP, |bits| FIRST_JUMP.max(bits / 2));
            for index in [1, 0] {
                let half = cell.part(&index.into(), 1);
                let jump = (half.bound == cell.bound).then_some(bits);
                waiting.push((half, jump));
            }
        }
    }
    found
}

/// An interval for each real root, rising, that holds no other. `f` must be squarefree, and have no rational root.
pub fn real_roots(f: &[Integer]) -> Vec<Bracket> {
    let mirror = |(i, c): (usize, &Integer)| if i % 2 == 1 { -c.clone() } else { c.clone() };
    let mirrored: Vec<Integer> = f.iter().enumerate().map(mirror).collect();
    let negative = positive_roots(&mirrored).into_iter().rev();
    negative
        .map(|Bracket { low, exponent }| Bracket {
            low: -1 - low,
            exponent,
        })
        .chain(positive_roots(f))
        .collect()
}
