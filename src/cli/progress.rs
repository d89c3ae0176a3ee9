//! What a run shows on standard error while it works: the steps of `--explain`, and a progress bar.

use std::io::{self, IsTerminal};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::exit::PROGRESS_SHOWN;
use super::supervisor::lock;
use crate::context::{Observer, Stage};

const DELAY: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(100);

enum Bar {
    Waiting,
    Shown(ProgressBar),
    Gone,
}

pub struct Progress {
    start: Instant,
    explains: bool,
    /// The stage, the work done in it, and its total. Only the drawing thread formats them.
    latest: Mutex<(&'static str, u64, Option<u64>)>,
    bar: Mutex<Bar>,
}

impl Progress {
    pub fn new(explains: bool) -> Self {
        Self {
            start: Instant::now(),
            explains,
            latest: Mutex::new(("working", 0, None)),
            bar: Mutex::new(Bar::Waiting),
        }
    }

    /// Shows a bar if standard error is a terminal and the run lasts.
    pub fn show(self: &Arc<Self>) {
        if io::stderr().is_terminal() {
            let progress = self.clone();
            // Without a thread to spare there is no bar.
            let _ = thread::Builder::new().spawn(move || {
                thread::sleep(DELAY);
                while progress.draw() {
                    thread::sleep(REDRAW);
                }
            });
        }
    }

    pub fn hide(&self) {
        if let Bar::Shown(bar) = std::mem::replace(&mut *lock(&self.bar), Bar::Gone) {
            bar.finish_and_clear();
            PROGRESS_SHOWN.store(false, SeqCst);
        }
    }

    /// Returns whether the bar is still wanted.
    fn draw(&self) -> bool {
        let mut state = lock(&self.bar);
        if matches!(*state, Bar::Waiting) {
            *state = Bar::Shown(ProgressBar::no_length().with_elapsed(self.start.elapsed()));
            PROGRESS_SHOWN.store(true, SeqCst);
        }
        let Bar::Shown(bar) = &*state else {
            return false;
        };
        let (stage, done, total) = *lock(&self.latest);
        let template = match (done, total) {
            (_, Some(_)) => "{spinner} {elapsed_precise} {prefix} [{wide_bar}] {pos}/{len}",
            (0, None) => "{spinner} {elapsed_precise} {prefix}",
            (_, None) => "{spinner} {elapsed_precise} {prefix}: {pos}",
        };
        bar.set_style(
            ProgressStyle::with_template(template)
                .expect("the template is valid")
                .progress_chars("=> "),
        );
        bar.update(|drawn| {
            drawn.set_len(total.unwrap_or(done));
            drawn.set_pos(done);
        });
        bar.set_prefix(stage);
        true
    }
}

impl Observer for Progress {
    fn explains(&self) -> bool {
        self.explains
    }

    fn explain(&self, line: &str) {
        let line = format!("[{:8.3} s] {line}", self.start.elapsed().as_secs_f64());
        match &*lock(&self.bar) {
            Bar::Shown(bar) => bar.suspend(|| super::say(&line)),
            _ => super::say(&line),
        }
    }

    fn stage(&self, Stage { name, open, found }: Stage) {
        if self.explains {
            self.explain(&format!("{name}: {open} open, {found} found"));
        }
    }

    fn progress(&self, stage: &'static str, done: u64, total: Option<u64>) {
        if let Ok(mut latest) = self.latest.try_lock() {
            *latest = (stage, done, total);
        }
    }
}
