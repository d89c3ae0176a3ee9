//! Splits primes over the algebraic closure of a finite field or a number field K.
//!
//! Let L be the algebraic closure of K in the function field of a prime P. Then P has c = [L : K] conjugate components
//! of equal degree, and L is the least field of one of them. `slices` bounds c from above, which as a rule shows c = 1.
//! Otherwise P is decomposed over a finite field that contains L, or in characteristic 0 a conjugate is lifted.

mod flat;
mod generator;
mod modular;
mod points;
mod slices;
mod traces;

use super::{Component, Form, Method, Property};
use crate::context::Context;
use crate::engine;
use crate::error::{Error, Refusal, Result};
use crate::field::{AnyField, Extension};
use crate::ideal;
use crate::poly::parameters::Restriction;
use crate::poly::{Basis, Block, Ideal, Measure, Order, Polynomial, Ring};
use crate::univariate::Univariate;
use flat::Flat;
pub use points::annotate_main_point;
use rayon::prelude::*;
use rug::Integer;
use slices::Slices;
use std::sync::Arc;

/// How a prime splits over the algebraic closure.
#[derive(Clone, Debug)]
pub struct Absolute {
    pub conjugates: Integer,
    /// Absent in the form `Summary`.
    pub one: Option<Conjugate>,
}

/// One of the conjugate components of a prime, over its least field.
#[derive(Clone, Debug)]
pub struct Conjugate {
    /// The ring of the prime. Unless the field is K itself, it has the field's generator as a last variable.
    pub ring: Arc<Ring>,
    /// The minimal polynomial of that generator over K.
    pub minpoly: Option<Univariate>,
    pub generators: Vec<Polynomial>,
}

impl Conjugate {
    fn itself(prime: &Basis) -> Conjugate {
        Conjugate {
            ring: prime.ring().clone(),
            minpoly: None,
            generators: prime.polynomials(),
        }
    }

    /// Whether a conjugate of this prime is given by its reduced basis, as all are but those of a large point.
    pub fn has_basis(&self, prime: &Basis) -> bool {
        points::is_divided(&prime.ring().field, self.count()) || Flat::of(prime).is_none()
    }

    pub fn count(&self) -> usize {
        self.minpoly.as_ref().map_or(1, Univariate::degree)
    }
}

/// Refuses a field with transcendental parameters.
pub fn check_field(field: &AnyField) -> Result<()> {
    match field.transcendentals() {
        [] => Ok(()),
        _ => Err(Refusal::AbsoluteOverParameters.into()),
    }
}

/// Points and linear spaces have as many conjugates as their degree.
fn is_counted_by_degree(component: &Component) -> bool {
    component.dimension == 0 || component.prime_degree == 1
}

/// Whether the component holds what [`annotate`] needs, as it does in the form `Gb`.
pub fn can_annotate(component: &Component, form: Form) -> bool {
    form == Form::Summary && is_counted_by_degree(component)
        || component.prime.is_some()
        || component.rur.is_some()
}

/// Adds to each component how its prime splits, where that is not known yet.
pub fn annotate(
    ring: &Arc<Ring>,
    components: &mut [Component],
    form: Form,
    cx: &Context,
) -> Result<()> {
    let open = components.par_iter_mut().filter(|c| c.absolute.is_none());
    open.try_for_each(|component| {
        let is_shown = form != Form::Summary;
        let one = match (&component.prime, &component.rur) {
            _ if !is_shown && is_counted_by_degree(component) => None,
            (_, Some(rur)) => Some(points::of_representation(ring, rur, cx)?),
            (Some(prime), None) => Some(conjugate(prime, cx)?),
            (None, None) => return Err(Error::internal("a component has no prime")),
        };
        let count = one.as_ref().map(|one| one.count().into());
        component.absolute = Some(Absolute {
            conjugates: count.unwrap_or_else(|| component.prime_degree.clone()),
            one: one.filter(|_| is_shown),
        });
        Ok(())
    })
}

/// Whether an ideal is prime over the algebraic closure.
pub enum Primality {
    /// It is not even prime over K, as this witness shows.
    Refuted(Vec<Polynomial>),
    /// It is prime over K, and has this component over the closure.
    Prime(Conjugate),
}

pub fn primality(
    input: &Ideal,
    method: Method<super::TestMethod>,
    cx: &Context,
) -> Result<(Measure, Primality)> {
    check_field(&input.ring.field)?;
    Ok(match super::witness(input, Property::Prime, method, cx)? {
        (measure, Some(witness)) => (measure, Primality::Refuted(witness)),
        (measure, None) => {
            let prime = engine::groebner_in_any_order(input, cx)?;
            (measure, Primality::Prime(conjugate(&prime, cx)?))
        }
    })
}

/// One component of a prime, whose basis may be for any order.
pub fn conjugate(prime: &Basis, cx: &Context) -> Result<Conjugate> {
    let (ring, quiet) = (prime.ring(), &cx.silent());
    if slices::bound_by_leading_ideal(prime) == 1 {
        cx.explain(|| "absolute: the leading ideal shows that a prime does not split".into());
        return Ok(Conjugate::itself(prime));
    }
    if let Some(flat) = Flat::of(prime)
        && let Some(found) = flat.conjugate(quiet)?
    {
        return Ok(found);
    }
    let graded = engine::reordered(prime, &ideal::graded(ring), quiet)?;
    let found = if ring.field.is_finite() {
        over_finite_field(&graded, quiet)?
    } else {
        over_number_field(&graded, quiet)?
    };
    let Some(Split {
        minpoly,
        prime: one,
    }) = found
    else {
        cx.explain(|| "absolute: its slices show that a prime does not split".into());
        return Ok(Conjugate::itself(prime));
    };
    cx.explain(|| format!("absolute: a prime has {} conjugates", minpoly.degree()));
    let wider = with_generator(ring);
    let mut generators = engine::reordered(&one, &wider, quiet)?.polynomials();
    // The basis starts with the minimal polynomial.
    generators.remove(0);
    let found = Conjugate {
        generators: generators.iter().map(|f| wider.monic(f)).collect(),
        minpoly: Some(minpoly),
        ring: wider,
    };
    generator::simplified(found, quiet)
}

/// The ring with a last variable for the generator of an extension, below all others. It is called `a`, or by the
/// first name after that which is free.
pub fn with_generator(ring: &Ring) -> Arc<Ring> {
    let (taken, width) = (
        [ring.field.parameters(), ring.variables.clone()].concat(),
        ring.width(),
    );
    let mut names = ('a'..='z')
        .map(String::from)
        .chain((1..).map(|n| format!("a{n}")));
    let name = names.find(|name| !taken.contains(name)).unwrap_or_default();
    let blocks = [ring.order.blocks(), &[Block::DegRevLex(1)]].concat();
    let order = Order::new(blocks, width + 1).expect("a block order of global orders is global");
    Ring::new(
        ring.field.clone(),
        [&ring.variables[..], &[name]].concat(),
        order,
    )
}

/// A component of least degree over the field that `minpoly` defines.
struct Split {
    minpoly: Univariate,
    /// With the generator as a last variable, and the minimal polynomial among its elements.
    prime: Basis,
}

/// The ring of a prime field over the extension that `minpoly` defines.
fn extension(ring: &Ring, minpoly: &Univariate) -> Result<Restriction> {
    let field = AnyField::Extension(Arc::new(Extension {
        base: ring.field.clone(),
        generator: with_generator(ring).variables[ring.width()].clone(),
        minpoly: crate::univariate::monic(&ring.field, minpoly.to_vec()),
    }));
    Restriction::new(&ring.with_field(field)).ok_or_else(|| Error::internal("no extension"))
}

/// Also gives how many times the degree of the component over that field goes into the degree of the whole.
fn split(prime: &Basis, minpoly: Univariate, cx: &Context) -> Result<(Split, usize)> {
    let (ring, wider) = (prime.ring(), with_generator(prime.ring()));
    let least = |ideal: Ideal| {
        let found = super::minimal_primes(&ideal, Method::Auto, Form::Gb, cx)?;
        let first = found.components.into_iter().next();
        let first = first.and_then(|c| Some((c.prime?, c.prime_degree)));
        first.ok_or_else(|| Error::internal("a prime has no component over an extension"))
    };
    // A prime field has its extensions as fields, over which polynomials factor far sooner than ideals split.
    let (found, degree) = if ring.field.parameters().is_empty() {
        let view = extension(ring, &minpoly)?;
        let (found, degree) = least(Ideal::new(&view.extended, prime.polynomials()))?;
        (
            Basis::from_reduced(&wider, &view.restrict_basis(&found).polynomials()),
            degree,
        )
    } else {
        let (graded, places) = (
            ideal::graded(&wider),
            (0..ring.width()).map(Some).collect::<Vec<_>>(),
        );
        let generators = prime
            .polynomials()
            .into_iter()
            .map(|f| graded.renamed(&f, &places));
        let generators = generators.chain([graded.univariate(&minpoly, ring.width())]);
        let (found, degree) = least(Ideal::new(&graded, generators.collect()))?;
        (found, degree / minpoly.degree() as u64)
    };
    let ratio = (prime.measure().degree / degree).to_usize_wrapping();
    Ok((
        Split {
            minpoly,
            prime: found,
        },
        ratio,
    ))
}

/// A field whose degree is a multiple of c contains L, so the prime splits completely over it.
fn over_finite_field(prime: &Basis, cx: &Context) -> Result<Option<Split>> {
    let mut multiple = Slices::new(prime, cx)?.multiple_of_the_count(cx)?;
    while multiple > 1 {
        let (found, ratio) = split(
            prime,
            generator::irreducible(&prime.ring().field, multiple)?,
            cx,
        )?;
        if ratio == multiple {
            return Ok(Some(found));
        }
        multiple = ratio;
    }
    Ok(None)
}

fn over_number_field(prime: &Basis, cx: &Context) -> Result<Option<Split>> {
    if Slices::new(prime, cx)?.stays_prime_modulo_a_prime(cx)? {
        return Ok(None);
    }
    modular::split_by_primes(prime, cx)
}
