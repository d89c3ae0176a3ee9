//! The special values of the parameters: a hypersurface off which a generic decomposition holds.
//!
//! Let R be the ring of the parameters with the hypersurface inverted. A quotient that is free over R keeps its
//! staircase in every fibre. If the quotients by P, Q and P + Q are free, the sequence
//! 0 → A/(P ∩ Q) → A/P ⊕ A/Q → A/(P + Q) → 0 stays exact in every fibre, so intersections survive too.
//! `docs/parameters.md` has the whole argument.

mod locus;

use super::Component;
use crate::context::Context;
use crate::engine::linear_forms::linear_form;
use crate::engine::{self, Quotient};
use crate::error::{Error, Result};
use crate::field::Scalar;
use crate::ideal;
use crate::poly::parameters::Localization;
use crate::poly::{Basis, Ideal, Polynomial, Ring, factor};
use crate::univariate::{self, Univariate};
use locus::Locus;
use std::sync::Arc;

/// The independent sets that are tried for one over which a prime is separable.
const INDEPENDENT_SETS: usize = 24;
/// The forms whose discriminants are compared. Each is the true one times a square that depends on the form.
const FORMS: usize = 3;

/// A polynomial in the parameters that vanishes wherever a separable `f` is defined and has a repeated root.
fn discriminant(locus: &Locus, f: &Univariate, cx: &Context) -> Result<Polynomial> {
    let (ring, global) = (&locus.view.local, &locus.view.global);
    let cleared = locus.view.clear_denominators(&ring.univariate(f, 0))?;
    let derivative = global.derivative(&cleared, 0);
    if let Some(resultant) = factor::resultant(global, &cleared, &derivative, 0)? {
        return Ok(resultant);
    }
    // The least element of a basis in the block order has only parameters, since the two are coprime.
    let both = Ideal::new(global, vec![cleared, derivative]);
    Ok(engine::groebner_in_any_order(&both, cx)?.polynomial(0))
}

/// Makes the free quotient by a maximal ideal étale over R, and says whether it is separable, so that it can be.
fn make_etale(locus: &mut Locus, prime: &Basis, cx: &Context) -> Result<bool> {
    let (algebra, ring) = (Quotient::new(prime)?, prime.ring());
    if algebra.degree() == 1 {
        return Ok(true);
    }
    if !ring.field.is_perfect() {
        for x in algebra.staircase().variables() {
            let minimal = algebra.minimal_polynomial(&ring.variable(x), cx)?;
            if univariate::derivative(&ring.field, &minimal).is_empty() {
                return Ok(false);
            }
        }
    }
    // A separable field has a primitive linear form, and almost every form is one. The variables are the cheapest.
    let variables = algebra
        .staircase()
        .variables()
        .into_iter()
        .rev()
        .map(|x| ring.variable(x));
    let mut forms = variables.chain((1..).map(|index| linear_form(ring, index)));
    let (mut common, mut found) = (locus.view.global.zero(), 0);
    while let Some(form) = forms.next().filter(|_| found < FORMS) {
        let minimal = algebra.minimal_polynomial(&form, cx)?;
        if minimal.degree() == algebra.degree() {
            let new = locus.new_part(&discriminant(locus, &minimal, cx)?)?;
            common = factor::gcd(&locus.view.global, &common, &new)?;
            // If the powers of the form are the staircase, its discriminant is that of the algebra.
            let is_exact = common.degree() == 0 || algebra.staircase().variables().len() == 1;
            found = if is_exact { FORMS } else { found + 1 };
        }
    }
    locus.invert(&common)?;
    Ok(true)
}

/// Keeps a separable prime radical in every fibre.
///
/// In positive dimension it is étale over an independent set u, away from some polynomials in u and the parameters. If
/// the quotient by the prime and one of them is free, that one is no zero divisor in any fibre. So the fibre lies in its
/// localisation, which is reduced.
fn keep_radical(locus: &mut Locus, prime: &Basis, cx: &Context) -> Result<()> {
    if prime.is_finite() {
        return make_etale(locus, prime, cx).map(drop);
    }
    if prime
        .leading_monomials()
        .all(|m| m.iter().sum::<u32>() == 1)
    {
        return Ok(());
    }
    for independent in prime.independent_sets(INDEPENDENT_SETS) {
        let view = Localization::new(prime.ring(), &independent);
        let generators = prime
            .polynomials()
            .iter()
            .map(|f| view.localize(f))
            .collect();
        let generic = engine::groebner(&Ideal::new(&view.local, generators), cx)?;
        let mut wider = new_locus(&view.local)?;
        wider.define(&generic.polynomials())?;
        if make_etale(&mut wider, &generic, cx)? {
            for c in wider.polynomials() {
                let f = view.clear_denominators(&view.local.constant(c))?;
                match f.as_constant() {
                    Some(c) => locus.invert_scalar(c)?,
                    None => locus.make_free(&[prime.polynomials(), vec![f]].concat(), cx)?,
                }
            }
            break;
        }
    }
    Ok(())
}

fn new_locus(ring: &Arc<Ring>) -> Result<Locus> {
    Locus::new(ring).ok_or_else(|| Error::internal("a generic fibre has no parameters"))
}

fn sum(a: &Basis, b: &Basis) -> Vec<Polynomial> {
    [a.polynomials(), b.polynomials()].concat()
}

/// Irreducible polynomials in the parameters, off whose zeros the input and the bases of its components stay defined,
/// keep their dimensions and degrees, and intersect as before, and the primes stay distinct and, if separable, radical.
pub fn special(input: &Ideal, components: &[Component], cx: &Context) -> Result<Vec<Scalar>> {
    let Some(mut locus) = Locus::new(&input.ring) else {
        return Ok(Vec::new());
    };
    let (ring, cx) = (locus.view.local.clone(), &cx.silent());
    let mut graded = |printed: &Basis| {
        let basis = engine::reordered(printed, &ring, cx)?;
        locus.define(&[printed.polynomials(), basis.polynomials()].concat())?;
        Ok::<_, Error>(basis)
    };
    let (mut primes, mut parts) = (Vec::new(), Vec::new());
    for component in components {
        let prime = component
            .prime
            .as_ref()
            .ok_or_else(|| Error::internal("a component has no basis"))?;
        primes.push(graded(prime)?);
        parts.push(graded(component.primary.as_ref().unwrap_or(prime))?);
    }
    locus.make_free(&input.reordered(&ring).generators, cx)?;
    for (i, prime) in primes.iter().enumerate() {
        keep_radical(&mut locus, prime, cx)?;
        for earlier in &primes[..i] {
            locus.make_free(&sum(prime, earlier), cx)?;
        }
    }
    // Points that stay apart are coprime, and then their intersection survives too.
    if !primes.iter().all(Basis::is_finite) {
        let mut so_far = parts[0].clone();
        for (i, part) in parts.iter().enumerate().skip(1) {
            locus.make_free(&sum(&so_far, part), cx)?;
            if i + 1 < parts.len() {
                so_far = ideal::intersect(&so_far, part, cx)?;
                locus.define(&so_far.polynomials())?;
            }
        }
    }
    Ok(locus.polynomials())
}
