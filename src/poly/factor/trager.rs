//! Factoring over an algebraic extension K of a prime field k that is infinite or large, by Trager's norm.
//!
//! Each irreducible factor N of the norm of f is squarefree over K, and meets f in a product g of conjugate factors.
//! If deg N = [K : k] deg g, these are one. Otherwise a translation of the variables tells the conjugates apart.

use super::{FlintView, cofactor, divide_exact, gcd, too_large};
use crate::error::{Error, Result};
use crate::field::{AnyField, Field, Fp, Scalar};
use crate::flint::integer::is_word_prime;
use crate::poly::parameters::Restriction;
use crate::poly::{Polynomial, Ring};
use crate::random::Rng;
use rug::Integer;
use std::sync::Arc;

/// At least one prime in the degree of the field has degree one, so this many primes for each degree meet a few.
const PRIMES_PER_DEGREE: usize = 6;
/// The primes of degree one that may rule out no degree, before the polynomial is taken to split. One more is allowed
/// for each few degrees of the field, since the norm grows with those.
const DOUBTS: usize = 2;
const DEGREES_PER_DOUBT: usize = 3;

pub fn factor(ring: &Ring, f: &Polynomial) -> Result<Vec<(Polynomial, u32)>> {
    let view = Restriction::new(&Arc::new(ring.clone()))
        .ok_or_else(|| Error::internal("the field is no extension"))?;
    let (mut rest, mut factors) = (ring.monic(f), Vec::new());
    // A polynomial is often factored over the field that it defines. Its known root would spoil the test below.
    if let [x] = f.support()[..] {
        let linear = ring.sub(&ring.variable(x), &ring.constant(ring.field.parameter(0)));
        let mut multiplicity = 0;
        while let Some(quotient) = divide_exact(ring, &rest, &linear)? {
            (rest, multiplicity) = (quotient, multiplicity + 1);
        }
        factors.extend((multiplicity > 0).then_some((linear, multiplicity)));
    }
    if rest.degree() == 1 || rest.degree() > 1 && stays_irreducible(ring, &rest)? {
        factors.push((rest, 1));
    } else if rest.degree() > 1 {
        factors.extend(split(&view, &rest, 0)?);
    }
    Ok(factors)
}

/// Whether primes of degree one show a monic polynomial over a number field to be irreducible, so that its norm, which
/// is far larger, is not needed. By Gauss's lemma the degree of a factor is a sum of degrees of factors modulo each prime.
fn stays_irreducible(ring: &Ring, f: &Polynomial) -> Result<bool> {
    let AnyField::Extension(field) = &ring.field else {
        return Ok(false);
    };
    if field.base != AnyField::Rational {
        return Ok(false);
    }
    let primes = (1 << 30..)
        .filter(|&n| is_word_prime(n))
        .take(PRIMES_PER_DEGREE * field.degree());
    // The degrees that a factor may have, as bits.
    let (mut possible, mut doubts) = (Integer::from(-1), 0);
    for k in primes.map(Fp::new) {
        let residues = |all: &[Scalar]| {
            all.iter()
                .map(|c| k.rational(&c.to_rational()))
                .collect::<Option<Vec<u32>>>()
        };
        let coefficients: Option<Vec<_>> = f
            .coefficients()
            .iter()
            .map(|c| residues(c.coordinates()))
            .collect();
        let Some((minpoly, coefficients)) = residues(&field.minpoly).zip(coefficients) else {
            continue;
        };
        let factors = super::univariate(
            &k.any(),
            &minpoly.iter().map(|c| k.scalar(c)).collect::<Vec<_>>(),
        )?;
        let Some(root) = factors
            .iter()
            .find(|(g, e)| g.len() == 2 && *e == 1)
            .map(|(g, _)| k.neg(&g[0].word()))
        else {
            continue;
        };
        let mut values = coefficients
            .iter()
            .map(|c| c.iter().rfold(0, |sum, c| k.add(&k.mul(&sum, &root), c)));
        let image = f.map_coefficients(|_| k.scalar(&values.next().unwrap_or(0)));
        if image.degree() < f.degree() {
            continue;
        }
        let mut sums = Integer::from(1);
        for (g, multiplicity) in super::factor(&ring.with_field(k.any()), &image)? {
            (0..multiplicity).for_each(|_| sums |= Integer::from(&sums << g.degree() as usize));
        }
        sums &= &possible;
        // The empty sum and the whole are always possible.
        if sums.count_ones() == Some(2) {
            return Ok(true);
        }
        doubts += usize::from(sums == possible);
        possible = sums;
        if doubts == DOUBTS + field.degree() / DEGREES_PER_DOUBT {
            break;
        }
    }
    Ok(false)
}

/// The factors of a monic `f`, which has been translated `attempt` times.
fn split(view: &Restriction, f: &Polynomial, attempt: u64) -> Result<Vec<(Polynomial, u32)>> {
    let ring = &*view.extended;
    let (mut factors, mut rest) = (Vec::new(), f.clone());
    let norms = norm_factors(view, f)?;
    for (index, (norm, exponent)) in norms.iter().enumerate() {
        let is_all_that_remains = index + 1 == norms.len() && *exponent == 1;
        let part = if is_all_that_remains {
            rest.clone()
        } else {
            gcd(ring, &rest, &view.extend(norm))?
        };
        let irreducibles =
            if part.degree() <= 1 || norm.degree() == part.degree() * view.degree() as u64 {
                vec![part]
            } else {
                split_translated(view, &part, attempt + 1)?
            };
        for g in irreducibles {
            rest = cofactor(ring, &rest, &g)?;
            let mut multiplicity = 1;
            while let Some(quotient) = divide_exact(ring, &rest, &g)? {
                (rest, multiplicity) = (quotient, multiplicity + 1);
            }
            factors.push((g, multiplicity));
        }
    }
    Ok(factors)
}

/// The irreducible factors of a squarefree `f`, found after `x -> x + s a` for small integers `s`.
fn split_translated(view: &Restriction, f: &Polynomial, attempt: u64) -> Result<Vec<Polynomial>> {
    let (ring, k) = (&*view.extended, &view.extended.field);
    // A translation fills in terms, so the first attempt moves only one variable, of least degree.
    let mut moved = f.support();
    moved.sort_by_key(|&x| f.degree_in(x));
    moved.truncate(attempt as usize);
    let mut rng = Rng::new(attempt);
    let steps: Vec<i64> = moved
        .iter()
        .map(|_| 1 + rng.below(attempt) as i64)
        .collect();
    let translate = |f: &Polynomial, sign: i64| {
        let mut images: Vec<Polynomial> = (0..ring.width()).map(|x| ring.variable(x)).collect();
        for (&x, step) in moved.iter().zip(&steps) {
            images[x] = ring.add(
                &images[x],
                &ring.constant(k.mul(&k.parameter(0), &k.int(sign * step))),
            );
        }
        ring.substitute(f, &images)
    };
    split(view, &translate(f, 1)?, attempt)?
        .iter()
        .map(|(g, _)| translate(g, -1))
        .collect()
}

/// The factors of the norm of `f`, in the restricted ring.
fn norm_factors(view: &Restriction, f: &Polynomial) -> Result<Vec<(Polynomial, u32)>> {
    let (ring, f) = (&*view.restricted, view.restrict(f));
    if f.degree_in(ring.width() - 1) == 0 {
        return Ok(super::factor(ring, &f)?
            .into_iter()
            .map(|(g, e)| (g, e * view.degree() as u32))
            .collect());
    }
    let flint = FlintView::new(ring, &[&f])
        .ok_or_else(|| Error::internal("FLINT has every prime field"))?;
    let norm = flint
        .export(&f)
        .resultant(&flint.export(&view.minpoly), flint.support.len() - 1);
    super::factor(ring, &flint.import(&norm.ok_or_else(too_large)?)?)
}
