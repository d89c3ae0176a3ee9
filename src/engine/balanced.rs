//! Square systems in which some variables have far higher powers than the others.
//!
//! Under degrevlex F4 climbs to the degrees of those powers, and comes down in hundreds of steps. Weights that lower
//! Bézout's bound spare it that, and linear algebra leads back to degrevlex.

use super::rational::reduce_ideal;
use super::{in_own_order, rehearse, reordered};
use crate::algebra::MAX_DEGREE;
use crate::context::Context;
use crate::error::Result;
use crate::field::AnyField;
use crate::lift;
use crate::poly::{Basis, Block, Ideal, Order, Polynomial, monomial};
use crate::race::race;

/// A system is looked at only if it has so high a power, and no more variables than this.
const HIGH_POWER: u32 = 8;
const MOST_VARIABLES: usize = 24;
/// The bits that the bound must lose in each step of the search, and in all.
const STEP_GAIN: f64 = 1.0;
const LEAST_GAIN: f64 = 5.0;
const STEPS: usize = 12;

/// The bits of the product of the weighted degrees, divided by that of the weights.
fn bezout_bits(ideal: &Ideal, weights: &[u64]) -> f64 {
    let bits = |f: &Polynomial| {
        let degree = |m: &[u32]| monomial::weighted_degree(m, weights);
        (f.monomials().iter().map(degree).fold(1, u64::max) as f64).log2()
    };
    let scale: f64 = weights.iter().map(|&w| (w as f64).log2()).sum();
    ideal.generators.iter().map(bits).sum::<f64>() - scale
}

/// Weights that lower the bound by much. Each step makes one variable half as heavy beside the others.
fn weights(ideal: &Ideal) -> Option<Vec<u64>> {
    let mut best = vec![1; ideal.ring.width()];
    let (first, mut least) = (bezout_bits(ideal, &best), f64::MAX);
    for _ in 0..STEPS {
        let lighter = |x: usize| {
            let mut weights: Vec<u64> = best.iter().map(|w| 2 * w).collect();
            weights[x] = best[x];
            (bezout_bits(ideal, &weights), weights)
        };
        let next = (0..best.len())
            .map(lighter)
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        if next.0 > least.min(first) - STEP_GAIN {
            break;
        }
        (least, best) = next;
    }
    (least <= first - LEAST_GAIN).then_some(best)
}

/// The generators modulo a prime, as a stand-in for their cost.
fn image(ideal: &Ideal, cx: &Context) -> Option<Ideal> {
    match &ideal.ring.field {
        AnyField::Word(_) => Some(ideal.clone()),
        AnyField::Rational => lift::primes(cx).find_map(|k| reduce_ideal(&k, ideal)),
        _ => None,
    }
}

/// The degrevlex basis by way of weights, if there are some under which an image has its basis sooner, and it is finite.
pub fn basis(ideal: &Ideal, cx: &Context) -> Result<Option<Basis>> {
    let (ring, generators) = (&ideal.ring, &ideal.generators);
    let mut exponents = generators
        .iter()
        .flat_map(|f| f.monomials().iter())
        .flatten();
    let is_lopsided = ring.order.is_degrevlex()
        && (2..=MOST_VARIABLES).contains(&ring.width())
        && generators.len() == ring.width()
        && ring.constant_variable.is_none()
        && exponents.any(|&e| e >= HIGH_POWER);
    let Some(weights) = is_lopsided.then(|| weights(ideal)).flatten() else {
        return Ok(None);
    };
    let Some(image) = image(ideal, cx) else {
        return Ok(None);
    };
    let block = Block::WeightedRevLex(weights.iter().map(|&w| w as i64).collect());
    let order = Order::new(vec![block], ring.width())?;
    let weighted = |ideal: &Ideal| ideal.reordered(&ideal.ring.with_order(order.clone()));
    let are_better = race(&[false, true], &cx.silent(), |&has_weights, cx| {
        if !has_weights {
            return rehearse(&image, cx).map(|_| false);
        }
        let measure = rehearse(&weighted(&image), cx)?;
        Ok(measure.dimension == 0 && measure.degree <= MAX_DEGREE)
    })?;
    if !are_better {
        return Ok(None);
    }
    let found = in_own_order(&weighted(ideal), cx)?;
    found
        .is_finite()
        .then(|| reordered(&found, ring, cx))
        .transpose()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::tests::read;

    fn system(field: &str, generators: &str) -> Ideal {
        read(&format!(
            "ring r = {field},(a,b,c,t),dp; ideal I = {generators};"
        ))
    }

    const LOPSIDED: &str =
        "1+t^2*a*c+t^8*b*c+t^19*a*b, a+t^8*a*b*c+t^19*b+1, b+t^10*c+t^11*a-1, c+t^4*a*b+t^24*b*c";

    #[test]
    fn only_high_powers_of_some_variables_get_weights() {
        let found = weights(&system("0", LOPSIDED)).unwrap();
        assert!(found[..3].iter().all(|&w| w >= 4 * found[3]));
        assert_eq!(weights(&system("0", "a^9-b, b^2-c, c^30-t, t^3-a")), None);
    }

    #[test]
    fn weights_lead_to_the_same_basis() {
        let (ideal, cx) = (system("32003", LOPSIDED), &Context::default());
        assert_eq!(
            basis(&ideal, cx).unwrap(),
            Some(in_own_order(&ideal, cx).unwrap())
        );
    }
}
