//! The times as an SVG chart: a row for each case, and a dot for each system on a logarithmic axis.

use crate::Row;
use crate::systems::Time;

const COLOURS: [&str; 5] = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#555555"];
const WIDTH: f64 = 860.0;
const LEFT: f64 = 260.0;
const RIGHT: f64 = WIDTH - 30.0;
const TOP: f64 = 60.0;
const ROW_HEIGHT: f64 = 26.0;

pub fn draw(systems: &[&str], rows: &[Row]) -> String {
    let exponents = || {
        rows.iter()
            .flat_map(|row| &row.times)
            .filter_map(Time::seconds)
            .map(f64::log10)
    };
    let (low, high) = (
        exponents().fold(-2.0, f64::min).floor(),
        exponents().fold(0.0, f64::max).ceil(),
    );
    let x = |exponent: f64| LEFT + (RIGHT - LEFT) * (exponent - low) / (high - low);
    let bottom = TOP + ROW_HEIGHT * rows.len() as f64;

    let mut shapes = vec![r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned()];
    for (index, (name, colour)) in systems.iter().zip(COLOURS).enumerate() {
        let left = LEFT + 110.0 * index as f64;
        shapes.extend([
            dot(left, 18.0, colour, colour),
            text(left + 10.0, 18.0, "start", name),
        ]);
    }
    shapes.push(text(
        LEFT - 5.0,
        42.0,
        "start",
        "Seconds; further left is faster. A hollow dot passed the time limit.",
    ));
    for exponent in low as i32..=high as i32 {
        let x = x(exponent.into());
        shapes.extend([
            line(x, TOP, x, bottom),
            text(
                x,
                bottom + 14.0,
                "middle",
                &10f64.powi(exponent).to_string(),
            ),
        ]);
    }
    for (index, row) in rows.iter().enumerate() {
        let y = TOP + ROW_HEIGHT * (index as f64 + 0.5);
        shapes.extend([
            line(LEFT, y, RIGHT, y),
            text(LEFT - 12.0, y, "end", &row.label),
        ]);
        for (rank, (time, colour)) in row.times.iter().zip(COLOURS).enumerate() {
            let fill = if matches!(time, Time::Took(_)) {
                colour
            } else {
                "none"
            };
            // Peers are a little off the line, so that equal times do not hide each other.
            let y = y + [0.0, -3.0, 3.0, -3.0, 3.0][rank];
            shapes.extend(
                time.seconds()
                    .map(|seconds| dot(x(seconds.log10()), y, colour, fill)),
            );
        }
    }
    let frame = format!(
        r#"width="{WIDTH}" height="{}" font-family="sans-serif" font-size="13""#,
        bottom + 30.0
    );
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {frame}>\n{}\n</svg>\n",
        shapes.join("\n")
    )
}

fn dot(x: f64, y: f64, colour: &str, fill: &str) -> String {
    format!(
        r#"<circle cx="{x:.1}" cy="{y}" r="5" stroke="{colour}" stroke-width="1.5" fill="{fill}"/>"#
    )
}

fn line(x1: f64, y1: f64, x2: f64, y2: f64) -> String {
    format!(r##"<line x1="{x1:.1}" y1="{y1}" x2="{x2:.1}" y2="{y2}" stroke="#dddddd"/>"##)
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    let words = words.replace('&', "&amp;").replace('<', "&lt;");
    format!(
        r#"<text x="{x:.1}" y="{}" text-anchor="{anchor}">{words}</text>"#,
        y + 4.0
    )
}
