//! The replay of a trace on several inputs at once, modulo one prime.
//!
//! A small replay spends its time on finding rows and on memory, and not on arithmetic. In lockstep that is paid once for
//! all inputs, and so is each inverse. An input that leaves the recorded course is dropped, and disturbs no other.

use super::{Step, Trace};
use crate::budget::Budget;
use crate::error::Result;
use crate::field::{Field, Fp};
use crate::groebner::matrix::Problem;
use crate::kernel::{self, ABREAST, Abreast, Isa};
use crate::poly::{Basis, Row};

const ZERO: Abreast = [0; ABREAST];
/// The nanoseconds that a product of entries takes, and that each row takes besides.
const ENTRY_WORK: usize = 7;
const ROW_WORK: usize = 40;

/// The coefficients of some monic polynomials.
type Rows = Vec<Vec<u32>>;

fn vanishes(entry: &Abreast) -> bool {
    entry.iter().fold(0, |bits, word| bits | word) == 0
}

struct Lockstep<'a> {
    k: &'a Fp,
    /// Which inputs are still on the recorded course.
    on_course: [bool; ABREAST],
    work: usize,
}

impl Lockstep<'_> {
    fn add_multiple(&mut self, target: &mut [Abreast], row: (&[u32], &[Abreast]), by: &Abreast) {
        self.work += ROW_WORK + ENTRY_WORK * row.0.len();
        kernel::add_multiple(Isa::best(), self.k.modulus(), target, row, by);
    }

    /// Cancels `target[column]` by the monic row that leads there and has this tail.
    fn cancel(&mut self, target: &mut [Abreast], column: usize, tail: (&[u32], &[Abreast])) {
        let value = std::mem::take(&mut target[column]);
        if !vanishes(&value) {
            self.add_multiple(target, tail, &value.map(|c| self.k.neg(&c)));
        }
    }

    /// All inverses by one (Montgomery). An input that has a zero here leaves the course.
    fn inverses(&mut self, values: &Abreast) -> Abreast {
        let (k, mut product, mut inverses) = (self.k, 1, ZERO);
        for (i, &value) in values.iter().enumerate() {
            self.on_course[i] &= value != 0;
            (inverses[i], product) = (product, k.mul(&product, &value.max(1)));
        }
        let mut inverse = k.inverse(&product);
        for (entry, &value) in inverses.iter_mut().zip(values).rev() {
            (*entry, inverse) = (k.mul(entry, &inverse), k.mul(&inverse, &value.max(1)));
        }
        self.work += 10 * ROW_WORK;
        inverses
    }

    /// Takes the entries in these columns out of a row. An input that has another entry leaves the course.
    fn gather(
        &mut self,
        row: &mut [Abreast],
        columns: impl Iterator<Item = usize>,
    ) -> Vec<Abreast> {
        let entries = columns.map(|c| std::mem::take(&mut row[c])).collect();
        for rest in row.iter().filter(|rest| !vanishes(rest)) {
            (0..ABREAST).for_each(|i| self.on_course[i] &= rest[i] == 0);
        }
        entries
    }

    /// The remainder of each row by the pivot rows, from the marker column on.
    fn remainders(&mut self, problem: Problem<Abreast>) -> Vec<Vec<Abreast>> {
        let shape = problem.shape;
        let mut dense = vec![ZERO; shape.width];
        let mut remainders = Vec::new();
        for row in &shape.rows {
            let terms = problem.row(row);
            dense[row.lead as usize] = *terms.lead;
            for (&column, entry) in terms.columns.iter().zip(terms.entries) {
                dense[column as usize] = *entry;
            }
            for (column, pivot) in shape.pivots.iter().enumerate() {
                if !vanishes(&dense[column]) {
                    let terms = problem.row(pivot);
                    self.cancel(&mut dense, column, (terms.columns, terms.entries));
                }
            }
            self.work += ENTRY_WORK * shape.width;
            let rest = dense[shape.pivots.len()..].iter_mut();
            remainders.push(rest.map(std::mem::take).collect());
        }
        remainders
    }

    /// The reduced echelon form of as many rows as it has leading columns. They must rise.
    fn eliminate(&mut self, rows: &mut [Vec<Abreast>], leads: impl Iterator<Item = usize>) {
        for (i, lead) in leads.enumerate() {
            let nonzero = |&j: &usize| rows[j][lead].iter().filter(|&&c| c != 0).count();
            rows.swap(i, (i..rows.len()).max_by_key(nonzero).unwrap_or(i));
            let pivot = std::mem::take(&mut rows[i]);
            let others = (0..pivot.len()).filter(|&c| c != lead && !vanishes(&pivot[c]));
            let (columns, entries): (Vec<u32>, Vec<Abreast>) =
                others.map(|c| (c as u32, pivot[c])).unzip();
            let (inverses, mut monic) = (self.inverses(&pivot[lead]), vec![ZERO; pivot.len()]);
            self.add_multiple(&mut monic, (&columns, &entries), &inverses);
            let tail: Vec<Abreast> = columns.iter().map(|&c| monic[c as usize]).collect();
            for row in rows.iter_mut().filter(|row| !row.is_empty()) {
                self.cancel(row, lead, (&columns, &tail));
            }
            monic[lead] = [1; ABREAST];
            rows[i] = monic;
        }
    }

    /// The coefficients of the elements that a step gives.
    fn results(&mut self, step: &Step, problem: Problem<Abreast>) -> Vec<Vec<Abreast>> {
        let place = |&column: &u32| column as usize - step.shape.pivots.len();
        let mut rows = self.remainders(problem);
        if step.spans {
            self.eliminate(&mut rows, step.results.iter().map(|row| place(&row[0])));
        }
        let pairs = rows.iter_mut().zip(&step.results);
        pairs
            .map(|(row, columns)| self.gather(row, columns.iter().map(place)))
            .collect()
    }
}

impl Trace {
    /// For each of at most [`ABREAST`] inputs that takes the recorded course, the tails of its basis. They have the
    /// columns of the `learnt` basis.
    pub fn replay_abreast(
        &self,
        k: &Fp,
        learnt: &Basis,
        inputs: &[&Rows],
        budget: &Budget,
    ) -> Result<Vec<Option<Rows>>> {
        let mut run = Lockstep {
            k,
            on_course: [true; ABREAST],
            work: 0,
        };
        let generator = |(row, model): (usize, &Vec<u32>)| {
            let entry = |j: usize| std::array::from_fn(|i| inputs[i % inputs.len()][row][j]);
            (0..model.len()).map(entry).collect()
        };
        let mut coefficients: Vec<_> = inputs[0].iter().enumerate().map(generator).collect();
        for step in &self.steps {
            let problem = Problem {
                shape: &step.shape,
                coefficients: &coefficients,
                budget,
            };
            let results = run.results(step, problem);
            coefficients.extend(results);
            budget.spend(std::mem::take(&mut run.work) as u64)?;
        }
        let mut output = |row: &Row| {
            let (element, columns) = self.outputs.iter().find(|(_, c)| c[0] == row.columns[0])?;
            let mut kept = row.columns.iter().peekable();
            let places = (0..columns.len()).filter(|&j| kept.next_if_eq(&&columns[j]).is_some());
            Some(run.gather(&mut coefficients[*element as usize], places))
        };
        let rows: Option<Vec<_>> = learnt.rows().iter().map(&mut output).collect();
        let tails = |i: usize| {
            let tail = |row: &Vec<Abreast>| row[1..].iter().map(|entry| entry[i]).collect();
            let rows = rows.as_ref().filter(|_| run.on_course[i])?;
            Some(rows.iter().map(tail).collect())
        };
        Ok((0..inputs.len()).map(tails).collect())
    }
}
