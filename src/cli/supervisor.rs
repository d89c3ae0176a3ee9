//! Runs the work in a pool of threads with deep stacks, while the main thread watches time and memory.
//!
//! The work starts on one thread. The rest of the pool is started only if the run lasts, so that a small ideal pays
//! neither for threads nor for handing work between them. Until then the first thread does its own parallel tasks.

use std::io;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use super::exit::{self, Code};
use super::{memory, partial};

/// Address space only, until it is used. The first thread evaluates scripts, nested up to 1,000 deep.
const FIRST_STACK: usize = crate::input::limits::STACK_BYTES;
const OTHER_STACKS: usize = 32 << 20;
/// A trivial ideal takes about 2 ms, most of it in page faults.
const SOLO_TIME: Duration = Duration::from_millis(3);
/// A thread touches a few megabytes of new memory in this time, which bounds the excess over `--max-memory`.
const POLL: Duration = Duration::from_millis(5);
/// A worker whose batch has gone ends within this time.
const PARENT_POLL: Duration = Duration::from_millis(200);

/// The limits of one run or one job.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    pub time: Option<Duration>,
    pub memory: Option<u64>,
    /// Whether a signal may wait for this thread to act on it.
    pub defers_signals: bool,
}

impl Limits {
    fn is_any(self) -> bool {
        self.time.is_some() || self.memory.is_some() || self.defers_signals
    }
}

/// What the process is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    OneRun,
    /// It serves the jobs of a batch, and ends when the batch does.
    Worker,
}

/// The work that is in progress.
#[derive(Clone, Copy)]
struct Watched {
    start: Instant,
    limits: Limits,
}

static ARMED: Mutex<Option<Watched>> = Mutex::new(None);
static CHANGED: Condvar = Condvar::new();

/// A panic ends the process, so no lock is ever left poisoned.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Enforces `limits`, counted from now.
pub fn arm(limits: Limits) {
    let start = Instant::now();
    *lock(&ARMED) = Some(Watched { start, limits });
    if limits.is_any() {
        CHANGED.notify_one();
    }
}

/// Lifts the limits. Once this returns, they cannot cut an answer short.
pub fn disarm() {
    *lock(&ARMED) = None;
}

/// Runs `work` in a pool of `threads` and exits with its code.
pub fn run(threads: usize, role: Role, work: impl FnOnce() -> Code + Send + 'static) -> ! {
    let parent = (role == Role::Worker).then(std::os::unix::process::parent_id);
    let (postpone, postponed) = mpsc::channel();
    spawn(FIRST_STACK, move || {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .use_current_thread()
            .spawn_handler(move |member| {
                postpone
                    .send(member)
                    .map_err(|_| io::ErrorKind::Other.into())
            })
            .build();
        match pool {
            Ok(_pool) => exit::leave(work()),
            Err(error) => exit::stop(Code::Limit, &["cannot start threads: ", &error.to_string()]),
        }
    });
    let mut members = postponed.iter().take(threads - 1);
    let mut fill_pool = || {
        for member in &mut members {
            spawn(OTHER_STACKS, || member.run());
        }
    };
    if role == Role::OneRun {
        thread::sleep(SOLO_TIME);
        fill_pool();
    }
    watch(parent, fill_pool)
}

fn spawn(stack: usize, body: impl FnOnce() + Send + 'static) {
    if let Err(error) = thread::Builder::new().stack_size(stack).spawn(body) {
        no_thread(&error);
    }
}

/// Ends the process because the system refused it a thread.
pub fn no_thread(error: &io::Error) -> ! {
    let reason = format!("cannot start a thread: {error}; try a lower --threads");
    exit::stop(Code::Limit, &[&reason])
}

/// Enforces the limits, follows the `parent`, and calls `fill_pool` whenever it finds work that lasts.
fn watch(parent: Option<u32>, mut fill_pool: impl FnMut()) -> ! {
    let mut state = lock(&ARMED);
    loop {
        if let Some((code, reason)) = exit::deferred_signal() {
            partial::stop(code, reason);
        }
        if let Some(Watched { start, limits }) = *state {
            enforce(start, limits);
            if start.elapsed() >= SOLO_TIME {
                fill_pool();
            }
        }
        if parent.is_some_and(|parent| parent != std::os::unix::process::parent_id()) {
            exit::leave(Code::Interrupted);
        }
        let has_limits = state.is_some_and(|watched| watched.limits.is_any());
        let pause = if has_limits { POLL } else { PARENT_POLL };
        state = CHANGED
            .wait_timeout(state, pause)
            .unwrap_or_else(PoisonError::into_inner)
            .0;
    }
}

fn enforce(start: Instant, limits: Limits) {
    if let Some(time) = limits.time.filter(|&time| start.elapsed() >= time) {
        partial::stop(
            Code::Limit,
            &format!(
                "the time limit of {} s (--timeout) was reached",
                time.as_secs_f64()
            ),
        );
    }
    if let Some(bytes) = limits
        .memory
        .filter(|&bytes| memory::resident_bytes() > bytes)
    {
        let megabytes = bytes.div_ceil(1 << 20);
        partial::stop(
            Code::Limit,
            &format!("the memory limit of {megabytes} MB (--max-memory) was reached"),
        );
    }
}
