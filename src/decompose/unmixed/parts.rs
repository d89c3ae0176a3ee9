//! One unmixed ideal for each dimension that has an associated prime, without finding the primes.
//!
//! Let M be the intersection of the parts so far, and d the dimension of M/I. The primes of dimension d in its support
//! are the associated primes of I of that dimension, and so are those of the hull H of its annihilator. If none of them
//! contains M, they are isolated, and H is the next part. Otherwise the hull of I plus high powers of H's generators
//! serves (Artin and Rees). A part is accepted when it lowers the dimension of M/I, which the Hilbert series tell.

use super::hull::hull;
use crate::context::{Context, Stage};
use crate::decompose::positive::tell;
use crate::decompose::{Finding, Listener};
use crate::error::{Error, Result};
use crate::ideal::{self, Presented};
use crate::poly::{Basis, Polynomial};
use std::slice;

/// Which parts a descent is to find.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    Top,
    /// All, provided that the ideal has no embedded prime, so that they are unique.
    Isolated,
    All,
}

/// The parts that are found so far.
pub struct Descent<'a> {
    ideal: &'a Presented,
    listener: Listener<'a>,
    parts: Vec<Basis>,
    /// The intersection M of the parts.
    outer: Basis,
}

/// The dimension of `outer`/`inner`, and -1 if they are equal.
fn gap(inner: &Basis, outer: &Basis) -> i64 {
    let series = inner.hilbert_series().minus(&outer.hilbert_series());
    series.measure().dimension
}

impl<'a> Descent<'a> {
    pub fn new(ideal: &'a Presented, listener: Listener<'a>) -> Self {
        Descent {
            ideal,
            listener,
            parts: Vec::new(),
            outer: Basis::unit(ideal.ring()),
        }
    }

    /// The parts by falling dimension. `None` says that an embedded prime was met at the depth `Isolated`.
    pub fn run(&mut self, depth: Depth, cx: &Context) -> Result<Option<Vec<Basis>>> {
        let quiet = &cx.silent();
        loop {
            cx.stage(Stage {
                name: "equidimensional parts",
                open: 1,
                found: self.parts.len(),
            });
            let inner = self.ideal.basis(quiet)?;
            let dimension = gap(inner, &self.outer);
            if dimension < 0 || depth == Depth::Top && !self.parts.is_empty() {
                return Ok(Some(self.parts.clone()));
            }
            let support = hull(&self.annihilator(dimension, quiet)?, quiet)?;
            let is_isolated = self.parts.is_empty()
                || ideal::sum(&self.outer, &support.polynomials(), quiet)?
                    .measure()
                    .dimension
                    < dimension;
            if !is_isolated && depth != Depth::All {
                return Ok(None);
            }
            let (part, outer) = self.next_part(support, is_isolated, quiet)?;
            tell(self.listener, &Finding::minimal(&part))?;
            self.parts.push(part);
            self.outer = outer;
        }
    }

    /// An ideal that is I : M at the primes of this dimension, which is that of M/I.
    fn annihilator(&self, dimension: i64, cx: &Context) -> Result<Presented> {
        if self.parts.is_empty() {
            return Ok(self.ideal.clone());
        }
        let inner = self.ideal.basis(cx)?;
        let (mut covered, mut found) = (inner.clone(), Basis::unit(inner.ring()));
        for (i, lead) in self.outer.leading_monomials().enumerate() {
            if ideal::is_leading(&covered, lead) {
                continue;
            }
            let g = self.outer.polynomial(i);
            let larger = ideal::sum(&covered, slice::from_ref(&g), cx)?;
            // A generator that adds only a module of a lower dimension is not needed at those primes.
            if gap(&covered, &larger) == dimension {
                found = ideal::intersect(&found, &ideal::quotient(inner, &g, cx)?, cx)?;
            }
            covered = larger;
            if gap(&covered, &self.outer) < dimension {
                break;
            }
        }
        Ok(Presented::with_basis(&found, &[]))
    }

    /// The part that has the primes of `support`, and its intersection with M.
    fn next_part(&self, support: Basis, is_isolated: bool, cx: &Context) -> Result<(Basis, Basis)> {
        let (inner, dimension) = (self.ideal.basis(cx)?, support.measure().dimension);
        let (mut part, mut exponent) = (support.clone(), 1u32);
        loop {
            let outer = ideal::intersect(&self.outer, &part, cx)?;
            if gap(inner, &outer) < dimension {
                return Ok((part, outer));
            }
            if is_isolated {
                return Err(Error::internal("an isolated part does not close the gap"));
            }
            // The exponents 2, 3, 4, 6, 9 keep small parts small, and reach large ones soon.
            exponent = exponent.saturating_add((exponent / 2).max(1));
            let generators = support.polynomials();
            let powers = generators.iter().map(|f| inner.ring().pow(f, exponent));
            let powers: Vec<Polynomial> = powers.collect::<Result<_>>()?;
            let sum = ideal::sum(inner, &powers, cx)?;
            part = hull(&Presented::with_basis(&sum, &[]), cx)?;
        }
    }
}
