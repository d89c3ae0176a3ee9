//! Rational univariate representations of maximal ideals.
//!
//! The linear forms come in a fixed sequence. The first that separates all points serves all components. If none of the
//! first few does, as over a small field, each component takes the first that generates it.

use crate::algebra::MAX_DEGREE;
use crate::context::Context;
use crate::decompose::{Form, Rur};
use crate::engine::linear_forms::linear_form;
use crate::engine::{Quotient, Representations};
use crate::error::Result;
use crate::methods::Pair;
use crate::poly::{Basis, factor};
use crate::univariate;
use rayon::prelude::*;

/// The forms that are tried on all points together, and on one component.
const COMMON_FORMS: u32 = 3;
const OWN_FORMS: u32 = 24;
/// The degree below which an ideal with multiple points is simply split.
const SPLIT_DEGREE: usize = 90;

/// Over a word prime: all representations from one form, with their multiplicities, if that form is soon shown to
/// separate the points. The form `Summary` may get no numerators.
pub fn all_at_once(basis: &Basis, form: Form, cx: &Context) -> Result<Option<Vec<(Rur, u32)>>> {
    let (ring, degree) = (basis.ring(), basis.measure().degree);
    if degree == 0
        || degree > MAX_DEGREE
        || ring.field.characteristic() < degree
        || basis.len() == 1
    {
        return Ok(None);
    }
    let (algebra, mut most_values) = (Quotient::new(basis)?, 0);
    for element in (0..COMMON_FORMS).map(|index| linear_form(ring, index)) {
        let minimal = match form {
            Form::Rur => match algebra.representations(&element, cx)? {
                Representations::All(all) => {
                    return Ok(Some(all.into_iter().map(|rur| (rur, 1)).collect()));
                }
                Representations::OnlyMinimal(minimal) => minimal,
            },
            _ => algebra.minimal_polynomial(&element, cx)?,
        };
        let repeated = univariate::degree(&univariate::repeated_part(&ring.field, &minimal));
        let values = minimal.degree() - repeated;
        if repeated > 0 {
            // An earlier form with as many values would be the one to serve.
            if values <= most_values || algebra.degree() < SPLIT_DEGREE {
                break;
            }
            let found = algebra.multiple_points(&element, &minimal, cx)?;
            if found.is_some() {
                cx.explain(|| format!("one form separates {values} points; traces count them"));
            }
            return Ok(found);
        }
        if values == algebra.degree() {
            let rur = |(polynomial, _)| {
                (
                    Rur {
                        form: element.clone(),
                        polynomial,
                        numerators: Vec::new(),
                    },
                    1,
                )
            };
            return Ok(Some(
                factor::univariate(&ring.field, &minimal)?
                    .into_iter()
                    .map(rur)
                    .collect(),
            ));
        }
        most_values = most_values.max(values);
    }
    Ok(None)
}

/// The representation of each prime, unless no linear form generates its field separably.
pub fn one_by_one(found: &[Pair], cx: &Context) -> Result<Vec<Option<Rur>>> {
    let fields: Vec<Quotient> = found
        .iter()
        .map(|pair| Quotient::new(&pair.1))
        .collect::<Result<_>>()?;
    let Some(ring) = fields.first().map(Quotient::ring) else {
        return Ok(Vec::new());
    };
    let cx = &cx.silent();
    if let Some(form) = Quotient::separating_form(&fields, cx)? {
        return fields
            .par_iter()
            .map(|field| field.representation(&form, cx))
            .collect();
    }
    let mut own: Vec<Option<Rur>> = vec![None; fields.len()];
    for index in 0..OWN_FORMS {
        let form = linear_form(ring, index);
        let wanted = fields
            .iter()
            .zip(&own)
            .map(|(field, own)| (index < COMMON_FORMS || own.is_none()).then_some(field));
        let all =
            wanted.map(|field| field.map_or(Ok(None), |field| field.representation(&form, cx)));
        let all: Vec<Option<Rur>> = all.collect::<Result<_>>()?;
        let mut polynomials: Vec<_> = all.iter().flatten().map(|rur| &rur.polynomial).collect();
        polynomials.sort();
        polynomials.dedup();
        if polynomials.len() == fields.len() {
            return Ok(all);
        }
        own = own
            .into_iter()
            .zip(all)
            .map(|(own, new)| own.or(new))
            .collect();
    }
    Ok(own)
}
