//! A branch that no factor and no substitution takes apart: slices prove it prime, or its generic fibre is decomposed.

use super::cover::{Cover, away_from};
use super::{Branch, Outcome, Tactic, explore_all};
use crate::context::Context;
use crate::decompose::positive::{fibre, primes, slice, unmixed};
use crate::error::Result;
use crate::ideal::{self, Subring};
use crate::poly::Basis;
use rug::Integer;

/// Up to this degree, linear algebra takes a cone of lines apart sooner than any tactic.
const FEW_LINES: u32 = 200;

/// What slices show of a proper ideal, in the variables that matter.
pub(super) fn slices(basis: &Basis, cx: &Context) -> Result<slice::Shown> {
    let small = Subring::new(basis)?.ideal;
    // Points, and lines through the origin, are their own slices.
    if small.measure().dimension <= i64::from(ideal::is_homogeneous(&small)) {
        return Ok(slice::Shown::default());
    }
    slice::examine(&small, cx)
}

impl Branch {
    /// The basis, if the branch has no inequations or parameters, and is known to be a cone of few lines.
    pub(super) fn few_lines(&self) -> Option<&Basis> {
        let basis = &self.cover.as_ref()?.basis;
        let is_plain =
            self.system.nonzero.is_empty() && basis.ring().field.transcendentals().is_empty();
        let are_few = || {
            let measure = basis.measure();
            measure.dimension == 1 && measure.degree <= FEW_LINES
        };
        (is_plain && ideal::is_homogeneous(basis) && are_few()).then_some(basis)
    }

    /// The components of a basis that no cheaper step takes apart.
    pub(super) fn as_a_whole(
        &self,
        cover: &Cover,
        tactic: Tactic,
        cx: &Context,
    ) -> Result<Vec<Outcome>> {
        let shown = slices(&cover.basis, cx)?;
        if shown.is_irreducible
            && (shown.is_unmixed
                || cover.is_unmixed
                || unmixed::has_unmixed_image(&Subring::new(&cover.basis)?.ideal, cx)?)
        {
            return Ok(vec![self.piece(cover.dimension, cover.basis.clone())]);
        }
        if ideal::is_homogeneous(&cover.basis) {
            return self.clone().by_chart(&cover.basis, tactic, cx);
        }
        let subring = Subring::new(&cover.basis)?;
        let (primes, complete) = fibre::some_primes(&subring.ideal, shown.is_irreducible, cx)?;
        let primes: Vec<Basis> = primes
            .iter()
            .map(|prime| subring.extend(prime, cx))
            .collect::<Result<_>>()?;
        let degree: Integer = primes.iter().map(|prime| prime.measure().degree).sum();
        let is_top_all =
            cover.is_unmixed || shown.is_unmixed || cover.dimension <= self.least_dimension;
        let mut found = Vec::new();
        if !(complete || is_top_all && degree >= cover.basis.measure().degree) {
            found = explore_all(
                self.within(outside(&cover.basis, &primes, cx)?, cx)?,
                tactic,
                cx,
            )?;
        }
        found.extend(
            primes
                .into_iter()
                .map(|prime| self.piece(cover.dimension, prime)),
        );
        Ok(found)
    }

    /// The components of a cone on which a variable does not vanish are the cones over those where it is 1.
    pub(super) fn by_chart(
        mut self,
        basis: &Basis,
        tactic: Tactic,
        cx: &Context,
    ) -> Result<Vec<Outcome>> {
        let ring = basis.ring();
        let occurs = |x: &usize| {
            self.system
                .equations
                .iter()
                .flatten()
                .any(|f| f.degree_in(*x) > 0)
        };
        let leads = |x: &usize| basis.leading_monomials().filter(|m| m[*x] > 0).count();
        let x = (0..ring.width())
            .rev()
            .filter(occurs)
            .min_by_key(leads)
            .unwrap_or(0);
        let solved = self.system.solved.len() as i64;
        let mut found = Vec::new();
        for prime in primes::above(
            &ideal::dehomogenize(basis, x, cx)?,
            self.least_dimension + solved,
            cx,
        )? {
            found.push(self.piece(
                prime.measure().dimension - solved,
                ideal::homogenize(&prime, x, cx)?,
            ));
        }
        self.cover = None;
        self.system.assume_zero(vec![ring.variable(x)]);
        found.extend(self.explore(tactic, cx)?);
        Ok(found)
    }
}

/// Ideals above the given one whose zeros cover its other components, and none of these primes.
fn outside(ideal: &Basis, primes: &[Basis], cx: &Context) -> Result<Vec<Basis>> {
    let Some(first) = primes.first() else {
        return Ok(vec![ideal.clone()]);
    };
    let mut found = Vec::new();
    for open in away_from(ideal, &first.polynomials(), cx)? {
        let mut left = Vec::new();
        for prime in primes {
            if ideal::contains(prime, &open)? {
                left.push(prime.clone());
            }
        }
        found.extend(outside(&open, &left, cx)?);
    }
    Ok(found)
}
