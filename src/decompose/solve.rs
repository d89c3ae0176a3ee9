//! The points of a zero-dimensional ideal: certified discs over Q and number fields, and exact values wherever they lie
//! in the field.

mod bracket;
mod complex;
mod descartes;
mod discs;
mod float;
mod roots;
mod secular;
#[cfg(test)]
mod tests;

pub use discs::Disc;

use super::{Component, Measure, Rur, finite};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::field::{AnyField, Scalar};
use crate::poly::Ideal;
use crate::poly::parameters::Restriction;
use complex::{ComplexPoint, exact_coordinates};
use rayon::prelude::*;
use rug::Integer;

/// One coordinate of a point: a disc if it is a complex number, and the exact value wherever it lies in the field.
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
    /// Whether all coordinates and the embedding are real, for a point with discs.
    pub real: Option<bool>,
    /// The complex value that the generator of a number field has at this point.
    pub embedding: Option<Disc>,
    pub coordinates: Vec<Coordinate>,
}

/// Which points are wanted, and to how many digits.
#[derive(Clone, Copy, Default)]
pub struct Wanted {
    pub real: bool,
    pub positive: bool,
    pub rational: bool,
    /// Whether a number field is embedded in the complex numbers, in every way.
    pub numeric: bool,
    pub digits: u32,
}

/// The points that were asked for.
pub struct Solutions {
    pub measure: Measure,
    pub points: Vec<Point>,
    /// Among exact points, the number of those in proper extensions, counted by the degrees of their fields.
    pub unlisted: Integer,
}

/// A real point or a conjugate pair, with discs that can still be narrowed.
struct Located {
    /// The place of its component, from 0.
    index: usize,
    exact: Vec<Option<Scalar>>,
    point: ComplexPoint,
    digits: u32,
    /// For each of the one or two points: the discs of the coordinates, and then that of an embedding.
    discs: Vec<Vec<Disc>>,
}

impl Located {
    fn locate(&mut self) -> Result<()> {
        let discs = self.point.discs(self.digits)?;
        let conjugates =
            (!self.point.is_real()).then(|| discs.iter().map(Disc::conjugate).collect());
        self.discs = [discs].into_iter().chain(conjugates).collect();
        Ok(())
    }
}

/// The representation of a component. A rational point has one over any field, and in characteristic 0 all have.
fn representation(component: &Component) -> Result<&Rur> {
    let missing = || Error::internal("a component has no parametrisation");
    component.rur.as_ref().ok_or_else(missing)
}

/// The representation over Q of a component over a number field, whose generator is the last coordinate.
fn with_generator(component: &Component, view: &Restriction, cx: &Context) -> Result<Rur> {
    let missing = || Error::internal("a prime over a number field is not one over Q");
    let prime = component.prime.as_ref().ok_or_else(missing)?;
    let found = finite::numbered_points(&view.restrict_ideal(&prime.ideal()), &cx.silent())?;
    match &found.components[..] {
        [only] => representation(only).cloned(),
        _ => Err(missing()),
    }
}

fn locate(
    input: &Ideal,
    index: usize,
    component: &Component,
    wanted: Wanted,
    cx: &Context,
) -> Result<Vec<Located>> {
    let (own, only_real) = (representation(component)?, wanted.real || wanted.positive);
    let exact = exact_coordinates(&input.ring.field, own);
    let points = match Restriction::new(&input.ring) {
        Some(view) => complex::points(&with_generator(component, &view, cx)?, only_real),
        None => complex::points(own, only_real),
    };
    let located = |point: ComplexPoint| {
        let mut located = Located {
            index,
            exact: exact.clone(),
            point,
            digits: wanted.digits,
            discs: Vec::new(),
        };
        located.locate().map(|()| located)
    };
    let mut all: Vec<Located> = points.into_par_iter().map(located).collect::<Result<_>>()?;
    all.retain(|one| !wanted.positive || one.discs[0][..exact.len()].iter().all(Disc::is_positive));
    Ok(all)
}

/// Gives more digits to points until no two could be taken for one. This ends, since the points are distinct.
fn tell_apart(all: &mut [Located]) -> Result<()> {
    loop {
        let (mut owners, mut points) = (Vec::new(), Vec::new());
        for (owner, located) in all.iter().enumerate() {
            owners.extend(located.discs.iter().map(|_| owner));
            points.extend(located.discs.iter().map(Vec::as_slice));
        }
        let mut is_confusable = vec![false; all.len()];
        for point in discs::confusable(&points) {
            is_confusable[owners[point]] = true;
        }
        if !is_confusable.contains(&true) {
            return Ok(());
        }
        let confusable = all.par_iter_mut().zip(is_confusable).filter(|(_, is)| *is);
        confusable.try_for_each(|(located, _)| {
            located.digits += located.digits.div_ceil(4);
            located.locate()
        })?;
    }
}

fn point(components: &[Component], index: usize, coordinates: Vec<Coordinate>) -> Point {
    let component = &components[index];
    Point {
        component: index + 1,
        multiplicity: Integer::from(&component.degree / &component.prime_degree),
        real: None,
        embedding: None,
        coordinates,
    }
}

fn complex_points(
    input: &Ideal,
    components: &[Component],
    wanted: Wanted,
    cx: &Context,
) -> Result<Vec<Point>> {
    let located: Vec<Vec<Located>> = components
        .par_iter()
        .enumerate()
        .filter(|(_, component)| !wanted.rational || component.prime_degree == 1)
        .map(|(index, component)| locate(input, index, component, wanted, cx))
        .collect::<Result<_>>()?;
    let mut all: Vec<Located> = located.into_iter().flatten().collect();
    tell_apart(&mut all)?;
    let mut points = Vec::new();
    for located in all {
        for discs in located.discs {
            let mut discs = discs.into_iter();
            let coordinate = |exact: &Option<Scalar>| Coordinate {
                disc: discs.next(),
                exact: exact.clone(),
            };
            let coordinates = located.exact.iter().map(coordinate).collect();
            points.push(Point {
                real: Some(located.point.is_real()),
                embedding: discs.next(),
                ..point(components, located.index, coordinates)
            });
        }
    }
    Ok(points)
}

/// The points whose coordinates lie in the field.
fn exact_points(k: &AnyField, components: &[Component]) -> Result<Vec<Point>> {
    let exact_point = |index: usize| {
        let values = exact_coordinates(k, representation(&components[index])?).into_iter();
        let coordinates = values.map(|exact| Coordinate { disc: None, exact });
        Ok(point(components, index, coordinates.collect()))
    };
    let rational = (0..components.len()).filter(|&index| components[index].prime_degree == 1);
    rational.map(exact_point).collect()
}

/// Whether the field is Q or a finite extension of it.
pub fn is_number_field(k: &AnyField) -> bool {
    k.characteristic() == 0 && k.transcendentals().is_empty()
}

pub fn solve(input: &Ideal, wanted: Wanted, cx: &Context) -> Result<Solutions> {
    let k = &input.ring.field;
    if wanted.numeric && !is_number_field(k) {
        return Err(Error::invalid(
            "numeric points need the field Q or a number field",
        ));
    }
    let has_discs = wanted.numeric || *k == AnyField::Rational;
    if !has_discs && (wanted.real || wanted.positive) {
        return Err(Error::invalid(
            "real and positive points need the field Q, or numeric points over a number field",
        ));
    }
    let found = finite::numbered_points(input, cx)?;
    let degrees = found.components.iter().map(|c| &c.prime_degree);
    Ok(Solutions {
        unlisted: degrees.filter(|&degree| *degree > 1 && !has_discs).sum(),
        points: match has_discs {
            true => complex_points(input, &found.components, wanted, cx)?,
            false => exact_points(k, &found.components)?,
        },
        measure: found.measure,
    })
}
