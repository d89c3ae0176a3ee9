//! Approximates all complex roots of a polynomial, through secular equations (Bini and Robol).
//!
//! For distinct nodes b_j and the corrections w_j = f(b_j) / (lead · ∏ (b_j − b_k)), the roots of f are the zeros of
//! 1 + Σ w_j / (x − b_j). Only the values f(b_j) need high precision. Aberth's iteration finds the zeros in doubles, as
//! offsets from the nodes. They become the next nodes, and the equation is the better conditioned the nearer those are.

use super::float::Float;
use crate::flint::balls::Ball;
use crate::flint::integer_poly::IntegerPoly;
use rayon::prelude::*;
use rug::Integer;
use std::f64::consts::{PI, TAU};

/// The bits to which values and differences are computed: those of a double, and some to spare.
const ACCURACY: i64 = 60;
/// A difference that loses more bits than this in doubles is taken from the exact nodes.
const CANCELLED_BITS: i64 = 8;
/// A sum is rounding noise once it is this many bits below its largest term.
const NOISE_BITS: i64 = 42;
/// The sweeps of Aberth's iteration before the nodes are renewed. Most roots stop at the noise after a few.
const SWEEPS: usize = 60;
/// The turn that keeps first nodes off the real axis, from which the iteration could not leave.
const TURN: f64 = 0.4;

struct Node {
    exact: Ball,
    rounded: Float,
    /// The value of the polynomial, until the node moves, and the precision that it last took.
    value: Option<Float>,
    bits: i64,
}

impl Node {
    fn new(exact: Ball, bits: i64) -> Node {
        Node {
            rounded: Float::of(&exact),
            exact,
            value: None,
            bits,
        }
    }
}

/// Points on the circles that the Newton polygon of the coefficients gives (Bini), each with the logarithm of its size.
fn circles(f: &[Integer]) -> Vec<(f64, Float)> {
    let height = |i: usize| {
        let (mantissa, exponent) = f[i].to_f64_exp();
        mantissa.abs().log2() + f64::from(exponent)
    };
    let slope = |i: usize, j: usize| (height(j) - height(i)) / (j - i) as f64;
    let mut hull: Vec<usize> = Vec::new();
    for i in (0..f.len()).filter(|&i| !f[i].is_zero()) {
        while matches!(hull[..], [.., a, b] if slope(a, b) <= slope(b, i)) {
            hull.pop();
        }
        hull.push(i);
    }
    let mut points = Vec::new();
    for edge in hull.windows(2) {
        // These are the roots of the two terms at the ends of the edge, a little turned.
        let (i, j, logarithm) = (edge[0], edge[1], -slope(edge[0], edge[1]));
        let phase = if f[i].cmp0() == f[j].cmp0() { PI } else { 0.0 };
        let angle = |k: usize| (phase + TURN + TAU * k as f64) / (j - i) as f64 + i as f64;
        points.extend((0..j - i).map(|k| (logarithm, Float::polar(logarithm, angle(k)))));
    }
    points
}

/// One approximation for each root of a polynomial.
pub struct Approximations<'a> {
    f: &'a IntegerPoly,
    inverse_lead: Float,
    nodes: Vec<Node>,
}

impl<'a> Approximations<'a> {
    /// `f` has these coefficients, of which the first is not zero. The roots that are `known` spare some first nodes.
    pub fn new(f: &'a IntegerPoly, coefficients: &[Integer], known: &[Ball]) -> Self {
        let mut guesses = circles(coefficients);
        for root in known {
            let size = Float::of(root).exponent as f64;
            let distance = |i: &usize| (guesses[*i].0 - size).abs();
            let nearest = (0..guesses.len()).min_by(|i, j| distance(i).total_cmp(&distance(j)));
            nearest.map(|i| guesses.swap_remove(i));
        }
        let guesses = guesses.into_iter().map(|(_, guess)| guess.ball());
        let points = known.iter().map(Ball::centre).chain(guesses);
        let (mantissa, exponent) = coefficients[coefficients.len() - 1].to_f64_exp();
        Approximations {
            f,
            inverse_lead: Float::new(mantissa, 0.0, exponent.into()).inverse(),
            nodes: points.map(|point| Node::new(point, 2 * ACCURACY)).collect(),
        }
    }

    pub fn points(&self) -> impl Iterator<Item = &Ball> {
        self.nodes.iter().map(|node| &node.exact)
    }

    /// Each other node's number, and what is left of node `i` less that node.
    fn differences(&self, i: usize) -> impl Iterator<Item = (usize, Float)> {
        let (own, others) = (&self.nodes[i], self.nodes.iter().enumerate());
        others.filter(move |&(j, _)| j != i).map(|(j, other)| {
            let rough = own.rounded - other.rounded;
            if rough.exponent + CANCELLED_BITS >= own.rounded.exponent {
                return (j, rough);
            }
            (j, Float::of(&own.exact.sub(&other.exact, ACCURACY)))
        })
    }

    /// The correction of a node, and whether it is `margin` bits below the distance to the nearest other node.
    fn correction(&self, i: usize, margin: i64) -> (Float, bool) {
        let (mut product, mut nearest) = (Float::ONE, i64::MAX);
        for (_, difference) in self.differences(i) {
            nearest = nearest.min(difference.exponent);
            if !difference.is_zero() {
                product = product * difference;
            }
        }
        let value = self.nodes[i].value.unwrap_or(Float::ZERO);
        let correction = value * self.inverse_lead * product.inverse();
        (correction, correction.exponent + margin < nearest)
    }

    /// Aberth's step for the root at node `i` plus its offset, unless that is a zero as far as doubles can tell.
    fn step(&self, i: usize, corrections: &[Float], offsets: &[Float]) -> Option<Float> {
        let (offset, mut largest) = (offsets[i], 0);
        let (mut sum, mut slope, mut repulsion) = (Float::ONE, Float::ZERO, Float::ZERO);
        for (j, difference) in self.differences(i) {
            let to_node = difference + offset;
            let inverse = to_node.inverse();
            let term = corrections[j] * inverse;
            (sum, slope, largest) = (
                sum + term,
                slope + term * inverse,
                largest.max(term.exponent),
            );
            if !offsets[j].is_zero() {
                repulsion = repulsion + inverse - (to_node - offsets[j]).inverse();
            }
        }
        // The secular function is multiplied by the offset, which removes its pole at the node.
        let value = corrections[i] + offset * sum;
        let noise = corrections[i].exponent.max(offset.exponent + largest) - NOISE_BITS;
        (value.exponent > noise && !value.is_zero())
            .then(|| value * (sum - offset * slope + value * repulsion).inverse())
    }

    /// Moves the nodes nearer to the roots, unless each is `margin` bits nearer to its root than to any other node.
    /// Says whether they moved.
    pub fn improve(&mut self, margin: i64) -> bool {
        let f = self.f;
        let moved = self
            .nodes
            .par_iter_mut()
            .filter(|node| node.value.is_none());
        moved.for_each(|node| {
            let value = node.exact.accurate_value_of(f, ACCURACY, &mut node.bits);
            node.value = Some(Float::of(&value));
        });
        let (corrections, is_settled): (Vec<Float>, Vec<bool>) = (0..self.nodes.len())
            .into_par_iter()
            .map(|i| self.correction(i, margin))
            .unzip();
        let mut moving: Vec<usize> = (0..self.nodes.len()).filter(|&i| !is_settled[i]).collect();
        let mut offsets = vec![Float::ZERO; self.nodes.len()];
        for _ in 0..SWEEPS {
            moving.retain(|&i| {
                let step = self.step(i, &corrections, &offsets);
                step.map(|step| offsets[i] = offsets[i] - step).is_some()
            });
        }
        for (node, offset) in self.nodes.iter_mut().zip(offsets) {
            if !offset.is_zero() {
                *node = Node::new(node.exact.add(&offset.ball(), Ball::EXACT), node.bits);
            }
        }
        is_settled.contains(&false)
    }
}
