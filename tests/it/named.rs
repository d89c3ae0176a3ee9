//! What is particular to each named method: the steps of its paper, and the inputs on which it could stall.

use crate::common::{json, properties, refusal, run};
use proptest::prelude::*;

fn steps(args: &[&str], input: &str) -> String {
    run(&[args, &["--explain"]].concat(), input).err
}

#[test]
fn gtz_finds_general_position_over_independent_variables_and_parameters() {
    for (ring, ideal) in [
        ("0,(x,y,z,w)", "x^2+w^5, y^2+w^5, z^4+w^3"),
        ("(0,w),(x,y,z)", "x^2+w^5, y^2+w^5, z^4+w^3"),
        ("32003,(x,y,z,w)", "x^2+w^5, y^2+w^5, z^4+w^3"),
        ("0,(x,y,w)", "(x^2+w^3)^2, y^2+w"),
        ("(0,w),(x,y)", "(x^2-w)^2, (y^2-w-1)^2"),
        ("0,(x,y)", "(x^2-2)^2, (y^2-3)^2"),
    ] {
        let input = format!("ring r = {ring},dp; ideal I = {ideal};");
        assert_eq!(
            json(&["primdec", "--algo", "gtz"], &input)["components"],
            json(&["primdec"], &input)["components"],
            "{input}"
        );
    }
}

#[test]
fn laplagne_factors_first_and_counts_what_that_makes_redundant() {
    let input = "ring r = 0,(x,y,z),dp; ideal I = x*(y^2-z), y*(y^2-z);";
    assert!(steps(&["radical", "--algo", "laplagne"], input).contains("2 pieces"));
    let input = "ring r = 0,(x,y,z),dp; ideal I = (x*y+z)*(x^2+x), (x^2+1)*(y^2+x);";
    let said = steps(&["radical", "--algo", "laplagne"], input);
    assert!(said.contains("computed, 1 redundant"), "{said}");
    for command in ["radical", "minass"] {
        let (mut found, expected) = (
            json(&[command, "--algo", "laplagne"], input),
            json(&[command], input),
        );
        found["algorithm"] = "auto".into();
        assert_eq!(found, expected);
    }
}

#[test]
fn noether_position_takes_one_step_for_each_dimension() {
    let input =
        "ring r = 0,(x,y,z),dp; ideal I = intersect(ideal(x*y), ideal(x-1,z^2), ideal(y-1,z-1));";
    let args = ["radical", "--algo", "laplagne-noether"];
    assert_eq!(
        json(&args, input)["basis"],
        json(&["radical"], input)["basis"]
    );
    let said = steps(&args, input);
    assert_eq!(
        said.matches("laplagne-noether: in new").count(),
        2,
        "{said}"
    );
    assert_eq!(said.matches("laplagne-noether:").count(), 2, "{said}");
    // Every line over F_2 through the origin is a component.
    assert!(refusal(&args, "ring r = 2,(x,y),dp; ideal I = x*y*(x+y);").contains("use `laplagne`"));
}

#[test]
fn the_modular_minimal_polynomial_survives_bad_and_unusable_primes() {
    // These are the first primes that are taken.
    let first = 1_061_109_559u128 * 1_061_109_557 * 1_061_109_551 * 1_061_109_527;
    for ideal in [format!("x^2-({first})*x"), format!("({first})*x^2-1")] {
        let input = format!("ring r = 0,(x,y),dp; ideal I = {ideal}, y^2-y;");
        for element in ["x".to_string(), format!("({first})*y"), "x+y/3".to_string()] {
            assert_eq!(
                json(&["minpoly", &element, "--algo", "modular"], &input)["polynomial"],
                json(&["minpoly", &element, "--algo", "matrix"], &input)["polynomial"]
            );
        }
    }
}

fn polynomial() -> impl Strategy<Value = String> {
    let term = (-2..=2i32, [0..3u32, 0..2, 0..2])
        .prop_map(|(c, [a, b, d])| format!("({c})*x^{a}*y^{b}*z^{d}"));
    prop::collection::vec(term, 1..=2).prop_map(|terms| format!("({})", terms.join("+")))
}

proptest! {
    #![proptest_config(properties(24))]

    #[test]
    fn the_methods_for_any_dimension_agree(
        field in prop::sample::select(&["0", "32003", "101"][..]),
        products in prop::collection::vec((polynomial(), polynomial()), 1..=3),
    ) {
        let generators: Vec<String> = products.iter().map(|(f, g)| format!("{f}*{g}")).collect();
        let input = format!("ring r = {field},(x,y,z),dp; ideal I = {};", generators.join(","));
        for (command, key, methods) in [
            ("radical", "basis", &["laplagne", "laplagne-noether", "krick-logar"][..]),
            ("minass", "components", &["laplagne", "gtz"]),
        ] {
            let expected = json(&[command], &input);
            for algo in methods {
                prop_assert_eq!(&json(&[command, "--algo", algo], &input)[key], &expected[key], "{}", algo);
            }
        }
    }
}
