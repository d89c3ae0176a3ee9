//! The commands that answer with a list of components: `primdec`, `minass`, `ass` and `equidim`.

use anyhow::{Result, ensure};

use super::args::{Decompose, Equidim, Task};
use crate::context::Context;
use crate::decompose::{self, Decomposition, Extent, Form, Goal, Kind, Listener, Listing};
use crate::decompose::{Method, Named, absolute, by_generators, unmixed};
use crate::field::Scalar;
use crate::output::{Answer, Components};
use crate::poly::Ideal;

/// One of these commands, on one ideal.
pub struct Request<'a> {
    pub task: &'a Task,
    pub input: &'a Ideal,
    pub listener: Listener<'a>,
    pub cx: &'a Context,
}

/// The library's function for a command, which runs its named methods.
type ByMethod<N> = fn(&Ideal, Method<N>, Form, &Context) -> crate::Result<Decomposition>;

impl Request<'_> {
    pub fn decompose<N: Named>(
        &self,
        goal: Goal,
        asked: &Decompose<N>,
        by_method: ByMethod<N>,
    ) -> Result<(Extent, Answer)> {
        let &Request {
            input,
            listener,
            cx,
            ..
        } = self;
        let run = |input: &Ideal, form: Form| match asked.algo {
            Method::Auto => decompose::by_auto(input, form, goal, listener, cx),
            Method::Named(_) => by_method(input, asked.algo, form, cx),
        };
        ensure!(
            !asked.special || matches!(asked.form, Form::Gb | Form::Summary),
            "--special works from the bases of the components, so it needs the default form or --form summary"
        );
        if asked.form == Form::Generators {
            ensure!(
                !asked.absolute,
                "--absolute works from the bases of the primes, so it does not go with --form generators"
            );
            let mut listing = match asked.algo {
                Method::Auto => by_generators::components(input, goal, listener, cx)?,
                Method::Named(_) => {
                    by_generators::components_by(|graded| run(graded, Form::Gb), input, goal, cx)?
                }
            };
            self.select(&mut listing.entries)?;
            return Ok(self.answer(listing, goal.into(), None));
        }
        if asked.absolute {
            absolute::check_field(&input.ring.field)?;
        }
        let mut found = run(input, if asked.special { Form::Gb } else { asked.form })?;
        let can_annotate = |component| absolute::can_annotate(component, asked.form);
        if asked.absolute && !found.components.iter().all(can_annotate) {
            found = run(input, Form::Gb)?;
        }
        let special = asked
            .special
            .then(|| decompose::special(input, &found.components, cx))
            .transpose()?;
        self.select(&mut found.components)?;
        if asked.absolute {
            if asked.form == Form::Gb {
                absolute::annotate_main_point(input, &mut found, cx)?;
            }
            absolute::annotate(&input.ring, &mut found.components, asked.form, cx)?;
        }
        Ok(self.answer(Listing::of(found, goal, asked.form), goal.into(), special))
    }

    pub fn equidimensional(&self, asked: &Equidim) -> Result<(Extent, Answer)> {
        let mut listing =
            unmixed::equidimensional(self.input, asked.top, asked.form, self.listener, self.cx)?;
        self.select(&mut listing.entries)?;
        Ok(self.answer(
            listing,
            if asked.top { Kind::Hull } else { Kind::Parts },
            None,
        ))
    }

    /// The answer from components that are all known.
    pub fn listed(&self, mut found: Decomposition, goal: Goal) -> Result<(Extent, Answer)> {
        self.select(&mut found.components)?;
        Ok(self.answer(
            Listing::of(found, goal, self.task.form()),
            goal.into(),
            None,
        ))
    }

    /// Keeps only the component that `--component` names.
    fn select<T>(&self, list: &mut Vec<T>) -> Result<()> {
        if let Some(number) = self.task.component() {
            ensure!(
                number <= list.len(),
                "--component {number}: the number of components is {}",
                list.len()
            );
            *list = vec![list.swap_remove(number - 1)];
        }
        Ok(())
    }

    fn answer(
        &self,
        listing: Listing,
        kind: Kind,
        special: Option<Vec<Scalar>>,
    ) -> (Extent, Answer) {
        let components = Components {
            list: listing.entries,
            kind,
            form: self.task.form(),
            selected: self.task.component(),
            is_complete: true,
            special,
        };
        (listing.extent, Answer::Components(components))
    }
}
