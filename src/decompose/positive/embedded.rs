//! The embedded primes and their components, one dimension at a time.
//!
//! Let M be the intersection of the components known so far. The Hilbert series of I and M give the dimension d and
//! the multiplicity of M/I, and the primes of dimension d in its support are the next associated primes. They are
//! found as minimal primes of the quotients of a filtration of M/I by cyclic modules.
//!
//! An ideal J inside such a prime P leaves room for a component when (I + J) ∩ M = I at P, as in the separating
//! ideals of Noro. That holds exactly when (M + J)/(I + J) keeps the length of M/I, so two Hilbert series decide it
//! and nothing is intersected. J takes the least possible power of one generator of P after another, and the
//! component is the hull of I + J. No step is random. The work ends when M = I, which proves the decomposition.

use super::{Part, isolated, primes};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::ideal;
use crate::poly::{Basis, Measure, Polynomial};
use rayon::prelude::*;
use rug::Integer;

/// An associated prime, with its share of the multiplicity of M/I: the length at the prime, times its degree.
#[derive(Clone)]
struct Missing {
    prime: Basis,
    share: Integer,
}

/// The module `outer`/`inner`.
#[derive(Clone)]
struct Gap {
    inner: Basis,
    outer: Basis,
}

impl Gap {
    fn measure(&self) -> Measure {
        self.inner
            .hilbert_series()
            .minus(&self.outer.hilbert_series())
            .measure()
    }

    fn plus(&self, more: &[Polynomial], cx: &Context) -> Result<Gap> {
        let (inner, outer) = rayon::join(
            || ideal::sum(&self.inner, more, cx),
            || ideal::sum(&self.outer, more, cx),
        );
        Ok(Gap {
            inner: inner?,
            outer: outer?,
        })
    }
}

/// The embedded components of an ideal, given its isolated ones.
pub fn components(ideal: &Basis, isolated: &[Basis], cx: &Context) -> Result<Vec<Part>> {
    let quiet = &cx.silent();
    let mut gap = Gap {
        inner: ideal.clone(),
        outer: ideal::intersect_all(ideal.ring(), isolated, quiet)?,
    };
    let (mut parts, mut previous) = (Vec::new(), i64::MAX);
    while gap.outer != *ideal {
        let measure = gap.measure();
        if !(0..previous).contains(&measure.dimension) {
            return Err(Error::internal(
                "the embedded components do not close the gap to the input",
            ));
        }
        previous = measure.dimension;
        cx.explain(|| {
            format!(
                "embedded: dimension {}, multiplicity {}",
                measure.dimension, measure.degree
            )
        });
        let missing = support(&gap, &measure, quiet)?;
        cx.explain(|| {
            format!(
                "embedded: {} associated primes of dimension {}",
                missing.len(),
                measure.dimension
            )
        });
        let found = separate(&gap, measure.dimension, &missing, quiet)?;
        cx.explain(|| format!("embedded: their {} components", found.len()));
        let components: Vec<Basis> = found.iter().map(|part| part.primary.clone()).collect();
        parts.extend(found);
        // A module of dimension zero has no more than its multiplicity, and the components have all of that.
        if measure.dimension == 0 {
            break;
        }
        gap.outer = components.iter().try_fold(gap.outer, |known, next| {
            ideal::intersect(&known, next, quiet)
        })?;
    }
    Ok(parts)
}

/// The primes of top dimension in the support of the gap, sorted.
fn support(gap: &Gap, measure: &Measure, cx: &Context) -> Result<Vec<Missing>> {
    let ring = gap.inner.ring();
    let mut missing: Vec<Missing> = Vec::new();
    let (mut inner, mut left) = (gap.inner.clone(), measure.degree.clone());
    let outer_series = gap.outer.hilbert_series();
    for (i, lead) in gap.outer.leading_monomials().enumerate() {
        if left.is_zero() {
            break;
        }
        if inner.dimension_of_multiples(lead) < measure.dimension {
            continue;
        }
        let g = gap.outer.polynomial(i);
        let larger = ideal::sum(&inner, std::slice::from_ref(&g), cx)?;
        let rest = larger
            .hilbert_series()
            .minus(&outer_series)
            .measure()
            .degree_at(measure.dimension);
        let step = std::mem::replace(&mut left, rest) - &left;
        let mut shares = Vec::new();
        for known in missing
            .iter()
            .filter(|known| known.prime.measure().degree == step)
        {
            let products: Result<Vec<_>> = known
                .prime
                .polynomials()
                .iter()
                .map(|f| ring.mul(f, &g))
                .collect();
            if shares.is_empty() && !ideal::members(&inner, &products?)?.contains(&false) {
                shares.push(Missing {
                    prime: known.prime.clone(),
                    share: step.clone(),
                });
            }
        }
        if shares.is_empty() {
            shares = top_components(&ideal::quotient(&inner, &g, cx)?, cx)?;
        }
        for found in shares {
            match missing.iter_mut().find(|known| known.prime == found.prime) {
                Some(known) => known.share += found.share,
                None => missing.push(found),
            }
        }
        inner = larger;
    }
    if missing.iter().map(|known| &known.share).sum::<Integer>() != measure.degree {
        return Err(Error::internal(
            "the embedded primes do not account for the multiplicity",
        ));
    }
    missing.sort_by(|a, b| a.prime.compare(&b.prime));
    Ok(missing)
}

/// The primes of top dimension of an ideal, with the degrees of their components.
fn top_components(ideal: &Basis, cx: &Context) -> Result<Vec<Missing>> {
    let measure = ideal.measure();
    let primes = primes::above(ideal, &[], measure.dimension, cx)?;
    let shares = isolated::degrees(ideal, &primes, cx)?;
    Ok(primes
        .into_iter()
        .zip(shares)
        .map(|(prime, share)| Missing { prime, share })
        .collect())
}

/// The components at the primes that are the whole support of the gap in this dimension.
fn separate(gap: &Gap, dimension: i64, present: &[Missing], cx: &Context) -> Result<Vec<Part>> {
    let component = |missing: &Missing| {
        let (mut gap, mut present) = (gap.clone(), present.to_vec());
        for f in missing.prime.polynomials() {
            let inside: Vec<bool> = present
                .iter()
                .map(|p| ideal::has(&p.prime, &f))
                .collect::<Result<_>>()?;
            let mut inside = inside.into_iter();
            present.retain(|_| inside.next() == Some(true));
            let target: Integer = present.iter().map(|p| &p.share).sum();
            gap = least_power(
                &gap,
                &f,
                &Measure {
                    dimension,
                    degree: target,
                },
                cx,
            )?;
        }
        Ok(Part {
            primary: ideal::hull(&gap.inner, cx)?,
            prime: missing.prime.clone(),
            embedded: true,
        })
    };
    present.par_iter().map(component).collect()
}

/// The gap modulo the least power of `f` that leaves it the target measure, by doubling and then bisection.
fn least_power(gap: &Gap, f: &Polynomial, target: &Measure, cx: &Context) -> Result<Gap> {
    let ring = gap.inner.ring();
    let attempt = |from: &Gap, exponent: u32| -> Result<Option<Gap>> {
        let power = ring.pow(f, exponent)?;
        if ideal::has(&from.inner, &power)? {
            return Ok(Some(from.clone()));
        }
        let smaller = from.plus(&[power], cx)?;
        Ok((smaller.measure() == *target).then_some(smaller))
    };
    let (mut low, mut high) = (0, 1);
    let mut best = loop {
        match attempt(gap, high)? {
            Some(found) => break found,
            None => {
                (low, high) = (
                    high,
                    high.checked_mul(2).ok_or_else(Error::exponent_overflow)?,
                )
            }
        }
    };
    while high - low > 1 {
        let middle = low.midpoint(high);
        match attempt(&best, middle)? {
            Some(found) => (best, high) = (found, middle),
            None => low = middle,
        }
    }
    Ok(best)
}
