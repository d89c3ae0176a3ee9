//! Laplagne's radical by Noether position (Algorithm 8).
//!
//! In Noether position one set u is independent on all components of the top dimension (Lemma 5), so one reduction
//! gives their intersection J. Then I : J^∞ has a lower dimension, and √I = J ∩ √(I : J^∞) (Proposition 6).

use super::reduction;
use crate::context::Context;
use crate::error::{Refusal, Result};
use crate::field::Field;
use crate::ideal::{self, Localized};
use crate::poly::{Basis, Ideal, Polynomial, Ring, monomial};
use crate::random::{Purpose, Rng};

/// The changes of coordinates that are tried on one ideal. Only a small field runs out of them.
const CHANGES: u32 = 60;

/// Algorithm 8.
pub fn radical(ideal: &Basis, cx: &Context) -> Result<Basis> {
    let (quiet, mut rng) = (&cx.silent(), cx.rng(Purpose::Noether));
    let (mut rest, mut radical) = (ideal.clone(), Basis::unit(ideal.ring()));
    while !rest.is_unit() {
        let (change, local) = noether_position(&rest, &mut rng, quiet)?;
        let top = reduction::radical(&local, quiet)?;
        cx.explain(|| {
            let coordinates = if change.is_some() { "new" } else { "the given" };
            let part = local.describe(&top);
            format!("laplagne-noether: in {coordinates} coordinates, a part {part}")
        });
        let top = match change {
            Some(change) => substituted(&top, &change.inverse, quiet)?,
            None => top,
        };
        radical = ideal::intersect(&radical, &top, quiet)?;
        // An ideal of points has no lower dimension left.
        if rest.is_finite() {
            break;
        }
        rest = ideal::saturate_by_ideal(&rest, &top, quiet)?;
    }
    Ok(radical)
}

/// The images of the variables under a linear change of coordinates, and under its inverse.
struct Change {
    forward: Vec<Polynomial>,
    inverse: Vec<Polynomial>,
}

impl Change {
    /// Adds random multiples of the first variables to each of the last `dimension`.
    fn random(ring: &Ring, dimension: usize, spread: u32, rng: &mut Rng) -> Change {
        let variables: Vec<Polynomial> = (0..ring.width()).map(|x| ring.variable(x)).collect();
        let (mut forward, mut inverse) = (variables.clone(), variables.clone());
        let first = ring.width() - dimension;
        for u in first..ring.width() {
            for x in &variables[..first] {
                let term = ring.scale(x, &ring.field.random(rng, spread));
                forward[u] = ring.add(&forward[u], &term);
                inverse[u] = ring.sub(&inverse[u], &term);
            }
        }
        Change { forward, inverse }
    }
}

/// Step 1: the change of coordinates, if one is needed, and the changed ideal over its independent set.
fn noether_position(
    ideal: &Basis,
    rng: &mut Rng,
    cx: &Context,
) -> Result<(Option<Change>, Localized)> {
    let dimension = ideal.measure().dimension as usize;
    if let Some(independent) = noether_set(ideal, dimension) {
        return Ok((None, Localized::new(ideal, &independent, cx)?));
    }
    for round in 0..CHANGES {
        let change = Change::random(ideal.ring(), dimension, 1 + round * round, rng);
        let changed = substituted(ideal, &change.forward, cx)?;
        if let Some(independent) = noether_set(&changed, dimension) {
            return Ok((Some(change), Localized::new(&changed, &independent, cx)?));
        }
    }
    Err(Refusal::Field {
        method: "laplagne-noether",
        needs: "a linear change to Noether position, and finds none over this small field",
        instead: "`laplagne`",
    }
    .into())
}

/// The variables of which no power is a leading monomial, if they are as many as the dimension. The quotient is then a
/// finite module over them.
fn noether_set(ideal: &Basis, dimension: usize) -> Option<Vec<usize>> {
    let integral: Vec<usize> = ideal
        .leading_monomials()
        .filter_map(monomial::pure_power)
        .collect();
    let rest: Vec<usize> = (0..ideal.ring().width())
        .filter(|x| !integral.contains(x))
        .collect();
    (rest.len() == dimension).then_some(rest)
}

fn substituted(ideal: &Basis, images: &[Polynomial], cx: &Context) -> Result<Basis> {
    let ring = ideal.ring();
    let generators = ideal.polynomials().into_iter();
    let generators = generators.map(|f| ring.substitute(&f, images));
    ideal::basis(&Ideal::new(ring, generators.collect::<Result<_>>()?), cx)
}
