//! `--absolute`: planted conjugates over each kind of field, and what `verify` makes of them.

use crate::common::{Scratch, assert_schema, json, properties, refusal, run};
use proptest::prelude::*;
use serde_json::{Value, json};

const LINES: &str = "ring r = 0,(x,y,z),dp; ideal I = x^2+y^2, z;";

fn verdict(result: &Value, input: &str) -> Value {
    let scratch = Scratch::new();
    scratch.write("result.json", &result.to_string());
    json(&["verify", &scratch.path("result.json")], input)
}

/// The numbers of conjugates, from a result that `verify` accepts.
#[track_caller]
fn counts(args: &[&str], input: &str) -> Vec<u64> {
    let result = json(&[args, &["--absolute"]].concat(), input);
    assert_eq!(result["proof"], "proven");
    assert_eq!(
        verdict(&result, input)["reason"],
        Value::Null,
        "{input}\n{result}"
    );
    let all = result["components"].as_array().unwrap().iter();
    all.map(|c| c["absolute"]["conjugates"].as_u64().unwrap())
        .collect()
}

#[test]
fn two_conjugate_lines() {
    let result = json(&["minass", "--absolute"], LINES);
    assert_eq!(
        result["components"][0]["absolute"],
        json!({"conjugates": 2, "generator": "a", "minpoly": "a^2+1", "prime": ["z", "x-(a)*y"]})
    );
    let (no, yes) = (
        json(&["is", "prime", "--absolute"], LINES),
        json(
            &["is", "prime", "--absolute"],
            LINES.replace("y^2", "y^2-1"),
        ),
    );
    assert_eq!(
        (&no["answer"], &yes["answer"]),
        (&json!(false), &json!(true))
    );
    assert_eq!(no["absolute"], result["components"][0]["absolute"]);
    let summary = json(&["primdec", "--absolute", "--form", "summary"], LINES);
    assert_eq!(
        summary["components"][0]["absolute"],
        json!({"conjugates": 2})
    );
    let job = json!({"id": 1, "args": ["minass", "--absolute"], "input": LINES});
    let line: Value = serde_json::from_str(&run(&["batch"], job.to_string()).out).unwrap();
    assert_eq!(line["components"], result["components"]);
    assert_schema(&[result, no, yes, summary, line]);
}

#[test]
fn each_kind_of_field_and_of_prime() {
    let (gaussian, four) = (
        "(0,i),(x,y,z),dp; minpoly = i^2+1",
        "(2,a),(x,y,z),dp; minpoly = a^2+a+1",
    );
    for (ring, ideal, expected) in [
        ("0,(x,y,z),dp", "0", &[1][..]),
        ("0,(x,y,z),dp", "1", &[]),
        ("0,(x,y,z),dp", "x^2+y^2+z^2", &[1]),
        // No fibre over z is irreducible modulo any prime, and the curve is irreducible all the same.
        ("0,(x,y,z),dp", "x^2-z^2-1, y^2-z^2-2", &[1]),
        ("0,(x,y,z),lp", "x^2-2*z^2, y^2-3*z^2-z", &[2]),
        ("0,(x,y,z),dp", "x^2-2, y^2-3", &[4]),
        ("0,(x,y,z),lp", "(x^3-2)*(x-1), y-x^2, z^2", &[1, 3]),
        ("0,(x,y,z),dp", "x^20-x-1, y-x^3, z", &[20]),
        ("0,(x,y,z),dp", "(2*x-3*y)^4+z^4, (x+1)^3+2", &[12]),
        ("0,(x,y,z),dp", "(x+1)^4+x^4, 4*x*y-1", &[4]),
        // Modulo the first prime of a lift the conjugates fall apart, or lose a term.
        ("0,(x,y,z),dp", "(x^2-y^2)^2+2*(x*y+1061109559*z)^2", &[2]),
        ("0,(x,y,z),dp", "(x^2+1061109559*z)^2+y^2", &[2]),
        ("7,(x,y,z),dp", "(x^2+y^2)*(x^3-y^2), z", &[2, 1]),
        ("2,(x,y,z),dp", "x^2+x*y+y^2", &[2]),
        ("2,(x,y,z),dp", "x^2+x+1, y^3+y+1, z", &[6]),
        (
            "2,(x,y,z),dp",
            "x^4+y^4+z^4+x^2*y^2+y^2*z^2+z^2*x^2+x*y*z*(x+y+z)",
            &[1],
        ),
        ("18446744073709551629,(x,y,z),dp", "x^2-2*y^2", &[2]),
        (gaussian, "x^4+y^4", &[2, 2]),
        (gaussian, "x^2+i*y^2+z^2", &[1]),
        (gaussian, "x^2-i, y-x, z", &[2]),
        (four, "x^3+a*y^3", &[3]),
    ] {
        let input = format!("ring r = {ring}; ideal I = {ideal};");
        assert_eq!(counts(&["primdec"], &input), expected, "{input}");
        assert_eq!(
            counts(&["primdec", "--form", "summary"], &input),
            expected,
            "{input}"
        );
    }
    let points = "ring r = 0,(x,y),dp; ideal I = (x^3-2)*(2*x-1), y-x^2;";
    assert_eq!(counts(&["minass", "--form", "rur"], points), [1, 3]);
}

#[test]
fn a_cone_or_a_cylinder_splits_as_its_point_does() {
    let cone = "ring r = 0,(x,y,z,w),dp; ideal I = x^2-2*z^2, y-x-z;";
    assert_eq!(
        json(&["minass", "--absolute"], cone)["components"][0]["absolute"],
        json!({"conjugates": 2, "generator": "a", "minpoly": "a^2-2", "prime": ["y-(a+1)*z", "x-(a)*z"]})
    );
    let large = "ring r = 0,(x,y,z),dp; ideal I = x^17-2*y^17, z;";
    assert_eq!(
        json(&["minass", "--absolute"], large)["components"][0]["absolute"],
        json!({"conjugates": 17, "generator": "a", "minpoly": "a^17-2", "prime": ["z", "(17*a^16)*x-34*y"]})
    );
    for order in ["dp", "lp", "rp", "wp(1,3,2,1)"] {
        for (field, ideal, count) in [
            ("0", "x^3-2*y^3, z", 3),
            ("0", "x^3-2, z-x^2", 3),
            ("0", "x^17-2*z^17, y-x", 17),
            ("0", "x^2-y*z, y^3-2*x*z^2-2*z^3", 6),
            ("7", "x^3-2*z^3, y+z, w", 3),
        ] {
            let input = format!("ring r = {field},(x,y,z,w),{order}; ideal I = {ideal};");
            assert_eq!(counts(&["minass"], &input), [count], "{input}");
        }
    }
}

#[test]
fn large_points_get_their_own_conjugates_whether_or_not_their_degrees_differ() {
    for (factors, expected) in [
        ("(x^3-2)^2*(x^19-3)", [3, 19]),
        ("(x^17-2)^2*(x^19-3)", [19, 17]),
        ("(x^17-2)*(x^17-3)", [17, 17]),
    ] {
        let input = format!("ring r = 0,(x,y),dp; ideal I = {factors}, y-x^2-1;");
        assert_eq!(counts(&["primdec"], &input), expected);
    }
}

#[test]
fn coprime_degrees_in_the_variables_need_no_slice() {
    for field in [0, 7] {
        for ideal in ["x^1000000000-y", "x^1000000000-y, z-x"] {
            let input = format!("ring r = {field},(z,x,y),dp; ideal I = {ideal};");
            let result = json(&["minass", "--absolute", "--timeout", "60"], &input);
            let count = &result["components"][0]["absolute"]["conjugates"];
            assert_eq!(*count, 1, "{input}");
        }
    }
}

#[test]
fn verify_rejects_wrong_conjugates() {
    for (form, key, value, reason) in [
        ("gb", "conjugates", json!(1), "number of conjugates is 2"),
        (
            "summary",
            "conjugates",
            json!(1),
            "wrong number of conjugates",
        ),
        ("gb", "minpoly", json!("a^2+2"), "not one conjugate"),
        ("gb", "minpoly", json!("a^2-1"), "not one conjugate"),
        ("gb", "minpoly", json!("a^4+1"), "degree is not the number"),
        ("gb", "prime", json!(["z", "x^2+y^2"]), "not one conjugate"),
        ("gb", "prime", json!(["z", "x", "y"]), "not one conjugate"),
        ("gb", "prime", json!(["z", "x-a*y+z"]), "reduced"),
        ("gb", "minpoly", json!("0"), "degree is not the number"),
        ("gb", "basis", json!(["x"]), "`basis`"),
    ] {
        let mut result = json(&["minass", "--absolute", "--form", form], LINES);
        result["components"][0]["absolute"][key] = value;
        let said = verdict(&result, LINES)["reason"].to_string();
        assert!(said.contains(reason), "{result}: {said}");
    }
}

#[test]
fn a_generator_must_have_a_name_of_its_own() {
    let gaussian = "ring r = (0,i),(x,y,z),dp; minpoly = i^2+1; ideal I = x^2-2*y^2;";
    for name in ["z", "i"] {
        let mut result = json(&["minass", "--absolute"], gaussian);
        result["components"][0]["absolute"] = json!({
            "conjugates": 2,
            "generator": name,
            "minpoly": format!("{name}^2-2"),
            "prime": [format!("x-{name}*y")],
        });
        let scratch = Scratch::new();
        scratch.write("result.json", &result.to_string());
        let said = refusal(&["verify", &scratch.path("result.json")], gaussian);
        assert!(said.contains("the ring has already"), "{said}");
    }
}

#[test]
fn what_has_no_absolute_answer_is_refused() {
    let generic = "ring r = (0,t),(x,y),dp; ideal I = x^2-t*y^2;";
    assert!(refusal(&["minass", "--absolute"], generic).contains("--set"));
    assert!(refusal(&["is", "radical", "--absolute"], LINES).contains("is prime"));
    assert!(refusal(&["minass", "--absolute", "--format", "m2"], LINES).contains("JSON"));
}

proptest! {
    #![proptest_config(properties(12))]

    /// A rational curve over K(t) is planted with all its conjugates. Its coefficient t needs the whole field.
    #[test]
    fn planted_conjugates_are_counted(
        degree in 2..=12u64,
        is_finite: bool,
        [b, c, d] in [-3..=3i32, -3..=3, -3..=3],
        seed: u8,
    ) {
        // 55441 is 1 modulo each of these degrees, and 38 generates its units.
        let (field, constant) = if is_finite { (55441, 38) } else { (0, 2) };
        let input = format!(
            "ring r = {field},(t,x,y,z),dp;
             ideal I = eliminate(ideal(t^{degree}-{constant}, x-t*z-({b}), y-({c})*t*z^2-({d})*z), t), t;"
        );
        prop_assert_eq!(counts(&["minass"], &input), [degree]);
        prop_assert_eq!(
            json(&["minass", "--absolute", "--seed", &seed.to_string()], &input),
            json(&["minass", "--absolute"], &input)
        );
    }
}
