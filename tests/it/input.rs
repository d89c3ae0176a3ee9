//! Which ideal a file stands for, files as people save them, and what is refused.

use serde_json::{Value, json};

use crate::common::{POINTS, json, refusal, run};

const RING: &str = "ring r = 0,(x,y),dp;\n";

#[track_caller]
fn basis(options: &str, file: impl AsRef<[u8]>) -> Value {
    json(
        &format!("gb {options}")
            .split_whitespace()
            .collect::<Vec<_>>(),
        file,
    )["basis"]
        .take()
}

#[test]
fn the_ideal_is_that_of_the_last_call_of_the_highest_rank() {
    let ideals = format!("{RING}ideal A = x; ideal B = y; ideal C = x-y;\n");
    for (calls, name) in [
        ("", "C"),
        ("A = x^2;", "A"),
        ("std(A);", "A"),
        ("radical(B); std(A);", "B"),
        ("minAssGTZ(B); primdecSY(A); radical(C);", "A"),
        ("list L = primdecGTZ(A+B); nonsense(", "A+B"),
        ("proc f() { return(primdecGTZ(A)); }", "C"),
        ("primdecGTZ(B); if (0) { primdecGTZ(A); }", "B"),
        ("quit; primdecGTZ(A);", "C"),
    ] {
        assert_eq!(
            json(&["info"], format!("{ideals}{calls}"))["source"]["name"],
            name,
            "{calls}"
        );
    }
    assert_eq!(
        basis("", format!("{ideals}primdecGTZ(A); A = 1;")),
        json!(["x"])
    );
    assert_eq!(
        basis("--ideal B", format!("{ideals}primdecGTZ(A);")),
        json!(["y"])
    );
    assert_eq!(
        basis("", "QQ[x,y]\nideal(x^2)\nminimalPrimes oo"),
        json!(["x^2"])
    );
}

#[test]
fn what_is_not_understood_matters_only_if_the_ideal_depends_on_it() {
    let start = format!("LIB \"all.lib\"; {RING}option(prot); poly f = mystery(x);\n");
    assert_eq!(
        basis("", format!("{start}ideal I = x; print(f); std(I);")),
        json!(["x"])
    );
    assert!(refusal(&["gb"], format!("{start}ideal I = x, f;")).contains("<stdin>:2:24"));
}

#[test]
fn a_quotient_ring_adds_its_relations() {
    assert_eq!(
        basis("", format!("{RING}qring q = std(x^2); ideal I = y-x;")),
        json!(["x-y", "y^2"])
    );
    assert_eq!(
        basis("", "R = QQ[x,y]/(x^2); I = ideal(y-x)"),
        json!(["x-y", "y^2"])
    );
}

#[test]
fn saved_and_pasted_files_read_as_the_clean_one() {
    let singular = "// Gröbner\nring r = 0,(x,y),dp;\nideal I = x^2 - 2, y^3 - 3*y^2;\n";
    let m2 = "-- Gröbner\nR = QQ[x,y]\nI = ideal(x^2 - 2, y^3 - 3*y^2)\n";
    let msolve = "x, y\n0\nx^2 - 2,\ny^3 - 3*y^2\n";
    let sessions = [
        "> ring r = 0,(x,y),dp;\n> ideal I = x2-2,\n. y3-3y2;\n> I;\nI[1]=x2-2\nI[2]=y3-3y2\n",
        "i1 : R = QQ[x,y];\n\ni2 : I = ideal(x^2-2, y^3-3*y^2)\n\n             2\no2 = ideal (x  - 2)\n\no2 : Ideal of R\n",
    ];
    let mut files: Vec<Vec<u8>> = sessions.map(Vec::from).into();
    for text in [singular, m2, msolve] {
        let typeset = text
            .replace(" - ", "\u{a0}\u{2212} ")
            .replace('*', "·")
            .replace("^2", "²")
            .replace("^3", "³");
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        files.push(windows.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(windows.encode_utf16().flat_map(u16::to_be_bytes).collect());
        files.push(format!("```text\n{}```\n", text.replace('x', "\x1b[1;32mx\x1b[0m")).into());
        files.push(text.chars().map(|latin1| latin1 as u8).collect());
        files.extend(
            [
                typeset,
                windows,
                text.replace('\n', "\r"),
                text.trim().replace(' ', "\t"),
            ]
            .map(Vec::from),
        );
    }
    for file in files {
        assert_eq!(
            basis("", &file),
            basis("", POINTS),
            "{}",
            file.escape_ascii()
        );
    }
}

#[test]
fn options_replace_the_field_the_order_and_parameters() {
    let script = "ring r = (0,t),(x,y),dp; ideal I = y^2-t*x;";
    assert_eq!(basis("--set t=1/2", script), json!(["2*y^2-x"]));
    assert_eq!(
        basis("--set t=8 --field ZZ/7 --order Lex", script),
        json!(["x-y^2"])
    );
    assert_eq!(
        basis("--field 5", "ring r = integer,(x),dp; ideal I = 2x-1;"),
        json!(["x+2"])
    );
    assert_eq!(
        basis("--order lp", "ring r = 0,(x,y),ds; ideal I = y2-x;"),
        json!(["x-y^2"])
    );
    assert!(refusal(&["gb", "--set", "s=1"], script).contains("`s`"));
    assert!(refusal(&["gb", "--dialect", "m2"], script).contains("<stdin>:1:"));
}

#[test]
fn surprising_rules_of_singular_are_followed_with_a_warning() {
    for (generators, expected, warning) in [
        ("2x^2-y", "4*x^2-y", "short monomial"),
        ("sat(ideal(x*y),x)[1]", "y", "saturation"),
    ] {
        let found = json(&["gb"], format!("{RING}ideal I = {generators};"));
        assert!(
            found["basis"] == json!([expected]) && found["warnings"].to_string().contains(warning),
            "{found}"
        );
    }
}

#[test]
fn a_loose_line_of_macaulay2_is_not_joined_and_brings_a_warning() {
    let found = json(&["gb"], "R = QQ[x,y]\nf = x^2\n  + y\nI = ideal f");
    assert!(
        found["basis"] == json!(["x^2"]) && found["warnings"].to_string().contains("line 3"),
        "{found}"
    );
}

#[test]
fn large_determinants_are_exact() {
    // Vandermonde's determinant is a product of differences, and the exchange of two rows changes its sign.
    let matrix = "matrix table({1,0} | toList(2..24), 25, (i,j) -> (if i == 24 then x else i)^j)";
    let product = "product(24, i -> x-i) * product(24, i -> i!)";
    assert_eq!(
        basis(
            "",
            format!("R = QQ[x,y]; I = ideal(y + det {matrix} + {product})")
        ),
        json!(["y"])
    );
    let singular =
        "intmat M[12][12]; int i; for (i=1; i<=12; i++) { M[i,13-i] = 2; } ideal I = x-det(M);";
    assert_eq!(basis("", format!("{RING}{singular}")), json!(["x-4096"]));
    assert_eq!(
        basis(
            "",
            "R = QQ[x]; I = ideal(x - det matrix table(12, 12, (i,j) -> x*i+j))"
        ),
        json!(["x"])
    );
}

#[test]
fn a_refusal_names_its_place_and_cause() {
    let in_ring = |rest| format!("{RING}{rest}");
    let in_m2 = |rest| format!("R = QQ[x,y]\n{rest}");
    let alone = |ring| format!("{ring}; ideal I = x;");
    for (script, place, cause) in [
        (in_ring("ideal I = x, (y;"), "2:14", "no matching `)`"),
        (in_ring("ideal I = x y;"), "2:13", "unexpected `y`"),
        (in_ring("ideal I = x - 0.5;"), "2:15", "floating-point"),
        (in_ring("ideal I = x/y;"), "2:13", "remainder"),
        (in_ring("ideal I = x/0;"), "2:13", "zero"),
        (in_ring("ideal I = x^(-1);"), "2:13", "negative"),
        (
            in_ring("int n = 65536*65536; ideal I = x-n;"),
            "2:9",
            "overflow",
        ),
        (in_ring("ideal I = x; tweak(); std(I);"), "2:14", "`tweak`"),
        (
            in_ring("ideal I = x; execute(\"I = y\");"),
            "2:14",
            "runs no other text",
        ),
        (
            in_ring("< \"more.sing\"; ideal I = x;"),
            "2:1",
            "reads a file",
        ),
        (
            in_ring("ideal I = x - random(1,9);"),
            "2:15",
            "write them out",
        ),
        (
            in_ring("proc f() { return(x+1, y); } ideal I = f()[1];"),
            "2:40",
            "each of several values",
        ),
        (in_m2("I = ideal(2x)"), "2:11", "`*`"),
        (
            in_m2("load \"more.m2\"\nI = ideal x"),
            "2:1",
            "--allow-load",
        ),
        (
            in_m2("I = pfaffians(2, matrix{{x,y},{y,x}})"),
            "2:5",
            "skew",
        ),
        (alone("ring r = 15,(x),dp"), "1:10", "prime"),
        (alone("ring r = real,(x),dp"), "1:10", "floating-point"),
        (alone("ring r = 0,(x),ls"), "1:16", "local order"),
        (
            alone("ring r = (0,a),(x),dp; minpoly = a2-4"),
            "1:34",
            "reducible",
        ),
        ("R = RR[x]\nI = ideal x".into(), "1:5", "RR"),
        ("x,y\n7\nx+z\n".into(), "3:3", "`z`"),
    ] {
        let said = refusal(&["gb"], &script);
        assert!(
            said.contains(&format!("<stdin>:{place}: ")) && said.contains(cause),
            "{script}\n{said}"
        );
    }
    assert!(refusal(&["gb"], RING).contains("no ideal"));
}

#[test]
fn input_past_a_limit_ends_with_code_3() {
    for (script, limit) in [
        (format!("{RING}ideal I = (x^70000)^70000;"), "exponent"),
        (format!("{RING}ideal I = (x+y+1)^1000000;"), "1 GiB"),
        (
            format!("{RING}ideal I = x; int i; while (1) {{ i = 0; }} I = x-i;"),
            "steps",
        ),
        (
            "R = QQ[x_0..x_10000]; I = ideal x_0".into(),
            "10000 variables",
        ),
    ] {
        let done = run(&["gb"], script);
        assert!(
            done.code == 3 && done.out.is_empty() && done.err.contains(limit),
            "{done:?}"
        );
    }
}
