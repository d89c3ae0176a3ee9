//! The rate and the peak memory of `zdecomp batch`.

use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::json;

/// Decomposes `count` ideals of degree 8 in three variables, every second one over Q.
pub fn measure(zdecomp: &Path, count: usize, threads: usize) -> Result<()> {
    let start = Instant::now();
    let mut command = Command::new(zdecomp);
    command
        .args(["batch", "--threads", &threads.to_string()])
        .stdin(Stdio::piped())
        .stdout(Stdio::null());
    let mut child = command.spawn()?;
    let mut jobs = BufWriter::new(child.stdin.take().context("the batch has no input")?);
    for id in 0..count {
        let (p, a, b, c) = ([0, 32003][id % 2], id % 97, id % 13, id % 7);
        let input =
            format!("ring r = {p},(x,y,z),dp; ideal I = x^2-{a}*y+1, y^2-x*z-{b}, z^2-{c}*x;");
        writeln!(
            jobs,
            "{}",
            json!({"id": id, "args": ["primdec"], "input": input})
        )?;
    }
    drop(jobs.into_inner()?);
    let peak = wait_for_peak_bytes(child)?;
    let rate = count as f64 / start.elapsed().as_secs_f64();
    println!(
        "{count} jobs, {rate:.0} a second; the largest process took {:.1} MB",
        peak / 1e6
    );
    Ok(())
}

/// The usage of all children would not do: under `cargo run` it includes the compiler's.
fn wait_for_peak_bytes(child: Child) -> Result<f64> {
    let mut status = -1;
    // SAFETY: all zeros is a valid `rusage`, and both pointers are to live values.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage);
        usage
    };
    ensure!(status == 0, "a job failed");
    Ok(usage.ru_maxrss as f64
        * if cfg!(target_vendor = "apple") {
            1.0
        } else {
            1024.0
        })
}
