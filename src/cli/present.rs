//! Chooses the format of an answer, and brings it to the user together with its warnings.

use std::path::PathBuf;

use anyhow::{Context as _, Result, anyhow, bail, ensure};

use super::args::Task;
use super::destination::Destination;
use super::options::{Format, Options};
use super::say;
use crate::decompose::Form;
use crate::field::AnyField;
use crate::output::script::{self, Language};
use crate::output::{Document, Report, capacity, json, text};

/// A longer answer would flood a terminal.
const MAX_TERMINAL_BYTES: usize = 500_000;

/// Settles the format before the work starts, so that a long run does not end on one that cannot hold its answer.
pub fn choose_format(task: &Task, options: &Options, field: &AnyField) -> Result<Format> {
    let holds_field = |language| capacity::check_field(language, field).is_ok();
    let has_ideals = matches!(task.form(), Form::Gb | Form::Generators);
    let format = options.format().unwrap_or_else(|| match task.component() {
        Some(_) if !has_ideals || task.is_absolute() || task.lists_special() => Format::Text,
        Some(_) if holds_field(Language::Singular) => Format::Singular,
        Some(_) if holds_field(Language::Macaulay2) => Format::M2,
        Some(_) => Format::Json,
        None => Format::Text,
    });
    ensure!(
        matches!(format, Format::Text | Format::Json) || !task.is_absolute(),
        "the conjugates of --absolute lie over other fields than the script's ring, so they come as text or JSON"
    );
    ensure!(
        matches!(format, Format::Text | Format::Json) || !task.lists_special(),
        "the polynomials of --special come as text or JSON"
    );
    if let Some((language, other_language, other_flag)) = match format {
        Format::Singular => Some((Language::Singular, Language::Macaulay2, "--format m2")),
        Format::M2 => Some((Language::Macaulay2, Language::Singular, "--format singular")),
        Format::Text | Format::Json => None,
    } && let Err(lack) = capacity::check_field(language, field)
    {
        ensure!(holds_field(other_language), "{lack}; use --json");
        bail!("{lack}; use {other_flag} or --json");
    }
    ensure!(
        matches!(format, Format::Text | Format::Json) || has_ideals,
        "a script gives ideals by generators, so it needs --form gb or --form generators; the other forms come as text or JSON"
    );
    Ok(format)
}

pub fn deliver(
    report: &Report,
    format: Format,
    destination: &Destination,
    options: &Options,
) -> Result<()> {
    if format != Format::Json {
        report
            .warnings
            .iter()
            .for_each(|warning| say(&format!("warning: {warning}")));
    }
    if format == Format::Text && text::is_bare(report) && !(options.quiet && report.proven) {
        say(&text::heading(report));
    }
    let wants_colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb");
    let document = lay_out(report, format, destination.is_terminal() && wants_colour)?;
    if destination.is_terminal()
        && options.output.is_none()
        && document.estimated_bytes() > MAX_TERMINAL_BYTES
    {
        return spare_terminal(report, format, &document, destination);
    }
    destination.write(|out| document.write_to(out))
}

fn lay_out(report: &Report, format: Format, colour: bool) -> Result<Document<'_>> {
    let language = match format {
        Format::Text => return Ok(text::document(report, colour)),
        Format::Json => return Ok(json::document(report, None)),
        Format::Singular => Language::Singular,
        Format::M2 => Language::Macaulay2,
    };
    script::document(report, language).map_err(|lack| anyhow!("{lack}; use --json"))
}

/// Shows the start of a long answer and keeps all of it in a file, since it may have taken hours.
fn spare_terminal(
    report: &Report,
    format: Format,
    shown: &Document,
    terminal: &Destination,
) -> Result<()> {
    let keep = || -> Result<PathBuf> {
        let prefix = format!("zdecomp-{}-", report.command);
        let path = tempfile::NamedTempFile::with_prefix(prefix)
            .context("cannot write a temporary file")?
            .into_temp_path();
        let colourless = lay_out(report, format, false)?;
        Destination::File(path.to_path_buf()).write(|out| colourless.write_to(out))?;
        Ok(path.keep()?)
    };
    let whereabouts = match keep() {
        Ok(path) if format == Format::Text => {
            terminal.write(|out| writeln!(out, "{}", text::opening(shown)))?;
            format!("all of it is in {}", path.display())
        }
        Ok(path) => format!("it is in {}", path.display()),
        Err(error) => {
            terminal.write(|out| shown.write_to(out))?;
            format!("{error:#}")
        }
    };
    say(&format!(
        "note: the answer is long for a terminal; {whereabouts}\n\
         note: --form summary gives the numbers alone, -o FILE names the file, and -o - prints everything"
    ));
    Ok(())
}
