//! What a user gets from a suite that fails. Each test runs this very program in an empty folder.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::failure::FOLDER;
use crate::support::suite::REGRESSIONS;

const BROKEN: &str = "mine.toml: the claim decrease-key.amortized is broken";

/// Runs one suite on `mine.toml`, where it must fail, and returns what it prints.
fn failure_of(suite: &str, folder: &Path, variables: &[(&str, &str)]) -> String {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.arg(format!("{suite}::")).current_dir(folder).env("RPCHECK_ANALYSIS", "mine.toml");
    command.env_remove("PROPTEST_CASES").env_remove("PROPTEST_RNG_SEED").envs(variables.iter().copied());
    let output = command.output().unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(!output.status.success(), "{printed}");
    printed
}

fn folder_with(analysis: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mine.toml"), analysis).unwrap();
    folder
}

#[test]
fn a_lowered_bound_leaves_a_short_trace_and_a_seed_that_is_replayed() {
    let folder = folder_with(&include_str!("../invariants/type2.toml").replace("at_most = 6", "at_most = 5"));
    let printed = failure_of("bounds", folder.path(), &[]);
    assert!(printed.contains(BROKEN), "{printed}");

    // The command that it prints refutes the claim, on a trace that a person can read.
    let command = printed.lines().find_map(|line| line.strip_prefix("  rpcheck ")).expect(&printed);
    let args = Vec::from_iter(command.split(' '));
    let mut check = Command::new(env!("CARGO_BIN_EXE_rpcheck"));
    let replayed = check.args(&args).arg("--json").current_dir(&folder).output().unwrap();
    assert_eq!(replayed.status.code(), Some(1));
    let verdicts: serde_json::Value = serde_json::from_slice(&replayed.stdout).unwrap();
    let mut claims = verdicts["claims"].as_array().unwrap().iter();
    assert!(claims.any(|claim| claim["id"] == "decrease-key.amortized" && claim["verdict"] == "refuted"));
    assert!(args[1].starts_with(FOLDER));
    let trace = fs::read_to_string(folder.path().join(args[1])).unwrap();
    assert!(trace.contains(command) && trace.lines().count() < 200, "{trace}");

    // With no new cases at all, only the saved seed can find it again.
    let no_new_cases = [("PROPTEST_CASES", "0"), ("PROPTEST_RNG_SEED", "2")];
    assert!(failure_of("bounds", folder.path(), &no_new_cases).contains(BROKEN));
    fs::remove_dir_all(folder.path().join(REGRESSIONS)).unwrap();
    assert!(failure_of("bounds", folder.path(), &no_new_cases).contains("checked nothing"));
}

#[test]
fn a_claim_whose_case_never_arises_fails_its_suite() {
    let folder = folder_with("include = ['type2']\nclaim = [{ id = 'decrease-key.resumed', at_most = 0 }]");
    let printed = failure_of("bounds", folder.path(), &[("PROPTEST_CASES", "5")]);
    assert!(printed.contains("never arose: decrease-key.resumed"), "{printed}");
}

#[test]
fn a_suite_with_no_claim_to_check_fails() {
    let folder = folder_with("include = ['type2']\nomit = ['tags.agree', 'structure.follows']");
    assert!(failure_of("tags", folder.path(), &[]).contains("checked nothing"));
}

#[test]
fn a_true_claim_that_is_expected_to_fail_fails_its_suite() {
    let claim = "{ id = 'insert.amortized', at_most = 3, expected = 'refuted' }";
    let folder = folder_with(&format!("include = ['type2']\nclaim = [{claim}]"));
    assert!(
        failure_of("counterexamples", folder.path(), &[]).contains("insert.amortized is expected to fail")
    );
}

#[test]
fn an_analysis_that_cannot_be_read_fails_the_suites() {
    let folder = folder_with("heap = 'type3'");
    assert!(failure_of("results", folder.path(), &[]).contains("RPCHECK_ANALYSIS: mine.toml"));
}
