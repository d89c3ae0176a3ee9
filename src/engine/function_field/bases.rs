//! Proven Gröbner bases over K(t).
//!
//! One exact run in a fibre says which rows matter. Replaying those over K[t] gives elements of the ideal, and replaying
//! them in many fibres gives a candidate. The proofs are those over Q, with the site in place of the prime.

use super::exact::is_basis_over;
use super::fibres::{SITES, show_a_field};
use super::generators::{Fibre, Generators, coefficients};
use super::lifting::{Functions, Lifting, Site};
use super::turns::{INTERPOLATION_HALVES, Rival, take_turns_among};
use crate::algebra::{Algebra, MAX_DEGREE};
use crate::context::{Context, Proof};
use crate::engine::{self, bound, cone};
use crate::error::{Error, Result};
use crate::field::{Field, Fp, FunctionField};
use crate::groebner::{self, Lesson, Polynomials};

use crate::lift::{Image, Stored};
use crate::poly::parameters::Localization;
use crate::poly::{Basis, Ideal, Polynomial, Row};
use crate::proof::{Bound, Candidate, Evidence};

use std::cell::Cell;

/// The sites at which a trace is learnt, before exact arithmetic is left to it.
const TRACES: usize = 3;
/// The nanoseconds that the smallest replay takes, mostly in allocations.
const REPLAY_WORK: u64 = 10_000;

impl Generators<'_> {
    /// The tails of the basis of a fibre, in the columns of the learnt basis.
    fn image(
        &self,
        lesson: &Lesson,
        k: &Fp,
        values: Vec<Vec<u32>>,
        cx: &Context,
    ) -> Result<Option<Image>> {
        cx.budget.spend(REPLAY_WORK)?;
        let (model, ring) = (&lesson.basis, lesson.basis.ring());
        // The ring of a replay only sorts its rows, so that of the lesson serves for every prime.
        let basis = match lesson.trace.replay(k, ring, values.clone(), &cx.budget)? {
            Some(basis) => basis,
            // In a small field some entry of the trace is often zero by chance, and then no replay fits it.
            None => groebner::modular(k, &self.with_values(k, &values), &cx.silent())?,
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
        let lifting = Lifting {
            stage: "Gröbner basis",
            field: self.field,
            inputs: &self.family,
            image: &|k, values| self.image(lesson, k, values, cx),
            cx,
        };
        let stored = Stored::new(cx, "functions", || {
            let ring = &self.ideal.ring;
            let text = |f: &Polynomial| {
                f.terms()
                    .map(|(m, c)| format!("{}{m:?}", ring.field.text(c)))
                    .collect::<Vec<_>>()
            };
            let all = self
                .ideal
                .generators
                .iter()
                .chain(&lesson.basis.polynomials())
                .map(text)
                .collect::<Vec<_>>();
            format!("{} {all:?}", ring.order)
        });
        lifting.try_lift(stored, |found, _| {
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
    fn replayed(&self, cx: &Context) -> Result<Option<Basis>> {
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

/// The reduced basis.
pub fn basis(field: &FunctionField, ideal: &Ideal, cx: &Context) -> Result<Basis> {
    let is_first_turn = Cell::new(true);
    let exact = |cx: &Context| {
        // Most bases end in the first turn, sooner than a trace is learnt.
        if !is_first_turn.replace(false)
            && let Some(generators) = Generators::new(field, ideal, cx)?
            && let Some(basis) = generators.replayed(cx)?
        {
            return Ok(basis);
        }
        let found = groebner::exact(&Polynomials(&ideal.ring.field), ideal, cx)?;
        found.ok_or_else(|| Error::limit("the coefficients grow too large"))
    };
    let by_interpolation = Rival {
        halves: INTERPOLATION_HALVES,
        run: &|cx| interpolated(field, ideal, cx),
    };
    // It wins seldom, and then by far.
    let by_blocks = Rival {
        halves: 2,
        run: &|cx| by_blocks(ideal, cx),
    };
    take_turns_among(cx, exact, vec![by_interpolation, by_blocks])
}

/// The degree of the quotient, if fibres show that it is a field. No basis over K(t) is computed.
///
/// Where the top forms of n generators have no common zero, the quotient is finite and flat, hence free.
pub fn degree_of_field(
    field: &FunctionField,
    ideal: &Ideal,
    cx: &Context,
) -> Result<Option<usize>> {
    let generators = Generators::new(field, ideal, cx)?;
    let bezout = ideal
        .generators
        .iter()
        .filter(|f| !f.is_zero())
        .try_fold(1u64, |product, f| product.checked_mul(f.degree()));
    let (Some(generators), Some(degree @ 1..)) = (generators, bezout) else {
        return Ok(None);
    };
    let width = ideal.ring.width();
    if width == 0 || generators.ideal.generators.len() != width || degree > MAX_DEGREE as u64 {
        return Ok(None);
    }
    let algebra = |fibre: Result<Fibre>| {
        let Fibre { k, ideal, .. } = fibre?;
        if !bound::is_proper(&k, &ideal, cx)? {
            return Ok(None);
        }
        let basis = groebner::modular(&k, &ideal, &cx.silent())?;
        Ok(Some(Algebra::new(&k, &basis)?.charging(&cx.budget)))
    };
    let fibres = generators
        .fibres(SITES, cx)
        .map_while(|fibre| algebra(fibre).transpose());
    Ok(show_a_field(fibres, cx)?.then_some(degree as usize))
}
