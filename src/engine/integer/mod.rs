//! Ideals of Z[x]: strong Gröbner bases.
//!
//! Polynomials are those of a ring over Q, with integers as coefficients.

mod buchberger;
mod contraction;
mod operations;
mod reducer;
#[cfg(test)]
mod tests;

use crate::context::Context;
use crate::error::Result;
use crate::field::{AnyField, Coefficients, Scalar};
use crate::poly::{Basis, Ideal, Monomials, Polynomial, Ring, Row, monomial};
use buchberger::Problem;
use reducer::{Element, Reducer, Space};
use rug::Integer;
use std::sync::Arc;

/// The reduced strong Gröbner basis of an ideal of Z[x], by rising leading monomial. Leading coefficients are positive,
/// and the others are the remainders of least size, so equal bases mean equal ideals.
#[derive(Clone, Debug)]
pub struct StrongBasis {
    ring: Arc<Ring>,
    elements: Arc<[Polynomial]>,
}

impl PartialEq for StrongBasis {
    fn eq(&self, other: &StrongBasis) -> bool {
        self.elements == other.elements
    }
}

fn integer(c: &Scalar) -> Integer {
    c.to_rational().numer().clone()
}

/// The problem of one ideal, of which `known` is a strong basis for a part.
fn problem<'a>(ring: &'a Ring, known: &[Polynomial], more: &[Polynomial]) -> Problem<'a> {
    Problem {
        ring,
        space: Space::Ring,
        bases: vec![known.to_vec()],
        generators: more.to_vec(),
        divides_contents: false,
    }
}

impl StrongBasis {
    fn from_reduced(ring: &Arc<Ring>, elements: Vec<Polynomial>) -> StrongBasis {
        StrongBasis {
            ring: ring.clone().with_integers(true),
            elements: elements.into(),
        }
    }

    fn solving(ring: &Arc<Ring>, problem: &Problem, cx: &Context) -> Result<StrongBasis> {
        buchberger::strong_basis(problem, cx).map(|found| StrongBasis::from_reduced(ring, found))
    }

    /// In the ring's own order.
    pub fn new(ideal: &Ideal, cx: &Context) -> Result<StrongBasis> {
        StrongBasis::solving(
            &ideal.ring,
            &problem(&ideal.ring, &[], &ideal.generators),
            cx,
        )
    }

    /// The preimage of an ideal of F_p[x].
    pub fn lifted(modular: &Basis) -> StrongBasis {
        let ring = modular.ring().with_field(AnyField::Rational);
        if modular.is_unit() {
            return StrongBasis::from_reduced(&ring, vec![ring.one()]);
        }
        let p = modular.ring().field.characteristic();
        let lifts = modular
            .polynomials()
            .into_iter()
            .map(|f| StrongBasis::lift(modular.ring(), &f));
        let constant = ring.constant(Scalar::from_integer(&p));
        StrongBasis::from_reduced(&ring, [constant].into_iter().chain(lifts).collect())
    }

    /// A polynomial over F_p as the one over Z with the least coefficients.
    pub fn lift(modular: &Ring, f: &Polynomial) -> Polynomial {
        let p = modular.field.characteristic();
        f.map_coefficients(|c| Scalar::from_integer(&reducer::divide(integer(c), &p).1))
    }

    pub fn ideal(&self) -> Ideal {
        Ideal::new(&self.ring, self.elements.to_vec())
    }

    pub fn ring(&self) -> &Arc<Ring> {
        &self.ring
    }

    pub fn elements(&self) -> &[Polynomial] {
        &self.elements
    }

    pub fn leading_terms(&self) -> impl Iterator<Item = (&[u32], Integer)> + Clone {
        let leads = self.elements.iter().filter_map(Polynomial::leading);
        leads.map(|(m, c)| (m, integer(c)))
    }

    /// The least positive integer in the ideal, or else 0.
    pub fn constant(&self) -> Integer {
        let first = self.leading_terms().next();
        first
            .filter(|(m, _)| monomial::is_one(m))
            .map_or(Integer::new(), |(_, c)| c)
    }

    /// The least common multiple of the leading coefficients.
    pub fn denominator(&self) -> Integer {
        self.leading_terms()
            .fold(Integer::from(1), |lcm, (_, c)| lcm.lcm(&c))
    }

    /// The ideal that it generates over Q or over F_p.
    pub fn over(&self, field: &AnyField) -> Ideal {
        let image = |f: &Polynomial| f.map_coefficients(|c| field.integer(&integer(c)));
        let images = self.elements.iter().map(image).filter(|f| !f.is_zero());
        Ideal::new(&self.ring.with_field(field.clone()), images.collect())
    }

    /// The same elements in the form in which answers are printed.
    pub fn stored(&self) -> Basis {
        let mut monomials = Monomials::new(self.ring.width());
        let mut row = |f: &Polynomial| {
            let first = monomials.len() as u32;
            f.monomials().iter().for_each(|m| monomials.push(m));
            Row {
                columns: (first..monomials.len() as u32).collect(),
                coefficients: Coefficients::Integers(
                    f.coefficients().iter().map(integer).collect(),
                ),
            }
        };
        let rows = self.elements.iter().map(&mut row).collect();
        Basis::from_rows(&self.ring, Arc::new(monomials), rows)
    }

    /// The remainders, which are zero exactly for the members of the ideal.
    pub fn normal_forms(&self, polynomials: &[Polynomial]) -> Result<Vec<Polynomial>> {
        let (mut reducer, width) = (
            Reducer::new(&self.ring.order, Space::Ring),
            self.ring.width(),
        );
        let mut divisors: Vec<Element> = Vec::new();
        for f in self.elements() {
            let terms = reducer.import(f);
            divisors.extend(reducer.element(terms));
        }
        let reduce = |f: &Polynomial| {
            let terms = reducer.import(f);
            reducer.add(&terms, &vec![0; width], Integer::ONE)?;
            let remainder = reducer.remainder(divisors.iter())?;
            Ok(reducer.export(&remainder, width))
        };
        polynomials.iter().map(reduce).collect()
    }

    /// The first of the polynomials that is not in the ideal.
    pub fn first_outside(&self, polynomials: &[Polynomial]) -> Result<Option<Polynomial>> {
        let place = self
            .normal_forms(polynomials)?
            .iter()
            .position(|f| !f.is_zero());
        Ok(place.map(|i| polynomials[i].clone()))
    }

    pub fn contains(&self, other: &StrongBasis) -> Result<bool> {
        let is_leading = |(m, c): (&[u32], Integer)| {
            (self.leading_terms()).any(|(lead, d)| monomial::divides(lead, m) && c.is_divisible(&d))
        };
        Ok(other.leading_terms().all(is_leading) && self.first_outside(&other.elements)?.is_none())
    }

    /// The same ideal in a ring that differs in its order.
    pub fn reordered(&self, ring: &Arc<Ring>, cx: &Context) -> Result<StrongBasis> {
        if ring.order == self.ring.order {
            return Ok(self.clone());
        }
        let generators = self.elements.iter().map(|f| ring.reordered(f)).collect();
        StrongBasis::new(&Ideal::new(ring, generators), cx)
    }
}
