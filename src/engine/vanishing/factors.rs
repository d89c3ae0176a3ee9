//! Leading coefficients as products of a few common factors. These are found by greatest common divisors alone.

use crate::context::Context;
use crate::error::Result;
use crate::field::{AnyField, Field, Scalar};
use crate::groebner::word_products;
use rug::Integer;
use rustc_hash::FxHashMap;

/// A factor, and its exponent in each of the products.
pub struct Factor {
    pub value: Scalar,
    pub exponents: Vec<u32>,
}

/// Two nonzero integers or polynomials, each divided by their greatest common divisor.
fn cofactors(field: &AnyField, a: &Scalar, b: &Scalar, cx: &Context) -> Result<[Scalar; 2]> {
    let (m, n) = (a.words(), b.words());
    cx.budget
        .spend(300 + 20 * (m + n) + 4 * word_products(m, n))?;
    if let AnyField::Function(k) = field {
        return Ok(k.cofactors(a, b));
    }
    let (a, b) = (a.to_rational(), b.to_rational());
    let common = Integer::from(a.numer().gcd_ref(b.numer()));
    Ok([a, b].map(|n| Scalar::from_integer(&n.numer().div_exact_ref(&common).into())))
}

fn is_unit(field: &AnyField, a: &Scalar) -> bool {
    matches!(a, Scalar::Small(1 | -1)) || a.is_prime_constant() && field.characteristic() != 0
}

/// The exponent of a factor in each product in which it occurs.
type Exponents = FxHashMap<usize, u32>;

fn add(sum: &mut Exponents, more: &Exponents) {
    for (&index, exponent) in more {
        *sum.entry(index).or_default() += exponent;
    }
}

/// Coprime factors of which each of some nonzero integers or polynomials is a product, up to a unit.
pub fn coprime_factors(field: &AnyField, products: &[Scalar], cx: &Context) -> Result<Vec<Factor>> {
    let mut waiting: Vec<(Scalar, Exponents)> = Vec::new();
    let mut places: FxHashMap<&Scalar, usize> = FxHashMap::default();
    for (index, product) in products.iter().enumerate() {
        let place = *places.entry(product).or_insert_with(|| {
            waiting.push((product.clone(), Exponents::default()));
            waiting.len() - 1
        });
        waiting[place].1.insert(index, 1);
    }
    // Each product is at all times that of the parts which are settled and which wait, to their exponents.
    let mut settled: Vec<(Scalar, Exponents)> = Vec::new();
    while let Some((mut a, in_a)) = waiting.pop() {
        let mut place = 0;
        while place < settled.len() && !is_unit(field, &a) {
            let [rest_of_a, rest_of_b] = cofactors(field, &a, &settled[place].0, cx)?;
            if rest_of_b == settled[place].0 {
                place += 1;
                continue;
            }
            if is_unit(field, &rest_of_b) {
                add(&mut settled[place].1, &in_a);
            } else {
                let (b, in_b) = settled.remove(place);
                let mut in_both = in_b.clone();
                add(&mut in_both, &in_a);
                waiting.extend([(field.div(&b, &rest_of_b), in_both), (rest_of_b, in_b)]);
            }
            a = rest_of_a;
        }
        if !is_unit(field, &a) {
            settled.push((a, in_a));
        }
    }
    let factor = |(value, occurs): (Scalar, Exponents)| Factor {
        value,
        exponents: (0..products.len())
            .map(|index| occurs.get(&index).copied().unwrap_or(0))
            .collect(),
    };
    Ok(settled.into_iter().map(factor).collect())
}
