//! What each command computes when the coefficients are the integers.

use anyhow::{Result, bail, ensure};

use super::args::Task;
use super::claim;
use super::components::Request;
use super::job::Source;
use super::modified_ideal::ModifiedIdeal;
use super::task::{unmixed_verdict, verdict, verified};
use super::values::Tested;
use crate::context::Context;
use crate::decompose::unmixed::Mixture;
use crate::decompose::{self, Extent, Form, Given, Goal, integer};
use crate::output::Answer;

const ADVICE: &str = "choose one with --field, as in --field QQ or --field 32003";

/// The dimension and degree of the subject, and the answer to `task`, which the user called `name`.
pub fn answer(
    name: &str,
    task: &Task,
    subject: &ModifiedIdeal,
    cx: &Context,
) -> Result<(Extent, Answer)> {
    let (input, method) = (&subject.ideal, task.method());
    ensure!(
        method == "auto",
        "`{method}` needs a field, and the coefficients are integers: {ADVICE}"
    );
    ensure!(
        !task.is_absolute(),
        "--absolute needs a field, and the coefficients are integers: {ADVICE}"
    );
    ensure!(
        matches!(task.form(), Form::Gb | Form::Summary),
        "this --form needs a field, and the coefficients are integers: {ADVICE}"
    );
    let shown = |basis| Answer::Basis((task.form() == Form::Gb).then_some(Given::Basis(basis)));
    let request = Request {
        task,
        input,
        listener: None,
        cx,
    };
    let (measure, answer) = match task {
        Task::Primdec(_) => {
            return request.listed(integer::primary_decomposition(input, cx)?, Goal::Primary);
        }
        Task::Minass(_) => {
            return request.listed(integer::minimal_primes(input, cx)?, Goal::Primes);
        }
        Task::Ass(_) => {
            return request.listed(integer::associated_primes(input, cx)?, Goal::Associated);
        }
        Task::Radical { .. } => {
            let radical = integer::radical(input, cx)?;
            (radical.measure, shown(radical.basis))
        }
        Task::Gb(_) => {
            let graded = integer::basis(input, cx)?;
            let basis = graded.reordered(&input.ring, cx)?.stored();
            (integer::measure::of_ideal(&graded), shown(basis))
        }
        Task::Reduce { polynomial, .. } => {
            let (f, graded) = (
                subject.polynomial(polynomial, "POLYNOMIAL")?,
                integer::basis(input, cx)?,
            );
            let remainder = graded
                .reordered(&input.ring, cx)?
                .normal_forms(&[f])?
                .remove(0);
            (
                integer::measure::of_ideal(&graded),
                Answer::Remainder(remainder),
            )
        }
        Task::Is {
            property: Tested::Unmixed,
            ..
        } => {
            let found = integer::associated_primes(input, cx)?;
            let lower = found
                .components
                .into_iter()
                .find(|c| c.dimension < found.measure.dimension);
            let mixture =
                lower.and_then(|c| Some(Mixture::Prime(c.dimension, c.prime?.polynomials())));
            let verdict = unmixed_verdict(mixture, &found.measure);
            (found.measure, verdict)
        }
        Task::Is {
            property: Tested::Property(property),
            ..
        } => verdict(*property, integer::witness(input, *property, cx)?),
        Task::Verify { result, .. } => verified(decompose::verify(
            input,
            &claim::read(Source::File(result))?,
            cx,
        )?),
        _ => bail!("`{name}` needs a field, and the coefficients are integers: {ADVICE}"),
    };
    Ok((measure.into(), answer))
}
