//! Whether an ideal is prime, without the pipelines that found it.
//!
//! P is prime if it is the contraction of its extension to K(u), and that extension defines a field. A field is mostly
//! recognised in fibres. If the algebra of degree d is no field, it has an ideal of some degree between 0 and d, so the
//! characteristic polynomial of every element has a factor of that degree, and keeps it in every fibre that is free.
//! What fibres leave open, the papers' methods decide.

use crate::context::Context;
use crate::engine::Quotient;
use crate::error::Result;
use crate::field::{Field, Scalar};
use crate::ideal::{self, Localized, Subring};
use crate::methods::{abbott, reduction};
use crate::poly::parameters::{Localization, Restriction};
use crate::poly::{Basis, Ideal, Order, Polynomial, Ring, factor};
use crate::random::{Purpose, Rng};
use rug::Integer;
use std::collections::BTreeSet;

/// How many fibres are tried. Over Q one is the rule. Over a finite field each excludes only some degrees.
const FIBRES: u32 = 16;
/// How many independent sets are compared before one is chosen.
const SETS_COMPARED: usize = 24;

/// For a degrevlex basis.
pub fn is_prime(ideal: &Basis, cx: &Context) -> Result<bool> {
    if ideal.is_unit() {
        return Ok(false);
    }
    let ideal = &Subring::new(ideal)?.ideal;
    let ring = ideal.ring();
    if ideal.len() <= 1 {
        return match ideal.polynomials().first() {
            Some(f) => Ok(matches!(factor::factor(ring, f)?[..], [(_, 1)])),
            None => Ok(true),
        };
    }
    if let Some(view) = Restriction::new(ring) {
        return is_prime(&ideal::basis(&view.restrict_basis(ideal).ideal(), cx)?, cx);
    }
    // The more of the degree lies over u, the less is left to the leading coefficients.
    let sets = ideal.independent_sets(SETS_COMPARED).into_iter();
    let independent = sets
        .max_by_key(|set| ideal.degree_over(set))
        .unwrap_or_default();
    let parameters = Localization::of_parameters(ring);
    if parameters.is_none() && ideal.is_finite() {
        return Ok(abbott::non_maximal(&Quotient::new(ideal)?, cx)?.is_none());
    }
    let is_free = ideal::is_free(ideal);
    // A free module needs no other basis for its fibres, and has no torsion.
    let free_fibre = |point: &[Scalar]| specialised(ideal, &independent, point, cx).map(Some);
    if is_free && parameters.is_none() && fibres_show_a_field(ring, &independent, free_fibre, cx)? {
        return Ok(true);
    }
    let local = Localized::new(ideal, &independent, cx)?;
    if !is_free && local.contract(cx)? != *ideal {
        return Ok(false);
    }
    let Some(view) = parameters else {
        return is_field(&local, cx);
    };
    let cleared = local.generators.iter().map(|f| view.clear_denominators(f));
    let global = Ideal::new(&view.global, cleared.collect::<Result<_>>()?);
    let independent = [independent, view.parameters].concat();
    is_field(
        &Localized::new(&ideal::basis(&global, cx)?, &independent, cx)?,
        cx,
    )
}

fn is_field(local: &Localized, cx: &Context) -> Result<bool> {
    let fibre = |point: &[Scalar]| local.fibre(point, cx);
    if local.degree() == 1 || fibres_show_a_field(local.ring(), &local.independent, fibre, cx)? {
        return Ok(true);
    }
    Ok(match &reduction::primes(local, cx)?[..] {
        [only] => Localized::new(only, &local.independent, cx)?.degree() == local.degree(),
        _ => false,
    })
}

/// The fibre over a point, of an ideal whose leading monomials do not involve u.
fn specialised(
    ideal: &Basis,
    independent: &[usize],
    point: &[Scalar],
    cx: &Context,
) -> Result<Basis> {
    let whole = ideal.ring();
    let dependent: Vec<usize> = (0..whole.width())
        .filter(|x| !independent.contains(x))
        .collect();
    let names = dependent.iter().map(|&x| whole.variables[x].clone());
    let order = Order::degrevlex(dependent.len());
    let ring = Ring::new(whole.field.clone(), names.collect(), order);
    let mut images = vec![ring.zero(); whole.width()];
    for (place, &x) in dependent.iter().enumerate() {
        images[x] = ring.variable(place);
    }
    for (&u, value) in independent.iter().zip(point) {
        images[u] = ring.constant(value.clone());
    }
    let generators = ideal.polynomials().into_iter();
    let generators = generators.map(|f| ring.substitute(&f, &images));
    ideal::basis(&Ideal::new(&ring, generators.collect::<Result<_>>()?), cx)
}

/// Whether the fibres exclude a factor of every degree. `fibre` gives none where the algebra is not free.
fn fibres_show_a_field(
    ring: &Ring,
    independent: &[usize],
    fibre: impl Fn(&[Scalar]) -> Result<Option<Basis>>,
    cx: &Context,
) -> Result<bool> {
    let (k, mut rng) = (&ring.field, cx.rng(Purpose::Verification));
    let mut possible: Option<BTreeSet<usize>> = None;
    for round in 0..FIBRES {
        let spread = 8 << round;
        let point: Vec<Scalar> = independent
            .iter()
            .map(|_| k.random(&mut rng, spread))
            .collect();
        let Some(fibre) = fibre(&point)? else {
            continue;
        };
        let Some(degrees) = factor_degrees(&Quotient::new(&fibre)?, spread, &mut rng, cx)? else {
            continue;
        };
        let left = possible.get_or_insert_with(|| degrees.clone());
        left.retain(|degree| degrees.contains(degree));
        if left.is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The degrees of all proper divisors of the characteristic polynomial of a random form, if that generates the algebra.
fn factor_degrees(
    algebra: &Quotient,
    spread: u32,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<BTreeSet<usize>>> {
    let ring = algebra.ring();
    let term = |x: usize| ring.scale(&ring.variable(x), &ring.field.random(rng, spread));
    let form: Polynomial = (0..ring.width())
        .map(term)
        .fold(ring.zero(), |sum, term| ring.add(&sum, &term));
    let minimal = algebra.minimal_polynomial(&form, cx)?;
    if minimal.len() <= algebra.degree() {
        return Ok(None);
    }
    let mut sums = Integer::from(1);
    for (f, exponent) in factor::univariate(&ring.field, &minimal)? {
        for _ in 0..exponent {
            sums |= Integer::from(&sums << (f.len() - 1));
        }
    }
    let proper = (1..algebra.degree()).filter(|&degree| sums.get_bit(degree as u32));
    Ok(Some(proper.collect()))
}
