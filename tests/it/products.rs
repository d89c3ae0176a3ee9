//! Grids, fat points and wide rings, whose answers are far smaller than their quotients.

use serde_json::Value;

use crate::common::json;

fn degrees(script: &str) -> Vec<(u64, u64)> {
    let found = json(&["primdec", "--form", "summary"], script);
    let of = |c: &Value| {
        (
            c["degree"].as_u64().unwrap(),
            c["prime_degree"].as_u64().unwrap(),
        )
    };
    found["components"]
        .as_array()
        .unwrap()
        .iter()
        .map(of)
        .collect()
}

#[test]
fn a_product_has_the_components_that_a_named_method_finds() {
    for field in ["0", "3", "32003", "(9,a)", "(3,t)"] {
        for ideal in [
            "(x^2-2)^2*(x-1), (y^2-8)*(y^3-2), z^2",
            "(x^2+1)^2, (y^2-3)^2*y, z-x-y",
            "x^2-y, y^2*(y-1), (z^2+1)*(z-1)^2",
        ] {
            let script = format!("ring r = {field},(z,x,y),dp; ideal I = {ideal};");
            for (command, method, part) in [
                ("primdec", "jambor-basis", "components"),
                ("radical", "jambor", "basis"),
            ] {
                let expected = json(&[command, "--algo", method], &script);
                assert_eq!(json(&[command], &script)[part], expected[part], "{script}");
            }
        }
    }
}

#[test]
fn a_product_may_pass_the_limit_of_linear_algebra() {
    for field in ["0", "1000003"] {
        let script =
            format!("ring r = {field},(x,y,z),dp; ideal I = (x-1)^60, y*(y-2)^60, (z^2+1)^30;");
        assert_eq!(degrees(&script), [(3600, 2), (216_000, 2)]);
    }
}

#[test]
fn a_quadric_in_many_variables_is_prime() {
    let squares: Vec<String> = (1..=300).map(|i| format!("x({i})^2")).collect();
    let script = format!(
        "ring r = 0,(x(1..300)),dp; ideal I = x(7)*({});",
        squares.join("+")
    );
    assert_eq!(degrees(&script), [(1, 1), (2, 2)]);
}

/// The generator becomes a variable in a block of its own, where a sum of groups is no degrevlex basis.
#[test]
fn the_generator_of_the_field_is_no_factor_of_a_product() {
    let rings = [
        "(0,a),(x,y),dp; minpoly = a^4+1",
        "(0,a),(x,y),dp; minpoly = a^3-2",
        "(2,a),(x,y),dp; minpoly = a^4+a+1",
    ];
    for ring in rings {
        for ideal in [
            "x^2-a^3, y^2+y+3",
            "x^2-y, x*y-2, y^2-2*x",
            "x^2+x*y-1, y^4+1",
            "(x^2-a^2*x-a^3)^2, (y^2-2)^2",
        ] {
            let script = format!("ring r = {ring}; ideal I = {ideal};");
            let expected = json(&["primdec", "--algo", "jambor-basis"], &script);
            let found = json(&["primdec"], &script);
            assert_eq!(found["components"], expected["components"], "{script}");
        }
    }
}
