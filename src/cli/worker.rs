//! A worker process of `zdecomp batch`: reads one job a line, and replies with one line.
//!
//! The worker confirms each job with [`RECEIPT`] before it starts on it.
//! A reply is `+` or `-`, for success or failure, followed by the line that the user sees. A worker that is stopped
//! prints its reason in place of a reply, and exits with the code.

use std::io::{self, BufRead, Write};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde_json::{Value, json};

use super::args::{Arguments, Command};
use super::exit::{self, Code};
use super::job::{self, Job, Source};
use super::options::{Format, Options};
use super::progress::Progress;
use super::{partial, supervisor};
use crate::output::{Report, json};

/// The environment variable that tells `zdecomp batch` to be a worker.
pub const MARK: &str = "ZDECOMP_BATCH_WORKER";

/// Tells the batch that a job has been taken, so that it can tell a death on the job from one before it.
pub const RECEIPT: &[u8] = b">";

pub fn is_wanted() -> bool {
    std::env::var_os(MARK).is_some()
}

/// The outcome of one job.
pub struct Reply {
    pub succeeded: bool,
    /// A JSON object and a line end.
    pub line: Vec<u8>,
}

impl Reply {
    /// The reply for a `job` that failed, with the id that can be read from it.
    pub fn failure(job: &[u8], code: i32, message: &str) -> Self {
        let error = json!({"code": code, "message": message});
        Self {
            succeeded: false,
            line: format!("{{\"id\":{},\"error\":{error}}}\n", id_of(job)).into_bytes(),
        }
    }

    /// Reads a line from a worker, and gives it back if it is not a reply.
    pub fn decode(mut line: Vec<u8>) -> Result<Self, Vec<u8>> {
        match line[..] {
            [b'+' | b'-', b'{', .., b'}', b'\n'] => Ok(Self {
                succeeded: line.remove(0) == b'+',
                line: with_inner_line_ends(line, b'\r', b'\n'),
            }),
            _ => Err(line),
        }
    }

    fn encode(mut self) -> Vec<u8> {
        self.line
            .insert(0, if self.succeeded { b'+' } else { b'-' });
        with_inner_line_ends(self.line, b'\n', b'\r')
    }
}

/// The several lines of `--call all` travel as one, with carriage returns between them, which no answer has otherwise.
fn with_inner_line_ends(mut line: Vec<u8>, old: u8, new: u8) -> Vec<u8> {
    let inner = line.len().saturating_sub(1);
    line[..inner]
        .iter_mut()
        .filter(|byte| **byte == old)
        .for_each(|byte| *byte = new);
    line
}

/// The `id` of a job as it is spelled, so that no digit of a long number is lost, or else `null`.
fn id_of(job: &[u8]) -> String {
    let mut rest = job.trim_ascii_start();
    // Reads the value that follows one of `marks`, and gives it with its text.
    let mut value_after = |marks: &[u8]| {
        let (_, text) = rest
            .split_first()
            .filter(|(mark, _)| marks.contains(mark))?;
        let mut values = serde_json::Deserializer::from_slice(text).into_iter::<Value>();
        let value = values.next()?.ok()?;
        let (spelled, after) = text.split_at(values.byte_offset());
        rest = after.trim_ascii_start();
        Some((value, spelled.trim_ascii_start()))
    };
    let mut members = std::iter::from_fn(|| Some((value_after(b"{,")?.0, value_after(b":")?.1)));
    members
        .find(|(key, _)| key == "id")
        .map_or("null".into(), |(_, id)| {
            String::from_utf8_lossy(id).replace('\r', " ")
        })
}

/// Serves jobs until standard input ends. `defaults` are the options of the batch itself.
pub fn serve(defaults: &Options) -> Code {
    exit::report_to_parent();
    let mut grammar = Arguments::grammar();
    for line in io::stdin().lock().split(b'\n').map_while(Result::ok) {
        let mut out = io::stdout();
        if out.write_all(RECEIPT).and_then(|()| out.flush()).is_err() {
            break;
        }
        let answer = answer(&line, defaults, &mut grammar);
        supervisor::disarm();
        let reply = match answer {
            Ok(line) => Reply {
                succeeded: true,
                line,
            },
            Err(error) => Reply::failure(&line, job::code_of(&error) as i32, &format!("{error:#}")),
        };
        if out.write_all(&reply.encode()).is_err() {
            break;
        }
    }
    Code::Done
}

/// Replies with an incomplete answer that holds its error too, and ends the worker, whose job is still running.
fn reply_in_part(report: &Report, id: &str, code: Code, message: &str) -> Result<()> {
    const END: &str = "}\n";
    let mut line = Vec::new();
    json::document(report, Some(id)).write_to(&mut line)?;
    line.truncate(line.len() - END.len());
    let error = json!({"code": code as i32, "message": message});
    write!(line, ",\"error\":{error}{END}")?;
    let reply = Reply {
        succeeded: false,
        line,
    };
    io::stdout().write_all(&reply.encode())?;
    exit::leave(code)
}

fn answer(line: &[u8], defaults: &Options, grammar: &mut clap::Command) -> Result<Vec<u8>> {
    let job: Value = serde_json::from_slice(line).context("the line is not JSON")?;
    let fields = job.as_object().context("a job is a JSON object")?;
    if let Some(unknown) = fields
        .keys()
        .find(|key| !["id", "args", "file", "input"].contains(&key.as_str()))
    {
        bail!("a job has `id`, `args`, and `file` or `input`, but no `{unknown}`");
    }
    let words: Option<Vec<&str>> = job["args"]
        .as_array()
        .and_then(|words| words.iter().map(Value::as_str).collect());
    let words = words
        .context("`args` must be a list of strings, such as [\"primdec\", \"--timeout\", \"5\"]")?;
    let (
        Arguments {
            command,
            mut options,
        },
        name,
    ) = Arguments::read(grammar, ["zdecomp"].into_iter().chain(words)).map_err(
        |error| match error.to_string().strip_prefix(exit::PREFIX) {
            Some(message) => anyhow!("{}", message.split("\n\n").next().unwrap_or_default()),
            None => anyhow!("`args` must name a command and its options"),
        },
    )?;
    let Command::Task(task) = command else {
        bail!("that command cannot be a job of a batch")
    };
    ensure!(
        options.output.is_none(),
        "a job has no -o: its answer is a line of the batch's output"
    );
    ensure!(
        options.format().is_none_or(|format| format == Format::Json),
        "the format of a job is always JSON"
    );
    ensure!(options.shard.is_none(), "a job has no --shard");
    if options.partial {
        partial::check(&task, &options)?;
    }
    options.inherit(defaults);

    let source = match (&job["file"], &job["input"], task.file()) {
        (Value::String(file), Value::Null, None) if file != "-" => Source::File(Path::new(file)),
        (Value::Null, Value::String(text), None) => Source::Text(text),
        (Value::Null, Value::Null, Some(file)) => Source::File(file),
        _ => bail!("a job needs one input: a path in `file`, or a script in `input`"),
    };
    supervisor::arm(options.limits());
    let mut job = Job::read(
        &name,
        &task,
        &options,
        source,
        Arc::new(Progress::new(options.explain)),
    )?;
    let (mut text, id) = (Vec::new(), id_of(line));
    // The batch's own --partial is for those jobs that have components.
    if options.partial && partial::check(&task, &options).is_ok() {
        let id = id.clone();
        job.outlet = Some(Box::new(move |report, code, reason| {
            reply_in_part(report, &id, code, reason)
        }));
    }
    super::each_call::reports(job, |report| {
        Ok(json::document(&report, Some(&id)).write_to(&mut text)?)
    })?;
    Ok(text)
}
