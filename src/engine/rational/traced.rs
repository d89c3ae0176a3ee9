//! An ideal over Q with the trace of its basis modulo one prime: the source of candidates for its basis.

use super::residues::{describe, reduce_ideal, reduce_row};
use crate::context::Context;
use crate::engine::bound;
use crate::error::{Error, Result};
use crate::field::{Coefficients, Field, Fp, make_primitive};
use crate::groebner::{self, Integers, Lesson};
use crate::lift::{self, Image, Job, Numbers, Patience, Run, Stored};
use crate::poly::{Basis, Ideal, Polynomial, Row};
use crate::proof::{Bound, Candidate};
use sha2::{Digest, Sha256};

pub struct Traced {
    pub ideal: Ideal,
    /// The field in which the trace was learnt.
    pub k: Fp,
    fibre: Ideal,
    pub lesson: Lesson,
    inputs: Vec<Coefficients>,
}

/// Primes that depend on the whole input, so that an input is hardly ever built to make them unlucky.
pub fn learning_primes(ideal: &Ideal, cx: &Context) -> impl Iterator<Item = Fp> + use<> {
    let digest = Sha256::digest(describe(&ideal.generators));
    let offset = u32::from_le_bytes([digest[0], digest[1], digest[2], digest[3]]) >> 4;
    lift::primes_below((1 << 29) + offset, cx)
}

impl Traced {
    /// Learns at the first of the primes that keeps every term, and whose leading monomials the next such confirms.
    pub fn new(
        ideal: &Ideal,
        primes: &mut dyn Iterator<Item = Fp>,
        cx: &Context,
    ) -> Result<Traced> {
        let mut images = primes.filter_map(|k| Some((k, reduce_ideal(&k, ideal)?)));
        let (quiet, mut is_first) = (&cx.silent(), true);
        while let Some(((k, image), (other_k, other_image))) = images.next().zip(images.next()) {
            let lesson = groebner::learn(&k, &image, cx)?;
            // Random combinations are the cheaper second opinion, but they may be the cause of a disagreement.
            let other = if std::mem::take(&mut is_first) {
                groebner::sampled(&other_k, &other_image, quiet)?
            } else {
                Candidate::new(groebner::learn(&other_k, &other_image, quiet)?.basis)
            };
            if other
                .unproven()
                .leading_monomials()
                .eq(lesson.basis.leading_monomials())
            {
                cx.explain(|| {
                    format!(
                        "trace learnt modulo {}, confirmed modulo {}",
                        k.p(),
                        other_k.p()
                    )
                });
                let normalised =
                    |f: &Polynomial| ideal.ring.field.normalize(f.coefficients().to_vec());
                return Ok(Traced {
                    inputs: ideal.generators.iter().map(normalised).collect(),
                    ideal: ideal.clone(),
                    k,
                    fibre: image,
                    lesson,
                });
            }
        }
        Err(Error::internal("no two primes agree on a basis"))
    }

    /// The reason, if there is one, why the quotient over Q is no larger than the one modulo the prime.
    pub fn bound(&self, cx: &Context) -> Result<Option<Bound>> {
        bound::bound(&self.k, &self.fibre, &self.lesson, cx)
    }

    /// The basis modulo another prime, if the trace takes the same course there.
    pub fn replay(&self, k: &Fp, cx: &Context) -> Result<Option<Basis>> {
        let Some(inputs) = self.inputs.iter().map(|row| reduce_row(k, row)).collect() else {
            return Ok(None);
        };
        let ring = self.ideal.ring.with_field(k.any());
        self.lesson.trace.replay(k, &ring, inputs, &cx.budget)
    }

    /// Elements of the ideal with the leading monomials of the trace, unless a coefficient passes `bits` or the trace
    /// takes another course over Z.
    pub fn replay_exactly(&self, bits: u32, cx: &Context) -> Result<Option<Candidate<Basis>>> {
        let inputs = self.inputs.iter().map(|row| row.integers().to_vec());
        let integers = Integers {
            bits,
            ..Integers::UNBOUNDED
        };
        let trace = &self.lesson.trace;
        let found = trace.replay(&integers, &self.ideal.ring, inputs.collect(), &cx.budget)?;
        Ok(found.map(Candidate::new))
    }

    /// The tails of a replayed basis in the columns of the learnt one, unless it has a term that the learnt one lacks.
    fn image(&self, k: &Fp, basis: &Basis) -> Option<Image> {
        let spread = |(row, pattern): (&Row, &Row)| {
            let words = k.unpack(&row.coefficients);
            let mut terms = row.columns.iter().zip(words.iter()).skip(1).peekable();
            let word = |column: &u32| {
                let term = terms.next_if(|&(own, _)| own == column);
                term.map_or(0, |(_, &word)| word)
            };
            let words: Vec<u32> = pattern.columns[1..].iter().map(word).collect();
            terms.peek().is_none().then_some(words)
        };
        let rows = basis.rows().iter().zip(self.lesson.basis.rows());
        rows.map(spread).collect::<Option<_>>().map(Image::of_rows)
    }

    fn basis_of(&self, numbers: Numbers) -> Basis {
        let model = &self.lesson.basis;
        let rows = numbers
            .rows
            .into_iter()
            .zip(model.rows())
            .map(|(row, pattern)| {
                let entries = [row.denominator].into_iter().chain(row.numerators);
                let terms = pattern.columns.iter().copied().zip(entries);
                let (columns, mut entries): (_, Vec<_>) = terms.filter(|(_, c)| *c != 0).unzip();
                make_primitive(&mut entries);
                Row {
                    columns,
                    coefficients: Coefficients::Integers(entries),
                }
            });
        Basis::from_rows(&self.ideal.ring, model.monomials().clone(), rows.collect())
    }

    /// Lifts the replayed bases, and offers the candidates to `prove`. A refusal may be the fault of the trace or of the
    /// primes of the lift, so the patience is limited, and is the caller's to raise.
    pub fn lifted<T>(
        &self,
        patience: Patience,
        cx: &Context,
        mut prove: impl FnMut(Candidate<Basis>) -> Run<Option<T>>,
    ) -> Run<Option<T>> {
        let image = |k: &Fp| Ok(self.replay(k, cx)?.and_then(|basis| self.image(k, &basis)));
        let stored = Stored::new(cx, "basis", || {
            format!(
                "{} {}",
                self.ideal.ring.order,
                describe(&self.ideal.generators)
            )
        });
        // A stored image may come from another trace. It is of use only if it has the lengths of this one.
        let lengths = || {
            self.lesson
                .basis
                .rows()
                .iter()
                .map(|row| row.columns.len() - 1)
        };
        let fitting = |k: &Fp| match stored.image(k, || image(k))? {
            Some(kept) if !kept.matches(&[], lengths()) => image(k),
            kept => Ok(kept),
        };
        let job = Job {
            image_anew: &image,
            stored: stored.index(),
            patience,
            ..Job::new("Gröbner basis", &fitting)
        };
        job.try_lift(cx, |numbers, _| {
            prove(numbers.map(|numbers| self.basis_of(numbers)))
        })
    }
}
