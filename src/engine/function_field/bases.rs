//! Proven Gröbner bases over K(t).
//!
//! One exact run in a fibre says which rows matter. Replaying those over K[t] gives elements of the ideal, and replaying
//! them in many fibres gives a candidate. The proofs are those over Q, with the site in place of the prime.

use super::chart::Chart;
use super::exact::is_basis_over;
use super::generators::{Fibre, Generators, coefficients};
use super::lifting::{Functions, Lifting, Site};
use super::routes::{Route, first_look, first_to_end};
use crate::context::{Context, Proof};
use crate::engine::{self, bound, cone};
use crate::error::{Error, Result};
use crate::field::{AnyField, FibreField, Field, FunctionField};
use crate::groebner::{self, Lesson, Polynomials};
use crate::lift::Image;
use crate::poly::parameters::{Localization, Restriction};
use crate::poly::{Basis, Ideal, Row};
use crate::proof::{Bound, Candidate, Evidence};

/// The sites at which a trace is learnt, before exact arithmetic is left to it.
const TRACES: usize = 3;
/// The nanoseconds that the smallest replay takes, mostly in allocations.
const REPLAY_WORK: u64 = 10_000;
/// From so many parameters on, a proof in fibres would take too many of them.
const MANY_PARAMETERS: usize = 3;

impl Generators<'_> {
    /// The tails of the basis of a fibre, in the columns of the learnt basis.
    fn image(
        &self,
        lesson: &Lesson,
        k: &FibreField,
        values: Vec<Vec<u32>>,
        cx: &Context,
    ) -> Result<Option<Image>> {
        cx.budget.spend(REPLAY_WORK * k.slowness())?;
        let (model, ring) = (&lesson.basis, lesson.basis.ring());
        // The ring of a replay only sorts its rows, so that of the lesson serves for every prime.
        let basis = match lesson.trace.replay(k, ring, values.clone(), &cx.budget)? {
            Some(basis) => basis,
            // In a small field some entry of the trace is often zero by chance, and then no replay fits it.
            None => groebner::in_fibre(k, &self.with_values(k, &values), &cx.silent())?,
        };
        let spread = |(row, pattern): (&Row, &Row)| {
            let words = k.unpack(&row.coefficients);
            let monomials = row
                .columns
                .iter()
                .map(|&c| basis.monomials().get(c as usize));
            let mut terms = monomials.zip(words.iter()).skip(1).peekable();
            let word = |&column: &u32| {
                let term = terms.next_if(|&(m, _)| m == model.monomials().get(column as usize));
                term.map_or(0, |(_, &word)| word)
            };
            let words: Vec<u32> = pattern.columns[1..].iter().map(word).collect();
            terms.peek().is_none().then_some(words)
        };
        if !basis.leading_monomials().eq(model.leading_monomials()) {
            return Ok(None);
        }
        let rows = basis.rows().iter().zip(model.rows()).map(spread);
        Ok(rows.collect::<Option<_>>().map(Image::of_rows))
    }

    fn basis_of(&self, model: &Basis, found: Functions) -> Basis {
        let ring = &self.ideal.ring;
        let polynomial = |(row, pattern): (Vec<_>, &Row)| {
            let monomials = pattern
                .columns
                .iter()
                .map(|&c| model.monomials().get(c as usize));
            ring.collect(monomials.zip(row))
        };
        let all: Vec<_> = found
            .rows
            .into_iter()
            .zip(model.rows())
            .map(polynomial)
            .collect();
        Basis::from_reduced(ring, &all)
    }

    /// The interpolated basis, which `bound` proves. Without a bound it is of use only under `--proof none`.
    fn lifted(
        &self,
        lesson: &Lesson,
        site: &Site,
        bound: Option<Bound>,
        cx: &Context,
    ) -> Result<Option<Basis>> {
        let abreast = |k: &FibreField, inputs: &[&Vec<Vec<u32>>]| {
            let Some(k) = k.with_kernels() else {
                return Ok(Vec::new());
            };
            let tails = lesson
                .trace
                .replay_abreast(k, &lesson.basis, inputs, &cx.budget)?;
            Ok(tails
                .into_iter()
                .map(|rows| rows.map(Image::of_rows))
                .collect())
        };
        let lifting = Lifting {
            stage: "Gröbner basis",
            field: self.field,
            inputs: &self.family,
            image: &|k, values| self.image(lesson, k, values, cx),
            images: Some(&abreast),
            cx,
        };
        lifting.try_lift(|found, _| {
            found
                .map(|found| self.basis_of(&lesson.basis, found))
                .prove(cx, |basis| {
                    let holds = is_basis_over(basis, &self.ideal.generators, cx)?;
                    Ok(bound
                        .filter(|_| holds)
                        .map(|bound| site.evidence(|prime| Evidence::Bounded { prime, bound })))
                })
        })
    }

    /// The basis by a replay over K[t], if the generators are a finite complete intersection and the trace is lucky.
    pub(super) fn replayed(&self, cx: &Context) -> Result<Option<Basis>> {
        let (ideal, ring) = (&self.ideal, &self.ideal.ring);
        let is_square = ideal.generators.len() == ring.width();
        let Some(Fibre {
            k,
            ideal: image,
            site,
        }) = self
            .fibres(TRACES, cx)
            .next()
            .filter(|_| is_square)
            .transpose()?
        else {
            return Ok(None);
        };
        let lesson = groebner::learn(&k, &image, &cx.silent())?;
        if !bound::is_flat(ideal, &lesson) {
            return Ok(None);
        }
        let mut inputs: Vec<_> = coefficients(ideal).collect();
        inputs
            .iter_mut()
            .for_each(|row| self.field.make_primitive(row));
        let found = lesson
            .trace
            .replay(&Polynomials(&ring.field), ring, inputs, &cx.budget)?;
        found.map_or(Ok(None), |basis| {
            Candidate::new(basis).prove(cx, |_| {
                Ok(Some(site.evidence(|prime| Evidence::Flat { prime })))
            })
        })
    }
}

/// The basis by interpolation, unless that gives up. Where no fibre gives a bound, it is that of the cone.
pub fn interpolated(field: &FunctionField, ideal: &Ideal, cx: &Context) -> Result<Option<Basis>> {
    let Some(generators) = Generators::new(field, ideal, cx)? else {
        return Ok(None);
    };
    for fibre in generators.fibres(TRACES, cx) {
        let Fibre {
            k,
            ideal: image,
            site,
        } = fibre?;
        let lesson = groebner::learn(&k, &image, &cx.silent())?;
        let bound = bound::bound(&k, &image, &lesson, cx)?;
        if bound.is_none() && cx.proof == Proof::Full {
            let cone = cone::homogenised(&generators.ideal)?;
            let found = cone
                .is_homogeneous()
                .then(|| interpolated(field, &cone, cx))
                .transpose()?;
            return found
                .flatten()
                .map(|found| cone::dehomogenised(&found, &ideal.ring, cx))
                .transpose();
        }
        if let Some(basis) = generators.lifted(&lesson, &site, bound, cx)? {
            return Ok(Some(basis));
        }
    }
    Ok(None)
}

/// The basis of an ideal that is known to be maximal, unless the interpolation gives up.
pub fn maximal_basis(field: &FunctionField, ideal: &Ideal, cx: &Context) -> Result<Option<Basis>> {
    if let Some(chart) = Chart::new(field, ideal) {
        let found = match &chart.ideal.ring.field {
            AnyField::Function(smaller) => maximal_basis(smaller, &chart.ideal, cx)?,
            _ => Some(engine::groebner(&chart.ideal, cx)?),
        };
        return found.map(|basis| chart.restore(&basis)).transpose();
    }
    let Some(generators) = Generators::new(field, ideal, cx)? else {
        return Ok(None);
    };
    for fibre in generators.fibres(TRACES, cx) {
        let Fibre { k, ideal, site } = fibre?;
        let lesson = groebner::learn(&k, &ideal, &cx.silent())?;
        if !lesson.basis.is_unit()
            && let Some(basis) = generators.lifted(&lesson, &site, Some(Bound::Maximal), cx)?
        {
            return Ok(Some(basis));
        }
    }
    Ok(None)
}

/// The basis by way of K[x, t]. A basis there, with the parameters in a last block, is one over K(t) too (Gianni, Trager
/// and Zacharias).
pub fn by_blocks(ideal: &Ideal, cx: &Context) -> Result<Option<Basis>> {
    let Some(view) = Localization::of_parameters(&ideal.ring) else {
        return Ok(None);
    };
    let cleared = ideal.generators.iter().map(|f| view.clear_denominators(f));
    let global = Ideal::new(&view.global, cleared.collect::<Result<_>>()?);
    let unshared = Context {
        shard: None,
        ..cx.silent()
    };
    let found = engine::groebner_in_any_order(&global, &unshared)?;
    let localised = found
        .polynomials()
        .iter()
        .map(|f| view.localize(f))
        .collect();
    cone::interreduced(&ideal.ring, localised, cx).map(Some)
}

/// The basis by F4 over K[t].
fn exact(ideal: &Ideal, cx: &Context) -> Result<Basis> {
    let found = groebner::exact(&Polynomials(&ideal.ring.field), ideal, cx)?;
    found.ok_or_else(|| Error::limit("the coefficients grow too large"))
}

/// Whether the first look of [`basis`] is enough.
pub fn is_cheap(ideal: &Ideal, cx: &Context) -> Result<bool> {
    Ok(first_look(&cx.silent(), |cx| exact(ideal, cx))?.is_some())
}

/// The reduced basis.
pub fn basis(field: &FunctionField, ideal: &Ideal, cx: &Context) -> Result<Basis> {
    // Most bases end sooner than a trace is learnt.
    if let Some(basis) = first_look(cx, |cx| exact(ideal, cx))? {
        return Ok(basis);
    }
    if let Some(chart) = Chart::new(field, ideal) {
        return chart.restore(&engine::groebner(&chart.ideal, cx)?);
    }
    let over_polynomials = |cx: &Context| {
        if let Some(generators) = Generators::new(field, ideal, cx)?
            && let Some(basis) = generators.replayed(cx)?
        {
            return Ok(Some(basis));
        }
        exact(ideal, cx).map(Some)
    };
    let by_interpolation = |cx: &Context| interpolated(field, ideal, cx);
    let with_variables = |cx: &Context| by_blocks(ideal, cx);
    let mut routes: [Route<Basis>; 3] = [&by_interpolation, &over_polynomials, &with_variables];
    // In many parameters the proof of an interpolated basis is exact too, and has all the pairs that a replay leaves out.
    if field.names.len() >= MANY_PARAMETERS && ideal.generators.len() == ideal.ring.width() {
        routes.swap(0, 1);
    }
    first_to_end(&routes, cx)
}

/// The reduced basis over a field with parameters whose constants are neither Q nor a word prime field. An algebraic
/// generator becomes a variable, which may leave such a field.
pub fn basis_without_fibres(ideal: &Ideal, cx: &Context) -> Result<Basis> {
    if let Some(basis) = first_look(cx, |cx| exact(ideal, cx))? {
        return Ok(basis);
    }
    let rival = |cx: &Context| match Restriction::new(&ideal.ring) {
        Some(view) => {
            let found = engine::groebner(&view.restrict_ideal(ideal), cx)?;
            Ok(Some(view.extend_basis(&found)))
        }
        None => by_blocks(ideal, cx),
    };
    first_to_end(&[&rival, &|cx| exact(ideal, cx).map(Some)], cx)
}
