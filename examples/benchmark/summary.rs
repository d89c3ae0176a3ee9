//! What the times add up to: a ratio for each case, their mean, and the share of cases that each system finishes.

use std::fmt;

use crate::Row;
use crate::systems::Time;

/// The best peer's time over zdecomp's. A run that passed the limit counts as the limit, which makes this a bound.
#[derive(Clone, Copy)]
pub struct Ratio {
    value: f64,
    peer_seconds: f64,
    /// Empty, or the sign that makes it a bound.
    relation: &'static str,
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{:.1}", self.relation, self.value)
    }
}

/// There is no ratio where nobody finished, or where zdecomp or all peers failed.
pub fn ratio(times: &[Time]) -> Option<Ratio> {
    let (ours, peers) = times.split_first()?;
    let peer_seconds = peers
        .iter()
        .filter_map(Time::seconds)
        .min_by(f64::total_cmp)?;
    let relation = match (ours.is_finished(), peers.iter().any(Time::is_finished)) {
        (true, true) => "",
        (true, false) => "> ",
        (false, true) => "< ",
        (false, false) => return None,
    };
    Some(Ratio {
        value: peer_seconds / ours.seconds()?,
        peer_seconds,
        relation,
    })
}

/// Prints how many cases each system finished, and the geometric mean of the ratios: over all cases, and over those for
/// which the best peer needs more than `slow` seconds.
pub fn print(systems: &[&str], rows: &[Row], slow: f64) {
    println!();
    for (index, name) in systems.iter().enumerate() {
        let asked = rows
            .iter()
            .map(|row| row.times[index])
            .filter(|time| !matches!(time, Time::Absent));
        let (count, finished) = (
            asked.clone().count(),
            asked.filter(Time::is_finished).count(),
        );
        if count > 0 {
            println!(
                "- {name} finishes {finished} of {count} ({:.0} %).",
                100.0 * finished as f64 / count as f64
            );
        }
    }
    let ratios = || rows.iter().filter_map(|row| ratio(&row.times));
    for (floor, which) in [
        (0.0, "that have one".into()),
        (slow, format!("where every peer needs over {slow} s")),
    ] {
        let logarithms: Vec<f64> = ratios()
            .filter(|ratio| ratio.peer_seconds > floor)
            .map(|ratio| ratio.value.ln())
            .collect();
        if let count @ 1.. = logarithms.len() {
            let mean = (logarithms.iter().sum::<f64>() / count as f64).exp();
            println!(
                "- The geometric mean of the ratio is {mean:.1}, over the {count} cases {which}."
            );
        }
    }
}
