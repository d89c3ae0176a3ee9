//! Zero-dimensional ideals with a planted decomposition, over each kind of field and by every method that applies.

use crate::common::{json, properties, refusal, run};
use proptest::prelude::*;
use serde_json::{Value, json};

/// A field, a polynomial in x that is irreducible over it, and the methods beyond those that every field has.
const FIELDS: [(&str, &str, &[&str]); 11] = [
    (
        "0,(x,y,z),dp;",
        "x^2-3",
        &["jambor-linear", "abbott", "gtz"],
    ),
    (
        "0,(x,y,z),lp;",
        "x^3-2",
        &["jambor-linear", "abbott", "gtz"],
    ),
    ("2,(x,y,z),dp;", "x^2+x+1", &["abbott", "li"]),
    (
        "32003,(x,y,z),(dp(2),lp(1));",
        "x^2+1",
        &["abbott", "li", "gtz"],
    ),
    (
        "2305843009213693951,(x,y,z),dp;",
        "x^2+1",
        &["abbott", "li", "gtz"],
    ),
    (
        "(2,a),(x,y,z),lp; minpoly = a^2+a+1;",
        "x^2+x+a",
        &["abbott", "li"],
    ),
    (
        "(0,a),(x,y,z),dp; minpoly = a^2+1;",
        "x^2-a",
        &["jambor-linear", "abbott", "gtz"],
    ),
    ("(0,t),(x,y,z),dp;", "x^2-t", &["jambor-linear", "abbott"]),
    ("(3,t),(x,y,z),dp;", "x^2-t", &["jambor-linear"]),
    ("(2,t),(x,y,z),dp;", "x^2+t", &["jambor-linear"]),
    ("(3,s,t),(x,y,z),dp;", "x^3-s*t", &["jambor-linear"]),
];

/// Three components at different points: a simple one, a fat one, and one that is not rational, in skew coordinates.
fn planted(ring: &str, irreducible: &str, choices: [u32; 5]) -> (String, Vec<Value>) {
    let pick = |index: usize, count: u32| choices[index] % count;
    let (y, z) = (
        format!("(y+{}*x)", pick(0, 3)),
        format!("(z+{}*y+{}*x)", pick(1, 2), pick(2, 3)),
    );
    let primaries = [
        format!("x-1,{y},{z}"),
        format!("x^2,{y}^{},x*{y},{z}-x", 1 + pick(3, 3)),
        format!("{irreducible},({y}-x)^{},{z}-{y}", 1 + pick(4, 2)),
    ];
    let bases = primaries.iter().map(|primary| {
        json(&["gb"], format!("ring r = {ring} ideal I = {primary};"))["basis"].take()
    });
    let product = primaries
        .iter()
        .map(|primary| format!("ideal({primary})"))
        .collect::<Vec<_>>()
        .join("*");
    (
        format!("ring r = {ring} ideal I = {product};"),
        bases.collect(),
    )
}

fn list(result: &Value, key: &str) -> Vec<Value> {
    result[key].as_array().unwrap().clone()
}

fn is_member(f: &str, script: &str) -> bool {
    json(&["reduce", f], script)["polynomial"] == "0"
}

fn check_every_method(field: usize, choices: [u32; 5], seed: u8) {
    let (ring, irreducible, own) = FIELDS[field];
    let (script, primaries) = planted(ring, irreducible, choices);
    let expected = json(&["primdec"], &script);
    let found: Vec<Value> = list(&expected, "components")
        .iter()
        .map(|c| c["primary"].clone())
        .collect();
    assert!(
        found.len() == 3 && primaries.iter().all(|primary| found.contains(primary)),
        "{script}"
    );
    assert_eq!(expected["proof"], "proven");
    for algo in ["jambor-basis", "monico"].iter().chain(own) {
        let result = json(
            &["primdec", "--algo", algo, "--seed", &seed.to_string()],
            &script,
        );
        assert_eq!(
            result["components"], expected["components"],
            "{algo}: {script}"
        );
    }
    let radical = json(&["radical"], &script)["basis"].take();
    for algo in ["jambor", "laplagne"]
        .iter()
        .chain(own.iter().filter(|&&algo| algo == "abbott"))
    {
        assert_eq!(
            json(&["radical", "--algo", algo], &script)["basis"],
            radical,
            "{algo}: {script}"
        );
    }
    let primes = json(&["minass"], &script).to_string();
    assert_eq!(json(&["gb"], primes)["basis"], radical, "{script}");
}

proptest! {
    #![proptest_config(properties(2))]

    #[test]
    fn every_method_finds_the_planted_components(choices in prop::array::uniform5(0..6u32), seed: u8) {
        (0..FIELDS.len()).for_each(|field| check_every_method(field, choices, seed));
    }
}

#[test]
fn representations_do_not_depend_on_the_method_and_give_back_the_primes() {
    for (ring, irreducible, _) in &FIELDS[..8] {
        let script = json(&["radical"], planted(ring, irreducible, [1, 1, 2, 1, 1]).0).to_string();
        let found = json(&["minass", "--form", "rur"], &script);
        assert_eq!(
            json(
                &["minass", "--form", "rur", "--algo", "jambor-basis"],
                &script
            )["components"],
            found["components"]
        );
        assert_eq!(
            json(&["gb"], found.to_string())["basis"],
            json(&["gb"], &script)["basis"],
            "{ring}"
        );
    }
}

#[test]
fn multiple_points_are_counted_without_their_components() {
    let quadric = |i: u64| {
        let terms = (1..=8).flat_map(|j| {
            (1..=j).map(move |k| format!("{}*x({j})*x({k})", (i + 9 * j + k).pow(5) % 997))
        });
        format!("{}+x({i})-{i}", terms.collect::<Vec<_>>().join("+"))
    };
    let quadrics = (1..=7).map(quadric).collect::<Vec<_>>().join(",");
    // In the second ideal x(8) does not separate the points, and in the third it misses a nilpotent direction.
    for (last, is_counted) in [("w-x(1)", true), ("w^2-1", false), ("(w-x(1))^2", false)] {
        let cubic = "(x(1)+2*x(5)+x(8)-1)^2*(x(2)-x(3)+5)";
        let script = format!(
            "ring r = 1000003,(w,x(1..8)),dp; ideal I = {quadrics}, {cubic}*(x(4)-3), {last};"
        );
        assert_eq!(
            run(&["primdec", "--form", "rur", "--explain"], &script)
                .err
                .contains("traces"),
            is_counted
        );
        for [command, form] in [
            ["primdec", "rur"],
            ["primdec", "summary"],
            ["minass", "rur"],
        ] {
            let found = |algo| json(&[command, "--form", form, "--algo", algo], &script);
            let (found, expected) = (found("auto"), found("monico"));
            assert!(
                ["degree", "components"]
                    .iter()
                    .all(|&key| found[key] == expected[key]),
                "{command} {form} {last}"
            );
        }
    }
}

#[test]
fn witnesses_are_what_they_are_said_to_be() {
    for (ring, irreducible, own) in FIELDS {
        let script = planted(ring, irreducible, [1, 1, 2, 1, 1]).0;
        let radical = json(&["radical"], &script).to_string();
        for algo in ["auto", "jambor"]
            .iter()
            .chain(own.iter().filter(|&&algo| algo == "abbott"))
        {
            let witness = |property: &str| {
                let found = json(&["is", property, "--algo", algo], &script);
                list(&found, "witness")
                    .iter()
                    .map(|f| format!("({})", f.as_str().unwrap()))
                    .collect::<Vec<_>>()
            };
            let (nilpotent, primary, prime) =
                (witness("radical"), witness("primary"), witness("prime"));
            assert!(!is_member(&nilpotent[0], &script) && is_member(&nilpotent[0], &radical));
            assert!(
                is_member(&primary.join("*"), &script)
                    && !is_member(&primary[0], &script)
                    && !is_member(&primary[1], &radical)
            );
            assert!(
                is_member(&prime.join("*"), &script)
                    && prime.iter().all(|f| !is_member(f, &script))
            );
            let field = format!("ring r = {ring} ideal I = {irreducible}, y-x, z;");
            assert!(
                ["radical", "primary", "prime", "maximal"]
                    .iter()
                    .all(|p| run(&["is", p, "--algo", algo], &field).code == 0)
            );
        }
    }
}

#[test]
fn idempotents_are_one_on_their_component_and_zero_on_the_others() {
    for (ring, irreducible, own) in FIELDS {
        let script = planted(ring, irreducible, [1, 1, 2, 1, 1]).0;
        let found = json(&["idempotents"], &script);
        for (i, e) in list(&found, "idempotents").iter().enumerate() {
            for j in 0..3 {
                let component =
                    json(&["primdec", "--component", &(j + 1).to_string()], &script).to_string();
                assert_eq!(
                    json(&["reduce", e.as_str().unwrap()], component)["polynomial"],
                    if i == j { "1" } else { "0" }
                );
            }
        }
        assert_eq!(list(&found, "idempotents").len(), 3);
        if own.contains(&"li") {
            assert_eq!(
                json(&["idempotents", "--algo", "li"], &script)["idempotents"],
                found["idempotents"]
            );
        }
    }
}

#[test]
fn factors_over_a_tower() {
    let tower = "ring r = 0,(a,b,y,z),dp; ideal I = a^2-2, b^2-a;";
    let factors = |f: &str, algo: &str| {
        let found = json(&["factor", f, "--over-ideal", "--algo", algo], tower);
        let all = list(&found, "factors")
            .into_iter()
            .map(|f| format!("({})^{}", f["factor"].as_str().unwrap(), f["multiplicity"]));
        format!(
            "{} {}",
            found["unit"].as_str().unwrap(),
            all.collect::<Vec<_>>().join(" ")
        )
    };
    for algo in ["auto", "abbott"] {
        assert_eq!(
            factors("3*a*(y^4-2)*(y-b)", algo),
            "3*a (b+y)^1 (-b+y)^2 (y^2+a)^1"
        );
    }
    assert_eq!(factors("y^2-a*z^2", "auto").matches("^1").count(), 2);
    assert!(
        refusal(
            &["factor", "y^2-2", "--over-ideal"],
            "ring r = 0,(a,y),dp; ideal I = a^2-1;"
        )
        .contains("no field")
    );
}

#[test]
fn a_rational_point_over_an_extension_is_its_own_component() {
    for ring in [
        "(0,a),(x,y),dp; minpoly = a^3-2;",
        "(2,a),(x,y),dp; minpoly = a^2+a+1;",
    ] {
        let script = format!("ring r = {ring} ideal I = x-1, y;");
        assert_eq!(
            json(&["primdec"], &script)["components"][0]["prime"],
            json(&["gb"], &script)["basis"]
        );
    }
}

#[test]
fn conjugate_points_over_a_function_field() {
    let script = "ring r = (0,t),(x,y),dp; poly f = x^4+(t+1)*x^3-2*x^2+3*x+t+1; ideal I = f, subst(f,x,y)^2;";
    let degrees: Vec<Value> = list(&json(&["primdec"], script), "components")
        .iter()
        .map(|c| c["degree"].clone())
        .collect();
    assert_eq!(degrees, [8, 24]);
}

#[test]
fn the_unit_ideal_and_many_points_are_ordinary() {
    for algo in ["auto", "jambor-basis", "monico", "abbott", "li"] {
        assert_eq!(
            json(
                &["primdec", "--algo", algo],
                "ring r = 2,(x,y),dp; ideal I = x, x+1;"
            )["components"],
            json!([])
        );
        let cube = json(
            &["primdec", "--algo", algo],
            "ring r = 2,(x,y,z,w),dp; ideal I = x2+x, y2+y, z2+z, w2+w;",
        );
        assert_eq!(list(&cube, "components").len(), 16);
    }
}

#[test]
fn a_refusal_names_a_method_that_applies() {
    let cases = [
        ("li", "0", "x2,y"),
        ("jambor-linear", "5", "x2,y"),
        ("abbott", "(2,t)", "x2,y"),
        ("monico", "0", "x2"),
        ("gtz", "2", "x2,y"),
    ];
    for (algo, field, ideal) in cases {
        let message = refusal(
            &["primdec", "--algo", algo],
            format!("ring r = {field},(x,y),dp; ideal I = {ideal};"),
        );
        assert!(
            message.contains(algo) && message.contains("needs") && message.contains("use "),
            "{message}"
        );
    }
}

#[test]
fn each_method_explains_its_own_steps() {
    for algo in [
        "jambor-basis",
        "jambor-linear",
        "monico",
        "abbott",
        "gtz",
        "li",
    ] {
        let script = format!(
            "ring r = {},(x,y),dp; ideal I = x2-1, y2-2;",
            if algo == "li" { 7 } else { 0 }
        );
        assert!(
            run(&["primdec", "--explain", "--algo", algo], script)
                .err
                .contains(&format!("{algo}: ")),
            "{algo}"
        );
    }
}
