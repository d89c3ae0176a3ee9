//! Certified balls around the roots of an irreducible polynomial over Z.
//!
//! Descartes' rule isolates and counts the real roots. The disc of radius n |f(z) / f'(z)| around any z holds a root.
//! So if as many disjoint discs lie above the real axis as there are pairs of other roots, each holds exactly one.

use super::bracket::Bracket;
use super::descartes;
use super::secular::Approximations;
use crate::flint::balls::Ball;
use crate::flint::integer_poly::IntegerPoly;
use rayon::prelude::*;
use rug::Integer;

/// The accuracy of a real root that serves as a first node.
const NODE_ACCURACY: i64 = 64;
/// The bits by which a node must be nearer to its root than to another node, beside those of the degree, before the
/// discs are tried. Each failure adds as many.
const MARGIN: i64 = 20;
/// The correct bits of a radius, and the spare bits of a Newton step.
const GUARD: i64 = 32;

/// A place that holds one root and no other of its kind.
#[derive(Clone)]
pub enum Root {
    Real(Bracket),
    /// A root above the real axis, which stands for its conjugate too.
    Upper(Ball),
}

impl Root {
    pub fn ball(&self) -> Ball {
        match self {
            Root::Real(bracket) => bracket.ball(),
            Root::Upper(ball) => ball.clone(),
        }
    }
}

/// A squarefree polynomial without rational roots, such as an irreducible one that is not linear.
pub struct Irreducible {
    coefficients: Vec<Integer>,
    f: IntegerPoly,
    derivative: IntegerPoly,
}

impl Irreducible {
    pub fn new(coefficients: Vec<Integer>) -> Irreducible {
        let terms = coefficients.iter().enumerate().skip(1);
        let derivative: Vec<Integer> = terms.map(|(i, c)| Integer::from(c * i)).collect();
        Irreducible {
            f: IntegerPoly::new(&coefficients),
            derivative: IntegerPoly::new(&derivative),
            coefficients,
        }
    }

    fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The real roots, rising.
    pub fn real_roots(&self) -> Vec<Root> {
        let narrowed = |bracket: Bracket| Root::Real(bracket.narrowed(&self.f, NODE_ACCURACY));
        descartes::real_roots(&self.coefficients)
            .into_par_iter()
            .map(narrowed)
            .collect()
    }

    /// A ball for each root above the real axis that holds no other root, given all the real roots.
    pub fn upper_roots(&self, real: &[Root]) -> Vec<Ball> {
        let count = (self.degree() - real.len()) / 2;
        if count == 0 {
            return Vec::new();
        }
        let known: Vec<Ball> = real.iter().map(Root::ball).collect();
        let mut approximations = Approximations::new(&self.f, &self.coefficients, &known);
        let mut margin = 2 * i64::from(self.degree().ilog2());
        loop {
            margin += MARGIN;
            while approximations.improve(margin) {}
            let upper = approximations
                .points()
                .filter(|z| z.is_above_the_real_axis());
            if let Some(discs) = self.isolating(&upper.collect::<Vec<_>>(), count) {
                return discs;
            }
        }
    }

    /// The discs around these points that lie above the real axis, if they are `count` disjoint ones.
    pub fn isolating(&self, points: &[&Ball], count: usize) -> Option<Vec<Ball>> {
        let disc = |z: &&Ball| self.disc(z, &self.newton_step(z, GUARD, &mut (2 * GUARD)));
        let mut discs: Vec<Ball> = points.par_iter().map(disc).collect();
        discs.retain(Ball::is_above_the_real_axis);
        let is_apart = |i: usize| discs[..i].iter().all(|other| !other.overlaps(&discs[i]));
        (discs.len() == count && (0..count).all(is_apart)).then_some(discs)
    }

    /// f(z) / f'(z) at an exact point, with so many correct bits.
    fn newton_step(&self, z: &Ball, accuracy: i64, bits: &mut i64) -> Ball {
        let [value, slope] =
            [&self.f, &self.derivative].map(|f| z.accurate_value_of(f, accuracy, bits));
        value.div(&slope, accuracy)
    }

    /// A ball around `z` that holds a root. It is twice as wide as it must be, so that narrower ones fit inside.
    fn disc(&self, z: &Ball, step: &Ball) -> Ball {
        z.clone().widened(step, 2 * self.degree() as u64)
    }

    /// The same root with this accuracy, or at least with no less than it had.
    pub fn narrowed(&self, root: &Root, accuracy: i64) -> Root {
        match root {
            Root::Real(bracket) => Root::Real(bracket.clone().narrowed(&self.f, accuracy)),
            Root::Upper(ball) => Root::Upper(self.newton_iteration(ball, accuracy)),
        }
    }

    /// Only a disc that lies inside the last is taken, so it holds the same root.
    fn newton_iteration(&self, root: &Ball, accuracy: i64) -> Ball {
        let (mut best, mut z, mut bits) = (root.clone(), root.centre(), 2 * GUARD);
        for _ in 0..accuracy.ilog2() {
            if best.accuracy() >= accuracy {
                break;
            }
            // The step is as small as the error, so as many bits of it double those of the point.
            let known = best.accuracy().max(0) + GUARD;
            let step = self.newton_step(&z, 2 * known, &mut bits);
            let disc = self.disc(&z, &step);
            if best.contains(&disc) {
                best = disc;
            }
            z = z.sub(&step, 4 * known).centre();
        }
        best
    }
}
