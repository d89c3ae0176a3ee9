//! A polynomial ring, and the arithmetic of its polynomials.

use super::monomial::{self, Monomials};
use super::{Order, Polynomial};
use crate::field::{AnyField, Field, Scalar};
use smallvec::{SmallVec, smallvec};
use std::cmp::Ordering;
use std::sync::Arc;

/// K[x] with a global order.
#[derive(Clone, Debug, PartialEq)]
pub struct Ring {
    pub field: AnyField,
    pub variables: Vec<String>,
    pub order: Order,
    /// The variable that stands for the generator of an extension of the field. It has degree 0.
    pub constant_variable: Option<usize>,
    /// Whether the ring is Z[x]. `field` is then Q, and only `engine::integer` computes with its ideals.
    pub has_integers: bool,
}

impl Ring {
    pub fn new(field: AnyField, variables: Vec<String>, order: Order) -> Arc<Ring> {
        Arc::new(Ring {
            field,
            variables,
            order,
            constant_variable: None,
            has_integers: false,
        })
    }

    pub fn with_order(&self, order: Order) -> Arc<Ring> {
        Ring::new(self.field.clone(), self.variables.clone(), order)
            .with_integers(self.has_integers)
    }

    pub fn with_field(&self, field: AnyField) -> Arc<Ring> {
        Arc::new(Ring {
            field,
            has_integers: false,
            ..self.clone()
        })
    }

    /// For a ring over Q: the ring over Z in the same variables, or the ring itself.
    pub fn with_integers(self: Arc<Self>, has_integers: bool) -> Arc<Ring> {
        if has_integers == self.has_integers {
            return self;
        }
        debug_assert!(self.field == AnyField::Rational);
        Arc::new(Ring {
            has_integers,
            ..Arc::unwrap_or_clone(self)
        })
    }

    /// The same ring with a variable that is a constant. It must lie in a block of its own, after the other variables.
    pub fn with_constant(self: Arc<Self>, constant_variable: Option<usize>) -> Arc<Ring> {
        Arc::new(Ring {
            constant_variable,
            ..Arc::unwrap_or_clone(self)
        })
    }

    /// The degree of each variable.
    pub fn grading(&self) -> Vec<u64> {
        (0..self.width())
            .map(|x| u64::from(Some(x) != self.constant_variable))
            .collect()
    }

    /// The terms of the highest total degree, of a polynomial in the same variables.
    pub fn top_form(&self, f: &Polynomial) -> Polynomial {
        let degree = f.degree();
        let top = f.terms().filter(|(m, _)| monomial::degree(m) == degree);
        self.collect(top.map(|(m, c)| (m, c.clone())))
    }

    /// The number of variables.
    pub fn width(&self) -> usize {
        self.variables.len()
    }

    /// Whether a polynomial has this ring's number of variables, and its terms in this ring's order.
    pub fn holds(&self, f: &Polynomial) -> bool {
        let falls = |a: &&[u32], b: &&[u32]| self.order.compare(a, b).is_gt();
        f.monomials().width() == self.width() && f.monomials().iter().is_sorted_by(falls)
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
        let places = self.order.falling(&monomials);
        let mut f = Polynomial::with_capacity(self.width(), places.len());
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
            let mut image: SmallVec<[u32; 32]> = smallvec![0; self.width()];
            m.iter()
                .zip(places)
                .for_each(|(&e, place)| place.iter().for_each(|&place| image[place] = e));
            (image, c.clone())
        }))
    }

    /// `f` with values for some of the variables.
    pub fn at(&self, f: &Polynomial, values: &[Option<Scalar>]) -> Polynomial {
        let k = &self.field;
        self.collect(f.terms().map(|(m, c)| {
            let (mut m, mut c) = (m.to_vec(), c.clone());
            for (e, value) in m.iter_mut().zip(values).filter(|(e, _)| **e > 0) {
                if let Some(value) = value {
                    c = k.mul(&c, &k.pow(value, std::mem::take(e).into()));
                }
            }
            (m, c)
        }))
    }

    pub fn add(&self, f: &Polynomial, g: &Polynomial) -> Polynomial {
        debug_assert!(self.holds(f) && self.holds(g));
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
}
