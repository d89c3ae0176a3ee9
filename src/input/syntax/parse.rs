//! Runs the grammars in `grammar/` on one statement, and turns pest's tokens into a syntax tree.

use std::ops::Range;
use std::rc::Rc;

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::{Pair, Pairs};
use rug::integer::Order;

use super::precedence::{self, ADJACENT, BEFORE_SQUARE, Token};
use super::{Bracket, Function, Jump, Kind, Loop, Node, Parameter, Unread};
use crate::input::fault::{Fault, Outcome, excerpt};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/plain.pest"]
#[grammar = "../grammar/singular.pest"]
#[grammar = "../grammar/m2.pest"]
struct Grammar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Plain,
    Singular,
    M2,
}

/// The tree of the statement or polynomial that fills `range` of `text`.
pub fn parse(text: &str, range: Range<usize>, language: Language) -> Outcome<Node> {
    let rule = match language {
        Language::Plain => Rule::plain_input,
        Language::Singular => Rule::singular_input,
        Language::M2 => Rule::m2_input,
    };
    let (piece, offset) = (&text[range.clone()], range.start);
    let mut pairs = Grammar::parse(rule, piece).map_err(|error| {
        let (InputLocation::Pos(position) | InputLocation::Span((position, _))) = error.location;
        match error.variant {
            ErrorVariant::ParsingError { .. } => unexpected(piece, position, offset),
            // pest's only error of its own is that the stack ran low.
            ErrorVariant::CustomError { .. } => Fault::too_deep().at(offset),
        }
    })?;
    let builder = Builder {
        text,
        offset,
        language,
    };
    match pairs.peek().map(|pair| pair.as_rule()) {
        None | Some(Rule::EOI) => Node::new(Kind::Nothing, range.start, range.end),
        Some(_) if language == Language::M2 => match builder.items(pairs, range.clone())? {
            mut items if items.len() == 1 => Ok(items.remove(0)),
            items => Node::new(Kind::Group(Bracket::Round, items), range.start, range.end),
        },
        Some(_) => builder.next(&mut pairs),
    }
}

fn unexpected(piece: &str, position: usize, offset: usize) -> Fault {
    let rest = piece[position..].trim_start();
    let Some(first) = rest.chars().next() else {
        return Fault::invalid("the text ends in the middle of an expression")
            .at(offset + piece.trim_end().len());
    };
    let word = rest
        .split(|c: char| !c.is_alphanumeric())
        .next()
        .unwrap_or_default();
    let message = if word.is_empty() {
        format!("unexpected `{}`", first.escape_debug())
    } else {
        format!(
            "unexpected `{}`: an operator such as `*`, a comma or a `;` may be missing before it",
            excerpt(word)
        )
    };
    Fault::invalid(message).at(offset + piece.len() - rest.len())
}

/// The value of a string of decimal digits, in softly linear time.
pub fn decimal_integer(digits: &str) -> rug::Integer {
    match digits.parse::<u64>() {
        Ok(small) => small.into(),
        Err(_) => digits.parse().unwrap_or_default(),
    }
}

/// num-bigint's own parser is quadratic, so the digits go through GMP.
fn literal(digits: &str) -> BigInt {
    BigInt::from_slice(
        Sign::Plus,
        &decimal_integer(digits).to_digits::<u32>(Order::Lsf),
    )
}

fn not_understood(place: usize) -> Fault {
    Fault::invalid("this statement is not understood").at(place)
}

struct Builder<'a> {
    text: &'a str,
    offset: usize,
    language: Language,
}

impl Builder<'_> {
    fn range(&self, pair: &Pair<Rule>) -> Range<usize> {
        let start = self.offset + pair.as_span().start();
        start..start + pair.as_str().trim_end().len()
    }

    fn next(&self, pairs: &mut Pairs<Rule>) -> Outcome<Node> {
        self.node(
            pairs
                .next()
                .ok_or_else(|| Fault::invalid("the statement is incomplete"))?,
        )
    }

    fn boxed(&self, pairs: &mut Pairs<Rule>) -> Outcome<Box<Node>> {
        self.next(pairs).map(Box::new)
    }

    fn optional(&self, pairs: &mut Pairs<Rule>) -> Outcome<Option<Box<Node>>> {
        pairs
            .next()
            .map(|pair| self.node(pair).map(Box::new))
            .transpose()
    }

    fn all(&self, pairs: Pairs<Rule>) -> Outcome<Vec<Node>> {
        pairs.map(|pair| self.node(pair)).collect()
    }

    fn node(&self, pair: Pair<Rule>) -> Outcome<Node> {
        let (rule, text, range) = (pair.as_rule(), pair.as_str(), self.range(&pair));
        let inner = pair.into_inner();
        let kind = match rule {
            Rule::plain_expression
            | Rule::singular_expression
            | Rule::singular_target
            | Rule::m2_expression => {
                return self.expression(inner);
            }
            Rule::integer => Kind::Integer(literal(text)),
            Rule::singular_fraction => {
                let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
                Kind::Fraction(Box::new(BigRational::new_raw(
                    literal(numerator),
                    literal(denominator),
                )))
            }
            Rule::decimal | Rule::m2_real => {
                let message = format!(
                    "`{}` is a floating-point number, which is not exact: write a fraction",
                    excerpt(text)
                );
                Kind::Invalid(Fault::invalid(message).at(range.start))
            }
            Rule::string => Kind::Text(text[1..text.len() - 1].into()),
            Rule::m2_raw_string => Kind::Text(text[3..text.len() - 3].into()),
            Rule::plain_name => Kind::Name(text.replace([' ', '\n'], "").into()),
            Rule::singular_name | Rule::singular_monomial | Rule::m2_name => {
                Kind::Name(text.into())
            }
            Rule::m2_symbol => symbol(inner, &range),
            Rule::m2_new => self.m2_new(inner, &range)?,
            Rule::singular_unparsed => {
                let fault = parse(self.text, range.clone(), self.language).err();
                let fault = fault.unwrap_or_else(|| not_understood(range.start));
                Kind::Unparsed(Box::new(Unread::new(text, self.language, fault)))
            }
            Rule::expanded => Kind::Expanded,
            Rule::plain_round
            | Rule::singular_round
            | Rule::singular_arguments
            | Rule::singular_list => Kind::Group(Bracket::Round, self.all(inner)?),
            Rule::singular_square => Kind::Group(Bracket::Square, self.all(inner)?),
            Rule::m2_round => Kind::Group(Bracket::Round, self.items(inner, range.clone())?),
            Rule::m2_curly => Kind::Group(Bracket::Curly, self.items(inner, range.clone())?),
            Rule::m2_square => Kind::Group(Bracket::Square, self.items(inner, range.clone())?),
            Rule::singular_assignment => return self.assignment(inner),
            _ => self.statement(rule, inner, range.clone())?,
        };
        Node::new(kind, range.start, range.end)
    }

    fn statement(&self, rule: Rule, mut inner: Pairs<Rule>, range: Range<usize>) -> Outcome<Kind> {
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
    fn procedure(&self, mut inner: Pairs<Rule>, range: Range<usize>) -> Outcome<Kind> {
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

    fn assignment(&self, mut inner: Pairs<Rule>) -> Outcome<Node> {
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

    fn m2_loop(&self, rule: Rule, mut inner: Pairs<Rule>) -> Outcome<Loop> {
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

    /// `new T from x`, as the call `new(T, x)`.
    fn m2_new(&self, mut inner: Pairs<Rule>, range: &Range<usize>) -> Outcome<Kind> {
        let mut arguments = vec![self.next(&mut inner)?];
        for mut source in inner.map(Pair::into_inner) {
            source.next();
            arguments.push(self.next(&mut source)?);
        }
        let head = Node::leaf(Kind::Name("new".into()), range.start..range.start + 3);
        let arguments = Node::new(Kind::Group(Bracket::Round, arguments), head.end, range.end)?;
        Ok(Kind::Apply(Box::new(head), Box::new(arguments)))
    }

    /// What stands between Macaulay2's brackets. With a `;` in it, that is a single block.
    fn items(&self, pairs: Pairs<Rule>, range: Range<usize>) -> Outcome<Vec<Node>> {
        let (mut statements, mut items, mut commas) = (Vec::new(), Vec::new(), 0);
        let nothing = || Node::new(Kind::Nothing, range.start, range.end);
        let statement = |mut items: Vec<Node>| match items.len() {
            0 => nothing(),
            1 => Ok(items.remove(0)),
            _ => Node::new(Kind::Group(Bracket::Round, items), range.start, range.end),
        };
        for pair in pairs {
            match pair.as_rule() {
                Rule::m2_expression => items.push(self.node(pair)?),
                Rule::m2_comma => {
                    commas += 1;
                    // Where nothing stands before a comma, Macaulay2 reads `null`.
                    if items.len() < commas {
                        let place = self.range(&pair);
                        items.push(Node::leaf(Kind::Nothing, place));
                    }
                }
                Rule::m2_semicolon => {
                    statements.push(statement(std::mem::take(&mut items))?);
                    commas = 0;
                }
                _ => {}
            }
        }
        if commas > 0 && items.len() == commas {
            items.push(nothing()?);
        }
        if statements.is_empty() {
            return Ok(items);
        }
        statements.push(statement(items)?);
        Ok(vec![Node::new(
            Kind::Block(statements),
            range.start,
            range.end,
        )?])
    }

    fn expression(&self, mut pairs: Pairs<Rule>) -> Outcome<Node> {
        if pairs.len() == 1 {
            return self.next(&mut pairs);
        }
        let mut tokens = Vec::with_capacity(pairs.len());
        while let Some(pair) = pairs.next() {
            let operator = || precedence::operator(pair.as_str(), self.language);
            let token = match pair.as_rule() {
                Rule::plain_prefix | Rule::singular_prefix | Rule::m2_prefix => {
                    Token::Prefix(operator(), self.range(&pair).start)
                }
                Rule::plus | Rule::plain_infix | Rule::singular_infix | Rule::m2_infix => {
                    Token::Infix(operator())
                }
                Rule::m2_postfix => Token::Postfix(operator(), self.range(&pair).end),
                Rule::m2_adjacent
                    if pairs
                        .peek()
                        .is_some_and(|next| next.as_rule() == Rule::m2_square) =>
                {
                    Token::Infix(BEFORE_SQUARE)
                }
                Rule::m2_adjacent => Token::Infix(ADJACENT),
                Rule::singular_arguments | Rule::singular_square => {
                    let Some(Token::Operand(head)) = tokens.pop() else {
                        continue;
                    };
                    let (start, end) = (head.start, self.range(&pair).end);
                    Token::Operand(Node::new(
                        Kind::Apply(Box::new(head), Box::new(self.node(pair)?)),
                        start,
                        end,
                    )?)
                }
                _ => Token::Operand(self.node(pair)?),
            };
            tokens.push(token);
        }
        precedence::group(tokens, self.language)
    }
}

fn word(pairs: &mut Pairs<Rule>) -> Rc<str> {
    pairs.next().map_or("", |pair| pair.as_str()).into()
}

/// `symbol x`, or `local x`, which also declares the name.
fn symbol(mut words: Pairs<Rule>, range: &Range<usize>) -> Kind {
    let (keyword, name) = (word(&mut words), word(&mut words));
    if &*keyword != "local" {
        return Kind::Symbol(name);
    }
    let leaf = |kind| Box::new(Node::leaf(kind, range.clone()));
    Kind::Assign {
        target: leaf(Kind::Name(name.clone())),
        value: leaf(Kind::Symbol(name)),
        local: true,
    }
}
