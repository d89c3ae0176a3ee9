//! Sums and quotients that are computed only up to some degree.
//!
//! All that they give are elements of the true results. The high degrees, which cost the most, mostly belong to components
//! of a low dimension.

use super::Auxiliary;
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::field::Scalar;
use crate::groebner::Hints;
use crate::poly::{Basis, Ideal, Polynomial};

/// With fewer terms to an element, a Hilbert series costs more than the rows that it spares.
const GUIDED_TERMS: usize = 12;

/// Elements of an ideal under degrevlex. If it is homogeneous, they are its basis up to `degree`.
pub struct Truncated {
    pub elements: Ideal,
    pub degree: u64,
}

fn up_to(all: &[Polynomial], degree: u64) -> impl Iterator<Item = &Polynomial> {
    all.iter().filter(move |f| f.degree() <= degree)
}

impl Truncated {
    /// The ideal with more generators, unless the field or the coefficients make that dear.
    pub fn sum(
        ideal: &Basis,
        more: &[Polynomial],
        degree: u64,
        cx: &Context,
    ) -> Result<Option<Truncated>> {
        let mut all = ideal.polynomials();
        all.retain(|f| f.degree() <= degree);
        let hints = Hints {
            last_degree: Some(degree),
            ..Hints::known(all.len())
        };
        all.extend_from_slice(more);
        let found = engine::elements(&Ideal::new(ideal.ring(), all), &hints, cx)?;
        Ok(found.map(|all| Truncated {
            elements: Ideal::new(ideal.ring(), all),
            degree,
        }))
    }

    /// I + (f), and elements of I : f, on the same terms. The degree of `f` must not pass the limit.
    pub fn sum_and_quotient(
        &self,
        f: &Polynomial,
        cx: &Context,
    ) -> Result<Option<(Truncated, Ideal)>> {
        let Ideal { ring, generators } = &self.elements;
        let (plane, shift) = (Auxiliary::with_tags(ring, 2)?, f.degree());
        let low = || up_to(generators, self.degree - shift);
        let first = generators.iter().map(|g| plane.vector([(0, g)]));
        let mut vectors: Vec<Polynomial> =
            first.chain(low().map(|g| plane.vector([(1, g)]))).collect();
        let weights = [vec![0, shift], vec![1; ring.width()]].concat();
        // Only the difference of the two series counts. The vector (f, 1) takes the second position away.
        let leads: Vec<Polynomial> = low()
            .map(|g| ring.term(g.monomials().get(0), Scalar::ONE))
            .collect();
        let terms: usize = generators.iter().map(Polynomial::len).sum();
        let is_guided = terms >= GUIDED_TERMS * generators.len() && self.elements.is_homogeneous();
        let second = is_guided.then(|| {
            Basis::from_reduced(ring, &leads)
                .hilbert_series()
                .shifted(shift)
        });
        let hints = Hints {
            series: second
                .as_ref()
                .map(|own| own.minus(own).with_weights(weights.clone())),
            known_series: second,
            weights: Some(weights),
            rank: 2,
            last_degree: Some(self.degree),
            ..Hints::known(vectors.len())
        };
        vectors.push(plane.vector([(0, f), (1, &ring.one())]));
        let Some(found) = engine::elements(&Ideal::new(&plane.ring, vectors), &hints, cx)? else {
            return Ok(None);
        };
        let mut positions = [Vec::new(), Vec::new()];
        for vector in found {
            let position = vector.monomials().get(0)[1];
            let mut coordinate = ring.zero();
            for (m, c) in vector.terms().take_while(|(m, _)| m[1] == position) {
                coordinate.push(&m[2..], c.clone());
            }
            positions[position as usize].push(coordinate);
        }
        let [elements, quotient] = positions.map(|all| Ideal::new(ring, all));
        let degree = self.degree;
        Ok(Some((Truncated { elements, degree }, quotient)))
    }
}
