//! Answers as text, as JSON, and as scripts. Each format lays a [`Report`] out as a [`Document`], which is streamed.

mod absolute;
pub mod capacity;
mod declaration;
mod document;
pub mod json;
mod names;
mod notation;
pub mod script;
pub mod text;

pub use document::Document;
pub use notation::Notation;

use crate::decompose::absolute::Absolute;
use crate::decompose::{Entry, Extent, Form, Given, Kind, Point};
use crate::field::Scalar;
use crate::poly::{Ideal, Monomials, Polynomial};

/// Everything that one run has to say.
pub struct Report {
    pub command: String,
    pub algorithm: &'static str,
    pub proven: bool,
    pub warnings: Vec<String>,
    /// The name of the chosen ideal in the input, and its line.
    pub source: (String, usize),
    /// The number of the script's call, if `--call` chose it.
    pub call: Option<usize>,
    /// The ideal that was worked on. All polynomials of the answer lie in its ring.
    pub ideal: Ideal,
    /// The property that `is` tested, if `verify` can check the verdict.
    pub property: Option<&'static str>,
    pub extent: Extent,
    pub answer: Answer,
}

/// The part of a [`Report`] that depends on the command.
pub enum Answer {
    Info {
        independent_set: Vec<usize>,
        staircase: Option<Monomials>,
    },
    /// A Gröbner basis or a radical. The form `summary` has none.
    Basis(Option<Given>),
    Components(Components),
    /// The answer of `is`, or of `verify`, which has no witness. A no comes with its reason.
    Verdict {
        holds: bool,
        reason: Option<String>,
        witness: Option<Vec<Polynomial>>,
        /// How a prime splits, if that is the reason.
        absolute: Option<Absolute>,
    },
    /// A minimal or characteristic polynomial, lowest coefficient first.
    Univariate(Vec<Scalar>),
    Remainder(Polynomial),
    Idempotents(Vec<Polynomial>),
    Factors {
        unit: Polynomial,
        factors: Vec<(Polynomial, u32)>,
    },
    Points(Vec<Point>),
}

/// Primary components, primes or unmixed parts.
pub struct Components {
    pub list: Vec<Entry>,
    pub kind: Kind,
    pub form: Form,
    /// With `--component`, the number of the only one in `list`.
    pub selected: Option<usize>,
    /// Whether the run ended. If not, the list has what it had proven when it was stopped.
    pub is_complete: bool,
    /// With `--special`, the polynomials in the parameters off whose zeros the answer holds.
    pub special: Option<Vec<Scalar>>,
}

impl Components {
    fn numbered(&self) -> impl Iterator<Item = (usize, &Entry)> {
        (self.selected.unwrap_or(1)..).zip(&self.list)
    }
}

impl Report {
    fn proof(&self) -> &'static str {
        if self.proven { "proven" } else { "probable" }
    }

    fn is_complete(&self) -> bool {
        !matches!(&self.answer, Answer::Components(all) if !all.is_complete)
    }

    /// Whether ideals are given by generators that need not be Gröbner bases.
    fn is_by_generators(&self) -> bool {
        match &self.answer {
            Answer::Components(all) => all.form == Form::Generators,
            answer => matches!(answer, Answer::Basis(Some(Given::Generators(_)))),
        }
    }
}

/// Users' text made fit for one line of a terminal or of a comment.
pub fn one_line(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'),
        " ",
    )
}
