//! Every way in which the process ends: an answer, a signal, a limit, a failed allocation, or a bug.
//!
//! FLINT and GMP poll no flag, so a run is stopped from outside. [`stop`] removes the unfinished output file, prints
//! the reason and leaves. It takes no lock and allocates nothing, so signal handlers and the allocator may call it.

use std::alloc::{GlobalAlloc, Layout};
use std::ffi::{CString, c_char, c_int, c_void};
use std::io::{Cursor, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicI64, AtomicPtr, AtomicUsize};

use mimalloc::MiMalloc;

use crate::flint::hooks::{self, Fault};

/// The exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Done = 0,
    No = 1,
    BadInput = 2,
    Limit = 3,
    Bug = 70,
    Interrupted = 130,
}

/// The start of every message about a failure.
pub const PREFIX: &str = "error: ";

static STOPPING: AtomicBool = AtomicBool::new(false);
static UNFINISHED: AtomicPtr<c_char> = AtomicPtr::new(ptr::null_mut());
static MESSAGES: AtomicI32 = AtomicI32::new(libc::STDERR_FILENO);

static DEFERS_SIGNALS: AtomicBool = AtomicBool::new(false);
/// The first signal that was deferred, or 0, and the second in which it came.
static DEFERRED: AtomicI32 = AtomicI32::new(0);
static DEFERRED_AT: AtomicI64 = AtomicI64::new(0);
/// `timeout` and some schedulers send their signal twice at once. Only one that comes in a later second but one insists.
const SECONDS_TO_INSIST: i64 = 2;

/// The components that the run has proven and would lose, if they are counted.
static PROVEN: AtomicUsize = AtomicUsize::new(0);
static COUNTS: AtomicBool = AtomicBool::new(false);

/// Whether the last line of the terminal holds a progress bar, which a message must erase.
pub static PROGRESS_SHOWN: AtomicBool = AtomicBool::new(false);

/// Routes signals, panics and the faults of FLINT and GMP to [`stop`]. Call it before starting any thread.
pub fn install_handlers() {
    let handler = on_signal as extern "C" fn(c_int) as libc::sighandler_t;
    // SAFETY: `on_signal` calls only async-signal-safe functions.
    unsafe {
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGXCPU, libc::SIGABRT] {
            libc::signal(signal, handler);
        }
        // Under `nohup` a hang-up stays ignored.
        if libc::signal(libc::SIGHUP, libc::SIG_IGN) != libc::SIG_IGN {
            libc::signal(libc::SIGHUP, handler);
        }
        // A write past `ulimit -f` then fails like one to a full disk.
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
    hooks::install(|fault| match fault {
        Fault::OutOfMemory => out_of_memory(),
        Fault::Exception(message) => stop(Code::Bug, &["internal error in FLINT: ", message]),
    });
    std::panic::set_hook(Box::new(|panic| {
        let message = panic.payload().downcast_ref::<&str>().copied();
        let message = message
            .or(panic.payload().downcast_ref::<String>().map(String::as_str))
            .unwrap_or_default();
        if message.ends_with("capacity overflow") {
            out_of_memory();
        }
        let place = panic
            .location()
            .map(ToString::to_string)
            .unwrap_or_default();
        stop(
            Code::Bug,
            &[
                "internal error, please report it with the input: panicked at ",
                &place,
                ": ",
                message,
            ],
        )
    }));
}

/// Turns SIGILL into a message that names the cure. It allocates nothing, so it may run before `main`.
pub fn explain_illegal_instructions() {
    type Handler = extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);
    // SAFETY: all zeros is a valid `sigaction`, and the handler calls only async-signal-safe functions.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_illegal_instruction as Handler as libc::sighandler_t;
        action.sa_flags = libc::SA_SIGINFO;
        libc::sigaction(libc::SIGILL, &action, ptr::null_mut());
    }
}

/// Makes [`stop`] give its reason on standard output, where the parent of a batch worker reads it.
pub fn report_to_parent() {
    MESSAGES.store(libc::STDOUT_FILENO, SeqCst);
}

/// Sets whether an interrupt or SIGXCPU is only noted, for a thread that polls [`deferred_signal`].
pub fn defer_signals(defers: bool) {
    DEFERS_SIGNALS.store(defers, SeqCst);
}

/// The exit code and the reason, if a signal has been deferred.
pub fn deferred_signal() -> Option<(Code, &'static str)> {
    Some(DEFERRED.load(SeqCst))
        .filter(|&signal| signal != 0)
        .map(meaning)
}

/// Starts a new count of proven components, and sets whether a stop mentions it.
pub fn count_components(counts: bool) {
    PROVEN.store(0, SeqCst);
    COUNTS.store(counts, SeqCst);
}

/// A search that starts again counts from zero, so the highest count stands.
pub fn note_components(count: usize) {
    PROVEN.fetch_max(count, SeqCst);
}

/// Names the file that [`stop`] removes, if it is still there.
pub fn set_unfinished(path: &Path) {
    let path = CString::new(path.as_os_str().as_bytes()).ok();
    // The former path is never freed: a handler on another thread may be reading it.
    UNFINISHED.store(path.map_or(ptr::null_mut(), CString::into_raw), SeqCst);
}

/// Ends the process at once. Destructors are skipped: freeing a large answer only takes time.
pub fn leave(code: Code) -> ! {
    // SAFETY: `_exit` has no precondition.
    unsafe { libc::_exit(code as c_int) }
}

/// Ends the process with the concatenation of `reason` as its message. Of concurrent callers the first one speaks.
pub fn stop(code: Code, reason: &[&str]) -> ! {
    stop_unless_stopping(code, reason);
    loop {
        std::thread::sleep(std::time::Duration::MAX);
    }
}

fn stop_unless_stopping(code: Code, reason: &[&str]) {
    if STOPPING.swap(true, SeqCst) {
        return;
    }
    let unfinished = UNFINISHED.load(SeqCst);
    if !unfinished.is_null() {
        // SAFETY: the pointer is a C string that is never freed.
        unsafe { libc::unlink(unfinished) };
    }
    let erase = if PROGRESS_SHOWN.load(SeqCst) {
        "\r\x1b[2K"
    } else {
        ""
    };
    let mut buffer = [0; 128];
    let loss = describe_loss(code, &mut buffer);
    for piece in [erase, PREFIX].iter().chain(reason).chain(&[loss, "\n"]) {
        // SAFETY: pointer and length are those of a live string.
        unsafe { libc::write(MESSAGES.load(SeqCst), piece.as_ptr().cast(), piece.len()) };
    }
    leave(code)
}

/// What `--partial` would have saved, in words that are made without allocating.
fn describe_loss(code: Code, buffer: &mut [u8]) -> &str {
    let is_counted = COUNTS.load(SeqCst) && matches!(code, Code::Limit | Code::Interrupted);
    let mut words = Cursor::new(&mut *buffer);
    let _ = match PROVEN.load(SeqCst) {
        1 if is_counted => write!(
            words,
            "; 1 component was proven, which --partial would print"
        ),
        count @ 2.. if is_counted => {
            write!(
                words,
                "; {count} components were proven, which --partial would print"
            )
        }
        _ => Ok(()),
    };
    let length = words.position() as usize;
    str::from_utf8(&buffer[..length]).unwrap_or_default()
}

fn meaning(signal: c_int) -> (Code, &'static str) {
    match signal {
        libc::SIGXCPU => (
            Code::Limit,
            "the system's limit on processor time was reached",
        ),
        libc::SIGABRT => (
            Code::Bug,
            "internal error, please report it with the input: aborted",
        ),
        _ => (Code::Interrupted, "interrupted"),
    }
}

/// Notes the signal if it can wait. SIGXCPU comes again each second, so only an interrupt can insist.
fn defer(signal: c_int) -> bool {
    if signal == libc::SIGABRT || !DEFERS_SIGNALS.load(SeqCst) {
        return false;
    }
    // SAFETY: `time` takes a null pointer, and is async-signal-safe.
    let now = unsafe { libc::time(ptr::null_mut()) };
    let first = DEFERRED_AT
        .compare_exchange(0, now, SeqCst, SeqCst)
        .err()
        .unwrap_or(now);
    let _ = DEFERRED.compare_exchange(0, signal, SeqCst, SeqCst);
    signal == libc::SIGXCPU || now - first < SECONDS_TO_INSIST
}

extern "C" fn on_signal(signal: c_int) {
    if !defer(signal) {
        let (code, reason) = meaning(signal);
        // The handler may have interrupted the very thread that is stopping, so it must not wait for it.
        stop_unless_stopping(code, &[reason]);
    }
}

extern "C" fn on_illegal_instruction(_: c_int, signal: *mut libc::siginfo_t, _: *mut c_void) {
    /// The instruction with which compilers for x86 mark a place that must not be reached.
    const UD2: [u8; 2] = [0x0f, 0x0b];
    // SAFETY: the kernel passes a live `siginfo_t`. A positive code means that the processor raised the signal, and the
    // address is then that of the instruction, in our own readable code. An illegal one that starts with 0x0f is longer.
    let is_trap = cfg!(target_arch = "x86_64")
        && unsafe {
            let bytes = (*signal).si_addr().cast::<u8>();
            (*signal).si_code > 0 && *bytes == UD2[0] && *bytes.add(1) == UD2[1]
        };
    if is_trap {
        return on_signal(libc::SIGABRT);
    }
    stop_unless_stopping(
        Code::BadInput,
        &[
            "this zdecomp was built for a newer processor, and uses an instruction that this one lacks (SIGILL). \
           Build it on this machine, or build a portable one with .ci/release, or with `.ci/release x86-64` for \
           processors without AVX2",
        ],
    );
}

fn out_of_memory() -> ! {
    stop(
        Code::Limit,
        &["out of memory: the system refused an allocation"],
    )
}

/// mimalloc, which is far faster than the system on our many small blocks, except that
/// a failure ends the run with exit code 3 in place of an abort.
pub struct Allocator;

fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        out_of_memory()
    } else {
        block
    }
}

// SAFETY: every call goes to `MiMalloc` with the caller's arguments, and nothing unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { MiMalloc.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}
