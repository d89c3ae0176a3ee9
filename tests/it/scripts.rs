//! Whole scripts: which of their calls is meant, which of their statements matter, and the files that they load.

use serde_json::{Value, json};

use crate::common::{Scratch, json, refusal, run};

const SINGULAR: &str = "ring r = 0,(x,y),dp;\n";
const M2: &str = "R = QQ[x,y]\n";

#[track_caller]
fn assert_basis(script: &str, expected: &[&str]) {
    assert_eq!(json(&["gb"], script)["basis"], json!(expected), "{script}");
}

#[track_caller]
fn assert_refused(script: &str, cause: &str) {
    let said = refusal(&["gb"], script);
    assert!(said.contains(cause), "{script}\n{said}");
}

#[track_caller]
fn assert_warns(script: &str, warning: &str) {
    let said = json(&["gb"], script)["warnings"].to_string();
    assert!(said.contains(warning), "{script}\n{said}");
}

#[test]
fn every_question_chooses_its_argument() {
    for function in [
        "associatedPrimes",
        "ass",
        "isPrime",
        "isPrimary",
        "topComponents",
    ] {
        assert_basis(
            &format!("{M2}I = ideal x\n{function}(I^2)\nJ = ideal y"),
            &["x^2"],
        );
    }
    for function in ["equidimMax", "absPrimdecGTZ", "primdecZ", "facstd"] {
        assert_basis(
            &format!("{SINGULAR}ideal I = x; {function}(I^2); ideal J = y;"),
            &["x^2"],
        );
    }
}

#[test]
fn calls_are_counted_as_the_script_makes_them() {
    let script = format!("{M2}radical ideal y\nfor i from 2 to 3 do print decompose ideal(x^i)\n");
    assert_basis(&script, &["x^3"]);
    assert_warns(&script, "lines 2, 3");
    let all = run(&["gb", "--json", "--call", "all"], &script).out;
    let found = all.lines().map(|line| {
        let answer: Value = serde_json::from_str(line).unwrap();
        json!([answer["source"]["call"], answer["basis"][0]])
    });
    assert_eq!(
        Value::from_iter(found),
        json!([[1, "y"], [2, "x^2"], [3, "x^3"]])
    );
    assert_eq!(
        json(&["gb", "--call", "2"], &script)["basis"],
        json!(["x^2"])
    );
    assert!(refusal(&["gb", "--call", "4"], &script).contains("is 3"));
}

#[test]
fn a_statement_that_is_not_understood_spoils_only_what_it_could_change() {
    for harmless in [
        "J = mystery I",
        "J = ideal(x ~~ $ y)",
        "S = RR[u,v]",
        "betti res I",
    ] {
        assert_basis(&format!("{M2}I = ideal x\n{harmless}\nradical I"), &["x"]);
    }
    for harmful in [
        "I = mystery I",
        "if mystery I then I = I^2",
        "(I, J) = mystery()",
    ] {
        assert_refused(
            &format!("{M2}I = ideal x\n{harmful}\nradical I"),
            "`mystery`",
        );
    }
    assert_refused(
        &format!("{M2}(S, f) = flattenRing mystery R\nradical ideal x"),
        "`mystery`",
    );
    assert_refused(
        &format!("{SINGULAR}ideal I = x; string s = \"I\"; `s` = y; radical(I);"),
        "2:30",
    );
}

#[test]
fn a_session_starts_at_restart_and_may_go_on_after_end() {
    assert_basis(
        &format!("load \"absent.m2\"\nrestart\n{M2}radical ideal x"),
        &["x"],
    );
    assert_refused(&format!("{M2}I = ideal x\nrestart\nradical I"), "`I`");
    assert_basis(&format!("{M2}I = ideal x\nend\ndecompose I^2"), &["x^2"]);
    assert_basis(
        &format!("{M2}I = ideal x\ndecompose I\nend\ndecompose I^2"),
        &["x"],
    );
}

#[test]
fn an_earlier_decomposition_may_be_used_but_not_by_its_order() {
    let start = format!("{M2}L = decompose ideal(x*y)\n");
    assert_basis(
        &format!("{start}if #L == 2 then decompose(sum L)"),
        &["y", "x"],
    );
    assert_refused(&format!("{start}decompose(L#0)"), "by its place");
}

#[test]
fn files_are_read_only_if_allowed_and_only_beside_the_script() {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("job")).unwrap();
    scratch.write("outside.m2", "I = ideal y\n");
    scratch.write("job/inside.m2", "I = ideal x\n");
    for name in ["inside", "../outside"] {
        scratch.write(
            "job/main.m2",
            &format!("{M2}load \"{name}.m2\"\nradical I\n"),
        );
        let path = scratch.path("job/main.m2");
        assert!(refusal(&["gb", &path], "").contains("--allow-load"));
        let allowed = ["gb", &path, "--allow-load"];
        match name {
            "inside" => assert_eq!(json(&allowed, "")["basis"], json!(["x"])),
            _ => assert!(refusal(&allowed, "").contains("outside the script's folder")),
        }
    }
}

#[test]
fn what_a_system_does_against_its_user_s_intent_is_refused() {
    for (statements, cause) in [
        ("ideal I = x; ideal I = I+y;", "declared again"),
        (
            "ideal J = x,y; matrix M = J; ideal I = M;",
            "first generator",
        ),
        (
            "ideal J = x,y; matrix M; M = J; ideal I = M;",
            "first generator",
        ),
        ("matrix M[2][1] = x,y; primdecGTZ(M);", "module"),
        ("ideal I = x - (typeof(x+y) == \"poly\");", "type of a sum"),
        ("ideal I = coef(x-x, x);", "`coef`"),
        (
            "ideal J = x,2x,y; J = J^2; ideal I = J[2];",
            "generators that the system chooses",
        ),
        ("ideal I = slocus(ideal(x2,xy));", "embedded"),
    ] {
        assert_refused(&format!("{SINGULAR}{statements}"), cause);
    }
    for (statements, cause) in [
        ("J = ideal(x+y); I = J^[2]", "bracket power"),
        (
            "I = ideal(x - sub(7*x, matrix{{1,1}})//2)",
            "constant polynomial",
        ),
        (
            "I = ideal(if leadCoefficient x === 1/1 then x else y)",
            "constant polynomial",
        ),
        ("S = R[t]; I = ideal(t - degree(x, t^2*x))", "`degree`"),
        ("associatedPrimes coker matrix{{x},{y}}", "a module"),
        (
            "I = ideal(if debugLevel === 0 then x else y)",
            "`debugLevel`",
        ),
    ] {
        assert_refused(&format!("{M2}{statements}"), cause);
    }
    let modules = format!("{M2}I = intersect primaryDecomposition(R^1/ideal x)\nradical I");
    assert!(refusal(&["gb", "--call", "2"], &modules).contains("a module"));
}

#[test]
fn the_generators_of_a_computed_ideal_are_never_used_in_silence() {
    for value in [
        "matrix(J)*transpose(J)",
        "diff(J,x)",
        "jet(J,1)",
        "sum(J)",
        "reduce(J,std(y))",
    ] {
        let script =
            format!("{SINGULAR}ideal J = std(ideal(x2+y2,y2+x)); ideal I = {value}; radical(I);");
        assert_warns(&script, "single generators");
    }
}

/// The limit on steps counts what is copied, so a loop that copied its value in each turn would pass it.
#[test]
fn a_loop_that_grows_a_value_does_not_copy_it() {
    let m2 = [
        "f = f + x^i; I = ideal(f % x)",
        "f = x^i + f; I = ideal(f % x)",
    ]
    .map(|text| {
        let (turn, last) = text.split_once("; ").unwrap();
        format!("{M2}f = y; for i from 1 to 40000 do {turn}\n{last}")
    });
    let ideals = ["J + ideal(x^i)", "ideal(x^i) + J", "ideal(J, x^i)"].map(|sum| {
        format!(
            "{M2}J = ideal x; for i from 1 to 70000 do J = {sum}\nI = ideal((numgens J - 70000)*y)"
        )
    });
    for script in m2.iter().chain(&ideals) {
        assert_basis(script, &["y"]);
    }
}

#[test]
fn a_representation_does_not_reuse_the_name_of_a_variable() {
    let said = run(
        &["minass", "--form", "rur"],
        "ring r = 0,(T,y),dp; ideal I = T2-2, y-T;",
    )
    .out;
    assert!(said.contains("f(TT) = TT^2-2"), "{said}");
}

#[test]
fn the_zero_ideal_of_a_quotient_is_standard_and_has_one_entry() {
    let quotient = "ring r = 0,(x,y,z),dp; qring q = std(ideal(x2,xy-z,z));";
    for statements in [
        "ideal I = x, reduce(y, std(0));",
        "ideal I = x, y-product(std(ideal(x2))); groebner(I);",
    ] {
        assert_basis(&format!("{quotient} {statements}"), &["z", "y", "x"]);
    }
}
