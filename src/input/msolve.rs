//! msolve's format: a line of variables, a line with the characteristic, and polynomials between commas.

use std::rc::Rc;
use std::sync::Arc;

use super::data::generators::Generators;
use super::data::space::Space;
use super::fault::{Fault, Outcome, refuse};
use super::overrides::Overrides;
use super::syntax::{Language, decimal_integer, parse};
use super::{Found, plain};
use crate::field::AnyField;
use crate::poly::Order;

pub fn read(text: &str, overrides: &Overrides) -> Outcome<Found> {
    let is_comment = |line: &str| line.trim_start().starts_with('#');
    let lines = text.split('\n').map(|line| {
        if is_comment(line) {
            " ".repeat(line.len())
        } else {
            line.to_owned()
        }
    });
    let text = &lines.collect::<Vec<_>>().join("\n");
    let line_after = |from: usize| {
        let start = text.len() - text[from..].trim_start().len();
        start
            ..text[start..]
                .find('\n')
                .map_or(text.len(), |length| start + length)
    };
    let header = line_after(0);
    let second = line_after(header.end);

    let mut variables = Vec::new();
    for range in plain::items(text[..header.end].trim_end().trim_end_matches(','), 0) {
        super::text::layout::check_nesting(text, range.clone())?;
        let node = parse(text, range, Language::Plain)?;
        let name = node
            .name()
            .filter(|name| name.starts_with(char::is_alphabetic));
        variables.push(
            name.ok_or_else(|| {
                Fault::invalid("the name of a variable is needed here").at(node.start)
            })?
            .to_string(),
        );
    }
    let field = || match text[second.clone()].trim().trim_end_matches(',') {
        digits if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
            Ok(AnyField::of_characteristic(&decimal_integer(digits))?)
        }
        _ => refuse!("the characteristic is needed here: 0 or a prime"),
    };
    let ground = overrides
        .declared(field, &[], &variables)
        .map_err(|fault| fault.at(second.start))?;
    let order = Order::degrevlex(variables.len());
    let space =
        Arc::new(Space::new(ground, variables, order).map_err(|fault| fault.at(header.start))?);

    let end = text
        .trim_end()
        .trim_end_matches([',', ':', ';'])
        .len()
        .max(second.end);
    let generators = plain::items(&text[..end], second.end)
        .map(|range| plain::polynomial(&space, text, range).map(Rc::new));
    let ideal = Generators::new(&space, generators.collect::<Outcome<_>>()?);
    Ok(Found {
        ideal,
        name: "system".into(),
        place: line_after(second.end).start,
        call: None,
        warnings: Vec::new(),
    })
}
