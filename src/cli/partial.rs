//! `--partial`: a run that is stopped prints the components that it has proven.
//!
//! The work cannot be asked to stop, so the thread that watches the limits prints them while the work goes on. It keeps
//! the lock until the process ends, so that a run that finishes just then cannot print a second answer.

use std::sync::Mutex;

use anyhow::{Result, ensure};

use super::args::Task;
use super::exit::{self, Code};
use super::options::Options;
use super::supervisor::{self, lock};
use crate::context::Context;
use crate::decompose::{Finding, Form, Harvest, Kind};
use crate::input::CallChoice;
use crate::output::{Answer, Components, Report};

/// Prints an incomplete report, given the exit code and the reason of the stop.
pub type Outlet = Box<dyn FnOnce(&Report, Code, &str) -> Result<()> + Send>;

/// A run whose components are being kept.
pub struct Watch {
    /// The report, as far as it is known before the work.
    pub report: Report,
    pub kind: Kind,
    pub form: Form,
    pub cx: Context,
    pub outlet: Outlet,
}

static WATCHED: Mutex<Option<(Watch, Harvest)>> = Mutex::new(None);

/// Refuses a command line whose answer cannot come in part.
pub fn check(task: &Task, options: &Options) -> Result<()> {
    ensure!(
        task.kind().is_some(),
        "--partial prints components, so it goes with primdec, minass, ass or equidim"
    );
    ensure!(
        task.component().is_none(),
        "components get their numbers when all are known, so --partial does not go with --component"
    );
    ensure!(
        options.shard.is_none(),
        "a shard proves no component, so --partial does not go with --shard"
    );
    ensure!(
        options.call != Some(CallChoice::All),
        "--partial is for one ideal: give --call a number"
    );
    Ok(())
}

/// From now on, a stop prints what [`note`] has been told.
pub fn begin(watch: Watch) {
    *lock(&WATCHED) = Some((watch, Harvest::default()));
    exit::defer_signals(true);
}

/// The listener of a watched run.
pub fn note(finding: &Finding) -> crate::Result<()> {
    if let Some((watch, harvest)) = &mut *lock(&WATCHED) {
        harvest.add(finding, watch.kind);
    }
    Ok(())
}

/// The work has ended. Its limits are lifted, since a stop while it is printed would lose more than one before.
pub fn end() {
    supervisor::disarm();
    *lock(&WATCHED) = None;
    exit::defer_signals(false);
}

/// Ends the process, after printing the components if a run is watched.
pub fn stop(code: Code, reason: &str) -> ! {
    let mut watched = lock(&WATCHED);
    let Some((watch, harvest)) = watched.take() else {
        exit::stop(code, &[reason])
    };
    let (listing, form) = harvest.listing(&watch.report.ideal.ring, watch.kind, watch.form);
    let count = listing.entries.len();
    let report = Report {
        proven: watch.cx.is_proven(),
        extent: listing.extent,
        answer: Answer::Components(Components {
            list: listing.entries,
            kind: watch.kind,
            form,
            selected: None,
            is_complete: false,
            special: None,
        }),
        ..watch.report
    };
    let remark = match (watch.outlet)(&report, code, reason) {
        Ok(()) if count == 1 => "; the answer is incomplete, with 1 component".into(),
        Ok(()) => format!("; the answer is incomplete, with {count} components"),
        Err(error) => format!("; the incomplete answer is lost: {error:#}"),
    };
    exit::stop(code, &[reason, &remark])
}
