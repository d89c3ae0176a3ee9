//! The fields that a stored result may have.
//!
//! zdecomp reads results as input, so a field that `verify` passed over could turn an accepted result into another
//! ideal. Each field that the schema knows is therefore checked, or is a fault. Fields of the user's own are let be.

use serde_json::Value;

use super::manual::SCHEMA;
use crate::decompose::{Goal, Named, PrimaryMethod, PrimesMethod, RadicalMethod};

const HEAD: &[&str] = &[
    "id",
    "schema",
    "command",
    "algorithm",
    "proof",
    "warnings",
    "source",
    "ring",
    "dimension",
];
const RING: &[&str] = &[
    "characteristic",
    "parameters",
    "minpoly",
    "variables",
    "order",
    "integers",
];
const PRIME: &[&str] = &[
    "dimension",
    "prime_degree",
    "prime",
    "rur",
    "absolute",
    "characteristic",
];
/// The fields of a component that the form `generators` leaves out.
const MEASURED: &[&str] = &[
    "degree",
    "prime_degree",
    "multiplicity",
    "rur",
    "absolute",
    "characteristic",
];
const PART: &[&str] = &["dimension", "degree", "basis"];
const ABSOLUTE: &[&str] = &["conjugates", "generator", "minpoly", "prime"];
const PRIMARY: &[&str] = &["degree", "multiplicity", "embedded", "primary"];
const RUR: &[&str] = &["form", "variable", "polynomial", "numerators"];

/// The commands whose results can be verified.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Radical,
    Components(Goal),
    Equidim,
    Unmixed,
}

/// Whether some object of the schema has a field of this name.
fn is_known(schema: &Value, name: &str) -> bool {
    match schema {
        Value::Object(fields) => {
            schema["properties"].get(name).is_some() || fields.values().any(|v| is_known(v, name))
        }
        Value::Array(items) => items.iter().any(|item| is_known(item, name)),
        _ => false,
    }
}

fn offers<N: Named>(name: &str) -> bool {
    name == "auto" || N::ALL.iter().any(|method| method.name() == name)
}

/// The first field that does not belong in the result, or that says what no run could have said.
pub fn first_fault(result: &Value, kind: Kind) -> Option<String> {
    let schema: Value = serde_json::from_str(SCHEMA).unwrap_or_default();
    let stray = |place: &str, object: &Value, allowed: &[&[&str]]| {
        let is_allowed = |name: &str| allowed.iter().any(|names| names.contains(&name));
        let mut names = object.as_object()?.keys();
        let name = names.find(|name| !is_allowed(name) && is_known(&schema, name))?;
        Some(format!(
            "{place} has a field `{name}`, which cannot be verified there"
        ))
    };
    let listed = &["components", "component"];
    let (own, mut in_components): (&[&str], Vec<&str>) = match kind {
        Kind::Radical => (&["basis"], Vec::new()),
        Kind::Components(Goal::Primes) => (listed, PRIME.into()),
        Kind::Components(Goal::Associated) => (listed, [PRIME, &["embedded"]].concat()),
        Kind::Components(Goal::Primary) => (listed, [PRIME, PRIMARY].concat()),
        Kind::Equidim => (&["components", "component", "top"], PART.into()),
        Kind::Unmixed => (&["property", "answer", "reason", "witness"], Vec::new()),
    };
    let is_by_generators = result["form"] == "generators" && kind != Kind::Unmixed;
    let of_form = if is_by_generators { "form" } else { "degree" };
    in_components.retain(|name| !is_by_generators || !MEASURED.contains(name));
    let in_component = |(component, number): (&Value, usize)| {
        let place = format!("component {number}");
        stray(&place, component, &[&in_components])
            .or_else(|| stray(&format!("`rur` of {place}"), &component["rur"], &[RUR]))
            .or_else(|| {
                stray(
                    &format!("`absolute` of {place}"),
                    &component["absolute"],
                    &[ABSOLUTE],
                )
            })
    };
    stray("the result", result, &[HEAD, own, &[of_form]])
        .or_else(|| stray("`ring`", &result["ring"], &[RING]))
        .or_else(|| {
            result["components"]
                .as_array()?
                .iter()
                .zip(1..)
                .find_map(in_component)
        })
        .or_else(|| head_fault(result, kind))
}

/// The fields that describe the run make no claim about the ideal, but they must be ones that a run prints.
fn head_fault(result: &Value, kind: Kind) -> Option<String> {
    let is_method = |name: &str| match kind {
        Kind::Radical => offers::<RadicalMethod>(name),
        Kind::Components(Goal::Primes) => offers::<PrimesMethod>(name),
        Kind::Components(Goal::Primary | Goal::Associated) => offers::<PrimaryMethod>(name),
        Kind::Equidim | Kind::Unmixed => name == "auto",
    };
    let fault = |name: &str, is_right: &dyn Fn(&Value) -> bool, expected: &str| {
        let wrong = result.get(name).is_some_and(|value| !is_right(value));
        wrong.then(|| format!("`{name}` is not {expected}"))
    };
    let are_strings = |value: &Value| {
        value
            .as_array()
            .is_some_and(|all| all.iter().all(Value::is_string))
    };
    let is_source = |value: &Value| value["name"].is_string() && value["line"].is_u64();
    let is_only =
        |value: &Value| *value == 1 && result["components"].as_array().map(Vec::len) == Some(1);
    fault(
        "algorithm",
        &|value| value.as_str().is_some_and(is_method),
        "a method of the command",
    )
    .or_else(|| {
        fault(
            "proof",
            &|value| *value == "proven" || *value == "probable",
            "`proven` or `probable`",
        )
    })
    .or_else(|| fault("top", &|value| *value == true, "true"))
    .or_else(|| fault("warnings", &are_strings, "a list of strings"))
    .or_else(|| fault("source", &is_source, "a name and a line"))
    .or_else(|| {
        fault(
            "component",
            &is_only,
            "the only one, so the others are missing",
        )
    })
}
