//! Runs as much of a script as its ideal depends on.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Found;
use super::data::generators::Generators;
use super::data::value::Value;
use super::eval::{Machine, Setting};
use super::fault::{Fault, Outcome, excerpt, refuse};
use super::overrides::Overrides;
use super::select::choice::{calls, ideal_names, needed};
use super::select::effects::{Survey, assignment};
use super::select::vocabulary::{Rank, rank};
use super::syntax::{Kind, Language, Node, parse};
use super::text::{layout, transcript, words};
use crate::context::Context;

/// So many calls under conditions are tried, from the last one back, before the script is refused.
const TRIED_CALLS: usize = 100;

pub fn read(
    text: &str,
    language: Language,
    wanted: Option<&str>,
    overrides: &Overrides,
    cx: &Context,
) -> Outcome<Found> {
    let strip = if language == Language::Singular {
        transcript::strip_singular
    } else {
        transcript::strip_m2
    };
    let (text, layout) = layout::scan(strip(text.to_owned()), language);
    let mut statements: Vec<Node> = Vec::new();
    for range in layout.statements {
        statements.push(statement(&text, range, language));
        if statements
            .last()
            .is_some_and(|last| matches!(last.items(), [only] if only.is_quit(language)))
        {
            statements.pop();
            return Script::read(&text, &statements, language, wanted, overrides, cx);
        }
    }
    statements.extend(
        layout
            .broken
            .map(|(start, fault)| Node::leaf(Kind::Unparsed(fault), start..text.len())),
    );
    let mut found = Script::read(&text, &statements, language, wanted, overrides, cx)?;
    if let Some(last) = statements
        .last()
        .filter(|last| language == Language::Singular && found.place >= last.start)
        && !text[last.start..].contains([';', '}'])
    {
        found.warnings.push((
            last.start,
            "the last statement has no `;`: the file may have been cut short".into(),
        ));
    }
    let is_loose =
        |node: &&Node| node.start < found.place && text[node.start..].starts_with(['+', '-']);
    if let Some(loose) = statements
        .iter()
        .find(is_loose)
        .filter(|_| language == Language::M2)
    {
        let warning = "a line that starts with a sign is a statement of its own in Macaulay2, and has no effect: \
                       to continue a sum, end the line before it with the sign";
        found.warnings.push((loose.start, warning.into()));
    }
    Ok(found)
}

/// A statement that cannot be parsed is a fault only if it is reached, and never if all it does is print.
fn statement(text: &str, range: Range<usize>, language: Language) -> Node {
    parse(text, range.clone(), language).unwrap_or_else(|fault| {
        let source = &text[range.clone()];
        let opens_with_print = source.starts_with("<<")
            || words(source)
                .next()
                .is_some_and(|word| language.prints(word));
        let assigns =
            source.replace("==", "").replace("=>", "").contains('=') || source.contains("<-");
        let prints = opens_with_print
            && !assigns
            && !words(source).any(|word| rank(word).is_some() || language.is_opaque(word));
        Node::leaf(
            if prints {
                Kind::Nothing
            } else {
                Kind::Unparsed(fault)
            },
            range,
        )
    })
}

struct Script<'a> {
    setting: Setting<'a>,
    statements: &'a [Node],
}

impl<'a> Script<'a> {
    fn read(
        text: &str,
        statements: &[Node],
        language: Language,
        wanted: Option<&str>,
        overrides: &Overrides,
        cx: &Context,
    ) -> Outcome<Found> {
        let survey = &Survey::new(statements, language);
        let script = Script {
            setting: Setting {
                text,
                language,
                survey,
                overrides,
                cx,
            },
            statements,
        };
        let is_wanted =
            |node: &Node| wanted.is_none_or(|name| excerpt(&text[node.start..node.end]) == name);
        for (tried, call) in calls(statements)
            .iter()
            .filter(|call| is_wanted(call.argument))
            .enumerate()
        {
            if tried == TRIED_CALLS {
                return Err(Fault::limit(
                    "too many calls are never reached: name the ideal with --ideal",
                ));
            }
            script.check_rest(call.statement + 1, call.rank)?;
            if let Some(found) = script.value_at(call.statement, call.argument)? {
                return Ok(found);
            }
        }
        script.last_assigned(wanted)
    }

    /// Refuses text from statement `start` on that could not be parsed and may hold a call that counts for more.
    fn check_rest(&self, start: usize, chosen: Rank) -> Outcome<()> {
        for statement in &self.statements[start..] {
            let mut words = words(&self.setting.text[statement.start..statement.end]);
            if let Kind::Unparsed(fault) = &statement.kind
                && words.any(|word| rank(word) >= Some(chosen))
            {
                return Err(fault.clone());
            }
        }
        Ok(())
    }

    /// Runs those of the first `count` statements that matter. Also returns whether the script got that far.
    fn run(
        &self,
        count: usize,
        goal: &[&'a Node],
        wanted: &FxHashSet<Rc<str>>,
    ) -> Outcome<(Machine<'a>, bool)> {
        let (
            statements,
            Setting {
                text,
                survey,
                language,
                ..
            },
        ) = (&self.statements[..count], self.setting);
        let mut machine = Machine::new(self.setting);
        for (index, is_needed) in needed(text, survey, statements, goal, wanted)
            .into_iter()
            .enumerate()
        {
            let is_remembered = language == Language::M2
                && self
                    .statements
                    .get(index + 1)
                    .is_some_and(|next| next.mentions("oo"));
            if is_needed && is_remembered {
                machine.remember(&statements[index])?;
            } else if is_needed && !machine.run(&statements[index])? {
                return Ok((machine, false));
            }
        }
        Ok((machine, true))
    }

    /// The ideal that `goal` is, within statement `index`, unless it is never reached.
    fn value_at(&self, index: usize, goal: &'a Node) -> Outcome<Option<Found>> {
        let statement = &self.statements[index];
        let (mut machine, true) = self.run(index, &[statement], &FxHashSet::default())? else {
            return Ok(None);
        };
        let Some(value) = machine.reach(statement, goal)? else {
            return Ok(None);
        };
        let name = machine.source(goal);
        found(machine, value, name, goal.start).map(Some)
    }

    /// The ideal that was assigned last, to any name or to the one that is `wanted`.
    fn last_assigned(&self, wanted: Option<&str>) -> Outcome<Found> {
        let (
            mut names,
            Setting {
                language, survey, ..
            },
        ) = (FxHashSet::default(), self.setting);
        let stem = |name: &'_ str| -> Rc<str> {
            name.split(if language == Language::M2 { '_' } else { '(' })
                .next()
                .unwrap_or(name)
                .into()
        };
        let mut count = self.statements.len();
        match wanted {
            None => self
                .statements
                .iter()
                .for_each(|statement| ideal_names(statement, language, &mut names)),
            Some(name) => {
                names.insert(stem(name));
                let assigns = |statement| survey.effects(statement).assigns.contains(&stem(name));
                let last = self.statements.iter().rposition(assigns);
                let is_broken = |node: &Node| {
                    matches!(node.kind, Kind::Unparsed(_))
                        && words(&self.setting.text[node.start..node.end])
                            .any(|word| words(name).next() == Some(word))
                };
                count = self
                    .statements
                    .iter()
                    .rposition(is_broken)
                    .max(last)
                    .map_or(0, |last| last + 1);
            }
        }
        let (machine, _) = self.run(count, &[], &names)?;
        let is_candidate = |name: &str, value: &Value| match wanted {
            Some(wanted) => name == wanted,
            None => {
                matches!(value, Value::Ideal(_))
                    || matches!(value, Value::Unknown(_)) && names.contains(&stem(name))
            }
        };
        let candidates = machine
            .scopes
            .globals()
            .filter(|(name, binding)| is_candidate(name, &binding.value));
        if let Some((name, binding)) =
            candidates.max_by_key(|(name, binding)| (binding.serial, *name))
        {
            let (value, name, place) = (binding.read()?, name.to_string(), binding.place);
            return found(machine, value, name, place);
        }
        let is_bare_ideal = |node: &Node| {
            assignment(node).is_none()
                && matches!(node.call(), Some(("ideal" | "monomialIdeal", _)))
        };
        match (wanted, self.statements.iter().rposition(is_bare_ideal)) {
            (Some(name), _) => refuse!(
                "the script assigns no ideal to the name `{}`",
                excerpt(name)
            ),
            (_, Some(index)) => self
                .value_at(index, &self.statements[index])?
                .map_or_else(no_ideal, Ok),
            _ => machine
                .space
                .err()
                .filter(Fault::has_place)
                .map_or_else(no_ideal, Err),
        }
    }
}

fn no_ideal() -> Outcome<Found> {
    refuse!(
        "no ideal is defined: the script must declare a ring and then an ideal, as in `ideal I = x^2-y, y^2;`"
    )
}

fn found(mut machine: Machine, value: Value, name: String, place: usize) -> Outcome<Found> {
    let warnings = std::mem::take(&mut machine.warnings);
    let space = match value.space().or(machine.space.as_ref().ok()) {
        Some(space) if value.is_scalar() || value.space().is_some() => space.clone(),
        _ => return value.mismatch("an ideal").map_err(|fault| fault.at(place)),
    };
    let ideal = Generators::of(&space, &value).map_err(|fault| fault.at(place))?;
    // With its last holder gone, the ideal is moved and not copied.
    drop((machine, value));
    Ok(Found {
        ideal: Rc::try_unwrap(ideal).unwrap_or_else(|ideal| ideal.copy()),
        name,
        place,
        warnings,
    })
}
