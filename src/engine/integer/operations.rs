//! Sums, intersections, quotients and eliminations of ideals of Z[x], each by one or two strong bases.
//!
//! I ∩ J consists of the g with (0, g) in the module that (I, 0) and the (j, j) span, and I : f of those in the span of
//! (I, 0) and (f, 1).

use super::buchberger::{self, Problem};
use super::reducer::Space;
use super::{StrongBasis, problem};
use crate::context::Context;
use crate::error::Result;
use crate::field::{AnyField, Scalar};
use crate::poly::{Block, Ideal, Order, Polynomial, Ring};
use std::sync::Arc;

impl StrongBasis {
    /// The ideal with more generators.
    pub fn sum(&self, more: &[Polynomial], cx: &Context) -> Result<StrongBasis> {
        StrongBasis::solving(&self.ring, &problem(&self.ring, &self.elements, more), cx)
    }

    pub fn intersect(&self, other: &StrongBasis, cx: &Context) -> Result<StrongBasis> {
        if self.contains(other)? {
            return Ok(other.clone());
        }
        if other.contains(self)? {
            return Ok(self.clone());
        }
        let zero = &self.ring.zero();
        let first = self.elements.iter().map(|f| vector(f, zero)).collect();
        let second = other.elements.iter().map(|f| vector(f, f)).collect();
        // Multiples of a common integer lie in the kernel, and keep the coefficients there small from the start.
        let common = self.ring.constant(Scalar::from_integer(
            &self.constant().lcm(&other.constant()),
        ));
        self.kernel(vec![first, second], vec![vector(zero, &common)], cx)
    }

    pub fn intersect_all<'a>(
        ring: &Arc<Ring>,
        ideals: impl IntoIterator<Item = &'a StrongBasis>,
        cx: &Context,
    ) -> Result<StrongBasis> {
        let unit = StrongBasis::from_reduced(ring, vec![ring.one()]);
        ideals
            .into_iter()
            .try_fold(unit, |meet, ideal| meet.intersect(ideal, cx))
    }

    /// I : f.
    pub fn quotient(&self, f: &Polynomial, cx: &Context) -> Result<StrongBasis> {
        let zero = &self.ring.zero();
        let both = |g: &Polynomial| [vector(g, zero), vector(zero, g)];
        let known = self.elements.iter().flat_map(both).collect();
        self.kernel(vec![known], vec![vector(f, &self.ring.one())], cx)
    }

    /// I : f^∞.
    pub fn saturate(&self, f: &Polynomial, cx: &Context) -> Result<StrongBasis> {
        let mut found = self.clone();
        loop {
            let larger = found.quotient(f, cx)?;
            if larger == found {
                return Ok(found);
            }
            found = larger;
        }
    }

    /// The basis for a block order in which these variables come first, as polynomials of the ideal's own ring, each
    /// with its leading coefficient as a polynomial in the other variables.
    pub fn blocked(&self, first: &[usize], cx: &Context) -> Result<Vec<(Polynomial, Polynomial)>> {
        let (ring, width) = (&self.ring, self.ring.width());
        let origins: Vec<usize> = (first.iter().copied())
            .chain((0..width).filter(|x| !first.contains(x)))
            .collect();
        let sizes = [first.len(), width - first.len()]
            .into_iter()
            .filter(|&size| size > 0);
        let order = Order::new(sizes.map(Block::DegRevLex).collect(), width)?;
        let names = origins.iter().map(|&x| ring.variables[x].clone()).collect();
        let turned = Ring::new(AnyField::Rational, names, order);
        let places: Vec<_> = (0..width)
            .map(|x| origins.iter().position(|&y| y == x))
            .collect();
        let generators = self.elements.iter().map(|f| turned.renamed(f, &places));
        let found = StrongBasis::new(&Ideal::new(&turned, generators.collect()), cx)?;

        let back: Vec<_> = origins.into_iter().map(Some).collect();
        let without_first = [&vec![None; first.len()], &back[first.len()..]].concat();
        let with_coefficient = |f: &Polynomial| {
            let lead = &f.monomials().get(0)[..first.len()];
            let top = f.terms().take_while(|(m, _)| m.starts_with(lead));
            let top = turned.collect(top.map(|(m, c)| (m, c.clone())));
            (ring.renamed(f, &back), ring.renamed(&top, &without_first))
        };
        Ok(found.elements.iter().map(with_coefficient).collect())
    }

    /// The elements of the ideal that involve none of these variables.
    pub fn eliminate(&self, variables: &[usize], cx: &Context) -> Result<Ideal> {
        let gone: Vec<usize> = (0..self.ring.width())
            .filter(|x| variables.contains(x))
            .collect();
        let all = self.blocked(&gone, cx)?.into_iter().map(|(f, _)| f);
        let kept = all.filter(|f| gone.iter().all(|&x| f.degree_in(x) == 0));
        Ok(Ideal::new(&self.ring, kept.collect()))
    }

    /// The ideal of all g with (0, g) in the submodule.
    fn kernel(
        &self,
        bases: Vec<Vec<Polynomial>>,
        generators: Vec<Polynomial>,
        cx: &Context,
    ) -> Result<StrongBasis> {
        let (ring, width) = (&self.ring, self.ring.width());
        let order = Order::new([&[Block::Lex(1)], ring.order.blocks()].concat(), width + 1)?;
        let names = [&["@".to_string()], &ring.variables[..]].concat();
        let plane = Problem {
            ring: &Ring::new(AnyField::Rational, names, order),
            space: Space::Plane,
            bases,
            generators,
            divides_contents: false,
        };
        let places: Vec<_> = (0..=width).map(|x| x.checked_sub(1)).collect();
        let found = buchberger::strong_basis(&plane, cx)?;
        let second = found.iter().filter(|f| f.degree_in(0) == 0);
        let elements = second.map(|f| ring.renamed(f, &places)).collect();
        Ok(StrongBasis::from_reduced(ring, elements))
    }
}

fn vector(first: &Polynomial, second: &Polynomial) -> Polynomial {
    let mut vector = Polynomial::zero(first.monomials().width() + 1);
    for (position, f) in [(1, first), (0, second)] {
        for (m, c) in f.terms() {
            vector.push(&[&[position], m].concat(), c.clone());
        }
    }
    vector
}
