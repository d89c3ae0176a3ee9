//! Fields with parameters: `--special` against direct runs at given values, and the routes that avoid swell.

use crate::common::{assert_schema, json, properties, refusal, run};
use proptest::prelude::*;
use serde_json::{Value, json};

fn special(command: &str, input: &str) -> Value {
    let result = json(&[command, "--special"], input);
    assert_eq!(result["proof"], "proven");
    result["special"].clone()
}

#[test]
fn each_way_to_fail_is_listed_and_nothing_else() {
    let cases = [
        // Two points meet, a point escapes, a generator vanishes, and the input is not defined.
        ("x^2-t+1, y", json!(["t-1"])),
        ("(x-1)*(x-t), y", json!(["t-1"])),
        ("x+y, x*y+(t+1)*y^2-y", json!(["t"])),
        ("(2*t-3)*x, y", json!(["2*t-3"])),
        ("x/(t^2+1), y", json!(["t^2+1"])),
        // The equations have a solution only there.
        ("x-1, x-t, y", json!(["t-1"])),
        // Two lines meet, and a conic becomes a double line.
        ("(x-1)*(x-t)", json!(["t-1"])),
        ("y^2-t*x", json!(["t"])),
        ("x-t, y-t^2", json!([])),
    ];
    for (generators, expected) in cases {
        let input = format!("ring r=(0,t),(x,y),dp; ideal I={generators};");
        assert_eq!(special("primdec", &input), expected, "{generators}");
    }
    let quadratic = "ring r=(0,a,b,c),x,dp; ideal I=a*x^2+b*x+c;";
    assert_eq!(special("minass", quadratic), json!(["a", "4*a*c-b^2"]));
    let inseparable = "ring r=(2,t),x,dp; ideal I=x^2+t;";
    assert_eq!(special("minass", inseparable), json!([]));
    let over_a_number_field =
        "K = toField(QQ[i]/(i^2+1)); F = frac(K[t]); R = F[x]; I = ideal(x*(x-t^2-1))";
    assert_eq!(
        special("minass", over_a_number_field),
        json!(["t+i", "t-i"])
    );
}

#[test]
fn the_list_comes_as_text_and_in_a_batch_but_not_with_a_representation() {
    let input = "ring r=(0,t),x,dp; ideal I=x^2-t;";
    let text = run(&["primdec", "--special", "--form", "summary"], input).out;
    assert!(
        text.contains("--set") && text.ends_with("\n  t\n"),
        "{text}"
    );
    assert_schema(&[
        json(&["primdec", "--special"], input),
        json(&["minass", "--special"], input),
        json(&["ass", "--special"], input),
    ]);
    assert!(refusal(&["primdec", "--special", "--form", "rur"], input).contains("--special"));
    assert!(refusal(&["primdec", "--special", "--format", "m2"], input).contains("--special"));
    let line = json!({"id": 1, "args": ["minass", "--special"], "input": input});
    let answer: Value = serde_json::from_str(&run(&["batch"], line.to_string()).out).unwrap();
    assert_eq!(answer["special"], json!(["t"]));
}

/// The dimension and degree of the input, and for each dimension the degrees of the isolated primes and components.
fn numbers(result: &Value) -> Value {
    let total = |dimension: i64, key: &str| -> u64 {
        let all = result["components"].as_array().unwrap().iter();
        let isolated = all.filter(|c| c["dimension"] == dimension && c["embedded"] == false);
        isolated.map(|c| c[key].as_u64().unwrap()).sum()
    };
    let totals =
        [0, 1].map(|dimension| [total(dimension, "degree"), total(dimension, "prime_degree")]);
    json!([result["dimension"], result["degree"], totals])
}

fn family() -> impl Strategy<Value = String> {
    let shapes = [
        "x-A,y-B",
        "x^2-A,y-B*x",
        "A*x*y-1,y^2-B",
        "(x-A)^2,y-B",
        "y^2-A*x-B",
        "A*x-y-B",
    ];
    let coefficient = || (-1..2, -2..3).prop_map(|(a, b)| format!("(({a})*t+({b}))"));
    let part = (
        prop::sample::select(shapes.to_vec()),
        coefficient(),
        coefficient(),
    )
        .prop_map(|(shape, a, b)| format!("ideal({})", shape.replace('A', &a).replace('B', &b)));
    prop::collection::vec(part, 1..3)
        .prop_map(|parts| format!("ring r=(0,t),(x,y),dp; ideal I={};", parts.join("*")))
}

proptest! {
    #![proptest_config(properties(16))]

    #[test]
    fn a_direct_run_differs_only_at_special_values(input in family()) {
        let generic = json(&["primdec", "--special"], &input);
        let all = generic["special"].as_array().unwrap().iter();
        let product: String = all.map(|f| format!("({})*", f.as_str().unwrap())).collect();
        for value in -2..3 {
            let direct = json(&["primdec", "--set", &format!("t={value}")], &input);
            if numbers(&direct) != numbers(&generic) {
                let remainder = json(&["reduce", &format!("{product}1")], format!("ring r=0,t,dp; ideal I=t-({value});"));
                prop_assert_eq!(&remainder["polynomial"], "0", "t = {}", value);
            }
        }
    }
}

#[test]
fn a_summary_of_generic_quadrics_needs_no_basis() {
    let quadric = |i: usize| {
        format!(
            "a({})*x^2+a({})*y^2+a({})*z^2+a({})*x*y+a({})*y*z+x+a({})",
            i + 1,
            i + 2,
            i + 3,
            i + 4,
            i + 5,
            i + 6
        )
    };
    let input = format!(
        "ring r=(0,a(1..18)),(x,y,z),dp; ideal I={},{},{};",
        quadric(0),
        quadric(6),
        quadric(12)
    );
    let done = run(
        &["primdec", "--form", "summary", "--json", "--explain"],
        input,
    );
    let result: Value = serde_json::from_str(&done.out).unwrap();
    assert_eq!(
        (&result["proof"], &result["components"][0]["prime_degree"]),
        (&json!("proven"), &json!(8))
    );
    assert!(
        done.err.contains("fibres show a field") && !done.err.contains("F4"),
        "{}",
        done.err
    );
}

#[test]
fn a_polynomial_is_factored_over_its_own_field() {
    let degrees = |f: &str| -> Vec<u64> {
        let input = format!(
            "ring r=(0,a),x,dp; minpoly={}; ideal I={f};",
            f.replace('x', "a")
        );
        let all = json(&["minass"], input)["components"]
            .as_array()
            .unwrap()
            .clone();
        all.iter()
            .map(|c| c["prime_degree"].as_u64().unwrap())
            .collect()
    };
    assert_eq!(degrees("x^19-x-1"), [1, 18]);
    assert_eq!(degrees("x^6-2"), [1, 1, 2, 2]);
    assert_eq!(degrees("x^24-2"), [1, 1, 2, 2, 2, 2, 2, 4, 4, 4]);
    assert_eq!(degrees("x^16+1"), [1; 16]);
    assert_eq!(degrees("x^4+1"), [1, 1, 1, 1]);
}

/// Modulo every prime these fibres fall apart, so only a fibre over Q can show a field.
#[test]
fn a_fibre_over_the_rationals_shows_only_a_field() {
    let run_on = |square: &str| {
        let input = format!("ring r=(0,t),(x,y,z),dp; ideal I=x^2-t, y^2-({square}), (z-x*y)^2;");
        let done = run(&["minass", "--json", "--explain"], input);
        let result: Value = serde_json::from_str(&done.out).unwrap();
        let count = result["components"].as_array().unwrap().len();
        (count, done.err.contains("a fibre over Q is a field"))
    };
    assert_eq!(run_on("t+1"), (1, true));
    assert_eq!(run_on("t*(t+1)^2").0, 2);
}
