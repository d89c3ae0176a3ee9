//! Takes over the allocations and the fatal errors of FLINT and GMP.
//!
//! Left alone, FLINT prints to standard output and aborts, and GMP aborts when an allocation fails. Neither can be
//! unwound, so the handler must end the process.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::sync::OnceLock;

use gmp_mpfr_sys::gmp;
use mimalloc::sys::{mi_calloc, mi_free, mi_malloc, mi_realloc};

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
    fn __flint_set_memory_functions(
        allocate: unsafe extern "C" fn(usize) -> *mut c_void,
        allocate_zeroed: unsafe extern "C" fn(usize, usize) -> *mut c_void,
        reallocate: unsafe extern "C" fn(*mut c_void, usize) -> *mut c_void,
        free: unsafe extern "C" fn(*mut c_void),
    );
}

/// Sends all later faults to `handler`. Call it before starting any thread, and before any use of the libraries.
pub fn install(handler: fn(Fault) -> !) {
    HANDLER.get_or_init(|| handler);
    // SAFETY: the calls only store function pointers. No other thread reads them yet, and no block exists yet.
    unsafe {
        flint_set_throw(throw);
        __flint_set_memory_functions(mi_malloc, mi_calloc, mi_realloc, mi_free);
        gmp::set_memory_functions(Some(allocate), Some(reallocate), Some(free));
    }
}

fn fail(fault: Fault) -> ! {
    HANDLER.wait()(fault)
}

extern "C" fn throw(_kind: c_int, message: *const c_char, _arguments: *mut c_void) {
    // SAFETY: FLINT passes a string literal.
    let message = unsafe { CStr::from_ptr(message) }
        .to_str()
        .unwrap_or_default()
        .trim();
    fail(if message.starts_with("Unable to allocate") {
        Fault::OutOfMemory
    } else {
        Fault::Exception(message)
    })
}

fn granted(block: *mut c_void) -> *mut c_void {
    if block.is_null() {
        fail(Fault::OutOfMemory)
    } else {
        block
    }
}

extern "C" fn allocate(size: usize) -> *mut c_void {
    // SAFETY: any size is accepted.
    granted(unsafe { mi_malloc(size) })
}

unsafe extern "C" fn reallocate(block: *mut c_void, _old_size: usize, size: usize) -> *mut c_void {
    // SAFETY: GMP passes a live block that came from `allocate`.
    granted(unsafe { mi_realloc(block, size) })
}

unsafe extern "C" fn free(block: *mut c_void, _size: usize) {
    // SAFETY: as above.
    unsafe { mi_free(block) }
}
