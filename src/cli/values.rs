//! The values that options take: names, sizes, times and shares.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::context::{Proof, Shard};
use crate::decompose::{Form, Method, Named, Property};
use crate::input::{CallChoice, Dialect};

const MAX_THREADS: usize = 4096;

pub const FORMS: &[(&str, Form)] = &[
    ("gb", Form::Gb),
    ("summary", Form::Summary),
    ("generators", Form::Generators),
    ("rur", Form::Rur),
];
pub const PROOFS: &[(&str, Proof)] = &[("full", Proof::Full), ("none", Proof::None)];
pub const DIALECTS: &[(&str, Dialect)] = &[
    ("singular", Dialect::Singular),
    ("m2", Dialect::Macaulay2),
    ("msolve", Dialect::Msolve),
];
pub const PROPERTIES: &[(&str, Tested)] = &[
    ("radical", Tested::Property(Property::Radical)),
    ("primary", Tested::Property(Property::Primary)),
    ("prime", Tested::Property(Property::Prime)),
    ("maximal", Tested::Property(Property::Maximal)),
    ("unmixed", Tested::Unmixed),
];

/// What `is` tests.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tested {
    /// One of the properties that the named methods test too.
    Property(Property),
    Unmixed,
}

/// Accepts the names in `table`, and lists them in help and completions.
pub fn named<T: Copy + Send + Sync + 'static>(
    table: &[(&'static str, T)],
) -> impl TypedValueParser<Value = T> + use<T> {
    let table = table.to_vec();
    PossibleValuesParser::new(table.iter().map(|entry| entry.0)).try_map(move |name| {
        table
            .iter()
            .find(|entry| entry.0 == name)
            .map(|entry| entry.1)
            .ok_or("unknown name")
    })
}

/// Accepts `auto` and the names of a command's methods.
pub fn method<N: Named>() -> impl TypedValueParser<Value = Method<N>> {
    let all = N::ALL.iter().copied().map(Method::Named);
    let table: Vec<_> = std::iter::once(Method::Auto)
        .chain(all)
        .map(|method| (method.name(), method))
        .collect();
    named(&table)
}

pub fn call(text: &str) -> Result<CallChoice, &'static str> {
    match text {
        "all" => Ok(CallChoice::All),
        _ => (text.parse().map(CallChoice::Number))
            .or(Err("expected a whole number from 1, or `all`")),
    }
}

pub fn positive(text: &str) -> Result<usize, &'static str> {
    text.parse()
        .ok()
        .filter(|&n| n > 0)
        .ok_or("expected a whole number from 1")
}

pub fn threads(text: &str) -> Result<usize, String> {
    positive(text)
        .ok()
        .filter(|&n| n <= MAX_THREADS)
        .ok_or(format!("expected a number from 1 to {MAX_THREADS}"))
}

/// A positive number, times the factor of the unit that follows it.
fn quantity(text: &str, factor: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let value = number.trim().parse::<f64>().ok()? * factor(&text[number.len()..].to_lowercase())?;
    (value > 0.0).then_some(value)
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let units = [
        ("", 1.0),
        ("s", 1.0),
        ("m", 60.0),
        ("h", 3600.0),
        ("d", 86400.0),
    ];
    quantity(text, |unit| {
        units
            .iter()
            .find(|entry| entry.0 == unit)
            .map(|entry| entry.1)
    })
    .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
    .ok_or("expected a positive number of seconds, or a time such as 90m or 12h")
}

pub fn size(text: &str) -> Result<u64, &'static str> {
    let factor = |unit: &str| {
        let letter = unit
            .strip_suffix("ib")
            .or(unit.strip_suffix('b'))
            .unwrap_or(unit);
        ["", "k", "m", "g", "t"]
            .iter()
            .position(|&known| known == letter)
            .map(|power| 1024f64.powi(power as i32))
    };
    // A bare 64 is far more likely a forgotten unit than a wish to fail at once.
    let bytes = quantity(text, factor)
        .map(|bytes| bytes as u64)
        .filter(|&bytes| bytes >= 1 << 20);
    bytes.ok_or("expected a size of at least 1M, such as 64M or 8G")
}

pub fn shard(text: &str) -> Result<Shard, &'static str> {
    text.split_once('/')
        .and_then(|(index, count)| {
            Some(Shard {
                index: positive(index).ok()?,
                count: positive(count).ok()?,
            })
        })
        .filter(|shard| shard.index <= shard.count && u32::try_from(shard.count).is_ok())
        .ok_or("expected I/N with 1 <= I <= N, such as 2/8")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_binary_and_need_a_sensible_unit() {
        assert_eq!(
            ["64M", "1.5g", "2 GiB", "2048KB"].map(size),
            [64 << 20, 3 << 29, 2 << 30, 2 << 20].map(Ok)
        );
        assert!(
            ["64", "", "M", "-1G", "1X", "nan", "0G"]
                .iter()
                .all(|text| size(text).is_err())
        );
    }

    #[test]
    fn times_are_positive_and_finite() {
        assert_eq!(
            ["0.5", "2s", "90m", "1e3"].map(seconds),
            [0.5, 2., 5400., 1e3].map(Duration::from_secs_f64).map(Ok)
        );
        assert!(
            ["0", "-1", "inf", "1e99", "soon", "5ms"]
                .iter()
                .all(|text| seconds(text).is_err())
        );
    }

    #[test]
    fn shards_count_from_one() {
        assert_eq!(shard("2/2"), Ok(Shard { index: 2, count: 2 }));
        assert!(
            ["0/2", "3/2", "1/0", "1", "1/2/3"]
                .iter()
                .all(|text| shard(text).is_err())
        );
    }
}
