//! Faugère's F4: the pairs of the lowest degree are reduced together, as one matrix, until none is left.

use super::domain::{Domain, Sparse};
use super::hints::Hints;
use super::layout::Layout;
use super::pairs::{Pair, Pairs};
use super::store::Store;
use super::symbolic::{Builder, Problem};
use super::table::Id;
use super::trace::Recorder;
use super::{Halt, Run};
use crate::context::Context;
use crate::field::Scalar;
use crate::poly::{Basis, Criterion, Ideal, Ring, Row};
use crate::random::Rng;
use std::sync::Arc;

/// The state of one run.
pub struct F4<'a, D: Domain> {
    domain: &'a D,
    ring: &'a Arc<Ring>,
    store: Store,
    coefficients: Vec<Vec<D::Entry>>,
    pairs: Pairs,
    builder: Builder,
    /// The generators that have not entered yet, with their degrees, the lowest last.
    inputs: Vec<(u64, u32)>,
    /// Whether the order compares degrees first. If not, pairs are taken by their sugar.
    pub is_graded: bool,
    /// While this is set, matrices may be reduced through random combinations.
    pub rng: Option<Rng>,
    /// The pairs and generators that were only part of random combinations.
    doubts: (Vec<Pair>, Vec<(u64, u32)>),
    /// Whether some row came out in a lower degree than its matrix had.
    pub fell: bool,
    pub recorder: Option<Recorder>,
    /// Elements that lead with one of this many first variables are left out of the result.
    eliminated: usize,
}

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
    fn empty(domain: &'a D, ring: &'a Arc<Ring>, layout: Layout) -> Self {
        let grading = grading(ring);
        F4 {
            domain,
            ring,
            store: Store::new(layout),
            coefficients: Vec::new(),
            is_graded: grading.is_some(),
            pairs: Pairs::new(grading.unwrap_or_else(|| vec![1; ring.width()])),
            builder: Builder::default(),
            inputs: Vec::new(),
            rng: None,
            doubts: Default::default(),
            fell: false,
            recorder: None,
            eliminated: 0,
        }
    }

    pub fn new(domain: &'a D, ideal: &'a Ideal, layout: Layout) -> Run<Self> {
        let mut f4 = F4::empty(domain, &ideal.ring, layout);
        if !f4.is_graded {
            f4.pairs.weights = ideal.grading();
        }
        for (f, element) in ideal.generators.iter().filter(|f| !f.is_zero()).zip(0..) {
            f4.coefficients
                .push(f4.store.push_polynomial(domain, &ideal.ring, f)?);
            f4.inputs.push((f4.degree(element), element));
        }
        f4.inputs.sort_unstable_by(|a, b| b.cmp(a));
        Ok(f4)
    }

    /// Starts with the known bases as members. The hints also decide which elements [`Self::basis`] returns.
    pub fn with_hints(domain: &'a D, ideal: &'a Ideal, hints: &Hints, layout: Layout) -> Run<Self> {
        let mut f4 = F4::new(domain, ideal, layout)?;
        f4.eliminated = hints.eliminated;
        if hints.rank > 0 {
            f4.pairs.positions = f4.store.table.layout.fields_of_first(hints.rank);
        }
        if let Some(weights) = hints.weights.as_ref().filter(|_| !f4.is_graded) {
            f4.pairs.weights.clone_from(weights);
        }
        for range in &hints.known {
            f4.pairs.settled_from = range.start as u32;
            for element in range.start as u32..range.end as u32 {
                let sugar = f4.degree(element);
                f4.pairs.insert(&mut f4.store, element, sugar)?;
            }
        }
        f4.pairs.settled_from = u32::MAX;
        let first = hints.known.last().map_or(0, |range| range.end) as u32;
        f4.inputs = (first..f4.elements() as u32)
            .map(|element| (f4.degree(element), element))
            .collect();
        f4.inputs.sort_unstable_by(|a, b| b.cmp(a));
        Ok(f4)
    }

    /// Starts from elements whose leading monomials do not divide each other, with all their pairs waiting.
    pub fn resume(domain: &'a D, candidate: &'a Basis, layout: Layout) -> Run<Self> {
        let mut f4 = F4::empty(domain, candidate.ring(), layout);
        f4.coefficients = f4.store.push_basis(domain, candidate)?;
        (0..candidate.len() as u32)
            .try_for_each(|element| f4.pairs.insert(&mut f4.store, element, 0))?;
        Ok(f4)
    }

    fn degree(&self, element: u32) -> u64 {
        let tail = if self.is_graded {
            &[]
        } else {
            self.store.tail(element)
        };
        let degree = |id: Id| self.store.table.degree(id, &self.pairs.weights);
        tail.iter()
            .fold(degree(self.store.lead(element)), |most, &id| {
                most.max(degree(id))
            })
    }

    pub fn elements(&self) -> usize {
        self.coefficients.len()
    }

    /// Reduces one matrix, and says whether there was one.
    pub fn step(&mut self, cx: &Context) -> Run<bool> {
        let next_input = self.inputs.last().map(|input| input.0);
        let Some(degree) = self
            .pairs
            .lowest_degree()
            .into_iter()
            .chain(next_input)
            .min()
        else {
            return Ok(false);
        };
        let pairs = self.pairs.take(&self.store, degree);
        let inputs = self
            .inputs
            .split_off(self.inputs.partition_point(|input| input.0 > degree));
        if pairs.is_empty() && inputs.is_empty() {
            return Ok(true);
        }
        for halves in self.pairs.halves(&pairs).chunk_by(|a, b| a.0 == b.0) {
            self.builder
                .pivot(&mut self.store, halves[0].0, halves[0].1)?;
            halves[1..].iter().try_for_each(|&(lead, element)| {
                self.builder.row(&mut self.store, lead, element)
            })?;
        }
        for &(_, element) in &inputs {
            let lead = self.store.lead(element);
            self.builder.row(&mut self.store, lead, element)?;
        }
        let (shape, monomials) = self.builder.finish(&mut self.store)?;
        let problem = Problem {
            shape: &shape,
            coefficients: &self.coefficients,
        };
        let entries = problem.entries(&shape.pivots) + problem.entries(&shape.rows);
        let work = 200 * shape.width + entries * (10 + shape.rows.len() * D::COST / 8);
        cx.budget.spend(work as u64).map_err(|_| Halt::Cancelled)?;
        let span = self
            .domain
            .span(problem, self.rng.as_mut())
            .ok_or(Halt::Unaffordable)?;
        cx.explain(|| {
            let (rows, pivots, new) = (shape.rows.len(), shape.pivots.len(), span.rows.len());
            format!(
                "F4 in degree {degree}: {rows} rows, {pivots} pivots, {} columns, {new} new",
                shape.width - 1
            )
        });
        if span.sources.is_none() {
            self.doubts.0.extend(pairs);
            self.doubts.1.extend(inputs);
        }
        let first = self.elements() as u32;
        self.coefficients
            .extend(self.store.adopt(span.rows, &monomials));
        if let (Some(recorder), Some(sources)) = (&mut self.recorder, span.sources) {
            recorder.step(shape, &sources, &monomials, &self.store, first);
        } else {
            self.builder.recycle(shape);
        }
        // Larger leading monomials go first, so that none enters after a divisor of its own.
        for element in first..self.elements() as u32 {
            self.fell |= self.degree(element) < degree;
            self.pairs.insert(
                &mut self.store,
                element,
                if self.is_graded { 0 } else { degree },
            )?;
        }
        let last = self
            .store
            .active
            .last()
            .map(|&element| self.store.table.get(self.store.lead(element)));
        if last.is_some_and(|lead| lead.iter().all(|&word| word == 0)) {
            self.pairs = Pairs::new(Vec::new());
            (self.inputs, self.doubts) = Default::default();
        }
        cx.progress(
            "Gröbner basis",
            self.elements() as u64,
            Some((self.elements() + self.pairs.len()) as u64),
        );
        Ok(true)
    }

    pub fn is_in_doubt(&self) -> bool {
        !self.doubts.0.is_empty() || !self.doubts.1.is_empty()
    }

    /// Gives up random combinations, and queues again whatever was part of one.
    pub fn become_exact(&mut self) {
        let (pairs, inputs) = std::mem::take(&mut self.doubts);
        self.rng = None;
        self.pairs.put_back(pairs);
        self.inputs.extend(inputs);
        self.inputs.sort_unstable_by(|a, b| b.cmp(a));
    }

    /// The ideal of the active leading monomials.
    pub fn leading_ideal(&self) -> Basis {
        let leads: Vec<Id> = self
            .store
            .active
            .iter()
            .map(|&element| self.store.lead(element))
            .collect();
        let terms: Vec<_> = self
            .store
            .table
            .unpack(&leads)
            .iter()
            .map(|m| self.ring.term(m, Scalar::ONE))
            .collect();
        Basis::from_reduced(self.ring, &terms)
    }

    /// The active elements, with their tails reduced.
    pub fn basis(&mut self) -> Run<Basis> {
        let mut reducible = vec![None; self.store.supports.len()];
        let (mut elements, mut stale) = (Vec::new(), Vec::new());
        for element in self.store.active.clone() {
            let own = self.store.elements[element as usize];
            let table = &self.store.table;
            if table
                .layout
                .exponents(table.get(own.lead))
                .take(self.eliminated)
                .any(|e| e > 0)
            {
                continue;
            }
            let last = reducible[own.support as usize].get_or_insert_with(|| {
                let ids = self.store.supports[own.support as usize].clone();
                ids.into_iter()
                    .rposition(|id| self.store.reducer(id).is_some())
            });
            if last.is_some_and(|last| last >= own.start as usize) {
                &mut stale
            } else {
                &mut elements
            }
            .push(element);
        }
        if !stale.is_empty() {
            stale
                .iter()
                .for_each(|&element| self.builder.marked_row(&self.store, element));
            let (shape, monomials) = self.builder.finish(&mut self.store)?;
            let rows = self.domain.remainders(Problem {
                shape: &shape,
                coefficients: &self.coefficients,
            });
            let first = self.elements() as u32;
            self.coefficients.extend(self.store.adopt(rows, &monomials));
            if let Some(recorder) = &mut self.recorder {
                recorder.reduction(shape, &monomials, &self.store, first);
            }
            for (old, new) in stale.into_iter().zip(first..) {
                self.store.elements[new as usize].lead = self.store.lead(old);
                elements.push(new);
            }
        }
        Ok(self.export(elements))
    }

    fn export(&mut self, elements: Vec<u32>) -> Basis {
        let (mut places, mut ids) = (vec![u32::MAX; self.store.table.len()], Vec::new());
        let mut place = |&id: &Id| {
            if places[id as usize] == u32::MAX {
                places[id as usize] = ids.len() as u32;
                ids.push(id);
            }
            places[id as usize]
        };
        let (mut rows, mut outputs) = (Vec::new(), Vec::new());
        for element in elements {
            let columns: Vec<u32> = [&self.store.lead(element)]
                .into_iter()
                .chain(self.store.tail(element))
                .map(&mut place)
                .collect();
            if self.recorder.is_some() {
                outputs.push((element, columns.clone()));
            }
            rows.push(to_row(
                self.domain,
                Sparse {
                    columns,
                    entries: std::mem::take(&mut self.coefficients[element as usize]),
                },
            ));
        }
        let monomials = Arc::new(self.store.table.unpack(&ids));
        if let Some(recorder) = &mut self.recorder {
            recorder.outputs(outputs, &monomials);
        }
        Basis::from_rows(self.ring, monomials, rows)
    }
}

/// An element of a basis, from a normalised row that may hold zeros.
pub fn to_row<D: Domain>(
    domain: &D,
    Sparse {
        mut columns,
        mut entries,
    }: Sparse<D::Entry>,
) -> Row {
    if entries.iter().any(|entry| domain.vanishes(entry)) {
        let mut kept = entries.iter().map(|entry| !domain.vanishes(entry));
        columns.retain(|_| kept.next() == Some(true));
        entries.retain(|entry| !domain.vanishes(entry));
    }
    Row {
        columns,
        coefficients: domain.export(entries),
    }
}
