//! The trees of statements: declarations, assignments, conditions, loops and procedures.

use std::ops::Range;
use std::rc::Rc;

use pest::iterators::{Pair, Pairs};

use super::build::{Builder, word};
use super::parse::Rule;
use super::{Function, Jump, Kind, Loop, Node, Parameter, precedence};
use crate::input::fault::{Fault, Outcome};

pub(super) fn not_understood(place: usize) -> Fault {
    Fault::invalid("this statement is not understood").at(place)
}

impl Builder<'_> {
    pub(super) fn statement(
        &self,
        rule: Rule,
        mut inner: Pairs<Rule>,
        range: Range<usize>,
    ) -> Outcome<Kind> {
        Ok(match rule {
            Rule::singular_block | Rule::singular_clause => Kind::Block(self.all(inner)?),
            Rule::singular_if | Rule::m2_if => Kind::If {
                condition: self.boxed(&mut inner)?,
                then: self.boxed(&mut inner)?,
                otherwise: self.optional(&mut inner)?,
            },
            Rule::singular_while | Rule::singular_for => {
                let counted = rule == Rule::singular_for;
                let from = counted.then(|| self.next(&mut inner)).transpose()?;
                let condition = Some(self.next(&mut inner)?);
                let step = counted.then(|| self.next(&mut inner)).transpose()?;
                Kind::Loop(Box::new(Loop {
                    from,
                    condition,
                    step,
                    body: Some(self.next(&mut inner)?),
                    ..Loop::default()
                }))
            }
            Rule::m2_for | Rule::m2_while => Kind::Loop(Box::new(self.m2_loop(rule, inner)?)),
            Rule::m2_try => {
                let (attempt, mut then, mut otherwise) = (self.boxed(&mut inner)?, None, None);
                for mut outcome in inner.map(Pair::into_inner) {
                    let slot = if &*word(&mut outcome) == "then" {
                        &mut then
                    } else {
                        &mut otherwise
                    };
                    *slot = self.optional(&mut outcome)?;
                }
                Kind::Try {
                    attempt,
                    then,
                    otherwise,
                }
            }
            Rule::singular_jump | Rule::m2_jump => {
                let jump = match &*word(&mut inner) {
                    "return" => Jump::Return,
                    "break" => Jump::Break,
                    _ => Jump::Continue,
                };
                Kind::Jump(jump, self.optional(&mut inner)?)
            }
            Rule::singular_command => Kind::Command(word(&mut inner), self.optional(&mut inner)?),
            Rule::singular_declaration => Kind::Declare {
                type_name: word(&mut inner),
                targets: inner
                    .next()
                    .map_or(Ok(Vec::new()), |targets| self.all(targets.into_inner()))?,
                value: self.optional(&mut inner)?,
            },
            Rule::singular_procedure => self.procedure(inner, range)?,
            _ => return Err(not_understood(range.start)),
        })
    }

    /// `proc f(...) {...}`, as the declaration of `f`.
    pub(super) fn procedure(&self, mut inner: Pairs<Rule>, range: Range<usize>) -> Outcome<Kind> {
        let name = self.next(&mut inner)?;
        let list = inner.next();
        let variadic = list
            .as_ref()
            .is_none_or(|list| list.as_str().trim().is_empty());
        let parameter = |pair: Pair<Rule>| {
            let mut words = pair.into_inner();
            Parameter {
                type_name: (words.len() == 2).then(|| word(&mut words)),
                name: word(&mut words),
            }
        };
        let parameters = list
            .into_iter()
            .flat_map(Pair::into_inner)
            .map(parameter)
            .collect();
        if inner.len() == 2 {
            inner.next();
        }
        let function = Kind::Function(Rc::new(Function {
            parameters,
            variadic,
            body: self.next(&mut inner)?,
        }));
        let value = Some(Box::new(Node::new(function, range.start, range.end)?));
        Ok(Kind::Declare {
            type_name: "proc".into(),
            targets: vec![name],
            value,
        })
    }

    pub(super) fn assignment(&self, mut inner: Pairs<Rule>) -> Outcome<Node> {
        let mut target = self.next(&mut inner)?;
        let Some(second) = inner.next() else {
            return Ok(target);
        };
        if let Kind::Group(_, items) = &mut target.kind
            && items.len() == 1
        {
            target = items.remove(0);
        }
        let range = self.range(&second);
        if second.as_rule() == Rule::singular_step {
            let one = Node::new(Kind::Integer(1.into()), range.start, range.end)?;
            return precedence::update(
                target,
                if second.as_str() == "++" { "+" } else { "-" },
                one,
            );
        }
        let (start, value) = (target.start, Box::new(self.node(second)?));
        Node::new(
            Kind::Assign {
                target: Box::new(target),
                value,
                local: false,
            },
            start,
            range.end,
        )
    }

    pub(super) fn m2_loop(&self, rule: Rule, mut inner: Pairs<Rule>) -> Outcome<Loop> {
        let mut clauses = Loop::default();
        if rule == Rule::m2_for {
            clauses.variable = Some(word(&mut inner));
        } else {
            clauses.condition = Some(self.next(&mut inner)?);
        }
        for mut clause in inner.map(Pair::into_inner) {
            let slot = match &*word(&mut clause) {
                "in" => &mut clauses.within,
                "from" => &mut clauses.from,
                "to" => &mut clauses.to,
                "when" => &mut clauses.condition,
                "list" => &mut clauses.collect,
                _ => &mut clauses.body,
            };
            if let Some(earlier) = slot.replace(self.next(&mut clause)?) {
                return Err(
                    Fault::invalid("this clause of the loop is given twice").at(earlier.start)
                );
            }
        }
        Ok(clauses)
    }
}
