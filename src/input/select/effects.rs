//! What a statement can change. The answer may be too large, but is never too small.
//!
//! It decides which statements can be passed over, and which names lose their values when a statement fails.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::input::fault::{Fault, excerpt};
use crate::input::syntax::{Jump, Kind, Language, Node};

#[derive(Default)]
pub struct Effects {
    /// The names that it can assign, without their indices.
    pub assigns: FxHashSet<Rc<str>>,
    /// Whether it can change the current ring.
    pub ring: bool,
    /// Whether it can leave a loop, a function or the script.
    pub jumps: bool,
    /// Why it could change anything at all.
    pub opaque: Option<Fault>,
    /// The text of the script's own functions that it can call.
    pub calls: FxHashSet<Range<usize>>,
}

impl Effects {
    pub fn is_empty(&self) -> bool {
        self.assigns.is_empty() && !self.is_global()
    }

    /// Whether it changes more than the names in `assigns`.
    pub fn is_global(&self) -> bool {
        self.ring || self.jumps || self.opaque.is_some()
    }
}

/// What is known of the names in a whole script.
pub struct Survey<'a> {
    language: Language,
    /// For each name, the values assigned to it that may be or hold functions.
    functions: FxHashMap<Rc<str>, Vec<&'a Node>>,
    assigned: FxHashSet<Rc<str>>,
    rings: FxHashSet<Rc<str>>,
}

/// The state of one walk: the names that are local where it stands, and the functions that it has yet to visit.
#[derive(Default)]
struct Walk<'a> {
    effects: Effects,
    locals: Option<Vec<Rc<str>>>,
    pending: Vec<&'a Node>,
}

/// The names that a declaration or an assignment gives a value, and that value.
pub fn assignment(node: &Node) -> Option<(impl Iterator<Item = &Rc<str>>, Option<&Node>)> {
    let (targets, value) = match &node.kind {
        Kind::Assign { target, value, .. } => (target.items(), Some(&**value)),
        Kind::Declare { targets, value, .. } => (&targets[..], value.as_deref()),
        _ => return None,
    };
    Some((targets.iter().filter_map(Node::root_name), value))
}

impl<'a> Survey<'a> {
    pub fn new(statements: &'a [Node], language: Language) -> Survey<'a> {
        let (functions, assigned, rings) = Default::default();
        let mut survey = Survey {
            language,
            functions,
            assigned,
            rings,
        };
        statements
            .iter()
            .for_each(|statement| _ = survey.note(statement));
        survey
    }

    /// Records the assignments in `node`. Returns whether it holds a function, and whether it makes a ring.
    fn note(&mut self, node: &'a Node) -> (bool, bool) {
        let is_function = node
            .name()
            .is_some_and(|name| self.functions.contains_key(name));
        let (mut function, mut ring) = (
            is_function || matches!(node.kind, Kind::Function(_)),
            self.makes_ring(node),
        );
        node.for_each_child(&mut |child| {
            let found = self.note(child);
            (function, ring) = (function || found.0, ring || found.1);
        });
        if let Kind::Function(function) = &node.kind {
            self.assigned.extend(
                function
                    .parameters
                    .iter()
                    .map(|parameter| parameter.name.clone()),
            );
        }
        if let Some((names, Some(value))) = assignment(node) {
            let copies_ring = value.name().is_some_and(|name| self.rings.contains(name))
                || value.call().is_some_and(|(name, _)| {
                    matches!(name, "ring" | "ambient" | "source" | "target")
                });
            for name in names {
                self.assigned.insert(name.clone());
                self.rings
                    .extend((ring || copies_ring).then(|| name.clone()));
                if function {
                    self.functions.entry(name.clone()).or_default().push(value);
                }
            }
        }
        (function, ring)
    }

    /// Whether this node of Macaulay2, leaving aside its children, may make a ring.
    fn makes_ring(&self, node: &Node) -> bool {
        let is_ring = |node: &Node| match node.items() {
            [only] => {
                only.name().is_some_and(|name| self.rings.contains(name))
                    || matches!(only.call(), Some(("ring", _)))
            }
            _ => false,
        };
        self.language == Language::M2
            && match &node.kind {
                Kind::Apply(head, argument) => {
                    argument.is_square()
                        || head
                            .name()
                            .is_some_and(|name| self.language.makes_ring(name))
                }
                Kind::Chain(first, rest) => {
                    matches!(rest[0].0, "/" | "**")
                        && (is_ring(first) || first.name().is_some_and(|name| &**name == "ZZ"))
                }
                _ => false,
            }
    }

    pub fn effects(&self, statement: &'a Node) -> Effects {
        let mut walk = Walk::default();
        self.statement(statement, &mut walk);
        while let Some(value) = walk.pending.pop() {
            self.functions_in(value, &mut walk);
        }
        walk.effects
    }

    /// Walks the functions that `value` may be or hold, and not the code that computed it.
    fn functions_in(&self, value: &'a Node, walk: &mut Walk<'a>) {
        match value.kind {
            Kind::Function(_) | Kind::Name(_) => self.visit(value, walk),
            _ => value.for_each_child(&mut |child| self.functions_in(child, walk)),
        }
    }

    /// A call whose value is dropped is there for its effect, so it must be known.
    fn statement(&self, node: &'a Node, walk: &mut Walk<'a>) {
        if let [only] = node.items()
            && let Some((name, _)) = only.call()
            && !(self.language.is_harmless(name)
                || self.language.makes_ring(name)
                || self.assigned.contains(name))
            && !matches!(name, "error" | "ERROR" | "exit")
        {
            let message = format!(
                "`{}` is not understood, and this call of it could change the ideal",
                excerpt(name)
            );
            walk.effects
                .opaque
                .get_or_insert(Fault::invalid(message).at(only.start));
        }
        self.visit(node, walk);
    }

    fn visit(&self, node: &'a Node, walk: &mut Walk<'a>) {
        let singular = self.language == Language::Singular;
        self.own_effects(node, walk);
        match &node.kind {
            // A function is walked where its name is used.
            Kind::Declare { type_name, .. } if &**type_name == "proc" => {}
            Kind::Assign { value, .. }
                if matches!(value.kind, Kind::Function(_)) && walk.locals.is_none() => {}
            Kind::Function(function) => {
                let mut locals = walk.locals.clone().unwrap_or_default();
                locals.extend(
                    function
                        .parameters
                        .iter()
                        .map(|parameter| parameter.name.clone()),
                );
                let outer = walk.locals.replace(locals);
                self.visit(&function.body, walk);
                walk.locals = outer;
            }
            Kind::Block(items) => {
                let value = items.len().saturating_sub(usize::from(!singular));
                items[..value]
                    .iter()
                    .for_each(|item| self.statement(item, walk));
                items[value..]
                    .iter()
                    .for_each(|item| self.visit(item, walk));
            }
            Kind::Loop(clauses) => {
                let jumps = walk.effects.jumps;
                node.for_each_child(&mut |child| match &clauses.body {
                    Some(body) if std::ptr::eq(body, child) => self.statement(child, walk),
                    _ => self.visit(child, walk),
                });
                walk.effects.jumps =
                    jumps || walk.locals.is_none() && leaves_loops(node, self.language);
            }
            _ => node.for_each_child(&mut |child| self.visit(child, walk)),
        }
    }

    fn own_effects(
        &self,
        node: &'a Node,
        Walk {
            effects,
            locals,
            pending,
        }: &mut Walk<'a>,
    ) {
        let at_top = locals.is_none();
        effects.ring |= self.makes_ring(node);
        effects.jumps |= node.is_quit(self.language);
        if let Some((names, _)) = assignment(node) {
            let declares = matches!(
                node.kind,
                Kind::Declare { .. } | Kind::Assign { local: true, .. }
            );
            for name in names {
                effects.ring |=
                    at_top && self.language == Language::Singular && &**name == "minpoly";
                match locals {
                    Some(locals) if declares => locals.push(name.clone()),
                    Some(locals) if locals.contains(name) => {}
                    _ => _ = effects.assigns.insert(name.clone()),
                }
            }
        }
        let mut opaque = |message: String| {
            _ = effects
                .opaque
                .get_or_insert(Fault::invalid(message).at(node.start))
        };
        match &node.kind {
            Kind::Name(name) => {
                let values = self.functions.get(name).into_iter().flatten();
                pending.extend(values.filter(|value| effects.calls.insert(value.start..value.end)));
            }
            Kind::Apply(..) => match node.call() {
                Some((name, _)) if self.assigned.contains(name) => {}
                Some((name, _)) if self.language.is_opaque(name) => {
                    let message = format!(
                        "`{name}` could change the ideal, and zdecomp runs no other text or file"
                    );
                    effects.opaque = Some(Fault::invalid(message).at(node.start));
                }
                Some(("error" | "ERROR", _)) => effects.jumps |= at_top,
                _ => {}
            },
            Kind::Declare { type_name, .. } => {
                effects.ring |= at_top && type_name.ends_with("ring")
            }
            Kind::Command(word, operand) => match &**word {
                "<" => opaque("`<` reads a file, which zdecomp never does".into()),
                "setring" => effects.ring |= at_top,
                "keepring" => effects.ring = true,
                "kill" | "export" => {
                    let names = operand
                        .iter()
                        .flat_map(|list| list.items())
                        .filter_map(Node::root_name);
                    effects.assigns.extend(names.cloned());
                }
                _ => {}
            },
            Kind::Jump(..) => effects.jumps |= at_top,
            Kind::Unparsed(fault) => _ = effects.opaque.get_or_insert(fault.clone()),
            _ => {}
        }
    }
}

/// Whether `node` holds a jump that no loop stops.
fn leaves_loops(node: &Node, language: Language) -> bool {
    let mut found = node.is_quit(language)
        || matches!(node.kind, Kind::Jump(Jump::Return, _))
        || matches!(node.call(), Some(("error" | "ERROR", _)));
    node.for_each_child(&mut |child| found = found || leaves_loops(child, language));
    found
}
