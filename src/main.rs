//! The `zdecomp` command.

#[global_allocator]
static ALLOCATOR: zdecomp::cli::Allocator = zdecomp::cli::Allocator;

/// The loader calls this before the constructors of C libraries, whose priorities start at 101.
#[cfg(target_os = "linux")]
#[used]
#[unsafe(link_section = ".init_array.00100")]
static PREPARE: extern "C" fn() = zdecomp::cli::prepare;

fn main() {
    #[cfg(not(target_os = "linux"))]
    zdecomp::cli::prepare();
    zdecomp::cli::main()
}
