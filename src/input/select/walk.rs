//! The walk that gathers the effects of a statement, and of the script's functions that it mentions.

use std::rc::Rc;

use super::effects::{Effects, Site};
use super::survey::Survey;
use super::vocabulary::Rank;
use crate::input::fault::excerpt;
use crate::input::syntax::{Kind, Language, Node};

/// One walk over a statement and the functions that it mentions.
pub(super) struct Walk<'a, 's> {
    pub survey: &'s Survey<'a>,
    pub effects: Effects,
    /// The local names of each function that the walk is in, the innermost last.
    pub locals: Vec<Vec<Rc<str>>>,
    pub open_loops: usize,
    open_questions: usize,
    /// The values of function names that are yet to be visited.
    pub pending: Vec<&'a Node>,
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
    pub fn is_singular(&self) -> bool {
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
    pub fn is_foreign(&self, name: &str, place: usize) -> bool {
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
            Kind::Chain(first, rest) if rest[0].0.starts_with('\\') => _ = note(first, false),
            Kind::Chain(_, rest) => {
                let applied = rest.iter().filter(|(sign, _)| matches!(*sign, "/" | "//"));
                applied.for_each(|(_, function)| _ = note(function, false));
            }
            _ => {}
        }
        false
    }
}
