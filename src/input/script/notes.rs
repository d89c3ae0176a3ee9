//! Warnings about the text of a script, apart from those that arise while it runs.

use super::Script;
use super::program::Program;
use crate::input::Found;
use crate::input::eval::Machine;
use crate::input::syntax::{Language, Node};

const CUT_SHORT: &str = "the last statement has no `;`: the file may have been cut short";
const LOOSE_SIGN: &str = "a line that starts with a sign is a statement of its own in Macaulay2, and has no effect: \
    to continue a sum, end the line before it with the sign";
const GUESSED_LOAD: &str = "the script has no name here, and the file that it loads after `end` is taken to be the script itself";

pub(super) fn add_to(found: &mut Found, program: &Program, language: Language) {
    let (text, place) = (&program.text, found.place);
    let is_cut = |last: &&Node| {
        language == Language::Singular
            && place >= last.start
            && !text[last.start..].contains([';', '}'])
    };
    let is_loose = |node: &&Node| {
        language == Language::M2 && node.start < place && text[node.start..].starts_with(['+', '-'])
    };
    let cut = program.statements.last().filter(is_cut);
    let loose = program.statements.iter().find(is_loose);
    for (place, note) in [
        (cut.map(|node| node.start), CUT_SHORT),
        (loose.map(|node| node.start), LOOSE_SIGN),
        (
            program.guessed_load.filter(|&load| load < place),
            GUESSED_LOAD,
        ),
    ] {
        found
            .warnings
            .extend(place.map(|place| (place, note.into())));
    }
}

impl<'a> Script<'a> {
    /// Names those of the `statements` that were taken to leave the ideal alone without being understood.
    pub(super) fn name_doubts(&self, machine: &mut Machine, statements: &'a [Node]) {
        let doubt = |statement| self.setting.survey.effects(statement).doubt;
        let places: Vec<usize> = statements.iter().filter_map(doubt).collect();
        let Some(&first) = places.first() else {
            return;
        };
        let lines = self.lines(places);
        let note =
            format!("what is not understood on {lines} is taken to leave the ideal as it is");
        let events = machine.watch.iter_mut().flat_map(|watch| &mut watch.events);
        for event in events.filter(|event| event.place > first) {
            event.warnings.push((first, note.clone()));
        }
        machine.warnings.push((first, note));
    }
}
