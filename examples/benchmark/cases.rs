//! What is timed: a command, and an ideal from a standard family or from a file.

use anyhow::{Context, Result, bail, ensure};
use zdecomp::Ideal;

pub const STANDARD: [&str; 14] = [
    "gb:cyclic-8:1073741827",
    "gb:katsura-11:1073741827",
    "gb:eco-12:1073741827",
    "rur:katsura-10:1073741827",
    "rur:noon-7:1073741827",
    "rur:katsura-8:0",
    "rur:eco-10:0",
    "radical:cyclic-6:0",
    "radical:minors-5:0",
    "primdec:cyclic-6:32003",
    "primdec:reimer-5:32003",
    "primdec:cyclic-6:0",
    "primdec:katsura-6:0",
    "primdec:minors-4:0",
];

pub struct Case {
    pub label: String,
    pub command: String,
    pub characteristic: String,
    /// Joined by commas.
    pub variables: String,
    /// Expanded, and joined by commas and line ends.
    pub generators: String,
}

impl Case {
    pub fn parse(text: &str) -> Result<Case> {
        let (command, source) = text
            .split_once(':')
            .with_context(|| format!("`{text}` does not start with COMMAND:"))?;
        ensure!(
            ["gb", "rur", "radical", "minass", "primdec"].contains(&command),
            "no command is called `{command}`"
        );
        let (name, script) = match source.split_once(':') {
            Some((name, characteristic)) => {
                let (count, generators) =
                    family(name).with_context(|| format!("cannot make `{name}`"))?;
                let variables = join(0..count, ",", x);
                (
                    name,
                    format!(
                        "ring r = {characteristic},({variables}),dp; ideal I = {};",
                        generators.join(",")
                    ),
                )
            }
            None => {
                let script = std::fs::read_to_string(source)
                    .with_context(|| format!("cannot read {source}"))?;
                (source.rsplit('/').next().unwrap_or(source), script)
            }
        };
        let ideal = Ideal::parse(&script)?;
        let is_plain = |name: &String| name.chars().all(|c| c.is_ascii_alphanumeric());
        ensure!(
            ideal.parameters().is_empty(),
            "{source}: the peers share only prime fields"
        );
        ensure!(
            ideal.variables().iter().all(is_plain),
            "{source}: the peers share only names of letters and digits"
        );
        let characteristic = ideal.characteristic();
        let field = if characteristic == "0" {
            "over Q".into()
        } else {
            format!("mod {characteristic}")
        };
        Ok(Case {
            label: format!("{command} {name} {field}"),
            command: command.into(),
            characteristic,
            variables: ideal.variables().join(","),
            generators: ideal.generators().join(",\n"),
        })
    }
}

fn x(index: usize) -> String {
    format!("x{index}")
}

fn join(
    indices: impl Iterator<Item = usize>,
    separator: &str,
    item: impl Fn(usize) -> String,
) -> String {
    indices.map(item).collect::<Vec<_>>().join(separator)
}

fn sum(indices: impl Iterator<Item = usize>, term: impl Fn(usize) -> String) -> String {
    format!("(0{})", join(indices, "", |i| format!("+{}", term(i))))
}

/// The number of variables and the generators of `FAMILY-N`.
fn family(name: &str) -> Result<(usize, Vec<String>)> {
    let (family, size) = name.split_once('-').context("expected FAMILY-N")?;
    let n: usize = size
        .parse()
        .ok()
        .filter(|&n| n >= 2)
        .context("N must be a number from 2")?;
    Ok(match family {
        "cyclic" => {
            let orbit = |d| sum(0..n, |i| join(i..i + d, "*", |j| x(j % n)));
            (
                n,
                (1..n)
                    .map(orbit)
                    .chain([join(0..n, "*", x) + "-1"])
                    .collect(),
            )
        }
        "eco" => {
            let products = |k| sum(0..n - 1 - k, |i| format!("x{i}*x{}", i + k));
            let equation = |k| format!("(x{}+{})*x{}-{k}", k - 1, products(k), n - 1);
            (
                n,
                (1..n)
                    .map(equation)
                    .chain([sum(0..n - 1, x) + "+1"])
                    .collect(),
            )
        }
        "katsura" => {
            // The index i stands for i - n, and a variable with a negative index is that with the positive one.
            let convolution = |m| {
                sum(m..=2 * n, |i| {
                    format!("x{}*x{}", i.abs_diff(n), i.abs_diff(n + m))
                })
            };
            let total = sum(0..=2 * n, |i| x(i.abs_diff(n))) + "-1";
            (
                n + 1,
                (0..n)
                    .map(|m| format!("{}-x{m}", convolution(m)))
                    .chain([total])
                    .collect(),
            )
        }
        "noon" => {
            let squares = |i| sum((0..n).filter(|&j| j != i), |j| format!("x{j}^2"));
            (
                n,
                (0..n)
                    .map(|i| format!("10*x{i}*{}-11*x{i}+10", squares(i)))
                    .collect(),
            )
        }
        "reimer" => (
            n,
            (2..n + 2)
                .map(|d| sum(0..n, |i| format!("2*(-1)^{i}*x{i}^{d}")) + "-1")
                .collect(),
        ),
        // The adjacent 2 by 2 minors of a generic 3 by n matrix.
        "minors" => {
            let minor = |i| format!("x{i}*x{}-x{}*x{}", i + n + 1, i + 1, i + n);
            (
                3 * n,
                (0..2 * n).filter(|i| i % n != n - 1).map(minor).collect(),
            )
        }
        _ => bail!("no family is called `{family}`"),
    })
}
