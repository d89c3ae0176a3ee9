//! The points of a zero-dimensional ideal: certified discs over Q, and exact values wherever they lie in the field.

use super::{Component, Measure, Rur, finite};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{AnyField, Field, Scalar, clear_denominators};
use crate::flint::balls::{self, Interval};
use crate::poly::Ideal;
use crate::univariate;
use rayon::prelude::*;
use rug::ops::Pow;
use rug::{Integer, Rational};

/// A disc in the complex plane that is certified to hold a number. All three parts are decimal text.
#[derive(Clone, Debug)]
pub struct Disc {
    pub re: String,
    pub im: String,
    pub radius: String,
}

/// One coordinate of a point: a disc over Q, and the exact value wherever it lies in the field.
#[derive(Clone, Debug)]
pub struct Coordinate {
    pub disc: Option<Disc>,
    pub exact: Option<Scalar>,
}

/// A solution of a zero-dimensional system.
#[derive(Clone, Debug)]
pub struct Point {
    /// The number of its primary component, from 1.
    pub component: usize,
    pub multiplicity: Integer,
    /// Whether all coordinates are real, in a field where that has a meaning.
    pub real: Option<bool>,
    pub coordinates: Vec<Coordinate>,
}

/// Which points are wanted, and to how many digits.
#[derive(Clone, Copy, Default)]
pub struct Wanted {
    pub real: bool,
    pub positive: bool,
    pub rational: bool,
    pub digits: u32,
}

/// The points that were asked for.
pub struct Solutions {
    pub measure: Measure,
    pub points: Vec<Point>,
    /// Over a field other than Q, the number of points in proper extensions, counted by the degrees of their fields.
    pub unlisted: Integer,
}

/// `number / 10^decimals` in full.
fn decimal(number: &Integer, decimals: u32) -> String {
    if number.is_zero() {
        return "0".into();
    }
    let digits = number.as_abs().to_string();
    let digits = "0".repeat((decimals as usize + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals as usize);
    format!(
        "{}{whole}.{fraction}",
        if number.is_negative() { "-" } else { "" }
    )
}

/// The disc around a box, if the box is narrow enough and tells on which side of zero it lies, or is zero itself.
/// A small number gets more decimals, so that all have `digits` that count.
fn disc(parts: &[Interval; 2], digits: u32) -> Option<Disc> {
    let least = |[low, high]: &Interval| {
        if low.cmp0() == high.cmp0() {
            low.clone().abs().min(high.clone().abs())
        } else {
            Rational::new()
        }
    };
    let size = least(&parts[0]).max(least(&parts[1]));
    if size.is_zero() && parts.iter().flatten().any(|bound| !bound.is_zero()) {
        return None;
    }
    let zeros = if size.is_zero() {
        0
    } else {
        size.recip().floor().numer().to_string().len() as u32 - 1
    };
    let (decimals, scale) = (digits + zeros, Integer::from(10).pow(digits + zeros));
    // Each part is then within 1/2 + 1/8 of a unit, and the number within one.
    let centre = |[low, high]: &Interval| {
        let centre = (Rational::from(low + high) * &scale / 2u32).round();
        (Rational::from(high - low) * &scale * 4u32 <= 1).then(|| decimal(centre.numer(), decimals))
    };
    Some(Disc {
        re: centre(&parts[0])?,
        im: centre(&parts[1])?,
        radius: format!("1e-{decimals}"),
    })
}

/// The value of `h / f'` if it is a constant, which it is just when the coordinate lies in the field.
fn constant(k: &AnyField, h: &[Scalar], derivative: &[Scalar]) -> Option<Scalar> {
    let ratio = h.last().map_or(Scalar::ZERO, |lead| {
        k.div(lead, &derivative[derivative.len() - 1])
    });
    univariate::add_scaled(k, h, derivative, &k.neg(&ratio))
        .is_empty()
        .then_some(ratio)
}

/// The coordinates of the complex points of a maximal ideal over Q, and whether each point is real.
fn complex_points(rur: &Rur, wanted: Wanted) -> Result<Vec<(bool, Vec<Coordinate>)>> {
    let k = &AnyField::Rational;
    let derivative = univariate::derivative(k, &rur.polynomial);
    let exact: Vec<Option<Scalar>> = rur
        .numerators
        .iter()
        .map(|h| constant(k, h, &derivative))
        .collect();
    let mut integers = clear_denominators(&[&rur.numerators.concat()[..], &derivative].concat())
        .0
        .into_iter();
    let numerators: Vec<Vec<Integer>> = rur
        .numerators
        .iter()
        .map(|h| integers.by_ref().take(h.len()).collect())
        .collect();
    let (denominator, f): (Vec<Integer>, _) =
        (integers.collect(), clear_denominators(&rur.polynomial).0);
    let coordinate = |(bounds, exact): (&[Interval; 2], &Option<Scalar>)| {
        let point = exact.as_ref().map(|q| {
            [q.to_rational().into_owned(), Rational::new()].map(|part| [part.clone(), part])
        });
        Some(Coordinate {
            disc: Some(disc(point.as_ref().unwrap_or(bounds), wanted.digits)?),
            exact: exact.clone(),
        })
    };
    let at = |bits: u32| {
        let all = balls::at_roots(&f, &numerators, &denominator, bits)?;
        let kept = all
            .iter()
            .filter(|values| values.is_real || !(wanted.real || wanted.positive));
        kept.map(|values| {
            Some((
                values.is_real,
                values
                    .bounds
                    .iter()
                    .zip(&exact)
                    .map(coordinate)
                    .collect::<Option<_>>()?,
            ))
        })
        .collect()
    };
    let mut precisions =
        std::iter::successors(Some(4 * wanted.digits + 64), |bits| bits.checked_mul(2));
    precisions
        .find_map(at)
        .ok_or_else(|| Error::limit("the points need more than 2^32 bits of precision"))
}

fn points_of(
    number: usize,
    component: &Component,
    k: &AnyField,
    wanted: Wanted,
) -> Result<Vec<Point>> {
    let multiplicity = Integer::from(&component.degree / &component.prime_degree);
    let point = |real, coordinates| Point {
        component: number,
        multiplicity: multiplicity.clone(),
        real,
        coordinates,
    };
    let is_listed = component.prime_degree == 1 || *k == AnyField::Rational && !wanted.rational;
    if !is_listed {
        return Ok(Vec::new());
    }
    // A rational point has a representation over any field, and over Q every component has one.
    let rur = component
        .rur
        .as_ref()
        .ok_or_else(|| Error::internal("a component has no parametrisation"))?;
    if *k != AnyField::Rational {
        let derivative = univariate::derivative(k, &rur.polynomial);
        return Ok(vec![point(
            None,
            rur.numerators
                .iter()
                .map(|h| Coordinate {
                    disc: None,
                    exact: constant(k, h, &derivative),
                })
                .collect(),
        )]);
    }
    let is_positive = |c: &Coordinate| {
        c.disc
            .as_ref()
            .is_some_and(|disc| disc.re != "0" && !disc.re.starts_with('-'))
    };
    let found = complex_points(rur, wanted)?
        .into_iter()
        .filter(|(_, all)| !wanted.positive || all.iter().all(is_positive));
    Ok(found
        .map(|(real, coordinates)| point(Some(real), coordinates))
        .collect())
}

pub fn solve(input: &Ideal, wanted: Wanted, cx: &Context) -> Result<Solutions> {
    let k = &input.ring.field;
    if *k != AnyField::Rational && (wanted.real || wanted.positive) {
        return Err(Error::invalid("--real and --positive need the field Q"));
    }
    let found = finite::numbered_points(input, cx)?;
    let points = found
        .components
        .par_iter()
        .enumerate()
        .map(|(i, component)| points_of(i + 1, component, k, wanted));
    let points = points.collect::<Result<Vec<_>>>()?.concat();
    let others = found
        .components
        .iter()
        .map(|c| &c.prime_degree)
        .filter(|&degree| *degree > 1 && *k != AnyField::Rational);
    Ok(Solutions {
        unlisted: others.sum(),
        measure: found.measure,
        points,
    })
}
