//! The target that `tests/fuzz/run` links with libFuzzer. Any text must be read or refused, with no panic and no
//! internal error.

#![no_main]

use zdecomp::{Error, Ideal};

/// # Safety
///
/// `data` must point to `size` bytes, as it does when libFuzzer calls this.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn LLVMFuzzerTestOneInput(data: *const u8, size: usize) -> i32 {
    // SAFETY: this is the caller's promise.
    let bytes = unsafe { std::slice::from_raw_parts(data, size) };
    // A panic cannot leave this function, so it aborts the process, and libFuzzer keeps the input.
    if let Err(error) = Ideal::parse(&String::from_utf8_lossy(bytes)) {
        assert!(!matches!(error.cause(), Error::Internal(_)), "{error}");
    }
    0
}
