//! Products, powers and substitutions. Small ones are merged here, and large ones go to FLINT if it has the field.

use super::flint_view::FlintView;
use super::monomial::MAX_EXPONENT;
use super::{Polynomial, Ring};
use crate::error::{Error, Result};
use crate::field::{Field, Scalar};

/// The way into FLINT and back costs as much as merging a product whose shorter factor has this many terms.
const FLINT_TERMS: usize = 6;
/// Setting up FLINT's ring costs as much as merging this many products of terms.
const FLINT_PRODUCTS: usize = 100;

impl Ring {
    pub fn mul_term(
        &self,
        f: &Polynomial,
        monomial: &[u32],
        factor: &Scalar,
    ) -> Result<Polynomial> {
        let (mut product, mut shifted) = (self.zero(), monomial.to_vec());
        for (m, c) in f.terms() {
            shifted
                .iter_mut()
                .zip(m.iter().zip(monomial))
                .for_each(|(sum, (a, b))| *sum = a + b);
            if shifted.iter().any(|&e| e > MAX_EXPONENT) {
                return Err(Error::exponent_overflow());
            }
            product.push(&shifted, self.field.mul(c, factor));
        }
        Ok(product)
    }

    pub fn mul(&self, f: &Polynomial, g: &Polynomial) -> Result<Polynomial> {
        let (short, long) = if f.len() <= g.len() { (f, g) } else { (g, f) };
        let is_large = short.len() >= FLINT_TERMS && short.len() * long.len() >= FLINT_PRODUCTS;
        if is_large && let Some(view) = FlintView::new(self, &[f, g]) {
            let [(f, a), (g, b)] = [f, g].map(|factor| view.fraction(factor));
            return view.quotient(&f.mul(&g), &self.field.mul(&a, &b));
        }
        self.mul_part(long, short, 0..short.len())
    }

    /// `f` times some terms of `g`. Halving the range merges sums of like size.
    fn mul_part(
        &self,
        f: &Polynomial,
        g: &Polynomial,
        part: std::ops::Range<usize>,
    ) -> Result<Polynomial> {
        match part.len() {
            0 => Ok(self.zero()),
            1 => self.mul_term(
                f,
                g.monomials().get(part.start),
                &g.coefficients()[part.start],
            ),
            len => {
                let middle = part.start + len / 2;
                Ok(self.add(
                    &self.mul_part(f, g, part.start..middle)?,
                    &self.mul_part(f, g, middle..part.end)?,
                ))
            }
        }
    }

    pub fn pow(&self, f: &Polynomial, exponent: u32) -> Result<Polynomial> {
        (0..u32::BITS - exponent.leading_zeros())
            .rev()
            .try_fold(self.one(), |power, bit| {
                let square = self.mul(&power, &power)?;
                if exponent >> bit & 1 == 1 {
                    self.mul(&square, f)
                } else {
                    Ok(square)
                }
            })
    }

    /// The image of a polynomial over this field when its variable `i` becomes `images[i]`, of this ring.
    pub fn substitute(&self, f: &Polynomial, images: &[Polynomial]) -> Result<Polynomial> {
        let products = |m: &[u32]| {
            let factors = m
                .iter()
                .zip(images)
                .map(|(&e, image)| image.len().saturating_pow(e));
            factors.fold(1, usize::saturating_mul)
        };
        // Horner's rule moves each term once for each variable, even if nothing is multiplied out.
        let work = f.monomials().iter().map(|m| products(m).max(FLINT_TERMS));
        if work.fold(0, usize::saturating_add) >= FLINT_PRODUCTS
            && let Some(image) = self.compose(f, images)
        {
            return image;
        }
        self.horner(&mut f.terms().collect::<Vec<_>>(), images, 0)
    }

    /// The substitution by FLINT, if that has the field and no exponent can overflow.
    fn compose(&self, f: &Polynomial, images: &[Polynomial]) -> Option<Result<Polynomial>> {
        let (k, support) = (&self.field, f.support());
        let used: Vec<&Polynomial> = support.iter().map(|&x| &images[x]).collect();
        let degree = used
            .iter()
            .map(|g| g.degree())
            .max()?
            .saturating_mul(f.degree());
        let view = FlintView::new(self, &used).filter(|_| degree <= u64::from(MAX_EXPONENT))?;
        let (numerators, denominators): (Vec<_>, Vec<_>) =
            used.iter().map(|g| view.fraction(g)).unzip();
        // The denominators of the images move into the coefficients of f.
        let term = |(m, c): (&[u32], &Scalar)| {
            let exponents: Vec<u64> = support.iter().map(|&x| m[x].into()).collect();
            let powers = denominators
                .iter()
                .zip(&exponents)
                .filter(|(d, _)| !k.is_one(d));
            let c = powers.fold(c.clone(), |c, (d, &e)| k.div(&c, &k.pow(d, e)));
            (exponents, c)
        };
        let (outer, denominator) =
            k.to_flint(&k.flint_ring(support.len())?, f.terms().map(term).collect());
        Some(view.quotient(&outer.compose(&numerators)?, &denominator))
    }

    /// Horner's rule on the first variable from `first` on that occurs in the terms.
    fn horner(
        &self,
        terms: &mut [(&[u32], &Scalar)],
        images: &[Polynomial],
        first: usize,
    ) -> Result<Polynomial> {
        if let [(m, c)] = terms {
            let mut powers = m.iter().zip(images).skip(first).filter(|(e, _)| **e > 0);
            return powers.try_fold(self.constant((*c).clone()), |f, (&e, image)| {
                self.mul(&f, &self.pow(image, e)?)
            });
        }
        let Some(x) = (first..images.len()).find(|&x| terms.iter().any(|(m, _)| m[x] > 0)) else {
            return Ok(self.zero());
        };
        terms.sort_by_key(|(m, _)| std::cmp::Reverse(m[x]));
        let (mut sum, mut exponent) = (self.zero(), terms[0].0[x]);
        for run in terms.chunk_by_mut(|a, b| a.0[x] == b.0[x]) {
            sum = self.mul(&sum, &self.pow(&images[x], exponent - run[0].0[x])?)?;
            exponent = run[0].0[x];
            sum = self.add(&sum, &self.horner(run, images, x + 1)?);
        }
        self.mul(&sum, &self.pow(&images[x], exponent)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::{AnyField, Fp};
    use crate::groebner::tests::{random_ideal, ring};
    use crate::poly::Order;
    use crate::random::Rng;

    #[test]
    fn flint_and_merging_agree() {
        let mut rng = Rng::new(2);
        let large = AnyField::Large(std::sync::Arc::new(((1u64 << 61) - 1).into()));
        for field in [
            AnyField::Rational,
            Fp::new(2).any(),
            Fp::new(32003).any(),
            large,
        ] {
            for order in [Order::degrevlex(5), Order::lex(5)] {
                let (source, k) = (ring(field.clone(), 3), &field);
                let ring = ring(field.clone(), 5).with_order(order);
                let all = random_ideal(&ring, &mut rng, 3, 30, 3).generators;
                let third = k.inverse(&k.int(3));
                let images = [
                    ring.scale(&all[0], &third),
                    all[1].clone(),
                    ring.variable(1),
                ];
                let (f, g) = (&images[0], &all[2]);
                assert_eq!(
                    ring.mul(f, g).unwrap(),
                    ring.mul_part(f, g, 0..g.len()).unwrap()
                );
                let f = &random_ideal(&source, &mut rng, 1, 12, 3).generators[0];
                let f = source.scale(f, &third);
                let expected = ring.horner(&mut f.terms().collect::<Vec<_>>(), &images, 0);
                assert_eq!(
                    ring.compose(&f, &images).unwrap().unwrap(),
                    expected.unwrap()
                );
            }
        }
    }

    #[test]
    fn a_large_product_does_not_wrap_its_exponents() {
        let ring = ring(Fp::new(7).any(), 1);
        let f = ring.collect((0..20).map(|i| ([MAX_EXPONENT - i], Scalar::ONE)));
        assert!(matches!(ring.mul(&f, &f), Err(Error::Limit(_))));
    }
}
