//! Runs the `console` blocks of the README and of docs/, and checks their links.
//!
//! In a block, `$ ` starts a command for bash, and `> ` continues it. The other lines are what it prints, on standard
//! output and standard error. There `...` stands for any text. The blocks of one page share a scratch directory.

use std::fs;
use std::path::{Path, PathBuf};

use crate::common::{ROOT, Scratch, files_in};

fn pages() -> Vec<PathBuf> {
    let mut pages = files_in("docs", "md");
    pages.push(Path::new(ROOT).join("README.md"));
    pages
}

/// The commands of a page, each with what it prints.
fn examples(page: &str) -> Vec<(String, String)> {
    let mut found: Vec<(String, String)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|&line| line != "```") {
            match (line.split_at_checked(2), found.last_mut()) {
                (Some(("$ ", command)), _) => found.push((command.into(), String::new())),
                (Some(("> ", more)), Some((command, printed))) if printed.is_empty() => {
                    *command += &format!("\n{more}")
                }
                (_, Some((_, printed))) => *printed += &format!("{line}\n"),
                (_, None) => panic!("a console block starts with `{line}`"),
            }
        }
    }
    found
}

fn matches(expected: &str, printed: &str) -> bool {
    let Some((start, rest)) = expected.split_once("...") else {
        return expected == printed;
    };
    let Some(printed) = printed.strip_prefix(start) else {
        return false;
    };
    let (middle, end) = rest.rsplit_once("...").unwrap_or(("", rest));
    let skip_past =
        |text: &'_ str, piece| text.split_once(piece).map(|(_, after)| after.to_owned());
    let tail = middle
        .split("...")
        .try_fold(printed.to_owned(), |text, piece| skip_past(&text, piece));
    tail.is_some_and(|tail| tail.ends_with(end))
}

#[test]
fn dots_stand_for_any_text_and_nothing_else_does() {
    assert!(matches("a\n...\nd\n", "a\nb\nc\nd\n") && matches("[...] x ...\n", "[ 0.1 s] x y\n"));
    assert!(
        !matches("a\n", "a\nb\n") && !matches("a...b...c", "acb") && !matches("ab...bc", "abc")
    );
}

#[test]
fn examples_print_what_the_pages_show() {
    let (mut count, mut faults) = (0, String::new());
    for page in pages() {
        let scratch = Scratch::new();
        std::os::unix::fs::symlink(Path::new(ROOT).join("examples"), scratch.0.join("examples"))
            .unwrap();
        for (command, expected) in examples(&fs::read_to_string(&page).unwrap()) {
            let printed = scratch.shell(&format!("exec 2>&1\n{command}")).out;
            if !matches(&expected, &printed) {
                faults += &format!(
                    "{}: $ {command}\n-- shows\n{expected}-- but prints\n{printed}\n",
                    page.display()
                );
            }
            count += 1;
        }
    }
    assert!(count > 0 && faults.is_empty(), "{faults}");
}

#[test]
fn links_lead_to_files() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
        {
            let is_sound =
                link.is_empty() || link.contains("://") || page.with_file_name(link).exists();
            assert!(is_sound, "{} links to {link}", page.display());
        }
    }
}
