//! What a statement can change. The answer may be too large, but is never too small.
//!
//! It decides which statements can be passed over, and which names lose their values when a statement fails. A function
//! that the script does not define is taken to assign none of the script's names, unless the vocabulary says otherwise.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::survey::{Survey, assignment};
use super::vocabulary::Rank;
use crate::input::fault::{Fault, excerpt};
use crate::input::syntax::{Jump, Kind, Language, Node, Unread};

/// Singular's variables that change what later statements compute.
pub const SINGULAR_SETTINGS: [&str; 4] = ["minpoly", "degBound", "multBound", "noether"];

/// How far a statement can change the current ring, or the meanings of the names of variables.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum RingChange {
    #[default]
    None,
    /// It concerns only new rings, whose variables stand in its own text.
    Spelled,
    Any,
}

/// A place where a script asks one of our questions.
#[derive(Clone, Copy)]
pub struct Site {
    pub rank: Rank,
    pub place: usize,
    /// Whether the call is outside of loops and functions, and has its argument written next to it.
    pub is_direct: bool,
}

#[derive(Default)]
pub struct Effects {
    /// The names that it can assign, without their indices.
    pub assigns: FxHashSet<Rc<str>>,
    /// The local names of a function that a function within it can assign.
    pub captured: FxHashSet<Rc<str>>,
    /// The parameters that it mentions, each of which may be a function with effects of its own.
    pub parameters: FxHashSet<Rc<str>>,
    pub ring: RingChange,
    /// Whether it can leave a loop or a function.
    pub jumps: bool,
    /// Whether it can end the script.
    pub stops: bool,
    /// Why it could change anything at all.
    pub opaque: Option<Fault>,
    /// The offset of a part that is taken to be harmless without being understood.
    pub doubt: Option<usize>,
    /// The text of the script's own functions that it can call.
    pub calls: FxHashSet<Range<usize>>,
    /// Whether it mentions one of these functions more than once.
    pub repeats_call: bool,
    pub sites: Vec<Site>,
}

impl Effects {
    pub fn is_empty(&self) -> bool {
        self.assigns.is_empty() && self.captured.is_empty() && !self.is_global()
    }

    /// Whether it changes more than single names.
    pub fn is_global(&self) -> bool {
        self.ring != RingChange::None || self.jumps || self.stops || self.opaque.is_some()
    }

    /// The sites of at least this rank.
    pub fn asks(&self, least: Rank) -> impl Iterator<Item = &Site> {
        self.sites.iter().filter(move |site| site.rank >= least)
    }
}

/// One walk over a statement and the functions that it mentions.
struct Walk<'a, 's> {
    survey: &'s Survey<'a>,
    effects: Effects,
    /// The local names of each function that the walk is in, the innermost last.
    locals: Vec<Vec<Rc<str>>>,
    open_loops: usize,
    open_questions: usize,
    /// The values of function names that are yet to be visited.
    pending: Vec<&'a Node>,
}

impl<'a> Survey<'a> {
    pub fn effects(&self, statement: &'a Node) -> Effects {
        let mut walk = Walk {
            survey: self,
            effects: Effects::default(),
            locals: Vec::new(),
            open_loops: 0,
            open_questions: 0,
            pending: Vec::new(),
        };
        walk.statement(statement);
        while let Some(value) = walk.pending.pop() {
            walk.functions_in(value);
        }
        walk.effects
    }
}

impl<'a> Walk<'a, '_> {
    fn is_singular(&self) -> bool {
        self.survey.language == Language::Singular
    }

    /// Walks the functions that `value` may be or hold, and not the code that computed it.
    fn functions_in(&mut self, value: &'a Node) {
        match value.kind {
            Kind::Function(_) | Kind::Name(_) => self.visit(value),
            _ => value.for_each_child(&mut |child| self.functions_in(child)),
        }
    }

    /// Whether a call of `name` at `place` may run code that we have not seen and that knows the script's names.
    fn is_foreign(&self, name: &str, place: usize) -> bool {
        let survey = self.survey;
        (self.is_singular() || survey.unread_file.is_some_and(|file| file < place))
            && !survey.defines(name)
            && !survey.language.is_known(name)
            && !survey.language.is_opaque(name)
    }

    /// Visits a node whose value is dropped. A foreign call without arguments can only be there for its effect.
    fn statement(&mut self, node: &'a Node) {
        if let [only] = node.items()
            && let Some((name, arguments)) = only.call()
            && self.is_foreign(name, only.start)
            && !only.is_stop(self.survey.language)
        {
            if arguments.items().is_empty() {
                let name = excerpt(name);
                let message = format!(
                    "`{name}` is not understood, and this call of it could change the ideal"
                );
                self.opaque(message, only.start);
            }
            self.effects.doubt.get_or_insert(only.start);
        }
        self.visit(node);
    }

    fn visit(&mut self, node: &'a Node) {
        self.assignments(node);
        self.own_effects(node);
        let asks = self.sites(node);
        self.open_questions += usize::from(asks);
        match &node.kind {
            // A function is walked where its name is used.
            Kind::Declare { type_name, .. } if &**type_name == "proc" => {}
            Kind::Command(word, _) if &**word == "example" => {}
            Kind::Assign { value, .. } if value.is_function() && self.locals.is_empty() => {}
            // The `std` of `qring q = std(...)` is part of the declaration of a ring, and asks nothing.
            Kind::Declare { type_name, .. } if &**type_name == "qring" => {
                self.open_questions += 1;
                node.for_each_child(&mut |child| self.visit(child));
                self.open_questions -= 1;
            }
            Kind::Function(function) => {
                let parameters = function.parameters.iter();
                self.locals
                    .push(parameters.map(|own| own.name.clone()).collect());
                self.visit(&function.body);
                self.locals.pop();
            }
            Kind::Block(items) => {
                let value = items.len().saturating_sub(usize::from(!self.is_singular()));
                items[..value].iter().for_each(|item| self.statement(item));
                items[value..].iter().for_each(|item| self.visit(item));
            }
            Kind::Loop(clauses) => {
                self.open_loops += 1;
                node.for_each_child(&mut |child| match &clauses.body {
                    Some(body) if std::ptr::eq(body, child) => self.statement(child),
                    _ => self.visit(child),
                });
                self.open_loops -= 1;
            }
            _ => node.for_each_child(&mut |child| self.visit(child)),
        }
        self.open_questions -= usize::from(asks);
    }

    /// Notes the questions that `node` asks, by a call or by handing the function on. Returns whether it is such a call.
    fn sites(&mut self, node: &'a Node) -> bool {
        let mut note = |function: &Node, is_called: bool| {
            // A radical or a basis within the argument of a question only prepares that argument.
            let rank = self.survey.question(function);
            let rank = rank.filter(|&rank| self.open_questions == 0 || rank > Rank::Radical);
            self.effects.sites.extend(rank.map(|rank| Site {
                rank,
                place: function.start,
                is_direct: is_called && self.locals.is_empty() && self.open_loops == 0,
            }));
            rank.is_some_and(|rank| rank > Rank::Basis)
        };
        match &node.kind {
            Kind::Apply(head, arguments) if !arguments.is_square() => {
                if let Some(("apply" | "scan" | "select" | "all" | "any", _)) = node.call()
                    && let Some(function) = arguments.items().last()
                {
                    note(function, false);
                }
                return note(head, true);
            }
            Kind::Chain(first, rest) if rest[0].0 == "\\" => _ = note(first, false),
            Kind::Chain(_, rest) => {
                let applied = rest.iter().filter(|(sign, _)| matches!(*sign, "/" | "//"));
                applied.for_each(|(_, function)| _ = note(function, false));
            }
            _ => {}
        }
        false
    }

    fn assign(&mut self, name: &Rc<str>, declares: bool) {
        if self.is_singular() && SINGULAR_SETTINGS.contains(&&**name) {
            self.change_ring(RingChange::Any);
        }
        let holder = self.locals.iter().rposition(|own| own.contains(name));
        let depth = self.locals.len();
        match (self.locals.last_mut(), holder) {
            (Some(own), _) if declares => own.push(name.clone()),
            (_, Some(holder)) if holder + 1 == depth => {}
            (_, Some(_)) => _ = self.effects.captured.insert(name.clone()),
            (_, None) => _ = self.effects.assigns.insert(name.clone()),
        }
    }

    fn assignments(&mut self, node: &'a Node) {
        let Some((names, value)) = assignment(node) else {
            return;
        };
        let declares = matches!(
            node.kind,
            Kind::Declare { .. } | Kind::Assign { local: true, .. }
        );
        names.for_each(|name| self.assign(name, declares));
        // In Macaulay2 a ring that gets a global name comes into use.
        if let Some(value) = value.filter(|value| !declares && self.survey.is_ring(value)) {
            self.change_ring(if value.spells_ring() {
                RingChange::Spelled
            } else {
                RingChange::Any
            });
        }
    }

    fn change_ring(&mut self, change: RingChange) {
        let is_out_of_sight = !self.locals.is_empty() || self.open_loops > 0;
        let least = if is_out_of_sight {
            RingChange::Any
        } else {
            change
        };
        self.effects.ring = self.effects.ring.max(least);
    }

    fn opaque(&mut self, message: String, place: usize) {
        let fault = Fault::invalid(message).at(place);
        self.effects.opaque.get_or_insert(fault);
    }

    fn mention(&mut self, name: &Rc<str>) {
        if let Some(values) = self.survey.functions.get(name) {
            for value in values {
                if self.effects.calls.insert(value.start..value.end) {
                    self.pending.push(value);
                } else {
                    self.effects.repeats_call = true;
                }
            }
        }
        if self.survey.parameters.contains(name) {
            self.effects.parameters.insert(name.clone());
        }
    }

    fn call(&mut self, name: &str, place: usize) {
        let language = self.survey.language;
        if language.reads_file(name) {
            self.opaque(unread_file(name), place);
        } else if language.is_opaque(name) {
            let message =
                format!("`{name}` could change the ideal, and zdecomp runs no other text");
            self.opaque(message, place);
        } else if language.uses_ring(name) {
            self.change_ring(RingChange::Any);
        }
    }

    fn own_effects(&mut self, node: &'a Node) {
        let (language, at_top) = (self.survey.language, self.locals.is_empty());
        self.effects.stops |= node.is_quit(language) || at_top && node.is_stop(language);
        match &node.kind {
            Kind::Name(name) => self.mention(name),
            Kind::Apply(_, argument) if argument.is_square() && !self.is_singular() => {
                self.change_ring(RingChange::Spelled);
            }
            Kind::Apply(..) => match node.call() {
                Some((name, _)) if self.survey.defines(name) => {}
                Some(("option", flags)) if flags.mentions("qringNF") => {
                    self.change_ring(RingChange::Any);
                }
                Some((name, _)) if !self.is_singular() && self.is_foreign(name, node.start) => {
                    self.effects.doubt.get_or_insert(node.start);
                    self.call(name, node.start);
                }
                Some((name, _)) => self.call(name, node.start),
                None => {}
            },
            Kind::Declare { type_name, .. } if at_top && type_name.ends_with("ring") => {
                let is_ring = matches!(&**type_name, "ring" | "qring");
                is_ring.then(|| self.change_ring(RingChange::Spelled));
            }
            Kind::Command(word, operand) => match &**word {
                "<" => self.opaque(unread_file("<"), node.start),
                "setring" if at_top => self.change_ring(RingChange::Any),
                "keepring" => self.change_ring(RingChange::Any),
                "kill" | "export" => {
                    let items = operand.iter().flat_map(|list| list.items());
                    for name in items.filter_map(Node::root_name) {
                        if &**word == "kill" {
                            self.assign(name, false);
                        } else {
                            self.effects.assigns.insert(name.clone());
                        }
                    }
                }
                _ => {}
            },
            Kind::Jump(jump, _) => {
                self.effects.jumps |= at_top && (*jump == Jump::Return || self.open_loops == 0);
            }
            Kind::Unparsed(unread) => self.unparsed(unread, node.start),
            _ => {}
        }
    }

    /// The effects of a text that could not be parsed, from its words alone.
    fn unparsed(&mut self, unread: &Unread, place: usize) {
        let (survey, language) = (self.survey, self.survey.language);
        self.effects.doubt.get_or_insert(place);
        for name in &unread.declares {
            self.assign(name, true);
        }
        for name in &unread.assigns {
            self.assign(name, false);
        }
        let has_keyword = |all: &[&str]| unread.words.iter().any(|word| all.contains(&&**word));
        let changes_ring = if self.is_singular() {
            has_keyword(&["keepring"])
                || self.locals.is_empty() && has_keyword(&["ring", "qring", "setring"])
        } else {
            let is_ring = |word: &Rc<str>| language.gives_ring(word);
            unread.has_square || !unread.assigns.is_empty() && unread.words.iter().any(is_ring)
        };
        if changes_ring {
            self.change_ring(RingChange::Any);
        }
        self.effects.jumps |= has_keyword(&["return", "break", "continue"])
            && self.locals.is_empty()
            && !has_keyword(&["for", "while"]);
        if unread.is_opaque {
            self.effects.opaque.get_or_insert(unread.fault.clone());
        }
        for word in &unread.words {
            self.mention(word);
            if !survey.defines(word) {
                self.call(word, place);
                let rank = language.rank(word);
                self.effects.sites.extend(rank.map(|rank| Site {
                    rank,
                    place,
                    is_direct: false,
                }));
            }
        }
    }
}

fn unread_file(word: &str) -> String {
    format!(
        "`{word}` reads a file, which could change the ideal: with --allow-load, zdecomp reads a file in the script's \
         folder that a statement of its own names"
    )
}
