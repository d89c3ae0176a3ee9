//! Groups a flat list of operands and operators by precedence climbing.
//!
//! The numbers are those of Macaulay2's table of parsing precedence; Singular's operators are placed on the same scale.

use std::iter::Peekable;
use std::rc::Rc;
use std::vec::IntoIter;

use super::{Bracket, Function, Kind, Language, Node, Operator, Parameter, Unread};
use crate::input::fault::{Fault, Outcome};
use crate::input::limits::TREE_HEIGHT;

/// The operator between two operands that stand side by side.
pub const ADJACENT: Operator = " ";

pub enum Token {
    Operand(Node),
    Prefix(Operator, usize),
    Infix(Operator),
    Postfix(Operator, usize),
}

const OPERATORS: &[Operator] = &[
    "+", "-", "*", "/", "^", "_", "%", "==", "!=", "<", "<=", ">", ">=", "and", "or", "not", "..",
    ":", "div", "===", "=!=", "..<", "->", ":=", "<-", "=>", "<<", ">>", "||", "++", "**", "//",
    "#?", "@@", "+=", "-=", "*=", "=", "|", "&", "\\", "#", ".", "_*", "!", "time", "^**", "^*",
    "~", "(*)", "<==>", "==>", ".?", "@", "?", "xor", "\\\\",
];

/// The operator that a token of the grammar stands for.
pub fn operator(spelling: &str, language: Language) -> Operator {
    let spelling = match (spelling, language) {
        ("elapsedTime", _) => "time",
        (_, Language::M2) => spelling,
        ("**", _) => "^",
        ("<>", _) => "!=",
        ("&&" | "&", _) => "and",
        ("||" | "|", _) => "or",
        ("!", _) => "not",
        ("mod", _) => "%",
        _ => spelling,
    };
    OPERATORS
        .iter()
        .find(|known| **known == spelling)
        .copied()
        .unwrap_or(ADJACENT)
}

/// How tightly an operator binds to its left and to its right.
fn infix_strength(operator: Operator, language: Language) -> (u8, u8) {
    let (left, right) = (|level| (level, level), |level| (level, level - 1));
    match (operator, language) {
        ("and" | "or", Language::Singular) => left(28),
        ("==" | "!=", Language::Singular) => left(34),
        (":", Language::Singular) => left(50),
        ("->" | ":=" | "<-" | "=" | "=>" | ">>" | "+=" | "-=" | "*=", _) => right(16),
        ("<<", _) => left(20),
        ("or" | "xor" | "<==>" | "==>", _) => left(28),
        ("and", _) => left(32),
        ("<" | "<=" | ">" | ">=" | "==" | "!=" | "===" | "=!=" | "?", _) => left(36),
        ("||", _) => left(38),
        (":", _) => right(40),
        ("|", _) => left(42),
        ("&", _) => left(46),
        (".." | "..<", _) => left(48),
        ("+" | "-" | "++", _) => left(50),
        ("**", _) => left(54),
        ("*" | "/" | "//" | "%" | "div", _) => left(58),
        ("\\" | "\\\\", _) => right(58),
        (ADJACENT, _) => right(62),
        ("@@", _) => left(66),
        _ => left(70),
    }
}

/// A square bracket binds less tightly than `/`, which makes `ZZ/7[x]` a ring over `ZZ/7`.
const SQUARE_STRENGTH: u8 = 56;

fn prefix_strength(operator: Operator, language: Language) -> u8 {
    match (operator, language) {
        ("time", _) => 14,
        ("<<", _) => 20,
        ("not", Language::M2) => 34,
        ("-" | "+", Language::M2) => 50,
        _ => 61,
    }
}

/// The tree of `tokens`, which the grammar guarantees to be a well-formed expression.
pub fn group(tokens: Vec<Token>, language: Language) -> Outcome<Node> {
    Climber {
        tokens: tokens.into_iter().peekable(),
        language,
    }
    .expression(0, 0)
}

struct Climber {
    tokens: Peekable<IntoIter<Token>>,
    language: Language,
}

/// The operator of a ring and its variables, which only the parser tells apart from [`ADJACENT`].
pub const BEFORE_SQUARE: Operator = "[";

impl Climber {
    fn expression(&mut self, level: u8, depth: usize) -> Outcome<Node> {
        let mut first = self.operand(level, depth)?;
        let mut rest = Vec::new();
        loop {
            let (operator, (left, right), postfix_end) = match self.tokens.peek() {
                Some(Token::Infix(BEFORE_SQUARE)) => (ADJACENT, (SQUARE_STRENGTH, 62), None),
                Some(Token::Infix(operator)) => {
                    (*operator, infix_strength(operator, self.language), None)
                }
                Some(Token::Postfix(operator, end)) => (
                    *operator,
                    (if *operator == "!" { 72 } else { 68 }, 0),
                    Some(*end),
                ),
                _ => break,
            };
            if left <= level {
                break;
            }
            self.tokens.next();
            if let Some(end) = postfix_end {
                let operand = chain(first, std::mem::take(&mut rest))?;
                let start = operand.start;
                first = Node::new(Kind::Unary(operator, Box::new(operand)), start, end)?;
                continue;
            }
            let operand = self.expression(right, depth + 1)?;
            if matches!(
                operator,
                ADJACENT | "=" | ":=" | "<-" | "->" | "+=" | "-=" | "*="
            ) {
                first = binding(operator, chain(first, std::mem::take(&mut rest))?, operand)?;
            } else {
                rest.push((operator, operand));
            }
        }
        chain(first, rest)
    }

    fn operand(&mut self, level: u8, depth: usize) -> Outcome<Node> {
        match self.tokens.next() {
            Some(Token::Operand(Node { start, .. }) | Token::Prefix(_, start))
                if depth > TREE_HEIGHT =>
            {
                Err(Fault::too_deep().at(start))
            }
            Some(Token::Operand(node)) => Ok(node),
            Some(Token::Prefix(operator, start)) => {
                let operand = self.expression(
                    level.max(prefix_strength(operator, self.language)),
                    depth + 1,
                )?;
                if operator == "time" {
                    return Ok(operand);
                }
                let end = operand.end;
                Node::new(Kind::Unary(operator, Box::new(operand)), start, end)
            }
            _ => Err(Fault::invalid("an operand is missing")),
        }
    }
}

fn chain(first: Node, rest: Vec<(Operator, Node)>) -> Outcome<Node> {
    let Some((_, last)) = rest.last() else {
        return Ok(first);
    };
    let (start, end) = (first.start, last.end);
    Node::new(Kind::Chain(Box::new(first), rest), start, end)
}

/// An application, an assignment or a function.
fn binding(operator: Operator, left: Node, right: Node) -> Outcome<Node> {
    let (start, end) = (left.start, right.end);
    let kind = match operator {
        ADJACENT => Kind::Apply(Box::new(left), Box::new(right)),
        "->" => {
            let parameter = |node: &Node| match node.name() {
                Some(name) => Ok(Parameter {
                    type_name: None,
                    name: name.clone(),
                }),
                None => {
                    Err(Fault::invalid("the parameter of a function must be a name").at(node.start))
                }
            };
            let parameters = left.items().iter().map(parameter).collect::<Outcome<_>>()?;
            let variadic = !matches!(left.kind, Kind::Group(Bracket::Round, _));
            Kind::Function(Rc::new(Function {
                parameters,
                variadic,
                body: right,
            }))
        }
        "+=" | "-=" | "*=" => return update(left, &operator[..1], right),
        "<-" => {
            let fault = Fault::invalid("assignment with `<-` is not understood").at(start);
            Kind::Unparsed(Box::new(Unread::new(operator, Language::M2, fault)))
        }
        _ => Kind::Assign {
            target: Box::new(left),
            value: Box::new(right),
            local: operator == ":=",
        },
    };
    Node::new(kind, start, end)
}

/// `name = name OPERATOR operand`, for `name += operand` and `name++`.
pub fn update(target: Node, operator: Operator, operand: Node) -> Outcome<Node> {
    let (start, end) = (target.start, operand.end);
    let Some(name) = target.name() else {
        return Err(Fault::invalid("only a plain name can be changed in place").at(start));
    };
    let old = Node::new(Kind::Name(name.clone()), start, target.end)?;
    let value = Box::new(chain(old, vec![(operator, operand)])?);
    Node::new(
        Kind::Assign {
            target: Box::new(target),
            value,
            local: false,
        },
        start,
        end,
    )
}
