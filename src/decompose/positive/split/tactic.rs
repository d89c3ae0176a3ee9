//! The choices of the splitting: which factor to branch on, and which variable to solve for. None affects its result.

use crate::context::Context;
use crate::decompose::positive::factors::distinct_factors;
use crate::decompose::positive::substitution::Substitution;
use crate::decompose::positive::system::{Pivot, System};
use crate::error::Result;
use crate::poly::Polynomial;
use crate::random::Rng;
use rustc_hash::FxHashMap;

/// A substitution that adds no more terms than this is made before any branching.
const SMALL_GROWTH: f64 = 30.0;
/// The terms that a substitution may add, by an estimate that is often far too high. Elements of a basis are many and
/// long, and soon pass the smaller bound.
const GROWTH_OF_GENERATORS: f64 = 1e7;
const GROWTH_OF_BASES: f64 = 2000.0;
/// What shortening a product is worth, beside shortening one with a factor fewer.
const LONGER_PRODUCT: f64 = 0.25;
/// The least weight of a variable after a restart. The largest is a quarter more.
const BIAS: u64 = 256;

/// Which of the costly steps comes first. Each is a thousand times faster than the others on some systems.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Tactic {
    /// Take the steps on which all tactics agree, and let them race where a variable could be solved for.
    Undecided,
    /// Solve for linear variables as characteristic sets do, and use only the bases that come quickly.
    Substitute,
    /// Take the steps on which `Basis` and `Whole` agree only once, and let these two race where they differ.
    Either,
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
            Tactic::Basis | Tactic::Either => growth <= GROWTH_OF_BASES,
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
    pub fn pivot(self, system: &System, restarts: u32) -> Option<Pivot> {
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
                    .saturating_mul(bias(pivot.variable, restarts))
            }),
            Tactic::Basis | Tactic::Either => {
                within(GROWTH_OF_BASES).min_by_key(|&(pivot, growth)| {
                    (pivot.lengths.coefficient, pivot.degree, growth as u64)
                })
            }
            Tactic::Whole => None,
        };
        best.map(|(pivot, _)| pivot)
    }
}

/// A weight that tells apart the variables whose substitutions look about alike, and differs with each restart.
fn bias(variable: usize, restarts: u32) -> u64 {
    match restarts {
        0 => 1,
        _ => {
            BIAS + Rng::new(restarts.into())
                .branch(variable as u64)
                .below(BIAS / 4)
        }
    }
}

/// What a branch on a factor gains.
#[derive(Clone, Copy, Default)]
struct Worth {
    /// The equations that hold if it vanishes, with simple factors and short products preferred.
    settled: f64,
    /// The equations that get shorter if it does not. One that is left with a single factor counts fully.
    shortened: f64,
}

/// The factor of a reducible equation that settles the most.
///
/// Where a factor in one variable vanishes, the other factors in that variable do not. Both branches then shorten
/// equations, and the product of their gains keeps the tree small, as it does in a search for truth values.
pub fn commonest_factor(system: &System) -> Option<Polynomial> {
    let mut factors: Vec<(&Polynomial, Worth)> = Vec::new();
    let mut places: FxHashMap<&Polynomial, usize> = FxHashMap::default();
    for product in system.equations.iter().filter(|product| product.len() > 1) {
        for f in product {
            let place = *places.entry(f).or_insert_with(|| {
                factors.push((f, Worth::default()));
                factors.len() - 1
            });
            let worth = &mut factors[place].1;
            worth.settled += 1.0 / (product.len() * f.len()) as f64;
            worth.shortened += LONGER_PRODUCT.powi(product.len() as i32 - 2);
        }
    }
    let only_variable = |f: &Polynomial| <[usize; 1]>::try_from(f.support()).ok();
    let variables: Vec<Option<[usize; 1]>> =
        factors.iter().map(|(f, _)| only_variable(f)).collect();
    let mut shortened = vec![0.0; system.ring.width()];
    for ((_, worth), variable) in factors.iter().zip(&variables) {
        if let Some([x]) = *variable {
            shortened[x] += worth.shortened;
        }
    }
    let scores = factors.iter().zip(variables).map(|((f, worth), variable)| {
        let by_others = variable.map_or(0.0, |[x]| shortened[x] - worth.shortened);
        (*f, worth.settled + worth.shortened * by_others)
    });
    let best = scores.max_by(|(_, a), (_, b)| a.total_cmp(b));
    best.map(|(f, _)| f.clone())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::tests::read;

    #[test]
    fn a_branch_that_shortens_equations_on_both_sides_is_preferred() {
        let ideal = read(
            "ring r = 0,(x,y,a,b,c,d,e),dp; ideal I = x*a, x*b, x*c, y*d, y*a, (y-1)*e, (y-1)*b;",
        );
        let mut system = System::new(&ideal.ring);
        system
            .set_equations(&ideal.generators, &Context::default())
            .unwrap();
        assert_eq!(commonest_factor(&system).unwrap().support(), [1]);
    }
}
