//! Moving polynomials between rings that differ in what counts as a coefficient and what as a variable.

use super::monomial::{self, MAX_EXPONENT};
use super::{Basis, Block, Ideal, Order, Polynomial, Ring};
use crate::error::{Error, Result};
use crate::field::{AnyField, Field, Scalar, Terms};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// An exponent that comes from FLINT or from a parameter.
pub fn checked_exponent(exponent: u64) -> Result<u32> {
    u32::try_from(exponent)
        .ok()
        .filter(|&e| e <= MAX_EXPONENT)
        .ok_or_else(Error::exponent_overflow)
}

/// The ring over `field` with more variables, in a last block of its order.
fn with_last_block(ring: &Ring, field: AnyField, names: &[String]) -> Arc<Ring> {
    let blocks = [ring.order.blocks(), &[Block::DegRevLex(names.len())]].concat();
    let order = Order::new(blocks, ring.width() + names.len())
        .expect("a block order of global orders is global");
    Ring::new(field, [&ring.variables, names].concat(), order)
}

/// `k(a)[x]` as `k[x, a] / (minpoly)`, with `a` smaller than every other variable's powers.
///
/// Ideals correspond one to one, and so do their reduced bases: the one over k has the minimal polynomial in addition.
pub struct Restriction {
    /// `k(a)[x]`.
    pub extended: Arc<Ring>,
    /// `k[x, a]`.
    pub restricted: Arc<Ring>,
    /// The minimal polynomial of `a`, in `restricted`.
    pub minpoly: Polynomial,
}

impl Restriction {
    /// `None` unless the field has an algebraic generator.
    pub fn new(ring: &Arc<Ring>) -> Option<Restriction> {
        let AnyField::Extension(k) = &ring.field else {
            return None;
        };
        let restricted = with_last_block(ring, k.base.clone(), std::slice::from_ref(&k.generator))
            .with_constant(Some(ring.width()));
        let minpoly = restricted.univariate(&k.minpoly, ring.width());
        Some(Restriction {
            extended: ring.clone(),
            restricted,
            minpoly,
        })
    }

    /// The degree of the extension.
    pub fn degree(&self) -> usize {
        self.minpoly.degree() as usize
    }

    pub fn restrict(&self, f: &Polynomial) -> Polynomial {
        let mut image = self.restricted.zero();
        for (m, c) in f.terms() {
            for (power, coordinate) in c.coordinates().iter().enumerate().rev() {
                image.push(&[m, &[power as u32]].concat(), coordinate.clone());
            }
        }
        image
    }

    pub fn extend(&self, f: &Polynomial) -> Polynomial {
        let (k, width) = (&self.extended.field, self.extended.width());
        let generator = k.parameter(0);
        self.extended.collect(
            f.terms()
                .map(|(m, c)| (&m[..width], k.mul(c, &k.pow(&generator, m[width].into())))),
        )
    }

    fn restrict_all(&self, polynomials: &[Polynomial]) -> Vec<Polynomial> {
        polynomials
            .iter()
            .map(|f| self.restrict(f))
            .chain([self.minpoly.clone()])
            .collect()
    }

    pub fn restrict_ideal(&self, ideal: &Ideal) -> Ideal {
        Ideal::new(&self.restricted, self.restrict_all(&ideal.generators))
    }

    pub fn restrict_basis(&self, basis: &Basis) -> Basis {
        if basis.is_unit() {
            return Basis::unit(&self.restricted);
        }
        Basis::from_reduced(&self.restricted, &self.restrict_all(&basis.polynomials()))
    }

    pub fn extend_basis(&self, basis: &Basis) -> Basis {
        Basis::from_reduced(
            &self.extended,
            &basis
                .polynomials()
                .iter()
                .map(|f| self.extend(f))
                .collect::<Vec<_>>(),
        )
    }
}

/// `K[x, u]` inside `K(u)[x]`.
pub struct Localization {
    /// `K[x, u]`, with the variables in any order.
    pub global: Arc<Ring>,
    /// `K(u)[x]`.
    pub local: Arc<Ring>,
    /// The places in `global` of the variables of `local`.
    pub variables: Vec<usize>,
    /// The places in `global` of the new parameters.
    pub parameters: Vec<usize>,
}

impl Localization {
    /// Makes parameters of some variables. The others keep their sequence, and get the degrevlex order.
    pub fn new(global: &Arc<Ring>, parameters: &[usize]) -> Localization {
        let names = |places: &[usize]| {
            places
                .iter()
                .map(|&i| global.variables[i].clone())
                .collect::<Vec<_>>()
        };
        let variables: Vec<usize> = (0..global.width())
            .filter(|i| !parameters.contains(i))
            .collect();
        let field = global.field.with_parameters(&names(parameters));
        let local = Ring::new(field, names(&variables), Order::degrevlex(variables.len()));
        Localization {
            global: global.clone(),
            local,
            variables,
            parameters: parameters.to_vec(),
        }
    }

    /// Makes variables of all transcendental parameters, in a last block of the order. `None` if there are none.
    pub fn of_parameters(local: &Arc<Ring>) -> Option<Localization> {
        let names = Some(local.field.transcendentals()).filter(|names| !names.is_empty())?;
        let global = with_last_block(local, local.field.constants(), names);
        let (variables, parameters) = (
            (0..local.width()).collect(),
            (local.width()..global.width()).collect(),
        );
        Some(Localization {
            global,
            local: local.clone(),
            variables,
            parameters,
        })
    }

    pub fn localize(&self, f: &Polynomial) -> Polynomial {
        let (small, large) = (&self.global.field, &self.local.field);
        let denominator = small.common_denominator(f.coefficients());
        let mut numerators: FxHashMap<Vec<u32>, Terms> = FxHashMap::default();
        for (m, c) in f.terms() {
            let numerator = numerators
                .entry(self.variables.iter().map(|&i| m[i]).collect())
                .or_default();
            for (mut exponents, constant) in small.fraction(&small.mul(c, &denominator)).0 {
                exponents.extend(self.parameters.iter().map(|&i| u64::from(m[i])));
                numerator.push((exponents, constant));
            }
        }
        let scale = large.inverse(&large.embed(small, &denominator));
        let coefficient = |terms| large.mul(&large.polynomial_in_parameters(terms), &scale);
        self.local.collect(
            numerators
                .into_iter()
                .map(|(m, terms)| (m, coefficient(terms))),
        )
    }

    /// A multiple of `f` by a polynomial in the parameters that lies in `global`. If `f` is monic and the field has no
    /// algebraic generator, the multiple is primitive.
    pub fn clear_denominators(&self, f: &Polynomial) -> Result<Polynomial> {
        let (small, large) = (&self.global.field, &self.local.field);
        let denominator = large.common_denominator(f.coefficients());
        let mut terms = Vec::new();
        for (m, c) in f.terms() {
            for (mut exponents, constant) in large.fraction(&large.mul(c, &denominator)).0 {
                let mut image = vec![0; self.global.width()];
                self.variables
                    .iter()
                    .zip(m)
                    .for_each(|(&place, &e)| image[place] = e);
                for (&place, e) in self
                    .parameters
                    .iter()
                    .zip(exponents.split_off(small.transcendentals().len()))
                {
                    image[place] = checked_exponent(e)?;
                }
                terms.push((
                    image,
                    small.polynomial_in_parameters(vec![(exponents, constant)]),
                ));
            }
        }
        Ok(self.global.collect(terms))
    }
}

impl Ring {
    /// `K[T]`.
    pub fn of_one_variable(field: &AnyField) -> Arc<Ring> {
        Ring::new(field.clone(), vec!["T".to_string()], Order::degrevlex(1))
    }

    /// A dense polynomial (lowest coefficient first) in one of the variables.
    pub fn univariate(&self, f: &[Scalar], variable: usize) -> Polynomial {
        let (mut image, mut m) = (self.zero(), vec![0; self.width()]);
        for (e, c) in f.iter().enumerate().rev() {
            m[variable] = e as u32;
            image.push(&m, c.clone());
        }
        image
    }
}

impl Polynomial {
    /// The dense form, lowest coefficient first, of a polynomial in which at most one variable occurs.
    pub fn dense(&self) -> Vec<Scalar> {
        let mut f = vec![
            Scalar::ZERO;
            self.leading()
                .map_or(0, |(m, _)| monomial::degree(m) as usize + 1)
        ];
        self.terms()
            .for_each(|(m, c)| f[monomial::degree(m) as usize] = c.clone());
        f
    }

    /// The variables that occur.
    pub fn support(&self) -> Vec<usize> {
        let mut bits = vec![0; self.monomials().width()];
        for m in self.monomials().iter() {
            bits.iter_mut().zip(m).for_each(|(bits, e)| *bits |= e);
        }
        (0..bits.len()).filter(|&x| bits[x] != 0).collect()
    }
}
