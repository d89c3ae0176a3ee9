//! Coefficients in Z: strong bases, planted components in several characteristics, and scripts.

use crate::common::{Scratch, assert_schema, json, properties, refusal, run};
use proptest::prelude::*;
use serde_json::{Value, json};

/// The least prime above 2^64.
const LARGE: &str = "18446744073709551629";

fn script(ideal: &str) -> String {
    format!("ring r = integer,(x,y,z),dp; ideal I = {ideal};")
}

fn basis(ideal: &str) -> Value {
    json(&["gb"], script(ideal))["basis"].take()
}

fn column(result: &Value, key: &str) -> Vec<String> {
    let all = result["components"].as_array().unwrap().iter();
    let mut texts: Vec<String> = all.map(|c| c[key].to_string()).collect();
    texts.sort();
    texts
}

fn fault(result: &Value, input: &str) -> Value {
    let scratch = Scratch::new();
    scratch.write("result.json", &result.to_string());
    json(&["verify", &scratch.path("result.json")], input)["reason"].take()
}

#[test]
fn bases_are_strong_and_remainders_are_least() {
    assert_eq!(basis("2*x, 3*y"), json!(["3*y", "2*x", "x*y"]));
    assert_eq!(basis("4*x, 6*x, 15, 25"), json!(["5", "x"]));
    assert_eq!(basis("2*x-1, 2*y-1"), json!(["2*y-1", "x+y-1"]));
    let input = script("10, 4*x");
    assert_eq!(
        json(&["reduce", "7*x+28*y-5"], &input)["polynomial"],
        "x-2*y+5"
    );
    let lexicographic = json(&["gb", "--order", "lp"], script("2*x-y^2, 4"));
    assert_eq!(
        lexicographic["basis"],
        json!(["4", "2*y^2", "y^4", "2*x+y^2"])
    );
    for (ideal, dimension) in [
        ("0", 4),
        ("6", 3),
        ("2*x-1", 3),
        ("2*x, 2*y, 2*z", 3),
        ("x, y, z", 1),
        ("1", -1),
    ] {
        assert_eq!(
            json(&["gb"], script(ideal))["dimension"],
            dimension,
            "{ideal}"
        );
    }
}

#[test]
fn components_have_their_characteristics_and_pass_verify() {
    let input = script("12*x, 3*x*y");
    let results = [
        &["primdec"][..],
        &["minass"],
        &["radical"],
        &["ass"],
        &["is", "unmixed"],
        &["primdec", "--form", "summary"],
    ]
    .map(|args| json(args, &input));
    assert_eq!(
        results[0]["components"],
        json!([
            {"dimension": 3, "characteristic": "0", "degree": 1, "prime_degree": 1, "multiplicity": 1,
             "embedded": false, "primary": ["x"], "prime": ["x"]},
            {"dimension": 3, "characteristic": "3", "degree": 1, "prime_degree": 1, "multiplicity": 1,
             "embedded": false, "primary": ["3"], "prime": ["3"]},
            {"dimension": 2, "characteristic": "2", "degree": 2, "prime_degree": 1, "multiplicity": 2,
             "embedded": false, "primary": ["4", "y"], "prime": ["2", "y"]},
        ])
    );
    assert_eq!(results[2]["basis"], json!(["6*x", "3*x*y"]));
    assert_schema(&results);
    for result in &results {
        assert_eq!(fault(result, &input), Value::Null);
    }
    // A result is input again, and so is each script that is printed.
    assert_eq!(
        json(&["gb"], results[0].to_string())["basis"],
        basis("12*x, 3*x*y")
    );
    for format in ["singular", "m2"] {
        let printed = run(&["radical", "--format", format], &input).out;
        assert_eq!(json(&["gb"], printed)["basis"], results[2]["basis"]);
        let printed = run(&["primdec", "--component", "2", "--format", format], &input).out;
        assert_eq!(json(&["gb"], printed)["basis"], json!(["3"]));
    }
}

#[test]
fn verify_rejects_each_kind_of_fault() {
    let input = script("12*x, 3*x*y");
    for (index, key, value, reason) in [
        (0, "prime", json!(["2*x"]), "is not prime"),
        (1, "prime", json!(["6"]), "is not prime"),
        (1, "characteristic", json!("5"), "has characteristic 3"),
        (1, "primary", json!(["9"]), "does not contain"),
        (1, "primary", json!(["3*x"]), "is not its prime"),
        (2, "primary", json!(["4", "2*z", "y"]), "is not primary"),
        (2, "primary", json!(["4", "y+4"]), "reduced strong"),
        (2, "multiplicity", json!(1), "wrong numbers"),
    ] {
        let mut result = json(&["primdec"], &input);
        result["components"][index][key] = value;
        assert!(
            fault(&result, &input).to_string().contains(reason),
            "{result}"
        );
    }
    let mut result = json(&["primdec"], &input);
    result["components"].as_array_mut().unwrap().pop();
    assert!(fault(&result, &input).to_string().contains("missing"));
    let mut primes = json(&["ass"], &input);
    let mut set_last = |prime: Value| {
        primes["components"][2]["prime"] = prime;
        fault(&primes, &input)
    };
    assert_eq!(set_last(json!(["y", "2"])), Value::Null);
    assert!(set_last(json!(["2", "x"])).to_string().contains("none of"));
    let rational = json(&["primdec", "--field", "QQ"], &input);
    assert!(
        fault(&rational, &input)
            .to_string()
            .contains("another field")
    );
}

#[test]
fn properties_come_with_witnesses() {
    let is_member = |f: &str, input: &str| json(&["reduce", f], input)["polynomial"] == "0";
    for (ideal, expected) in [
        ("2*x-1", [true, true, true, false]),
        ("2*x", [true, false, false, false]),
        ("4, x", [false, true, false, false]),
        ("4, 2*x", [false, false, false, false]),
        ("6, x, y, z", [true, false, false, false]),
        ("3, x^2+1, y", [true, true, true, false]),
        ("3, x^2+1, y, z", [true, true, true, true]),
    ] {
        let input = script(ideal);
        for (property, holds) in ["radical", "primary", "prime", "maximal"]
            .into_iter()
            .zip(expected)
        {
            let found = json(&["is", property], &input);
            assert_eq!(found["answer"], holds, "{property}: {ideal}");
            let Some(witness) = found["witness"].as_array() else {
                continue;
            };
            let witness: Vec<&str> = witness.iter().map(|f| f.as_str().unwrap()).collect();
            assert!(
                witness.iter().all(|f| !is_member(f, &input)),
                "{property}: {ideal}"
            );
            let (first, last) = (witness[0], witness[witness.len() - 1]);
            match property {
                "maximal" => assert_ne!(basis(&format!("{ideal}, {first}")), json!(["1"])),
                _ => assert!(
                    is_member(&format!("({first})*({last})"), &input),
                    "{property}: {ideal}"
                ),
            }
        }
    }
}

#[test]
fn scripts_compute_over_the_integers_or_are_refused() {
    for (ideal, expected) in [
        ("intersect(ideal(4,x), ideal(6))", "12, 6*x"),
        ("intersectZ(ideal(2), ideal(3*x))", "6*x"),
        ("quotient(ideal(12*x), ideal(4))", "3*x"),
        ("ideal(2*x) + ideal(3*x, 6)", "x, 6"),
        ("ideal(2,x)^2", "4, 2*x, x^2"),
        ("std(ideal(2*x, 3*y))", "2*x, 3*y"),
        ("eliminate(ideal(2*x-y, 3*x-z), x)", "3*y-2*z"),
    ] {
        assert_eq!(basis(ideal), basis(expected), "{ideal}");
    }
    let prepared = script("4*x^2") + "ideal J = radicalZ(I) + ideal(y); primdecZ(J);";
    assert_eq!(json(&["gb"], prepared)["basis"], basis("2*x, y"));
    let of = |args: &[&str], input: &str| json(&[&["gb"], args].concat(), input)["basis"].take();
    assert_eq!(
        of(
            &[],
            "R = ZZ[x,y,z]; I = saturate(ideal(12*x), 2) : ideal(x*y)"
        ),
        json!(["3"])
    );
    assert_eq!(
        of(&[], "R = ZZ[x,y,z]/(6); I = trim ideal(4*x)"),
        json!(["6", "2*x"])
    );
    assert_eq!(of(&[], "R = frac(ZZ[t])[x]; I = ideal(2*x)"), json!(["x"]));
    assert_eq!(
        of(&["--field", "ZZ"], "R = QQ[x]; I = ideal(2*x)"),
        json!(["2*x"])
    );
    assert_eq!(
        of(&["--saturate", "2", "--add", "9*x"], &script("12*x")),
        json!(["3*x"])
    );
    assert_eq!(
        of(&["--eliminate", "x", "--set", "z=3"], &script("x*z, x-y")),
        json!(["3*y"])
    );

    for ideal in [
        "x/2",
        "2*x/(4*x)",
        "normalize(2*x)",
        "cleardenom(2*x)",
        "3*x % (2*x)",
    ] {
        assert!(
            refusal(&["gb"], script(ideal)).contains("--field"),
            "{ideal}"
        );
    }
    assert!(
        refusal(
            &["gb", "--field", "ZZ"],
            "ring r = (0,t),(x),dp; ideal I = t*x;"
        )
        .contains("--set")
    );
    for args in [
        &["solve"][..],
        &["info"],
        &["minass", "--absolute"],
        &["primdec", "--algo", "gtz"],
    ] {
        assert!(refusal(args, script("2*x")).contains("--field"), "{args:?}");
    }
}

/// Checks the intersection of primary ideals, each given with its prime. The first `isolated` primes are minimal.
fn check_planted(planted: &[(String, String)], isolated: usize) {
    let all: Vec<String> = planted
        .iter()
        .map(|(primary, _)| format!("ideal({primary})"))
        .collect();
    let input = script(&format!("intersect({})", all.join(",")));
    let primes = |count: usize| {
        let bases = planted[..count]
            .iter()
            .map(|(_, prime)| basis(prime).to_string());
        let mut texts: Vec<String> = bases.collect();
        texts.sort();
        texts
    };
    let found = json(&["primdec"], &input);
    let associated = json(&["ass"], &input);
    assert_eq!(column(&associated, "prime"), primes(planted.len()));
    assert_eq!(fault(&associated, &input), Value::Null, "{input}");
    assert_eq!(column(&found, "prime"), primes(planted.len()), "{input}");
    for (primary, _) in &planted[..isolated] {
        assert!(
            column(&found, "primary").contains(&basis(primary).to_string()),
            "{input}"
        );
    }
    assert_eq!(fault(&found, &input), Value::Null, "{input}");
    assert_eq!(
        column(&json(&["minass"], &input), "prime"),
        primes(isolated),
        "{input}"
    );
}

proptest! {
    #![proptest_config(properties(8))]

    #[test]
    fn planted_components_are_found([a, b, c] in [-3..=3i32, -3..=3, 1..=3], [e, f] in [1..=2u32, 1..=2]) {
        let (surface, y) = (format!("x*z+({a})*y+1"), format!("(y+({b})*z)"));
        let large = format!("{LARGE}, x^{e}, y^2-2");
        let pair = |primary: String, prime: String| (primary, prime);
        check_planted(
            &[
                pair(format!("({surface})^{e}"), surface.clone()),
                pair(format!("2^{c}, x, {y}^{f}"), format!("2, x, {y}")),
                pair(large.clone(), large.replace(&format!("x^{e}"), "x")),
                // Its prime contains that of the surface.
                pair(format!("3^{f}, (x-1)^3, ({surface})^3"), format!("3, x-1, {surface}")),
            ],
            3,
        );
    }
}

#[test]
fn characteristics_are_found_by_factoring() {
    let product = format!("1000003*{LARGE}^2*170141183460469231731687303715884105727");
    let found = json(&["minass"], format!("R = ZZ[x]; I = ideal({product}*x)"));
    let expected = [
        "0",
        "1000003",
        "170141183460469231731687303715884105727",
        LARGE,
    ];
    assert_eq!(
        column(&found, "characteristic"),
        expected.map(|p| format!("\"{p}\""))
    );
}
