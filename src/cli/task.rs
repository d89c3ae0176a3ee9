//! What each command computes.

use anyhow::{Result, bail, ensure};

use super::args::{Decompose, Task};
use super::subject::Subject;
use crate::context::Context;
use crate::decompose::{self, Decomposition, Form, Measure};
use crate::output::{Answer, Components};
use crate::{engine, ideal};

/// The dimension and degree of the subject, and the answer to `task`.
pub fn answer(task: &Task, subject: &Subject, warnings: &mut Vec<String>, cx: &Context) -> Result<(Measure, Answer)> {
    let input = &subject.ideal;
    let shown = |basis| Answer::Basis((task.form() == Form::Gb).then_some(basis));
    Ok(match task {
        Task::Primdec(asked) => {
            components(decompose::primary_decomposition(input, asked.algo, asked.form, cx)?, asked, true)?
        }
        Task::Minass(asked) => components(decompose::minimal_primes(input, asked.algo, asked.form, cx)?, asked, false)?,
        Task::Radical { algo, .. } => {
            let radical = decompose::radical(input, *algo, cx)?;
            (radical.measure, shown(radical.basis))
        }
        Task::Gb(_) => {
            let basis = engine::groebner(input, cx)?;
            (ideal::measure(&basis, cx)?, shown(basis))
        }
        Task::Info { staircase: false, .. } => {
            let basis = ideal::basis(input, cx)?;
            (basis.measure(), Answer::Info { independent_set: basis.independent_set(), staircase: None })
        }
        Task::Reduce { polynomial, .. } => {
            let f = subject.polynomial(polynomial, "POLYNOMIAL")?;
            let basis = engine::groebner(input, cx)?;
            (ideal::measure(&basis, cx)?, Answer::Remainder(engine::normal_forms(&basis, &[f])?.remove(0)))
        }
        _ => bail!("this command is not available yet"),
    })
}

fn components(found: Decomposition, asked: &Decompose, are_primary: bool) -> Result<(Measure, Answer)> {
    let mut list = found.components;
    if let Some(number) = asked.component {
        ensure!(number <= list.len(), "--component {number}: the number of components is {}", list.len());
        list = vec![list.swap_remove(number - 1)];
    }
    let components = Components { list, are_primary, form: asked.form, selected: asked.component };
    Ok((found.measure, Answer::Components(components)))
}
