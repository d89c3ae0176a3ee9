//! The worked examples of the papers, with their own values.

use crate::common::{ROOT, json};
use serde_json::{Value, json};

fn ring(field: &str, ideal: &str) -> String {
    format!("ring r = {field},(x,y),dp; ideal I = {ideal};")
}

fn example(name: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/examples/papers/{name}")).unwrap()
}

fn column(result: &Value, key: &str) -> Value {
    result["components"]
        .as_array()
        .unwrap()
        .iter()
        .map(|component| component[key].clone())
        .collect()
}

fn holds(property: &str, algo: &str, script: &str) -> bool {
    json(&["is", property, "--algo", algo], script)["answer"] == true
}

#[test]
fn abbotts_minimal_polynomials() {
    let cases = [
        ("101", "x^2-y, y^2-2*x-4", "5*x-3*y", "T^4+18*T^2+48*T-23"),
        ("101", "y^3-x*y-2*y^2+y, x*y^2, x^2-x", "y", "T^4-2*T^3+T^2"),
        (
            "0",
            "x^2-1/7*y^2-5, y^2+4*x-7/2",
            "3*x-2*y",
            "T^4+24/7*T^3-6527/49*T^2+5868/7*T+10967/28",
        ),
        ("0", "2*x+3*y, y^2-4", "23*x+17*y", "T^2-1225"),
        ("0", "x^2, y^2", "x+y", "T^3"),
        ("2", "x^2, y^2", "x+y", "T^2"),
    ];
    for (field, ideal, element, expected) in cases {
        for algo in ["auto", "matrix", "definition", "modular"]
            .into_iter()
            .filter(|&a| a != "modular" || field == "0")
        {
            assert_eq!(
                json(&["minpoly", element, "--algo", algo], ring(field, ideal))["polynomial"],
                expected,
                "{algo}"
            );
        }
    }
}

#[test]
fn abbotts_bases_and_normal_forms() {
    let staircase = json(
        &["info", "--staircase"],
        ring("101", "y^3-x*y-2*y^2+y, x*y^2, x^2-x"),
    )["staircase"]
        .take();
    assert_eq!(staircase, json!(["1", "y", "x", "y^2", "x*y"]));
    assert_eq!(
        json(&["reduce", "y^3"], ring("0", "3*x^3-x^2+1, x^2-y"))["polynomial"],
        "-1/27*x-17/81*y+8/81"
    );
    assert_eq!(
        json(&["gb"], ring("0", "2*3*5*7*11*x, x^2"))["basis"],
        json!(["x"])
    );
    assert_eq!(
        json(&["gb"], ring("0", "2*x+3*y"))["basis"],
        json!(["2*x+3*y"])
    );
}

#[test]
fn abbotts_tests_and_radicals() {
    let boolean = ring("2", "x^2+x, y^2+y");
    assert_eq!(
        column(&json(&["primdec", "--algo", "abbott"], &boolean), "degree"),
        json!([1, 1, 1, 1])
    );
    assert!(holds("radical", "abbott", &boolean) && !holds("primary", "abbott", &boolean));
    assert_eq!(
        json(&["radical", "--algo", "abbott"], ring("0", "x^2, x*y, y^2"))["basis"],
        json!(["y", "x"])
    );
    let hard = "ring r = 0,(x,y,z),dp; ideal I = x^3+2*x^2*y-2*y*z^2, 5*y^4-4*y^3*z+3*y*z^3, 5*z^4+3*x*y^2-8*y*z^2;";
    let radical = json(&["radical", "--algo", "abbott"], hard)["basis"].take();
    assert_eq!(
        radical[0],
        "25000*z^3+3375*x^2+18750*x*y-37975*y*z+16380*z^2-15129*x-26208*y-2430*z"
    );
    assert_eq!(radical.as_array().unwrap().len(), 10);
    assert!(holds("maximal", "abbott", &ring("0", "x^4-10*x^2+1, y")));
    assert!(["5", "7", "11", "32003"].iter().all(|p| !holds(
        "primary",
        "abbott",
        &ring(p, "x^4-10*x^2+1, y")
    )));
}

#[test]
fn abbotts_tables() {
    let table = [
        ("2.16", 501, 5, false),
        ("2.17", 720, 144, true),
        ("2.18", 593, 8, false),
        ("2.19", 464, 6, false),
        ("2.20", 880, 1, true),
        ("3.28", 117, 2, false),
        ("3.29", 108, 2, false),
        ("3.30", 144, 2, false),
        ("3.31", 120, 1, true),
        ("3.32", 720, 1, true),
        ("3.33", 230, 1, true),
        ("3.34", 149, 2, true),
        ("3.35", 55, 2, true),
        ("3.36", 378, 1, false),
    ];
    for (name, degree, count, is_radical) in table {
        let script = example(&format!("abbott-{name}.sing"));
        let found = json(&["primdec"], &script);
        assert_eq!(
            (
                &found["degree"],
                found["components"].as_array().unwrap().len()
            ),
            (&json!(degree), count),
            "{name}"
        );
        assert_eq!(holds("radical", "auto", &script), is_radical, "{name}");
        assert_eq!(
            json(&["primdec"], example(&format!("abbott-{name}.m2")))["components"],
            found["components"]
        );
    }
}

#[test]
fn monicos_examples() {
    let first = example("monico-4.1.sing");
    assert_eq!(
        json(&["charpoly", "1+x+y"], &first)["polynomial"],
        "T^4-4*T^3-2*T^2+12*T-7"
    );
    let primes = column(&json(&["primdec", "--algo", "monico"], &first), "prime");
    assert_eq!(primes, json!([["x-y", "y^2-2"], ["x+y", "y^2-2"]]));
    // The paper's basis has 4y^2 + 5y, which makes the third root of this polynomial -2.
    let second = ring("0", "x^2+y+1, 2*x*y+y");
    assert_eq!(
        json(&["charpoly", "1+x+2*y"], &second)["polynomial"],
        "T^3-2*T+4"
    );
    let primes = column(&json(&["primdec", "--algo", "monico"], &second), "prime");
    assert_eq!(primes, json!([["4*y+5", "2*x+1"], ["y", "x^2+1"]]));
    for number in 1..=7 {
        let script = example(&format!("monico-{number}.sing"));
        assert_eq!(
            json(&["primdec", "--algo", "monico"], &script)["components"],
            json(&["primdec"], &script)["components"]
        );
    }
}

#[test]
fn lis_examples() {
    let first = example("li-1.sing");
    let expected = json!([
        ["z", "y", "x-1"],
        ["z-2", "y-1", "x+2"],
        ["z+2", "y^2-2*y+1", "x+y+2"],
        ["z^2-z+2", "y+2*z+1", "x-z-2"]
    ]);
    let found = column(&json(&["primdec", "--algo", "li"], &first), "primary");
    assert!(
        expected
            .as_array()
            .unwrap()
            .iter()
            .all(|one| found.as_array().unwrap().contains(one)),
        "{found}"
    );
    let idempotents = json(&["idempotents", "--algo", "li"], &first)["idempotents"].take();
    assert!(
        idempotents
            .as_array()
            .unwrap()
            .contains(&json!("-z^4-2*z^3+z^2-z")),
        "{idempotents}"
    );
    let third = example("li-3.sing");
    assert!(
        json(&["idempotents", "--algo", "li"], &third)["idempotents"]
            .as_array()
            .unwrap()
            .contains(&json!("x^3-x^2-1"))
    );
    let factors = json(&["factor", "x^6+x^5+x^4+2", "--algo", "li"], &third)["factors"].take();
    let expected =
        ["x+1", "x^2+x-1", "x^3-x^2+1"].map(|factor| json!({"factor": factor, "multiplicity": 1}));
    assert_eq!(factors, json!(expected));
}

#[test]
fn jambors_examples() {
    // Example 5.10: a field that no linear form generates.
    let field = example("jambor-5.10.sing");
    assert!(holds("prime", "jambor", &field));
    assert!(json(&["primdec", "--form", "rur"], &field)["components"][0]["rur"].is_null());
    // Example 3.19 and Remark 6.2: all minimal polynomials of the basis are irreducible, and the ideal is not prime.
    for (ideal, radical) in [
        ("x^2+t, y^2+t", json!(["x+y", "y^2+(t)"])),
        ("x^2+t^2+t, y^2+t", json!(["x+y+(t)", "y^2+(t)"])),
    ] {
        let script = ring("(2,t)", ideal);
        assert_eq!(
            json(&["radical", "--algo", "jambor"], &script)["basis"],
            radical
        );
        assert!(holds("primary", "jambor", &script) && !holds("prime", "jambor", &script));
    }
    // Remark 5.15: a fat point has no primitive element, and the bound that is printed there calls two points primary.
    assert!(holds("primary", "jambor", &ring("0", "x^5, y^5")));
    assert!(!holds(
        "primary",
        "jambor",
        "ring r = 0,(x,y,z),dp; ideal I = x+y, x-z, z^2-z;"
    ));
}
