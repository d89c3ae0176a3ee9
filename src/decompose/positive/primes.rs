//! Minimal primes: the irreducible pieces of the zeros, without those that lie inside a larger one.
//!
//! Pieces are taken by falling dimension. One lies inside a known component if the substitutions take that prime
//! into its own, which is seen without a basis. Only the pieces that remain are turned into ideals of the whole ring.

use super::equations::{Outside, System, distinct_factors, extend_distinct, first_image_outside};
use super::monomial;
use super::split::{self, Branch, Piece};
use crate::context::Context;
use crate::error::Result;
use crate::ideal;
use crate::poly::{Basis, Polynomial};
use rayon::prelude::*;

/// The minimal primes of at least the given dimension, by falling dimension. `generators` may offer fewer
/// generators than the basis has.
pub fn above(
    ideal: &Basis,
    generators: &[Polynomial],
    least_dimension: i64,
    cx: &Context,
) -> Result<Vec<Basis>> {
    if ideal.is_unit() {
        return Ok(Vec::new());
    }
    if ideal::is_monomial(ideal) {
        let mut primes = monomial::minimal_primes(ideal);
        primes.retain(|prime| (ideal.ring().width() - prime.len()) as i64 >= least_dimension);
        return Ok(primes);
    }
    if ideal.is_finite() {
        return if least_dimension > 0 {
            Ok(Vec::new())
        } else {
            super::finite_primes(ideal, cx)
        };
    }
    let quiet = &cx.silent();
    let mut system = System::new(ideal.ring());
    let basis = if (1..ideal.len()).contains(&generators.len()) {
        system.set_equations(generators)?;
        None
    } else {
        system
            .set_equations(&ideal.polynomials())?
            .then(|| ideal.clone())
    };
    let current_dimension = ideal.measure().dimension;
    let mut pieces = split::pieces(
        vec![Branch {
            system,
            least_dimension,
            current_dimension,
            basis,
        }],
        quiet,
    )?;
    let mut primes: Vec<Basis> = Vec::new();
    while let Some(dimension) = pieces.iter().map(|piece| piece.dimension).max() {
        let waiting: Vec<Piece> = pieces
            .extract_if(.., |piece| {
                piece.dimension == dimension && piece.waiting.is_some()
            })
            .collect();
        if !waiting.is_empty() {
            let resumed = waiting
                .into_par_iter()
                .filter_map(|piece| Some(piece.waiting?.resume(&primes, quiet)));
            pieces.extend(resumed.collect::<Result<Vec<_>>>()?.into_iter().flatten());
            continue;
        }
        let level: Vec<Piece> = pieces
            .extract_if(.., |piece| piece.dimension == dimension)
            .collect();
        let found = level
            .par_iter()
            .map(|piece| new_prime(piece, ideal, &primes, quiet));
        let mut found: Vec<Basis> = found.filter_map(Result::transpose).collect::<Result<_>>()?;
        found.sort_by(Basis::compare);
        found.dedup();
        cx.explain(|| {
            format!(
                "minimal primes: {} of dimension {dimension}, from {} pieces",
                found.len(),
                level.len()
            )
        });
        primes.append(&mut found);
    }
    Ok(primes)
}

/// The prime of a piece, unless it contains one of the known primes.
fn new_prime(piece: &Piece, ideal: &Basis, known: &[Basis], cx: &Context) -> Result<Option<Basis>> {
    let mut undecided = Vec::new();
    for prime in known {
        match first_image_outside(prime, &piece.solved, &piece.prime)? {
            Outside::None => return Ok(None),
            Outside::First(_) => {}
            Outside::TooLarge => undecided.push(prime),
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

/// The equations of a piece, saturated by the denominators of its substitutions. The input ideal adds nothing to
/// the result, but supplies elements of low degree.
fn closure(piece: &Piece, ideal: &Basis, cx: &Context) -> Result<Basis> {
    let ring = ideal.ring();
    let (mut equations, mut denominators) = (Vec::new(), Vec::new());
    for solution in &piece.solved {
        equations.push(solution.equation(ring)?);
        extend_distinct(
            &mut denominators,
            distinct_factors(ring, &solution.coefficient)?,
        );
    }
    if !denominators.is_empty() {
        equations.extend(ideal.polynomials());
    }
    let start = ideal::sum(&piece.prime, &equations, cx)?;
    denominators
        .iter()
        .try_fold(start, |ideal, g| ideal::saturate(&ideal, g, cx))
}
