//! `verify` accepts our results, and rejects each kind of fault with its reason.

use crate::common::{Scratch, json, refusal, run};
use serde_json::{Value, json};

/// A plane, a line with multiplicity, and a point embedded in the plane.
const MIXED: &str =
    "ring r = 0,(x,y,z),dp; ideal I = intersect(ideal(x), ideal((x-1)^2,y), ideal(x^2,y,z));";
const POINTS: &str = "ring r = 0,(x,y),lp; ideal I = (x^2-2)*(x-1)*(x-3), (y-x)^2;";

fn stored<T>(result: &Value, with: impl FnOnce(&[&str]) -> T) -> T {
    let scratch = Scratch::new();
    let path = scratch.path("result.json");
    std::fs::write(&path, result.to_string()).unwrap();
    with(&["verify", &path])
}

#[track_caller]
fn accepts(input: &str, result: &Value) {
    assert_eq!(
        stored(result, |args| json(args, input))["answer"],
        true,
        "{result}"
    );
}

#[track_caller]
fn rejects(input: &str, args: &[&str], reason: &str, tamper: impl FnOnce(&mut Value)) {
    let mut result = json(args, input);
    tamper(&mut result);
    let done = stored(&result, |args| run(args, input));
    assert!(done.code == 1 && done.out.contains(reason), "{done:?}");
}

fn list(result: &mut Value) -> &mut Vec<Value> {
    result["components"].as_array_mut().unwrap()
}

#[test]
fn our_results_pass() {
    let inseparable = "ring r = (2,t),(x,y),dp; ideal I = x^2-t, y^2-t;";
    for input in [
        MIXED,
        POINTS,
        inseparable,
        "ring r = 2,(x),dp; ideal I = 1;",
        "ring r = 3,(x),dp; ideal I = 0;",
    ] {
        accepts(input, &json(&["radical"], input));
        for command in ["primdec", "minass"] {
            accepts(input, &json(&[command], input));
            accepts(input, &json(&[command, "--form", "summary"], input));
        }
    }
    for input in [POINTS, inseparable] {
        accepts(input, &json(&["primdec", "--form", "rur"], input));
    }
}

#[test]
fn other_valid_choices_pass() {
    let mut result = json(&["primdec"], MIXED);
    let embedded = &mut list(&mut result)[2];
    (
        embedded["primary"],
        embedded["degree"],
        embedded["multiplicity"],
    ) = (json!(["y", "z^2", "x*z", "x^2"]), json!(3), json!(3));
    accepts(MIXED, &result);

    let input = "ring r = 0,(x),dp; ideal I = x^2-2;";
    let mut result = json(&["primdec", "--form", "rur"], input);
    list(&mut result)[0]["rur"] =
        json!({"form": "3*x", "polynomial": "T^2-18", "numerators": ["12"]});
    accepts(input, &result);
}

#[test]
fn dropped_and_repeated_components() {
    for input in [MIXED, POINTS] {
        for command in ["primdec", "minass"] {
            for args in [&[command][..], &[command, "--form", "summary"]] {
                rejects(input, args, "missing", |result| drop(list(result).pop()));
                rejects(input, args, "repeat", |result| {
                    list(result).extend_from_within(..1)
                });
            }
        }
    }
}

#[test]
fn merged_components() {
    let input = "ring r = 0,(x,y),dp; ideal I = x*y;";
    let merge = |result: &mut Value, prime: &str| {
        list(result).truncate(1);
        (list(result)[0]["primary"], list(result)[0]["prime"]) = (json!(["x*y"]), json!([prime]));
    };
    rejects(input, &["primdec"], "is not prime", |result| {
        merge(result, "x*y")
    });
    rejects(input, &["primdec"], "is not its prime", |result| {
        merge(result, "x")
    });
    rejects(MIXED, &["primdec"], "is not primary", |result| {
        list(result).pop();
        list(result)[0]["primary"] = json!(["x*z", "x*y", "x^2"]);
    });
}

#[test]
fn a_prime_that_is_too_large_is_not_the_radical_and_a_very_fat_point_passes() {
    let input = "ring r = 0,(x,y),dp; ideal I = x^2;";
    rejects(input, &["primdec"], "is not its prime", |result| {
        list(result)[0]["prime"] = json!(["y", "x"])
    });
    let fat = "ring r = 0,(x,y),dp; ideal I = x^900, y^900;";
    accepts(fat, &json(&["primdec"], fat));
}

#[test]
fn altered_components() {
    let alter = |index: usize, key: &'static str, value: Value| {
        move |result: &mut Value| list(result)[index][key] = value
    };
    rejects(
        MIXED,
        &["primdec"],
        "does not contain the ideal",
        alter(0, "primary", json!(["x+1"])),
    );
    rejects(
        MIXED,
        &["primdec"],
        "too large",
        alter(1, "primary", json!(["y", "x-1"])),
    );
    rejects(
        MIXED,
        &["primdec"],
        "redundant",
        alter(2, "primary", json!(["z", "y", "x"])),
    );
    rejects(
        MIXED,
        &["primdec"],
        "not radical",
        alter(1, "prime", json!(["y", "x^2-2*x+1"])),
    );
    rejects(
        MIXED,
        &["primdec"],
        "unit ideal",
        alter(1, "prime", json!(["1"])),
    );
    rejects(
        MIXED,
        &["primdec"],
        "reduced",
        alter(1, "prime", json!(["y", "x+y-1"])),
    );
    rejects(
        MIXED,
        &["primdec"],
        "wrong numbers",
        alter(2, "embedded", json!(false)),
    );
    rejects(
        MIXED,
        &["primdec"],
        "wrong numbers",
        alter(1, "multiplicity", json!(1)),
    );
    rejects(
        MIXED,
        &["minass"],
        "not minimal",
        alter(1, "prime", json!(["y", "x"])),
    );
    rejects(MIXED, &["primdec"], "has dimension 2", |result| {
        result["degree"] = json!(5)
    });
    rejects(MIXED, &["primdec"], "another field", |result| {
        result["ring"]["characteristic"] = json!("7")
    });
    rejects(
        POINTS,
        &["primdec", "--form", "rur"],
        "component 1",
        |result| list(result)[0]["rur"]["numerators"][0] = json!("17"),
    );
}

#[test]
fn altered_radicals() {
    let input = "ring r = 0,(x,y),dp; ideal I = x^2*y;";
    for (basis, reason) in [
        ("x^2*y", "not radical"),
        ("x", "fewer zeros"),
        ("x+1", "does not contain"),
    ] {
        rejects(input, &["radical"], reason, |result| {
            result["basis"] = json!([basis])
        });
    }
}

#[test]
fn malformed_results_are_errors() {
    let refused = |result: Value| stored(&result, |args| refusal(args, MIXED));
    assert!(refused(json(&["gb"], MIXED)).contains("radical"));
    assert!(refused(json!([1])).contains("result.json"));
    let mut result = json(&["primdec"], MIXED);
    list(&mut result)[1]["degree"] = json!("two");
    assert!(refused(result).contains("component 2"));
}

#[test]
fn summaries_pass_whichever_method_made_them() {
    accepts(MIXED, &json(&["radical", "--form", "summary"], MIXED));
    let summary = ["radical", "--form", "summary"];
    rejects(MIXED, &summary, "has dimension 2", |result| {
        result["degree"] = json!(9)
    });
    for input in [
        MIXED,
        "ring r = 0,(x,y,z),dp; ideal I = x^3*y, x^2*y^2*z, x*y^4;",
    ] {
        for form in ["gb", "summary"] {
            accepts(
                input,
                &json(&["primdec", "--algo", "gtz", "--form", form], input),
            );
        }
    }
}

#[test]
fn a_field_that_zdecomp_knows_is_checked_or_rejected() {
    for (command, key, value) in [
        ("primdec", "basis", json!(["x"])),
        ("minass", "basis", json!(["x"])),
        ("radical", "components", json!([])),
        ("radical", "answer", json!(true)),
        ("radical", "algorithm", json!("monico")),
        ("radical", "proof", json!("certain")),
        ("radical", "warnings", json!([1])),
        ("minass", "source", json!("I")),
        ("primdec", "component", json!(1)),
    ] {
        rejects(MIXED, &[command], &format!("`{key}`"), |result| {
            result[key] = value
        });
    }
    for (key, value) in [("primary", json!(["x^2"])), ("multiplicity", json!(2))] {
        rejects(MIXED, &["minass"], &format!("`{key}`"), |result| {
            list(result)[0][key] = value
        });
    }
    let mut result = json(&["primdec"], MIXED);
    result["note"] = json!("from the second draft");
    accepts(MIXED, &result);
}

#[test]
fn primes_are_told_from_their_lookalikes() {
    let fields = ["0", "2", "32003", "(0,t)", "(3,t)"];
    for field in fields {
        // The first two are prime in every characteristic.
        for (ideal, is_prime) in [
            ("x*z-y^2, y*w-z^2, x*w-y*z", true),
            ("x^2-z, y^2-w", true),
            ("x^2-z, y^2-z*w^2", false),
            ("x^2-z^3, y^2-z^3", false),
            ("x*z, x*w, y*z, y*w", false),
            ("x^2, x*y", false),
            ("x^2-x, y^2-x, z, w", false),
        ] {
            let input = format!("ring r = {field},(x,y,z,w),dp; ideal I = {ideal};");
            let (basis, mut result) = (json(&["gb"], &input), json(&["minass"], &input));
            result["components"] = json!([{
                "dimension": basis["dimension"], "prime_degree": basis["degree"], "prime": basis["basis"],
            }]);
            let verdict = stored(&result, |args| json(args, &input));
            assert_eq!(verdict["answer"], is_prime, "{input}");
            assert!(
                is_prime || verdict["reason"].to_string().contains("is not prime"),
                "{input}"
            );
        }
    }
}
