//! Ideals whose Gröbner basis is out of reach, while their primes are not.

use crate::common::{json, run};
use serde_json::{Value, json};

/// The dimension and degree of each prime.
fn sizes(result: &Value) -> Value {
    let components = result["components"].as_array().unwrap().iter();
    components
        .map(|c| json!([c["dimension"], c["prime_degree"]]))
        .collect()
}

/// High powers of two equations, each of which solves for a variable.
const POWERS: &str = "ring r = 0,(a,b,c,d,e,f,g),dp; ideal I = (a+b*c+d*e-1)^5, (f+b*d+c*g+e^2-2)^4, (a+b+c+d+e+f+g)^3;";

#[test]
fn the_degree_comes_from_multiplicities_at_one_point() {
    let found = json(&["minass"], POWERS);
    assert_eq!(sizes(&found), json!([[4, 4]]));
    assert_eq!(
        (&found["dimension"], &found["degree"]),
        (&json!(4), &json!(4 * 5 * 4 * 3))
    );
    assert_eq!(
        json(&["radical"], POWERS)["basis"],
        found["components"][0]["prime"]
    );
    assert_eq!(json(&["is", "primary"], POWERS)["answer"], true);
}

/// Each equation is a sum of three consecutive windows of the variables, one longer than in the equation before.
fn windows(n: usize) -> String {
    let window = |start: usize, length: usize| {
        (start..start + length)
            .map(|i| format!("x({})", i % n))
            .collect::<Vec<_>>()
            .join("*")
    };
    let equations: Vec<String> = (1..n)
        .map(|length| [0, 1, 2].map(|start| window(start, length)).join("+"))
        .collect();
    format!(
        "ring r = 0,(x(0..{})),dp; ideal I = {};",
        n - 1,
        equations.join(",")
    )
}

#[test]
fn factors_and_substitutions_need_no_basis() {
    let small = json(&["minass"], windows(7));
    assert_eq!(
        small["components"],
        json(&["minass", "--algo", "laplagne"], windows(7))["components"]
    );
    assert_eq!(small["degree"], json(&["info"], windows(7))["degree"]);
    let large = json(&["minass", "--threads", "1"], windows(16));
    assert_eq!(large["dimension"], 13);
    assert_eq!(
        large,
        json(&["minass", "--threads", "3", "--seed", "5"], windows(16))
    );
    assert_eq!(json(&["is", "prime"], windows(16))["answer"], false);
}

#[test]
fn a_complete_intersection_is_proven_prime_by_slices() {
    let script = "ring r = 0,(a,b,c,d,e),dp; ideal I = a^2*b^2+c^3+d^2*e^2-a^2-1, b^3*e^2+c^2*d^2+a^3+e^3-d^2;";
    let found = json(&["primdec"], script);
    assert_eq!(found["components"].as_array().unwrap().len(), 1);
    assert_eq!(
        found["components"][0]["prime"],
        json(&["gb"], script)["basis"]
    );
}

#[test]
fn an_ideal_that_is_named_like_a_variable_of_its_generators_is_warned_of() {
    let done = run(&["gb"], "ring r = 0,(H,I),dp; ideal I = H*I-1;");
    assert!(
        done.out.contains("H*I-1") && done.err.contains("Singular"),
        "{done:?}"
    );
    assert_eq!(run(&["gb"], "ring r = 0,(H,I),dp; ideal I = H-1;").err, "");
}

#[test]
fn a_curve_of_huge_degree_needs_no_point() {
    let found = json(
        &["radical"],
        "ring r = 0,(x,y,z,w),dp; ideal I = x^2, y-z^70000;",
    );
    assert_eq!(found["basis"], json!(["x", "z^70000-y"]));
}

#[test]
fn a_complete_intersection_whose_basis_has_factors_is_taken_whole() {
    // The conditions for an explicit Runge-Kutta method of four stages to have order four.
    let conditions = "ring r = 0,(p,q,r2,s,t,u,a,b,c,d),dp; poly k = q+r2; poly l = s+t+u;
        ideal I = a+b+c+d-1, 2*(b*p+c*k+d*l)-1, 3*(b*p^2+c*k^2+d*l^2)-1, 4*(b*p^3+c*k^3+d*l^3)-1,
        6*(c*r2*p+d*(t*p+u*k))-1, 8*(c*k*r2*p+d*l*(t*p+u*k))-1, 12*(c*r2*p^2+d*(t*p^2+u*k^2))-1, 24*d*u*r2*p-1;";
    assert_eq!(sizes(&json(&["primdec"], conditions)), json!([[2, 32]]));
}
