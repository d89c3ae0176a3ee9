//! Radicals and decompositions in positive dimension.

use crate::common::{json, refusal, run};
use serde_json::{Value, json};

const LAPLAGNE: &str = "ring r = 0,(x,y,z,w),dp; ideal I = y+z, x*z^2*w, x^2*z^2;";

/// Declarations of a ring in x, y, z and w over each kind of field.
const RINGS: [&str; 8] = [
    "ring r = 0,(x,y,z,w),dp;",
    "ring r = 2,(x,y,z,w),dp;",
    "ring r = 3,(x,y,z,w),lp;",
    "ring r = 32003,(x,y,z,w),(dp(2),lp(2));",
    "ring r = (2,a),(x,y,z,w),dp; minpoly = a^2+a+1;",
    "ring r = (0,a),(x,y,z,w),dp; minpoly = a^2+1;",
    "ring r = (0,t),(x,y,z,w),dp;",
    "ring r = (3,t),(x,y,z,w),dp;",
];

fn basis(ring: &str, ideal: &str) -> Value {
    json(&["gb"], format!("{ring} ideal I = {ideal};"))["basis"].take()
}

/// One field of every component, as a sorted list.
fn column(result: &Value, key: &str) -> Vec<String> {
    sorted(
        result["components"]
            .as_array()
            .unwrap()
            .iter()
            .map(|component| component[key].clone()),
    )
}

fn sorted(values: impl Iterator<Item = Value>) -> Vec<String> {
    let mut texts: Vec<String> = values.map(|value| value.to_string()).collect();
    texts.sort();
    texts
}

fn spelled(basis: &Value) -> String {
    let elements: Vec<&str> = basis
        .as_array()
        .unwrap()
        .iter()
        .map(|f| f.as_str().unwrap())
        .collect();
    format!("ideal(0,{})", elements.join(","))
}

#[test]
fn laplagnes_example() {
    for algo in ["auto", "laplagne", "krick-logar"] {
        assert_eq!(
            json(&["radical", "--algo", algo], LAPLAGNE)["basis"],
            json!(["y+z", "x*z"])
        );
    }
    for algo in ["auto", "laplagne", "gtz"] {
        assert_eq!(
            column(&json(&["minass", "--algo", algo], LAPLAGNE), "prime"),
            [r#"["y+z","x"]"#, r#"["z","y"]"#]
        );
    }
    assert_eq!(
        column(&json(&["primdec"], LAPLAGNE), "embedded"),
        ["false", "false", "true"]
    );
}

#[test]
fn only_krick_and_logar_compute_redundant_components() {
    let steps = |algo| run(&["radical", "--explain", "--algo", algo], LAPLAGNE).err;
    assert!(steps("laplagne").contains("2 components computed"));
    let other = steps("krick-logar");
    assert!(
        other.contains("components computed") && !other.contains(" 0 redundant"),
        "{other}"
    );
}

/// Plants powers of complete intersection primes, which are primary, with the first `isolated` of them minimal.
fn check_planted(ring: &str, planted: &[(&str, u32)], isolated: usize) {
    let powers: Vec<String> = planted
        .iter()
        .map(|(prime, e)| format!("ideal({prime})^{e}"))
        .collect();
    let primes: Vec<String> = planted
        .iter()
        .map(|(prime, _)| format!("ideal({prime})"))
        .collect();
    let bases = |ideals: &[String]| sorted(ideals.iter().map(|ideal| basis(ring, ideal)));
    let meet = |ideals: &[String]| format!("intersect(ideal(1),{})", ideals.join(","));
    let input = format!("{ring} ideal I = {};", meet(&powers));

    let found = json(&["primdec"], &input);
    assert_eq!(found["proof"], "proven");
    assert_eq!(column(&found, "prime"), bases(&primes), "{input}");
    let components = found["components"].as_array().unwrap();
    let unique = components
        .iter()
        .filter(|c| c["embedded"] == false)
        .map(|c| c["primary"].clone());
    assert_eq!(sorted(unique), bases(&powers[..isolated]), "{input}");
    let printed: Vec<String> = components.iter().map(|c| spelled(&c["primary"])).collect();
    assert_eq!(
        basis(ring, &meet(&printed)),
        basis(ring, &meet(&powers)),
        "{input}"
    );

    // Embedded components are not unique, and `gtz` prints its own.
    let by_gtz = json(&["primdec", "--algo", "gtz"], &input);
    assert_eq!(column(&by_gtz, "prime"), column(&found, "prime"), "{input}");
    let own = by_gtz["components"].as_array().unwrap().iter();
    let own: Vec<String> = own.map(|c| spelled(&c["primary"])).collect();
    assert_eq!(basis(ring, &meet(&own)), basis(ring, &meet(&powers)));

    for flags in [["--seed", "7"], ["--threads", "1"]] {
        assert_eq!(
            json(&["primdec", flags[0], flags[1]], &input)["components"],
            found["components"],
            "{input}"
        );
    }
    for algo in ["auto", "laplagne"] {
        assert_eq!(
            column(&json(&["minass", "--algo", algo], &input), "prime"),
            bases(&primes[..isolated]),
            "{input}"
        );
    }
    let radical = basis(ring, &meet(&primes[..isolated]));
    for algo in ["auto", "laplagne", "krick-logar"] {
        assert_eq!(
            json(&["radical", "--algo", algo], &input)["basis"],
            radical,
            "{algo}: {input}"
        );
    }
}

#[test]
fn planted_chains_of_embedded_primes() {
    for ring in RINGS {
        check_planted(
            ring,
            &[("x-y*z", 1), ("x-y*z,y-w^2", 2), ("x,y,z-1,w", 3)],
            1,
        );
        check_planted(
            ring,
            &[
                ("x,y^2-z^3", 2),
                ("x-1,z,w", 1),
                ("x,y-1,z-1", 3),
                ("x,y,z", 3),
            ],
            2,
        );
    }
}

#[test]
fn planted_components_that_no_substitution_finds() {
    for ring in &RINGS[..4] {
        check_planted(
            ring,
            &[
                ("x^2+x*z+z^3+1,y^2+y*w+w^3", 1),
                ("x^2+x*z+z^3+1,y^2+y*z+w^3", 1),
            ],
            2,
        );
    }
}

#[test]
fn conjugates_split_over_the_function_field() {
    for (p, count) in [(0, 2), (3, 2), (2, 1)] {
        let input = format!("ring r = {p},(x,y,z),dp; ideal I = x^2-z^3-z, y^2-z^3-z;");
        for algo in ["auto", "laplagne"] {
            assert_eq!(
                column(&json(&["minass", "--algo", algo], &input), "prime").len(),
                count
            );
        }
    }
}

#[test]
fn inseparable_generic_fibres() {
    for p in [2, 3] {
        let ring = format!("ring r = {p},(x,y,z,w),dp;");
        // Each variable has an irreducible minimal polynomial over K(z, w), and yet x - y is nilpotent.
        let hidden = format!("{ring} ideal I = x^{p}-z*w, y^{p}-z*w;");
        // A field with no primitive element.
        let field = format!("x^{p}-z^5, y^{p}-w^5");
        for algo in ["auto", "laplagne", "krick-logar"] {
            assert_eq!(
                json(&["radical", "--algo", algo], &hidden)["basis"],
                basis(&ring, &format!("x-y, y^{p}-z*w"))
            );
        }
        for algo in ["auto", "laplagne", "gtz"] {
            let found = json(
                &["minass", "--algo", algo],
                format!("{ring} ideal I = {field};"),
            );
            assert_eq!(column(&found, "prime"), [basis(&ring, &field).to_string()]);
        }
    }
}

#[test]
fn easy_kinds() {
    let degrees = |ideal: &str| {
        column(
            &json(
                &["primdec"],
                format!("ring r = 0,(x(1..200)),dp; ideal I = {ideal};"),
            ),
            "degree",
        )
    };
    assert_eq!(degrees("0"), ["1"]);
    assert_eq!(degrees("x(1)+x(2), x(3)-1"), ["1"]);
    assert_eq!(degrees("(x(1)^2-x(9)^3)^2*x(4)"), ["1", "6"]);
    assert_eq!(
        degrees("x(1)^1000000*x(2), x(1)^2000000"),
        ["1000000", "2000000"]
    );
    assert_eq!(degrees("x(7)^2-2, x(8)^2-2"), ["2", "2"]);
}

#[test]
fn witnesses_are_what_they_claim() {
    let ring = RINGS[0];
    let is_member =
        |f: String, ideal: &str| json(&["reduce", &format!("({f})")], ideal)["polynomial"] == "0";
    for (generators, expected) in [
        ("x*w-y*z", [true, true, true]),
        ("x*y, x*z", [true, false, false]),
        ("x^2, y-z*w", [false, true, false]),
        ("x^2, x*y-x", [false, false, false]),
    ] {
        let input = format!("{ring} ideal I = {generators};");
        let radical = format!(
            "{ring} ideal I = {};",
            spelled(&json(&["radical"], &input)["basis"])
        );
        for (property, holds) in ["radical", "primary", "prime"].into_iter().zip(expected) {
            let found = json(&["is", property], &input);
            assert_eq!(found["answer"], holds, "{property}: {input}");
            let element = |i: usize| found["witness"][i].as_str().unwrap().to_owned();
            if !holds {
                assert!(!is_member(element(0), &input));
                if property == "radical" {
                    assert!(is_member(element(0), &radical));
                } else {
                    assert!(is_member(
                        format!("({})*({})", element(0), element(1)),
                        &input
                    ));
                    assert!(!is_member(
                        element(1),
                        if property == "primary" {
                            &radical
                        } else {
                            &input
                        }
                    ));
                }
            }
        }
        assert_eq!(json(&["is", "maximal"], &input)["answer"], false);
    }
}

#[test]
fn methods_for_points_name_one_that_applies() {
    assert!(refusal(&["primdec", "--algo", "monico"], LAPLAGNE).contains("gtz"));
    assert!(refusal(&["radical", "--algo", "jambor"], LAPLAGNE).contains("laplagne"));
    assert!(refusal(&["primdec", "--form", "rur"], LAPLAGNE).contains("dimension 2"));
}

#[test]
fn a_curve_over_a_number_field_from_many_generators() {
    let ring = "ring r = (0,a),(x,y,z),lp; minpoly = a^3-2;";
    let (curve, point) = (
        "ideal(x-a*y^2+17*z, z^2-(a^2+31)*y-5)",
        "ideal(x-101*a, y-a^2-7, z+53)",
    );
    let result = json(&["primdec"], format!("{ring} ideal I = {curve}*{point}^2;"));
    assert_eq!(
        column(&result, "prime"),
        sorted([curve, point].map(|prime| basis(ring, prime)).into_iter())
    );
}

#[test]
fn a_small_curve_survives_among_the_large_ones_that_lie_in_a_surface() {
    let surface = "ideal(z*w^2-2*x*z*w+w-y^3-2*y*z^2, 2*y^3-2*x*z*w-y^2*z-x^2-2)";
    let curve = "ideal(3*z^2+2*x-3*x*y+3*x*w, 3*w-3*x*w-3*y*z-2*x^2, 3*w-y-x)";
    for ring in [RINGS[0], RINGS[3]] {
        let points = format!("({surface}+ideal(5*x+2*w-3, 3*x+3*y-w-2))^2");
        let result = json(
            &["minass"],
            format!("{ring} ideal I = intersect({surface}, {curve}, {points});"),
        );
        assert_eq!(
            column(&result, "prime"),
            sorted([surface, curve].map(|prime| basis(ring, prime)).into_iter())
        );
    }
}

#[test]
fn a_generator_that_vanishes_in_every_fibre_leaves_the_embedded_components() {
    let input = "ring r=(2,t),(x,y),dp; ideal I=(t^2+t)*y^2, x*y*(x+1);";
    assert_eq!(column(&json(&["primdec"], input), "prime").len(), 3);
}

#[test]
fn an_embedded_component_does_not_depend_on_the_generators() {
    let primaries = |first: &str| {
        let input = format!("ring r=0,(x,y,z,a,b,c,d),dp; ideal I={first}, y^2, y*z^2;");
        json(&["primdec"], &input)["components"].clone()
    };
    assert_eq!(primaries("x-y-z"), primaries("x-y-z+y^2*(a+b+c+d+x+1)^20"));
}
