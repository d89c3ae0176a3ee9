//! How each system is given a case, and timed.

use std::fmt;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use crate::cases::Case;

/// Singular and Macaulay2 get this many seconds to start, beside the limit.
const START_UP: f64 = 2.0;
/// No run is repeated once this many seconds are spent on it.
const REPEAT_SECONDS: f64 = 5.0;

#[derive(Clone, Copy)]
pub enum Time {
    Took(f64),
    Passed(f64),
    Failed,
    /// The system has no such command.
    Absent,
}

impl Time {
    pub fn seconds(&self) -> Option<f64> {
        if let Time::Took(seconds) | Time::Passed(seconds) = *self {
            Some(seconds)
        } else {
            None
        }
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Time::Took(seconds) => write!(f, "{seconds:.3}"),
            Time::Passed(limit) => write!(f, "> {limit}"),
            Time::Failed => f.write_str("failed"),
            Time::Absent => f.write_str("-"),
        }
    }
}

/// The arguments before the script's path, and the script.
type Invocation = Option<(String, String)>;

pub struct System {
    pub name: &'static str,
    program: PathBuf,
    invoke: fn(&Case, usize) -> Invocation,
    /// Whether the script prints `milliseconds N`.
    times_itself: bool,
}

impl System {
    /// zdecomp, and the peers on `PATH`.
    pub fn installed(binary: PathBuf) -> Vec<System> {
        let path = std::env::var_os("PATH").unwrap_or_default();
        let peer = |name, program: &str, invoke, times_itself| {
            let program = std::env::split_paths(&path)
                .map(|folder| folder.join(program))
                .find(|file| file.is_file())?;
            Some(System {
                name,
                program,
                invoke,
                times_itself,
            })
        };
        let all = [
            Some(System {
                name: "zdecomp",
                program: binary,
                invoke: zdecomp,
                times_itself: false,
            }),
            peer("Singular", "Singular", singular, true),
            peer("Macaulay2", "M2", macaulay2, true),
            peer("msolve", "msolve", msolve, false),
            peer("msolve -l 44", "msolve", msolve_probabilistic, false),
        ];
        all.into_iter().flatten().collect()
    }

    pub fn time(&self, case: &Case, threads: usize, limit: f64) -> Result<Time> {
        let Some((arguments, script)) = (self.invoke)(case, threads) else {
            return Ok(Time::Absent);
        };
        let input = std::env::temp_dir().join(format!("zdecomp-benchmark-{}", std::process::id()));
        fs::write(&input, script)?;
        let mut command = Command::new(&self.program);
        command
            .args(arguments.split(' '))
            .arg(&input)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let time = match self.times_itself {
            true => reported(&mut command, &input.with_extension("log"), limit),
            false => best_of_three(&mut command, limit),
        };
        fs::remove_file(input)?;
        time.with_context(|| format!("cannot run {}", self.name))
    }
}

fn run(command: &mut Command, limit: f64) -> Result<Time> {
    let start = Instant::now();
    let mut child = command.spawn()?;
    while start.elapsed().as_secs_f64() < limit {
        if let Some(status) = child.try_wait()? {
            return Ok(if status.success() {
                Time::Took(start.elapsed().as_secs_f64())
            } else {
                Time::Failed
            });
        }
        std::thread::sleep(Duration::from_micros(50) + start.elapsed() / 200);
    }
    child.kill()?;
    child.wait()?;
    Ok(Time::Passed(limit))
}

fn best_of_three(command: &mut Command, limit: f64) -> Result<Time> {
    let mut times = Vec::new();
    while times.len() < 3 && times.iter().sum::<f64>() < REPEAT_SECONDS {
        match run(command, limit)? {
            Time::Took(seconds) => times.push(seconds),
            other => return Ok(other),
        }
    }
    Ok(Time::Took(times.into_iter().fold(limit, f64::min)))
}

fn reported(command: &mut Command, log: &Path, limit: f64) -> Result<Time> {
    let whole = run(command.stdout(File::create(log)?), limit + START_UP)?;
    let printed = fs::read_to_string(log)?;
    fs::remove_file(log)?;
    // Singular marks an error with `?`, and goes on.
    let figure = printed
        .lines()
        .find_map(|line| line.strip_prefix("milliseconds ")?.parse::<f64>().ok());
    Ok(
        match (whole, figure.filter(|_| !printed.contains("   ? "))) {
            (Time::Passed(_), _) => Time::Passed(limit),
            (_, Some(milliseconds)) => Time::Took(milliseconds.max(1.0) / 1000.0),
            (_, None) => Time::Failed,
        },
    )
}

fn declarations(case: &Case) -> String {
    format!(
        "ring ZR = {},({}),dp;\nideal ZI = {};\n",
        case.characteristic, case.variables, case.generators
    )
}

fn zdecomp(case: &Case, threads: usize) -> Invocation {
    let command = case.command.replace("rur", "primdec --form rur");
    Some((
        format!("{command} --json --threads {threads}"),
        declarations(case),
    ))
}

fn call_for(case: &Case, calls: [&'static str; 4]) -> Option<&'static str> {
    ["gb", "radical", "minass", "primdec"]
        .iter()
        .position(|&command| command == case.command)
        .map(|i| calls[i])
}

fn singular(case: &Case, _threads: usize) -> Invocation {
    let call = call_for(case, ["std", "radical", "minAssGTZ", "primdecGTZ"])?;
    let timed = format!(
        "int ZT = rtimer; def ZA = {call}(ZI); \"milliseconds \" + string(rtimer - ZT); quit;"
    );
    let script = format!(
        "LIB \"primdec.lib\"; system(\"--ticks-per-sec\", 1000);\n{}{timed}",
        declarations(case)
    );
    Some(("-q --no-rc".into(), script))
}

fn macaulay2(case: &Case, _threads: usize) -> Invocation {
    let call = call_for(
        case,
        [
            "gens gb",
            "radical",
            "minimalPrimes",
            "primaryDecomposition",
        ],
    )?;
    let field = if case.characteristic == "0" {
        "QQ".into()
    } else {
        format!("ZZ/{}", case.characteristic)
    };
    let timed =
        format!("print(\"milliseconds \" | toString(1000 * first elapsedTiming({call} ZI)))");
    Some((
        "--script".into(),
        format!(
            "ZR = {field}[{}];\nZI = ideal({});\n{timed}",
            case.variables, case.generators
        ),
    ))
}

fn msolve(case: &Case, threads: usize) -> Invocation {
    let mode = [("gb", "-g 2"), ("rur", "-P 2")]
        .iter()
        .find(|mode| mode.0 == case.command)?
        .1;
    let characteristic: i32 = case.characteristic.parse().ok()?;
    Some((
        format!("{mode} -t {threads} -f"),
        format!(
            "{}\n{characteristic}\n{}\n",
            case.variables, case.generators
        ),
    ))
}

/// msolve's probabilistic linear algebra, which needs a large prime.
fn msolve_probabilistic(case: &Case, threads: usize) -> Invocation {
    let (arguments, script) = msolve(case, threads)?;
    (case.characteristic.parse::<i32>().ok()? > 1 << 15)
        .then(|| (format!("-l 44 {arguments}"), script))
}
