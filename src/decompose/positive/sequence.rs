//! The sequence of the variables in which an ideal has a small basis.
//!
//! Embedded primes take many computations of the size of the basis, and that size can change a hundredfold with the
//! sequence. So it pays to try some, on an image of the ideal. No answer depends on the choice.

use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::ideal::{Auxiliary, Specialisation};
use crate::poly::{Ideal, Polynomial};
use crate::race::race;
use crate::random::Purpose;

/// A basis that takes less work than this, about 10 ms, is not worth improving.
const SMALL_BASIS: u64 = 10_000_000;
/// The variables that are tried in the last place.
const MOVES: usize = 6;

/// The variables by rising weight in the generators, so that those which are easily solved for lead.
fn by_weight(ideal: &Ideal, weight: impl Fn(&Polynomial, usize) -> f64) -> Vec<usize> {
    let total = |x: usize| ideal.generators.iter().map(|f| weight(f, x)).sum();
    let totals: Vec<f64> = (0..ideal.ring.width()).map(total).collect();
    let mut variables: Vec<usize> = (0..totals.len()).collect();
    variables.sort_by(|&x, &y| totals[x].total_cmp(&totals[y]));
    variables
}

fn mean_exponent(f: &Polynomial, x: usize) -> f64 {
    f.monomials().iter().map(|m| f64::from(m[x])).sum::<f64>() / f.len() as f64
}

/// The work of the basis in one sequence.
fn work(ideal: &Ideal, sequence: &[usize], cx: &Context) -> Result<u64> {
    let counted = Context {
        budget: cx.budget.part(u64::MAX),
        ..cx.clone()
    };
    let permuted = Auxiliary::permuted(&ideal.ring, sequence)?;
    engine::rehearse(&permuted.ideal_up(ideal), &counted)?;
    Ok(counted.budget.spent())
}

fn image_of(ideal: &Ideal, cx: &Context) -> Ideal {
    let map = Specialisation::new(&ideal.ring, &mut cx.rng(Purpose::FibrePoints), cx);
    map.ideal(ideal)
}

/// Whether some other nonzero generators give their basis much sooner than the usual ones.
pub fn is_sooner(other: &Ideal, usual: &Ideal, cx: &Context) -> Result<bool> {
    race(
        &[(false, usual), (true, other)],
        cx,
        |&(is_other, ideal), cx| {
            work(&image_of(ideal, cx), &by_weight(ideal, mean_exponent), cx).map(|_| is_other)
        },
    )
}

/// A good sequence for nonzero generators: the best of a few guesses, with some variables then moved to the end.
pub fn choose(ideal: &Ideal, cx: &Context) -> Result<Vec<usize>> {
    let image = &image_of(ideal, cx);
    let occurrence =
        |f: &Polynomial, x: usize| f64::from(f.degree_in(x) > 0) + mean_exponent(f, x) / 1024.0;
    let mut guesses = Vec::new();
    for guess in [
        by_weight(ideal, mean_exponent),
        by_weight(ideal, occurrence),
        (0..ideal.ring.width()).collect(),
    ] {
        if !guesses.contains(&guess) {
            guesses.push(guess);
        }
    }
    let (mut least, mut best) = race(&guesses, cx, |guess, cx| {
        Ok((work(image, guess, cx)?, guess.clone()))
    })?;
    for x in best.clone().into_iter().rev().skip(1).take(MOVES) {
        if least < SMALL_BASIS {
            break;
        }
        let moved: Vec<usize> = best
            .iter()
            .copied()
            .filter(|&y| y != x)
            .chain([x])
            .collect();
        if let Some(less) = cx.within(least, |cx| work(image, &moved, cx))? {
            (least, best) = (less, moved);
        }
    }
    Ok(best)
}
