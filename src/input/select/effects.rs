//! What a statement can change. The answer may be too large, but is never too small.
//!
//! It decides which statements can be passed over, and which names lose their values when a statement fails. A function
//! that the script does not define is taken to assign none of the script's names, unless the vocabulary says otherwise.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::vocabulary::Rank;
use crate::input::fault::Fault;

/// Singular's variables that change what later statements compute.
pub const SINGULAR_SETTINGS: [&str; 4] = ["minpoly", "degBound", "multBound", "noether"];

/// How far a statement can change the current ring, or the meanings of the names of variables.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum RingChange {
    #[default]
    None,
    /// It concerns only new rings, whose variables stand in its own text.
    Spelled,
    Any,
}

/// A place where a script asks one of our questions.
#[derive(Clone, Copy)]
pub struct Site {
    pub rank: Rank,
    pub place: usize,
    /// Whether the call is outside of loops and functions, and has its argument written next to it.
    pub is_direct: bool,
}

#[derive(Default)]
pub struct Effects {
    /// The names that it can assign, without their indices.
    pub assigns: FxHashSet<Rc<str>>,
    /// The local names of a function that a function within it can assign.
    pub captured: FxHashSet<Rc<str>>,
    /// The parameters that it mentions, each of which may be a function with effects of its own.
    pub parameters: FxHashSet<Rc<str>>,
    pub ring: RingChange,
    /// Whether it can change a mutable table, list or matrix, which any number of names may share.
    pub mutates: bool,
    /// Whether it can leave a loop or a function.
    pub jumps: bool,
    /// Whether it can end the script.
    pub stops: bool,
    /// Why it could change anything at all.
    pub opaque: Option<Fault>,
    /// The offset of a part that is taken to be harmless without being understood.
    pub doubt: Option<usize>,
    /// The text of the script's own functions that it can call.
    pub calls: FxHashSet<Range<usize>>,
    /// Whether it mentions one of these functions more than once.
    pub repeats_call: bool,
    pub sites: Vec<Site>,
}

impl Effects {
    pub fn is_empty(&self) -> bool {
        self.assigns.is_empty() && self.captured.is_empty() && !self.is_global()
    }

    /// Whether it changes more than single names.
    pub fn is_global(&self) -> bool {
        self.ring != RingChange::None
            || self.mutates
            || self.jumps
            || self.stops
            || self.opaque.is_some()
    }

    /// The sites of at least this rank.
    pub fn asks(&self, least: Rank) -> impl Iterator<Item = &Site> {
        self.sites.iter().filter(move |site| site.rank >= least)
    }
}
