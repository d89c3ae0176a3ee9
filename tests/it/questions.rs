//! `ass`, `equidim`, `is unmixed` and `--form generators`, and what `verify` says of their results.

use crate::common::{POINTS, Scratch, assert_schema, json, properties, refusal, run};
use proptest::prelude::*;
use serde_json::{Value, json};

/// A plane, a line with multiplicity, and a point embedded in the plane.
const MIXED: &str =
    "ring r = 0,(x,y,z),dp; ideal I = intersect(ideal(x), ideal((x-1)^2,y), ideal(x^2,y,z));";
const TWISTED_CUBIC: &str =
    "ring r = 0,(x,y,z,w),lp; ideal I = x*z-y^2, y*w-z^2, x*w-y*z, x*(x*w-y*z);";
const UNIT: &str = "ring r = 7,(x,y),dp; ideal I = x, x+1;";
const ZERO: &str = "ring r = 7,(x,y),dp; ideal I = 0;";

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

fn column(result: &Value, key: &str) -> Value {
    let components = result["components"].as_array().unwrap();
    components.iter().map(|one| one[key].clone()).collect()
}

/// What `verify` says of a result: `true`, or `false` and the reason.
fn verdict(input: &str, result: &Value) -> String {
    let scratch = Scratch::new();
    scratch.write("result", &result.to_string());
    let done = run(&["verify", &scratch.path("result"), "-q"], input);
    assert!(done.code < 2, "{done:?}");
    done.out
}

#[track_caller]
fn rejects(line: &str, reason: &str, tamper: impl FnOnce(&mut Value)) {
    let mut result = json(&words(line), MIXED);
    tamper(&mut result);
    let said = verdict(MIXED, &result);
    assert!(
        said.starts_with("false") && said.contains(reason),
        "{line}: {said}"
    );
}

fn without(place: usize) -> impl FnOnce(&mut Value) {
    move |result| drop(result["components"].as_array_mut().unwrap().remove(place))
}

#[test]
fn associated_primes_are_those_of_a_decomposition() {
    for line in ["ass", "ass --algo gtz", "ass --form generators"] {
        let found = json(&words(line), MIXED);
        assert_eq!(
            column(&found, "prime"),
            json!([["x"], ["y", "x-1"], ["z", "y", "x"]])
        );
        assert_eq!(column(&found, "embedded"), json!([false, false, true]));
        assert_eq!(column(&found, "primary"), json!([null, null, null]));
    }
}

#[test]
fn parts_and_the_hull() {
    let found = json(&["equidim"], MIXED);
    assert_eq!(column(&found, "dimension"), json!([2, 1, 0]));
    assert_eq!(found["components"][1]["basis"], json!(["y", "x^2-2*x+1"]));
    let top = json(&["equidim", "--top"], MIXED);
    assert_eq!(
        top["components"],
        json!([{"dimension": 2, "degree": 1, "basis": ["x"]}])
    );
    assert_eq!(json(&["equidim"], UNIT)["components"], json!([]));
    assert_eq!(column(&json(&["equidim"], ZERO), "basis"), json!([[]]));
}

#[test]
fn unmixed_is_about_embedded_primes_too() {
    let ring = "ring r = 0,(x,y,z,w),dp;";
    for (ideal, holds) in [
        ("x^2, x*y", false),
        ("x*y, x*z", false),
        ("x*z, x*w, y*z, y*w", true),
        ("x^2*y, z^3", true),
        ("0", true),
        ("1", true),
    ] {
        let done = run(&["is", "unmixed"], format!("{ring} ideal I = {ideal};"));
        assert_eq!(
            (done.code == 0, done.out.contains("witness: ")),
            (holds, !holds),
            "{done:?}"
        );
    }
    assert!(refusal(&words("is unmixed --algo jambor"), MIXED).contains("auto"));
}

#[test]
fn generators_are_minimal_if_homogeneous_and_come_in_the_rings_order() {
    for line in ["radical", "radical --algo laplagne"] {
        let found = json(&words(&format!("{line} --form generators")), TWISTED_CUBIC);
        assert_eq!(found["basis"], json!(["y*w-z^2", "x*w-y*z", "x*z-y^2"]));
        assert_eq!(
            (&found["dimension"], found.get("degree")),
            (&json!(2), None)
        );
    }
}

#[test]
fn a_graph_needs_no_basis() {
    let sum = |k| {
        (1..=9)
            .map(|i| format!("x({i})^{k}"))
            .collect::<Vec<_>>()
            .join("+")
    };
    let graph: Vec<String> = (2..=14).map(|k| format!("y({k})-({})", sum(k))).collect();
    let input = format!(
        "ring r = 0,(x(1..9),y(2..14)),dp; ideal I = {};",
        graph.join(",")
    );
    for command in ["primdec", "minass", "ass", "equidim"] {
        let found = json(
            &[command, "--form", "generators", "--timeout", "60"],
            &input,
        );
        let ideal = &found["components"][0][if command == "equidim" {
            "basis"
        } else {
            "prime"
        }];
        assert_eq!(
            (ideal.as_array().unwrap().len(), &found["dimension"]),
            (13, &json!(9))
        );
    }
}

#[test]
fn every_result_fits_the_schema_verifies_and_reads_back() {
    let mut results = Vec::new();
    for input in [MIXED, POINTS, UNIT, ZERO] {
        let basis = |input: &str, command| json(&[command], input)["basis"].take();
        for (line, meaning) in [
            ("primdec --form generators", Some("gb")),
            ("primdec --form generators --algo gtz", Some("gb")),
            ("minass --form generators", Some("radical")),
            ("radical --form generators", Some("radical")),
            ("ass", Some("radical")),
            ("ass --form generators", Some("radical")),
            ("ass --form summary", None),
            ("ass --absolute", None),
            ("ass --absolute --form summary", None),
            ("equidim", Some("gb")),
            ("equidim --form generators", Some("gb")),
            ("equidim --form summary", None),
            ("equidim --top", None),
            ("is unmixed", None),
        ] {
            let result = json(&words(line), input);
            assert_eq!(verdict(input, &result), "true\n", "{line} of {input}");
            if let Some(meaning) = meaning {
                assert_eq!(
                    basis(&result.to_string(), "gb"),
                    basis(input, meaning),
                    "{line}"
                );
            }
            results.push(result);
        }
    }
    assert_schema(&results);
}

#[test]
fn a_script_ends_with_the_one_ideal_that_was_asked_for() {
    for format in ["singular", "m2"] {
        for (line, expected) in [
            ("equidim --top", json!(["x"])),
            ("equidim --component 2", json!(["y", "x^2-2*x+1"])),
            (
                "primdec --form generators --component 2",
                json!(["y", "x^2-2*x+1"]),
            ),
            ("ass --component 3", json!(["z", "y", "x"])),
            ("equidim", json(&["gb"], MIXED)["basis"].take()),
        ] {
            let script = run(&words(&format!("{line} --format {format}")), MIXED).out;
            assert_eq!(json(&["gb"], &script)["basis"], expected, "{script}");
        }
    }
}

#[test]
fn verify_rejects_wrong_primes() {
    for line in ["ass", "ass --form generators", "ass --form summary"] {
        rejects(line, "missing", without(2));
        rejects(line, "component 3", |result| {
            result["components"][2]["embedded"] = json!(false)
        });
    }
    rejects("ass", "component 3", |result| {
        result["components"][2]["prime"][0] = json!("z-1")
    });
    let line = "primdec --form generators";
    rejects(line, "missing", without(2));
    rejects(line, "unit ideal", |result| {
        result["components"][0]["prime"] = json!(["1"])
    });
    rejects(line, "wrong numbers", |result| {
        result["components"][1]["dimension"] = json!(2)
    });
    rejects(line, "`degree`", |result| {
        result["components"][1]["degree"] = json!(5)
    });
    rejects(line, "`degree`", |result| result["degree"] = json!(5));
    rejects("radical --form generators", "not contain", |result| {
        result["basis"] = json!(["x*y*z"])
    });
}

#[test]
fn verify_rejects_wrong_parts_and_verdicts() {
    let whole = json(&["gb"], MIXED)["basis"].take();
    rejects("equidim", "missing", without(2));
    rejects("equidim --form summary", "not those", without(1));
    rejects("equidim", "not unmixed", |result| {
        result["components"][0]["basis"] = whole
    });
    rejects("equidim", "wrong numbers", |result| {
        result["components"][1]["degree"] = json!(1)
    });
    rejects("equidim", "redundant", |result| {
        result["components"][2] = json!({"dimension": 0, "degree": 1, "basis": ["z", "y", "x"]})
    });
    // The second point lies on the plane, so the parts still intersect in the ideal.
    rejects("equidim", "not associated", |result| {
        let basis = ["y", "z^2-z", "x*z", "x^2"];
        result["components"][2] = json!({"dimension": 0, "degree": 3, "basis": basis})
    });
    rejects("equidim", "dimension of another", |result| {
        result["components"][2] = result["components"][1].clone()
    });
    rejects("equidim", "top dimension", |result| {
        result["top"] = json!(true)
    });
    rejects("equidim --top", "top dimension", without(0));
    rejects("is unmixed", "not unmixed", |result| {
        (result["answer"], result["witness"]) = (json!(true), Value::Null)
    });
    rejects("is unmixed", "the witness is", |result| {
        result["witness"] = json!(["y"])
    });
    rejects("is unmixed", "do not generate", |result| {
        result["witness"] = json!(["x", "y"])
    });
    let mut by_prime = json(&["is", "unmixed"], MIXED);
    by_prime["witness"] = json!(["x-1", "y"]);
    assert_eq!(verdict(MIXED, &by_prime), "true\n");
}

const FIELDS: [&str; 5] = [
    "0,(x,y,z,w),dp",
    "2,(x,y,z,w),lp",
    "32003,(x,y,z,w),dp",
    "(3,a),(x,y,z,w),dp; minpoly = a^2+1",
    "(0,t),(x,y,z,w),dp",
];
const PRIMARY: [&str; 9] = [
    "x",
    "(x*y-z*w)^2",
    "x^2,y",
    "z-1,w^2",
    "x*z-y^2,y*w-z^2,x*w-y*z",
    "x^3,y^2,z",
    "x-y,z^2,(w-1)^2",
    "x^3,y^3,z^2,w,x*y",
    "x-1,y-1,z^2+z+1,w",
];

proptest! {
    #![proptest_config(properties(12))]

    #[test]
    fn answers_verify_agree_and_follow_neither_seed_nor_threads(
        ring in prop::sample::select(&FIELDS[..]),
        planted in prop::sample::subsequence(&PRIMARY[..], 2..=3),
    ) {
        let input = format!("ring r = {ring}; ideal I = intersect(ideal({}));", planted.join("),ideal("));
        let mut dimensions = column(&json(&["primdec"], &input), "dimension");
        dimensions.as_array_mut().unwrap().dedup();
        let parts = json(&words("equidim --threads 1"), &input);
        prop_assert_eq!(&column(&parts, "dimension"), &dimensions);
        prop_assert_eq!(&json(&words("equidim --threads 3 --seed 9"), &input), &parts);
        let unmixed = json(&["is", "unmixed"], &input);
        prop_assert_eq!(&unmixed["answer"], dimensions.get(1).is_none());
        let short = json(&words("primdec --form generators --threads 1"), &input);
        prop_assert_eq!(&json(&words("primdec --form generators --threads 1 --seed 9"), &input), &short);
        for result in [parts, unmixed, short, json(&["ass"], &input)] {
            prop_assert_eq!(verdict(&input, &result), "true\n");
        }
    }
}
