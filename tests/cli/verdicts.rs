//! `verify`, `check` and `ledger` give the right numbers, and fail when they should.

use crate::*;

#[test]
fn verify_exercises_every_claim_and_finds_what_is_expected() {
    for claim in run("verify --json").exits(0).claims() {
        let due: &[&str] = if claim["expected"] == "holds" { &["held", "proved"] } else { &["refuted"] };
        assert!(due.iter().any(|due| claim["verdict"] == *due) && claim["checked"] != 0, "{claim}");
    }
}

#[test]
fn the_json_depends_on_the_seed_and_not_on_the_threads() {
    let json = |args: &str| run(&format!("verify --analysis type2 --json {args}")).exits(0).out;
    let one = json("--seed 7 --threads 1");
    assert!(one == json("--seed 7 --threads 3") && one != json("--seed 8"));
}

#[test]
fn the_ledger_reproduces_the_worked_examples() {
    for name in ["fresh-red-left-over", "red-meets-yellow", "type1-costly-decrease", "type2-costly-decrease"]
    {
        let (trace, table) =
            (read(&format!("tests/examples/{name}.trace")), read(&format!("tests/examples/{name}.tsv")));
        for (index, analysis) in RP_HEAPS.iter().enumerate() {
            let rows = pipe(&format!("ledger - --analysis {analysis} --json"), &trace).exits(0).rows();
            assert_eq!(rows.len(), table.lines().count() - 1);
            for (row, due) in rows.iter().zip(table.lines().skip(1)) {
                let due = Vec::from_iter(due.split('\t'));
                let numbers = [due[0], due[2 + 2 * index], due[3 + 2 * index]].map(|cell| cell.parse().ok());
                assert_eq!(
                    ["line", "cost", "potential"].map(|field| row[field].as_f64()),
                    numbers,
                    "{name} {row}"
                );
                assert_eq!(row["op"], due[1]);
            }
        }
    }
}

#[test]
fn the_ledger_keeps_its_fields() {
    let trace = read("tests/samples/small.trace");
    insta::assert_snapshot!(pipe("ledger - --analysis type2", &trace).exits(0).out);
    insta::assert_snapshot!(
        pipe("ledger - --analysis type1-red-first --json --snapshots", &trace).exits(0).out
    );
}

/// Runs `verify` on a wrong analysis, and the command that it gives for the claim. Returns the claim.
fn refuted(analysis: String, id: &str) -> Value {
    let folder = Folder::new();
    let claim =
        folder.write("wrong.toml", analysis).run("verify --analysis wrong.toml --json").exits(1).claim(id);
    let replay = claim["violation"]["replay"].as_str().unwrap().strip_prefix("rpcheck ").unwrap();
    assert_eq!(folder.run(&format!("{replay} --json")).exits(1).claim(id)["verdict"], "refuted");
    assert!(folder.run(replay).out.contains(id));
    claim
}

#[test]
fn a_key_decrease_bound_of_5_is_refuted_with_a_short_trace() {
    let violation =
        &refuted(edited("type2", "at_most = 6", "at_most = 5"), "decrease-key.amortized")["violation"];
    assert_eq!((&violation["value"], &violation["numbers"]["amortized_bound"]), (&6.0.into(), &5.0.into()));
    assert!(violation["trace"].as_str().unwrap().lines().count() < 150);
}

#[test]
fn a_wrong_weight_is_refuted() {
    refuted(edited("type2", "weight = 1", "weight = 0"), "disassembly.diff-0");
}

#[test]
fn a_witness_that_refutes_nothing_fails_verify() {
    let folder = Folder::new();
    let claim = "{ id = 'red.created', at_most = 0, expected = 'refuted', witness = 'w.trace' }";
    folder
        .write("a.toml", format!("include = ['type1-red-first']\nclaim = [{claim}]"))
        .write("w.trace", "insert a 1");
    assert!(
        folder.run("verify --analysis a.toml").exits(1).err.contains("red.created: the recorded refutation")
    );
}

#[test]
fn a_violation_late_in_a_long_stream_still_gets_a_short_trace() {
    let trace = "find-min\n".repeat(250_000) + &read("tests/examples/type2-costly-decrease.trace");
    let folder = Folder::new();
    folder.write("five.toml", edited("type2", "at_most = 6", "at_most = 5"));
    let claim =
        folder.pipe("check - --analysis five.toml --json", trace).exits(1).claim("decrease-key.amortized");
    assert_eq!(claim["violation"]["line"], 250_180);
    folder.pipe("check - --analysis five.toml", claim["violation"]["trace"].as_str().unwrap()).exits(1);
}

#[test]
fn a_claim_whose_case_never_arose_is_not_held() {
    let ran = pipe("check - --analysis type2 --json", "insert a 1").exits(0);
    assert_eq!(ran.claim("insert.amortized")["verdict"], "held");
    assert_eq!(ran.claim("decrease-key.amortized")["verdict"], "unexercised");
}

#[test]
fn a_known_refutation_is_reported_and_is_no_failure() {
    let witness = run("witness red.created --analysis type1-red-first").exits(0).out;
    let claim = pipe("check - --analysis type1-red-first --json", witness).exits(0).claim("red.created");
    assert!(claim["verdict"] == "refuted" && claim["expected"] == "refuted");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    use std::process::{Command, Stdio};
    let mut command = Command::new(env!("CARGO_BIN_EXE_rpcheck"));
    command.args(["generate", "random", "--size", "1e7"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn a_total_is_judged_when_a_bound_is_no_whole_number_of_units() {
    let folder = Folder::new();
    folder.write("total.toml", edited("type2", "at_most = 3", "at_most = 0.999"));
    let trace = String::from_iter((0..100).map(|item| format!("find-min\ninsert {item} 1\n")));
    assert_eq!(
        folder.pipe("check - --analysis total.toml --json", trace).claim("total.cost")["verdict"],
        "refuted"
    );
}
