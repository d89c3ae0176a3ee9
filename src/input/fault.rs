//! Errors while reading, which know their offset in the cleaned text and get a line and a column at the end.

use std::rc::Rc;

use super::limits::{INPUT_BYTES, NESTING};
use super::text::decode;
use crate::error::{Error, Located};

pub type Outcome<T> = Result<T, Fault>;

/// The most characters of a source line that a message shows on each side of the place.
const CONTEXT: usize = 60;

#[derive(Clone, Debug)]
pub struct Fault {
    cause: Rc<Error>,
    offset: Option<usize>,
    /// The name without a value that it is about.
    symbol: Option<Rc<str>>,
}

impl From<Error> for Fault {
    fn from(cause: Error) -> Fault {
        Fault {
            cause: Rc::new(cause),
            offset: None,
            symbol: None,
        }
    }
}

impl Fault {
    pub fn invalid(message: impl Into<String>) -> Fault {
        Error::invalid(message).into()
    }

    pub fn limit(message: impl Into<String>) -> Fault {
        Error::limit(message).into()
    }

    pub fn too_deep() -> Fault {
        Fault::limit(format!("the nesting passes the limit of {NESTING} levels"))
    }

    pub fn too_long() -> Fault {
        Fault::limit(format!(
            "the input passes the limit of {} MB",
            INPUT_BYTES / 1_000_000
        ))
    }

    /// Gives the fault a place, unless it has a more exact one.
    pub fn at(self, offset: usize) -> Fault {
        Fault {
            offset: self.offset.or(Some(offset)),
            ..self
        }
    }

    /// The fault without its place, for one that arose in another text.
    pub fn unplaced(self) -> Fault {
        Fault {
            offset: None,
            ..self
        }
    }

    pub fn place(&self) -> Option<usize> {
        self.offset
    }

    /// Marks the fault as one about a name that has no value.
    pub fn about(self, symbol: &Rc<str>) -> Fault {
        Fault {
            symbol: Some(symbol.clone()),
            ..self
        }
    }

    pub fn symbol(&self) -> Option<&Rc<str>> {
        self.symbol.as_ref()
    }

    /// The fault with more words after its message, if it is one of bad input.
    pub fn with_note(self, note: &str) -> Fault {
        match &*self.cause {
            Error::Invalid(message) => Fault {
                cause: Rc::new(Error::invalid(format!("{message} ({note})"))),
                ..self
            },
            _ => self,
        }
    }

    /// Whether reading may go on, as long as nothing uses what the faulty statement would have made.
    pub fn can_wait(&self) -> bool {
        matches!(self.cause.cause(), Error::Invalid(_))
    }

    /// The error with its place in `original`, whose cleaned form is `cleaned`.
    pub fn locate(self, file: &str, original: &str, cleaned: &str) -> Error {
        let cause = Rc::unwrap_or_clone(self.cause);
        // A fault in the value of an option has its place there.
        let Some(offset) = self.offset.filter(|_| !matches!(cause, Error::Located(_))) else {
            return if let Error::Invalid(message) = cause {
                Error::invalid(format!("{file}: {message}"))
            } else {
                cause
            };
        };
        let (line, column, source) = decode::locate(original, cleaned, offset);
        let skipped = column.saturating_sub(CONTEXT + 1);
        let mut rest = source
            .chars()
            .skip(skipped)
            .map(|c| if c.is_control() { ' ' } else { c });
        let head = if skipped > 0 { "..." } else { "" };
        let middle: String = rest.by_ref().take(2 * CONTEXT).collect();
        let excerpt = format!(
            "{head}{middle}{}",
            if rest.next().is_some() { "..." } else { "" }
        );
        let caret = head.len() + column - 1 - skipped;
        Error::Located(Box::new(Located {
            file: file.to_owned(),
            line,
            column,
            excerpt,
            caret,
            cause,
        }))
    }
}

/// An invalid-input error with a formatted message.
macro_rules! refuse {
    ($($message:tt)*) => { Err($crate::input::fault::Fault::invalid(format!($($message)*))) };
}
pub(super) use refuse;

/// A piece of the user's text, on one line and short enough for a message.
pub fn excerpt(text: &str) -> String {
    let mut rest = text
        .split_whitespace()
        .flat_map(|word| [' '].into_iter().chain(word.chars()))
        .skip(1);
    let head: String = rest
        .by_ref()
        .take(CONTEXT)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    if rest.next().is_some() {
        head + "..."
    } else {
        head
    }
}
