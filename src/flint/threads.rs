//! Lends FLINT threads of its own for one long call.

use flint3_sys as sys;
use std::sync::Mutex;

/// Runs `call` with FLINT's pool as large as ours, unless another thread is using it.
pub fn with_threads<T>(call: impl FnOnce() -> T) -> T {
    static POOL: Mutex<()> = Mutex::new(());
    let Ok(_pool) = POOL.try_lock() else {
        return call();
    };
    // SAFETY: only the holder of the lock asks for workers, so the pool is idle while it is resized.
    unsafe { sys::flint_set_num_threads(rayon::current_num_threads() as i32) };
    let result = call();
    // SAFETY: this only sets a number that belongs to the calling thread.
    unsafe { sys::flint_reset_num_workers(0) };
    result
}

/// Frees what FLINT keeps for the calling thread, which is about to end.
pub fn release_caches() {
    // SAFETY: no call of FLINT is under way on this thread, and numbers that are still in use are not among the caches.
    unsafe { sys::flint_cleanup() };
}
