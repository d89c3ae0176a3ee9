//! Reads an ideal from a script of Singular or Macaulay2, a file of msolve, or a JSON result of our own.
//!
//! A script goes through `text/` (decoding, statements), `syntax/` (trees), `select/` (which ideal, which statements)
//! and `eval/` with `singular/` or `m2/`, which compute with the values of `data/`.
//!
//! Reading is recursive, so the caller's thread needs a stack of [`limits::STACK_BYTES`].

mod data;
mod eval;
mod fault;
mod json;
pub mod limits;
mod m2;
mod msolve;
mod overrides;
mod plain;
mod script;
mod select;
mod singular;
mod syntax;
#[cfg(test)]
mod tests;
mod text;

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;

pub use json::{rur_name, stored_ring, stored_rur_name, univariate_name};

use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{Ideal, Polynomial, Ring};
use data::generators::Generators;
use data::space::{Space, variable_index};
use fault::{Fault, Outcome, refuse};
use limits::INPUT_BYTES;
use overrides::Overrides;
use script::files::Files;
use syntax::Language;
use text::{decode, detect};

/// A language of input files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Singular,
    Macaulay2,
    Msolve,
}

/// Which of the calls that a script makes are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallChoice {
    Number(NonZero<usize>),
    All,
}

/// What the user asks to be read otherwise than the file says, as it was typed.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub ideal: Option<String>,
    pub call: Option<CallChoice>,
    /// The folder in and below which a script may read files, if it may.
    pub folder: Option<PathBuf>,
    pub dialect: Option<Dialect>,
    pub field: Option<String>,
    pub order: Option<String>,
    /// Each as `NAME=VALUE`.
    pub set: Vec<String>,
}

/// The ideal of a file.
pub struct Input {
    pub ideal: Ideal,
    /// Its name or expression in the file, and the line where it is chosen.
    pub name: String,
    pub line: usize,
    /// The number of its call, if it was chosen by one.
    pub call: Option<usize>,
    pub warnings: Vec<String>,
    space: Arc<Space>,
}

/// An ideal as a reader finds it, with offsets for places.
struct Found {
    ideal: Generators,
    name: String,
    place: usize,
    call: Option<usize>,
    warnings: Vec<(usize, String)>,
}

/// Reads the ideal of the content of `file`.
pub fn read(bytes: &[u8], file: &str, options: &Options, cx: &Context) -> Result<Input> {
    let last = read_all(bytes, file, options, cx)?.pop();
    last.ok_or_else(|| Error::invalid(format!("{file}: no ideal is defined")))
}

/// The same, with an ideal for each call that the options choose. There is at least one.
pub fn read_all(bytes: &[u8], file: &str, options: &Options, cx: &Context) -> Result<Vec<Input>> {
    if bytes.len() > INPUT_BYTES {
        return Err(Error::limit(format!(
            "{file}: the input passes the limit of {} MB",
            INPUT_BYTES / 1_000_000
        )));
    }
    // What a script computes on the way to its ideal is no part of the job that checkpoints and shards divide.
    let cx = &Context {
        checkpoint: None,
        shard: None,
        ..cx.clone()
    };
    let original = decode::decode(bytes);
    let cleaned = decode::clean(&original);
    let mut overrides = Overrides::new(options)?;
    let mut files = Files::new(file, &original, &cleaned, options.folder.as_deref());
    let mut found = find(&mut files, options, &overrides, cx);
    if overrides.field.is_some() && found.as_ref().is_err_and(Fault::can_wait) {
        overrides.keeps_parameters = true;
        files.forget_loaded();
        found = find(&mut files, options, &overrides, cx);
    }
    let finish = |found: Found| {
        let (space, ideal) = overrides.finish(found.ideal)?;
        let warning = |(place, text)| format!("line {}: {text}", files.line_in_words(place));
        Ok(Input {
            ideal,
            name: found.name,
            line: files.line(found.place),
            call: found.call,
            warnings: found.warnings.into_iter().map(warning).collect(),
            space,
        })
    };
    let all = found.map_err(|fault| files.locate(fault))?;
    all.into_iter().map(finish).collect()
}

fn find(
    files: &mut Files,
    options: &Options,
    overrides: &Overrides,
    cx: &Context,
) -> Outcome<Vec<Found>> {
    let text = files.cleaned;
    let is_json = options.dialect.is_none() && detect::is_json(text);
    let dialect = options
        .dialect
        .unwrap_or_else(|| detect::dialect(text, files.name));
    let language = match dialect {
        Dialect::Singular if !is_json => Language::Singular,
        Dialect::Macaulay2 if !is_json => Language::M2,
        _ if options.ideal.is_some() => {
            return refuse!("--ideal chooses among the names of a script, and this file has none");
        }
        _ if options.call.is_some() => {
            return refuse!("--call chooses among the calls of a script, and this file has none");
        }
        _ if is_json => return Ok(vec![json::read(text, overrides, cx)?]),
        _ => return Ok(vec![msolve::read(text, overrides)?]),
    };
    script::read(files, language, options, overrides, cx)
}

/// The text of a file in any of the encodings that a script may have.
pub fn text_of(bytes: &[u8]) -> String {
    decode::decode(bytes).into()
}

/// Reads polynomials in ordinary notation. `what` stands for the file's name in messages.
pub fn polynomials(ring: &Ring, texts: &[&str], what: &str) -> Result<Vec<Polynomial>> {
    let space = Space::of_ring(ring).map_err(|fault| fault.locate(what, "", ""))?;
    texts
        .iter()
        .map(|text| plain::argument(text, what, |text| plain::whole(&space, text)))
        .collect()
}

impl Input {
    /// Reads a polynomial of the ideal's ring, in which the names that `--set` fixed still have their values.
    pub fn polynomial(&self, text: &str, what: &str) -> Result<Polynomial> {
        plain::argument(text, what, |text| plain::whole(&self.space, text))
    }

    /// Reads variables between commas.
    pub fn variables(&self, text: &str, what: &str) -> Result<Vec<usize>> {
        let variable = |text: &str, range: std::ops::Range<usize>| {
            variable_index(&plain::polynomial(&self.space, text, range.clone())?)
                .map_err(|fault| fault.at(range.start))
        };
        plain::argument(text, what, |text| {
            plain::items(text, 0)
                .map(|range| variable(text, range))
                .collect()
        })
    }
}
