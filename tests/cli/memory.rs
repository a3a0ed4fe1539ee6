//! Commands under a limit on memory.

use crate::*;

/// Runs `generate` with so many kilobytes of address space.
fn generate_within(kilobytes: u32, args: &str) -> Ran {
    Folder::new().shell(&format!("ulimit -v {kilobytes} && rpcheck generate {args}"))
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

#[test]
fn running_out_of_memory_is_an_error_that_leaves_no_file() {
    // Long names fill the memory in few operations.
    let inserts = r#"awk 'BEGIN { for (i = 0; i < 3000000; i++) printf "insert %0100000d %d\n", i, i }'"#;
    for command in
        ["check -", "ledger - -a type2", "convert - -o out", "draw - -o out", "report - -a type2 -o out"]
    {
        let folder = Folder::new();
        folder
            .shell(&format!("{inserts} | (ulimit -v 50000 && rpcheck {command} >/dev/null)"))
            .refuses("memory");
        assert_eq!(folder.shell("ls -A").out, "", "{command}");
    }
}

#[test]
fn no_memory_for_a_thread_is_an_error() {
    for command in ["check /dev/null", "check /dev/null --threads 2", "explore -a type2 --max-items 2"] {
        let script = format!("ulimit -v 500000 && export RUST_MIN_STACK=1000000000 && rpcheck {command}");
        Folder::new().shell(&script).refuses("a thread could not be started: memory");
    }
}
