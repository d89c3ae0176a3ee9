//! Greatest common divisors over the two kinds of extension that FLINT's multivariate polynomials lack.
//!
//! Over a number field, by images in its residue fields (Langemyr and McCallum; Encarnación). Where the minimal
//! polynomial stays squarefree and no leading coefficient vanishes, the image of the true divisor divides the modular
//! one. So a common divisor with the leading monomial of a modular one is the greatest.
//! Over an extension of a large prime, by primitive remainder sequences.

use super::{cofactor, divide_exact};
use crate::error::Result;
use crate::field::{AnyField, Extension, Field, Fp, Scalar, dense};
use crate::poly::{Polynomial, Ring};
use rug::{Integer, Rational};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The monic greatest common divisor of polynomials that are not constant.
pub fn gcd(ring: &Ring, f: &Polynomial, g: &Polynomial) -> Result<Polynomial> {
    match &ring.field {
        AnyField::Extension(k) if k.base == AnyField::Rational => modular(ring, k, [f, g]),
        _ => by_remainders(ring, f, g),
    }
}

fn modular(ring: &Ring, k: &Extension, pair: [&Polynomial; 2]) -> Result<Polynomial> {
    let (mut prime, mut modulus, mut count) = (Integer::from(1 << 30), Integer::from(1), 0u32);
    let (mut lead, mut residues) = (None::<Vec<u32>>, BTreeMap::<Vec<u32>, Vec<Integer>>::new());
    loop {
        prime.next_prime_mut();
        let fp = Fp::new(prime.to_u32_wrapping());
        let Some(image) = image(ring, k, pair, fp)? else {
            continue;
        };
        let leading = image.monomials().get(0);
        match lead.as_ref().map(|lead| ring.order.compare(leading, lead)) {
            Some(std::cmp::Ordering::Greater) => continue,
            Some(std::cmp::Ordering::Equal) => {}
            _ => {
                (lead, residues, modulus, count) =
                    (Some(leading.to_vec()), BTreeMap::new(), Integer::from(1), 0)
            }
        }
        let image: BTreeMap<&[u32], &Scalar> = image.terms().collect();
        image.keys().for_each(|m| {
            _ = residues
                .entry(m.to_vec())
                .or_insert_with(|| vec![Integer::new(); k.degree()])
        });
        let inverse = fp.inverse(&fp.integer(&modulus));
        for (m, coordinates) in &mut residues {
            let new = image.get(&m[..]).map_or(&[][..], |c| c.coordinates());
            for (i, residue) in coordinates.iter_mut().enumerate() {
                let gap = fp.sub(&new.get(i).map_or(0, Scalar::word), &fp.integer(residue));
                *residue += &modulus * fp.mul(&gap, &inverse);
            }
        }
        (modulus, count) = (modulus * &prime, count + 1);
        if count.is_power_of_two()
            && let Some(candidate) = reconstruct(ring, &residues, &modulus)
            && divide_exact(ring, pair[0], &candidate)?.is_some()
            && divide_exact(ring, pair[1], &candidate)?.is_some()
        {
            return Ok(candidate);
        }
    }
}

/// The monic divisor over `F_p[a] / (minpoly)`, a product of fields; `None` if the prime is seen to be unlucky.
fn image(ring: &Ring, k: &Extension, pair: [&Polynomial; 2], fp: Fp) -> Result<Option<Polynomial>> {
    let base = AnyField::Word(fp);
    let reduce = |f: &[Scalar]| -> Option<Vec<Scalar>> {
        f.iter()
            .map(|c| fp.rational(&c.to_rational()).map(|c| fp.scalar(&c)))
            .collect()
    };
    let Some(minpoly) = reduce(&k.minpoly) else {
        return Ok(None);
    };
    let quotient = |minpoly| Extension {
        base: base.clone(),
        generator: k.generator.clone(),
        minpoly,
    };
    // Only sums and products are taken in this ring, so its modulus need not be irreducible.
    let whole = ring.with_field(AnyField::Extension(Arc::new(quotient(minpoly.clone()))));
    let mut sum = whole.zero();
    for (modulus, _) in super::univariate(&base, &minpoly)? {
        let others = dense::divide(&base, &minpoly, &modulus).0;
        let Some(inverse) = dense::inverse_modulo(&base, &others, &modulus) else {
            return Ok(None);
        };
        let field = Arc::new(quotient(modulus.into()));
        let project = |f: &Polynomial| {
            let mut image = ring.zero();
            for (m, c) in f.terms() {
                image.push(m, field.reduce(reduce(c.coordinates())?));
            }
            (image.leading()?.0 == f.leading()?.0).then_some(image)
        };
        let [Some(f), Some(g)] = pair.map(project) else {
            return Ok(None);
        };
        let part = super::gcd(&ring.with_field(AnyField::Extension(field)), &f, &g)?;
        if sum
            .leading()
            .is_some_and(|(m, _)| m != part.monomials().get(0))
        {
            return Ok(None);
        }
        let idempotent = Scalar::from_coordinates(dense::mul(&base, &others, &inverse));
        sum = whole.add(&sum, &whole.scale(&part, &idempotent));
    }
    Ok(Some(sum))
}

fn reconstruct(
    ring: &Ring,
    residues: &BTreeMap<Vec<u32>, Vec<Integer>>,
    modulus: &Integer,
) -> Option<Polynomial> {
    // Ten bits are left over, so that few wrong candidates reach the trial division.
    let bound = Integer::from(modulus >> 10).sqrt();
    let fraction = |residue: &Integer| {
        let (mut r0, mut r1, mut s0, mut s1) = (
            modulus.clone(),
            residue.clone(),
            Integer::new(),
            Integer::from(1),
        );
        while r1 > bound {
            let (quotient, rest) = r0.div_rem(r1.clone());
            (r0, r1, s0, s1) = (r1, rest, s1.clone(), s0 - quotient * s1);
        }
        (*s1.as_abs() <= bound).then(|| Scalar::from_rational(Rational::from((r1, s1))))
    };
    let coefficient = |residues: &[Integer]| {
        residues
            .iter()
            .map(fraction)
            .collect::<Option<_>>()
            .map(Scalar::from_coordinates)
    };
    let terms: Option<Vec<_>> = residues
        .iter()
        .map(|(m, c)| Some((m, coefficient(c)?)))
        .collect();
    Some(ring.collect(terms?))
}

fn by_remainders(ring: &Ring, f: &Polynomial, g: &Polynomial) -> Result<Polynomial> {
    let x = f.support()[0];
    let ((f_content, mut f), (g_content, mut g)) =
        (split_content(ring, f, x)?, split_content(ring, g, x)?);
    while !g.is_zero() {
        while !f.is_zero() && f.degree_in(x) >= g.degree_in(x) {
            let shift = ring.pow(&ring.variable(x), f.degree_in(x) - g.degree_in(x))?;
            let [f_lead, g_lead] = [&f, &g].map(|h| coefficient(ring, h, x, h.degree_in(x)));
            f = ring.sub(
                &ring.mul(&f, &g_lead)?,
                &ring.mul(&g, &ring.mul(&f_lead, &shift)?)?,
            );
        }
        let rest = if f.is_zero() {
            f
        } else {
            split_content(ring, &f, x)?.1
        };
        (f, g) = (g, rest);
    }
    Ok(ring.monic(&ring.mul(&f, &super::gcd(ring, &f_content, &g_content)?)?))
}

/// The coefficient of `x^exponent`.
fn coefficient(ring: &Ring, f: &Polynomial, x: usize, exponent: u32) -> Polynomial {
    let terms = f.terms().filter(|(m, _)| m[x] == exponent);
    ring.collect(terms.map(|(m, c)| ([&m[..x], &[0], &m[x + 1..]].concat(), c.clone())))
}

/// The content and the primitive part with respect to `x`.
fn split_content(ring: &Ring, f: &Polynomial, x: usize) -> Result<(Polynomial, Polynomial)> {
    let mut coefficients = (0..=f.degree_in(x)).map(|e| coefficient(ring, f, x, e));
    let content =
        coefficients.try_fold(ring.zero(), |content, c| super::gcd(ring, &content, &c))?;
    let primitive = cofactor(ring, f, &content)?;
    Ok((content, primitive))
}
