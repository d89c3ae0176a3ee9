//! What one small ideal costs inside Macaulay2, Singular and Python, from the user's call to ideals of the user's ring.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

/// A program, its arguments before the script, and the script. Each decomposes COUNT different ideals of degree 8 over Q,
/// after one that is not timed, and prints the milliseconds for all.
struct Host {
    name: &'static str,
    command: &'static [&'static str],
    script: &'static str,
}

const HOSTS: [Host; 3] = [
    Host {
        name: "Macaulay2",
        command: &["M2", "--script"],
        script: r#"needsPackage("ZDecomp", FileName => "./ZDecomp.m2")
            R = QQ[x,y,z]
            call = n -> primaryDecomposition(ideal(x^2 - n*y + 1, y^2 - x*z - 3, z^2 - 2*x), Strategy => "ZDecomp")
            call 0
            print(1000 * first elapsedTiming scan(1..COUNT, call))"#,
    },
    Host {
        name: "Singular",
        command: &["Singular", "-q", "--no-rc"],
        script: r#"LIB "zdecomp.lib"; system("--ticks-per-sec", 1000);
            ring r = 0,(x,y,z),dp;
            proc call(int n) { list L = primdecZD(ideal(x^2 - n*y + 1, y^2 - x*z - 3, z^2 - 2*x)); }
            call(0);
            int start = rtimer;
            for (int n = 1; n <= COUNT; n++) { call(n); }
            rtimer - start; quit;"#,
    },
    Host {
        name: "Python, on strings",
        command: &["python3", "-B"],
        script: r#"
import time, zdecomp
def call(n): zdecomp.primdec([f"x^2 - {n}*y + 1", "y^2 - x*z - 3", "z^2 - 2*x"], "x,y,z")
call(0)
start = time.perf_counter()
for n in range(1, COUNT + 1): call(n)
print(1000 * (time.perf_counter() - start))"#,
    },
];

/// Prints the mean time of `count` calls for each system that is installed.
pub fn measure(zdecomp: &Path, count: usize) -> Result<()> {
    let (zdecomp, folder) = (zdecomp.canonicalize()?, tempfile::tempdir()?);
    for (host, file) in [("m2", "ZDecomp.m2"), ("singular", "zdecomp.lib")] {
        let mut write = Command::new(&zdecomp);
        write
            .args(["package", host, "-o", file])
            .current_dir(&folder);
        ensure!(write.status()?.success(), "cannot write {file}");
    }
    println!("| inside | milliseconds a call |\n|---|--:|");
    for Host {
        name,
        command,
        script,
    } in HOSTS
    {
        std::fs::write(
            folder.path().join("script"),
            script.replace("COUNT", &count.to_string()),
        )?;
        let Ok(done) = Command::new(command[0])
            .args(&command[1..])
            .arg("script")
            .current_dir(&folder)
            .env("ZDECOMP", &zdecomp)
            .env(
                "PYTHONPATH",
                concat!(env!("CARGO_MANIFEST_DIR"), "/src/hosts/python"),
            )
            .stdin(Stdio::null())
            .stderr(Stdio::inherit())
            .output()
        else {
            println!("| {name} | not installed |");
            continue;
        };
        // Any other output is an error's, so then there is no figure.
        match String::from_utf8_lossy(&done.stdout).trim().parse::<f64>() {
            Ok(total) => println!("| {name} | {:.2} |", total / count as f64),
            Err(_) => println!("| {name} | failed |"),
        }
    }
    Ok(())
}
