//! The ways in which a run of F4 begins: from generators, from generators with hints, or from a finished basis.

use super::blocks::Blocks;
use super::screening::Screen;
use super::{F4, Input, Selection};
use crate::budget::Budget;
use crate::context::Context;
use crate::groebner::domain::Domain;
use crate::groebner::halt::{Run, charge};
use crate::groebner::hints::Hints;
use crate::groebner::layout::Layout;
use crate::groebner::leads::Member;
use crate::groebner::pairs::Pairs;
use crate::groebner::store::Store;
use crate::groebner::symbolic::Builder;
use crate::poly::{Basis, Criterion, Ideal, Polynomial, Ring, Shortfall};
use crate::random::Purpose;
use std::ops::Range;
use std::sync::Arc;

/// The nanoseconds that a term of the input costs in being read and written, beside two for each variable.
const TERM_COST: usize = 60;

/// The weights of the order's first comparison, if they are all positive.
fn grading(ring: &Ring) -> Option<Vec<u64>> {
    match ring.order.criteria().first()? {
        Criterion::Degree(range) if range.len() == ring.width() => Some(vec![1; ring.width()]),
        Criterion::Weighted(_, weights)
            if weights.len() == ring.width() && weights.iter().all(|&w| w > 0) =>
        {
            Some(weights.iter().map(|&w| w as u64).collect())
        }
        _ => None,
    }
}

impl<'a, D: Domain> F4<'a, D> {
    /// A run with no elements, which takes pairs by these weights.
    fn empty(domain: &'a D, ring: &'a Arc<Ring>, layout: Layout, weights: &[u64]) -> Self {
        let store = Store::new(layout);
        F4 {
            domain,
            ring,
            pairs: Pairs::new(&store.table.layout, weights),
            builder: Builder::new(&store.table.layout),
            store,
            coefficients: Vec::new(),
            generators: 0,
            inputs: Vec::new(),
            is_graded: grading(ring).is_some(),
            rng: None,
            guided_rng: None,
            gamble: None,
            screen: Screen::default(),
            blocks: Blocks::default(),
            was_poor: false,
            doubts: Selection::default(),
            fell: false,
            recorder: None,
            eliminated: 0,
            last_degree: u64::MAX,
            budget: Budget::default(),
        }
    }

    fn store_generators(&mut self, ideal: &Ideal) -> Run<()> {
        for f in ideal.generators.iter().filter(|f| !f.is_zero()) {
            debug_assert!(ideal.ring.holds(f));
            self.coefficients
                .push(self.store.push_polynomial(self.domain, &ideal.ring, f)?);
        }
        self.generators = self.elements() as u32;
        Ok(())
    }

    /// Lets the elements from `first` on wait for the matrix of their degree.
    fn queue_from(&mut self, first: usize) {
        let input = |element: u32| Input {
            degree: self.degree(element),
            element,
        };
        self.queue((first as u32..self.elements() as u32).map(input).collect());
    }

    /// Lets stored elements join the basis as they are.
    fn admit(&mut self, elements: Range<u32>) -> Run<()> {
        let sugars: Vec<u64> = elements.clone().map(|e| self.degree(e)).collect();
        self.pairs
            .insert(&mut self.store, elements, &sugars, &self.budget)
    }

    pub fn new(domain: &'a D, ideal: &'a Ideal, layout: Layout) -> Run<Self> {
        let weights = grading(&ideal.ring).unwrap_or_else(|| ideal.ring.grading());
        let mut f4 = F4::empty(domain, &ideal.ring, layout, &weights);
        f4.blocks.has_positive_weights = !weights.contains(&0);
        f4.store_generators(ideal)?;
        f4.queue_from(0);
        Ok(f4)
    }

    /// Starts with the known bases as members. The hints also decide which elements [`Self::basis`] returns.
    pub fn with_hints(
        domain: &'a D,
        ideal: &'a Ideal,
        hints: &Hints,
        layout: Layout,
        cx: &Context,
    ) -> Run<Self> {
        let ring = &ideal.ring;
        let terms: usize = ideal.generators.iter().map(Polynomial::len).sum();
        charge(&cx.budget, terms * (TERM_COST + 2 * ring.width()))?;
        let series = hints.series.as_ref().filter(|series| {
            series.weights().len() == ring.width() && ideal.is_homogeneous_for(series.weights())
        });
        let weights = series
            .map(|series| series.weights().to_vec())
            .or_else(|| grading(ring))
            .or_else(|| hints.weights.clone())
            .unwrap_or_else(|| ring.grading());
        let mut f4 = F4::empty(domain, ring, layout, &weights);
        (f4.eliminated, f4.budget) = (hints.eliminated, cx.budget.clone());
        f4.blocks.has_positive_weights = !weights[hints.rank..].contains(&0);
        f4.last_degree = hints.last_degree.unwrap_or(u64::MAX);
        let mut after_first = series
            .zip(hints.known_series.as_ref())
            .map(|(series, known)| Shortfall::between(known, series));
        if after_first.is_none() {
            f4.pairs.shortfall = series.map(|series| Shortfall::new(series, hints.rank));
        }
        f4.guided_rng = series.map(|_| cx.rng(Purpose::RowCombinations));
        if hints.rank > 0 {
            f4.pairs.rules.positions = f4.store.table.layout.fields_of_first(hints.rank);
        }
        f4.store_generators(ideal)?;
        for range in &hints.known {
            f4.pairs.rules.settled_from = f4.store.leads.len();
            f4.admit(range.start as u32..range.end as u32)?;
            f4.pairs.shortfall = after_first.take().or(f4.pairs.shortfall.take());
        }
        f4.pairs.rules.settled_from = Member::MAX;
        f4.queue_from(hints.known.last().map_or(0, |range| range.end));
        Ok(f4)
    }

    /// Starts from a minimal Gröbner basis, of which only the tails are left to reduce.
    pub fn finished(domain: &'a D, minimal: &'a Basis, layout: Layout, cx: &Context) -> Run<Self> {
        let ring = minimal.ring();
        let mut f4 = F4::empty(domain, ring, layout, &vec![1; ring.width()]);
        f4.coefficients = f4.store.push_basis(domain, minimal)?;
        f4.budget = cx.budget.clone();
        (0..minimal.len() as u32).for_each(|element| f4.store.activate(element));
        Ok(f4)
    }
}
