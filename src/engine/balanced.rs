//! Square systems in which some variables have far higher powers than the others.
//!
//! Under degrevlex F4 climbs to the degrees of those powers, and comes down in hundreds of steps. Weights that lower
//! Bézout's bound spare it that, and linear algebra leads back to degrevlex.

use super::rational::reduce_ideal;
use super::{Quotient, in_own_order};
use crate::algebra::MAX_DEGREE;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::AnyField;
use crate::lift;
use crate::poly::{Basis, Block, Ideal, Measure, Order, Polynomial, monomial};
use crate::race::race;

/// A system is looked at only if it has so high a power, and no more variables than this.
const HIGH_POWER: u32 = 8;
const MOST_VARIABLES: usize = 24;
/// The bits that the bound must lose in each step of the search, and in all.
const STEP_GAIN: f64 = 1.0;
const LEAST_GAIN: f64 = 5.0;
const STEPS: usize = 12;
/// FGLM takes about the cube of the degree, divided by this, in nanoseconds. It is paid for in advance.
const FGLM_RATE: u64 = 4;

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
    let first = bezout_bits(ideal, &best);
    let mut least = first;
    for _ in 0..STEPS {
        let lighter = |x: usize| {
            let mut weights: Vec<u64> = best.iter().map(|w| 2 * w).collect();
            weights[x] = best[x];
            (bezout_bits(ideal, &weights), weights)
        };
        let next = (0..best.len())
            .map(lighter)
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        if next.0 > least - STEP_GAIN {
            break;
        }
        (least, best) = next;
    }
    (least <= first - LEAST_GAIN).then_some(best)
}

/// The weighted order that is worth a try, if there is one.
fn order(ideal: &Ideal) -> Option<Order> {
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
    let weights = is_lopsided.then(|| weights(ideal))??;
    let block = Block::WeightedRevLex(weights.iter().map(|&w| w as i64).collect());
    Order::new(vec![block], ring.width()).ok()
}

/// The basis by way of another order, unless the quotient is too large for FGLM.
fn by_way_of(order: &Order, ideal: &Ideal, cx: &Context) -> Result<Option<Basis>> {
    let found = in_own_order(&ideal.reordered(&ideal.ring.with_order(order.clone())), cx)?;
    let Measure { dimension, degree } = found.measure();
    if dimension != 0 || degree > MAX_DEGREE {
        return Ok(None);
    }
    cx.budget
        .spend(degree.to_u64_wrapping().pow(3) / FGLM_RATE)?;
    Quotient::new(&found)?.reordered(&ideal.ring, cx).map(Some)
}

/// The basis modulo a prime, and whether the weighted order has led to it sooner.
fn raced(order: &Order, ideal: &Ideal, cx: &Context) -> Result<(Basis, bool)> {
    race(&[false, true], cx, |&has_weights, cx| {
        let found = if has_weights {
            by_way_of(order, ideal, cx)?.ok_or_else(|| Error::limit("FGLM needs a small quotient"))
        } else {
            in_own_order(ideal, cx)
        };
        Ok((found?, has_weights))
    })
}

/// The degrevlex basis of a lopsided system. Over Q it is found here only if weights are better modulo a prime.
pub fn basis(ideal: &Ideal, cx: &Context) -> Result<Option<Basis>> {
    match (order(ideal), &ideal.ring.field) {
        (Some(order), AnyField::Word(_)) => Ok(Some(raced(&order, ideal, cx)?.0)),
        (Some(order), AnyField::Rational) => {
            match lift::primes(cx).find_map(|k| reduce_ideal(&k, ideal)) {
                Some(image) if raced(&order, &image, &cx.silent())?.1 => {
                    by_way_of(&order, ideal, cx)
                }
                _ => Ok(None),
            }
        }
        _ => Ok(None),
    }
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
        let cx = &Context::default();
        for (field, generators) in [("32003", LOPSIDED), ("0", "a-t^30, b-t^29, c-t^17, t^41-1")] {
            let ideal = system(field, generators);
            let found = by_way_of(&order(&ideal).unwrap(), &ideal, cx).unwrap();
            assert_eq!(found, Some(in_own_order(&ideal, cx).unwrap()));
        }
    }

    #[test]
    fn a_large_quotient_is_not_converted() {
        for last in ["t^40009-1", "t^20011-t-1"] {
            let ideal = system("32003", &format!("a-t^1000, b-t^990, c-t^731, {last}"));
            let (_, has_weights) =
                raced(&order(&ideal).unwrap(), &ideal, &Context::default()).unwrap();
            assert!(!has_weights);
        }
    }
}
