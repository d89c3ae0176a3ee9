//! What the shape of a node says about it.

use std::rc::Rc;

use super::{Bracket, Kind, Language, Node};
use crate::input::fault::Fault;

impl Node {
    /// Whether this ends the script.
    pub fn is_quit(&self, language: Language) -> bool {
        match &self.kind {
            Kind::Command(word, _) => matches!(&**word, "quit" | "exit"),
            Kind::Name(word) if language == Language::Singular => &**word == "RETURN",
            Kind::Name(word) => {
                language == Language::M2 && matches!(&**word, "quit" | "exit" | "end")
            }
            Kind::Apply(head, _) => head.name().is_some() && head.is_quit(language),
            _ => false,
        }
    }

    pub fn mentions(&self, name: &str) -> bool {
        let mut found = self.name().is_some_and(|own| &**own == name);
        self.for_each_child(&mut |child| found = found || child.mentions(name));
        found
    }

    /// Whether `other` lies within this node.
    pub fn holds(&self, other: &Node) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    pub fn name(&self) -> Option<&Rc<str>> {
        match &self.kind {
            Kind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// The name and the argument of `name(argument)` or `name argument`.
    pub fn call(&self) -> Option<(&str, &Node)> {
        match &self.kind {
            Kind::Apply(head, argument) if !argument.is_square() => Some((head.name()?, argument)),
            _ => None,
        }
    }

    pub fn is_square(&self) -> bool {
        matches!(self.kind, Kind::Group(Bracket::Square, _))
    }

    /// The items of a group; any other node is its own single item.
    pub fn items(&self) -> &[Node] {
        match &self.kind {
            Kind::Group(_, items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// The name that an assignment to this node changes: `I` for `I[2]`, `x` for `x_1`.
    pub fn root_name(&self) -> Option<&Rc<str>> {
        match &self.kind {
            Kind::Apply(head, _) | Kind::Chain(head, _) => head.root_name(),
            _ => self.name(),
        }
    }

    /// Whether this ends the script, as planned or with an error of its own.
    pub fn is_stop(&self, language: Language) -> bool {
        self.is_quit(language) || matches!(self.call(), Some(("error" | "ERROR", _)))
    }

    /// Whether this makes Macaulay2 forget all that came before.
    pub fn is_restart(&self, language: Language) -> bool {
        let word = self.name().map(|name| &**name);
        let word = word.or(self.call().map(|(name, _)| name));
        language == Language::M2 && matches!(word, Some("restart" | "clearAll"))
    }

    pub fn is_round(&self) -> bool {
        matches!(self.kind, Kind::Group(Bracket::Round, _))
    }

    /// Whether this is a function as it is written, with or without Macaulay2's `options >>` or `Type =>` before it.
    pub fn is_function(&self) -> bool {
        match &self.kind {
            Kind::Chain(_, rest) => {
                matches!(&rest[..], [(">>" | "=>", last)] if last.is_function())
            }
            kind => matches!(kind, Kind::Function(_)),
        }
    }

    /// The arguments of a call that this node follows the function of.
    pub fn arguments(&self) -> &[Node] {
        if self.is_round() {
            self.items()
        } else {
            std::slice::from_ref(self)
        }
    }

    /// Whether this is `I.cache.key` or the like, whose assignment leaves the value of `I` as it is.
    pub fn is_cache_entry(&self) -> bool {
        let is_cache = |node: &Node| node.name().is_some_and(|name| &**name == "cache");
        matches!(&self.kind, Kind::Chain(_, rest) if rest[0].0 == "." && is_cache(&rest[0].1))
    }

    /// Whether this is `table#key` or `table.key`.
    pub fn is_table_entry(&self) -> bool {
        matches!(&self.kind, Kind::Chain(_, rest) if rest.iter().any(|(sign, _)| matches!(*sign, "#" | ".")))
    }

    /// Whether this is Macaulay2's `base[variables]`, or a quotient of that.
    pub fn spells_ring(&self) -> bool {
        match &self.kind {
            Kind::Apply(_, variables) => variables.is_square(),
            Kind::Chain(first, rest) => {
                first.spells_ring() && rest.iter().all(|(sign, _)| *sign == "/")
            }
            _ => self.is_round() && matches!(self.items(), [only] if only.spells_ring()),
        }
    }

    pub fn unparsed_fault(&self) -> Option<Fault> {
        match &self.kind {
            Kind::Unparsed(unread) => Some(unread.fault.clone()),
            _ => None,
        }
    }
}
