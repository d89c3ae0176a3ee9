//! The batch's side of a worker process: starts it, hands it a job, and replaces it when it is no longer fit.
//!
//! A job must fare as it would alone. So it is never charged with the memory or the processor time of earlier jobs,
//! and a worker that died before it took the job is replaced.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::fd::AsRawFd;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use super::exit::{self, Code, PREFIX};
use super::system_limits;
use super::worker::{self, Reply};

/// A worker is replaced after a job this long, so that the memory it kept is not charged to the next one. Under
/// `ulimit -t` it is replaced at this age, which bounds the processor time that a job inherits. A start takes 2 ms.
const LONG_JOB: Duration = Duration::from_millis(30);

/// The place of one worker, which is started when a job needs it.
pub struct Slot {
    worker: Option<Worker>,
    has_time_limit: bool,
    answers_to_standard_output: bool,
}

struct Worker {
    process: Child,
    replies: BufReader<ChildStdout>,
    started: Instant,
}

/// The end of a worker that gave no reply.
struct Death {
    had_taken_job: bool,
    /// A worker that was killed has none.
    code: Option<i32>,
    last_words: Vec<u8>,
}

impl Slot {
    pub fn new(answers_to_standard_output: bool) -> Self {
        Self {
            worker: None,
            has_time_limit: system_limits::limits_processor_time(),
            answers_to_standard_output,
        }
    }

    /// Has a worker do `job`, which is one line.
    pub fn ask(&mut self, job: &[u8]) -> Reply {
        let is_fit = |worker: &Worker| !self.has_time_limit || worker.started.elapsed() < LONG_JOB;
        let mut idle = self.worker.take().filter(is_fit);
        loop {
            let is_new = idle.is_none();
            let mut worker = match idle.take().map_or_else(Worker::start, Ok) {
                Ok(worker) => worker,
                Err(error) => {
                    let message = format!("cannot start a worker: {error}");
                    return Reply::failure(job, Code::Limit as i32, &message);
                }
            };
            let start = Instant::now();
            match worker.exchange(job, self.answers_to_standard_output) {
                Ok(reply) => {
                    self.worker = (start.elapsed() < LONG_JOB).then_some(worker);
                    return reply;
                }
                Err(death) if is_new || death.had_taken_job => return death.reply(job),
                Err(_died_while_idle) => {}
            }
        }
    }
}

impl Death {
    fn reply(&self, job: &[u8]) -> Reply {
        let Some(code) = self.code else {
            let message =
                "the job's process was killed, perhaps for lack of memory or of processor time";
            return Reply::failure(job, Code::Limit as i32, message);
        };
        let said = String::from_utf8_lossy(&self.last_words);
        Reply::failure(job, code, said.strip_prefix(PREFIX).unwrap_or(&said).trim())
    }
}

impl Worker {
    /// Starts this program again with the same arguments, which hold the defaults for all jobs.
    fn start() -> io::Result<Self> {
        // If an upgrade has replaced the file during the batch, Linux still has the running program under /proc.
        let program = Some(std::env::current_exe()?).filter(|path| path.exists());
        let mut process = Command::new(program.unwrap_or_else(|| "/proc/self/exe".into()))
            .args(std::env::args_os().skip(1))
            .env(worker::MARK, "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let replies = process.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?;
        Ok(Self {
            process,
            replies: BufReader::new(replies),
            started: Instant::now(),
        })
    }

    fn exchange(&mut self, job: &[u8], watch_reader: bool) -> Result<Reply, Death> {
        // If the worker dies, these calls fail and the reply is incomplete, which is how its death shows.
        if let Some(input) = &mut self.process.stdin {
            let _ = input.write_all(job);
        }
        let first = self.replies.fill_buf().unwrap_or_default();
        let had_taken_job = first.starts_with(worker::RECEIPT);
        if had_taken_job {
            self.replies.consume(worker::RECEIPT.len());
        }
        if watch_reader && self.replies.buffer().is_empty() {
            self.leave_if_reader_goes();
        }
        let mut line = Vec::new();
        let _ = self.replies.read_until(b'\n', &mut line);
        Reply::decode(line).map_err(|mut last_words| {
            let _ = self.replies.read_to_end(&mut last_words);
            Death {
                had_taken_job,
                code: self.process.wait().ok().and_then(|status| status.code()),
                last_words,
            }
        })
    }

    /// Waits for the worker to speak. If the reader of the batch's answers closes its pipe first, the batch ends, and
    /// its workers follow it. Otherwise a program that was killed would leave its job running for hours.
    fn leave_if_reader_goes(&self) {
        let watch = |fd, events| libc::pollfd {
            fd,
            events,
            revents: 0,
        };
        let mut watched = [
            watch(self.replies.get_ref().as_raw_fd(), libc::POLLIN),
            watch(libc::STDOUT_FILENO, 0),
        ];
        // SAFETY: pointer and length are those of a live array.
        unsafe { libc::poll(watched.as_mut_ptr(), watched.len() as libc::nfds_t, -1) };
        let [_, output] = watched;
        if output.revents & libc::POLLERR != 0 {
            exit::leave(Code::Done);
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // `wait` closes the worker's input, at the end of which it exits.
        let _ = self.process.wait();
    }
}
