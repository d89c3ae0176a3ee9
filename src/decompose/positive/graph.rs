//! The variables that generators give as polynomials in the others.
//!
//! The quotient does not change when they are substituted, so the components correspond one to one. Their degrees differ.

use super::piece::equations;
use super::substitution::{Substitution, image};
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::ideal::{self, Auxiliary, Presented};
use crate::poly::{Basis, Ideal, Polynomial, monomial};
use std::sync::Arc;

/// Substitutions end before the generators and the values have so many times the terms of the ideal, or a degree that has
/// risen past this one. A chain of squares would double it in each step.
const GROWTH: usize = 2;
const HIGHEST_DEGREE: u64 = 64;
/// A basis with more terms is thinned to few generators before they are substituted into.
const LONG_BASIS: usize = 500;

pub struct Graph {
    solved: Vec<Arc<Substitution>>,
    /// The ring of the variables that are left, and the other generators in it.
    pub small: Auxiliary,
    pub rest: Ideal,
}

/// A variable that occurs in one term of `f`, and is all of its monomial.
fn lone_variable(f: &Polynomial) -> Option<usize> {
    let is_alone = |&x: &usize| {
        let terms = f.monomials().iter().filter(|m| m[x] > 0);
        terms.map(monomial::degree).eq([1])
    };
    f.support().into_iter().find(is_alone)
}

fn terms(all: &[Polynomial]) -> usize {
    all.iter().map(Polynomial::len).sum()
}

fn rises_too_high(f: &Polynomial, step: &Substitution) -> bool {
    let rise =
        u64::from(f.degree_in(step.variable)).saturating_mul(step.rest.degree().saturating_sub(1));
    rise > 0 && f.degree().saturating_add(rise) > HIGHEST_DEGREE
}

impl Graph {
    /// Solves the generators of up to `longest` terms, the shortest first. One generator is always left. The `absent`
    /// variables occur in nothing that will be lowered.
    pub fn of(ideal: &Ideal, longest: usize, absent: &[usize], cx: &Context) -> Result<Graph> {
        let (ring, mut rest) = (&ideal.ring, ideal.generators.clone());
        let (mut solved, mut values): (Vec<Arc<Substitution>>, Vec<Polynomial>) =
            Default::default();
        loop {
            let short = rest.iter().filter(|f| f.len() <= longest);
            let solvable = short.filter_map(|f| Some((f, lone_variable(f)?)));
            let Some((f, x)) = solvable.min_by_key(|(f, _)| (f.len(), f.degree())) else {
                break;
            };
            let step = Substitution::new(ring, f, x);
            values.push(ring.variable(x));
            if rest.iter().chain(&values).any(|g| rises_too_high(g, &step)) {
                break;
            }
            let apply = |all: &[Polynomial]| -> Result<Vec<Polynomial>> {
                all.iter().map(|g| step.apply(ring, g, cx)).collect()
            };
            let mut next = apply(&rest)?;
            next.retain(|g| !g.is_zero());
            values = apply(&values)?;
            if next.is_empty() || terms(&next) + terms(&values) > GROWTH * terms(&ideal.generators)
            {
                break;
            }
            rest = next;
            solved.push(Arc::new(step));
        }
        let is_left =
            |x: &usize| !absent.contains(x) && solved.iter().all(|step| step.variable != *x);
        let left: Vec<usize> = (0..ring.width()).filter(is_left).collect();
        let small = Auxiliary::permuted(ring, &left)?;
        let rest = small.ideal_up(&Ideal::new(ring, rest));
        Ok(Graph {
            solved,
            small,
            rest,
        })
    }

    /// Whether an equation is not linear. A basis sets the linear ones aside anyway.
    pub fn is_curved(&self) -> bool {
        self.solved.iter().any(|step| step.rest.degree() > 1)
    }

    /// Constant multiples of the images of some polynomials.
    pub fn images(&self, all: Vec<Polynomial>, cx: &Context) -> Result<Vec<Polynomial>> {
        let image = |f: Polynomial| {
            Ok(self
                .small
                .up(&image(&self.small.base, f, &self.solved, cx)?))
        };
        all.into_iter().map(image).collect()
    }

    /// The image of an ideal that holds the solved equations.
    pub fn lower(&self, original: &Basis, cx: &Context) -> Result<Basis> {
        let generators = match original.terms() {
            ..=LONG_BASIS => original.polynomials(),
            _ => Presented::with_basis(original, &[]).few_generators(cx)?,
        };
        engine::groebner(
            &Ideal::new(&self.small.ring, self.images(generators, cx)?),
            cx,
        )
    }

    /// The ideal of the whole ring, with the solved equations.
    pub fn restore(&self, found: &Basis, cx: &Context) -> Result<Basis> {
        let ring = &self.small.base;
        let elements: Vec<Polynomial> = found
            .polynomials()
            .iter()
            .map(|f| self.small.down(f))
            .collect();
        ideal::sum(
            &Basis::from_reduced(ring, &elements),
            &equations(ring, &self.solved)?,
            cx,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::super::simplify::Simplified;
    use super::super::tests::generated;
    use super::super::{Finding, Question, embedded};
    use super::*;
    use crate::decompose::Goal;

    fn sorted(all: &[Finding], cx: &Context) -> Vec<Basis> {
        let mut all: Vec<Basis> = all
            .iter()
            .map(|one| one.primary_basis(cx).unwrap())
            .collect();
        all.sort_by(Basis::compare);
        all
    }

    #[test]
    fn a_chain_of_powers_is_solved_only_to_a_low_degree() {
        let ideal = generated("0", "x-y^4, y-z^4, z-w^5, x*w");
        let graph = Graph::of(&ideal, 2, &[], &Context::default()).unwrap();
        assert!(graph.is_curved());
        assert!(
            graph
                .rest
                .generators
                .iter()
                .all(|f| f.degree() <= HIGHEST_DEGREE)
        );
    }

    /// In the first ideals z is unused once w is solved for, and the third becomes a cone. The choice of the embedded
    /// components depends on z, and on the scale.
    #[test]
    fn embedded_components_do_not_depend_on_the_substitutions() {
        let cx = &Context::default();
        for generators in [
            "w-x*z-y*z^2, x^2*(x-y), x*y*(x-y)",
            "w-(z+1)*x-(z-1)*y, x^2, x*y",
            "w-x*z^2-y, x^2*(x*z-y^2), x*y*(x*z-y^2)",
            "w-x*y, w*(x-z), w*y, x^2*z",
        ] {
            let ideal = Presented::new(&generated("0", generators));
            ideal.basis(cx).unwrap();
            let all = Question::of(Goal::Primary).answer(&ideal, cx).unwrap();
            let (expected, minimal): (Vec<_>, Vec<_>) =
                all.into_iter().partition(|one| one.embedded);
            let graph = Graph::of(ideal.ideal(), usize::MAX, &[], cx).unwrap();
            assert!(graph.is_curved() && !expected.is_empty());
            let simplified = Simplified::of_graph(graph, cx).unwrap();
            let found =
                embedded::components(&ideal, &simplified, &minimal, true, None, cx).unwrap();
            assert!(sorted(&found, cx) == sorted(&expected, cx));
        }
    }
}
