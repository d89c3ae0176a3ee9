//! The calls that can name the ideal, and the statements that a value can depend on.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::effects::Effects;
use super::survey::{Survey, assignment};
use super::vocabulary::Rank;
use crate::input::syntax::{Kind, Language, Node};
use crate::input::text::words;

/// A call outside of loops and functions whose first argument may be the ideal.
pub struct Call<'a> {
    pub rank: Rank,
    /// The index of its statement.
    pub statement: usize,
    /// The offset of the function's name.
    pub place: usize,
    pub argument: &'a Node,
}

/// All such calls, the best first. A function of the script's own counts if it has the name of one of the system's.
pub fn calls(statements: &[Node], language: Language) -> Vec<Call<'_>> {
    fn find<'a>(node: &'a Node, report: &mut dyn FnMut(&'a Node)) {
        // The `std` of `qring q = std(...)` is part of the declaration of a ring.
        let is_ring =
            matches!(&node.kind, Kind::Declare { type_name, .. } if &**type_name == "qring");
        match &node.kind {
            _ if is_ring => {}
            Kind::Function(_) | Kind::Command(..) => {}
            // The list of a loop is made once, before the first turn.
            Kind::Loop(clauses) => clauses.within.iter().for_each(|list| find(list, report)),
            Kind::Assign { value, .. } => find(value, report),
            _ => {
                node.for_each_child(&mut |child| find(child, report));
                report(node);
            }
        }
    }
    let mut found = Vec::new();
    for (statement, root) in statements.iter().enumerate() {
        find(root, &mut |node| {
            if let Some((name, arguments)) = node.call()
                && let Some(rank) = language.rank(name)
                && let Some(argument) = arguments.arguments().first()
                // The `std(0)` of `reduce(f, std(0))` stands for the relations of a quotient.
                && !(rank == Rank::Basis && matches!(argument.kind, Kind::Integer(_)))
            {
                found.push(Call {
                    rank,
                    statement,
                    place: node.start,
                    argument,
                });
            }
        });
    }
    found.sort_by_key(|call| call.rank);
    found.reverse();
    found
}

/// The names to which `node`, outside of functions, assigns something that may be an ideal.
pub fn ideal_names(node: &Node, survey: &Survey, found: &mut FxHashSet<Rc<str>>) {
    let language = survey.language;
    let is_report = |value: &Node| matches!(value.items(), [only] if only.call().is_some_and(|(name, _)| language.reports(name)));
    if let Some((names, value)) = assignment(node) {
        let may_be_ideal = match &node.kind {
            Kind::Declare { type_name, .. } if &**type_name != "def" => &**type_name == "ideal",
            Kind::Assign { .. } if language == Language::Singular => false,
            _ => value.is_some_and(|value| {
                !is_report(value) && !value.is_function() && !survey.is_ring(value)
            }),
        };
        found.extend(names.filter(|_| may_be_ideal).cloned());
    }
    match &node.kind {
        Kind::Function(_) => {}
        Kind::Unparsed(unread) => {
            found.extend(unread.assigns.iter().chain(&unread.declares).cloned());
        }
        _ => node.for_each_child(&mut |child| ideal_names(child, survey, found)),
    }
}

/// The words of some ranges of a text. They are split off only when asked for, since a range can be very long.
struct Mentions<'a> {
    text: &'a str,
    unread: Vec<Range<usize>>,
    words: FxHashSet<&'a str>,
}

impl Mentions<'_> {
    fn add(&mut self, statement: &Node, effects: &Effects) {
        self.unread.extend(effects.calls.iter().cloned());
        self.unread.push(statement.start..statement.end);
    }

    fn has(&mut self, name: &str) -> bool {
        while !words(name).all(|word| self.words.contains(word)) {
            let Some(range) = self.unread.pop() else {
                return false;
            };
            let text = &self.text[range];
            self.words.extend(words(text));
            // In Macaulay2's `ideal "xy-z"` each letter is a name.
            let strings = text.split('"').skip(1).step_by(2);
            self.words
                .extend(strings.flat_map(|own| own.matches(char::is_alphabetic)));
        }
        true
    }
}

/// What a run of some statements is for.
#[derive(Default)]
pub struct Goal<'a> {
    /// The statement that comes next, of which a part will be evaluated.
    pub next: Option<&'a Node>,
    /// The names whose last values are wanted.
    pub names: FxHashSet<Rc<str>>,
    /// The least rank of the calls that are wanted as they are made.
    pub calls: Option<Rank>,
}

/// For each statement, whether it must run: whether it is part of the goal, or can change the ring or a name that the
/// goal or a later such statement uses.
pub fn needed<'a>(
    text: &str,
    survey: &Survey<'a>,
    statements: &'a [Node],
    goal: &Goal<'a>,
) -> Vec<bool> {
    let mut mentions = Mentions {
        text,
        unread: Vec::new(),
        words: FxHashSet::default(),
    };
    if let Some(next) = goal.next {
        mentions.add(next, &survey.effects(next));
    }
    let mut verdicts = vec![false; statements.len()];
    // Macaulay2 calls the value of the statement before `oo`.
    let mut gives_last_value = goal.next.is_some_and(|next| next.mentions("oo"));
    for (statement, verdict) in statements.iter().zip(&mut verdicts).rev() {
        let effects = survey.effects(statement);
        let asks = |least| effects.asks(least).next().is_some();
        let is_used = |name: &Rc<str>| goal.names.contains(name) || mentions.has(name);
        *verdict = gives_last_value
            || effects.is_global()
            || goal.calls.is_some_and(asks)
            || effects.assigns.iter().chain(&effects.captured).any(is_used);
        gives_last_value = *verdict && statement.mentions("oo");
        if *verdict {
            mentions.add(statement, &effects);
        }
    }
    verdicts
}
