//! What linear slices prove about an ideal: that its largest part is one reduced component, or that it is unmixed.
//!
//! Let the projective closure have dimension d and degree D, and let a linear space of codimension d meet it in nothing
//! at infinity. The components of dimension d then meet it in D points, counted with multiplicities that are at most
//! the lengths. If the slice is reduced and of degree D, each such component is reduced and has some of its points, so
//! its degree is a sum of their degrees. Slices that leave no sum but D prove that there is one component.
//!
//! If the cone at infinity is cut down to length D, it is Cohen-Macaulay (Serre), and the ideal is unmixed.

use crate::context::Context;
use crate::decompose::{self, Form, Method};
use crate::error::Result;
use crate::field::Field;
use crate::ideal::{self, Cone, SPREAD, Specialisation};
use crate::poly::factor::Sieve;
use crate::poly::{Basis, Ideal, Polynomial, Ring, monomial};
use crate::random::{Purpose, Rng};
use rug::Integer;

/// A slice is dense linear algebra of this size at most.
const LARGEST_DEGREE: u32 = 5000;
/// From this degree on, a Hilbert series spares a slice more than it costs.
const GUIDED_DEGREE: u32 = 40;
/// A slice may have a special point by chance, so this many are tried.
const REGULAR_SLICES: usize = 3;
/// From so many terms on, a generic fibre costs far more than some more slices.
const LONG_BASIS: usize = 3000;

/// An ideal over a cheap field, with linear forms that cut it down to points and leave nothing at infinity.
struct Slicer {
    map: Specialisation,
    ideal: Basis,
    forms: Vec<Polynomial>,
    degree: Integer,
    is_cohen_macaulay: bool,
}

/// The sum of the linear equations and of some elements of an ideal. They are taken by rising degree, until the quotient
/// has a length of `least`, below which the whole ideal could not bring it.
fn cut(
    elements: &[Polynomial],
    linear: &[Polynomial],
    ring: &std::sync::Arc<Ring>,
    least: &Integer,
    cx: &Context,
) -> Result<Basis> {
    let mut slice = ideal::sum(&Basis::from_reduced(ring, &[]), linear, cx)?;
    for chunk in elements.chunk_by(|f, g| f.degree() == g.degree()) {
        slice = ideal::sum(&slice, chunk, cx)?;
        if slice.is_finite() && slice.measure().degree <= *least {
            break;
        }
    }
    Ok(slice)
}

fn top_form(ring: &Ring, f: &Polynomial) -> Polynomial {
    let (degree, mut form) = (f.degree(), ring.zero());
    f.terms()
        .take_while(|(m, _)| monomial::degree(m) == degree)
        .for_each(|(m, c)| form.push(m, c.clone()));
    form
}

impl Slicer {
    /// Unless `is_general`, the forms are variables wherever that leaves nothing at infinity.
    fn new(ideal: &Basis, is_general: bool, rng: &mut Rng, cx: &Context) -> Result<Option<Slicer>> {
        let degree = ideal.measure().degree;
        if degree > LARGEST_DEGREE {
            return Ok(None);
        }
        let map = Specialisation::new(ideal.ring(), rng, cx);
        let Some(ideal) = map.basis(ideal) else {
            return Ok(None);
        };
        let (ring, independent) = (ideal.ring(), ideal.independent_set());
        let dependent = (0..ring.width()).filter(|x| !independent.contains(x));
        let is_mixed = is_general || !ideal::is_free(&ideal);
        let mixed: Vec<usize> = dependent.filter(|_| is_mixed).collect();
        let mut form = |u: usize| {
            let terms = mixed
                .iter()
                .map(|&x| ring.scale(&ring.variable(x), &ring.field.random(rng, SPREAD)));
            terms.fold(ring.variable(u), |sum, term| ring.add(&sum, &term))
        };
        let forms: Vec<Polynomial> = independent.iter().map(|&u| form(u)).collect();
        let tops: Vec<Polynomial> = ideal
            .polynomials()
            .iter()
            .map(|f| top_form(ring, f))
            .collect();
        let infinity = cut(&tops, &forms, ring, &degree, cx)?;
        let is_cohen_macaulay = infinity.measure().degree == degree;
        Ok(infinity.is_finite().then_some(Slicer {
            map,
            ideal,
            forms,
            degree,
            is_cohen_macaulay,
        }))
    }

    /// The ideal of a random slice.
    fn slice(&self, rng: &mut Rng, cx: &Context) -> Result<Basis> {
        let ring = self.ideal.ring();
        let shifted =
            |form: &Polynomial| ring.add(form, &ring.constant(ring.field.random(rng, SPREAD)));
        let linear: Vec<Polynomial> = self.forms.iter().map(shifted).collect();
        let elements = self.ideal.polynomials();
        if !self.is_cohen_macaulay || self.degree < GUIDED_DEGREE {
            return cut(&elements, &linear, ring, &self.degree, cx);
        }
        // The forms are a regular sequence on the cone, which gives the Hilbert series.
        let series = (linear.iter()).fold(self.ideal.hilbert_series(), |series, _| {
            series.modulo_regular(1)
        });
        let cone = Cone::new(&Ideal::new(ring, [linear, elements].concat()), &[], &[])?;
        Ok(cone.with_series(series).finish(cx)?.0)
    }

    /// The degrees of the points of one slice, if that slice is reduced and has the full degree.
    fn degrees(&self, rng: &mut Rng, cx: &Context) -> Result<Option<Vec<usize>>> {
        let slice = self.slice(rng, cx)?;
        if slice.measure().degree != self.degree {
            return Ok(None);
        }
        let points =
            decompose::primary_decomposition(&slice.ideal(), Method::Auto, Form::Summary, cx)?
                .components;
        let is_reduced = points
            .iter()
            .all(|point| point.degree == point.prime_degree);
        let degrees = points.iter().map(|point| point.degree.to_usize_wrapping());
        Ok(is_reduced.then(|| degrees.collect()))
    }
}

/// What slices have proven. A `false` says only that they have not.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shown {
    /// There is one component of the top dimension, and it is reduced.
    pub is_irreducible: bool,
    pub is_unmixed: bool,
}

/// Whether one slice proves a proper ideal Cohen-Macaulay.
pub fn is_cohen_macaulay(ideal: &Basis, cx: &Context) -> Result<bool> {
    if !ideal.hilbert_series().may_be_cohen_macaulay() {
        return Ok(false);
    }
    Ok(
        Slicer::new(ideal, false, &mut cx.rng(Purpose::FibrePoints), cx)?
            .is_some_and(|slicer| slicer.is_cohen_macaulay),
    )
}

/// Whether a slice proves that none of some polynomials divides zero modulo a proper ideal. The ideal is then
/// Cohen-Macaulay, so each associated prime has a point in the slice, and they are units there.
pub fn are_regular(ideal: &Basis, polynomials: &[Polynomial], cx: &Context) -> Result<bool> {
    let mut rng = cx.rng(Purpose::FibrePoints);
    'slices: for _ in 0..REGULAR_SLICES {
        let slicer = Slicer::new(ideal, false, &mut rng, cx)?;
        let Some(slicer) = slicer.filter(|slicer| slicer.is_cohen_macaulay) else {
            continue;
        };
        let slice = slicer.slice(&mut rng, cx)?;
        for f in polynomials {
            match slicer.map.polynomial(f) {
                Some(f) if ideal::sum(&slice, std::slice::from_ref(&f), cx)?.is_unit() => {}
                _ => continue 'slices,
            }
        }
        return Ok(true);
    }
    Ok(false)
}

/// Slices a proper ideal until it is proven irreducible, or looks as if it were not.
pub fn examine(ideal: &Basis, cx: &Context) -> Result<Shown> {
    let (mut rng, mut shown) = (cx.rng(Purpose::FibrePoints), Shown::default());
    let mut sieve = match ideal.terms() {
        ..LONG_BASIS => Sieve::default(),
        _ => Sieve::patient(),
    };
    let mut slicer = None;
    loop {
        // Conjugate components come apart at some primes, and a product of varieties does along its own variables. So
        // both change once a slice has been of no use.
        if slicer.is_none() || sieve.is_idle() {
            slicer = Slicer::new(ideal, sieve.is_idle(), &mut rng, cx)?.or(slicer);
        }
        let Some(slicer) = &slicer else { break };
        shown.is_unmixed |= slicer.is_cohen_macaulay;
        let Some(degrees) = slicer.degrees(&mut rng, cx)? else {
            break;
        };
        sieve.add(&degrees);
        if !sieve.is_open() {
            break;
        }
    }
    shown.is_irreducible = sieve.is_irreducible();
    Ok(shown)
}
