//! One point of an irreducible piece, over a cheap field.
//!
//! A polynomial that does not vanish at the point does not vanish on the piece. So one evaluation refutes a containment,
//! and a rank at the point bounds the rank on the piece from below. A zero counts only where the point is smooth.

use super::local::isolated_component;
use super::piece::Piece;
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::field::{AnyField, Field, Fp, Scalar};
use crate::ideal::{Presented, SPREAD, Specialisation};
use crate::linalg::{Matrix, Reduced};
use crate::poly::{Basis, Ideal, Polynomial};
use crate::random::{Purpose, Rng};
use rug::Integer;

/// A fibre of an absolutely irreducible variety has a rational point with a chance of about 0.6, and a variety with two
/// conjugate components has one at half the primes.
const ATTEMPTS: usize = 12;
/// A search that takes more work than this, about 30 ms, is given up.
const SEARCH_WORK: u64 = 30_000_000;
/// The work of factoring over a prime field, for each square of the degree.
const FACTORING_WORK: u32 = 10;
/// The work of evaluating one term.
const TERM_WORK: usize = 100;

#[derive(Clone)]
pub struct Point {
    map: Specialisation,
    coordinates: Vec<Scalar>,
}

impl Point {
    /// A point at which no denominator of the piece vanishes, if one is soon found.
    pub fn on(piece: &Piece, cx: &Context) -> Result<Option<Point>> {
        let mut rng = cx.rng(Purpose::FibrePoints);
        let search = |cx: &Context| {
            let mut attempts = (0..ATTEMPTS).map(|_| {
                let map = Specialisation::new(piece.base.ring(), &mut rng, cx);
                Point::attempt(map, piece, &mut rng, cx)
            });
            attempts.find_map(Result::transpose).transpose()
        };
        Ok(cx.within(SEARCH_WORK, search)?.flatten())
    }

    /// One more point in a given image of the piece.
    pub fn under(
        map: &Specialisation,
        piece: &Piece,
        rng: &mut Rng,
        cx: &Context,
    ) -> Result<Option<Point>> {
        let mut attempts = (0..ATTEMPTS).map(|_| Point::attempt(map.clone(), piece, rng, cx));
        attempts.find_map(Result::transpose).transpose()
    }

    fn attempt(
        map: Specialisation,
        piece: &Piece,
        rng: &mut Rng,
        cx: &Context,
    ) -> Result<Option<Point>> {
        let terms = piece
            .solved
            .iter()
            .map(|step| step.coefficient.len() + step.rest.len());
        cx.budget.spend((TERM_WORK * terms.sum::<usize>()) as u64)?;
        let Some(base) = map.basis(&piece.base) else {
            return Ok(None);
        };
        let Some(coordinates) = rational_point(&base, rng, cx)? else {
            return Ok(None);
        };
        let mut point = Point { map, coordinates };
        for step in piece.solved.iter().rev() {
            let denominator = point
                .value(&step.coefficient)
                .filter(|value| !value.is_zero());
            let Some((denominator, rest)) = denominator.zip(point.value(&step.rest)) else {
                return Ok(None);
            };
            let k = &point.map.ring.field;
            point.coordinates[step.variable] = k.neg(&k.div(&rest, &denominator));
        }
        Ok(Some(point))
    }

    /// The value of a term, unless its coefficient has a pole.
    fn term(&self, m: &[u32], c: &Scalar) -> Option<Scalar> {
        let k = &self.map.ring.field;
        let powers = || m.iter().zip(&self.coordinates).filter(|(e, _)| **e > 0);
        let c = self.map.scalar(c)?;
        if powers().any(|(_, x)| x.is_zero()) {
            return Some(Scalar::ZERO);
        }
        Some(powers().fold(c, |term, (&e, x)| {
            if e == 1 {
                k.mul(&term, x)
            } else {
                k.mul(&term, &k.pow(x, e.into()))
            }
        }))
    }

    /// The value of a monomial, where the cheap field is `k`.
    pub fn monomial(&self, k: &Fp, m: &[u32]) -> u32 {
        let powers = m.iter().zip(&self.coordinates).filter(|(e, _)| **e > 0);
        powers.fold(1, |value, (&e, x)| {
            let x = k.element(x);
            k.mul(&value, &if e == 1 { x } else { k.pow(&x, e.into()) })
        })
    }

    fn value(&self, f: &Polynomial) -> Option<Scalar> {
        let k = &self.map.ring.field;
        f.terms().try_fold(Scalar::ZERO, |sum, (m, c)| {
            Some(k.add(&sum, &self.term(m, c)?))
        })
    }

    /// Whether the point shows that one of the polynomials does not vanish on the piece.
    pub fn lies_outside(&self, polynomials: &[Polynomial]) -> bool {
        polynomials
            .iter()
            .any(|f| self.value(f).is_some_and(|value| !value.is_zero()))
    }

    /// Whether the point shows that its piece lies in the zeros of a prime, where both lie in those of `ideal`.
    ///
    /// Take all zeros over the local ring on which the map to the cheap field is defined. Those of the prime are flat over
    /// it, and pass through this point, as the piece does. If the Jacobian of the ideal has the prime's codimension as its
    /// rank here, so many generators define something smooth of the prime's dimension, which holds both. Near the point it
    /// is irreducible, and so it is the prime's.
    pub fn is_smooth_on(&self, ideal: &Ideal, prime: &Basis, dimension: i64) -> bool {
        (ideal.ring.width() - self.jacobian_rank(ideal)) as i64 == dimension && self.lies_on(prime)
    }

    /// Whether a basis has an image with the same leading monomials, and that vanishes here.
    fn lies_on(&self, basis: &Basis) -> bool {
        let k = &self.map.ring.field;
        let value = |m: &[u32]| match k {
            AnyField::Word(k) => k.scalar(&self.monomial(k, m)),
            _ => self.term(m, &Scalar::ONE).unwrap_or_default(),
        };
        let values: Vec<Scalar> = basis.monomials().iter().map(value).collect();
        basis.rows().iter().all(|row| {
            let coefficient = |i: usize| self.map.scalar(&row.coefficients.get(i));
            let mut terms = row.columns.iter().enumerate();
            let sum = terms.try_fold(Scalar::ZERO, |sum, (i, &m)| {
                Some(k.add(&sum, &k.mul(&coefficient(i)?, &values[m as usize])))
            });
            coefficient(0).is_some_and(|lead| !lead.is_zero()) && sum == Some(Scalar::ZERO)
        })
    }

    /// Variables that do not vanish on the piece.
    pub fn nonzero_variables(&self) -> Vec<usize> {
        (0..self.coordinates.len())
            .filter(|&x| !self.coordinates[x].is_zero())
            .collect()
    }

    fn gradient(&self, f: &Polynomial) -> Option<Vec<Scalar>> {
        let k = &self.map.ring.field;
        let mut gradient = vec![Scalar::ZERO; self.coordinates.len()];
        for (m, c) in f.terms() {
            let mut lowered = m.to_vec();
            for x in (0..m.len()).filter(|&x| m[x] > 0) {
                lowered[x] -= 1;
                let term = k.mul(&self.term(&lowered, c)?, &k.int(m[x].into()));
                gradient[x] = k.add(&gradient[x], &term);
                lowered[x] += 1;
            }
        }
        Some(gradient)
    }

    /// The rank of the Jacobian matrix at the point, which the rank on the piece is at least.
    pub fn jacobian_rank(&self, ideal: &Ideal) -> usize {
        self.jacobian_pivots(ideal).len()
    }

    /// The variables of a largest minor of the Jacobian matrix that does not vanish at the point.
    fn jacobian_pivots(&self, ideal: &Ideal) -> Vec<usize> {
        let rows = Matrix::from_rows(
            ideal.ring.width(),
            ideal.generators.iter().filter_map(|f| self.gradient(f)),
        );
        Reduced::of(&self.map.ring.field, &rows).pivots
    }

    /// The length at the prime of an ideal that is a complete intersection at this point, which lies on no other component.
    ///
    /// If the prime is smooth here, the coordinates that its Jacobian leaves free cut it in this simple point alone. A
    /// complete intersection is flat over these coordinates, so its length in that fibre is its length at the prime.
    pub fn length(
        &self,
        ideal: &Ideal,
        prime: &Presented,
        dimension: i64,
        cx: &Context,
    ) -> Result<Option<Integer>> {
        let ring = &self.map.ring;
        let dependent = self.jacobian_pivots(prime.ideal());
        if (ring.width() - dependent.len()) as i64 != dimension {
            return Ok(None);
        }
        let mut values: Vec<Option<Scalar>> = self.coordinates.iter().cloned().map(Some).collect();
        dependent.iter().for_each(|&x| values[x] = None);
        let Some(mut fibre) = ideal
            .generators
            .iter()
            .map(|f| self.map.at(f, &values))
            .collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let offset = |x: usize| {
            ring.sub(
                &ring.variable(x),
                &ring.constant(self.coordinates[x].clone()),
            )
        };
        let maximal: Vec<Polynomial> = (0..ring.width()).map(offset).collect();
        fibre.extend(
            (0..ring.width())
                .filter(|&x| values[x].is_some())
                .map(offset),
        );
        let component = isolated_component(&fibre, &Basis::from_reduced(ring, &maximal), cx)?;
        Ok(Some(component.measure().degree))
    }
}

/// A point with its coordinates in the field, on the fibre over random values of some independent variables.
fn rational_point(ideal: &Basis, rng: &mut Rng, cx: &Context) -> Result<Option<Vec<Scalar>>> {
    let ring = ideal.ring();
    let mut coordinates: Vec<Scalar> = (0..ring.width())
        .map(|_| ring.field.random(rng, SPREAD))
        .collect();
    if ideal.is_empty() {
        return Ok(Some(coordinates));
    }
    let mut values = vec![None; ring.width()];
    let mut equations = Vec::new();
    for u in ideal.independent_set() {
        equations.push(ring.sub(&ring.variable(u), &ring.constant(coordinates[u].clone())));
        values[u] = Some(coordinates[u].clone());
    }
    cx.budget
        .spend((50 * ideal.monomials().len() * ring.width()) as u64)?;
    equations.extend(ideal.polynomials().iter().map(|f| ring.at(f, &values)));
    let fibre = engine::groebner(&Ideal::new(ring, equations), cx)?;
    if !fibre.is_finite() {
        return Ok(None);
    }
    // Factoring cannot be cancelled, so it is paid for in advance.
    let factoring = fibre.measure().degree.square() * FACTORING_WORK;
    cx.budget.spend(factoring.to_u64().unwrap_or(u64::MAX))?;
    let primes = super::finite_primes(&fibre, cx)?;
    let Some(rational) = primes.iter().find(|prime| prime.measure().degree == 1) else {
        return Ok(None);
    };
    let variables: Vec<Polynomial> = (0..ring.width()).map(|x| ring.variable(x)).collect();
    for (x, value) in engine::normal_forms(rational, &variables)?
        .iter()
        .enumerate()
    {
        coordinates[x] = value.as_constant().unwrap_or_default();
    }
    Ok(Some(coordinates))
}
