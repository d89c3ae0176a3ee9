//! Runs and times a system on a case.

use std::fmt;
use std::fs::{self, File};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use crate::cases::Case;
use crate::strategies::{self, Strategy};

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
    pub fn is_finished(&self) -> bool {
        matches!(self, Time::Took(_))
    }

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

/// The best that a system did on a case.
pub struct Outcome {
    pub time: Time,
    /// The strategy that won, if there was a choice.
    pub strategy: Option<&'static str>,
    /// The length of what the system printed.
    pub bytes: u64,
}

pub struct System {
    pub name: &'static str,
    program: PathBuf,
    strategies: fn(&Case, usize) -> Vec<Strategy>,
    /// Whether the script prints `milliseconds N`.
    times_itself: bool,
}

impl System {
    /// zdecomp, and the peers on `PATH`.
    pub fn installed(binary: PathBuf) -> Vec<System> {
        let path = std::env::var_os("PATH").unwrap_or_default();
        let peer = |name, program: &str, strategies, times_itself| {
            let program = std::env::split_paths(&path)
                .map(|folder| folder.join(program))
                .find(|file| file.is_file())?;
            Some(System {
                name,
                program,
                strategies,
                times_itself,
            })
        };
        let all = [
            Some(System {
                name: "zdecomp",
                program: binary,
                strategies: strategies::zdecomp,
                times_itself: false,
            }),
            peer("Singular", "Singular", strategies::singular, true),
            peer("Macaulay2", "M2", strategies::macaulay2, true),
            peer("msolve", "msolve", strategies::msolve, false),
            peer(
                "msolve -l 44",
                "msolve",
                strategies::msolve_probabilistic,
                false,
            ),
        ];
        all.into_iter().flatten().collect()
    }

    /// Tries each strategy. Once one has finished, its time is the limit for the others.
    pub fn race(&self, case: &Case, threads: usize, limit: f64) -> Result<Outcome> {
        let strategies = (self.strategies)(case, threads);
        let mut best = Outcome {
            time: Time::Absent,
            strategy: None,
            bytes: 0,
        };
        for strategy in &strategies {
            let limit = best.time.seconds().unwrap_or(limit);
            let (time, bytes) = self
                .time(strategy, limit)
                .with_context(|| format!("cannot run {}", self.name))?;
            let is_better = match (time, best.time) {
                (Time::Took(new), Time::Took(old)) => new < old,
                (Time::Took(_), _) | (Time::Passed(_), Time::Failed) | (_, Time::Absent) => true,
                _ => false,
            };
            if is_better {
                let has_won = matches!(time, Time::Took(_)) && strategies.len() > 1;
                best = Outcome {
                    time,
                    strategy: has_won.then_some(strategy.name),
                    bytes,
                };
            }
        }
        Ok(best)
    }

    /// The time of one strategy, and the length of its output.
    fn time(&self, strategy: &Strategy, limit: f64) -> Result<(Time, u64)> {
        let folder = tempfile::tempdir()?;
        let (input, output) = (folder.path().join("script"), folder.path().join("output"));
        fs::write(&input, &strategy.script)?;
        let mut command = Command::new(&self.program);
        command
            .args(strategy.arguments.split(' '))
            .arg(&input)
            .stdin(Stdio::null())
            .stderr(Stdio::null());
        confine(&mut command, limit);
        let time = match self.times_itself {
            true => reported(&mut command, &output, limit)?,
            false => best_of_three(&mut command, &output, limit)?,
        };
        Ok((time, fs::metadata(output)?.len()))
    }
}

/// Gives a run a process group, so that the processes which Singular forks can be ended with it. Ctrl-C then misses the
/// group, so a limit on processor time, which no run within `limit` can reach, ends what an interrupted benchmark leaves.
fn confine(command: &mut Command, limit: f64) {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let seconds = ((limit + START_UP) * cores as f64).ceil() as libc::rlim_t + 1;
    let bound = libc::rlimit {
        rlim_cur: seconds,
        rlim_max: seconds,
    };
    // SAFETY: `setrlimit` is async-signal-safe. It fails only if a lower limit is in force already.
    unsafe {
        command.process_group(0).pre_exec(move || {
            libc::setrlimit(libc::RLIMIT_CPU, &bound);
            Ok(())
        })
    };
}

fn run(command: &mut Command, output: &Path, limit: f64) -> Result<Time> {
    command.stdout(File::create(output)?);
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
    // SAFETY: `kill` has no precondition, and the group is that of our child, which has not been waited for.
    unsafe { libc::kill(-(child.id() as libc::pid_t), libc::SIGKILL) };
    child.wait()?;
    Ok(Time::Passed(limit))
}

fn best_of_three(command: &mut Command, output: &Path, limit: f64) -> Result<Time> {
    let mut times = Vec::new();
    while times.len() < 3 && times.iter().sum::<f64>() < REPEAT_SECONDS {
        match run(command, output, limit)? {
            Time::Took(seconds) => times.push(seconds),
            other => return Ok(other),
        }
    }
    Ok(Time::Took(times.into_iter().fold(limit, f64::min)))
}

fn reported(command: &mut Command, log: &Path, limit: f64) -> Result<Time> {
    let whole = run(command, log, limit + START_UP)?;
    let printed = fs::read_to_string(log)?;
    // Singular marks an error with `?`, and goes on.
    let figure = printed
        .lines()
        .find_map(|line| line.strip_prefix("milliseconds ")?.parse::<f64>().ok());
    Ok(
        match (whole, figure.filter(|_| !printed.contains("   ? "))) {
            (Time::Passed(_), _) => Time::Passed(limit),
            (_, Some(milliseconds)) if milliseconds > 1000.0 * limit => Time::Passed(limit),
            (_, Some(milliseconds)) => Time::Took(milliseconds.max(1.0) / 1000.0),
            (_, None) => Time::Failed,
        },
    )
}
