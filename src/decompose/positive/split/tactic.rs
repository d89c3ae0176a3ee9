//! The choices of the splitting: which factor to branch on, and which variable to solve for. None affects its result.

use crate::context::Context;
use crate::decompose::positive::factors::distinct_factors;
use crate::decompose::positive::substitution::Substitution;
use crate::decompose::positive::system::{Pivot, System};
use crate::error::Result;
use crate::poly::Polynomial;
use rustc_hash::FxHashMap;

/// A substitution that adds no more terms than this is made before any branching.
const SMALL_GROWTH: f64 = 30.0;
/// The terms that a substitution may add, by an estimate that is often far too high. Elements of a basis are many and
/// long, and soon pass the smaller bound.
const GROWTH_OF_GENERATORS: f64 = 1e7;
const GROWTH_OF_BASES: f64 = 2000.0;

/// Which of the costly steps comes first. Each is a thousand times faster than the others on some systems.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Tactic {
    /// Take the steps on which all tactics agree, and let them race where a variable could be solved for.
    Undecided,
    /// Solve for linear variables as characteristic sets do, and use only the bases that come quickly.
    Substitute,
    /// Compute a basis, and go on with its elements as the equations.
    Basis,
    /// Compute a basis, and make no substitution that raises the degrees.
    Whole,
}

impl Tactic {
    /// The substitution of least growth among those whose coefficient is known not to vanish. `can_branch` says that an
    /// equation factors, which is the better step unless the substitution is small.
    pub fn free_substitution(
        self,
        system: &System,
        can_branch: bool,
        cx: &Context,
    ) -> Result<Option<Substitution>> {
        let equation = |pivot: &Pivot| &system.equations[pivot.equation][0];
        let is_allowed = |pivot: &Pivot, growth: f64| match self {
            Tactic::Whole => equation(pivot).degree() == 1,
            _ if can_branch => growth <= SMALL_GROWTH,
            _ if equation(pivot).degree() == 1 => true,
            Tactic::Undecided => false,
            Tactic::Substitute => growth <= SMALL_GROWTH,
            Tactic::Basis => growth <= GROWTH_OF_BASES,
        };
        let mut is_inverted = vec![false; system.ring.width()];
        system
            .nonzero
            .iter()
            .flat_map(Polynomial::support)
            .for_each(|x| is_inverted[x] = true);
        let may_be_invertible = |pivot: &Pivot| {
            let x = pivot.variable;
            let is_covered = |m: &[u32]| {
                m[x] == 0 || (0..m.len()).all(|y| m[y] == 0 || y == x || is_inverted[y])
            };
            equation(pivot).monomials().iter().all(is_covered)
        };
        let mut best: Option<(f64, Substitution)> = None;
        for (pivot, growth) in
            system.with_growth(system.pivots().into_iter().filter(may_be_invertible))
        {
            if !is_allowed(&pivot, growth)
                || best.as_ref().is_some_and(|(least, _)| growth >= *least)
            {
                continue;
            }
            let step = system.substitution(pivot);
            let factors = distinct_factors(&system.ring, &step.coefficient, cx)?;
            if factors.iter().all(|f| system.nonzero.contains(f)) {
                best = Some((growth, step));
                if growth == 0.0 {
                    break;
                }
            }
        }
        Ok(best.map(|(_, step)| step))
    }

    /// The way to solve for a variable, after a branch on its coefficient, that promises the least work.
    pub fn pivot(self, system: &System) -> Option<Pivot> {
        let within = |limit: f64| {
            system
                .with_growth(system.pivots().into_iter())
                .filter(move |&(_, growth)| growth <= limit)
        };
        let best = match self {
            Tactic::Undecided => within(GROWTH_OF_GENERATORS).next(),
            Tactic::Substitute => within(GROWTH_OF_GENERATORS).min_by_key(|&(pivot, growth)| {
                (growth as u64 + 1)
                    .saturating_mul(pivot.lengths.coefficient as u64 * (pivot.degree + 1))
            }),
            Tactic::Basis => within(GROWTH_OF_BASES).min_by_key(|&(pivot, growth)| {
                (pivot.lengths.coefficient, pivot.degree, growth as u64)
            }),
            Tactic::Whole => None,
        };
        best.map(|(pivot, _)| pivot)
    }
}

/// The factor of a reducible equation that settles the most, with simple factors and short products preferred.
pub fn commonest_factor(system: &System) -> Option<Polynomial> {
    let mut worth: Vec<(&Polynomial, f64)> = Vec::new();
    let mut places: FxHashMap<&Polynomial, usize> = FxHashMap::default();
    for product in system.equations.iter().filter(|product| product.len() > 1) {
        for f in product {
            let place = *places.entry(f).or_insert_with(|| {
                worth.push((f, 0.0));
                worth.len() - 1
            });
            worth[place].1 += 1.0 / (product.len() * f.len()) as f64;
        }
    }
    let best = worth.into_iter().max_by(|(_, a), (_, b)| a.total_cmp(b));
    best.map(|(f, _)| f.clone())
}
