//! The default route in positive dimension: answer the easy kinds at once, and otherwise go by the minimal primes.
//!
//! The basis of the whole ideal is used if it is known. It is computed only where the answer is that basis, or where
//! embedded primes must be looked for.

use super::finding::{Finding, Listener, Primary, tell};
use super::primes::Search;
use super::simplify::Simplified;
use super::{embedded, minimal_components, monomial, unmixed};
use crate::context::{Context, Stage};
use crate::decompose::Goal;
use crate::error::Result;
use crate::ideal::{self, Presented};
use crate::poly::{Basis, Polynomial, factor};

/// What is asked of an ideal.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub goal: Goal,
    /// Whether the primes need their bases, or only generators.
    pub wants_bases: bool,
    pub listener: Listener<'a>,
}

impl Question<'_> {
    /// The question for bases, with nobody listening.
    pub fn of(goal: Goal) -> Question<'static> {
        Question {
            goal,
            wants_bases: true,
            listener: None,
        }
    }

    /// The components that the goal asks for, in no particular order.
    pub fn answer(self, ideal: &Presented, cx: &Context) -> Result<Vec<Finding>> {
        match ideal.known_basis() {
            Some(basis) => self.with_basis(ideal, basis, cx),
            None => self.by_splitting(ideal, cx),
        }
    }

    /// The same by splitting the generators, whether or not the basis is known.
    pub fn by_splitting(self, ideal: &Presented, cx: &Context) -> Result<Vec<Finding>> {
        self.complete(ideal, self.minimal_primes(ideal, cx)?, cx)
    }

    fn minimal_primes(self, ideal: &Presented, cx: &Context) -> Result<Vec<Finding>> {
        Search {
            ideal,
            wants_bases: self.wants_bases,
            listener: self.listener,
        }
        .above(0, cx)
    }

    /// The same from the minimal primes.
    pub fn complete(
        self,
        ideal: &Presented,
        minimal: Vec<Finding>,
        cx: &Context,
    ) -> Result<Vec<Finding>> {
        // The unit ideal has no primes, and passes as a complete intersection.
        if self.goal == Goal::Primes || unmixed::is_complete_intersection(ideal, &minimal) {
            return self.without_embedded(ideal, None, minimal, cx);
        }
        cx.stage(Stage {
            name: "basis of the ideal",
            open: 1,
            found: minimal.len(),
        });
        let simplified = match ideal.known_basis() {
            Some(basis) => Simplified::new(basis, ideal.generators(), cx)?,
            None => Simplified::from_generators(ideal, cx)?,
        };
        self.easy_answer(&simplified, cx)?
            .map_or_else(|| self.with_embedded(ideal, &simplified, minimal, cx), Ok)
    }

    /// The answer for an ideal with this basis. The minimal primes are looked for in the fewest variables.
    fn with_basis(self, ideal: &Presented, basis: &Basis, cx: &Context) -> Result<Vec<Finding>> {
        if basis.is_unit() {
            return Ok(Vec::new());
        }
        let (simplified, quiet) = (
            &Simplified::new(basis, ideal.generators(), cx)?,
            &cx.silent(),
        );
        if let Some(found) = self.easy_answer(simplified, cx)? {
            return Ok(found);
        }
        let relay =
            |found: &Finding| tell(self.listener, &simplified.restore_finding(found, quiet)?);
        let inner = Question {
            listener: self.listener.and(Some(&relay)),
            ..self
        };
        let minimal = inner.minimal_primes(&simplified.presented(), cx)?;
        self.with_embedded(
            ideal,
            simplified,
            simplified.restore_all(&minimal, quiet)?,
            cx,
        )
    }

    fn easy_answer(self, simplified: &Simplified, cx: &Context) -> Result<Option<Vec<Finding>>> {
        let found = easy_components(simplified, self.goal, cx)?;
        // Whether a linear equation leaves monomials depends on the variable that it is solved for. The choice of an
        // embedded component must not.
        let is_chosen = |one: &Finding| one.embedded && self.goal == Goal::Primary;
        found
            .filter(|found| simplified.was_monomial || !found.iter().any(is_chosen))
            .map(|found| simplified.restore_all(&found, &cx.silent()))
            .transpose()
    }

    /// The answer, where it has only minimal primes.
    fn without_embedded(
        self,
        ideal: &Presented,
        simplified: Option<&Simplified>,
        mut found: Vec<Finding>,
        cx: &Context,
    ) -> Result<Vec<Finding>> {
        if self.goal != Goal::Primary {
            return Ok(found);
        }
        // An unmixed ideal with one prime is its own component.
        if let [only] = &mut found[..]
            && matches!(only.primary, Primary::Unknown)
        {
            let quiet = &cx.silent();
            let primary = match simplified {
                Some(simplified) => simplified.restore(&simplified.ideal, quiet)?,
                None => ideal.basis(quiet)?.clone(),
            };
            only.primary = Finding::component(primary, only.prime.basis(quiet)?, false).primary;
            tell(self.listener, only)?;
        }
        minimal_components::fill(ideal, simplified, &mut found, self.listener, cx)?;
        Ok(found)
    }

    /// The answer from the minimal primes, where the ideal has a basis in the simplified ring.
    fn with_embedded(
        self,
        ideal: &Presented,
        simplified: &Simplified,
        mut found: Vec<Finding>,
        cx: &Context,
    ) -> Result<Vec<Finding>> {
        let (basis, quiet) = (&simplified.ideal, &cx.silent());
        if unmixed::has_squarefree_leading_ideal(basis) {
            found
                .iter_mut()
                .for_each(|found| found.primary = Primary::Prime);
            return Ok(found);
        }
        let is_proper = || {
            let codimension = basis.ring().width() as i64 - basis.measure().dimension;
            simplified.generators.len() as i64 == codimension
        };
        if self.goal == Goal::Primes
            || unmixed::is_equidimensional(&found)
                && (is_proper() || unmixed::is_shown_unmixed(basis, quiet)?)
        {
            return self.without_embedded(ideal, Some(simplified), found, cx);
        }
        minimal_components::fill(ideal, Some(simplified), &mut found, self.listener, cx)?;
        let wants_primary = self.goal == Goal::Primary;
        let embedded =
            embedded::components(ideal, simplified, &found, wants_primary, self.listener, cx)?;
        found.extend(embedded);
        Ok(found)
    }
}

/// The components of a monomial, principal or zero-dimensional ideal.
fn easy_components(
    simplified: &Simplified,
    goal: Goal,
    cx: &Context,
) -> Result<Option<Vec<Finding>>> {
    let (ideal, ring) = (&simplified.ideal, simplified.ideal.ring());
    let principal = |f: Polynomial| Basis::from_reduced(ring, &[f]);
    Ok(Some(if ideal::is_monomial(ideal) && goal == Goal::Primes {
        monomial::minimal_primes(ideal)
            .iter()
            .map(Finding::minimal)
            .collect()
    } else if ideal::is_monomial(ideal) {
        let parts = monomial::components(ideal).into_iter();
        parts
            .map(|part| Finding::component(part.primary, &part.prime, part.embedded))
            .collect()
    } else if ideal.len() == 1 {
        let component = |(f, e): (Polynomial, u32)| match goal {
            Goal::Primary => Ok(Finding::component(
                principal(ring.pow(&f, e)?),
                &principal(f),
                false,
            )),
            Goal::Primes | Goal::Associated => Ok(Finding::minimal(&principal(f))),
        };
        factor::factor(ring, &ideal.polynomial(0))?
            .into_iter()
            .map(component)
            .collect::<Result<_>>()?
    } else if ideal.is_finite() {
        super::finite_components(ideal, &simplified.generators, cx)?
    } else {
        return Ok(None);
    }))
}
