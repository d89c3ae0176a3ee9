//! `zdecomp package`: the package for Macaulay2 and the library for Singular, and the folders where they are found.

use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use super::destination::Destination;
use super::exit::Code;
use super::options::Options;

/// Macaulay2's `applicationDirectory()`, under the home folder.
const MACAULAY2_HOME: &str = if cfg!(target_os = "macos") {
    "Library/Application Support/Macaulay2"
} else {
    ".Macaulay2"
};
const SINGULAR_CURE: &str = "set SINGULARPATH to a folder of your own, as with `export SINGULARPATH=~/.singular` in your \
    shell's profile, and run this again";

/// A system from which zdecomp can be called.
#[derive(Clone, Copy, ValueEnum)]
pub enum Host {
    /// ZDecomp.m2, for needsPackage "ZDecomp"
    M2,
    /// zdecomp.lib, for LIB "zdecomp.lib";
    Singular,
}

impl Host {
    pub fn source(self) -> &'static str {
        match self {
            Host::M2 => include_str!("../hosts/ZDecomp.m2"),
            Host::Singular => include_str!("../hosts/zdecomp.lib"),
        }
    }
}

/// Writes the host's file where the host looks for it.
pub fn install(host: Host, options: &Options) -> Result<Code> {
    ensure!(
        options.output.is_none(),
        "--install chooses the file itself; give either it or -o"
    );
    let write = |folder: PathBuf, name| -> Result<PathBuf> {
        std::fs::create_dir_all(&folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
        let path = folder.join(name);
        Destination::new(Some(&path))?.write(|out| out.write_all(host.source().as_bytes()))?;
        Ok(path)
    };
    let (path, line) = match host {
        Host::M2 => {
            let home = env::home_dir().context("cannot find the home folder; set HOME")?;
            let path = write(home.join(MACAULAY2_HOME).join("code"), "ZDecomp.m2")?;
            (path, r#"needsPackage "ZDecomp""#)
        }
        Host::Singular => {
            let path = singular_folder()
                .and_then(|folder| write(folder, "zdecomp.lib"))
                .map_err(|error| anyhow::anyhow!("{error:#}; {SINGULAR_CURE}"))?;
            (path, r#"LIB "zdecomp.lib";"#)
        }
    };
    if !options.quiet {
        super::say(&format!("wrote {}; load it with {line}", path.display()));
    }
    Ok(Code::Done)
}

/// The first folder in which Singular looks for libraries. It has none for each user, except by `SINGULARPATH`.
fn singular_folder() -> Result<PathBuf> {
    let first = |list: &std::ffi::OsStr| {
        env::split_paths(list).find(|folder| !folder.as_os_str().is_empty())
    };
    if let Some(folder) = env::var_os("SINGULARPATH").and_then(|list| first(&list)) {
        return Ok(folder);
    }
    let asked = Command::new("Singular")
        .args(["-q", "--no-rc", "-c", r#"system("SingularLib"); quit;"#])
        .stdin(Stdio::null())
        .output()
        .context("cannot run Singular to ask for its folder of libraries")?;
    let said = String::from_utf8_lossy(&asked.stdout);
    first(said.lines().last().unwrap_or_default().as_ref())
        .and_then(|folder| folder.canonicalize().ok())
        .context("Singular names no folder of libraries")
}
