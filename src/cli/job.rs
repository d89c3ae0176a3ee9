//! One task on one input: reads the script, changes the ideal as the options ask, and makes the report.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context as _, Result, ensure};

use super::advice;
use super::args::Task;
use super::exit::Code;
use super::modified_ideal::ModifiedIdeal;
use super::options::Options;
use super::task;
use crate::checkpoint::Checkpoint;
use crate::context::{Context, Observer};
use crate::error::Error;
use crate::input::{self, CallChoice, Input};
use crate::output::{self, Report};

const GENERIC: &str =
    "the answer holds for generic values of the parameters; give them values with --set NAME=VALUE";

/// Where a text comes from.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    Standard,
    File(&'a Path),
    Text(&'a str),
}

impl Source<'_> {
    pub fn name(self) -> String {
        match self {
            Source::Standard => "<stdin>".into(),
            Source::File(path) => output::one_line(&path.to_string_lossy()),
            Source::Text(_) => "<input>".into(),
        }
    }

    /// The folder that has the script. That of a script without a file is the current one.
    fn folder(&self) -> &Path {
        let parent = if let Source::File(path) = self {
            path.parent()
        } else {
            None
        };
        parent
            .filter(|parent| parent.components().next().is_some())
            .unwrap_or(Path::new("."))
    }

    /// The content, cut one byte after `limit` so that an endless stream is refused too.
    pub fn bytes(self, limit: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut take =
            |from: &mut dyn Read| from.take(limit.saturating_add(1)).read_to_end(&mut bytes);
        let outcome = match self {
            Source::Standard => {
                if io::stdin().is_terminal() {
                    super::say("reading a script from the terminal; end it with Ctrl-D");
                }
                take(&mut io::stdin())
            }
            Source::File(path) => File::open(path).and_then(|mut file| take(&mut file)),
            Source::Text(text) => take(&mut text.as_bytes()),
        };
        outcome.with_context(|| format!("cannot read {}", self.name()))?;
        Ok(bytes)
    }
}

pub struct Job<'a> {
    name: &'a str,
    task: &'a Task,
    options: &'a Options,
    pub input: Input,
    /// With `--call all`, the ideals of the later calls.
    later: std::vec::IntoIter<Input>,
    cx: Context,
}

impl<'a> Job<'a> {
    /// Evaluates the script of the command `name`.
    pub fn read(
        name: &'a str,
        task: &'a Task,
        options: &'a Options,
        source: Source,
        observer: Arc<dyn Observer>,
    ) -> Result<Self> {
        let (seed, proof) = (options.seed.unwrap_or(0), options.proof.unwrap_or_default());
        let cx = Context {
            seed,
            proof,
            observer: Some(observer),
            ..Context::default()
        };
        let bytes = source.bytes(input::limits::INPUT_BYTES as u64)?;
        let reading = options.reading(source.folder());
        let mut later = input::read_all(&bytes, &source.name(), &reading, &cx)?.into_iter();
        let input = later.next().context("no ideal is defined")?;
        ensure!(
            options.call != Some(CallChoice::All) || options.checkpoint.is_none(),
            "a checkpoint belongs to one ideal: give --call a number"
        );
        cx.explain(|| {
            format!(
                "read the ideal {}, with {} generators",
                input.name,
                input.ideal.generators.len()
            )
        });
        Ok(Self {
            name,
            task,
            options,
            input,
            later,
            cx,
        })
    }

    /// Goes on to the ideal of the next call. Returns whether there is one.
    pub fn advance(&mut self) -> bool {
        self.later.next().map(|next| self.input = next).is_some()
    }

    pub fn run(&mut self) -> Result<Report> {
        self.open_checkpoint()?;
        let subject = ModifiedIdeal::new(&self.input, self.options, &self.cx)?;
        let mut warnings = self.input.warnings.clone();
        if !subject.ideal.ring.field.transcendentals().is_empty() {
            warnings.push(GENERIC.into());
        }
        let (measure, answer) =
            task::answer(self.task, &subject, &mut warnings, &self.cx).map_err(advice::worded)?;
        self.cx.explain(|| "done".into());
        Ok(Report {
            command: self.name.into(),
            algorithm: self.task.method(),
            proven: self.cx.is_proven(),
            warnings,
            source: (self.input.name.clone(), self.input.line),
            call: self.input.call,
            ideal: subject.ideal,
            measure,
            answer,
        })
    }

    /// A directory belongs to an ideal, however its script is laid out, and serves every command.
    fn open_checkpoint(&mut self) -> Result<()> {
        let Options {
            checkpoint: Some(directory),
            shard,
            add,
            saturate,
            eliminate,
            ..
        } = self.options
        else {
            return Ok(());
        };
        ensure!(
            shard.is_none() || self.input.ideal.ring.field.characteristic() == 0,
            "--shard divides the primes of a run in characteristic 0; in characteristic p there are none to divide"
        );
        let changes = serde_json::json!([add, saturate, eliminate]);
        let identity = format!("{}{changes}", output::json::identity(&self.input.ideal));
        self.cx.checkpoint = Some(Arc::new(Checkpoint::open(directory, identity.as_bytes())?));
        self.cx.shard = *shard;
        Ok(())
    }
}

/// The exit code for a failure.
pub fn code_of(error: &anyhow::Error) -> Code {
    match error.downcast_ref().map(Error::cause) {
        Some(Error::Limit(_)) => Code::Limit,
        Some(Error::Internal(_)) => Code::Bug,
        _ => Code::BadInput,
    }
}
