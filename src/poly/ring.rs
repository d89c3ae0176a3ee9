//! A polynomial ring, and the arithmetic of its polynomials.

use super::monomial::{MAX_EXPONENT, Monomials};
use super::{Order, Polynomial};
use crate::error::{Error, Result};
use crate::field::{AnyField, Field, Scalar};
use std::cmp::Ordering;
use std::sync::Arc;

/// K[x] with a global order.
#[derive(Clone, Debug, PartialEq)]
pub struct Ring {
    pub field: AnyField,
    pub variables: Vec<String>,
    pub order: Order,
}

impl Ring {
    pub fn new(field: AnyField, variables: Vec<String>, order: Order) -> Arc<Ring> {
        Arc::new(Ring {
            field,
            variables,
            order,
        })
    }

    pub fn with_order(&self, order: Order) -> Arc<Ring> {
        Ring::new(self.field.clone(), self.variables.clone(), order)
    }

    pub fn with_field(&self, field: AnyField) -> Arc<Ring> {
        Ring::new(field, self.variables.clone(), self.order.clone())
    }

    /// The number of variables.
    pub fn width(&self) -> usize {
        self.variables.len()
    }

    pub fn zero(&self) -> Polynomial {
        Polynomial::zero(self.width())
    }

    pub fn one(&self) -> Polynomial {
        self.constant(Scalar::ONE)
    }

    pub fn constant(&self, c: Scalar) -> Polynomial {
        self.term(&vec![0; self.width()], c)
    }

    pub fn variable(&self, index: usize) -> Polynomial {
        let mut monomial = vec![0; self.width()];
        monomial[index] = 1;
        self.term(&monomial, Scalar::ONE)
    }

    pub fn term(&self, monomial: &[u32], c: Scalar) -> Polynomial {
        let mut f = self.zero();
        f.push(monomial, c);
        f
    }

    /// The sum of terms in any order, with repeats allowed.
    pub fn collect<M: AsRef<[u32]>>(
        &self,
        terms: impl IntoIterator<Item = (M, Scalar)>,
    ) -> Polynomial {
        let (mut monomials, mut coefficients) = (Monomials::new(self.width()), Vec::new());
        for (m, c) in terms {
            monomials.push(m.as_ref());
            coefficients.push(c);
        }
        let mut places: Vec<usize> = (0..coefficients.len()).collect();
        places.sort_by(|&a, &b| self.order.compare(monomials.get(b), monomials.get(a)));
        let mut f = self.zero();
        for run in places.chunk_by(|&a, &b| monomials.get(a) == monomials.get(b)) {
            let first = std::mem::replace(&mut coefficients[run[0]], Scalar::ZERO);
            f.push(
                monomials.get(run[0]),
                run[1..]
                    .iter()
                    .fold(first, |sum, &i| self.field.add(&sum, &coefficients[i])),
            );
        }
        f
    }

    /// A polynomial of a ring that differs only in its order.
    pub fn reordered(&self, f: &Polynomial) -> Polynomial {
        self.collect(f.terms().map(|(m, c)| (m, c.clone())))
    }

    /// A polynomial of another ring over this field, whose variable `i` becomes `places[i]`, or 1 for `None`.
    pub fn renamed(&self, f: &Polynomial, places: &[Option<usize>]) -> Polynomial {
        self.collect(f.terms().map(|(m, c)| {
            let mut image = vec![0; self.width()];
            m.iter()
                .zip(places)
                .for_each(|(&e, place)| place.iter().for_each(|&place| image[place] = e));
            (image, c.clone())
        }))
    }

    pub fn add(&self, f: &Polynomial, g: &Polynomial) -> Polynomial {
        let (mut sum, mut rest) = (self.zero(), g.terms().peekable());
        'terms: for (m, c) in f.terms() {
            while let Some(&(n, d)) = rest.peek() {
                let verdict = self.order.compare(m, n);
                if verdict == Ordering::Greater {
                    break;
                }
                rest.next();
                if verdict == Ordering::Equal {
                    sum.push(m, self.field.add(c, d));
                    continue 'terms;
                }
                sum.push(n, d.clone());
            }
            sum.push(m, c.clone());
        }
        rest.for_each(|(n, d)| sum.push(n, d.clone()));
        sum
    }

    pub fn neg(&self, f: &Polynomial) -> Polynomial {
        f.map_coefficients(|c| self.field.neg(c))
    }

    pub fn sub(&self, f: &Polynomial, g: &Polynomial) -> Polynomial {
        self.add(f, &self.neg(g))
    }

    pub fn scale(&self, f: &Polynomial, factor: &Scalar) -> Polynomial {
        f.map_coefficients(|c| self.field.mul(c, factor))
    }

    pub fn monic(&self, f: &Polynomial) -> Polynomial {
        f.leading().map_or_else(
            || self.zero(),
            |(_, c)| self.scale(f, &self.field.inverse(c)),
        )
    }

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

    pub fn derivative(&self, f: &Polynomial, variable: usize) -> Polynomial {
        let mut derivative = self.zero();
        for (m, c) in f.terms().filter(|(m, _)| m[variable] > 0) {
            let mut lowered = m.to_vec();
            lowered[variable] -= 1;
            derivative.push(
                &lowered,
                self.field.mul(c, &self.field.int(i64::from(m[variable]))),
            );
        }
        derivative
    }

    /// The image of a polynomial over this field when its variable `i` becomes `images[i]`, of this ring.
    pub fn substitute(&self, f: &Polynomial, images: &[Polynomial]) -> Result<Polynomial> {
        self.horner(&mut f.terms().collect::<Vec<_>>(), images, 0)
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
