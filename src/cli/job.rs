//! One task on one input: reads the script, changes the ideal as the options ask, and makes the report.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context as _, Result, ensure};

use super::advice;
use super::args::Task;
use super::exit::{self, Code};
use super::modified_ideal::ModifiedIdeal;
use super::options::Options;
use super::partial::{self, Outlet, Watch};
use super::values::Tested;
use super::{over_integers, task};
use crate::checkpoint::Checkpoint;
use crate::context::{Context, Observer};
use crate::decompose::{Extent, Listener};
use crate::error::Error;
use crate::input::{self, CallChoice, Input};
use crate::output::{self, Answer, Report};
use crate::poly::Ideal;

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
    /// With `--partial`, where the components go if the run is stopped.
    pub outlet: Option<Outlet>,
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
        exit::count_components(false);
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
            outlet: None,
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
        let report = |warnings: Vec<String>, ideal: Ideal, extent: Extent, answer: Answer| Report {
            command: self.name.into(),
            algorithm: self.task.method(),
            proven: self.cx.is_proven(),
            warnings,
            source: (self.input.name.clone(), self.input.line),
            call: self.input.call,
            ideal,
            property: matches!(
                self.task,
                Task::Is {
                    property: Tested::Unmixed,
                    ..
                }
            )
            .then_some("unmixed"),
            extent,
            answer,
        };
        let watch = self
            .outlet
            .take()
            .zip(self.task.kind())
            .map(|(outlet, kind)| Watch {
                report: report(
                    warnings.clone(),
                    subject.ideal.clone(),
                    Extent::default(),
                    Answer::Basis(None),
                ),
                kind,
                form: self.task.form(),
                cx: self.cx.clone(),
                outlet,
            });
        let is_watched = watch.map(partial::begin).is_some();
        exit::count_components(!is_watched && partial::check(self.task, self.options).is_ok());
        let listener: Listener = is_watched.then_some(&partial::note);
        let outcome = if subject.ideal.ring.has_integers {
            over_integers::answer(self.name, self.task, &subject, &self.cx)
        } else {
            task::answer(self.task, &subject, &mut warnings, listener, &self.cx)
        };
        if is_watched {
            match &outcome {
                Err(error) if code_of(error) == Code::Limit => {
                    partial::stop(Code::Limit, &format!("{error:#}"))
                }
                _ => partial::end(),
            }
        }
        let (extent, answer) = outcome.map_err(advice::worded)?;
        self.cx.explain(|| "done".into());
        Ok(report(warnings, subject.ideal, extent, answer))
    }

    /// Whether the run has stored work in its checkpoint directory, or found some there.
    pub fn has_kept_work(&self) -> bool {
        self.cx
            .checkpoint
            .as_ref()
            .is_some_and(|checkpoint| checkpoint.is_used())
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
