//! The calls that can name the ideal, and the statements that a value can depend on.

use std::iter::once;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::effects::{Survey, assignment};
use super::vocabulary::{Rank, rank};
use crate::input::syntax::{Kind, Language, Node};
use crate::input::text::words;

/// A call outside of loops and functions whose first argument may be the ideal.
pub struct Call<'a> {
    pub rank: Rank,
    /// The index of its statement.
    pub statement: usize,
    pub argument: &'a Node,
}

/// All such calls, the best first.
pub fn calls(statements: &[Node]) -> Vec<Call<'_>> {
    fn find<'a>(node: &'a Node, statement: usize, found: &mut Vec<Call<'a>>) {
        // The `std` of `qring q = std(...)` is part of the declaration of a ring.
        let is_ring =
            matches!(&node.kind, Kind::Declare { type_name, .. } if &**type_name == "qring");
        if is_ring
            || matches!(
                node.kind,
                Kind::Loop(_) | Kind::Function(_) | Kind::Command(..)
            )
        {
            return;
        }
        node.for_each_child(&mut |child| find(child, statement, found));
        if let Some((name, arguments)) = node.call()
            && let (Some(rank), Some(argument)) = (rank(name), arguments.items().first())
        {
            found.push(Call {
                rank,
                statement,
                argument,
            });
        }
    }
    let mut found = Vec::new();
    statements
        .iter()
        .enumerate()
        .for_each(|(index, statement)| find(statement, index, &mut found));
    found.sort_by_key(|call| call.rank);
    found.reverse();
    found
}

/// The names to which `node`, outside of functions, assigns something that may be an ideal.
pub fn ideal_names(node: &Node, language: Language, found: &mut FxHashSet<Rc<str>>) {
    if let Some((names, value)) = assignment(node) {
        let is_report = |value: &Node| matches!(value.items(), [only] if only.call().is_some_and(|c| language.reports(c.0)));
        let may_be_ideal = match &node.kind {
            Kind::Declare { type_name, .. } if &**type_name != "def" => &**type_name == "ideal",
            Kind::Assign { .. } if language == Language::Singular => false,
            _ => value
                .is_some_and(|value| !is_report(value) && !matches!(value.kind, Kind::Function(_))),
        };
        found.extend(names.filter(|_| may_be_ideal).cloned());
    }
    if !matches!(node.kind, Kind::Function(_)) {
        node.for_each_child(&mut |child| ideal_names(child, language, found));
    }
}

/// The words of some ranges of a text. They are split off only when asked for, since a range can be very long.
struct Needed<'a> {
    text: &'a str,
    unread: Vec<Range<usize>>,
    words: FxHashSet<&'a str>,
}

impl Needed<'_> {
    fn has(&mut self, name: &str) -> bool {
        while !words(name).all(|word| self.words.contains(word)) {
            let Some(range) = self.unread.pop() else {
                return false;
            };
            self.words.extend(words(&self.text[range]));
        }
        true
    }
}

/// For each statement, whether it must run: whether it can change the ring, a name in `wanted`, or a name that `goal`
/// or a later such statement uses.
pub fn needed<'a>(
    text: &str,
    survey: &Survey<'a>,
    statements: &'a [Node],
    goal: &[&'a Node],
    wanted: &FxHashSet<Rc<str>>,
) -> Vec<bool> {
    let mut needed = Needed {
        text,
        unread: Vec::new(),
        words: FxHashSet::default(),
    };
    for node in goal {
        needed.unread.extend(
            survey
                .effects(node)
                .calls
                .into_iter()
                .chain(once(node.start..node.end)),
        );
    }
    let mut verdicts = vec![false; statements.len()];
    // Macaulay2 calls the value of the statement before `oo`.
    let mut gives_last_value = goal.iter().any(|node| node.mentions("oo"));
    for (statement, verdict) in statements.iter().zip(&mut verdicts).rev() {
        let effects = survey.effects(statement);
        let is_used = |name: &Rc<str>| wanted.contains(name) || needed.has(name);
        *verdict = gives_last_value || effects.is_global() || effects.assigns.iter().any(is_used);
        gives_last_value = *verdict && statement.mentions("oo");
        if *verdict {
            needed.unread.extend(
                effects
                    .calls
                    .into_iter()
                    .chain(once(statement.start..statement.end)),
            );
        }
    }
    verdicts
}
