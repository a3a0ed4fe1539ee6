//! `prove --lean`, and the Lean model against the ledger. `.ci/proofs` builds `proofs/`, and then runs the ignored tests.

use std::process::Command;

use crate::tools::tool;
use crate::*;

/// Each analysis in `proofs/`, with its name there and the check that its numbers must pass.
const PROVED: [(&str, &str, &str); 6] = [
    ("type2", "Type2", "RankPairing.Check .type2 .any w prices b certificate"),
    ("type2-improved", "Type2Improved", "RankPairing.Check .type2 .any w prices b certificate"),
    ("type1-red-first", "Type1RedFirst", "RankPairing.Check .type1 .redFirst w prices b certificate"),
    ("type1-fresh-first", "Type1FreshFirst", "RankPairing.Check .type1 .freshFirst w prices b certificate"),
    ("fibonacci", "Fibonacci", "Heaps.Fibonacci.Check w prices b"),
    ("type2-one-tree", "Type2OneTree", "OneTree.Check w prices b certificate"),
];

/// The files below a folder with their texts, but for what Lake has built.
fn files_in(folder: &std::path::Path) -> std::collections::BTreeMap<PathBuf, String> {
    let mut files = std::collections::BTreeMap::new();
    let mut waiting = vec![folder.to_owned()];
    while let Some(path) = waiting.pop() {
        if !path.is_dir() {
            let text = std::fs::read_to_string(&path).unwrap().replace('\r', "");
            files.insert(path.strip_prefix(folder).unwrap().to_owned(), text);
        } else if !path.ends_with(".lake") {
            waiting.extend(std::fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        }
    }
    files
}

#[test]
fn the_project_in_the_repository_is_what_the_command_writes() {
    let folder = Folder::new();
    for (analysis, name, _) in PROVED {
        folder
            .run(&format!("prove -a {analysis} --lean out"))
            .exits(0)
            .says(&format!("Analyses.{name}.holds"));
    }
    let [written, stored] = [folder.path("out"), in_repository("proofs").into()].map(|path| files_in(&path));
    assert!(written.keys().eq(stored.keys()), "{:?}", written.keys());
    for (path, text) in written {
        assert!(
            text == stored[&path],
            "{} is out of date: run `rpcheck prove -a ANALYSIS --lean proofs`",
            path.display()
        );
        let words = Vec::from_iter(text.split(|c: char| !c.is_alphanumeric() && c != '_'));
        for trusting in
            ["sorry", "admit", "axiom", "native_decide", "native", "bv_decide", "unsafe", "implemented_by"]
        {
            assert!(!words.contains(&trusting), "{} has {trusting}", path.display());
        }
        assert!(
            !path.ends_with("Theorem.lean") || path.starts_with("Heaps") || text.contains("theorem tight")
        );
    }
}

#[test]
fn no_project_is_written_for_a_theorem_that_the_model_or_the_potential_lacks() {
    let folder = Folder::new();
    for analysis in ["tournament", "type2-multipass", "type2-delayed", "fibonacci-no-cascade", "local-ranks"]
    {
        folder.run(&format!("prove -a {analysis} --lean out")).refuses("the Lean model lacks");
    }
    folder.write("flat.toml", "heap = 'type2'\nper_rank = 0\nclass = [{ name = 'any', weight = 0 }]\nclaim = [{ id = 'insert.amortized', at_most = 1 }]");
    folder.run("prove -a flat.toml --lean out").refuses("no proved bound on a key decrease");
    folder.run("prove -a type2 --lean -").refuses("a folder");
    assert!(!folder.path("out").exists());

    folder.write("lakefile.toml", "name = \"mine\"").run("prove -a type2 --lean .").refuses("would replace");
    assert!(!folder.path("Heaps").exists());
    folder.run("prove -a type2 --lean flat.toml").refuses("flat.toml");
}

#[test]
fn any_file_name_gives_a_name_in_lean() {
    let folder = Folder::new();
    for (file, name) in [("my_heap-2.toml", "MyHeap2"), ("2é.toml", "Mine2")] {
        folder.write(file, "include = ['fibonacci']").run(&format!("prove -a {file} --lean out")).exits(0);
        assert!(folder.path(&format!("out/Analyses/{name}/Data.lean")).exists());
    }
}

/// Runs Lake in a project, and returns whether it succeeded and all that it printed.
fn lake(project: impl AsRef<std::path::Path>, args: &[&str]) -> (bool, String) {
    let output = Command::new("lake").args(args).current_dir(project).output().expect("lake");
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

/// Has Lean and the ledger replay traces, and compares their costs and potentials. Returns the number of rows.
fn compare_ledgers(
    project: &std::path::Path,
    folder: &Folder,
    analysis: &str,
    name: &str,
    traces: &[String],
) -> usize {
    let mut due = Vec::new();
    let mut args =
        vec!["env".to_owned(), "lean".into(), "--run".into(), format!("Analyses/{name}/Replay.lean")];
    for (index, trace) in traces.iter().enumerate() {
        let file = format!("{index}.trace");
        args.push(folder.write(&file, trace).path(&file).display().to_string());
        let rows = folder.run(&format!("ledger {file} -a {analysis} --json")).rows();
        assert!(!rows.is_empty());
        due.extend(
            rows.iter()
                .map(|row| (index, ["line", "cost", "potential"].map(|field| row[field].as_f64().unwrap()))),
        );
    }
    let (succeeded, printed) = lake(project, &Vec::from_iter(args.iter().map(String::as_str)));
    assert!(
        succeeded && printed.lines().count() == due.len(),
        "{analysis}: {}",
        printed.lines().last().unwrap()
    );
    let number =
        |word: &str| word.split('/').map(|part| part.parse::<f64>().unwrap()).reduce(|a, b| a / b).unwrap();
    for (row, due) in printed.lines().zip(&due) {
        let words = Vec::from_iter(row.rsplitn(4, ' '));
        assert_eq!([2, 1, 0].map(|column| number(words[column])), due.1, "{analysis}: {row}");
    }
    due.len()
}

/// The worked examples, the witnesses, and random traces with and without `match` lines.
fn traces_for(folder: &Folder, analysis: &str) -> Vec<String> {
    let stored = ["tests/examples", "invariants/witnesses"]
        .into_iter()
        .flat_map(|path| files_in(in_repository(path).as_ref()));
    let mut traces =
        Vec::from_iter(stored.filter(|(path, _)| path.extension().unwrap() == "trace").map(|(_, text)| text));
    let witnesses =
        ["insert", "decrease-key", "delete-min"].map(|claim| format!("witness {claim} -a {analysis}"));
    // A heap that fixes its own order gets the `match` lines of another, and must pass over them.
    let matched = if analysis.starts_with("type1") { "type2" } else { analysis };
    let random = ["random --size 500", "matches --size 500", "matches --size 300 --seed 2"];
    let random = random.map(|family| format!("generate {family} -a {matched}"));
    traces.extend(witnesses.iter().chain(&random).map(|command| folder.run(command).exits(0).out));
    assert!(traces.last().unwrap().contains("\nmatch "));
    traces
}

#[test]
#[ignore = "needs Lean, and proofs/ built"]
fn the_model_runs_and_agrees_with_the_ledger_row_for_row() {
    for (analysis, name, _) in PROVED {
        let folder = Folder::new();
        let rows = compare_ledgers(
            in_repository("proofs").as_ref(),
            &folder,
            analysis,
            name,
            &traces_for(&folder, analysis),
        );
        println!("{analysis}: {rows} rows");
        assert!(rows > 1500);
    }
    let folder = Folder::new();
    let illegal = folder.write("t", "insert a 1\ndecrease-key a 2").path("t").display().to_string();
    let (succeeded, printed) =
        lake(in_repository("proofs"), &["env", "lean", "--run", "Analyses/Type2/Replay.lean", &illegal]);
    assert!(!succeeded && printed.contains(":2: the specification has no such step"), "{printed}");
}

/// The check is evaluated here and not run in the kernel, which takes a hundred times as long.
#[test]
#[ignore = "needs Lean, and proofs/ built"]
fn the_check_fails_if_any_bound_is_lowered_or_any_weight_is_changed_by_one_unit() {
    let mut script = String::from_iter(PROVED.map(|(_, name, _)| format!("import Analyses.{name}.Data\n")))
        + "open Heaps\n";
    for (_, name, check) in PROVED {
        script += &format!(
            "namespace Analyses.{name}\ndef passes (w : Weights) (b : Bounds) : Bool := {check}\n#guard passes weights bounds\n"
        );
        for bound in ["lookup", "insert", "meld", "decrease", "slope", "constant"] {
            script += &format!("#guard !passes weights {{ bounds with {bound} := bounds.{bound} - 1 }}\n");
        }
        script += &format!(
            "#guard [-1, 1].all fun by' => !passes {{ weights with multiple := weights.multiple + by' }} bounds
            #guard [-1, 1].all fun by' => (List.range weights.classes.length).all fun i =>
                !passes {{ weights with classes := weights.classes.modify i fun c => {{ c with weight := c.weight + by' }} }} bounds
            end Analyses.{name}\n"
        );
    }
    let folder = Folder::new();
    let script = folder.write("Changed.lean", script).path("Changed.lean").display().to_string();
    let (succeeded, printed) = lake(in_repository("proofs"), &["env", "lean", &script]);
    assert!(succeeded, "{printed}");
}

#[test]
#[ignore = "needs Lean, and proofs/ built"]
fn a_users_own_weights_and_costs_build_and_changed_data_does_not() {
    let folder = Folder::new();
    let text =
        edited("type1-red-first", "weight = 4", "weight = '13/3'").replace("weight = 2", "weight = '7/3'");
    folder.write("mine.toml", text + "\n[cost]\ninsert = '1/2'\n");
    // The library is the same for every analysis, so what has been built of it is used again.
    std::fs::create_dir(folder.path("out")).unwrap();
    tool(&folder, "cp", &["-R", &in_repository("proofs/.lake"), "out"]);
    folder.run("prove -a mine.toml --lean out").says("Analyses.Mine.holds");
    let (succeeded, printed) = lake(folder.path("out"), &["build"]);
    assert!(succeeded && printed.contains("Analyses.Mine.Theorem"), "{printed}");
    let random = folder.run("generate random --size 400").out;
    compare_ledgers(&folder.path("out"), &folder, "mine.toml", "Mine", &[random]);

    let data = std::fs::read_to_string(folder.path("out/Analyses/Mine/Data.lean")).unwrap();
    let (head, bounds) = data.split_once("def bounds").unwrap();
    let lowered = format!("{head}def bounds{}", bounds.replacen("constant := ", "constant := -1 + ", 1));
    for changed in [lowered, data.replacen("weight := 26", "weight := 25", 1)] {
        assert_ne!(changed, data);
        let (succeeded, printed) =
            lake(folder.write("out/Analyses/Mine/Data.lean", changed).path("out"), &["build"]);
        assert!(!succeeded && printed.contains("Theorem.lean") && printed.contains("is false"), "{printed}");
    }
}

/// Changes a file of the specification, and has Lean check a proof that the theorem is then false. So the change breaks
/// the statement, and no other proof could mend that. The same proof must fail on the file as it is.
fn assert_change_makes_theorem_false(file: &str, old: &str, new: &str, refutation: &str) {
    let folder = Folder::new();
    let original = read(&format!("proofs/Heaps/{file}"));
    assert_eq!(original.matches(old).count(), 1);
    let imports = if file == "Theorem.lean" { "" } else { "import Heaps.Theorem\n" };
    let refutation = read(&format!("tests/lean/{refutation}"));
    for (text, is_changed) in [(original.replace(old, new), true), (original, false)] {
        let script =
            folder.write("Changed.lean", format!("{imports}{text}\n{refutation}")).path("Changed.lean");
        let (succeeded, printed) =
            lake(in_repository("proofs"), &["env", "lean", &script.display().to_string()]);
        assert_eq!(succeeded && printed.is_empty(), is_changed, "{printed}");
    }
}

#[test]
#[ignore = "needs Lean, and proofs/ built"]
fn the_theorem_is_false_of_a_heap_that_gets_stuck() {
    assert_change_makes_theorem_false(
        "Spec/Fibonacci.lean",
        ").Nodup",
        ").Nodup ∧ old.length < 1000",
        "Stuck.lean",
    );
}

#[test]
#[ignore = "needs Lean, and proofs/ built"]
fn the_theorem_is_false_if_the_highest_rank_is_linear() {
    let search = "(((List.range (max n 2 + 1)).filter fun k => rules.leastSize k ≤ max n 2).max?).getD 0";
    assert_change_makes_theorem_false("Theorem.lean", search, "let _ := rules; n", "Linear.lean");
}
