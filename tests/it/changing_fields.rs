//! Runs that decompose the same generators over several fields. A checkpoint must not carry work from one to another.

use serde_json::Value;

use crate::common::{Scratch, json};

/// The answer without a checkpoint, which a new checkpoint and a filled one must give too.
fn answer(command: &[&str], script: &str) -> Value {
    let (expected, scratch) = (json(command, script), Scratch::new());
    let directory = scratch.path("work");
    let keeping = [command, &["--checkpoint", &directory]].concat();
    for run in ["first", "resumed"] {
        assert_eq!(json(&keeping, script), expected, "{run} run of {script}");
    }
    expected
}

#[test]
fn each_characteristic_over_the_integers_has_its_own_primes() {
    // x^4 - y^4 is a fourth power modulo 2, and has three factors modulo 3.
    let quartics = "ring r = integer,(x,y,z),dp; ideal I = 6, x^4+z^3+z+1, y^4+z^3+z+1;";
    let found = answer(&["minass"], quartics);
    let characteristics: Vec<_> = (found["components"].as_array().unwrap().iter())
        .map(|component| component["characteristic"].as_str().unwrap())
        .collect();
    assert_eq!(characteristics, ["2", "3", "3", "3"]);
}

#[test]
fn a_prime_that_is_kept_over_the_rationals_still_splits_over_their_closure() {
    // On this curve y^4 = 2x^4.
    let curve = "ring r = 0,(x,y,z),dp; ideal I = x^4+z^3+z+1, y^4+2*z^3+2*z+2;";
    let found = answer(&["minass", "--absolute"], curve);
    assert_eq!(found["components"][0]["absolute"]["conjugates"], 4);
}
