//! The primary components at the minimal primes.
//!
//! Saturating by an element of one minimal prime removes that prime and keeps the components of those that do not
//! contain the element. When one prime is left, its component is the hull (Shimoyama and Yokoyama). Primes share
//! their saturations along a tree, which ends early wherever the degrees show that components are reduced.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::ideal;
use crate::poly::{Basis, Measure, Polynomial, monomial};
use rayon::prelude::*;
use rug::Integer;

/// An element of some of the primes.
struct Separator {
    polynomial: Polynomial,
    lies_in: Vec<bool>,
}

struct Tree<'a> {
    measures: &'a [Measure],
    separators: Vec<Separator>,
    cx: &'a Context,
}

/// The components at the `wanted` ones among all the minimal primes of the ideal, in their sequence.
pub fn components(
    ideal: &Basis,
    primes: &[Basis],
    wanted: &[usize],
    cx: &Context,
) -> Result<Vec<Basis>> {
    let apart = take_apart(ideal, primes, wanted.to_vec(), cx)?;
    let component = |&i: &usize| {
        apart[i]
            .as_ref()
            .map_or_else(|| Ok(primes[i].clone()), |alone| ideal::hull(alone, cx))
    };
    wanted.par_iter().map(component).collect()
}

/// The degrees of the components at all the primes of top dimension, in their order.
pub fn degrees(ideal: &Basis, primes: &[Basis], cx: &Context) -> Result<Vec<Integer>> {
    let apart = take_apart(ideal, primes, (0..primes.len()).collect(), cx)?;
    Ok(apart
        .iter()
        .zip(primes)
        .map(|(alone, prime)| alone.as_ref().unwrap_or(prime).measure().degree)
        .collect())
}

/// For each wanted prime, a saturation of the ideal that keeps no other of them, or `None` if its component is reduced.
fn take_apart(
    ideal: &Basis,
    primes: &[Basis],
    mut wanted: Vec<usize>,
    cx: &Context,
) -> Result<Vec<Option<Basis>>> {
    let measures: Vec<Measure> = primes.iter().map(Basis::measure).collect();
    let mut tree = Tree {
        measures: &measures,
        separators: Vec::new(),
        cx,
    };
    let all: Vec<usize> = (0..primes.len()).collect();
    let reduced = tree.reduced(ideal, &all);
    wanted.retain(|i| !reduced.contains(i));
    tree.separators = separators(primes, &wanted)?;
    let mut apart = vec![None; primes.len()];
    for (i, alone) in tree.isolate(ideal, &all, wanted)? {
        apart[i] = Some(alone);
    }
    Ok(apart)
}

/// Generators of low degree, enough that each prime has one outside each other wanted prime.
fn separators(primes: &[Basis], wanted: &[usize]) -> Result<Vec<Separator>> {
    let mut separators: Vec<Separator> = Vec::new();
    let mut used = vec![0; primes.len()];
    loop {
        let apart =
            |p: usize, w: usize| p == w || separators.iter().any(|s| s.lies_in[p] && !s.lies_in[w]);
        let mut batch: Vec<Polynomial> = Vec::new();
        let mut advanced = false;
        for (p, prime) in primes
            .iter()
            .enumerate()
            .filter(|(p, _)| !wanted.iter().all(|&w| apart(*p, w)))
        {
            let degrees: Vec<u64> = prime
                .leading_monomials()
                .skip(used[p])
                .map(monomial::degree)
                .collect();
            for _ in degrees.iter().take_while(|&&degree| degree == degrees[0]) {
                let f = prime.polynomial(used[p]);
                (used[p], advanced) = (used[p] + 1, true);
                if !batch.contains(&f) && separators.iter().all(|s| s.polynomial != f) {
                    batch.push(f);
                }
            }
        }
        if !advanced {
            return Ok(separators);
        }
        let table: Vec<Vec<bool>> = primes
            .par_iter()
            .map(|p| ideal::members(p, &batch))
            .collect::<Result<_>>()?;
        let lies_in = |i: usize| table.iter().map(|row| row[i]).collect();
        separators.extend(batch.into_iter().enumerate().map(|(i, f)| Separator {
            polynomial: f,
            lies_in: lies_in(i),
        }));
    }
}

impl Tree<'_> {
    /// The primes of top dimension if their degrees add up to the ideal's, which makes each its own component.
    fn reduced(&self, ideal: &Basis, present: &[usize]) -> Vec<usize> {
        let whole = ideal.measure();
        let top = present
            .iter()
            .copied()
            .filter(|&i| self.measures[i].dimension == whole.dimension);
        let degree: Integer = top.clone().map(|i| &self.measures[i].degree).sum();
        if degree == whole.degree {
            top.collect()
        } else {
            Vec::new()
        }
    }

    /// The same for the wanted primes, in a saturation that keeps those that are `present`.
    fn isolate(
        &self,
        ideal: &Basis,
        present: &[usize],
        mut wanted: Vec<usize>,
    ) -> Result<Vec<(usize, Basis)>> {
        if let ([_], [only]) = (present, &wanted[..]) {
            return Ok(vec![(*only, ideal.clone())]);
        }
        let mut groups = Vec::new();
        while !wanted.is_empty() {
            let worth = |s: &Separator| {
                let removed = present.iter().filter(|&&i| s.lies_in[i]).count();
                let served = wanted.iter().filter(|&&i| !s.lies_in[i]).count();
                (removed * served) as f64
                    / (s.polynomial.len() as f64 * s.polynomial.degree() as f64)
            };
            let best = self
                .separators
                .iter()
                .filter(|s| worth(s) > 0.0)
                .max_by(|a, b| worth(a).total_cmp(&worth(b)));
            let best = best.ok_or_else(|| Error::internal("one minimal prime contains another"))?;
            let served: Vec<usize> = wanted.extract_if(.., |i| !best.lies_in[*i]).collect();
            groups.push((best, served));
        }
        let found = groups.into_par_iter().map(|(separator, mut served)| {
            let rest = ideal::saturate(ideal, &separator.polynomial, self.cx)?;
            let present: Vec<usize> = present
                .iter()
                .copied()
                .filter(|&i| !separator.lies_in[i])
                .collect();
            let reduced = self.reduced(&rest, &present);
            served.retain(|i| !reduced.contains(i));
            self.isolate(&rest, &present, served)
        });
        Ok(found.collect::<Result<Vec<_>>>()?.concat())
    }
}
