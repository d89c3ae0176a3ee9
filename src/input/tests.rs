//! The readers, on sample scripts and on mutations of them.

use super::limits::STACK_BYTES;
use super::{Input, Options, read};
use crate::context::Context;
use crate::engine;
use crate::error::{Error, Result};
use crate::random::Rng;

/// Each sample is a script that assigns an ideal `I`, and then a line with the generators that the system itself finds.
const SAMPLES: [(&str, &str); 2] = [
    (
        "ring r = 0,(x,y,z),dp;\n",
        include_str!("../../tests/samples/singular-scripts.txt"),
    ),
    (
        "R = QQ[x,y,z]\n",
        include_str!("../../tests/samples/macaulay2-scripts.txt"),
    ),
];

fn samples() -> Vec<(String, &'static str)> {
    let of_language = |(ring, text): (&'static str, &'static str)| {
        let pairs = text
            .split("\n\n")
            .skip(1)
            .map(|sample| sample.trim_end().split_once("\n  ").unwrap());
        pairs.map(move |(script, expected)| (format!("{ring}{script}"), expected))
    };
    SAMPLES.into_iter().flat_map(of_language).collect()
}

fn parse(bytes: impl AsRef<[u8]>, options: &Options) -> Result<Input> {
    read(bytes.as_ref(), "file", options, &Context::default())
}

fn on_large_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(test)
        .unwrap()
        .join()
        .unwrap();
}

#[track_caller]
fn assert_generates(input: &Input, expected: &str, script: &str) {
    let mut other = input.ideal.clone();
    other.generators = expected
        .split(", ")
        .map(|f| input.polynomial(f, "expected").unwrap())
        .collect();
    let [found, expected] =
        [&input.ideal, &other].map(|ideal| engine::groebner(ideal, &Context::default()).unwrap());
    assert!(found == expected, "{script}");
}

#[test]
fn scripts_mean_what_they_mean_in_their_systems() {
    let options = Options {
        ideal: Some("I".into()),
        ..Options::default()
    };
    assert!(samples().len() > 100);
    for (script, expected) in samples() {
        let input = parse(&script, &options).unwrap_or_else(|error| panic!("{script}\n{error}"));
        assert_generates(&input, expected, &script);
    }
}

#[test]
fn nesting_is_read_up_to_its_limit_and_refused_beyond_it() {
    on_large_stack(|| {
        for (ring, _) in SAMPLES {
            let start = if ring.starts_with("ring") {
                "ideal I ="
            } else {
                "I = ideal"
            };
            let nested = |depth| {
                format!(
                    "{ring}{start} {}x{};",
                    "(1-".repeat(depth),
                    ")".repeat(depth)
                )
            };
            assert_generates(&parse(nested(998), &Options::default()).unwrap(), "x", ring);
            let signs = format!("{ring}{start} ({}x);", "- ".repeat(100_000));
            for script in [nested(1001), signs] {
                assert!(matches!(
                    parse(script, &Options::default()).err().unwrap().cause(),
                    Error::Limit(_)
                ));
            }
        }
        for endless in [
            "proc f(int n) { return(f(n+1)); } ring r; ideal I = f(1);",
            "f = n -> f n; I = ideal f 1",
        ] {
            assert!(matches!(
                parse(endless, &Options::default()).err().unwrap().cause(),
                Error::Limit(_)
            ));
        }
    });
}

/// Cuts, repeats and exchanges words and signs. Loops and large numbers are left out: a mutation of those runs until a
/// limit is reached, which is slow.
#[test]
fn mutated_files_are_read_or_refused_but_never_panic() {
    const OTHERS: [&str; 3] = [
        "x,y\n7\nx^2-3*y,\ny^2+1/2\n",
        "i1 : R = GF(4)[x]\n\no1 = R\n\ni2 : I = ideal(x\u{b2} \u{2212} a) -- c\n",
        r#"{"schema":1,"ring":{"characteristic":"3","parameters":["a"],"minpoly":"a^2+1","variables":["x"],"order":"dp"},
            "components":[{"rur":{"polynomial":"T-a","numerators":["a"]}},{"prime":["x"]}]}"#,
    ];
    on_large_stack(|| {
        let scripts = samples()
            .into_iter()
            .map(|(script, _)| script)
            .chain(OTHERS.map(String::from));
        let is_quick = |script: &String| {
            !["while", "for", "fib", "^7", "12345"]
                .iter()
                .any(|word| script.contains(word))
        };
        let seeds: Vec<String> = scripts.filter(is_quick).collect();
        let seeds: Vec<Vec<&[u8]>> = seeds
            .iter()
            .map(|seed| {
                seed.as_bytes()
                    .chunk_by(|a, b| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric())
                    .collect()
            })
            .collect();
        let (mut random, mut accepted) = (Rng::new(1), 0);
        let mut below = |bound: usize| random.below(bound as u64) as usize;
        for _ in 0..20_000 {
            let (mut pieces, donor) = (
                seeds[below(seeds.len())].clone(),
                &seeds[below(seeds.len())],
            );
            for _ in 0..1 + below(3) {
                let (place, piece) = (below(pieces.len()), donor[below(donor.len())]);
                match below(3) {
                    0 => pieces[place] = piece,
                    1 => pieces.insert(place, piece),
                    _ => _ = pieces.remove(place),
                }
            }
            let bytes = pieces.concat();
            let outcome = std::panic::catch_unwind(|| match parse(&bytes, &Options::default()) {
                Ok(_) => Some(1),
                Err(error) => (!matches!(error.cause(), Error::Internal(_))).then_some(0),
            });
            accepted += outcome
                .ok()
                .flatten()
                .unwrap_or_else(|| panic!("{}", bytes.escape_ascii()));
        }
        assert!(accepted > 500, "only {accepted} mutations were valid");
    });
}
