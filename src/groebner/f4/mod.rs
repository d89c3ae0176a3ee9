//! Faugère's F4: the pairs of the lowest degree are reduced together, as one matrix, until none is left.
//!
//! With a known Hilbert series, it is Traverso's variant: the series tells how many elements each degree still lacks.

mod blocks;
pub mod dividing;
mod ending;
mod finish;
pub mod screening;
mod start;

use super::domain::Domain;
use super::gamble::Gamble;
use super::halt::{Run, charge};
use super::matrix::{Origin, Problem, Search, Shape, Size, Span};
use super::pairs::{self, Pair, Pairs};
use super::store::Store;
use super::symbolic::Builder;
use super::table::Id;
use super::trace::Recorder;
use crate::budget::Budget;
use crate::context::Context;
use crate::poly::Ring;
use crate::random::Rng;
use blocks::Blocks;
use screening::Screen;
use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

/// The nanoseconds that the smallest matrix costs, mostly in allocations.
const STEP_COST: usize = 3000;

/// A generator that has not entered the basis yet.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Input {
    degree: u64,
    element: u32,
}

/// The pairs and generators that make the rows of a matrix.
#[derive(Default)]
struct Selection {
    pairs: Vec<Pair>,
    inputs: Vec<Input>,
}

impl Selection {
    fn is_empty(&self) -> bool {
        self.pairs.is_empty() && self.inputs.is_empty()
    }

    fn matrix(&self, builder: &mut Builder, store: &Store, budget: &Budget) -> Run<Shape> {
        charge(budget, STEP_COST)?;
        builder.clear();
        pairs::add_rows(builder, store, &self.pairs)?;
        for input in &self.inputs {
            let lead = builder.lead(store, input.element);
            builder.row(store, lead, input.element)?;
        }
        builder.finish(store, budget)
    }
}

/// The state of one run.
pub struct F4<'a, D: Domain> {
    domain: &'a D,
    ring: &'a Arc<Ring>,
    store: Store,
    /// The coefficients of each element of the store.
    coefficients: Vec<Vec<D::Entry>>,
    pairs: Pairs,
    builder: Builder,
    /// So many of the first elements are the generators.
    generators: u32,
    /// The generators that wait, the lowest degree last.
    inputs: Vec<Input>,
    /// Whether the order compares degrees first. If not, pairs are taken by their sugar.
    pub is_graded: bool,
    /// While this is set, matrices may be reduced through random combinations.
    pub rng: Option<Rng>,
    /// The source of those combinations whose span a Hilbert series proves to be whole.
    guided_rng: Option<Rng>,
    /// While this is set, tall matrices are reduced through random combinations even without `rng`.
    pub gamble: Option<Gamble>,
    screen: Screen,
    blocks: Blocks,
    /// Whether the latest matrix gave little for its size.
    was_poor: bool,
    /// What was only part of random combinations, or was screened out.
    doubts: Selection,
    /// Whether some row came out in a lower degree than its matrix had.
    pub fell: bool,
    pub recorder: Option<Recorder>,
    /// Elements that lead with one of this many first variables are left out of the result.
    eliminated: usize,
    /// What waits above this degree is never reduced.
    last_degree: u64,
    /// The budget of the latest step, which also pays for the final reduction.
    budget: Budget,
}

impl<D: Domain> F4<'_, D> {
    /// Reduces one matrix, and says whether there was one.
    pub fn step(&mut self, cx: &Context) -> Run<bool> {
        self.budget = cx.budget.clone();
        let rank = self.skip_complete_degrees();
        let Some(degree) = self.lowest_degree() else {
            return Ok(false);
        };
        let mut selection = self.select(degree)?;
        if selection.is_empty() {
            return Ok(true);
        }
        if self.is_near_its_end() {
            self.take_last_degrees(&mut selection, degree)?;
        }
        let first = self.elements() as u32;
        let size = self.reduce_selection(selection, rank, cx)?;
        let new = first..self.elements() as u32;
        self.was_poor = ending::is_poor(size, new.len());
        self.blocks.columns_per_row = size.columns / size.rows.max(1);
        cx.explain(|| format!("F4 in degree {degree}: {size}, {} new", new.len()));
        self.update(new, degree)?;
        let done = self.elements() as u64;
        cx.progress("Gröbner basis", done, Some(done + self.pairs.len() as u64));
        Ok(true)
    }

    /// Stores the rows that a selection gives.
    fn reduce_selection(
        &mut self,
        selection: Selection,
        rank: Option<usize>,
        cx: &Context,
    ) -> Run<Size> {
        // A rank is known only for the whole matrix.
        let blocks = match rank {
            Some(_) => vec![selection],
            None => self.divide(selection)?,
        };
        let selection = match <[Selection; 1]>::try_from(blocks) {
            Ok([selection]) => selection,
            Err(blocks) => return self.reduce_blocks(blocks, cx),
        };
        let mut shape = selection.matrix(&mut self.builder, &self.store, &self.budget)?;
        let size = Size::of(&shape);
        let span = self.reduce(&mut shape, rank, cx)?;
        self.adopt(span, selection, shape);
        Ok(size)
    }

    fn lowest_degree(&self) -> Option<u64> {
        let input = self.inputs.last().map(|input| input.degree);
        let lowest = self.pairs.lowest_degree().into_iter().chain(input).min();
        lowest.filter(|&degree| degree <= self.last_degree)
    }

    /// Drops what waits in the degrees in which the leading ideal has the known series. Returns how many elements the
    /// next degree lacks.
    fn skip_complete_degrees(&mut self) -> Option<usize> {
        let lack = self.pairs.shortfall.as_ref()?.lowest(self.last_degree);
        self.drop_below(lack.map(|lack| lack.degree));
        let lack = lack?;
        if self.lowest_degree() != Some(lack.degree) {
            // Nothing waits that could fill this degree, so the series was only a bound, and says no more from here on.
            self.pairs.shortfall = None;
            return None;
        }
        Some(lack.count)
    }

    /// Whether a series was given, and the leading ideal has had it in every degree that is finished.
    pub fn follows_series(&self) -> bool {
        self.pairs.shortfall.is_some()
    }

    /// Forgets what waits below a degree, or everything.
    fn drop_below(&mut self, degree: Option<u64>) {
        self.pairs.drop_below(degree);
        self.inputs
            .retain(|input| degree.is_some_and(|degree| input.degree >= degree));
    }

    /// Takes the pairs and generators of the lowest degree.
    fn select(&mut self, degree: u64) -> Run<Selection> {
        let higher = self.inputs.partition_point(|input| input.degree > degree);
        Ok(Selection {
            pairs: self.pairs.take(&self.store, degree, &self.budget)?,
            inputs: self.inputs.split_off(higher),
        })
    }

    /// Finds the span of the rows of the run's own matrix, of which `rank` may be a bound.
    fn reduce(
        &mut self,
        shape: &mut Shape,
        rank: Option<usize>,
        cx: &Context,
    ) -> Run<Span<D::Entry>> {
        let problem = Problem {
            shape,
            coefficients: &self.coefficients,
            budget: &self.budget,
        };
        let daring = self.gamble.as_mut().and_then(|own| own.source(problem));
        let source = match rank {
            Some(_) => self.guided_rng.as_mut(),
            None => self.rng.as_mut().or(daring),
        };
        let rng = source.map(Rng::fork);
        self.span(&self.builder, shape, rank, rng, cx)
    }

    /// The same for the matrix of any builder. `rng` allows random combinations.
    fn span(
        &self,
        builder: &Builder,
        shape: &mut Shape,
        rank: Option<usize>,
        mut rng: Option<Rng>,
        cx: &Context,
    ) -> Run<Span<D::Entry>> {
        let is_in_doubt = self.screen(shape, rank, cx)?;
        // A replay expects the whole span of the recorded rows.
        let is_free = self.recorder.is_none();
        let search = Search {
            rank,
            unit: builder.unit_column().filter(|_| is_free),
            rng: rng.as_mut().filter(|_| is_free),
        };
        let mut span = self.domain.span(self.problem(shape), search)?;
        if is_in_doubt {
            span.origin = Origin::Sampled;
        }
        Ok(span)
    }

    fn problem<'b>(&'b self, shape: &'b Shape) -> Problem<'b, D::Entry> {
        Problem {
            shape,
            coefficients: &self.coefficients,
            budget: &self.budget,
        }
    }

    /// Stores the rows of a span as elements, and notes where they came from.
    fn adopt(&mut self, span: Span<D::Entry>, selection: Selection, shape: Shape) -> Range<u32> {
        debug_assert!(span.rows.is_sorted_by(|a, b| a.columns[0] < b.columns[0]));
        let first = self.elements() as u32;
        let monomials = &self
            .builder
            .copy_monomials(&span.rows, &mut self.store.table);
        self.coefficients
            .extend(self.store.adopt(span.rows, monomials));
        if matches!(span.origin, Origin::Sampled) {
            self.doubts.pairs.extend(selection.pairs);
            self.doubts.inputs.extend(selection.inputs);
        }
        match (&mut self.recorder, span.origin) {
            (Some(recorder), Origin::Rows(sources)) => {
                recorder.step(shape, &sources, monomials, &self.store, first);
            }
            _ => self.builder.recycle(shape),
        }
        first..self.elements() as u32
    }

    /// Lets the elements of a matrix of this degree join the basis, and forms their pairs. None may come after a divisor
    /// of its leading monomial, as it does not if the largest comes first.
    fn update(&mut self, new: Range<u32>, degree: u64) -> Run<()> {
        debug_assert!(
            new.clone().all(|element| self.is_irreducible(element)),
            "a row that leaves a matrix has a new leading monomial"
        );
        self.fell |= new.clone().any(|element| self.degree(element) < degree);
        let sugars = vec![if self.is_graded { 0 } else { degree }; new.len()];
        self.pairs
            .insert(&mut self.store, new.clone(), &sugars, &self.budget)?;
        if new.last().is_some_and(|last| self.store.is_constant(last)) {
            self.drop_below(None);
            self.doubts = Selection::default();
        }
        Ok(())
    }

    fn is_irreducible(&self, element: u32) -> bool {
        let Store { table, leads, .. } = &self.store;
        let lead = table.get(self.store.lead(element));
        leads.active_divisor(&table.layout, lead).is_none()
    }

    /// The largest degree of a term, which in a graded order is that of the first.
    fn degree(&self, element: u32) -> u64 {
        let degree = |id: Id| self.store.table.degree(id, &self.pairs.weights);
        let lead = degree(self.store.lead(element));
        if self.is_graded {
            return lead;
        }
        let tail = self.store.tail(element).iter();
        tail.fold(lead, |most, &id| most.max(degree(id)))
    }

    pub fn elements(&self) -> usize {
        self.coefficients.len()
    }

    pub fn is_in_doubt(&self) -> bool {
        !self.doubts.is_empty()
    }

    /// Gives up random combinations, and queues again whatever was part of one.
    pub fn become_exact(&mut self) {
        let Selection { pairs, inputs } = std::mem::take(&mut self.doubts);
        self.rng = None;
        pairs.into_iter().for_each(|pair| self.pairs.put_back(pair));
        self.queue(inputs);
    }

    fn queue(&mut self, inputs: Vec<Input>) {
        self.inputs.extend(inputs);
        self.inputs.sort_unstable_by_key(|&input| Reverse(input));
    }
}
