//! Bounds on the remainders of rows, once their denominators are cleared.
//!
//! A remainder is a sum over the chains of the matrix. Each step of a chain multiplies by an entry of a pivot row, and
//! divides by its leading coefficient.

use super::factors::coprime_factors;
use crate::context::Context;
use crate::error::Result;
use crate::field::{AnyField, Scalar, Terms};
use crate::groebner::{Conditions, Weights};
use rayon::prelude::*;
use rug::Integer;

/// The nanoseconds that an entry of the matrix costs in one search for the heaviest chains.
const ENTRY_WORK: u64 = 2;

/// Measures of a polynomial over Z or F_p that are at most added in a product.
#[derive(Clone, Debug, PartialEq)]
pub struct Size {
    /// The absolute values of the coefficients add up to at most 2 to this power. It is 0 over F_p.
    pub bits: u64,
    /// The degree in each parameter is at most this.
    pub degrees: Vec<u64>,
}

impl Size {
    /// The size that no sum of some of these polynomials passes.
    pub fn of_sum<'a>(field: &AnyField, all: impl IntoIterator<Item = &'a Terms>) -> Size {
        let has_bits = field.characteristic() == 0;
        let (mut norm, mut degrees) = (Integer::new(), vec![0; field.transcendentals().len()]);
        for (monomial, coefficient) in all.into_iter().flatten() {
            for (most, &degree) in degrees.iter_mut().zip(monomial) {
                *most = degree.max(*most);
            }
            if has_bits {
                norm += &*coefficient.to_rational().numer().as_abs();
            }
        }
        let bits = if norm == 0 { norm } else { norm - 1 }.significant_bits();
        Size {
            bits: bits.into(),
            degrees,
        }
    }

    fn measures(&self) -> Vec<u64> {
        [&[self.bits], &self.degrees[..]].concat()
    }

    fn from_measures(measures: &[u64]) -> Size {
        Size {
            bits: measures[0],
            degrees: measures[1..].to_vec(),
        }
    }
}

/// A weight on the elements, and what each unit of it on a chain adds to the measures of a remainder.
struct Scale {
    weights: Vec<u32>,
    unit: Vec<u64>,
}

fn add_multiple(sum: &mut [u64], measures: &[u64], times: u32) {
    for (sum, measure) in sum.iter_mut().zip(measures) {
        *sum = sum.saturating_add(measure.saturating_mul(times.into()));
    }
}

/// A scale for each factor of the leading coefficients, whose highest power on a chain clears the denominators. Then a
/// scale for each measure, by how far an element passes the factors of its leading coefficient.
fn scales(field: &AnyField, leads: &[Scalar], sizes: &[Size], cx: &Context) -> Result<Vec<Scale>> {
    let count = 1 + field.transcendentals().len();
    let mut divided = vec![vec![0; count]; leads.len()];
    let mut scales = Vec::new();
    for factor in coprime_factors(field, leads, cx)? {
        let unit = Size::of_sum(field, [&field.fraction(&factor.value).0]).measures();
        for (sum, &exponent) in divided.iter_mut().zip(&factor.exponents) {
            add_multiple(sum, &unit, exponent);
        }
        scales.push(Scale {
            weights: factor.exponents,
            unit,
        });
    }
    for measure in 0..count {
        let excess = |(size, divided): (&Size, &Vec<u64>)| {
            let excess = size.measures()[measure].saturating_sub(divided[measure]);
            u32::try_from(excess).unwrap_or(u32::MAX)
        };
        scales.push(Scale {
            weights: sizes.iter().zip(&divided).map(excess).collect(),
            unit: (0..count).map(|i| u64::from(i == measure)).collect(),
        });
    }
    Ok(scales)
}

/// For each row, the size of the numerators of its remainder, unless one is beyond counting. The elements have these
/// leading coefficients, and the sums of their entries have these sizes.
pub fn of_remainders<E: Clone + Default + Sync>(
    field: &AnyField,
    conditions: &Conditions<E>,
    leads: &[Scalar],
    sizes: &[Size],
    cx: &Context,
) -> Result<Option<Vec<Size>>> {
    let (scales, together) = (scales(field, leads, sizes, cx)?, Weights::default().len());
    let chains = |scales: &[Scale]| {
        cx.budget.spend(ENTRY_WORK * conditions.entries() as u64)?;
        let of_element =
            |e: usize| std::array::from_fn(|i| scales.get(i).map_or(0, |s| s.weights[e]));
        let weights: Vec<Weights> = (0..leads.len()).map(of_element).collect();
        Ok(conditions.heaviest_chains(&weights))
    };
    let found: Vec<Vec<Weights>> = scales
        .par_chunks(together)
        .map(chains)
        .collect::<Result<_>>()?;
    let of_row = |row: usize| {
        let mut sum = sizes[conditions.element_of(row)].measures();
        for (scale, weight) in scales.iter().zip(found.iter().flat_map(|rows| rows[row])) {
            add_multiple(
                &mut sum,
                &scale.unit,
                Some(weight).filter(|&w| w < u32::MAX)?,
            );
        }
        let is_counted = sum.iter().all(|&measure| measure < u64::from(u32::MAX));
        is_counted.then(|| Size::from_measures(&sum))
    };
    Ok((0..conditions.rows()).map(of_row).collect())
}
