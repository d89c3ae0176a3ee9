//! Blanks the comments of a script, checks its brackets and cuts it into statements.
//!
//! Each statement is parsed alone, so one that cannot be parsed matters only if it is reached.

use std::ops::Range;

use crate::input::fault::{Fault, Outcome};
use crate::input::limits::NESTING;
use crate::input::syntax::Language;

/// The statements of a script, and the fault that stopped the scan, with the start of the statement that has it.
pub struct Layout {
    pub statements: Vec<Range<usize>>,
    pub broken: Option<(usize, Fault)>,
}

/// Words after which a line of Macaulay2 goes on.
const M2_CONTINUING: &[&str] = &[
    "if",
    "then",
    "else",
    "for",
    "while",
    "try",
    "in",
    "from",
    "to",
    "when",
    "list",
    "do",
    "and",
    "or",
    "not",
    "time",
    "elapsedTime",
    "new",
    "of",
];

/// Returns `text` with blanks for its comments, and its layout.
pub fn scan(text: String, language: Language) -> (String, Layout) {
    let mut scanner = Scanner {
        bytes: text.into_bytes(),
        language,
        open: Vec::new(),
        start: 0,
        statements: Vec::new(),
    };
    let broken = scanner.run().err().map(|fault| (scanner.start, fault));
    // Comments are blanked whole, so the bytes are still UTF-8.
    (
        String::from_utf8(scanner.bytes).unwrap_or_default(),
        Layout {
            statements: scanner.statements,
            broken,
        },
    )
}

struct Scanner {
    bytes: Vec<u8>,
    language: Language,
    /// The offsets of the open brackets.
    open: Vec<usize>,
    start: usize,
    statements: Vec<Range<usize>>,
}

impl Scanner {
    fn run(&mut self) -> Outcome<()> {
        let singular = self.language == Language::Singular;
        // The offset after the last byte that is no blank and no comment.
        let (mut at, mut code_end) = (0, 0);
        while let Some(&byte) = self.bytes.get(at) {
            if let Some(end) = self.comment_end(at)? {
                self.bytes[at..end]
                    .iter_mut()
                    .filter(|byte| **byte != b'\n')
                    .for_each(|byte| *byte = b' ');
                at = end;
                continue;
            }
            let mut next = at + 1;
            match byte {
                b'"' => next = self.string_end(at)?,
                b'/' if !singular && self.bytes[at..].starts_with(b"///") => {
                    next = self.find(at, 3, b"///", "string")?
                }
                b'$' if singular && self.open.is_empty() => break,
                b'(' | b'[' | b'{' if self.open.len() == NESTING => {
                    return Err(Fault::too_deep().at(at));
                }
                b'(' | b'[' | b'{' => self.open.push(at),
                b')' | b']' | b'}' => self.close(at)?,
                _ => {}
            }
            if self.open.is_empty() {
                match byte {
                    b';' | b'}' if singular => self.cut(next, next),
                    b';' if !singular => self.cut(at, next),
                    b'\n' if !singular && code_end > self.start && !self.continues(code_end) => {
                        self.cut(at, next)
                    }
                    _ => {}
                }
            }
            if !matches!(byte, b' ' | b'\n') {
                code_end = next;
            }
            at = next;
        }
        if let Some(&opener) = self.open.last() {
            return Err(self.unclosed(opener));
        }
        self.cut(at, at);
        Ok(())
    }

    /// Ends a statement at `end`. One that starts with `else` joins the one before it.
    fn cut(&mut self, end: usize, next: usize) {
        let text = self.bytes[self.start..end].trim_ascii_start();
        let is_else = text
            .strip_prefix(b"else")
            .is_some_and(|rest| !rest.first().is_some_and(u8::is_ascii_alphanumeric));
        match self.statements.last_mut() {
            Some(last) if is_else && self.language == Language::Singular => last.end = end,
            _ if text.is_empty() || text == b";" => {}
            _ => self.statements.push(end - text.len()..end),
        }
        self.start = next;
    }

    /// Whether the Macaulay2 text before `end` stops at an operator or a keyword.
    fn continues(&self, end: usize) -> bool {
        let text = &self.bytes[self.start..end];
        let word = text
            .rsplit(|byte| !byte.is_ascii_alphanumeric())
            .next()
            .unwrap_or_default();
        M2_CONTINUING
            .iter()
            .any(|keyword| keyword.as_bytes() == word)
            || (text
                .last()
                .is_some_and(|last| b"+-*/^=<>|&:%_#\\@".contains(last))
                && !text.ends_with(b"_*")
                && !text.ends_with(b"///"))
    }

    fn comment_end(&self, at: usize) -> Outcome<Option<usize>> {
        let line_end = || {
            self.bytes[at..]
                .iter()
                .position(|byte| *byte == b'\n')
                .map_or(self.bytes.len(), |n| at + n)
        };
        Ok(match (&self.bytes[at..], self.language) {
            ([b'/', b'/', ..], Language::Singular) | ([b'-', b'-', ..], Language::M2) => {
                Some(line_end())
            }
            ([b'#', b'!', ..], _) if at == 0 => Some(line_end()),
            ([b'/', b'*', ..], Language::Singular) => Some(self.find(at, 2, b"*/", "comment")?),
            ([b'-', b'*', ..], Language::M2) => Some(self.find(at, 2, b"*-", "comment")?),
            // Macaulay2 wrote its block comments like this until version 1.11.
            ([b'{', b'*', ..], Language::M2) => Some(self.find(at, 2, b"*}", "comment")?),
            _ => None,
        })
    }

    /// The offset after `closer`, which is looked for from `skip` bytes after `at`.
    fn find(&self, at: usize, skip: usize, closer: &[u8], what: &str) -> Outcome<usize> {
        let found = self.bytes[at + skip..]
            .windows(closer.len())
            .position(|window| window == closer);
        found
            .map(|n| at + skip + n + closer.len())
            .ok_or_else(|| never_closed(what, at))
    }

    fn string_end(&self, opener: usize) -> Outcome<usize> {
        let mut at = opener + 1;
        loop {
            match self.bytes.get(at) {
                None => return Err(never_closed("string", opener)),
                Some(b'"') => return Ok(at + 1),
                Some(b'\\') => at += 2,
                Some(_) => at += 1,
            }
        }
    }

    fn close(&mut self, at: usize) -> Outcome<()> {
        match self.open.pop() {
            Some(opener) if closer(self.bytes[opener]) == char::from(self.bytes[at]) => Ok(()),
            Some(opener) => Err(self.unclosed(opener)),
            // A bracket that closes nothing spoils only its own statement, which the parser will refuse.
            None => Ok(()),
        }
    }

    fn unclosed(&self, opener: usize) -> Fault {
        let bracket = self.bytes[opener];
        Fault::invalid(format!(
            "this `{}` has no matching `{}`",
            char::from(bracket),
            closer(bracket)
        ))
        .at(opener)
    }
}

fn closer(opener: u8) -> char {
    match opener {
        b'(' => ')',
        b'[' => ']',
        _ => '}',
    }
}

fn never_closed(what: &str, at: usize) -> Fault {
    Fault::invalid(format!("this {what} is never closed")).at(at)
}

/// Refuses an expression whose brackets are nested too deeply.
pub fn check_nesting(text: &str, range: Range<usize>) -> Outcome<()> {
    let mut depth = 0usize;
    for at in range {
        match text.as_bytes()[at] {
            b'(' | b'[' | b'{' if depth == NESTING => return Err(Fault::too_deep().at(at)),
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}
