//! What a single node changes, apart from its children.

use std::rc::Rc;

use super::effects::{RingChange, SINGULAR_SETTINGS, Site};
use super::survey::assignment;
use super::walk::Walk;
use crate::input::fault::Fault;
use crate::input::syntax::{Jump, Kind, Node, Unread};

impl<'a> Walk<'a, '_> {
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

    pub(super) fn assignments(&mut self, node: &'a Node) {
        let Some((names, value)) = assignment(node) else {
            return;
        };
        let declares = matches!(
            node.kind,
            Kind::Declare { .. } | Kind::Assign { local: true, .. }
        );
        names.for_each(|name| self.assign(name, declares));
        if let (Kind::Assign { target, .. }, true) = (&node.kind, self.survey.has_mutables) {
            let survey = self.survey;
            let is_shared =
                |name: &Rc<str>| survey.mutables.contains(name) || survey.parameters.contains(name);
            let is_entry = |own: &Node| {
                own.is_table_entry()
                    || own.name().is_none() && own.root_name().is_some_and(is_shared)
            };
            self.effects.mutates |= !declares
                && target
                    .items()
                    .iter()
                    .any(|own| is_entry(own) && !own.is_cache_entry());
        }
        if let Kind::Assign {
            target,
            value,
            local: false,
        } = &node.kind
            && self.survey.may_pick_ring(value, target.items().len())
        {
            self.change_ring(RingChange::Any);
        }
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

    pub(super) fn opaque(&mut self, message: String, place: usize) {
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

    pub(super) fn own_effects(&mut self, node: &'a Node) {
        let (language, at_top) = (self.survey.language, self.locals.is_empty());
        self.effects.stops |= node.is_quit(language) || at_top && node.is_stop(language);
        if let Some((name, arguments)) = node.call().filter(|_| self.survey.has_mutables) {
            let is_unknown = !self.survey.defines(name) && !language.is_known(name);
            self.effects.mutates |=
                is_unknown && name != "new" && self.survey.may_be_mutable(arguments);
        }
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
            Kind::Declare { type_name, .. }
                if at_top && matches!(&**type_name, "ring" | "qring") =>
            {
                self.change_ring(RingChange::Spelled);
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
        self.effects.mutates |= survey.has_mutables;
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
