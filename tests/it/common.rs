//! Runs the real binary.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, thread};

use proptest::test_runner::{Config as ProptestConfig, RngSeed};
use serde_json::Value;

/// The root of the project.
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// An ideal of degree 6: a conjugate pair of simple points, and one of double points.
pub const POINTS: &str = "ring r = 0,(x,y),dp; ideal I = x^2-2, y^3-3*y^2;";

/// The cyclic n-roots. With n = 13 no run ends within the life of a test.
pub fn cyclic(n: usize, characteristic: u32) -> String {
    let product = |start, length| {
        (start..start + length)
            .map(|j| format!("x({})", j % n))
            .collect::<Vec<_>>()
            .join("*")
    };
    let sums: Vec<_> = (1..n)
        .map(|d| (0..n).map(|i| product(i, d)).collect::<Vec<_>>().join("+"))
        .collect();
    format!(
        "ring r = {characteristic},(x(0..{})),dp; ideal I = {},{}-1;",
        n - 1,
        sums.join(","),
        product(0, n)
    )
}

/// The files with this extension under a folder of the project.
pub fn files_in(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(ROOT).join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let below = entries.flat_map(|path| {
        if path.is_dir() {
            files_in(path, extension)
        } else {
            vec![path]
        }
    });
    below
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .collect()
}

/// One complaint for each of `answers` that breaks the schema which the binary prints.
pub fn schema_faults(answers: &[Value]) -> Vec<String> {
    let (mut compiler, mut schemas) = (boon::Compiler::new(), boon::Schemas::new());
    compiler
        .add_resource(
            "schema.json",
            serde_json::from_str(&run(&["schema"], "").out).unwrap(),
        )
        .unwrap();
    let schema = compiler.compile("schema.json", &mut schemas).unwrap();
    answers
        .iter()
        .filter_map(|answer| {
            Some(format!(
                "{answer}: {:#}",
                schemas.validate(answer, schema).err()?
            ))
        })
        .collect()
}

#[track_caller]
pub fn assert_schema(answers: &[Value]) {
    assert_eq!(schema_faults(answers).join("\n"), "");
}

/// The settings of a property test: the same cases on every run, and no files left behind.
pub fn properties(cases: u32) -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(cases)
    }
}

/// What a finished process left.
#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

/// The binary under test: `$ZDECOMP_BIN`, or else the one that Cargo built.
pub fn binary() -> PathBuf {
    env::var_os("ZDECOMP_BIN").map_or_else(|| env!("CARGO_BIN_EXE_zdecomp").into(), PathBuf::from)
}

/// Runs `command` to its end with `input` on standard input. Death by a signal gives the code -1.
pub fn execute(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = thread::scope(|scope| {
        // The write fails, harmlessly, when the process ends without reading.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        code: output.status.code().unwrap_or(-1),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

/// Runs zdecomp in the project's root with `input` on standard input.
pub fn run(args: &[&str], input: impl AsRef<[u8]>) -> Run {
    execute(Command::new(binary()).args(args).current_dir(ROOT), input)
}

/// The JSON answer of a run that must end with exit code 0 or 1.
#[track_caller]
pub fn json(args: &[&str], input: impl AsRef<[u8]>) -> Value {
    let done = run(&[args, &["--json"]].concat(), input);
    assert!(matches!(done.code, 0 | 1), "{args:?}: {done:?}");
    serde_json::from_str(&done.out).unwrap()
}

/// The message of a run that must end with exit code 2 and print nothing.
#[track_caller]
pub fn refusal(args: &[&str], input: impl AsRef<[u8]>) -> String {
    let done = run(args, input);
    assert!(done.code == 2 && done.out.is_empty(), "{args:?}: {done:?}");
    done.err
}

/// Waits for something that another process does.
#[track_caller]
pub fn wait_until(mut has_happened: impl FnMut() -> bool) {
    for _ in 0..12_000 {
        if has_happened() {
            return;
        }
        thread::sleep(std::time::Duration::from_millis(10));
    }
    panic!("it did not happen");
}

/// A new directory that is removed when this value is dropped.
pub struct Scratch(
    pub PathBuf,
    #[expect(dead_code, reason = "held for its removal")] tempfile::TempDir,
);

impl Scratch {
    pub fn new() -> Self {
        let directory = tempfile::tempdir().unwrap();
        Self(directory.path().to_owned(), directory)
    }

    /// The path of `name` in the directory, as an argument.
    pub fn path(&self, name: &str) -> String {
        self.0.join(name).to_str().unwrap().to_owned()
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs `script` by bash in the directory, with the binary under test on `PATH` as `zdecomp`.
    pub fn shell(&self, script: &str) -> Run {
        let tools = Scratch::new();
        std::os::unix::fs::symlink(binary(), tools.path("zdecomp")).unwrap();
        let path = format!("{}:{}", tools.0.display(), env::var("PATH").unwrap());
        execute(
            Command::new("bash")
                .args(["-c", script])
                .env("PATH", path)
                .current_dir(&self.0),
            "",
        )
    }
}
