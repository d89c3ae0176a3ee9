//! Chooses the ideal of a script, and runs as much of the script as that ideal depends on.

mod assigned;
mod calls;
pub mod files;
mod notes;
mod program;

use super::eval::{Machine, Setting, Watch};
use super::fault::{Fault, Outcome, excerpt, refuse};
use super::overrides::Overrides;
use super::select::choice::{Goal, calls, needed};
use super::select::effects::Site;
use super::select::survey::Survey;
use super::select::vocabulary::Rank;
use super::syntax::{Kind, Language, Node};
use super::{Found, Options};
use crate::context::Context;
use files::Files;
use program::Program;

/// So many calls under conditions are tried, from the last one back, before the script is refused.
const TRIED_CALLS: usize = 100;

/// The chosen ideal, or with `--call all` the ideal of each call.
pub fn read(
    files: &mut Files,
    language: Language,
    options: &Options,
    overrides: &Overrides,
    cx: &Context,
) -> Outcome<Vec<Found>> {
    let program = Program::new(files, language)?;
    let read_up_to = |count: usize| {
        let statements = &program.statements[..count];
        let survey = &Survey::new(statements, language);
        let setting = Setting {
            text: &program.text,
            language,
            survey,
            overrides,
            cx,
        };
        let script = Script {
            setting,
            statements,
            files,
        };
        match options.call {
            Some(choice) => script.numbered(choice),
            None => Ok(vec![script.choose(options.ideal.as_deref())?]),
        }
    };
    let (all, before_end) = (program.statements.len(), program.before_end);
    let best = |count: usize| {
        let statements = &program.statements[..count];
        let survey = Survey::new(statements, language);
        let sites = statements.iter().flat_map(|own| survey.effects(own).sites);
        sites.map(|site| site.rank).max()
    };
    // The author runs what follows `end` by hand. It counts if the part before asks nothing, or only for a basis.
    let mut found = match (all > before_end).then(|| (best(before_end), best(all))) {
        Some((before, whole)) if before <= Some(Rank::Basis) && whole > before => read_up_to(all),
        Some((None, _)) => read_up_to(before_end).or_else(|fault| match fault.place() {
            Some(_) => Err(fault),
            None => read_up_to(all),
        }),
        _ => read_up_to(before_end),
    }?;
    for found in &mut found {
        notes::add_to(found, &program, language);
    }
    Ok(found)
}

struct Script<'a> {
    setting: Setting<'a>,
    statements: &'a [Node],
    files: &'a Files<'a>,
}

/// A machine that has run some statements, and whether the script got through them.
struct Run<'a> {
    machine: Machine<'a>,
    goes_on: bool,
}

impl<'a> Script<'a> {
    /// The places where the script may ask one of our questions, with the indices of their statements.
    fn sites(&self) -> Vec<(usize, Site)> {
        let sites_of = |(index, statement)| {
            let sites = self.setting.survey.effects(statement).sites;
            sites.into_iter().map(move |site| (index, site))
        };
        self.statements
            .iter()
            .enumerate()
            .flat_map(sites_of)
            .collect()
    }

    /// The ideal of the last call of the highest rank, or else the last one assigned. `wanted` is its name, if given.
    fn choose(&self, wanted: Option<&str>) -> Outcome<Found> {
        let Setting { text, language, .. } = self.setting;
        let sites = self.sites();
        // A loop that takes bases does so on the way to something else, so its calls do not count.
        let mut hidden = sites
            .iter()
            .filter(|(_, site)| !site.is_direct && wanted.is_none())
            .map(|(_, site)| site.rank)
            .filter(|&rank| rank > Rank::Basis)
            .max();
        let is_wanted =
            |node: &Node| wanted.is_none_or(|name| excerpt(&text[node.start..node.end]) == name);
        let direct = calls(self.statements, language);
        let mut direct = direct.iter().filter(|call| is_wanted(call.argument));
        for _ in 0..TRIED_CALLS {
            let call = direct.next();
            if let Some(rank) = hidden.take_if(|rank| call.is_none_or(|call| call.rank < *rank))
                && let Some(found) =
                    self.last_made(call.map_or(Rank::Basis, |call| call.rank), rank)?
            {
                return Ok(found);
            }
            let Some(call) = call else {
                self.check_unparsed(&sites, 0, Rank::Basis)
                    .or_else(|fault| wanted.map(drop).ok_or(fault))?;
                return self.last_assigned(wanted);
            };
            self.check_unparsed(&sites, call.statement + 1, call.rank)?;
            let found = self.value_at(call.statement, call.argument);
            let others = sites.iter().map(|(_, site)| site);
            let others = others.filter(|site| site.rank > Rank::Basis && site.place != call.place);
            let others: Vec<usize> = others.map(|site| site.place).collect();
            if let Some(mut found) = found.map_err(|fault| self.with_other_calls(fault, &others))? {
                if wanted.is_none() {
                    self.name_other_calls(&mut found, others);
                }
                return Ok(found);
            }
        }
        Err(Fault::limit(
            "too many calls are never reached: name the ideal with --ideal",
        ))
    }

    /// Refuses a statement from `start` on that could not be parsed, and may hold a call of at least this rank.
    fn check_unparsed(&self, sites: &[(usize, Site)], start: usize, least: Rank) -> Outcome<()> {
        for (index, site) in sites {
            if let Kind::Unparsed(unread) = &self.statements[*index].kind
                && *index >= start
                && site.rank >= least
            {
                return Err(unread.fault.clone());
            }
        }
        Ok(())
    }

    /// Runs those of the first `count` statements that the goal needs, from the last `restart` among them on.
    fn run(&self, count: usize, goal: &Goal<'a>, watch: Option<Watch>) -> Outcome<Run<'a>> {
        let Setting {
            text,
            survey,
            language,
            ..
        } = self.setting;
        let is_restart = |statement: &Node| statement.is_restart(language);
        let start = self.statements[..count].iter().rposition(is_restart);
        let start = start.map_or(0, |restart| restart + 1);
        let mut machine = Machine::new(self.setting);
        machine.watch = watch;
        let needed = needed(text, survey, &self.statements[start..count], goal);
        let mut goes_on = true;
        for (index, _) in (start..).zip(needed).filter(|(_, is_needed)| *is_needed) {
            let (statement, next) = (&self.statements[index], self.statements.get(index + 1));
            let is_remembered =
                language == Language::M2 && next.is_some_and(|next| next.mentions("oo"));
            goes_on = machine.run(statement, is_remembered)?;
            if !goes_on {
                break;
            }
        }
        self.name_doubts(&mut machine, &self.statements[start..count]);
        Ok(Run { machine, goes_on })
    }

    /// The ideal that `argument` is, within statement `index`, unless it is never reached or is only a number.
    fn value_at(&self, index: usize, argument: &'a Node) -> Outcome<Option<Found>> {
        let statement = &self.statements[index];
        let goal = Goal {
            next: Some(statement),
            ..Goal::default()
        };
        let Run {
            mut machine,
            goes_on: true,
        } = self.run(index, &goal, None)?
        else {
            return Ok(None);
        };
        let reached = machine.reach(statement, argument);
        match reached.map_err(|fault| machine.explain(fault))? {
            Some(value) if !machine.is_mere_number(&value) => {
                let name = machine.source(argument);
                Found::of(machine, value, name, argument.start).map(Some)
            }
            _ => Ok(None),
        }
    }
}

fn no_ideal<T>() -> Outcome<T> {
    refuse!(
        "no ideal is defined: the script must declare a ring and then an ideal, as in `ideal I = x^2-y, y^2;`"
    )
}
