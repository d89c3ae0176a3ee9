//! What is timed: a question, and an ideal from a standard family or from a file.

use anyhow::{Context, Result, anyhow, ensure};
use clap::ValueEnum;
use zdecomp::Ideal;

use crate::families;

/// Lists of cases, by name.
const SUITES: [(&str, &[&str]); 7] = [
    (
        "standard",
        &[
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
        ],
    ),
    (
        "parameters",
        &[
            "gb:katsura-3+1:0",
            "gb:katsura-3+2:0",
            "gb:katsura-3+4:0",
            "gb:katsura-3+8:0",
            "gb:cyclic-5+1:0",
            "gb:cyclic-5+2:0",
            "gb:cyclic-5+4:0",
            "gb:katsura-5+1:0",
            "gb:katsura-5+2:0",
            "gb:katsura-5+4:0",
        ],
    ),
    (
        "ass",
        &[
            "ass:mixed-3:0",
            "ass:mixed-6:0",
            "ass:minors-4:0",
            "ass:minors-5:32003",
            "ass:cyclic-5:0",
            "ass:katsura-5:0",
            "ass:cyclic-6:32003",
        ],
    ),
    (
        "equidim",
        &[
            "equidim:mixed-6:0",
            "equidim:mixed-12:0",
            "equidim:minors-4:0",
            "equidim:minors-5:0",
            "equidim:minors-6:32003",
            "equidim:katsura-7:0",
        ],
    ),
    (
        "absolute",
        &[
            "absolute:conjugates-2:0",
            "absolute:conjugates-3:0",
            "absolute:conjugates-5:0",
            "absolute:cyclic-5:0",
            "absolute:katsura-4:0",
            "absolute:katsura-5:0",
            "absolute:minors-4:0",
        ],
    ),
    (
        "integers",
        &[
            "primdec:cyclic-4:ZZ",
            "primdec:katsura-3:ZZ",
            "primdec:katsura-4:ZZ",
            "primdec:noon-3:ZZ",
            "primdec:eco-5:ZZ",
            "primdec:minors-3:ZZ",
            "primdec:mixed-3:ZZ",
        ],
    ),
    (
        "tiny",
        &[
            "gb:cyclic-4:32003",
            "gb:katsura-2+1:0",
            "rur:katsura-3:0",
            "radical:cyclic-4:0",
            "minass:minors-3:0",
            "primdec:mixed-2:0",
        ],
    ),
];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Question {
    Gb,
    Rur,
    Radical,
    Minass,
    Primdec,
    Ass,
    Equidim,
    /// A primary decomposition, with its primes split over the algebraic closure.
    Absolute,
}

#[derive(PartialEq)]
pub enum Coefficients {
    Integers,
    /// The characteristic, and the parameters joined by commas, if there are any.
    Field {
        characteristic: String,
        parameters: Option<String>,
    },
}

pub struct Case {
    pub label: String,
    pub question: Question,
    pub coefficients: Coefficients,
    /// Joined by commas.
    pub variables: String,
    /// Expanded, and joined by commas and line ends.
    pub generators: String,
}

/// The cases of the suite that `text` names, or else the one case that it spells.
pub fn parse(text: &str) -> Result<Vec<Case>> {
    let suite = SUITES.iter().find(|(name, _)| *name == text);
    let alone = [text];
    let texts = suite.map_or(&alone[..], |(_, cases)| cases);
    texts.iter().map(|text| Case::parse(text)).collect()
}

impl Case {
    fn parse(text: &str) -> Result<Case> {
        let (command, source) = text
            .split_once(':')
            .with_context(|| format!("`{text}` is no suite, and does not start with COMMAND:"))?;
        let question = Question::from_str(command, false)
            .map_err(|_| anyhow!("no command is called `{command}`"))?;
        let family = source.split_once(':');
        let is_over_integers = matches!(family, Some((_, "ZZ")));
        let (name, script) = match family {
            Some((name, characteristic)) => {
                // The families have integer coefficients, so they expand over Z as they do over Q.
                let characteristic = if is_over_integers {
                    "0"
                } else {
                    characteristic
                };
                let script = families::script(name, characteristic);
                (
                    name,
                    script.with_context(|| format!("cannot make `{name}`"))?,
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
        let parameters = Some(ideal.parameters().join(",")).filter(|names| !names.is_empty());
        ensure!(
            parameters.is_none() || (family.is_some() && !is_over_integers),
            "{source}: only a family over a field may have parameters"
        );
        ensure!(
            ideal.variables().iter().all(is_plain),
            "{source}: the peers share only names of letters and digits"
        );
        let characteristic = ideal.characteristic();
        let over = match &characteristic[..] {
            _ if is_over_integers => "over Z".into(),
            "0" => "over Q".into(),
            p => format!("mod {p}"),
        };
        Ok(Case {
            label: format!("{command} {name} {over}"),
            question,
            coefficients: match is_over_integers {
                true => Coefficients::Integers,
                false => Coefficients::Field {
                    characteristic,
                    parameters,
                },
            },
            variables: ideal.variables().join(","),
            generators: ideal.generators().join(",\n"),
        })
    }
}
