//! `--call all`: one answer for each call that the script makes.

use std::sync::Arc;

use anyhow::{Context as _, Result, ensure};

use super::destination::Destination;
use super::exit::Code;
use super::job::Job;
use super::options::{Format, Options};
use super::progress::Progress;
use super::say;
use crate::output::{Answer, Report, json, text};

/// Runs the job on the ideal of each call, and hands on each report. An error names the call that it belongs to.
pub fn reports(mut job: Job, mut take: impl FnMut(Report) -> Result<()>) -> Result<()> {
    loop {
        let call = job.input.call;
        take(match (job.run(), call) {
            (outcome, Some(number)) => outcome.with_context(|| format!("call {number}"))?,
            (outcome, None) => outcome?,
        })?;
        if !job.advance() {
            return Ok(());
        }
    }
}

/// Each answer is printed when it is found, but a file appears only when it has them all. The code is that of a
/// verdict `false` if any call has that verdict.
pub fn answer(
    job: Job,
    format: Format,
    destination: &Destination,
    progress: &Arc<Progress>,
    options: &Options,
) -> Result<Code> {
    ensure!(
        matches!(format, Format::Text | Format::Json),
        "a script holds the answer for one ideal: give --call a number, or use --format text or json"
    );
    let (mut code, mut waiting) = (Code::Done, Vec::new());
    let show_progress = || (!options.quiet).then(|| progress.show());
    show_progress();
    let outcome = reports(job, |report| {
        progress.hide();
        if matches!(report.answer, Answer::Verdict { holds: false, .. }) {
            code = Code::No;
        }
        lay_out(&report, format, &mut waiting)?;
        if !destination.is_atomic() {
            destination.write(|out| out.write_all(&std::mem::take(&mut waiting)))?;
        }
        show_progress();
        Ok(())
    });
    progress.hide();
    outcome?;
    destination.write(|out| out.write_all(&waiting))?;
    Ok(code)
}

fn lay_out(report: &Report, format: Format, out: &mut Vec<u8>) -> Result<()> {
    if format == Format::Json {
        return Ok(json::document(report, None).write_to(out)?);
    }
    let number = report.call.unwrap_or(1);
    for warning in &report.warnings {
        say(&format!("warning: call {number}: {warning}"));
    }
    let gap = if number == 1 { "" } else { "\n" };
    out.extend(format!("{gap}call {number}: ").bytes());
    if text::is_bare(report) {
        out.extend(format!("{}\n", text::heading(report)).bytes());
    }
    Ok(text::document(report, false).write_to(out)?)
}
