//! Dimension, degree, independent sets and the Hilbert series, all read off the leading monomials of a basis.
//!
//! The dimension and the independent sets are right in every order. The series and the degree are those of the
//! projective closure if the order refines the total degree or the ideal is homogeneous; in dimension zero the degree
//! is right in every order (Cox, Little and O'Shea, chapter 9).

use super::Basis;
use super::pivot::{self, Invariant, Sparse};
use super::series::HilbertSeries;
use rug::Integer;
use std::cmp::Ordering;
use std::sync::OnceLock;

/// The search for further independent sets visits at most this many partial choices for each set asked for.
const STEPS_PER_SET: usize = 64;

/// The dimension of an ideal (-1 for the unit ideal), and the degree of its projective closure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Measure {
    pub dimension: i64,
    pub degree: Integer,
}

impl Measure {
    /// The measure of the unit ideal.
    pub const EMPTY: Measure = Measure {
        dimension: -1,
        degree: Integer::ZERO,
    };

    /// The multiplicity in a dimension that is at least this one's.
    pub fn degree_at(&self, dimension: i64) -> Integer {
        if self.dimension == dimension {
            self.degree.clone()
        } else {
            Integer::new()
        }
    }
}

/// The part of top dimension: a smallest set of variables that meets every generator, and the degree.
#[derive(Clone, Debug)]
struct Top {
    cover: Vec<u32>,
    degree: Integer,
}

/// What has been read off a basis already.
#[derive(Debug, Default)]
pub struct Invariants {
    top: OnceLock<Option<Top>>,
    series: OnceLock<HilbertSeries>,
}

fn total_degree(m: &Sparse) -> u64 {
    m.iter().map(|&(_, e)| u64::from(e)).sum()
}

impl Invariant for Top {
    fn of_zero() -> Top {
        Top {
            cover: Vec::new(),
            degree: Integer::from(1),
        }
    }

    fn times_principal(mut self, m: &Sparse, degree: u64) -> Top {
        self.cover.push(m[0].0);
        self.degree *= degree;
        self
    }

    fn product(mut self, other: Top) -> Top {
        self.cover.extend(other.cover);
        self.degree *= other.degree;
        self
    }

    fn join(sum: Top, quotient: Top, _: u64) -> Top {
        match sum.cover.len().cmp(&quotient.cover.len()) {
            Ordering::Less => sum,
            Ordering::Greater => quotient,
            Ordering::Equal => Top {
                cover: sum.cover,
                degree: sum.degree + quotient.degree,
            },
        }
    }
}

impl HilbertSeries {
    /// The order of the pole at t = 1 and its coefficient, found by expanding the numerator in powers of 1 - t.
    /// The coefficient is multiplied by the product of the weights.
    pub fn measure(&self) -> Measure {
        let (mut terms, width) = (self.numerator.0.clone(), self.weights.len());
        for order in 0..=width as u64 {
            let degree: Integer = terms.iter().map(|(_, a)| a).sum();
            if !degree.is_zero() {
                return Measure {
                    dimension: width as i64 - order as i64,
                    degree,
                };
            }
            for (i, a) in &mut terms {
                *a *= i128::from(order) - i128::from(*i);
                *a /= order + 1;
            }
        }
        Measure::EMPTY
    }
}

impl Basis {
    fn sparse_leading_monomials(&self) -> Vec<Sparse> {
        self.leading_monomials().map(pivot::sparse).collect()
    }

    fn invariant<T: Invariant>(&self, weights: &[u64]) -> Option<T> {
        (!self.is_unit()).then(|| pivot::evaluate(self.sparse_leading_monomials(), weights))
    }

    fn top(&self) -> Option<Top> {
        let top = || self.invariant(&vec![1; self.ring().width()]);
        self.invariants.top.get_or_init(top).clone()
    }

    /// The dimension and degree of the leading ideal. `ideal::measure` gives the ideal's own in any order.
    pub fn measure(&self) -> Measure {
        self.top().map_or(Measure::EMPTY, |top| Measure {
            dimension: (self.ring().width() - top.cover.len()) as i64,
            degree: top.degree,
        })
    }

    /// The Hilbert series of the quotient by the leading ideal.
    pub fn hilbert_series(&self) -> HilbertSeries {
        let series = || self.weighted_hilbert_series(vec![1; self.ring().width()]);
        self.invariants.series.get_or_init(series).clone()
    }

    /// The same for positive degrees of the variables. An ideal that is homogeneous for them has it in every order.
    pub fn weighted_hilbert_series(&self, weights: Vec<u64>) -> HilbertSeries {
        assert!(weights.len() == self.ring().width() && !weights.contains(&0));
        HilbertSeries {
            numerator: self.invariant(&weights).unwrap_or_default(),
            weights,
        }
    }

    /// As many variables as the dimension, in rising order, that satisfy no relation. None for the unit ideal.
    pub fn independent_set(&self) -> Vec<usize> {
        self.top()
            .map_or_else(Vec::new, |top| complement(&top.cover, self.ring().width()))
    }

    /// Between one and `limit` independent sets of the largest size.
    pub fn independent_sets(&self, limit: usize) -> Vec<Vec<usize>> {
        let (width, leading) = (self.ring().width(), self.sparse_leading_monomials());
        let mut sets = vec![self.independent_set()];
        let codimension = width - sets[0].len();
        let forced: Vec<u32> = leading
            .iter()
            .filter(|m| m.len() == 1)
            .map(|m| m[0].0)
            .collect();
        let mut open: Vec<&Sparse> = leading
            .iter()
            .filter(|m| m.iter().all(|(x, _)| !forced.contains(x)))
            .collect();
        open.sort_by_key(|m| m.len());
        // Each entry has the variables put into the cover, and those kept out of it.
        let mut stack: Vec<(Vec<u32>, Vec<u32>)> = vec![(forced, Vec::new())];
        for _ in 0..limit * STEPS_PER_SET {
            let Some((cover, mut free)) = stack.pop().filter(|_| sets.len() < limit) else {
                break;
            };
            match open
                .iter()
                .find(|m| m.iter().all(|(x, _)| !cover.contains(x)))
            {
                None => sets.extend(Some(complement(&cover, width)).filter(|set| *set != sets[0])),
                Some(m) if cover.len() < codimension => {
                    for &(x, _) in m.iter() {
                        if !free.contains(&x) {
                            stack.push(([&cover[..], &[x]].concat(), free.clone()));
                            free.push(x);
                        }
                    }
                }
                Some(_) => {}
            }
        }
        sets
    }

    /// The number of standard monomials that remain of the leading ideal when the given variables become 1.
    /// They must be an independent set of the largest size.
    pub fn degree_over(&self, independent: &[usize]) -> Integer {
        let mut rest: Vec<Sparse> = self.sparse_leading_monomials();
        rest.iter_mut().for_each(|m| {
            m.retain(|power| independent.binary_search(&(power.0 as usize)).is_err())
        });
        top(rest, self.ring().width()).map_or_else(Integer::new, |top| top.degree)
    }
}

/// The measure of the span of those multiples of `m` that none of some monomials divides.
pub fn measure_of_multiples<'a>(monomials: impl Iterator<Item = &'a [u32]>, m: &[u32]) -> Measure {
    let excess = |lead: &'a [u32]| lead.iter().zip(m).map(|(a, b)| a.saturating_sub(*b));
    // Most generators of the quotient are multiples of a few variables among them.
    let (mut variables, mut others) = (Vec::new(), Vec::new());
    for lead in monomials {
        match excess(lead).map(u64::from).sum::<u64>() {
            0 => return Measure::EMPTY,
            1 => variables.push(pivot::sparse_from(excess(lead))),
            _ => others.push(lead),
        }
    }
    variables.sort_unstable();
    variables.dedup();
    others.retain(|lead| {
        variables
            .iter()
            .map(|x| x[0].0 as usize)
            .all(|x| lead[x] <= m[x])
    });
    variables.extend(
        others
            .into_iter()
            .map(|lead| pivot::sparse_from(excess(lead))),
    );
    top(variables, m.len()).map_or(Measure::EMPTY, |top| Measure {
        dimension: (m.len() - top.cover.len()) as i64,
        degree: top.degree,
    })
}

/// The part of top dimension of the ideal that any monomials generate, unless that is the unit ideal.
fn top(mut monomials: Vec<Sparse>, width: usize) -> Option<Top> {
    monomials.sort_by_key(total_degree);
    let mut minimal: Vec<Sparse> = Vec::new();
    for m in monomials {
        if !minimal.iter().any(|d| pivot::divides(d, &m)) {
            minimal.push(m);
        }
    }
    minimal
        .first()
        .is_none_or(|m| !m.is_empty())
        .then(|| pivot::evaluate(minimal, &vec![1; width]))
}

fn complement(cover: &[u32], width: usize) -> Vec<usize> {
    let mut free = vec![true; width];
    cover.iter().for_each(|&x| free[x as usize] = false);
    (0..width).filter(|&x| free[x]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::{AnyField, Scalar};
    use crate::poly::{Order, Ring, monomial};
    use crate::random::Rng;
    use rug::ops::Pow;

    fn monomial_ideal(width: usize, minimal: &[Vec<u32>]) -> Basis {
        let names = (0..width).map(|i| format!("x{i}")).collect();
        let ring = Ring::new(AnyField::Rational, names, Order::degrevlex(width));
        Basis::from_reduced(
            &ring,
            &minimal
                .iter()
                .map(|m| ring.term(m, Scalar::ONE))
                .collect::<Vec<_>>(),
        )
    }

    #[test]
    fn the_series_counts_standard_monomials() {
        let mut rng = Rng::new(1);
        for _ in 0..200 {
            let mut all: Vec<Vec<u32>> = (0..12)
                .map(|_| (0..4).map(|_| rng.below(4) as u32).collect())
                .collect();
            all.retain(|m| monomial::degree(m) > 1);
            all.sort();
            all.dedup();
            let minimal = all
                .iter()
                .filter(|m| !all.iter().any(|d| d != *m && monomial::divides(d, m)));
            let basis = monomial_ideal(4, &minimal.cloned().collect::<Vec<_>>());
            let series = basis.hilbert_series();
            let mut values = vec![0; 8];
            series
                .numerator
                .0
                .iter()
                .filter(|(i, _)| *i < 8)
                .for_each(|(i, a)| values[*i as usize] = a.to_i64().unwrap());
            (0..4).for_each(|_| (1..8).for_each(|i| values[i] += values[i - 1]));
            let mut counts = vec![0; 8];
            for m in (0..4096u32).map(|bits| [bits & 7, bits >> 3 & 7, bits >> 6 & 7, bits >> 9]) {
                if monomial::degree(&m) < 8 && !all.iter().any(|d| monomial::divides(d, &m)) {
                    counts[monomial::degree(&m) as usize] += 1;
                }
            }
            assert_eq!(values, counts);
            assert_eq!(series.measure(), basis.measure());
            let degrees = basis
                .independent_sets(10)
                .into_iter()
                .map(|set| basis.degree_over(&set));
            assert_eq!(degrees.sum::<Integer>(), basis.measure().degree);
        }
    }

    #[test]
    fn huge_exponents_and_many_variables() {
        let e = 1_000_000_000;
        let powers = monomial_ideal(
            4,
            &[
                vec![e, 0, 0, 0],
                vec![0, e, 0, 0],
                vec![0, 0, e, 0],
                vec![1, 1, 1, 0],
            ],
        );
        let degree = Integer::from(e).pow(3) - Integer::from(e - 1).pow(3);
        assert_eq!(
            powers.measure(),
            Measure {
                dimension: 1,
                degree
            }
        );
        assert_eq!(powers.hilbert_series().measure(), powers.measure());
        let edges: Vec<Vec<u32>> = (0..1999)
            .map(|i| (0..2000).map(|j| u32::from(j == i || j == i + 1)).collect())
            .collect();
        assert_eq!(
            monomial_ideal(2000, &edges).measure(),
            Measure {
                dimension: 1000,
                degree: 1001.into()
            }
        );
    }

    #[test]
    fn the_zero_and_unit_ideals() {
        assert_eq!(
            monomial_ideal(2, &[]).measure(),
            Measure {
                dimension: 2,
                degree: 1.into()
            }
        );
        assert_eq!(monomial_ideal(2, &[vec![0, 0]]).measure(), Measure::EMPTY);
    }
}
