//! The prime of a piece, as an ideal of the whole ring.
//!
//! It is the ideal of the piece's equations, saturated by their denominators. Other elements of the prime may be added
//! at any time, and the generators of the input are the ones of lowest degree. Which way is fastest cannot be foreseen,
//! so they take turns.

use super::factors::{distinct_factors, extend_distinct};
use super::interpolation;
use super::perfect;
use super::piece::{Piece, equations};
use super::slice;
use super::substitution::Substitution;
use crate::context::Context;
use crate::engine;
use crate::error::{Error, Result};
use crate::ideal::{self, Cone, Presented};
use crate::poly::{Basis, Ideal, Polynomial};
use crate::race::race;
use std::sync::Arc;

#[derive(Clone, Copy, Debug)]
pub enum Way {
    /// Brings back one variable after another, and saturates after each. Every ideal on the way is prime.
    Stepwise,
    /// Saturates all equations by division in F4, on the cone.
    Dividing,
    /// Saturates the basis of all equations by elimination, with nothing at infinity in the way.
    Eliminating,
    /// The same after adding what points suggest, which as a rule leaves nothing to saturate.
    Interpolating,
}

/// The work, about 50 ms, that each other way may do before points are sought. Most contractions end within it.
const BEFORE_POINTS: u64 = 50_000_000;

/// What a way ends with.
enum Reached {
    Prime(Presented),
    /// An ideal whose saturation by these polynomials contains the prime, and which is likely to be the prime itself.
    Likely(Ideal, Vec<Polynomial>),
}

/// A piece of the zeros of an ideal, and what helps to contract it.
pub struct Contraction<'a> {
    pub piece: &'a Piece,
    /// Generators of that ideal.
    pub generators: &'a [Polynomial],
    /// Polynomials whose saturation takes that ideal to the prime, if they are known.
    pub separators: Option<Vec<Polynomial>>,
    /// Variables that are known not to vanish on the piece.
    pub nonzero: Vec<usize>,
}

impl Contraction<'_> {
    /// The prime. The graph of a polynomial map gets a basis only if `wants_basis`.
    pub fn prime(&self, wants_basis: bool, cx: &Context) -> Result<Presented> {
        let (piece, ring) = (self.piece, self.piece.base.ring());
        if piece.solved.is_empty() {
            return Ok(Presented::with_basis(&piece.base, &[]));
        }
        if piece.solved.iter().all(|step| step.is_polynomial()) {
            let graph = Presented::new(&Ideal::new(ring, piece.equations()?));
            if wants_basis {
                // Generators of a lower degree spare F4 the way down to them.
                let degree = piece.solved.iter().map(|step| step.rest.degree()).max();
                let lower = self.generators.iter().filter(|f| Some(f.degree()) < degree);
                let all = graph.generators().iter().chain(lower).cloned().collect();
                graph.learn(engine::groebner(&Ideal::new(ring, all), cx)?);
            }
            return Ok(graph);
        }
        // On a cone, division does all that elimination does, and with one variable fewer.
        let ones = vec![1; ring.width()];
        let is_cone = Ideal::new(ring, [self.generators, &piece.equations()?].concat())
            .is_homogeneous_for(&ones);
        let mut ways = vec![Way::Stepwise, Way::Dividing];
        ways.extend((!is_cone).then_some(Way::Eliminating));
        ways.extend(interpolation::applies(piece).then_some(Way::Interpolating));
        let raced = |cx: &Context| self.by_fastest(&ways, cx);
        if piece.dimension > 0 || ring.field.transcendentals().is_empty() {
            return raced(cx);
        }
        // The denominators are units in the field of a point, so its equations generate its ideal.
        engine::exact_or_interpolated(cx, raced, |cx| {
            let ideal = Ideal::new(ring, [self.generators, &piece.equations()?].concat());
            let basis = engine::interpolated_maximal(&ideal, cx)?;
            Ok(basis.map(|basis| Presented::with_basis(&basis, &[])))
        })
    }

    /// The proof of a likely prime needs its basis, which is not worth a race.
    pub fn by_fastest(&self, ways: &[Way], cx: &Context) -> Result<Presented> {
        let reached = race(ways, cx, |&way, cx| match way {
            Way::Dividing if self.piece.dimension > 0 => self.dividing_low_degrees_first(cx),
            Way::Interpolating => self.interpolating_later(cx),
            _ => self.by(way, cx).map(Reached::Prime),
        })?;
        let (ideal, factors) = match reached {
            Reached::Prime(prime) => return Ok(prime),
            Reached::Likely(ideal, factors) => (ideal, factors),
        };
        self.confirmed(&ideal, &factors, cx)?
            .map_or_else(|| race(ways, cx, |&way, cx| self.by(way, cx)), Ok)
    }

    /// The prime, if slices show it to be an ideal whose saturation by the factors contains it.
    pub fn confirmed(
        &self,
        ideal: &Ideal,
        factors: &[Polynomial],
        cx: &Context,
    ) -> Result<Option<Presented>> {
        let basis = engine::groebner(ideal, cx)?;
        let is_prime = self.has_its_dimension(&basis) && slice::are_regular(&basis, factors, cx)?;
        Ok(is_prime.then(|| Presented::with_basis(&basis, &ideal.generators)))
    }

    pub fn by(&self, way: Way, cx: &Context) -> Result<Presented> {
        match way {
            Way::Stepwise => Ok(Presented::with_basis(&self.stepwise(cx)?, &[])),
            Way::Dividing => self.dividing(cx),
            Way::Eliminating => self.eliminating(&[], cx),
            Way::Interpolating => self.eliminating(&self.interpolated(cx)?, cx),
        }
    }

    /// An ideal that contains the prime is the prime if this holds.
    fn has_its_dimension(&self, ideal: &Basis) -> bool {
        ideal.measure().dimension == self.piece.dimension
    }

    fn stepwise(&self, cx: &Context) -> Result<Basis> {
        let groups = self.piece.solved.chunk_by(|_, later| later.is_polynomial());
        groups
            .rev()
            .try_fold(self.piece.base.clone(), |prime, steps| {
                adjoined(&prime, steps, cx)
            })
    }

    fn dividing(&self, cx: &Context) -> Result<Presented> {
        let (ideal, factors) = self.start(cx)?;
        saturated(Cone::new(&ideal, &factors, &self.nonzero)?, &factors, cx)
    }

    fn dividing_low_degrees_first(&self, cx: &Context) -> Result<Reached> {
        let (ideal, factors) = self.start(cx)?;
        let mut cone = Cone::new(&ideal, &factors, &self.nonzero)?;
        let degree = self
            .generators
            .iter()
            .map(Polynomial::degree)
            .fold(0, u64::max);
        if perfect::is_soon_reached(&mut cone, &factors, self.piece.dimension, degree, cx)? {
            let likely = Ideal::new(&ideal.ring, cone.generators());
            return Ok(Reached::Likely(likely, factors));
        }
        saturated(cone, &factors, cx).map(Reached::Prime)
    }

    /// The `guesses` need not lie in the prime. If one does not, the dimension falls, and this way withdraws.
    pub fn eliminating(&self, guesses: &[Polynomial], cx: &Context) -> Result<Presented> {
        let (mut ideal, factors) = self.start(cx)?;
        ideal.generators.extend_from_slice(guesses);
        let found = ideal::saturate_by_each(engine::groebner(&ideal, cx)?, &factors, cx)?;
        if !self.has_its_dimension(&found) {
            return Err(Error::limit("points gave a wrong equation"));
        }
        Ok(Presented::with_basis(&found, &[]))
    }

    fn interpolated(&self, cx: &Context) -> Result<Vec<Polynomial>> {
        let known = Ideal::new(self.piece.base.ring(), self.generators.to_vec());
        interpolation::further_generators(self.piece, &known, cx)?
            .ok_or_else(|| Error::limit("points give no generators of a low degree"))
    }

    fn interpolating_later(&self, cx: &Context) -> Result<Reached> {
        cx.budget.spend(BEFORE_POINTS)?;
        let guesses = self.interpolated(cx)?;
        let all = Ideal::new(self.piece.base.ring(), [self.generators, &guesses].concat());
        if !Cone::new(&all, &[], &[])?.looks_saturated(&[], self.piece.dimension, cx)? {
            return self.eliminating(&guesses, cx).map(Reached::Prime);
        }
        let (mut ideal, factors) = self.start(cx)?;
        ideal.generators.extend(guesses);
        Ok(Reached::Likely(ideal, factors))
    }

    /// An ideal inside the prime, and the polynomials by which it must be saturated to reach it.
    fn start(&self, cx: &Context) -> Result<(Ideal, Vec<Polynomial>)> {
        let ring = self.piece.base.ring();
        let mut equations = self.piece.equations()?;
        let factors = match &self.separators {
            Some(separators) => {
                let degree = self.generators.iter().map(Polynomial::degree).max();
                equations.retain(|f| Some(f.degree()) <= degree);
                separators.clone()
            }
            None => {
                let mut denominators = Vec::new();
                for step in &self.piece.solved {
                    extend_distinct(
                        &mut denominators,
                        distinct_factors(ring, &step.coefficient, cx)?,
                    );
                }
                denominators
            }
        };
        Ok((
            Ideal::new(ring, [self.generators, &equations].concat()),
            simplest_first(factors),
        ))
    }
}

fn saturated(mut cone: Cone, factors: &[Polynomial], cx: &Context) -> Result<Presented> {
    factors.iter().try_for_each(|f| cone.saturate(f, cx))?;
    let (basis, generators) = cone.finish(cx)?;
    Ok(Presented::with_basis(&basis, &generators))
}

/// The prime with the variables of some substitutions brought back, of which only the first may have a denominator.
fn adjoined(prime: &Basis, steps: &[Arc<Substitution>], cx: &Context) -> Result<Basis> {
    let (ring, first) = (prime.ring(), &steps[0]);
    let mut equations = equations(ring, steps)?;
    equations.extend_from_slice(&first.companions);
    let factors = simplest_first(distinct_factors(ring, &first.coefficient, cx)?);
    ideal::saturate_by_each(ideal::sum(prime, &equations, cx)?, &factors, cx)
}

fn simplest_first(mut factors: Vec<Polynomial>) -> Vec<Polynomial> {
    factors.sort_by_key(|f| (f.degree(), f.len()));
    factors
}
