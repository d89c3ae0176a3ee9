//! Polynomials in ordinary notation, outside of any script.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use super::data::space::Space;
use super::eval::{Machine, Setting};
use super::fault::Outcome;
use super::overrides::Overrides;
use super::select::survey::Survey;
use super::syntax::{Language, Node, parse};
use super::text::{decode, layout};
use crate::context::Context;
use crate::error::Result;
use crate::poly::Polynomial;

/// Parses a range of `text` that stands alone, and hands its tree to `evaluate` with a machine that knows no names.
pub fn expression<T>(
    text: &str,
    range: Range<usize>,
    language: Language,
    evaluate: impl FnOnce(&mut Machine, &Node) -> Outcome<T>,
) -> Outcome<T> {
    layout::check_nesting(text, range.clone())?;
    let node = parse(text, range, language)?;
    let (survey, overrides, cx) = (
        &Survey::new(&[], language),
        &Overrides::default(),
        &Context::default(),
    );
    evaluate(
        &mut Machine::new(Setting {
            text,
            language,
            survey,
            overrides,
            cx,
        }),
        &node,
    )
    .map_err(|fault| fault.at(node.start))
}

pub fn polynomial(space: &Arc<Space>, text: &str, range: Range<usize>) -> Outcome<Polynomial> {
    expression(text, range, Language::Plain, |machine, node| {
        machine.space = Ok(space.clone());
        let f = machine.evaluate(node)?.polynomial(space)?;
        Ok(Rc::unwrap_or_clone(f))
    })
}

pub fn whole(space: &Arc<Space>, text: &str) -> Outcome<Polynomial> {
    polynomial(space, text, 0..text.len())
}

/// Reads a text that is no file, such as the value of an option. `what` names it in messages.
pub fn argument<T>(text: &str, what: &str, read: impl FnOnce(&str) -> Outcome<T>) -> Result<T> {
    let cleaned = decode::clean(text);
    read(&cleaned).map_err(|fault| fault.locate(what, text, &cleaned))
}

/// The ranges between the commas of `text` that are outside of brackets, from `start` on.
pub fn items(text: &str, mut start: usize) -> impl Iterator<Item = Range<usize>> {
    let mut depth = 0usize;
    let is_separator = move |byte: &u8| {
        depth = (depth + usize::from(b"([{".contains(byte)))
            .saturating_sub(b")]}".contains(byte).into());
        *byte == b',' && depth == 0
    };
    text.as_bytes()[start..]
        .split(is_separator)
        .map(move |item| {
            start += item.len() + 1;
            start - item.len() - 1..start - 1
        })
}
