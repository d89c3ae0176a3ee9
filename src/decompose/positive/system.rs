//! A system of equations and inequations, kept in factors, from which variables are removed by substitution.

use super::factors::{distinct_factors, extend_distinct, multiplied};
use super::substitution::{Lengths, Substitution, profile};
use crate::context::Context;
use crate::error::Result;
use crate::ideal::Presented;
use crate::poly::{Basis, Polynomial, Ring};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use std::sync::Arc;

/// An element of a basis with more terms than this is not factored. It hardly ever falls apart, and the attempt can cost
/// more than the basis did.
const LONGEST_FACTORED: usize = 150;

/// Distinct irreducible polynomials, of which one vanishes. An empty product is a contradiction.
pub type Product = Vec<Polynomial>;

/// The points where every equation holds and nothing in `nonzero` vanishes. All polynomials are irreducible, but
/// for long ones that were taken from a basis.
#[derive(Clone)]
pub struct System {
    pub ring: Arc<Ring>,
    pub equations: Vec<Product>,
    pub nonzero: Vec<Polynomial>,
    /// The substitutions made so far, in their order.
    pub solved: Vec<Arc<Substitution>>,
}

/// An irreducible equation gx + h that could be solved for x.
#[derive(Clone, Copy)]
pub struct Pivot {
    pub equation: usize,
    pub variable: usize,
    pub lengths: Lengths,
    /// The degree of g.
    pub degree: u64,
}

/// One bit that equal polynomials share, and most others do not.
fn sketch(f: &Polynomial) -> u128 {
    1 << (FxBuildHasher.hash_one((f.monomials().get(0), f.len())) % 127)
}

impl System {
    pub fn new(ring: &Arc<Ring>) -> System {
        System {
            ring: ring.clone(),
            equations: Vec::new(),
            nonzero: Vec::new(),
            solved: Vec::new(),
        }
    }

    pub fn is_contradictory(&self) -> bool {
        self.equations.iter().any(Vec::is_empty)
    }

    /// The number of variables that have not been substituted.
    pub fn unknowns(&self) -> i64 {
        (self.ring.width() - self.solved.len()) as i64
    }

    /// The dimension that every component has at least (Krull).
    pub fn expected_dimension(&self) -> i64 {
        self.unknowns() - self.equations.len() as i64
    }

    pub fn terms(&self) -> usize {
        self.equations
            .iter()
            .flatten()
            .chain(&self.nonzero)
            .map(Polynomial::len)
            .sum()
    }

    /// The equations that are known to be irreducible. No two are multiples of each other.
    fn irreducible(&self) -> impl Iterator<Item = &Polynomial> {
        self.equations
            .iter()
            .filter_map(|product| match &product[..] {
                [f] if f.len() <= LONGEST_FACTORED => Some(f),
                _ => None,
            })
    }

    /// A bound on the dimension. Two irreducible equations cut it by two, and equations in disjoint variables by one each.
    /// Two irreducible ones in the same single variable leave nothing.
    pub fn largest_dimension(&self) -> i64 {
        let mut is_given = vec![false; self.ring.width()];
        for f in self.irreducible() {
            if let [x] = f.support()[..]
                && std::mem::replace(&mut is_given[x], true)
            {
                return -1;
            }
        }
        let mut used = vec![false; self.ring.width()];
        let mut supports: Vec<Vec<usize>> = self
            .equations
            .iter()
            .map(|product| product.iter().flat_map(Polynomial::support).collect())
            .collect();
        supports.sort_by_key(Vec::len);
        let mut disjoint = 0;
        for support in supports {
            if support.iter().all(|&x| !used[x]) {
                support.iter().for_each(|&x| used[x] = true);
                disjoint += 1;
            }
        }
        self.unknowns() - self.irreducible().take(2).count().max(disjoint) as i64
    }

    /// Replaces the equations, and tells whether each one was irreducible and not declared nonzero.
    pub fn set_equations(&mut self, polynomials: &[Polynomial], cx: &Context) -> Result<bool> {
        self.set_factoring_up_to(polynomials, usize::MAX, cx)
    }

    /// The same for the elements of a basis, of which the long ones are taken as they are.
    pub fn set_basis(&mut self, basis: &Basis, cx: &Context) -> Result<bool> {
        self.set_factoring_up_to(&basis.polynomials(), LONGEST_FACTORED, cx)
    }

    /// Factors the only equation if that was put off, and tells whether it is irreducible.
    pub fn factor_last(&mut self, cx: &Context) -> Result<bool> {
        if self
            .equations
            .iter()
            .flatten()
            .all(|f| f.len() <= LONGEST_FACTORED)
        {
            return Ok(true);
        }
        let products = self.products()?;
        self.equations.clear();
        self.set_equations(&products, cx)
    }

    fn set_factoring_up_to(
        &mut self,
        polynomials: &[Polynomial],
        terms: usize,
        cx: &Context,
    ) -> Result<bool> {
        let (mut equations, mut are_irreducible) = (Vec::new(), true);
        for f in polynomials.iter().filter(|f| !f.is_zero()) {
            let known = self
                .equations
                .iter()
                .find(|product| matches!(&product[..], [g] if g == f));
            let mut factors = known
                .cloned()
                .or_else(|| (f.len() > terms).then(|| vec![f.clone()]))
                .map_or_else(|| distinct_factors(&self.ring, f, cx), Ok)?;
            factors.retain(|g| !self.nonzero.contains(g));
            are_irreducible &= matches!(&factors[..], [g] if g.degree() == f.degree());
            equations.push(factors);
        }
        self.equations = equations;
        self.tidy();
        Ok(are_irreducible)
    }

    /// The equations multiplied out.
    pub fn products(&self) -> Result<Vec<Polynomial>> {
        self.equations
            .iter()
            .map(|product| multiplied(&self.ring, product))
            .collect()
    }

    /// Drops factors that cannot vanish, and equations that follow from a shorter one.
    fn tidy(&mut self) {
        let mut equations = std::mem::take(&mut self.equations);
        for product in &mut equations {
            product.retain(|f| !self.nonzero.contains(f));
        }
        equations.sort_by_key(Vec::len);
        let mut sketches: Vec<u128> = Vec::new();
        for product in equations {
            let own = product.iter().fold(0, |bits, f| bits | sketch(f));
            let implies = |(shorter, bits): (&Product, &u128)| {
                bits & !own == 0 && shorter.iter().all(|f| product.contains(f))
            };
            if !self.equations.iter().zip(&sketches).any(implies) {
                self.equations.push(product);
                sketches.push(own);
            }
        }
    }

    /// Adds the equation that a product of irreducible polynomials vanishes.
    pub fn assume_zero(&mut self, factors: Product) {
        self.equations.push(factors);
        self.tidy();
    }

    pub fn assume_nonzero(&mut self, factors: Vec<Polynomial>) {
        extend_distinct(&mut self.nonzero, factors);
        self.tidy();
    }

    /// All ways to solve an irreducible equation for a variable, from the shortest equations on.
    pub fn pivots(&self) -> Vec<Pivot> {
        let mut pivots = Vec::new();
        for (equation, product) in self.equations.iter().enumerate() {
            let [f] = &product[..] else { continue };
            for variable in f.support().into_iter().filter(|&x| f.degree_in(x) == 1) {
                let terms = || f.monomials().iter().filter(|m| m[variable] == 1);
                let coefficient = terms().count();
                let degree = terms()
                    .map(crate::poly::monomial::degree)
                    .max()
                    .unwrap_or(1)
                    - 1;
                let lengths = Lengths {
                    coefficient,
                    rest: f.len() - coefficient,
                };
                pivots.push(Pivot {
                    equation,
                    variable,
                    lengths,
                    degree,
                });
            }
        }
        pivots.sort_by_key(|pivot| (pivot.lengths.coefficient + pivot.lengths.rest, pivot.degree));
        pivots
    }

    pub fn substitution(&self, pivot: Pivot) -> Substitution {
        Substitution::new(
            &self.ring,
            &self.equations[pivot.equation][0],
            pivot.variable,
        )
    }

    /// Each pivot with a bound on the number of terms that the system gains by its substitution.
    pub fn with_growth(
        &self,
        pivots: impl Iterator<Item = Pivot>,
    ) -> impl Iterator<Item = (Pivot, f64)> {
        let mut profiles: FxHashMap<usize, Vec<Vec<(u32, usize)>>> = FxHashMap::default();
        pivots.map(move |pivot| {
            let Pivot {
                variable, lengths, ..
            } = pivot;
            if lengths.coefficient == 1 && lengths.rest <= 1 {
                return (pivot, 0.0);
            }
            let all = profiles.entry(variable).or_insert_with(|| {
                self.equations
                    .iter()
                    .flatten()
                    .chain(&self.nonzero)
                    .map(|f| profile(f, variable))
                    .collect()
            });
            let own: usize = self.equations[..pivot.equation].iter().map(Vec::len).sum();
            let others = all.iter().enumerate().filter(|(i, _)| *i != own);
            (
                pivot,
                others.map(|(_, profile)| lengths.growth(profile)).sum(),
            )
        })
    }

    /// Removes an equation by its solution, whose coefficient must be a product of nonzero polynomials.
    pub fn substitute(&mut self, mut step: Substitution, cx: &Context) -> Result<()> {
        let ring = &self.ring.clone();
        let image = |product: Product| -> Result<Option<Product>> {
            let (changed, mut factors): (Vec<_>, Vec<_>) = product
                .into_iter()
                .partition(|f| f.degree_in(step.variable) > 0);
            for f in changed {
                let numerator = step.apply(ring, &f, cx)?;
                if numerator.is_zero() {
                    return Ok(None);
                }
                extend_distinct(&mut factors, distinct_factors(ring, &numerator, cx)?);
            }
            Ok(Some(factors))
        };
        let Some(nonzero) = image(std::mem::take(&mut self.nonzero))? else {
            self.equations = vec![Vec::new()];
            return Ok(());
        };
        self.nonzero = nonzero;
        let (own, mut companions) = (step.equation(ring)?, Vec::new());
        for product in std::mem::take(&mut self.equations) {
            if matches!(&product[..], [f] if *f == own) {
                continue;
            }
            if !step.is_polynomial() && product.iter().any(|f| f.degree_in(step.variable) > 0) {
                companions.push(multiplied(ring, &product)?);
            }
            self.equations.extend(image(product)?);
        }
        step.companions = companions;
        self.solved.push(Arc::new(step));
        self.tidy();
        Ok(())
    }
}

/// Whether an ideal with as many generators as variables, or more, may fall apart sooner than it gives its basis. That
/// takes a generator that factors, or a surplus of generators, which as a rule leaves positive dimension, or parameters,
/// with which a basis swells.
pub fn invites_splitting(ideal: &Presented, cx: &Context) -> Result<bool> {
    let has_parameters = !ideal.ring().field.transcendentals().is_empty();
    Ok(has_parameters
        || ideal.generators().len() > ideal.ring().width()
        || has_reducible_generator(ideal, cx)?)
}

/// A long polynomial in one variable does not count: linear algebra factors it anyway, and splits by all factors at once.
pub fn has_reducible_generator(ideal: &Presented, cx: &Context) -> Result<bool> {
    for f in ideal.generators().iter().filter(|f| f.degree() > 1) {
        if f.len() <= LONGEST_FACTORED || f.support().len() > 1 {
            let factors = distinct_factors(ideal.ring(), f, cx)?;
            if !matches!(&factors[..], [g] if g.degree() == f.degree()) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
