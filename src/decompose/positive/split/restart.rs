//! Dead ends of the substitutions: long equations in which no variable is linear, and whose basis is out of reach.
//!
//! Whether one is met depends on early choices between variables that looked alike, so other choices often avoid it.

use super::{Branch, Outcome, Tactic};
use crate::context::Context;
use crate::error::{Error, Result};

/// A system with fewer terms is no dead end.
const LONG_SYSTEM: usize = 10_000;
/// The work, about 0.1 s, that the basis of a long system may take at first. It doubles with each restart.
const FIRST_ALLOWANCE: u64 = 100_000_000;
/// After so many restarts any work is allowed.
const RESTARTS: u32 = 6;
const DEAD_END: &str = "the substitutions have led to a dead end";

impl Branch {
    /// What the branch falls into by `Tactic::Substitute`, which starts again at each dead end.
    pub(super) fn substituting(&self, cx: &Context) -> Result<Vec<Outcome>> {
        let attempt = |restarts: u32| {
            let branch = Branch {
                restarts,
                ..self.clone()
            };
            branch.explore(Tactic::Substitute, cx)
        };
        let mut attempts = (0..RESTARTS).map(attempt);
        attempts
            .find(|outcome| !matches!(outcome, Err(Error::Limit(reason)) if reason == DEAD_END))
            .unwrap_or_else(|| attempt(RESTARTS))
    }

    pub(super) fn find_cover_or_give_up(&mut self, cx: &Context) -> Result<()> {
        if self.system.terms() < LONG_SYSTEM || self.restarts == RESTARTS {
            return self.find_cover(cx);
        }
        cx.within(FIRST_ALLOWANCE << self.restarts, |cx| self.find_cover(cx))?
            .ok_or_else(|| Error::limit(DEAD_END))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decompose::positive::tests::generated;
    use crate::ideal::Presented;

    fn branch(generators: &str) -> Branch {
        let ideal = Presented::new(&generated("32003", generators));
        Branch::new(&ideal, 0, &Context::default()).unwrap()
    }

    #[test]
    fn restarts_solve_for_other_variables() {
        let system = branch("x*y-z*w, x*z-y*w+1").system;
        let variable = |restarts| {
            Tactic::Substitute
                .pivot(&system, restarts)
                .unwrap()
                .variable
        };
        assert!((1..RESTARTS).any(|restarts| variable(restarts) != variable(0)));
    }

    #[test]
    fn a_long_system_with_a_dear_basis_is_given_up() {
        let power = |form: &str| format!("({form})^17+x^2*y^2-z^2");
        let equations = ["x+2*y+3*z+w+1", "x-y+z-2*w+3", "2*x+y-z+5*w+2"].map(power);
        let mut branch = branch(&format!("{}+w^17", equations.join("+y^16*z, ")));
        let outcome = branch.find_cover_or_give_up(&Context::default());
        assert!(matches!(outcome, Err(Error::Limit(_))));
    }
}
