//! The critical pairs that are still to be reduced, by degree.

use super::halt::{Run, charge};
use super::layout::{Layout, Weights};
use super::leads::Member;
use super::partners::{self, Quotient, Rules};
use super::store::Store;
use super::symbolic::Builder;
use super::table::Id;
use crate::budget::Budget;
use crate::poly::Shortfall;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::ops::Range;

/// The nanoseconds that a new member costs for each earlier one, and those that the chain criterion costs for a pair.
const PARTNER_COST: usize = 8;
const CHAIN_COST: usize = 150;
const KEPT_PER_NANOSECOND: usize = 8;
/// The nanoseconds that the Hilbert series costs for each generator of a quotient.
const SERIES_COST: usize = 500;
/// The nanoseconds from which either criterion is shared between threads.
const PARALLEL_WORK: usize = 200_000;

/// A critical pair.
#[derive(Clone, Copy)]
pub struct Pair {
    degree: u64,
    older: Member,
    newer: Member,
}

impl Pair {
    pub fn elements(&self, store: &Store) -> [u32; 2] {
        [self.older, self.newer].map(|member| store.leads.element(member))
    }
}

/// The multiple of an element that leads with the least common multiple of one of its pairs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Half {
    lead: Id,
    element: u32,
}

/// The pairs of a growing basis.
pub struct Pairs {
    /// The weights of the variables in the degree of a pair.
    pub weights: Weights,
    pub rules: Rules,
    /// What the leading ideal lacks of a Hilbert series that is known, for these weights.
    pub shortfall: Option<Shortfall>,
    waiting: BTreeMap<u64, Vec<Pair>>,
    /// For each member, how far its sugar passes the degree of its leading monomial.
    surpluses: Vec<u64>,
    /// The least common multiple of all leading monomials, without its weights.
    multiple: Vec<u64>,
}

impl Pairs {
    pub fn new(layout: &Layout, weights: &[u64]) -> Pairs {
        Pairs {
            weights: layout.weights(weights.iter().copied().enumerate()),
            rules: Rules {
                settled_from: Member::MAX,
                positions: Vec::new(),
            },
            shortfall: None,
            waiting: BTreeMap::new(),
            surpluses: Vec::new(),
            multiple: vec![0; layout.words()],
        }
    }

    pub fn len(&self) -> usize {
        self.waiting.values().map(Vec::len).sum()
    }

    pub fn lowest_degree(&self) -> Option<u64> {
        self.waiting.keys().next().copied()
    }

    /// Makes elements members, each with its sugar, and forms their pairs. No active leading monomial may divide theirs.
    pub fn insert(
        &mut self,
        store: &mut Store,
        elements: Range<u32>,
        sugars: &[u64],
        budget: &Budget,
    ) -> Run<()> {
        let mut searching = Vec::new();
        for (element, sugar) in elements.zip(sugars) {
            let lead = store.lead(element);
            self.surpluses
                .push(sugar.saturating_sub(store.table.degree(lead, &self.weights)));
            store.activate(element);
            // A first basis has no pairs, and neither has a monomial in variables of its own.
            let is_apart = self.note_variables(store, lead) && !store.is_constant(element);
            let has_pairs = !is_apart && self.rules.settled_from > 0;
            if has_pairs {
                store.leads.retire_multiples(&store.table.layout);
            }
            if has_pairs || self.shortfall.is_some() {
                searching.push(store.leads.len() - 1);
            }
        }
        let (layout, leads, rules) = (&store.table.layout, &store.leads, &self.rules);
        let cost = PARTNER_COST * leads.len() as usize;
        let search = |&new: &Member| {
            charge(budget, cost)?;
            let found = partners::quotients(layout, leads, rules, new);
            // Each candidate is held against those that are kept.
            charge(
                budget,
                leads.len() as usize * found.len() / KEPT_PER_NANOSECOND,
            )?;
            Ok(found)
        };
        let found: Vec<Vec<Quotient>> = if searching.len() * cost > PARALLEL_WORK {
            searching.par_iter().map(search).collect::<Run<_>>()?
        } else {
            searching.iter().map(search).collect::<Run<_>>()?
        };
        for (&new, quotients) in searching.iter().zip(&found) {
            let degree = layout.degree(leads.plain(new), &self.weights);
            self.queue(layout, new, degree, quotients);
            if let Some(shortfall) = &mut self.shortfall {
                charge(budget, SERIES_COST * quotients.len())?;
                shortfall.add(
                    degree,
                    quotients.iter().map(|q| layout.exponents(&q.monomial)),
                );
            }
        }
        store.leads.forget_retired();
        Ok(())
    }

    /// Adds a monomial to `multiple`. Says whether it shares no variable with the earlier ones.
    fn note_variables(&mut self, store: &Store, lead: Id) -> bool {
        let (layout, lead, mut is_apart) = (&store.table.layout, store.table.get(lead), true);
        for (word, multiple) in self.multiple.iter_mut().enumerate() {
            let more = layout.surplus(word, lead[word], *multiple);
            is_apart &= more == layout.plain(word, lead[word]);
            *multiple += more;
        }
        is_apart
    }

    /// Queues the pairs of a member whose leading monomial has the given degree.
    fn queue(&mut self, layout: &Layout, newer: Member, degree: u64, quotients: &[Quotient]) {
        for quotient in quotients.iter().filter(|quotient| !quotient.is_needless) {
            let older = quotient.partner;
            let degree = degree
                .saturating_add(layout.degree(&quotient.monomial, &self.weights))
                .saturating_add(self.surpluses[newer as usize].max(self.surpluses[older as usize]));
            self.put_back(Pair {
                degree,
                older,
                newer,
            });
        }
    }

    pub fn put_back(&mut self, pair: Pair) {
        self.waiting.entry(pair.degree).or_default().push(pair);
    }

    /// Removes the pairs of this degree, and returns those that must be reduced.
    pub fn take(&mut self, store: &Store, degree: u64, budget: &Budget) -> Run<Vec<Pair>> {
        let mut taken = self.waiting.remove(&degree).unwrap_or_default();
        let (layout, leads) = (&store.table.layout, &store.leads);
        let is_needed = |pair: &Pair| !partners::is_chained(layout, leads, pair.older, pair.newer);
        charge(budget, CHAIN_COST * taken.len())?;
        if CHAIN_COST * taken.len() > PARALLEL_WORK {
            return Ok(taken.into_par_iter().filter(is_needed).collect());
        }
        taken.retain(is_needed);
        Ok(taken)
    }

    /// Forgets the pairs below a degree, or all.
    pub fn drop_below(&mut self, degree: Option<u64>) {
        self.waiting = degree.map_or_else(BTreeMap::new, |degree| self.waiting.split_off(&degree));
    }
}

/// Makes the pairs rows of a matrix. Of the halves with one leading monomial, the oldest is the pivot row of the others.
pub fn add_rows(builder: &mut Builder, store: &Store, pairs: &[Pair]) -> Run<()> {
    let mut halves = Vec::with_capacity(2 * pairs.len());
    for pair in pairs {
        let elements = pair.elements(store);
        let lead = builder.lcm(store, elements)?;
        halves.extend(elements.map(|element| Half { lead, element }));
    }
    halves.sort_unstable();
    halves.dedup();
    for halves in halves.chunk_by(|a, b| a.lead == b.lead) {
        builder.pivot(store, halves[0].lead, halves[0].element)?;
        for half in &halves[1..] {
            builder.row(store, half.lead, half.element)?;
        }
    }
    Ok(())
}
