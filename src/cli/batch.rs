//! `zdecomp batch`: JSON Lines in and out, in input order.
//!
//! A job can be stopped inside FLINT or GMP only by ending its process, so jobs run in worker processes, which are
//! reused while they last. One thread serves each worker. Answers that are ahead of their turn wait in a bounded
//! window, so memory does not grow with the number of jobs.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;

use anyhow::{Context, ensure};

use super::destination::Destination;
use super::exit::Code;
use super::options::{Format, Options};
use super::supervisor::{self, lock};
use super::worker::Reply;
use super::worker_process::Slot;

/// How many bytes of answers may wait for a slow job before the other workers pause.
const WINDOW_BYTES: usize = 16 << 20;
/// The longest line that is read: the limit on input, with room for escapes.
const MAX_LINE_BYTES: u64 = 256 << 20;

struct Jobs<'a> {
    lines: &'a mut (dyn BufRead + Send),
    taken: usize,
}

/// A line that is not blank.
struct Job {
    /// Its place among such lines, from 0.
    number: usize,
    /// It ends with a line end. A line that is too long has no text.
    text: Option<Vec<u8>>,
}

struct Answers<'a> {
    out: &'a mut (dyn Write + Send),
    written: usize,
    /// The answers that are ahead of their turn, by the numbers of their jobs.
    waiting: BTreeMap<usize, Vec<u8>>,
    waiting_bytes: usize,
    all_succeeded: bool,
    /// Whether a read or a write has failed, after which no job is taken.
    is_broken: bool,
}

struct Batch<'a> {
    jobs: Mutex<Jobs<'a>>,
    answers: Mutex<Answers<'a>>,
    progressed: Condvar,
    answers_to_standard_output: bool,
}

/// Runs the jobs in `file`, or on standard input, on `workers` processes.
pub fn run(file: Option<&Path>, options: &Options, workers: usize) -> anyhow::Result<Code> {
    ensure!(
        options.format().is_none_or(|format| format == Format::Json),
        "the format of a batch is always JSON"
    );
    ensure!(
        options.shard.is_none(),
        "a batch has no --shard: split its file, as `split -n l/I/N` does"
    );
    ensure!(
        options.checkpoint.is_none(),
        "a checkpoint directory serves one input: give --checkpoint in a job's `args`"
    );
    let mut lines: Box<dyn BufRead + Send> = match file.filter(|&file| file != Path::new("-")) {
        None => Box::new(BufReader::new(io::stdin())),
        Some(file) => {
            let opened = File::open(file)
                .map(BufReader::new)
                .and_then(|mut lines| lines.fill_buf().map(drop).map(|()| lines));
            Box::new(opened.with_context(|| format!("cannot read {}", file.display()))?)
        }
    };
    let mut all_succeeded = true;
    let destination = Destination::new(options.output.as_deref())?;
    let is_standard = matches!(destination, Destination::StandardOutput);
    destination.write(|out| {
        run_all(&mut lines, out, workers, is_standard).map(|succeeded| all_succeeded = succeeded)
    })?;
    Ok(if all_succeeded {
        Code::Done
    } else {
        Code::BadInput
    })
}

/// Returns whether all jobs succeeded.
fn run_all(
    lines: &mut (dyn BufRead + Send),
    out: &mut (dyn Write + Send),
    workers: usize,
    answers_to_standard_output: bool,
) -> io::Result<bool> {
    let answers = Answers {
        out,
        written: 0,
        waiting: BTreeMap::new(),
        waiting_bytes: 0,
        all_succeeded: true,
        is_broken: false,
    };
    let batch = Batch {
        jobs: Mutex::new(Jobs { lines, taken: 0 }),
        answers: Mutex::new(answers),
        progressed: Condvar::new(),
        answers_to_standard_output,
    };
    thread::scope(|scope| {
        let threads: Vec<_> = (0..workers)
            .map(|_| thread::Builder::new().spawn_scoped(scope, || batch.serve()))
            .map(|started| started.unwrap_or_else(|error| supervisor::no_thread(&error)))
            .collect();
        threads
            .into_iter()
            .try_for_each(|thread| thread.join().unwrap_or(Ok(())))
    })?;
    Ok(lock(&batch.answers).all_succeeded)
}

impl Batch<'_> {
    fn serve(&self) -> io::Result<()> {
        let outcome = self.serve_until_done();
        if outcome.is_err() {
            lock(&self.answers).is_broken = true;
            self.progressed.notify_all();
        }
        outcome
    }

    fn serve_until_done(&self) -> io::Result<()> {
        let mut slot = Slot::new(self.answers_to_standard_output);
        while let Some(Job { number, text }) = self.next_job()? {
            let reply = match text {
                Some(text) => slot.ask(&text),
                None => Reply::failure(
                    b"",
                    Code::BadInput as i32,
                    "the line is too long; use `file` for a large input",
                ),
            };
            self.deliver(number, reply)?;
        }
        Ok(())
    }

    /// Waits until the window has room, and takes the next job.
    fn next_job(&self) -> io::Result<Option<Job>> {
        let crowded =
            |answers: &mut Answers| answers.waiting_bytes > WINDOW_BYTES && !answers.is_broken;
        if self
            .progressed
            .wait_while(lock(&self.answers), crowded)
            .unwrap_or_else(PoisonError::into_inner)
            .is_broken
        {
            return Ok(None);
        }
        let mut jobs = lock(&self.jobs);
        loop {
            let mut line = Vec::new();
            let length = jobs
                .lines
                .take(MAX_LINE_BYTES)
                .read_until(b'\n', &mut line)? as u64;
            if length == 0 {
                return Ok(None);
            }
            let cut = length == MAX_LINE_BYTES && !line.ends_with(b"\n");
            if cut {
                jobs.lines.skip_until(b'\n')?;
            }
            let line = line
                .strip_prefix("\u{feff}".as_bytes())
                .unwrap_or(&line)
                .trim_ascii();
            if !line.is_empty() {
                jobs.taken += 1;
                return Ok(Some(Job {
                    number: jobs.taken - 1,
                    text: (!cut).then(|| [line, b"\n"].concat()),
                }));
            }
        }
    }

    fn deliver(&self, number: usize, reply: Reply) -> io::Result<()> {
        let answers = &mut *lock(&self.answers);
        answers.all_succeeded &= reply.succeeded;
        answers.waiting_bytes += reply.line.len();
        answers.waiting.insert(number, reply.line);
        while let Some(line) = answers.waiting.remove(&answers.written) {
            answers.out.write_all(&line)?;
            answers.written += 1;
            answers.waiting_bytes -= line.len();
        }
        self.progressed.notify_all();
        // A program at the other end may wait for this answer before it sends the next job.
        answers.out.flush()
    }
}
