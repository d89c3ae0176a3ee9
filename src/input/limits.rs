//! The bounds on input that `docs/input.md` states.

use super::fault::{Fault, Outcome};

pub const INPUT_BYTES: usize = 100_000_000;
/// Requests for files, in all. This bounds a script whose files each load the next one twice.
pub const LOADED_FILES: usize = 10_000;
pub const VARIABLES: usize = 10_000;
/// Brackets that are open at one time.
pub const NESTING: usize = 1_000;
/// The height of a syntax tree: a bracket, with the operators and the call around it, takes a few levels.
pub const TREE_HEIGHT: usize = 5 * NESTING;
/// Turns of loops and calls of a script's own functions, in all.
pub const STEPS: u64 = 1_000_000;
/// The entries of a list, a matrix or an ideal that a script computes, and the bytes of a string.
pub const ENTRIES: usize = 4_000_000;
/// The bits of one computed number.
const NUMBER_BITS: f64 = (1u64 << 27) as f64;
/// The estimated size of one product or power.
const EXPANSION_BYTES: f64 = (1u64 << 30) as f64;
/// Nested evaluations, calls included.
pub const DEPTH: usize = 2 * TREE_HEIGHT;
/// A stack of this size holds [`DEPTH`] evaluations. Only the part in use takes memory.
pub const STACK_BYTES: usize = 128 << 20;

/// Refuses a collection of `count` entries.
pub fn check_entries(count: usize) -> Outcome<()> {
    if count > ENTRIES {
        return Err(Fault::limit(format!(
            "a list, matrix, ideal or string passes the limit of {ENTRIES} entries"
        )));
    }
    Ok(())
}

pub fn check_variables(count: usize) -> Outcome<()> {
    if count > VARIABLES {
        return Err(Fault::limit(format!(
            "the ring passes the limit of {VARIABLES} variables"
        )));
    }
    Ok(())
}

/// Refuses a polynomial or an ideal of about this many bytes.
pub fn check_expansion(bytes: f64) -> Outcome<()> {
    if bytes > EXPANSION_BYTES {
        return Err(Fault::limit(
            "expanding this would pass the limit of 1 GiB of memory",
        ));
    }
    Ok(())
}

pub fn check_number(bits: f64) -> Outcome<()> {
    if bits > NUMBER_BITS {
        return Err(Fault::limit("a number would pass the limit of 2^27 bits"));
    }
    Ok(())
}
