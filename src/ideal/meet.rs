//! M ∩ Q₁ ∩ … ∩ Q_r, for ideals that all contain a known ideal I.
//!
//! It is I and the kernel of the map from M/I to the sum of the R/Q_i. That takes one run of F4 on a module of rank r + 1,
//! which starts from the bases of I and the Q_i, and so finds only what the result has beyond I.

use super::{Auxiliary, is_homogeneous, is_leading};
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::groebner::Hints;
use crate::poly::{Basis, HilbertSeries, Polynomial};

/// The elements of the basis of a larger ideal that generate it together with the smaller one.
pub fn beyond(inner: &Basis, outer: &Basis) -> Vec<Polynomial> {
    let leads = outer.leading_monomials().enumerate();
    leads
        .filter(|(_, lead)| !is_leading(inner, lead))
        .map(|(i, _)| outer.polynomial(i))
        .collect()
}

/// The intersection of `outer` with the components. It and they must contain `inner`.
pub fn intersect_above(
    inner: &Basis,
    outer: &Basis,
    components: &[Basis],
    cx: &Context,
) -> Result<Basis> {
    let (base, rank) = (inner.ring(), components.len() + 1);
    let module = Auxiliary::with_tags(base, rank)?;
    let added = beyond(inner, outer);
    let known: usize = components.iter().chain([inner]).map(Basis::terms).sum();
    let terms = known + rank * added.iter().map(Polynomial::len).sum::<usize>();
    cx.budget.spend((terms * module.ring.width()) as u64)?;
    let mut vectors = Vec::new();
    for (position, ideal) in components.iter().chain([inner]).enumerate() {
        let placed = |f: &Polynomial| module.vector([(position, f)]);
        vectors.extend(ideal.polynomials().iter().map(placed));
    }
    let weights = [vec![0; rank], vec![1; base.width()]].concat();
    let is_graded = components.iter().chain([inner, outer]).all(is_homogeneous);
    // The last summand is R/I at first, and the diagonal takes a copy of M/I away.
    let series = |last: &Basis| {
        let add = |sum: HilbertSeries, q: &Basis| sum.plus(0, &q.hilbert_series());
        is_graded.then(|| components.iter().fold(last.hilbert_series(), add))
    };
    let hints = Hints {
        known_series: series(inner),
        series: series(outer).map(|series| series.with_weights(weights.clone())),
        weights: Some(weights),
        rank,
        eliminated: rank - 1,
        ..Hints::known(vectors.len())
    };
    let diagonal = |g: &Polynomial| module.vector((0..rank).map(|position| (position, g)));
    vectors.extend(added.iter().map(diagonal));
    let is_common = |found: &Basis| {
        let elements = found.polynomials();
        for ideal in components.iter().chain([outer]) {
            if !engine::contains(ideal, &elements, cx)? {
                return Ok(false);
            }
        }
        Ok(true)
    };
    module.eliminate(vectors, &hints, Some(&is_common), cx)
}
