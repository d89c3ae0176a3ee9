//! Small generators for extensions of a field.
//!
//! The coefficients of a component lie in its field, and were mostly small in the user's own problem. So the
//! candidates are these coefficients, shifted and scaled, and the shortest minimal polynomial wins.

use super::Conjugate;
use crate::context::Context;
use crate::engine::{self, Quotient};
use crate::error::Result;
use crate::field::{AnyField, Field, Scalar};
use crate::flint::integer::smooth_factors;
use crate::poly::{Basis, Ideal, Order, Polynomial, Ring, factor};
use crate::random::Rng;
use crate::univariate::{self, Univariate};
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::collections::BTreeMap;

/// How many coefficients of a component are candidates.
const CANDIDATES: usize = 4;
/// The largest constant term of the binomials and trinomials that are tried first over a finite field.
const SMALL_CONSTANT: i64 = 20;
/// The size of the primes that are sought in a coefficient, to scale them away.
const PRIME_BITS: u32 = 15;

/// An irreducible polynomial of this degree over a finite field, and always the same one.
pub fn irreducible(k: &AnyField, degree: usize) -> Result<Univariate> {
    let constants = (1..=SMALL_CONSTANT).flat_map(|c| [c, -c]);
    let short = [0, 1].into_iter().flat_map(|linear| {
        let lowest = move |constant| vec![k.int(constant), k.int(linear)];
        constants.clone().map(lowest)
    });
    let mut rng = Rng::new(0);
    let random = (0..).map(|attempt: usize| {
        let length = (2 + attempt / degree).min(degree);
        (0..length)
            .map(|_| k.random(&mut rng, 0))
            .collect::<Vec<_>>()
    });
    for mut f in short.chain(random) {
        f.resize(degree, Scalar::ZERO);
        f.push(Scalar::ONE);
        if matches!(factor::univariate(k, &f)?[..], [(_, 1)]) {
            return Ok(f.into());
        }
    }
    unreachable!("the random polynomials never run out")
}

/// The same component in terms of the best generator. Its elements must be monic.
pub fn simplified(found: Conjugate, cx: &Context) -> Result<Conjugate> {
    let (ring, k) = (&found.ring, &found.ring.field);
    let Some(minpoly) = found.minpoly.as_ref().filter(|_| !k.is_finite()) else {
        return Ok(found);
    };
    let (field, a) = (field_of(k, minpoly)?, ring.width() - 1);
    let mut candidates = Vec::new();
    for f in &found.generators {
        let mut coefficients: BTreeMap<&[u32], Polynomial> = BTreeMap::new();
        for (m, c) in f.terms() {
            let coefficient = coefficients
                .entry(&m[..a])
                .or_insert_with(|| Polynomial::zero(1));
            coefficient.push(&m[a..], k.neg(c));
        }
        candidates.extend(coefficients.into_values().filter(|c| c.degree() > 0));
    }
    candidates.sort_by_cached_key(|c| length(k, c.coefficients()));
    candidates.dedup();
    candidates.truncate(CANDIDATES);
    let own = field.ring().variable(0);
    if !candidates.contains(&own) {
        candidates.push(own.clone());
    }
    let Some(Generator {
        element,
        minpoly: new,
    }) = best(&field, candidates, cx)?
    else {
        return Ok(found);
    };
    if element == own {
        return Ok(Conjugate {
            minpoly: Some(new),
            ..found
        });
    }

    // The lexicographic basis of the graph gives the old generator in terms of the new one.
    let plane = Ring::new(k.clone(), vec!["@a".into(), "@b".into()], Order::lex(2));
    let graph = plane.sub(&plane.variable(1), &plane.renamed(&element, &[Some(0)]));
    let graph = Ideal::new(&plane, vec![plane.univariate(minpoly, 0), graph]);
    let graph = engine::groebner_in_any_order(&graph, cx)?;
    let old = engine::normal_forms(&graph, &[plane.variable(0)])?.remove(0);
    let mut images: Vec<Polynomial> = (0..a).map(|x| ring.variable(x)).collect();
    images.push(ring.renamed(&old, &[None, Some(a)]));
    let moved = found.generators.iter().map(|f| ring.substitute(f, &images));
    let modulus = Basis::from_reduced(ring, &[ring.univariate(&new, a)]);
    Ok(Conjugate {
        generators: engine::normal_forms(&modulus, &moved.collect::<Result<Vec<_>>>()?)?,
        minpoly: Some(new),
        ring: ring.clone(),
    })
}

fn field_of(k: &AnyField, minpoly: &[Scalar]) -> Result<Quotient> {
    let line = Ring::of_one_variable(k);
    Quotient::new(&Basis::from_reduced(&line, &[line.univariate(minpoly, 0)]))
}

/// About how many characters the terms take.
fn length(k: &AnyField, coefficients: &[Scalar]) -> usize {
    let terms = coefficients.iter().filter(|c| !c.is_zero());
    terms
        .map(|c| 2 + k.signed_text(c, &k.parameters()).1.len())
        .sum()
}

struct Generator {
    element: Polynomial,
    minpoly: Univariate,
}

impl Generator {
    fn shifted(&self, line: &Ring, by: Scalar) -> Generator {
        let k = &line.field;
        let root = [k.neg(&by), Scalar::ONE];
        let horner = |f: Vec<Scalar>, c: &Scalar| {
            univariate::add_scaled(k, &univariate::mul(k, &f, &root), &[Scalar::ONE], c)
        };
        Generator {
            minpoly: self
                .minpoly
                .iter()
                .rev()
                .skip(1)
                .fold(vec![Scalar::ONE], horner)
                .into(),
            element: line.add(&self.element, &line.constant(by)),
        }
    }

    /// The least multiple that is an algebraic integer.
    fn integral(&self, line: &Ring) -> Generator {
        let (k, scale, degree) = (
            &line.field,
            integral_scale(&self.minpoly),
            self.minpoly.degree(),
        );
        let scaled = |(i, c): (usize, &Scalar)| k.mul(c, &k.pow(&scale, (degree - i) as u64));
        Generator {
            minpoly: self.minpoly.iter().enumerate().map(scaled).collect(),
            element: line.scale(&self.element, &scale),
        }
    }

    /// The shift after which the conjugates sum to zero.
    fn offset(&self, k: &AnyField) -> Scalar {
        let degree = self.minpoly.degree();
        k.div(&self.minpoly[degree - 1], &k.int(degree as i64))
    }
}

/// The first with the shortest polynomial, among the candidates that generate the field and their variants.
fn best(field: &Quotient, candidates: Vec<Polynomial>, cx: &Context) -> Result<Option<Generator>> {
    let (line, k, mut all) = (field.ring(), &field.ring().field, Vec::new());
    for element in candidates {
        let minpoly = if element == line.variable(0) {
            line.monic(&field.basis().polynomial(0)).dense().into()
        } else {
            field.minimal_polynomial(&element, cx)?
        };
        if minpoly.degree() < field.degree() {
            continue;
        }
        let given = Generator { element, minpoly };
        let (integral, centred) = (
            given.integral(line),
            given.shifted(line, given.offset(k)).integral(line),
        );
        let near = Some(integral.offset(k))
            .filter(Scalar::is_prime_constant)
            .map(|by| {
                integral.shifted(
                    line,
                    Scalar::from_rational(by.to_rational().into_owned().round()),
                )
            });
        all.extend([integral, centred].into_iter().chain(near));
    }
    Ok(all.into_iter().min_by_key(|g| length(k, &g.minpoly)))
}

/// The least factor that makes a root of the monic polynomial an algebraic integer, as far as small primes tell.
fn integral_scale(f: &[Scalar]) -> Scalar {
    if !f.iter().all(Scalar::is_prime_constant) {
        return Scalar::ONE;
    }
    // The coefficient that is `weight` places below the top scales with that power of the factor.
    let lower = f
        .iter()
        .rev()
        .zip(0i32..)
        .skip(1)
        .filter(|(c, _)| !c.is_zero());
    let lower: Vec<(Rational, i32)> = lower
        .map(|(c, weight)| (c.to_rational().into_owned(), weight))
        .collect();
    let common = lower
        .iter()
        .fold(Integer::new(), |gcd, (c, _)| gcd.gcd(c.numer()));
    let denominator = lower
        .iter()
        .fold(Integer::from(1), |lcm, (c, _)| lcm.lcm(c.denom()));
    let mut scale = Rational::from(1);
    for p in smooth_factors(&(common * denominator), PRIME_BITS) {
        let power = |n: &Integer| n.clone().remove_factor(&p).1 as i32;
        let needed = |(c, weight): &(Rational, i32)| {
            -(power(c.numer()) - power(c.denom())).div_euclid(*weight)
        };
        scale *= Rational::from(&p).pow(lower.iter().map(needed).max().unwrap_or(0));
    }
    Scalar::from_rational(scale)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn squares_and_shifts_leave_a_quadratic_polynomial() {
        // The roots are (7 ± 30 i) / 3.
        let f = [(949, 9), (-14, 3), (1, 1)].map(|c| Scalar::from_rational(c.into()));
        let field = field_of(&AnyField::Rational, &f).unwrap();
        let found = best(&field, vec![field.ring().variable(0)], &Context::default());
        assert_eq!(
            *found.unwrap().unwrap().minpoly,
            [1, 0, 1].map(Scalar::Small)
        );
    }
}
