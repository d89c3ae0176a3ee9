//! `solve`: discs that hold known numbers, the filters, and exact points in other fields.

use rug::ops::Pow;
use rug::{Integer, Rational};
use serde_json::{Value, json};

use crate::common::{POINTS, json, refusal};

fn points(options: &str, script: &str) -> Vec<Value> {
    let found = json(
        &format!("solve {options}")
            .split_whitespace()
            .collect::<Vec<_>>(),
        script,
    );
    found["points"].as_array().unwrap().clone()
}

fn in_plane(generators: &str) -> String {
    format!("ring r = 0,(x,y),dp; ideal I = {generators};")
}

/// The exact value of a text such as `-1.25` or `1e-16`.
fn decimal(text: &Value) -> Rational {
    let text = text.as_str().unwrap();
    let (digits, places) = match text.split_once("e-") {
        Some((digits, places)) => (digits.to_owned(), places.parse().unwrap()),
        None => (
            text.replace('.', ""),
            text.split_once('.')
                .map_or(0, |(_, fraction)| fraction.len() as u32),
        ),
    };
    (
        digits.parse::<Integer>().unwrap(),
        Integer::from(10).pow(places),
    )
        .into()
}

/// Whether that part of a coordinate is, but for its sign, within the radius of the root of `square`.
fn holds_root(coordinate: &Value, part: &str, square: &Rational) -> bool {
    let (centre, radius) = (
        decimal(&coordinate[part]).abs(),
        decimal(&coordinate["radius"]),
    );
    (centre.clone() - &radius).square() <= *square && *square <= (centre + radius).square()
}

#[test]
fn discs_hold_their_numbers_to_the_digits_asked_for() {
    for digits in [1, 16, 300] {
        let all = points(&format!("--digits {digits}"), &in_plane("x^2-2, y^2+3"));
        let mut signs = Vec::new();
        for point in &all {
            let (x, y) = (&point["coordinates"][0], &point["coordinates"][1]);
            assert!(
                point["real"] == false
                    && holds_root(x, "re", &2.into())
                    && holds_root(y, "im", &3.into())
            );
            assert_eq!(x["radius"], format!("1e-{digits}"));
            signs.push((decimal(&x["re"]) > 0, decimal(&y["im"]) > 0));
        }
        signs.sort();
        assert_eq!(
            signs,
            [(false, false), (false, true), (true, false), (true, true)]
        );
    }
}

#[test]
fn tiny_numbers_keep_their_sign_and_nearly_real_points_are_not_real() {
    let positive = points("--positive", &in_plane("number(10)^80*x^2-2, y-1"));
    let square = Rational::from((2, Integer::from(10).pow(80)));
    assert!(positive.len() == 1 && holds_root(&positive[0]["coordinates"][0], "re", &square));
    let nearly_real = in_plane("number(10)^80*(x-1)^2+1, y");
    assert_eq!(
        (
            points("", &nearly_real).len(),
            points("--real", &nearly_real).len()
        ),
        (2, 0)
    );
}

#[test]
fn filters_choose_points_and_zero_is_not_positive() {
    let script = in_plane("x*(2*x-1)*(x^2-2)*(x^2+1), y-x^2");
    let counts = [
        "",
        "--real",
        "--positive",
        "--rational",
        "--rational --positive",
    ]
    .map(|f| points(f, &script).len());
    assert_eq!(counts, [6, 4, 2, 2, 1]);
    let only = &points("--rational --positive", &script)[0]["coordinates"];
    assert_eq!([&only[0]["exact"], &only[1]["exact"]], ["1/2", "1/4"]);
}

#[test]
fn points_carry_the_number_and_multiplicity_of_their_component() {
    let describe = |p: &Value| {
        json!([
            p["component"],
            p["multiplicity"],
            p["coordinates"][1]["exact"]
        ])
    };
    let found: Value = points("", POINTS).iter().map(describe).collect();
    assert_eq!(
        found,
        json!([[1, 1, "3"], [1, 1, "3"], [2, 2, "0"], [2, 2, "0"]])
    );
}

#[test]
fn over_a_finite_field_points_are_exact_and_the_others_are_counted() {
    let found = json(
        &["solve", "--field", "7"],
        in_plane("(x-2)^2*(x^2+1), y-x^2"),
    );
    assert_eq!(found["points"].as_array().unwrap().len(), 1);
    assert_eq!(
        found["points"][0]["coordinates"],
        json!([{"exact": "2"}, {"exact": "-3"}])
    );
    assert!(
        found["warnings"][0]
            .as_str()
            .unwrap()
            .starts_with("2 more points")
    );
    assert!(refusal(&["solve", "--field", "7", "--real"], POINTS).contains("field Q"));
}

#[test]
fn the_unit_ideal_has_no_points_and_a_curve_is_refused() {
    assert!(points("", &in_plane("1")).is_empty());
    assert!(refusal(&["solve"], in_plane("x*y")).contains("dimension"));
}

/// The centres of all coordinates of each point, as they are printed.
fn centres(points: &[Value]) -> std::collections::BTreeSet<String> {
    let centre = |c: &Value| format!("{} {} ", c["re"], c["im"]);
    let coordinates = points.iter().map(|p| p["coordinates"].as_array().unwrap());
    coordinates
        .map(|all| all.iter().map(centre).collect())
        .collect()
}

#[test]
fn crowded_roots_are_found_and_never_printed_alike() {
    let wilkinson: Vec<String> = (1..=40).map(|i| format!("(x-{i})")).collect();
    for (generators, count, real) in [
        (format!("{}+1, y", wilkinson.join("*")), 40, 40),
        (format!("({})^2+1, y", wilkinson[..15].join("*")), 30, 0),
        ("(x-1)^7-3/number(10)^300, y-x^2".into(), 7, 1),
        ("(x^2-2)*(x^2-2-1/number(10)^60), y".into(), 4, 4),
        ("(x-1)*(x-1-1/number(10)^60), y".into(), 2, 2),
    ] {
        let (all, only_real) = (
            points("", &in_plane(&generators)),
            points("--real", &in_plane(&generators)),
        );
        assert_eq!((all.len(), centres(&all).len()), (count, count));
        assert_eq!((only_real.len(), centres(&only_real).len()), (real, real));
        assert_eq!(all.iter().filter(|p| p["real"] == true).count(), real);
    }
}

#[test]
fn over_a_number_field_each_embedding_gives_its_points() {
    let script = "ring r = (0,a),(x,y),dp; minpoly = a^2-2; ideal I = (x^2-a)*(x-1)^2, y-a;";
    let all = points("--numeric", script);
    let describe = |p: &Value| {
        let (x, y) = (&p["coordinates"][0], &p["coordinates"][1]);
        assert!(holds_root(&p["embedding"], "re", &2.into()) && y["re"] == p["embedding"]["re"]);
        assert_eq!(y["exact"], "(a)");
        json!([
            p["multiplicity"],
            x["exact"],
            p["real"],
            decimal(&y["re"]) > 0
        ])
        .to_string()
    };
    let mut found: Vec<String> = all.iter().map(describe).collect();
    found.sort();
    let (below, above) = ("[1,null,false,false]", "[1,null,true,true]");
    let double = [r#"[2,"1",true,false]"#, r#"[2,"1",true,true]"#];
    assert_eq!(found, [below, below, above, above, double[0], double[1]]);
    let counts = ["--real", "--positive", "--rational"]
        .map(|f| points(&format!("--numeric {f}"), script).len());
    assert_eq!(counts, [4, 2, 2]);
    assert!(
        json(&["solve"], script)["warnings"][0]
            .as_str()
            .unwrap()
            .contains("--numeric")
    );
    assert!(refusal(&["solve", "--numeric", "--field", "7"], POINTS).contains("number field"));
}
