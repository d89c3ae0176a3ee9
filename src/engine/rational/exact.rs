//! Exact multiplication in a quotient over Q, without fractions. The proofs that must not trust a prime use it.

use crate::algebra::Staircase;
use crate::budget::Budget;
use crate::context::Context;
use crate::error::Result;
use crate::field::{Scalar, clear_denominators, make_primitive};
use crate::groebner::{self, Integers, Remainders};
use crate::lift::Fractions;
use crate::poly::{Basis, Polynomial};
use rayon::prelude::*;
use rug::Integer;

/// The limb products that make a task for another thread.
const PARALLEL_LIMBS: usize = 30_000;

/// The matrix of multiplication by one element.
pub struct ExactMap {
    denominator: Integer,
    /// What brings each row to the common denominator.
    scales: Vec<Integer>,
    /// The entries of each column, with their rows.
    columns: Vec<Vec<(u32, Integer)>>,
    limbs: usize,
    budget: Budget,
}

pub fn zero(size: usize) -> Fractions {
    Fractions {
        numerators: vec![Integer::new(); size],
        denominator: Integer::from(1),
    }
}

pub fn is_zero(v: &Fractions) -> bool {
    v.numerators.iter().all(Integer::is_zero)
}

impl ExactMap {
    pub fn new(
        basis: &Basis,
        staircase: &Staircase,
        element: &Polynomial,
        cx: &Context,
    ) -> Result<ExactMap> {
        let products = staircase
            .monomials
            .iter()
            .map(|m| basis.ring().mul_term(element, m, &Scalar::ONE));
        let products: Vec<Polynomial> = products.collect::<Result<_>>()?;
        let Remainders {
            rows,
            first,
            monomials,
        } = groebner::remainders(&Integers::UNBOUNDED, basis, &products, &cx.budget)?;
        let places: Vec<usize> = monomials
            .iter()
            .filter_map(|m| staircase.place(m))
            .collect();
        let denominator = rows
            .iter()
            .fold(Integer::from(1), |lcm, row| lcm.lcm(&row.entries[0]));
        let scales = rows
            .iter()
            .map(|row| denominator.div_exact_ref(&row.entries[0]).into())
            .collect();
        let (mut columns, mut limbs) = (vec![Vec::new(); staircase.len()], 0);
        for (row, i) in rows.into_iter().zip(0..) {
            for (column, entry) in row.columns.into_iter().zip(row.entries).skip(1) {
                limbs += entry.as_limbs().len();
                columns[places[(column - first) as usize]].push((i, entry));
            }
        }
        Ok(ExactMap {
            denominator,
            scales,
            columns,
            limbs,
            budget: cx.budget.clone(),
        })
    }

    pub fn apply(&self, v: &Fractions) -> Result<Fractions> {
        let scaled: Vec<Integer> = v
            .numerators
            .iter()
            .zip(&self.scales)
            .map(|(n, scale)| (n * scale).into())
            .collect();
        let gather = |column: &Vec<(u32, Integer)>| {
            let mut sum = Integer::new();
            column
                .iter()
                .for_each(|(row, entry)| sum += &scaled[*row as usize] * entry);
            sum
        };
        let size = scaled.iter().map(|n| n.as_limbs().len()).max().unwrap_or(0);
        let mut all = vec![Integer::from(&v.denominator * &self.denominator)];
        let products = self.limbs * (size + 8);
        // The content is a greatest common divisor of numbers of this size.
        self.budget.spend((products + 10 * size * size) as u64)?;
        if products > PARALLEL_LIMBS {
            all.par_extend(self.columns.par_iter().map(gather));
        } else {
            all.extend(self.columns.iter().map(gather));
        }
        make_primitive(&mut all);
        Ok(Fractions {
            denominator: all.remove(0),
            numerators: all,
        })
    }

    /// `f(a)` for the element `a` of this map, by Horner's rule.
    pub fn evaluate(&self, f: &[Scalar]) -> Result<Fractions> {
        let (integers, common) = clear_denominators(f);
        let mut value = zero(self.columns.len());
        for c in integers.iter().rev() {
            value = self.apply(&value)?;
            if let Some(constant) = value.numerators.first_mut() {
                *constant += c * &value.denominator;
            }
        }
        value.denominator *= common;
        Ok(value)
    }
}

/// Whether the sum of each factor times its vector is zero.
pub fn cancels<'a>(terms: impl Iterator<Item = (&'a Integer, &'a Fractions)>) -> bool {
    let terms: Vec<_> = terms.collect();
    let common = terms
        .iter()
        .fold(Integer::from(1), |lcm, (_, v)| lcm.lcm(&v.denominator));
    let factors: Vec<Integer> = terms
        .iter()
        .map(|(c, v)| Integer::from(common.div_exact_ref(&v.denominator)) * *c)
        .collect();
    let size = terms.first().map_or(0, |(_, v)| v.numerators.len());
    (0..size).into_par_iter().with_min_len(8).all(|j| {
        let mut sum = Integer::new();
        factors
            .iter()
            .zip(&terms)
            .for_each(|(factor, (_, v))| sum += factor * &v.numerators[j]);
        sum.is_zero()
    })
}
