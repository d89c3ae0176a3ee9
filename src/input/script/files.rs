//! The files that `--allow-load` lets a script read, and the way from an offset back to a file.
//!
//! The text of each file is appended to that of the script, so that one offset still names any place.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::error::Error;
use crate::input::fault::{Fault, Outcome, excerpt, refuse};
use crate::input::limits::INPUT_BYTES;
use crate::input::text::decode;

struct Loaded {
    name: String,
    original: String,
    cleaned: String,
    /// The offset of its first byte in the joined text.
    start: usize,
}

pub struct Files<'a> {
    /// The name of the script in messages.
    pub name: &'a str,
    original: &'a str,
    pub cleaned: &'a str,
    /// The folder from which files may be read, if any may.
    folder: Option<&'a Path>,
    loaded: Vec<Loaded>,
}

impl<'a> Files<'a> {
    pub fn new(
        name: &'a str,
        original: &'a str,
        cleaned: &'a str,
        folder: Option<&'a Path>,
    ) -> Files<'a> {
        Files {
            name,
            original,
            cleaned,
            folder,
            loaded: Vec::new(),
        }
    }

    pub fn forget_loaded(&mut self) {
        self.loaded.clear();
    }

    /// The file that a script means by `name`, if it exists and may be read. `beside` is the file that names it.
    pub fn find(&self, name: &str, beside: Option<&Path>) -> Outcome<Option<PathBuf>> {
        let Some(Ok(root)) = self.folder.map(Path::canonicalize) else {
            return Ok(None);
        };
        let folders = beside.and_then(Path::parent).into_iter().chain([&*root]);
        let mut found = folders.filter_map(|folder| folder.join(name).canonicalize().ok());
        // Links and `..` are resolved by now, so the comparison is one of real places.
        match found.find(|path| path.is_file()) {
            Some(path) if !path.starts_with(&root) => refuse!(
                "`{}` lies outside the script's folder, where --allow-load does not reach",
                excerpt(name)
            ),
            path => Ok(path),
        }
    }

    /// The cleaned text of a file, which the caller appends to the joined text at `start`.
    pub fn load(&mut self, path: &Path, name: &str, start: usize) -> Outcome<&str> {
        let (mut bytes, room) = (Vec::new(), INPUT_BYTES.saturating_sub(start));
        let read = |file: File| file.take(room as u64 + 1).read_to_end(&mut bytes);
        if let Err(error) = File::open(path).and_then(read) {
            return refuse!("cannot read `{}`: {error}", excerpt(name));
        }
        if bytes.len() > room {
            return Err(Fault::too_long());
        }
        let original = decode::decode(&bytes).into_owned();
        let index = self.loaded.len();
        self.loaded.push(Loaded {
            name: excerpt(name),
            cleaned: decode::clean(&original),
            original,
            start,
        });
        Ok(&self.loaded[index].cleaned)
    }

    fn holder(&self, offset: usize) -> Option<&Loaded> {
        self.loaded.iter().rfind(|file| file.start <= offset)
    }

    /// The line of `offset` in the file that has it.
    pub fn line(&self, offset: usize) -> usize {
        match self.holder(offset) {
            Some(file) => decode::line_number(&file.cleaned, offset - file.start),
            None => decode::line_number(self.cleaned, offset),
        }
    }

    /// The line of `offset` for a message, with the name of its file unless that is the script.
    pub fn line_in_words(&self, offset: usize) -> String {
        let line = self.line(offset);
        self.holder(offset)
            .map_or(line.to_string(), |file| format!("{line} of {}", file.name))
    }

    pub fn locate(&self, fault: Fault) -> Error {
        match fault
            .place()
            .and_then(|place| Some((place, self.holder(place)?)))
        {
            Some((place, file)) => {
                let within = fault.unplaced().at(place - file.start);
                within.locate(&file.name, &file.original, &file.cleaned)
            }
            None => fault.locate(self.name, self.original, self.cleaned),
        }
    }
}
