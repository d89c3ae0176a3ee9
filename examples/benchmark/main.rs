//! Times zdecomp beside whichever of Singular, Macaulay2 and msolve are on `PATH`, and prints a Markdown table.
//!
//! `cargo build --release && cargo run --release --example benchmark -- --chart benchmark.svg`

mod batch;
mod cases;
mod chart;
mod hosts;
mod systems;

use std::num::NonZero;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Parser;

use cases::Case;
use systems::{System, Time};

/// Times zdecomp beside the peers that are installed.
///
/// zdecomp and msolve are timed as whole processes, with their output, best of up to three runs. Singular and
/// Macaulay2 are timed inside, once, without start-up or printing. All get the order dp. zdecomp proves its answers.
#[derive(Parser)]
struct Settings {
    /// Each is COMMAND:FAMILY-N:CHARACTERISTIC or COMMAND:FILE. The commands are gb, rur, radical, minass and
    /// primdec; the families are cyclic, eco, katsura, noon, reimer and minors
    #[arg(default_values = cases::STANDARD)]
    cases: Vec<String>,
    /// The binary to time [default: the one in Cargo's target directory]
    #[arg(long)]
    zdecomp: Option<PathBuf>,
    /// Seconds for one run
    #[arg(long, default_value_t = 20.0)]
    limit: f64,
    /// Threads for zdecomp and msolve [default: one for each core]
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
    let cases: Vec<Case> = settings
        .cases
        .iter()
        .map(|text| Case::parse(text))
        .collect::<Result<_>>()?;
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
        "| case | {} | best peer / zdecomp |\n|---|{}",
        names.join(" | "),
        "--:|".repeat(names.len() + 1)
    );
    let mut rows = Vec::new();
    for case in cases {
        let times = systems
            .iter()
            .map(|system| system.time(&case, threads, settings.limit));
        let row = Row {
            times: times.collect::<Result<_>>()?,
            label: case.label,
        };
        let cells: Vec<String> = row.times.iter().map(Time::to_string).collect();
        println!(
            "| {} | {} | {} |",
            row.label,
            cells.join(" | "),
            ratio(&row.times).unwrap_or("-".into())
        );
        rows.push(row);
    }
    if let Some(path) = settings.chart {
        std::fs::write(&path, chart::draw(&names, &rows))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

/// A peer that passed the limit counts as the limit, and the ratio is then a lower bound.
fn ratio(times: &[Time]) -> Option<String> {
    let [Time::Took(ours), peers @ ..] = times else {
        return None;
    };
    let best = peers
        .iter()
        .filter_map(Time::seconds)
        .min_by(f64::total_cmp)?;
    let bound = if peers.iter().any(|time| matches!(time, Time::Took(_))) {
        ""
    } else {
        "> "
    };
    Some(format!("{bound}{:.1}", best / ours))
}
