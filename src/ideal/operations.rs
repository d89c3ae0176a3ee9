//! Elimination, and the operations that reduce to it: intersection, quotient and saturation.
//!
//! I ∩ J consists of the g with (0, g) in the module that (I, 0) and the (j, j) span, and I : f of those in the span of
//! (I, 0) and (f, 1). I : f^∞ is what I + (tf - 1) has without t (Gianni, Trager and Zacharias, section 3).
//! A homogeneous ideal is saturated by a variable through degrevlex with that variable last (Bayer).

use super::auxiliary::{Auxiliary, block};
use super::special::is_shown_regular;
use super::{contains, graded, is_homogeneous};
use crate::budget::Budget;
use crate::context::Context;
use crate::engine::{self, Membership};
use crate::error::Result;
use crate::groebner::Hints;
use crate::poly::{Basis, HilbertSeries, Ideal, Polynomial, Ring};
use std::cell::Cell;
use std::ops::Range;
use std::sync::Arc;

/// A basis with fewer terms is saturated as soon as it is tested for a zero divisor.
const TESTED_TERMS: usize = 100;
/// The powers of an element that are tried on each candidate for a saturation.
const FIRST_POWERS: u32 = 32;
/// The work that higher powers may take on the first candidate: a few milliseconds.
const FIRST_ALLOWANCE: u64 = 1 << 22;

/// The elements of the ideal that involve none of these variables, as an ideal of the whole ring.
pub fn eliminate(ideal: &Ideal, variables: &[usize], cx: &Context) -> Result<Basis> {
    let base = graded(&ideal.ring);
    let (gone, kept): (Vec<usize>, Vec<usize>) =
        (0..base.width()).partition(|x| variables.contains(x));
    let count = gone.len();
    let auxiliary = Auxiliary::new(&base, &[block(gone), block(kept)])?;
    auxiliary.eliminate(
        auxiliary.ideal_up(ideal).generators,
        &Hints {
            eliminated: count,
            ..Hints::default()
        },
        None,
        cx,
    )
}

/// The free module of rank two, as linear forms in two new variables.
struct Plane(Auxiliary);

impl Plane {
    fn new(ring: &Arc<Ring>) -> Result<Plane> {
        Auxiliary::with_tags(ring, 2).map(Plane)
    }

    fn vector(&self, first: &Polynomial, second: &Polynomial) -> Polynomial {
        self.0.vector([(0, first), (1, second)])
    }

    /// The ideal of all g with (0, g) in the submodule. `shift` is the degree of (0, 1), and `series` has those of the
    /// quotients by the first known range and by the whole submodule, if this is homogeneous.
    fn kernel(
        &self,
        vectors: Vec<Polynomial>,
        known: Vec<Range<usize>>,
        shift: u64,
        series: Option<(HilbertSeries, HilbertSeries)>,
        test: Membership,
        cx: &Context,
    ) -> Result<Basis> {
        let weights: Vec<u64> = [0, shift]
            .into_iter()
            .chain(vec![1; self.0.base.width()])
            .collect();
        let (known_series, series) = series.unzip();
        self.0.eliminate(
            vectors,
            &Hints {
                series: series.map(|series| series.with_weights(weights.clone())),
                known_series,
                weights: Some(weights),
                known,
                rank: 2,
                eliminated: 1,
                last_degree: None,
            },
            Some(test),
            cx,
        )
    }
}

pub fn intersect(a: &Basis, b: &Basis, cx: &Context) -> Result<Basis> {
    if contains(a, b)? {
        return Ok(b.clone());
    }
    if contains(b, a)? {
        return Ok(a.clone());
    }
    let (a, b) = if a.terms() < b.terms() {
        (b, a)
    } else {
        (a, b)
    };
    let (plane, zero) = (Plane::new(a.ring())?, a.ring().zero());
    let mut vectors: Vec<Polynomial> = a
        .polynomials()
        .iter()
        .map(|f| plane.vector(f, &zero))
        .collect();
    vectors.extend(b.polynomials().iter().map(|f| plane.vector(f, f)));
    // In the basis (1, 0) and (1, 1), the quotient is the sum of those by the two ideals.
    let series = (is_homogeneous(a) && is_homogeneous(b)).then(|| {
        let free = Basis::from_reduced(a.ring(), &[]);
        [&free, b]
            .map(|second| a.hilbert_series().plus(0, &second.hilbert_series()))
            .into()
    });
    let is_common = |found: &Basis| {
        let elements = found.polynomials();
        Ok(engine::contains(a, &elements, cx)? && engine::contains(b, &elements, cx)?)
    };
    plane.kernel(
        vectors,
        vec![0..a.len(), a.len()..a.len() + b.len()],
        0,
        series,
        &is_common,
        cx,
    )
}

/// The intersection of any number of ideals, along a balanced tree whose branches run in parallel.
pub fn intersect_all(ring: &Arc<Ring>, ideals: &[Basis], cx: &Context) -> Result<Basis> {
    match ideals {
        [] => Ok(Basis::unit(ring)),
        [only] => Ok(only.clone()),
        _ => {
            let (left, right) = ideals.split_at(ideals.len() / 2);
            let (left, right) = rayon::join(
                || intersect_all(ring, left, cx),
                || intersect_all(ring, right, cx),
            );
            intersect(&left?, &right?, cx)
        }
    }
}

/// Whether `f` is visibly no zero divisor: its leading monomial is none modulo the leading ideal.
fn is_plainly_regular(ideal: &Basis, f: &Polynomial) -> bool {
    let coprime = |a: &[u32], b: &[u32]| a.iter().zip(b).all(|(&a, &b)| a == 0 || b == 0);
    f.leading()
        .is_some_and(|(m, _)| ideal.leading_monomials().all(|lead| coprime(lead, m)))
}

/// The same, or else by a Hilbert series modulo a prime. That costs far less than a saturation which changes nothing.
fn is_soon_regular(ideal: &Basis, f: &Polynomial, cx: &Context) -> Result<bool> {
    Ok(is_plainly_regular(ideal, f)
        || ideal.terms() >= TESTED_TERMS && is_shown_regular(ideal, f, cx)?)
}

/// I : f.
pub fn quotient(ideal: &Basis, f: &Polynomial, cx: &Context) -> Result<Basis> {
    let ring = ideal.ring();
    if f.is_zero() {
        return Ok(Basis::unit(ring));
    }
    if is_plainly_regular(ideal, f) {
        return Ok(ideal.clone());
    }
    let (plane, zero) = (Plane::new(ring)?, ring.zero());
    let is_in_quotient = |found: &Basis| {
        let products = found.polynomials().into_iter().map(|g| ring.mul(f, &g));
        engine::contains(ideal, &products.collect::<Result<Vec<_>>>()?, cx)
    };
    let both = |g: &Polynomial| [plane.vector(g, &zero), plane.vector(&zero, g)];
    let vectors = ideal
        .polynomials()
        .iter()
        .flat_map(both)
        .chain([plane.vector(f, &ring.one())])
        .collect();
    plane.kernel(
        vectors,
        Hints::known(2 * ideal.len()).known,
        f.degree(),
        // The vector (f, 1) takes the second position away.
        is_homogeneous(ideal).then(|| {
            let series = ideal.hilbert_series();
            (series.clone().plus(f.degree(), &series), series)
        }),
        &is_in_quotient,
        cx,
    )
}

/// The nonzero normal forms of the products of some polynomials with the power `limit` of `f`.
pub(super) fn unabsorbed(
    ideal: &Basis,
    mut rest: Vec<Polynomial>,
    f: &Polynomial,
    limit: u32,
    budget: &Budget,
) -> Result<Vec<Polynomial>> {
    for _ in 0..limit {
        if rest.is_empty() {
            break;
        }
        let products = rest.iter().map(|g| ideal.ring().mul(f, g));
        rest = engine::normal_forms_within(ideal, &products.collect::<Result<Vec<_>>>()?, budget)?;
        rest.retain(|g| !g.is_zero());
    }
    Ok(rest)
}

/// I : J.
pub fn quotient_by_ideal(ideal: &Basis, divisor: &Basis, cx: &Context) -> Result<Basis> {
    let parts: Result<Vec<Basis>> = divisor
        .polynomials()
        .iter()
        .map(|f| quotient(ideal, f, cx))
        .collect();
    intersect_all(ideal.ring(), &parts?, cx)
}

/// I : f^∞.
pub fn saturate(ideal: &Basis, f: &Polynomial, cx: &Context) -> Result<Basis> {
    if is_plainly_regular(ideal, f) {
        return Ok(ideal.clone());
    }
    if f.len() == 1 && is_homogeneous(ideal) {
        let m = f.monomials().get(0);
        let mut variables = (0..m.len()).rev().filter(|&x| m[x] > 0);
        return variables.try_fold(ideal.clone(), |ideal, x| saturate_homogeneous(ideal, x, cx));
    }
    if is_soon_regular(ideal, f, cx)? {
        return Ok(ideal.clone());
    }
    let auxiliary = Auxiliary::with_tags(ideal.ring(), 1)?;
    let ring = &auxiliary.ring;
    let mut generators = auxiliary.all_up(ideal);
    generators.push(ring.sub(&ring.mul(&ring.variable(0), &auxiliary.up(f))?, &ring.one()));
    // No power is known in advance, and none absorbs a wrong candidate. So the higher powers get an allowance of work,
    // which doubles with each refusal as the work of the lift does.
    let allowance = Cell::new(FIRST_ALLOWANCE);
    let test = |found: &Basis| {
        let rest = unabsorbed(ideal, found.polynomials(), f, FIRST_POWERS, &cx.budget)?;
        if rest.is_empty() {
            return Ok(true);
        }
        let work = allowance.replace(allowance.get().saturating_mul(2));
        let rest = cx.within(work, |cx| unabsorbed(ideal, rest, f, u32::MAX, &cx.budget))?;
        Ok(rest.is_some_and(|rest| rest.is_empty()))
    };
    auxiliary.eliminate(
        generators,
        &Hints {
            eliminated: 1,
            ..Hints::known(ideal.len())
        },
        Some(&test),
        cx,
    )
}

/// The saturation by a product, one factor after another.
pub fn saturate_by_each(ideal: Basis, factors: &[Polynomial], cx: &Context) -> Result<Basis> {
    factors
        .iter()
        .try_fold(ideal, |ideal, f| saturate(&ideal, f, cx))
}

/// Under degrevlex, the last variable divides a form as often as it divides its leading monomial.
fn saturate_homogeneous(ideal: Basis, x: usize, cx: &Context) -> Result<Basis> {
    let ring = ideal.ring();
    if is_soon_regular(&ideal, &ring.variable(x), cx)? {
        return Ok(ideal);
    }
    let last = ring.width() - 1;
    let auxiliary = Auxiliary::new(ring, &[block((0..=last).filter(|&y| y != x).chain([x]))])?;
    let turned = auxiliary.basis_up(&ideal, cx)?;
    if turned.leading_monomials().all(|m| m[last] == 0) {
        return Ok(ideal);
    }
    let divided = turned.polynomials().into_iter().map(|f| {
        let power = f.monomials().get(0)[last];
        let lower = |m: &[u32]| [&m[..last], &[m[last] - power]].concat();
        auxiliary
            .ring
            .collect(f.terms().map(|(m, c)| (lower(m), c.clone())))
    });
    auxiliary.basis_down(
        &engine::interreduced(&auxiliary.ring, divided.collect(), cx)?,
        cx,
    )
}

/// I : J^∞.
pub fn saturate_by_ideal(ideal: &Basis, divisor: &Basis, cx: &Context) -> Result<Basis> {
    let parts: Result<Vec<Basis>> = divisor
        .polynomials()
        .iter()
        .map(|f| saturate(ideal, f, cx))
        .collect();
    intersect_all(ideal.ring(), &parts?, cx)
}
