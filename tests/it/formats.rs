//! The formats of an answer: JSON against its schema, scripts read back, and the options that change the ideal.

use std::fs;

use serde_json::{Value, json};

use crate::common::{POINTS, Scratch, assert_schema, files_in, json, refusal, run, schema_faults};

const EMBEDDED: &str = "ring r = 0,(x,y),dp; ideal I = x^2, x*y;";

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn every_command_keeps_to_the_schema() {
    let scratch = Scratch::new();
    scratch.write("result", &json(&["primdec"], POINTS).to_string());
    let commands = "info, info --staircase, gb, gb --form summary, radical, primdec, primdec --form rur, \
        primdec --form summary, primdec --component 2, minass, minass --form rur, minass --form summary, is prime, \
        is radical, minpoly x+y, charpoly x, idempotents, factor x^4-4, reduce x^3, solve";
    let mut answers = vec![
        json(&["verify", &scratch.path("result")], POINTS),
        json(&["primdec"], EMBEDDED),
    ];
    for field in ["0", "7"] {
        answers.extend(
            commands
                .split(", ")
                .map(|line| json(&words(&format!("{line} --field {field}")), POINTS)),
        );
    }
    answers.push(json(
        &["primdec"],
        "ring r = (3,t),(x),dp; ideal I = x^3-t;",
    ));
    answers.push(json(&["primdec"], "ring r = (9,a),(x),dp; ideal I = 1;"));
    assert_schema(&answers);
}

#[test]
fn the_stored_result_is_still_written_and_read_and_the_schema_can_fail() {
    const SAMPLE: &str = include_str!("../samples/result-1.json");
    assert_eq!(run(&["primdec", "--json"], POINTS).out, SAMPLE);
    assert_eq!(
        json(&["verify", "tests/samples/result-1.json"], POINTS)["answer"],
        true
    );
    let changes = [
        (r#""degree":6"#, r#""degree":"6""#),
        ("embedded", "buried"),
        ("primdec", "gb"),
        ("proven", "sure"),
    ];
    let changed =
        changes.map(|(from, to)| serde_json::from_str::<Value>(&SAMPLE.replace(from, to)).unwrap());
    assert_eq!(schema_faults(&changed).len(), changes.len());
}

#[test]
fn scripts_read_back_as_the_same_ideal_over_every_field_and_order() {
    let rings = [
        ("0,(x,y,z),lp", "2/3"),
        ("32003,(x,y,z),Dp", "20000"),
        ("(ZZ/2305843009213693951),(x,y,z),wp(3,1,2)", "-5"),
        ("(9,a),(x,y,z),(dp(2),lp(1))", "a"),
        (
            "(0,a),(x,y,z),(a(1,0,2),Wp(1,2,1)); minpoly = a^2+1",
            "(a+1)/2",
        ),
        ("(5,s,t),(x,y,z),M(1,1,1,0,0,-1,0,-1,0)", "s/(t+1)"),
    ];
    for (ring, c) in rings {
        let script =
            format!("ring r = {ring}; ideal I = x^2-({c})*y*z, y^2-({c})^2*x+1, z^2-x-({c});");
        let direct = json(&["gb"], &script);
        for format in ["singular", "m2"] {
            let written = run(&["gb", "--format", format], &script).out;
            assert_eq!(
                json(&["gb"], &written)["basis"],
                direct["basis"],
                "{written}"
            );
        }
    }
}

#[test]
fn every_script_ends_with_the_ideal_that_the_next_command_expects() {
    for script in [
        POINTS,
        EMBEDDED,
        "ring r = 0,(x),dp; ideal I = 0;",
        "ring r = 0,(x),dp; ideal I = 5;",
    ] {
        for line in [
            "primdec",
            "minass",
            "info",
            "is prime",
            "reduce x^3",
            "factor x^2-1",
        ] {
            for format in ["singular", "m2"] {
                let written = run(&words(&format!("{line} --format {format}")), script).out;
                assert_eq!(
                    json(&["gb"], &written)["basis"],
                    json(&["gb"], script)["basis"],
                    "{written}"
                );
            }
        }
    }
}

#[test]
fn a_component_goes_through_a_pipe_in_every_format_but_text() {
    for format in ["", " --json", " --format m2"] {
        for (command, expected) in [
            ("primdec", json!(["y^2", "x^2-2"])),
            ("minass", json!(["y", "x^2-2"])),
        ] {
            let script = "ring r = 0,(x,y),dp; ideal I = intersect(ideal(x,y), ideal(y^2,x^2-2));";
            let written = run(&words(&format!("{command} --component 2{format}")), script).out;
            assert_eq!(json(&["gb"], &written)["basis"], expected, "{written}");
        }
    }
}

#[test]
fn a_representation_avoids_a_variable_called_t() {
    let script = "ring r = 0,(T,y),dp; ideal I = T^2-2, y^2-3;";
    let text = run(&["primdec", "--form", "rur"], script).out;
    assert!(
        text.contains("f(TT) = TT^4") && text.contains("  T = ("),
        "{text}"
    );
    let result = json(&["primdec", "--form", "rur"], script);
    assert_eq!(result["components"][0]["rur"]["variable"], "TT");
    assert_schema(std::slice::from_ref(&result));
    // A result that does not name the variable, as none did at first, is in T.
    let named = result.to_string();
    let unnamed = named.replace(r#""variable":"TT","#, "").replace("TT", "T");
    for stored in [named, unnamed] {
        let scratch = Scratch::new();
        scratch.write("result", &stored);
        assert_eq!(
            json(&["verify", &scratch.path("result")], script)["answer"],
            true
        );
        assert_eq!(json(&["gb"], stored)["basis"], json!(["y^2-3", "T^2-2"]));
    }
}

#[test]
fn names_that_the_target_reserves_are_replaced() {
    let written = run(
        &["gb", "--format", "m2"],
        "ring r = 0,(pi,R,x(1)),dp; ideal I = pi*R-x(1);",
    )
    .out;
    assert_eq!(
        json(&["gb"], &written)["basis"],
        json!(["piv0*R-x_1"]),
        "{written}"
    );
    assert!(written.contains("the variable pi is called piv0"));
    let mixed = "K = frac(GF(4, Variable => a)[t]); R = K[x]; I = ideal(x^2-a*t)";
    assert!(refusal(&["gb", "--format", "singular"], mixed).contains("--format m2"));
}

#[test]
fn a_parameter_called_t_is_not_confused_with_the_variable_of_an_answer() {
    let script = "ring r = (0,T),(x),dp; ideal I = x^2-T;";
    let found = json(&["minpoly", "x"], script);
    assert_eq!(
        [&found["variable"], &found["polynomial"]],
        ["TT", "TT^2-(T)"]
    );
    let represented = json(&words("primdec --form rur"), script).to_string();
    assert_eq!(json(&["gb"], represented)["basis"], json!(["x^2-(T)"]));
}

#[test]
fn the_ideal_is_changed_by_adding_then_saturating_then_eliminating() {
    let script = "ring r = 0,(t,x,y),(dp(1),lp(2)); ideal I = t*(x-t^2);";
    let found = json(
        &words("gb --eliminate t --saturate t --add t*y-t^4"),
        script,
    );
    assert_eq!(
        (&found["basis"], &found["dimension"]),
        (&json!(["x^3-y^2"]), &json!(1))
    );
    assert_eq!(
        (&found["ring"]["variables"], &found["ring"]["order"]),
        (&json!(["x", "y"]), &json!("lp"))
    );
    assert_eq!(
        json(
            &words("reduce -x^4 --eliminate t --saturate t --add -t*y+t^4"),
            script
        )["polynomial"],
        "-x*y^2"
    );
}

#[test]
fn parameters_bring_a_warning_about_generic_values() {
    let script = "ring r = (0,t),(x),dp; ideal I = x^2-t;";
    assert!(
        run(&["gb"], script).err.contains("generic")
            && json(&["gb"], script)["warnings"][0].is_string()
    );
    assert_eq!(json(&["gb", "--set", "t=4"], script)["warnings"], json!([]));
}

#[test]
fn the_papers_ideals_are_the_same_in_both_dialects() {
    let files = files_in("examples/papers", "sing");
    assert!(!files.is_empty());
    for file in files {
        let [singular, m2] = [file.with_extension("m2"), file].map(|file| {
            let ideal = zdecomp::Ideal::parse(&fs::read_to_string(file).unwrap()).unwrap();
            (
                ideal.characteristic(),
                ideal.variables().to_vec(),
                ideal.generators(),
            )
        });
        assert_eq!(singular, m2);
    }
}

#[test]
fn a_summary_numbers_tied_components_as_the_default_form_does() {
    let numbers = |args: &[&str], input: &str| -> Vec<String> {
        let found = json(args, input);
        let all = found["components"].as_array().unwrap().iter();
        all.map(|c| format!("{} {} {}", c["degree"], c["prime_degree"], c["embedded"]))
            .collect()
    };
    for input in [
        "ring r = 0,(x,y),dp; ideal I = x^2*(2-x+3*y^2);",
        "ring r = 0,(x,y),lp; ideal I = x^2*(2-x+3*y^2)*(y^2+1)*(x+y)^2;",
        "ring r = 0,(x,y,z),dp; ideal I = intersect(ideal(x^2,x*y,y^2), ideal(x-1,y^3), ideal(x));",
        "ring r = 0,(x,y),dp; ideal I = y, (x^2+1)*(x+1)^2*(x^2-2)*(x-5)^2;",
        "ring r = 32003,(x,y),lp; ideal I = y^50-x, (x^2+1)*(x+1)^2*(x^2-2)*(x-5)^2;",
    ] {
        assert_eq!(
            numbers(&["primdec", "--form", "summary"], input),
            numbers(&["primdec"], input),
            "{input}"
        );
    }
}
