//! The variables that generators give as polynomials in the others.
//!
//! The quotient does not change when they are substituted, so the components correspond one to one. Their degrees differ.

use super::piece::equations;
use super::substitution::{Substitution, image};
use crate::context::Context;
use crate::engine;
use crate::error::Result;
use crate::ideal;
use crate::poly::{Basis, Ideal, Polynomial, monomial};
use std::sync::Arc;

/// Substitutions end before the generators have so many times their terms.
const GROWTH: usize = 2;

pub struct Graph {
    solved: Vec<Arc<Substitution>>,
    /// The other generators, in which those variables no longer occur.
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

impl Graph {
    /// Solves the generators of up to `longest` terms, the shortest first. One generator is always left.
    pub fn of(ideal: &Ideal, longest: usize, cx: &Context) -> Result<Graph> {
        let (ring, mut rest, mut solved) = (&ideal.ring, ideal.generators.clone(), Vec::new());
        loop {
            let short = rest.iter().filter(|f| f.len() <= longest);
            let solvable = short.filter_map(|f| Some((f, lone_variable(f)?)));
            let Some((f, x)) = solvable.min_by_key(|(f, _)| (f.len(), f.degree())) else {
                break;
            };
            let step = Substitution::new(ring, f, x);
            let images = rest.iter().map(|g| step.apply(ring, g, cx));
            let mut next: Vec<Polynomial> = images.collect::<Result<_>>()?;
            next.retain(|g| !g.is_zero());
            if next.is_empty() || terms(&next) > GROWTH * terms(&ideal.generators) {
                break;
            }
            rest = next;
            solved.push(Arc::new(step));
        }
        let rest = Ideal::new(ring, rest);
        Ok(Graph { solved, rest })
    }

    /// Whether an equation is not linear. A basis sets the others aside anyway.
    pub fn is_curved(&self) -> bool {
        self.solved.iter().any(|step| step.rest.degree() > 1)
    }

    pub fn solves(&self, x: usize) -> bool {
        self.solved.iter().any(|step| step.variable == x)
    }

    /// Multiples of some polynomials by constants, after the substitutions.
    pub fn images(&self, all: Vec<Polynomial>, cx: &Context) -> Result<Vec<Polynomial>> {
        let image = |f: Polynomial| image(&self.rest.ring, f, &self.solved, cx);
        all.into_iter().map(image).collect()
    }

    /// The image of an ideal that holds the solved equations.
    pub fn lower(&self, original: &Basis, cx: &Context) -> Result<Basis> {
        let images = self.images(original.polynomials(), cx)?;
        engine::groebner(&Ideal::new(original.ring(), images), cx)
    }

    /// The ideal with the solved equations.
    pub fn restore(&self, found: &Basis, cx: &Context) -> Result<Basis> {
        ideal::sum(found, &equations(found.ring(), &self.solved)?, cx)
    }
}

#[cfg(test)]
mod tests {
    use super::super::simplify::Simplified;
    use super::super::tests::generated;
    use super::super::{Finding, Question, embedded};
    use super::*;
    use crate::decompose::Goal;
    use crate::ideal::Presented;

    fn sorted(all: &[Finding], cx: &Context) -> Vec<Basis> {
        let mut all: Vec<Basis> = all
            .iter()
            .map(|one| one.primary_basis(cx).unwrap())
            .collect();
        all.sort_by(Basis::compare);
        all
    }

    /// In the first ideal z is unused once w is solved for, and the second becomes a cone. The choice of the embedded
    /// components depends on z, and on the scale.
    #[test]
    fn embedded_components_do_not_depend_on_the_substitutions() {
        let cx = &Context::default();
        for generators in [
            "w-x*z-y*z^2, x^2*(x-y), x*y*(x-y)",
            "w-x*z^2-y, x^2*(x*z-y^2), x*y*(x*z-y^2)",
            "w-x*y, w*(x-z), w*y, x^2*z",
        ] {
            let ideal = Presented::new(&generated("0", generators));
            ideal.basis(cx).unwrap();
            let all = Question::of(Goal::Primary).answer(&ideal, cx).unwrap();
            let (expected, minimal): (Vec<_>, Vec<_>) =
                all.into_iter().partition(|one| one.embedded);
            let graph = Graph::of(ideal.ideal(), usize::MAX, cx).unwrap();
            assert!(graph.is_curved() && !expected.is_empty());
            let simplified = Simplified::of_graph(graph, cx).unwrap();
            let found =
                embedded::components(&ideal, &simplified, &minimal, true, None, cx).unwrap();
            assert!(sorted(&found, cx) == sorted(&expected, cx));
        }
    }
}
