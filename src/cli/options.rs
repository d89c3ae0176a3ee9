//! The options that all commands share. Their comments are the text of `--help` and of the man page.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::supervisor::Limits;
use super::values::{self, named};
use crate::context::{Proof, Shard};
use crate::input::{self, CallChoice, Dialect};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Singular,
    M2,
}

#[derive(Args, Clone)]
pub struct Options {
    /// Work on this ideal of the script, not on the one that it decomposes or assigns last
    #[arg(long, global = true, help_heading = "Input", value_name = "NAME")]
    ideal: Option<String>,
    /// Work on the argument of the Nth call that the script makes, loops included, or on that of each call in turn
    #[arg(long, global = true, help_heading = "Input", value_name = "N|all", value_parser = values::call, conflicts_with = "ideal")]
    pub call: Option<CallChoice>,
    /// Let `load`, `needs`, `<` and `LIB` read files in the script's folder and below it
    #[arg(long, global = true, help_heading = "Input")]
    allow_load: bool,
    /// The language of the input [default: detected from its content]
    #[arg(long, global = true, help_heading = "Input", value_parser = named(values::DIALECTS))]
    dialect: Option<Dialect>,
    /// Replace the declared field: 0, 32003, QQ, ZZ/7, '(0,t)', 'GF(9)'
    #[arg(long, global = true, help_heading = "Input")]
    field: Option<String>,
    /// Replace the declared order: lp, dp, 'wp(1,2)', '(dp(2),lp(1))', Lex
    #[arg(long, global = true, help_heading = "Input")]
    order: Option<String>,
    /// Give a parameter a value; may be repeated
    #[arg(long, global = true, help_heading = "Input", value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// First add this generator; may be repeated
    #[arg(
        long,
        global = true,
        help_heading = "Input",
        value_name = "POLYNOMIAL",
        allow_hyphen_values = true
    )]
    pub add: Vec<String>,
    /// Then remove the components on which this vanishes; may be repeated
    #[arg(
        long,
        global = true,
        help_heading = "Input",
        value_name = "POLYNOMIAL",
        allow_hyphen_values = true
    )]
    pub saturate: Vec<String>,
    /// Then eliminate these variables, which leave the ring; may be repeated
    #[arg(long, global = true, help_heading = "Input", value_name = "X,Y")]
    pub eliminate: Vec<String>,

    /// Text for people, JSON, or a script that Singular or Macaulay2 loads [default: text]
    #[arg(long, global = true, help_heading = "Output")]
    format: Option<Format>,
    /// The same as --format json
    #[arg(
        long,
        global = true,
        help_heading = "Output",
        conflicts_with = "format"
    )]
    json: bool,
    /// Write the answer to FILE, which appears whole or not at all
    #[arg(
        short,
        long,
        global = true,
        help_heading = "Output",
        value_name = "FILE"
    )]
    pub output: Option<PathBuf>,
    /// Report the steps taken on standard error
    #[arg(long, global = true, help_heading = "Output")]
    pub explain: bool,
    /// Show no progress bar and no notes
    #[arg(short, long, global = true, help_heading = "Output")]
    pub quiet: bool,

    /// With `none`, modular steps may go unproven, and the answer then says `probable` [default: full]
    #[arg(long, global = true, help_heading = "Run", value_parser = named(values::PROOFS))]
    pub proof: Option<Proof>,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, help_heading = "Run", value_name = "N", value_parser = values::threads)]
    pub threads: Option<usize>,
    /// The seed of random choices, which never changes a proven answer [default: 0]
    #[arg(long, global = true, help_heading = "Run", value_name = "N")]
    pub seed: Option<u64>,
    /// Stop with exit code 3 after this time
    #[arg(long, global = true, help_heading = "Run", value_name = "SECONDS", value_parser = values::seconds)]
    timeout: Option<Duration>,
    /// Stop with exit code 3 on using more memory than this, as in 64M or 8G
    #[arg(long, global = true, help_heading = "Run", value_name = "SIZE", value_parser = values::size)]
    max_memory: Option<u64>,
    /// At a limit or an interrupt, print the components that are proven so far
    #[arg(long, global = true, help_heading = "Run")]
    pub partial: bool,
    /// Keep finished primes, branches and components in DIR, and resume from it
    #[arg(long, global = true, help_heading = "Run", value_name = "DIR")]
    pub checkpoint: Option<PathBuf>,
    /// Do only share I of N of the primes and branches, into the checkpoint directory
    #[arg(long, global = true, help_heading = "Run", value_name = "I/N", value_parser = values::shard)]
    pub shard: Option<Shard>,
}

impl Options {
    /// The format, if one was asked for.
    pub fn format(&self) -> Option<Format> {
        self.json.then_some(Format::Json).or(self.format)
    }

    pub fn limits(&self) -> Limits {
        Limits {
            time: self.timeout,
            memory: self.max_memory,
            defers_signals: self.partial,
        }
    }

    /// How to read a script that lies in `folder`.
    pub fn reading(&self, folder: &Path) -> input::Options {
        input::Options {
            call: self.call,
            folder: self.allow_load.then(|| folder.to_owned()),
            ideal: self.ideal.clone(),
            dialect: self.dialect,
            field: self.field.clone(),
            order: self.order.clone(),
            set: self.set.clone(),
        }
    }

    /// Takes from a batch's options those that this job does not give.
    pub fn inherit(&mut self, batch: &Options) {
        fn fill<T: Clone + Default + PartialEq>(own: &mut T, default: &T) {
            if *own == T::default() {
                own.clone_from(default);
            }
        }
        if self.ideal.is_none() && self.call.is_none() {
            (self.ideal, self.call) = (batch.ideal.clone(), batch.call);
        }
        fill(&mut self.allow_load, &batch.allow_load);
        fill(&mut self.dialect, &batch.dialect);
        fill(&mut self.field, &batch.field);
        fill(&mut self.order, &batch.order);
        fill(&mut self.set, &batch.set);
        fill(&mut self.add, &batch.add);
        fill(&mut self.saturate, &batch.saturate);
        fill(&mut self.eliminate, &batch.eliminate);
        fill(&mut self.explain, &batch.explain);
        fill(&mut self.proof, &batch.proof);
        fill(&mut self.seed, &batch.seed);
        fill(&mut self.partial, &batch.partial);
        fill(&mut self.timeout, &batch.timeout);
        fill(&mut self.max_memory, &batch.max_memory);
    }
}
