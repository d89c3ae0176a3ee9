//! The JSON format: one object on one line. `docs/schema.json` describes it.

use serde_json::{Value, json};

use super::{Answer, Components, Document, Notation, Report, absolute};
use crate::decompose::absolute::Absolute;
use crate::decompose::{Coordinate, Given, Kind, Point};
use crate::input::univariate_name;
use crate::poly::{Ideal, Polynomial, Ring};

/// Rises when a field changes its meaning or goes away. New fields do not change it.
const SCHEMA: u32 = 1;

/// Lays out `report`, with the `id` of its job if it is a line of a batch.
pub fn document<'a>(report: &'a Report, id: Option<&str>) -> Document<'a> {
    let ring = &report.ideal.ring;
    // With the names escaped, every polynomial is the inside of a JSON string as it stands.
    let escape = |names: &[String]| names.iter().map(|name| escaped(name)).collect();
    let (parameters, variables) = (escape(&ring.field.parameters()), escape(&ring.variables));
    let mut out = Document::new(Notation {
        parameters,
        variables,
        ..Notation::of_report(report)
    });

    let head = json!({
        "schema": SCHEMA,
        "command": report.command,
        "algorithm": report.algorithm,
        "proof": report.proof(),
        "warnings": report.warnings,
        "source": source(report),
        "ring": ring_object(ring),
    });
    out.put("{");
    if let Some(id) = id {
        write!(out, r#""id":{id},"#);
    }
    out.put(inside(&head.to_string()));
    optional(&mut out, "dimension", report.extent.dimension);
    optional(&mut out, "degree", report.extent.degree.as_ref());
    optional(&mut out, "property", report.property.map(Value::from));
    optional(
        &mut out,
        "form",
        report.is_by_generators().then_some(r#""generators""#),
    );
    optional(
        &mut out,
        "complete",
        (!report.is_complete()).then_some(false),
    );
    answer(&mut out, report);
    out.put("}\n");
    out
}

/// A text that differs between any two rings or lists of generators.
pub fn identity(ideal: &Ideal) -> String {
    let mut out = Document::new(Notation::of(&ideal.ring));
    out.put(&ring_object(&ideal.ring).to_string());
    list(&mut out, "generators", &ideal.generators, polynomial);
    out.to_string()
}

fn ring_object(ring: &Ring) -> Value {
    let parameters = ring.field.parameters();
    let mut object = json!({
        "characteristic": ring.field.characteristic().to_string(),
        "parameters": parameters,
        "minpoly": ring.field.minpoly_text(&parameters),
        "variables": ring.variables,
        "order": ring.order.to_string(),
    });
    if ring.has_integers {
        object["integers"] = true.into();
    }
    object
}

fn inside(delimited: &str) -> &str {
    &delimited[1..delimited.len() - 1]
}

fn escaped(text: &str) -> String {
    inside(&Value::from(text).to_string()).to_owned()
}

fn answer<'a>(out: &mut Document<'a>, report: &'a Report) {
    match &report.answer {
        Answer::Info {
            independent_set,
            staircase,
        } => {
            let names: Vec<_> = independent_set
                .iter()
                .map(|&index| &report.ideal.ring.variables[index])
                .collect();
            write!(out, r#","independent_set":{}"#, json!(names));
            if let Some(staircase) = staircase {
                list(out, "staircase", staircase.iter(), |out, m| {
                    quoted(out, |out| out.monomial(m))
                });
            }
        }
        Answer::Basis(found) => ideal(out, "basis", found.as_ref()),
        Answer::Components(all) => {
            components(out, all);
            if let Some(special) = &all.special {
                list(out, "special", special, |out, f| {
                    let text = out.notation.in_parameters(f);
                    quoted(out, |out| out.put(&text));
                });
            }
        }
        Answer::Verdict {
            holds,
            reason,
            witness,
            absolute,
        } => {
            write!(out, r#","answer":{holds},"reason":{}"#, json!(reason));
            match witness {
                Some(witness) => list(out, "witness", witness, polynomial),
                None if report.command == "is" => out.put(r#","witness":null"#),
                None => {}
            }
            absolute.iter().for_each(|found| conjugates(out, found));
        }
        Answer::Univariate(f) => {
            let name = out.notation.univariate.clone();
            write!(out, r#","variable":"{name}","polynomial":"#);
            quoted(out, |out| out.univariate(f));
        }
        Answer::Remainder(f) => {
            out.put(r#","polynomial":"#);
            polynomial(out, f);
        }
        Answer::Idempotents(all) => list(out, "idempotents", all, polynomial),
        Answer::Factors { unit, factors } => {
            out.put(r#","unit":"#);
            polynomial(out, unit);
            list(out, "factors", factors, |out, (factor, multiplicity)| {
                out.put(r#"{"factor":"#);
                polynomial(out, factor);
                write!(out, r#","multiplicity":{multiplicity}}}"#);
            });
        }
        Answer::Points(all) => list(out, "points", all, point),
    }
}

fn components<'a>(out: &mut Document<'a>, all: &'a Components) {
    list(out, "components", &all.list, |out, component| {
        write!(out, r#"{{"dimension":{}"#, component.dimension);
        if let Some(characteristic) = &component.characteristic {
            write!(out, r#","characteristic":"{characteristic}""#);
        }
        optional(out, "degree", component.degree.as_ref());
        optional(out, "prime_degree", component.prime_degree.as_ref());
        optional(out, "multiplicity", component.multiplicity());
        optional(out, "embedded", component.embedded);
        let key = if all.kind == Kind::Primary {
            "primary"
        } else {
            "basis"
        };
        ideal(out, key, component.ideal.as_ref());
        ideal(out, "prime", component.prime.as_ref());
        if let Some(rur) = &component.rur {
            out.put(r#","rur":{"form":"#);
            polynomial(out, &rur.form);
            let name = out.notation.univariate.clone();
            if name != univariate_name(&out.notation.field) {
                write!(out, r#","variable":"{name}""#);
            }
            out.put(r#","polynomial":"#);
            quoted(out, |out| out.univariate(&rur.polynomial));
            list(out, "numerators", &rur.numerators, |out, h| {
                quoted(out, |out| out.univariate(h))
            });
            out.put("}");
        }
        component
            .absolute
            .iter()
            .for_each(|found| conjugates(out, found));
        out.put("}");
    });
    optional(out, "component", all.selected);
    optional(out, "top", (all.kind == Kind::Hull).then_some(true));
}

fn conjugates<'a>(out: &mut Document<'a>, found: &'a Absolute) {
    write!(out, r#","absolute":{{"conjugates":{}"#, found.conjugates);
    if let Some(one) = &found.one {
        match absolute::field(&out.notation, one) {
            Some((name, minpoly)) => write!(out, r#","generator":"{name}","minpoly":"{minpoly}""#),
            None => out.put(r#","generator":null,"minpoly":null"#),
        }
        list(out, "prime", &one.generators, |out, f| {
            quoted(out, |out| absolute::polynomial(out, one, f))
        });
    }
    out.put("}");
}

fn point(out: &mut Document, point: &Point) {
    write!(
        out,
        r#"{{"component":{},"multiplicity":{}"#,
        point.component, point.multiplicity
    );
    if let Some(real) = point.real {
        write!(out, r#","real":{real}"#);
    }
    if let Some(disc) = &point.embedding {
        let (re, im, radius) = (&disc.re, &disc.im, &disc.radius);
        write!(
            out,
            r#","embedding":{{"re":"{re}","im":"{im}","radius":"{radius}"}}"#
        );
    }
    list(
        out,
        "coordinates",
        &point.coordinates,
        |out, Coordinate { disc, exact }| {
            out.put("{");
            if let Some(disc) = disc {
                write!(
                    out,
                    r#""re":"{}","im":"{}","radius":"{}","#,
                    disc.re, disc.im, disc.radius
                );
            }
            let exact = exact.as_ref().map_or("null".into(), |value| {
                format!("\"{}\"", out.notation.scalar(value))
            });
            write!(out, r#""exact":{exact}}}"#);
        },
    );
    out.put("}");
}

fn list<'a, T>(
    out: &mut Document<'a>,
    key: &str,
    items: impl IntoIterator<Item = T>,
    add: impl FnMut(&mut Document<'a>, T),
) {
    write!(out, r#","{key}":["#);
    out.separated(items, ",", add);
    out.put("]");
}

fn quoted<'a>(out: &mut Document<'a>, add: impl FnOnce(&mut Document<'a>)) {
    out.put("\"");
    add(out);
    out.put("\"");
}

fn polynomial<'a>(out: &mut Document<'a>, f: &'a Polynomial) {
    quoted(out, |out| out.polynomial(f));
}

/// Adds a field, if there is a value for it.
fn optional(out: &mut Document, key: &str, value: Option<impl std::fmt::Display>) {
    if let Some(value) = value {
        write!(out, r#","{key}":{value}"#);
    }
}

fn ideal<'a>(out: &mut Document<'a>, key: &str, given: Option<&'a Given>) {
    match given {
        None => {}
        Some(Given::Generators(all)) => list(out, key, all, polynomial),
        Some(Given::Basis(basis)) => list(
            out,
            key,
            (!basis.is_empty()).then_some(basis),
            |out, basis| quoted(out, |out| out.basis(basis, r#"",""#)),
        ),
    }
}

fn source(report: &Report) -> Value {
    let mut source = json!({"name": report.source.0, "line": report.source.1});
    if let Some(number) = report.call {
        source["call"] = number.into();
    }
    source
}
