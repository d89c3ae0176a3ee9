//! Cuts the zeros of an ideal into irreducible pieces, doing the cheapest step that applies.
//!
//! The steps are: substitute a variable; branch on whether a factor vanishes; compute a basis and factor that; branch
//! on whether the coefficient of a linear variable vanishes. Only what resists all four goes to the generic fibre.
//! By Krull's theorem a minimal prime of r equations has codimension at most r, so smaller pieces are dropped.
//! A branch of lower dimension waits before the costly steps, since it often lies inside a component found meanwhile.

use super::equations::{Outside, Solution, System, distinct_factors, first_image_outside, image};
use super::{fibre, primes};
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::ideal::{self, Subring};
use crate::poly::{Basis, Ideal, Polynomial};
use rayon::prelude::*;
use rug::Integer;
use std::sync::Arc;

/// A substitution that adds no more terms than this is made before any branching.
const SMALL_GROWTH: f64 = 30.0;
/// A substitution that may add more terms than this is not made.
const LARGEST_GROWTH: f64 = 2000.0;
/// From this degree on, a saturation for each known prime costs less than the generic fibre may.
const SATURATED_DEGREE: u32 = 10;

/// An irreducible set: a prime in the variables that are left, and the substitutions that give the others.
pub struct Piece {
    pub dimension: i64,
    pub prime: Basis,
    pub solved: Vec<Arc<Solution>>,
    /// A branch that is still to be explored. `prime` is then only its basis, and `dimension` a bound.
    pub waiting: Option<Branch>,
}

impl Piece {
    fn irreducible(dimension: i64, prime: Basis, solved: Vec<Arc<Solution>>) -> Piece {
        Piece {
            dimension,
            prime,
            solved,
            waiting: None,
        }
    }
}

/// A system, of whose components only those of at least some dimension are wanted.
#[derive(Clone)]
pub struct Branch {
    pub system: System,
    pub least_dimension: i64,
    /// The dimension whose turn it is. Below it the branch waits.
    pub current_dimension: i64,
    /// The reduced basis, while the equations are exactly its elements.
    pub basis: Option<Basis>,
}

/// A way to solve one equation for one variable.
struct Candidate {
    equation: usize,
    solution: Solution,
    growth: f64,
}

/// Pieces of the branches, among which are all their components that are wanted.
pub fn pieces(branches: Vec<Branch>, cx: &Context) -> Result<Vec<Piece>> {
    let found: Vec<Vec<Piece>> = branches
        .into_par_iter()
        .map(|branch| branch.explore(cx))
        .collect::<Result<_>>()?;
    Ok(found.into_iter().flatten().collect())
}

impl Branch {
    fn explore(mut self, cx: &Context) -> Result<Vec<Piece>> {
        loop {
            let system = &self.system;
            let (unknowns, count) = (system.unknowns(), system.equations.len() as i64);
            if system.is_contradictory() || unknowns - count.min(1) < self.least_dimension {
                return Ok(Vec::new());
            }
            self.least_dimension = self.least_dimension.max(unknowns - count);
            let factor = self.commonest_factor();
            let limit = if factor.is_some() {
                SMALL_GROWTH
            } else {
                LARGEST_GROWTH
            };
            if let Some(found) = self.cheapest_substitution(limit)? {
                self.system.substitute(found.solution, found.equation)?;
                self.basis = None;
            } else if let Some(f) = factor {
                return self.branch_on(f, cx);
            } else if count <= 1 {
                let prime = Basis::from_reduced(&self.system.ring, &self.system.products()?);
                return Ok(vec![Piece::irreducible(
                    unknowns - count,
                    prime,
                    self.system.solved,
                )]);
            } else if let Some(basis) = self.basis.clone() {
                let dimension = basis.measure().dimension - self.system.solved.len() as i64;
                if dimension < self.current_dimension {
                    let solved = self.system.solved.clone();
                    return Ok(vec![Piece {
                        dimension,
                        prime: basis,
                        solved,
                        waiting: Some(self),
                    }]);
                }
                if let Some(f) = self.simplest_coefficient()? {
                    return self.branch_on(f, cx);
                }
                let open = self
                    .system
                    .nonzero
                    .iter()
                    .try_fold(basis.clone(), |j, f| ideal::saturate(&j, f, cx))?;
                if open != basis {
                    self.adopt(open)?;
                } else if ideal::is_homogeneous(&basis) {
                    return self.by_chart(&basis, cx);
                } else {
                    return self.by_generic_fibre(&basis, cx);
                }
            } else {
                self.adopt(engine::groebner(
                    &Ideal::new(&self.system.ring, self.system.products()?),
                    cx,
                )?)?;
            }
        }
    }

    /// Makes a basis the equations, or finds that nothing is left of the branch.
    fn adopt(&mut self, basis: Basis) -> Result<()> {
        let dimension = basis.measure().dimension - self.system.solved.len() as i64;
        if dimension < self.least_dimension
            || ideal::members(&basis, &self.system.nonzero)?.contains(&true)
        {
            self.system.assume_zero(Vec::new());
        } else {
            self.basis = self
                .system
                .set_equations(&basis.polynomials())?
                .then_some(basis);
        }
        Ok(())
    }

    /// The pieces of the branch on the zeros of each of these larger ideals.
    fn within(&self, ideals: Vec<Basis>, cx: &Context) -> Result<Vec<Piece>> {
        let narrowed = |basis: Basis| {
            let mut branch = self.clone();
            branch.adopt(basis).map(|()| branch)
        };
        pieces(ideals.into_iter().map(narrowed).collect::<Result<_>>()?, cx)
    }

    /// The pieces of a branch that has waited, but for some that lie in the zeros of a known prime.
    pub fn resume(mut self, known: &[Basis], cx: &Context) -> Result<Vec<Piece>> {
        let Some(basis) = self.basis.clone() else {
            return self.explore(cx);
        };
        let (whole, solved) = (basis.measure(), &self.system.solved);
        let mut witnesses = Vec::new();
        for prime in known {
            match first_image_outside(prime, solved, &basis)? {
                Outside::None => return Ok(Vec::new()),
                Outside::First(g) => witnesses.push((prime, g)),
                Outside::TooLarge => {}
            }
        }
        for (prime, g) in witnesses
            .iter()
            .filter(|_| whole.degree >= SATURATED_DEGREE)
        {
            if ideal::saturate(&basis, g, cx)?.measure() != whole {
                let images = prime
                    .polynomials()
                    .into_iter()
                    .map(|f| image(basis.ring(), f, solved));
                if let Some(images) = images.collect::<Result<Option<Vec<_>>>>()? {
                    return self.within(away_from(&basis, &images, cx)?, cx);
                }
            }
        }
        self.current_dimension = whole.dimension - solved.len() as i64;
        self.explore(cx)
    }

    fn branch_on(mut self, f: Polynomial, cx: &Context) -> Result<Vec<Piece>> {
        let mut vanishing = Branch {
            basis: None,
            ..self.clone()
        };
        vanishing.system.assume_zero(vec![f.clone()]);
        self.system.assume_nonzero(vec![f]);
        pieces(vec![self, vanishing], cx)
    }

    /// The factor of a reducible equation that settles the most, with simple factors and short products preferred.
    fn commonest_factor(&self) -> Option<Polynomial> {
        let products = || {
            self.system
                .equations
                .iter()
                .filter(|product| product.len() > 1)
        };
        let mut worth: Vec<(&Polynomial, f64)> = Vec::new();
        for (f, count) in products().flat_map(|product| product.iter().map(|f| (f, product.len())))
        {
            let share = 1.0 / (count * f.len()) as f64;
            match worth.iter_mut().find(|entry| entry.0 == f) {
                Some(entry) => entry.1 += share,
                None => worth.push((f, share)),
            }
        }
        worth
            .into_iter()
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|entry| entry.0.clone())
    }

    /// All ways to solve an irreducible equation for a variable, from the shortest equations on.
    fn candidates(&self) -> impl Iterator<Item = (usize, Solution)> {
        let system = &self.system;
        let mut singles: Vec<usize> = (0..system.equations.len())
            .filter(|&i| system.equations[i].len() == 1)
            .collect();
        singles.sort_by_key(|&i| system.equations[i][0].len());
        singles.into_iter().flat_map(move |i| {
            let f = &system.equations[i][0];
            (0..system.ring.width())
                .filter(|&x| f.degree_in(x) == 1)
                .map(move |x| (i, Solution::new(&system.ring, f, x)))
        })
    }

    /// The substitution of least growth among those whose coefficient is known not to vanish.
    fn cheapest_substitution(&self, limit: f64) -> Result<Option<Candidate>> {
        let system = &self.system;
        let mut best: Option<Candidate> = None;
        for (equation, solution) in self.candidates() {
            let g = &solution.coefficient;
            let covered =
                |x: usize| g.degree_in(x) == 0 || system.nonzero.iter().any(|f| f.degree_in(x) > 0);
            if !(0..system.ring.width()).all(covered) {
                continue;
            }
            let growth = system.growth(&solution, equation);
            let better = growth <= limit && best.as_ref().is_none_or(|best| growth < best.growth);
            if better
                && distinct_factors(&system.ring, g)?
                    .iter()
                    .all(|f| system.nonzero.contains(f))
            {
                best = Some(Candidate {
                    equation,
                    solution,
                    growth,
                });
                if growth == 0.0 {
                    break;
                }
            }
        }
        Ok(best)
    }

    /// A factor, not known to be nonzero, of the simplest coefficient that stands in the way of a substitution.
    fn simplest_coefficient(&self) -> Result<Option<Polynomial>> {
        let system = &self.system;
        let rate = |(equation, solution): (usize, Solution)| {
            let growth = system.growth(&solution, equation);
            let g = solution.coefficient;
            (growth <= LARGEST_GROWTH).then(|| ((g.len(), g.degree(), growth as u64), g))
        };
        let Some((_, g)) = self
            .candidates()
            .filter_map(rate)
            .min_by_key(|entry| entry.0)
        else {
            return Ok(None);
        };
        Ok(distinct_factors(&system.ring, &g)?
            .into_iter()
            .find(|f| !system.nonzero.contains(f)))
    }

    /// The components of a cone on which a variable does not vanish are the cones over those where it is 1.
    fn by_chart(mut self, basis: &Basis, cx: &Context) -> Result<Vec<Piece>> {
        let ring = basis.ring();
        let occurs = |x: &usize| {
            self.system
                .equations
                .iter()
                .flatten()
                .any(|f| f.degree_in(*x) > 0)
        };
        let leads = |x: &usize| basis.leading_monomials().filter(|m| m[*x] > 0).count();
        let x = (0..ring.width())
            .rev()
            .filter(occurs)
            .min_by_key(leads)
            .unwrap_or(0);
        let solved = self.system.solved.clone();
        let least = self.least_dimension + solved.len() as i64;
        let mut found = Vec::new();
        for prime in primes::above(&ideal::dehomogenize(basis, x, cx)?, &[], least, cx)? {
            let dimension = prime.measure().dimension - solved.len() as i64;
            found.push(Piece::irreducible(
                dimension,
                ideal::homogenize(&prime, x, cx)?,
                solved.clone(),
            ));
        }
        self.basis = None;
        self.system.assume_zero(vec![ring.variable(x)]);
        found.extend(self.explore(cx)?);
        Ok(found)
    }

    /// The components over one independent set, and then the branches that hold the others.
    fn by_generic_fibre(self, basis: &Basis, cx: &Context) -> Result<Vec<Piece>> {
        let subring = Subring::new(basis)?;
        let (primes, complete) = fibre::some_primes(&subring.ideal, cx)?;
        let primes: Vec<Basis> = primes
            .iter()
            .map(|prime| subring.extend(prime, cx))
            .collect::<Result<_>>()?;
        let whole = basis.measure();
        let dimension = whole.dimension - self.system.solved.len() as i64;
        let degree: Integer = primes.iter().map(|prime| prime.measure().degree).sum();
        let is_all = complete || dimension <= self.least_dimension && degree >= whole.degree;
        let mut found = if is_all {
            Vec::new()
        } else {
            self.within(outside(basis, &primes, cx)?, cx)?
        };
        found.extend(
            primes
                .into_iter()
                .map(|prime| Piece::irreducible(dimension, prime, self.system.solved.clone())),
        );
        Ok(found)
    }
}

/// Ideals above the given one whose zeros cover its components on which some of the polynomials does not vanish.
fn away_from(ideal: &Basis, polynomials: &[Polynomial], cx: &Context) -> Result<Vec<Basis>> {
    let (mut closed, mut found) = (ideal.clone(), Vec::new());
    for g in polynomials {
        if !ideal::has(&closed, g)? {
            found.extend(Some(ideal::saturate(&closed, g, cx)?).filter(|open| !open.is_unit()));
            closed = ideal::sum(&closed, std::slice::from_ref(g), cx)?;
        }
    }
    Ok(found)
}

/// Ideals above the given one whose zeros cover its other components, and none of these primes.
fn outside(ideal: &Basis, primes: &[Basis], cx: &Context) -> Result<Vec<Basis>> {
    let Some(first) = primes.first() else {
        return Ok(vec![ideal.clone()]);
    };
    let mut found = Vec::new();
    for open in away_from(ideal, &first.polynomials(), cx)? {
        let mut left = Vec::new();
        for prime in primes {
            if ideal::contains(prime, &open)? {
                left.push(prime.clone());
            }
        }
        found.extend(outside(&open, &left, cx)?);
    }
    Ok(found)
}
