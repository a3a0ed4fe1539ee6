//! The least input on which each command reports success. `--strict` must fail each, and no run that settles something.

use crate::*;

#[track_caller]
fn passes_only_without_strict(folder: &Folder, args: &str, input: &str, gap: &str) {
    folder.pipe(args, input).exits(0);
    let said = folder.pipe(&format!("{args} --strict"), input).exits(1).err;
    assert!(said.contains(gap), "{args}: {said}");
}

#[test]
fn a_run_that_checks_nothing_fails() {
    let folder = Folder::new();
    // Only the accountant sees a cut, and only in a key decrease.
    folder.write("cut.toml", "heap = 'type2'\nclass = [{ name = 'a', weight = 1 }]\nclaim = [{ id = 'decrease-key.cut', at_most = -5 }]");
    let snapshots = pipe("ledger - -a type2 --json --snapshots", "insert a 1").out;
    for (args, input) in [
        ("check -", "# nothing"),
        ("ledger - -a type2", ""),
        ("check - -a type2 -a cut.toml", "insert a 1"),
        ("prove -a cut.toml", ""),
        ("explore -a cut.toml --max-items 1", ""),
        ("verify -a type2 --operations 0 --shard 999/1000", ""),
    ] {
        passes_only_without_strict(&folder, args, input, "nothing was checked");
    }
    // An audit always checks the heap's own rules.
    passes_only_without_strict(&folder, "audit - -a cut.toml", &snapshots, "decrease-key.cut is undecided");
}

#[test]
fn an_undecided_claim_fails_even_beside_tests_that_held() {
    let folder = Folder::new();
    folder.write(
        "open.toml",
        edited("type2", "log_phi_n = \"3/2\"", "log_phi_n = \"3/2\", constant = \"-17/10\""),
    );
    folder.write("term.toml", edited("type2", "at_most = 6", "at_most = { k = 1 }"));
    for args in [
        "prove -a open.toml",
        "verify -a open.toml --operations 0",
        "check - -a term.toml",
        "ledger - -a term.toml",
    ] {
        passes_only_without_strict(&folder, args, "insert a 1", ".amortized is undecided");
    }
}

#[test]
fn a_campaign_fails_if_it_is_incomplete_or_leaves_a_claim_unexercised() {
    let folder = Folder::new();
    passes_only_without_strict(&folder, "verify -a binomial-eager --operations 1", "", "is unexercised");
    let whole = folder.run("verify -a binomial-eager --operations 4000 --json --strict").exits(0).out;
    folder.pipe("merge - --strict", &whole).exits(0);
    let cut_short = whole.replace("\"complete\": true", "\"complete\": false");
    passes_only_without_strict(&folder, "merge -", &cut_short, "incomplete");
}

#[test]
fn a_certificate_fails_if_it_leaves_a_bound_out() {
    let folder = Folder::new();
    folder.run("prove -a type2 --certificate proof.json --strict").exits(0);
    folder.run("recheck proof.json --strict").exits(0);
    let mut certificate: Value =
        serde_json::from_slice(&std::fs::read(folder.path("proof.json")).unwrap()).unwrap();
    certificate["delete_min"] = Value::Null;
    passes_only_without_strict(&folder, "recheck -", &certificate.to_string(), "no bound for delete-min");
}

#[test]
fn runs_that_settle_something_pass() {
    let snapshots = pipe("ledger - -a type2 --json --snapshots --strict", "insert a 1").exits(0).out;
    pipe("audit - -a type2 --strict", snapshots).exits(0);
    pipe("check - --strict", "insert a 1").exits(0);
    run("explore -a type2 --max-items 3 --strict").exits(0);
}

#[test]
fn a_shard_leaves_an_expected_refutation_to_the_merge() {
    let folder = Folder::new();
    // A delete has no bound here, so random traces leave the total open. Only the shard with the cycle refutes it.
    let shard = |analysis: &str, number: u32| {
        folder.run(&format!("verify -a {analysis} --operations 20000 --shard {number}/2 --strict --json"))
    };
    let shards = [1, 2].map(|number| shard("type1-unrestricted", number).exits(0));
    let open = shards.iter().position(|shard| shard.claim("total.cost")["verdict"] == "undecided").unwrap();
    folder.write("open.json", &shards[open].out);
    folder.write("other.json", &shards[1 - open].out);
    let merged = folder.run("merge open.json other.json --strict --json").exits(0);
    assert_eq!(merged.claim("total.cost")["verdict"], "refuted");

    // No other shard can settle a claim that is expected to hold.
    let hopeful =
        "include = ['type1-unrestricted']\nclaim = [{ id = 'total.cost', at_most = 0, expected = 'holds' }]";
    folder.write("hopeful.toml", hopeful);
    assert_eq!(shard("hopeful.toml", open as u32 + 1).exits(1).claim("total.cost")["verdict"], "undecided");
}
