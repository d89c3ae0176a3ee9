//! What each command computes.

use anyhow::{Result, ensure};

use super::args::{Element, Solve, Task};
use super::job::Source;
use super::modified_ideal::ModifiedIdeal;
use super::values::Tested;
use super::{claim, components};
use crate::context::Context;
use crate::decompose::absolute::{self, Absolute, Primality};
use crate::decompose::unmixed::{self, Mixture};
use crate::decompose::{self, Extent, Factorisation, Form, Given, Goal, Listener, Measure};
use crate::decompose::{Method, Property, Wanted, by_generators};
use crate::output::Answer;
use crate::poly::Polynomial;
use crate::{engine, ideal};

/// What is known of the dimension and degree of the subject, and the answer to `task`. The listener hears of components
/// as they are proven.
pub fn answer(
    task: &Task,
    subject: &ModifiedIdeal,
    warnings: &mut Vec<String>,
    listener: Listener,
    cx: &Context,
) -> Result<(Extent, Answer)> {
    let input = &subject.ideal;
    let shown = |basis| Answer::Basis((task.form() == Form::Gb).then_some(Given::Basis(basis)));
    let request = components::Request {
        task,
        input,
        listener,
        cx,
    };
    let (measure, answer) = match task {
        Task::Primdec(asked) => {
            return request.decompose(Goal::Primary, asked, decompose::primary_decomposition);
        }
        Task::Minass(asked) => {
            return request.decompose(Goal::Primes, asked, decompose::minimal_primes);
        }
        Task::Ass(asked) => {
            return request.decompose(Goal::Associated, asked, decompose::associated_primes);
        }
        Task::Equidim(asked) => return request.equidimensional(asked),
        Task::Radical {
            algo,
            form: Form::Generators,
            ..
        } => {
            let (extent, radical) = by_generators::radical(input, *algo, cx)?;
            return Ok((extent, Answer::Basis(Some(radical))));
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
            numeric,
            digits,
            ..
        }) => {
            let wanted = Wanted {
                real: *real,
                positive: *positive,
                rational: *rational,
                numeric: *numeric,
                digits: *digits,
            };
            let found = decompose::solve(input, wanted, cx)?;
            if found.unlisted > 0 {
                let command = match decompose::is_number_field(&input.ring.field) {
                    true => "solve --numeric",
                    false => "primdec --form rur",
                };
                warnings.push(format!(
                    "{} more points lie in extensions of the field; `{command}` gives them",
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
                *property == Tested::Property(Property::Prime),
                "--absolute goes with `is prime` alone"
            );
            let (measure, found) = absolute::primality(input, *algo, cx)?;
            let verdict = absolute_verdict(found, &measure);
            (measure, verdict)
        }
        Task::Is {
            property: Tested::Unmixed,
            algo,
            ..
        } => {
            ensure!(
                *algo == Method::Auto,
                "`{}` does not test whether an ideal is unmixed: use `auto`",
                algo.name()
            );
            let (measure, found) = unmixed::mixture(input, cx)?;
            let verdict = unmixed_verdict(found, &measure);
            (measure, verdict)
        }
        Task::Is {
            property: Tested::Property(property),
            algo,
            ..
        } => verdict(*property, decompose::witness(input, *property, *algo, cx)?),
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
        Task::Verify { result, .. } => verified(decompose::verify(
            input,
            &claim::read(Source::File(result))?,
            cx,
        )?),
    };
    Ok((measure.into(), answer))
}

/// The answer of `is`.
pub fn verdict(
    property: Property,
    (measure, witness): (Measure, Option<Vec<Polynomial>>),
) -> (Measure, Answer) {
    let reason = witness
        .as_ref()
        .map(|_| meaning(property, &measure).to_owned());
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

/// The answer of `verify`.
pub fn verified((measure, reason): (Measure, Option<String>)) -> (Measure, Answer) {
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

pub fn unmixed_verdict(found: Option<Mixture>, measure: &Measure) -> Answer {
    let top = measure.dimension;
    let (reason, witness) = found
        .map(|found| match found {
            Mixture::Element(f) => (
                format!("the witness is not in the ideal, but lies in all its components of dimension {top}"),
                vec![f],
            ),
            Mixture::Prime(dimension, generators) => (
                format!("the ideal has dimension {top}, but the witnesses generate an associated prime of dimension {dimension}"),
                generators,
            ),
        })
        .unzip();
    Answer::Verdict {
        holds: reason.is_none(),
        reason,
        witness,
        absolute: None,
    }
}
