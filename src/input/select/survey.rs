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

    /// The same, if the names in `assumed` are rings too.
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
