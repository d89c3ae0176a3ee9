//! zdecomp inside Macaulay2 and Singular, and its scripts loaded by them. The checks of the two packages are in
//! `tests/hosts`, in the systems' own languages, beside those of the Python package.

use std::io::Write;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use crate::common::{ROOT, Scratch, binary, cyclic, json, run, wait_until};

/// Installs both packages in a scratch folder, which serves as the home folder.
const INSTALL: &str = "export HOME=$PWD SINGULARPATH=$PWD/libraries; unset ZDECOMP
    zdecomp package m2 --install --quiet && zdecomp package singular --install --quiet";
/// Unlike `--script`, these flags let Macaulay2 look in the home folder.
const MACAULAY2: &str = "M2 --silent --no-debug --no-readline --no-prompts";
const SINGULAR: &str = "Singular -q --no-rc --no-tty";

/// All that `command` prints, with both packages installed.
fn session(scratch: &Scratch, command: &str) -> String {
    scratch
        .shell(&format!("exec 2>&1; {INSTALL}; {command}"))
        .out
}

#[test]
fn a_package_is_installed_where_its_system_looks() {
    let scratch = Scratch::new();
    assert_eq!(session(&scratch, ""), "");
    if cfg!(target_os = "linux") {
        let installed = scratch.read(".Macaulay2/code/ZDecomp.m2");
        assert_eq!(installed, run(&["package", "m2"], "").out);
    }
    let installed = scratch.read("libraries/zdecomp.lib");
    assert_eq!(installed, run(&["package", "singular"], "").out);
    for host in ["m2", "singular"] {
        let version = env!("CARGO_PKG_VERSION");
        assert!(run(&["package", host], "").out.contains(version), "{host}");
    }
    let done =
        scratch.shell("touch file; SINGULARPATH=file/below zdecomp package singular --install");
    assert!(
        done.code == 2 && done.err.contains("set SINGULARPATH"),
        "{done:?}"
    );
}

#[test]
#[ignore = "needs Macaulay2"]
fn the_package_passes_its_checks_in_macaulay2() {
    let scratch = Scratch::new();
    let command = format!(
        r#"ln -s '{ROOT}/tests/hosts/package.m2' .
        {MACAULAY2} --stop -e 'load "package.m2"' -e 'print help "zdecompOptions"' -e 'exit 0'"#
    );
    let said = session(&scratch, &command);
    assert!(
        said.contains("\npassed ") && said.contains("Every run of zdecomp"),
        "{said}"
    );
}

#[test]
#[ignore = "needs Singular"]
fn the_library_passes_its_checks_in_singular() {
    let command = format!(
        r#"mkdir "it's temporary"; TMPDIR="$PWD/it's temporary" {SINGULAR} '{ROOT}/tests/hosts/library.sing'
        rmdir "it's temporary""#
    );
    let said = session(&Scratch::new(), &command);
    assert!(
        said.starts_with("passed ") && said.lines().count() == 1,
        "{said}"
    );
}

#[test]
#[ignore = "needs Singular"]
fn the_library_has_help_and_examples() {
    let scratch = Scratch::new();
    let source = run(&["package", "singular"], "").out;
    let procedures = source
        .lines()
        .filter_map(|line| line.strip_prefix("proc ")?.split('(').next());
    // Singular corrupts its memory after about eight requests for help, so each procedure gets a session.
    for name in procedures {
        scratch.write(
            "job",
            &format!("LIB \"zdecomp.lib\";\nhelp zdecomp.lib;\nhelp {name};\nexample {name};\n"),
        );
        // Without an index of its manual, Singular sends every request for help to a browser.
        let command =
            format!("touch index; SINGULAR_IDX_FILE=index {SINGULAR} --browser=dummy job");
        let said = session(&scratch, &command);
        let parts = ["OVERVIEW:", "USAGE:", "EXAMPLE:\n"];
        assert!(
            parts.iter().all(|part| said.contains(part)) && !said.contains("   ? "),
            "{said}"
        );
    }
}

#[test]
#[ignore = "needs Singular"]
fn a_refusal_is_an_error_of_singular() {
    let scratch = Scratch::new();
    for (settings, ring, message) in [
        ("", "0,(x),ds", "? zdecomp needs a global ordering"),
        ("", "(complex,9,i),(x),dp", "? zdecomp cannot compute over"),
        ("", "(integer,6),(x),dp", "6 is not prime"),
        ("ZDECOMP=/absent", "0,(x),dp", "/absent"),
    ] {
        let script = format!("LIB \"zdecomp.lib\"; ring r = {ring};\ndef answer = radicalZD(x);\n");
        scratch.write("job", &script);
        let said = session(&scratch, &format!("{settings} {SINGULAR} job"));
        assert!(
            said.contains("   ? zdecomp") && said.contains(message),
            "{said}"
        );
    }
}

#[test]
#[ignore = "needs Macaulay2 and Singular"]
fn ctrl_c_stops_the_work_and_the_session_goes_on() {
    let small = |format| run(&["factor", "1", "--format", format], cyclic(3, 7)).out;
    let singular = "LIB \"zdecomp.lib\";\nradicalZD(I);\n\
        \"then\", size(minAssZD(x(0)*x(1)));\n";
    let macaulay2 = "needsPackage \"ZDecomp\"\nradical I\nprint(\"then \" | toString(#decompose ideal(x_0*x_1)))\n";
    for (host, format, calls) in [
        (SINGULAR, "singular", singular),
        (MACAULAY2, "m2", macaulay2),
    ] {
        // The first run of this program is zdecomp on an ideal that it never finishes.
        let scratch = Scratch::new();
        scratch.write("hard", &cyclic(13, 32003));
        scratch.write(
            "program",
            "#!/bin/sh\n[ -e steps ] && exec zdecomp \"$@\"\n\
             exec zdecomp gb hard --threads 1 --timeout 60 --explain 2>steps\n",
        );
        scratch.write(
            "start",
            &format!("{INSTALL}; chmod +x program; ZDECOMP=./program exec {host} 2>&1"),
        );
        std::os::unix::fs::symlink(binary(), scratch.path("zdecomp")).unwrap();
        let mut child = Command::new("bash")
            .args(["-c", "PATH=$PWD:$PATH; . ./start"])
            .current_dir(&scratch.0)
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (before, after) = calls.trim_end().rsplit_once('\n').unwrap();
        let mut input = child.stdin.take().unwrap();
        writeln!(input, "{}{before}", small(format)).unwrap();
        let steps = || std::fs::read_to_string(scratch.path("steps")).unwrap_or_default();
        wait_until(|| steps().contains("read the ideal"));
        // SAFETY: `kill` has no precondition, and the group is that of our child, which has not been waited for.
        unsafe { libc::kill(-(child.id() as i32), libc::SIGINT) };
        wait_until(|| steps().contains("interrupted"));
        writeln!(input, "{after}").unwrap();
        drop(input);
        let said = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
        let has_error = said.contains("? zdecomp failed") || said.contains("error: ");
        assert!(has_error && said.contains("then 2"), "{said}");
    }
}

#[test]
#[ignore = "needs Macaulay2 and Singular"]
fn both_systems_load_the_scripts_that_are_printed_for_them() {
    // Each ideal is its own reduced basis, and its polynomials have these many terms in all.
    let both = ["singular", "m2"].as_slice();
    let cases = [
        (both, "R = QQ[x,y,z,w]; I = ideal(x^100000*y^70000 - z)", 2),
        (both, "R = ZZ/(2^61-1)[x,y]; I = ideal(x - 2^59*y)", 2),
        (both, "R = ZZ/32003[x,y]; I = ideal((x+y+1)^70)", 2556),
        (
            both,
            "R = ZZ/7[x,y]; I = ideal apply(1201, i -> x^i*y^(1200-i))",
            1201,
        ),
        (
            both,
            "K = GF(ZZ/7[a]/(a^2+1)); R = K[x]; I = ideal(x^2-a)",
            2,
        ),
        (
            &["m2"],
            "K = frac(toField(QQ[i]/(i^2+1))[t]); R = K[x]; I = ideal((t+i)*x - 1)",
            2,
        ),
        (
            &["singular"],
            "R = ZZ/(2^89-1)[x,y]; I = ideal(x - 2^80*y)",
            2,
        ),
    ];
    let scratch = Scratch::new();
    for format in both {
        let (count, command) = match *format {
            "m2" => ("print sum(I_*, size);\n", "M2 --script all"),
            _ => (
                "int n; int k; for (k = 1; k <= ncols(I); k++) { n = n + size(I[k]); } n; kill n, k, R;\n",
                "Singular -q --no-rc all",
            ),
        };
        let (mut all, mut expected) = (String::new(), String::new());
        for (_, script, terms) in cases.iter().filter(|case| case.0.contains(format)) {
            let written = run(&["gb", "--format", format], script).out;
            assert!(
                json(&["gb"], &written)["basis"] == json(&["gb"], script)["basis"],
                "{script}"
            );
            all += &(written + count);
            expected += &format!("{terms}\n");
        }
        scratch.write("all", &all);
        let said = scratch.shell(&format!("{command} 2>&1")).out;
        assert_eq!(
            said.replace("Auf Wiedersehen.\n", "").trim(),
            expected.trim()
        );
    }
}

#[test]
fn a_script_that_its_system_could_not_load_is_refused() {
    for (format, script, message) in [
        (
            "m2",
            "ring r = (ZZ/618970019642690137449562111),(x),dp; ideal I = x;",
            "2^64; use --format singular",
        ),
        (
            "m2",
            "ring r = (2147483647,t),(x),dp; ideal I = x;",
            "2^29; use --json",
        ),
        (
            "singular",
            "ring r = (2147483647,t),(x),dp; ideal I = x;",
            "2^29; use --json",
        ),
        (
            "m2",
            "ring r = 0,(x,y),wp(1000,1); ideal I = x^3000000;",
            "weighted degrees",
        ),
        (
            "singular",
            "K = frac(QQ[r,s,t,u]); R = K[x]; I = ideal(x - t^70000)",
            "32767",
        ),
    ] {
        let said = crate::common::refusal(&["gb", "--format", format], script);
        assert!(said.contains(message), "{said}");
    }
    // With no format asked for, a component still goes through a pipe.
    let script = "ring r = (2147483647,t),(x),dp; ideal I = (x-t)^2;";
    let piped = run(&["minass", "--component", "1"], script).out;
    assert_eq!(json(&["gb"], piped)["basis"][0], "x-(t)");
}
