//! Results in the forms `summary` and `rur`. They leave out ideals, so they are held against a new decomposition.

use super::{Checked, Checker, ClaimedComponent, Numbers, Stop, require};
use crate::decompose::{self, Component, Form, Method, Rur};
use crate::error::Result;
use crate::poly::{Basis, Ideal, Order, Ring, factor};
use crate::univariate;
use crate::{engine, ideal};

impl Checker<'_> {
    pub(super) fn any_form(&self, claimed: &[ClaimedComponent], full: bool) -> Checked {
        let abridged = |c: &ClaimedComponent| c.prime.is_none() || full && c.primary.is_none();
        if claimed.is_empty()
            || !claimed.iter().all(abridged) && claimed.iter().all(|c| c.rur.is_none())
        {
            return self.components(claimed, full);
        }
        if claimed
            .iter()
            .all(|c| c.primary.is_none() && c.prime.is_none() && c.rur.is_none())
        {
            return match_up(claimed, self.decomposed(full, Form::Summary)?, |_, _| true);
        }
        require(self.basis.is_finite(), || {
            "the result leaves out ideals, which only points can do".into()
        })?;
        if claimed
            .iter()
            .all(|c| c.prime.is_none() && c.primary.is_none())
        {
            let same = |i: usize, actual: &Component| {
                claimed[i].rur.is_some() && claimed[i].rur == actual.rur
            };
            if match_up(claimed, self.decomposed(full, Form::Rur)?, same).is_ok() {
                return Ok(());
            }
        }
        let mut described = Vec::new();
        for (i, claim) in claimed.iter().enumerate() {
            for generators in claim.prime.iter().chain(&claim.primary) {
                let name = format!("an ideal of component {}", i + 1);
                self.is_printed_reduced(generators, &self.generated(generators)?, &name)?;
            }
            let printed = |ideal: Basis| engine::reordered(&ideal, &self.input.ring, &self.quiet);
            let mut primes: Vec<Basis> = claim
                .prime
                .iter()
                .map(|prime| self.generated(prime))
                .collect::<Result<_>>()?;
            primes.extend(
                claim
                    .rur
                    .as_ref()
                    .map(|rur| self.prime_of(i + 1, rur))
                    .transpose()?,
            );
            require(!primes.is_empty(), || {
                format!("component {} has no prime", i + 1)
            })?;
            let primary = claim
                .primary
                .as_ref()
                .map(|primary| printed(self.generated(primary)?))
                .transpose()?;
            described.push((
                primes
                    .into_iter()
                    .map(printed)
                    .collect::<Result<Vec<_>>>()?,
                primary,
            ));
        }
        match_up(claimed, self.decomposed(full, Form::Gb)?, |i, actual| {
            let (primes, primary) = &described[i];
            primes
                .iter()
                .all(|prime| actual.prime.as_ref() == Some(prime))
                && (primary.is_none() || *primary == actual.primary)
        })
    }

    pub(super) fn decomposed(&self, full: bool, form: Form) -> Result<Vec<Component>> {
        // Only the choice of embedded components depends on the method, and points have none.
        let method = if self.basis.is_finite() {
            Method::Auto
        } else {
            self.embedded_by
        };
        let found = if full {
            decompose::primary_decomposition(&self.input, method, form, self.cx)?
        } else {
            decompose::minimal_primes(&self.input, Method::Auto, form, self.cx)?
        };
        Ok(found.components)
    }

    /// The relations among the coordinates h_i(T) / f'(T) modulo f, where the linear form must give back T.
    pub(super) fn prime_of(&self, number: usize, rur: &Rur) -> Checked<Basis> {
        let ring = &self.input.ring;
        let (k, t) = (&ring.field, ring.width());
        let fault = |fault: &str| format!("the representation of component {number} {fault}");
        let derivative = univariate::derivative(k, &rur.polynomial);
        let irreducible = matches!(factor::univariate(k, &rur.polynomial)?[..], [(_, 1)]);
        require(irreducible && !derivative.is_empty(), || {
            fault("has a polynomial that is not irreducible and separable")
        })?;
        require(rur.numerators.len() == t, || {
            fault("does not have one numerator for each variable")
        })?;
        require(rur.form.degree() <= 1, || {
            fault("has a form that is not linear")
        })?;
        let wider = Ring::new(
            k.clone(),
            [&ring.variables[..], &["@".to_string()]].concat(),
            Order::degrevlex(t + 1),
        );
        let places: Vec<Option<usize>> = (0..t).map(Some).collect();
        let form = wider.renamed(&rur.form, &places);
        let mut generators = vec![
            wider.univariate(&rur.polynomial, t),
            wider.sub(&wider.variable(t), &form),
        ];
        for (x, numerator) in rur.numerators.iter().enumerate() {
            let scaled = wider.mul(&wider.univariate(&derivative, t), &wider.variable(x))?;
            generators.push(wider.sub(&scaled, &wider.univariate(numerator, t)));
        }
        let relations = ideal::eliminate(&Ideal::new(&wider, generators), &[t], &self.quiet)?;
        require(!relations.is_unit(), || {
            fault("has a form that does not give back T")
        })?;
        let places = [&places[..], &[None]].concat();
        Ok(self.generated(
            &relations
                .polynomials()
                .iter()
                .map(|f| ring.renamed(f, &places))
                .collect::<Vec<_>>(),
        )?)
    }
}

/// Pairs each claimed component with an actual one that has its numbers and fits it.
pub(super) fn match_up(
    claimed: &[ClaimedComponent],
    mut actual: Vec<Component>,
    fits: impl Fn(usize, &Component) -> bool,
) -> Checked {
    for (i, claim) in claimed.iter().enumerate() {
        let Some(found) = actual
            .iter()
            .position(|c| Numbers::of(c) == claim.numbers && fits(i, c))
        else {
            return Err(Stop::Refuted(format!(
                "component {} is repeated, or is none of the ideal's",
                i + 1
            )));
        };
        actual.remove(found);
    }
    require(actual.is_empty(), || {
        format!("a component is missing: one {}", Numbers::of(&actual[0]))
    })
}
