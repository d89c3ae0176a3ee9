//! `zdecomp batch`, alone and under GNU parallel.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::common::{POINTS, ROOT, Scratch, assert_schema, binary, cyclic, run};

fn lines(text: &str) -> Vec<Value> {
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// Job n has the id n, and an ideal of degree n.
fn numbered_jobs(count: usize) -> String {
    let job = |n| json!({"id": n, "args": ["info"], "input": format!("ring r = 7,(x),dp; ideal I = x^{n}-1;")});
    (1..=count).map(|n| format!("{}\n", job(n))).collect()
}

#[test]
fn answers_come_in_order_and_equal_those_of_single_runs() {
    let done = run(&["batch", "--threads", "3"], numbered_jobs(300));
    let answers = lines(&done.out);
    assert_eq!((done.code, answers.len()), (0, 300));
    assert!(
        (1..)
            .zip(&answers)
            .all(|(n, answer)| answer["id"] == n && answer["degree"] == n)
    );

    let job = json!({"id": "a", "args": ["primdec"], "file": "examples/first.sing"});
    let single = run(&["primdec", "--json", "examples/first.sing"], "").out;
    assert_eq!(
        run(&["batch"], job.to_string()).out,
        single.replacen('{', r#"{"id":"a","#, 1)
    );
}

#[test]
fn a_bad_job_harms_no_other() {
    let good = json!({"id": "good", "args": ["gb"], "input": POINTS}).to_string();
    let bad = [
        (
            json!({"args": ["gb", "--timeout", "0.2"], "input": cyclic(13, 32003)}),
            3,
            "--timeout",
        ),
        (
            json!({"args": ["gb", "--max-memory", "32M"], "input": cyclic(13, 32003)}),
            3,
            "--max-memory",
        ),
        (
            json!({"args": ["gb"], "input": "ring r = 0,(x),dp; ideal I = y;"}),
            2,
            "<input>:1:30",
        ),
        (
            json!({"args": ["gb"], "file": "absent"}),
            2,
            "cannot read absent",
        ),
        (json!({"args": ["gb"]}), 2, "one input"),
        (
            json!({"args": ["gb", "--help"], "input": POINTS}),
            2,
            "must name a command",
        ),
        (
            json!({"args": ["gb", "--fast"], "input": POINTS}),
            2,
            "--fast",
        ),
        (
            json!({"args": ["gb", "-o", "file"], "input": POINTS}),
            2,
            "no -o",
        ),
        (
            json!({"args": ["batch"], "input": POINTS}),
            2,
            "cannot be a job",
        ),
        (json!({"args": "gb", "input": POINTS}), 2, "list of strings"),
        (json!({"args": ["gb"], "inptu": POINTS}), 2, "inptu"),
        (json!([1]), 2, "object"),
    ];
    let jobs: String = bad
        .iter()
        .map(|(job, ..)| format!("{job}\r\n\r\n{good}\r\n"))
        .collect();
    let done = run(
        &["batch", "--threads", "1"],
        format!("\u{feff}{jobs}{{\"id\": 7, broken"),
    );
    let answers = lines(&done.out);
    assert_eq!(
        (done.code, answers.len(), &*done.err),
        (2, 2 * bad.len() + 1, "")
    );
    assert_schema(&answers);
    for (pair, (_, code, message)) in answers.chunks(2).zip(bad) {
        let error = &pair[0]["error"];
        assert!(
            error["code"] == code && error["message"].as_str().unwrap().contains(message),
            "{error}"
        );
        assert_eq!(pair[1]["degree"], 6);
    }
    assert_eq!(answers.last().unwrap()["id"], 7);
}

#[test]
fn an_id_comes_back_as_it_was_written() {
    for id in [
        "123456789012345678901234567890",
        "1.10",
        r#""a\"\n\\""#,
        r#"{"id": [null, "}"]}"#,
    ] {
        let done = run(
            &["batch"],
            format!(
                r#"{{"args": ["info"], "id" : {id} , "input": {}}}"#,
                json!(POINTS)
            ),
        );
        assert!(
            done.out.starts_with(&format!(r#"{{"id":{id},"schema""#)),
            "{done:?}"
        );
    }
}

#[test]
fn the_options_of_a_batch_are_defaults() {
    let jobs = [json!(["info"]), json!(["info", "--field", "5"])]
        .map(|args| json!({"args": args, "input": POINTS}));
    let answers = lines(
        &run(
            &["batch", "--field", "7"],
            format!("{}\n{}", jobs[0], jobs[1]),
        )
        .out,
    );
    assert_eq!(
        [0, 1].map(|i| answers[i]["ring"]["characteristic"].as_str().unwrap()),
        ["7", "5"]
    );
}

#[test]
fn an_answer_arrives_before_the_next_job_is_sent() {
    let mut child = Command::new(binary())
        .arg("batch")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (n, job) in (1..).zip(numbered_jobs(3).lines()) {
        writeln!(child.stdin.as_ref().unwrap(), "{job}").unwrap();
        assert_eq!(lines(&answers.next().unwrap().unwrap())[0]["degree"], n);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
#[cfg(target_os = "linux")]
fn a_batch_outlives_the_removal_of_its_program() {
    let scratch = Scratch::new();
    // The second job ends its worker, so the third needs a new one.
    let fatal = json!({"args": ["gb", "--timeout", "0.01"], "input": cyclic(13, 32003)});
    scratch.write("first", &numbered_jobs(1));
    scratch.write("rest", &format!("{fatal}\n{}", numbered_jobs(1)));
    let done = scratch.shell(
        "cp $(command -v zdecomp) copy; mkfifo jobs; exec 3> >(./copy batch --threads 1 >jobs) 4<jobs
         cat first >&3; read -r <&4; rm copy; cat rest >&3; exec 3>&-; tail -n 1 <&4",
    );
    assert_eq!(lines(&done.out)[0]["degree"], 1, "{done:?}");
}

#[test]
#[cfg(target_os = "linux")]
fn the_death_of_an_idle_worker_harms_no_job() {
    let scratch = Scratch::new();
    scratch.write("job", &numbered_jobs(1));
    let done = scratch.shell(
        "coproc { exec zdecomp batch --threads 1; }
         for signal in KILL TERM KILL KILL 0; do
           cat job >&${COPROC[1]}; head -n 1 <&${COPROC[0]}
           kill -$signal $(cat /proc/$COPROC_PID/task/*/children)
         done",
    );
    let degrees: Vec<_> = lines(&done.out)
        .iter()
        .map(|answer| answer["degree"].as_u64())
        .collect();
    assert_eq!(degrees, [Some(1); 5], "{done:?}");
}

#[test]
fn a_job_is_not_charged_with_the_processor_time_of_earlier_ones() {
    // Each job is too short to retire its worker, and together they take several times the limit.
    let job = json!({"args": ["gb", "--form", "summary"], "input": cyclic(6, 32003)});
    let scratch = Scratch::new();
    scratch.write("jobs", &format!("{job}\n").repeat(1000));
    let done = scratch.shell("ulimit -t 1; zdecomp batch --threads 1 jobs");
    assert_eq!(
        (done.code, lines(&done.out).len()),
        (0, 1000),
        "{}",
        done.err
    );
}

#[test]
fn a_job_may_have_several_threads() {
    let job = json!({"args": ["gb"], "input": cyclic(7, 32003)}).to_string();
    let done = run(&["batch", "--threads", "1", "--threads-per-job", "3"], &job);
    assert!(done.code == 0 && done.out == run(&["batch"], &job).out);
}

#[test]
fn slurm_joins_the_parts_and_takes_no_failed_split_for_an_empty_one() {
    let scratch = Scratch::new();
    scratch.write("jobs", &numbered_jobs(5));
    // This stand-in for Slurm runs the tasks of an array, or else one job, at once.
    scratch.write(
        "sbatch",
        r#"#!/usr/bin/env bash
        [[ $* = *--array* ]] && tasks=$PARTS
        for task in $(seq "${tasks:-1}"); do SLURM_ARRAY_TASK_ID=$task SLURM_CPUS_ON_NODE=1 sh -c "${!#}" >&2; done
        echo 1"#,
    );
    scratch.shell(&format!(
        "chmod +x sbatch; PATH=$PWD:$PATH
         for jobs in jobs absent; do '{ROOT}/examples/cluster/slurm-batch.sh' $jobs 7 $jobs.out; done"
    ));
    assert_eq!(
        scratch.read("jobs.out"),
        run(&["batch"], numbered_jobs(5)).out
    );
    assert!(
        !scratch.0.join("absent.out").exists() && !scratch.0.join("absent.out.parts/1").exists()
    );
}

#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_gives_the_answers_of_one_batch() {
    let scratch = Scratch::new();
    scratch.write("my jobs", &numbered_jobs(250));
    let done = scratch.shell(&format!(
        "'{ROOT}/examples/cluster/parallel-batch.sh' 'my jobs' --jobs 2"
    ));
    assert_eq!(
        (done.code, done.out),
        (0, run(&["batch"], numbered_jobs(250)).out),
        "{}",
        done.err
    );
}
