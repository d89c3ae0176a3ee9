//! The multiplication of lists of monomials, which turns the tail of a row into its columns.
//!
//! Products wait until there are many. They are then looked up in groups, and on all threads if most are columns
//! already, since finding those changes nothing.

use super::halt::Run;
use super::store::Store;
use super::table::{ABSENT, Id, Table};
use rayon::prelude::*;
use std::ops::Range;

/// The words of the monomials that are looked up together. They stay in the first cache.
const GROUP_WORDS: usize = 512;
/// The products that one task looks up: about 30 µs of work.
const TASK: usize = 8000;

/// A part of a support, whose products with a monomial belong at some place among the columns.
struct Job {
    /// Where the monomial begins in [`Products::multipliers`].
    multiplier: usize,
    support: u32,
    part: Range<usize>,
    target: usize,
}

/// The products that are still to be written.
#[derive(Default)]
pub struct Products {
    jobs: Vec<Job>,
    multipliers: Vec<u64>,
    count: usize,
    /// Whether at least a quarter of the last products were new columns, which only one thread can add.
    were_new: bool,
}

impl Products {
    pub fn len(&self) -> usize {
        self.count
    }

    pub fn push(&mut self, multiplier: &[u64], support: u32, part: Range<usize>, target: usize) {
        self.count += part.len();
        self.jobs.push(Job {
            multiplier: self.multipliers.len(),
            support,
            part,
            target,
        });
        self.multipliers.extend_from_slice(multiplier);
    }

    /// Writes the number that each product has in `table`, which gains those that it lacks.
    pub fn write(&mut self, store: &Store, table: &mut Table, columns: &mut [Id]) -> Run<()> {
        let before = table.len();
        if self.count > 2 * TASK && !self.were_new && rayon::current_num_threads() > 1 {
            self.jobs.sort_unstable_by_key(|job| job.target);
            self.jobs = self.find_on_all_threads(store, table, columns)?;
        }
        self.run(store, &self.jobs, |monomials, places| {
            table.intern_all(monomials, &mut columns[places]);
        })?;
        self.were_new = 4 * (table.len() - before) > self.count;
        self.jobs.clear();
        self.multipliers.clear();
        self.count = 0;
        Ok(())
    }

    /// Writes the products that are in the table, and returns a job for each other one. The jobs must be sorted.
    fn find_on_all_threads(
        &self,
        store: &Store,
        table: &Table,
        columns: &mut [Id],
    ) -> Run<Vec<Job>> {
        let (mut tasks, mut rest, mut passed) = (Vec::new(), columns, 0);
        for jobs in self
            .jobs
            .chunks((self.jobs.len() * TASK).div_ceil(self.count))
        {
            let last = &jobs[jobs.len() - 1];
            let (own, end) = (std::mem::take(&mut rest), last.target + last.part.len());
            let (own, later) = own.split_at_mut(end - passed);
            tasks.push((jobs, own, passed));
            (rest, passed) = (later, end);
        }
        let find = |(jobs, own, start): (&[Job], &mut [Id], usize)| {
            let mut missing = Vec::new();
            self.run(store, jobs, |monomials, places| {
                let ids = &mut own[places.start - start..places.end - start];
                table.find_all(monomials, ids);
                missing.extend(
                    places
                        .zip(ids)
                        .filter(|(_, id)| **id == ABSENT)
                        .map(|(place, _)| place),
                );
            })?;
            let single = |place: usize| {
                let job = &jobs[jobs.partition_point(|job| job.target <= place) - 1];
                let term = job.part.start + place - job.target;
                Job {
                    part: term..term + 1,
                    target: place,
                    ..*job
                }
            };
            Ok(missing.into_iter().map(single).collect())
        };
        let left: Vec<Vec<Job>> = tasks.into_par_iter().map(find).collect::<Run<_>>()?;
        Ok(left.into_iter().flatten().collect())
    }

    /// Hands on the products in groups, each with the consecutive places at which they belong.
    fn run(
        &self,
        store: &Store,
        jobs: &[Job],
        mut look_up: impl FnMut(&[u64], Range<usize>),
    ) -> Run<()> {
        let words = store.table.layout.words();
        let room = (GROUP_WORDS / words).clamp(
            1,
            jobs.iter().map(|job| job.part.len()).sum::<usize>().max(1),
        );
        let mut group = vec![0; room * words];
        let first = jobs.first().map_or(0, |job| job.target);
        let mut places = first..first;
        for job in jobs {
            let multiplier = &self.multipliers[job.multiplier..][..words];
            let mut others = &store.supports[job.support as usize][job.part.clone()];
            let mut target = job.target;
            while !others.is_empty() {
                if places.end != target || places.len() == room {
                    look_up(&group[..places.len() * words], places);
                    places = target..target;
                }
                let (now, later) = others.split_at(others.len().min(room - places.len()));
                store
                    .table
                    .products(multiplier, now, &mut group[places.len() * words..])?;
                (others, target) = (later, target + now.len());
                places.end = target;
            }
        }
        look_up(&group[..places.len() * words], places);
        Ok(())
    }
}
