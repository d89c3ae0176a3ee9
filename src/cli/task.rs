//! What each command computes.

use anyhow::{Result, ensure};

use super::args::{Decompose, Element, Solve, Task};
use super::claim;
use super::job::Source;
use super::modified_ideal::ModifiedIdeal;
use crate::context::Context;
use crate::decompose::absolute::{self, Absolute, Primality};
use crate::decompose::{
    self, Decomposition, Factorisation, Form, Measure, Named, Property, Wanted,
};
use crate::output::{Answer, Components};
use crate::poly::Ideal;
use crate::{engine, ideal};

/// The dimension and degree of the subject, and the answer to `task`.
pub fn answer(
    task: &Task,
    subject: &ModifiedIdeal,
    warnings: &mut Vec<String>,
    cx: &Context,
) -> Result<(Measure, Answer)> {
    let input = &subject.ideal;
    let shown = |basis| Answer::Basis((task.form() == Form::Gb).then_some(basis));
    Ok(match task {
        Task::Primdec(asked) => {
            let run = |form| decompose::primary_decomposition(input, asked.algo, form, cx);
            components(input, run, asked, true, cx)?
        }
        Task::Minass(asked) => {
            let run = |form| decompose::minimal_primes(input, asked.algo, form, cx);
            components(input, run, asked, false, cx)?
        }
        Task::Radical { algo, .. } => {
            let radical = decompose::radical(input, *algo, cx)?;
            (radical.measure, shown(radical.basis))
        }
        Task::Gb(_) => {
            let basis = engine::groebner_in_any_order(input, cx)?;
            (ideal::measure(&basis, cx)?, shown(basis))
        }
        Task::Info { staircase, .. } => {
            let basis = ideal::basis(input, cx)?;
            let staircase = staircase
                .then(|| decompose::staircase(input, &basis, cx))
                .transpose()?;
            (
                basis.measure(),
                Answer::Info {
                    independent_set: basis.independent_set(),
                    staircase,
                },
            )
        }
        Task::Reduce { polynomial, .. } => {
            let f = subject.polynomial(polynomial, "POLYNOMIAL")?;
            let basis = engine::groebner_in_any_order(input, cx)?;
            (
                ideal::measure(&basis, cx)?,
                Answer::Remainder(engine::normal_forms(&basis, &[f])?.remove(0)),
            )
        }
        Task::Solve(Solve {
            real,
            positive,
            rational,
            digits,
            ..
        }) => {
            let wanted = Wanted {
                real: *real,
                positive: *positive,
                rational: *rational,
                digits: *digits,
            };
            let found = decompose::solve(input, wanted, cx)?;
            if found.unlisted > 0 {
                warnings.push(format!(
                    "{} more points lie in extensions of the field; `primdec --form rur` gives them",
                    found.unlisted
                ));
            }
            (found.measure, Answer::Points(found.points))
        }
        Task::Is {
            property,
            algo,
            absolute: true,
            ..
        } => {
            ensure!(
                *property == Property::Prime,
                "--absolute goes with `is prime` alone"
            );
            let (measure, found) = absolute::primality(input, *algo, cx)?;
            let verdict = absolute_verdict(found, &measure);
            (measure, verdict)
        }
        Task::Is { property, algo, .. } => {
            let (measure, witness) = decompose::witness(input, *property, *algo, cx)?;
            let reason = witness
                .as_ref()
                .map(|_| meaning(*property, &measure).to_owned());
            (
                measure,
                Answer::Verdict {
                    holds: witness.is_none(),
                    reason,
                    witness,
                    absolute: None,
                },
            )
        }
        Task::Minpoly(Element { element, algo, .. })
        | Task::Charpoly(Element { element, algo, .. }) => {
            let is_minimal = matches!(task, Task::Minpoly(_));
            let compute = if is_minimal {
                decompose::minimal_polynomial
            } else {
                decompose::characteristic_polynomial
            };
            let (measure, f) = compute(input, &subject.polynomial(element, "ELEMENT")?, *algo, cx)?;
            (measure, Answer::Univariate(f))
        }
        Task::Idempotents { algo, .. } => {
            let (measure, all) = decompose::idempotents(input, *algo, cx)?;
            (measure, Answer::Idempotents(all))
        }
        Task::Factor {
            polynomial,
            over_ideal,
            algo,
            ..
        } => {
            let (f, tower) = (
                subject.polynomial(polynomial, "POLYNOMIAL")?,
                if *over_ideal {
                    &input.generators[..]
                } else {
                    &[]
                },
            );
            let Factorisation { unit, factors } =
                decompose::factor(&input.ring, &f, tower, *algo, cx)?;
            (
                ideal::basis(input, cx)?.measure(),
                Answer::Factors { unit, factors },
            )
        }
        Task::Verify { result, .. } => {
            let (measure, reason) =
                decompose::verify(input, &claim::read(Source::File(result))?, cx)?;
            (
                measure,
                Answer::Verdict {
                    holds: reason.is_none(),
                    reason,
                    witness: None,
                    absolute: None,
                },
            )
        }
    })
}

/// What a witness against the property shows.
fn meaning(property: Property, measure: &Measure) -> &'static str {
    match property {
        _ if measure.dimension < 0 => "the ideal is the whole ring",
        Property::Radical => "the witness is not in the ideal, but a power of it is",
        Property::Primary => {
            "the product of the witnesses is in the ideal, but neither the first nor any power of the second is"
        }
        Property::Prime => "the product of the witnesses is in the ideal, but neither of them is",
        Property::Maximal => "the witness is not in the ideal, and has no inverse modulo it",
    }
}

fn absolute_verdict(found: Primality, measure: &Measure) -> Answer {
    let (reason, witness, absolute) = match found {
        Primality::Refuted(witness) => (
            Some(meaning(Property::Prime, measure).to_owned()),
            Some(witness),
            None,
        ),
        Primality::Prime(one) if one.count() == 1 => (None, None, None),
        Primality::Prime(one) => {
            let count = one.count();
            let reason = format!(
                "the ideal is prime, but has {count} conjugate components over the algebraic closure"
            );
            (
                Some(reason),
                None,
                Some(Absolute {
                    conjugates: count.into(),
                    one: Some(one),
                }),
            )
        }
    };
    Answer::Verdict {
        holds: reason.is_none(),
        reason,
        witness,
        absolute,
    }
}

/// `run` decomposes the input in a given form.
fn components(
    input: &Ideal,
    run: impl Fn(Form) -> crate::Result<Decomposition>,
    asked: &Decompose<impl Named>,
    are_primary: bool,
    cx: &Context,
) -> Result<(Measure, Answer)> {
    if asked.absolute {
        absolute::check_field(&input.ring.field)?;
    }
    let mut found = run(asked.form)?;
    if asked.absolute
        && !found
            .components
            .iter()
            .all(|c| absolute::can_annotate(c, asked.form))
    {
        found = run(Form::Gb)?;
    }
    let mut list = found.components;
    if let Some(number) = asked.component {
        ensure!(
            number <= list.len(),
            "--component {number}: the number of components is {}",
            list.len()
        );
        list = vec![list.swap_remove(number - 1)];
    }
    if asked.absolute {
        absolute::annotate(&input.ring, &mut list, asked.form, cx)?;
    }
    let components = Components {
        list,
        are_primary,
        form: asked.form,
        selected: asked.component,
    };
    Ok((found.measure, Answer::Components(components)))
}
