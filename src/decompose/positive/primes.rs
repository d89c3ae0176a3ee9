//! Minimal primes: the irreducible pieces of the zeros, without those that lie inside a larger one.
//!
//! Pieces are taken by falling dimension. One lies inside a known component if the substitutions take that prime
//! into its own, which is seen without a basis. Only the pieces that remain are turned into ideals of the whole ring.

use super::equations::{System, distinct_factors, extend_distinct};
use super::monomial;
use super::split::{self, Branch, Piece};
use crate::context::Context;
use crate::error::Result;
use crate::ideal;
use crate::poly::{Basis, Polynomial};
use rayon::prelude::*;

/// A polynomial that would gain more terms than this is tested against the finished prime instead.
const LARGEST_GROWTH: f64 = 5000.0;

/// The minimal primes of at least the given dimension, by falling dimension. `generators` may offer fewer
/// generators than the basis has.
pub fn above(ideal: &Basis, generators: &[Polynomial], least_dimension: i64, cx: &Context) -> Result<Vec<Basis>> {
    if ideal.is_unit() {
        return Ok(Vec::new());
    }
    if ideal::is_monomial(ideal) {
        let mut primes = monomial::minimal_primes(ideal);
        primes.retain(|prime| (ideal.ring().width() - prime.len()) as i64 >= least_dimension);
        return Ok(primes);
    }
    if ideal.is_finite() {
        return if least_dimension > 0 { Ok(Vec::new()) } else { super::finite_primes(ideal, cx) };
    }
    let quiet = &cx.silent();
    let mut system = System::new(ideal.ring());
    let basis = if (1..ideal.len()).contains(&generators.len()) {
        system.set_equations(generators)?;
        None
    } else {
        system.set_equations(&ideal.polynomials())?.then(|| ideal.clone())
    };
    let mut pieces = split::pieces(vec![Branch { system, least_dimension, basis }], quiet)?;
    cx.explain(|| format!("minimal primes: the zeros split into {} irreducible pieces", pieces.len()));
    pieces.sort_by_key(|piece| -piece.dimension);
    let mut primes: Vec<Basis> = Vec::new();
    for level in pieces.chunk_by(|a, b| a.dimension == b.dimension) {
        let found = level.par_iter().map(|piece| new_prime(piece, ideal, &primes, quiet));
        let mut found: Vec<Basis> = found.filter_map(Result::transpose).collect::<Result<_>>()?;
        found.sort_by(Basis::compare);
        found.dedup();
        cx.explain(|| format!("minimal primes: {} of dimension {}", found.len(), level[0].dimension));
        primes.append(&mut found);
    }
    Ok(primes)
}

/// The prime of a piece, unless it contains one of the known primes.
fn new_prime(piece: &Piece, ideal: &Basis, known: &[Basis], cx: &Context) -> Result<Option<Basis>> {
    let mut undecided = Vec::new();
    for prime in known {
        match vanishes_on(prime, piece)? {
            Some(true) => return Ok(None),
            Some(false) => {}
            None => undecided.push(prime),
        }
    }
    let closure = closure(piece, ideal, cx)?;
    for prime in undecided {
        if ideal::contains(&closure, prime)? {
            return Ok(None);
        }
    }
    Ok(Some(closure))
}

/// Whether an ideal vanishes on a piece, if that is cheap to tell.
fn vanishes_on(ideal: &Basis, piece: &Piece) -> Result<Option<bool>> {
    for i in 0..ideal.len() {
        let mut f = ideal.polynomial(i);
        for solution in &piece.solved {
            if f.degree_in(solution.variable) > 0 {
                if solution.growth(&f) > LARGEST_GROWTH {
                    return Ok(None);
                }
                f = solution.apply(ideal.ring(), &f)?;
            }
        }
        if !ideal::has(&piece.prime, &f)? {
            return Ok(Some(false));
        }
    }
    Ok(Some(true))
}

/// The equations of a piece, saturated by the denominators of its substitutions. The input ideal adds nothing to
/// the result, but supplies elements of low degree.
fn closure(piece: &Piece, ideal: &Basis, cx: &Context) -> Result<Basis> {
    let ring = ideal.ring();
    let (mut equations, mut denominators) = (Vec::new(), Vec::new());
    for solution in &piece.solved {
        equations.push(solution.equation(ring)?);
        extend_distinct(&mut denominators, distinct_factors(ring, &solution.coefficient)?);
    }
    if !denominators.is_empty() {
        equations.extend(ideal.polynomials());
    }
    let start = ideal::sum(&piece.prime, &equations, cx)?;
    denominators.iter().try_fold(start, |ideal, g| ideal::saturate(&ideal, g, cx))
}
