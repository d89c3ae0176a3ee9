//! Words the library's refusals for the command line, with the commands and flags that get round them.

use anyhow::anyhow;

use crate::error::{Error, Refusal, Request};

/// The same error, in the user's terms if it is a refusal.
pub fn worded(error: anyhow::Error) -> anyhow::Error {
    match error.downcast_ref() {
        Some(Error::Refused(refusal)) => anyhow!(sentence(refusal)),
        _ => error,
    }
}

fn sentence(refusal: &Refusal) -> String {
    match refusal {
        Refusal::Field { instead, .. } => format!("{refusal}: use {instead}, or `auto`"),
        Refusal::Multivariate { .. } => format!("{refusal}: use `auto`"),
        Refusal::Integers => format!("{refusal}: choose one with --field"),
        Refusal::AbsoluteOverParameters => {
            "--absolute needs a field without free parameters: give them values with --set".into()
        }
        Refusal::PositiveDimension { request, dimension } => {
            let (what, advice) = without_points(request);
            format!(
                "{what} needs a zero-dimensional ideal, and this one has dimension {dimension}: {advice}"
            )
        }
    }
}

/// What the user typed for a request that needs dimension zero, and what to do in a higher one.
fn without_points(request: &Request) -> (String, String) {
    const CUT: &str = "cut it down with --add";
    let (what, advice) = match request {
        Request::Method { name, instead } => {
            let others = instead.map_or(String::new(), |others| format!("{others}, or "));
            return (format!("`{name}`"), format!("use {others}`auto`"));
        }
        Request::Representation => ("`--form rur`", "use `gb` or `summary`"),
        Request::Staircase => ("--staircase", "the quotient has no finite basis"),
        Request::Points => (
            "`solve`",
            "cut it down with --add, or take a --component of `primdec`",
        ),
        Request::MinimalPolynomial => ("`minpoly`", CUT),
        Request::CharacteristicPolynomial => ("`charpoly`", CUT),
        Request::Idempotents => ("`idempotents`", CUT),
    };
    (what.into(), advice.into())
}
