//! Numbers in the prime field that describe all the conjugates of a prime at once.
//!
//! A fixed combination w of the coefficients of a conjugate's basis generates its field. The numbers are the minimal
//! polynomial f of w, and for each coefficient c the traces of c, cw, cw², and so on. Then c f'(w) is the value at w of
//! the trace of c f(T) / (T - w).

use super::{Conjugate, with_generator};
use crate::context::Context;
use crate::engine::Quotient;
use crate::error::Result;
use crate::field::{AnyField, Field, Fp, Scalar, dense};
use crate::poly::{Basis, Polynomial, Ring, factor};
use crate::random::Rng;
use crate::univariate;
use std::collections::BTreeSet;

/// Where the coefficients of the conjugates stand.
#[derive(PartialEq)]
pub struct Shape {
    count: usize,
    leads: Vec<Vec<u32>>,
    /// The element and the monomial of each coefficient, sorted.
    places: Vec<(usize, Vec<u32>)>,
}

impl Shape {
    /// The shape of conjugates in so many variables, if they all have the same leading monomials.
    pub fn of(conjugates: &[Conjugate], width: usize) -> Option<Shape> {
        let leads_of = |one: &Conjugate| {
            let leads = one.generators.iter().filter_map(Polynomial::leading);
            leads.map(|(m, _)| m[..width].to_vec()).collect::<Vec<_>>()
        };
        let (leads, mut places) = (leads_of(conjugates.first()?), BTreeSet::new());
        for one in conjugates {
            places.extend(terms(one, width).map(|(place, ..)| place));
        }
        let is_common = conjugates.iter().all(|one| leads_of(one) == leads);
        is_common.then(|| Shape {
            count: conjugates.iter().map(Conjugate::count).sum(),
            leads,
            places: places.into_iter().collect(),
        })
    }

    pub fn leading_monomials(&self) -> impl Iterator<Item = &[u32]> {
        self.leads.iter().map(Vec::as_slice)
    }
}

/// The place of each term, with its power of the field's generator and its coefficient.
fn terms(one: &Conjugate, width: usize) -> impl Iterator<Item = ((usize, Vec<u32>), u32, &Scalar)> {
    one.generators.iter().enumerate().flat_map(move |(row, f)| {
        f.terms().map(move |(m, c)| {
            let power = m.get(width).copied().unwrap_or(0);
            ((row, m[..width].to_vec()), power, c)
        })
    })
}

/// The weight of a coefficient in combination number `weights`. It is the same for every prime and conjugate.
fn weight((row, m): &(usize, Vec<u32>), weights: u64) -> i64 {
    let start = Rng::new(weights).branch(*row as u64);
    let mut rng = m.iter().fold(start, |rng, &e| rng.branch(e.into()));
    rng.around_zero(2 + weights)
}

fn dot<'a>(k: &AnyField, a: &[Scalar], b: impl IntoIterator<Item = &'a Scalar>) -> Scalar {
    let products = a.iter().zip(b).map(|(a, b)| k.mul(a, b));
    products.fold(Scalar::ZERO, |sum, product| k.add(&sum, &product))
}

/// The first sums of powers of the roots of a monic polynomial. They are the coefficients of f'/f at infinity.
fn power_sums(k: &AnyField, f: &[Scalar], count: usize) -> Vec<Scalar> {
    let (degree, mut sums) = (f.len() - 1, Vec::new());
    let falling: Vec<Scalar> = f[..degree].iter().rev().cloned().collect();
    for i in 0..count {
        let own = degree
            .checked_sub(i)
            .map_or(Scalar::ZERO, |power| k.mul(&f[power], &k.int(power as i64)));
        sums.push(k.sub(&own, &dot(k, &falling, sums.iter().rev())));
    }
    sums
}

/// The coefficients of f and then the traces, if combination number `weights` differs on all the conjugates.
pub fn image(
    conjugates: &[Conjugate],
    shape: &Shape,
    prime: Fp,
    weights: u64,
    cx: &Context,
) -> Result<Option<Vec<Scalar>>> {
    let (k, width) = (&AnyField::Word(prime), shape.leads[0].len());
    let (line, mut f) = (Ring::of_one_variable(k), vec![Scalar::ONE]);
    let mut traces = vec![vec![Scalar::ZERO; shape.count]; shape.places.len()];
    for one in conjugates {
        let modulus =
            (one.minpoly.as_ref()).map_or(vec![Scalar::ZERO, Scalar::ONE], |m| m.to_vec());
        let w = line.collect(
            terms(one, width)
                .map(|(place, power, c)| ([power], k.mul(c, &k.int(weight(&place, weights))))),
        );
        let field = Quotient::new(&Basis::from_reduced(&line, &[line.univariate(&modulus, 0)]))?;
        f = univariate::mul(k, &f, &field.minimal_polynomial(&w, cx)?);

        // Entry r of row j is the trace of w^j times the r-th power of the generator.
        let (sums, w) = (power_sums(k, &modulus, 2 * one.count()), w.dense());
        let (mut power, mut rows) = (vec![Scalar::ONE], Vec::<Vec<Scalar>>::new());
        for _ in 0..shape.count {
            rows.push(
                (0..one.count())
                    .map(|r| dot(k, &power, &sums[r..]))
                    .collect(),
            );
            power = univariate::divide(k, &univariate::mul(k, &power, &w), &modulus).1;
        }
        for (place, r, c) in terms(one, width) {
            let index = shape.places.partition_point(|other| *other < place);
            for (trace, row) in traces[index].iter_mut().zip(&rows) {
                *trace = k.add(trace, &k.mul(c, &row[r as usize]));
            }
        }
    }
    let separates =
        univariate::degree(&f) == shape.count && univariate::repeated_part(k, &f).len() == 1;
    Ok(separates.then(|| [f, traces.concat()].concat()))
}

/// What the same numbers over Q describe, if f is irreducible.
pub fn conjugate(ring: &Ring, shape: &Shape, values: &[Scalar]) -> Result<Option<Conjugate>> {
    let (k, wider) = (&ring.field, with_generator(ring));
    let (f, traces) = values.split_at(shape.count + 1);
    if f[shape.count] != Scalar::ONE || !matches!(factor::univariate(k, f)?[..], [(_, 1)]) {
        return Ok(None);
    }
    let Some(inverse) = dense::inverse_modulo(k, &univariate::derivative(k, f), f) else {
        return Ok(None);
    };
    // The dual basis of the powers of w: f(T) / (T - w) has the coefficient of w^j that is f shifted down by j + 1.
    let dual = |j: usize| univariate::divide(k, &univariate::mul(k, &f[j + 1..], &inverse), f).1;
    let duals: Vec<Vec<Scalar>> = (0..shape.count).map(dual).collect();
    let mut elements = vec![Vec::new(); shape.leads.len()];
    for ((row, m), traces) in shape.places.iter().zip(traces.chunks(shape.count)) {
        let add = |sum: Vec<Scalar>, (dual, trace): (&Vec<Scalar>, &Scalar)| {
            univariate::add_scaled(k, &sum, dual, trace)
        };
        let coefficient = duals.iter().zip(traces).fold(Vec::new(), add);
        let monomials = (0..).map(|power| [&m[..], &[power]].concat());
        elements[*row].extend(monomials.zip(coefficient));
    }
    Ok(Some(Conjugate {
        generators: elements
            .into_iter()
            .map(|terms| wider.collect(terms))
            .collect(),
        minpoly: Some(f.to_vec().into()),
        ring: wider,
    }))
}
