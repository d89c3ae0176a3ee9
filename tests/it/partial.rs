//! What a run that is stopped says, and what it prints with `--partial`.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::common::{POINTS, Scratch, assert_schema, binary, refusal, run};

/// Its minimal primes are found at once, and the embedded ones, the cyclic 13-roots, never.
const ENDLESS: &str =
    "ring r = 32003,(x(1..13),h),dp; ideal I = h*(h-1)*(ideal(h*(h-1)) + cyclic(13));";
/// Ample for the minimal primes on a busy machine.
const PATIENCE: &str = "3";

fn with_script() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("in", ENDLESS);
    scratch
}

#[track_caller]
fn assert_has_the_minimal_primes(text: &str) -> Value {
    let result: Value = serde_json::from_str(text).expect(text);
    let components = result["components"].as_array().unwrap().iter();
    let primes: Value = components.map(|one| one["prime"].clone()).collect();
    assert_eq!(primes, json!([["h"], ["h-1"]]), "{text}");
    assert_eq!(
        (&result["complete"], &result["dimension"]),
        (&json!(false), &json!(13))
    );
    assert!(result.get("degree").is_none());
    assert_schema(std::slice::from_ref(&result));
    result
}

#[test]
fn each_limit_prints_what_is_proven_and_keeps_its_exit_code() {
    let scratch = with_script();
    for (before, limit, message) in [
        ("", &*format!("--timeout {PATIENCE}"), "--timeout"),
        ("", "--max-memory 64M", "--max-memory"),
        ("ulimit -St 1;", "", "processor time"),
    ] {
        let done = scratch.shell(&format!(
            "rm -f out; {before} zdecomp primdec in --json --partial --threads 1 -o out {limit}"
        ));
        let says = |text| done.err.contains(text);
        assert!(
            done.code == 3 && says(message) && says("2 components"),
            "{done:?}"
        );
        assert_has_the_minimal_primes(&scratch.read("out"));
    }
    assert!(refusal(&["gb"], scratch.read("out")).contains("incomplete"));
    assert!(refusal(&["verify", &scratch.path("out")], ENDLESS).contains("incomplete"));
}

/// Interrupts a run twice, as `timeout` does, once `--explain` has counted its primes. Gives its output and last message.
fn interrupted(args: &[&str]) -> (String, String) {
    let scratch = with_script();
    let mut child = Command::new(binary())
        .args(args)
        .args(["in", "--explain", "--threads", "1"])
        .current_dir(&scratch.0)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap())
        .lines()
        .map(Result::unwrap);
    assert!(lines.any(|line| line.ends_with("open, 2 found")));
    for signal in [libc::SIGINT, libc::SIGTERM] {
        // SAFETY: `kill` has no precondition, and the id is that of our child, which has not been waited for.
        unsafe { libc::kill(child.id() as i32, signal) };
    }
    let said = lines.filter(|line| line.starts_with("error")).collect();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    (String::from_utf8(output.stdout).unwrap(), said)
}

#[test]
fn an_interrupt_prints_them_in_each_format_or_else_counts_them() {
    let (out, said) = interrupted(&["primdec"]);
    assert!(
        out.is_empty() && said.contains("2 components were proven"),
        "{said}"
    );
    let result = assert_has_the_minimal_primes(&interrupted(&["primdec", "--partial", "--json"]).0);
    assert_eq!(result["components"][0]["embedded"], false);
    let (text, _) = interrupted(&["ass", "--partial"]);
    assert!(
        text.contains("proven, incomplete") && text.contains("2 associated primes so far"),
        "{text}"
    );
    let (script, _) = interrupted(&["primdec", "--partial", "--format", "m2", "--order", "lp"]);
    assert!(
        script.contains("incomplete") && script.contains("P2 = ideal(h-1);"),
        "{script}"
    );
}

#[test]
fn a_job_of_a_batch_gives_them_with_its_error_and_harms_no_other() {
    let jobs = [
        json!({"id": 1, "args": ["ass", "--timeout", PATIENCE], "input": ENDLESS}),
        json!({"id": 2, "args": ["gb"], "input": POINTS}),
    ];
    let done = run(
        &["batch", "--partial", "--threads", "1"],
        format!("{}\n{}\n", jobs[0], jobs[1]),
    );
    let lines: Vec<&str> = done.out.lines().collect();
    let first = assert_has_the_minimal_primes(lines[0]);
    assert_eq!(
        (&first["id"], &first["error"]["code"]),
        (&json!(1), &json!(3))
    );
    assert!(
        done.code == 2 && lines[1].contains(r#""basis""#),
        "{done:?}"
    );
}

#[test]
fn a_run_that_ends_prints_the_same_and_other_commands_refuse() {
    assert_eq!(
        run(&["primdec", "--partial"], POINTS).out,
        run(&["primdec"], POINTS).out
    );
    assert!(refusal(&["gb", "--partial"], POINTS).contains("primdec"));
    assert!(refusal(&["minass", "--partial", "--component", "1"], POINTS).contains("--component"));
}
