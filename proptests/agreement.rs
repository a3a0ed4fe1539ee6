//! `prove`, `recheck`, `explore`, `check` and the ledger never contradict each other, whatever the analysis file.
//!
//! This suite runs the `rpcheck` command. `RPCHECK_BINARY` names another build of it.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;
use serde_json::Value;

const TYPE2_CLASSES: [(&str, f64); 3] =
    [("when = [{ root = true }],", 2.0), ("when = [{ ord_diff = '2+' }],", 1.0), ("", 0.0)];
const TYPE1_CLASSES: [(&str, f64); 5] = [
    ("when = [{ fresh = true }],", 4.0),
    ("when = [{ root = true, ord = ['1,1', 'missing'] }],", 2.0),
    ("when = [{ root = true }],", 6.0),
    (
        "when = [{ ord_diff = 1, unord_diff = 1, ord = ['1,1', 'missing'], unord = ['1,1', 'missing'] }, \
         { ord_diff = 0, ord = '1,1', unord_diff = 1 }, { unord_diff = 0, unord = '1,1', ord_diff = 1 }],",
        0.0,
    ),
    ("", 4.0),
];
const FIBONACCI_CLASSES: [(&str, f64); 3] =
    [("when = [{ root = true }],", 1.0), ("when = [{ marked = true }],", 2.0), ("", 0.0)];
const BINOMIAL_CLASSES: [(&str, f64); 2] = [("when = [{ root = true }],", 1.0), ("", 0.0)];
const ONE_TREE_CLASSES: [(&str, f64); 3] =
    [("when = [{ root = true }],", 0.0), ("when = [{ ord_diff = 1, unord_diff = 1 }],", 0.0), ("", 1.0)];

/// A heap, with the rest of its potential and its classes.
type SuiteHeap = (&'static str, &'static str, &'static [(&'static str, f64)]);

const HEAPS: [SuiteHeap; 16] = [
    ("type2", "", &TYPE2_CLASSES),
    ("type2-multipass", "", &TYPE2_CLASSES),
    ("type2-delayed", "per_pending = 7", &TYPE2_CLASSES),
    ("type1-red-first", "", &TYPE1_CLASSES),
    ("type1-fresh-first", "", &TYPE1_CLASSES),
    ("type1-unrestricted", "", &TYPE1_CLASSES),
    ("type3", "", &TYPE2_CLASSES),
    ("rank-pairing", "rule = { ord_diff = 2, unord_diff = 1 }\nmatches = 'multipass'", &TYPE2_CLASSES),
    ("rank-pairing", "rule = { ord_diff = 1, unord_diff = 3 }\nmatches = 'fresh-first'", &TYPE1_CLASSES),
    ("type2-one-tree", "per_slack = 1", &ONE_TREE_CLASSES),
    ("tournament", "per_rank = 0", &ONE_TREE_CLASSES),
    ("binomial-one-pass", "per_rank = 0", &BINOMIAL_CLASSES),
    ("binomial-multipass", "per_rank = 0", &BINOMIAL_CLASSES),
    ("binomial-eager", "per_rank = 0", &BINOMIAL_CLASSES),
    ("fibonacci", "per_rank = 0", &FIBONACCI_CLASSES),
    ("fibonacci-no-cascade", "per_rank = 0", &FIBONACCI_CLASSES),
];

/// The usual costs, comparisons, and prices that are no halves.
const COSTS: [&str; 4] = [
    "",
    "",
    "cost = { decrease-key = 1, delete-min = { h = 1, constant = -1 } }",
    "cost = { insert = '1/4', decrease-key = { steps = '3/4', constant = 2 }, delete-min = { h = '1/4', matches = '1/8' } }",
];

/// A measure that a ledger row shows, with the terms that the row has for it.
#[derive(Clone, Copy, Debug)]
struct InLedger {
    measure: &'static str,
    op: &'static str,
    terms: &'static [&'static str],
}

const IN_LEDGER: [InLedger; 4] = [
    InLedger { measure: "insert.amortized", op: "insert", terms: &["n", "cost", "k"] },
    InLedger { measure: "decrease-key.amortized", op: "decrease-key", terms: &["lg_n", "cost", "h"] },
    InLedger {
        measure: "delete-min.amortized",
        op: "delete-min",
        terms: &["lg_n", "log_phi_n", "k", "h", "cost"],
    },
    InLedger { measure: "matches.unmatched", op: "delete-min", terms: &["lg_n", "h", "cost"] },
];
const OTHER_MEASURES: [&str; 5] =
    ["delete-min.disassembly", "match.potential", "delete.amortized", "decrease-key.steps", "rank.highest"];
const TERMS: [&str; 8] = ["lg_n", "log_phi_n", "max_rank", "n", "k", "h", "cost", "ranks"];

/// A claim that a measure is at most, or exactly, `multiple * term + constant`.
#[derive(Clone, Debug)]
struct SuiteClaim {
    measure: &'static str,
    term: &'static str,
    multiple: f64,
    constant: f64,
    is_equation: bool,
}

#[derive(Clone, Debug)]
struct File {
    heap: SuiteHeap,
    costs: &'static str,
    /// What is added to the weight of each class of the paper's potential.
    shifts: Vec<f64>,
    claims: Vec<SuiteClaim>,
    seed: u8,
}

fn claims() -> impl Strategy<Value = SuiteClaim> {
    let in_ledger = select(&IN_LEDGER[..]).prop_flat_map(|shown| (Just(shown.measure), select(shown.terms)));
    let measure_and_term =
        prop_oneof![2 => in_ledger, 1 => (select(&OTHER_MEASURES[..]), select(&TERMS[..]))];
    let multiple = select(&[0.0, 0.0, 1.0, 1.5, 2.0, 6.0, -1.0][..]);
    let constant = select(&[-2.0, -1.0, 0.0, 1.0, 3.0, 5.5, 6.0, 8.0, 12.0][..]);
    (measure_and_term, multiple, constant, prop::bool::weighted(0.1)).prop_map(
        |((measure, term), multiple, constant, is_equation)| SuiteClaim {
            measure,
            term,
            multiple,
            constant,
            is_equation,
        },
    )
}

fn files(heap: SuiteHeap) -> impl Strategy<Value = File> {
    let shift = prop_oneof![6 => Just(0.0), 3 => select(&[-0.5, -0.25, 0.5, 2.0, -2.0][..])];
    (select(&COSTS[..]), prop::collection::vec(shift, 5), prop::collection::vec(claims(), 6), any::<u8>())
        .prop_map(move |(costs, shifts, claims, seed)| File { heap, costs, shifts, claims, seed })
}

impl File {
    fn text(&self) -> String {
        let (heap, multiples, classes) = self.heap;
        let mut text = format!("heap = '{heap}'\n{multiples}\n{}\nclass = [\n", self.costs);
        for ((when, weight), shift) in classes.iter().zip(&self.shifts) {
            text += &format!("  {{ name = 'class', {when} weight = {} }},\n", (weight + shift).max(0.0));
        }
        text += "]\nclaim = [\n";
        for (index, SuiteClaim { measure, term, multiple, constant, is_equation }) in
            self.claims.iter().enumerate()
        {
            let relation = if *is_equation { "exactly" } else { "at_most" };
            text += &format!(
                "  {{ id = 'c{index}', measure = '{measure}', {relation} = {{ {term} = {multiple}, constant = {constant} }} }},\n"
            );
        }
        text + "]\n"
    }
}

impl SuiteClaim {
    /// Whether a ledger breaks it, worked out from the rows alone. `None` if they cannot tell.
    fn is_broken_in(&self, rows: &[Value]) -> Option<bool> {
        let shown = IN_LEDGER.iter().find(|shown| shown.measure == self.measure)?;
        let mut is_broken = false;
        for row in rows.iter().filter(|row| row["op"] == shown.op) {
            let number = |field: &str| row[field].as_f64();
            let lg_n = number("n")?.max(2.0).log2();
            let term = match self.term {
                _ if self.multiple == 0.0 => 0.0,
                "lg_n" => lg_n,
                "log_phi_n" => lg_n / ((1.0 + 5f64.sqrt()) / 2.0).log2(),
                field => number(field)?,
            };
            let value = match self.measure {
                "matches.unmatched" if row["item"].is_null() => continue,
                "matches.unmatched" => number("h")? - 2.0 * number("matches")?,
                _ => number("amortized")?,
            };
            let excess = value - (self.multiple * term + self.constant);
            is_broken |= excess > 1e-9 || (self.is_equation && excess < -1e-9);
        }
        Some(is_broken)
    }
}

/// A folder with an analysis file in it, called `a.toml`.
struct Folder(tempfile::TempDir);

impl Folder {
    fn output(&self, args: &str, input: &str) -> std::process::Output {
        let binary = std::env::var_os("RPCHECK_BINARY").unwrap_or(env!("CARGO_BIN_EXE_rpcheck").into());
        let mut command = assert_cmd::Command::new(binary);
        command.current_dir(self.0.path()).args(args.split(' ')).write_stdin(input).output().unwrap()
    }

    /// The exit status and the output of a command.
    fn run(&self, args: &str, input: &str) -> (i32, String) {
        let output = self.output(args, input);
        (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
    }

    /// The exit status of a strict command, and the words that name what failed it: the ids of the claims that
    /// it refuted, and those of its error messages.
    fn complaints(&self, args: &str, input: &str) -> (i32, BTreeSet<String>) {
        let output = self.output(args, input);
        let errors = String::from_utf8(output.stderr).unwrap();
        let mut words = BTreeSet::from_iter(errors.split_whitespace().map(str::to_owned));
        let json: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
        let refuted =
            json["claims"].as_array().into_iter().flatten().filter(|claim| claim["verdict"] == "refuted");
        words.extend(refuted.map(|claim| claim["id"].as_str().unwrap().to_owned()));
        (output.status.code().unwrap(), words)
    }

    /// The claims that a command gives verdicts on, once what must be true of any command has been checked.
    fn verdicts(&self, command: &str, input: &str) -> Result<Vec<Value>, TestCaseError> {
        let (status, output) = self.run(&format!("{command} -a a.toml --json"), input);
        let json: Value = serde_json::from_str(&output)?;
        let claims = json["claims"].as_array().unwrap().clone();
        prop_assert_eq!(
            status,
            i32::from(claims.iter().any(|claim| claim["verdict"] == "refuted")),
            "{}",
            command
        );
        for claim in &claims {
            prop_assert!(claim["verdict"] != "held" || claim["checked"] != 0, "{}: {}", command, claim);
            prop_assert!(claim["why"].is_null() || claim["verdict"] == "undecided", "{}: {}", command, claim);
        }
        Ok(claims)
    }
}

/// Holds the commands to each other on one file. Adds each verdict of `prove` to `verdicts_seen`.
fn compare(file: &File, verdicts_seen: &mut BTreeSet<String>) -> Result<(), TestCaseError> {
    let folder = Folder(tempfile::tempdir()?);
    std::fs::write(folder.0.path().join("a.toml"), file.text())?;
    let proved = folder.verdicts("prove --certificate proof.json", "")?;
    let (status, rechecked) = folder.run("recheck proof.json", "");
    prop_assert_eq!(status, 0);

    // The ledger has no row for half of a delete, so the trace has none.
    let heap = file.heap.0;
    let has_decrease_key = ["type", "rank-pairing", "fibonacci"].iter().any(|start| heap.starts_with(start));
    let family = if has_decrease_key { "prim" } else { "sort" };
    let trace = folder.run(&format!("generate {family} --size 40 --seed {}", file.seed), "").1;
    let ledger = folder.run("ledger - -a a.toml --json", &trace).1;
    let rows: Vec<Value> = ledger.lines().map(serde_json::from_str).collect::<Result<_, _>>()?;
    let checked = folder.verdicts("check -", &trace)?;
    // A forest does not show which cuts are waiting, so there is no search of those.
    let explored = if heap.ends_with("delayed") {
        checked.clone()
    } else {
        folder.verdicts("explore --max-items 5", "")?
    };

    for (index, claim) in file.claims.iter().enumerate() {
        let id = format!("c{index}");
        let of =
            |claims: &[Value]| claims.iter().find(|claim| claim["id"] == id).cloned().unwrap_or_default();
        let (proof, on_trace, on_small_forests) = (of(&proved), of(&checked), of(&explored));
        prop_assert_eq!(&on_trace["why"], &on_small_forests["why"]);
        // The row of a delete-min includes the cost of its delayed cuts, which a claim on its matches does not.
        let rows_can_tell =
            !(heap.ends_with("delayed") && claim.measure == "matches.unmatched" && claim.term == "cost");
        match claim.is_broken_in(&rows) {
            _ if !rows_can_tell => {}
            Some(true) => prop_assert_eq!(&on_trace["verdict"], "refuted", "{}", id),
            Some(false) => {
                prop_assert!(on_trace["verdict"] == "held" || on_trace["checked"] == 0, "{}", on_trace)
            }
            // The rows lack a term that means nothing for the measure.
            None if IN_LEDGER.iter().any(|shown| shown.measure == claim.measure) => {
                prop_assert_eq!(&on_trace["verdict"], "undecided", "{}", id);
            }
            None => {}
        }

        let verdict = proof["verdict"].as_str().expect("`prove` leaves out no claim of a user's own");
        if proof["why"].as_str().is_some_and(|why| why.starts_with("the proof does not cover it")) {
            continue;
        }
        verdicts_seen.insert(verdict.to_owned());
        prop_assert_eq!(&proof["why"], &on_trace["why"]);
        if verdict == "proved" {
            prop_assert!(
                on_trace["verdict"] != "refuted" && on_small_forests["verdict"] != "refuted",
                "{}",
                id
            );
            let is_certified =
                claim.measure.ends_with("-key.amortized") || claim.measure.starts_with("delete-min.");
            let stated = format!("at most {}\n", proof["tight_text"].as_str().unwrap());
            prop_assert!(!is_certified || rechecked.contains(&stated), "{} is not in {}", stated, rechecked);
        }
        if let Some(witness) = proof["violation"]["trace"].as_str() {
            prop_assert_eq!(&of(&folder.verdicts("check -", witness)?)["verdict"], "refuted", "{}", id);
        }
        if proof["tight_text"] == "unbounded"
            && claim.term != "n"
            && claim.term != "h"
            && claim.term != "cost"
        {
            // What has no bound outgrows a constant, a rank and a logarithm, unless it needs ever higher ranks.
            let is_outgrown = claim.multiple == 0.0 || claim.measure.starts_with("delete-min.");
            prop_assert!(verdict == "refuted" || !is_outgrown, "{}", proof);
        }
    }
    Ok(())
}

#[test]
fn the_commands_never_contradict_each_other() {
    let verdicts_seen = RefCell::new(BTreeSet::new());
    let config = crate::config(8);
    let is_usual_run = config.cases >= 8;
    // Each heap gets its share of the cases, and at least one.
    let cases = config.cases.div_ceil(8);
    for heap in HEAPS {
        let config =
            ProptestConfig { source_file: Some(file!()), max_shrink_iters: 30, cases, ..config.clone() };
        let mut runner = TestRunner::new(config);
        // One seed would give every heap the same claims.
        (0..heap.0.len()).for_each(|_| drop(runner.new_rng()));
        let result = runner.run(&files(heap), |file| {
            compare(&file, &mut verdicts_seen.borrow_mut())
                .map_err(|error| TestCaseError::fail(format!("{error}\n{}", file.text())))
        });
        if let Err(failure) = result {
            panic!("{failure}");
        }
    }
    let verdicts_seen = verdicts_seen.into_inner();
    assert!(!is_usual_run || verdicts_seen.len() == 3, "prove gave only {verdicts_seen:?}");
}

/// Each command that gives verdicts on an analysis file, with the least work that it can be asked for.
const COMMANDS: [&str; 7] = [
    "check -",
    "ledger -",
    "audit -",
    "prove",
    "explore --max-items 1",
    "synthesize --family given",
    "verify --operations 0",
];

/// A heap of each kind.
const HEAPS_OF_EACH_KIND: [&str; 6] =
    ["type2", "type1-fresh-first", "tournament", "binomial-eager", "fibonacci", "type2-delayed"];

/// Every measure at once, so that none can be missed. The heap is the only choice, and each is tried.
#[test]
fn an_absurd_bound_on_any_measure_is_refuted_or_named_by_every_command() {
    let folder = Folder(tempfile::tempdir().unwrap());
    let listed = folder.run("analysis measures", "").1;
    let measures = Vec::from_iter(listed.lines().skip(1).filter_map(|line| line.split(' ').next()));
    assert!(measures.len() > 80, "{listed}");
    let claims = String::from_iter(measures.iter().map(|measure| {
        format!("[[claim]]\nid = 'absurd.{measure}'\nmeasure = '{measure}'\nat_most = -1000000\n")
    }));
    let mut commands_that_ran = BTreeSet::new();
    for heap in HEAPS_OF_EACH_KIND {
        std::fs::write(folder.0.path().join("a.toml"), format!("include = ['{heap}']\n{claims}")).unwrap();
        // Nothing is refuted on the empty trace, so there each claim must fail the run by being left open.
        for (command, trace) in COMMANDS.iter().flat_map(|command| [(command, "insert a 1"), (command, "")]) {
            let input = match *command {
                "audit -" => folder.run(&format!("ledger - -a {heap} --json --snapshots"), trace).1,
                "check -" | "ledger -" => trace.to_owned(),
                _ if trace.is_empty() => continue,
                // The other heaps have large adversaries, on which shrinking so many violations takes minutes.
                "verify --operations 0" if !["tournament", "binomial-eager"].contains(&heap) => continue,
                _ => String::new(),
            };
            let (status, said) = folder.complaints(&format!("{command} -a a.toml --json --strict"), &input);
            // Not every command takes every heap.
            if status == 2 {
                continue;
            }
            commands_that_ran.insert(command);
            assert_eq!(status, 1, "{command} under {heap}");
            for measure in &measures {
                let id = format!("absurd.{measure}");
                assert!(said.contains(&id), "{command} under {heap} passes over {id}");
            }
        }
    }
    assert_eq!(commands_that_ran.len(), COMMANDS.len());
}
