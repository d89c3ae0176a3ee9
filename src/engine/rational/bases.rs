//! Proven Gröbner bases over Q.
//!
//! Small work is done over Z directly. Otherwise one exact run modulo a prime says which rows matter. Replaying those
//! over Z gives elements of the ideal, and replaying them modulo many primes gives a candidate.

use super::{describe, reduce_polynomial, reduce_row};
use crate::context::{Context, Proof};
use crate::engine::cone;
use crate::error::{Error, Result};
use crate::field::{AnyField, Coefficients, Field, Fp};
use crate::groebner::{self, Integers, Lesson};
use crate::lift::{self, Image, Job, Stored};
use crate::poly::{Basis, Ideal, Order, Polynomial, Row, monomial};
use sha2::{Digest, Sha256};

/// Past these bounds the direct run gives way to primes: the bits of a coefficient, and the work of one matrix where a
/// proof without the useless rows is in sight.
const DIRECT_BITS: u32 = 500;
const DIRECT_WORK: usize = 30_000;
/// Past these bits a replay over Z gives way to homogenised generators.
const REPLAY_BITS: u32 = 50_000;
/// Over a number field it does so sooner: there each division by a leading coefficient multiplies the bits.
const NUMBER_FIELD_BITS: u32 = 2_000;

/// An ideal with the trace of its basis modulo one prime.
pub struct Traced {
    pub ideal: Ideal,
    pub lesson: Lesson,
    inputs: Vec<Coefficients>,
}

/// What a first look at an ideal gives.
pub enum Survey {
    Known(Basis),
    Traced(Box<Traced>),
}

/// Primes that depend on the whole input, so that no input can be built to make them unlucky.
pub fn learning_primes(ideal: &Ideal) -> impl Iterator<Item = Fp> + use<> {
    let digest = Sha256::digest(describe(&ideal.generators));
    lift::primes_below(
        (1 << 29) + (u32::from_le_bytes([digest[0], digest[1], digest[2], digest[3]]) >> 4),
    )
}

fn is_square(ideal: &Ideal) -> bool {
    ideal.generators.len() == ideal.ring.width()
}

impl Traced {
    /// Learns at the first of the primes that keeps every term, and whose leading monomials the next such confirms.
    pub fn new(
        ideal: &Ideal,
        primes: &mut dyn Iterator<Item = Fp>,
        cx: &Context,
    ) -> Result<Traced> {
        let inputs = ideal
            .generators
            .iter()
            .map(|f| ideal.ring.field.normalize(f.coefficients().to_vec()))
            .collect();
        let mut images = primes.filter_map(|k| {
            let image =
                |f: &Polynomial| reduce_polynomial(&k, f).filter(|image| image.len() == f.len());
            Some((
                k,
                Ideal::new(
                    &ideal.ring.with_field(k.any()),
                    ideal.generators.iter().map(image).collect::<Option<_>>()?,
                ),
            ))
        });
        while let Some((first, second)) = images.next().zip(images.next()) {
            let (lesson, other) = (
                groebner::learn(&first.0, &first.1, cx)?,
                groebner::sampled(&second.0, &second.1, &cx.silent())?,
            );
            if lesson
                .basis
                .leading_monomials()
                .eq(other.leading_monomials())
            {
                cx.explain(|| {
                    format!(
                        "trace learnt modulo {}, confirmed modulo {}",
                        first.0.p(),
                        second.0.p()
                    )
                });
                return Ok(Traced {
                    ideal: ideal.clone(),
                    lesson,
                    inputs,
                });
            }
        }
        Err(Error::internal("no two primes agree on a basis"))
    }

    /// Whether the quotient over Q is known to be no larger than the one modulo the prime. If the top forms have no common
    /// zero there, the quotient is a finite module over the integers localised at the prime, and Nakayama's lemma applies.
    pub fn is_bounded(&self, cx: &Context) -> Result<bool> {
        let (
            Lesson {
                basis, is_regular, ..
            },
            ring,
        ) = (&self.lesson, self.lesson.basis.ring());
        let AnyField::Word(k) = &ring.field else {
            return Ok(false);
        };
        let is_plain = *is_regular || self.ideal.is_homogeneous();
        if is_plain || !basis.is_finite() {
            return Ok(is_plain);
        }
        let top = |f: Polynomial| {
            let degree = f.degree();
            ring.collect(
                f.terms()
                    .filter(|(m, _)| monomial::degree(m) == degree)
                    .map(|(m, c)| (m, c.clone())),
            )
        };
        let forms = self
            .ideal
            .generators
            .iter()
            .filter_map(|f| reduce_polynomial(k, f))
            .map(top)
            .collect();
        let forms =
            Ideal::new(ring, forms).reordered(&ring.with_order(Order::degrevlex(ring.width())));
        Ok(groebner::sampled(k, &forms, &cx.silent())?.is_finite())
    }

    pub fn replay(&self, k: &Fp) -> Option<Basis> {
        let inputs = self
            .inputs
            .iter()
            .map(|row| reduce_row(k, row))
            .collect::<Option<_>>()?;
        self.lesson
            .trace
            .replay(k, &self.ideal.ring.with_field(k.any()), inputs)
    }

    /// The basis by many primes, if `holds` for it.
    pub fn lifted(
        &self,
        cx: &Context,
        holds: impl Fn(&Basis) -> Result<bool>,
    ) -> Result<Option<Basis>> {
        let model = &self.lesson.basis;
        let image = |k: &Fp| {
            let spread = |(row, pattern): (&Row, &Row)| {
                let words = k.unpack(&row.coefficients);
                let mut terms = row.columns.iter().zip(words.iter()).skip(1).peekable();
                let word = |column: &u32| {
                    terms
                        .next_if(|term| term.0 == column)
                        .map_or(0, |term| *term.1)
                };
                let words: Vec<u32> = pattern.columns[1..].iter().map(word).collect();
                terms.peek().is_none().then_some(words)
            };
            let rows = self
                .replay(k)
                .and_then(|basis| basis.rows().iter().zip(model.rows()).map(spread).collect());
            Ok(rows.map(|rows| Image {
                shape: Vec::new(),
                rows,
            }))
        };
        let stored = Stored::new(cx, "basis", || {
            format!(
                "{} {}",
                self.ideal.ring.order,
                describe(&self.ideal.generators)
            )
        });
        let found = lift::try_lift(
            &Job {
                stage: "Gröbner basis",
                stored,
                image: &image,
            },
            cx,
            |candidate| {
                let rows = candidate
                    .rows
                    .into_iter()
                    .zip(model.rows())
                    .map(|(row, pattern)| {
                        let entries = [row.denominator].into_iter().chain(row.numerators);
                        let (columns, mut entries): (_, Vec<_>) = pattern
                            .columns
                            .iter()
                            .copied()
                            .zip(entries)
                            .filter(|term| term.1 != 0)
                            .unzip();
                        crate::field::make_primitive(&mut entries);
                        Row {
                            columns,
                            coefficients: Coefficients::Integers(entries),
                        }
                    });
                let basis =
                    Basis::from_rows(&self.ideal.ring, model.monomials().clone(), rows.collect());
                // A candidate that a fresh prime confirms and the proof refuses is the trace's fault.
                Ok(Some(holds(&basis)?.then_some(basis)))
            },
        );
        Ok(found?.flatten())
    }

    /// The proven basis, unless the trace was learnt at an unlucky prime.
    pub fn basis(
        &self,
        primes: &mut dyn Iterator<Item = Fp>,
        cx: &Context,
    ) -> Result<Option<Basis>> {
        let (ideal, lesson) = (&self.ideal, &self.lesson);
        if cx.skips_proof() {
            return self.lifted(cx, |_| Ok(true));
        }
        let holds = |basis: &Basis| is_basis_over(basis, &ideal.generators, cx);
        // A finite complete intersection modulo p lifts, so the quotient over Q is no smaller.
        let is_flat = is_square(ideal) && lesson.basis.is_finite();
        let has_constant = ideal.grading().contains(&0);
        if (!is_flat || has_constant) && self.is_bounded(cx)? {
            return self.lifted(cx, holds);
        }
        let inputs = self
            .inputs
            .iter()
            .map(|row| row.integers().to_vec())
            .collect();
        let bits = match (has_constant, is_flat) {
            (true, _) => NUMBER_FIELD_BITS,
            (false, true) => u32::MAX,
            (false, false) => REPLAY_BITS,
        };
        match lesson.trace.replay(
            &Integers {
                bits,
                ..Integers::UNBOUNDED
            },
            &ideal.ring,
            inputs,
        ) {
            Some(basis) => {
                cx.explain(|| "the trace is replayed over Z".into());
                Ok((is_flat || holds(&basis)?).then_some(basis))
            }
            None => {
                cx.explain(|| "the coefficients swell, so the generators are homogenised".into());
                cone::dehomogenised(
                    &proven(None, &cone::homogenised(ideal)?, primes, cx)?,
                    &ideal.ring,
                )
                .map(Some)
            }
        }
    }
}

/// Whether a candidate is a Gröbner basis of an ideal that contains the generators.
pub fn is_basis_over(candidate: &Basis, generators: &[Polynomial], cx: &Context) -> Result<bool> {
    let z = &Integers::UNBOUNDED;
    Ok(groebner::remainders(z, candidate, generators)?.are_zero()
        && groebner::is_groebner(z, candidate, cx)?)
}

/// Tries one trace after another, starting with the one given.
pub fn proven(
    mut first: Option<Traced>,
    ideal: &Ideal,
    primes: &mut dyn Iterator<Item = Fp>,
    cx: &Context,
) -> Result<Basis> {
    loop {
        let traced = first
            .take()
            .map_or_else(|| Traced::new(ideal, primes, cx), Ok)?;
        if let Some(basis) = traced.basis(primes, cx)? {
            return Ok(basis);
        }
    }
}

impl Survey {
    pub fn new(ideal: &Ideal, cx: &Context) -> Result<Survey> {
        let ideal = Ideal::new(
            &ideal.ring,
            ideal
                .generators
                .iter()
                .filter(|f| !f.is_zero())
                .cloned()
                .collect(),
        );
        let work = if is_square(&ideal) || cx.proof == Proof::None {
            DIRECT_WORK
        } else {
            usize::MAX
        };
        Ok(
            match groebner::exact(
                &Integers {
                    bits: DIRECT_BITS,
                    work,
                },
                &ideal,
                cx,
            )? {
                Some(basis) => Survey::Known(basis),
                None => Survey::Traced(Box::new(Traced::new(
                    &ideal,
                    &mut learning_primes(&ideal),
                    cx,
                )?)),
            },
        )
    }

    /// The reduced basis.
    pub fn basis(self, cx: &Context) -> Result<Basis> {
        match self {
            Survey::Known(basis) => Ok(basis),
            Survey::Traced(traced) => {
                let ideal = traced.ideal.clone();
                proven(
                    Some(*traced),
                    &ideal,
                    &mut learning_primes(&ideal).skip(100),
                    cx,
                )
            }
        }
    }
}
