//! The command line: flags in, one answer and an exit code out.

mod advice;
mod args;
mod batch;
mod claim;
mod claim_fields;
mod components;
mod destination;
mod each_call;
mod exit;
mod job;
mod manual;
mod memory;
mod modified_ideal;
mod options;
mod over_integers;
mod package;
mod partial;
mod present;
mod progress;
mod supervisor;
mod system_limits;
mod task;
mod values;
mod worker;
mod worker_process;

use std::io::{self, Write};
use std::num::NonZero;
use std::sync::Arc;

use anyhow::{Result, ensure};

use crate::error::Error;
use crate::output::Answer;
use args::{Arguments, Command, Task};
use destination::Destination;
pub use exit::Allocator;
use exit::Code;
use job::{Job, Source};
use options::Options;
use progress::Progress;
use supervisor::Role;

/// What must precede the allocator's own start, which comes before `main`: the allocator may be built for a newer
/// processor than this one, and it reserves its address space at once.
#[doc(hidden)]
pub extern "C" fn prepare() {
    exit::explain_illegal_instructions();
    system_limits::spare_address_space();
}

/// Does what the arguments of the process ask, and ends the process.
pub fn main() -> ! {
    exit::install_handlers();
    // It lives until the process ends: freeing it is a twentieth of a trivial run.
    let mut grammar = Arguments::grammar();
    let (Arguments { command, options }, name) =
        Arguments::read(&mut grammar, std::env::args_os()).unwrap_or_else(|error| error.exit());
    let threads = options
        .threads
        .unwrap_or_else(|| std::thread::available_parallelism().map_or(1, NonZero::get));
    let destination = || Destination::new(options.output.as_deref());
    let outcome = match command {
        Command::Task(task) => supervisor::run(threads, Role::OneRun, move || {
            settle(answer(&name, &task, &options))
        }),
        Command::Batch {
            threads_per_job, ..
        } if worker::is_wanted() => supervisor::run(threads_per_job, Role::Worker, move || {
            worker::serve(&options)
        }),
        Command::Batch { file, .. } => batch::run(file.as_deref(), &options, threads),
        Command::Package {
            host,
            install: true,
        } => package::install(host, &options),
        Command::Package { host, .. } => {
            print(destination(), |out| out.write_all(host.source().as_bytes()))
        }
        Command::Completions { shell } => {
            print(destination(), |out| manual::completions(shell, out))
        }
        Command::Man => print(destination(), |out| manual::man_page(out)),
        Command::Schema => print(destination(), |out| {
            out.write_all(manual::SCHEMA.as_bytes())
        }),
    };
    exit::leave(settle(outcome))
}

fn settle(outcome: Result<Code>) -> Code {
    outcome.unwrap_or_else(|error| exit::stop(job::code_of(&error), &[&format!("{error:#}")]))
}

fn print(
    to: Result<Destination>,
    fill: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
) -> Result<Code> {
    to?.write(fill).map(|()| Code::Done)
}

/// A line on standard error. If that is closed, the run goes on without it.
fn say(line: &str) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

fn answer(name: &str, task: &Task, options: &Options) -> Result<Code> {
    ensure!(
        options.shard.is_none() || options.checkpoint.is_some(),
        "--shard needs --checkpoint DIR to keep its work"
    );
    if options.partial {
        partial::check(task, options)?;
    }
    supervisor::arm(options.limits());
    let destination = Destination::new(options.output.as_deref())?;
    let progress = Arc::new(Progress::new(options.explain));
    let mut job = Job::read(
        name,
        task,
        options,
        task.file().map_or(Source::Standard, Source::File),
        progress.clone(),
    )?;
    let format = present::choose_format(task, options, &job.input.ideal.ring.field)?;
    if options.call == Some(crate::input::CallChoice::All) {
        return each_call::answer(job, format, &destination, &progress, options);
    }
    if options.partial {
        let (destination, options, progress) =
            (destination.clone(), options.clone(), progress.clone());
        job.outlet = Some(Box::new(move |report, _, _| {
            progress.hide();
            present::deliver(report, format, &destination, &options)
        }));
    }
    if !options.quiet {
        progress.show();
    }
    let outcome = job.run();
    progress.hide();
    let is_shard_done = |error: &anyhow::Error| {
        matches!(
            error.downcast_ref().map(Error::cause),
            Some(Error::ShardDone)
        )
    };
    if let Some(shard) = options
        .shard
        .filter(|_| outcome.as_ref().err().is_none_or(is_shard_done))
    {
        let name = format!("shard {}/{}", shard.index, shard.count);
        if !job.has_kept_work() {
            say(&format!(
                "warning: {name} is done, but kept nothing: its share of this job had no branch or prime worth \
                 storing; a run without --shard gives the answer"
            ));
        } else if !options.quiet {
            say(&format!(
                "{name} is done; a run without --shard gives the answer"
            ));
        }
        return Ok(Code::Done);
    }
    let report = outcome?;
    if !destination.is_atomic() {
        supervisor::disarm();
    }
    present::deliver(&report, format, &destination, options)?;
    exit::leave(
        if matches!(report.answer, Answer::Verdict { holds: false, .. }) {
            Code::No
        } else {
            Code::Done
        },
    )
}
