//! Rational reconstruction of rows of numbers that share most of their denominator.
//!
//! A residue is first multiplied by the denominator found so far, which mostly leaves a small integer. Only if it does
//! not is a continued fraction needed, of which the largest partial quotient marks the fraction (Monagan).

use super::crt::Crt;
use super::{Candidate, Image};
use crate::field::{Field, Fp, Scalar};
use crate::flint::integer_poly::best_convergent;
use rayon::prelude::*;
use rug::ops::RemRounding;
use rug::{Integer, Rational};

/// The bits by which a number must be smaller than the modulus, to be taken for what it seems.
const MARGIN: u32 = 16;
/// The residues that make a task for another thread.
const PARALLEL_RESIDUES: usize = 20_000;

/// Rational numbers over one positive denominator.
#[derive(Clone, Debug, PartialEq)]
pub struct Fractions {
    pub numerators: Vec<Integer>,
    pub denominator: Integer,
}

impl Fractions {
    pub fn scalars(&self) -> Vec<Scalar> {
        self.numerators
            .iter()
            .map(|n| Scalar::from_rational(Rational::from((n, &self.denominator))))
            .collect()
    }

    pub(super) fn reduces_to(&self, k: &Fp, residues: &[u32]) -> bool {
        let denominator = k.integer(&self.denominator);
        denominator != 0
            && self
                .numerators
                .iter()
                .zip(residues)
                .all(|(n, r)| k.integer(n) == k.mul(r, &denominator))
    }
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

    /// Settles rows, in their order, until one needs more primes. Returns how many numbers are settled, and of how many.
    pub fn advance(&mut self) -> (usize, usize) {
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
            stride *= 2;
        }
        self.rows.iter().fold((0, 0), |(done, total), row| {
            (done + row.settled.numerators.len(), total + row.length)
        })
    }

    /// Takes out the rows, which must all be settled.
    pub fn candidate(&mut self) -> Candidate {
        Candidate {
            shape: self.shape.clone(),
            rows: self.rows.drain(..).map(|row| row.settled).collect(),
        }
    }
}
