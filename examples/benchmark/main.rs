//! Times zdecomp beside whichever of Singular, Macaulay2 and msolve are on `PATH`, and prints a Markdown table.
//!
//! `cargo build --release && cargo run --release --example benchmark -- --chart benchmark.svg`

mod batch;
mod cases;
mod chart;
mod families;
mod hosts;
mod strategies;
mod summary;
mod systems;

use std::num::NonZero;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Parser;

use systems::{Outcome, System, Time};

/// Times zdecomp beside the peers that are installed.
///
/// zdecomp and msolve are timed as whole processes, with their output, best of up to three runs. Singular and
/// Macaulay2 are timed inside, once, without start-up or printing, by each of their strategies, and the best one
/// counts. All get the order dp. zdecomp proves its answers.
#[derive(Parser)]
struct Settings {
    /// Each is a suite, COMMAND:FAMILY-N:CHARACTERISTIC or COMMAND:FILE. The suites are standard, parameters, ass, equidim,
    /// absolute, integers and tiny. The commands are gb, rur, radical, minass, primdec, ass, equidim and absolute. The
    /// families are cyclic, eco, katsura, noon, reimer, minors, conjugates and mixed; FAMILY-N+M has M parameters, and
    /// the characteristic ZZ stands for the integers
    #[arg(default_value = "standard")]
    cases: Vec<String>,
    /// The binary to time [default: the one in Cargo's target directory]
    #[arg(long)]
    zdecomp: Option<PathBuf>,
    /// Seconds for one run
    #[arg(long, default_value_t = 20.0)]
    limit: f64,
    /// A second mean is taken over the cases for which every peer needs more seconds than these
    #[arg(long, default_value_t = 0.2)]
    slow: f64,
    /// Threads for zdecomp, msolve and Singular's modular methods [default: one for each core]
    #[arg(long)]
    threads: Option<NonZero<usize>>,
    /// Also draw the times into this SVG file
    #[arg(long)]
    chart: Option<PathBuf>,
    /// In place of the cases, time `zdecomp batch` on this many small ideals
    #[arg(long, value_name = "JOBS")]
    batch: Option<usize>,
    /// In place of the cases, time this many calls on small ideals inside Macaulay2, Singular and Python
    #[arg(long, value_name = "CALLS")]
    hosts: Option<NonZero<usize>>,
}

/// The times of one case, zdecomp's first.
struct Row {
    label: String,
    times: Vec<Time>,
}

fn main() -> Result<()> {
    let settings = Settings::parse();
    let suites = settings.cases.iter().map(|text| cases::parse(text));
    let suites = suites.collect::<Result<Vec<_>>>()?;
    let built = std::env::current_exe()?.with_file_name("../zdecomp");
    let zdecomp = settings.zdecomp.unwrap_or(built);
    ensure!(
        zdecomp.is_file(),
        "{} is missing; run `cargo build --release`",
        zdecomp.display()
    );
    let threads = settings
        .threads
        .map_or_else(std::thread::available_parallelism, Ok)?
        .get();
    if let Some(count) = settings.batch {
        return batch::measure(&zdecomp, count, threads);
    }
    if let Some(count) = settings.hosts {
        return hosts::measure(&zdecomp, count.get());
    }
    let systems = System::installed(zdecomp);

    let names: Vec<&str> = systems.iter().map(|system| system.name).collect();
    println!(
        "| case | {} | best peer / zdecomp | answer, kB |\n|---|{}",
        names.join(" | "),
        "--:|".repeat(names.len() + 2)
    );
    let mut rows = Vec::new();
    for case in suites.into_iter().flatten() {
        let race = |system: &System| system.race(&case, threads, settings.limit);
        let outcomes = systems.iter().map(race).collect::<Result<Vec<_>>>()?;
        let row = Row {
            times: outcomes.iter().map(|outcome| outcome.time).collect(),
            label: case.label,
        };
        let cells: Vec<String> = outcomes.iter().map(cell).collect();
        let ours = &outcomes[0];
        println!(
            "| {} | {} | {} | {} |",
            row.label,
            cells.join(" | "),
            summary::ratio(&row.times).map_or("-".into(), |ratio| ratio.to_string()),
            if ours.time.is_finished() {
                format!("{:.1}", ours.bytes as f64 / 1000.0)
            } else {
                "-".into()
            }
        );
        rows.push(row);
    }
    summary::print(&names, &rows, settings.slow);
    if let Some(path) = settings.chart {
        std::fs::write(&path, chart::draw(&names, &rows))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

fn cell(outcome: &Outcome) -> String {
    match outcome.strategy {
        Some(strategy) => format!("{} ({strategy})", outcome.time),
        None => outcome.time.to_string(),
    }
}
