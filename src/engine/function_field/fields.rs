//! A proof that n equations in n unknowns define a field, with no basis over K(t).
//!
//! If some elements of the ideal have top forms with no common zero at a site, the quotient is finite there, once it has
//! lost its torsion. So the generic fibre is no larger than the special one. By flatness it is no smaller, if that is
//! finite. Then the quotient is free, and [`show_a_field`] applies.

use super::bases;
use super::fibres::{SITES, show_a_field};
use super::generators::{Fibre, Generators};
use super::routes::Route;
use crate::algebra::{Algebra, MAX_DEGREE};
use crate::context::Context;
use crate::engine::bound;
use crate::error::Result;
use crate::field::{FunctionField, Scalar};
use crate::groebner::{self, Polynomials};
use crate::poly::{Basis, Ideal, Polynomial, Ring, monomial};
use std::sync::Arc;

/// The work, about half a second, that may go into each attempt on equations with solutions at infinity.
const SEARCH_WORK: u64 = 1 << 29;
/// The nanoseconds that a word of a coefficient takes in arithmetic with fractions.
const WORD_WORK: u64 = 400;
/// From this degree on, the fibres cost more than a first look for a basis, which may show a product or a principal ideal.
const COSTLY_DEGREE: u64 = 100;

fn lead(f: &Polynomial) -> &[u32] {
    f.monomials().get(0)
}

/// The first steps of Buchberger's algorithm. They remove the solutions at infinity long before they give a basis.
struct Elements<'a> {
    ring: &'a Arc<Ring>,
    /// Monic, and with no leading monomial a multiple of another.
    reducers: Vec<Polynomial>,
    /// Multiples of two reducers that lead alike.
    pairs: Vec<[(Polynomial, Vec<u32>); 2]>,
    cx: &'a Context,
}

impl Elements<'_> {
    fn remainders(&self, all: &[Polynomial]) -> Result<Vec<Polynomial>> {
        let coefficients = all.iter().flat_map(Polynomial::coefficients);
        self.cx
            .budget
            .spend(WORD_WORK * coefficients.map(Scalar::words).sum::<u64>())?;
        let (domain, basis) = (
            &Polynomials(&self.ring.field),
            Basis::from_reduced(self.ring, &self.reducers),
        );
        let mut found = groebner::normal_forms(domain, &basis, all, &self.cx.budget)?;
        found.retain(|f| !f.is_zero());
        Ok(found)
    }

    fn insert(&mut self, mut waiting: Vec<Polynomial>) -> Result<()> {
        loop {
            waiting.sort_by(|f, g| self.ring.order.compare(lead(g), lead(f)));
            let Some(next) = waiting.pop() else {
                return Ok(());
            };
            let Some(f) = self.remainders(&[next])?.pop().map(|f| self.ring.monic(&f)) else {
                continue;
            };
            let is_stale = |g: &Polynomial| monomial::divides(lead(&f), lead(g));
            waiting.extend(self.reducers.extract_if(.., |g| is_stale(g)));
            self.pairs
                .retain(|pair| !pair.iter().any(|(g, _)| is_stale(g)));
            let shift = |f: &Polynomial, g: &Polynomial| -> Vec<u32> {
                lead(f)
                    .iter()
                    .zip(lead(g))
                    .map(|(a, b)| b.saturating_sub(*a))
                    .collect()
            };
            let partners = self.reducers.iter().filter(|g| shift(&f, g) != lead(g));
            self.pairs
                .extend(partners.map(|g| [(f.clone(), shift(&f, g)), (g.clone(), shift(g, &f))]));
            self.reducers.push(f);
        }
    }

    /// The remainders of the pairs of the lowest degree, unless no pair is left.
    fn next(&mut self) -> Result<Option<Vec<Polynomial>>> {
        let degree =
            |[(f, shift), _]: &[(Polynomial, Vec<u32>); 2]| f.degree() + monomial::degree(shift);
        let Some(lowest) = self.pairs.iter().map(degree).min() else {
            return Ok(None);
        };
        let mut differences = Vec::new();
        for pair in self.pairs.extract_if(.., |pair| degree(pair) == lowest) {
            let coefficients = pair.iter().flat_map(|(f, _)| f.coefficients());
            self.cx
                .budget
                .spend(WORD_WORK * coefficients.map(Scalar::words).sum::<u64>())?;
            let [left, right] = pair.map(|(f, shift)| self.ring.mul_term(&f, &shift, &Scalar::ONE));
            differences.push(self.ring.sub(&left?, &right?));
        }
        self.remainders(&differences).map(Some)
    }
}

/// Whether the top forms have no common zero at the first site that serves.
fn seems_proper(generators: &Generators, cx: &Context) -> Result<bool> {
    let first = generators.fibres(SITES, cx).next().transpose()?;
    first.map_or(Ok(false), |fibre| {
        bound::is_proper(&fibre.k, &fibre.ideal, cx)
    })
}

/// The generators, and after them elements of their ideal with which they seem proper.
fn completed<'a>(given: &Generators<'a>, cx: &Context) -> Result<Option<Generators<'a>>> {
    let (ring, mut new) = (&given.ideal.ring, given.ideal.generators.clone());
    let mut elements = Elements {
        ring,
        reducers: Vec::new(),
        pairs: Vec::new(),
        cx,
    };
    loop {
        elements.insert(new)?;
        let next = elements.next()?;
        let all = [
            &given.ideal.generators[..],
            &elements.reducers,
            next.as_deref().unwrap_or_default(),
        ];
        let Some(all) = Generators::new(given.field, &Ideal::new(ring, all.concat()), cx)? else {
            return Ok(None);
        };
        if seems_proper(&all, cx)? {
            return Ok(Some(all));
        }
        let Some(next) = next else {
            return Ok(None);
        };
        new = next;
    }
}

/// The degree that fibres of the first n generators have, if they look like those of a field. That is a proof if
/// `wants_proper` lets only the sites serve at which all generators are proper.
fn degree_of_fibres(
    generators: &Generators,
    wants_proper: bool,
    cx: &Context,
) -> Result<Option<usize>> {
    let mut degree = 0;
    let mut algebra = |fibre: Result<Fibre>| {
        let Fibre { k, mut ideal, .. } = fibre?;
        if wants_proper && !bound::is_proper(&k, &ideal, cx)? {
            return Ok(None);
        }
        ideal.generators.truncate(ideal.ring.width());
        let basis = groebner::in_fibre(&k, &ideal, &cx.silent())?;
        if basis.is_unit() || !basis.is_finite() || basis.measure().degree > MAX_DEGREE {
            return Ok(None);
        }
        let algebra = Algebra::new(&k, &basis)?.charging(&cx.budget);
        degree = algebra.degree();
        Ok(Some(algebra))
    };
    let fibres = generators
        .fibres(SITES, cx)
        .map_while(|fibre| algebra(fibre).transpose());
    Ok(show_a_field(fibres, cx)?.then_some(degree))
}

/// The degree of the quotient, if fibres show that it is a field. Large fibres give way to a cheap basis.
pub fn degree_of_field(
    field: &FunctionField,
    ideal: &Ideal,
    other_proof: Route<usize>,
    cx: &Context,
) -> Result<Option<usize>> {
    let nonzero = || ideal.generators.iter().filter(|f| !f.is_zero());
    let bezout = nonzero().try_fold(1u64, |product, f| product.checked_mul(f.degree()));
    let is_square = ideal.ring.width() > 0 && nonzero().count() == ideal.ring.width();
    if !is_square || !bezout.is_some_and(|degree| (1..=MAX_DEGREE as u64).contains(&degree)) {
        return Ok(None);
    }
    if bezout >= Some(COSTLY_DEGREE) && bases::is_cheap(ideal, cx)? {
        return Ok(None);
    }
    let Some(generators) = Generators::new(field, ideal, cx)? else {
        return Ok(None);
    };
    if seems_proper(&generators, cx)? {
        return degree_of_fibres(&generators, true, cx);
    }
    let quiet = &cx.silent();
    let guess = quiet.within(SEARCH_WORK, |cx| degree_of_fibres(&generators, false, cx))?;
    if guess.flatten().is_none() {
        return Ok(None);
    }
    match quiet
        .within(SEARCH_WORK, |cx| completed(&generators, cx))?
        .flatten()
    {
        Some(all) => degree_of_fibres(&all, true, cx),
        None => Ok(quiet.within(SEARCH_WORK, other_proof)?.flatten()),
    }
}
