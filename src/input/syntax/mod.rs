//! The syntax tree that Singular's language, Macaulay2's and plain polynomials share.
//!
//! Operators that group to the left are stored as one flat [`Kind::Chain`], so the height of a tree follows the
//! nesting of the text and not its length. Heights are bounded, so a recursive walk cannot overflow the stack.

mod build;
mod parse;
mod precedence;
mod queries;
mod statements;
mod unread;

use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;

pub use parse::{Language, decimal_integer, parse};
pub use unread::{Unread, unparsed};

use super::fault::{Fault, Outcome};
use super::limits::TREE_HEIGHT;

/// A piece of syntax, with its range of bytes in the cleaned text.
#[derive(Debug)]
pub struct Node {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
    height: usize,
}

#[derive(Debug)]
pub enum Kind {
    Nothing,
    Integer(BigInt),
    /// Singular's token `1/2`, not reduced. The denominator may be zero.
    Fraction(Box<BigRational>),
    Text(Rc<str>),
    Name(Rc<str>),
    /// Macaulay2's `symbol x`.
    Symbol(Rc<str>),
    /// A sum of plain terms, which is read from the text when it is evaluated.
    Expanded,
    Group(Bracket, Vec<Node>),
    Unary(Operator, Box<Node>),
    /// A first operand, and operators with their right operands, applied from left to right.
    Chain(Box<Node>, Vec<(Operator, Node)>),
    /// `f(x)`, `f x`, `M[1,2]` or `QQ[x]`.
    Apply(Box<Node>, Box<Node>),
    Assign {
        target: Box<Node>,
        value: Box<Node>,
        local: bool,
    },
    /// Singular's `TYPE a, b = value`.
    Declare {
        type_name: Rc<str>,
        targets: Vec<Node>,
        value: Option<Box<Node>>,
    },
    /// A Singular statement that starts with a keyword, such as `LIB` or `setring`.
    Command(Rc<str>, Option<Box<Node>>),
    Function(Rc<Function>),
    Block(Vec<Node>),
    If {
        condition: Box<Node>,
        then: Box<Node>,
        otherwise: Option<Box<Node>>,
    },
    Try {
        attempt: Box<Node>,
        then: Option<Box<Node>>,
        otherwise: Option<Box<Node>>,
    },
    Loop(Box<Loop>),
    Jump(Jump, Option<Box<Node>>),
    /// An expression that is an error if it is evaluated.
    Invalid(Fault),
    /// A statement that could not be parsed.
    Unparsed(Box<Unread>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Curly,
    Square,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    Return,
    Break,
    Continue,
}

/// An operator by its spelling, with synonyms such as `&&` and `and` made equal.
pub type Operator = &'static str;

#[derive(Debug)]
pub struct Function {
    pub parameters: Vec<Parameter>,
    /// Macaulay2's `x -> ...` takes all its arguments as one sequence.
    pub variadic: bool,
    pub body: Node,
}

#[derive(Debug)]
pub struct Parameter {
    pub type_name: Option<Rc<str>>,
    pub name: Rc<str>,
}

/// The clauses of a `for` or `while` loop of either language.
#[derive(Debug, Default)]
pub struct Loop {
    pub variable: Option<Rc<str>>,
    pub within: Option<Node>,
    /// The first value, or in Singular the statement that starts the loop.
    pub from: Option<Node>,
    pub to: Option<Node>,
    pub condition: Option<Node>,
    pub collect: Option<Node>,
    pub body: Option<Node>,
    pub step: Option<Node>,
}

impl Node {
    fn new(kind: Kind, start: usize, end: usize) -> Outcome<Node> {
        let mut node = Node {
            kind,
            start,
            end,
            height: 0,
        };
        let mut height = 0;
        node.for_each_child(&mut |child| height = height.max(child.height + 1));
        if height > TREE_HEIGHT {
            return Err(Fault::too_deep().at(start));
        }
        node.height = height;
        Ok(node)
    }

    pub fn leaf(kind: Kind, range: std::ops::Range<usize>) -> Node {
        Node {
            kind,
            start: range.start,
            end: range.end,
            height: 0,
        }
    }

    /// Visits the children in the order of the text.
    pub fn for_each_child<'a>(&'a self, visit: &mut dyn FnMut(&'a Node)) {
        let mut each =
            |nodes: &[Option<&'a Node>]| nodes.iter().flatten().for_each(|node| visit(node));
        match &self.kind {
            Kind::Group(_, items) | Kind::Block(items) => items.iter().for_each(visit),
            Kind::Unary(_, operand) => visit(operand),
            Kind::Chain(first, rest) => {
                visit(first);
                rest.iter().for_each(|(_, operand)| visit(operand));
            }
            Kind::Apply(left, right)
            | Kind::Assign {
                target: left,
                value: right,
                ..
            } => {
                each(&[Some(left), Some(right)]);
            }
            Kind::Declare { targets, value, .. } => {
                targets.iter().chain(value.as_deref()).for_each(visit)
            }
            Kind::Command(_, operand) | Kind::Jump(_, operand) => each(&[operand.as_deref()]),
            Kind::Function(function) => visit(&function.body),
            Kind::If {
                condition,
                then,
                otherwise,
            } => each(&[Some(condition), Some(then), otherwise.as_deref()]),
            Kind::Try {
                attempt,
                then,
                otherwise,
            } => each(&[Some(attempt), then.as_deref(), otherwise.as_deref()]),
            Kind::Loop(clauses) => {
                let Loop {
                    within,
                    from,
                    to,
                    condition,
                    collect,
                    body,
                    step,
                    ..
                } = &**clauses;
                each(&[within, from, to, condition, step, collect, body].map(Option::as_ref));
            }
            _ => {}
        }
    }
}
