//! Cuts the zeros of a system into irreducible pieces, doing the cheapest step that applies.
//!
//! The steps are: substitute a variable; branch on whether a factor vanishes; compute a basis and factor that; branch
//! on whether the coefficient of a linear variable vanishes. Only what resists all four is decomposed as a whole.
//! By Krull's theorem a minimal prime of r equations has codimension at most r, so smaller pieces are dropped.
//! A branch of lower dimension waits before the costly steps, since it often lies inside a component found meanwhile.

use super::factors::distinct_factors;
use super::finding::Finding;
use super::journal::remembered;
use super::piece::{Piece, first_image_outside};
use super::substitution::{Substitution, image};
use super::system::{Pivot, System};
use super::{fibre, primes, slice};
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::ideal::{self, Presented, Subring};
use crate::poly::record::{Reader, Record, record_of_fields};
use crate::poly::{Basis, Ideal, Polynomial, Ring};
use crate::race::race;
use rayon::prelude::*;
use rug::Integer;

/// A substitution that adds no more terms than this is made before any branching.
const SMALL_GROWTH: f64 = 30.0;
/// From this degree on, a saturation for each known prime costs less than the generic fibre may.
const SATURATED_DEGREE: u32 = 10;
/// The work that is spent on a question whose answer only saves other work.
const SIDE_WORK: u64 = 3_000_000;

/// Which of the costly steps comes first. Each is a thousand times faster than the others on some systems.
#[derive(Clone, Copy, PartialEq, Debug)]
enum Tactic {
    /// Solve for linear variables as characteristic sets do, and use only the bases that come quickly.
    Substitute,
    /// Compute a basis, and go on with its elements as the equations.
    Basis,
    /// Compute a basis, and make no substitution that raises the degrees.
    Whole,
}

impl Tactic {
    /// A substitution that may add more terms than this is not made.
    fn largest_growth(self) -> f64 {
        match self {
            Tactic::Substitute => 1e7,
            Tactic::Basis => 2000.0,
            Tactic::Whole => 0.0,
        }
    }
}

/// A system, of whose components only those of at least some dimension are wanted.
#[derive(Clone)]
pub struct Branch {
    system: System,
    least_dimension: i64,
    /// The dimension whose turn it is. Below it the branch waits.
    turn: i64,
    cover: Option<Cover>,
}

/// A basis whose zeros are those of the equations, where the inequations hold.
#[derive(Clone)]
struct Cover {
    basis: Basis,
    dimension: i64,
    is_unmixed: bool,
    /// Whether the equations are its elements, and all irreducible.
    is_adopted: bool,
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
            let Some(f) = self.commonest_factor() else {
                return Ok(vec![self]);
            };
            if let Some(step) = self.free_substitution(Tactic::Substitute, true, cx)? {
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
        let tactics = &[Tactic::Substitute, Tactic::Basis, Tactic::Whole];
        remembered("branch", self, &self.system.ring, cx, || {
            race(tactics, cx, |&tactic, cx| self.clone().explore(tactic, cx))
        })
    }

    /// Whether the branch may still have a component that is wanted.
    fn is_alive(&mut self, cx: &Context) -> Result<bool> {
        let system = &self.system;
        cx.budget
            .spend((2000 + 10 * system.terms() * system.ring.width()) as u64)?;
        self.least_dimension = self
            .least_dimension
            .max(system.unknowns() - system.equations.len() as i64);
        Ok(!system.is_contradictory() && system.largest_dimension() >= self.least_dimension)
    }

    fn substitute(&mut self, step: Substitution, cx: &Context) -> Result<()> {
        self.cover = None;
        self.system.substitute(step, cx)
    }

    fn explore(mut self, tactic: Tactic, cx: &Context) -> Result<Vec<Outcome>> {
        while self.is_alive(cx)? {
            let (unknowns, count) = (self.system.unknowns(), self.system.equations.len() as i64);
            let factor = self.commonest_factor();
            if let Some(step) = self.free_substitution(tactic, factor.is_some(), cx)? {
                self.substitute(step, cx)?;
                continue;
            }
            if let Some(f) = factor {
                return explore_all(self.on_factor(f).into(), tactic, cx);
            }
            if count <= 1 {
                let base = Basis::from_reduced(&self.system.ring, &self.system.products()?);
                return Ok(vec![self.piece(unknowns - count, base)]);
            }
            let pivot = self.best_pivot(tactic);
            let is_overdetermined = unknowns - count < self.least_dimension;
            let substitutes = pivot.filter(|_| tactic == Tactic::Substitute);
            if self.cover.is_none() && (substitutes.is_none() || is_overdetermined) {
                let ideal = Ideal::new(&self.system.ring, self.system.products()?);
                let work = if substitutes.is_some() {
                    SIDE_WORK
                } else {
                    u64::MAX
                };
                if let Some(basis) = cx.within(work, |cx| engine::groebner(&ideal, cx))? {
                    self.cover_by(basis, ideal.generators.len())?;
                    continue;
                }
            }
            match (self.cover.clone(), substitutes) {
                (Some(cover), _) if cover.dimension < self.turn => {
                    return Ok(vec![Outcome::Waiting(cover.dimension, self)]);
                }
                (_, Some(pivot)) => return self.branch_on_coefficient(pivot, tactic, cx),
                (Some(cover), _) if !cover.is_adopted => self.adopt(cover, cx)?,
                (Some(cover), _) => {
                    if let Some(pivot) = pivot {
                        return self.branch_on_coefficient(pivot, tactic, cx);
                    }
                    let open = self.saturated(&cover.basis, cx)?;
                    if open == cover.basis {
                        return self.as_a_whole(&cover, tactic, cx);
                    }
                    self.narrow(open, cover.is_unmixed, cx)?;
                }
                (None, None) => unreachable!("a branch with no pivot has just got its basis"),
            }
        }
        Ok(Vec::new())
    }

    fn piece(&self, dimension: i64, base: Basis) -> Outcome {
        Outcome::Irreducible(Piece {
            dimension,
            base,
            solved: self.system.solved.clone(),
        })
    }

    fn saturated(&self, basis: &Basis, cx: &Context) -> Result<Basis> {
        let mut nonzero: Vec<&Polynomial> = self.system.nonzero.iter().collect();
        nonzero.sort_by_key(|f| f.len());
        nonzero
            .into_iter()
            .try_fold(basis.clone(), |open, f| ideal::saturate(&open, f, cx))
    }

    /// Notes the basis of an ideal with this many generators, or finds that nothing is left of the branch.
    fn cover_by(&mut self, basis: Basis, generators: usize) -> Result<()> {
        let whole = basis.measure().dimension;
        let dimension = whole - self.system.solved.len() as i64;
        if dimension < self.least_dimension.max(0)
            || ideal::members(&basis, &self.system.nonzero)?.contains(&true)
        {
            self.system.assume_zero(Vec::new());
        }
        // A complete intersection is unmixed (Macaulay).
        let is_unmixed = generators.min(basis.len()) as i64 == basis.ring().width() as i64 - whole;
        self.cover = Some(Cover {
            basis,
            dimension,
            is_unmixed,
            is_adopted: false,
        });
        Ok(())
    }

    /// Makes the elements of the basis the equations.
    fn adopt(&mut self, cover: Cover, cx: &Context) -> Result<()> {
        let are_irreducible = self.system.set_equations(&cover.basis.polynomials(), cx)?;
        self.cover = are_irreducible.then_some(Cover {
            is_adopted: true,
            ..cover
        });
        Ok(())
    }

    /// Goes on with the zeros of a larger ideal.
    fn narrow(&mut self, basis: Basis, is_unmixed: bool, cx: &Context) -> Result<()> {
        self.cover_by(basis, usize::MAX)?;
        match self
            .cover
            .take()
            .filter(|_| !self.system.is_contradictory())
        {
            Some(cover) => self.adopt(
                Cover {
                    is_unmixed: is_unmixed || cover.is_unmixed,
                    ..cover
                },
                cx,
            ),
            None => Ok(()),
        }
    }

    /// The branch on the zeros of each of these larger ideals.
    fn within(&self, ideals: Vec<Basis>, cx: &Context) -> Result<Vec<Branch>> {
        let narrowed = |basis: Basis| {
            let mut branch = self.clone();
            branch.narrow(basis, false, cx).map(|()| branch)
        };
        ideals.into_iter().map(narrowed).collect()
    }

    /// What a branch that has waited falls into, but for some parts that lie in the zeros of a known prime.
    pub fn resume(mut self, known: &[Finding], cx: &Context) -> Result<Vec<Outcome>> {
        let Some(Cover {
            basis, dimension, ..
        }) = self.cover.clone()
        else {
            return self.split(cx);
        };
        let (whole, solved) = (basis.measure(), &self.system.solved);
        let mut witnesses = Vec::new();
        for prime in known.iter().map(|found| found.prime.generators()) {
            match cx.within(SIDE_WORK, |cx| {
                first_image_outside(prime, solved, &basis, cx)
            })? {
                Some(None) => return Ok(Vec::new()),
                Some(Some(g)) => witnesses.push((prime, g)),
                None => {}
            }
        }
        self.turn = dimension;
        let strip = |cx: &Context| {
            for (prime, g) in &witnesses {
                if ideal::saturate(&basis, g, cx)?.measure() != whole {
                    let images = prime
                        .iter()
                        .map(|f| image(basis.ring(), f.clone(), solved, cx));
                    let parts = self.within(
                        away_from(&basis, &images.collect::<Result<Vec<_>>>()?, cx)?,
                        cx,
                    )?;
                    let waiting = |mut part: Branch| {
                        part.turn = i64::MAX;
                        part.explore(Tactic::Basis, cx)
                    };
                    return Ok(parts
                        .into_iter()
                        .map(waiting)
                        .collect::<Result<Vec<_>>>()?
                        .concat());
                }
            }
            self.split(cx)
        };
        if whole.degree < SATURATED_DEGREE || witnesses.is_empty() {
            return self.split(cx);
        }
        race(&[false, true], cx, |&strips, cx| {
            if strips { strip(cx) } else { self.split(cx) }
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
    fn branch_on_coefficient(
        mut self,
        pivot: Pivot,
        tactic: Tactic,
        cx: &Context,
    ) -> Result<Vec<Outcome>> {
        let (ring, step) = (self.system.ring.clone(), self.system.substitution(pivot));
        let mut factors = distinct_factors(&ring, &step.coefficient, cx)?;
        factors.retain(|f| !self.system.nonzero.contains(f));
        self.cover = None;
        let mut branches = Vec::new();
        if !factors.is_empty() {
            let mut vanishing = self.clone();
            vanishing.system.equations.remove(pivot.equation);
            vanishing.system.assume_zero(factors.clone());
            if !step.rest.is_zero() {
                vanishing
                    .system
                    .assume_zero(distinct_factors(&ring, &step.rest, cx)?);
            }
            branches.push(vanishing);
        }
        self.system.assume_nonzero(factors);
        self.system.substitute(step, cx)?;
        branches.insert(0, self);
        explore_all(branches, tactic, cx)
    }

    /// The factor of a reducible equation that settles the most, with simple factors and short products preferred.
    fn commonest_factor(&self) -> Option<Polynomial> {
        let mut worth: Vec<(&Polynomial, f64)> = Vec::new();
        for product in self
            .system
            .equations
            .iter()
            .filter(|product| product.len() > 1)
        {
            for f in product {
                let share = 1.0 / (product.len() * f.len()) as f64;
                match worth.iter_mut().find(|(known, _)| *known == f) {
                    Some((_, sum)) => *sum += share,
                    None => worth.push((f, share)),
                }
            }
        }
        let best = worth.into_iter().max_by(|(_, a), (_, b)| a.total_cmp(b));
        best.map(|(f, _)| f.clone())
    }

    /// The substitution of least growth among those whose coefficient is known not to vanish.
    fn free_substitution(
        &self,
        tactic: Tactic,
        can_branch: bool,
        cx: &Context,
    ) -> Result<Option<Substitution>> {
        let system = &self.system;
        let limit = if can_branch || tactic == Tactic::Substitute {
            SMALL_GROWTH
        } else {
            tactic.largest_growth()
        };
        let mut is_inverted = vec![false; system.ring.width()];
        system
            .nonzero
            .iter()
            .flat_map(Polynomial::support)
            .for_each(|x| is_inverted[x] = true);
        let mut best: Option<(f64, Substitution)> = None;
        for pivot in system.pivots() {
            let f = &system.equations[pivot.equation][0];
            let x = pivot.variable;
            let is_covered = |m: &[u32]| {
                m[x] == 0 || (0..m.len()).all(|y| m[y] == 0 || y == x || is_inverted[y])
            };
            if !f.monomials().iter().all(is_covered) {
                continue;
            }
            let growth = system.growth(pivot);
            let is_allowed = if tactic == Tactic::Whole {
                f.degree() == 1
            } else {
                growth <= limit || f.degree() == 1 && !can_branch
            };
            if !is_allowed || best.as_ref().is_some_and(|(least, _)| growth >= *least) {
                continue;
            }
            let step = system.substitution(pivot);
            if distinct_factors(&system.ring, &step.coefficient, cx)?
                .iter()
                .all(|f| system.nonzero.contains(f))
            {
                best = Some((growth, step));
                if growth == 0.0 {
                    break;
                }
            }
        }
        Ok(best.map(|(_, step)| step))
    }

    /// The way to solve for a variable that promises the least work.
    fn best_pivot(&self, tactic: Tactic) -> Option<Pivot> {
        let system = &self.system;
        let rated = system
            .pivots()
            .into_iter()
            .map(|pivot| (pivot, system.growth(pivot)));
        let allowed = rated
            .filter(|&(_, growth)| tactic != Tactic::Whole && growth <= tactic.largest_growth());
        let cost = |&(pivot, growth): &(Pivot, f64)| {
            let (terms, degree) = (pivot.lengths.coefficient as u64, pivot.degree);
            match tactic {
                Tactic::Substitute => ((growth as u64 + 1) * terms * (degree + 1), 0, 0),
                Tactic::Basis | Tactic::Whole => (terms, degree, growth as u64),
            }
        };
        allowed.min_by_key(cost).map(|(pivot, _)| pivot)
    }

    /// The components of a basis that no cheaper step takes apart.
    fn as_a_whole(self, cover: &Cover, tactic: Tactic, cx: &Context) -> Result<Vec<Outcome>> {
        let subring = Subring::new(&cover.basis)?;
        let shown = if subring.ideal.is_finite() {
            slice::Shown::default()
        } else {
            slice::examine(&subring.ideal, cx)?
        };
        if shown.is_irreducible && (shown.is_unmixed || cover.is_unmixed) {
            return Ok(vec![self.piece(cover.dimension, cover.basis.clone())]);
        }
        if ideal::is_homogeneous(&cover.basis) {
            return self.by_chart(&cover.basis, tactic, cx);
        }
        let (primes, complete) = fibre::some_primes(&subring.ideal, shown.is_irreducible, cx)?;
        let primes: Vec<Basis> = primes
            .iter()
            .map(|prime| subring.extend(prime, cx))
            .collect::<Result<_>>()?;
        let degree: Integer = primes.iter().map(|prime| prime.measure().degree).sum();
        let is_top_all =
            cover.is_unmixed || shown.is_unmixed || cover.dimension <= self.least_dimension;
        let mut found = Vec::new();
        if !complete && !(is_top_all && degree >= cover.basis.measure().degree) {
            found = explore_all(
                self.within(outside(&cover.basis, &primes, cx)?, cx)?,
                tactic,
                cx,
            )?;
        }
        found.extend(
            primes
                .into_iter()
                .map(|prime| self.piece(cover.dimension, prime)),
        );
        Ok(found)
    }

    /// The components of a cone on which a variable does not vanish are the cones over those where it is 1.
    fn by_chart(mut self, basis: &Basis, tactic: Tactic, cx: &Context) -> Result<Vec<Outcome>> {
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
        let solved = self.system.solved.len() as i64;
        let mut found = Vec::new();
        for prime in primes::above(
            &ideal::dehomogenize(basis, x, cx)?,
            self.least_dimension + solved,
            cx,
        )? {
            found.push(self.piece(
                prime.measure().dimension - solved,
                ideal::homogenize(&prime, x, cx)?,
            ));
        }
        self.cover = None;
        self.system.assume_zero(vec![ring.variable(x)]);
        found.extend(self.explore(tactic, cx)?);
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

record_of_fields!(Cover {
    basis,
    dimension,
    is_unmixed,
    is_adopted
});
record_of_fields!(Branch {
    system,
    least_dimension,
    turn,
    cover
});

/// An outcome is stored as two lists, of which one has its only item.
impl Record for Outcome {
    fn write(&self, ring: &Ring, words: &mut Vec<u32>) {
        match self.clone() {
            Outcome::Irreducible(piece) => (Some(piece), None),
            Outcome::Waiting(dimension, branch) => (None, Some((dimension, branch))),
        }
        .write(ring, words);
    }

    fn read(reader: &mut Reader) -> Option<Outcome> {
        match reader.read()? {
            (Some(piece), None) => Some(Outcome::Irreducible(piece)),
            (None, Some((dimension, branch))) => Some(Outcome::Waiting(dimension, branch)),
            _ => None,
        }
    }
}
