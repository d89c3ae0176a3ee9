//! Products and powers of polynomials. Their size is estimated first, so that what cannot fit is refused at once.

use rug::Integer;

use crate::error::Error;
use crate::field::{AnyField, Field, Scalar};
use crate::input::fault::Outcome;
use crate::input::limits::{check_expansion, check_number};
use crate::poly::monomial::MAX_EXPONENT;
use crate::poly::{Polynomial, Ring};

/// From this many pairs of terms on, FLINT's product is used: the conversion no longer matters.
const FLINT_PAIRS: usize = 1 << 12;

/// The binomial coefficient, roughly, or infinity.
pub fn binomial(n: f64, k: f64) -> f64 {
    let k = k.min(n - k);
    if k > 1100.0 {
        f64::INFINITY
    } else {
        (0..k as u32)
            .map(f64::from)
            .map(|i| (n - i) / (i + 1.0))
            .product()
    }
}

/// The bytes of a term with a coefficient of this many bits.
pub fn term_bytes(ring: &Ring, bits: f64) -> f64 {
    16.0 + 4.0 * ring.width() as f64 + bits / 8.0
}

/// The memory that `f` takes, roughly.
pub fn bytes(ring: &Ring, f: &Polynomial) -> f64 {
    f.len() as f64 * term_bytes(ring, height(&ring.field, f))
}

/// The bits by which a coefficient can grow through one factor `f`.
fn height(field: &AnyField, f: &Polynomial) -> f64 {
    fn bits(c: &Scalar) -> f64 {
        match c {
            Scalar::Small(n) => (n.unsigned_abs().max(1) as f64).log2(),
            Scalar::Rational(q) => {
                f64::from(q.numer().significant_bits() + q.denom().significant_bits())
            }
            Scalar::Algebraic(all) => 1.0 + all.iter().map(bits).sum::<f64>(),
            Scalar::Fraction(_) => 0.0,
        }
    }
    let is_bounded = matches!(field, AnyField::Word(_)) || field.characteristic() != 0;
    if is_bounded {
        0.0
    } else {
        f.coefficients().iter().map(bits).fold(0.0, f64::max)
    }
}

fn degrees(f: &Polynomial) -> Vec<u32> {
    let mut highest = vec![0; f.monomials().width()];
    f.monomials()
        .iter()
        .for_each(|m| highest.iter_mut().zip(m).for_each(|(h, &e)| *h = e.max(*h)));
    highest
}

/// The number of monomials within these degrees in each variable and in all.
fn room(each: impl Iterator<Item = f64>, total: f64) -> Outcome<f64> {
    let each: Vec<f64> = each.filter(|&degree| degree > 0.0).collect();
    if each.iter().any(|&degree| degree > f64::from(MAX_EXPONENT)) {
        return Err(Error::exponent_overflow().into());
    }
    let count = each.len() as f64;
    Ok(each
        .iter()
        .map(|degree| degree + 1.0)
        .product::<f64>()
        .min(binomial(total + count, count)))
}

pub fn product(ring: &Ring, f: &Polynomial, g: &Polynomial) -> Outcome<Polynomial> {
    let (pairs, field) = (f.len().saturating_mul(g.len()), &ring.field);
    let bits = height(field, f) + height(field, g);
    check_number(bits)?;
    if pairs < FLINT_PAIRS {
        return Ok(ring.mul(f, g)?);
    }
    let each = degrees(f)
        .into_iter()
        .zip(degrees(g))
        .map(|(a, b)| f64::from(a) + f64::from(b));
    let terms = room(each, (f.degree() + g.degree()) as f64)?.min(pairs as f64);
    check_expansion(terms * term_bytes(ring, bits))?;
    let Some(flint) = field
        .flint_ring(ring.width())
        .filter(|_| f.len().min(g.len()) > 4)
    else {
        return Ok(ring.mul(f, g)?);
    };
    let [(f, a), (g, b)] = [f, g].map(|f| {
        field.to_flint(
            &flint,
            f.terms()
                .map(|(m, c)| (m.iter().map(|&e| e.into()).collect(), c.clone()))
                .collect(),
        )
    });
    let scale = field.inverse(&field.mul(&a, &b));
    let term = |(m, c): (Vec<u64>, Scalar)| {
        (
            m.iter().map(|&e| e as u32).collect::<Vec<_>>(),
            field.mul(&c, &scale),
        )
    };
    Ok(ring.collect(field.flint_terms(&f.mul(&g)).into_iter().map(term)))
}

/// The number of products of `exponent` out of `count` terms. In characteristic p each digit counts alone, by Lucas.
fn power_terms(field: &AnyField, count: usize, exponent: u32) -> f64 {
    let p = field
        .characteristic()
        .to_u32()
        .filter(|&p| p > 0)
        .unwrap_or(u32::MAX);
    let digits = std::iter::successors(Some(exponent), |&rest| (rest >= p).then(|| rest / p))
        .map(|rest| rest % p);
    digits
        .map(f64::from)
        .map(|digit| binomial(count as f64 - 1.0 + digit, digit))
        .product()
}

/// A power of an element of the field, which for a negative exponent must not be zero.
pub fn scalar_power(ring: &Ring, c: &Scalar, exponent: &Integer) -> Outcome<Scalar> {
    let field = &ring.field;
    let c = &if *exponent < 0 {
        field.inverse(c)
    } else {
        c.clone()
    };
    let exponent = match field.order() {
        Some(order) if *exponent != 0 => (exponent.clone().abs() - 1) % (order - 1) + 1,
        _ => exponent.clone().abs(),
    };
    let exponent = exponent.to_u64().ok_or_else(Error::exponent_overflow)?;
    let mut bits = height(field, &ring.constant(c.clone())) * exponent as f64;
    if !field.transcendentals().is_empty() && !c.is_prime_constant() {
        let (numerator, denominator) = field.fraction(c);
        let terms = numerator.iter().chain(&denominator);
        let degree = terms
            .clone()
            .flat_map(|(m, _)| m.iter().copied())
            .max()
            .unwrap_or(0) as f64
            * exponent as f64;
        let count = numerator.len().max(denominator.len());
        let space = room(
            field.transcendentals().iter().map(|_| degree),
            degree * field.transcendentals().len() as f64,
        )?;
        if field.characteristic() == 0 {
            let highest = terms
                .map(|(_, c)| height(field, &ring.constant(c.clone())))
                .fold(0.0, f64::max);
            bits += (highest + (count as f64).log2()) * exponent as f64;
        }
        let (count, exponent) = (count as f64, exponent as f64);
        check_expansion(
            binomial(count - 1.0 + exponent, exponent).min(space) * term_bytes(ring, bits),
        )?;
    }
    check_number(bits)?;
    Ok(field.pow(c, exponent))
}

pub fn power(ring: &Ring, f: &Polynomial, exponent: u32) -> Outcome<Polynomial> {
    let (field, times) = (&ring.field, f64::from(exponent));
    let space = room(
        degrees(f)
            .into_iter()
            .map(|degree| f64::from(degree) * times),
        f.degree() as f64 * times,
    )?;
    if f.len() <= 1 && exponent > 0 || exponent == 1 {
        return termwise_power(ring, f, exponent);
    }
    let growth = if field.characteristic() == 0 {
        height(field, f) + (f.len().max(1) as f64).log2()
    } else {
        0.0
    };
    check_expansion(
        power_terms(field, f.len(), exponent).min(space) * term_bytes(ring, growth * times),
    )?;
    if let Some(p) = field
        .characteristic()
        .to_u32()
        .filter(|p| (1..=exponent).contains(p))
    {
        let high = termwise_power(ring, &power(ring, f, exponent / p)?, p)?;
        return product(ring, &high, &power(ring, f, exponent % p)?);
    }
    (0..u32::BITS - exponent.leading_zeros())
        .rev()
        .try_fold(ring.one(), |power, bit| {
            let square = product(ring, &power, &power)?;
            if exponent >> bit & 1 == 1 {
                product(ring, &square, f)
            } else {
                Ok(square)
            }
        })
}

/// The sum of the powers of the terms, whose exponents are known to be in range.
fn termwise_power(ring: &Ring, f: &Polynomial, exponent: u32) -> Outcome<Polynomial> {
    let mut image = ring.zero();
    for (m, c) in f.terms() {
        let c = if *c == Scalar::ONE {
            Scalar::ONE
        } else {
            scalar_power(ring, c, &exponent.into())?
        };
        image.push(&m.iter().map(|e| e * exponent).collect::<Vec<_>>(), c);
    }
    Ok(image)
}
