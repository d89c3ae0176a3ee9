//! The calls that a script makes as it runs, in loops and functions too.

use std::rc::Rc;

use super::Script;
use crate::input::eval::{Event, Watch};
use crate::input::fault::{Fault, Outcome, refuse};
use crate::input::select::choice::Goal;
use crate::input::select::vocabulary::Rank;
use crate::input::{CallChoice, Found};

impl Script<'_> {
    /// Runs the script for its calls of at least the rank `least`, until `enough` of them are made.
    fn watch(&self, least: Rank, enough: usize) -> Outcome<Vec<Event>> {
        let goal = Goal {
            calls: Some(least),
            ..Goal::default()
        };
        let is_restart = |&index: &usize| self.statements[index].is_restart(self.setting.language);
        let restarts = (0..self.statements.len()).filter(is_restart);
        let mut watch = Some(Watch::new(least, enough));
        for session_end in restarts.chain([self.statements.len()]) {
            let run = self.run(session_end, &goal, watch)?;
            watch = run.machine.watch;
            if !run.goes_on {
                break;
            }
        }
        Ok(watch.map_or(Vec::new(), |watch| watch.events))
    }

    /// The ideal of the last call of the highest rank above `beaten`. No call has a rank above `highest`.
    pub(super) fn last_made(&self, beaten: Rank, highest: Rank) -> Outcome<Option<Found>> {
        let ranks = [Rank::Decomposition, Rank::Property, Rank::Radical];
        for rank in ranks
            .into_iter()
            .filter(|&rank| beaten < rank && rank <= highest)
        {
            let mut events = self.watch(rank, usize::MAX)?;
            let Some(last) = events.pop() else {
                continue;
            };
            let made = events.iter().map(|event| event.site);
            let sites = self.sites().into_iter().map(|(_, site)| site);
            let unwatched = sites.filter(|site| Rank::Basis < site.rank && site.rank < rank);
            let others: Vec<usize> = made.chain(unwatched.map(|site| site.place)).collect();
            let mut found = found(last).map_err(|fault| self.with_other_calls(fault, &others))?;
            self.name_other_calls(&mut found, others);
            return Ok(Some(found));
        }
        Ok(None)
    }

    /// The ideals that `--call` asks for. Bases are counted only in a script that asks for nothing more.
    pub(super) fn numbered(&self, choice: CallChoice) -> Outcome<Vec<Found>> {
        let highest = self.sites().iter().map(|(_, site)| site.rank).max();
        let least = highest.map_or(Rank::Basis, |rank| rank.min(Rank::Radical));
        let (first, last) = match choice {
            CallChoice::Number(number) => (number.get(), number.get()),
            CallChoice::All => (1, usize::MAX),
        };
        let events = self.watch(least, last)?;
        let count = events.len();
        let mut all = Vec::new();
        for (number, event) in (1..=last).zip(events) {
            // After a gap the calls cannot be counted.
            if number >= first || event.is_gap {
                let call = Some(number);
                all.push(Found {
                    call,
                    ..found(event)?
                });
            }
        }
        match count {
            0 => {
                refuse!("--call: the script makes no call such as `primdecGTZ` or `minimalPrimes`")
            }
            _ if all.is_empty() => refuse!("--call {first}: the number of calls is {count}"),
            _ => Ok(all),
        }
    }

    /// The distinct lines of some offsets, in words.
    pub(super) fn lines(&self, mut places: Vec<usize>) -> String {
        /// A message names at most this many lines.
        const SHOWN: usize = 12;
        places.sort_unstable();
        places.dedup();
        let mut lines: Vec<String> = Vec::new();
        for place in places {
            let line = self.files.line_in_words(place);
            if lines.last() != Some(&line) && lines.len() == SHOWN {
                return format!("lines {} and later ones", lines.join(", "));
            }
            lines.extend(Some(line).filter(|line| lines.last() != Some(line)));
        }
        let noun = if lines.len() == 1 { "line" } else { "lines" };
        format!("{noun} {}", lines.join(", "))
    }

    fn other_calls(&self, places: Vec<usize>) -> String {
        format!(
            "the script makes other calls too, on {}; --call N or --call all chooses among them",
            self.lines(places)
        )
    }

    pub(super) fn name_other_calls(&self, found: &mut Found, places: Vec<usize>) {
        if !places.is_empty() {
            found.warnings.push((found.place, self.other_calls(places)));
        }
    }

    pub(super) fn with_other_calls(&self, fault: Fault, places: &[usize]) -> Fault {
        match places {
            [] => fault,
            _ => fault.with_note(&self.other_calls(places.to_vec())),
        }
    }
}

fn found(event: Event) -> Outcome<Found> {
    let ideal = event.ideal.map_err(|fault| fault.at(event.place))?;
    Ok(Found {
        ideal: Rc::try_unwrap(ideal).unwrap_or_else(|ideal| ideal.copy()),
        name: event.name,
        place: event.place,
        call: None,
        warnings: event.warnings,
    })
}
