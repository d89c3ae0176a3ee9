//! `zdecomp batch`: JSON Lines in and out, in input order.
//!
//! A job can be stopped inside FLINT or GMP only by ending its process, so jobs run in worker processes, which are
//! reused while they last. One thread serves each worker. Answers that are ahead of their turn wait in a bounded
//! window, so memory does not grow with the number of jobs.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};

use super::destination::Destination;
use super::exit::{Code, PREFIX};
use super::options::{Format, Options};
use super::supervisor::lock;
use super::worker::{self, Reply};

/// How many bytes of answers may wait for a slow job before the other workers pause.
const WINDOW_BYTES: usize = 16 << 20;
/// The longest line that is read: the limit on input, with room for escapes.
const MAX_LINE_BYTES: u64 = 256 << 20;
/// A worker is replaced after a job this long, so that the memory it kept is not charged to the next one.
const LONG_JOB: Duration = Duration::from_millis(30);

struct Jobs<'a> {
    lines: &'a mut (dyn BufRead + Send),
    taken: usize,
}

struct Answers<'a> {
    out: &'a mut (dyn Write + Send),
    written: usize,
    waiting: BTreeMap<usize, Vec<u8>>,
    waiting_bytes: usize,
    all_succeeded: bool,
    broken: bool,
}

struct Batch<'a> {
    jobs: Mutex<Jobs<'a>>,
    answers: Mutex<Answers<'a>>,
    progressed: Condvar,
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
    Destination::new(options.output.as_deref())?.write(|out| {
        run_all(&mut lines, out, workers).map(|succeeded| all_succeeded = succeeded)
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
) -> io::Result<bool> {
    let answers = Answers {
        out,
        written: 0,
        waiting: BTreeMap::new(),
        waiting_bytes: 0,
        all_succeeded: true,
        broken: false,
    };
    let batch = Batch {
        jobs: Mutex::new(Jobs { lines, taken: 0 }),
        answers: Mutex::new(answers),
        progressed: Condvar::new(),
    };
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..workers)
            .map(|_| scope.spawn(|| batch.serve()))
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
            lock(&self.answers).broken = true;
            self.progressed.notify_all();
        }
        outcome
    }

    fn serve_until_done(&self) -> io::Result<()> {
        let mut worker = None;
        while let Some((number, line)) = self.next_job()? {
            let reply = match line {
                Some(line) => ask(&mut worker, &line),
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

    /// The next line that is not blank, with its number among those. A line that is too long is `None`.
    fn next_job(&self) -> io::Result<Option<(usize, Option<Vec<u8>>)>> {
        let crowded =
            |answers: &mut Answers| answers.waiting_bytes > WINDOW_BYTES && !answers.broken;
        if self
            .progressed
            .wait_while(lock(&self.answers), crowded)
            .unwrap_or_else(PoisonError::into_inner)
            .broken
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
                return Ok(Some((
                    jobs.taken - 1,
                    (!cut).then(|| [line, b"\n"].concat()),
                )));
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

/// Has the worker in `slot`, or a new one, do `job`. The slot is left empty unless the worker is fit for more.
fn ask(slot: &mut Option<Worker>, job: &[u8]) -> Reply {
    let mut worker = match slot.take().map_or_else(Worker::start, Ok) {
        Ok(worker) => worker,
        Err(error) => {
            return Reply::failure(
                job,
                Code::Limit as i32,
                &format!("cannot start a worker: {error}"),
            );
        }
    };
    let start = Instant::now();
    match worker.exchange(job) {
        Ok(reply) => {
            *slot = (start.elapsed() < LONG_JOB).then_some(worker);
            reply
        }
        Err(last_words) => match worker.process.wait().ok().and_then(|status| status.code()) {
            Some(code) => {
                let message = String::from_utf8_lossy(&last_words);
                Reply::failure(
                    job,
                    code,
                    message.strip_prefix(PREFIX).unwrap_or(&message).trim(),
                )
            }
            None => Reply::failure(
                job,
                Code::Limit as i32,
                "the job's process was killed, perhaps for lack of memory",
            ),
        },
    }
}

struct Worker {
    process: Child,
}

impl Worker {
    /// Starts this program again with the same arguments, which hold the defaults for all jobs.
    fn start() -> io::Result<Self> {
        // If an upgrade has replaced the file during the batch, Linux still has the running program under /proc.
        let program = Some(std::env::current_exe()?).filter(|path| path.exists());
        let mut command = Command::new(program.unwrap_or_else(|| "/proc/self/exe".into()));
        command
            .args(std::env::args_os().skip(1))
            .env(worker::MARK, "1");
        Ok(Self {
            process: command
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .spawn()?,
        })
    }

    /// The reply to `job`, or what the worker said as it died.
    fn exchange(&mut self, job: &[u8]) -> Result<Reply, Vec<u8>> {
        let (Some(input), Some(output)) = (&mut self.process.stdin, &mut self.process.stdout)
        else {
            return Err(Vec::new());
        };
        // If the worker dies, these calls fail and the reply is incomplete. It says nothing after a complete reply, so
        // the reader's buffer may go.
        let _ = input.write_all(job);
        let (mut output, mut line) = (BufReader::new(output), Vec::new());
        let _ = output.read_until(b'\n', &mut line);
        Reply::decode(line).map_err(|mut said| {
            let _ = output.read_to_end(&mut said);
            said
        })
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // `wait` closes the worker's input, at the end of which it exits.
        let _ = self.process.wait();
    }
}
