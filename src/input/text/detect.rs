//! Tells the dialect of a file from its content: the first line that only one of the languages allows decides.

use super::transcript;
use crate::input::Dialect;

const SINGULAR_OPENERS: &[&str] = &[
    "ring", "qring", "ideal", "poly", "int", "bigint", "intvec", "intmat", "number", "matrix",
    "list", "def", "string", "proc", "static",
];
const SINGULAR_SETTINGS: &[&str] = &[
    "LIB",
    "option",
    "short",
    "printlevel",
    "timer",
    "rtimer",
    "echo",
    "system",
];
const M2_OPENERS: &[&str] = &["QQ", "ZZ", "GF", "needsPackage", "loadPackage", "needs"];

/// The extension of `file_name` decides only if the content does not.
pub fn dialect(text: &str, file_name: &str) -> Dialect {
    if is_msolve(text) {
        return Dialect::Msolve;
    }
    if text
        .lines()
        .any(|line| transcript::m2_prompt(line, 'i').is_some())
    {
        return Dialect::Macaulay2;
    }
    text.lines()
        .flat_map(|line| line.split(';'))
        .find_map(statement_dialect)
        .unwrap_or_else(|| {
            match file_name
                .rsplit('.')
                .next()
                .map(str::to_ascii_lowercase)
                .as_deref()
            {
                Some("m2") => Dialect::Macaulay2,
                Some("ms") => Dialect::Msolve,
                _ => Dialect::Singular,
            }
        })
}

pub fn is_json(text: &str) -> bool {
    text.trim_start()
        .strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with('"'))
}

/// A line of names, and then a line with the characteristic.
fn is_msolve(text: &str) -> bool {
    let mut lines = text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    let is_name = |name: &str| {
        name.trim()
            .chars()
            .all(|c| c.is_alphanumeric() || "_[]()".contains(c))
    };
    lines
        .next()
        .is_some_and(|line| line.split(',').all(is_name))
        && lines.next().is_some_and(|line| {
            line.trim_end_matches(',')
                .bytes()
                .all(|byte| byte.is_ascii_digit())
        })
}

fn statement_dialect(statement: &str) -> Option<Dialect> {
    let statement = statement.trim_start_matches([' ', '>']);
    let (word, rest) = statement.split_at(
        statement
            .find(|c: char| !c.is_alphanumeric())
            .unwrap_or(statement.len()),
    );
    let rest = rest.trim_start();
    if statement.starts_with("//")
        || statement.starts_with("/*")
        || SINGULAR_SETTINGS.contains(&word)
    {
        Some(Dialect::Singular)
    } else if statement.starts_with("--")
        || statement.starts_with("-*")
        || M2_OPENERS.contains(&word)
    {
        Some(Dialect::Macaulay2)
    } else if SINGULAR_OPENERS.contains(&word)
        && rest.starts_with(|c: char| c.is_alphabetic() || c == '@')
    {
        Some(Dialect::Singular)
    } else {
        // Singular declares a name before it assigns to it.
        (!word.is_empty() && (rest.starts_with('=') || rest.starts_with(":=")))
            .then_some(Dialect::Macaulay2)
    }
}
