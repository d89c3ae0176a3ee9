//! The short notation inside strings, as in `ideal "3x2y-z, (y+z)2, u[1]2"`.

use std::sync::Arc;

use crate::input::data::space::Space;
use crate::input::data::value::Value;
use crate::input::fault::{Fault, Outcome};
use crate::input::plain;

/// Numbers, variables in their ordinary spelling, and single signs.
fn tokens(mut text: &str) -> impl Iterator<Item = String> {
    std::iter::from_fn(move || {
        text = text.trim_start();
        let first = text.chars().next()?;
        let mut length = text
            .bytes()
            .take_while(u8::is_ascii_digit)
            .count()
            .max(first.len_utf8());
        let subscript = text[length..]
            .strip_prefix('[')
            .and_then(|rest| rest.split_once(']'))
            .filter(|_| first.is_alphabetic());
        let token = match subscript.map(|(index, _)| index) {
            Some(index) => {
                length += index.len() + 2;
                let index = index.replace(' ', "");
                if index.contains([',', '-']) {
                    format!("{first}_({index})")
                } else {
                    format!("{first}_{index}")
                }
            }
            None => text[..length].to_owned(),
        };
        text = &text[length..];
        Some(token)
    })
}

pub fn names(text: &str) -> impl Iterator<Item = String> {
    tokens(text).filter(|token| token.starts_with(char::is_alphabetic))
}

/// The polynomials between the commas. There is at least one.
pub fn read(space: &Arc<Space>, text: &str) -> Outcome<Vec<Value>> {
    let (mut spelled, mut after_operand) = (String::new(), false);
    for token in tokens(text) {
        let (is_number, is_name) = (
            token.starts_with(|c: char| c.is_ascii_digit()),
            token.starts_with(char::is_alphabetic),
        );
        match after_operand {
            true if is_number => spelled.push('^'),
            true if is_name || token == "(" => spelled.push('*'),
            _ => {}
        }
        after_operand = is_number || is_name || token == ")";
        spelled.push_str(&token);
    }
    let polynomial =
        |range| plain::polynomial(space, &spelled, range).map(|f| Value::element(space, f));
    plain::items(&spelled, 0)
        .map(polynomial)
        .collect::<Outcome<_>>()
        .map_err(Fault::unplaced)
}
