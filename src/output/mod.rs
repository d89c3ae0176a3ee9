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
use crate::decompose::{Component, Form, Measure, Point};
use crate::field::Scalar;
use crate::poly::{Basis, Ideal, Monomials, Polynomial};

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
    pub measure: Measure,
    pub answer: Answer,
}

/// The part of a [`Report`] that depends on the command.
pub enum Answer {
    Info {
        independent_set: Vec<usize>,
        staircase: Option<Monomials>,
    },
    /// A Gröbner basis or a radical. The form `summary` has none.
    Basis(Option<Basis>),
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

/// Primary components or minimal primes.
pub struct Components {
    pub list: Vec<Component>,
    pub are_primary: bool,
    pub form: Form,
    /// With `--component`, the number of the only one in `list`.
    pub selected: Option<usize>,
}

impl Components {
    fn numbered(&self) -> impl Iterator<Item = (usize, &Component)> {
        (self.selected.unwrap_or(1)..).zip(&self.list)
    }

    /// The primary ideal of a component, if this form shows it.
    fn primary<'a>(&self, component: &'a Component) -> Option<&'a Basis> {
        component
            .primary
            .as_ref()
            .filter(|_| self.are_primary && self.form == Form::Gb)
    }

    /// The representation of a component's prime, if this form shows it.
    fn rur<'a>(&self, component: &'a Component) -> Option<&'a crate::decompose::Rur> {
        component.rur.as_ref().filter(|_| self.form == Form::Rur)
    }

    /// The basis of a component's prime, if this form shows it.
    fn prime<'a>(&self, component: &'a Component) -> Option<&'a Basis> {
        component
            .prime
            .as_ref()
            .filter(|_| self.form != Form::Summary && self.rur(component).is_none())
    }
}

impl Report {
    fn proof(&self) -> &'static str {
        if self.proven { "proven" } else { "probable" }
    }
}

fn multiplicity(component: &Component) -> rug::Integer {
    (&component.degree / &component.prime_degree).into()
}

/// Users' text made fit for one line of a terminal or of a comment.
pub fn one_line(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'),
        " ",
    )
}
