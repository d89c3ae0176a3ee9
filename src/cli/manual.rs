//! The man page and the shell completions, made from the same definitions as `--help`, and the JSON Schema.

use std::io::{self, Write};

use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::args::Arguments;

pub const SCHEMA: &str = include_str!("../../docs/schema.json");

pub fn completions(shell: Shell, out: &mut dyn Write) -> io::Result<()> {
    // The generator panics on a failed write, so it gets a buffer.
    let mut text = Vec::new();
    clap_complete::generate(shell, &mut Arguments::grammar(), "zdecomp", &mut text);
    out.write_all(&text)
}

/// One page for all commands: each with its own options, and the shared options once.
pub fn man_page(out: &mut dyn Write) -> io::Result<()> {
    let grammar = Arguments::grammar().disable_help_subcommand(true);
    let page = Man::new(grammar.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    let mut roff = Roff::new();
    roff.control("SH", ["SYNOPSIS"])
        .text([bold("zdecomp"), roman(" COMMAND [OPTIONS] [FILE]")]);
    roff.control("SH", ["COMMANDS"]);
    for command in grammar.get_subcommands() {
        let mut command = command
            .clone()
            .bin_name(format!("zdecomp {}", command.get_name()))
            .disable_help_flag(true);
        roff.control("SS", [command.get_name()]);
        verbatim(&mut roff, &command.render_help().to_string());
    }
    roff.to_writer(out)?;
    page.render_options_section(out)?;
    let mut roff = Roff::new();
    roff.control("SH", ["NOTES"]);
    verbatim(
        &mut roff,
        &grammar
            .get_after_help()
            .map(ToString::to_string)
            .unwrap_or_default(),
    );
    roff.to_writer(out)
}

/// Keeps the lines of `text` and their indentation. A line that is too long for the page continues further in.
fn verbatim(roff: &mut Roff, text: &str) {
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        match line.trim().split_once("  ") {
            Some((term, meaning)) => roff
                .control("TP", [])
                .text([bold(term)])
                .text([roman(meaning.trim())]),
            None if line.starts_with(' ') => roff.control("IP", []).text([roman(line.trim())]),
            None => roff.control("PP", []).text([roman(line)]),
        };
    }
}
