//! Where the answer goes. A regular file appears whole or not at all: it is written under another name, then renamed.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::os::fd::AsFd;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

use super::exit;

const BUFFER_BYTES: usize = 1 << 16;
/// Linux follows no more symbolic links than these.
const MAX_LINKS: usize = 40;

/// A place that is known to be writable.
#[derive(Clone)]
pub enum Destination {
    StandardOutput,
    /// A pipe or a device, which must not be replaced.
    InPlace(PathBuf),
    File(PathBuf),
}

impl Destination {
    /// Checks `path` at once, so that a long run does not end on a mistyped folder. Leaves nothing behind.
    pub fn new(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Self::StandardOutput);
        };
        Self::examine(path).with_context(|| format!("cannot write {}", path.display()))
    }

    fn examine(path: &Path) -> io::Result<Self> {
        let mut target = path.to_owned();
        for _ in 0..MAX_LINKS {
            // These name an open descriptor, even if a regular file is behind it.
            if target.starts_with("/dev/fd") || target.starts_with("/proc") {
                return Ok(Self::InPlace(path.to_owned()));
            }
            let Ok(link) = fs::read_link(&target) else {
                break;
            };
            target.pop();
            target.push(link);
        }
        match fs::metadata(&target) {
            Ok(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => return Ok(Self::InPlace(target)),
            Ok(_) => drop(OpenOptions::new().write(true).open(&target)?),
            Err(error) if error.kind() == io::ErrorKind::NotFound && !names_folder(&target) => {}
            Err(error) => return Err(error),
        }
        draft_beside(&target)?;
        Ok(Self::File(target))
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::StandardOutput) && io::stdout().is_terminal()
    }

    /// Whether a run that is stopped while writing leaves no trace.
    pub fn is_atomic(&self) -> bool {
        matches!(self, Self::File(_))
    }

    /// Stores what `fill` writes. A reader that has closed its pipe wants no more, which is not an error.
    pub fn write(
        &self,
        fill: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
    ) -> Result<()> {
        let pour = |file: &File| {
            let mut out = BufWriter::with_capacity(BUFFER_BYTES, file);
            fill(&mut out).and_then(|()| out.flush())
        };
        let (name, outcome) = match self {
            // `Stdout` itself would search every block for line ends.
            Self::StandardOutput => {
                let file = io::stdout().as_fd().try_clone_to_owned().map(File::from);
                (
                    Path::new("to standard output"),
                    file.and_then(|file| pour(&file)),
                )
            }
            Self::InPlace(path) => (
                &**path,
                OpenOptions::new()
                    .append(true)
                    .open(path)
                    .and_then(|file| pour(&file)),
            ),
            Self::File(path) => (
                &**path,
                draft_beside(path)
                    .and_then(|draft| pour(draft.as_file()).and_then(|()| replace(path, draft))),
            ),
        };
        match outcome {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            outcome => outcome.with_context(|| format!("cannot write {}", name.display())),
        }
    }
}

/// Whether the spelling of `path` allows only a folder. `Path` itself overlooks a final `/` or `/.`.
fn names_folder(path: &Path) -> bool {
    let last = path.as_os_str().as_bytes().rsplit(|&c| c == b'/').next();
    matches!(last, Some(b"" | b"." | b".."))
}

/// A temporary file in the folder of `target`. It is removed when it is dropped, and when the process is stopped.
fn draft_beside(target: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new()
        .prefix(".zdecomp-")
        .suffix(".part")
        .make_in(target.with_file_name(""), |path| {
            exit::set_unfinished(path);
            File::create_new(path)
        })
}

fn replace(target: &Path, draft: NamedTempFile) -> io::Result<()> {
    if let Ok(former) = fs::metadata(target) {
        draft.as_file().set_permissions(former.permissions())?;
    }
    // A network file system may report a full disk only now.
    draft.as_file().sync_data()?;
    draft.persist(target)?;
    Ok(())
}
