//! The roots of a recurrence. They are values of monomials, so trying those is often far cheaper than factoring.

use crate::budget::Budget;
use crate::error::Result;
use crate::field::{FibreField, Field, Fp, dense, dense_to_terms, terms_to_dense};
use crate::linalg::{Linear, Matrix};
use crate::univariate::{self, degree};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

/// The nanoseconds that FLINT takes for each root of a polynomial of some thousand.
const ROOT_WORK: usize = 100_000;
/// The points that share one matrix product, and make a task for another thread.
const POINTS: usize = 256;

/// The nanoseconds that one value of a polynomial of this length takes.
pub fn value_work(k: &FibreField, length: usize) -> usize {
    20 + 4 * length.isqrt() + k.with_kernels().map_or(4 * length, |_| length / 12)
}

/// For each point, the values of some polynomials. Their blocks of coefficients meet the low powers in a matrix product
/// (Paterson and Stockmeyer).
pub fn values_at(k: &FibreField, polynomials: &[Vec<u32>], points: &[u32]) -> Vec<Vec<u32>> {
    let length = polynomials.iter().map(Vec::len).max().unwrap_or(0).max(1);
    let block = (length * polynomials.len()).isqrt().clamp(1, length);
    let blocks = length.div_ceil(block);
    let coefficient = |i: usize, j: usize| {
        let f = &polynomials[j / blocks];
        f.get(j % blocks * block + i).copied().unwrap_or(0)
    };
    let width = blocks * polynomials.len();
    let coefficients = k.operand(&Matrix::from_fn(block, width, coefficient));
    let of_chunk = |points: &[u32]| {
        let (mut powers, mut power) = (Matrix::empty(points.len()), vec![1; points.len()]);
        for _ in 0..block {
            powers.push(&power);
            (power.iter_mut().zip(points)).for_each(|(power, z)| *power = k.mul(power, z));
        }
        let mut sums = Matrix::filled(points.len(), width, 0);
        k.multiply_add(&mut sums, &powers.transposed(), &coefficients);
        let mut values = vec![vec![0; polynomials.len()]; points.len()];
        for j in (0..width).rev() {
            for (i, (values, step)) in values.iter_mut().zip(&power).enumerate() {
                let value = &mut values[j / blocks];
                *value = k.add(&k.mul(value, step), &sums.row(i)[j]);
            }
        }
        values
    };
    points.par_chunks(POINTS).flat_map_iter(of_chunk).collect()
}

fn factoring_work(degree: usize) -> usize {
    degree * ROOT_WORK.min(500 * degree)
}

/// The roots by factoring, if they are as many as the degree, distinct and not zero.
fn by_factoring(k: &Fp, f: &[u32]) -> Option<Vec<u32>> {
    let field = k.any();
    let ring = field.flint_ring(1)?;
    let (f, _) = field.to_flint(&ring, dense_to_terms(&univariate::scalars(k, f)));
    let root = |(g, exponent)| match &terms_to_dense(field.flint_terms(&g))[..] {
        [c, lead] if exponent == 1 && !c.is_zero() => Some(k.neg(&k.div(&c.word(), &lead.word()))),
        _ => None,
    };
    f.factor()?.into_iter().map(root).collect()
}

/// The roots of a polynomial, if they are as many as its degree, distinct and not zero. The `guesses` are tried for at
/// most half the time that factoring would take, and none of them may be zero.
pub fn roots(
    k: &FibreField,
    f: &[u32],
    guesses: impl Iterator<Item = u32>,
    budget: &Budget,
) -> Result<Option<Vec<u32>>> {
    // An extension is small enough to be searched whole.
    let all = 1..k.with_kernels().map_or(k.order(), |_| 1);
    let mut guesses = guesses
        .take(factoring_work(degree(f)) / 2 / value_work(k, f.len()))
        .chain(all);
    let (mut rest, mut found, mut seen) = (f.to_vec(), Vec::new(), FxHashSet::default());
    while degree(&rest) > 0 {
        let points: Vec<u32> = guesses.by_ref().take(POINTS.max(2 * rest.len())).collect();
        if points.is_empty() {
            budget.spend(factoring_work(degree(&rest)) as u64)?;
            let others = k.with_kernels().and_then(|k| by_factoring(k, &rest));
            let others = others.filter(|all| all.iter().all(|&z| seen.insert(z)));
            return Ok(others.map(|others| [found, others].concat()));
        }
        budget.spend((points.len() * value_work(k, rest.len())) as u64)?;
        let values = values_at(k, std::slice::from_ref(&rest), &points);
        let hits = points.iter().zip(values).filter(|(_, value)| value[0] == 0);
        let new: Vec<u32> = hits.map(|(&z, _)| z).filter(|&z| seen.insert(z)).collect();
        let factors: Vec<_> = new.iter().map(|z| vec![k.neg(z), 1]).collect();
        rest = dense::divide(k, &rest, &univariate::product(k, &factors)).0;
        found.extend(new);
    }
    Ok(Some(found))
}
