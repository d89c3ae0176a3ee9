//! Runs the grammars in `grammar/` on one statement.

use std::ops::Range;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

use super::build::Builder;
use super::{Bracket, Kind, Node};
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
