//! `generate` under a limit on memory.

use crate::*;

/// Runs `generate` with so many kilobytes of address space.
fn generate_within(kilobytes: u32, args: &str) -> Ran {
    let script = format!("ulimit -v {kilobytes} && exec \"$0\" generate {args}");
    let mut shell = std::process::Command::new("sh");
    let output = shell.args(["-c", &script, env!("CARGO_BIN_EXE_rpcheck")]).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    // An abort leaves no status.
    Ran { status: output.status.code().unwrap_or(-1), out: text(output.stdout), err: text(output.stderr) }
}

#[test]
fn a_size_that_does_not_fit_is_refused_before_any_output() {
    for (family, megabytes) in [
        ("dijkstra", 36_000),
        ("prim", 36_000),
        ("long-cascade", 6400),
        ("long-cascade -a fibonacci", 6400),
        ("red-meets-yellow", 6400),
        ("tight-delete-min -a type1-red-first", 6400),
    ] {
        let ran = generate_within(200_000, &format!("{family} --size 1e8"));
        assert_eq!(ran.out, "", "{family}");
        ran.refuses(&format!("needs up to {megabytes} MB of memory"));
    }
}

#[test]
fn a_size_that_fits_is_not_changed_by_the_limit() {
    let args = "dijkstra --size 2000";
    assert_eq!(generate_within(200_000, args).exits(0).out, run(&format!("generate {args}")).out);
}
