//! The equidimensional hull: the intersection of the primary components of top dimension, found without their primes.
//!
//! Two routes take turns. If C is a complete intersection inside I of the same codimension, the hull is C : (C : I)
//! (Peskine and Szpiro; Eisenbud, Huneke and Vasconcelos). And the contraction of I from K(u), for a largest independent
//! set u, holds those top components on which u is independent (Gianni, Trager and Zacharias), while the degree tells
//! whether others are left.

use crate::context::Context;
use crate::decompose::positive::is_shown_unmixed;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::ideal::{self, Localized, Presented};
use crate::poly::{Basis, Measure, Polynomial};
use crate::race::race;
use crate::random::Purpose;
use rug::Integer;
use std::slice;

/// How many independent sets are compared before one is chosen.
const SETS_COMPARED: usize = 24;
/// How many combinations of generators may fail to raise the codimension. Over a small field all of them can.
const FAILED_COMBINATIONS: usize = 8;
/// The size of the coefficients of a combination. Few values do harm, and small ones keep the bases short.
const SPREAD: u32 = 8;

#[derive(Clone, Copy, Debug)]
pub(super) enum Route {
    IndependentSets,
    Linkage,
}

/// The hull of a proper ideal.
pub fn hull(ideal: &Presented, cx: &Context) -> Result<Basis> {
    let basis = ideal.basis(cx)?;
    let is_complete_intersection = ideal.generators().len() as i64 == codimension(basis);
    if is_complete_intersection || is_shown_unmixed(basis, cx)? {
        return Ok(basis.clone());
    }
    let routes = [Route::IndependentSets, Route::Linkage];
    race(&routes, cx, |route, cx| route.hull(ideal, cx))
}

impl Route {
    pub(super) fn hull(self, ideal: &Presented, cx: &Context) -> Result<Basis> {
        match self {
            Route::IndependentSets => by_independent_sets(ideal.basis(cx)?, cx),
            Route::Linkage => by_linkage(ideal, cx),
        }
    }
}

fn codimension(ideal: &Basis) -> i64 {
    ideal.ring().width() as i64 - ideal.measure().dimension
}

/// The ideals in `open` share out the top components that are not yet in `unmixed`, and their degrees only fall.
fn by_independent_sets(ideal: &Basis, cx: &Context) -> Result<Basis> {
    let (mut open, mut unmixed) = (vec![ideal.clone()], Vec::new());
    while let Some(mut rest) = open.pop() {
        let sets = rest.independent_sets(SETS_COMPARED).into_iter();
        // The more of the degree lies over u, the less is left to the leading coefficients.
        let independent = sets.max_by_key(|set| rest.degree_over(set));
        let denominators = match ideal::is_free(&rest) {
            true => Vec::new(),
            false => Localized::new(&rest, &independent.unwrap_or_default(), cx)?.denominators()?,
        };
        for h in &denominators {
            let saturation = ideal::saturate(&rest, h, cx)?;
            let mut lost = rest.measure();
            lost.degree -= saturation.measure().degree;
            if !lost.degree.is_zero() {
                open.push(with_power(&rest, h, &lost, cx)?);
            }
            rest = saturation;
        }
        unmixed.push(rest);
    }
    ideal::intersect_all(ideal.ring(), &unmixed, cx)
}

/// I + (h^s), for an s so large that the sum keeps whole those top components on which h vanishes. They have this measure.
fn with_power(ideal: &Basis, h: &Polynomial, measure: &Measure, cx: &Context) -> Result<Basis> {
    let mut power = h.clone();
    loop {
        let sum = ideal::sum(ideal, slice::from_ref(&power), cx)?;
        if sum.measure() == *measure {
            return Ok(sum);
        }
        power = ideal.ring().mul(&power, &power)?;
    }
}

/// Where no complete intersection is found, the other route stands in, so that neither ever gives up.
fn by_linkage(ideal: &Presented, cx: &Context) -> Result<Basis> {
    let degree = ideal.basis(cx)?.measure().degree;
    let Some(inner) = complete_intersection(ideal, cx)? else {
        return by_independent_sets(ideal.basis(cx)?, cx);
    };
    let linked_degree = inner.measure().degree - &degree;
    let linked = link(&inner, ideal.generators(), &linked_degree, cx)?;
    link(&inner, &linked.polynomials(), &degree, cx)
}

/// C : J, which has this degree. Every C : f is unmixed, so the intersection is complete as soon as it has that degree.
fn link(inner: &Basis, generators: &[Polynomial], degree: &Integer, cx: &Context) -> Result<Basis> {
    let mut found = Basis::unit(inner.ring());
    let outside = generators.iter().zip(ideal::members(inner, generators)?);
    for (f, _) in outside.filter(|(_, is_member)| !is_member) {
        if found.measure().degree == *degree {
            break;
        }
        found = ideal::intersect(&found, &ideal::quotient(inner, f, cx)?, cx)?;
    }
    match found.measure().degree == *degree {
        true => Ok(found),
        false => Err(Error::internal(
            "the degrees of linked ideals do not add up",
        )),
    }
}

/// As many elements of the ideal as its codimension, which have that codimension. Generators serve as far as they can.
pub(super) fn complete_intersection(ideal: &Presented, cx: &Context) -> Result<Option<Basis>> {
    let (ring, wanted) = (ideal.ring(), codimension(ideal.basis(cx)?));
    let mut generators = ideal.generators().to_vec();
    generators.sort_by_key(|f| (f.degree(), f.len()));
    let (mut found, mut unused) = (Basis::from_reduced(ring, &[]), Vec::new());
    // Adds the element if it raises the codimension, and says whether it did.
    let extend = |found: &mut Basis, f: &Polynomial| -> Result<bool> {
        let sum = ideal::sum(found, slice::from_ref(f), cx)?;
        let is_regular = codimension(&sum) > codimension(found);
        if is_regular {
            *found = sum;
        }
        Ok(is_regular)
    };
    for f in &generators {
        if codimension(&found) < wanted && !extend(&mut found, f)? {
            unused.push(f);
        }
    }
    let (mut rng, mut failures) = (cx.rng(Purpose::Linkage), 0);
    while codimension(&found) < wanted {
        if failures == FAILED_COMBINATIONS {
            return Ok(None);
        }
        let terms = unused
            .iter()
            .map(|f| ring.scale(f, &ring.field.random(&mut rng, SPREAD)));
        let combination = terms.fold(ring.zero(), |sum, term| ring.add(&sum, &term));
        failures += usize::from(combination.is_zero() || !extend(&mut found, &combination)?);
    }
    Ok(Some(found))
}
