//! Cuts the zeros of a system into irreducible pieces, doing the cheapest step that applies.
//!
//! The steps are: substitute a variable; branch on whether a factor vanishes; compute a basis and factor that; branch
//! on whether the coefficient of a linear variable vanishes. Only what resists all four is decomposed as a whole.
//! By Krull's theorem a minimal prime of r equations has codimension at most r, so smaller pieces are dropped.
//! A branch of lower dimension waits before the costly steps, since it often lies inside a component found meanwhile.

mod cover;
mod quadratic;
mod record;
mod restart;
mod tactic;
mod waiting;
mod whole;

use super::factors::distinct_factors;
use super::journal::remembered;
use super::piece::Piece;
use super::substitution::Substitution;
use super::system::{Pivot, System};
use crate::context::Context;
use crate::error::Result;
use crate::ideal::Presented;
use crate::poly::{Basis, Polynomial};
use crate::race::{even_race, race};
use cover::Cover;
use quadratic::Division;
use rayon::prelude::*;
pub(super) use record::Leaves;
use std::ops::ControlFlow::{self, Break, Continue};
pub use tactic::Tactic;
use tactic::commonest_factor;

/// The work, about 3 ms, that is spent on a question whose answer only saves other work.
const SIDE_WORK: u64 = 3_000_000;

/// A system, of whose components only those of at least some dimension are wanted.
#[derive(Clone)]
pub struct Branch {
    system: System,
    least_dimension: i64,
    /// The dimension whose turn it is. Below it the branch waits.
    turn: i64,
    cover: Option<Cover>,
    /// The divisions by quadratic equations so far.
    divisions: usize,
    /// The attempts of `Tactic::Substitute` before the present one. Each makes other choices.
    restarts: u32,
}

/// What a branch falls into.
#[derive(Clone)]
pub enum Outcome {
    Irreducible(Piece),
    /// A branch that is still to be explored, with a bound on its dimension.
    Waiting(i64, Branch),
}

impl Outcome {
    pub fn dimension(&self) -> i64 {
        match self {
            Outcome::Irreducible(piece) => piece.dimension,
            Outcome::Waiting(dimension, _) => *dimension,
        }
    }
}

fn explore_all(branches: Vec<Branch>, tactic: Tactic, cx: &Context) -> Result<Vec<Outcome>> {
    let found = branches
        .into_par_iter()
        .map(|branch| branch.explore(tactic, cx));
    Ok(found
        .collect::<Result<Vec<_>>>()?
        .into_iter()
        .flatten()
        .collect())
}

impl Branch {
    /// The zeros of an ideal.
    pub fn new(ideal: &Presented, least_dimension: i64, cx: &Context) -> Result<Branch> {
        let mut system = System::new(ideal.ring());
        system.set_equations(ideal.generators(), cx)?;
        let mut branch = Branch {
            system,
            least_dimension,
            turn: i64::MAX,
            cover: None,
            divisions: 0,
            restarts: 0,
        };
        if let Some(basis) = ideal.known_basis() {
            branch.cover_by(basis.clone(), ideal.generators().len())?;
            branch.turn = basis.measure().dimension;
        }
        Ok(branch)
    }

    /// The branches that are left after the steps on which all tactics agree, so that each can find its own best tactic.
    pub fn by_factors(mut self, cx: &Context) -> Result<Vec<Branch>> {
        while self.is_alive(cx)? {
            let Some(f) = commonest_factor(&self.system) else {
                return Ok(vec![self]);
            };
            if let Some(step) = Tactic::Undecided.free_substitution(&self.system, true, cx)? {
                self.substitute(step, cx)?;
            } else {
                let [nonzero, zero] = self.on_factor(f);
                let (nonzero, zero) =
                    rayon::join(|| nonzero.by_factors(cx), || zero.by_factors(cx));
                return Ok(nonzero?.into_iter().chain(zero?).collect());
            }
        }
        Ok(Vec::new())
    }

    /// Pieces and waiting branches, among whose components are all of this branch that are wanted.
    pub fn split(&self, cx: &Context) -> Result<Vec<Outcome>> {
        let explore = || self.clone().explore(Tactic::Undecided, cx).map(Leaves);
        Ok(remembered("leaves", self, &self.system.ring, cx, explore)?.0)
    }

    pub fn has_denominators(&self) -> bool {
        !self.system.solved.iter().all(|step| step.is_polynomial())
    }

    /// Lets the tactics that differ here take turns.
    fn race(&self, tactic: Tactic, cx: &Context) -> Result<Vec<Outcome>> {
        let is_adopted = self.cover.as_ref().is_some_and(|cover| cover.is_adopted);
        let explore = |&tactic: &Tactic, cx: &Context| match tactic {
            Tactic::Substitute => self.substituting(cx),
            _ => self.clone().explore(tactic, cx),
        };
        match tactic {
            Tactic::Either => race(&[Tactic::Whole, Tactic::Basis], cx, explore),
            _ if is_adopted => race(&[Tactic::Basis, Tactic::Whole], cx, explore),
            _ => even_race(&[Tactic::Substitute, Tactic::Either], cx, explore),
        }
    }

    /// Whether the branch may still have a component that is wanted.
    fn is_alive(&mut self, cx: &Context) -> Result<bool> {
        let system = &self.system;
        // Each step reads all terms, compares the equations with each other, and their factors with the inequations.
        let factors: usize = system.equations.iter().map(Vec::len).sum();
        let comparisons = system.equations.len().pow(2) / 2 + 4 * factors * system.nonzero.len();
        let work = 2000 + 2 * system.terms() * system.ring.width() + comparisons;
        cx.budget.spend(work as u64)?;
        self.least_dimension = self.least_dimension.max(system.expected_dimension());
        Ok(!system.is_contradictory() && system.largest_dimension() >= self.least_dimension)
    }

    fn substitute(&mut self, step: Substitution, cx: &Context) -> Result<()> {
        self.cover = None;
        self.system.substitute(step, cx)
    }

    /// Takes the cheapest step, again and again.
    pub fn explore(mut self, tactic: Tactic, cx: &Context) -> Result<Vec<Outcome>> {
        while self.is_alive(cx)? {
            let factor = commonest_factor(&self.system);
            if let Some(step) = tactic.free_substitution(&self.system, factor.is_some(), cx)? {
                if tactic == Tactic::Either && step.equation(&self.system.ring)?.degree() > 1 {
                    return self.race(tactic, cx);
                }
                self.substitute(step, cx)?;
            } else if let Some(f) = factor {
                return explore_all(self.on_factor(f).into(), tactic, cx);
            } else if self.system.equations.len() <= 1 {
                if self.system.factor_last(cx)? {
                    let base = Basis::from_reduced(&self.system.ring, &self.system.products()?);
                    return Ok(vec![self.piece(self.system.expected_dimension(), base)]);
                }
            } else if let ControlFlow::Break(outcomes) = self.costly_step(tactic, cx)? {
                return Ok(outcomes);
            }
        }
        Ok(Vec::new())
    }

    /// One step on at least two irreducible equations, of which none can be solved without a branch.
    fn costly_step(&mut self, tactic: Tactic, cx: &Context) -> Result<ControlFlow<Vec<Outcome>>> {
        if let Some(cover) = self
            .cover
            .as_ref()
            .filter(|cover| cover.dimension < self.turn)
        {
            return Ok(Break(vec![Outcome::Waiting(cover.dimension, self.clone())]));
        }
        if let (Tactic::Undecided, Some(lines)) = (tactic, self.few_lines()) {
            return self.clone().by_chart(lines, tactic, cx).map(Break);
        }
        match (
            tactic,
            tactic.pivot(&self.system, self.restarts),
            self.cover.clone(),
        ) {
            (Tactic::Undecided, Some(_), _) => return self.race(tactic, cx).map(Break),
            (Tactic::Substitute, Some(pivot), cover) => {
                // A basis can only help here by showing that the branch is too small, or by letting it wait.
                let may_help = cover.is_none() && self.is_overdetermined();
                if !may_help || cx.within(SIDE_WORK, |cx| self.find_cover(cx))?.is_none() {
                    return self.on_coefficient(pivot, tactic, cx).map(Break);
                }
            }
            (Tactic::Substitute, None, None) => match self.division() {
                Some(division) if cx.within(SIDE_WORK, |cx| self.find_cover(cx))?.is_none() => {
                    return explore_all(self.on_division(division, cx)?, tactic, cx).map(Break);
                }
                Some(_) => {}
                None => self.find_cover_or_give_up(cx)?,
            },
            (_, _, None) => self.find_cover(cx)?,
            (_, _, Some(cover)) if !cover.is_adopted => {
                // If an element factors, its branches no longer show that the ideal was unmixed.
                if matches!(tactic, Tactic::Whole | Tactic::Either)
                    && cover.is_unmixed
                    && whole::slices(&cover.basis, cx)?.is_irreducible
                {
                    return Ok(Break(vec![self.piece(cover.dimension, cover.basis)]));
                }
                self.adopt(cover, cx)?
            }
            (Tactic::Either, Some(_), Some(_)) => return self.race(tactic, cx).map(Break),
            (_, Some(pivot), Some(_)) => return self.on_coefficient(pivot, tactic, cx).map(Break),
            (_, None, Some(cover)) => match self.opened(&cover.basis, cx)? {
                Some(open) => self.narrow(open, cover.is_unmixed, cx)?,
                None => return self.as_a_whole(&cover, tactic, cx).map(Break),
            },
        }
        Ok(Continue(()))
    }

    /// A way to make a variable linear, where parameters would make a basis swell. One division can undo another, so
    /// their number is limited.
    fn division(&self) -> Option<Division> {
        let ring = &self.system.ring;
        let has_parameters = !ring.field.transcendentals().is_empty();
        (has_parameters && self.divisions < ring.width()).then(|| Division::choose(&self.system))?
    }

    /// Whether there are more equations than a component that is wanted needs.
    fn is_overdetermined(&self) -> bool {
        self.system.expected_dimension() < self.least_dimension
    }

    fn piece(&self, dimension: i64, base: Basis) -> Outcome {
        Outcome::Irreducible(Piece {
            dimension,
            base,
            solved: self.system.solved.clone(),
        })
    }

    /// The branches on which a factor does not vanish, and on which it does.
    fn on_factor(mut self, f: Polynomial) -> [Branch; 2] {
        self.cover = None;
        let mut vanishing = self.clone();
        vanishing.system.assume_zero(vec![f.clone()]);
        self.system.assume_nonzero(vec![f]);
        [self, vanishing]
    }

    /// For an equation gx + h, either some factor of g vanishes and so does h, or x can be substituted.
    fn on_coefficient(
        &mut self,
        pivot: Pivot,
        tactic: Tactic,
        cx: &Context,
    ) -> Result<Vec<Outcome>> {
        let step = self.system.substitution(pivot);
        let (factors, vanishing) =
            self.where_zero(pivot.equation, &step.coefficient, &step.rest, cx)?;
        self.cover = None;
        self.system.assume_nonzero(factors);
        self.system.substitute(step, cx)?;
        explore_all(
            [self.clone()].into_iter().chain(vanishing).collect(),
            tactic,
            cx,
        )
    }

    /// For an equation that is a multiple of `coefficient` plus `rest`: the factors of the coefficient that may vanish,
    /// and the branch on which one does.
    fn where_zero(
        &self,
        equation: usize,
        coefficient: &Polynomial,
        rest: &Polynomial,
        cx: &Context,
    ) -> Result<(Vec<Polynomial>, Option<Branch>)> {
        let ring = &self.system.ring;
        let mut factors = distinct_factors(ring, coefficient, cx)?;
        factors.retain(|f| !self.system.nonzero.contains(f));
        if factors.is_empty() {
            return Ok((factors, None));
        }
        let mut branch = Branch {
            cover: None,
            ..self.clone()
        };
        branch.system.equations.remove(equation);
        branch.system.assume_zero(factors.clone());
        if !rest.is_zero() {
            branch.system.assume_zero(distinct_factors(ring, rest, cx)?);
        }
        Ok((factors, Some(branch)))
    }
}
