//! The `zdecomp` command.

#[global_allocator]
static ALLOCATOR: zdecomp::cli::Allocator = zdecomp::cli::Allocator;

fn main() {
    zdecomp::cli::main()
}
