//! Rows of rational functions, prepared to be evaluated at many points modulo a prime.

use crate::context::Context;
use crate::error::Result;
use crate::field::{AnyField, FibreField, Field, FunctionField, Scalar};
use crate::lift;
use crate::linalg::Linear;
use rustc_hash::FxHashMap;

/// Over Q, a smaller prime is passed over, since too many of its points are special.
const LEAST_PRIME: u32 = 1000;
/// Each monomial is worked out from one of its divisors, so a higher degree would fill the table with those.
const HIGHEST_DEGREE: u64 = 10_000;

/// Whether K(t) has fibres whose elements are words.
pub fn has_fibres(field: &FunctionField) -> bool {
    matches!(field.prime, AnyField::Word(_) | AnyField::Rational)
}

/// The fields in which the fibres lie: one over the constants again and again, or one prime field after another.
pub fn residue_fields(field: &FunctionField, cx: &Context) -> Box<dyn Iterator<Item = FibreField>> {
    match field.prime {
        AnyField::Word(k) => Box::new(std::iter::repeat(FibreField::over(k))),
        _ => Box::new(
            lift::primes(cx)
                .filter(|k| k.p() >= LEAST_PRIME)
                .map(FibreField::over),
        ),
    }
}

/// The monomials in the parameters that occur. The first is 1, and each other is an earlier one times a parameter.
#[derive(Default)]
struct Table {
    places: FxHashMap<Vec<u64>, u32>,
    steps: Vec<Step>,
}

struct Step {
    divisor: u32,
    parameter: usize,
}

impl Table {
    fn place(&mut self, monomial: &[u64]) -> u32 {
        let (mut m, mut missing) = (monomial.to_vec(), Vec::new());
        let mut place = loop {
            match (self.places.get(&m), m.iter().rposition(|&e| e > 0)) {
                (Some(&place), _) => break place,
                (None, None) => break 0,
                (None, Some(parameter)) => {
                    m[parameter] -= 1;
                    missing.push(parameter);
                }
            }
        };
        for parameter in missing.into_iter().rev() {
            m[parameter] += 1;
            self.steps.push(Step {
                divisor: place,
                parameter,
            });
            place = self.steps.len() as u32;
            self.places.insert(m.clone(), place);
        }
        place
    }
}

/// A polynomial in the parameters, by the places of its monomials.
struct Entry {
    monomials: Vec<u32>,
    coefficients: Vec<Scalar>,
}

/// Rows that matter only up to a factor, each with its denominators cleared.
pub struct Family {
    steps: Vec<Step>,
    rows: Vec<Vec<Entry>>,
    /// The nanoseconds that one evaluation takes.
    work: u64,
}

/// A family modulo a prime.
pub struct Reduced<'a> {
    k: FibreField,
    family: &'a Family,
    coefficients: Vec<Vec<Vec<u32>>>,
}

impl Family {
    /// Gives nothing if a degree is too high. No row may be empty.
    pub fn new(
        field: &FunctionField,
        rows: impl IntoIterator<Item = Vec<Scalar>>,
        cx: &Context,
    ) -> Result<Option<Family>> {
        let (mut table, mut all, mut work) = (Table::default(), Vec::new(), 0);
        for mut row in rows {
            cx.budget.spend(row.iter().map(|c| 400 * c.words()).sum())?;
            field.clear_denominators(&mut row);
            let mut entries = Vec::new();
            for (terms, _) in row.iter().map(|c| field.parts(c)) {
                if terms
                    .iter()
                    .any(|(m, _)| m.iter().any(|&e| e > HIGHEST_DEGREE))
                {
                    return Ok(None);
                }
                work += 30 + 2 * terms.len() as u64;
                let (monomials, coefficients) =
                    terms.into_iter().map(|(m, c)| (table.place(&m), c)).unzip();
                entries.push(Entry {
                    monomials,
                    coefficients,
                });
            }
            work += 200;
            all.push(entries);
        }
        Ok(Some(Family {
            work: work + 4 * table.steps.len() as u64,
            steps: table.steps,
            rows: all,
        }))
    }

    pub fn modulo(&self, k: &FibreField) -> Reduced<'_> {
        let residue = |c: &Scalar| match c {
            Scalar::Small(n) => k.int(*n),
            large => k.prime.integer(large.to_rational().numer()),
        };
        let entry = |entry: &Entry| entry.coefficients.iter().map(residue).collect();
        Reduced {
            k: *k,
            family: self,
            coefficients: self
                .rows
                .iter()
                .map(|row| row.iter().map(entry).collect())
                .collect(),
        }
    }
}

impl Reduced<'_> {
    /// The rows at a point, each divided by its first entry. Gives nothing if one of those vanishes.
    pub fn at(&self, point: &[u32], cx: &Context) -> Result<Option<Vec<Vec<u32>>>> {
        let (k, family) = (&self.k, self.family);
        cx.budget.spend(family.work)?;
        let mut monomials = Vec::with_capacity(family.steps.len() + 1);
        monomials.push(1);
        for step in &family.steps {
            monomials.push(k.mul(&monomials[step.divisor as usize], &point[step.parameter]));
        }
        let row = |(entries, coefficients): (&Vec<Entry>, &Vec<Vec<u32>>)| {
            let value = |(entry, words): (&Entry, &Vec<u32>)| {
                k.gathered_dot(words, &entry.monomials, &monomials)
            };
            let mut values: Vec<u32> = entries.iter().zip(coefficients).map(value).collect();
            let inverse = (values[0] != 0).then(|| k.inverse(&values[0]))?;
            k.scale(&mut values, &inverse);
            Some(values)
        };
        Ok(family
            .rows
            .iter()
            .zip(&self.coefficients)
            .map(row)
            .collect())
    }
}
