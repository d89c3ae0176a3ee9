//! Takes over the fatal errors of FLINT and GMP.
//!
//! Left alone, FLINT prints to standard output and aborts, and GMP aborts when an allocation fails. Neither can be
//! unwound, so the handler must end the process.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::sync::OnceLock;

use gmp_mpfr_sys::gmp;

/// What made a library give up.
pub enum Fault<'a> {
    OutOfMemory,
    /// FLINT's message, with its `printf` placeholders unfilled.
    Exception(&'a str),
}

static HANDLER: OnceLock<fn(Fault) -> !> = OnceLock::new();

unsafe extern "C" {
    // The last argument of the callback is a `va_list`, which every supported ABI passes as one pointer.
    fn flint_set_throw(throw: extern "C" fn(c_int, *const c_char, *mut c_void));
}

/// Sends all later faults to `handler`. Call it before starting any thread.
pub fn install(handler: fn(Fault) -> !) {
    HANDLER.get_or_init(|| handler);
    // SAFETY: both calls only store function pointers, and no other thread reads them yet. Our allocation functions
    // use `malloc`, as GMP's own do, so they are compatible with its default `free` and with earlier blocks.
    unsafe {
        flint_set_throw(throw);
        gmp::set_memory_functions(Some(allocate), Some(reallocate), None);
    }
}

fn fail(fault: Fault) -> ! {
    HANDLER.wait()(fault)
}

extern "C" fn throw(_kind: c_int, message: *const c_char, _arguments: *mut c_void) {
    // SAFETY: FLINT passes a string literal.
    let message = unsafe { CStr::from_ptr(message) }.to_str().unwrap_or_default().trim();
    fail(if message.starts_with("Unable to allocate") { Fault::OutOfMemory } else { Fault::Exception(message) })
}

fn granted(block: *mut c_void) -> *mut c_void {
    if block.is_null() { fail(Fault::OutOfMemory) } else { block }
}

extern "C" fn allocate(size: usize) -> *mut c_void {
    // SAFETY: `malloc` accepts any size.
    granted(unsafe { libc::malloc(size.max(1)) })
}

unsafe extern "C" fn reallocate(block: *mut c_void, _old_size: usize, size: usize) -> *mut c_void {
    // SAFETY: GMP passes a live block that came from `malloc`.
    granted(unsafe { libc::realloc(block, size.max(1)) })
}
