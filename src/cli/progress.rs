//! What a run shows on standard error while it works: the steps of `--explain`, and a progress bar.

use std::io::{self, IsTerminal};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::exit::{self, PROGRESS_SHOWN};
use super::supervisor::lock;
use crate::context::{Observer, Stage};

const DELAY: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(100);

/// `--explain` repeats a stage no sooner than this, unless its open branches have halved.
const REPEAT: Duration = Duration::from_secs(1);

/// Where the run was last heard of. Only the drawing thread formats it.
#[derive(Clone, Copy)]
enum News {
    Step {
        name: &'static str,
        done: u64,
        total: Option<u64>,
    },
    Stage(Stage),
}

enum Bar {
    Waiting,
    Shown(ProgressBar),
    Gone,
}

pub struct Progress {
    start: Instant,
    explains: bool,
    latest: Mutex<News>,
    /// The last stage that `--explain` named, and when.
    explained: Mutex<Option<(Stage, Duration)>>,
    bar: Mutex<Bar>,
}

impl Progress {
    pub fn new(explains: bool) -> Self {
        Self {
            start: Instant::now(),
            explains,
            latest: Mutex::new(News::Step {
                name: "working",
                done: 0,
                total: None,
            }),
            explained: Mutex::new(None),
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
        let (stage, done, total) = match *lock(&self.latest) {
            News::Step { name, done, total } => (name.to_owned(), done, total),
            News::Stage(stage) => (describe(stage), 0, None),
        };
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

fn describe(Stage { name, open, found }: Stage) -> String {
    format!("{name}: {open} open, {found} found")
}

/// Whether a stage is worth a line, given the last one that had a line and the time since.
fn is_news(stage: Stage, last: Stage, since: Duration) -> bool {
    stage != last && (stage.name != last.name || since >= REPEAT || 2 * stage.open <= last.open)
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

    fn stage(&self, stage: Stage) {
        exit::note_components(stage.found);
        *lock(&self.latest) = News::Stage(stage);
        if self.explains {
            let (mut explained, now) = (lock(&self.explained), self.start.elapsed());
            if explained.is_none_or(|(last, then)| is_news(stage, last, now - then)) {
                *explained = Some((stage, now));
                self.explain(&describe(stage));
            }
        }
    }

    fn progress(&self, name: &'static str, done: u64, total: Option<u64>) {
        if let Ok(mut latest) = self.latest.try_lock() {
            *latest = News::Step { name, done, total };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stage_is_repeated_when_it_has_halved_or_lasted() {
        let stage = |name, open| Stage {
            name,
            open,
            found: 0,
        };
        let (last, soon) = (stage("splitting", 100), REPEAT / 10);
        assert!(!is_news(stage("splitting", 99), last, soon));
        assert!(!is_news(last, last, 2 * REPEAT));
        assert!(is_news(stage("splitting", 99), last, REPEAT));
        assert!(is_news(stage("splitting", 50), last, soon));
        assert!(is_news(stage("contracting", 100), last, soon));
    }
}
