//! Runs the real binary.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, thread};

use serde_json::Value;

/// The root of the project.
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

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
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = thread::scope(|scope| {
        // The write fails, harmlessly, when the process ends without reading.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code().unwrap_or(-1), out: text(output.stdout), err: text(output.stderr) }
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

/// A new directory that is removed when this value is dropped.
pub struct Scratch(pub PathBuf);

impl Scratch {
    pub fn new() -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("zdecomp-test-{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let path = env::temp_dir().join(name);
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    /// The path of `name` in the directory, as an argument.
    pub fn path(&self, name: &str) -> String {
        self.0.join(name).to_str().unwrap().to_owned()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}
