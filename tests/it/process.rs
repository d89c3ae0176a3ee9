//! The process as a whole: limits, signals, pipes, terminals and `-o`.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{FileTypeExt, PermissionsExt};
use std::process::{Command, Stdio};

use crate::common::{POINTS, Scratch, binary, cyclic, refusal, run};

const LONG_ANSWER: &str = "ring r = 32003,(x,y,z),dp; ideal I = (x+y+z+1)^60;";

/// A directory with the script `in` and an old answer `out`.
fn with_old_answer(script: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("in", script);
    scratch.write("out", "old");
    scratch
}

#[track_caller]
fn assert_untouched(scratch: &Scratch) {
    assert_eq!(
        (
            scratch.read("out").as_str(),
            fs::read_dir(&scratch.0).unwrap().count()
        ),
        ("old", 2)
    );
}

#[test]
fn limits_end_the_run_and_keep_the_old_file() {
    let scratch = with_old_answer(&cyclic(13, 32003));
    for (command, message) in [
        ("zdecomp gb in -o out --timeout 0.2", "--timeout"),
        ("zdecomp gb in -o out --max-memory 32M", "--max-memory"),
        ("ulimit -St 1; zdecomp gb in -o out", "processor time"),
    ] {
        let done = scratch.shell(command);
        assert!(
            done.code == 3 && done.out.is_empty() && done.err.contains(message),
            "{done:?}"
        );
        assert_untouched(&scratch);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_refused_allocation_is_a_limit() {
    let done =
        with_old_answer(&cyclic(13, 32003)).shell("ulimit -v 420000; zdecomp gb in --threads 1");
    assert!(
        done.code == 3 && done.out.is_empty() && done.err.contains("out of memory"),
        "{done:?}"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn more_address_space_never_harms_a_trivial_run() {
    let failures = with_old_answer(POINTS).shell(
        "for megabytes in $(seq 300 25 1400); do
           (ulimit -v ${megabytes}000; zdecomp primdec in --threads 2 >/dev/null) || echo $megabytes
         done",
    );
    assert_eq!((&*failures.out, &*failures.err), ("", ""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_thread_that_cannot_start_is_a_limit() {
    let scratch = with_old_answer(&cyclic(13, 32003));
    for command in ["gb in --threads 500", "batch --threads 500 <>jobs"] {
        let done = scratch.shell(&format!("mkfifo jobs; ulimit -v 400000; zdecomp {command}"));
        assert!(
            done.code == 3
                && (done.err.contains("cannot start a thread")
                    || done.err.contains("out of memory")),
            "{done:?}"
        );
    }
}

#[test]
fn an_illegal_instruction_names_its_cure() {
    let done = with_old_answer(&cyclic(13, 32003)).shell(
        "mkfifo steps; zdecomp gb in --explain --timeout 60 2>steps &
         { read -r; kill -ILL $!; cat; } <steps; wait $!",
    );
    assert!(
        done.code == 2 && done.out.contains(".ci/release"),
        "{done:?}"
    );
}

#[test]
fn signals_end_the_run_and_keep_the_old_file() {
    let scratch = with_old_answer(&cyclic(13, 32003));
    for signal in [libc::SIGINT, libc::SIGTERM] {
        let mut command = Command::new(binary());
        command
            .args(["gb", "in", "-o", "out", "--explain"])
            .current_dir(&scratch.0)
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut lines = BufReader::new(child.stderr.take().unwrap())
            .lines()
            .map(Result::unwrap);
        lines.next().unwrap();
        // SAFETY: `kill` has no precondition, and the id is that of our child, which has not been waited for.
        unsafe { libc::kill(child.id() as i32, signal) };
        assert!(lines.any(|line| line.contains("interrupted")));
        assert_eq!(child.wait().unwrap().code(), Some(130));
        assert_untouched(&scratch);
    }
}

#[test]
fn a_failed_write_or_bad_input_keeps_the_old_file() {
    let scratch = with_old_answer(LONG_ANSWER);
    for (command, message) in [
        ("ulimit -f 8; zdecomp gb in -o out", "cannot write out"),
        ("zdecomp gb in -o missing/out", "cannot write missing/out"),
        ("zdecomp gb absent -o missing/", "cannot write missing/"),
        ("zdecomp gb absent -o missing/.", "cannot write missing/."),
        ("zdecomp gb in -o .", "directory"),
        ("zdecomp gb absent -o out", "cannot read absent"),
        (
            "echo 'ring r = 0,(x),dp; ideal I = y;' | zdecomp gb -o out",
            "<stdin>:1:30",
        ),
    ] {
        let done = scratch.shell(command);
        assert!(
            done.code == 2 && done.out.is_empty() && done.err.contains(message),
            "{done:?}"
        );
        assert_untouched(&scratch);
    }
}

#[test]
fn an_output_file_keeps_its_links_and_permissions_and_a_pipe_stays_a_pipe() {
    let scratch = with_old_answer(POINTS);
    let expected = run(&["gb"], POINTS).out;
    assert_eq!(
        scratch
            .shell("chmod 600 out; ln -s out link; zdecomp gb in -o link")
            .out,
        ""
    );
    assert!(scratch.read("out") == expected && scratch.0.join("link").is_symlink());
    assert_eq!(
        fs::metadata(scratch.path("out"))
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o600
    );

    assert_eq!(
        scratch
            .shell("mkfifo pipe; zdecomp gb in -o pipe & cat pipe")
            .out,
        expected
    );
    assert!(
        fs::metadata(scratch.path("pipe"))
            .unwrap()
            .file_type()
            .is_fifo()
    );
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let done = with_old_answer(LONG_ANSWER).shell("set -o pipefail; zdecomp gb in | head -c 5");
    assert_eq!((done.code, &*done.out, &*done.err), (0, "ideal", ""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_gets_colour_and_a_bar_but_no_flood() {
    let scratch = with_old_answer(LONG_ANSWER);
    scratch.write("points", POINTS);
    scratch.write("hard", &cyclic(13, 32003));
    // `script` runs a command on a terminal of its own.
    let on_terminal = |settings: &str, command: &str| {
        let line = format!(
            "env -u NO_COLOR TERM=xterm TMPDIR=. {settings} script -qc 'zdecomp {command}' /dev/null"
        );
        scratch.shell(&line).out
    };
    assert!(on_terminal("", "gb points").contains('\x1b'));
    assert!(!on_terminal("NO_COLOR=1", "gb points").contains('\x1b'));
    assert!(on_terminal("", "gb hard --threads 1 --timeout 1.5").contains("00:00:0"));
    assert!(!on_terminal("", "gb hard --threads 1 --timeout 0.8 --quiet").contains("00:00:0"));

    let shown = on_terminal("", "gb in");
    assert!(
        shown.len() < 1000 && shown.contains("degree 60") && shown.contains("--form summary"),
        "{shown:.1000}"
    );
    assert!(scratch.shell("cat zdecomp-gb-*").out == run(&["gb"], LONG_ANSWER).out);
}

#[test]
fn bad_usage_is_refused_with_its_cause() {
    for (args, message) in [
        ("primdec --algo laplagne", "jambor-basis"),
        ("gb --form rur", "summary"),
        ("gb --threads 0", "from 1"),
        ("gb --max-memory 64", "64M"),
        ("gb --shard 1/2", "--checkpoint"),
        ("gb --json --format m2", "cannot be used with"),
        ("primdec --component 3", "number of components is 2"),
        ("primdec --form summary --format m2", "--form gb"),
        ("gb --eliminate x,y", "leave a variable"),
        ("reduce x --eliminate x", "removed"),
    ] {
        let said = refusal(&args.split(' ').collect::<Vec<_>>(), POINTS);
        assert!(said.contains(message), "{args}: {said}");
    }
}

#[test]
fn every_command_has_an_example_in_its_help_and_is_in_the_manual() {
    let (help, man, completions) = (
        run(&["--help"], "").out,
        run(&["man"], "").out,
        run(&["completions", "zsh"], "").out,
    );
    let listed = help
        .split_once("Commands:\n")
        .unwrap()
        .1
        .lines()
        .take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&c| c != "help")
        .collect();
    assert!(commands.contains(&"primdec"));
    for command in commands {
        let own = run(&[command, "--help"], "").out;
        assert!(
            own.split_once("Example:")
                .unwrap()
                .1
                .contains(&format!("zdecomp {command}")),
            "{own}"
        );
        assert!(
            man.contains(&format!(".SS {command}\n"))
                && completions.contains(&format!("({command})")),
            "{command}"
        );
    }
}
