//! What the names of a whole script may stand for: its own functions, and the rings of Macaulay2.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::vocabulary::Rank;
use crate::input::syntax::{Jump, Kind, Language, Node};

pub struct Survey<'a> {
    pub(super) language: Language,
    /// For each name, the values assigned to it that may be or hold functions.
    pub(super) functions: FxHashMap<Rc<str>, Vec<&'a Node>>,
    pub(super) assigned: FxHashSet<Rc<str>>,
    /// The parameters of functions and the variables of loops, which get their values from elsewhere.
    pub(super) parameters: FxHashSet<Rc<str>>,
    /// The offset of the first statement that asks for a file which was not read.
    pub(super) unread_file: Option<usize>,
    /// Whether the script makes a mutable table, list or matrix.
    pub(super) has_mutables: bool,
    /// The names that may hold one.
    pub(super) mutables: FxHashSet<Rc<str>>,
    rings: FxHashSet<Rc<str>>,
    /// The names of lists that may have a ring in them, of functions that may give one, and of what is picked from these.
    ring_holders: FxHashSet<Rc<str>>,
    /// The script's functions whose value is a ring.
    ring_functions: FxHashSet<Rc<str>>,
    /// The script's functions whose value is a ring if an argument is one, as in `(A, J) -> A/J`.
    ring_changers: FxHashSet<Rc<str>>,
}

/// The names that a declaration or an assignment gives a value, and that value.
pub fn assignment(node: &Node) -> Option<(impl Iterator<Item = &Rc<str>>, Option<&Node>)> {
    let (targets, value) = match &node.kind {
        Kind::Assign { target, value, .. } => (target.items(), Some(&**value)),
        Kind::Declare { targets, value, .. } => (&targets[..], value.as_deref()),
        _ => return None,
    };
    // A method for a new type, such as `ideal Graph := ...`, leaves the function as it is for the types that we know.
    let is_local = matches!(node.kind, Kind::Assign { local: true, .. });
    let extends = move |target: &Node| {
        is_local
            && target
                .call()
                .is_some_and(|(name, _)| Language::M2.is_known(name))
    };
    let changed = targets
        .iter()
        .filter(move |target| !target.is_cache_entry() && !extends(target));
    Some((changed.filter_map(Node::root_name), value))
}

fn is_mutable_maker(name: &str) -> bool {
    matches!(name, "MutableHashTable" | "MutableList" | "mutableMatrix")
}

impl<'a> Survey<'a> {
    pub fn new(statements: &'a [Node], language: Language) -> Survey<'a> {
        let mut survey = Survey {
            language,
            functions: FxHashMap::default(),
            assigned: FxHashSet::default(),
            parameters: FxHashSet::default(),
            unread_file: None,
            has_mutables: false,
            mutables: FxHashSet::default(),
            rings: FxHashSet::default(),
            ring_holders: FxHashSet::default(),
            ring_functions: FxHashSet::default(),
            ring_changers: FxHashSet::default(),
        };
        for statement in statements {
            survey.note(statement);
        }
        survey
    }

    /// Records the assignments in `node`. Returns whether it holds a function.
    fn note(&mut self, node: &'a Node) -> bool {
        let mut holds_function = self.names_function(node);
        node.for_each_child(&mut |child| holds_function |= self.note(child));
        match &node.kind {
            Kind::Function(function) => {
                let names = function.parameters.iter();
                self.parameters
                    .extend(names.map(|parameter| parameter.name.clone()));
                holds_function = true;
            }
            Kind::Name(name) => self.has_mutables |= is_mutable_maker(name),
            Kind::Loop(clauses) => self.parameters.extend(clauses.variable.clone()),
            Kind::Unparsed(unread) => self.assigned.extend(unread.assigns.iter().cloned()),
            _ => {}
        }
        if let Some((name, _)) = node.call()
            && self.language.reads_file(name)
        {
            self.unread_file.get_or_insert(node.start);
        }
        if let Some((names, Some(value))) = assignment(node) {
            for name in names {
                self.assigned.insert(name.clone());
                self.note_ring(name, value);
                if !self.is_ring(value) && self.may_hold_ring(value) {
                    self.ring_holders.insert(name.clone());
                }
                if self.has_mutables && self.may_be_mutable(value) {
                    self.mutables.insert(name.clone());
                }
                if holds_function {
                    self.functions.entry(name.clone()).or_default().push(value);
                }
            }
        }
        holds_function
    }

    fn note_ring(&mut self, name: &Rc<str>, value: &Node) {
        let Kind::Function(function) = &value.kind else {
            self.rings.extend(self.is_ring(value).then(|| name.clone()));
            return;
        };
        if self.is_ring(&function.body) {
            self.ring_functions.insert(name.clone());
            return;
        }
        let first = function.parameters.iter().map(|parameter| &parameter.name);
        if self.is_ring_given(&function.body, &first.collect::<Vec<_>>()) {
            self.ring_changers.insert(name.clone());
        }
    }

    /// Whether the value of `node` may be or hold a mutable table, list or matrix.
    pub fn may_be_mutable(&self, node: &Node) -> bool {
        match (&node.kind, node.call()) {
            (Kind::Name(name), _) => {
                is_mutable_maker(name)
                    || self.mutables.contains(name)
                    || self.parameters.contains(name)
            }
            (Kind::Chain(..), _) => false,
            (_, Some((name, _))) if self.language.is_known(name) => false,
            _ => {
                let mut found = false;
                node.for_each_child(&mut |child| found = found || self.may_be_mutable(child));
                found
            }
        }
    }

    fn names_function(&self, node: &Node) -> bool {
        node.name()
            .is_some_and(|name| self.functions.contains_key(name))
    }

    /// Whether the script gives this name a meaning of its own.
    pub fn defines(&self, name: &str) -> bool {
        self.assigned.contains(name) || self.parameters.contains(name)
    }

    /// The rank of the system's function that `node` names, if that asks one of our questions.
    pub fn question(&self, node: &Node) -> Option<Rank> {
        let name = node.name()?;
        self.language.rank(name).filter(|_| !self.defines(name))
    }

    /// Whether the value of `node` may be a function that does something when another function calls it.
    pub fn may_be_function(&self, node: &Node) -> bool {
        match &node.kind {
            Kind::Function(_) => true,
            Kind::Chain(_, rest) => matches!(rest[0].0, "@@" | ">>"),
            Kind::Group(_, items) => items.iter().any(|item| self.may_be_function(item)),
            Kind::Name(name) => {
                self.names_function(node)
                    || self.parameters.contains(name)
                    || self.question(node).is_some()
            }
            _ => false,
        }
    }

    /// Whether the value of this expression of Macaulay2 is a ring, as far as its text shows.
    pub fn is_ring(&self, node: &Node) -> bool {
        self.language == Language::M2 && self.is_ring_given(node, &[])
    }

    /// Whether a ring may be taken out of the value of `node`: it is a list with one, a map of rings, or a function
    /// that gives such a value.
    fn may_hold_ring(&self, node: &Node) -> bool {
        let is_or_holds = |node: &Node| self.is_ring(node) || self.may_hold_ring(node);
        match (&node.kind, node.call()) {
_ if self.language != Language::M2 => false,
(Kind::Name(name), _) => self.ring_holders.contains(name),
(Kind::Group(_, items), _) => items.iter().any(is_or_holds),
(Kind::Block(items), _) => items.last().is_some_and(is_or_holds),
(Kind::Jump(_, Some(value)), _) => is_or_holds(value),
(Kind::Function(function), _) => self.may_hold_ring(&function.body),
(Kind::Loop(clauses), _) => clauses.collect.as_ref().is_some_and(is_or_holds),
(Kind::Chain(_, rest), _) if rest[rest.len() - 1].0 == "=>" => is_or_holds(&rest[rest.len() - 1].1),
(Kind::Chain(first, rest), _) => rest.iter().all(|(sign, _)| matches!(*sign, "#" | "_" | ".")) && self.may_hold_ring(first),
(_, Some(("flattenRing", _))) => true,
(_, Some(("map", arguments))) => arguments.items().first().is_some_and(|target| self.is_ring(target)),
(_, Some(("apply", arguments))) => arguments.items().last().is_some_and(|last| {
matches!(&last.kind, Kind::Function(function) if is_or_holds(&function.body))
}),
(_, Some(("first" | "last" | "source" | "target" | "toSequence" | "toList" | "hashTable" | "new", argument))) => self.may_hold_ring(argument),
_ => false,
}
    }

    /// Whether assigning `value` to `count` names may give one of them a ring that it takes out of another value.
    pub fn may_pick_ring(&self, value: &Node, count: usize) -> bool {
        let picks = match value.call() {
            Some((name, _)) if count > 1 && self.ring_holders.contains(name) => return true,
            Some((name, _)) => matches!(name, "first" | "last" | "source" | "target"),
            None => matches!(value.kind, Kind::Chain(..) | Kind::Name(_)),
        };
        (picks || count > 1) && self.may_hold_ring(value)
    }

    /// Whether `function`, as it stands after `//`, makes a ring of its argument.
    fn gives_ring(&self, function: &Node) -> bool {
        match &function.kind {
            Kind::Name(name) => {
                self.ring_functions.contains(name)
                    || &**name == "quotient"
                    || !self.defines(name) && self.language.gives_ring(name)
            }
            Kind::Function(function) => self.is_ring(&function.body),
            Kind::Group(_, items) => matches!(&items[..], [only] if self.gives_ring(only)),
            _ => false,
        }
    }

    /// Whether the value of `node` is a ring, if the names in `assumed` are rings too.
    fn is_ring_given(&self, node: &Node, assumed: &[&Rc<str>]) -> bool {
        let is_ring = |node: &Node| self.is_ring_given(node, assumed);
        match &node.kind {
            Kind::Name(name) => self.rings.contains(name) || assumed.contains(&name),
            Kind::Group(_, items) => {
                matches!(&items[..], [only] if node.is_round() && is_ring(only))
            }
            Kind::Block(items) => items.last().is_some_and(is_ring),
            Kind::Assign { value, .. } | Kind::Jump(Jump::Return, Some(value)) => is_ring(value),
            Kind::If {
                then, otherwise, ..
            } => is_ring(then) || otherwise.as_deref().is_some_and(is_ring),
            Kind::Chain(_, rest) if rest[rest.len() - 1].0 == "//" => {
                self.gives_ring(&rest[rest.len() - 1].1)
            }
            Kind::Chain(first, rest) => {
                is_ring(first) && rest.iter().all(|(sign, _)| matches!(*sign, "/" | "**"))
            }
            Kind::Apply(_, argument) if argument.is_square() => true,
            Kind::Apply(head, argument) => match node.call().map(|(name, _)| name) {
                Some(name) if self.ring_functions.contains(name) => true,
                Some(name) if self.ring_changers.contains(name) => {
                    argument.items().iter().any(is_ring)
                }
                Some("trim" | "prune" | "minimalPresentation" | "minPres") => is_ring(argument),
                Some("quotient") => argument.arguments().len() == 1,
                Some("first") => argument.mentions("flattenRing"),
                Some(name) if !self.defines(name) && self.language.gives_ring(name) => true,
                // A ring applied to a monoid is a polynomial ring.
                name => {
                    (matches!(name, Some("QQ" | "ZZ" | "RR" | "CC")) || is_ring(head))
                        && argument.mentions("monoid")
                }
            },
            _ => false,
        }
    }
}
