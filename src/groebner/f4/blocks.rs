//! A matrix of an ideal with several gradings, one block at a time.
//!
//! Rows of different degrees share no column. So each block has a table of its own that stays in the cache, and a thread
//! of its own from the first product to the echelon form.

use super::{F4, Selection};
use crate::context::Context;
use crate::groebner::domain::Domain;
use crate::groebner::halt::{Halt, Run};
use crate::groebner::matrix::Size;
use crate::groebner::pairs::Pair;
use crate::groebner::symbolic::Builder;
use crate::groebner::table::Id;
use crate::poly::Grading;
use crate::random::Rng;
use rayon::prelude::*;

/// Small blocks are joined until they have about so many columns. A matrix is divided if it is likely to give several.
const COLUMNS: usize = 4000;
const LEAST_BLOCKS: usize = 4;
/// The blocks that each thread takes before their rows are stored.
const ROUND: usize = 8;
/// The pairs whose degrees one task works out.
const PAIR_TASK: usize = 500;
/// In more variables the grading costs too much to find.
const MOST_VARIABLES: usize = 500;

/// What a run knows about the division of its matrices.
#[derive(Default)]
pub struct Blocks {
    /// Whether each variable has a positive weight, or is a unit vector.
    pub has_positive_weights: bool,
    /// The grading, once it has been looked for.
    grading: Option<Option<Grading>>,
    /// The columns that the latest matrix had for each of its rows.
    pub columns_per_row: usize,
}

impl<D: Domain> F4<'_, D> {
    /// Whether no leading monomial of a matrix can divide another, so that its blocks may join the basis in any sequence.
    fn is_homogeneous(&self) -> bool {
        let (store, weights) = (&self.store, &self.pairs.weights);
        let is_form = |element: u32| {
            let degree = store.table.degree(store.lead(element), weights);
            let mut tail = store.tail(element).iter();
            tail.all(|&id| store.table.degree(id, weights) == degree)
        };
        self.blocks.has_positive_weights && (0..self.generators).all(is_form)
    }

    /// That of the generators, if it has a rank of two or more.
    fn grading(&self) -> Run<Option<Grading>> {
        let (store, layout) = (&self.store, &self.store.table.layout);
        let exponents = |id: Id| layout.exponents(store.table.get(id));
        let pairs = (0..self.generators).flat_map(|element| {
            let tail = store.tail(element).iter();
            tail.map(move |&id| (exponents(store.lead(element)), exponents(id)))
        });
        Grading::of_pairs(layout.width(), pairs, 2, &self.budget).map_err(|_| Halt::Cancelled)
    }

    /// The selection as one block, or in several if that pays.
    pub(super) fn divide(&mut self, selection: Selection) -> Run<Vec<Selection>> {
        let rows = selection.pairs.len() + selection.inputs.len();
        let count = rows.min(rows * self.blocks.columns_per_row / COLUMNS);
        if count < LEAST_BLOCKS || self.ring.width() > MOST_VARIABLES {
            return Ok(vec![selection]);
        }
        if self.blocks.grading.is_none() {
            let found = self.is_homogeneous().then(|| self.grading());
            self.blocks.grading = Some(found.transpose()?.flatten());
        }
        let Some(Some(grading)) = &self.blocks.grading else {
            return Ok(vec![selection]);
        };
        let store = &self.store;
        let lead = |element: u32| {
            store
                .table
                .layout
                .exponents(store.table.get(store.lead(element)))
        };
        let mut blocks: Vec<Selection> = (0..count).map(|_| Selection::default()).collect();
        let degree_of = |pair: &Pair| {
            let [a, b] = pair.elements(store).map(lead);
            grading.degree(a.zip(b).map(|(a, b)| a.max(b)))
        };
        let degrees: Vec<u32> = selection
            .pairs
            .par_iter()
            .with_min_len(PAIR_TASK)
            .map(degree_of)
            .collect();
        for (pair, degree) in selection.pairs.into_iter().zip(degrees) {
            blocks[degree as usize % count].pairs.push(pair);
        }
        for input in selection.inputs {
            let degree = grading.degree(lead(input.element));
            blocks[degree as usize % count].inputs.push(input);
        }
        blocks.retain(|block| !block.is_empty());
        Ok(blocks)
    }

    /// Reduces the blocks of a matrix whose rank is not known, and stores their rows.
    pub(super) fn reduce_blocks(&mut self, blocks: Vec<Selection>, cx: &Context) -> Run<Size> {
        let round = match rayon::current_num_threads() {
            1 => 1,
            threads => blocks.len().min(ROUND * threads),
        };
        let mut builders: Vec<Builder> = (0..round)
            .map(|_| Builder::new(&self.store.table.layout))
            .collect();
        let (mut blocks, mut whole) = (blocks.into_iter(), Size::default());
        while blocks.len() > 0 {
            let with_source = |block: Selection| (block, self.rng.as_mut().map(Rng::fork));
            let some: Vec<_> = blocks.by_ref().take(round).map(with_source).collect();
            let reduce = |(builder, (block, rng)): (&mut Builder, (Selection, Option<Rng>))| {
                let mut shape = block.matrix(builder, &self.store, &self.budget)?;
                let size = Size::of(&shape);
                let span = self.span(builder, &mut shape, None, rng, cx)?;
                Ok((span, block, shape, size))
            };
            let tasks = builders.par_iter_mut().zip(some).with_max_len(1);
            let reduced: Vec<_> = tasks.map(reduce).collect::<Run<_>>()?;
            for (builder, (span, block, shape, size)) in builders.iter_mut().zip(reduced) {
                whole.add(size);
                std::mem::swap(&mut self.builder, builder);
                self.adopt(span, block, shape);
                std::mem::swap(&mut self.builder, builder);
            }
        }
        Ok(whole)
    }
}
