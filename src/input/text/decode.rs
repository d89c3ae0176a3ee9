//! Reads text as people save it, and finds the place in the file that an offset of the cleaned text came from.
//!
//! Cleaning keeps every line, so only columns have to be mapped back.

use std::borrow::Cow;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text of a file, with `\n` for every line ending.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] => UTF_16LE.decode(bytes).0,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => UTF_16BE.decode(bytes).0,
        _ => match UTF_8.decode(bytes) {
            (text, _, false) => text,
            _ => with_latin1(bytes),
        },
    };
    let text = if text.contains('\r') {
        text.replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            .into()
    } else {
        text
    };
    if text.contains('\u{1b}') || text.contains("```") {
        without_markup(&text).into()
    } else {
        text
    }
}

/// `text` without the colours of a terminal and the fences of Markdown, which come along when it is pasted.
fn without_markup(text: &str) -> String {
    let mut pieces = text.split("\u{1b}[");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece
            .trim_start_matches(|c: char| c.is_ascii_digit() || c == ';')
            .strip_prefix(['m', 'K'])
        {
            Some(rest) => plain.push_str(rest),
            None => plain.extend(["\u{1b}[", piece]),
        }
    }
    let is_fence = |line: &str| {
        line.trim()
            .strip_prefix("```")
            .is_some_and(|tag| tag.chars().all(char::is_alphanumeric))
    };
    plain
        .split_inclusive('\n')
        .map(|line| if is_fence(line) { "\n" } else { line })
        .collect()
}

/// The decoding library has no UTF-32.
fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'static, str> {
    let units = bytes.as_chunks().0.iter();
    units
        .map(|c| char::from_u32(unit(*c)).unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

/// A file that has passed through several editors can have both UTF-8 and Latin-1.
fn with_latin1(bytes: &[u8]) -> Cow<'static, str> {
    let latin1 = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let pieces = bytes
        .utf8_chunks()
        .flat_map(|chunk| [chunk.valid().into(), latin1(chunk.invalid())]);
    pieces.collect::<String>().into()
}

fn superscript(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
        .chars()
        .zip("0123456789-".chars())
        .find(|(raised, _)| *raised == c)
        .map(|(_, plain)| plain)
}

/// Appends the plain spelling of `c`. `raised` says whether the character before it was a superscript.
fn push_clean(c: char, raised: &mut bool, cleaned: &mut String) {
    let exponent = if c.is_ascii() { None } else { superscript(c) };
    if exponent.is_some() && !*raised {
        cleaned.push('^');
    }
    // A digit after a superscript must not join the exponent.
    if *raised && c.is_ascii_digit() {
        cleaned.push(' ');
    }
    *raised = exponent.is_some();
    cleaned.push(match exponent.unwrap_or(c) {
        '\n' => '\n',
        '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' => return,
        '\u{2212}' | '\u{2010}'..='\u{2013}' => '-',
        '\u{b7}' | '\u{22c5}' | '\u{2219}' | '\u{d7}' | '\u{2217}' => '*',
        '\u{201c}' | '\u{201d}' => '"',
        // The mark with which DOS ends a file.
        '\u{1a}' => ' ',
        c if c.is_whitespace() => ' ',
        c => c,
    });
}

/// `text` with typographic signs, superscripts and every kind of blank in their plain spelling.
pub fn clean(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n')) {
        return text.to_owned();
    }
    let (mut cleaned, mut raised) = (String::with_capacity(text.len()), false);
    text.chars()
        .for_each(|c| push_clean(c, &mut raised, &mut cleaned));
    cleaned
}

/// The line of `offset`, counted from 1.
pub fn line_number(cleaned: &str, offset: usize) -> usize {
    1 + cleaned
        .bytes()
        .take(offset)
        .filter(|byte| *byte == b'\n')
        .count()
}

/// The line number, the column and the original line of an `offset` into the cleaned text.
pub fn locate<'a>(original: &'a str, cleaned: &str, offset: usize) -> (usize, usize, &'a str) {
    let before = &cleaned.as_bytes()[..offset.min(cleaned.len())];
    let mut remaining = before
        .iter()
        .rev()
        .take_while(|byte| **byte != b'\n')
        .count();
    let number = line_number(cleaned, offset);
    let line = original.split('\n').nth(number - 1).unwrap_or_default();
    let (mut column, mut raised, mut spelling) = (1, false, String::new());
    for c in line.chars() {
        spelling.clear();
        push_clean(c, &mut raised, &mut spelling);
        let Some(rest) = remaining.checked_sub(spelling.len()) else {
            break;
        };
        (remaining, column) = (rest, column + 1);
    }
    (number, column, line)
}
