//! The least powers of some elements that can join an ideal J, while (M + J)/J keeps its degree.
//!
//! The elements have their turns from the last to the first. A power that fails would fail at any later time too, so
//! spare threads try those of the elements that are still to come.

use super::factors::power;
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::field::Scalar;
use crate::ideal;
use crate::linalg::{Matrix, Reduced};
use crate::poly::{Basis, Polynomial};
use rayon::prelude::*;
use rug::Integer;
use std::collections::BTreeSet;
use std::sync::Arc;

/// A finite module up to this length is followed through a basis of it.
const SHORT_MODULE: u32 = 300;

/// What shows the degree of (M + J)/J.
#[derive(Clone)]
enum Module {
    /// M + J.
    Sum(Basis),
    /// A basis of the module as a vector space.
    Vectors(Arc<[Polynomial]>),
}

/// J and the module.
pub struct Descent<'a> {
    ideal: Basis,
    module: Module,
    degree: &'a Integer,
    dimension: i64,
}

/// What is known of the least exponent of one element: `low` fails, and `high` does not.
struct Interval {
    low: u32,
    high: u32,
    /// An exponent has passed before the element's turn, so it is not worth another early try.
    waits: bool,
}

/// The degree of `larger`/`ideal`, where the ideal has this dimension.
pub fn kept_degree(ideal: &Basis, larger: &Basis, dimension: i64) -> Integer {
    ideal.measure().degree_at(dimension) - larger.measure().degree_at(dimension)
}

/// A basis of the finite `larger`/`ideal`, with one element for each monomial that leads only in the larger ideal.
fn vectors(ideal: &Basis, larger: &Basis, cx: &Context) -> Result<Vec<Polynomial>> {
    let ring = ideal.ring();
    let mut open: Vec<Vec<u32>> = larger.leading_monomials().map(Vec::from).collect();
    let mut found = BTreeSet::new();
    while let Some(m) = open.pop() {
        if !found.contains(&m) && !ideal::is_leading(ideal, &m) {
            open.extend((0..m.len()).map(|x| {
                let mut multiple = m.clone();
                multiple[x] += 1;
                multiple
            }));
            found.insert(m);
        }
    }
    let leads: Vec<Polynomial> = found.iter().map(|m| ring.term(m, Scalar::ONE)).collect();
    let tails = engine::normal_forms_within(larger, &leads, &cx.budget)?;
    Ok(leads
        .iter()
        .zip(tails)
        .map(|(m, tail)| ring.sub(m, &tail))
        .collect())
}

/// Whether polynomials with distinct leading monomials are linearly independent modulo an ideal.
fn are_independent(ideal: &Basis, all: &[Polynomial], cx: &Context) -> Result<bool> {
    if !all
        .iter()
        .any(|f| ideal::is_leading(ideal, f.monomials().get(0)))
    {
        return Ok(true);
    }
    let forms = engine::normal_forms_within(ideal, all, &cx.budget)?;
    if forms.iter().any(Polynomial::is_zero) {
        return Ok(false);
    }
    let monomials: BTreeSet<&[u32]> = forms.iter().flat_map(|f| f.monomials().iter()).collect();
    let columns = Vec::from_iter(monomials);
    let mut matrix = Matrix::filled(forms.len(), columns.len(), Scalar::ZERO);
    for (i, f) in forms.iter().enumerate() {
        for (m, c) in f.terms() {
            matrix.row_mut(i)[columns.partition_point(|column| *column < m)] = c.clone();
        }
    }
    Ok(Reduced::of(&ideal.ring().field, &matrix).pivots.len() == all.len())
}

impl Interval {
    fn is_open(&self) -> bool {
        self.high - self.low > 1
    }

    /// The next exponent to try. Neighbouring elements mostly end with the same, and otherwise low powers are cheaper.
    fn next(&self, likely: u32) -> u32 {
        let mut likely = [likely - 1, likely].into_iter();
        likely
            .find(|&e| self.low < e && e < self.high)
            .unwrap_or(self.low.midpoint(self.high).min(2 * self.low + 1))
    }
}

impl<'a> Descent<'a> {
    /// From J and M + J, whose quotient has this degree and dimension.
    pub fn new(
        ideal: Basis,
        larger: Basis,
        degree: &'a Integer,
        dimension: i64,
        cx: &Context,
    ) -> Result<Descent<'a>> {
        let module = if dimension == 0 && *degree <= SHORT_MODULE {
            Module::Vectors(vectors(&ideal, &larger, cx)?.into())
        } else {
            Module::Sum(larger)
        };
        Ok(Descent {
            ideal,
            module,
            degree,
            dimension,
        })
    }

    /// The same with a power of `f` in J, unless that costs the module some of its degree.
    fn with(&self, f: &Polynomial, exponent: u32, cx: &Context) -> Result<Option<Descent<'a>>> {
        let more = [power(self.ideal.ring(), f, exponent, cx)?];
        let (mut ideal, mut module) = (self.ideal.clone(), self.module.clone());
        if !ideal::has(&ideal, &more[0])? {
            ideal = ideal::sum(&ideal, &more, cx)?;
            let is_kept = match &mut module {
                Module::Vectors(all) => are_independent(&ideal, all, cx)?,
                Module::Sum(larger) => {
                    *larger = ideal::sum(larger, &more, cx)?;
                    kept_degree(&ideal, larger, self.dimension) == *self.degree
                }
            };
            if !is_kept {
                return Ok(None);
            }
        }
        Ok(Some(Descent {
            ideal,
            module,
            ..*self
        }))
    }

    /// The exponents, and J with these powers. At first it must hold the power `common` of each element.
    pub fn least_exponents(
        mut self,
        elements: &[Polynomial],
        common: u32,
        cx: &Context,
    ) -> Result<(Vec<u32>, Basis)> {
        let whole = |_| Interval {
            low: 0,
            high: common,
            waits: false,
        };
        let mut intervals: Vec<Interval> = elements.iter().map(whole).collect();
        while let Some(turn) = intervals.iter().rposition(Interval::is_open) {
            let likely = intervals
                .get(turn + 1)
                .map_or(common - common / 6, |done| done.high);
            let is_due = |&i: &usize| i == turn || intervals[i].is_open() && !intervals[i].waits;
            let tries: Vec<(usize, u32)> = (0..=turn)
                .rev()
                .filter(is_due)
                .take(rayon::current_num_threads())
                .map(|i| (i, intervals[i].next(likely)))
                .collect();
            let outcomes = tries
                .par_iter()
                .map(|&(i, e)| self.with(&elements[i], e, cx));
            let outcomes: Vec<Option<Descent>> = outcomes.collect::<Result<_>>()?;
            for ((i, e), outcome) in tries.into_iter().zip(outcomes) {
                match outcome {
                    None => intervals[i].low = e,
                    Some(next) if i == turn => (self, intervals[i].high) = (next, e),
                    Some(_) => intervals[i].waits = true,
                }
            }
        }
        Ok((intervals.iter().map(|one| one.high).collect(), self.ideal))
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::{basis, generated, systems};
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(60) })]

        #[test]
        fn vectors_and_sums_agree_on_any_number_of_threads(inner in systems(), outer in systems()) {
            let cx = &Context::default();
            let ideal = basis("32003", &format!("ideal({inner})*maxideal(1), x^5, y^5, z^5, w^5"));
            let more = generated("32003", &format!("ideal({outer})*maxideal(4)")).generators;
            let larger = ideal::sum(&ideal, &more, cx).unwrap();
            let (degree, elements) = (kept_degree(&ideal, &larger, 0), generated("32003", "x, y, z, w"));
            let vectors = vectors(&ideal, &larger, cx).unwrap();
            prop_assert_eq!(&degree, &vectors.len());
            let search = |module: Module, threads: usize| {
                let descent = Descent { ideal: ideal.clone(), module, degree: &degree, dimension: 0 };
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                pool.install(|| descent.least_exponents(&elements.generators, 5, cx)).unwrap().0
            };
            prop_assert_eq!(search(Module::Vectors(vectors.into()), 3), search(Module::Sum(larger), 1));
        }
    }
}
