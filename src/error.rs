//! The errors of the library. It never prints or exits: the caller decides what an error means.

use crate::checkpoint::CheckpointError;
use std::fmt;

/// The result of anything that can fail in this library.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a request was not answered.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request or its input is wrong.
    #[error("{0}")]
    Invalid(String),
    /// The request is well formed, but does not apply to this ideal.
    #[error("{0}")]
    Refused(Refusal),
    /// The job passes a stated limit or cannot fit memory.
    #[error("{0}")]
    Limit(String),
    /// A file could not be read or written.
    #[error("{0}")]
    Io(String),
    /// A check of our own work failed. No answer is given rather than a wrong one.
    #[error("internal error: {0}")]
    Internal(String),
    /// The requested share of the modular work is in the checkpoint directory, and there is no answer yet.
    #[error("this shard is done")]
    ShardDone,
    /// An attempt used up the work that it was allowed.
    #[error("the work was cancelled")]
    Cancelled,
    /// Another error, with the place in the input that caused it.
    #[error("{0}")]
    Located(Box<Located>),
}

/// Why a request does not apply to an ideal. The command line adds what to do instead, in terms of its flags.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    #[error("{request} needs a zero-dimensional ideal, and this one has dimension {dimension}")]
    PositiveDimension { request: Request, dimension: i64 },
    /// The method does not work over the field. The methods `instead` do.
    #[error("`{method}` needs {needs}")]
    Field {
        method: &'static str,
        needs: &'static str,
        instead: &'static str,
    },
    #[error("`{method}` factors only polynomials in one variable")]
    Multivariate { method: &'static str },
    #[error("primes are split over the algebraic closure only of finite fields and number fields")]
    AbsoluteOverParameters,
    #[error("this needs a field, and the coefficients are integers")]
    Integers,
}

/// Something that only a zero-dimensional ideal has.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Request {
    /// A run of this method. The named methods `instead` work in any dimension.
    #[error("`{name}`")]
    Method {
        name: &'static str,
        instead: Option<&'static str>,
    },
    #[error("a univariate representation")]
    Representation,
    #[error("a staircase")]
    Staircase,
    #[error("a list of points")]
    Points,
    #[error("a minimal polynomial")]
    MinimalPolynomial,
    #[error("a characteristic polynomial")]
    CharacteristicPolynomial,
    #[error("a list of idempotents")]
    Idempotents,
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Error {
        Error::Refused(refusal)
    }
}

/// An error and its place in a source text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Located {
    /// The file's name as the user gave it.
    pub file: String,
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
    /// The source line, shortened around the place if it is long.
    pub excerpt: String,
    /// The number of characters of `excerpt` before the place.
    pub caret: usize,
    /// What is wrong there.
    pub cause: Error,
}

impl fmt::Display for Located {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Located {
            file,
            line,
            column,
            excerpt,
            caret,
            cause,
        } = self;
        write!(
            f,
            "{file}:{line}:{column}: {cause}\n  {excerpt}\n  {}^",
            " ".repeat(*caret)
        )
    }
}

impl From<CheckpointError> for Error {
    fn from(error: CheckpointError) -> Error {
        Error::Io(error.to_string())
    }
}

impl Error {
    pub(crate) fn invalid(message: impl Into<String>) -> Error {
        Error::Invalid(message.into())
    }

    pub(crate) fn limit(message: impl Into<String>) -> Error {
        Error::Limit(message.into())
    }

    pub(crate) fn internal(message: impl Into<String>) -> Error {
        Error::Internal(message.into())
    }

    pub(crate) fn exponent_overflow() -> Error {
        Error::limit("an exponent passes the limit of 2^31 - 1")
    }

    /// The error without its place.
    pub fn cause(&self) -> &Error {
        match self {
            Error::Located(located) => located.cause.cause(),
            other => other,
        }
    }
}
