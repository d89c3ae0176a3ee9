//! The limits that `ulimit` or a cluster's scheduler puts on this process.

use mimalloc::sys::{mi_option_arena_reserve, mi_option_set_default};

/// mimalloc reserves address space in pieces of this size, unless it is told otherwise.
const USUAL_RESERVE_KIB: libc::rlim_t = 1 << 20;
/// Under a limit on address space, one piece takes at most this part of it.
const RESERVES_PER_LIMIT: libc::rlim_t = 16;

/// The soft limit that `get` reads, if there is one. Its closure hides the type of a resource, which differs by system.
fn soft_limit(get: impl FnOnce(&mut libc::rlimit) -> libc::c_int) -> Option<libc::rlim_t> {
    let mut limit = libc::rlimit {
        rlim_cur: 0,
        rlim_max: 0,
    };
    (get(&mut limit) == 0 && limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur)
}

/// Whether `ulimit -t` is in force.
pub fn limits_processor_time() -> bool {
    // SAFETY: the pointer is to a live `rlimit`.
    soft_limit(|limit| unsafe { libc::getrlimit(libc::RLIMIT_CPU, limit) }).is_some()
}

/// Under `ulimit -v`, keeps the allocators from reserving the address space that the stacks of threads need. A reserve
/// that just fits would make a run fail which passes under a lower limit. Call it before the first allocation.
pub fn spare_address_space() {
    // SAFETY: the pointer is to a live `rlimit`.
    let Some(bytes) = soft_limit(|limit| unsafe { libc::getrlimit(libc::RLIMIT_AS, limit) }) else {
        return;
    };
    let reserve_kib = USUAL_RESERVE_KIB.min(bytes / 1024 / RESERVES_PER_LIMIT);
    // SAFETY: both calls only store a number, and no other thread exists yet.
    unsafe {
        mi_option_set_default(mi_option_arena_reserve, reserve_kib as libc::c_long);
        // The C library would reserve 64 MB for each thread, though it serves only a few small blocks here.
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
}
