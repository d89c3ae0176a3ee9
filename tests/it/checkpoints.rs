//! `--checkpoint` and `--shard`, alone and under GNU parallel.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::process::Command;

use crate::common::{POINTS, ROOT, Scratch, binary, refusal, run, wait_until};

/// It takes dozens of primes, and each of them is enough work to be kept.
const IDEAL: &str = "ring r = 0,(x(1..8)),dp; ideal I = katsura(8);";

/// The records in a directory, each with its inode, which changes when the record is written again.
fn records(directory: &str) -> BTreeMap<PathBuf, u64> {
    let files = fs::read_dir(directory)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|end| end == "zdcp"));
    let sized = files
        .map(|path| (fs::metadata(&path).unwrap(), path))
        .filter(|(file, _)| file.len() > 0);
    sized.map(|(file, path)| (path, file.ino())).collect()
}

fn answer(more: &[&str]) -> String {
    let done = run(
        &[&["primdec", "--json", "--threads", "1"], more].concat(),
        IDEAL,
    );
    assert_eq!(done.code, 0, "{done:?}");
    done.out
}

#[test]
fn a_run_resumes_and_computes_only_what_is_missing_or_damaged() {
    let scratch = Scratch::new();
    let (work, fresh) = (scratch.path("work"), answer(&[]));
    assert_eq!(answer(&["--checkpoint", &work]), fresh);
    let kept: Vec<_> = records(&work).into_iter().collect();
    let [(lost, _), (cut, _), (flipped, _), intact @ ..] = &kept[..] else {
        panic!("only {} records", kept.len())
    };
    let whole = [lost, cut, flipped].map(|path| fs::read(path).unwrap());
    fs::remove_file(lost).unwrap();
    fs::write(cut, &whole[1][..whole[1].len() / 2]).unwrap();
    fs::write(
        flipped,
        [&whole[2][..24], &[!whole[2][24]], &whole[2][25..]].concat(),
    )
    .unwrap();

    assert_eq!(answer(&["--checkpoint", &work]), fresh);
    assert!([lost, cut, flipped].map(|path| fs::read(path).unwrap()) == whole);
    let after = records(&work);
    assert!(!intact.is_empty() && intact.iter().all(|(path, inode)| after[path] == *inode));
}

#[test]
fn shards_share_the_work_and_a_last_run_gives_the_same_bytes() {
    let scratch = Scratch::new();
    let work = scratch.path("work");
    let mut count = 0;
    for shard in ["1/4", "2/4", "4/4"] {
        assert_eq!(answer(&["--checkpoint", &work, "--shard", shard]), "");
        assert!(
            std::mem::replace(&mut count, records(&work).len()) < count,
            "shard {shard} added nothing"
        );
    }
    assert_eq!(answer(&["--checkpoint", &work]), answer(&[]));
}

#[test]
fn a_directory_belongs_to_one_ideal_however_it_is_written() {
    let scratch = Scratch::new();
    let work = scratch.path("work");
    answer(&["--checkpoint", &work]);
    let before = records(&work);
    assert!(refusal(&["primdec", "--checkpoint", &work], POINTS).contains("another input"));
    assert!(
        refusal(&["primdec", "--checkpoint", &work, "--add", "x(1)"], IDEAL)
            .contains("another input")
    );
    assert_eq!(records(&work), before);
    let commented = format!("// the same\n{IDEAL}");
    for command in [
        &["gb"][..],
        &["radical"],
        &["minass", "--form", "rur", "--seed", "5"],
    ] {
        assert_eq!(
            run(&[command, &["--checkpoint", &work]].concat(), &commented).out,
            run(command, &commented).out
        );
    }
}

#[test]
fn a_shard_that_keeps_nothing_says_so() {
    let scratch = Scratch::new();
    let args = [
        "gb",
        "--field",
        "7",
        "--checkpoint",
        &scratch.path("work"),
        "--shard",
        "1/2",
        "-q",
    ];
    let done = run(&args, POINTS);
    assert!(
        done.code == 0 && done.out.is_empty() && done.err.contains("kept nothing"),
        "{done:?}"
    );
}

/// Four lines or planes over Katsura's points, each a branch that is worth keeping, over Q, F_p, F_q and Q(t).
fn branching_ideals() -> [String; 4] {
    let fields = [
        ("0", "", "2", 6),
        ("32003", "", "2", 6),
        ("(32003,a)", "minpoly = a^2+1;", "a", 6),
        ("(0,t)", "", "t", 4),
    ];
    fields.map(|(field, minpoly, c, n)| {
        format!(
            "ring s = {field},(x(1..{n})),dp; {minpoly} ideal K = katsura({n});
             ring r = {field},(x(1..{n}),u,v,w),dp; {minpoly}
             ideal I = imap(s, K) + ideal(u*(u-{c})*(u+1)*v, u*(v-w));"
        )
    })
}

#[test]
fn branches_survive_a_kill_and_are_shared_by_shards_over_every_field() {
    for ideal in branching_ideals() {
        let scratch = Scratch::new();
        scratch.write("in", &ideal);
        let primdec = |more: &str| {
            let done = scratch.shell(&format!("zdecomp primdec in --json --threads 1 {more}"));
            assert_eq!(done.code, 0, "{done:?}");
            done.out
        };
        let (fresh, killed) = (primdec(""), scratch.path("killed"));
        fs::create_dir(&killed).unwrap();
        let mut child = Command::new(binary())
            .args([
                "primdec",
                "in",
                "-o",
                "out",
                "--threads",
                "1",
                "--checkpoint",
                "killed",
            ])
            .current_dir(&scratch.0)
            .spawn()
            .unwrap();
        wait_until(|| !records(&killed).is_empty());
        child.kill().unwrap();
        child.wait().unwrap();
        let kept = records(&killed);
        assert_eq!(primdec("--checkpoint killed"), fresh, "{ideal}");
        let after = records(&killed);
        assert!(
            kept.iter().all(|(path, inode)| after[path] == *inode),
            "{ideal}"
        );

        for shard in ["1/2", "2/2"] {
            assert_eq!(primdec(&format!("--checkpoint shared --shard {shard}")), "");
        }
        assert!(!records(&scratch.path("shared")).is_empty(), "{ideal}");
        assert_eq!(primdec("--checkpoint shared"), fresh, "{ideal}");
    }
}

#[test]
fn interpolations_over_a_function_field_are_kept_and_shared() {
    let ideal = "ring r = (0,t),(x(1..4)),lp; ideal K = katsura(4);
        ideal I = K[1]+123456789123456789*t, K[2]+t*x(3), K[3]+987654321*t^2*x(1), K[4]+t;";
    let scratch = Scratch::new();
    let work = scratch.path("work");
    let basis = |more: &[&str]| {
        let done = run(&[&["gb", "--threads", "1"], more].concat(), ideal);
        assert_eq!(done.code, 0, "{done:?}");
        done.out
    };
    assert_eq!(basis(&["--checkpoint", &work, "--shard", "1/2"]), "");
    let first = records(&work).len();
    assert_eq!(basis(&["--checkpoint", &work, "--shard", "2/2"]), "");
    let kept = records(&work);
    assert!(0 < first && first < kept.len());
    assert_eq!(basis(&["--checkpoint", &work]), basis(&[]));
    let after = records(&work);
    assert!(kept.iter().all(|(path, inode)| after[path] == *inode));
}

#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_gives_the_answer_of_one_run() {
    let scratch = Scratch::new();
    scratch.write("my ideal", IDEAL);
    let done = scratch.shell(&format!(
        "'{ROOT}/examples/cluster/parallel-ideal.sh' 'my ideal' 4 'my answer' --jobs 2"
    ));
    assert_eq!(
        (done.code, done.err.matches("is done").count()),
        (0, 4),
        "{done:?}"
    );
    assert_eq!(scratch.read("my answer"), answer(&[]));
}
