//! Turns pest's tokens into a syntax tree.

use std::ops::Range;
use std::rc::Rc;

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use pest::iterators::{Pair, Pairs};
use rug::integer::Order;

use super::parse::{Rule, decimal_integer, parse};
use super::precedence::{self, ADJACENT, BEFORE_SQUARE, Token};
use super::statements::not_understood;
use super::{Bracket, Kind, Language, Node, Unread};
use crate::input::fault::{Fault, Outcome, excerpt};

/// num-bigint's own parser is quadratic, so the digits go through GMP.
fn literal(digits: &str) -> BigInt {
    BigInt::from_slice(
        Sign::Plus,
        &decimal_integer(digits).to_digits::<u32>(Order::Lsf),
    )
}

pub(super) struct Builder<'a> {
    pub text: &'a str,
    /// The offset in `text` of the piece that was parsed.
    pub offset: usize,
    pub language: Language,
}

impl Builder<'_> {
    pub(super) fn range(&self, pair: &Pair<Rule>) -> Range<usize> {
        let start = self.offset + pair.as_span().start();
        start..start + pair.as_str().trim_end().len()
    }

    pub(super) fn next(&self, pairs: &mut Pairs<Rule>) -> Outcome<Node> {
        self.node(
            pairs
                .next()
                .ok_or_else(|| Fault::invalid("the statement is incomplete"))?,
        )
    }

    pub(super) fn boxed(&self, pairs: &mut Pairs<Rule>) -> Outcome<Box<Node>> {
        self.next(pairs).map(Box::new)
    }

    pub(super) fn optional(&self, pairs: &mut Pairs<Rule>) -> Outcome<Option<Box<Node>>> {
        pairs
            .next()
            .map(|pair| self.node(pair).map(Box::new))
            .transpose()
    }

    pub(super) fn all(&self, pairs: Pairs<Rule>) -> Outcome<Vec<Node>> {
        pairs.map(|pair| self.node(pair)).collect()
    }

    pub(super) fn node(&self, pair: Pair<Rule>) -> Outcome<Node> {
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
            Rule::string => Kind::Text(unescaped(&text[1..text.len() - 1], self.language).into()),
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

    /// `new T from x`, as the call `new(T, x)`.
    pub(super) fn m2_new(&self, mut inner: Pairs<Rule>, range: &Range<usize>) -> Outcome<Kind> {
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
    pub(super) fn items(&self, pairs: Pairs<Rule>, range: Range<usize>) -> Outcome<Vec<Node>> {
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

    pub(super) fn expression(&self, mut pairs: Pairs<Rule>) -> Outcome<Node> {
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

pub(super) fn word(pairs: &mut Pairs<Rule>) -> Rc<str> {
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

/// The characters that a string stands for. A backslash that starts no escape stays, as it does in Singular.
fn unescaped(text: &str, language: Language) -> String {
    let (mut characters, mut plain) = (text.chars(), String::new());
    while let Some(c) = characters.next() {
        match (c == '\\').then(|| characters.next()).flatten() {
            None => plain.push(c),
            Some(escaped @ ('"' | '\\')) => plain.push(escaped),
            Some('n') if language == Language::M2 => plain.push('\n'),
            Some('t') if language == Language::M2 => plain.push('\t'),
            Some(other) => plain.extend([c, other]),
        }
    }
    plain
}
