//! Upper bounds on the number c of conjugate components of a prime.
//!
//! Conjugates have the same leading ideal, so c divides every multiplicity in that of the prime. A simple point of a
//! slice by as many hyperplanes as the dimension is a smooth point. It lies on one conjugate only, so its field
//! contains that conjugate's field L.

use crate::context::Context;
use crate::decompose::{self, Component, Form, Goal, Method, finite};
use crate::engine::{self, Quotient};
use crate::error::{Error, Result};
use crate::field::{AnyField, Field, Fp, Scalar};
use crate::poly::{Basis, Ideal, Order, Polynomial, Ring, factor};
use crate::random::Rng;
use crate::univariate::{self, Univariate};
use crate::{ideal, lift};
use rug::Integer;

/// How many independent sets of the leading ideal are looked at.
const SETS: usize = 24;
/// How many slices over a finite field are looked at. A general slice has a rational point with a chance of 1 - 1/e.
const SLICES: usize = 12;
/// How many combinations of the coefficients of a factor are tried as the generator of their field.
const COMBINATIONS: i64 = 4;

/// A multiple of c, from a basis in any order.
pub fn bound_by_leading_ideal(prime: &Basis) -> Integer {
    let mut bound = Integer::new();
    for set in prime.independent_sets(SETS) {
        bound.gcd_mut(&prime.degree_over(&set));
        if bound == 1 {
            break;
        }
    }
    bound
}

/// A sequence of slices of a prime with a degrevlex basis.
pub struct Slices<'a> {
    prime: &'a Basis,
    dimension: usize,
    degree: usize,
    /// A multiple of c.
    bound: usize,
    /// The printed generator depends on the slices, so no seed may change them.
    rng: Rng,
    spread: u32,
}

impl<'a> Slices<'a> {
    pub fn new(prime: &'a Basis) -> Result<Slices<'a>> {
        let measure = prime.measure();
        let too_large = || Error::limit("the degree of a prime is too large to slice it");
        Ok(Slices {
            prime,
            dimension: measure.dimension as usize,
            degree: measure.degree.to_usize().ok_or_else(too_large)?,
            bound: bound_by_leading_ideal(prime)
                .gcd(&measure.degree)
                .to_usize_wrapping(),
            rng: Rng::new(0),
            spread: 2,
        })
    }

    pub fn allows_a_count_up_to(&self, most: usize) -> bool {
        (2..=most).any(|count| self.bound.is_multiple_of(count))
    }

    /// The degrees of the simple points on random hyperplanes, for the prime or for an image of it.
    fn simple_degrees(&mut self, ideal: &Basis, cx: &Context) -> Result<Vec<usize>> {
        let ring = ideal.ring();
        let mut hyperplane = |_| {
            let terms = (0..ring.width())
                .map(|x| ring.variable(x))
                .chain([ring.one()]);
            terms.fold(ring.zero(), |sum, term| {
                ring.add(
                    &sum,
                    &ring.scale(&term, &ring.field.random(&mut self.rng, 1)),
                )
            })
        };
        let hyperplanes: Vec<Polynomial> = (0..self.dimension).map(&mut hyperplane).collect();
        let points = simple_points(ideal, &hyperplanes, Form::Summary, cx)?;
        Ok(points
            .iter()
            .map(|point| point.degree.to_usize_wrapping())
            .collect())
    }

    /// Over a finite field: c divides the degree of every simple point.
    pub fn multiple_of_the_count(mut self, cx: &Context) -> Result<usize> {
        let mut bound = Integer::from(self.bound);
        for _ in 0..SLICES {
            if bound == 1 {
                break;
            }
            for degree in self.simple_degrees(self.prime, cx)? {
                bound.gcd_mut(&degree.into());
            }
        }
        Ok(bound.to_usize_wrapping())
    }

    /// Over a number field: whether slices modulo one prime show that c = 1.
    ///
    /// The monic basis stays a basis there, so the conjugates keep their degrees. Frobenius fixes the one that has a
    /// simple rational point. In a slice with as many simple points as the degree allows, that conjugate then has
    /// points whose degrees sum to a c-th of the whole.
    pub fn stays_prime_modulo_a_prime(&mut self, cx: &Context) -> Result<bool> {
        let mut counts: Vec<usize> = (2..=self.bound)
            .filter(|&c| self.bound.is_multiple_of(c))
            .collect();
        if counts.is_empty() {
            return Ok(true);
        }
        let usable = lift::primes(cx).find_map(|k| image(self.prime, k).transpose());
        let Some(image) = usable.transpose()? else {
            return Ok(false);
        };
        let mut has_rational_point = false;
        for _ in 0..SLICES {
            let degrees = self.simple_degrees(&image, cx)?;
            has_rational_point |= degrees.contains(&1);
            if degrees.iter().sum::<usize>() == self.degree {
                let add = |sums: Integer, degree: &usize| Integer::from(&sums << *degree) | sums;
                let sums = degrees.iter().fold(Integer::from(1), add);
                counts.retain(|count| sums.get_bit((self.degree / count) as u32));
            }
            if has_rational_point && counts.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Over a number field: a minimal polynomial for the field of some simple point. The hyperplanes fix the
    /// independent variables with the smallest fibre, which keeps degrees and coefficients low.
    pub fn field_of_a_simple_point(&mut self, cx: &Context) -> Result<Univariate> {
        let (prime, ring) = (self.prime, self.prime.ring());
        let sets = prime.independent_sets(SETS).into_iter();
        let independent = sets
            .min_by_key(|set| prime.degree_over(set))
            .unwrap_or_default();
        loop {
            self.spread = self.spread.saturating_add(self.spread / 2);
            let fixed = |&u: &usize| {
                let value = ring.field.int(self.rng.around_zero(self.spread.into()));
                ring.sub(&ring.variable(u), &ring.constant(value))
            };
            let hyperplanes: Vec<Polynomial> = independent.iter().map(fixed).collect();
            let points = simple_points(prime, &hyperplanes, Form::Rur, cx)?;
            if let Some(rur) = points.into_iter().find_map(|point| point.rur) {
                return Ok(univariate::monic(&ring.field, rur.polynomial.into()).into());
            }
        }
    }
}

/// By rising degree. A slice that is not finite gives none.
fn simple_points(
    ideal: &Basis,
    hyperplanes: &[Polynomial],
    form: Form,
    cx: &Context,
) -> Result<Vec<Component>> {
    let slice = ideal::sum(ideal, hyperplanes, cx)?;
    if !slice.is_finite() {
        return Ok(Vec::new());
    }
    let mut points =
        finite::decomposition(&slice.ideal(), &slice, form, Goal::Primary, cx)?.components;
    points.retain(|point| point.degree == point.prime_degree);
    Ok(points)
}

/// The basis modulo a prime of degree one over p, if there is one and it divides no denominator of the monic basis.
fn image(basis: &Basis, k: Fp) -> Result<Option<Basis>> {
    let (ring, small) = (basis.ring(), AnyField::Word(k));
    let residue = |c: &Scalar| k.rational(&c.to_rational()).map(|r| k.scalar(&r));
    let mut root = Scalar::ZERO;
    if let AnyField::Extension(field) = &ring.field {
        let Some(minpoly) = field
            .minpoly
            .iter()
            .map(residue)
            .collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        match factor::univariate(&small, &minpoly)?.first() {
            Some((linear, _)) if linear.degree() == 1 => root = small.neg(&linear[0]),
            _ => return Ok(None),
        }
    }
    let value = |c: &Scalar| {
        let horner = |sum, c| Some(small.add(&small.mul(&sum, &root), &residue(c)?));
        c.coordinates().iter().rev().try_fold(Scalar::ZERO, horner)
    };
    let reduce = |f: &Polynomial| {
        let mut image = ring.zero();
        for (m, c) in ring.monic(f).terms() {
            image.push(m, value(c)?);
        }
        Some(image)
    };
    let images: Option<Vec<Polynomial>> = basis.polynomials().iter().map(reduce).collect();
    Ok(images.map(|images| Basis::from_reduced(&ring.with_field(small.clone()), &images)))
}

/// What the fields of two simple points say of L.
pub struct CommonField {
    /// c is at most this.
    pub most: usize,
    /// The polynomial of a subfield of that degree, which is likely to be L.
    pub minpoly: Option<Univariate>,
}

/// Over the first field, the second polynomial has a factor with coefficients in L and a c-th of its degree. So its
/// least factor bounds c. If the two fields are independent over L, the coefficients of that factor generate L.
pub fn common_field(
    k: &AnyField,
    first: &Univariate,
    second: &Univariate,
    cx: &Context,
) -> Result<CommonField> {
    let plane = Ring::new(
        k.clone(),
        vec!["@T".into(), "@S".into()],
        Order::degrevlex(2),
    );
    let product = Ideal::new(
        &plane,
        vec![plane.univariate(second, 0), plane.univariate(first, 1)],
    );
    let components = decompose::minimal_primes(&product, Method::Auto, Form::Gb, cx)?.components;
    let least = components.into_iter().next().and_then(|least| least.prime);
    let least = least.ok_or_else(|| Error::internal("a product of fields has no prime"))?;
    let most = first.degree() * second.degree() / least.measure().degree.to_usize_wrapping();
    if most == 1 {
        return Ok(CommonField {
            most,
            minpoly: None,
        });
    }

    let lexicographic = plane.with_order(Order::lex(2));
    let factor = lexicographic.monic(&engine::reordered(&least, &lexicographic, cx)?.polynomial(1));
    let line = Ring::of_one_variable(k);
    let coefficient = |power: u32| {
        let terms = factor.terms().filter(|(m, _)| m[0] == power);
        line.collect(terms.map(|(m, c)| (&m[1..], c.clone())))
    };
    let coefficients: Vec<Polynomial> = (0..factor.degree_in(0)).rev().map(coefficient).collect();
    let combination = |weight: i64| {
        let horner = |sum: Polynomial, c| line.add(&line.scale(&sum, &k.int(weight)), c);
        coefficients.iter().fold(line.zero(), horner)
    };
    let field = Quotient::new(&Basis::from_reduced(&line, &[line.univariate(first, 0)]))?;
    for element in coefficients
        .iter()
        .cloned()
        .chain((1..=COMBINATIONS).map(combination))
    {
        let minpoly = field.minimal_polynomial(&element, cx)?;
        if minpoly.degree() == most {
            return Ok(CommonField {
                most,
                minpoly: Some(minpoly),
            });
        }
    }
    Ok(CommonField {
        most,
        minpoly: None,
    })
}
