//! Budgets, shards and interrupts.

use crate::*;

#[test]
fn merged_shards_are_the_single_run_even_with_violations() {
    let folder = Folder::new();
    folder.write("five.toml", edited("type2", "at_most = 6", "at_most = 5"));
    let verify =
        "verify --analysis five.toml --analysis type1-fresh-first --operations 50001 --seed 3 --json";
    for shard in 1..=3 {
        let ran = folder.run(&format!("{verify} --shard {shard}/3"));
        assert!(!ran.err.contains("not reproduced"));
        folder.write(&format!("{shard}.json"), ran.out);
    }
    let whole = folder.run(verify).exits(1);
    assert!(folder.run("merge 3.json 1.json 2.json --json").exits(1).out == whole.out);
    let random = ["forests", "random", "churn", "sort", "dijkstra", "prim", "matches"];
    assert_eq!(
        random
            .map(|family| whole.json()["workloads"][family]["operations"].as_u64().unwrap())
            .iter()
            .sum::<u64>(),
        50_001
    );
}

#[test]
fn merge_names_each_shard_that_is_missing_repeated_or_mismatched() {
    let folder = Folder::new();
    for (name, args) in [
        ("a", "1/3"),
        ("b", "2/3"),
        ("seed", "3/3 --seed 2"),
        ("count", "3/4"),
        ("more", "3/3 --analysis binomial-eager"),
    ] {
        folder.write(
            name,
            folder
                .run(&format!("verify --analysis tournament --operations 100 --json --shard {args}"))
                .exits(0)
                .out,
        );
    }
    folder.run("merge a b").refuses("missing shard 3/3");
    folder.run("merge a b b").refuses("repeated shard 2/3: b and b");
    folder.run("merge a b seed").refuses("mismatched shard 3/3: seed differs from a in its seed");
    folder.run("merge a b count").refuses("number of shards");
    folder.run("merge a b more").refuses("list of analyses");
    folder.write("junk", "{}").run("merge a junk").refuses("junk:1: ");
    folder.run("verify --shard 0/3").refuses("I from 1 to N");
}

#[test]
fn a_budget_of_time_still_runs_the_proofs() {
    let ran = run("verify --analysis type2 --time 0s --json").exits(0);
    assert!(ran.json()["complete"] == true && ran.json()["workloads"].get("random").is_none());
    assert_eq!(ran.claim("decrease-key.amortized")["verdict"], "proved");
}

#[test]
#[cfg(unix)]
fn an_interrupt_prints_the_results_so_far_as_incomplete() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};
    for args in ["verify --analysis type2 --operations 1e12", "explore --analysis type2 --max-items 17"] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rpcheck"));
        command
            .args(args.split(' '))
            .args(["--json", "--verbose"])
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        // The first job is logged once the handler is in place.
        let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
        log.next().unwrap().unwrap();
        std::thread::spawn(|| log.count());
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
        let json: Value = serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
        let held = json["claims"].as_array().unwrap().iter().any(|claim| claim["verdict"] == "held");
        assert!(json["complete"] == false && (args.starts_with("verify") || !held));
    }
}
