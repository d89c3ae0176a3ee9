//! Rational reconstruction of rows of numbers that share most of their denominator.
//!
//! A residue is first multiplied by the denominator found so far, which mostly leaves a small integer. Only if it does
//! not is a continued fraction needed, of which the largest partial quotient marks the fraction (Monagan).

use super::crt::Crt;
use super::image::{Fractions, Image, Numbers};
use crate::budget::Budget;
use crate::error::Result;
use crate::field::Fp;
use crate::flint::integer_poly::best_convergent;
use rayon::prelude::*;
use rug::Integer;
use rug::ops::RemRounding;

/// The bits by which a number must be smaller than the modulus, to be taken for what it seems.
const MARGIN: u32 = 16;
/// The residues that make a task for another thread.
const PARALLEL_RESIDUES: usize = 20_000;

/// The nanoseconds that one residue takes to enter a number, for each limb of the modulus up to the size of a leaf.
const RESIDUE_WORK: usize = 2;
const LEAF_LIMBS: usize = 48;

/// How many numbers of a reconstruction are settled, and of how many.
pub struct Progress {
    pub settled: usize,
    pub total: usize,
}

/// One row: its residues by prime, and the numbers at its start that are settled.
struct Row {
    length: usize,
    residues: Vec<Vec<u32>>,
    settled: Fractions,
}

impl Row {
    fn is_done(&self) -> bool {
        self.settled.numerators.len() == self.length
    }

    /// Settles numbers until one needs more primes.
    fn advance(&mut self, crt: &Crt) {
        let Row {
            length,
            residues,
            settled:
                Fractions {
                    numerators,
                    denominator,
                },
        } = self;
        let (bits, mut weights, mut stride) =
            (crt.modulus.significant_bits(), crt.weights(denominator), 1);
        let is_small = |n: &Integer| n.significant_bits() + MARGIN <= bits;
        while numerators.len() < *length {
            let places = numerators.len()..(numerators.len() + stride).min(*length);
            let combine =
                |place: usize| crt.combine(&weights, residues.iter().map(|row| row[place]));
            let numbers: Vec<Integer> = if places.len() * residues.len() > PARALLEL_RESIDUES {
                places.into_par_iter().map(combine).collect()
            } else {
                places.map(combine).collect()
            };
            stride *= 2;
            for mut number in numbers {
                if is_small(&number) {
                    numerators.push(number);
                    continue;
                }
                let (gap, factor) =
                    best_convergent(&number.clone().rem_euc(&crt.modulus), &crt.modulus);
                number = (number * &factor).div_rem_round(crt.modulus.clone()).1;
                if gap < MARGIN + bits.ilog2() || !is_small(&number) {
                    return;
                }
                numerators
                    .iter_mut()
                    .for_each(|earlier| *earlier *= &factor);
                numerators.push(number);
                *denominator *= factor;
                (weights, stride) = (crt.weights(denominator), 1);
                break;
            }
        }
        *residues = Vec::new();
    }
}

/// The images of one shape.
pub struct Reconstruction {
    shape: Vec<u32>,
    primes: Vec<Fp>,
    rows: Vec<Row>,
}

impl Reconstruction {
    pub fn new(k: Fp, image: Image) -> Reconstruction {
        let settled = Fractions {
            numerators: Vec::new(),
            denominator: Integer::from(1),
        };
        let rows = image.rows.into_iter().map(|row| Row {
            length: row.len(),
            residues: vec![row],
            settled: settled.clone(),
        });
        Reconstruction {
            shape: image.shape,
            primes: vec![k],
            rows: rows.collect(),
        }
    }

    pub fn primes(&self) -> usize {
        self.primes.len()
    }

    pub fn takes(&self, image: &Image) -> bool {
        image.matches(&self.shape, self.rows.iter().map(|row| row.length))
    }

    pub fn add(&mut self, k: Fp, image: Image) {
        self.primes.push(k);
        self.rows
            .iter_mut()
            .zip(image.rows)
            .filter(|(row, _)| !row.is_done())
            .for_each(|(row, new)| row.residues.push(new));
    }

    /// Settles rows, in their order, until one needs more primes.
    pub fn advance(&mut self, budget: &Budget) -> Result<Progress> {
        let count = self.primes.len();
        let work_of_number = RESIDUE_WORK * count * count.min(LEAF_LIMBS);
        // One continued fraction of the size of the modulus is tried in any case.
        budget.spend((10 * work_of_number) as u64)?;
        let crt = Crt::new(&self.primes);
        let mut open: Vec<&mut Row> = self.rows.iter_mut().filter(|row| !row.is_done()).collect();
        let (mut rest, mut stride) = (&mut open[..], 1);
        while !rest.is_empty() {
            let rows;
            (rows, rest) = rest.split_at_mut(stride.min(rest.len()));
            if rows.len() > 1 && rows.len() * rows[0].length * self.primes.len() > PARALLEL_RESIDUES
            {
                rows.par_iter_mut().for_each(|row| row.advance(&crt));
            } else {
                rows.iter_mut().for_each(|row| row.advance(&crt));
            }
            if !rows.iter().all(|row| row.is_done()) {
                break;
            }
            budget.spend(
                (rows.iter().map(|row| row.length).sum::<usize>() * work_of_number) as u64,
            )?;
            stride *= 2;
        }
        Ok(Progress {
            settled: self
                .rows
                .iter()
                .map(|row| row.settled.numerators.len())
                .sum(),
            total: self.rows.iter().map(|row| row.length).sum(),
        })
    }

    /// Takes out the rows, which must all be settled.
    pub fn take_numbers(&mut self) -> Numbers {
        Numbers {
            shape: self.shape.clone(),
            rows: self.rows.drain(..).map(|row| row.settled).collect(),
        }
    }
}
