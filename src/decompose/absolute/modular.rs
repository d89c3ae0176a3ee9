//! The least field of a conjugate in characteristic 0, from the conjugates modulo primes.
//!
//! Modulo a prime at which the monic basis has no pole, each conjugate keeps its degree, and can only fall apart. So
//! the components there are at least c. At all but finitely many primes they are the images of the conjugates. A fixed
//! combination of the coefficients of their bases then has the image of one minimal polynomial over Q.

use super::{Conjugate, Split, generator, slices, split};
use crate::context::Context;
use crate::decompose::{self, Form, Method};
use crate::engine::Quotient;
use crate::error::{Error, Result};
use crate::field::{AnyField, Field, Fp, Scalar};
use crate::methods::abbott::modular::Combined;
use crate::poly::parameters::Restriction;
use crate::poly::{Basis, Ring, factor};
use crate::random::Rng;
use crate::{ideal, lift, univariate};

/// A component over its least field, unless the prime does not split. The basis is for degrevlex.
pub fn split_by_primes(prime: &Basis, cx: &Context) -> Result<Option<Split>> {
    // Over Q the prime has the same field L, and as many more conjugates as K has embeddings.
    let (rational, embeddings) = match Restriction::new(prime.ring()) {
        Some(view) => (
            ideal::basis(&view.restrict_basis(prime).ideal(), cx)?,
            view.degree(),
        ),
        None => (prime.clone(), 1),
    };
    let (mut combined, mut weights, mut fewest) = (Combined::default(), 0, usize::MAX);
    for k in lift::primes(cx) {
        let Some(conjugates) = conjugates_modulo(&rational, k, cx)? else {
            continue;
        };
        let count: usize = conjugates.iter().map(Conjugate::count).sum();
        if count / embeddings <= 1 {
            return Ok(None);
        }
        if count > fewest {
            continue;
        }
        if count < fewest {
            (combined, fewest) = (Combined::default(), count);
        }
        let Some(image) = separating_polynomial(&conjugates, k, weights, cx)? else {
            (combined, weights) = (Combined::default(), weights + 1);
            continue;
        };
        combined.add(k, image);
        let Some(candidate) = combined.reconstructed() else {
            continue;
        };
        // The candidate only says where to look. The degree of a component over its field is the proof.
        let (field, most) = (&prime.ring().field, count / embeddings);
        for (f, _) in factor::univariate(field, &candidate)? {
            if f.degree() == most {
                let found = split(prime, generator::smaller(field, f, cx)?, cx)?;
                if found.ratio == most {
                    return Ok(Some(found));
                }
            }
        }
    }
    Err(Error::limit("the primes of one word have run out"))
}

/// One conjugate of each component modulo the prime, if these components make up the whole degree.
fn conjugates_modulo(rational: &Basis, k: Fp, cx: &Context) -> Result<Option<Vec<Conjugate>>> {
    let Some(image) = slices::image(rational, k)? else {
        return Ok(None);
    };
    let found = decompose::minimal_primes(&image.ideal(), Method::Auto, Form::Gb, cx)?;
    let primes = found.components.iter().filter_map(|c| c.prime.as_ref());
    let top = |prime: &Basis| prime.measure().degree_at(found.measure.dimension);
    if primes.clone().map(top).sum::<rug::Integer>() != found.measure.degree {
        return Ok(None);
    }
    primes
        .map(|prime| super::conjugate(prime, cx))
        .collect::<Result<_>>()
        .map(Some)
}

/// The polynomial whose roots are the values of combination number `weights` on all conjugates, if those are distinct.
fn separating_polynomial(
    conjugates: &[Conjugate],
    k: Fp,
    weights: u64,
    cx: &Context,
) -> Result<Option<Vec<Scalar>>> {
    let field = AnyField::Word(k);
    let (line, mut product) = (Ring::of_one_variable(&field), vec![Scalar::ONE]);
    for one in conjugates {
        let width = one.ring.width() - usize::from(one.minpoly.is_some());
        // A weight depends on the place of its coefficient alone, so it is the same for every prime and conjugate.
        let weight = |row: usize, m: &[u32]| {
            let start = Rng::new(weights).branch(row as u64);
            let mut rng = m[..width]
                .iter()
                .fold(start, |rng, &e| rng.branch(e.into()));
            field.int(rng.around_zero(2 + weights))
        };
        let terms = one.generators.iter().enumerate().flat_map(|(row, f)| {
            let power = |m: &[u32]| [m.get(width).copied().unwrap_or(0)];
            let (field, weight) = (&field, &weight);
            f.terms()
                .map(move |(m, c)| (power(m), field.mul(c, &weight(row, m))))
        });
        let modulus = one
            .minpoly
            .as_ref()
            .map_or_else(|| line.variable(0), |f| line.univariate(f, 0));
        let own = Quotient::new(&Basis::from_reduced(&line, &[modulus]))?;
        product = univariate::mul(
            &field,
            &product,
            &own.minimal_polynomial(&line.collect(terms), cx)?,
        );
    }
    let count: usize = conjugates.iter().map(Conjugate::count).sum();
    let separates = univariate::degree(&product) == count
        && univariate::repeated_part(&field, &product).len() == 1;
    Ok(separates.then_some(product))
}
